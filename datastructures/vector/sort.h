/* Ordering keys, and searching ordered ones. */
#ifndef MOLT_DATASTRUCTURES_VECTOR_SORT_H
#define MOLT_DATASTRUCTURES_VECTOR_SORT_H

#include "datastructures/vector/keys.h"
#include "support/stop.h"

/* Sorts in place, with no allocation, in time proportional to the keys' bytes. */
void keys_sort(void *keys, size_t count, bool wide);

/* The same for wide keys that may be very many. False: it was stopped, and they are in any order.
 */
bool keys_sort_polling(uint64_t *keys, size_t count, struct stop *stop);

bool keys_ascend(const void *keys, size_t count, bool wide);

/* How many of the ascending keys are below `key`. No branch depends on them. */
static ALWAYS_INLINE size_t keys_below(const void *keys, size_t count, bool wide, uint64_t key)
{
    if (!count)
        return 0;
    size_t base = 0;
    for (; count > 1; count -= count / 2)
        base += key_at(keys, base + count / 2 - 1, wide) < key ? count / 2 : 0;
    return base + (key_at(keys, base, wide) < key);
}

#endif
