/* Adding the edges of two or three columns to a graph, in batches. */
#ifndef MOLT_PYTHON_NATIVE_EDGE_COLUMNS_H
#define MOLT_PYTHON_NATIVE_EDGE_COLUMNS_H

#include "python/native/call.h"
#include "python/native/column.h"

struct edge_columns {
    const molt_column *ends[2];
    const double *weights; /* may be NULL */
    size_t count;
};

/* From capsules, of which the last may be None. False with an exception set. */
bool edge_columns_open(struct edge_columns *edges, PyObject *sources, PyObject *targets,
                       PyObject *weights);

/* Needs no GIL. A value that is missing or names no node is found before any edge is added. */
molt_status edge_columns_add(const struct edge_columns *edges, molt_graph *graph,
                             struct call *call);

#endif
