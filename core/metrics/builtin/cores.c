/*
 * Core numbers, with direction ignored, by peeling: for k = 0, 1, ... remove the nodes that have k
 * neighbours left. A node outlasts no more rounds than its degree, so it takes O(n + m) in all.
 */
#include "core/metrics/framework/parallel_loop.h"
#include "support/grow.h"

#include <stdlib.h>

struct cores {
    uint32_t *of_node;
    size_t capacity;
    uint32_t largest;
};

static void release(struct metric *metric)
{
    free(((struct cores *)metric->state)->of_node);
}

static bool reserve(struct metric *metric, size_t limit)
{
    struct cores *state = metric->state;
    return grow_array(&state->of_node, &state->capacity, limit, sizeof(uint32_t));
}

/* Removes the queued nodes and all that fall to `core` by it. A removed node only falls further. */
static void peel(struct metric *metric, uint32_t core, uint32_t *degrees, molt_node *queue,
                 size_t count)
{
    struct cores *state = metric->state;
    for (size_t head = 0; head < count; head++) {
        state->of_node[queue[head]] = state->largest = core;
        uint64_t work = METRIC_QUERY_WORK;
        molt_cursor cursor;
        for (molt_span span = molt_neighbors(metric->graph, queue[head], MOLT_EITHER, &cursor);
             span.count; span = molt_next(&cursor)) {
            for (size_t i = 0; i < span.count; i++) {
                molt_node neighbor = span.nodes[i];
                queue[count] = neighbor;
                count += --degrees[neighbor] == core;
            }
            work += span.count;
        }
        if (!loop_count_work(metric, work))
            return;
    }
}

static molt_status recompute(struct metric *metric)
{
    size_t room = (size_t)molt_node_limit(metric->graph) + 1;
    uint32_t *degrees = malloc(room * (sizeof(uint32_t) + 2 * sizeof(molt_node)));
    if (!degrees)
        return MOLT_ERROR_MEMORY;
    molt_node *left = degrees + room, *queue = left + room;
    loop_read_degrees(metric, MOLT_EITHER, degrees);
    ((struct cores *)metric->state)->largest = 0;
    size_t left_count = metric_list_nodes(metric->graph, left);
    for (uint32_t core = 0; left_count && !loop_was_stopped(metric); core++) {
        size_t kept = 0, queued = 0;
        for (size_t i = 0; i < left_count; i++) {
            molt_node node = left[i];
            left[kept] = queue[queued] = node;
            kept += degrees[node] > core;
            queued += degrees[node] == core;
        }
        left_count = kept;
        peel(metric, core, degrees, queue, queued);
    }
    free(degrees);
    return MOLT_OK;
}

static void report(struct metric *metric, struct metric_value *values)
{
    values[0] = metric_integer(((const struct cores *)metric->state)->largest);
}

static struct metric_value read_core(struct metric *metric, molt_node node)
{
    return metric_integer(((const struct cores *)metric->state)->of_node[node]);
}

static const char *const columns[] = {"core_max"};
static const struct node_column node_columns[] = {{"core", read_core, NODE_MEASURE}};

static const struct metric_methods methods = {
    .state_bytes = sizeof(struct cores),
    .release = release,
    .reserve = reserve,
    .recompute = recompute,
    .report = report,
};

const struct metric_type cores_metric = {
    .signature = {.name = "cores", .help = "largest core number; direction ignored"},
    .columns = columns,
    .column_count = COUNT_OF(columns),
    .methods = &methods,
    .node_columns = node_columns,
    .node_column_count = COUNT_OF(node_columns),
};
