/* About how many different values an attribute has, by which the planner chooses between keys. */
#ifndef MOLT_CORE_REWRITE_MODEL_DISTINCT_VALUES_H
#define MOLT_CORE_REWRITE_MODEL_DISTINCT_VALUES_H

#include "core/rewrite/model/typed_graph.h"

/* Among the nodes of that type, in one pass. It is at least 1, and depends on the values alone. */
uint64_t distinct_values_estimate(const struct typed_graph *graph, unsigned type,
                                  unsigned attribute);

#endif
