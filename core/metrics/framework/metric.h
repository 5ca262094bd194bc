/*
 * How a metric is written: a file that defines a `struct metric_type`, and a line in
 * builtin/registry.c. The set calls its methods under the metric's own caller, and decides when it
 * has to recompute.
 *
 * Long loops go through core/metrics/framework/parallel_loop.h, which brings threads and lets the
 * store swap.
 *
 * Work is counted, never timed, so that runs repeat. Its unit is one element of a list scanned.
 */
#ifndef MOLT_CORE_METRICS_FRAMEWORK_METRIC_H
#define MOLT_CORE_METRICS_FRAMEWORK_METRIC_H

#include "core/graph/ignored.h"
#include "core/graph/store/observe.h"
#include "core/graph/store/spans.h"
#include "support/parameters.h"

#include <molt/graph.h>

enum metric_value_kind {
    METRIC_EMPTY, /* undefined on this graph */
    METRIC_INTEGER,
    METRIC_REAL
};

struct metric_value {
    enum metric_value_kind kind;
    union {
        uint64_t integer;
        double real;
    };
};

/* As a CSV cell: an integer in full, a real to 15 digits, or nothing. */
struct short_text metric_value_text(struct metric_value value);

/* NaN for an empty one. */
double metric_value_number(struct metric_value value);

struct metric;

enum node_value_kind {
    NODE_MEASURE,
    NODE_GROUP, /* `read` gives a key, of at most twice molt_node_limit(), to make a label of */
    NODE_LABEL  /* `read` gives the label, which a group keeps from batch to batch */
};

/* A value that a metric has for each node. Read it with metric_set_node_values. */
struct node_column {
    const char *name;
    struct metric_value (*read)(struct metric *metric, molt_node node);
    enum node_value_kind kind;
};

enum weight_use {
    WEIGHTS_NEVER,
    WEIGHTS_ON_REQUEST, /* under --weighted */
    WEIGHTS_ALWAYS
};

struct metric_type {
    struct signature signature; /* its name is also the metric's caller in the profile */
    bool is_default;
    unsigned ignores; /* of enum ignored */
    enum weight_use weights;
    const char *const *columns;
    size_t column_count;
    const struct metric_methods *methods;
    const struct node_column *node_columns;
    size_t node_column_count;
};

static inline bool metric_type_uses_weights(const struct metric_type *type, bool requested)
{
    return type->weights == WEIGHTS_ALWAYS || (requested && type->weights == WEIGHTS_ON_REQUEST);
}

/* The work of one query, beyond the elements that it yields. */
#define METRIC_QUERY_WORK UINT64_C(16)

/* That of looking an element up in another list, as an intersection does. */
#define METRIC_PROBE_WORK UINT64_C(4)

/* One metric on one graph. */
struct metric {
    molt_graph *graph;
    const struct metric_methods *methods;
    struct arguments arguments;
    bool weighted;      /* it uses the weights of edges, and so hears when they change */
    void *state;        /* `state_bytes` of the metric's own, zeroed at first */
    molt_error failure; /* a failing `recompute` may name the cause here */

    /* The rest is the set's. */
    struct metric_threads *threads;
    uint64_t since_safe_point; /* work */
    bool stale;                /* the state has missed a change */
    uint64_t spent, budget;    /* on following the present batch */
    unsigned budget_shift;     /* the budget is the work of recomputing, halved this many times */
};

/* Only `recompute` and `report` are needed. */
struct metric_methods {
    size_t state_bytes;
    void (*release)(struct metric *metric);

    /* Makes room for node numbers below `limit`, before any other method meets them. */
    bool (*reserve)(struct metric *metric, size_t limit);

    /* Rebuilds the state from the graph, whatever the state was left as. */
    molt_status (*recompute)(struct metric *metric);

    /* Writes one value per column. The state is up to date. */
    void (*report)(struct metric *metric, struct metric_value *values);

    /*
     * An incremental metric has these two. `edges_changed` is called when the graph has taken the
     * whole run, which has no self-loop; replay.h shows the graph as of each change in it. It pays
     * for its work with metric_spend, and may set `stale` to give up. A node has no edges when it
     * comes or goes. `recompute_work` must take constant time.
     *
     * A weighted one also gets the runs of graph_listener's `weights_changed`.
     */
    void (*edges_changed)(struct metric *metric, struct edge_run run);
    uint64_t (*recompute_work)(const struct metric *metric);

    /* If not set, an update is skipped unless a node, or an edge that is no loop, came or went. */
    bool runs_every_update;

    /* Tells apart metrics that share their methods. */
    const void *variant;
};

/* The rare half of metric_spend. */
bool metric_review_budget(struct metric *metric);

/* Counts work. False means that recomputing is cheaper: return at once, in any state. */
static inline bool metric_spend(struct metric *metric, uint64_t work)
{
    metric->spent += work;
    return metric->spent <= metric->budget || metric_review_budget(metric);
}

/* The work of a sweep that reads each node's neighbours once. */
uint64_t metric_scan_work(const struct metric *metric);

/* That of so many sweeps, or UINT64_MAX if it is more. */
uint64_t metric_scans_work(const struct metric *metric, size_t scans);

/* Finds the largest weight of an edge. A negative one fails with MOLT_ERROR_INPUT, and is named. */
molt_status metric_largest_weight(struct metric *metric, double *largest);

/* Writes the nodes in ascending order, and counts them. It needs room for molt_node_limit(). */
size_t metric_list_nodes(const molt_graph *graph, molt_node *nodes);

/* In plus out, where directed. It takes constant time, which a count of distinct neighbours may
 * not. */
static inline size_t metric_edges_at(const molt_graph *graph, molt_node node)
{
    return molt_degree(graph, node, MOLT_OUT) +
           (molt_is_directed(graph) ? molt_degree(graph, node, MOLT_IN) : 0);
}

/* The sum of `values`, which is by node, over a node's neighbours. It adds to `work`. */
static inline double metric_sum_neighbors(const molt_graph *graph, molt_node node,
                                          molt_direction direction, const double *values,
                                          uint64_t *work)
{
    double sum = 0;
    molt_cursor cursor;
    for (molt_span span = molt_neighbors(graph, node, direction, &cursor); span.count;
         span = molt_next(&cursor)) {
        sum += span_sum(span, values);
        *work += METRIC_QUERY_WORK + span.count;
    }
    return sum;
}

/* Without a flag for the processor, the compiler's own is a library call, and is not vectorised. */
static inline uint64_t metric_count_bits(uint64_t bits)
{
    bits -= bits >> 1 & UINT64_C(0x5555555555555555);
    bits = (bits & UINT64_C(0x3333333333333333)) + (bits >> 2 & UINT64_C(0x3333333333333333));
    bits = (bits + (bits >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f);
    bits += bits >> 8;
    bits += bits >> 16;
    return (bits + (bits >> 32)) & 0x7f;
}

/* As grow_array, but new items are zeroed. */
bool metric_grow(void *array, size_t *capacity, size_t count, size_t item_bytes);

static inline struct metric_value metric_integer(uint64_t integer)
{
    return (struct metric_value){.kind = METRIC_INTEGER, .integer = integer};
}

static inline struct metric_value metric_real(double real)
{
    return (struct metric_value){.kind = METRIC_REAL, .real = real};
}

/* 0 where the denominator is. */
static inline struct metric_value metric_ratio(double numerator, double denominator)
{
    return metric_real(denominator != 0 ? numerator / denominator : 0);
}

#endif
