#include "core/graph/adapt/safe_point.h"

#include "core/graph/adapt/adapter.h"
#include "core/graph/adapt/carry_out.h"
#include "core/graph/adapt/settings.h"
#include "core/graph/store/placement.h"
#include "core/graph/store/stopping.h"
#include "core/graph/store/transpose.h"
#include "recommender/costs/calibration.h"
#include "recommender/costs/lookup.h"
#include "support/clock.h"
#include "support/text.h"

#include <math.h>

/* Each part of adapting is spaced out by its own measured time, to stay near this share of the job.
 */
#define DECIDING_SHARE 0.006
#define CENSUS_SHARE 0.002
#define SAMPLING_SHARE                                                                             \
    0.0015 /* by the time of a warm sample; a rare one takes several times that */

#define LEAST_INTERVAL 400e-6
#define MOST_INTERVAL 50e-3

enum {
    UPDATES_BETWEEN_SAFE_POINTS = 512,
    MOST_PERIOD = 4096,

    /* A graph that is smaller, in nodes plus edges, or has done less, has nothing to gain. */
    SIZE_BEFORE_ADVICE = 64,
    ACCESSES_BEFORE_ADVICE = 4096
};

static double count_of(const struct profile *profile, bool one_per_call)
{
    double count = 0;
    for (size_t i = 0; i < profile->count; i++)
        if (!one_per_call || profile->entries[i].access != ACCESS_PROBE)
            count += (double)profile->entries[i].count;
    return count;
}

/* Slow accesses are sampled densely and fast ones thinly. */
static void tune_period(molt_graph *graph, double seconds)
{
    struct adapter *adapter = graph->adapter;
    const struct cost_table *costs =
        adapter->advisor ? &adapter->advisor->model.table : calibration_builtin();
    double wanted = count_of(&adapter->pending, true) * overhead_seconds(costs, OVERHEAD_RECORD) /
                    (SAMPLING_SHARE * seconds);
    /* It falls slowly, because a pause in the accesses is usually followed by more of them. */
    adapter->period = (uint32_t)fmin(MOST_PERIOD, fmax(ceil(wanted), ceil(adapter->period / 2.0)));
    adapter_set_period(graph);
}

static size_t size_of(const molt_graph *graph)
{
    size_t size = graph->names.count;
    for (size_t type = 0; type < graph->layer_count; type++)
        size += graph->layers[type].edge_count;
    return size;
}

/* Takes a new census if the old one may be wrong, and it costs at most `share` of the time since.
 */
static bool renew_census(molt_graph *graph, double share)
{
    struct advisor *advisor = graph->adapter->advisor;
    size_t size = size_of(graph), then = advisor->census_size;
    bool outgrown = size > then + then / 2 || size < then / 2;
    double start = clock_seconds();
    if (!outgrown && (!advisor->census_is_stale ||
                      advisor->census_took > share * (start - advisor->census_at))) {
        store_census_globals(graph, &advisor->census);
        return false;
    }
    store_census(graph, &advisor->census);
    advisor->census_at = clock_seconds();
    advisor->census_took = advisor->census_at - start;
    advisor->census_size = size;
    advisor->census_is_stale = false;
    return true;
}

static bool consult(molt_graph *graph, double seconds, struct decision *decision)
{
    struct advisor *advisor = graph->adapter->advisor;
    const struct profile *accesses = &graph->adapter->pending;
    struct situation situation = graph_last_situation(graph);
    payback_observe(&advisor->payback, accesses, seconds);
    prices_compute(situation.prices, situation.model, &advisor->payback.windows[0].profile,
                   situation.census, situation.current);
    payback_credit(&advisor->payback, &situation);
    if (feedback_observe(&advisor->feedback, &situation, accesses, seconds, decision))
        return true;
    if (!payback_decide(&advisor->payback, &situation, decision))
        return false;
    /* A swap is worth a closer look at the lists that it would move. */
    return !renew_census(graph, 20 * CENSUS_SHARE) ||
           payback_decide(&advisor->payback, &situation, decision);
}

