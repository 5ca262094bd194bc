/* Arguments are converted before the guard is asked, since that may run Python code. */
#include "python/native/graph.h"

#include "python/native/allocator.h"
#include "python/native/listings.h"
#include "python/native/long_calls.h"
#include "python/native/names.h"

#include <molt/adapt.h>

#include <math.h>

static PyObject *create(PyTypeObject *type, PyObject *arguments, PyObject *keywords)
{
    (void)arguments;
    (void)keywords;
    struct graph_object *self = (struct graph_object *)PyType_GenericAlloc(type, 0);
    if (!self || molt_graph_create(&self->graph, MOLT_UNDIRECTED) >= 0)
        return (PyObject *)self;
    Py_DECREF(self);
    return raise_status(MOLT_ERROR_MEMORY, NULL);
}

static void destroy(struct graph_object *self)
{
    PyTypeObject *type = Py_TYPE(&self->head);
    if (!self->guard.is_held) /* or else a fork has caught it in the middle of a change */
        molt_graph_destroy(self->graph);
    allocator_trim();
    guard_release(&self->guard);
    (__extension__(freefunc) PyType_GetSlot(type, Py_tp_free))(self);
    Py_DECREF(type);
}

static PyObject *reset(struct graph_object *self, PyObject *directed)
{
    molt_graph *graph;
    if (!guard_await(&self->guard))
        return NULL;
    if (molt_graph_create(&graph, directed == Py_True ? MOLT_DIRECTED : MOLT_UNDIRECTED) < 0)
        return raise_status(MOLT_ERROR_MEMORY, NULL);
    molt_graph_destroy(self->graph);
    self->graph = graph;
    Py_RETURN_NONE;
}

static PyObject *none_unless_failed(molt_status status)
{
    return status < 0 ? raise_status(status, NULL) : Py_NewRef(Py_None);
}

typedef PyObject *node_action(molt_graph *graph, molt_name node, PyObject *given);

static inline PyObject *with_node(struct graph_object *self, PyObject *given, node_action *action)
{
    struct held_name node;
    if (!hold_name(&node, given))
        return NULL;
    PyObject *result = guard_await(&self->guard) ? action(self->graph, node.name, given) : NULL;
    held_name_release(&node);
    return result;
}

static PyObject *raise_no_node(PyObject *given)
{
    return raise_error("NotFoundError", "the graph has no node %R", given);
}

static PyObject *add_named(molt_graph *graph, molt_name node, PyObject *given)
{
    (void)given;
    return none_unless_failed(molt_add_node(graph, node));
}

static PyObject *remove_named(molt_graph *graph, molt_name node, PyObject *given)
{
    const molt_status status = molt_remove_node(graph, node);
    return status == MOLT_UNCHANGED ? raise_no_node(given) : none_unless_failed(status);
}

static PyObject *find_named(molt_graph *graph, molt_name node, PyObject *given)
{
    (void)given;
    return PyBool_FromLong(molt_find_node(graph, node) != MOLT_NO_NODE);
}

static PyObject *add_node(struct graph_object *self, PyObject *node)
{
    return with_node(self, node, add_named);
}

static PyObject *remove_node(struct graph_object *self, PyObject *node)
{
    return with_node(self, node, remove_named);
}

static PyObject *has_node(struct graph_object *self, PyObject *node)
{
    return with_node(self, node, find_named);
}

static PyObject *ends_of(struct graph_object *self, PyObject *given, molt_direction direction)
{
    struct held_name name;
    if (!hold_name(&name, given))
        return NULL;
    PyObject *list = PyList_New(0);
    if (list && guard_await(&self->guard)) {
        const molt_node node = molt_find_node(self->graph, name.name);
        if (node == MOLT_NO_NODE)
            raise_no_node(given);
        else
            append_neighbors(list, self->graph, node, direction);
    }
    held_name_release(&name);
    if (PyErr_Occurred())
        Py_CLEAR(list);
    return list;
}

static PyObject *neighbors(struct graph_object *self, PyObject *node)
{
    return ends_of(self, node, MOLT_OUT);
}

static PyObject *predecessors(struct graph_object *self, PyObject *node)
{
    return ends_of(self, node, MOLT_IN);
}

