/* The state that the parts of the XMI reader share. */
#ifndef MOLT_CORE_REWRITE_FILES_XMI_READING_H
#define MOLT_CORE_REWRITE_FILES_XMI_READING_H

#include "core/io/xml/xml_text.h"
#include "core/rewrite/files/common/loader.h"
#include "core/rewrite/files/xmi/ecore_names.h"
#include "core/rewrite/files/xmi/source.h"
#include "support/error.h"

struct xmi_object {
    uint64_t id;
    uint64_t path; /* the hash of its path by positions */
    unsigned type;
};

struct xmi_reading {
    struct loader *loader;
    const struct schema *schema;
    struct xmi_source *source;
    struct ecore_types ecore;
    struct map types; /* by the hash of a name and its namespace */
    bool has_stated_type;

    uint64_t links;              /* so far, which gives each its place in the order */
    struct map steps;            /* from a step by name or by keys to the path that it leads to */
    struct byte_buffer deferred; /* links with such a step to an object that is still to come */

    struct byte_buffer list; /* the JSON of a list whose items are still coming */
    uint64_t list_owner;
    unsigned list_attribute;

    struct byte_buffer extensions; /* as XML: those of the open objects, the innermost last */
};

/* Makes a failure of memory that ran out. */
static inline molt_status xmi_fitted(const struct xmi_reading *file, bool fitted)
{
    return fitted ? MOLT_OK : error_from_status(file->loader->error, MOLT_ERROR_MEMORY);
}

/* Only the rank that owns the object keeps the note. */
static inline molt_status xmi_note(struct xmi_reading *file, uint64_t id, unsigned topic,
                                   enum xmi_form form, struct slice text)
{
    return xmi_fitted(file, (id != WRAPPER_ID && !cluster_owns(file->loader->graph->cluster, id)) ||
                                xmi_source_add_note(file->source, id, topic, form, text.start,
                                                    slice_length(text)));
}

#endif
