/* The inside of a graph, for the files of this folder. */
#ifndef MOLT_CORE_GRAPH_STORE_STORE_H
#define MOLT_CORE_GRAPH_STORE_STORE_H

#include "core/graph/store/layer.h"
#include "core/graph/store/names.h"
#include "core/graph/store/observe.h"
#include "core/graph/store/swap_log.h"
#include "profiler/profiler.h"

#include <pthread.h>

/* The callers that every graph has. Each update kind's is CALLER_UPDATE plus the kind. */
enum {
    CALLER_QUERY,
    CALLER_UPDATE
};

struct adapter;
struct bulk_workspace;
struct stop;

enum verdict {
    VERDICT_SKIP,
    VERDICT_APPLY,
    VERDICT_APPLY_UNCOUNTED /* if it finds nothing to do, the outcome does not say so */
};

/*
 * What molt_apply asks before each update. All updates of one edge must get the same verdict. All
 * zeros applies them all.
 */
struct update_filter {
    enum verdict (*judge)(void *context, const molt_update *update);
    void *context;
};

struct molt_graph {
    struct layer *layers;                     /* by edge type; the public API uses type 0 */
    _Atomic int32_t updates_until_safe_point; /* a reader may set it to 0 */
    unsigned caller;                          /* or CALLER_QUERY while none is set */
    size_t memory_limit;
    atomic_size_t transposed_bytes; /* beside the heap, because readers allocate them */
    struct heap heap;
    struct profiler profiler;
    struct graph_listener *listeners;
    struct names names;
    struct update_filter filter;
    struct configuration configuration;

    bool directed;
    bool has_left_default; /* by a swap, or by molt_set_backends */
    size_t layer_count;
    struct list nodes;          /* global_nodes */
    struct column node_weights; /* double by node */

    size_t typed_bytes; /* of the heap, what holds types and attributes */

    pthread_mutex_t transposing; /* keeps readers apart on the layers' `scans` and parts */

    double created_at;
    uint64_t batches;
    struct spec_text spec; /* of `configuration` */
    struct swap_log log;
    struct adapter *adapter;
    atomic_bool decision_is_wanted;

    unsigned threads;                 /* 0 is as 1 */
    struct bulk_workspace *workspace; /* NULL until the first bulk */
    struct stop *stop;                /* see stopping.h */
};

static inline int32_t store_updates_left(const molt_graph *graph)
{
    return atomic_load_explicit(&graph->updates_until_safe_point, memory_order_relaxed);
}

/* For a writer, which is alone, and so needs no atomic subtraction. */
static inline void store_count_updates(molt_graph *graph, int32_t count)
{
    atomic_store_explicit(&graph->updates_until_safe_point, store_updates_left(graph) - count,
                          memory_order_relaxed);
}

/* For a reader that was slow: the next writer is to consult the policy, without its usual wait. */
static inline void store_ask_for_decision(molt_graph *graph)
{
    atomic_store_explicit(&graph->decision_is_wanted, true, memory_order_relaxed);
    atomic_store_explicit(&graph->updates_until_safe_point, 0, memory_order_relaxed);
}

/* What the memory limit applies to. */
static inline size_t store_bytes(const molt_graph *graph)
{
    return graph->heap.bytes + atomic_load_explicit(&graph->transposed_bytes, memory_order_relaxed);
}

#endif
