/* The arguments that a user gives to a rule or a unit. */
#ifndef MOLT_RUNNER_TASKS_RULES_ARGUMENTS_H
#define MOLT_RUNNER_TASKS_RULES_ARGUMENTS_H

#include "runner/tasks/rules_task.h"

struct rules_arguments {
    molt_binding values[MOST_VARIABLES]; /* as the settings have them, and as many */
    bool pins_node[MOST_VARIABLES];
};

/* Reads each as its parameter wants it. Fails with MOLT_ERROR_ARGUMENT on an unknown unit. */
molt_status rules_arguments_read(struct rules_arguments *arguments, struct rulebook *book,
                                 const struct rules_settings *settings, molt_error *error);

/* Warns of each that pins a node which the graph lacks. All ranks make the call in step. */
molt_status rules_arguments_check(const struct rules_arguments *arguments,
                                  const struct typed_graph *graph,
                                  const struct rules_settings *settings);

#endif
