/*
 * The neighbours of a block of nodes at once, for loops that would spend more time on starting
 * walks than on their elements. All the lists are also on their way into the cache when it returns.
 */
#ifndef MOLT_CORE_GRAPH_STORE_SPANS_H
#define MOLT_CORE_GRAPH_STORE_SPANS_H

#include "support/common.h"

#include <molt/graph.h>

/* Nodes in a block. Their lists' first lines fit in the nearest cache. */
#define SPANS_BLOCK 64

/*
 * Writes one span for each node, which lasts until the graph's next writer. A list that lies in one
 * piece is its whole span, and counts as walked. For any other, `nodes` is NULL, and the caller
 * walks it with a cursor. The direction is MOLT_OUT or MOLT_IN. `weights` is set only if asked for.
 */
void graph_spans(const molt_graph *graph, const molt_node *nodes, size_t count,
                 molt_direction direction, bool weighted, molt_weighted_span *spans);

/* Asks for the memory that graph_spans will read first. */
void graph_prefetch_spans(const molt_graph *graph, const molt_node *nodes, size_t count,
                          molt_direction direction);

/* A walk with a cursor, with weights or without. */
static inline molt_weighted_span walk_first(const molt_graph *graph, molt_node node,
                                            molt_direction direction, bool weighted,
                                            molt_cursor *cursor)
{
    if (weighted)
        return molt_weighted_neighbors(graph, node, direction, cursor);
    const molt_span span = molt_neighbors(graph, node, direction, cursor);
    return (molt_weighted_span){span.nodes, NULL, span.count};
}

static inline molt_weighted_span walk_next(bool weighted, molt_cursor *cursor)
{
    if (weighted)
        return molt_next_weighted(cursor);
    const molt_span span = molt_next(cursor);
    return (molt_weighted_span){span.nodes, NULL, span.count};
}

/* The sum of `values`, which is by node, over a span. It starts from -0, which changes no term. */
static ALWAYS_INLINE double span_sum(molt_span span, const double *values)
{
    double sum = -0.0;
    size_t i = 0;
    for (; i + 4 <= span.count; i += 4)
        sum += (values[span.nodes[i]] + values[span.nodes[i + 1]]) +
               (values[span.nodes[i + 2]] + values[span.nodes[i + 3]]);
    for (; i < span.count; i++)
        sum += values[span.nodes[i]];
    return sum;
}

/* The same, with each term times its weight, which is first multiplied by `scale`. */
static ALWAYS_INLINE double span_sum_weighted(molt_weighted_span span, double scale,
                                              const double *values)
{
    double sum = -0.0;
    size_t i = 0;
    for (; i + 2 <= span.count; i += 2)
        sum += span.weights[i] * scale * values[span.nodes[i]] +
               span.weights[i + 1] * scale * values[span.nodes[i + 1]];
    return i < span.count ? sum + span.weights[i] * scale * values[span.nodes[i]] : sum;
}

/* Whether an edge may weigh other than 1. */
bool graph_has_edge_weights(const molt_graph *graph);

#endif
