/* `blocks` and `compressed`, at the sizes and keys where their trees and codes change shape. */
#include "datastructures/list.h"
#include "datastructures/repack.h"
#include "support/random.h"
#include "tests/harness.h"

#include <math.h>
#include <stdlib.h>

enum {
    DEEP = 40000, /* keys enough for branches above branches */
    TIER = 5
};

static void for_each_tree(void (*check)(struct list *, struct heap *))
{
    for (unsigned variant = 0; variant < 4; variant++) {
        struct list list =
            list_empty(variant / 2 ? BACKEND_COMPRESSED : BACKEND_BLOCKS, variant % 2);
        struct heap heap = {0};
        list.tier = TIER;
        check(&list, &heap);
        CU_ASSERT(list_check(&list) && list.tier == TIER);
        list_clear(&list, &heap);
        CU_ASSERT_EQUAL(heap.bytes, 0);
    }
}

/* Ascending, descending or scattered. */
static uint64_t nth_key(const struct list *list, unsigned order, uint64_t n)
{
    uint64_t index = order == 0 ? n : order == 1 ? DEEP - 1 - n : n * 7919 % DEEP;
    return index * index * (list->wide ? 1000003 : 1);
}

static void fill_and_drain(struct list *list, struct heap *heap, unsigned order, bool starved)
{
    struct random random = {order};
    for (uint64_t n = 0; n < DEEP; n++) {
        heap->fail_after = starved ? random_below(&random, 5) : 0;
        uint64_t key = nth_key(list, order, n);
        if (!list_insert(list, key, heap)) {
            CU_ASSERT_FATAL(starved && list->size == n && !list_contains(list, key));
            CU_ASSERT_FATAL(list_insert(list, key, heap));
        }
    }
    const size_t full_bytes = heap->bytes;
    for (uint64_t n = 0; n < DEEP; n++) {
        if (n % (DEEP / 4) == 0)
            CU_ASSERT_FATAL(list->size == DEEP - n && list_check(list));
        if (list->size == DEEP / 100 && !starved)
            CU_ASSERT(heap->bytes < full_bytes / 25);
        heap->fail_after = starved;
        CU_ASSERT_FATAL(list_remove(list, nth_key(list, (order + 1) % 3, n), heap));
    }
    CU_ASSERT_EQUAL(heap->bytes, 0);
}

static void check_orders(struct list *list, struct heap *heap)
{
    for (unsigned variant = 0; variant < 6; variant++)
        fill_and_drain(list, heap, variant / 2, variant % 2);
}

/* Each power of two and its neighbours, from both ends of the range, with every gap between. */
static void check_extremes(struct list *list, struct heap *heap)
{
    const uint64_t top = (list->wide ? UINT64_MAX : UINT32_MAX) - 1;
    uint64_t keys[6 * 64];
    size_t count = 0;
    for (unsigned i = 0; i < 6 * bit_length(top); i++) {
        uint64_t offset = ((uint64_t)1 << i / 6) + i / 2 % 3 - 1;
        uint64_t key = i % 2 ? top - offset : offset;
        if (!list_contains(list, key))
            CU_ASSERT_FATAL(list_insert(list, keys[count++] = key, heap) && list_check(list));
    }
    CU_ASSERT(list_contains(list, 0) && list_contains(list, top));
    while (count--) {
        heap->fail_after = 1;
        CU_ASSERT_FATAL(list_remove(list, keys[count], heap) && list_check(list));
    }
    CU_ASSERT_EQUAL(list->size, 0);
}

static void check_failed_builds(struct list *list, struct heap *heap)
{
    void *keys = malloc(DEEP * key_bytes(list->wide));
    for (size_t n = 0; n < DEEP; n++)
        key_put(keys, n, list->wide, nth_key(list, 2, n));
    uint64_t attempt = 1;
    for (heap->fail_after = 1; !backends[list->backend]->build(list, keys, DEEP, heap);
         heap->fail_after = attempt += 1 + attempt / 8)
        CU_ASSERT(heap->bytes == 0 && list->size == 0 && list_check(list));
    CU_ASSERT(attempt > 100 && list->size == DEEP);
    free(keys);
}

static void check_slab(struct list *list, struct heap *heap)
{
    for (uint64_t key = 0; key < 600; key++) {
        CU_ASSERT_FATAL(list_insert(list, key, heap));
        if (list_movable_bytes(list)) {
            CU_ASSERT_FATAL(repack(&(struct list_array){list, 1}, 1, heap, NULL));
        } else {
            CU_ASSERT_PTR_NULL_FATAL(heap->slab.start);
        }
    }
    CU_ASSERT_EQUAL(list_movable_bytes(list), 0);
}

