/*
 * Work that runs on the graph in steps: a vertex program or a transformation. To the runner it is a
 * source of batches. The first loads the graph, and each further one is a step of the work.
 */
#ifndef MOLT_RUNNER_PLAN_TASK_H
#define MOLT_RUNNER_PLAN_TASK_H

#include "core/io/reader/batch_source.h"
#include "core/io/text/text.h"
#include "support/clock.h"
#include "support/json.h"

#include <molt/adapt.h>

struct result_folder;

enum {
    TASK_MOST_FIGURES = 4
};

struct task_step {
    double seconds;      /* of work, by task_clock */
    double idle_seconds; /* spent waiting for input, which count nowhere */
    uint64_t held_bytes; /* beside the store */
    uint64_t figures[TASK_MOST_FIGURES];
};

/* An implementation embeds this as its first member. It is closed before its graph is destroyed. */
struct task {
    struct batch_source source;
    struct task_step step; /* of the latest batch; the runner clears it before each */
};

struct graph_size {
    uint64_t nodes, edges, self_loops, store_bytes;
};

struct plan;

struct task_type {
    const char *phase; /* what its time is called */
    const char *steps; /* what its steps are called */
    const char *figures[TASK_MOST_FIGURES];
    size_t figure_count;
    bool has_edge_types; /* it puts a model on the graph */

    /* Its settings are the plan's `task_settings`. */
    molt_status (*open)(const struct plan *plan, uint64_t seed, struct task **task,
                        molt_error *error);

    /* Optional. Corrects the counts, where they are not those of the store's untyped graph. */
    void (*measure)(const struct task *task, struct graph_size *size);

    /* After the last step of the last run, writes the results. `folder` may be NULL. */
    molt_status (*conclude)(struct task *task, struct result_folder *folder, molt_error *error);

    /* Adds its own keys to the summary, after any step. */
    molt_status (*summarize)(struct task *task, struct json_builder *json, cJSON *object);
};

/* A clock that stands still while the graph adapts. */
static inline double task_clock(const molt_graph *graph)
{
    return clock_seconds() - molt_adapt_seconds(graph);
}

/* What a task needs to save and resume itself. All zeros does neither. */
struct checkpoint_settings {
    const char *folder;
    uint64_t every;
    bool resume;
};

/* Fills in the default interval. Fails with MOLT_ERROR_ARGUMENT on a setting that needs a folder.
 */
molt_status checkpoint_settings_complete(struct checkpoint_settings *settings, molt_error *error);

/* Says what came of resuming, which gave `status` and `damage`, and left the task after `step`. */
void task_note_resumption(const struct task_type *type, const struct checkpoint_settings *settings,
                          molt_status status, uint64_t step, struct notes notes,
                          struct notes warnings, const molt_error *damage);

#endif
