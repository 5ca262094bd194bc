/*
 * The stop of the call that is at work on a graph, for whatever runs on it. Safe points poll it,
 * and updates then fail with MOLT_ERROR_STOPPED. Work that goes long without one polls it itself.
 */
#ifndef MOLT_CORE_GRAPH_STORE_STOPPING_H
#define MOLT_CORE_GRAPH_STORE_STOPPING_H

#include "support/stop.h"

#include <molt/graph.h>

/* It is a writer. NULL takes the stop away, which must happen before that is gone. */
void graph_set_stop(molt_graph *graph, struct stop *stop);

/* NULL if there is none. */
struct stop *graph_stop(const molt_graph *graph);

/* As stop_poll_at. */
static inline bool graph_poll_at(const molt_graph *graph, size_t step)
{
    return stop_poll_is_due(step) && stop_poll(graph_stop(graph));
}

#endif
