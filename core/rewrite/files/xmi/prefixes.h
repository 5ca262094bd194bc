/* The namespaces that the top element of an XMI file declares. No prefix has two meanings. */
#ifndef MOLT_CORE_REWRITE_FILES_XMI_PREFIXES_H
#define MOLT_CORE_REWRITE_FILES_XMI_PREFIXES_H

#include "core/rewrite/model/schema.h"

enum {
    XMI_PREFIX_LIMIT = 1000
};

struct xmi_prefix {
    const char *name, *uri; /* the default namespace has an empty name */
};

/* All zeros is empty. */
struct xmi_prefixes {
    struct xmi_prefix *items;
    size_t count, capacity;
    struct arena texts;
};

/*
 * Sets `*name` to a prefix for the URI, which lasts as long as the list: the same one unless that
 * means something else. Fails with MOLT_ERROR_MEMORY.
 */
molt_status xmi_prefixes_add(struct xmi_prefixes *prefixes, const char **name, const char *uri);

/* One that is not empty, or NULL. XMI_URI finds that of any version. */
const char *xmi_prefixes_find(const struct xmi_prefixes *prefixes, const char *uri);

void xmi_prefixes_release(struct xmi_prefixes *prefixes);

/* Some models have a package's prefix in the place of its URI. */
static inline bool xmi_names_package(struct slice uri, const struct package *package)
{
    return slice_is(uri, package->uri) || slice_is(uri, package->prefix);
}

#endif
