/*
 * The long loops of a recomputation: spread over threads where that pays, and cut into rounds
 * between which the store may swap. A visit only reads the graph, leaves no cursor open, and
 * returns the work that it did.
 *
 * The graph's stop ends a loop early, and any later one at once. The set then fails the metric
 * whatever that returns, so a metric only has to ask where undone visits would harm or delay it. A
 * visit that can be long polls by itself, and may then return in any state.
 */
#ifndef MOLT_CORE_METRICS_FRAMEWORK_PARALLEL_LOOP_H
#define MOLT_CORE_METRICS_FRAMEWORK_PARALLEL_LOOP_H

#include "core/graph/store/stopping.h"
#include "core/metrics/framework/metric.h"
#include "support/thread_pool.h"

/* Some tens of microseconds on good backends. */
#define LOOP_WORK_BETWEEN_SAFE_POINTS 32768

/* Where no safe point can be, as within a round or a visit. */
#define LOOP_WORK_BETWEEN_POLLS (1 << 20)

/* The threads of a set. They start when a loop first has use for them. */
struct metric_threads {
    unsigned count;
    struct thread_pool *pool;
};

struct parallel_loop {
    struct metric *metric;
    size_t items, chunk;
    unsigned workers;
};

/* Plans visits to the numbers below `items`, which together take about `work`. */
struct parallel_loop loop_plan(struct metric *metric, size_t items, uint64_t work);

/* Plans to ask for the degree of every number below molt_node_limit(). */
struct parallel_loop loop_plan_degrees(struct metric *metric);

/* A loop with one worker, which visits in ascending order. */
struct parallel_loop loop_plan_alone(struct metric *metric, size_t items, uint64_t work);

typedef uint64_t loop_visit(const molt_graph *graph, molt_node item, void *context);

/* Makes the visits, all with the same context, and returns the sum of their work. */
uint64_t loop_run(const struct parallel_loop *loop, loop_visit *visit, void *context);

/* For visits that need memory of their own. Only `visit` runs on other threads. */
struct loop_worker {
    size_t context_bytes;

    /* The context is zeroed, and `room` is one more than molt_node_limit(). False: no memory. */
    bool (*open)(void *context, size_t room, void *shared);
    loop_visit *visit;

    /* Hands in the results of a context that was opened, and frees what it holds. */
    void (*close)(void *context, void *shared);
};

/*
 * Makes the visits with a context for each worker, or fails with MOLT_ERROR_MEMORY or
 * MOLT_ERROR_STOPPED. `work` may be NULL.
 */
molt_status loop_run_apart(const struct parallel_loop *loop, const struct loop_worker *worker,
                           void *shared, uint64_t *work);

/* Writes the degree of every number below molt_node_limit(). */
void loop_read_degrees(struct metric *metric, molt_direction direction, uint32_t *degrees);

/* The same with metric_edges_at, which counts a neighbour in both directions twice. */
void loop_read_edge_counts(struct metric *metric, uint32_t *counts);

/* Visits every number below molt_node_limit(), node or not, in order and on this thread. */
uint64_t loop_sweep(struct metric *metric, loop_visit *visit, void *context);

/*
 * For loops of another shape: counts work, and lets the store swap when enough has been done. False
 * says that the loop should stop.
 */
bool loop_count_work(struct metric *metric, uint64_t work);

/* Polls once the work so far has reached `*next`, which it moves on. Returns whether to stop. */
static inline bool loop_poll(const molt_graph *graph, uint64_t work, uint64_t *next)
{
    if (!UNLIKELY(work >= *next))
        return false;
    if (stop_poll(graph_stop(graph)))
        return true; /* and so again at the next call */
    *next = work + LOOP_WORK_BETWEEN_POLLS;
    return false;
}

static inline bool loop_was_stopped(const struct metric *metric)
{
    return stop_is_heard(graph_stop(metric->graph));
}

#endif
