/* Growing an array that came from malloc. */
#ifndef MOLT_SUPPORT_GROW_H
#define MOLT_SUPPORT_GROW_H

#include <stdbool.h>
#include <stddef.h>

/*
 * Makes room for `count` items, at least doubling the capacity when it has to grow. `array` is the
 * address of the pointer to the items. New items are not cleared. When memory runs out it returns
 * false and changes nothing.
 */
bool grow_array(void *array, size_t *capacity, size_t count, size_t item_bytes);

/* Resizes to exactly `count` items, of which those from `old_count` on are zero. Otherwise alike.
 */
bool extend_zeroed(void *array, size_t old_count, size_t count, size_t item_bytes);

#endif
