#include "core/rewrite/plan/plan_cache.h"

#include "support/error.h"

#include <stdlib.h>

enum {
    CHANGES_BETWEEN_CHECKS = 256,
    SLACK = 4 /* so that a count that wavers around 0 causes no new plans */
};

molt_status plan_statistics_refresh(struct plan_statistics *statistics, struct typed_graph *graph)
{
    const size_t length = graph->type_count + graph->edge_type_count;
    bool stale = length != statistics->length;
    if (!stale && graph->cluster->size == 1 &&
        graph->changes - statistics->changes <=
            size_min(statistics->size / 8, CHANGES_BETWEEN_CHECKS))
        return MOLT_OK;
    if (stale) {
        free(statistics->counts);
        statistics->counts = calloc(2 * length, sizeof *statistics->counts);
        statistics->length = statistics->counts ? length : 0;
        if (!statistics->counts)
            return MOLT_ERROR_MEMORY;
    }
    uint64_t *then = statistics->counts, *now = then + length;
    molt_status status = typed_histogram(graph, now);
    statistics->changes = graph->changes;
    statistics->size = statistics->nodes = now[TYPE_ANY];
    for (size_t i = 0; i < length; i++) {
        statistics->size += i < graph->type_count ? 0 : now[i];
        stale |= size_max(now[i], then[i]) > 2 * size_min(now[i], then[i]) + SLACK;
    }
    if (stale) {
        memcpy(then, now, length * sizeof *now);
        statistics->epoch++;
    }
    return status;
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