/* Runs of keys that rise, fall, repeat and jump between leaves. */
static void check_filter(struct list *list, struct heap *heap)
{
    uint32_t keys[2000], found[COUNT_OF(keys)], expected[COUNT_OF(keys)];
    struct random random = {3};
    for (uint32_t size = 0; size < DEEP && !list->wide; size = size * 3 + 1) {
        while (list->size < size)
            CU_ASSERT_FATAL(list_insert(list, list->size * UINT64_C(3), heap));
        size_t count = 0;
        for (uint32_t i = 0, key = 0, step = 1; i < COUNT_OF(keys); i++, key += step) {
            if (!random_below(&random, 40)) {
                key = (uint32_t)random_below(&random, 3 * size + 9);
                step = (uint32_t)random_below(&random, 9) - 2;
            }
            keys[i] = key % (3 * size + 9);
            if (keys[i] % 3 == 0 && keys[i] / 3 < size)
                expected[count++] = keys[i];
        }
        CU_ASSERT_EQUAL_FATAL(list_filter(list, keys, COUNT_OF(keys), found), count);
        CU_ASSERT(memcmp(found, expected, count * sizeof *found) == 0);
    }
}

/* With the multiples of 3, those of a stride that runs from as dense to far sparser. */
static void check_intersect(struct list *list, struct heap *heap)
{
    if (list->wide)
        return;
    for (uint64_t key = 0; key < DEEP; key += 3)
        CU_ASSERT_FATAL(list_insert(list, key, heap));
    for (size_t stride = 2; stride < DEEP; stride = stride * 3 + 1) {
        struct list other = list_empty(list->backend, false);
        for (uint64_t key = 0; key < 2 * (uint64_t)DEEP; key += stride)
            CU_ASSERT_FATAL(list_insert(&other, key, heap));
        uint32_t *found = malloc(size_min(list->size, other.size) * sizeof *found);
        size_t count = list_intersect(list, &other, found);
        CU_ASSERT_EQUAL(count, (DEEP - 1) / (3 * stride) + 1);
        for (size_t i = 0; i < count; i++)
            CU_ASSERT_EQUAL(found[i], i * 3 * stride);
        free(found);
        list_clear(&other, heap);
    }
}

static void check_estimates(struct list *list, struct heap *heap)
{
    struct random random = {4};
    for (uint64_t nodes = 1 << 12; nodes <= 1 << 24; nodes <<= 6) {
        double universe = (double)(list->wide ? nodes * nodes : nodes);
        for (size_t size = 50; size < DEEP && (double)size < universe; size *= 5) {
            while (list->size < size) {
                uint64_t source = list->wide ? random_below(&random, nodes) : 0;
                uint64_t key = source << 32 | random_below(&random, nodes);
                CU_ASSERT_FATAL(list_contains(list, key) || list_insert(list, key, heap));
            }
            double typical =
                backends[list->backend]->typical_bytes((double)size, universe, list->wide);
            CU_ASSERT(fabs(typical / (double)heap->bytes - 1) < 0.25);
        }
        list_clear(list, heap);
    }
}

static void trees_grow_and_shrink_in_any_order(void)
{
    for_each_tree(check_orders);
}

static void extreme_keys_and_gaps_are_kept(void)
{
    for_each_tree(check_extremes);
}

static void failed_builds_leave_nothing(void)
{
    for_each_tree(check_failed_builds);
}

static void a_split_list_leaves_the_slab(void)
{
    for_each_tree(check_slab);
}

static void filters_keep_their_order(void)
{
    for_each_tree(check_filter);
}

static void long_lists_intersect(void)
{
    for_each_tree(check_intersect);
}

static void typical_bytes_are_near_the_truth(void)
{
    for_each_tree(check_estimates);
}

int main(void)
{
    static const struct test tests[] = {
        TEST(trees_grow_and_shrink_in_any_order), TEST(extreme_keys_and_gaps_are_kept),
        TEST(failed_builds_leave_nothing),        TEST(a_split_list_leaves_the_slab),
        TEST(filters_keep_their_order),           TEST(long_lists_intersect),
        TEST(typical_bytes_are_near_the_truth),
    };
    return run_tests(tests, COUNT_OF(tests));
}
