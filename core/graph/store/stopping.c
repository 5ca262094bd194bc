#include "core/graph/store/stopping.h"

#include "core/graph/store/store.h"

void graph_set_stop(molt_graph *graph, struct stop *stop)
{
    graph->stop = stop;
}

struct stop *graph_stop(const molt_graph *graph)
{
    return graph->stop;
}
