/* Updates for a caller that knows its nodes' numbers, and so needs no name looked up. */
#ifndef MOLT_CORE_GRAPH_UPDATE_BY_NUMBER_H
#define MOLT_CORE_GRAPH_UPDATE_BY_NUMBER_H

#include "core/graph/store/store.h"
#include "core/graph/update/repeats.h"

struct edge_update {
    molt_edge edge; /* nodes of the graph; in a removal they may be MOLT_NO_NODE */
    double weight;  /* NaN for none */
    bool removes;
    bool uncounted; /* if it finds nothing to do, the outcome does not say so */
    bool only_ends; /* a stream's row that adds no edge; it must not reach the graph */
};

/* As molt_apply, but it adds to the outcome, and asks no filter. */
molt_status graph_update_edges(molt_graph *graph, const struct edge_update *updates, size_t count,
                               molt_outcome *outcome, struct repeats *repeats);

/* They must all be there. Fails only with MOLT_ERROR_STOPPED. */
molt_status graph_remove_nodes(molt_graph *graph, const molt_node *nodes, size_t count);

#endif
