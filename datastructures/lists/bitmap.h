/* What a `bitmap` can do beyond the other backends. */
#ifndef MOLT_DATASTRUCTURES_LISTS_BITMAP_H
#define MOLT_DATASTRUCTURES_LISTS_BITMAP_H

#include "datastructures/backend.h"

/* Adds the absent keys from `begin` to before `end`, at least one. False when memory runs out. */
bool bitmap_insert_range(struct list *list, uint64_t begin, uint64_t end, struct heap *heap);

#endif
