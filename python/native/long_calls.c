#include "python/native/long_calls.h"

#include "python/native/allocator.h"
#include "python/native/call.h"
#include "python/native/edge_columns.h"
#include "python/native/listings.h"

#include <molt/command.h>

#include <stdlib.h>

PyObject *command_call(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *request;
    const char *name, *operands[2] = {0};
    struct call call;
    if (!PyArg_ParseTuple(arguments, "O!sy|y", &PyTuple_Type, &request, &name, &operands[0],
                          &operands[1]) ||
        !call_begin(&call, request))
        return NULL;
    char *printed = NULL;
    size_t printed_bytes = 0;
    FILE *output = open_memstream(&printed, &printed_bytes);
    molt_command *command = NULL;
    molt_status status = output ? molt_command_create(&command, name, operands, operands[1] ? 2 : 1,
                                                      call.options, &call.error)
                                : MOLT_ERROR_MEMORY;
    const bool is_endless = command && molt_command_traits(command) & MOLT_COMMAND_ENDLESS;
    if (status >= 0)
        status = molt_command_run(command, output, &call.error);
    molt_command_destroy(command);
    allocator_trim();
    if (output && (ferror(output) | fclose(output)) && status >= 0)
        status = MOLT_ERROR_MEMORY;
    if (!call_end(&call, status) && is_endless && status >= 0 &&
        PyErr_ExceptionMatches(PyExc_KeyboardInterrupt))
        PyErr_Clear(); /* which is how it is meant to end */
    PyObject *result =
        PyErr_Occurred() ? NULL : PyBytes_FromStringAndSize(printed, (Py_ssize_t)printed_bytes);
    free(printed);
    return result;
}

static bool begin_on_graph(struct graph_object *self, struct call *call, PyObject *request)
{
    if (!guard_take(&self->guard))
        return false;
    if (call_begin(call, request))
        return true;
    guard_give_back(&self->guard);
    return false;
}

/* The same for a method whose arguments are a request and one text. */
static bool begin_with_text(struct graph_object *self, struct call *call, PyObject *arguments,
                            const char **text)
{
    PyObject *request;
    return PyArg_ParseTuple(arguments, "O!y", &PyTuple_Type, &request, text) &&
           begin_on_graph(self, call, request);
}

static PyObject *end_on_graph(struct graph_object *self, struct call *call, molt_status status)
{
    const bool has_worked = call_end(call, status);
    guard_give_back(&self->guard);
    return has_worked ? Py_NewRef(Py_None) : NULL;
}

PyObject *graph_add_edges(struct graph_object *self, PyObject *arguments)
{
    PyObject *request, *sources, *targets, *weights;
    struct edge_columns edges;
    struct call call;
    if (!PyArg_ParseTuple(arguments, "O!OOO", &PyTuple_Type, &request, &sources, &targets,
                          &weights) ||
        !edge_columns_open(&edges, sources, targets, weights) ||
        !begin_on_graph(self, &call, request))
        return NULL;
    return end_on_graph(self, &call, edge_columns_add(&edges, self->graph, &call));
}

PyObject *graph_read(struct graph_object *self, PyObject *arguments)
{
    const char *path;
    struct call call;
    if (!begin_with_text(self, &call, arguments, &path))
        return NULL;
    molt_graph *graph;
    const molt_status status = molt_read_graph(&graph, path, call.options, &call.error);
    if (status >= 0) {
        molt_graph_destroy(self->graph);
        self->graph = graph;
    }
    return end_on_graph(self, &call, status);
}

PyObject *graph_write(struct graph_object *self, PyObject *arguments)
{
    const char *path;
    struct call call;
    if (!begin_with_text(self, &call, arguments, &path))
        return NULL;
    return end_on_graph(self, &call,
                        molt_write_graph(self->graph, path, call.options, &call.error));
}

PyObject *graph_compute(struct graph_object *self, PyObject *arguments)
{
    PyObject *result = NULL;
    const char *program;
    struct call call;
    if (!begin_with_text(self, &call, arguments, &program))
        return NULL;
    const size_t bytes = molt_node_limit(self->graph) * sizeof(double);
    double *values = malloc(bytes + 1);
    if (call_end(&call, values
                            ? molt_compute(self->graph, program, values, call.options, &call.error)
                            : MOLT_ERROR_MEMORY))
        result = Py_BuildValue("Ny#", list_names_by_number(self->graph), values, (Py_ssize_t)bytes);
    guard_give_back(&self->guard);
    free(values);
    return result;
}
