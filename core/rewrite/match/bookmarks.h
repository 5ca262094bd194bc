/*
 * Where a search had got to at a place that it may come back to, such as a hub under a cursor.
 *
 * A place is a seed, or the whole graph, in one state: with the seed's edge there or not, or its
 * attribute at one value, and with the parameters at theirs. While the state is another, the
 * bookmark rests. When it returns, the matches there are those of before, and those at the seeds
 * that the subscriber's history has gained since.
 */
#ifndef MOLT_CORE_REWRITE_MATCH_BOOKMARKS_H
#define MOLT_CORE_REWRITE_MATCH_BOOKMARKS_H

#include "core/rewrite/match/change_tracker.h"

/* Each match within some part of the graph is kept here, or lies where it has still to search. */
struct agenda {
    struct byte_buffer kept; /* the ids of each match's nodes */
    size_t dropped;          /* bytes at its start */
    struct seed_stack seeds;
    bool searches_all; /* below the seeds lies the whole part */
};

struct bookmark {
    struct agenda agenda;
    struct seed seed; /* with no trigger for the whole graph */
    struct byte_buffer place;
    size_t heard;  /* how much of the history the agenda has had */
    uint64_t work; /* of the last search of the whole place */
};

/* All zeros is empty. */
struct bookmarks {
    struct map by_place;
    struct heap heap;
    size_t bytes;             /* about what they have taken, in all */
    struct byte_buffer place; /* the last that was described */
};

void agenda_release(struct agenda *agenda);

static inline void agenda_start_over(struct agenda *agenda)
{
    seeds_clear(&agenda->seeds);
    agenda->searches_all = true;
}

void bookmarks_release(struct bookmarks *bookmarks);

/*
 * Names the place that the next two functions mean. `seed` is NULL for the whole graph. False if
 * the place can have no bookmark.
 */
bool bookmarks_turn_to(struct bookmarks *bookmarks, const struct subscriber *subscriber,
                       const struct typed_graph *graph, const struct seed *seed);

struct bookmark *bookmarks_find(const struct bookmarks *bookmarks);

/* A new bookmark with a copy of the matches, or NULL when memory runs out. */
struct bookmark *bookmarks_add(struct bookmarks *bookmarks, struct subscriber *subscriber,
                               const struct byte_buffer *matches);

/* Gives it the seeds that it has missed, or has it start over where that is cheaper. */
void bookmark_catch_up(struct bookmark *bookmark, const struct seed_stack *history);

#endif
