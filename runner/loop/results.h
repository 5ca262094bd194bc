/*
 * Where the results of a series of runs go: rows to a stream as batches end, and files to a folder
 * at the end. Every call takes a lock, so that another thread can save the finished batches while
 * the runner is deep inside a long one.
 */
#ifndef MOLT_RUNNER_LOOP_RESULTS_H
#define MOLT_RUNNER_LOOP_RESULTS_H

#include "runner/output/node_values.h"
#include "runner/output/summary.h"

#include <stdio.h>

struct results;

struct results_request {
    FILE *rows;         /* may be NULL */
    const char *folder; /* may be NULL; only with one is the profile recorded */
    bool recommends;    /* at the end of each run that counted its accesses */
    bool counts_events; /* with the processor's counters, on the calling thread */
};

/*
 * A folder that cannot be written, or where a result would replace one of the
 * plan's inputs, fails here, before any work is done. The plan must outlive the results.
 */
molt_status results_open(struct results **results, const struct plan *plan,
                         const struct results_request *request, molt_error *error);

/* Without results_save before it, the folder's files stay as they were. NULL is allowed. */
void results_close(struct results *results);

const struct counters *results_counters(const struct results *results);
bool results_have_folder(const struct results *results);

/* The graph must last until results_end_run, or until no more is added. */
molt_status results_begin_run(struct results *results, molt_graph *graph, uint64_t seed,
                              molt_error *error);
void results_add_swap(struct results *results, const molt_swap *swap);

/* Keeps the first MOST_LISTED_WARNINGS different ones. It may be called from within another call.
 */
void results_add_warning(struct results *results, const char *line);

/* MOLT_UNCHANGED says that there is no point in more: no folder, and the rows' reader has gone. */
molt_status results_add_batch(struct results *results, const molt_graph *graph,
                              const struct batch_record *batch, molt_error *error);

/* Takes the task's summary. Once it has finished its last run, it also writes its results. */
molt_status results_end_task(struct results *results, struct task *task, bool finished,
                             molt_error *error);

/* Takes what only the graph can tell: the recommendation, and the rest of the profile. */
molt_status results_end_run(struct results *results, molt_graph *graph, molt_error *error);

/* The nodes after a batch, for --node-series and for the report. */
bool results_want_batch_nodes(const struct results *results, uint64_t batch,
                              enum node_values_use *use);
molt_status results_add_batch_nodes(struct results *results, const struct batch_info *batch,
                                    const struct node_values *values, molt_error *error);

/* The final graph's nodes, which only a folder has a place for, and a task only with metrics. */
bool results_want_nodes(const struct results *results);
molt_status results_add_nodes(struct results *results, const struct node_values *values,
                              molt_error *error);

/*
 * Flushes the rows and writes the files; all ranks call it in step. After it, all calls that add or
 * save do nothing.
 */
molt_status results_save(struct results *results, bool complete, molt_error *error);

/* To be read after results_save. */
const struct series *results_series(const struct results *results);

#endif