/* The arguments of a call on an edge. */
struct edge {
    PyObject *given[3]; /* the source, the target, and the weight or NULL */
    struct held_name source, target;
    double weight;
};

static size_t place_of_keyword(PyObject *keyword, size_t places)
{
    static const char *const names[] = {"source", "target", "weight"};
    size_t place = places;
    while (place-- && PyUnicode_CompareWithASCIIString(keyword, names[place]) != 0)
        continue;
    return place;
}

static bool sort_arguments(struct edge *edge, size_t places, PyObject *const *arguments,
                           size_t count, PyObject *keywords)
{
    if (count > places)
        return raise_error("ArgumentTypeError", "the call takes at most %zu arguments", places);
    for (size_t i = 0; i < 3; i++)
        edge->given[i] = i < count ? arguments[i] : NULL;
    for (Py_ssize_t i = 0, named = keywords ? PyTuple_Size(keywords) : 0; i < named; i++) {
        PyObject *keyword = PyTuple_GetItem(keywords, i);
        const size_t place = place_of_keyword(keyword, places);
        if (place >= places || edge->given[place])
            return raise_error("ArgumentTypeError", "unexpected or repeated argument %R", keyword);
        edge->given[place] = arguments[count + (size_t)i];
    }
    return (edge->given[0] && edge->given[1]) ||
           raise_error("ArgumentTypeError", "the call needs a source and a target");
}

static bool convert_weight(struct edge *edge)
{
    PyObject *given = edge->given[2] = edge->given[2] == Py_None ? NULL : edge->given[2];
    edge->weight = given ? PyFloat_AsDouble(given) : 1;
    if (edge->weight == -1 && PyErr_Occurred()) {
        if (PyErr_ExceptionMatches(PyExc_TypeError) || PyErr_ExceptionMatches(PyExc_OverflowError))
            raise_error("ArgumentTypeError", "a weight is a float, not %.80R", given);
        return false;
    }
    return !isnan(edge->weight) || raise_error("ArgumentError", "the weight is missing: it is NaN");
}

typedef PyObject *edge_action(molt_graph *graph, const struct edge *edge);

static inline PyObject *with_edge(struct graph_object *self, PyObject *const *arguments,
                                  Py_ssize_t count, PyObject *keywords, size_t places,
                                  edge_action *action)
{
    struct edge edge;
    if (!sort_arguments(&edge, places, arguments, (size_t)count, keywords) ||
        !convert_weight(&edge) || !hold_name(&edge.source, edge.given[0]))
        return NULL;
    PyObject *result = NULL;
    if (hold_name(&edge.target, edge.given[1])) {
        result = guard_await(&self->guard) ? action(self->graph, &edge) : NULL;
        held_name_release(&edge.target);
    }
    held_name_release(&edge.source);
    return result;
}

static PyObject *raise_no_edge(const struct edge *edge)
{
    return raise_error("NotFoundError", "the graph has no edge from %R to %R", edge->given[0],
                       edge->given[1]);
}

static PyObject *add(molt_graph *graph, const struct edge *edge)
{
    if (!edge->given[2])
        return none_unless_failed(molt_add_edge(graph, edge->source.name, edge->target.name));
    const molt_update update = {MOLT_ADD_EDGE, true, edge->source.name, edge->target.name,
                                edge->weight};
    return none_unless_failed(molt_apply(graph, &update, 1, NULL));
}

static PyObject *take_away(molt_graph *graph, const struct edge *edge)
{
    const molt_status status = molt_remove_edge(graph, edge->source.name, edge->target.name);
    return status == MOLT_UNCHANGED ? raise_no_edge(edge) : none_unless_failed(status);
}

static PyObject *find(molt_graph *graph, const struct edge *edge)
{
    return PyBool_FromLong(molt_has_edge(graph, edge->source.name, edge->target.name));
}

static PyObject *weigh(molt_graph *graph, const struct edge *edge)
{
    const double weight = molt_edge_weight(graph, molt_find_node(graph, edge->source.name),
                                           molt_find_node(graph, edge->target.name));
    return isnan(weight) ? raise_no_edge(edge) : PyFloat_FromDouble(weight);
}

#define EDGE_METHOD(name, places, action)                                                          \
    static PyObject *name(struct graph_object *self, PyObject *const *arguments, Py_ssize_t count, \
                          PyObject *keywords)                                                      \
    {                                                                                              \
        return with_edge(self, arguments, count, keywords, places, action);                        \
    }
