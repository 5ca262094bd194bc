/* Running a search plan, on either executor. */
#ifndef MOLT_CORE_REWRITE_MATCH_MATCHER_H
#define MOLT_CORE_REWRITE_MATCH_MATCHER_H

#include "core/rewrite/apply/match_table.h"
#include "core/rewrite/model/attributes.h"
#include "core/rewrite/model/edge_data.h"

enum {
    MOST_STAIRS = 1024
};

struct matcher_settings {
    unsigned threads;
    bool bsp;
    uint64_t segments; /* 0 lets the search choose */
    uint64_t stairs;
};

/* All zeros, with the graph set here and in the match table's editor, needs only its settings. */
struct matcher {
    struct typed_graph *graph;
    struct matcher_settings settings;
    struct thread_pool *pool;
    struct match_table table;
    struct searcher *searchers; /* the one that leads, and then one for each thread */
    struct bsp_search *bsp;

    uint64_t supersteps, peak_partial_matches;
};

struct query {
    const struct search_plan *plan;
    const molt_value *values; /* by variable: the parameters, and the ids of the given nodes */

    /* Optional. It gets each match on the calling thread of every rank. False ends the search. */
    bool (*visit)(void *context, const molt_value *values);
    void *context;

    uint64_t count; /* of the matches, on all ranks */
    uint64_t work;  /* candidates that a search for PURPOSE_FIND has tried */
    bool cut_short; /* there may be more matches: such a search ends soon after its first */
};

/* Fails with MOLT_ERROR_MEMORY or MOLT_ERROR_LIMIT, and then has no settings. */
molt_status matcher_configure(struct matcher *matcher, struct matcher_settings settings);
void matcher_release(struct matcher *matcher);

/* All ranks call it in step. A plan for PURPOSE_APPLY leaves its rows in the match table. */
molt_status matcher_run(struct matcher *matcher, struct query *query, molt_error *error);

/* The rest is for the executors. */

/* Where no cursor is open: lets the store adapt, with that many bytes held beside the rows. */
molt_status matcher_pause(struct matcher *matcher, size_t held_bytes, uint64_t work);

/* Whether the rows so far may be rewritten before the search goes on. */
static inline bool query_streams(const struct query *query, const struct typed_graph *graph)
{
    return query->plan->goal.purpose == PURPOSE_APPLY && rule_streams_on(query->plan->rule, graph);
}

/* Gives an executor's variables what the query knows. */
void query_fill(const struct query *query, molt_value *values);

/* Whether a STEP_DEGREE lets a node pass. */
static inline bool degree_fits(const struct typed_graph *graph, const struct plan_step *step,
                               molt_node node)
{
    size_t degree = typed_degree(graph, step->link.edge, step->link.direction, node);
    return degree >= step->least && degree <= step->most;
}

static inline molt_value step_load(const struct typed_graph *graph, const struct plan_step *step,
                                   molt_node node)
{
    return step->type == ATTRIBUTE_LABEL ? typed_name(graph, node)
                                         : typed_get(graph, node, step->type);
}

/* The lists in which an executor's thread has last looked up positions. All zeros is empty. */
struct position_cache {
    struct end_list lists[4];
};

void position_cache_release(struct position_cache *cache);

/* Carries out a STEP_MEASURE. `other` may be MOLT_NO_NODE. `failed` is set when memory runs out. */
molt_value measure_at(const struct typed_graph *graph, struct measure measure, molt_node node,
                      molt_node other, struct position_cache *cache, bool *failed);

static inline bool step_passes(const struct plan_step *step, const molt_value *values,
                               struct scratch *scratch)
{
    struct arena mark = scratch->arena;
    bool passes = value_is_true(evaluate(step->expression, values, scratch));
    arena_rewind(&scratch->arena, mark);
    return passes;
}

/* The number that a STEP_END brings to its tally. */
molt_value step_contribution(const struct plan_step *step, const molt_value *values,
                             struct scratch *scratch);

#endif
