#include "core/graph/store/placement.h"

#include "core/graph/store/transpose.h"
#include "datastructures/repack.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define CHANCE_NEARNESS 0.15F /* what random accesses may seem to have */

enum {
    CENSUS_RUN = 128, /* nodes that are counted together */
    CENSUS_RUNS = 24, /* in the first sample of a layer with many more */
    CENSUS_STEP = 8,  /* a sample that is too far off is followed by one that many times as large */
    VALUE_LISTS = 256, /* that stand for the values that are inline */
    VALUE_SLOTS = 16   /* of each */
};

molt_status store_repack(molt_graph *graph)
{
    size_t count = graph->layer_count * LIST_TYPES;
    struct list_array *arrays = malloc(count * sizeof *arrays);
    if (!arrays)
        return MOLT_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++) {
        const struct column *column = &graph->layers[i / LIST_TYPES].local[i % LIST_TYPES];
        arrays[i] = (struct list_array){column->items, column->capacity};
    }
    bool packed = repack(arrays, count, &graph->heap, graph->stop);
    free(arrays);
    return packed ? MOLT_OK : MOLT_ERROR_MEMORY;
}

static void trim(struct list *lists, size_t count, struct heap *heap)
{
    for (size_t i = 0; i < count; i++)
        if (lists[i].backend != BACKEND_DERIVED)
            (void)list_convert(&lists[i], lists[i].backend, heap);
}

static void trim_layer(struct layer *layer, struct heap *heap)
{
    transpose_forget(layer);
    while (layer->capacity &&
           !layer_nominal_size(layer, (molt_node)layer->capacity - 1, MOLT_EITHER) &&
           !list_contains(&layer->loops, layer->capacity - 1))
        layer->capacity--;
    trim(&layer->edges, 1, heap);
    for (unsigned type = 0; type < LIST_TYPES; type++) {
        trim(layer->local[type].items, layer->local[type].capacity, heap);
        column_trim(&layer->local[type], layer->capacity, heap);
    }
    column_trim(&layer->in_degrees, layer->capacity, heap);
    layer_refresh(layer);
    for (unsigned column = 0; column < layer->columns; column++)
        map_trim(&layer->table[column], heap);
}

void store_trim(molt_graph *graph)
{
    trim(&graph->nodes, 1, &graph->heap);
    names_trim(&graph->names, &graph->heap);
    column_trim(&graph->node_weights, graph->names.limit, &graph->heap);
    for (size_t type = 0; type < graph->layer_count; type++)
        trim_layer(&graph->layers[type], &graph->heap);
}

/* A list has columns only because a value was set, so it counts for at least one. */
static double set_in_list(const struct list *list)
{
    if (!list->columns || !list->size)
        return 0;
    const struct slots slots = backends[list->backend]->slots(list);
    size_t seen = 0, set = 0;
    for (size_t i = 0; i < slots.count; i += 1 + slots.count / VALUE_SLOTS) {
        if (slots.keys[i] == VACANT_SLOT)
            continue;
        seen++;
        for (unsigned column = 0; column < list->columns; column++)
            set += !value_is_unset(*slot_value(slots, i, column), column);
    }
    return seen ? fmax(1, (double)set / (double)seen * list->size) : list->size;
}

static double set_in_layer(const struct layer *layer)
{
    double set = 0, keys = 0;
    for (unsigned column = 0; column < layer->columns; column++)
        set += (double)layer->table[column].count;
    if (!layer->columns || layer->values_in_table)
        return set;
    const size_t stride = 1 + layer->capacity / VALUE_LISTS;
    for (size_t first = 0; first < layer->capacity; first += stride) {
        const size_t node = size_min(first + hash_integer(first) % stride, layer->capacity - 1);
        set += set_in_list(&layer->lists[MOLT_OUT][node]);
        keys += layer->lists[MOLT_OUT][node].size;
    }
    return set_in_list(&layer->loops) +
           (keys > 0 ? set / keys : 1) * (double)(layer->edge_count - layer->loops.size);
}

/* Inline values are sampled for a new census or column. In between, they keep their share. */
static void count_values(const molt_graph *graph, struct census *census, double former_edges)
{
    const unsigned former_columns = census->value_columns;
    for (size_t i = 0; i < graph->layer_count; i++)
        census->value_columns = (unsigned)size_max(census->value_columns, graph->layers[i].columns);
    if (!census->value_columns)
        return;
    if (census->value_columns == former_columns && former_edges > 0 &&
        !graph->layers->values_in_table) {
        census->set_values *= census_edges(census) / former_edges;
        return;
    }
    census->set_values = 0;
    for (size_t i = 0; i < graph->layer_count; i++)
        census->set_values += set_in_layer(&graph->layers[i]);
}

