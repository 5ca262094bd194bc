#include "core/graph/store/singles.h"

#include "core/graph/store/walk.h"
#include "datastructures/vector/sort.h"

enum {
    SHORT_ARRAY = 8, /* which is searched faster than a call is made */
    LONGEST_ARRAY = 128
};

static const struct layout long_layout = {
    2, {{0, LONGEST_ARRAY, BACKEND_ARRAY}, {LONGEST_ARRAY, LAYOUT_NO_END, BACKEND_HASH}}};

/* Gives the cell a place for a long list, which the caller fills. NULL when memory runs out. */
static ALWAYS_INLINE struct list *place_long(struct singles *singles, uint32_t *cell,
                                             struct heap *heap)
{
    static const struct list empty = {.backend = BACKEND_ARRAY};
    if (!singles->first_free && !column_reserve(&singles->longs, singles->long_limit + (size_t)1,
                                                &empty, sizeof empty, heap))
        return NULL;
    *cell = CELL_IS_LONG + (singles->first_free ? singles->first_free - 1 : singles->long_limit++);
    struct list *list = singles_long(singles, *cell);
    singles->first_free = singles->first_free ? list->size : 0;
    *list = empty;
    return list;
}

static bool lengthen(struct singles *singles, uint32_t *cell, molt_node element, struct heap *heap)
{
    const molt_node first = *cell - 1;
    struct list *list = place_long(singles, cell, heap);
    if (list)
        *list = (struct list){.tiny = {first, element}, .size = 2, .backend = BACKEND_ARRAY};
    return list;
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
                    : !lengthen(singles, cell, element, heap)) {
        return MOLT_ERROR_MEMORY;
    }
    singles->count++;
    return MOLT_OK;
}

/* For a node that has no element yet, and gets at least two, which differ. */
static molt_status start_long(struct singles *singles, uint32_t *cell, molt_span elements,
                              struct heap *heap)
{
    const size_t bytes = elements.count * sizeof(molt_node);
    const bool is_tiny = elements.count == 2;
    uint32_t *block = is_tiny ? NULL : heap_allocate(heap, bytes);
    struct list *list = is_tiny || block ? place_long(singles, cell, heap) : NULL;
    if (!list) {
        heap_free(heap, block, bytes);
        return MOLT_ERROR_MEMORY;
    }
    if (block) {
        list->block = block;
        list->capacity = heap_class_of(bytes);
    }
    uint32_t *keys = block ? block : list->tiny;
    for (size_t i = 0; i < elements.count; i++)
        keys[i] = elements.nodes[i];
    list->size = (uint32_t)elements.count;
    singles->count += elements.count;
    return MOLT_OK;
}

molt_status singles_add_all(struct singles *singles, molt_node node, molt_span elements,
                            struct heap *heap)
{
    uint32_t *cell = (uint32_t *)singles->cells.items + node;
    if (!*cell && elements.count > 1 && elements.count < LONGEST_ARRAY &&
        keys_ascend(elements.nodes, elements.count, false))
        return start_long(singles, cell, elements, heap);
    for (size_t i = 0; i < elements.count; i++)
        if (singles_add(singles, node, elements.nodes[i], heap) < 0)
            return MOLT_ERROR_MEMORY;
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
