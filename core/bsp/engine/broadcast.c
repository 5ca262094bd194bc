#include "core/bsp/engine/broadcast.h"

#include "core/bsp/engine/remote.h"
#include "core/graph/adapt/settings.h"
#include "core/graph/store/spans.h"
#include "core/graph/store/stopping.h"
#include "core/graph/store/store.h"
#include "support/thread_pool.h"

#include <math.h>
#include <stdlib.h>

/* An empty outbox holds -0. Adding it changes nothing, and only a sum of such is -0 itself. */
#define EMPTY (-0.0)

enum {
    DENSE_SHARE = 4,           /* of the nodes that compute, and of the edges that are sent along */
    LEAST_PARALLEL_WORK = 4096 /* messages */
};
_Static_assert(PARTITION_RUN <= SPANS_BLOCK, "a run of nodes is one block");
_Static_assert(STOP_STEPS_BETWEEN_POLLS % PARTITION_RUN == 0, "a poll falls at the end of a run");

static bool is_empty(double term)
{
    return term == 0 && signbit(term);
}

static void empty_outboxes(struct broadcast *broadcast)
{
    for (size_t node = 0; node < broadcast->capacity; node++)
        broadcast->outboxes[node] = EMPTY;
}

bool broadcast_begin(molt_job *job, uint64_t work, uint64_t nodes)
{
    struct broadcast *broadcast = &job->broadcast;
    broadcast->is_on = job->program.combine == molt_sum_doubles && work >= nodes / DENSE_SHARE;
    if (!broadcast->is_on || broadcast->capacity >= job->capacity)
        return true;
    if (!extend_zeroed(&broadcast->outboxes, broadcast->capacity, job->capacity, sizeof(double)))
        return false;
    broadcast->capacity = job->capacity;
    empty_outboxes(broadcast);
    return true;
}

bool broadcast_send(molt_vertex *vertex, double term, bool by_weight)
{
    struct partition *partition = (struct partition *)vertex;
    struct broadcast *broadcast = &partition->job->broadcast;
    if (!broadcast->is_on || is_empty(term))
        return false;
    const size_t degree = molt_degree(vertex->graph, vertex->node, MOLT_OUT);
    broadcast->outboxes[vertex->node] += term;
    partition->report.messages += degree;
    partition->report.broadcast += degree;
    partition->report.by_weight = by_weight;
    return true;
}

/* Asks the owners for the outboxes of the ghosts that have edges to this rank's nodes. */
static molt_status find_mirrors(molt_job *job)
{
    struct cluster *cluster = job->cluster;
    struct broadcast *broadcast = &job->broadcast;
    if (!broadcast->mirrors &&
        !(broadcast->mirrors = calloc(cluster->size, sizeof(struct mirrors))))
        return MOLT_ERROR_MEMORY;
    for (unsigned rank = 0; rank < cluster->size; rank++)
        broadcast->mirrors[rank].ghosts.size = broadcast->mirrors[rank].own.size = 0;
    for (molt_node node = 0; node < job->capacity; node++) {
        if (job->flags[node] & NODE_LIVE || !molt_degree(job->graph, node, MOLT_OUT))
            continue;
        buffer_put(&broadcast->mirrors[job->homes[node]].ghosts, &node, sizeof node);
        buffer_put(&cluster->outgoing[job->homes[node]], &job->ids[node], sizeof(uint64_t));
    }
    molt_status status = cluster_exchange(cluster, NULL);
    for (unsigned rank = 0; status >= 0 && rank < cluster->size; rank++) {
        struct mirrors *mirrors = &broadcast->mirrors[rank];
        for (struct unpacker come = unpacker_of(&cluster->incoming[rank]); come.left;) {
            uint64_t id;
            unpack(&come, &id, sizeof id);
            buffer_put(&mirrors->own, &(molt_node){job_find(job, id)}, sizeof(molt_node));
        }
        if (mirrors->own.failed || mirrors->ghosts.failed)
            status = MOLT_ERROR_MEMORY;
    }
    broadcast->knows_mirrors = true;
    return status;
}

