/* What the options of one call ask for, once their texts have been read. */
#ifndef MOLT_RUNNER_OPTIONS_REQUEST_H
#define MOLT_RUNNER_OPTIONS_REQUEST_H

#include "profiler/series.h"
#include "recommender/ranking/ranking.h"
#include "runner/options/run_options.h"
#include "runner/plan/caller.h"
#include "runner/tasks/program_task.h"
#include "runner/tasks/rules_task.h"

enum {
    MOST_OVERRIDES = 256
};

struct generate_options {
    const char *batch;
    uint64_t batches;
    bool directed, final;
};

struct recommend_options {
    struct series_part part;
    struct ranking_request ranking;
    uint64_t top;
    unsigned aggregation, bucket;
    bool by_category, by_weights;
};

/* A call uses the members that its options set. The texts belong to the molt_options. */
struct request {
    struct caller caller; /* first, so that no option sets what is at offset 0 */
    struct file_workload input;
    struct run_options run;
    const char *output, *output_format, *attributes;
    struct checkpoint_settings checkpoints;

    const char *metrics;
    bool recompute, weighted;
    const char *node_series;
    uint64_t top;

    const char *overrides[MOST_OVERRIDES];
    size_t override_count;

    struct program_settings program;
    bool watch, has_iterations, has_damping, has_tolerance;

    struct rules_settings rules;
    char parameter_names[MOST_VARIABLES][128];
    bool counts_matches, has_engine, explains;

    struct generate_options generate;
    struct recommend_options recommend;

    uint64_t samples;
    bool extend, quick, as_source;
};

#endif
