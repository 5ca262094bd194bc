/* The state that the parts of the XMI writer share. */
#ifndef MOLT_CORE_REWRITE_FILES_XMI_WRITING_H
#define MOLT_CORE_REWRITE_FILES_XMI_WRITING_H

#include "core/io/xml/xml_text.h"
#include "core/rewrite/files/xmi/containment.h"
#include "core/rewrite/files/xmi/ecore_names.h"
#include "core/rewrite/files/xmi/source.h"
#include "support/error.h"

struct xmi_writing {
    struct saver *saver;
    const struct typed_graph *graph;
    const struct schema *schema;
    const struct xmi_source *source;       /* NULL unless the graph was read from XMI */
    const struct containment *containment; /* NULL where objects stand side by side */

    struct xmi_prefixes prefixes;
    const char **package_prefixes; /* NULL where it is not used; the last is for no package */
    const char *xmi, *xsi;         /* the prefixes; `xsi` is NULL where the top element has none */

    struct ecore_types ecore;
    uint32_t
        *twins; /* by node, the earlier siblings with its name or keys; NULL if none have any */
    struct map identified; /* from the hash of an id to its node, or MOLT_NO_NODE for several */
    bool has_shared_ids;
    struct heap heap;

    struct byte_buffer elements; /* the ends that the open objects have yet to write as elements */
};

static inline void xmi_check_memory(struct xmi_writing *writing, bool fitted)
{
    if (!fitted)
        writing->saver->status = error_from_status(writing->saver->error, MOLT_ERROR_MEMORY);
}

static inline void xmi_put_text(struct xmi_writing *writing, const char *text, FILE *stream)
{
    xml_write_text(stream, saver_xml_text(writing->saver, molt_string(text), NULL));
}

#endif
