/*
 * One match after another of a rule that is applied again and again, without searching the whole
 * graph each time. Every match that the rule has is either kept, or lies at a seed: a place where
 * the graph has changed in the rule's favour. At the bottom of the seeds lies the whole graph,
 * until a search of that has run to its end. A long search leaves a bookmark, and if the same seed
 * or the same parameters come again, the search goes on from there.
 */
#ifndef MOLT_CORE_REWRITE_MATCH_INCREMENTAL_SEARCH_H
#define MOLT_CORE_REWRITE_MATCH_INCREMENTAL_SEARCH_H

#include "core/rewrite/match/bookmarks.h"

/* All zeros, with its plans set, is ready. It must not move. */
struct incremental_search {
    struct plan_cache *plans;
    struct subscriber subscriber;
    struct agenda agenda;
    struct bookmarks bookmarks;
    struct agenda *proposer; /* of the last match: that one, or a bookmark's */
    bool is_fresh;           /* that match was found in the same call, and so still holds */
};

void incremental_search_release(struct incremental_search *search);

/*
 * `values` holds the parameters, and gets the ids of nodes that were a match when they were found.
 * Returns MOLT_UNCHANGED if the rule has no match.
 */
molt_status incremental_search_propose(struct incremental_search *search,
                                       struct change_tracker *tracker, variable_set given,
                                       molt_value *values, molt_error *error);

/* Says that what it has just proposed is no match. */
void incremental_search_drop(struct incremental_search *search);

#endif
