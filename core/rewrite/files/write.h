/* Writing a typed graph. All ranks make each call in step. docs/running-rules.md describes the
 * formats. */
#ifndef MOLT_CORE_REWRITE_FILES_WRITE_H
#define MOLT_CORE_REWRITE_FILES_WRITE_H

#include "core/io/text/text.h"
#include "core/rewrite/model/typed_graph.h"

/* Fails with MOLT_ERROR_ARGUMENT unless the path's suffix names a format for such graphs. */
molt_status model_file_check_name(const struct schema *schema, const char *path, molt_error *error);

molt_status model_file_write(struct typed_graph *graph, const char *path, struct notes notes,
                             molt_error *error);

#endif