EDGE_METHOD(add_edge, 3, add)
EDGE_METHOD(remove_edge, 2, take_away)
EDGE_METHOD(has_edge, 2, find)
EDGE_METHOD(weight, 2, weigh)

static PyObject *number_of_nodes(struct graph_object *self, PyObject *unused)
{
    (void)unused;
    return guard_await(&self->guard) ? PyLong_FromSize_t(molt_node_count(self->graph)) : NULL;
}

static PyObject *number_of_edges(struct graph_object *self, PyObject *unused)
{
    (void)unused;
    return guard_await(&self->guard) ? PyLong_FromSize_t(molt_edge_count(self->graph)) : NULL;
}

static PyObject *is_directed(struct graph_object *self, PyObject *unused)
{
    (void)unused;
    return guard_await(&self->guard) ? PyBool_FromLong(molt_is_directed(self->graph)) : NULL;
}

static PyObject *backends(struct graph_object *self, PyObject *unused)
{
    (void)unused;
    return guard_await(&self->guard) ? PyUnicode_FromString(molt_backends(self->graph)) : NULL;
}

/* Python reads the signature from the first line of the text. */
#define METHOD(name, flags, parameters, text)                                                      \
    {                                                                                              \
#name, (PyCFunction)(void (*)(void))(name), flags,                                         \
            #name "($self" parameters ")\n--\n\n" text                                             \
    }
#define PRIVATE_METHOD(name, function, flags)                                                      \
    {                                                                                              \
        name, (PyCFunction)(void (*)(void))(function), flags, NULL                                 \
    }
#define ON_EDGE (METH_FASTCALL | METH_KEYWORDS)

static PyMethodDef methods[] = {
    METHOD(add_node, METH_O, ", node, /", "Add the node, unless it is there."),
    METHOD(remove_node, METH_O, ", node, /",
           "Remove the node and its edges, or raise NotFoundError."),
    METHOD(has_node, METH_O, ", node, /", "Return whether the graph has the node."),
    METHOD(add_edge, ON_EDGE, ", /, source, target, weight=None",
           "Add the edge and its ends, unless they are there.\n\n"
           "A weight replaces the edge's. Without one, a new edge weighs 1."),
    METHOD(remove_edge, ON_EDGE, ", /, source, target",
           "Remove the edge and keep its ends, or raise NotFoundError."),
    METHOD(has_edge, ON_EDGE, ", /, source, target", "Return whether the graph has the edge."),
    METHOD(weight, ON_EDGE, ", /, source, target",
           "Return the edge's weight, or raise NotFoundError."),
    METHOD(neighbors, METH_O, ", node, /",
           "Return a new list of the nodes that the node's edges lead to, in no set order.\n\n"
           "A node with a self-loop is among them. An unknown node raises NotFoundError."),
    METHOD(predecessors, METH_O, ", node, /",
           "Return a new list of the nodes whose edges lead to the node, as neighbors does."),
    METHOD(number_of_nodes, METH_NOARGS, ", /", "Return how many nodes the graph has."),
    METHOD(number_of_edges, METH_NOARGS, ", /",
           "Return how many edges the graph has, self-loops included."),
    METHOD(is_directed, METH_NOARGS, ", /", "Return whether the edges have a direction."),
    PRIVATE_METHOD("_reset", reset, METH_O),
    PRIVATE_METHOD("_backends", backends, METH_NOARGS),
    PRIVATE_METHOD("_list", graph_list, METH_O),
    PRIVATE_METHOD("_swaps", graph_list_swaps, METH_NOARGS),
    PRIVATE_METHOD("_add_edges", graph_add_edges, METH_VARARGS),
    PRIVATE_METHOD("_read", graph_read, METH_VARARGS),
    PRIVATE_METHOD("_write", graph_write, METH_VARARGS),
    PRIVATE_METHOD("_compute", graph_compute, METH_VARARGS),
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_new, __extension__(void *) create},
    {Py_tp_dealloc, __extension__(void *) destroy},
    {Py_tp_methods, methods},
    {0},
};

PyType_Spec graph_spec = {"molt._native.Graph", sizeof(struct graph_object), 0,
                          Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE, slots};
