#include "core/metrics/framework/parallel_loop.h"

#include "core/graph/adapt/safe_point.h"
#include "core/graph/store/observe.h"

#include <stdatomic.h>
#include <stdlib.h>

/* On good backends, a unit of work takes about a nanosecond. */
enum {
    DEGREE_WORK = 4,
    CHUNK_WORK = 8192,
    LEAST_SHARED_WORK = 1 << 18,

    /* A round ends with workers waiting for the last chunk, so it has many chunks for each. */
    ROUND_CHUNKS_PER_WORKER = 64
};

struct loop_state {
    const molt_graph *graph;
    loop_visit *visit;
    char *contexts;
    size_t context_bytes;
    uint64_t round_end;
    uint64_t next_poll; /* only the calling thread uses it */
    _Atomic uint64_t work;
};

struct parallel_loop loop_plan_alone(struct metric *metric, size_t items, uint64_t work)
{
    uint64_t item_work = size_max(work / size_max(items, 1), METRIC_QUERY_WORK);
    return (struct parallel_loop){metric, items, size_max(CHUNK_WORK / item_work, 1), 1};
}

struct parallel_loop loop_plan(struct metric *metric, size_t items, uint64_t work)
{
    struct parallel_loop loop = loop_plan_alone(metric, items, work);
    struct metric_threads *threads = metric->threads;
    /* Where the system gives no threads, one does the same work. */
    if (threads->count > 1 && items > 1 && work >= LEAST_SHARED_WORK &&
        (threads->pool || thread_pool_create(&threads->pool, threads->count) == MOLT_OK))
        loop.workers = threads->count;
    return loop;
}

struct parallel_loop loop_plan_degrees(struct metric *metric)
{
    size_t limit = molt_node_limit(metric->graph);
    return loop_plan(metric, limit, DEGREE_WORK * limit);
}

static bool visit_chunk(void *context, unsigned worker, size_t begin, size_t end)
{
    struct loop_state *state = context;
    const molt_graph *graph = state->graph;
    loop_visit *visit = state->visit;
    void *own = state->contexts + worker * state->context_bytes;
    uint64_t work = METRIC_QUERY_WORK * (end - begin);
    for (size_t item = begin; item < end; item++)
        work += visit(graph, (molt_node)item, own);
    work += atomic_fetch_add_explicit(&state->work, work, memory_order_relaxed);
    if (!worker)
        loop_poll(graph, work, &state->next_poll);
    return work < state->round_end && !stop_is_heard(graph_stop(graph));
}

static uint64_t run_rounds(const struct parallel_loop *loop, loop_visit *visit, void *contexts,
                           size_t context_bytes)
{
    struct metric *metric = loop->metric;
    struct thread_pool *pool = loop->workers > 1 ? metric->threads->pool : NULL;
    struct loop_state state = {metric->graph,           visit, contexts, context_bytes, 0,
                               LOOP_WORK_BETWEEN_POLLS, 0};
    uint64_t work = 0;
    for (size_t done = 0; done < loop->items && !loop_was_stopped(metric);) {
        uint64_t before = work;
        uint64_t chunk_work = size_max(done ? work / done * loop->chunk : 0, CHUNK_WORK);
        state.round_end = work + (pool ? chunk_work * ROUND_CHUNKS_PER_WORKER * loop->workers
                                       : LOOP_WORK_BETWEEN_SAFE_POINTS);
        done = thread_pool_for_polling(pool, done, loop->items, loop->chunk, visit_chunk, &state,
                                       graph_stop(metric->graph));
        work = atomic_load(&state.work);
        loop_count_work(metric, work - before);
    }
    return work;
}

uint64_t loop_run(const struct parallel_loop *loop, loop_visit *visit, void *context)
{
    return run_rounds(loop, visit, context, 0);
}

molt_status loop_run_apart(const struct parallel_loop *loop, const struct loop_worker *worker,
                           void *shared, uint64_t *work)
{
    size_t room = (size_t)molt_node_limit(loop->metric->graph) + 1;
    size_t stride = (worker->context_bytes / THREAD_POOL_APART + 2) * THREAD_POOL_APART;
    char *contexts = calloc(loop->workers, stride);
    if (!contexts)
        return MOLT_ERROR_MEMORY;
    size_t opened = 0;
    while (opened < loop->workers && worker->open(contexts + opened * stride, room, shared))
        opened++;
    uint64_t done = opened == loop->workers ? run_rounds(loop, worker->visit, contexts, stride) : 0;
    for (size_t i = 0; i < opened; i++)
        worker->close(contexts + i * stride, shared);
    free(contexts);
    if (work)
        *work = done;
    if (opened < loop->workers)
        return MOLT_ERROR_MEMORY;
    return loop_was_stopped(loop->metric) ? MOLT_ERROR_STOPPED : MOLT_OK;
}

struct degree_reader {
    molt_direction direction;
    uint32_t *degrees;
};

static uint64_t read_degree(const molt_graph *graph, molt_node node, void *context)
{
    const struct degree_reader *reader = context;
    reader->degrees[node] = (uint32_t)molt_degree(graph, node, reader->direction);
    return 0;
}

void loop_read_degrees(struct metric *metric, molt_direction direction, uint32_t *degrees)
{
    struct degree_reader reader = {.direction = direction};
    reader.degrees = degrees;
    struct parallel_loop loop = loop_plan_degrees(metric);
    loop_run(&loop, read_degree, &reader);
}

static uint64_t read_edge_count(const molt_graph *graph, molt_node node, void *counts)
{
    ((uint32_t *)counts)[node] = (uint32_t)metric_edges_at(graph, node);
    return 0;
}

void loop_read_edge_counts(struct metric *metric, uint32_t *counts)
{
    const struct parallel_loop loop = loop_plan_degrees(metric);
    loop_run(&loop, read_edge_count, counts);
}

uint64_t loop_sweep(struct metric *metric, loop_visit *visit, void *context)
{
    struct parallel_loop loop =
        loop_plan_alone(metric, molt_node_limit(metric->graph), metric_scan_work(metric));
    return loop_run(&loop, visit, context);
}

bool loop_count_work(struct metric *metric, uint64_t work)
{
    metric->since_safe_point += work;
    if (metric->since_safe_point < LOOP_WORK_BETWEEN_SAFE_POINTS)
        return true;
    metric->since_safe_point = 0;
    graph_safe_point(metric->graph);
    return !loop_was_stopped(metric);
}
