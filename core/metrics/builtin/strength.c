/*
 * The sum of the weights at each node. Taking a weight off a sum would let rounding errors pile up,
 * so a change only marks its two ends, whose lists are summed anew when a value is next wanted. A
 * binary tree over the nodes holds the total and the largest, and is mended along their paths.
 */
#include "core/graph/store/store.h"
#include "core/metrics/framework/parallel_loop.h"
#include "support/sum.h"

#include <math.h>
#include <stdlib.h>

/* Of the nodes beneath it that have an edge. */
struct branch {
    double total, largest;
};

struct strengths {
    struct branch *tree; /* the root is at 1, and node n at `leaves + n` */
    size_t leaves;
    size_t linked; /* how many nodes have an edge */
    bool *is_marked;
    molt_node *marked;
    size_t marked_count;
};

static const struct branch empty = {0, -INFINITY};

static void release(struct metric *metric)
{
    struct strengths *state = metric->state;
    free(state->tree);
    free(state->is_marked);
    free(state->marked);
}

static void join(struct branch *tree, size_t place)
{
    const struct branch left = tree[2 * place], right = tree[2 * place + 1];
    tree[place] = (struct branch){left.total + right.total,
                                  left.largest > right.largest ? left.largest : right.largest};
}

static void join_all(const struct strengths *state)
{
    for (size_t place = state->leaves; --place;)
        join(state->tree, place);
}

static bool reserve(struct metric *metric, size_t limit)
{
    struct strengths *state = metric->state;
    size_t leaves = size_max(state->leaves, 2), marks = state->leaves, places = state->leaves;
    while (leaves < limit)
        leaves *= 2;
    if (leaves == state->leaves)
        return true;
    struct branch *tree = NULL;
    if (!metric_grow(&state->is_marked, &marks, leaves, sizeof *state->is_marked) ||
        !metric_grow(&state->marked, &places, leaves, sizeof *state->marked) ||
        !(tree = malloc(2 * leaves * sizeof *tree)))
        return false;
    for (size_t node = 0; node < leaves; node++)
        tree[leaves + node] = node < state->leaves ? state->tree[state->leaves + node] : empty;
    free(state->tree);
    state->tree = tree;
    state->leaves = leaves;
    join_all(state);
    return true;
}

static bool has_weights(const molt_graph *graph)
{
    return graph->layers->columns;
}

/* The same to the last bit, in whatever order a backend hands out the weights. */
static double sum_weights(const molt_graph *graph, molt_node node)
{
    struct sum reals = {0};
    int64_t whole = 0;
    molt_cursor cursor;
    for (molt_weighted_span span = molt_weighted_neighbors(graph, node, MOLT_EITHER, &cursor);
         span.count; span = molt_next_weighted(&cursor)) {
        for (const double *weight = span.weights; weight < span.weights + span.count; weight++) {
            if (fabs(*weight) < 0x1p29 && *weight == (int32_t)*weight)
                whole += (int32_t)*weight;
            else
                sum_add_real(&reals, *weight);
        }
    }
    if (!reals.has_reals)
        return (double)whole;
    sum_add_integer(&reals, whole);
    return sum_to_real(&reals);
}

static uint64_t measure(const molt_graph *graph, molt_node node, void *context)
{
    const struct strengths *state = context;
    const size_t edges = metric_edges_at(graph, node);
    const double strength = edges && has_weights(graph) ? sum_weights(graph, node) : (double)edges;
    state->tree[state->leaves + node] = edges ? (struct branch){strength, strength} : empty;
    return METRIC_QUERY_WORK + edges;
}

static bool is_linked(const struct strengths *state, size_t node)
{
    const struct branch leaf = state->tree[state->leaves + node];
    return leaf.total != empty.total || leaf.largest != empty.largest;
}

static molt_status recompute(struct metric *metric)
{
    struct strengths *state = metric->state;
    const size_t limit = molt_node_limit(metric->graph);
    const struct parallel_loop loop = loop_plan(metric, limit, metric_scan_work(metric));
    loop_run(&loop, measure, state);
    if (loop_was_stopped(metric))
        return MOLT_ERROR_STOPPED;
    join_all(state);
    state->linked = state->marked_count = 0;
    for (size_t node = 0; node < limit; node++) {
        state->linked += is_linked(state, node);
        state->is_marked[node] = false;
    }
    return MOLT_OK;
}

static void edges_changed(struct metric *metric, struct edge_run run)
{
    struct strengths *state = metric->state;
    for (size_t i = 0; i < 2 * run.count; i++) {
        const molt_node node = i % 2 ? run.edges[i / 2].target : run.edges[i / 2].source;
        if (node == MOLT_NO_NODE || state->is_marked[node])
            continue;
        state->is_marked[node] = true;
        state->marked[state->marked_count++] = node;
        if (!metric_spend(metric, 2 * METRIC_QUERY_WORK))
            return;
    }
}

static void measure_marked(struct metric *metric)
{
    struct strengths *state = metric->state;
    while (state->marked_count) {
        const molt_node node = state->marked[--state->marked_count];
        state->is_marked[node] = false;
        state->linked -= is_linked(state, node);
        const uint64_t work = measure(metric->graph, node, state);
        state->linked += is_linked(state, node);
        for (size_t place = state->leaves + node; place /= 2;)
            join(state->tree, place);
        loop_count_work(metric, work);
    }
}

static void report(struct metric *metric, struct metric_value *values)
{
    measure_marked(metric);
    const struct strengths *state = metric->state;
    const size_t nodes = molt_node_count(metric->graph);
    const struct branch root = state->tree[1];
    values[0] = metric_ratio(root.total, (double)nodes);
    values[1] = metric_real(nodes && state->linked == nodes ? root.largest : fmax(root.largest, 0));
}

static struct metric_value read_strength(struct metric *metric, molt_node node)
{
    measure_marked(metric);
    const struct strengths *state = metric->state;
    return metric_real(state->tree[state->leaves + node].total);
}

static const char *const columns[] = {"strength_mean", "strength_max"};
static const struct node_column node_columns[] = {{"strength", read_strength, NODE_MEASURE}};

static const struct metric_methods methods = {
    .state_bytes = sizeof(struct strengths),
    .release = release,
    .reserve = reserve,
    .recompute = recompute,
    .report = report,
    .edges_changed = edges_changed,
    .recompute_work = metric_scan_work,
};

const struct metric_type strength_metric = {
    .signature = {.name = "strength",
                  .help = "mean and largest sum of the weights at a node, in plus out"},
    .weights = WEIGHTS_ALWAYS,
    .columns = columns,
    .column_count = COUNT_OF(columns),
    .methods = &methods,
    .node_columns = node_columns,
    .node_column_count = COUNT_OF(node_columns),
};
