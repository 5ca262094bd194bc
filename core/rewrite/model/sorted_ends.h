/*
 * A search that stops at its first match has to try candidates in an order that no backend decides:
 * that of their numbers. It sorts a short list as it comes to it. A long one would then cost its
 * whole length in each search, so it gets a sorted copy here, which follows the graph's changes.
 */
#ifndef MOLT_CORE_REWRITE_MODEL_SORTED_ENDS_H
#define MOLT_CORE_REWRITE_MODEL_SORTED_ENDS_H

#include "core/rewrite/model/typed_graph.h"

/* The longest list that needs no copy. */
#define FEW_ENDS 32

/* Without the self-loop. It lasts until the graph changes. NULL when memory runs out. */
const struct list *sorted_ends_of(struct typed_graph *graph, struct link link, molt_node node);

/* An edge has come or gone. */
void sorted_ends_follow(struct typed_graph *graph, unsigned type, molt_edge edge, bool added);

/* Drops all copies. */
void sorted_ends_release(struct typed_graph *graph);

#endif
