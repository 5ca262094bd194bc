/* A rule's search plans, kept for as long as the graph stays roughly what they were made for. */
#ifndef MOLT_CORE_REWRITE_PLAN_PLAN_CACHE_H
#define MOLT_CORE_REWRITE_PLAN_PLAN_CACHE_H

#include "core/rewrite/model/typed_graph.h"
#include "core/rewrite/plan/search_plan.h"

/* When an attribute's values are next counted, in changes of the graph. */
struct recount {
    uint64_t due, interval;
};

/* The counts of the types that all plans go by. All zeros has none yet. */
struct plan_statistics {
    uint64_t *counts;          /* as plan_inputs has them, and then room for another histogram */
    size_t length, attributes; /* of a typed_histogram, and of the schema */
    struct recount *recounts;  /* by attribute */
    uint64_t epoch;            /* rises whenever the counts are replaced */
    uint64_t nodes;
    uint64_t size;    /* nodes and edges, when it was last checked */
    uint64_t changes; /* the graph's, then */
};

/* Replaces the counts if one is off by half. It seldom has to look. All ranks call it in step. */
molt_status plan_statistics_refresh(struct plan_statistics *statistics, struct typed_graph *graph);

/*
 * After that, on one rank: counts the values of the rule's rival keys, as often as the changes pay
 * for it. A key whose values are not counted yields to any edge.
 */
void plan_statistics_weigh_keys(struct plan_statistics *statistics, const struct typed_graph *graph,
                                const struct rule *rule);

void plan_statistics_release(struct plan_statistics *statistics);

/* All zeros, with its rule set, is empty. */
struct plan_cache {
    const struct rule *rule;
    struct search_plan *plans;
    size_t count, capacity;
    uint64_t epoch;
};

/* `*plan` lasts until the next call. */
molt_status plan_cache_get(struct plan_cache *cache, const struct plan_statistics *statistics,
                           struct plan_goal goal, const struct search_plan **plan,
                           molt_error *error);

void plan_cache_release(struct plan_cache *cache);

#endif
