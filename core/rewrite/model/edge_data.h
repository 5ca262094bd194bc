/*
 * What a typed graph keeps on its edges: a weight, and where the graph keeps order, a key for each
 * end of the edge. A node's ends under one reference are in the order of their keys, and of their
 * ids where those are equal. Only the rank that owns a node has the keys of its references.
 */
#ifndef MOLT_CORE_REWRITE_MODEL_EDGE_DATA_H
#define MOLT_CORE_REWRITE_MODEL_EDGE_DATA_H

#include "core/graph/store/weights.h"
#include "core/rewrite/model/typed_graph.h"

enum {
    COLUMN_OF_ORDER = 1, /* plus the direction in which the reference leads */
    EDGE_COLUMNS = 3
};

/* The keys of new edges count from here. Those below are for the edges of a file. */
#define FIRST_NEW_ORDER (UINT64_C(1) << 48)

static inline bool typed_is_ordered(const struct typed_graph *graph, unsigned edge,
                                    molt_direction direction)
{
    return graph->keeps_order && graph->schema->edges.items[edge].many[direction];
}

/* The edge that a link from `near` to `far` follows. */
static inline molt_edge link_edge(struct link link, molt_node near, molt_node far)
{
    return link.direction == MOLT_OUT ? (molt_edge){near, far} : (molt_edge){far, near};
}

/* These take an edge that exists. */
static inline union edge_value typed_edge_value(const struct typed_graph *graph, unsigned type,
                                                molt_edge edge, unsigned column)
{
    if (graph->forms[type].is_single)
        return value_unset(column);
    return store_edge_value(graph->store, typed_layer(graph, type), edge.source, edge.target,
                            column);
}

molt_status typed_set_edge_value(struct typed_graph *graph, unsigned type, molt_edge edge,
                                 unsigned column, union edge_value value);

/* For an edge that has just been added: puts it last at both ends. */
molt_status typed_order_last(struct typed_graph *graph, unsigned type, molt_edge edge);

/* For one that is about to be removed: logs its values, for which there must be room. */
void typed_log_edge_values(struct typed_graph *graph, unsigned type, molt_edge edge);

struct ordered_end {
    uint64_t key, id;
    molt_node node;
};

/* The ends of one reference at one node, in order. All zeros is empty; its owner frees `ends`. */
struct end_list {
    struct ordered_end *ends;
    size_t count, capacity;
    uint64_t as_of; /* one more than the graph's changes when it was filled */
    struct link link;
    molt_node node;
};

/* Fills the list, unless it is up to date. False when memory runs out. */
bool end_list_fill(struct end_list *list, const struct typed_graph *graph, struct link link,
                   molt_node node);

/* From 0, of a node that is among the ends. */
size_t end_list_position(const struct end_list *list, const struct typed_graph *graph,
                         molt_node end);

/* Moves an end to a position within the list, which must have been filled since the last change. */
molt_status typed_move_end(struct typed_graph *graph, const struct end_list *list, molt_node end,
                           size_t position);

#endif
