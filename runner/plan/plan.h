/* What to run and how: what `molt analyze` makes of its flags, and `molt run` of a config. */
#ifndef MOLT_RUNNER_PLAN_PLAN_H
#define MOLT_RUNNER_PLAN_PLAN_H

#include "core/bsp/cluster/cluster.h"
#include "core/metrics/set/metric_set.h"
#include "profiler/series.h"
#include "recommender/policies/window.h"
#include "runner/plan/task.h"

#include <molt/adapt.h>

#include <limits.h>
#include <stdio.h>

enum {
    PLAN_MOST_METRICS = 32,
    PLAN_MOST_RUNS = 10000,
    SCHEDULE_MOST_STEPS = 256
};

/* The files that a plan may read. */
enum plan_input {
    PLAN_CONFIG,
    PLAN_GRAPH,
    PLAN_NODES,
    PLAN_COSTS,
    PLAN_RULES,
    PLAN_INPUTS
};

struct planned_metric {
    const struct metric_type *type;
    struct arguments arguments;
    struct metric_options options;
};

static inline bool planned_metric_uses_weights(const struct planned_metric *metric)
{
    return metric_type_uses_weights(metric->type, metric->options.weighted);
}

enum policy {
    POLICY_PAYBACK, /* the graph's own */
    POLICY_WINDOW,
    POLICY_SCHEDULE,
    POLICIES
};

extern const char *const policy_names[POLICIES];

struct schedule_step {
    uint64_t after_batch;
    const char *spec;
};

struct schedule {
    struct schedule_step steps[SCHEDULE_MOST_STEPS]; /* by rising batch */
    size_t count;
};

/* How a graph comes by its backends. All zeros adapts from the default ones. */
struct setup {
    const char *spec;     /* the backends to start from, or NULL */
    bool fixed;           /* never swap */
    uint64_t after_batch; /* unless 0, adapt only once this batch has ended */
    bool exact_profile;
    molt_objective objective;
    size_t memory_limit;            /* in bytes, or 0 for none */
    const struct cost_table *costs; /* NULL for the built-in ones */

    enum policy policy; /* unless it is fixed */
    struct window_settings window;
    struct schedule schedule;
};

enum counting setup_counting(const struct setup *setup);

/* What goes to the plan's stream, beside what a task writes there. */
enum printing {
    PRINT_ROWS,
    PRINT_SUMMARY,
    PRINT_NOTHING
};

/* It owns nothing that it points to. */
struct plan {
    const char *name; /* may be NULL */

    /* Opens the batches of one run. */
    molt_status (*open)(const struct plan *plan, uint64_t seed, struct batch_source **source,
                        molt_error *error);
    const void *workload;
    bool generated;
    const char *inputs[PLAN_INPUTS]; /* no result may replace them; any may be NULL */

    const struct task_type *task; /* may be NULL */
    const void *task_settings;
    struct {
        const char *name;
        const char *source; /* the name of the node that it starts from, or NULL */
        bool uses_weights, can_use_weights;
        unsigned ignores;    /* of enum ignored */
    } program;               /* all zeros unless the task is a vertex program */
    const char *output;      /* a file that the task writes; may be NULL */
    struct cluster *cluster; /* NULL for this process alone */
    enum printing prints;
    FILE *stream; /* for that, and for an `output` of "-" */
    bool endless; /* a stop is how it is meant to end */
    bool follows; /* its input as that grows, so each row is flushed */

    struct planned_metric metrics[PLAN_MOST_METRICS];
    size_t metric_count;
    const char *node_series; /* a file for the nodes' values in each batch, or NULL */
    uint64_t top;            /* unless 0, it has only so many of the highest in each value */
    struct setup setup;
    unsigned threads; /* the most that a metric or task may use */
    uint64_t runs;
    uint64_t seed; /* of the first run; each further run takes the next */
};

/* One run, with seed 1, no metrics, and a thread for each core. */
struct plan plan_default(void);

static inline unsigned plan_rank(const struct plan *plan)
{
    return plan->cluster ? plan->cluster->rank : 0;
}

static inline size_t plan_figure_count(const struct plan *plan)
{
    return plan->task ? plan->task->figure_count : 0;
}

/* Whether the path leads to one of the plan's inputs. */
bool plan_reads(const struct plan *plan, const char *path);

/* Fails with MOLT_ERROR_IO if the plan's output is an input or cannot be written. */
molt_status plan_check_output(const struct plan *plan, molt_error *error);

/* Failures below are MOLT_ERROR_ARGUMENT. */

/* Appends the built-in metric of that name, with no arguments yet. */
molt_status plan_add_metric(struct plan *plan, const char *name, molt_error *error);

/* Appends those of a list such as "degree,components", or the default ones for NULL. */
molt_status plan_add_metrics(struct plan *plan, const char *names, molt_error *error);

molt_status plan_check_spec(const char *spec, molt_error *error);

#endif
