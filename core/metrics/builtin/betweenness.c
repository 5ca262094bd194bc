/*
 * Betweenness centrality in hops (after Brandes): from each source, a breadth-first search counts
 * shortest paths, and a pass back over its levels sums the shares of them that run through each
 * node. O(nm). Neither pass tests a neighbour's depth, so their inner loops have no branch.
 */
#include "core/metrics/framework/parallel_loop.h"
#include "support/error.h"
#include "support/grow.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Beyond this, a share of the paths would lose digits, and soon their count would overflow. */
#define MOST_PATHS 1e300

struct betweenness {
    double *of_node;
    size_t capacity, limit;
    double largest;
    bool overflowed;
};

/* One worker's. `flow` is all zeros between passes. */
struct searcher {
    double *flow;         /* by node: the paths that arrive; on the way back, its share per path */
    double *sums;         /* by node: the dependencies of this worker's sources */
    double *paths;        /* by place in the queue */
    molt_node *queue;     /* with room for one more than the nodes */
    uint32_t *level_ends; /* places in the queue */
    bool overflowed;
};

static void release(struct metric *metric)
{
    free(((struct betweenness *)metric->state)->of_node);
}

static bool reserve(struct metric *metric, size_t limit)
{
    struct betweenness *state = metric->state;
    return grow_array(&state->of_node, &state->capacity, limit, sizeof(double));
}

/*
 * Returns the last level, or 0 if it is stopped. A node's count is set aside when its level begins,
 * so it does no harm that later nodes add to its flow.
 */
static size_t count_paths(const molt_graph *graph, molt_node source, struct searcher *searcher,
                          uint64_t *work)
{
    double *flow = searcher->flow;
    molt_node *queue = searcher->queue;
    size_t count = 1, levels = 0;
    queue[0] = source;
    flow[source] = 1;
    for (size_t head = 0; head < count;) {
        size_t end = count;
        searcher->level_ends[levels++] = (uint32_t)end;
        for (size_t place = head; place < end; place++)
            searcher->paths[place] = flow[queue[place]];
        for (; head < end; head++) {
            if (graph_poll_at(graph, head))
                return 0;
            double paths = searcher->paths[head];
            if (UNLIKELY(paths > MOST_PATHS))
                searcher->overflowed = true;
            molt_cursor cursor;
            for (molt_span span = molt_neighbors(graph, queue[head], MOLT_OUT, &cursor); span.count;
                 span = molt_next(&cursor)) {
                for (size_t i = 0; i < span.count; i++) {
                    molt_node next = span.nodes[i];
                    queue[count] = next;
                    count += !(flow[next] > 0);
                    flow[next] += paths;
                }
                *work += METRIC_QUERY_WORK + span.count;
            }
        }
    }
    return levels - 1;
}

static void clear_flow(struct searcher *searcher, size_t reached)
{
    for (size_t place = 0; place < reached; place++)
        searcher->flow[searcher->queue[place]] = 0;
}

/* A level's shares are published when it is done, so a node sums only those one level deeper. */
static uint64_t search_from(const molt_graph *graph, molt_node source, void *context)
{
    struct searcher *searcher = context;
    if (searcher->overflowed || stop_is_heard(graph_stop(graph)))
        return 0;
    uint64_t work = 0;
    size_t last = count_paths(graph, source, searcher, &work);
    clear_flow(searcher, searcher->level_ends[last]);
    for (size_t level = last; level > 0; level--) {
        size_t begin = searcher->level_ends[level - 1], end = searcher->level_ends[level];
        for (size_t place = begin; place < end; place++) {
            if (graph_poll_at(graph, place))
                return work;
            molt_node node = searcher->queue[place];
            double onward = level < last
                                ? metric_sum_neighbors(graph, node, MOLT_OUT, searcher->flow, &work)
                                : 0;
            searcher->sums[node] += searcher->paths[place] * onward;
            searcher->paths[place] = 1 / searcher->paths[place] + onward;
        }
        for (size_t place = begin; place < end; place++)
            searcher->flow[searcher->queue[place]] = searcher->paths[place];
    }
    clear_flow(searcher, searcher->level_ends[last]);
    return work;
}

static bool open_searcher(void *context, size_t room, void *state)
{
    (void)state;
    struct searcher *searcher = context;
    searcher->flow = calloc(room, 3 * sizeof(double) + sizeof(molt_node) + sizeof(uint32_t));
    if (!searcher->flow)
        return false;
    searcher->sums = searcher->flow + room;
    searcher->paths = searcher->sums + room;
    searcher->queue = (molt_node *)(searcher->paths + room);
    searcher->level_ends = searcher->queue + room;
    return true;
}

static void close_searcher(void *context, void *shared)
{
    struct searcher *searcher = context;
    struct betweenness *state = shared;
    state->overflowed |= searcher->overflowed;
    for (size_t node = 0; node < state->limit; node++)
        state->of_node[node] += searcher->sums[node];
    free(searcher->flow);
}

static molt_status recompute(struct metric *metric)
{
    static const struct loop_worker worker = {sizeof(struct searcher), open_searcher, search_from,
                                              close_searcher};
    struct betweenness *state = metric->state;
    state->limit = molt_node_limit(metric->graph);
    state->largest = 0;
    state->overflowed = false;
    memset(state->of_node, 0, state->limit * sizeof(double));
    struct parallel_loop loop =
        loop_plan(metric, state->limit, metric_scans_work(metric, state->limit));
    molt_status status = loop_run_apart(&loop, &worker, state, NULL);
    if (state->overflowed) {
        error_set(&metric->failure, MOLT_ERROR_LIMIT,
                  "two nodes have more than 1e300 shortest paths between them");
        return MOLT_ERROR_LIMIT;
    }
    double share = molt_is_directed(metric->graph) ? 1 : 0.5;
    for (size_t node = 0; node < state->limit; node++) {
        state->of_node[node] *= share;
        state->largest = fmax(state->largest, state->of_node[node]);
    }
    return status;
}

static void report(struct metric *metric, struct metric_value *values)
{
    values[0] = metric_real(((const struct betweenness *)metric->state)->largest);
}

static struct metric_value read_betweenness(struct metric *metric, molt_node node)
{
    return metric_real(((const struct betweenness *)metric->state)->of_node[node]);
}

static const char *const columns[] = {"betweenness_max"};
static const struct node_column node_columns[] = {{"betweenness", read_betweenness, NODE_MEASURE}};

static const struct metric_methods methods = {
    .state_bytes = sizeof(struct betweenness),
    .release = release,
    .reserve = reserve,
    .recompute = recompute,
    .report = report,
};

const struct metric_type betweenness_metric = {
    .signature = {.name = "betweenness",
                  .help = "largest betweenness centrality, in hops and not normalised"},
    .ignores = IGNORES_WEIGHTS,
    .columns = columns,
    .column_count = COUNT_OF(columns),
    .methods = &methods,
    .node_columns = node_columns,
    .node_column_count = COUNT_OF(node_columns),
};
