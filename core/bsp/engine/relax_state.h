/*
 * What a job keeps for a molt_relaxation.
 *
 * Values are handled as 64-bit integers, which order as labels and as doubles that are not negative
 * do. A node has two. `best` is the least that it has been offered, and `taken` is the one from
 * which it last made offers along its edges. Where they differ, the node waits in the queue. Its
 * parent is the neighbour that made the best offer. Only a lower offer replaces a parent, so the
 * parents form a forest, even where cycles weigh nothing.
 *
 * On several ranks, a ghost is a sink: it collects this rank's offers like any node, and passes the
 * best one to its owner in place of making offers. Labels need no such messages. For them a ghost
 * is an ordinary node, so each rank labels the components of its own shard, and ranks.c joins
 * those.
 */
#ifndef MOLT_CORE_BSP_ENGINE_RELAX_STATE_H
#define MOLT_CORE_BSP_ENGINE_RELAX_STATE_H

#include "core/bsp/engine/job.h"
#include "support/radix_heap.h"

enum relax_rule {
    RULE_WEIGHT,
    RULE_HOP,
    RULE_CUSTOM,
    RULE_LABEL
};

enum relax_role {
    ROLE_NONE, /* the number is no node */
    ROLE_NODE,
    ROLE_SINK,
    ROLE_SINK_TO_SEND
};

/* Parents that are no nodes. */
#define PARENT_NONE MOLT_NO_NODE
#define PARENT_REMOTE (MOLT_NO_NODE - 1)

struct offer {
    int64_t value;
    molt_node target, source;
};

/* On the wire: a node's id, and a value. */
struct remote_value {
    uint64_t id;
    int64_t value;
};

/* What the scan of a chunk of nodes has found. */
struct offers {
    _Alignas(64) struct offer *items;
    size_t count, capacity;
    uint64_t edges; /* scanned */
    bool failed;
};

struct relaxation {
    molt_job *job;
    molt_relaxation program;
    enum relax_rule rule;
    int64_t unreached;
    bool has_sinks, joins_labels;

    /* By node. `taken` is the job's values, unless labels are joined. */
    int64_t *best, *taken;
    molt_node *parents;
    uint8_t *roles;
    uint64_t *marks; /* a bit each, all clear between uses */

    struct radix_heap queue;
    struct item_list batch;
    size_t batch_limit;                    /* which follows from these: */
    uint64_t nodes, edges, repeated_edges; /* scanned since it was last reviewed */
    uint64_t excess;                       /* of the repeated work, over half of all */
    struct offers *chunks;
    size_t chunk_count;

    bool starts_all;
    struct item_list added, reset; /* nodes to start; those that were reset also ask for offers */
    struct item_list to_send;      /* sinks */
    struct byte_buffer announced;  /* remote values, for the next round of trimming */
    bool knows_parents;            /* which a checkpoint does not hold */
    bool is_due;                   /* another superstep is, even with an empty queue */

    uint64_t accepted; /* offers, in this superstep */
    molt_status status;
};

molt_status relax_check(const molt_program *program, molt_error *error);

/* Completes the job's program, and sets `relaxation`. False when memory runs out. */
bool relax_create(molt_job *job);
void relax_destroy(struct relaxation *relaxation);

/* After the job's own arrays have grown. */
bool relax_reserve(struct relaxation *relaxation, size_t old, size_t count);
size_t relax_held_bytes(const struct relaxation *relaxation);

/* Forgets all nodes. Those that are then added start in the next superstep. */
void relax_clear(struct relaxation *relaxation);
void relax_add_node(struct relaxation *relaxation, molt_node node, bool is_ghost);
void relax_remove_node(struct relaxation *relaxation, molt_node node);

/* Whether there is a superstep to run, outside changes aside. */
static inline bool relax_has_work(const struct relaxation *relaxation)
{
    return relaxation->queue.occupied || relaxation->is_due ||
           (relaxation->starts_all && relaxation->job->live_count);
}

void relax_append(struct relaxation *relaxation, struct item_list *list, molt_node node);

/* Notes something for the other ranks, which trim.c explains. */
void relax_announce(struct relaxation *relaxation, molt_node node, int64_t value);

/* By hops, all nodes that wait are taken together, so they wait under one key. */
static ALWAYS_INLINE void relax_enqueue(struct relaxation *relaxation, molt_node node,
                                        int64_t value)
{
    radix_heap_push(&relaxation->queue,
                    (struct radix_entry){relaxation->program.by_hops ? 0 : value, node});
}

static inline void relax_send_later(struct relaxation *relaxation, molt_node sink)
{
    if (relaxation->roles[sink] == ROLE_SINK)
        relax_append(relaxation, &relaxation->to_send, sink);
    relaxation->roles[sink] = ROLE_SINK_TO_SEND;
}

/* Returns whether it was lower than the best so far. */
static ALWAYS_INLINE bool relax_offer(struct relaxation *relaxation, struct offer offer)
{
    if (offer.value >= relaxation->best[offer.target])
        return false;
    relaxation->best[offer.target] = offer.value;
    relaxation->parents[offer.target] = offer.source;
    if (UNLIKELY(relaxation->has_sinks) && relaxation->roles[offer.target] != ROLE_NODE) {
        relax_send_later(relaxation, offer.target);
    } else {
        relax_enqueue(relaxation, offer.target, offer.value);
        relaxation->accepted++;
    }
    return true;
}

static inline int64_t value_of_real(double real)
{
    int64_t value;
    memcpy(&value, &real, sizeof value);
    return value;
}

/* What a node with that value offers along an edge. */
static ALWAYS_INLINE int64_t relax_extend(const struct relaxation *relaxation, enum relax_rule rule,
                                          int64_t value, double weight)
{
    double real;
    memcpy(&real, &value, sizeof real);
    if (rule == RULE_CUSTOM) /* adding 0 turns -0 into 0 */
        return value_of_real(relaxation->program.extend(real, weight) + 0.0);
    return rule == RULE_LABEL ? value : value_of_real(real + (rule == RULE_HOP ? 1 : weight));
}

static inline bool relax_uses_weights(const struct relaxation *relaxation)
{
    return relaxation->rule != RULE_LABEL && !relaxation->program.by_hops;
}

/* Whether offers also go against the direction of an edge. */
static inline bool relax_goes_both_ways(const struct relaxation *relaxation)
{
    return relaxation->rule == RULE_LABEL || !molt_is_directed(relaxation->job->graph);
}

/* How many of a node's lists it takes to find all whom it makes offers to, or gets them from. */
static inline unsigned relax_list_count(const struct relaxation *relaxation)
{
    return relaxation->rule == RULE_LABEL && molt_is_directed(relaxation->job->graph) ? 2 : 1;
}

/* Work is counted in edges scanned. Taking a node from the queue costs about as much as this many.
 */
#define RELAX_NODE_WORK 16

/* The work of a run from the start. */
uint64_t relax_whole_work(const struct relaxation *relaxation);

#endif
