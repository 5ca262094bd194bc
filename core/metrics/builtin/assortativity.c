/*
 * Pearson's correlation of the degrees at the two ends of an edge (after Newman), with direction
 * ignored. The sums are exact integers, taken around the rounded mean so that little cancels.
 */
#include "core/metrics/framework/parallel_loop.h"

#include <stdlib.h>

__extension__ typedef __int128 wide;

struct sums {
    const uint32_t *degrees;
    uint64_t *around; /* by node: the sum of its neighbours' degrees */
};

static uint64_t sum_degrees_around(const molt_graph *graph, molt_node node, void *context)
{
    const struct sums *sums = context;
    uint64_t sum = 0;
    molt_cursor cursor;
    for (molt_span span = molt_neighbors(graph, node, MOLT_EITHER, &cursor); span.count;
         span = molt_next(&cursor))
        for (size_t i = 0; i < span.count; i++)
            sum += sums->degrees[span.nodes[i]];
    sums->around[node] = sum;
    return sums->degrees[node];
}

static struct metric_value correlate(const struct sums *sums, size_t limit)
{
    wide ends = 0, total = 0, squares = 0, products = 0;
    for (size_t node = 0; node < limit; node++) {
        ends += sums->degrees[node];
        total += sums->around[node];
    }
    wide centre = ends ? (total + ends / 2) / ends : 0;
    for (size_t node = 0; node < limit; node++) {
        wide degree = sums->degrees[node], offset = degree - centre;
        squares += degree * offset * offset;
        products += offset * (sums->around[node] - degree * centre);
    }
    if (!squares)
        return (struct metric_value){.kind = METRIC_EMPTY};
    double rest = (double)(total - centre * ends), correction = rest * rest / (double)ends;
    return metric_real(((double)products - correction) / ((double)squares - correction));
}

static molt_status recompute(struct metric *metric)
{
    size_t limit = molt_node_limit(metric->graph);
    uint64_t *around = malloc((limit + 1) * (sizeof(uint64_t) + sizeof(uint32_t)));
    if (!around)
        return MOLT_ERROR_MEMORY;
    uint32_t *degrees = (uint32_t *)(around + limit);
    loop_read_degrees(metric, MOLT_EITHER, degrees);
    struct sums sums = {degrees, around};
    struct parallel_loop loop = loop_plan(metric, limit, metric_scan_work(metric));
    loop_run(&loop, sum_degrees_around, &sums);
    if (!loop_was_stopped(metric))
        *(struct metric_value *)metric->state =
            molt_node_count(metric->graph) ? correlate(&sums, limit) : metric_real(0);
    free(around);
    return MOLT_OK;
}

static void report(struct metric *metric, struct metric_value *values)
{
    values[0] = *(const struct metric_value *)metric->state;
}

static const char *const columns[] = {"assortativity"};

static const struct metric_methods methods = {
    .state_bytes = sizeof(struct metric_value),
    .recompute = recompute,
    .report = report,
};

const struct metric_type assortativity_metric = {
    .signature = {.name = "assortativity",
                  .help = "correlation of the degrees at an edge's ends; direction ignored"},
    .columns = columns,
    .column_count = COUNT_OF(columns),
    .methods = &methods,
};
