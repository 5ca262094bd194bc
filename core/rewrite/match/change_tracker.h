/* Hears of a graph's changes, and hands them as seeds to the searches that have subscribed. */
#ifndef MOLT_CORE_REWRITE_MATCH_CHANGE_TRACKER_H
#define MOLT_CORE_REWRITE_MATCH_CHANGE_TRACKER_H

#include "core/rewrite/match/matcher.h"
#include "core/rewrite/match/seeds.h"
#include "core/rewrite/plan/plan_cache.h"

enum {
    SPARE_SEEDS = 64 /* beyond the number that would cost as much as a search of everything */
};

/* All zeros, with its matcher set, is ready. */
struct change_tracker {
    struct matcher *matcher;
    struct plan_statistics statistics;
    struct subscription *subscriptions;
    size_t count, capacity;
    uint64_t next_expiry; /* no subscriber expires before it */
    uint64_t work;        /* of all its searches, with one for starting each */
};

/*
 * All zeros is ready. It must not move. It loses its subscription when its seeds become too many,
 * or when a change could give a match anywhere. So a rule that is no longer used costs little.
 */
struct subscriber {
    struct triggers triggers;
    bool has_triggers, subscribed;
    uint64_t expiry; /* the graph's count of changes past which it loses it too */
    struct seed_stack *seeds;

    /* While `keeps_history`, which ends when they become too many, each seed is also put here. */
    struct seed_stack history;
    bool keeps_history;

    /* The values of the deciding parameters and the guards, spelled out, and room for the next. */
    struct byte_buffer parameters, next_parameters;
};

void change_tracker_release(struct change_tracker *tracker);
void subscriber_release(struct subscriber *subscriber);

/* Notes the block's deciding parameters and guards. MOLT_UNCHANGED if they are as before. */
molt_status subscriber_note_parameters(struct subscriber *subscriber, const struct block *block,
                                       const molt_value *values);

static inline size_t most_seeds(const struct change_tracker *tracker)
{
    return tracker->statistics.nodes / 2 + SPARE_SEEDS;
}

/* Past this, seeds have cost more than a search of the whole graph, as many at one hub can. */
static inline uint64_t most_seed_work(const struct change_tracker *tracker)
{
    return 2 * tracker->statistics.size + SPARE_SEEDS;
}

/*
 * From now on, `seeds` gets the changes that may give a match to that block of the rule. A rank
 * hears only of its own changes, so on several this leaves the subscriber without a subscription.
 */
molt_status change_tracker_subscribe(struct change_tracker *tracker, struct subscriber *subscriber,
                                     const struct rule *rule, const struct block *block,
                                     struct seed_stack *seeds, molt_error *error);

void change_tracker_unsubscribe(struct change_tracker *tracker, struct subscriber *subscriber);

/* Lets the subscription last for that many more changes of the graph. */
void change_tracker_limit(struct change_tracker *tracker, struct subscriber *subscriber,
                          uint64_t changes);

#endif
