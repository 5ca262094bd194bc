/* bfs and sssp: relaxations that start at 0 on the source. */
#include "core/bsp/programs/shared.h"

#include <math.h>

static double start(const molt_graph *graph, molt_node node, void *context)
{
    (void)graph;
    return node == ((const struct computation *)context)->source ? 0 : INFINITY;
}

static molt_status bfs_master(molt_master *master)
{
    const struct computation *computation = master->context;
    const molt_status status = computation_master(master);
    const double *depth = molt_job_value(job_of_master(master), computation->target);
    return status >= 0 && depth && !isinf(*depth) ? MOLT_UNCHANGED : status;
}

const struct algorithm bfs_algorithm = {
    .summary = "hops from --source; with --target it stops at that depth",
    .settings = SETTING_SOURCE | SETTING_TARGET,
    .program =
        {
            .name = "bfs",
            .relaxation = &(const molt_relaxation){.start = start, .by_hops = true},
            .master = bfs_master,
            .aggregators = &(const molt_aggregator){MOLT_SUM, false},
            .aggregator_count = 1, /* unused, but stored checkpoints hold one */
            .resumes_after = ~0U,
        },
};

const struct algorithm sssp_algorithm = {
    .summary = "the least sum of weights from --source",
    .settings = SETTING_SOURCE,
    .uses_weights = true,
    .program =
        {
            .name = "sssp",
            .relaxation = &(const molt_relaxation){.start = start},
            .master = computation_master,
            .resumes_after = ~0U,
        },
};
