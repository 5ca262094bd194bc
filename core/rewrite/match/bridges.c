/*
 * The path is taken one link at a time, from all nodes that have been reached. A counter for each
 * node of the graph tells in how many ways the link leads there. Each crossing counts from above
 * all that the earlier ones can have left, so that the counters need no clearing.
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

struct crossing {
    struct link link;
    uint32_t zero, enough; /* the counters of a node with no way, and of one that is pushed */
};

/* Returns the new top of the stack. */
static ALWAYS_INLINE molt_node *count_ways(uint32_t *ways, struct crossing crossing, molt_node *top,
                                           molt_span span)
{
    for (size_t i = 0; i < span.count; i++) {
        const molt_node node = *top = span.nodes[i];
        const uint32_t count = (ways[node] > crossing.zero ? ways[node] : crossing.zero) + 1;
        ways[node] = count;
        top += count == crossing.enough;
    }
    return top;
}

static void count_span(struct searcher *searcher, struct crossing crossing, molt_span span)
{
    searcher->work += span.count;
    searcher_poll_after(searcher, span.count);
    if (reserve_stack(searcher, span.count))
        searcher->stacked = (size_t)(count_ways(searcher->ways, crossing,
                                                searcher->stack + searcher->stacked, span) -
                                     searcher->stack);
}

static NEVER_INLINE void count_any_list(struct searcher *searcher, struct crossing crossing,
                                        molt_node from)
{
    molt_cursor cursor;
    for (molt_span span = typed_walk(searcher->graph, crossing.link, from, &cursor); span.count;
         span = walk_on(&cursor))
        count_span(searcher, crossing, span);
    if (typed_walk_skips_loop(searcher->graph, crossing.link.edge, from))
        count_span(searcher, crossing, (molt_span){&from, 1});
}

/*
 * From the stack's nodes between `next` and `end`, while their lists are short and there is room.
 * Returns where it has stopped.
 */
static ALWAYS_INLINE size_t count_short_lists(struct searcher *searcher, struct crossing crossing,
                                              size_t next, size_t end)
{
    const struct short_lists lists = short_lists_of(searcher->graph, crossing.link);
    uint32_t *ways = searcher->ways;
    molt_node *stack = searcher->stack, *top = stack + searcher->stacked;
    const molt_node *limit = stack + searcher->stack_capacity;
    size_t work = 0;
    for (; next < end && limit - top >= SHORT_LIST; next++) {
        const molt_span span = short_list_at(&lists, stack[next]);
        if (!span.nodes)
            break;
        top = count_ways(ways, crossing, top, span);
        work += span.count;
    }
    searcher->work += work;
    searcher->stacked = (size_t)(top - stack);
    return next;
}

/* Replaces the nodes on the stack from `base` on by those that the link leads to in enough ways. */
static void cross(struct searcher *searcher, size_t base, struct link link, unsigned least)
{
    const size_t end = searcher->stacked, most_ways = size_max(end - base, least);
    if (UNLIKELY(searcher->ways_zero + most_ways > UINT32_MAX)) {
        memset(searcher->ways, 0, searcher->ways_capacity * sizeof *searcher->ways);
        searcher->ways_zero = 0;
    }
    const struct crossing crossing = {link, searcher->ways_zero, searcher->ways_zero + least};
    searcher->ways_zero += (uint32_t)most_ways;
    for (size_t next = base;
         !searcher->halted && (next = count_short_lists(searcher, crossing, next, end)) < end;
         next++)
        if (reserve_stack(searcher, SHORT_LIST))
            count_any_list(searcher, crossing, searcher->stack[next]);
    searcher_poll_after(searcher, end - base);
    const size_t count = searcher->stacked - end;
    memmove(searcher->stack + base, searcher->stack + end, count * sizeof(molt_node));
    searcher->stacked = base + count;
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
        searcher->ways = searcher_allocate(searcher, 2 * limit * sizeof *searcher->ways);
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
