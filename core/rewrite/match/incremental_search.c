#include "core/rewrite/match/incremental_search.h"

#include "support/error.h"

#include <stdlib.h>

enum {
    SPARE_SEEDS = 64 /* beyond the number that would cost as much as a search of everything */
};

struct seed {
    uint64_t ids[2];
    const struct trigger *trigger;
    const struct route *route; /* what is left of the trigger's */
};

struct subscription {
    enum change_kind kind;
    unsigned type;
    const struct trigger *trigger;
    struct incremental_search *search;
};

void change_tracker_release(struct change_tracker *tracker)
{
    free(tracker->statistics.counts);
    free(tracker->subscriptions);
    *tracker = (struct change_tracker){.matcher = tracker->matcher};
}

void incremental_search_release(struct incremental_search *search)
{
    for (size_t i = 0; search->parameters && i < search->plans.rule->results.count; i++)
        value_keep(&search->parameters[i], VALUE_NULL);
    plan_cache_release(&search->plans);
    arena_release(&search->triggers.builder.arena);
    free(search->seeds);
    free(search->kept.bytes);
    free(search->parameters);
}

static void start_over(struct incremental_search *search)
{
    search->seed_count = search->ordered_count = 0;
    search->searches_all = true;
}

static bool push_seed(struct incremental_search *search, const struct change_tracker *tracker,
                      struct seed seed)
{
    if (search->seed_count > tracker->statistics.nodes / 2 + SPARE_SEEDS ||
        !grow_array(&search->seeds, &search->seed_capacity, search->seed_count + 1, sizeof seed))
        return false;
    search->seeds[search->seed_count++] = seed;
    return true;
}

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

/* Seeds come in an order that depends on the backends. Those that are new are sorted, once each. */
static void order_new_seeds(struct incremental_search *search)
{
    const size_t first = search->ordered_count;
    if (search->seed_count > first + 1) {
        qsort(search->seeds + first, search->seed_count - first, sizeof *search->seeds,
              compare_seeds);
        size_t kept = first + 1;
        for (size_t i = kept; i < search->seed_count; i++)
            if (compare_seeds(&search->seeds[kept - 1], &search->seeds[i]))
                search->seeds[kept++] = search->seeds[i];
        search->seed_count = kept;
    }
    search->ordered_count = search->seed_count;
}

static struct seed pop_seed(struct incremental_search *search)
{
    search->ordered_count = --search->seed_count;
    return search->seeds[search->seed_count];
}

/* An incremental search that has lost track, as that of a rule no longer in use will, costs nothing
 * further. */
static void drop_unsubscribed(struct change_tracker *tracker)
{
    size_t kept = 0;
    for (size_t i = 0; i < tracker->count; i++)
        if (tracker->subscriptions[i].search->subscribed)
            tracker->subscriptions[kept++] = tracker->subscriptions[i];
    if (!(tracker->count = kept))
        tracker->matcher->graph->watcher = NULL;
}

static void hear(void *context, enum change_kind kind, unsigned type, molt_node node,
                 molt_node other)
{
    struct change_tracker *tracker = context;
    const struct typed_graph *graph = tracker->matcher->graph;
    const bool of_node = kind == CHANGE_NODE_ADDED || kind == CHANGE_NODE_REMOVED;
    bool any_lost = false;
    for (const struct subscription *each = tracker->subscriptions;
         each < tracker->subscriptions + tracker->count; each++) {
        if (each->kind != kind ||
            (of_node ? !schema_is_a(graph->schema, type, each->type) : each->type != type))
            continue;
        const struct trigger *trigger = each->trigger;
        struct seed seed = {
            {typed_id(graph, node), typed_id(graph, other)}, trigger, trigger->route};
        for (size_t end = 0; end < 2; end++) /* so that changes at one node make one seed */
            seed.ids[end] = trigger->nodes[end] == NOT_FOUND ? 0 : seed.ids[end];
        if ((trigger->nodes[0] == NOT_FOUND && trigger->nodes[1] == NOT_FOUND) ||
            !push_seed(each->search, tracker, seed)) {
            each->search->subscribed = false;
            any_lost = true;
        }
    }
    if (any_lost)
        drop_unsubscribed(tracker);
}

/* A rank hears only of its own changes, so on several an incremental search always starts over. */
static molt_status subscribe(struct incremental_search *search, struct change_tracker *tracker,
                             molt_error *error)
{
    struct typed_graph *graph = tracker->matcher->graph;
    start_over(search);
    if (graph->cluster->size > 1)
        return MOLT_OK;
    if (!search->has_triggers) {
        arena_release(&search->triggers.builder.arena);
        molt_status status = triggers_find(&search->triggers, search->plans.rule, error);
        if (status < 0)
            return status;
        search->has_triggers = true;
    }
    if (!grow_array(&tracker->subscriptions, &tracker->capacity,
                    tracker->count + search->triggers.all.count, sizeof *tracker->subscriptions))
        return error_from_status(error, MOLT_ERROR_MEMORY);
    FOR_EACH (trigger, search->triggers.all)
        tracker->subscriptions[tracker->count++] =
            (struct subscription){trigger->kind, trigger->type, trigger, search};
    search->subscribed = true;
    graph->watcher = hear;
    graph->watcher_context = tracker;
    return MOLT_OK;
}

