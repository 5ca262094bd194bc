/*
 * `single`: the lists of one edge type in one direction, where most have at most one element, as a
 * column of four bytes a node. A longer list lies beside the column, in the default backends.
 * Unlike the other lists, these hold self-loops too.
 */
#ifndef MOLT_CORE_GRAPH_STORE_SINGLES_H
#define MOLT_CORE_GRAPH_STORE_SINGLES_H

#include "core/graph/store/column.h"
#include "datastructures/list.h"

#include <molt/graph.h>

/* A cell is 0 for no element, one more than the only element, or this plus a long list's place. */
#define CELL_IS_LONG UINT32_C(0x80000000)
#define SINGLES_MOST_NODES (CELL_IS_LONG - 1)

/* All zeros is empty. */
struct singles {
    struct column cells; /* uint32_t by node */
    struct column longs; /* struct list; the `size` of one that is free leads to the next such */
    uint32_t long_limit, first_free; /* the latter is one more than a place, or 0 */
    size_t count;                    /* of elements */
};

static inline uint32_t singles_cell(const struct singles *singles, molt_node node)
{
    return node < singles->cells.capacity ? ((const uint32_t *)singles->cells.items)[node] : 0;
}

static inline struct list *singles_long(const struct singles *singles, uint32_t cell)
{
    return (struct list *)singles->longs.items + (cell - CELL_IS_LONG);
}

static inline size_t singles_size(const struct singles *singles, molt_node node)
{
    const uint32_t cell = singles_cell(singles, node);
    return cell < CELL_IS_LONG ? cell != 0 : singles_long(singles, cell)->size;
}

/* Either may be MOLT_NO_NODE. */
static inline bool singles_has(const struct singles *singles, molt_node node, molt_node element)
{
    const uint32_t cell = singles_cell(singles, node);
    return element != MOLT_NO_NODE &&
           (cell < CELL_IS_LONG ? cell == element + 1
                                : list_contains(singles_long(singles, cell), element));
}

/* Gives the nodes below `count` their cells. False when memory runs out. */
static inline bool singles_reserve(struct singles *singles, size_t count, struct heap *heap)
{
    const uint32_t none = 0;
    return column_reserve(&singles->cells, count, &none, sizeof none, heap);
}

/* The node has its cell. Returns MOLT_OK, MOLT_UNCHANGED or MOLT_ERROR_MEMORY. */
molt_status singles_add(struct singles *singles, molt_node node, molt_node element,
                        struct heap *heap);

/*
 * The same for several elements, of which a new list takes ascending ones at once. Returns MOLT_OK,
 * or MOLT_ERROR_MEMORY after it has added some.
 */
molt_status singles_add_all(struct singles *singles, molt_node node, molt_span elements,
                            struct heap *heap);

/* Whether it was there. It needs no memory. */
bool singles_remove(struct singles *singles, molt_node node, molt_node element, struct heap *heap);

void singles_clear(struct singles *singles, molt_node node, struct heap *heap);

/* molt_next goes on from here. */
molt_span singles_walk(const struct singles *singles, molt_node node, molt_cursor *cursor);

void singles_release(struct singles *singles, struct heap *heap);

#endif
