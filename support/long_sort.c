/* A merge sort, which leaves short runs to qsort. */
#include "support/long_sort.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_RUN = 16384
};

struct sorting {
    size_t item_bytes;
    int (*compare)(const void *left, const void *right);
    struct stop *stop;
    char *spare; /* for half of the items */
};

/* Items are a few words as a rule, for which a call of memcpy takes longer than the copy. */
static void copy_item(char *to, const char *from, size_t bytes)
{
    if (bytes % sizeof(uint64_t))
        memcpy(to, from, bytes);
    else
        for (size_t at = 0; at < bytes; at += sizeof(uint64_t))
            memcpy(to + at, from + at, sizeof(uint64_t));
}

/* Of the sorted runs from `to` to `right` and from there to `end`. */
static bool merge(struct sorting sorting, char *to, const char *right, const char *end)
{
    const size_t bytes = sorting.item_bytes;
    if (sorting.compare(right - bytes, right) <= 0)
        return true;
    const char *left = memcpy(sorting.spare, to, (size_t)(right - to));
    for (size_t step = 0; to < right && right < end && !stop_poll_at(sorting.stop, step);
         step++, to += bytes) {
        if (sorting.compare(left, right) <= 0) {
            copy_item(to, left, bytes);
            left += bytes;
        } else {
            copy_item(to, right, bytes);
            right += bytes;
        }
    }
    memcpy(to, left, (size_t)(right - to)); /* the gap is as long as the rest of the left run */
    return !stop_is_heard(sorting.stop);
}

static bool sort(const struct sorting *sorting, char *items, size_t count)
{
    if (count <= LONGEST_RUN) {
        qsort(items, count, sorting->item_bytes, sorting->compare);
        return !stop_poll(sorting->stop);
    }
    char *middle = items + count / 2 * sorting->item_bytes;
    return sort(sorting, items, count / 2) && sort(sorting, middle, count - count / 2) &&
           merge(*sorting, items, middle, items + count * sorting->item_bytes);
}

bool long_sort(void *items, size_t count, size_t item_bytes,
               int (*compare)(const void *left, const void *right), struct stop *stop)
{
    char *spare = stop && count > LONGEST_RUN ? malloc(count / 2 * item_bytes) : NULL;
    if (!spare) {
        if (count > 1)
            qsort(items, count, item_bytes, compare);
        return true;
    }
    const bool is_sorted = sort(&(struct sorting){item_bytes, compare, stop, spare}, items, count);
    free(spare);
    return is_sorted;
}
