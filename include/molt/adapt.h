/*
 * Watching and directing a graph's choice of backends. A graph adapts without any of this.
 *
 * A SPEC names backends: one for every list that it can serve ("array"), or settings by list type
 * ("local_edges=sorted,global_edges=derived"), where the rest keep their defaults.
 * "local_edges=array:128:indexed" means `array` below 128 elements and `indexed` from there.
 * "edge_type=single" or "edge_type=lists" says where the edge types of a model's graph lie.
 *
 * The rule on readers and writers in <molt/graph.h> holds here too. Unless a call says otherwise,
 * its time does not grow with the graph, and it keeps none of its arguments but a callback's
 * context.
 */
#ifndef MOLT_ADAPT_H
#define MOLT_ADAPT_H

#include <molt/graph.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * Swaps by hand, in time proportional to the lists that change. Before the first update it only
 * sets the start, and logs nothing. An adapting graph may swap again later. Fails with
 * MOLT_ERROR_ARGUMENT on a bad SPEC, or with MOLT_ERROR_MEMORY; the graph is then whole, and the
 * list types that were already swapped stay so. "edge_type=single" is a bad SPEC for a graph that
 * belongs to no model, and under an exact profile.
 */
molt_status molt_set_backends(molt_graph *graph, const char *spec, molt_error *error);

/* The SPEC in use. The text belongs to the graph until the next writer. */
const char *molt_backends(const molt_graph *graph);

/* Whether the graph swaps by itself. While it does not, only an exact profile is counted. */
void molt_set_adapting(molt_graph *graph, bool adapting);

typedef enum molt_objective {
    MOLT_OBJECTIVE_TIME,
    MOLT_OBJECTIVE_MEMORY,
    MOLT_OBJECTIVE_BALANCED /* a percent of memory is worth a percent of time */
} molt_objective;

/* What adapting aims for: time, unless this is called. Fails with MOLT_ERROR_ARGUMENT. */
molt_status molt_set_objective(molt_graph *graph, molt_objective objective);

/*
 * A budget for molt_store_bytes(), or 0 for none. An adapting graph that passes it moves to smaller
 * backends. Where none are small enough, additions fail with MOLT_ERROR_LIMIT, and removals still
 * work. A swap, or one chunk of updates, may pass the budget for a moment.
 */
void molt_set_memory_limit(molt_graph *graph, size_t bytes);

/*
 * Counts every access from now on, where adapting only samples them. It slows the graph down. Edge
 * types in `single` move to lists for it, in time proportional to the graph.
 */
void molt_set_exact_profile(molt_graph *graph, bool exact);

/*
 * Prices backends from a table that `molt calibrate` wrote, in place of the built-in one. Fails
 * with MOLT_ERROR_IO, MOLT_ERROR_INPUT or MOLT_ERROR_MEMORY.
 */
molt_status molt_load_costs(molt_graph *graph, const char *path, molt_error *error);

/* How often one caller made one kind of access to lists of one type and size class. */
typedef struct molt_access_count {
    const char *caller; /* "add_edge", "query", a metric's name, ... */
    const char *list;   /* "local_edges", ... */
    const char *access; /* "contains_hit", ... */
    uint64_t size_from; /* the lists held from this many elements to less than twice as many */
    uint64_t count;     /* an estimate from samples, unless the profile is exact */
} molt_access_count;

/* Calls `visit` for each count since the graph was created. It must not use the graph. */
void molt_visit_profile(molt_graph *graph, void (*visit)(const molt_access_count *, void *context),
                        void *context);

/*
 * The SPEC that would have served all accesses so far best. The text belongs to the graph until
 * the next writer. Fails with MOLT_ERROR_MEMORY.
 */
molt_status molt_recommend(molt_graph *graph, const char **spec);

/* One list type's change of backends, or a repacking of all local lists. Later versions may add
 * fields at the end. */
typedef struct molt_swap {
    uint64_t batch;          /* how many batches had ended */
    double at_seconds;       /* since the graph was created */
    const char *list;        /* a list type, "edge_values", "edge_type", "attribute" or "local" */
    const char *from, *to;   /* as in a SPEC, or in the words of docs/adaptation.md */
    double gain_seconds;     /* estimated: what the accesses that drove it would have saved */
    double price_seconds;    /* estimated: what the swap would take */
    double took_seconds;     /* measured: what it took */
    const char *explanation; /* all of this, and those accesses, in one line */
} molt_swap;

size_t molt_swap_count(const molt_graph *graph);

/* A swap from the log, oldest first, or NULL past its end. It lasts as long as the graph. */
const molt_swap *molt_swap_at(const molt_graph *graph, size_t index);

/* Calls `notify` after each swap, or stops if it is NULL. It must not use the graph. */
void molt_on_swap(molt_graph *graph, void (*notify)(const molt_swap *, void *context),
                  void *context);

/* The memory that holds the nodes, edges, names and weights. */
size_t molt_store_bytes(const molt_graph *graph);

/* The time spent on deciding and swapping. */
double molt_adapt_seconds(const molt_graph *graph);

#ifdef __cplusplus
}
#endif
#endif
