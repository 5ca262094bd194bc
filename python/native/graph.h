/* _native.Graph, on which molt.Graph builds: the type, and the calls that take one node or edge. */
#ifndef MOLT_PYTHON_NATIVE_GRAPH_H
#define MOLT_PYTHON_NATIVE_GRAPH_H

#include "python/native/guard.h"

#include <molt/graph.h>

struct graph_object {
    PyObject head;
    molt_graph *graph;
    struct guard guard;
};

extern PyType_Spec graph_spec;

#endif
