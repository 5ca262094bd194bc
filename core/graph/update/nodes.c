#include "core/graph/update/nodes.h"

#include "core/graph/store/count.h"
#include "core/graph/store/walk.h"
#include "core/graph/store/weights.h"
#include "core/graph/update/edges.h"
#include "datastructures/lists/bitmap.h"

#include <stdlib.h>
#include <string.h>

molt_status store_add_node(molt_graph *graph, molt_name name, molt_node *node)
{
    molt_status status = names_add(&graph->names, name, node, &graph->heap);
    if (status < 0)
        return status;
    uint8_t capacity = graph->nodes.capacity;
    if (!layout_insert(&graph->configuration.layouts[LIST_GLOBAL_NODES], &graph->nodes, *node,
                       &graph->heap)) {
        names_remove(&graph->names, *node, &graph->heap);
        return MOLT_ERROR_MEMORY;
    }
    if (profiler_samples(&graph->profiler))
        count_new_node(graph, capacity != graph->nodes.capacity);
    store_notify(graph, NOTICE_NODE_ADDED, *node, *node);
    return MOLT_OK;
}

bool store_can_add_range(const molt_graph *graph, uint64_t first, size_t count)
{
    const struct layout *layout = &graph->configuration.layouts[LIST_GLOBAL_NODES];
    return graph->names.are_implicit && first == graph->names.limit &&
           first + count < MOLT_NO_NODE - 1 && !graph->listeners && layout->count == 1 &&
           graph->nodes.backend == BACKEND_BITMAP;
}

molt_status store_add_range(molt_graph *graph, size_t count)
{
    const size_t first = graph->names.limit;
    if (!bitmap_insert_range(&graph->nodes, first, first + count, &graph->heap))
        return MOLT_ERROR_MEMORY;
    graph->names.count = graph->names.limit = (molt_node)(first + count);
    return MOLT_OK;
}

/* Copies up to `room` neighbours, because removing edges ends a walk. */
static size_t gather(struct layer *layer, molt_node node, molt_direction direction,
                     molt_node *others, size_t room)
{
    size_t count = 0;
    molt_cursor cursor;
    for (molt_span span = walk_neighbors(layer, node, direction, &cursor); span.count;
         span = molt_next(&cursor)) {
        size_t taken = size_min(span.count, room - count);
        memcpy(others + count, span.nodes, taken * sizeof *others);
        if ((count += taken) == room)
            break;
    }
    return count;
}

/* It cannot fail. With no memory to spare, it only takes longer on a hub. */
static void remove_edges(molt_graph *graph, struct layer *layer, molt_node node,
                         molt_direction direction)
{
    molt_node nearby[1024], *others = NULL;
    struct list *own = layer->lists[direction] ? &layer->lists[direction][node] : NULL;
    size_t room = layer_nominal_size(layer, node, direction);
    if (!own && room)
        count_scan_for_sources(graph, layer, node, direction, ACCESS_ITERATE);
    else if (profiler_samples(&graph->profiler))
        count_local(graph, graph->caller, layer, node, direction, ACCESS_ITERATE);
    if (!room)
        return;
    if (room > COUNT_OF(nearby)) {
        others = malloc(room * sizeof *others);
        if (own && backends[own->backend]->growth.remove == GROWTH_LINEAR)
            (void)list_convert(own, BACKEND_HASH, &graph->heap);
    }
    if (!others) {
        others = nearby;
        room = COUNT_OF(nearby);
    }
    while (layer_nominal_size(layer, node, direction))
        for (size_t count = gather(layer, node, direction, others, room), i = 0; i < count; i++)
            store_remove_edge(graph, layer, direction == MOLT_OUT ? node : others[i],
                              direction == MOLT_OUT ? others[i] : node, false);
    if (own)
        layout_fit(&graph->configuration.layouts[layer_list_type(layer, direction)], own,
                   &graph->heap);
    if (others != nearby)
        free(others);
}

void store_remove_node(molt_graph *graph, molt_node node)
{
    unsigned caller = graph->caller;
    graph->caller = caller ? caller : CALLER_UPDATE + MOLT_REMOVE_NODE;
    for (size_t type = 0; type < graph->layer_count; type++) {
        struct layer *layer = &graph->layers[type];
        if (node >= layer->capacity)
            continue;
        if (layer_holds(layer, node, node))
            store_remove_edge(graph, layer, node, node, false);
        remove_edges(graph, layer, node, MOLT_OUT);
        if (graph->directed)
            remove_edges(graph, layer, node, MOLT_IN);
    }
    if (profiler_samples(&graph->profiler))
        count_on_nodes(graph, graph->caller, ACCESS_REMOVE_HIT);
    layout_remove(&graph->configuration.layouts[LIST_GLOBAL_NODES], &graph->nodes, node,
                  &graph->heap);
    (void)store_put_node_weight(graph, node, 1); /* which needs no memory */
    names_remove(&graph->names, node, &graph->heap);
    graph->caller = caller;
    store_notify(graph, NOTICE_NODE_REMOVED, node, node);
}
