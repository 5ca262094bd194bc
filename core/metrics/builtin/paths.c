/*
 * The diameter and the mean distance, in hops along the edges' direction. Breadth-first searches
 * run 64 at a time, one bit each (after Then and others), so a list is scanned once for all the
 * searches that reach its node at the same depth. O(nm) at worst, and far less in a small world.
 */
#include "core/metrics/framework/parallel_loop.h"
#include "support/grow.h"

#include <stdlib.h>

#define LANES 64
#define PLACES_AT_ONCE 1024 /* between two looks at the stop */

__extension__ typedef unsigned __int128 wide;

struct paths {
    uint32_t *eccentricities; /* by node */
    molt_node *sources;
    size_t eccentricity_capacity, source_capacity, source_count;
    uint64_t diameter, pairs;
    wide hops;
};

/* One worker's. `seen` and `arriving` are all zeros between groups of sources. */
struct searcher {
    struct paths *state;
    uint64_t *seen, *arriving; /* by node: a bit for each search */
    uint64_t *fresh;           /* by place in the frontier: the searches that just got there */
    molt_node *frontier, *touched, *reached;
    uint64_t pairs;
    wide hops;
};

static void release(struct metric *metric)
{
    struct paths *state = metric->state;
    free(state->eccentricities);
    free(state->sources);
}

static bool reserve(struct metric *metric, size_t limit)
{
    struct paths *state = metric->state;
    return grow_array(&state->eccentricities, &state->eccentricity_capacity, limit,
                      sizeof(uint32_t)) &&
           grow_array(&state->sources, &state->source_capacity, limit, sizeof(molt_node));
}

/* Passes on the searches of a part of the frontier. Returns `count` plus the nodes newly touched.
 */
static size_t spread(const molt_graph *graph, const struct searcher *searcher, size_t begin,
                     size_t end, size_t count, uint64_t *work)
{
    uint64_t *arriving = searcher->arriving;
    molt_node *touched = searcher->touched;
    for (size_t place = begin; place < end; place++) {
        uint64_t searches = searcher->fresh[place];
        molt_cursor cursor;
        for (molt_span span = molt_neighbors(graph, searcher->frontier[place], MOLT_OUT, &cursor);
             span.count; span = molt_next(&cursor)) {
            for (size_t i = 0; i < span.count; i++) {
                molt_node next = span.nodes[i];
                touched[count] = next;
                count += !arriving[next];
                arriving[next] |= searches;
            }
            *work += METRIC_QUERY_WORK + span.count;
        }
    }
    return count;
}

static uint64_t search_group(const molt_graph *graph, molt_node group, void *context)
{
    struct searcher *searcher = context;
    if (stop_is_heard(graph_stop(graph))) /* the last search may have left its bits */
        return 0;
    const struct paths *state = searcher->state;
    const molt_node *sources = state->sources + (size_t)group * LANES;
    size_t touched = size_min(state->source_count - (size_t)group * LANES, LANES), reached = 0;
    for (size_t lane = 0; lane < touched; lane++) {
        searcher->touched[lane] = sources[lane];
        searcher->arriving[sources[lane]] = UINT64_C(1) << lane;
    }
    uint64_t work = 0, running = 0, next_poll = LOOP_WORK_BETWEEN_POLLS;
    for (uint32_t depth = 0; touched || running; depth++) {
        size_t width = 0;
        uint64_t pairs = 0, advanced = 0;
        for (size_t i = 0; i < touched; i++) {
            molt_node node = searcher->touched[i];
            uint64_t seen = searcher->seen[node], fresh = searcher->arriving[node] & ~seen;
            searcher->arriving[node] = 0;
            searcher->seen[node] = seen | fresh;
            searcher->frontier[width] = searcher->reached[reached] = node;
            searcher->fresh[width] = fresh;
            width += fresh != 0;
            reached += !seen;
            pairs += metric_count_bits(fresh);
            advanced |= fresh;
        }
        for (uint64_t ended = running & ~advanced; ended; ended &= ended - 1)
            state->eccentricities[sources[__builtin_ctzll(ended)]] = depth - 1;
        running = advanced;
        searcher->pairs += depth ? pairs : 0;
        searcher->hops += (wide)pairs * depth;
        touched = 0;
        for (size_t begin = 0; begin < width; begin += PLACES_AT_ONCE) {
            if (loop_poll(graph, work, &next_poll))
                return work;
            touched = spread(graph, searcher, begin, size_min(begin + PLACES_AT_ONCE, width),
                             touched, &work);
        }
    }
    while (reached)
        searcher->seen[searcher->reached[--reached]] = 0;
    return work;
}

static bool open_searcher(void *context, size_t room, void *state)
{
    struct searcher *searcher = context;
    searcher->state = state;
    searcher->seen = calloc(room, 3 * sizeof(uint64_t) + 3 * sizeof(molt_node));
    if (!searcher->seen)
        return false;
    searcher->arriving = searcher->seen + room;
    searcher->fresh = searcher->arriving + room;
    searcher->frontier = (molt_node *)(searcher->fresh + room);
    searcher->touched = searcher->frontier + room;
    searcher->reached = searcher->touched + room;
    return true;
}

static void close_searcher(void *context, void *shared)
{
    struct searcher *searcher = context;
    struct paths *state = shared;
    state->pairs += searcher->pairs;
    state->hops += searcher->hops;
    free(searcher->seen);
}

static molt_status recompute(struct metric *metric)
{
    static const struct loop_worker worker = {sizeof(struct searcher), open_searcher, search_group,
                                              close_searcher};
    struct paths *state = metric->state;
    state->diameter = state->pairs = 0;
    state->hops = 0;
    state->source_count = metric_list_nodes(metric->graph, state->sources);
    size_t groups = (state->source_count + LANES - 1) / LANES;
    struct parallel_loop loop = loop_plan(metric, groups, metric_scans_work(metric, 4 * groups));
    molt_status status = loop_run_apart(&loop, &worker, state, NULL);
    for (size_t i = 0; status == MOLT_OK && i < state->source_count; i++)
        state->diameter = size_max(state->diameter, state->eccentricities[state->sources[i]]);
    return status;
}

static void report(struct metric *metric, struct metric_value *values)
{
    const struct paths *state = metric->state;
    values[0] = metric_integer(state->diameter);
    values[1] = metric_ratio((double)state->hops, (double)state->pairs);
}

static struct metric_value read_eccentricity(struct metric *metric, molt_node node)
{
    return metric_integer(((const struct paths *)metric->state)->eccentricities[node]);
}

static const char *const columns[] = {"diameter", "path_length_mean"};
static const struct node_column node_columns[] = {
    {"eccentricity", read_eccentricity, NODE_MEASURE}};

static const struct metric_methods methods = {
    .state_bytes = sizeof(struct paths),
    .release = release,
    .reserve = reserve,
    .recompute = recompute,
    .report = report,
};

const struct metric_type paths_metric = {
    .signature = {.name = "paths",
                  .help = "diameter and mean distance, in hops, over the connected pairs"},
    .ignores = IGNORES_WEIGHTS,
    .columns = columns,
    .column_count = COUNT_OF(columns),
    .methods = &methods,
    .node_columns = node_columns,
    .node_column_count = COUNT_OF(node_columns),
};
