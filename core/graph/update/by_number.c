#include "core/graph/update/by_number.h"

#include "core/graph/adapt/safe_point.h"
#include "core/graph/store/edge_values.h"
#include "core/graph/update/bulk.h"
#include "core/graph/update/edges.h"
#include "core/graph/update/nodes.h"
#include "core/graph/update/prefetch.h"
#include "core/graph/update/values.h"

#include <math.h>

static molt_update_kind kind_of(const struct edge_update *update)
{
    return update->removes ? MOLT_REMOVE_EDGE : MOLT_ADD_EDGE;
}

static bool is_like(const struct edge_update *update, const struct edge_update *first)
{
    return update->removes == first->removes && update->uncounted == first->uncounted;
}

static bool reads_weights(const struct repeats *repeats)
{
    return repeats->merge != MERGE_LAST || (repeats->compares_weights && !repeats->weights_differ);
}

/* Writes as many of the updates into the bulk's room as are like the first. 0 if memory ran out. */
static size_t fill_room(molt_graph *graph, const struct edge_update *updates, size_t count,
                        molt_edge *edges)
{
    struct layer *layer = graph->layers;
    size_t taken = 0, last_node = 0;
    bool weighted = false;
    for (; taken < count && is_like(&updates[taken], updates); taken++) {
        const molt_edge edge = updates[taken].edge;
        const size_t later = size_max(edge.source, edge.target);
        edges[taken] = updates->removes && UNLIKELY(later >= layer->capacity) ? NO_EDGE : edge;
        last_node = size_max(last_node, later);
        weighted |= islessgreater(updates[taken].weight, 1);
    }
    if (updates->removes)
        return taken;
    if (last_node >= layer->capacity &&
        !layer_reserve(layer, last_node + 1, &graph->configuration, &graph->heap))
        return 0;
    if (weighted && !layer->columns)
        layer_open_column(layer, COLUMN_OF_WEIGHTS);
    double *weights = bulk_weights(graph);
    for (size_t i = 0; layer->columns && i < taken; i++)
        weights[i] = updates[i].weight;
    return taken;
}

/* Applies the first updates as a bulk, and returns how many. 0 if they are none, or it failed. */
static size_t apply_bulk(molt_graph *graph, const struct edge_update *updates, size_t count,
                         molt_outcome *outcome, struct repeats *repeats)
{
    struct layer *layer = graph->layers;
    if (count < BULK_LEAST || !bulk_is_possible(graph, layer) ||
        (!updates->removes &&
         (repeats->merge != MERGE_LAST || (reads_weights(repeats) && layer->values_in_table))))
        return 0;
    for (size_t i = 0; i < BULK_LEAST; i++)
        if (!is_like(&updates[i], updates))
            return 0;
    molt_edge *edges = bulk_room(graph, &count);
    const size_t before = layer->edge_count;
    if (!edges || !(count = fill_room(graph, updates, count, edges)) ||
        bulk_carry_out(graph, layer, count, !updates->removes, true, repeats) < 0)
        return 0;
    const size_t changed =
        size_max(before, layer->edge_count) - size_min(before, layer->edge_count);
    outcome->applied += count;
    outcome->unchanged[kind_of(updates)] += updates->uncounted ? 0 : count - changed;
    return count;
}

static molt_status apply_one(molt_graph *graph, const struct edge_update *update)
{
    const molt_edge edge = update->edge;
    if (update->removes)
        return store_remove_edge(graph, graph->layers, edge.source, edge.target, true);
    if (isnan(update->weight))
        return store_add_edge(graph, graph->layers, edge.source, edge.target, true);
    return store_add_weighted_edge(graph, graph->layers, edge.source, edge.target, true,
                                   update->weight);
}

static NEVER_INLINE molt_status add_or_merge(molt_graph *graph, const struct edge_update *update,
                                             struct repeats *repeats)
{
    const molt_edge edge = update->edge;
    const double present = molt_edge_weight(graph, edge.source, edge.target);
    if (isnan(present) || (isnan(update->weight) && repeats->merge == MERGE_LAST))
        return apply_one(graph, update);
    const double own = isnan(update->weight) ? 1 : update->weight;
    const double merged = merge_weights(repeats->merge, present, own);
    repeats->weights_differ |= own != present;
    repeats->overflowed |= isinf(merged);
    if (merged == present || isinf(merged))
        return MOLT_UNCHANGED;
    const molt_status status =
        store_set_edge_weight(graph, graph->layers, edge.source, edge.target, merged);
    return status < 0 ? status : MOLT_UNCHANGED;
}

static molt_status apply_singly(molt_graph *graph, const struct edge_update *updates, size_t count,
                                molt_outcome *outcome, struct repeats *repeats)
{
    molt_edge there[PREFETCH_CHUNK];
    size_t there_count = 0;
    const bool merges = reads_weights(repeats);
    for (size_t i = 0; i < count; i++)
        prefetch_handles(graph->layers, updates[i].edge);
    for (size_t i = 0; i < count + PREFETCH_AHEAD; i++) {
        if (i < count)
            prefetch_keys(graph->layers, updates[i].edge, updates[i].removes);
        if (i < PREFETCH_AHEAD)
            continue;
        const struct edge_update *update = &updates[i - PREFETCH_AHEAD];
        const molt_status status = UNLIKELY(merges) && !update->removes
                                       ? add_or_merge(graph, update, repeats)
                                       : apply_one(graph, update);
        if (UNLIKELY(status < 0))
            return status;
        outcome->applied++;
        outcome->unchanged[kind_of(update)] += status == MOLT_UNCHANGED && !update->uncounted;
        there[there_count] = update->edge;
        there_count += (status == MOLT_OK) == update->removes;
    }
    if (repeats->found)
        edge_tally_add(repeats->found, there, there_count);
    return MOLT_OK;
}

molt_status graph_update_edges(molt_graph *graph, const struct edge_update *updates, size_t count,
                               molt_outcome *outcome, struct repeats *repeats)
{
    for (size_t done; count; updates += done, count -= done) {
        const size_t chunk = size_min(PREFETCH_CHUNK, count);
        molt_status status = adapt_before_updates(graph, (int32_t)chunk);
        if (status < 0 && (!updates->removes || status == MOLT_ERROR_STOPPED))
            return status;
        if (status >= 0 && (done = apply_bulk(graph, updates, count, outcome, repeats))) {
            store_count_updates(graph, (int32_t)done - (int32_t)chunk);
            continue;
        }
        done = status < 0 ? 1 : chunk; /* past the memory limit, only a removal goes ahead */
        if ((status = apply_singly(graph, updates, done, outcome, repeats)) < 0)
            return status;
    }
    return repeats->found && repeats->found->out_of_memory ? MOLT_ERROR_MEMORY : MOLT_OK;
}

molt_status graph_remove_nodes(molt_graph *graph, const molt_node *nodes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (i + PREFETCH_AHEAD < count) {
            const molt_node later = nodes[i + PREFETCH_AHEAD];
            names_prefetch_removal(&graph->names, later);
            prefetch_handles(graph->layers, (molt_edge){later, later});
        }
        /* A removal goes ahead past the memory limit. */
        if (adapt_before_updates(graph, 1) == MOLT_ERROR_STOPPED)
            return MOLT_ERROR_STOPPED;
        store_remove_node(graph, nodes[i]);
    }
    return MOLT_OK;
}
