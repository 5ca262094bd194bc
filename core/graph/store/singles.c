#include "core/graph/store/singles.h"

#include "core/graph/store/walk.h"

enum {
    SHORT_ARRAY = 8, /* which is searched faster than a call is made */
    LONGEST_ARRAY = 128
};

static const struct layout long_layout = {
    2, {{0, LONGEST_ARRAY, BACKEND_ARRAY}, {LONGEST_ARRAY, LAYOUT_NO_END, BACKEND_HASH}}};

static molt_status lengthen(struct singles *singles, uint32_t *cell, molt_node element,
                            struct heap *heap)
{
    const struct list empty = list_empty(BACKEND_ARRAY, false);
    if (!singles->first_free && !column_reserve(&singles->longs, singles->long_limit + (size_t)1,
                                                &empty, sizeof empty, heap))
        return MOLT_ERROR_MEMORY;
    const uint32_t place = singles->first_free ? singles->first_free - 1 : singles->long_limit++;
    struct list *list = singles_long(singles, CELL_IS_LONG + place);
    singles->first_free = singles->first_free ? list->size : 0;
    *list = (struct list){.tiny = {*cell - 1, element}, .size = 2, .backend = BACKEND_ARRAY};
    *cell = CELL_IS_LONG + place;
    return MOLT_OK;
}

molt_status singles_add(struct singles *singles, molt_node node, molt_node element,
                        struct heap *heap)
{
    uint32_t *cell = (uint32_t *)singles->cells.items + node;
    struct list *list = *cell >= CELL_IS_LONG ? singles_long(singles, *cell) : NULL;
    if (list && list->backend == BACKEND_ARRAY &&
        list->size < size_min(array_room(list, 0), SHORT_ARRAY)) {
        uint32_t *keys = array_keys(list);
        for (uint32_t i = 0; i < list->size; i++)
            if (keys[i] == element)
                return MOLT_UNCHANGED;
        keys[list->size++] = element;
    } else if (singles_has(singles, node, element)) {
        return MOLT_UNCHANGED;
    } else if (!*cell) {
        *cell = element + 1;
    } else if (list ? !layout_insert(&long_layout, list, element, heap)
                    : lengthen(singles, cell, element, heap) < 0) {
        return MOLT_ERROR_MEMORY;
    }
    singles->count++;
    return MOLT_OK;
}

static void free_long(struct singles *singles, uint32_t cell, struct heap *heap)
{
    struct list *list = singles_long(singles, cell);
    list_clear(list, heap);
    list->size = singles->first_free;
    singles->first_free = cell - CELL_IS_LONG + 1;
}

void singles_clear(struct singles *singles, molt_node node, struct heap *heap)
{
    const uint32_t cell = singles_cell(singles, node);
    singles->count -= singles_size(singles, node);
    if (cell >= CELL_IS_LONG)
        free_long(singles, cell, heap);
    if (cell)
        ((uint32_t *)singles->cells.items)[node] = 0;
}

bool singles_remove(struct singles *singles, molt_node node, molt_node element, struct heap *heap)
{
    if (!singles_has(singles, node, element))
        return false;
    uint32_t *cell = (uint32_t *)singles->cells.items + node;
    singles->count--;
    if (*cell < CELL_IS_LONG) {
        *cell = 0;
        return true;
    }
    struct list *list = singles_long(singles, *cell);
    layout_remove(&long_layout, list, element, heap);
    if (list->size == 1) {
        molt_node left;
        list_gather(list, &left);
        free_long(singles, *cell, heap);
        *cell = left + 1;
    }
    return true;
}

molt_span singles_walk(const struct singles *singles, molt_node node, molt_cursor *cursor)
{
    const uint32_t cell = singles_cell(singles, node);
    if (cell >= CELL_IS_LONG)
        return walk_list(singles_long(singles, cell), cursor);
    struct walk *walk = walk_of(cursor);
    walk->step = NULL;
    walk->list.remaining = 0;
    walk->buffer.nodes[0] = cell - 1;
    return (molt_span){walk->buffer.nodes, cell != 0};
}

void singles_release(struct singles *singles, struct heap *heap)
{
    struct list *longs = singles->longs.items;
    while (singles->first_free) {
        struct list *list = &longs[singles->first_free - 1];
        singles->first_free = list->size;
        list->size = 0;
    }
    for (uint32_t place = 0; place < singles->long_limit; place++)
        list_clear(&longs[place], heap);
    column_release(&singles->cells, heap);
    column_release(&singles->longs, heap);
    *singles = (struct singles){0};
}
