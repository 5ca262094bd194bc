#include "core/rewrite/model/edge_data.h"

#include "core/graph/update/values.h"
#include "core/rewrite/model/edge_form.h"
#include "core/rewrite/model/undo.h"

#include <stdlib.h>

static molt_status put(struct typed_graph *graph, unsigned type, molt_edge edge, unsigned column,
                       union edge_value value)
{
    if (graph->forms[type].is_single && edge_form_change(graph, type, "whose edges get values") < 0)
        return MOLT_ERROR_MEMORY;
    return store_set_edge_value(graph->store, typed_layer(graph, type), edge.source, edge.target,
                                column, value);
}

molt_status typed_set_edge_value(struct typed_graph *graph, unsigned type, molt_edge edge,
                                 unsigned column, union edge_value value)
{
    const union edge_value old = typed_edge_value(graph, type, edge, column);
    if (old.integer == value.integer)
        return MOLT_UNCHANGED;
    if (!undo_reserve(graph, 1) || put(graph, type, edge, column, value) < 0)
        return MOLT_ERROR_MEMORY;
    report_change(graph, CHANGE_EDGE_VALUE + column, type, edge.source, edge.target, old.integer);
    return MOLT_OK;
}

molt_status typed_order_last(struct typed_graph *graph, unsigned type, molt_edge edge)
{
    const molt_node ends[] = {edge.source, edge.target};
    const union edge_value key = {.integer = graph->next_order++};
    for (molt_direction end = MOLT_OUT; end <= MOLT_IN; end++)
        if (typed_is_ordered(graph, type, end) && typed_type(graph, ends[end]) != TYPE_GHOST &&
            put(graph, type, edge, COLUMN_OF_ORDER + end, key) < 0)
            return MOLT_ERROR_MEMORY;
    return MOLT_OK;
}

void typed_log_edge_values(struct typed_graph *graph, unsigned type, molt_edge edge)
{
    for (unsigned column = 0; column < size_min(typed_layer(graph, type)->columns, EDGE_COLUMNS);
         column++)
        if (column == COLUMN_OF_WEIGHTS ||
            typed_type(graph, column == COLUMN_OF_ORDER ? edge.source : edge.target) != TYPE_GHOST)
            undo_log(graph, CHANGE_EDGE_VALUE + column, type, edge.source, edge.target,
                     typed_edge_value(graph, type, edge, column).integer);
}

static struct ordered_end end_of(const struct end_list *list, const struct typed_graph *graph,
                                 molt_node end)
{
    const struct link link = list->link;
    const uint64_t key = typed_is_ordered(graph, link.edge, link.direction)
                             ? typed_edge_value(graph, link.edge, link_edge(link, list->node, end),
                                                COLUMN_OF_ORDER + link.direction)
                                   .integer
                             : 0;
    return (struct ordered_end){key, typed_id(graph, end), end};
}

static int compare_ends(const void *left, const void *right)
{
    const struct ordered_end *a = left, *b = right;
    return a->key != b->key ? (a->key < b->key ? -1 : 1) : (a->id > b->id) - (a->id < b->id);
}

struct filling {
    struct end_list *list;
    const struct typed_graph *graph;
};

static bool add_end(void *context, molt_node end)
{
    const struct filling *filling = context;
    struct end_list *list = filling->list;
    if (list->count == list->capacity &&
        !grow_array(&list->ends, &list->capacity, list->count + 1, sizeof *list->ends))
        return false;
    list->ends[list->count++] = end_of(list, filling->graph, end);
    return true;
}

bool end_list_fill(struct end_list *list, const struct typed_graph *graph, struct link link,
                   molt_node node)
{
    if (list->as_of == graph->changes + 1 && list->node == node && list->link.edge == link.edge &&
        list->link.direction == link.direction)
        return true;
    *list = (struct end_list){list->ends, 0, list->capacity, 0, link, node};
    if (!typed_visit_ends(graph, link.edge, link.direction, node, add_end,
                          &(struct filling){list, graph}))
        return false;
    if (list->count > 1)
        qsort(list->ends, list->count, sizeof *list->ends, compare_ends);
    list->as_of = graph->changes + 1;
    return true;
}

size_t end_list_position(const struct end_list *list, const struct typed_graph *graph,
                         molt_node end)
{
    const struct ordered_end sought = end_of(list, graph, end);
    const struct ordered_end *found =
        bsearch(&sought, list->ends, list->count, sizeof sought, compare_ends);
    return (size_t)(found - list->ends);
}

/* The ends between the two positions pass their keys on. Where keys are equal, all are made anew.
 */
molt_status typed_move_end(struct typed_graph *graph, const struct end_list *list, molt_node end,
                           size_t position)
{
    const size_t from = end_list_position(list, graph, end);
    if (from == position)
        return MOLT_UNCHANGED;
    const bool renumbers = !list->ends->key;
    const size_t low = size_min(from, position), high = size_max(from, position);
    molt_status status = MOLT_OK;
    for (size_t place = renumbers ? 0 : low;
         status >= 0 && place <= (renumbers ? list->count - 1 : high); place++) {
        const size_t old = place < low || place > high ? place
                           : place == position         ? from
                           : from < position           ? place + 1
                                                       : place - 1;
        const uint64_t key = renumbers ? graph->next_order++ : list->ends[place].key;
        status = typed_set_edge_value(
            graph, list->link.edge, link_edge(list->link, list->node, list->ends[old].node),
            COLUMN_OF_ORDER + list->link.direction, (union edge_value){.integer = key});
    }
    return status;
}
