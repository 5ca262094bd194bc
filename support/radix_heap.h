/*
 * A radix heap (Ahuja, Mehlhorn, Orlin and Tarjan, 1990) that hands out its least entries a batch
 * at a time.
 *
 * No key is below `floor`, and an entry's bucket is the highest bit in which its key differs from
 * that. So the buckets are ranges of keys that double in width. Only the lowest is ever split, and
 * only when it holds more than the caller wants.
 */
#ifndef MOLT_SUPPORT_RADIX_HEAP_H
#define MOLT_SUPPORT_RADIX_HEAP_H

#include "support/common.h"
#include "support/grow.h"

struct radix_entry {
    int64_t key; /* not negative */
    uint32_t item;
};

struct radix_bucket {
    struct radix_entry *entries;
    size_t count, capacity;
};

/* All zeros is empty. */
struct radix_heap {
    int64_t floor;
    uint64_t occupied; /* a bit for each bucket with entries */
    struct radix_bucket buckets[64];
    bool failed; /* memory ran out, and entries were lost */
};

/* The rare half of radix_heap_push. */
void radix_heap_lower_floor(struct radix_heap *heap, int64_t floor);

static ALWAYS_INLINE void radix_heap_push(struct radix_heap *heap, struct radix_entry entry)
{
    if (UNLIKELY(entry.key < heap->floor))
        radix_heap_lower_floor(heap, entry.key);
    const unsigned index = bit_length((uint64_t)(entry.key ^ heap->floor));
    struct radix_bucket *bucket = &heap->buckets[index];
    if (UNLIKELY(bucket->count == bucket->capacity) &&
        !grow_array(&bucket->entries, &bucket->capacity, bucket->count + 1, sizeof entry)) {
        heap->failed = true;
        return;
    }
    bucket->entries[bucket->count++] = entry;
    heap->occupied |= UINT64_C(1) << index;
}

static inline bool radix_heap_holds_floor(const struct radix_heap *heap)
{
    return heap->occupied & 1;
}

struct item_list {
    uint32_t *items;
    size_t count, capacity;
};

/*
 * Replaces the list by the items of the least keys, in no order. They are at most `most`, unless
 * all have one key, and none only if the heap is then empty. With `keys`, which is by item, an
 * entry under another key is out of date and is dropped.
 */
void radix_heap_take(struct radix_heap *heap, size_t most, const int64_t *keys,
                     struct item_list *taken);

size_t radix_heap_bytes(const struct radix_heap *heap);

/* Leaves it empty. */
void radix_heap_release(struct radix_heap *heap);

#endif
