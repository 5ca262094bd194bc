/*
 * The mean and the largest degree. A change moves two nodes by one step in a histogram of degrees,
 * so the largest moves by at most one step for each change of a run.
 */
#include "core/metrics/builtin/degree.h"
#include "core/metrics/framework/parallel_loop.h"

#include <stdlib.h>
#include <string.h>

#define CHANGE_WORK 8
#define AHEAD 16 /* changes between asking for a degree and using it */

struct degrees {
    uint32_t *of_node;
    uint32_t *histogram; /* nodes by degree, up to `largest`; the count at 0 means nothing */
    size_t node_capacity, histogram_capacity;
    size_t largest;
};

static void release(struct metric *metric)
{
    struct degrees *degrees = metric->state;
    free(degrees->of_node);
    free(degrees->histogram);
}

static bool reserve(struct metric *metric, size_t limit)
{
    struct degrees *degrees = metric->state;
    return metric_grow(&degrees->of_node, &degrees->node_capacity, limit, sizeof(uint32_t));
}

static bool reserve_degree(struct degrees *degrees, size_t degree)
{
    return degree < degrees->histogram_capacity ||
           metric_grow(&degrees->histogram, &degrees->histogram_capacity, degree + 1,
                       sizeof(uint32_t));
}

molt_status metric_degree_distribution(const molt_graph *graph, uint64_t **counts, size_t *length)
{
    uint64_t *histogram = NULL;
    size_t capacity = 0, used = 0;
    molt_cursor cursor;
    for (molt_span span = molt_nodes(graph, &cursor); span.count; span = molt_next(&cursor)) {
        for (size_t i = 0; i < span.count; i++) {
            size_t degree = metric_edges_at(graph, span.nodes[i]);
            if (!metric_grow(&histogram, &capacity, degree + 1, sizeof *histogram)) {
                free(histogram);
                return MOLT_ERROR_MEMORY;
            }
            histogram[degree]++;
            used = size_max(used, degree + 1);
        }
    }
    *counts = histogram;
    *length = used;
    return MOLT_OK;
}

static molt_status recompute(struct metric *metric)
{
    struct degrees *degrees = metric->state;
    loop_read_edge_counts(metric, degrees->of_node);
    if (loop_was_stopped(metric))
        return MOLT_ERROR_STOPPED;
    size_t limit = molt_node_limit(metric->graph);
    degrees->largest = 0;
    for (size_t node = 0; node < limit; node++)
        degrees->largest = size_max(degrees->largest, degrees->of_node[node]);
    if (!reserve_degree(degrees, degrees->largest))
        return MOLT_ERROR_MEMORY;
    memset(degrees->histogram, 0, degrees->histogram_capacity * sizeof(uint32_t));
    for (size_t node = 0; node < limit; node++)
        degrees->histogram[degrees->of_node[node]]++;
    return MOLT_OK;
}

/* `change` is 1 or UINT32_MAX, which counts down. Returns the new degree. */
static inline uint32_t step(uint32_t *degree, uint32_t *histogram, uint32_t change)
{
    const uint32_t before = *degree, after = before + change;
    *degree = after;
    histogram[before]--;
    histogram[after]++;
    return after;
}

static void edges_changed(struct metric *metric, struct edge_run run)
{
    struct degrees *degrees = metric->state;
    if (!metric_spend(metric, CHANGE_WORK * run.count) ||
        (run.added && !reserve_degree(degrees, degrees->largest + run.count))) {
        metric->stale = true;
        return;
    }
    uint32_t *of_node = degrees->of_node, *histogram = degrees->histogram;
    const uint32_t change = run.added ? 1 : UINT32_MAX;
    size_t largest = degrees->largest;
    for (size_t i = 0; i < run.count; i++) {
        if (i + AHEAD < run.count) {
            __builtin_prefetch(&of_node[run.edges[i + AHEAD].source]);
            __builtin_prefetch(&of_node[run.edges[i + AHEAD].target]);
        }
        largest = size_max(largest, step(&of_node[run.edges[i].source], histogram, change));
        largest = size_max(largest, step(&of_node[run.edges[i].target], histogram, change));
    }
    while (largest && !histogram[largest])
        largest--;
    degrees->largest = largest;
}

static uint64_t recompute_work(const struct metric *metric)
{
    return METRIC_QUERY_WORK * molt_node_limit(metric->graph);
}

static void report(struct metric *metric, struct metric_value *values)
{
    const struct degrees *degrees = metric->state;
    size_t edges = molt_edge_count(metric->graph) - molt_self_loop_count(metric->graph);
    values[0] = metric_ratio(2 * (double)edges, (double)molt_node_count(metric->graph));
    values[1] = metric_integer(degrees->largest);
}

static struct metric_value read_node_degree(struct metric *metric, molt_node node)
{
    return metric_integer(((const struct degrees *)metric->state)->of_node[node]);
}

static const char *const columns[] = {"degree_mean", "degree_max"};
static const struct node_column node_columns[] = {{"degree", read_node_degree, NODE_MEASURE}};

static const struct metric_methods methods = {
    .state_bytes = sizeof(struct degrees),
    .release = release,
    .reserve = reserve,
    .recompute = recompute,
    .report = report,
    .edges_changed = edges_changed,
    .recompute_work = recompute_work,
};

const struct metric_type degree_metric = {
    .signature = {.name = "degree", .help = "mean and largest degree; in plus out, where directed"},
    .is_default = true,
    .columns = columns,
    .column_count = COUNT_OF(columns),
    .methods = &methods,
    .node_columns = node_columns,
    .node_column_count = COUNT_OF(node_columns),
};
