/*
 * Messages by node number. With a combiner, each partition sums what it sends to a node, and posts
 * one message per node at the barrier. On the wire a message is its target and then its bytes.
 */
#include "core/bsp/engine/messages.h"

#include "core/bsp/engine/broadcast.h"
#include "core/graph/store/stopping.h"

/* Where more than one node in this many is in a list, passing over all is faster than sorting it.
 */
enum {
    DENSE_SHARE = 32,
    AHEAD = 16 /* messages; those from other ranks come in no order */
};

static ALWAYS_INLINE void sum_doubles(void *sum, const void *message)
{
    double term;
    memcpy(&term, message, sizeof term);
    *(double *)sum += term;
}

static ALWAYS_INLINE void min_doubles(void *sum, const void *message)
{
    double other, *least = sum;
    memcpy(&other, message, sizeof other);
    *least = other < *least ? other : *least;
}

static ALWAYS_INLINE void min_uint64s(void *sum, const void *message)
{
    uint64_t other, *least = sum;
    memcpy(&other, message, sizeof other);
    *least = other < *least ? other : *least;
}

void molt_sum_doubles(void *sum, const void *message)
{
    sum_doubles(sum, message);
}

void molt_min_doubles(void *sum, const void *message)
{
    min_doubles(sum, message);
}

void molt_min_uint64s(void *sum, const void *message)
{
    min_uint64s(sum, message);
}

void messages_post_here(struct partition *from, molt_node target, const void *message)
{
    size_t bytes = from->job->program.message_bytes;
    char *place =
        buffer_extend(from->outgoing[job_owner(from->job, target)], sizeof target + bytes);
    if (place) {
        memcpy(place, &target, sizeof target);
        copy_bytes(place + sizeof target, message, bytes);
    }
}

static ALWAYS_INLINE void messages_post(struct partition *from, molt_node target,
                                        const void *message)
{
    const molt_job *job = from->job;
    if (!job->homes || job->homes[target] == job->cluster->rank) {
        messages_post_here(from, target, message);
        return;
    }
    char *place = buffer_extend(&from->remote[job->homes[target]],
                                sizeof(uint64_t) + job->program.message_bytes);
    if (place) {
        memcpy(place, &job->ids[target], sizeof(uint64_t));
        copy_bytes(place + sizeof(uint64_t), message, job->program.message_bytes);
    }
}

static ALWAYS_INLINE void add_to_sums(struct partition *partition, molt_span targets,
                                      const void *message, size_t bytes, molt_combiner *combine)
{
    char *const sums = partition->sums;
    bool *const has_sum = partition->has_sum;
    for (size_t i = 0; i < targets.count; i++) {
        molt_node target = targets.nodes[i];
        if (UNLIKELY(!has_sum[target])) {
            has_sum[target] = true;
            partition->summed[partition->summed_count++] = target;
            copy_bytes(sums + target * bytes, message, bytes);
        } else {
            combine(sums + target * bytes, message);
        }
    }
}

/* The copy is what lets the compiler keep the message in a register. */
static ALWAYS_INLINE void add_word_to_sums(struct partition *partition, molt_span targets,
                                           const void *message, molt_combiner *combine)
{
    uint64_t word;
    memcpy(&word, message, sizeof word);
    add_to_sums(partition, targets, &word, sizeof word, combine);
}

static ALWAYS_INLINE void send_to_all(struct partition *partition, molt_span targets,
                                      const void *message)
{
    const molt_program *program = &partition->job->program;
    partition->report.messages += targets.count;
    if (program->combine == molt_sum_doubles)
        add_word_to_sums(partition, targets, message, sum_doubles);
    else if (program->combine == molt_min_doubles)
        add_word_to_sums(partition, targets, message, min_doubles);
    else if (program->combine == molt_min_uint64s)
        add_word_to_sums(partition, targets, message, min_uint64s);
    else if (program->combine)
        add_to_sums(partition, targets, message, program->message_bytes, program->combine);
    else
        for (size_t i = 0; i < targets.count; i++)
            messages_post(partition, targets.nodes[i], message);
}

void molt_send(molt_vertex *vertex, molt_node target, const void *message)
{
    struct partition *partition = (struct partition *)vertex;
    if (target < molt_node_limit(vertex->graph))
        send_to_all(partition, (molt_span){&target, 1}, message);
}

void molt_send_to_neighbors(molt_vertex *vertex, molt_direction direction, const void *message)
{
    if (((struct partition *)vertex)->job->broadcast.is_on &&
        (direction == MOLT_OUT || !molt_is_directed(vertex->graph))) {
        double term;
        memcpy(&term, message, sizeof term);
        if (broadcast_send(vertex, term, false))
            return;
    }
    molt_cursor cursor;
    for (molt_span span = molt_neighbors(vertex->graph, vertex->node, direction, &cursor);
         span.count; span = molt_next(&cursor))
        send_to_all((struct partition *)vertex, span, message);
}

