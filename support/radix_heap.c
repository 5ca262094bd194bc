#include "support/radix_heap.h"

#include <stdlib.h>

/* Empties a bucket. Its entries stay where they are, until something is pushed there. */
static struct radix_bucket open_bucket(struct radix_heap *heap, unsigned index)
{
    const struct radix_bucket bucket = heap->buckets[index];
    heap->buckets[index].count = 0;
    heap->occupied &= ~(UINT64_C(1) << index);
    return bucket;
}

/* The buckets below the bit where the two floors differ become one. Those above stay as they are.
 */
void radix_heap_lower_floor(struct radix_heap *heap, int64_t floor)
{
    const unsigned merged = bit_length((uint64_t)(floor ^ heap->floor));
    heap->floor = floor;
    for (uint64_t below = heap->occupied & ((UINT64_C(1) << merged) - 1); below;
         below &= below - 1) {
        const struct radix_bucket bucket = open_bucket(heap, (unsigned)__builtin_ctzll(below));
        struct radix_bucket *into = &heap->buckets[merged];
        heap->failed |= !grow_array(&into->entries, &into->capacity, into->count + bucket.count,
                                    sizeof *into->entries);
        for (size_t i = 0; !heap->failed && i < bucket.count; i++)
            into->entries[into->count++] = bucket.entries[i];
        heap->occupied |= UINT64_C(1) << merged;
    }
}

static bool is_current(struct radix_entry entry, const int64_t *keys)
{
    return !keys || keys[entry.item] == entry.key;
}

/* Raises the floor to the least key of the lowest bucket, whose entries then go to lower ones. */
static void split(struct radix_heap *heap, unsigned index, const int64_t *keys)
{
    const struct radix_bucket bucket = open_bucket(heap, index);
    size_t kept = 0;
    for (size_t i = 0; i < bucket.count; i++) {
        const struct radix_entry entry = bucket.entries[i];
        bucket.entries[kept] = entry;
        kept += is_current(entry, keys);
    }
    for (size_t i = 0; i < kept; i++)
        heap->floor =
            !i || bucket.entries[i].key < heap->floor ? bucket.entries[i].key : heap->floor;
    for (size_t i = 0; i < kept; i++)
        radix_heap_push(heap, bucket.entries[i]);
}

void radix_heap_take(struct radix_heap *heap, size_t most, const int64_t *keys,
                     struct item_list *taken)
{
    taken->count = 0;
    while (heap->occupied && !heap->failed) {
        const unsigned index = (unsigned)__builtin_ctzll(heap->occupied);
        const size_t total = taken->count + heap->buckets[index].count;
        if (total > most && taken->count)
            return;
        if (total > most && index) {
            split(heap, index, keys);
            continue;
        }
        if (total > taken->capacity &&
            !grow_array(&taken->items, &taken->capacity, total, sizeof *taken->items)) {
            heap->failed = true;
            return;
        }
        const struct radix_bucket bucket = open_bucket(heap, index);
        size_t count = taken->count;
        for (size_t i = 0; i < bucket.count; i++) {
            taken->items[count] = bucket.entries[i].item;
            count += is_current(bucket.entries[i], keys);
        }
        taken->count = count;
    }
}

size_t radix_heap_bytes(const struct radix_heap *heap)
{
    size_t entries = 0;
    for (size_t i = 0; i < COUNT_OF(heap->buckets); i++)
        entries += heap->buckets[i].capacity;
    return entries * sizeof(struct radix_entry);
}

void radix_heap_release(struct radix_heap *heap)
{
    for (size_t i = 0; i < COUNT_OF(heap->buckets); i++)
        free(heap->buckets[i].entries);
    *heap = (struct radix_heap){0};
}
