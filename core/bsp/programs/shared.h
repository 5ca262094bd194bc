/* What several of the built-in programs need. */
#ifndef MOLT_CORE_BSP_PROGRAMS_SHARED_H
#define MOLT_CORE_BSP_PROGRAMS_SHARED_H

#include "core/bsp/engine/job.h"
#include "core/bsp/engine/remote.h"
#include "core/bsp/programs/computation.h"

static inline molt_job *job_of_master(const molt_master *master)
{
    return ((const struct master_call *)master)->job;
}

/* The node of an id that node_id has given on any rank, if this one holds it. */
static inline molt_node vertex_find(const molt_vertex *vertex, uint64_t id)
{
    return job_find(((const struct partition *)vertex)->job, id);
}

/* Writes a row for every node, of values that begin with a double. */
molt_status write_doubles(struct computation *computation, const molt_job *job, FILE *stream);

/* To the targets and to the sources, so that a neighbour in both directions hears it twice. */
static inline void send_both_ways(molt_vertex *vertex, const void *message)
{
    molt_send_to_neighbors(vertex, MOLT_OUT, message);
    if (molt_is_directed(vertex->graph))
        molt_send_to_neighbors(vertex, MOLT_IN, message);
}

#endif
