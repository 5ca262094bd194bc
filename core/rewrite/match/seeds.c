#include "core/rewrite/match/seeds.h"

#include <stdlib.h>

static size_t route_length(const struct route *route)
{
    return route ? 1 + route_length(route->rest) : 0;
}

/* The least comes last, which is the top. */
static int compare_seeds(const void *left, const void *right)
{
    const struct seed *a = left, *b = right;
    for (size_t end = 0; end < 2; end++)
        if (a->ids[end] != b->ids[end])
            return a->ids[end] > b->ids[end] ? -1 : 1;
    if (a->trigger != b->trigger)
        return a->trigger > b->trigger ? -1 : 1;
    return (int)route_length(b->route) - (int)route_length(a->route);
}

bool seed_is_same(const struct seed *a, const struct seed *b)
{
    return !compare_seeds(a, b);
}

bool seed_pin(const struct seed *seed, variable_set *given, molt_value *values)
{
    for (size_t end = 0; end < 2; end++) {
        const unsigned node = seed->trigger->nodes[end];
        if (node == NOT_FOUND)
            continue;
        if (*given & only(node) && values[node].as.integer != (int64_t)seed->ids[end])
            return false;
        const unsigned pin = seed->trigger->pins[end];
        if (pin != NOT_FOUND && *given & only(pin) && value_id(values[pin]) != seed->ids[end])
            return false;
        *given |= only(node);
        values[node] = molt_integer((int64_t)seed->ids[end]);
    }
    return true;
}

const struct seed *seeds_top(struct seed_stack *seeds)
{
    const size_t first = seeds->ordered;
    if (seeds->count > first + 1) {
        qsort(seeds->items + first, seeds->count - first, sizeof *seeds->items, compare_seeds);
        size_t kept = first + 1;
        for (size_t i = kept; i < seeds->count; i++)
            if (!seed_is_same(&seeds->items[kept - 1], &seeds->items[i]))
                seeds->items[kept++] = seeds->items[i];
        seeds->count = kept;
    }
    seeds->ordered = seeds->count;
    return seeds->count ? &seeds->items[seeds->count - 1] : NULL;
}

struct walker {
    struct seed_stack *seeds;
    const struct typed_graph *graph;
    size_t most;
    struct seed seed;
};

static bool push_further(void *context, molt_node node)
{
    struct walker *walker = context;
    walker->seed.ids[0] = walker->seed.ids[1] = typed_id(walker->graph, node);
    return seeds_push(walker->seeds, walker->seed, walker->most);
}

bool seeds_walk_route(struct seed_stack *seeds, const struct typed_graph *graph, size_t most)
{
    seeds_pop(seeds);
    struct seed seed = seeds->items[seeds->count];
    const struct link link = seed.route->link;
    const molt_node node = typed_find(graph, seed.ids[seed.trigger->nodes[0] == NOT_FOUND]);
    seed.route = seed.route->rest;
    return node == MOLT_NO_NODE ||
           typed_visit_ends(graph, link.edge, link.direction, node, push_further,
                            &(struct walker){seeds, graph, most, seed});
}
