/*
 * A faster way for one common case: most nodes compute, and send a double to their out-neighbours,
 * which sum what they get. Sending then only notes the term in the sender's outbox. At the barrier
 * each node adds up the outboxes of its in-neighbours, which reads at random but writes in order,
 * and needs no sums for each thread. A ghost's outbox is a copy of its owner's.
 */
#ifndef MOLT_CORE_BSP_ENGINE_BROADCAST_H
#define MOLT_CORE_BSP_ENGINE_BROADCAST_H

#include "core/bsp/engine/job.h"

/* Decides for a superstep, by the work and the nodes of all ranks. False when memory runs out. */
bool broadcast_begin(molt_job *job, uint64_t work, uint64_t nodes);

/*
 * Sends the term to the vertex's out-neighbours, or returns false if it has to go the usual way. By
 * weight, each gets the term times its edge's weight; a program must not send both ways.
 */
bool broadcast_send(molt_vertex *vertex, double term, bool by_weight);

/* At the barrier, before the graph changes. `bytes` grows as if there had been messages. */
molt_status broadcast_deliver(molt_job *job, uint64_t *bytes);

size_t broadcast_held_bytes(const molt_job *job);
void broadcast_release(molt_job *job);

#endif
