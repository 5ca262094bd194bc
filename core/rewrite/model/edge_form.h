/*
 * Each edge type lies either in the lists of its layer, or in `single`. This samples its updates,
 * and moves it when recommender/policies/single_policy.h or a SPEC says so.
 */
#ifndef MOLT_CORE_REWRITE_MODEL_EDGE_FORM_H
#define MOLT_CORE_REWRITE_MODEL_EDGE_FORM_H

#include "core/rewrite/model/typed_graph.h"

enum {
    FORM_SAMPLING = 32 /* one update in so many is looked at */
};

/* Notes the lengths of the lists that an update has met, as that many samples. */
void edge_form_sample(struct typed_graph *graph, unsigned type, molt_edge edge, uint32_t samples);

/* The same for that many updates, which have met no long list. */
void edge_form_note_short(struct typed_graph *graph, unsigned type, size_t updates);

/* At a safe point: moves the types for which that has been paid. */
void edge_forms_adapt(struct typed_graph *graph);

/* Past the memory limit: moves types to their smaller form, if the graph adapts. */
void edge_forms_shrink(struct typed_graph *graph);

/* Puts a new type, which has no edges, where the SPEC asks. */
void edge_form_start(struct typed_graph *graph, unsigned type);

/* Moves all types that can lie in that form. After MOLT_ERROR_MEMORY, some have moved. */
molt_status edge_forms_request(struct typed_graph *graph, enum edge_type_form form,
                               const char *reason);

/* Moves the types that have come to have an order to lists. Fails with MOLT_ERROR_MEMORY. */
molt_status edge_forms_follow_order(struct typed_graph *graph);

/* Moves a type to the other form, whatever that costs. Fails with MOLT_ERROR_MEMORY. */
molt_status edge_form_change(struct typed_graph *graph, unsigned type, const char *reason);

/* Gives all nodes their cells, or else moves the type to lists. Fails with MOLT_ERROR_MEMORY. */
molt_status edge_form_reserve(struct typed_graph *graph, unsigned type);

#endif
