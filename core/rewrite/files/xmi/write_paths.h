/* How an XMI file that is written refers to its own objects: by id, or by a path. */
#ifndef MOLT_CORE_REWRITE_FILES_XMI_WRITE_PATHS_H
#define MOLT_CORE_REWRITE_FILES_XMI_WRITE_PATHS_H

#include "core/rewrite/files/xmi/writing.h"

/* Finds the names, keys and ids that objects share, and warns of the ids. False when memory runs
 * out. */
bool xmi_prepare_paths(struct xmi_writing *writing);

/* Its xmi:id, or NULL. Where objects stand side by side, each has one, and so has a ghost. */
const char *xmi_id_of(const struct xmi_writing *writing, molt_node node, struct short_text *digits);

/* Whether the id can be one of the words of a reference, and not be read as something else. */
bool xmi_is_word(const char *id);

/* Whether a reference to the node starts with "#", though it need not. */
bool xmi_takes_mark(const struct xmi_writing *writing, molt_node node);

/* The id or the path, with no "#". */
void xmi_put_fragment(struct xmi_writing *writing, molt_node node, FILE *stream);

#endif
