#include "core/graph/store/names.h"

#include "core/graph/store/name.h"
#include "support/ascii.h"
#include "support/grow.h"

#include <stdlib.h>
#include <string.h>

enum {
    FOUND_TOGETHER = 64 /* about as many loads as the CPU keeps waiting */
};

static char *text_of(const struct names *names, molt_node node)
{
    return node < names->texts.capacity ? ((char **)names->texts.items)[node] : NULL;
}

molt_node names_find_text(const struct names *names, const char *text)
{
    molt_name name = name_canonical(molt_text(text));
    if (!name.text)
        return names_find_id(names, name.id);
    return text_index_find(&names->by_text, text, text_hash(text, strlen(text)));
}

/* Each pass asks for what the next one reads: the slots, and then the texts. */
static void find_together(const struct names *names, const molt_name *wanted, size_t count,
                          molt_node *nodes)
{
    const struct text_index *index = &names->by_text;
    struct {
        const struct text_slot *slot;
        uint32_t hash, place;
    } texts[FOUND_TOGETHER];
    size_t text_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        const char *text = wanted[i].text;
        if (!text || !index->count || (is_digit(*text) && !name_canonical(wanted[i]).text)) {
            nodes[i] = names_find(names, wanted[i]);
            continue;
        }
        const uint32_t hash = texts[text_count].hash = text_hash(text, strlen(text));
        PREFETCH(texts[text_count].slot = text_index_home(index, hash));
        texts[text_count++].place = i;
    }
    for (size_t i = 0; i < text_count; i++) {
        texts[i].slot = text_index_probe(index, texts[i].slot, texts[i].hash);
        if (texts[i].slot->text) {
            PREFETCH(texts[i].slot->text);
            PREFETCH(texts[i].slot->text + 31); /* strcmp loads that far */
        }
    }
    for (size_t i = 0; i < text_count; i++)
        nodes[texts[i].place] =
            text_index_confirm(index, texts[i].slot, wanted[texts[i].place].text);
}

void names_find_all(const struct names *names, const molt_name *wanted, size_t count,
                    molt_node *nodes)
{
    for (size_t i = 0; names->sparse.count && i < count; i++)
        names_prefetch(names, wanted[i]);
    for (size_t i = 0; i < count; i += FOUND_TOGETHER)
        find_together(names, wanted + i, size_min(FOUND_TOGETHER, count - i), nodes + i);
}

void names_find_ends(const struct names *names, const molt_update *updates, size_t count,
                     molt_edge *ends)
{
    for (size_t done = 0, now; done < count; done += now) {
        molt_name wanted[FOUND_TOGETHER];
        molt_node nodes[FOUND_TOGETHER];
        now = size_min(FOUND_TOGETHER / 2, count - done);
        for (size_t i = 0; i < now; i++) {
            const molt_update *update = &updates[done + i];
            wanted[2 * i] = update->source;
            wanted[2 * i + 1] = update->kind >= MOLT_ADD_EDGE ? update->target : molt_id(0);
        }
        names_find_all(names, wanted, 2 * now, nodes);
        for (size_t i = 0; i < now; i++)
            ends[done + i] =
                (molt_edge){nodes[2 * i], updates[done + i].kind >= MOLT_ADD_EDGE ? nodes[2 * i + 1]
                                                                                  : MOLT_NO_NODE};
    }
}

molt_name names_of(const struct names *names, molt_node node)
{
    const char *text = text_of(names, node);
    if (text)
        return molt_text(text);
    return molt_id(node < names->limit ? names_id_of(names, node) : 0);
}

/* Extends `direct` past `id`, and moves over the sparse names that it now covers. */
static bool widen_direct(struct names *names, uint64_t id, struct heap *heap)
{
    const molt_node none = MOLT_NO_NODE;
    if (!column_reserve(&names->direct, id + 1, &none, sizeof none, heap))
        return false;
    struct map *sparse = &names->sparse;
    for (size_t i = 0; i < sparse->capacity; i++) {
        /* A removal may shift another entry into this slot. */
        struct map_slot *slot = &sparse->slots[i];
        while (slot->value != MAP_ABSENT && slot->key < names->direct.capacity) {
            uint64_t key = slot->key;
            ((molt_node *)names->direct.items)[key] = (molt_node)map_remove(sparse, key);
        }
    }
    if (!sparse->count)
        map_release(sparse, heap);
    return true;
}

static bool add_id(struct names *names, uint64_t id, molt_node node, struct heap *heap)
{
    /* With a quarter of it in use, a direct table is smaller than a hash table, and much faster. */
    if (id >= names->direct.capacity && id / 4 < names->count + 64 &&
        !widen_direct(names, id, heap))
        return false;
    if (id < names->direct.capacity)
        ((molt_node *)names->direct.items)[id] = node;
    else if (!map_put(&names->sparse, id, node, heap))
        return false;
    ((uint64_t *)names->ids.items)[node] = id;
    return true;
}

void names_expect(struct names *names, size_t count, uint64_t ids, struct heap *heap)
{
    const uint64_t blank = 0;
    if (names->are_implicit)
        return;
    (void)column_reserve(&names->ids, count, &blank, sizeof blank, heap);
    if (ids > names->direct.capacity && ids / 4 <= count + count / 8)
        (void)widen_direct(names, ids - 1, heap);
}