void store_census_globals(const molt_graph *graph, struct census *census)
{
    const double former_edges = census->value_columns ? census_edges(census) : 0;
    memset(census->cells[LIST_GLOBAL_NODES], 0, sizeof census->cells[0]);
    memset(census->cells[LIST_GLOBAL_EDGES], 0, sizeof census->cells[0]);
    census->directed = graph->directed;
    census->node_limit = graph->names.limit;
    census->nearness = profiler_thread.nearness > CHANCE_NEARNESS ? profiler_thread.nearness : 0;
    census_add(census, LIST_GLOBAL_NODES, graph->nodes.size);
    census->other_bytes =
        (double)(names_bytes(&graph->names) + graph->node_weights.bytes + graph->typed_bytes);
    for (size_t i = 0; i < graph->layer_count; i++)
        census_add(census, LIST_GLOBAL_EDGES, graph->layers[i].edge_count);
    count_values(graph, census, former_edges);
}

/* Of some lists spread over the graph, the share that lies in the slab. */
static double packed_share(const molt_graph *graph)
{
    const struct slab *slab = &graph->heap.slab;
    double packed = 0, seen = 0;
    for (size_t i = 0; slab->bytes && i < graph->layer_count * LIST_TYPES; i++) {
        const struct column *column = &graph->layers[i / LIST_TYPES].local[i % LIST_TYPES];
        for (size_t node = 0; node < column->capacity; node += 1 + column->capacity / 256) {
            const struct list *list = (const struct list *)column->items + node;
            if (!repack_moves(list))
                continue;
            seen++;
            packed += (uintptr_t)list->block - (uintptr_t)slab->start < slab->bytes;
        }
    }
    return seen > 0 ? packed / seen : 0;
}

/* Counts every `stride`th run of nodes. False if a sample is too far off to stand for them all. */
static bool count_lists(const struct layer *layer, molt_direction direction, size_t stride,
                        struct census *census)
{
    /* Two sets of counters, so that neighbours of one class do not wait on each other. */
    uint64_t lists[2][SIZE_CLASSES] = {{0}}, keys[2][SIZE_CLASSES] = {{0}}, counted = 0, found = 0;
    for (size_t first = 0; first < layer->capacity; first += stride * CENSUS_RUN) {
        const size_t end = size_min(first + CENSUS_RUN, layer->capacity);
        counted += end - first;
        for (molt_node node = (molt_node)first; node < end; node++) {
            uint64_t size = layer_nominal_size(layer, node, direction);
            unsigned size_class = size_class_of(2 * size + 1) - 1; /* with no branch for 0 */
            lists[node % 2][size_class]++;
            keys[node % 2][size_class] += size;
            found += size;
        }
    }
    const double scale = counted ? (double)layer->capacity / (double)counted : 1;
    const double all = (double)(layer->edge_count - layer->loops.size) *
                       (layer->directed && direction != MOLT_EITHER ? 1 : 2);
    /* A few keys among very many empty lists take no time or memory that would matter. */
    const double negligible = (double)size_max(CENSUS_RUN, layer->capacity / 64);
    if (stride > 1 && fabs((double)found * scale - all) > 0.05 * all + negligible)
        return false; /* there are hubs */
    struct census_cell *cells = census->cells[layer_list_type(layer, direction)];
    for (unsigned size_class = 0; size_class < SIZE_CLASSES; size_class++) {
        const double count = (double)(lists[0][size_class] + lists[1][size_class]);
        const double whole = round(count * scale);
        cells[size_class].lists += whole;
        cells[size_class].keys +=
            count > 0 ? round((double)(keys[0][size_class] + keys[1][size_class]) * whole / count)
                      : 0;
    }
    return true;
}

void store_census(const molt_graph *graph, struct census *census)
{
    *census = (struct census){.packed_share = packed_share(graph)};
    store_census_globals(graph, census);
    molt_direction last = graph->directed ? MOLT_EITHER : MOLT_OUT;
    for (const struct layer *layer = graph->layers; layer < graph->layers + graph->layer_count;
         layer++) {
        for (molt_direction direction = MOLT_OUT; direction <= last; direction++) {
            size_t stride = layer->capacity / CENSUS_RUN / CENSUS_RUNS | 1;
            while (!count_lists(layer, direction, stride, census))
                stride = stride / CENSUS_STEP | 1;
        }
    }
}
