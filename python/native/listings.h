/*
 * A graph's contents as new lists, so that nothing in Python points into a graph that may change.
 * Those that return false have set an exception.
 */
#ifndef MOLT_PYTHON_NATIVE_LISTINGS_H
#define MOLT_PYTHON_NATIVE_LISTINGS_H

#include "python/native/graph.h"

/* It runs no Python code. As in NetworkX, a self-loop makes a node its own neighbour. */
bool append_neighbors(PyObject *list, const molt_graph *graph, molt_node node,
                      molt_direction direction);

/* A name for each number below molt_node_limit(), with None where that is no node. */
PyObject *list_names_by_number(const molt_graph *graph);

/* Those names, and if asked, each edge as (source, target, weight), all as of one moment. */
PyObject *graph_list(struct graph_object *self, PyObject *with_edges);

/* A tuple of each swap's fields. */
PyObject *graph_list_swaps(struct graph_object *self, PyObject *unused);

#endif
