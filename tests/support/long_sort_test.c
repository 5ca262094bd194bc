#include "support/long_sort.h"

#include "datastructures/vector/sort.h"
#include "support/hash.h"
#include "tests/harness.h"

#include <stdlib.h>
#include <string.h>

enum {
    COUNT = 150001
};

static uint64_t keys[COUNT], sorted[COUNT];

static int compare_keys(const void *left, const void *right)
{
    const uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

static bool count_down(void *left)
{
    return --*(size_t *)left;
}

static bool by_comparing(struct stop *stop)
{
    return long_sort(keys, COUNT, sizeof *keys, compare_keys, stop);
}

static bool by_radix(struct stop *stop)
{
    return keys_sort_polling(keys, COUNT, stop);
}

/* Most keys are small, so that one bucket is long enough to poll by itself. */
static void fill(void)
{
    for (size_t i = 0; i < COUNT; i++)
        keys[i] = hash_integer(i) >> (i % 4 ? 46 : 0);
}

static void stop_ever_later(bool (*sort)(struct stop *stop))
{
    fill();
    qsort(memcpy(sorted, keys, sizeof keys), COUNT, sizeof *sorted, compare_keys);
    size_t stops = 0;
    for (size_t polls = 1;; polls *= 2, stops++) {
        size_t left = polls;
        struct stop stop = stop_asking(count_down, &left);
        fill();
        const bool is_sorted = sort(&stop);
        CU_ASSERT(is_sorted == (left != 0));
        if (!is_sorted)
            keys_sort(keys, COUNT, true);
        CU_ASSERT(memcmp(keys, sorted, sizeof keys) == 0);
        if (is_sorted)
            break;
    }
    CU_ASSERT(stops > 5);
}

static void a_stopped_sort_loses_no_item(void)
{
    stop_ever_later(by_comparing);
    stop_ever_later(by_radix);
}

static int compare_triples(const void *left, const void *right)
{
    return memcmp(left, right, 3);
}

static void sorts_items_of_any_size(void)
{
    fill();
    qsort(memcpy(sorted, keys, sizeof keys), COUNT, 3, compare_triples);
    struct stop stop = stop_asking(count_down, &(size_t){SIZE_MAX});
    CU_ASSERT(long_sort(keys, COUNT, 3, compare_triples, &stop));
    CU_ASSERT(memcmp(keys, sorted, sizeof keys) == 0);
}

int main(void)
{
    static const struct test tests[] = {
        TEST(a_stopped_sort_loses_no_item),
        TEST(sorts_items_of_any_size),
    };
    return run_tests(tests, COUNT_OF(tests));
}
