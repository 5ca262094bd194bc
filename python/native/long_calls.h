/* The calls that release the GIL. Each takes a Request first; _native.pyi gives the rest. */
#ifndef MOLT_PYTHON_NATIVE_LONG_CALLS_H
#define MOLT_PYTHON_NATIVE_LONG_CALLS_H

#include "python/native/graph.h"

PyObject *command_call(PyObject *module, PyObject *arguments);

PyObject *graph_add_edges(struct graph_object *self, PyObject *arguments);
PyObject *graph_read(struct graph_object *self, PyObject *arguments);
PyObject *graph_write(struct graph_object *self, PyObject *arguments);
PyObject *graph_compute(struct graph_object *self, PyObject *arguments);

#endif
