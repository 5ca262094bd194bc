#include "core/graph/store/spans.h"

#include "core/graph/store/count.h"
#include "datastructures/lists/array.h"

enum {
    SWEEP_GAP = 32 /* a block whose nodes are at most this far apart, on average, is a sweep */
};

static ALWAYS_INLINE molt_weighted_span span_of(const struct list *list, bool weighted)
{
    if (UNLIKELY(list->backend != BACKEND_ARRAY ||
                 (weighted && list->size && list->columns != 1))) {
        list_prefetch_start(list);
        return (molt_weighted_span){0};
    }
    const molt_weighted_span span = {
        array_keys(list), weighted && list->size ? &array_weights(list)->real : NULL, list->size};
    PREFETCH(span.nodes);
    PREFETCH(span.nodes + size_min(span.count, 16));
    if (weighted && span.count) {
        PREFETCH(span.weights);
        PREFETCH(span.weights + size_min(span.count - 1, 8));
    }
    return span;
}

static void count_block(const molt_graph *graph, const molt_node *nodes, size_t count,
                        molt_direction direction, const molt_weighted_span *spans)
{
    const bool sweeping = nodes[count - 1] - nodes[0] <= SWEEP_GAP * count;
    for (size_t i = profiler_first_sample(&graph->profiler); i < count;
         i += profiler_gap(&graph->profiler)) {
        if (!spans[i].nodes)
            continue;
        count_local(graph, CALLER_QUERY, graph->layers, nodes[i], direction,
                    sweeping ? ACCESS_SWEEP : ACCESS_ITERATE);
        if (spans[i].weights)
            count_value_walk(graph, graph->layers, nodes[i], direction, spans[i].count, sweeping);
    }
}

void graph_spans(const molt_graph *graph, const molt_node *nodes, size_t count,
                 molt_direction direction, bool weighted, molt_weighted_span *spans)
{
    const struct layer *layer = graph->layers;
    const struct list *lists = layer->lists[direction];
    const size_t limit = lists && !(weighted && layer->values_in_table) ? layer->capacity : 0;
    for (size_t i = 0; i < count; i++)
        spans[i] = UNLIKELY(nodes[i] >= limit) ? (molt_weighted_span){0}
                   : weighted                  ? span_of(&lists[nodes[i]], true)
                                               : span_of(&lists[nodes[i]], false);
    if (count)
        count_block(graph, nodes, count, direction, spans);
}

void graph_prefetch_spans(const molt_graph *graph, const molt_node *nodes, size_t count,
                          molt_direction direction)
{
    const struct list *lists = graph->layers->lists[direction];
    for (size_t i = 0; lists && i < count; i++)
        if (nodes[i] < graph->layers->capacity)
            PREFETCH(&lists[nodes[i]]);
}

bool graph_has_edge_weights(const molt_graph *graph)
{
    return graph->layers->columns;
}
