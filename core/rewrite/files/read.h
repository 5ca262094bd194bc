/* Reading a typed graph. All ranks make each call in step. docs/running-rules.md describes the
 * formats. */
#ifndef MOLT_CORE_REWRITE_FILES_READ_H
#define MOLT_CORE_REWRITE_FILES_READ_H

#include "core/io/stream/input.h"
#include "core/rewrite/model/attributes.h"
#include "core/rewrite/model/typed_graph.h"
#include "core/rewrite/rules/rulebook.h"

/* Into an empty graph. A model in XMI may add its metamodel to the book. */
molt_status model_file_read(struct rulebook *book, struct typed_graph *graph, const char *path,
                            const struct input_options *options, molt_error *error);

/* The same for the untyped graph that all batches of a source leave. It closes the source. */
molt_status model_source_read(struct rulebook *book, struct typed_graph *graph,
                              struct batch_source *source, struct notes notes, molt_error *error);

#endif
