/* American flag sort: a radix sort in place, from the highest bit in which the keys differ. */
#include "datastructures/vector/sort.h"

enum {
    FEW_KEYS = 48,
    MOST_UNPOLLED_KEYS = 1 << 16
};

bool keys_ascend(const void *keys, size_t count, bool wide)
{
    for (size_t i = 1; i < count; i++)
        if (key_at(keys, i - 1, wide) >= key_at(keys, i, wide))
            return false;
    return true;
}

static ALWAYS_INLINE void insertion_sort(void *keys, size_t count, bool wide)
{
    for (size_t i = 1; i < count; i++) {
        uint64_t key = key_at(keys, i, wide);
        size_t j = i;
        for (; j && key_at(keys, j - 1, wide) > key; j--)
            key_put(keys, j, wide, key_at(keys, j - 1, wide));
        key_put(keys, j, wide, key);
    }
}

static ALWAYS_INLINE void radix_sort(void *keys, size_t count, bool wide, struct stop *stop)
{
    uint64_t differing = 0;
    for (size_t i = 1; i < count; i++)
        differing |= key_at(keys, i, wide) ^ key_at(keys, 0, wide);
    if (!differing)
        return;
    unsigned bits = (unsigned)size_min(8, bit_length(count) - 1), top = bit_length(differing);
    unsigned shift = top > bits ? top - bits : 0;
    size_t mask = ((size_t)1 << bits) - 1;

    size_t next[256], end[256] = {0};
    for (size_t i = 0; i < count; i++)
        end[key_at(keys, i, wide) >> shift & mask]++;
    for (size_t bucket = 0, sum = 0; bucket <= mask; bucket++) {
        next[bucket] = sum;
        end[bucket] = sum += end[bucket];
    }
    for (size_t bucket = 0, start = 0; bucket <= mask; start = end[bucket++]) {
        while (next[bucket] < end[bucket]) {
            uint64_t key = key_at(keys, next[bucket], wide);
            size_t place = next[key >> shift & mask]++;
            if (place >= end[bucket]) {
                key_put(keys, next[bucket], wide, key_at(keys, place, wide));
                key_put(keys, place, wide, key);
            }
            if (stop && UNLIKELY(place % MOST_UNPOLLED_KEYS == 0) && stop_poll(stop))
                return;
        }
        if (end[bucket] - start <= FEW_KEYS)
            continue;
        if (!stop)
            keys_sort((char *)keys + start * key_bytes(wide), end[bucket] - start, wide);
        else if (!keys_sort_polling((uint64_t *)keys + start, end[bucket] - start, stop) ||
                 stop_poll(stop))
            return;
    }
    insertion_sort(keys, count, wide); /* finishes the small buckets */
}

void keys_sort(void *keys, size_t count, bool wide)
{
    if (count <= FEW_KEYS)
        insertion_sort(keys, count, wide);
    else if (keys_ascend(keys, count, wide))
        return;
    else if (wide)
        radix_sort(keys, count, true, NULL);
    else
        radix_sort(keys, count, false, NULL);
}

bool keys_sort_polling(uint64_t *keys, size_t count, struct stop *stop)
{
    if (!stop || count <= MOST_UNPOLLED_KEYS)
        keys_sort(keys, count, true);
    else if (!keys_ascend(keys, count, true))
        radix_sort(keys, count, true, stop);
    return !stop_is_heard(stop);
}
