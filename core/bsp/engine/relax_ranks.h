/* The barrier of a molt_relaxation on several ranks. `bytes` grows by what this rank sends. */
#ifndef MOLT_CORE_BSP_ENGINE_RELAX_RANKS_H
#define MOLT_CORE_BSP_ENGINE_RELAX_RANKS_H

#include "core/bsp/engine/relax_state.h"

/* Has the sinks pass their best offers to their owners. */
molt_status relax_send_offers(struct relaxation *relaxation, uint64_t *bytes);

/* Once all ranks have labelled their shards, gives each node the least label of its component. */
molt_status relax_join_labels(struct relaxation *relaxation, uint64_t *bytes);

static inline void relax_post(struct cluster *cluster, struct remote_value message)
{
    buffer_put(&cluster->outgoing[cluster_owner(cluster, message.id)], &message, sizeof message);
}

/* Exchanges, and calls `hear` for each value that has come for a node that this rank holds. */
molt_status relax_exchange(struct relaxation *relaxation, bool *busy,
                           void (*hear)(void *context, molt_node node, int64_t value),
                           void *context);

#endif
