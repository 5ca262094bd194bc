/*
 * The path is taken one link at a time, from all nodes that have been reached. A byte for each node
 * of the graph counts the ways in which the link leads there.
 */
#include "core/rewrite/match/bridges.h"

#include "core/graph/store/walk.h"
#include "core/rewrite/model/short_lists.h"
#include "datastructures/vector/sort.h"

#include <stdlib.h>

static bool reserve_stack(struct searcher *searcher, size_t more)
{
    if (searcher->stacked + more <= searcher->stack_capacity ||
        grow_array(&searcher->stack, &searcher->stack_capacity, searcher->stacked + more,
                   sizeof(molt_node)))
        return true;
    searcher_halt(searcher, MOLT_ERROR_MEMORY);
    return false;
}

/* Pushes each node at its first way, and returns the new top. */
static ALWAYS_INLINE molt_node *count_ways(uint8_t *ways, molt_node *top, molt_span span)
{
    for (size_t i = 0; i < span.count; i++) {
        const molt_node node = *top = span.nodes[i];
        const uint8_t before = ways[node];
        top += !before;
        ways[node] = (uint8_t)(before + (before < UINT8_MAX));
    }
    return top;
}

static void count_span(struct searcher *searcher, molt_span span)
{
    if (reserve_stack(searcher, span.count))
        searcher->stacked =
            (size_t)(count_ways(searcher->ways, searcher->stack + searcher->stacked, span) -
                     searcher->stack);
}

static NEVER_INLINE void count_any_list(struct searcher *searcher, struct link link, molt_node from)
{
    molt_cursor cursor;
    for (molt_span span = typed_walk(searcher->graph, link, from, &cursor); span.count;
         span = walk_on(&cursor))
        count_span(searcher, span);
    if (typed_walk_skips_loop(searcher->graph, link.edge, from))
        count_span(searcher, (molt_span){&from, 1});
}

/* From the stack's nodes between `next` and `end`, while their lists are short and there is room.
 * Returns where it has stopped. */
static ALWAYS_INLINE size_t count_short_lists(struct searcher *searcher, struct link link,
                                              size_t next, size_t end)
{
    const struct short_lists lists = short_lists_of(searcher->graph, link);
    uint8_t *ways = searcher->ways;
    molt_node *stack = searcher->stack, *top = stack + searcher->stacked;
    const molt_node *limit = stack + searcher->stack_capacity;
    for (; next < end && limit - top >= SHORT_LIST; next++) {
        const molt_span span = short_list_at(&lists, stack[next]);
        if (!span.nodes)
            break;
        top = count_ways(ways, top, span);
    }
    searcher->stacked = (size_t)(top - stack);
    return next;
}

/* Replaces the nodes on the stack from `base` on by those that the link leads to in enough ways. */
static void cross(struct searcher *searcher, size_t base, struct link link, unsigned least)
{
    const size_t end = searcher->stacked;
    for (size_t next = base;
         !searcher->halted && (next = count_short_lists(searcher, link, next, end)) < end; next++)
        if (reserve_stack(searcher, SHORT_LIST))
            count_any_list(searcher, link, searcher->stack[next]);
    uint8_t *ways = searcher->ways;
    molt_node *kept = searcher->stack + base;
    for (const molt_node *met = searcher->stack + end, *top = searcher->stack + searcher->stacked;
         met < top; met++) {
        const molt_node node = *kept = *met;
        kept += ways[node] >= least;
        ways[node] = 0;
    }
    searcher->work += searcher->stacked - end;
    searcher->stacked = (size_t)(kept - searcher->stack);
}

/* One node's list has no repeats to count. Returns how many links of the path it has taken. */
static size_t set_out(struct searcher *searcher, const struct plan_step *step, molt_node start)
{
    const struct short_lists lists = short_lists_of(searcher->graph, step->path.items[0]);
    const molt_span span = step->path.count > 1 ? short_list_at(&lists, start) : (molt_span){0};
    molt_node *top = searcher->stack + searcher->stacked;
    *top = start;
    if (!span.nodes) {
        searcher->stacked++;
        return 0;
    }
    for (size_t first = 0; first < span.count; first += 4) {
        const four_nodes nodes = short_list_four(span, first);
        memcpy(top + first, &nodes, sizeof nodes);
    }
    searcher->stacked += span.count;
    searcher->work += span.count;
    return 1;
}

void bridge_push_ends(struct searcher *searcher, const struct plan_step *step, molt_node start)
{
    const size_t limit = molt_node_limit(searcher->graph->store), base = searcher->stacked;
    if (limit > searcher->ways_capacity) {
        free(searcher->ways);
        searcher->ways = searcher_allocate(searcher, 2 * limit);
        searcher->ways_capacity = searcher->ways ? 2 * limit : 0;
    }
    if (!searcher->ways || !reserve_stack(searcher, SHORT_LIST))
        return;
    for (size_t hop = set_out(searcher, step, start); hop < step->path.count; hop++)
        cross(searcher, base, step->path.items[hop], hop + 1 == step->path.count ? step->least : 1);
    /* Rows that are found in order need no sorting before they are rewritten. */
    if (searcher->stacked > base + 1 && (searcher->keeps_order || searcher->rule->creates_nodes))
        keys_sort(searcher->stack + base, searcher->stacked - base, false);
}
