/* A graph's nodes and edges in the order of their names, which no backend or history can change. */
#ifndef MOLT_CORE_IO_WRITERS_SNAPSHOT_H
#define MOLT_CORE_IO_WRITERS_SNAPSHOT_H

#include "core/io/writers/attribute_table.h"
#include "core/io/writers/history.h"
#include "support/stop.h"

#include <molt/graph.h>

struct snapshot_node {
    molt_name name;
    molt_node node;
};

/* It lasts until the graph changes. */
struct snapshot {
    const molt_graph *graph;
    struct snapshot_node *nodes; /* integers in their order, then texts by their bytes */
    size_t node_count;
    uint64_t *edges; /* see snapshot_edge */
    size_t edge_count;
    size_t text_names, isolated_nodes, weighted_nodes, weighted_edges; /* weighted: not 1 */
    struct attribute_table node_attributes, edge_attributes;
    const struct history *history; /* of which the graph is the union, or NULL */
    struct stop *stop;
};

/* How an undirected edge is listed. */
enum snapshot_edges {
    SNAPSHOT_FORWARD,  /* from its earlier end */
    SNAPSHOT_BACKWARD, /* from its later end */
    SNAPSHOT_BOTH_WAYS
};

/* Returns false when memory runs out, or it is stopped. It needs snapshot_release in any case. */
bool snapshot_take(struct snapshot *snapshot, const molt_graph *graph, enum snapshot_edges listing,
                   struct stop *stop);
void snapshot_release(struct snapshot *snapshot);

struct snapshot_edge {
    size_t source, target; /* places in `nodes` */
    double weight;
};

/* Edges are ordered by source, then by target. */
struct snapshot_edge snapshot_edge(const struct snapshot *snapshot, size_t index);

/* These put the attributes of a node or an edge in its table's `cells`, and return how many. */
size_t snapshot_read_node(const struct snapshot *snapshot, size_t place);
size_t snapshot_read_edge(const struct snapshot *snapshot, struct snapshot_edge edge);

#endif
