#include "core/rewrite/files/xmi/prefixes.h"

#include "core/io/xml/xml_namespaces.h"
#include "support/grow.h"

#include <stdlib.h>

const char *xmi_prefixes_find(const struct xmi_prefixes *prefixes, const char *uri)
{
    const bool is_xmi = strcmp(uri, XMI_URI) == 0;
    FOR_EACH (prefix, *prefixes)
        if (*prefix->name && (is_xmi ? xml_is_xmi(prefix->uri) : strcmp(prefix->uri, uri) == 0))
            return prefix->name;
    return NULL;
}

molt_status xmi_prefixes_add(struct xmi_prefixes *prefixes, const char **name, const char *uri)
{
    unsigned index = FIND_NAMED(*prefixes, *name);
    if (index != NOT_FOUND) {
        const char *known = strcmp(prefixes->items[index].uri, uri) == 0
                                ? prefixes->items[index].name
                                : xmi_prefixes_find(prefixes, uri);
        if (known) {
            *name = known;
            return MOLT_OK;
        }
    }
    const size_t room = strlen(*name) + sizeof "_4294967295";
    char *own = arena_allocate(&prefixes->texts, room);
    if (!own || !(uri = arena_text(&prefixes->texts, uri, strlen(uri))) ||
        !grow_array(&prefixes->items, &prefixes->capacity, prefixes->count + 1,
                    sizeof *prefixes->items))
        return MOLT_ERROR_MEMORY;
    snprintf(own, room, "%s", *name);
    for (unsigned number = 1; index != NOT_FOUND; index = FIND_NAMED(*prefixes, own))
        snprintf(own, room, "%s_%u", *name, number++);
    prefixes->items[prefixes->count++] = (struct xmi_prefix){own, uri};
    *name = own;
    return MOLT_OK;
}

void xmi_prefixes_release(struct xmi_prefixes *prefixes)
{
    free(prefixes->items);
    arena_release(&prefixes->texts);
}