void messages_flush(struct partition *partition)
{
    const molt_job *job = partition->job;
    size_t count = partition->summed_count;
    if (count > job->capacity / DENSE_SHARE) {
        for (size_t node = 0, found = 0; found < count; node++) {
            partition->summed[found] = (molt_node)node;
            found += partition->has_sum[node];
        }
    }
    for (size_t i = 0; i < count; i++) {
        molt_node target = partition->summed[i];
        partition->has_sum[target] = false;
        messages_post(partition, target, partition->sums + target * job->program.message_bytes);
    }
    partition->summed_count = 0;
}

/* Calls `take` on each message for a live node, of those that begin between the two offsets. */
static ALWAYS_INLINE void
for_each_between(struct partition *partition, struct unpacker incoming, size_t begin, size_t end,
                 void (*take)(struct partition *, molt_node, const char *))
{
    molt_job *job = partition->job;
    const size_t stride = sizeof(molt_node) + job->program.message_bytes;
    for (size_t offset = begin; offset < end; offset += stride) {
        molt_node node;
        if (job->homes && job->combined && offset + AHEAD * stride < incoming.left) {
            memcpy(&node, incoming.next + offset + AHEAD * stride, sizeof node);
            PREFETCH(job->combined + node * job->program.message_bytes);
            PREFETCH(partition->sums + node * job->program.message_bytes);
            PREFETCH(&job->message_counts[node]);
        }
        memcpy(&node, incoming.next + offset, sizeof node);
        if (job->flags[node] & NODE_LIVE)
            take(partition, node, incoming.next + offset + sizeof node);
    }
}

/* The same for all that have come. False if it is stopped. */
static ALWAYS_INLINE bool for_each_incoming(struct partition *partition,
                                            void (*take)(struct partition *, molt_node,
                                                         const char *))
{
    molt_job *job = partition->job;
    const size_t part = STOP_STEPS_BETWEEN_POLLS * (sizeof(molt_node) + job->program.message_bytes);
    for (unsigned from = 0; from < job->partition_count; from++) {
        struct unpacker incoming = transport_incoming(&job->messages, from, partition->index);
        for (size_t begin = 0; begin < incoming.left; begin += part) {
            if (begin && stop_poll(graph_stop(job->graph)))
                return false;
            for_each_between(partition, incoming, begin, size_min(begin + part, incoming.left),
                             take);
        }
    }
    return true;
}

/* A combiner may read its arguments as their type, so each message goes to an aligned place first.
 */
static ALWAYS_INLINE void take_combined(struct partition *partition, molt_node node,
                                        const char *message)
{
    molt_job *job = partition->job;
    size_t bytes = job->program.message_bytes;
    if (job->message_counts[node]) {
        char *aligned = partition->sums + node * bytes; /* free since the flush */
        copy_bytes(aligned, message, bytes);
        job->program.combine(job->combined + node * bytes, aligned);
    } else {
        copy_bytes(job->combined + node * bytes, message, bytes);
        job->message_counts[node] = 1;
        partition->received++;
        partition_wake(partition, node);
    }
}

static ALWAYS_INLINE void take_count(struct partition *partition, molt_node node,
                                     const char *message)
{
    (void)message;
    if (UNLIKELY(++partition->job->message_counts[node] == 0))
        partition->status = MOLT_ERROR_LIMIT;
    partition->received++;
    partition_wake(partition, node);
}

/* Each start begins at its end, and moves down as the messages come. */
static ALWAYS_INLINE void take_piled(struct partition *partition, molt_node node,
                                     const char *message)
{
    molt_job *job = partition->job;
    size_t bytes = job->program.message_bytes;
    copy_bytes(partition->inbox + --job->inbox_starts[node] * bytes, message, bytes);
}

/* Computing in node order reads the values and the lists in order. */
static void order_queue(struct partition *partition)
{
    const molt_job *job = partition->job;
    size_t found = 0, stride = (size_t)PARTITION_RUN * job->partition_count;
    for (size_t run = (size_t)PARTITION_RUN * partition->index; found < partition->queued;
         run += stride) {
        for (size_t node = run; node < run + PARTITION_RUN && found < partition->queued; node++) {
            partition->queue[found] = (molt_node)node;
            found += (job->flags[node] & NODE_QUEUED) != 0;
        }
    }
}

void messages_deliver(struct partition *partition)
{
    molt_job *job = partition->job;
    size_t awake = partition->queued;
    partition->received = 0;
    if (!(job->program.combine ? for_each_incoming(partition, take_combined)
                               : for_each_incoming(partition, take_count)))
        return;
    if (partition->queued > awake &&
        partition->queued > job->capacity / job->partition_count / DENSE_SHARE)
        order_queue(partition);
    if (job->program.combine || !partition->received || partition->status < 0)
        return;
    if (!grow_array(&partition->inbox, &partition->inbox_capacity,
                    partition->received * job->program.message_bytes + 1, 1)) {
        partition->status = MOLT_ERROR_MEMORY;
        return;
    }
    for (size_t i = 0, end = 0; i < partition->queued; i++)
        job->inbox_starts[partition->queue[i]] = end += job->message_counts[partition->queue[i]];
    for_each_incoming(partition, take_piled);
}
