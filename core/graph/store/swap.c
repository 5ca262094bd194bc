#include "core/graph/store/swap.h"

#include "core/graph/store/edge_values.h"
#include "core/graph/store/transpose.h"
#include "core/graph/store/walk.h"
#include "support/stop.h"

#include <stdlib.h>
#include <string.h>

/* It goes on after a failure, because every list needs its tier in the new layout. */
static bool fit_all(molt_graph *graph, enum list_type type, const struct layout *layout)
{
    if (type == LIST_GLOBAL_NODES)
        return layout_fit(layout, &graph->nodes, &graph->heap);
    bool fitted = true;
    for (struct layer *layer = graph->layers; layer < graph->layers + graph->layer_count; layer++) {
        struct list *lists = type == LIST_GLOBAL_EDGES ? &layer->edges : layer->local[type].items;
        size_t count = type == LIST_GLOBAL_EDGES ? 1 : layer->local[type].capacity;
        for (size_t i = 0; i < count; i++) {
            if (i + 8 < count && lists[i + 8].backend != layout_backend(layout, lists[i + 8].size))
                list_prefetch_start(&lists[i + 8]);
            stop_poll_at(graph->stop, i); /* but going back would take as long as going on */
            fitted &= layout_fit(layout, &lists[i], &graph->heap);
        }
    }
    return fitted;
}

static bool build_list(struct list *list, const struct layout *layout, void *keys, size_t count,
                       struct heap *heap)
{
    list->tier = (uint8_t)layout_tier(layout, (uint32_t)count);
    list->backend = layout->tiers[list->tier].backend;
    return !count || backends[list->backend]->build(list, keys, count, heap);
}

static bool build_edges(struct layer *layer, const struct layout *layout, struct heap *heap)
{
    size_t bytes = (layer->edge_count + 1) * sizeof(uint64_t), count = 0;
    uint64_t *keys = layer->edge_count < LAYOUT_NO_END ? heap_allocate(heap, bytes) : NULL;
    if (!keys)
        return false;
    molt_cursor cursor;
    for (molt_edge_span span = walk_edges(layer, &cursor); span.count;
         span = molt_next_edges(&cursor))
        for (size_t i = 0; i < span.count; i++)
            keys[count++] = layer_key(layer, span.edges[i].source, span.edges[i].target);
    struct list edges = {.wide = true};
    bool built = build_list(&edges, layout, keys, count, heap);
    if (built)
        layer->edges = edges;
    heap_free(heap, keys, bytes);
    return built;
}

/*
 * Fills the column from walks, which stay derived until layer_refresh. A stop fails it
 * as a lack of memory does.
 */
static bool build_local(struct layer *layer, molt_direction direction, const struct layout *layout,
                        struct heap *heap, struct stop *stop)
{
    struct column *column = &layer->local[layer_list_type(layer, direction)];
    const struct list blank = list_empty(layout_backend(layout, 0), false);
    size_t bytes = (layer->capacity + 1) * sizeof(molt_node);
    molt_node *keys = heap_allocate(heap, bytes);
    bool built = keys && column_reserve(column, layer->capacity, &blank, sizeof blank, heap);
    if (built && !layer->lists[MOLT_IN])
        transpose_all(layer);
    for (molt_node node = 0; built && node < layer->capacity; node++) {
        size_t count = 0;
        molt_cursor cursor;
        for (molt_span span = walk_neighbors(layer, node, direction, &cursor); span.count;
             count += span.count, span = molt_next(&cursor))
            memcpy(keys + count, span.nodes, span.count * sizeof *keys);
        struct list *list = (struct list *)column->items + node;
        built = build_list(list, layout, keys, count, heap) && !stop_poll_at(stop, node);
        if (built && direction == MOLT_IN && layer->columns && !layer->values_in_table)
            built = layer_fill_values(layer, list, node, MOLT_IN);
    }
    heap_free(heap, keys, bytes);
    transpose_forget(layer);
    return built;
}

