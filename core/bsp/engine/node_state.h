/* What a job keeps for each node, and starting it afresh. */
#ifndef MOLT_CORE_BSP_ENGINE_NODE_STATE_H
#define MOLT_CORE_BSP_ENGINE_NODE_STATE_H

#include "core/bsp/engine/job.h"

/* Makes room for every node of the graph. */
bool job_reserve(molt_job *job);
void job_release_nodes(molt_job *job);

/* Notes a node's id and rank. Returns MOLT_UNCHANGED for a ghost. */
molt_status job_enroll(molt_job *job, molt_node node);

/* Enrolls a node. Unless it is a ghost, it gets its initial value and no messages, and wakes. */
molt_status job_start_node(molt_job *job, molt_node node);

/* Empties every queue and inbox, and counts no number as a node. */
void job_clear(molt_job *job);

/* Starts the program from the beginning, on the graph as it is. */
molt_status job_restart(molt_job *job);

void aggregates_reset(const molt_program *program, double *aggregates, bool persistent_too);
double aggregate_with(molt_reduction reduction, double a, double b);

/* What the job holds beside the graph. */
size_t job_held_bytes(const molt_job *job);

#endif
