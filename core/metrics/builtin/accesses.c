/*
 * Haase's synthetic metrics, which load the store with one kind of access. Each update lists
 * targets whose answers are known, in an order that no backend has a say in, and draws from that
 * list. The column counts the right answers, so it equals the number of accesses.
 */
#include "core/metrics/framework/parallel_loop.h"
#include "support/grow.h"
#include "support/random.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    CHUNK = 1024,
    LOOKUPS_PER_ABSENT_EDGE = 16 /* so that finding them is cheap next to looking them up */
};

enum {
    PER_NODE,
    ON_GROWTH,
    SEED
};

static const struct parameter parameters[] = {
    [PER_NODE] = {"per_node", PARAMETER_INTEGER, 0, 1e6, 100,
                  "accesses in a batch, for each node of the graph"},
    [ON_GROWTH] = {"on_growth", PARAMETER_FLAG, 0, 1, 0,
                   "only after a batch that raised the count of what it asks about"},
    [SEED] = {"seed", PARAMETER_INTEGER, 0, PARAMETER_INTEGER_MAX, 1, "picks the targets"},
};

struct accesses {
    molt_node *nodes; /* ascending */
    molt_edge *pairs;
    size_t *by_node; /* scratch */
    size_t node_count, pair_count, pairs_per_node;
    size_t node_capacity, pair_capacity, by_node_capacity;
    size_t last_size;
    struct random random;
    uint64_t updates, right;
};

struct access_kind {
    bool (*list_pairs)(struct metric *metric); /* NULL where the targets are nodes */
    size_t (*ask)(const molt_graph *graph, struct accesses *state, size_t count);
};

static void release(struct metric *metric)
{
    struct accesses *state = metric->state;
    free(state->nodes);
    free(state->pairs);
    free(state->by_node);
}

static bool reserve(struct metric *metric, size_t limit)
{
    struct accesses *state = metric->state;
    return grow_array(&state->nodes, &state->node_capacity, limit, sizeof(molt_node)) &&
           grow_array(&state->by_node, &state->by_node_capacity, limit, sizeof(size_t));
}

static uint64_t place_edges(const molt_graph *graph, molt_node source, void *context)
{
    struct accesses *state = context;
    uint64_t work = 0;
    molt_cursor cursor;
    for (molt_span span = molt_neighbors(graph, source, MOLT_OUT, &cursor); span.count;
         span = molt_next(&cursor)) {
        for (size_t i = 0; i < span.count; i++)
            state->pairs[state->by_node[span.nodes[i]]++] = (molt_edge){source, span.nodes[i]};
        work += span.count;
    }
    return work;
}

/* A counting sort by target, of edges that come by source. An undirected one is there both ways. */
static bool list_edges(struct metric *metric)
{
    struct accesses *state = metric->state;
    for (size_t i = 0; i < state->node_count; i++) {
        state->by_node[state->nodes[i]] = state->pair_count;
        state->pair_count += molt_degree(metric->graph, state->nodes[i], MOLT_IN);
    }
    if (state->pair_count &&
        !grow_array(&state->pairs, &state->pair_capacity, state->pair_count, sizeof(molt_edge)))
        return false;
    loop_sweep(metric, place_edges, state);
    return true;
}

static uint64_t draw_strangers(const molt_graph *graph, molt_node place, void *context)
{
    struct accesses *state = context;
    molt_node source = state->nodes[place];
    size_t *marks = state->by_node, mark = (size_t)place + 1;
    uint64_t work = state->pairs_per_node;
    marks[source] = mark;
    molt_cursor cursor;
    for (molt_span span = molt_neighbors(graph, source, MOLT_OUT, &cursor); span.count;
         span = molt_next(&cursor)) {
        for (size_t i = 0; i < span.count; i++)
            marks[span.nodes[i]] = mark;
        work += span.count;
    }
    for (size_t i = 0; i < state->pairs_per_node; i++) {
        molt_node target = state->nodes[random_below(&state->random, state->node_count)];
        if (marks[target] != mark)
            state->pairs[state->pair_count++] = (molt_edge){source, target};
    }
    return work;
}

static bool list_absent_edges(struct metric *metric)
{
    struct accesses *state = metric->state;
    size_t wanted = (size_t)metric->arguments.values[PER_NODE] / LOOKUPS_PER_ABSENT_EDGE;
    state->pairs_per_node = size_min(size_max(wanted, 4), 64);
    if (!grow_array(&state->pairs, &state->pair_capacity, state->pairs_per_node * state->node_count,
                    sizeof(molt_edge)))
        return false;
    memset(state->by_node, 0, molt_node_limit(metric->graph) * sizeof(size_t));
    struct parallel_loop loop =
        loop_plan_alone(metric, state->node_count, metric_scan_work(metric));
    loop_run(&loop, draw_strangers, state);
    return true;
}

