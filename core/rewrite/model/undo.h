/* The log of changes to a typed graph, and taking them back. */
#ifndef MOLT_CORE_REWRITE_MODEL_UNDO_H
#define MOLT_CORE_REWRITE_MODEL_UNDO_H

#include "core/rewrite/model/typed_graph.h"

/* Makes room in the undo log, so that reporting that many changes cannot fail. */
bool undo_reserve(struct typed_graph *graph, size_t count);

/* Logs a change. `old` is an attribute's cell, or an edge's value. */
void undo_log(struct typed_graph *graph, enum change_kind kind, unsigned type, molt_node node,
              molt_node other, uint64_t old);

/* Counts a change, logs it if the graph is logging, and tells the watcher. */
void report_change(struct typed_graph *graph, enum change_kind kind, unsigned type, molt_node node,
                   molt_node other, uint64_t old);

/* Takes back the changes with later stamps. On failure it has taken back a part. */
molt_status typed_roll_back(struct typed_graph *graph, uint64_t stamp);

/* Keeps the changes with later stamps for good. */
void typed_forget_undo(struct typed_graph *graph, uint64_t stamp);

#endif
