#include "core/graph/adapt/adapter.h"

#include "core/graph/store/placement.h"
#include "recommender/costs/calibration.h"

#include <math.h>
#include <stdlib.h>

/* An estimate of memory must leave room for its own error, and for growth. */
#define BUDGET_SHARE 0.8

molt_status adapter_create(molt_graph *graph)
{
    graph->adapter = calloc(1, sizeof *graph->adapter);
    if (!graph->adapter)
        return MOLT_ERROR_MEMORY;
    graph->adapter->period = 32;
    molt_set_memory_limit(graph, 0);
    molt_set_adapting(graph, true);
    return MOLT_OK;
}

void adapter_destroy(molt_graph *graph)
{
    struct adapter *adapter = graph->adapter;
    if (!adapter)
        return;
    if (adapter->advisor)
        payback_release(&adapter->advisor->payback);
    free(adapter->advisor);
    profile_release(&adapter->drained);
    profile_release(&adapter->pending);
    profile_release(&adapter->total);
    free(adapter);
}

void adapter_set_period(molt_graph *graph)
{
    const struct adapter *adapter = graph->adapter;
    uint32_t period = adapter->adapting || adapter->sampling ? adapter->period : 0;
    profiler_set_period(&graph->profiler, adapter->exact ? 1 : period);
}

void adapter_collect(molt_graph *graph)
{
    struct adapter *adapter = graph->adapter;
    profiler_drain(&graph->profiler, &adapter->drained);
    if (profile_merge(&adapter->total, &adapter->drained)) {
        (void)profile_merge(&adapter->pending, &adapter->drained); /* or a swap comes later */
        adapter->drained.count = 0;
    }
}

double graph_budget_bytes(const molt_graph *graph)
{
    return graph->memory_limit == SIZE_MAX ? INFINITY : BUDGET_SHARE * (double)graph->memory_limit;
}

struct advisor *adapter_advisor(molt_graph *graph)
{
    if (graph->adapter->advisor)
        return graph->adapter->advisor;
    struct advisor *advisor = calloc(1, sizeof *advisor);
    if (advisor) {
        calibration_condense(NULL, AGGREGATE_MEDIAN, &advisor->model.table);
        model_reset(&advisor->model);
        payback_init(&advisor->payback, &graph->configuration);
    }
    return graph->adapter->advisor = advisor;
}

struct situation graph_last_situation(molt_graph *graph)
{
    struct advisor *advisor = graph->adapter->advisor;
    return (struct situation){
        .model = &advisor->model,
        .prices = &advisor->prices,
        .census = &advisor->census,
        .current = &graph->configuration,
        .objective = graph->adapter->objective,
        .budget_bytes = graph_budget_bytes(graph),
    };
}

molt_status graph_situation(molt_graph *graph, struct situation *situation)
{
    struct advisor *advisor = adapter_advisor(graph);
    if (!advisor)
        return MOLT_ERROR_MEMORY;
    store_census(graph, &advisor->census);
    *situation = graph_last_situation(graph);
    return MOLT_OK;
}