static bool follow_parameters(struct incremental_search *search, const molt_value *values)
{
    const size_t count = search->plans.rule->results.count;
    if (count && !search->parameters && !(search->parameters = calloc(count, sizeof *values)))
        return false;
    const variable_set deciding = search->plans.rule->deciding;
    for (unsigned i = 0; i < count; i++) {
        if (!(deciding & only(i)) || value_is_same(search->parameters[i], values[i]))
            continue;
        start_over(search);
        search->kept.size = search->dropped = 0;
        if (!value_keep(&search->parameters[i], values[i]))
            return false;
    }
    return true;
}

static bool keep_match(void *context, const molt_value *values)
{
    struct incremental_search *search = context;
    for (variable_set own = search->plans.rule->root.pattern.own; own;)
        buffer_put(&search->kept, &values[take_first(&own)].as, sizeof(uint64_t));
    return !search->kept.failed;
}

struct walker {
    struct incremental_search *search;
    const struct change_tracker *tracker;
    struct seed seed;
};

static bool push_further(void *context, molt_node node)
{
    struct walker *walker = context;
    walker->seed.ids[0] = walker->seed.ids[1] = typed_id(walker->tracker->matcher->graph, node);
    return push_seed(walker->search, walker->tracker, walker->seed);
}

/* Replaces the top seed by those that lie one link further along its route. */
static void walk_route(struct incremental_search *search, const struct change_tracker *tracker)
{
    const struct typed_graph *graph = tracker->matcher->graph;
    struct seed seed = pop_seed(search);
    struct link link = seed.route->link;
    molt_node node = typed_find(graph, seed.ids[seed.trigger->nodes[0] == NOT_FOUND]);
    seed.route = seed.route->rest;
    if (node != MOLT_NO_NODE &&
        !typed_visit_ends(graph, link.edge, link.direction, node, push_further,
                          &(struct walker){search, tracker, seed}))
        start_over(search);
}

/* At the top seed, or everywhere if there is none. `work` grows by what that took. */
static molt_status search_once(struct incremental_search *search, struct change_tracker *tracker,
                               variable_set given, molt_value *values, uint64_t *work,
                               molt_error *error)
{
    const struct seed *seed = search->seed_count ? &search->seeds[search->seed_count - 1] : NULL;
    for (size_t end = 0; seed && end < 2; end++) {
        unsigned node = seed->trigger->nodes[end];
        if (node != NOT_FOUND) {
            given |= only(node);
            values[node] = molt_integer((int64_t)seed->ids[end]);
        }
    }
    struct query query = {.values = values, .visit = keep_match, .context = search};
    molt_status status =
        plan_cache_get(&search->plans, &tracker->statistics,
                       (struct plan_goal){PURPOSE_FIND, given}, &query.plan, error);
    if (status >= 0)
        status = matcher_run(tracker->matcher, &query, error);
    if (status >= 0 && search->kept.failed)
        status = error_from_status(error, MOLT_ERROR_MEMORY);
    if (status < 0) {
        search->kept.size = search->kept.failed = false;
        return status;
    }
    *work += query.work;
    if (!query.cut_short && seed)
        pop_seed(search);
    else if (!query.cut_short)
        search->searches_all = false;
    return MOLT_OK;
}

static molt_status refill(struct incremental_search *search, struct change_tracker *tracker,
                          variable_set given, molt_value *values, molt_error *error)
{
    molt_status status = search->subscribed ? MOLT_OK : subscribe(search, tracker, error);
    search->kept.size = search->dropped = 0;
    for (uint64_t work = 0; status >= 0 && !search->kept.size;) {
        if (search->seed_count && work > 2 * tracker->statistics.size + SPARE_SEEDS)
            start_over(search); /* many seeds at one hub can cost more than the whole graph */
        if (!search->seed_count && !search->searches_all)
            return MOLT_UNCHANGED;
        order_new_seeds(search);
        if (search->seed_count && search->seeds[search->seed_count - 1].route)
            walk_route(search, tracker);
        else
            status = search_once(search, tracker, given, values, &work, error);
    }
    return status;
}

molt_status incremental_search_propose(struct incremental_search *search,
                                       struct change_tracker *tracker, variable_set given,
                                       molt_value *values, molt_error *error)
{
    if (!follow_parameters(search, values))
        return error_from_status(error, MOLT_ERROR_MEMORY);
    molt_status status = search->dropped < search->kept.size
                             ? MOLT_OK
                             : refill(search, tracker, given, values, error);
    if (status != MOLT_OK)
        return status;
    const int64_t *ids = (const int64_t *)(search->kept.bytes + search->dropped);
    for (variable_set own = search->plans.rule->root.pattern.own; own;)
        values[take_first(&own)] = molt_integer(*ids++);
    return MOLT_OK;
}

void incremental_search_drop(struct incremental_search *search)
{
    search->dropped += variable_count(search->plans.rule->root.pattern.own) * sizeof(uint64_t);
}
