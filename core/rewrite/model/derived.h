/*
 * Ecore's derived features, such as eAllAttributes. They are edges and attributes like any other,
 * but are there only from the first rule that reads them to the end of the run.
 */
#ifndef MOLT_CORE_REWRITE_MODEL_DERIVED_H
#define MOLT_CORE_REWRITE_MODEL_DERIVED_H

#include "core/rewrite/model/typed_graph.h"

/* For a graph on one rank that is not logging. These fail with MOLT_ERROR_MEMORY. */
molt_status derived_refresh(struct typed_graph *graph);
molt_status derived_clear(struct typed_graph *graph);

/* Whether a node of that type may be one of Ecore's, and so go into a derived feature. */
bool derived_may_depend_on(const struct schema *schema, unsigned type);

#endif
