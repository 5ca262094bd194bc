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

/* A cell owns its string. False when memory runs out. */
bool cell_make(struct typed_graph *graph, unsigned attribute, molt_value value, uint64_t *cell);
molt_value cell_value(const struct typed_graph *graph, unsigned attribute, uint64_t cell);

/* The same, but MOLT_UNSET for an unsettable attribute that is unset. */
molt_value cell_state(const struct typed_graph *graph, unsigned attribute, uint64_t cell);
void cell_free(struct typed_graph *graph, unsigned attribute, uint64_t cell);

#endif
