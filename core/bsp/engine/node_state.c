#include "core/bsp/engine/node_state.h"
#include "core/bsp/engine/broadcast.h"
#include "core/bsp/engine/relax_state.h"
#include "support/error.h"

#include <math.h>
#include <stdlib.h>

static bool extend_partition(struct partition *partition, size_t old, size_t count)
{
    const molt_job *job = partition->job;
    size_t owned = count / job->partition_count + PARTITION_RUN;
    if (!grow_array(&partition->queue, &partition->queue_capacity, owned, sizeof(molt_node)))
        return false;
    return !job->program.combine ||
           (extend_zeroed(&partition->sums, old, count, job->program.message_bytes) &&
            extend_zeroed(&partition->has_sum, old, count, sizeof(bool)) &&
            extend_zeroed(&partition->summed, old, count, sizeof(molt_node)));
}

static bool extend_inboxes(molt_job *job, size_t count)
{
    const size_t old = job->capacity;
    bool extended = extend_zeroed(&job->message_counts, old, count, sizeof(uint32_t)) &&
                    (job->program.combine
                         ? extend_zeroed(&job->combined, old, count, job->program.message_bytes)
                         : extend_zeroed(&job->inbox_starts, old, count, sizeof(size_t)));
    for (unsigned i = 0; extended && i < job->partition_count; i++)
        extended = extend_partition(&job->partitions[i], old, count);
    return extended;
}

bool job_reserve(molt_job *job)
{
    size_t old = job->capacity, count = molt_node_limit(job->graph);
    if (count <= old)
        return true;
    count = size_max(count, old + old / 2);
    const molt_program *program = &job->program;
    struct relaxation *relaxation = job->relaxation;
    bool extended =
        extend_zeroed(&job->flags, old, count, 1) &&
        extend_zeroed(&job->values, old, count, program->value_bytes) &&
        (relaxation ? relax_reserve(relaxation, old, count) : extend_inboxes(job, count));
    if (relaxation && !relaxation->joins_labels)
        relaxation->taken = (int64_t *)job->values;
    if (job->cluster->size > 1)
        extended = extended && extend_zeroed(&job->homes, old, count, sizeof *job->homes);
    if (job->cluster->size > 1 || job->ids)
        extended = extended && extend_zeroed(&job->ids, old, count, sizeof *job->ids);
    if (extended)
        job->capacity = count;
    return extended;
}

size_t job_held_bytes(const molt_job *job)
{
    const molt_program *program = &job->program;
    size_t per_node = 1 + program->value_bytes + (job->ids ? sizeof *job->ids : 0) +
                      (job->homes ? sizeof *job->homes : 0);
    if (job->relaxation)
        return job->heap.bytes + job->capacity * per_node + relax_held_bytes(job->relaxation);
    per_node += sizeof(uint32_t) + sizeof(molt_node);
    if (program->combine)
        per_node += program->message_bytes +
                    job->partition_count * (program->message_bytes + 1 + sizeof(molt_node));
    else
        per_node += sizeof(size_t);
    size_t bytes = job->heap.bytes + broadcast_held_bytes(job) + job->capacity * per_node +
                   transport_held_bytes(&job->messages) + transport_held_bytes(&job->requests);
    for (unsigned i = 0; i < job->partition_count; i++) {
        bytes += job->partitions[i].inbox_capacity;
        for (unsigned rank = 0; rank < job->cluster->size; rank++)
            bytes += job->partitions[i].remote[rank].capacity;
    }
    return bytes;
}

void job_release_nodes(molt_job *job)
{
    for (struct partition *partition = job->partitions;
         partition && partition < job->partitions + job->partition_count; partition++) {
        free(partition->queue);
        free(partition->sums);
        free(partition->has_sum);
        free(partition->summed);
        free(partition->inbox);
    }
    broadcast_release(job);
    free(job->flags);
    free(job->values);
    free(job->message_counts);
    free(job->combined);
    free(job->inbox_starts);
    free(job->ids);
    free(job->homes);
    map_release(&job->hashed, &job->heap);
}

