/* The inside of a job, for the files of this folder. */
#ifndef MOLT_CORE_BSP_ENGINE_JOB_H
#define MOLT_CORE_BSP_ENGINE_JOB_H

#include "core/bsp/checkpoint/checkpoint.h"
#include "core/bsp/cluster/shard.h"
#include "core/bsp/cluster/transport.h"
#include "core/graph/store/name.h"
#include "core/graph/store/observe.h"
#include "support/map.h"

#include <molt/job.h>
#include <pthread.h>
#include <stdatomic.h>

enum node_flag {
    NODE_LIVE = 1,   /* it is a node of this rank */
    NODE_QUEUED = 2, /* it is in its partition's queue, which a removed node may still be */
    NODE_CHANGED = 4 /* it has changes to hear of */
};

#define MASTER_PARTITION 0

/* What a partition has done in a superstep. */
struct report {
    uint64_t active, messages;
    uint64_t broadcast,
        reached; /* of the messages, those left in outboxes; the nodes that got some */
    bool by_weight;
};

struct partition {
    _Alignas(64) molt_vertex vertex; /* first, so that a vertex leads to its partition */
    molt_job *job;
    unsigned index;
    bool voted;
    struct report report;
    double *aggregates;
    struct byte_buffer **outgoing; /* the transport's, for messages, by partition */
    struct byte_buffer *remote;    /* by rank: an id and a message, for each that is for a ghost */

    molt_node *queue; /* its nodes that compute next, with room for all of them */
    size_t queued, queue_capacity;
    size_t received; /* messages that wait for them */

    /* With a combiner: by node, of any partition, the sum of what this one has sent it. */
    char *sums;
    bool *has_sum;
    molt_node *summed;
    size_t summed_count;

    /* Without: the messages to its nodes, grouped by node. */
    char *inbox;
    size_t inbox_capacity;

    molt_status status;
    molt_error error;
};

/* Outside changes since the last superstep. */
struct changes {
    molt_change *all;
    size_t count, capacity;
    unsigned kinds;

    /* Each again under every node that it touches: keys of node and index, and the copies. */
    uint64_t *keys;
    molt_change *by_node;
    size_t key_count;
};

/* Node numbers, in an order that this rank shares with another. */
struct mirrors {
    struct byte_buffer own;    /* of this rank's nodes that are ghosts there */
    struct byte_buffer ghosts; /* of that rank's nodes that are ghosts here */
};

/* See broadcast.h. */
struct broadcast {
    bool is_on, by_weight; /* in this superstep */
    double *outboxes;      /* by node */
    size_t capacity;
    struct mirrors *mirrors; /* by rank */
    bool knows_mirrors;      /* until the graph changes */
};

struct molt_job {
    molt_graph *graph;
    molt_program program;
    unsigned caller;
    struct thread_pool *pool;
    struct cluster alone, *cluster;
    struct transport messages, requests; /* within this rank */
    struct partition *partitions;
    unsigned partition_count;
    struct relaxation *relaxation; /* if the program has one, it stands in for all messages */

    /* By node. Between barriers, only a node's own partition touches its entries. */
    size_t capacity;
    uint8_t *flags;
    char *values;
    uint32_t *message_counts;
    char *combined;       /* with a combiner, the message */
    size_t *inbox_starts; /* without, where the messages begin */

    /* Also by node, but changed only at barriers. */
    uint64_t *ids;     /* NULL on one rank, unless some node's id is a hash */
    uint32_t *homes;   /* the rank; NULL on one */
    struct map hashed; /* from such ids to nodes */
    struct heap heap;
    size_t live_count;

    struct broadcast broadcast;
    double *aggregates;
    uint64_t superstep;
    uint64_t limit, steps_since_change;
    bool halted; /* by the master or the limit, with work undone */
    molt_superstep last;

    struct graph_listener listener;
    bool mutating; /* the graph's changes are the program's own */
    struct changes changes;
    pthread_mutex_t submitted_lock;
    struct byte_buffer submitted;
    atomic_bool has_submitted;

    struct checkpoints checkpoints;
    uint64_t checkpoint_interval, input_fingerprint;
    molt_status status; /* the first failure, which stays */
    molt_error error;
};

/* Runs of 64 numbers are dealt out in turn: that spreads the hubs, and shares no cache line. */
#define PARTITION_RUN 64

static inline unsigned job_owner(const molt_job *job, molt_node node)
{
    return job->partition_count > 1 ? node / PARTITION_RUN % job->partition_count : 0;
}

#define FOR_EACH_LIVE_NODE(node, job)                                                              \
    for (molt_node(node) = 0; (node) < (job)->capacity; (node)++)                                  \
        if ((job)->flags[node] & NODE_LIVE)

/* The master's view leads to its job. */
struct master_call {
    molt_master master;
    molt_job *job;
};

static inline void *job_value(const molt_job *job, molt_node node)
{
    return job->values + node * job->program.value_bytes;
}

/* The node's waiting messages. It must have some. */
static inline char *job_messages(const molt_job *job, const struct partition *owner, molt_node node)
{
    return job->program.combine
               ? job->combined + node * job->program.message_bytes
               : owner->inbox + job->inbox_starts[node] * job->program.message_bytes;
}

static inline void partition_wake(struct partition *owner, molt_node node)
{
    uint8_t *flags = &owner->job->flags[node];
    if (!(*flags & NODE_QUEUED))
        owner->queue[owner->queued++] = node;
    *flags |= NODE_QUEUED;
}

/* Keeps the first failure, with the standard text if it came with none, and returns it. */
molt_status job_fail(molt_job *job, molt_status status);

#endif