static bool add_text(struct names *names, const char *text, molt_node node, struct heap *heap)
{
    const char *none = NULL;
    if (!column_reserve(&names->texts, node + (size_t)1, &none, sizeof none, heap))
        return false;
    const size_t length = strlen(text);
    const uint32_t hash = text_hash(text, length);
    char *copy = text_heap_copy(&names->text_heap, text, length, heap);
    if (!copy)
        return false;
    if (!text_index_add(&names->by_text, (struct text_slot){copy, hash, node}, heap)) {
        text_heap_free(&names->text_heap, copy, heap);
        return false;
    }
    ((char **)names->texts.items)[node] = copy;
    ((uint64_t *)names->ids.items)[node] = hash;
    return true;
}

bool names_make_explicit(struct names *names, struct heap *heap)
{
    const uint64_t blank = 0;
    if (names->are_implicit && names->limit) {
        if (!column_reserve(&names->ids, names->limit, &blank, sizeof blank, heap) ||
            !widen_direct(names, names->limit - 1, heap))
            return false;
        for (molt_node node = 0; node < names->limit; node++)
            ((uint64_t *)names->ids.items)[node] = ((molt_node *)names->direct.items)[node] = node;
    }
    names->are_implicit = false;
    return true;
}

molt_status names_add(struct names *names, molt_name name, molt_node *node, struct heap *heap)
{
    const uint64_t blank = 0;
    molt_node number = names->count < names->limit ? names->first_free : names->limit;
    if (number == MOLT_NO_NODE - 1)
        return MOLT_ERROR_LIMIT;
    if (UNLIKELY(names->are_implicit)) {
        if (!name.text && name.id == number) {
            names->count = names->limit = (*node = number) + 1;
            return MOLT_OK;
        }
        if (!names_make_explicit(names, heap))
            return MOLT_ERROR_MEMORY;
    }
    if (!column_reserve(&names->ids, number + (size_t)1, &blank, sizeof blank, heap))
        return MOLT_ERROR_MEMORY;
    molt_node next_free = (molt_node)((uint64_t *)names->ids.items)[number];
    name = name_canonical(name);
    if (!(name.text ? add_text(names, name.text, number, heap)
                    : add_id(names, name.id, number, heap)))
        return MOLT_ERROR_MEMORY;
    names->first_free = next_free;
    names->limit += number == names->limit;
    names->count++;
    *node = number;
    return MOLT_OK;
}

void names_prefetch_removal(const struct names *names, molt_node node)
{
    const char *text = text_of(names, node);
    if (text) {
        PREFETCH(text);
        PREFETCH(text_index_home(&names->by_text, (uint32_t)names_id_of(names, node)));
    } else {
        names_prefetch(names, molt_id(names_id_of(names, node)));
    }
}

static void remove_text(struct names *names, molt_node node, struct heap *heap)
{
    char *text = text_of(names, node);
    text_index_remove(&names->by_text, node, (uint32_t)names_id_of(names, node));
    if (names->holds_next)
        names->held[names->held_count++] = text;
    else
        text_heap_free(&names->text_heap, text, heap);
    ((char **)names->texts.items)[node] = NULL;
}

void names_remove(struct names *names, molt_node node, struct heap *heap)
{
    if (UNLIKELY(names->are_implicit)) { /* it is the last, whose addition has failed */
        names->count = --names->limit;
        return;
    }
    uint64_t *id = (uint64_t *)names->ids.items + node;
    if (text_of(names, node))
        remove_text(names, node, heap);
    else if (*id < names->direct.capacity)
        ((molt_node *)names->direct.items)[*id] = MOLT_NO_NODE;
    else
        map_remove(&names->sparse, *id);
    *id = names->first_free;
    names->first_free = node;
    names->count--;
    names->removals++;
}

bool names_hold_next(struct names *names)
{
    names->holds_next = names->by_text.count && grow_array(&names->held, &names->held_capacity,
                                                           names->held_count + 1, sizeof(char *));
    return names->holds_next || !names->by_text.count;
}

void names_free_held(struct names *names, struct heap *heap)
{
    while (names->held_count)
        text_heap_free(&names->text_heap, names->held[--names->held_count], heap);
}

void names_trim(struct names *names, struct heap *heap)
{
    size_t used = names->direct.capacity;
    while (used && ((const molt_node *)names->direct.items)[used - 1] == MOLT_NO_NODE)
        used--;
    column_trim(&names->direct, used, heap);
    column_trim(&names->texts, names->limit, heap);
    column_trim(&names->ids, names->limit, heap);
    map_trim(&names->sparse, heap);
    text_index_trim(&names->by_text, heap);
}

size_t names_bytes(const struct names *names)
{
    return names->direct.bytes + names->texts.bytes + names->ids.bytes + names->text_heap.bytes +
           names->sparse.capacity * sizeof(struct map_slot) +
           names->by_text.capacity * sizeof(struct text_slot);
}

void names_release(struct names *names, struct heap *heap)
{
    for (size_t node = 0; node < names->texts.capacity; node++) {
        char *text = ((char **)names->texts.items)[node];
        if (text)
            text_heap_free(&names->text_heap, text, heap);
    }
    column_release(&names->direct, heap);
    column_release(&names->texts, heap);
    column_release(&names->ids, heap);
    map_release(&names->sparse, heap);
    text_index_release(&names->by_text, heap);
    free(names->held);
    *names = (struct names){0};
}
