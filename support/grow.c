#include "support/grow.h"

#include "support/common.h"

#include <stdlib.h>
#include <string.h>

bool grow_array(void *array, size_t *capacity, size_t count, size_t item_bytes)
{
    if (count <= *capacity)
        return true;
    if (count > PTRDIFF_MAX / 2 / item_bytes)
        return false;
    size_t grown = size_max(size_max(count, 8), *capacity * 2);
    void *items;
    memcpy(&items, array, sizeof items);
    items = realloc(items, grown * item_bytes);
    if (!items)
        return false;
    memcpy(array, &items, sizeof items);
    *capacity = grown;
    return true;
}

bool extend_zeroed(void *array, size_t old_count, size_t count, size_t item_bytes)
{
    char *items;
    memcpy(&items, array, sizeof items);
    items = realloc(items, count * item_bytes + 1);
    if (!items)
        return false;
    memset(items + old_count * item_bytes, 0, (count - old_count) * item_bytes);
    memcpy(array, &items, sizeof items);
    return true;
}