molt_status job_enroll(molt_job *job, molt_node node)
{
    const uint64_t id = node_id(job->graph, node);
    if (id >= FIRST_HASHED_ID) {
        if (map_get(&job->hashed, id) != MAP_ABSENT)
            return error_set(&job->error, MOLT_ERROR_LIMIT,
                             "the name '%s' has the same 62-bit hash as another",
                             name_text(molt_node_name(job->graph, node)).text);
        if ((!job->ids && !extend_zeroed(&job->ids, 0, job->capacity, sizeof id)) ||
            !map_put(&job->hashed, id, node, &job->heap))
            return MOLT_ERROR_MEMORY;
    }
    if (job->ids)
        job->ids[node] = id;
    if (job->homes && (job->homes[node] = cluster_owner(job->cluster, id)) != job->cluster->rank)
        return MOLT_UNCHANGED;
    job->live_count++;
    return MOLT_OK;
}

molt_status job_start_node(molt_job *job, molt_node node)
{
    const molt_program *program = &job->program;
    const molt_status status = job_enroll(job, node);
    if (status >= 0 && job->relaxation)
        relax_add_node(job->relaxation, node, status == MOLT_UNCHANGED);
    if (status != MOLT_OK)
        return status;
    if (program->initial_value)
        copy_bytes(job_value(job, node), program->initial_value, program->value_bytes);
    else
        memset(job_value(job, node), 0, program->value_bytes);
    job->flags[node] |= NODE_LIVE;
    if (!job->relaxation) {
        job->message_counts[node] = 0;
        partition_wake(&job->partitions[job_owner(job, node)], node);
    }
    return MOLT_OK;
}

void job_clear(molt_job *job)
{
    for (unsigned i = 0; i < job->partition_count; i++)
        job->partitions[i].queued = job->partitions[i].received = 0;
    job->live_count = 0;
    job->broadcast.knows_mirrors = false;
    map_release(&job->hashed, &job->heap);
    if (job->capacity)
        memset(job->flags, 0, job->capacity);
    if (job->relaxation)
        relax_clear(job->relaxation);
    else if (job->capacity)
        memset(job->message_counts, 0, job->capacity * sizeof *job->message_counts);
}

molt_status job_restart(molt_job *job)
{
    if (!job_reserve(job))
        return MOLT_ERROR_MEMORY;
    job_clear(job);
    unsigned previous = graph_set_caller(job->graph, job->caller);
    molt_cursor cursor;
    for (molt_span span = molt_nodes(job->graph, &cursor); span.count; span = molt_next(&cursor))
        for (size_t i = 0; i < span.count; i++)
            job->flags[span.nodes[i]] = NODE_LIVE;
    graph_set_caller(job->graph, previous);
    FOR_EACH_LIVE_NODE (node, job) { /* in order, whatever the backend's is */
        job->flags[node] = 0;
        const molt_status status = job_start_node(job, node);
        if (status < 0)
            return status;
    }
    aggregates_reset(&job->program, job->aggregates, true);
    job->superstep = 0;
    job->halted = false;
    return MOLT_OK;
}

void aggregates_reset(const molt_program *program, double *aggregates, bool persistent_too)
{
    static const double identities[] = {
        [MOLT_SUM] = 0, [MOLT_MIN] = INFINITY, [MOLT_MAX] = -INFINITY};
    for (size_t i = 0; i < program->aggregator_count; i++)
        if (persistent_too || !program->aggregators[i].persistent)
            aggregates[i] = identities[program->aggregators[i].reduction];
}

double aggregate_with(molt_reduction reduction, double a, double b)
{
    return reduction == MOLT_SUM ? a + b : reduction == MOLT_MIN ? fmin(a, b) : fmax(a, b);
}
