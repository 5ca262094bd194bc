/* What the benchmarks share: medians, and timing a whole process. */
#ifndef MOLT_BENCH_SUITE_MEASURE_H
#define MOLT_BENCH_SUITE_MEASURE_H

#include "support/common.h"

enum {
    MOST_ROUNDS = 1000
};

/* It reorders the values. */
double median_of(double *values, size_t count);

/* The median over the rounds of the ratio within each. */
double median_ratio(const double *times, const double *bases, size_t count);

struct path {
    char text[4096];
};

struct path path_in(const char *folder, const char *name);

struct process {
    double seconds, peak_bytes; /* NaN if it failed */
    char start[4096];           /* of its output */
    char last_row[512];
    uint64_t output_hash; /* of all its rows */
};

/* The arguments end at NULL. The first is the program, which is looked for on the PATH. */
struct process process_run(const char *const *arguments);

struct timed_command {
    const char *arguments[16]; /* as for process_run */
    struct process process;    /* its last run, with the medians of all its runs */
    bool repeats_output;       /* every run printed the same */
};

/* Runs each once a round, in turn. False if a run fails. */
bool commands_time(struct timed_command *commands, size_t count, size_t rounds);

/* The start of the summary.json in that folder, as if a process had printed it. */
struct process process_summary(const char *folder);

/* The number under that key in the JSON that it printed, or NaN. */
double process_number(const struct process *process, const char *key);

#endif