/* Both sides know the order, so only the terms travel. */
static molt_status copy_to_ghosts(molt_job *job, uint64_t *bytes)
{
    struct cluster *cluster = job->cluster;
    double *outboxes = job->broadcast.outboxes;
    for (unsigned rank = 0; rank < cluster->size; rank++) {
        for (struct unpacker own = unpacker_of(&job->broadcast.mirrors[rank].own); own.left;) {
            molt_node node;
            unpack(&own, &node, sizeof node);
            buffer_put(&cluster->outgoing[rank],
                       &(double){node == MOLT_NO_NODE ? EMPTY : outboxes[node]}, sizeof(double));
        }
        *bytes += cluster->outgoing[rank].size;
    }
    const molt_status status = cluster_exchange(cluster, NULL);
    for (unsigned rank = 0; status >= 0 && rank < cluster->size; rank++) {
        struct unpacker ghosts = unpacker_of(&job->broadcast.mirrors[rank].ghosts);
        for (struct unpacker come = unpacker_of(&cluster->incoming[rank]); come.left;) {
            molt_node node;
            unpack(&ghosts, &node, sizeof node);
            unpack(&come, &outboxes[node], sizeof(double));
        }
    }
    return status;
}

static ALWAYS_INLINE void receive(struct partition *owner, molt_node node, double sum)
{
    const molt_job *job = owner->job;
    double *combined = (double *)job->combined + node;
    *combined = job->message_counts[node] ? *combined + sum : sum;
    owner->report.reached += !job->message_counts[node];
    job->message_counts[node] = 1;
    partition_wake(owner, node);
}

static ALWAYS_INLINE double sum_outboxes(const double *outboxes, molt_weighted_span span,
                                         bool by_weight)
{
    return by_weight ? span_sum_weighted(span, 1, outboxes)
                     : span_sum((molt_span){span.nodes, span.count}, outboxes);
}

static ALWAYS_INLINE void pull_block(struct partition *partition, molt_span block, bool by_weight)
{
    const molt_graph *graph = partition->job->graph;
    const double *outboxes = partition->job->broadcast.outboxes;
    molt_weighted_span spans[SPANS_BLOCK];
    graph_spans(graph, block.nodes, block.count, MOLT_IN, by_weight, spans);
    for (size_t i = 0; i < block.count; i++) {
        double sum = EMPTY;
        molt_cursor cursor;
        if (spans[i].nodes)
            sum = sum_outboxes(outboxes, spans[i], by_weight);
        else
            for (molt_weighted_span span =
                     walk_first(graph, block.nodes[i], MOLT_IN, by_weight, &cursor);
                 span.count; span = walk_next(by_weight, &cursor))
                sum += sum_outboxes(outboxes, span, by_weight);
        if (!is_empty(sum))
            receive(partition, block.nodes[i], sum);
    }
}

static void pull(struct partition *partition)
{
    const molt_job *job = partition->job;
    const size_t stride = (size_t)PARTITION_RUN * job->partition_count;
    for (size_t run = (size_t)PARTITION_RUN * partition->index, done = PARTITION_RUN - 1;
         run < job->capacity && !graph_poll_at(job->graph, done);
         run += stride, done += PARTITION_RUN) {
        molt_node nodes[PARTITION_RUN];
        size_t count = 0;
        for (size_t node = run; node < size_min(run + PARTITION_RUN, job->capacity); node++) {
            nodes[count] = (molt_node)node;
            count += job->flags[node] & NODE_LIVE;
        }
        if (job->broadcast.by_weight)
            pull_block(partition, (molt_span){nodes, count}, true);
        else
            pull_block(partition, (molt_span){nodes, count}, false);
    }
}

