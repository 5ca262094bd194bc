/* The key "transform" of a config. */
#ifndef MOLT_RUNNER_CONFIG_CONFIG_RULES_H
#define MOLT_RUNNER_CONFIG_CONFIG_RULES_H

#include "runner/tasks/rules_task.h"

struct rules_config {
    struct rules_settings settings;
    char path[PATH_MAX], metamodel_paths[MOST_METAMODEL_PATHS][PATH_MAX];
};

/* `stream` is the graph's file, or NULL. The plan then points to the config, and that into
 * `object`. */
void config_read_rules(struct json_reader *reader, const cJSON *object, struct rules_config *config,
                       const struct file_workload *stream, struct plan *plan);

#endif
