/*
 * One match after another of a rule that is applied again and again, without searching the whole
 * graph each time. Every match that the rule has is either kept, or lies at a seed: a place where
 * the graph has changed in the rule's favour. At the bottom of the seeds lies the whole graph,
 * until a search of that has run to its end.
 */
#ifndef MOLT_CORE_REWRITE_MATCH_INCREMENTAL_SEARCH_H
#define MOLT_CORE_REWRITE_MATCH_INCREMENTAL_SEARCH_H

#include "core/rewrite/match/matcher.h"
#include "core/rewrite/plan/plan_cache.h"
#include "core/rewrite/plan/triggers.h"

/* What all incremental searches of a graph share. All zeros, with its matcher set, is ready. */
struct change_tracker {
    struct matcher *matcher;
    struct plan_statistics statistics;
    struct subscription *subscriptions;
    size_t count, capacity;
};

void change_tracker_release(struct change_tracker *tracker);

/* All zeros, with the rule of its plans set, is ready. It must not move. */
struct incremental_search {
    struct plan_cache plans;
    struct triggers triggers;
    bool has_triggers, subscribed, searches_all;

    struct seed *seeds;
    size_t seed_count, seed_capacity;
    size_t ordered_count;    /* of the seeds, from the bottom */
    struct byte_buffer kept; /* the ids of each match's nodes */
    size_t dropped;          /* bytes at its start */
    molt_value *parameters;
};

void incremental_search_release(struct incremental_search *search);

/*
 * `values` holds the parameters, and gets the ids of nodes that were a match when they were found.
 * It gives those until they are dropped. Returns MOLT_UNCHANGED if the rule has no match.
 */
molt_status incremental_search_propose(struct incremental_search *search,
                                       struct change_tracker *tracker, variable_set given,
                                       molt_value *values, molt_error *error);
void incremental_search_drop(struct incremental_search *search);

#endif
