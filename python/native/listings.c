/* Making a tuple may collect garbage, and so run any code. Those that do so take the guard. */
#include "python/native/listings.h"

#include "python/native/names.h"

#include <molt/adapt.h>

#include <math.h>

enum {
    NODES_BETWEEN_SIGNALS = 1024
};

/* Takes the item, which may be NULL. */
static bool append(PyObject *list, PyObject *item)
{
    const bool is_appended = item && PyList_Append(list, item) == 0;
    Py_XDECREF(item);
    return is_appended;
}

static PyObject *unless_failed(PyObject *object)
{
    if (PyErr_Occurred())
        Py_CLEAR(object);
    return object;
}

bool append_neighbors(PyObject *list, const molt_graph *graph, molt_node node,
                      molt_direction direction)
{
    molt_cursor cursor;
    for (molt_span span = molt_neighbors(graph, node, direction, &cursor); span.count;
         span = molt_next(&cursor))
        for (size_t i = 0; i < span.count; i++)
            if (!append(list, name_to_object(molt_node_name(graph, span.nodes[i]))))
                return false;
    return !molt_self_loop_count(graph) || !molt_is_edge(graph, node, node) ||
           append(list, name_to_object(molt_node_name(graph, node)));
}

static bool is_interrupted(molt_node node)
{
    return node % NODES_BETWEEN_SIGNALS == 0 && PyErr_CheckSignals() < 0;
}

PyObject *list_names_by_number(const molt_graph *graph)
{
    PyObject *names = PyList_New(0);
    for (molt_node node = 0; names && node < molt_node_limit(graph); node++)
        if (is_interrupted(node) ||
            !append(names, molt_is_node(graph, node) ? name_to_object(molt_node_name(graph, node))
                                                     : Py_NewRef(Py_None)))
            break;
    return unless_failed(names);
}

static bool append_edge(PyObject *edges, PyObject *names, molt_edge edge, double weight)
{
    return append(edges, Py_BuildValue("OOd", PyList_GetItem(names, edge.source),
                                       PyList_GetItem(names, edge.target), weight));
}

static bool append_edges_from(PyObject *edges, PyObject *names, const molt_graph *graph,
                              molt_node node)
{
    const double loop = molt_self_loop_count(graph) ? molt_edge_weight(graph, node, node) : NAN;
    if (!isnan(loop) && !append_edge(edges, names, (molt_edge){node, node}, loop))
        return false;
    const molt_node least = molt_is_directed(graph) ? 0 : node;
    molt_cursor cursor;
    for (molt_weighted_span span = molt_weighted_neighbors(graph, node, MOLT_OUT, &cursor);
         span.count; span = molt_next_weighted(&cursor))
        for (size_t i = 0; i < span.count; i++)
            if (span.nodes[i] >= least &&
                !append_edge(edges, names, (molt_edge){node, span.nodes[i]}, span.weights[i]))
                return false;
    return true;
}

PyObject *graph_list(struct graph_object *self, PyObject *with_edges)
{
    if (!guard_take(&self->guard))
        return NULL;
    const molt_node limit = with_edges == Py_True ? molt_node_limit(self->graph) : 0;
    PyObject *names = list_names_by_number(self->graph), *edges = names ? PyList_New(0) : NULL;
    for (molt_node node = 0; edges && node < limit; node++)
        if (is_interrupted(node) || !append_edges_from(edges, names, self->graph, node))
            break;
    guard_give_back(&self->guard);
    return Py_BuildValue("NN", names, unless_failed(edges));
}

PyObject *graph_list_swaps(struct graph_object *self, PyObject *unused)
{
    (void)unused;
    if (!guard_take(&self->guard))
        return NULL;
    PyObject *swaps = PyList_New(0);
    for (size_t i = 0; swaps && i < molt_swap_count(self->graph); i++) {
        const molt_swap *swap = molt_swap_at(self->graph, i);
        if (!append(swaps,
                    Py_BuildValue("Kdsssddds", (unsigned long long)swap->batch, swap->at_seconds,
                                  swap->list, swap->from, swap->to, swap->gain_seconds,
                                  swap->price_seconds, swap->took_seconds, swap->explanation)))
            break;
    }
    guard_give_back(&self->guard);
    return unless_failed(swaps);
}
