/* A graph's state for adapting: its settings, its counts so far, and what it takes to decide. */
#ifndef MOLT_CORE_GRAPH_ADAPT_ADAPTER_H
#define MOLT_CORE_GRAPH_ADAPT_ADAPTER_H

#include "core/graph/store/store.h"
#include "recommender/policies/feedback.h"
#include "recommender/policies/payback.h"

/* What it takes to decide. It is large, so a graph gets one only once it has done some work. */
struct advisor {
    struct model model;
    struct prices prices;
    struct census census;
    struct payback payback;
    struct feedback feedback;

    double census_at, census_took;
    bool census_is_stale; /* repacking or updates may have outdated it */
    size_t census_size;   /* nodes plus edges */
};

/* Edge types belong to the model that lies on a store, which moves them when it is asked to. */
struct edge_type_owner {
    bool exists; /* or is about to, while `move` is still NULL */
    molt_status (*move)(void *context, enum edge_type_form form, const char *reason);
    void *context;
};

struct adapter {
    bool adapting, exact, sampling;
    molt_objective objective;
    uint32_t period; /* for sampling */

    struct profile drained; /* scratch */
    struct profile pending; /* since the last decision */
    struct profile total;

    double interval_start, next_decision, last_decision_took;
    double seconds;
    size_t whole_limit;      /* on memory, of which the store may get only a part; 0 for none */
    size_t bytes_beside;     /* the rest */
    size_t shrinkable_below; /* nodes plus edges, from which the memory limit cannot be met */
    struct advisor *advisor;
    struct edge_type_owner edge_types;
    struct spec_text recommendation;
};

molt_status adapter_create(molt_graph *graph);
void adapter_destroy(molt_graph *graph);

/* Tells the profiler what the settings now ask for. */
void adapter_set_period(molt_graph *graph);

/* Moves the profiler's counts to `total` and `pending`. */
void adapter_collect(molt_graph *graph);

/* The most that a swap may be estimated to leave the store with; INFINITY without a limit. */
double graph_budget_bytes(const molt_graph *graph);

/* NULL when memory runs out. */
struct advisor *adapter_advisor(molt_graph *graph);

/*
 * The graph's model and configuration with a new census, all lasting until the next writer. Fails
 * with MOLT_ERROR_MEMORY.
 */
molt_status graph_situation(molt_graph *graph, struct situation *situation);

/* The same with the census as it was last taken. The graph must have its advisor, as after that
 * call. */
struct situation graph_last_situation(molt_graph *graph);

#endif