static bool keep_in_degrees(struct layer *layer, struct heap *heap)
{
    const uint32_t zero = 0;
    if (!column_reserve(&layer->in_degrees, layer->capacity, &zero, sizeof zero, heap))
        return false;
    for (size_t node = 0; node < layer->capacity; node++)
        ((uint32_t *)layer->in_degrees.items)[node] = layer->lists[MOLT_IN][node].size;
    return true;
}

/* Makes what the layer needs to store the list type in `layout`, or to derive it. */
static bool prepare(struct layer *layer, enum list_type type, const struct layout *layout,
                    struct heap *heap, struct stop *stop)
{
    if (layout_is_derived(layout))
        return type != LIST_LOCAL_IN || keep_in_degrees(layer, heap);
    if (type == LIST_GLOBAL_EDGES)
        return build_edges(layer, layout, heap);
    return build_local(layer, type == LIST_LOCAL_IN ? MOLT_IN : MOLT_EITHER, layout, heap, stop);
}

/* Frees what the layer does not need for the one way or the other. */
static void settle(struct layer *layer, enum list_type type, bool derived, struct heap *heap)
{
    if (derived && type == LIST_GLOBAL_EDGES) {
        if (layer_stores_edges(layer))
            list_clear(&layer->edges, heap);
        layer->edges = list_empty(BACKEND_DERIVED, true);
    } else if (derived) {
        layer_drop(layer, type, heap);
    } else if (type == LIST_LOCAL_IN) {
        column_release(&layer->in_degrees, heap);
    }
    layer_refresh(layer);
}

static bool switch_derivation(molt_graph *graph, enum list_type type, const struct layout *layout)
{
    bool prepared = true;
    for (size_t i = 0; prepared && i < graph->layer_count; i++)
        prepared = prepare(&graph->layers[i], type, layout, &graph->heap, graph->stop);
    for (size_t i = 0; i < graph->layer_count; i++)
        settle(&graph->layers[i], type, layout_is_derived(layout) == prepared, &graph->heap);
    return prepared;
}

static void follow(molt_graph *graph)
{
    for (size_t i = 0; i < graph->layer_count; i++)
        layer_follow(&graph->layers[i], &graph->configuration);
    graph->spec = configuration_format(&graph->configuration, graph->directed);
}

bool store_has_values(const molt_graph *graph)
{
    for (size_t i = 0; i < graph->layer_count; i++)
        if (graph->layers[i].columns)
            return true;
    return false;
}

molt_status store_move_values(molt_graph *graph, enum value_store store)
{
    struct configuration next = graph->configuration;
    next.values = store;
    const enum value_store to = configuration_values(&next, graph->directed);
    const bool moves = to != configuration_values(&graph->configuration, graph->directed);
    bool copied = true;
    for (size_t i = 0; moves && copied && i < graph->layer_count; i++)
        copied = layer_copy_values(&graph->layers[i], to);
    if (copied)
        graph->configuration.values = store_has_values(graph) ? to : store;
    follow(graph);
    for (size_t i = 0; moves && i < graph->layer_count; i++)
        layer_drop_spare_values(&graph->layers[i]);
    return copied ? MOLT_OK : MOLT_ERROR_MEMORY;
}

molt_status store_swap(molt_graph *graph, enum list_type type, const struct layout *layout)
{
    struct configuration next = graph->configuration;
    next.layouts[type] = *layout;
    if (store_has_values(graph) &&
        store_move_values(graph, configuration_values(&next, graph->directed)) < 0)
        return MOLT_ERROR_MEMORY;
    struct layout *current = &graph->configuration.layouts[type];
    if (list_type_is_used(type, graph->directed) && !layout_equal(current, layout)) {
        if (layout_is_derived(current) || layout_is_derived(layout)) {
            if (!switch_derivation(graph, type, layout))
                return MOLT_ERROR_MEMORY;
        } else if (!fit_all(graph, type, layout)) {
            fit_all(graph, type, current);
            return MOLT_ERROR_MEMORY;
        }
    }
    *current = *layout;
    follow(graph);
    return MOLT_OK;
}
