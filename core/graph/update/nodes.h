/* Adding and removing one node. Both count, and tell the listeners, but are no safe points. */
#ifndef MOLT_CORE_GRAPH_UPDATE_NODES_H
#define MOLT_CORE_GRAPH_UPDATE_NODES_H

#include "core/graph/store/store.h"

molt_status store_add_node(molt_graph *graph, molt_name name, molt_node *node);
/* Whether that many nodes can come at once, with the names that count from `first`. */
bool store_can_add_range(const molt_graph *graph, uint64_t first, size_t count);

/* Fails with MOLT_ERROR_MEMORY, and has then added none. */
molt_status store_add_range(molt_graph *graph, size_t count);

void store_remove_node(molt_graph *graph, molt_node node);

#endif
