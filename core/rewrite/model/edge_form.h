/*
 * Each edge type lies either in the lists of its layer, or in `single`. It moves when what it has
 * lost by the counts of its updates reaches the price of the move, as a layer's lists do.
 */
#ifndef MOLT_CORE_REWRITE_MODEL_EDGE_FORM_H
#define MOLT_CORE_REWRITE_MODEL_EDGE_FORM_H

#include "core/rewrite/model/typed_graph.h"

enum {
    FORM_SAMPLING = 32 /* one update in so many is looked at */
};

/* Notes the lengths of the lists that an update has met. */
void edge_form_sample(struct typed_graph *graph, unsigned type, molt_edge edge);

/* The same for that many updates, which have met no long list. */
void edge_form_note_short(struct typed_graph *graph, unsigned type, size_t updates);

/* At a safe point: moves the types for which that has been paid. */
void edge_forms_adapt(struct typed_graph *graph);

/* Moves a type to the other form, whatever that costs. Fails with MOLT_ERROR_MEMORY. */
molt_status edge_form_change(struct typed_graph *graph, unsigned type, const char *reason);

/* Gives all nodes their cells, or else moves the type to lists. Fails with MOLT_ERROR_MEMORY. */
molt_status edge_form_reserve(struct typed_graph *graph, unsigned type);

#endif
