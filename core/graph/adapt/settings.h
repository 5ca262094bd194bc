/* Setting and asking how a graph adapts, beyond <molt/adapt.h>. */
#ifndef MOLT_CORE_GRAPH_ADAPT_SETTINGS_H
#define MOLT_CORE_GRAPH_ADAPT_SETTINGS_H

#include "recommender/decision.h"

/* Samples accesses even while the graph does not adapt by itself. */
void graph_set_sampling(molt_graph *graph, bool sampling);

bool graph_has_memory_limit(const molt_graph *graph);

/* Says how much of the memory limit is taken by what runs on the graph. The store gets the rest. */
void graph_share_memory_limit(molt_graph *graph, size_t bytes);

/* What was last said there. */
size_t graph_bytes_beside(const molt_graph *graph);

/* Everything counted so far, on all channels. It lasts until the next writer. */
const struct profile *graph_profile(molt_graph *graph);

/* For a caller in that profile. */
const char *graph_caller_name(const molt_graph *graph, unsigned caller);

/* Prices from this table from now on, and forgets the corrections. Fails with MOLT_ERROR_MEMORY. */
molt_status graph_use_costs(molt_graph *graph, const struct cost_table *table);

/* Says that a model will be attached, so that a SPEC may already ask for edge_type=single. */
void graph_expect_edge_types(molt_graph *graph);

/* Records where the edge types lie, for molt_backends and for new types. It moves none. */
void graph_note_edge_types(molt_graph *graph, enum edge_type_form form);

/* Reads a SPEC, and fails with MOLT_ERROR_ARGUMENT if it is bad or this graph cannot follow it. */
molt_status graph_read_spec(const molt_graph *graph, const char *spec,
                            struct configuration *configuration, molt_error *error);

#endif
