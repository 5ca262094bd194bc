/* qsort for arrays that may be so long that the caller must be able to stop it. */
#ifndef MOLT_SUPPORT_LONG_SORT_H
#define MOLT_SUPPORT_LONG_SORT_H

#include "support/stop.h"

/* Returns false if it was stopped. The array then has the same items, in any order. */
bool long_sort(void *items, size_t count, size_t item_bytes,
               int (*compare)(const void *left, const void *right), struct stop *stop);

#endif
