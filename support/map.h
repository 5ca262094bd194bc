/* A hash map from 64-bit keys to 64-bit values, by open addressing. */
#ifndef MOLT_SUPPORT_MAP_H
#define MOLT_SUPPORT_MAP_H

#include "support/hash.h"
#include "support/heap.h"

/* Every key is allowed. This one value is not, because it marks a free slot. */
#define MAP_ABSENT UINT64_MAX

struct map_slot {
    uint64_t key, value;
};

/* All zeros is an empty map. */
struct map {
    struct map_slot *slots;
    size_t capacity; /* 0 or a power of two */
    size_t count;
};

#define FOR_EACH_ENTRY(slot, map)                                                                  \
    for (struct map_slot * (slot) = (map)->slots;                                                  \
         (slot) && (slot) < (map)->slots + (map)->capacity; (slot)++)                              \
        if ((slot)->value != MAP_ABSENT)

/* The key's slot, or the free one where it would go. The map must have slots. */
static inline struct map_slot *map_slot_for(const struct map *map, uint64_t key)
{
    size_t mask = map->capacity - 1;
    size_t i = hash_for_table(key, mask) & mask;
    while (map->slots[i].value != MAP_ABSENT && map->slots[i].key != key)
        i = (i + 1) & mask;
    return &map->slots[i];
}

static inline uint64_t map_get(const struct map *map, uint64_t key)
{
    return map->count ? map_slot_for(map, key)->value : MAP_ABSENT;
}

static inline void map_prefetch(const struct map *map, uint64_t key)
{
    size_t mask = map->capacity - 1;
    if (map->count)
        PREFETCH(&map->slots[hash_for_table(key, mask) & mask]);
}

/* Makes room for `count` entries in all, so that map_put cannot fail until then. */
bool map_reserve(struct map *map, size_t count, struct heap *heap);

/* Adds or replaces. False when memory runs out, which replacing never does. */
bool map_put(struct map *map, uint64_t key, uint64_t value, struct heap *heap);

/* Returns the value that was there, or MAP_ABSENT. */
uint64_t map_remove(struct map *map, uint64_t key);

/* Removes the entry in a slot. Other entries may move. */
void map_remove_slot(struct map *map, struct map_slot *slot);

/* Moves to the smallest table that holds the entries, if memory allows. */
void map_trim(struct map *map, struct heap *heap);

void map_release(struct map *map, struct heap *heap);

#endif
