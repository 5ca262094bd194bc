/*
 * Safe points: where the graph hands its counts to the policy, and swaps as that decides.
 *
 * A swap moves lists, so it can only happen where nobody holds a span: before an update, at the
 * end of a batch, or where an algorithm says so. Most safe points only read the clock. When a
 * decision is due, the counts since the last one go to the policy with a census of the lists, and
 * carry_out.c does what it answers. Sampling, the census and deciding are each spaced out by their
 * own measured time, so that together they take about 1% of the job.
 */
#ifndef MOLT_CORE_GRAPH_ADAPT_SAFE_POINT_H
#define MOLT_CORE_GRAPH_ADAPT_SAFE_POINT_H

#include "core/graph/store/store.h"

/*
 * Lets the store swap now, which invalidates spans and cursors. It reads the clock and usually does
 * no more, so long work should call it between chunks of some tens of microseconds or more.
 * It also polls the graph's stop.
 */
void graph_safe_point(molt_graph *graph);

/* A safe point that also fails, with MOLT_ERROR_STOPPED or at the memory limit. */
molt_status adapt_now(molt_graph *graph);

static inline bool adapt_is_due(const molt_graph *graph)
{
    return UNLIKELY(store_updates_left(graph) <= 0 || store_bytes(graph) > graph->memory_limit);
}

/* The others go ahead past the memory limit, or a graph could never get back below it. */
static inline bool update_may_grow(molt_update_kind kind)
{
    return kind != MOLT_REMOVE_NODE && kind != MOLT_REMOVE_EDGE;
}

static inline molt_status adapt_before_updates(molt_graph *graph, int32_t count)
{
    molt_status status = adapt_is_due(graph) ? adapt_now(graph) : MOLT_OK;
    store_count_updates(graph, count);
    return status;
}

#endif
