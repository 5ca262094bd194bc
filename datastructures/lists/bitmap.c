/*
 * `bitmap`: one bit per node number, up to the highest key. `capacity` is the heap class of the
 * block. Its memory and its walks go by the size of the graph, so it suits hubs and dense graphs.
 */
#include "datastructures/lists/bitmap.h"

#include "datastructures/registry.h"
#include "datastructures/vector/scan.h"
#include "support/hash.h"

static size_t block_bytes(const struct list *list)
{
    return heap_class_bytes(list->capacity);
}

static size_t word_count(const struct list *list)
{
    return block_bytes(list) / sizeof(uint64_t);
}

static uint64_t bit_of(uint64_t key)
{
    return UINT64_C(1) << key % 64;
}

static ALWAYS_INLINE bool contains_inline(const struct list *list, uint64_t key)
{
    return key / 64 < word_count(list) && ((const uint64_t *)list->block)[key / 64] & bit_of(key);
}

static bool contains(const struct list *list, uint64_t key)
{
    return contains_inline(list, key);
}

static NEVER_INLINE bool reach(struct list *list, uint64_t key, struct heap *heap)
{
    uint8_t capacity = heap_class_of((key / 64 + 1) * sizeof(uint64_t));
    void *block = heap_extend(heap, list->block, block_bytes(list), heap_class_bytes(capacity), 0);
    if (block) {
        list->block = block;
        list->capacity = capacity;
    }
    return block;
}

static bool insert(struct list *list, uint64_t key, struct heap *heap)
{
    if (UNLIKELY(key / 64 >= word_count(list)) && !reach(list, key, heap))
        return false;
    ((uint64_t *)list->block)[key / 64] |= bit_of(key);
    list->size++;
    return true;
}

bool bitmap_insert_range(struct list *list, uint64_t begin, uint64_t end, struct heap *heap)
{
    if ((end - 1) / 64 >= word_count(list) && !reach(list, end - 1, heap))
        return false;
    for (uint64_t key = begin; key < end; key += 64 - key % 64) {
        const uint64_t below_end = end / 64 > key / 64 ? UINT64_MAX : bit_of(end) - 1;
        ((uint64_t *)list->block)[key / 64] |= below_end & ~(bit_of(key) - 1);
    }
    list->size += (uint32_t)(end - begin);
    return true;
}

static void release(struct list *list, struct heap *heap)
{
    heap_free(heap, list->block, block_bytes(list));
    list->block = NULL;
    list->capacity = 0;
}

static bool remove_key(struct list *list, uint64_t key, struct heap *heap)
{
    if (!contains_inline(list, key))
        return false;
    ((uint64_t *)list->block)[key / 64] &= ~bit_of(key);
    if (--list->size == 0)
        release(list, heap);
    return true;
}

static uint64_t pick(const struct list *list, uint64_t random)
{
    const uint64_t *words = list->block;
    uint64_t rank = multiply_high(random, list->size), index = 0;
    for (; rank >= (uint64_t)__builtin_popcountll(words[index]); index++)
        rank -= (uint64_t)__builtin_popcountll(words[index]);
    uint64_t word = words[index];
    for (; rank; rank--)
        word &= word - 1;
    return index * 64 + (uint64_t)__builtin_ctzll(word);
}

/* Writes the keys of one word. */
static ALWAYS_INLINE size_t expand(uint64_t word, size_t index, uint32_t *keys)
{
    size_t count = 0;
    for (; word; word &= word - 1)
        keys[count++] = (uint32_t)(index * 64 + (size_t)__builtin_ctzll(word));
    return count;
}

static struct span next(const struct list *list, struct list_cursor *cursor)
{
    const size_t enough = size_min(cursor->remaining, COUNT_OF(cursor->buffer.narrow) - 63);
    const size_t count = scanner()->expand(list->block, &cursor->position, word_count(list), enough,
                                           cursor->buffer.narrow);
    return (struct span){&cursor->buffer, count};
}

static size_t filter(const struct list *list, const uint32_t *keys, size_t count, uint32_t *found)
{
    return filter_by(contains_inline, list, keys, count, found);
}

static size_t intersect(const struct list *a, const struct list *b, uint32_t *found)
{
    const uint64_t *first = a->block, *second = b->block;
    size_t count = 0, words = size_min(word_count(a), word_count(b));
    for (size_t index = 0; index < words; index++)
        count += expand(first[index] & second[index], index, found + count);
    return count;
}

static void prefetch(const struct list *list, uint64_t key, bool searching)
{
    (void)searching;
    if (key / 64 < word_count(list))
        PREFETCH((const uint64_t *)list->block + key / 64);
}

static bool build(struct list *list, void *keys, size_t count, struct heap *heap)
{
    const uint32_t *narrow = keys;
    size_t highest = 0;
    for (size_t i = 0; i < count; i++)
        highest = size_max(highest, narrow[i]);
    if (!reach(list, highest, heap))
        return false;
    for (size_t i = 0; i < count; i++)
        ((uint64_t *)list->block)[narrow[i] / 64] |= bit_of(narrow[i]);
    list->size = (uint32_t)count;
    return true;
}

/* The highest of `size` keys lies at size / (size + 1) of the way. */
static double typical_bytes(double size, double universe, bool wide)
{
    (void)wide;
    return 8 + universe * size / (size + 1) / 8 * 1.1;
}

/* Passing two empty words takes about as long as handing out one key. */
static double extent(double size, double universe)
{
    return size + universe / 128;
}

static bool check(const struct list *list)
{
    size_t count = 0;
    for (size_t index = 0; index < word_count(list); index++)
        count += (size_t)__builtin_popcountll(((const uint64_t *)list->block)[index]);
    return !list->wide && count == list->size;
}

const struct backend bitmap_backend = {
    .name = "bitmap",
    .summary = "one bit per node of the graph",
    .serves = LISTS_ALL & ~LIST_BIT(LIST_GLOBAL_EDGES),
    .growth = {.pick = GROWTH_LINEAR},
    .contains = contains,
    .insert = insert,
    .remove = remove_key,
    .pick = pick,
    .next = next,
    .filter = filter,
    .intersect = intersect,
    .prefetch = prefetch,
    .build = build,
    .release = release,
    .block_bytes = block_bytes,
    .typical_bytes = typical_bytes,
    .extent = extent,
    .check = check,
};
