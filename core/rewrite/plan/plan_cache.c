#include "core/rewrite/plan/plan_cache.h"

#include "core/rewrite/model/distinct_values.h"
#include "support/error.h"

#include <stdlib.h>

enum {
    CHANGES_BETWEEN_CHECKS = 256,
    SLACK = 4 /* so that a count that wavers around 0 causes no new plans */
};

static bool are_far_apart(uint64_t a, uint64_t b)
{
    return size_max(a, b) > 2 * size_min(a, b) + SLACK;
}

molt_status plan_statistics_refresh(struct plan_statistics *statistics, struct typed_graph *graph)
{
    const size_t length = graph->type_count + graph->edge_type_count;
    const size_t attributes = graph->attribute_count;
    bool stale = length != statistics->length || attributes != statistics->attributes;
    if (!stale && graph->cluster->size == 1 &&
        graph->changes - statistics->changes <=
            size_min(statistics->size / 8, CHANGES_BETWEEN_CHECKS))
        return MOLT_OK;
    if (stale) {
        plan_statistics_release(statistics);
        statistics->counts = calloc(2 * length + attributes, sizeof *statistics->counts);
        statistics->recounts = calloc(attributes + 1, sizeof *statistics->recounts);
        statistics->length = statistics->counts && statistics->recounts ? length : 0;
        statistics->attributes = attributes;
        if (!statistics->length)
            return MOLT_ERROR_MEMORY;
    }
    uint64_t *then = statistics->counts, *now = then + length + attributes;
    molt_status status = typed_histogram(graph, now);
    statistics->changes = graph->changes;
    statistics->size = statistics->nodes = now[TYPE_ANY];
    for (size_t i = 0; i < length; i++) {
        statistics->size += i < graph->type_count ? 0 : now[i];
        stale |= are_far_apart(now[i], then[i]);
    }
    if (stale) {
        memcpy(then, now, length * sizeof *now);
        statistics->epoch++;
    }
    return status;
}

void plan_statistics_weigh_keys(struct plan_statistics *statistics, const struct typed_graph *graph,
                                const struct rule *rule)
{
    for (variable_set keys = rule->rival_keys; keys;) {
        const struct variable *key = &rule->variables.items[take_first(&keys)];
        struct recount *recount = &statistics->recounts[key->attribute];
        if (graph->changes < recount->due)
            continue;
        const unsigned type = rule->variables.items[key->node].type;
        /* At first more often, since a loop may be giving the values just as it looks them up. */
        recount->interval = CHANGES_BETWEEN_CHECKS +
                            size_min(2 * recount->interval, graph->members[type].count / 2);
        recount->due = graph->changes + recount->interval;
        uint64_t *then = &statistics->counts[statistics->length + key->attribute];
        const uint64_t now = distinct_values_estimate(graph, type, key->attribute);
        if (!*then || are_far_apart(now, *then)) {
            *then = now;
            statistics->epoch++;
        }
    }
}

void plan_statistics_release(struct plan_statistics *statistics)
{
    free(statistics->counts);
    free(statistics->recounts);
}

static void drop_plans(struct plan_cache *cache)
{
    while (cache->count)
        arena_release(&cache->plans[--cache->count].builder.arena);
}

molt_status plan_cache_get(struct plan_cache *cache, const struct plan_statistics *statistics,
                           struct plan_goal goal, const struct search_plan **plan,
                           molt_error *error)
{
    if (cache->epoch != statistics->epoch)
        drop_plans(cache);
    cache->epoch = statistics->epoch;
    for (size_t i = 0; i < cache->count; i++) {
        *plan = &cache->plans[i];
        if ((*plan)->goal.purpose == goal.purpose && (*plan)->goal.given == goal.given &&
            (*plan)->goal.bare == goal.bare)
            return MOLT_OK;
    }
    if (!grow_array(&cache->plans, &cache->capacity, cache->count + 1, sizeof *cache->plans))
        return error_from_status(error, MOLT_ERROR_MEMORY);
    struct search_plan *made = &cache->plans[cache->count];
    molt_status status = search_plan_make(made, cache->rule, goal, statistics->counts, error);
    if (status < 0)
        arena_release(&made->builder.arena);
    cache->count += status >= 0;
    *plan = made;
    return status;
}

void plan_cache_release(struct plan_cache *cache)
{
    drop_plans(cache);
    free(cache->plans);
}