static void decide(molt_graph *graph, double now)
{
    struct adapter *adapter = graph->adapter;
    adapter_collect(graph);
    double took = 0, seconds = fmax(now - adapter->interval_start, 1e-9);
    bool ready = adapter->advisor || (size_of(graph) >= SIZE_BEFORE_ADVICE &&
                                      count_of(&adapter->total, false) >= ACCESSES_BEFORE_ADVICE);
    bool acts = false;
    struct decision decision;
    tune_period(graph, seconds);
    if (adapter->adapting && adapter->pending.count && ready && adapter_advisor(graph)) {
        for (size_t i = 0; i < adapter->pending.count; i++)
            adapter->advisor->census_is_stale |=
                access_growth(adapter->pending.entries[i].access) != 0 ||
                adapter->pending.entries[i].access == ACCESS_SET;
        renew_census(graph, CENSUS_SHARE);
        double start = clock_seconds();
        acts = consult(graph, seconds, &decision);
        took = clock_seconds() - start;
    }
    adapter->pending.count = 0;
    adapter->interval_start = clock_seconds();
    adapter->seconds += adapter->interval_start - now;
    if (acts) /* if memory runs out, the graph goes on as it is */
        (void)graph_carry_out(graph, &decision);
    /* The lesser of two, because one decision may have been interrupted. */
    double interval = fmin(took, adapter->last_decision_took) / DECIDING_SHARE;
    adapter->last_decision_took = took;
    adapter->next_decision =
        adapter->interval_start + fmin(MOST_INTERVAL, fmax(LEAST_INTERVAL, interval));
}

void graph_safe_point(molt_graph *graph)
{
    struct adapter *adapter = graph->adapter;
    if (stop_poll(graph->stop) || (!adapter->adapting && !adapter->sampling))
        return;
    double now = clock_seconds();
    if (now < adapter->interval_start + LEAST_INTERVAL ||
        (now < adapter->next_decision && !graph->decision_is_wanted))
        return;
    graph->decision_is_wanted = false;
    decide(graph, now);
}

/* Moves to ever smaller configurations until the graph is comfortably within its limit. */
static void shrink(molt_graph *graph)
{
    static const double budget_shares[] = {1, 0.7, 0};
    for (size_t i = 0; i < COUNT_OF(budget_shares); i++) {
        struct situation situation;
        if (graph->heap.bytes <= graph->memory_limit / 10 * 9 ||
            graph_situation(graph, &situation) < 0)
            return;
        const struct profile *profile = graph_profile(graph);
        prices_compute(situation.prices, situation.model, profile, situation.census,
                       situation.current);
        struct criteria criteria = {
            .seconds_per_byte = objective_seconds_per_byte(situation.prices, situation.objective)};
        struct configuration smaller =
            choose_within(situation.prices, criteria, situation.budget_bytes * budget_shares[i]);
        struct decision decision;
        situation.objective = MOLT_OBJECTIVE_MEMORY;
        decision_explain(&decision, &smaller, &situation, profile);
        for (unsigned swap = 0; swap < DECISION_SWAPS; swap++)
            text_append(decision_swap(&decision, swap)->reason, sizeof decision.values.reason,
                        ", to keep within %s", text_bytes((double)graph->memory_limit).text);
        (void)graph_carry_out(graph, &decision);
        double start = clock_seconds();
        store_trim(graph);
        graph->adapter->seconds += clock_seconds() - start;
    }
}

static void forget_transpositions(molt_graph *graph)
{
    for (size_t type = 0; type < graph->layer_count; type++)
        transpose_forget(&graph->layers[type]);
}

static molt_status adapt_within_limit(molt_graph *graph)
{
    struct adapter *adapter = graph->adapter;
    graph->updates_until_safe_point = UPDATES_BETWEEN_SAFE_POINTS;
    graph_safe_point(graph);
    if (store_bytes(graph) > graph->memory_limit)
        forget_transpositions(graph);
    if (graph->heap.bytes > graph->memory_limit && size_of(graph) < adapter->shrinkable_below) {
        if (adapter->adapting)
            shrink(graph);
        else
            store_trim(graph);
        /* After a failure, only a graph that has lost a good part of itself is worth another try.
         */
        adapter->shrinkable_below =
            graph->heap.bytes > graph->memory_limit ? size_of(graph) / 8 * 7 : SIZE_MAX;
    }
    return graph->heap.bytes <= graph->memory_limit ? MOLT_OK : MOLT_ERROR_LIMIT;
}

molt_status adapt_now(molt_graph *graph)
{
    const molt_status status = adapt_within_limit(graph);
    return stop_is_heard(graph->stop) ? MOLT_ERROR_STOPPED : status;
}

/* A batch that has come this far is whole, so a stop does not fail it. */
molt_status molt_end_batch(molt_graph *graph)
{
    graph->batches++;
    forget_transpositions(graph);
    return adapt_within_limit(graph);
}
