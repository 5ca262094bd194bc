/*
 * Strongly connected components, by Tarjan's depth-first search in O(n + m).
 *
 * The search keeps no place inside a list, which a swap would spoil. Entering a node moves its
 * unseen neighbours to the top of a linked stack, which so holds no node twice; leaving it reads
 * the list again, for the lowest entry that it reaches.
 */
#include "core/metrics/framework/parallel_loop.h"
#include "support/grow.h"

#include <stdlib.h>

#define ASSIGNED UINT32_MAX

struct strong {
    molt_node *root_of; /* by node: the first of its component that the search entered */
    size_t capacity;
    size_t count, largest;
};

struct visit {
    uint32_t entry;        /* from 1, or 0 while unseen */
    uint32_t low;          /* the lowest entry reached, or ASSIGNED once in a component */
    uint32_t above, below; /* on the stack, as indexes; 0 is its head */
};

struct search {
    struct metric *metric;
    struct visit *visits; /* by node + 1. The stack is a ring, whose top is below the head */
    molt_node *open;      /* entered and not yet assigned, in order */
    size_t open_count;
    uint32_t entries;
};

static void release(struct metric *metric)
{
    free(((struct strong *)metric->state)->root_of);
}

static bool reserve(struct metric *metric, size_t limit)
{
    struct strong *state = metric->state;
    return grow_array(&state->root_of, &state->capacity, limit, sizeof(molt_node));
}

static void unlink_visit(struct visit *visits, uint32_t index)
{
    visits[visits[index].above].below = visits[index].below;
    visits[visits[index].below].above = visits[index].above;
}

static void move_to_top(struct visit *visits, uint32_t index)
{
    if (visits[visits[index].above].below == index)
        unlink_visit(visits, index);
    visits[index].above = 0;
    visits[index].below = visits[0].below;
    visits[visits[0].below].above = index;
    visits[0].below = index;
}

static uint64_t enter(struct search *search, molt_node node)
{
    struct visit *visits = search->visits;
    visits[node + 1].entry = visits[node + 1].low = ++search->entries;
    search->open[search->open_count++] = node;
    uint64_t work = METRIC_QUERY_WORK;
    molt_cursor cursor;
    for (molt_span span = molt_neighbors(search->metric->graph, node, MOLT_OUT, &cursor);
         span.count; span = molt_next(&cursor)) {
        for (size_t i = 0; i < span.count; i++)
            if (!visits[span.nodes[i] + 1].entry)
                move_to_top(visits, span.nodes[i] + 1);
        work += 4 * span.count;
    }
    return work;
}

static void assign_component(struct search *search, molt_node root)
{
    struct strong *state = search->metric->state;
    size_t before = search->open_count;
    molt_node member;
    do {
        member = search->open[--search->open_count];
        search->visits[member + 1].low = ASSIGNED;
        state->root_of[member] = root;
    } while (member != root);
    state->count++;
    state->largest = size_max(state->largest, before - search->open_count);
}

static uint64_t leave(struct search *search, molt_node node)
{
    struct visit *visits = search->visits;
    unlink_visit(visits, node + 1);
    size_t low = visits[node + 1].low;
    uint64_t work = METRIC_QUERY_WORK;
    molt_cursor cursor;
    for (molt_span span = molt_neighbors(search->metric->graph, node, MOLT_OUT, &cursor);
         span.count; span = molt_next(&cursor)) {
        for (size_t i = 0; i < span.count; i++)
            low = size_min(low, visits[span.nodes[i] + 1].low);
        work += span.count;
    }
    visits[node + 1].low = (uint32_t)low;
    if (low == visits[node + 1].entry)
        assign_component(search, node);
    return work;
}

static molt_status recompute(struct metric *metric)
{
    struct strong *state = metric->state;
    size_t room = (size_t)molt_node_limit(metric->graph) + 1;
    struct visit *visits = calloc(room, sizeof *visits + sizeof(molt_node));
    if (!visits)
        return MOLT_ERROR_MEMORY;
    struct search search = {metric, visits, (molt_node *)(visits + room), 0, 0};
    state->count = state->largest = 0;

    /* With every node on the stack from the start, one search covers them all. */
    for (size_t left = metric_list_nodes(metric->graph, search.open); left;)
        move_to_top(visits, search.open[--left] + 1);
    for (uint32_t top; (top = visits[0].below) != 0;)
        if (!loop_count_work(metric,
                             visits[top].entry ? leave(&search, top - 1) : enter(&search, top - 1)))
            break;
    free(visits);
    return MOLT_OK;
}

static void report(struct metric *metric, struct metric_value *values)
{
    const struct strong *state = metric->state;
    values[0] = metric_integer(state->count);
    values[1] = metric_integer(state->largest);
}

static struct metric_value read_component(struct metric *metric, molt_node node)
{
    return metric_integer(((const struct strong *)metric->state)->root_of[node]);
}

static const char *const columns[] = {"strong_components", "largest_strong_component"};
static const struct node_column node_columns[] = {{"strong_component", read_component, NODE_GROUP}};

static const struct metric_methods methods = {
    .state_bytes = sizeof(struct strong),
    .release = release,
    .reserve = reserve,
    .recompute = recompute,
    .report = report,
};

const struct metric_type strong_metric = {
    .signature = {.name = "strong",
                  .help = "strongly connected components, and the nodes in the largest"},
    .columns = columns,
    .column_count = COUNT_OF(columns),
    .methods = &methods,
    .node_columns = node_columns,
    .node_column_count = COUNT_OF(node_columns),
};
