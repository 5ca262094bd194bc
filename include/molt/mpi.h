/*
 * Vertex programs and rules over MPI. Link with the library molt-mpi, which holds all of molt too.
 *
 * Every rank makes the same calls on a spread graph's job, or on a spread model, in the same order,
 * and from the thread that may use MPI. If such a call fails on one rank, that or the next one
 * fails on all, with the same status and message, and so does every later one.
 */
#ifndef MOLT_MPI_H
#define MOLT_MPI_H

#include <molt/command.h>
#include <molt/graph.h>
#include <molt/rules.h>

#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct molt_cluster molt_cluster;

/* All ranks call it, after MPI_Init. It uses a copy of the communicator. Fails with
 * MOLT_ERROR_MEMORY. */
molt_status molt_cluster_create(molt_cluster **cluster, MPI_Comm ranks);

/* All ranks call it, after destroying what was spread over it, and before MPI_Finalize. NULL is
 * allowed. */
void molt_cluster_destroy(molt_cluster *cluster);

/*
 * All ranks call it, or just one that has failed by itself and will make no other call. It returns
 * `status` if none has failed, and otherwise the first failure, with its message in `error`.
 */
molt_status molt_cluster_agree(molt_cluster *cluster, molt_status status, molt_error *error);

/* Whether this rank holds the node of that name, with all its edges. Any thread may ask. */
bool molt_cluster_owns(const molt_cluster *cluster, molt_name node);

/*
 * From now on, molt_apply and molt_job_submit keep only the updates that concern this rank's nodes,
 * so each rank must be given at least those. The far ends of edges are nodes of the graph too, but
 * compute on their own ranks, where messages to them go. A job on the graph spans all ranks, and
 * its master runs on each. Node numbers mean nothing on another rank, so messages must hold names.
 * Fails with MOLT_ERROR_ARGUMENT unless the graph is empty.
 */
molt_status molt_graph_spread(molt_graph *graph, molt_cluster *cluster);

/*
 * From now on, reading, writing, transforming and matching span all ranks, which must have the same
 * options. A visitor sees every match on every rank. The model's other updates are refused, and its
 * queries answer for this rank's nodes. Fails with MOLT_ERROR_ARGUMENT unless the model is new.
 */
molt_status molt_model_spread(molt_model *model, molt_cluster *cluster);

/*
 * Makes molt_command_run span all ranks, which must have the same command. All must reach the
 * input. Give an output stream only to the first. Only an endless command heeds a stop, from any
 * rank. Fails with MOLT_ERROR_ARGUMENT unless it is a "compute", "transform" or "match" that has
 * not run, and that reads no table in memory.
 */
molt_status molt_command_spread(molt_command *command, molt_cluster *cluster);

#ifdef __cplusplus
}
#endif
#endif