/* A linear congruential step, since a bitmap answers in the time that a better generator takes. */
static size_t draw(uint64_t *bits, size_t bound)
{
    *bits = *bits * UINT64_C(6364136223846793005) + 1;
    return multiply_high(*bits, bound);
}

static size_t look_up_nodes(const molt_graph *graph, struct accesses *state, size_t count)
{
    const molt_node *nodes = state->nodes;
    uint64_t bits = random_next(&state->random);
    size_t right = 0, bound = state->node_count;
    for (size_t i = 0; i < count; i++)
        right += molt_is_node(graph, nodes[draw(&bits, bound)]);
    return right;
}

/* Ahead of the accesses, so that the cache misses of a long list overlap. */
static void draw_pairs(struct accesses *state, molt_edge *drawn, size_t count)
{
    uint64_t bits = random_next(&state->random);
    for (size_t i = 0; i < count; i++)
        drawn[i] = state->pairs[draw(&bits, state->pair_count)];
}

static size_t miss_edges(const molt_graph *graph, struct accesses *state, size_t count)
{
    molt_edge drawn[CHUNK];
    draw_pairs(state, drawn, count);
    size_t right = 0;
    for (size_t i = 0; i < count; i++)
        right += !molt_is_edge(graph, drawn[i].source, drawn[i].target);
    return right;
}

static size_t get_edges(const molt_graph *graph, struct accesses *state, size_t count)
{
    molt_edge drawn[CHUNK];
    draw_pairs(state, drawn, count);
    size_t right = 0;
    for (size_t i = 0; i < count; i++)
        right += isnan(molt_edge_weight(graph, drawn[i].source, drawn[i].target)) ? 0U : 1U;
    return right;
}

static size_t ask_sizes(const molt_graph *graph, struct accesses *state, size_t count)
{
    size_t right = 0, listed = state->node_count;
    for (size_t i = 0; i < count; i++)
        right += molt_node_count(graph) == listed;
    return right;
}

static molt_status recompute(struct metric *metric)
{
    const struct access_kind *kind = metric->methods->variant;
    const double *arguments = metric->arguments.values;
    struct accesses *state = metric->state;
    const molt_graph *graph = metric->graph;
    size_t size = kind->list_pairs ? molt_edge_count(graph) : molt_node_count(graph);
    bool rests = arguments[ON_GROWTH] != 0 && size <= state->last_size;
    state->right = state->pair_count = 0;
    state->random.state = hash_integer((uint64_t)arguments[SEED]) + state->updates++;
    state->node_count = rests ? 0 : metric_list_nodes(graph, state->nodes);
    if (state->node_count && kind->list_pairs && !kind->list_pairs(metric))
        return MOLT_ERROR_MEMORY;
    if (loop_was_stopped(metric))
        return MOLT_ERROR_STOPPED;
    state->last_size = size;
    if (kind->list_pairs && !state->pair_count)
        return MOLT_OK;
    for (uint64_t left = (uint64_t)arguments[PER_NODE] * state->node_count; left;) {
        size_t count = size_min(left, CHUNK);
        state->right += kind->ask(graph, state, count);
        left -= count;
        if (!loop_count_work(metric, count * METRIC_QUERY_WORK / 2))
            return MOLT_ERROR_STOPPED;
    }
    return MOLT_OK;
}

static void report(struct metric *metric, struct metric_value *values)
{
    values[0] = metric_integer(((const struct accesses *)metric->state)->right);
}

#define ACCESS_METRIC(name, column, help, list_pairs, ask)                                         \
    {                                                                                              \
        .signature = {name, help, parameters, COUNT_OF(parameters)},                               \
        .columns = (const char *const[]){column}, .column_count = 1,                               \
        .methods = &(const struct metric_methods){                                                 \
            .state_bytes = sizeof(struct accesses),                                                \
            .release = release,                                                                    \
            .reserve = reserve,                                                                    \
            .recompute = recompute,                                                                \
            .report = report,                                                                      \
            .runs_every_update = true,                                                             \
            .variant = &(const struct access_kind){list_pairs, ask},                               \
        },                                                                                         \
    }

const struct metric_type node_lookups_metric = ACCESS_METRIC(
    "node_lookups", "nodes_found", "synthetic: looks up nodes that exist", NULL, look_up_nodes);

const struct metric_type edge_misses_metric =
    ACCESS_METRIC("edge_misses", "edges_missed", "synthetic: looks up edges that do not exist",
                  list_absent_edges, miss_edges);

const struct metric_type edge_gets_metric = ACCESS_METRIC(
    "edge_gets", "weights_found", "synthetic: reads the weights of edges", list_edges, get_edges);

const struct metric_type size_calls_metric = ACCESS_METRIC(
    "size_calls", "sizes_right", "synthetic: asks for the number of nodes", NULL, ask_sizes);
