#include "runner/plan/file_workload.h"

#include "core/bsp/cluster/shared_reading.h"
#include "support/error.h"

#include <stdio.h>

static molt_status open_file(const struct plan *plan, uint64_t seed, struct batch_source **source,
                             molt_error *error)
{
    (void)seed;
    const struct file_workload *stream = plan->workload;
    struct input_options options = stream->options;
    options.threads = plan->threads;
    options.result_uses_weights = plan->program.uses_weights;
    for (size_t i = 0; i < plan->metric_count; i++)
        options.result_uses_weights |= planned_metric_uses_weights(&plan->metrics[i]);
    options.sought_node = plan->program.source;
    share_reading(&options, plan->cluster);
    return input_open(stream->path, &options, source, error);
}

void file_workload_attach(const struct file_workload *workload, struct plan *plan)
{
    plan->open = open_file;
    plan->workload = workload;
    plan->endless |= plan->follows = workload->options.follow;
    plan->inputs[PLAN_GRAPH] = workload->options.frame ? NULL : workload->path;
    plan->inputs[PLAN_NODES] = *workload->options.nodes_path ? workload->options.nodes_path : NULL;
}

molt_status file_workload_name(struct file_workload *workload, const char *path, struct plan *plan,
                               molt_error *error)
{
    if (snprintf(workload->path, PATH_MAX, "%s", path) >= PATH_MAX)
        return error_set(error, MOLT_ERROR_ARGUMENT, "the path of INPUT is too long");
    file_workload_attach(workload, plan);
    return input_check_options(&workload->options, error);
}