static bool pull_partitions(void *job, unsigned worker, size_t begin, size_t end)
{
    (void)worker;
    for (size_t index = begin; index < end; index++)
        pull(&((molt_job *)job)->partitions[index]);
    return true;
}

static void push(molt_job *job)
{
    const bool by_weight = job->broadcast.by_weight;
    for (molt_node node = 0; node < job->capacity && !graph_poll_at(job->graph, node); node++) {
        const double term = job->broadcast.outboxes[node];
        molt_cursor cursor;
        if (!is_empty(term))
            for (molt_weighted_span span =
                     walk_first(job->graph, node, MOLT_OUT, by_weight, &cursor);
                 span.count; span = walk_next(by_weight, &cursor))
                for (size_t i = 0; i < span.count; i++)
                    if (job->flags[span.nodes[i]] & NODE_LIVE)
                        receive(&job->partitions[job_owner(job, span.nodes[i])], span.nodes[i],
                                by_weight ? term * span.weights[i] : term);
    }
}

/* Without local_in it takes a transposition, for which a memory limit may leave no room. */
static bool pulling_pays(const molt_job *job, uint64_t messages)
{
    return messages >= molt_edge_count(job->graph) / DENSE_SHARE &&
           (job->graph->layers->lists[MOLT_IN] || !graph_has_memory_limit(job->graph));
}

molt_status broadcast_deliver(molt_job *job, uint64_t *bytes)
{
    struct broadcast *broadcast = &job->broadcast;
    if (!broadcast->is_on)
        return MOLT_OK;
    enum {
        MESSAGES,
        BY_WEIGHT,
        WITHOUT_MIRRORS
    };
    uint64_t all[] = {[WITHOUT_MIRRORS] = !broadcast->knows_mirrors};
    for (unsigned i = 0; i < job->partition_count; i++) {
        all[MESSAGES] += job->partitions[i].report.broadcast;
        all[BY_WEIGHT] += job->partitions[i].report.by_weight;
    }
    molt_status status = cluster_sum(job->cluster, all, COUNT_OF(all));
    if (status >= 0 && all[MESSAGES] && job->cluster->size > 1 &&
        (!all[WITHOUT_MIRRORS] || (status = find_mirrors(job)) >= 0))
        status = copy_to_ghosts(job, bytes);
    broadcast->by_weight = all[BY_WEIGHT];
    if (status >= 0 && all[MESSAGES] && pulling_pays(job, all[MESSAGES] / job->cluster->size))
        thread_pool_for_polling(all[MESSAGES] >= LEAST_PARALLEL_WORK ? job->pool : NULL, 0,
                                job->partition_count, 1, pull_partitions, job,
                                graph_stop(job->graph));
    else if (status >= 0 && all[MESSAGES])
        push(job);
    for (unsigned i = 0; i < job->partition_count; i++)
        *bytes += job->partitions[i].report.reached * (sizeof(molt_node) + sizeof(double));
    empty_outboxes(broadcast);
    return stop_is_heard(graph_stop(job->graph)) ? MOLT_ERROR_STOPPED : status;
}

size_t broadcast_held_bytes(const molt_job *job)
{
    const struct broadcast *broadcast = &job->broadcast;
    size_t bytes = broadcast->capacity * sizeof *broadcast->outboxes;
    for (unsigned rank = 0; broadcast->mirrors && rank < job->cluster->size; rank++)
        bytes += broadcast->mirrors[rank].own.capacity + broadcast->mirrors[rank].ghosts.capacity;
    return bytes;
}

void broadcast_release(molt_job *job)
{
    struct broadcast *broadcast = &job->broadcast;
    for (unsigned rank = 0; broadcast->mirrors && rank < job->cluster->size; rank++) {
        free(broadcast->mirrors[rank].own.bytes);
        free(broadcast->mirrors[rank].ghosts.bytes);
    }
    free(broadcast->mirrors);
    free(broadcast->outboxes);
}
