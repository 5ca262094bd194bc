#include "core/rewrite/match/matcher.h"

#include "core/bsp/cluster/transport.h"
#include "core/graph/adapt/settings.h"
#include "core/rewrite/match/bsp_search.h"
#include "core/rewrite/match/local_search.h"
#include "support/error.h"

#include <stdlib.h>

void matcher_release(struct matcher *matcher)
{
    thread_pool_destroy(matcher->pool);
    local_search_release(matcher);
    bsp_search_release(matcher);
    match_table_release(&matcher->table);
    matcher->pool = NULL;
    matcher->settings = (struct matcher_settings){0};
}

molt_status matcher_configure(struct matcher *matcher, struct matcher_settings settings)
{
    settings.threads = (unsigned)size_min(size_max(settings.threads, 1), MOST_PARTITIONS);
    settings.stairs += !settings.stairs;
    settings.bsp |= matcher->graph->cluster->size > 1;
    molt_status status = MOLT_OK;
    if (settings.threads != matcher->settings.threads) {
        matcher_release(matcher);
        molt_set_threads(matcher->graph->store, settings.threads);
        status = thread_pool_create(&matcher->pool, settings.threads);
    }
    if (status >= 0)
        matcher->settings = settings;
    return status;
}

molt_status matcher_run(struct matcher *matcher, struct query *query, molt_error *error)
{
    const struct matcher_settings *settings = &matcher->settings;
    /* Which match messages find first depends on the threads. One rank can do without them. */
    if (query->plan->goal.purpose == PURPOSE_FIND && matcher->graph->cluster->size == 1)
        return local_search_run(matcher, query, error);
    if (query->plan->goal.purpose == PURPOSE_APPLY &&
        match_table_begin(&matcher->table, query->plan->rule,
                          settings->bsp ? bsp_search_partitions(matcher) : 1) < 0)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    return settings->bsp ? bsp_search_run(matcher, query, error)
                         : local_search_run(matcher, query, error);
}

molt_status matcher_pause(struct matcher *matcher, size_t held_bytes, uint64_t work)
{
    struct typed_graph *graph = matcher->graph;
    if (graph_has_memory_limit(graph->store))
        graph_share_memory_limit(graph->store, held_bytes + match_table_bytes(&matcher->table) +
                                                   graph->undo_count * sizeof *graph->undo +
                                                   graph->sorted_heap.bytes);
    return typed_safe_point(graph, (int32_t)size_min(work, 1 << 20));
}

void query_fill(const struct query *query, molt_value *values)
{
    const struct search_plan *plan = query->plan;
    for (variable_set known = plan->goal.given | variables_below(plan->rule->results.count);
         known;) {
        unsigned variable = take_first(&known);
        values[variable] = query->values[variable];
    }
}

void position_cache_release(struct position_cache *cache)
{
    for (size_t i = 0; i < COUNT_OF(cache->lists); i++)
        free(cache->lists[i].ends);
}

molt_value measure_at(const struct typed_graph *graph, struct measure measure, molt_node node,
                      molt_node other, struct position_cache *cache, bool *failed)
{
    const struct link link = measure.link;
    if (measure.kind == MEASURE_DEGREE)
        return molt_integer((int64_t)typed_degree(graph, link.edge, link.direction, node));
    if (!link_leads(graph, link, node, other))
        return VALUE_NULL;
    if (measure.kind == MEASURE_WEIGHT)
        return molt_real(
            typed_edge_value(graph, link.edge, link_edge(link, node, other), COLUMN_OF_WEIGHTS)
                .real);
    struct end_list *list = &cache->lists[(node + link.edge) % COUNT_OF(cache->lists)];
    if (end_list_fill(list, graph, link, node))
        return molt_integer((int64_t)end_list_position(list, graph, other));
    *failed = true;
    return VALUE_NULL;
}

molt_value step_contribution(const struct plan_step *step, const molt_value *values,
                             struct scratch *scratch)
{
    if (!step->expression)
        return VALUE_NULL;
    struct arena mark = scratch->arena;
    molt_value value = evaluate(step->expression, values, scratch);
    value = value.kind <= MOLT_NULL || value_is_number(value) ? value : value_to_number(value);
    arena_rewind(&scratch->arena, mark);
    return value;
}
