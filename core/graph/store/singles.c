#include "core/graph/store/singles.h"

#include "core/graph/store/walk.h"

enum {
    SHORT_ARRAY = 8,   /* which is searched faster than a call is made */
    MOST_AT_ONCE = 64, /* of a new list; below the next tier */
    LONGEST_ARRAY = 128
};

static const struct layout long_layout = {
    2, {{0, LONGEST_ARRAY, BACKEND_ARRAY}, {LONGEST_ARRAY, LAYOUT_NO_END, BACKEND_HASH}}};

static ALWAYS_INLINE bool place_long(struct singles *singles, uint32_t *cell, struct list list,
                                     struct heap *heap)
{
    const struct list empty = list_empty(BACKEND_ARRAY, false);
    if (!singles->first_free && !column_reserve(&singles->longs, singles->long_limit + (size_t)1,
                                                &empty, sizeof empty, heap))
        return false;
    const uint32_t place = singles->first_free ? singles->first_free - 1 : singles->long_limit++;
    *cell = CELL_IS_LONG + place;
    singles->first_free = singles->first_free ? singles_long(singles, *cell)->size : 0;
    *singles_long(singles, *cell) = list;
    return true;
}

static bool lengthen(struct singles *singles, uint32_t *cell, molt_node element, struct heap *heap)
{
    return place_long(
        singles, cell,
        (struct list){.tiny = {*cell - 1, element}, .size = 2, .backend = BACKEND_ARRAY}, heap);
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

/* Copies each element once, and returns how many there are. Ascending ones need no search. */
static ALWAYS_INLINE uint32_t copy_distinct(molt_span elements, uint32_t *keys)
{
    molt_node greatest = 0;
    uint32_t size = 0;
    for (size_t i = 0; i < elements.count; i++) {
        const molt_node element = elements.nodes[i];
        uint32_t place = element > greatest ? size : 0;
        while (place < size && keys[place] != element)
            place++;
        keys[size] = element;
        size += place == size;
        greatest = element > greatest ? element : greatest;
    }
    return size;
}

/* For a node that has no element yet, and gets at least two. */
static molt_status start_long(struct singles *singles, uint32_t *cell, const molt_node *keys,
                              uint32_t size, struct heap *heap)
{
    struct list list = {.tiny = {keys[0], keys[1]}, .size = size, .backend = BACKEND_ARRAY};
    if (size > COUNT_OF(list.tiny)) {
        list.capacity = heap_class_of(size * sizeof *keys);
        if (!(list.block = heap_allocate(heap, vector_room_bytes(&list))))
            return MOLT_ERROR_MEMORY;
        for (uint32_t i = 0; i < size; i++)
            ((uint32_t *)list.block)[i] = keys[i];
    }
    if (!place_long(singles, cell, list, heap)) {
        list_clear(&list, heap);
        return MOLT_ERROR_MEMORY;
    }
    singles->count += size;
    return MOLT_OK;
}

molt_status singles_add_all(struct singles *singles, molt_node node, molt_span elements,
                            struct heap *heap)
{
    uint32_t *cell = (uint32_t *)singles->cells.items + node;
    if (!*cell && elements.count > 1 && elements.count <= MOST_AT_ONCE) {
        uint32_t keys[MOST_AT_ONCE];
        const uint32_t size = copy_distinct(elements, keys);
        if (size > 1)
            return start_long(singles, cell, keys, size, heap);
    }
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
