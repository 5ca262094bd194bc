#include "core/bsp/engine/snapshot.h"
#include "core/graph/store/weights.h"

#include "core/bsp/checkpoint/checkpoint_part.h"
#include "core/bsp/engine/relax_saved.h"
#include "core/bsp/engine/snapshot_write.h"
#include "support/error.h"
#include "support/hash.h"

static uint64_t hash_name(molt_name name)
{
    return name.text ? ~hash_bytes(name.text, strlen(name.text)) : hash_integer(name.id + 1);
}

static uint64_t hash_weighted(uint64_t hash, double weight)
{
    uint64_t bits;
    memcpy(&bits, &weight, sizeof bits);
    return hash_integer(hash_integer(hash + HASH_GOLDEN) ^ bits);
}

uint64_t graph_fingerprint(const molt_graph *graph)
{
    const bool directed = molt_is_directed(graph);
    uint64_t sum = directed && !(shard_cluster(graph) && shard_cluster(graph)->rank);
    molt_cursor cursor;
    for (molt_span span = molt_nodes(graph, &cursor); span.count; span = molt_next(&cursor))
        for (size_t i = 0; i < span.count; i++)
            if (shard_owns(graph, molt_node_name(graph, span.nodes[i])))
                sum += hash_weighted(hash_name(molt_node_name(graph, span.nodes[i])),
                                     graph_known_node_weight(graph, span.nodes[i]));
    for (molt_edge_span span = molt_edges(graph, &cursor); span.count;
         span = molt_next_edges(&cursor)) {
        for (const molt_edge *edge = span.edges; edge < span.edges + span.count; edge++) {
            uint64_t a = hash_name(molt_node_name(graph, edge->source));
            uint64_t b = hash_name(molt_node_name(graph, edge->target));
            if (shard_answers_for(graph, *edge))
                sum += hash_weighted(directed || a < b ? hash_integer(a) + b : hash_integer(b) + a,
                                     graph_known_edge_weight(graph, edge->source, edge->target));
        }
    }
    return sum;
}

molt_status job_fingerprint(const molt_job *job, uint64_t *fingerprint)
{
    *fingerprint = graph_fingerprint(job->graph);
    return cluster_sum(job->cluster, fingerprint, 1);
}

static void put_node(struct byte_buffer *buffer, const molt_job *job, molt_node node)
{
    if (!(job->flags[node] & NODE_LIVE)) {
        const bool is_ghost = job->homes && job->homes[node] != job->cluster->rank;
        buffer_put(buffer, &(uint8_t){is_ghost ? SNAPSHOT_GHOST : SNAPSHOT_NO_NODE}, 1);
        if (is_ghost)
            buffer_put_name(buffer, molt_node_name(job->graph, node));
        return;
    }
    const void *value = job_value(job, node), *messages = NULL;
    if (job->relaxation)
        messages = relax_save_node(job->relaxation, node, &value);
    else if (job->message_counts[node])
        messages = job_messages(job, &job->partitions[job_owner(job, node)], node);
    const uint32_t count = job->relaxation ? messages != NULL : job->message_counts[node];
    const bool is_active = count || job->flags[node] & NODE_QUEUED;
    const double weight = graph_known_node_weight(job->graph, node);
    buffer_put(buffer, &(uint8_t){is_active ? SNAPSHOT_ACTIVE : SNAPSHOT_HALTED}, 1);
    buffer_put_name(buffer, molt_node_name(job->graph, node));
    buffer_put(buffer, &weight, sizeof weight);
    buffer_put(buffer, value, job->program.value_bytes);
    buffer_put(buffer, &count, sizeof count);
    if (count)
        buffer_put(buffer, messages, count * job->program.message_bytes);
}

struct saving {
    const molt_job *job;
    uint64_t fingerprint;
};

static void write_part(void *context, struct checkpoint_writer *writer)
{
    const struct saving *saving = context;
    const molt_job *job = saving->job;
    const molt_graph *graph = job->graph;
    const molt_program *program = &job->program;
    const struct snapshot_header header = {
        .input_fingerprint = job->input_fingerprint,
        .graph_fingerprint = saving->fingerprint,
        .value_bytes = program->value_bytes,
        .message_bytes = program->message_bytes,
        .aggregator_count = program->aggregator_count,
        .steps = job->last.number,
        .superstep = job->superstep,
        .steps_since_change = job->steps_since_change,
        .halted = job->halted,
        .node_limit = molt_node_limit(graph),
        .edge_count = shard_size(graph).edges,
    };
    struct byte_buffer *buffer = checkpoint_buffer(writer);
    buffer_put(buffer, &header, sizeof header);
    buffer_put_name(buffer, molt_text(program->name));
    buffer_put_name(buffer, molt_text(program->settings));
    buffer_put(buffer, job->aggregates, program->aggregator_count * sizeof(double));
    for (molt_node node = 0; node < header.node_limit; node++)
        put_node(checkpoint_buffer(writer), job, node);
    molt_cursor cursor;
    for (molt_edge_span span = molt_edges(graph, &cursor); span.count;
         span = molt_next_edges(&cursor)) {
        for (const molt_edge *edge = span.edges; edge < span.edges + span.count; edge++) {
            struct snapshot_edge saved = {
                edge->source, edge->target,
                graph_known_edge_weight(graph, edge->source, edge->target)};
            if (shard_answers_for(graph, *edge))
                buffer_put(checkpoint_buffer(writer), &saved, sizeof saved);
        }
    }
}

molt_status job_save(molt_job *job, molt_error *error)
{
    struct saving saving = {job, 0};
    molt_status status = error_from_status(error, job_fingerprint(job, &saving.fingerprint));
    return status < 0
               ? status
               : checkpoints_save(&job->checkpoints, SNAPSHOT_KIND, write_part, &saving, error);
}

molt_status molt_job_set_checkpoints(molt_job *job, const char *folder, uint64_t every,
                                     molt_error *error)
{
    if (!every || job->last.number)
        return error_set(error, MOLT_ERROR_ARGUMENT,
                         "checkpoints need an interval, and must be set before the first step");
    molt_status status = checkpoints_open(&job->checkpoints, folder, job->cluster, error);
    if (status >= 0)
        status = error_from_status(error, job_fingerprint(job, &job->input_fingerprint));
    job->checkpoint_interval = status >= 0 ? every : 0;
    return cluster_spread_failure(job->cluster, status, error);
}
