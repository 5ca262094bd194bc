/* Moving many lists' blocks next to each other, so that walking them in order reads memory in
 * order. */
#ifndef MOLT_DATASTRUCTURES_REPACK_H
#define MOLT_DATASTRUCTURES_REPACK_H

#include "datastructures/list.h"
#include "support/stop.h"

struct list_array {
    struct list *lists;
    size_t count;
};

/*
 * Moves every block that can move into a new slab. The arrays must hold all lists that have a block
 * in the heap's present slab. False when memory runs out, with nothing changed.
 */
bool repack(const struct list_array *arrays, size_t count, struct heap *heap, struct stop *stop);

#define REPACK_MOST_BYTES 2048

/* The bytes that repacking moves of a list. A long one is read as fast wherever it lies. */
static inline size_t repack_moves(const struct list *list)
{
    const size_t bytes = list_movable_bytes(list);
    return bytes <= REPACK_MOST_BYTES ? bytes : 0;
}

#endif
