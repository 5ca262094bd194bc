/* The loop of every run: apply a batch, update the metrics, end the batch, and record it. */
#ifndef MOLT_RUNNER_LOOP_LOOP_H
#define MOLT_RUNNER_LOOP_LOOP_H

#include "runner/loop/results.h"

/* How the runner keeps its caller informed. `before_row` and `pulse` may be NULL. */
struct run_observer {
    void (*swapped)(void *context, const molt_swap *swap);
    void (*before_row)(void *context, const struct batch_record *batch);

    /* After each row, with the share of all runs that is done, or less than 0. False stops them. */
    bool (*after_row)(void *context, double share);
    void *context;

    /* Often, also within a batch. False gives that batch up. */
    bool (*pulse)(void *context);
    struct notes notes; /* for warnings of what a result ignores */
};

/*
 * Carries out all runs, without saving the results. MOLT_UNCHANGED says that it stopped early
 * between two batches, and MOLT_ERROR_STOPPED that it gave one up.
 */
molt_status run_plan(const struct plan *plan, struct results *results,
                     const struct run_observer *observer, molt_error *error);

#endif
