/*
 * Updates in bulk. An update waits on up to three loads in a row: the name, the handle, the keys.
 * So each chunk is passed over three times, and every pass asks for what the next one will read.
 */
#include "core/graph/update/batch.h"

#include "core/graph/adapt/safe_point.h"
#include "core/graph/update/bulk.h"
#include "core/graph/update/bulk_by_name.h"
#include "core/graph/update/edges.h"
#include "core/graph/update/prefetch.h"
#include "core/graph/update/single.h"

#include <math.h>

static bool is_on_edge(const molt_update *update)
{
    return update->kind >= MOLT_ADD_EDGE;
}

static void resolve(const molt_graph *graph, const molt_update *updates, size_t count,
                    molt_edge *ends)
{
    const struct names *names = &graph->names;
    const struct layer *layer = graph->layers;
    /* A direct table is small, and its loads overlap unaided. */
    const bool direct = names_are_direct(names);
    if (!direct)
        names_find_ends(names, updates, count, ends);
    for (size_t i = 0; i < count; i++) {
        if (direct)
            ends[i] = (molt_edge){names_find(names, updates[i].source),
                                  is_on_edge(&updates[i]) ? names_find(names, updates[i].target)
                                                          : MOLT_NO_NODE};
        prefetch_handles(layer, ends[i]);
    }
}

static ALWAYS_INLINE molt_status apply_one(molt_graph *graph, const molt_update *update,
                                           molt_edge ends)
{
    if (ends.source != MOLT_NO_NODE && ends.target != MOLT_NO_NODE) {
        if (update->kind == MOLT_ADD_EDGE && !update->weighted)
            return store_add_edge(graph, graph->layers, ends.source, ends.target, true);
        if (update->kind == MOLT_ADD_EDGE && !isnan(update->weight))
            return store_add_weighted_edge(graph, graph->layers, ends.source, ends.target, true,
                                           update->weight);
        if (update->kind == MOLT_REMOVE_EDGE)
            return store_remove_edge(graph, graph->layers, ends.source, ends.target, true);
    }
    if (update->kind == MOLT_REMOVE_NODE && !names_hold_next(&graph->names))
        return MOLT_ERROR_MEMORY;
    molt_status status = store_update(graph, update, ends.source, ends.target, true);
    graph->names.holds_next = false;
    return status;
}

/* `uncounted` goes by update, and may be NULL. */
static molt_status apply_chunk(molt_graph *graph, const molt_update *updates, const bool *uncounted,
                               size_t count, molt_outcome *outcome)
{
    static const molt_edge unknown = {MOLT_NO_NODE, MOLT_NO_NODE};
    molt_edge ends[PREFETCH_CHUNK];
    resolve(graph, updates, count, ends);
    for (size_t i = 0; i < size_min(PREFETCH_AHEAD, count); i++)
        prefetch_keys(graph->layers, ends[i], updates[i].kind != MOLT_ADD_EDGE);
    bool stale = false; /* after a node has left, its number may stand for another name */
    for (size_t i = 0; i < count; i++) {
        if (i + PREFETCH_AHEAD < count)
            prefetch_keys(graph->layers, ends[i + PREFETCH_AHEAD],
                          updates[i + PREFETCH_AHEAD].kind != MOLT_ADD_EDGE);
        molt_status status = apply_one(graph, &updates[i], stale ? unknown : ends[i]);
        if (UNLIKELY(status < 0))
            return status;
        outcome->applied++;
        outcome->unchanged[updates[i].kind] +=
            status == MOLT_UNCHANGED && !(uncounted && uncounted[i]);
        stale |= updates[i].kind == MOLT_REMOVE_NODE;
        if (stale && !store_updates_left(graph)) /* a slow removal has asked for one */
            break;
    }
    return MOLT_OK;
}

size_t graph_best_chunk(const molt_graph *graph)
{
    return graph->threads > 1 && bulk_is_possible(graph, graph->layers) ? GRAPH_LONGEST_CHUNK
                                                                        : BULK_LONGEST_ALONE;
}

void graph_set_filter(molt_graph *graph, struct update_filter filter)
{
    graph->filter = filter;
}

struct update_filter graph_filter(const molt_graph *graph)
{
    return graph->filter;
}

static NEVER_INLINE molt_status apply_filtered(molt_graph *graph, const molt_update *updates,
                                               size_t count, molt_outcome *outcome)
{
    molt_update kept[PREFETCH_CHUNK];
    bool uncounted[PREFETCH_CHUNK];
    size_t places[PREFETCH_CHUNK + 1], kept_count = 0, before = outcome->applied;
    for (size_t i = 0; i < count; i++) {
        enum verdict verdict = graph->filter.judge(graph->filter.context, &updates[i]);
        kept[kept_count] = updates[i];
        uncounted[kept_count] = verdict == VERDICT_APPLY_UNCOUNTED;
        places[kept_count] = i;
        kept_count += verdict != VERDICT_SKIP;
    }
    places[kept_count] = count;
    molt_status status = apply_chunk(graph, kept, uncounted, kept_count, outcome);
    outcome->applied = before + places[outcome->applied - before];
    return status;
}

static NEVER_INLINE molt_status apply_all(molt_graph *graph, const molt_update *updates,
                                          size_t count, molt_outcome *outcome)
{
    molt_outcome done = {0};
    molt_status status = MOLT_OK;
    while (status >= 0 && done.applied < count) {
        size_t chunk = size_min(PREFETCH_CHUNK, count - done.applied);
        status = adapt_before_updates(graph, (int32_t)chunk);
        const size_t bulk =
            status < 0 || graph->filter.judge
                ? 0
                : bulk_apply_by_name(graph, updates + done.applied, count - done.applied, &done);
        if (bulk) {
            store_count_updates(graph, (int32_t)bulk - (int32_t)chunk);
            continue;
        }
        if (status == MOLT_ERROR_LIMIT && !update_may_grow(updates[done.applied].kind)) {
            status = MOLT_OK;
            chunk = 1;
        }
        if (status >= 0)
            status = graph->filter.judge
                         ? apply_filtered(graph, updates + done.applied, chunk, &done)
                         : apply_chunk(graph, updates + done.applied, NULL, chunk, &done);
    }
    names_free_held(&graph->names, &graph->heap);
    if (outcome)
        *outcome = done;
    return status;
}

/* One addition with a weight has no call of its own, so it must be as fast here. */
molt_status molt_apply(molt_graph *graph, const molt_update *updates, size_t count,
                       molt_outcome *outcome)
{
    molt_edge edge;
    if (count != 1 || updates->kind != MOLT_ADD_EDGE || !updates->weighted ||
        isnan(updates->weight) || graph->filter.judge ||
        !single_finds_ends(graph, updates->source, updates->target, &edge))
        return apply_all(graph, updates, count, outcome);
    store_count_updates(graph, 1);
    const molt_status status = store_add_weighted_edge(graph, graph->layers, edge.source,
                                                       edge.target, false, updates->weight);
    if (outcome)
        *outcome = (molt_outcome){.applied = status >= 0,
                                  .unchanged[MOLT_ADD_EDGE] = status == MOLT_UNCHANGED};
    return status < 0 ? status : MOLT_OK;
}
