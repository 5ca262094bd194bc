#include "support/radix_heap.h"
#include "support/random.h"
#include "tests/harness.h"

#include <stdlib.h>

enum {
    ITEMS = 3000
};

/* Keys come in any order, also below those that were taken, and an item may get a lower one. */
static void a_batch_holds_the_least_keys(void)
{
    static int64_t keys[ITEMS];
    static bool waits[ITEMS];
    struct radix_heap heap = {0};
    struct item_list taken = {0};
    struct random random = {1};
    for (uint32_t pushed = 0; pushed < ITEMS || heap.occupied;) {
        for (uint64_t i = random_below(&random, 40); i && pushed < ITEMS; i--) {
            const uint32_t earlier = (uint32_t)random_below(&random, pushed + 1);
            const bool lowers = waits[earlier] && keys[earlier];
            const uint32_t item = lowers ? earlier : pushed++;
            keys[item] = (int64_t)random_below(
                &random, lowers ? (uint64_t)keys[item] : UINT64_C(2) << random_below(&random, 63));
            waits[item] = true;
            radix_heap_push(&heap, (struct radix_entry){keys[item], item});
        }
        const size_t most = 1 + random_below(&random, 20);
        radix_heap_take(&heap, most, keys, &taken);
        int64_t least = INT64_MAX, greatest = -1;
        for (size_t i = 0; i < taken.count; i++) {
            const uint32_t item = taken.items[i];
            CU_ASSERT(waits[item]);
            waits[item] = false;
            least = keys[item] < least ? keys[item] : least;
            greatest = keys[item] > greatest ? keys[item] : greatest;
        }
        CU_ASSERT(taken.count <= most || least == greatest);
        size_t passed_over = 0;
        for (size_t item = 0; item < pushed; item++)
            passed_over += waits[item] && (!taken.count || keys[item] <= greatest);
        CU_ASSERT_EQUAL(passed_over, 0);
    }
    for (size_t item = 0; item < ITEMS; item++)
        CU_ASSERT(!waits[item]);
    radix_heap_release(&heap);
    free(taken.items);
}

int main(void)
{
    static const struct test tests[] = {TEST(a_batch_holds_the_least_keys)};
    return run_tests(tests, COUNT_OF(tests));
}
