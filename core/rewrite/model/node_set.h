/* A set of nodes as bits, under a second level that lets a walk leap over empty stretches. */
#ifndef MOLT_CORE_REWRITE_MODEL_NODE_SET_H
#define MOLT_CORE_REWRITE_MODEL_NODE_SET_H

#include "core/graph/store/column.h"

#include <molt/graph.h>

/* All zeros is empty. */
struct node_set {
    struct column words;    /* a bit per node */
    struct column occupied; /* a bit per word that is not 0 */
    size_t count;
};

static inline bool node_set_has(const struct node_set *set, molt_node node)
{
    return node / 64 < set->words.capacity &&
           ((const uint64_t *)set->words.items)[node / 64] >> node % 64 & 1;
}

/* The first member from `node` on, or MOLT_NO_NODE. */
molt_node node_set_seek(const struct node_set *set, size_t node);

static inline molt_node node_set_next(const struct node_set *set, size_t node)
{
    uint64_t rest = node / 64 < set->words.capacity
                        ? ((const uint64_t *)set->words.items)[node / 64] >> node % 64
                        : 0;
    return rest ? (molt_node)node + (molt_node)__builtin_ctzll(rest) : node_set_seek(set, node);
}

/* Makes room, so that adding that node cannot fail. */
static inline bool node_set_reserve(struct node_set *set, molt_node node, struct heap *heap)
{
    const uint64_t zero = 0;
    return column_reserve(&set->occupied, node / 4096 + 1, &zero, sizeof zero, heap) &&
           column_reserve(&set->words, node / 64 + 1, &zero, sizeof zero, heap);
}

/* Adds a node that is absent, or removes one that is there. */
static inline void node_set_flip(struct node_set *set, molt_node node)
{
    uint64_t *word = (uint64_t *)set->words.items + node / 64, bit = UINT64_C(1) << node % 64;
    set->count += *word & bit ? SIZE_MAX : 1;
    if (!*word || *word == bit)
        ((uint64_t *)set->occupied.items)[node / 4096] ^= UINT64_C(1) << node / 64 % 64;
    *word ^= bit;
}

/* Adds every `stride`th node from `begin` to before `end`, which are absent and have room. */
void node_set_add_range(struct node_set *set, size_t begin, size_t end, size_t stride);

void node_set_release(struct node_set *set, struct heap *heap);

#endif
