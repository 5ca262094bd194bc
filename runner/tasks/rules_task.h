/* A transformation, or a search for a rule's matches, as a task. */
#ifndef MOLT_RUNNER_TASKS_RULES_TASK_H
#define MOLT_RUNNER_TASKS_RULES_TASK_H

#include "core/rewrite/api/rule_file.h"
#include "core/rewrite/match/matcher.h"
#include "runner/plan/file_workload.h"
#include "runner/plan/task.h"

enum rules_goal {
    RULES_TRANSFORM,
    RULES_LIST_MATCHES,
    RULES_COUNT_MATCHES
};

/* It owns nothing that it points to. */
struct rules_settings {
    enum rules_goal goal;
    struct rule_file file;
    const char *unit;
    molt_binding arguments[MOST_VARIABLES];
    size_t argument_count;
    bool arguments_are_spelled; /* as strings, each to be read as its parameter's type wants */
    uint64_t repeats, step_limit;
    struct matcher_settings matcher; /* but for the threads, which are the plan's */
    FILE *explanations;              /* of the search plans; may be NULL */

    const struct file_workload
        *input;         /* NULL for the plan's workload if it has one, or else for none */
    const char *output; /* of the graph; may be NULL */
    struct checkpoint_settings checkpoints;
    struct notes notes, warnings;
};

extern const struct task_type rules_task;

extern const char *const engine_names[2], *const semantics_names[2];

#endif
