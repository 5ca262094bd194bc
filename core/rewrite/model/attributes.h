/* Reading and setting the attributes of a typed graph's nodes. */
#ifndef MOLT_CORE_REWRITE_MODEL_ATTRIBUTES_H
#define MOLT_CORE_REWRITE_MODEL_ATTRIBUTES_H

#include "core/rewrite/model/typed_graph.h"

/* A string lasts until the attribute is next set. */
molt_value typed_get(const struct typed_graph *graph, molt_node node, unsigned attribute);

/* Whether it is as on a new node. An unsettable attribute is then unset. */
bool typed_is_initial(const struct typed_graph *graph, molt_node node, unsigned attribute);

/* The value has been through attribute_convert, or is MOLT_UNSET to make it as on a new node. */
molt_status typed_set(struct typed_graph *graph, molt_node node, unsigned attribute,
                      molt_value value);

/*
 * An attribute that holds nothing but integers, or nothing but reals, to be reached without a call.
 * It lasts until the next typed_set.
 */
struct number_column {
    uint64_t *cells;
    size_t capacity;
    molt_value initial;
};

/* False for any other attribute. */
bool number_column_open(struct number_column *column, const struct typed_graph *graph,
                        unsigned attribute);

static inline molt_value number_column_at(const struct number_column *column, molt_node node)
{
    const uint64_t cell = node < column->capacity ? column->cells[node] : 0;
    return (molt_value){column->initial.kind,
                        {.integer = (int64_t)cell ^ column->initial.as.integer}};
}

/* Tells nobody. The node is below the capacity. Returns whether that has changed it. */
static inline bool number_column_set(const struct number_column *column, molt_node node,
                                     molt_value number)
{
    const uint64_t old = column->cells[node];
    return (column->cells[node] = (uint64_t)(number.as.integer ^ column->initial.as.integer)) !=
           old;
}

/* The same as number_column_open, with cells for all nodes. False too when memory runs out. */
bool number_column_reserve(struct number_column *column, struct typed_graph *graph,
                           unsigned attribute);

/* A cell owns its string. False when memory runs out. */
bool cell_make(struct typed_graph *graph, unsigned attribute, molt_value value, uint64_t *cell);
molt_value cell_value(const struct typed_graph *graph, unsigned attribute, uint64_t cell);

/* The same, but MOLT_UNSET for an unsettable attribute that is unset. */
molt_value cell_state(const struct typed_graph *graph, unsigned attribute, uint64_t cell);
void cell_free(struct typed_graph *graph, unsigned attribute, uint64_t cell);

#endif
