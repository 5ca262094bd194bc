#include "datastructures/repack.h"

#include <string.h>

static size_t repack_bytes(const struct list_array *arrays, size_t count)
{
    size_t bytes = 0;
    for (const struct list_array *array = arrays; array < arrays + count; array++)
        for (size_t i = 0; i < array->count; i++)
            bytes += heap_round(repack_moves(&array->lists[i]));
    return bytes;
}

bool repack(const struct list_array *arrays, size_t count, struct heap *heap, struct stop *stop)
{
    size_t total = repack_bytes(arrays, count);
    if (!total)
        return true;
    char *slab = heap_allocate(heap, total), *end = slab;
    if (!slab)
        return false;
    for (const struct list_array *array = arrays; array < arrays + count; array++) {
        for (size_t i = 0; i < array->count; i++) {
            struct list *list = &array->lists[i];
            if (i + 8 < array->count)
                list_prefetch_start(list + 8);
            stop_poll_at(stop, i); /* but the slab has to be filled */
            size_t bytes = repack_moves(list);
            if (!bytes)
                continue;
            memcpy(end, list->block, bytes);
            heap_free(heap, list->block, bytes);
            list->block = end;
            end += heap_round(bytes);
        }
    }
    heap_adopt_slab(heap, slab, total);
    return true;
}
