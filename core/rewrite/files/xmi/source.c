#include "core/rewrite/files/xmi/source.h"

#include <stdlib.h>

void xmi_source_destroy(struct xmi_source *source)
{
    if (!source)
        return;
    xmi_prefixes_release(&source->prefixes);
    free(source->roots.bytes);
    free(source->proxies);
    map_release(&source->proxy_places, &source->heap);
    map_release(&source->notes, &source->heap);
    arena_release(&source->arena);
    free(source);
}

static uint64_t note_key(uint64_t id, unsigned topic)
{
    return hash_integer(id + HASH_GOLDEN) + topic;
}

bool xmi_source_add_note(struct xmi_source *source, uint64_t id, unsigned topic, enum xmi_form form,
                         const char *text, size_t length)
{
    struct xmi_note *note = arena_allocate(&source->arena, sizeof *note + length + 1);
    if (!note)
        return false;
    note->form = form;
    copy_bytes(note->text, text, length);
    return map_put(&source->notes, note_key(id, topic), (uintptr_t)note, &source->heap);
}

const struct xmi_note *xmi_source_note(const struct xmi_source *source, uint64_t id, unsigned topic)
{
    const uint64_t address = source ? map_get(&source->notes, note_key(id, topic)) : MAP_ABSENT;
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    return address == MAP_ABSENT ? NULL : (const struct xmi_note *)(uintptr_t)address;
}

struct xmi_proxy *xmi_source_proxy(const struct xmi_source *source, uint64_t id)
{
    const uint64_t place = source ? map_get(&source->proxy_places, id) : MAP_ABSENT;
    return place == MAP_ABSENT ? NULL : &source->proxies[place];
}

bool xmi_source_add_proxy(struct xmi_source *source, uint64_t id, struct xmi_proxy proxy)
{
    if (!(proxy.href = arena_text(&source->arena, proxy.href, strlen(proxy.href))) ||
        !grow_array(&source->proxies, &source->proxy_capacity, source->proxy_count + 1,
                    sizeof proxy) ||
        !map_put(&source->proxy_places, id, source->proxy_count, &source->heap))
        return false;
    source->proxies[source->proxy_count++] = proxy;
    return true;
}
