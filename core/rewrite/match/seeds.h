/* A seed is a place where the graph has changed in a rule's favour, and so may hold a new match. */
#ifndef MOLT_CORE_REWRITE_MATCH_SEEDS_H
#define MOLT_CORE_REWRITE_MATCH_SEEDS_H

#include "core/rewrite/plan/triggers.h"

enum {
    SEED_WORK = 32 /* starting a search takes about as long as trying so many candidates */
};

struct seed {
    uint64_t ids[2]; /* of the change's two ends; 0 where the trigger has no node */
    const struct trigger *trigger;
    const struct route *route; /* what is left of the trigger's */
};

/* All zeros is empty. */
struct seed_stack {
    struct seed *items;
    size_t count, capacity;
    size_t ordered; /* how many, from the bottom */
};

bool seed_is_same(const struct seed *a, const struct seed *b);

/*
 * For a seed with no route left: adds its nodes to `given`, and their ids to `values`. False if one
 * is given already, or pinned by a parameter, as another node.
 */
bool seed_pin(const struct seed *seed, variable_set *given, molt_value *values);

/* False if it already holds more than `most`, or when memory runs out. */
static inline bool seeds_push(struct seed_stack *seeds, struct seed seed, size_t most)
{
    if (seeds->count > most ||
        (UNLIKELY(seeds->count == seeds->capacity) &&
         !grow_array(&seeds->items, &seeds->capacity, seeds->count + 1, sizeof seed)))
        return false;
    seeds->items[seeds->count++] = seed;
    return true;
}

/*
 * NULL if there is none. Seeds come in an order that depends on the backends, so those that are new
 * are first sorted, and kept once each.
 */
const struct seed *seeds_top(struct seed_stack *seeds);

/* These two come after seeds_top. */
static inline void seeds_pop(struct seed_stack *seeds)
{
    seeds->ordered = --seeds->count;
}

/* Replaces the top seed by those one link further along its route. It fails as seeds_push does. */
bool seeds_walk_route(struct seed_stack *seeds, const struct typed_graph *graph, size_t most);

static inline void seeds_clear(struct seed_stack *seeds)
{
    seeds->count = seeds->ordered = 0;
}

#endif
