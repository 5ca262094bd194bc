/*
 * All matches of a rule that is applied to all of them again and again, as in `loop some Step`.
 *
 * Each match is one of those of the last time, or lies at a seed. So where the last search tried
 * many candidates for few matches, and little has changed since, only those places are searched.
 * Otherwise the whole graph is, and the rule does not listen to changes. Either way the match table
 * gets the same rows, so the choice does not show in the result.
 */
#ifndef MOLT_CORE_REWRITE_MATCH_REPEATED_SEARCH_H
#define MOLT_CORE_REWRITE_MATCH_REPEATED_SEARCH_H

#include "core/rewrite/match/change_tracker.h"

/* All zeros, with its plans set, is ready. It must not move. */
struct repeated_search {
    struct plan_cache *plans;
    struct subscriber subscriber;
    struct seed_stack seeds;
    struct byte_buffer
        matches; /* while subscribed: of each, the number of its nodes and their ids */

    uint64_t whole_work;  /* of the last search of the whole graph */
    uint64_t place_work;  /* of a search at one seed or match, where that has proved too dear */
    uint64_t match_count; /* of the last search */
    uint64_t changes;     /* the graph's, then */
};

void repeated_search_release(struct repeated_search *search);

/* As matcher_run for PURPOSE_APPLY, for a rule whose root has no nodes. It picks the plan. */
molt_status repeated_search_record(struct repeated_search *search, struct change_tracker *tracker,
                                   variable_set given, struct query *query, molt_error *error);

#endif
