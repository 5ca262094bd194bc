/*
 * The processes, or ranks, that share a graph. All that they do together is one operation: each
 * hands every other a buffer. The calls that take a mutable cluster are made by all ranks in step.
 *
 * A rank that fails makes no such call but cluster_agree. Whichever call the others are in then
 * fails too, as does every later one, so no rank waits for one that has given up.
 */
#ifndef MOLT_CORE_BSP_CLUSTER_CLUSTER_H
#define MOLT_CORE_BSP_CLUSTER_CLUSTER_H

#include "core/bsp/cluster/byte_buffer.h"
#include "support/hash.h"

struct cluster {
    unsigned rank, size;

    /*
     * Fills each of `incoming` with that rank's `outgoing` for this one, its own aside, and ors the
     * `flags` of all ranks. A buffer that finds no room is marked as failed.
     */
    void (*carry)(struct cluster *cluster, unsigned *flags);

    struct byte_buffer *outgoing, *incoming; /* by rank */
    uint64_t bytes_sent;                     /* to other ranks */
    molt_status status;                      /* the first failure, on any rank */
    molt_error error;
};

/* For a cluster whose first three fields are set, or that is all zeros and so stands alone. */
molt_status cluster_init(struct cluster *cluster);
void cluster_release(struct cluster *cluster);

/*
 * Of each `size` consecutive ids, every rank owns one, in an order that no regularity of the ids
 * can follow. So a rank can count off its own ids without asking anyone.
 */
static inline unsigned cluster_owner(const struct cluster *cluster, uint64_t id)
{
    if (cluster->size == 1)
        return 0;
    const unsigned size = cluster->size;
    const uint64_t group = size & (size - 1) ? id / size : id >> __builtin_ctz(size);
    const uint64_t turn = id - group * size + multiply_high(hash_integer(group), size);
    return (unsigned)(turn < cluster->size ? turn : turn - cluster->size);
}

static inline bool cluster_owns(const struct cluster *cluster, uint64_t id)
{
    return cluster_owner(cluster, id) == cluster->rank;
}

/* This rank's id among the `size` that begin at `index` times that many. */
static inline uint64_t cluster_own_id(const struct cluster *cluster, uint64_t index)
{
    if (cluster->size == 1)
        return index;
    uint64_t shift = multiply_high(hash_integer(index), cluster->size);
    return index * cluster->size + (cluster->rank + cluster->size - shift) % cluster->size;
}

/*
 * Delivers the outgoing buffers and empties them. `busy`, which may be NULL, is then whether any
 * rank set it or sent anything.
 */
molt_status cluster_exchange(struct cluster *cluster, bool *busy);

/* Leaves in `incoming` what each rank has passed. */
molt_status cluster_gather(struct cluster *cluster, const void *data, size_t bytes);

/* These replace each number by the sum, or the greatest, over all ranks. */
molt_status cluster_sum(struct cluster *cluster, uint64_t *numbers, size_t count);
molt_status cluster_max(struct cluster *cluster, uint64_t *numbers, size_t count);

/* Replaces an empty message by that of the first rank that has one. */
molt_status cluster_first_message(struct cluster *cluster, molt_error *message);

/* Returns `status` if no rank has failed, and otherwise the first one's failure and message. */
molt_status cluster_agree(struct cluster *cluster, molt_status status, molt_error *error);

/* For the end of a public call: cluster_agree if it has failed, and otherwise nothing. */
static inline molt_status cluster_spread_failure(struct cluster *cluster, molt_status status,
                                                 molt_error *error)
{
    return status < 0 ? cluster_agree(cluster, status, error) : status;
}

#endif
