/*
 * All that the molt command does, as calls: experiments with their result files and report,
 * calibration, and the rest. The two calls at the end give as data what it only prints.
 *
 *     const char *config = "experiments/haase1.json";
 *     molt_options_set(options, "out", "results", &error);
 *     molt_command_create(&command, "run", &config, 1, options, &error);
 *     molt_command_run(command, stdout, &error);
 *     molt_command_destroy(command);
 */
#ifndef MOLT_COMMAND_H
#define MOLT_COMMAND_H

#include <molt/graph.h>
#include <molt/options.h>

#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct molt_command molt_command;

/*
 * Prepares "analyze", "run", "compute", "transform", "match", "convert", "generate", "recommend",
 * "calibrate" or "backends". The operands are its arguments that are not flags, and are copied. It
 * reads no file but the config of "run". Fails with MOLT_ERROR_ARGUMENT on wrong usage, with
 * MOLT_ERROR_MEMORY, or with MOLT_ERROR_IO, MOLT_ERROR_INPUT or MOLT_ERROR_LIMIT on that config.
 */
molt_status molt_command_create(molt_command **command, const char *name,
                                const char *const *operands, size_t operand_count,
                                const molt_options *options, molt_error *error);

/* NULL is allowed. */
void molt_command_destroy(molt_command *command);

/* Later versions may add traits. */
enum {
    /*
     * It compares set-ups, and forks for each run. The process must have no other thread that could
     * hold a lock, and must neither ignore SIGCHLD nor wait for those children. A child calls none
     * of your callbacks, flushes none of your streams, and is gone before the call returns.
     */
    MOLT_COMMAND_FORKS = 1,

    /* It goes on until the progress callback stops it, which is then no failure. It first finishes
     * the batch or superstep that it is in. */
    MOLT_COMMAND_ENDLESS = 2
};

/* The traits above that it has, as bits. */
unsigned molt_command_traits(const molt_command *command);

/*
 * Runs it, at the cost of the same command. What that prints on standard output goes to `output`,
 * or nowhere if that is NULL; flush and check the stream afterwards, as after writes of your own.
 * It can fail with any status. A command runs once: a second call is a MOLT_ERROR_ARGUMENT.
 *
 * A stop gives up the batch or step that is under way, of which nothing is printed or saved. After
 * MOLT_ERROR_STOPPED, the folder of "out" holds the batches or rounds that were finished, and the
 * file of "output" is as it was; a graph or a list that went to `output` may be cut off. The folder
 * has the values of the nodes only if the batch and they could be finished within 0.2 seconds.
 */
molt_status molt_command_run(molt_command *command, FILE *output, molt_error *error);

/*
 * For a process that must end while another thread is in molt_command_run, deep in a batch or
 * waiting for input. It saves the finished batches and removes unfinished files, and its messages
 * come on this thread. The run writes no results after it, and ends as if it were stopped. Returns
 * MOLT_UNCHANGED if the run is about to end by itself, or forks, and should be waited for. Fails
 * with MOLT_ERROR_IO or MOLT_ERROR_MEMORY. It is not for signal handlers, nor for a spread command.
 */
molt_status molt_command_abandon(molt_command *command, molt_error *error);

/*
 * Runs a built-in vertex program, such as "sssp" with the option "source", and writes a value for
 * each number below molt_node_limit(): NaN where that is no node, and infinity where it is not
 * reached. For "wcc" and "cdlp" it is the number of the node that names the group. It is a writer
 * of the graph, and each superstep takes time in proportion to its active nodes and their edges.
 * Fails with MOLT_ERROR_ARGUMENT, also on a spread graph, with MOLT_ERROR_INPUT on a graph that
 * lacks the source or is otherwise unfit, or with MOLT_ERROR_MEMORY, MOLT_ERROR_LIMIT or
 * MOLT_ERROR_STOPPED. A stop may come within a superstep, and leaves the graph fit for any use.
 */
molt_status molt_compute(molt_graph *graph, const char *program, double *values,
                         const molt_options *options, molt_error *error);

/* A choice of backends, with estimates for a profile. Later versions may add fields at the end. */
typedef struct molt_ranked {
    const char *spec;
    double seconds, bytes;
} molt_ranked;

/*
 * Ranks backends for a saved profile.json, with the options of "recommend", and calls `visit` for
 * each of the best, in order. An entry lasts until `visit` returns. The time goes by the size of
 * the file, not of the graph. Fails with MOLT_ERROR_ARGUMENT, MOLT_ERROR_IO, MOLT_ERROR_INPUT or
 * MOLT_ERROR_MEMORY, or with MOLT_ERROR_LIMIT if nothing is within "memory-limit".
 */
molt_status molt_rank_profile(const char *path,
                              void (*visit)(const molt_ranked *entry, void *context), void *context,
                              const molt_options *options, molt_error *error);

#ifdef __cplusplus
}
#endif
#endif
