#include "core/bsp/engine/snapshot.h"
#include "core/graph/graph.h"

#include "core/bsp/engine/changes.h"
#include "core/bsp/engine/messages.h"
#include "core/bsp/engine/node_state.h"
#include "core/bsp/engine/relax_saved.h"
#include "core/bsp/engine/snapshot_write.h"
#include "support/error.h"
#include "support/text.h"

#include <stdlib.h>

static molt_status check_identity(const molt_job *job, struct unpacker part, molt_error *error)
{
    const molt_program *program = &job->program;
    struct snapshot_header header;
    unpack(&part, &header, sizeof header);
    const char *name = unpack_name(&part).text, *settings = unpack_name(&part).text;
    if (!name || !settings)
        return error_set(error, MOLT_ERROR_INPUT, "it names no program");
    if (strcmp(name, program->name) != 0 || strcmp(settings, program->settings) != 0 ||
        header.value_bytes != program->value_bytes ||
        header.message_bytes != program->message_bytes ||
        header.aggregator_count != program->aggregator_count)
        return error_set(error, MOLT_ERROR_INPUT,
                         "it was written by a different program: %s (%s), not %s (%s)", name,
                         settings, program->name, program->settings);
    uint64_t fingerprint;
    molt_status status = error_from_status(error, job_fingerprint(job, &fingerprint));
    if (status >= 0 && fingerprint != header.input_fingerprint &&
        fingerprint != header.graph_fingerprint)
        return error_set(error, MOLT_ERROR_INPUT, "it was written for a different input graph");
    return status;
}

struct loading {
    molt_job *job;
    struct unpacker *part;
    bool keeps_numbers; /* as one rank can, for values that hold them */
    molt_name *names;   /* by the part's numbers */
    uint8_t *states;
};

/* A stand-in holds each gap among the numbers open. */
static molt_status add_stand_in(molt_graph *graph, molt_node node)
{
    char name[40] = "";
    text_append(name, sizeof name, "\x01\xff gap %u", (unsigned)node);
    return molt_add_node(graph, molt_text(name));
}

static molt_status load_node(const struct loading *loading, molt_node number)
{
    molt_job *job = loading->job;
    struct unpacker *part = loading->part;
    const size_t bytes = job->program.message_bytes;
    uint8_t *state = &loading->states[number];
    unpack(part, state, 1);
    if (*state == SNAPSHOT_NO_NODE)
        return loading->keeps_numbers ? add_stand_in(job->graph, number) : MOLT_OK;
    molt_update update = {MOLT_ADD_NODE, true,
                          .source = loading->names[number] = unpack_name(part)};
    if (*state == SNAPSHOT_GHOST)
        return MOLT_OK;
    uint32_t count;
    unpack(part, &update.weight, sizeof update.weight);
    const char *value = unpack_span(part, job->program.value_bytes);
    unpack(part, &count, sizeof count);
    const char *messages = unpack_span(part, count * bytes);
    if (part->overrun || !shard_owns(job->graph, update.source))
        return part->overrun ? MOLT_ERROR_INPUT : MOLT_OK;
    molt_status status = molt_apply(job->graph, &update, 1, NULL);
    if (status < 0 || !job_reserve(job))
        return status < 0 ? status : MOLT_ERROR_MEMORY;
    const molt_node node = molt_find_node(job->graph, update.source);
    struct partition *owner = &job->partitions[job_owner(job, node)];
    if (job->flags[node] & NODE_LIVE || (loading->keeps_numbers && node != number))
        return MOLT_ERROR_INPUT;
    job->flags[node] = NODE_LIVE;
    copy_bytes(job_value(job, node), value, job->program.value_bytes);
    if (job->relaxation) {
        relax_load_node(job->relaxation, node, messages, count);
        return MOLT_OK;
    }
    if (*state == SNAPSHOT_ACTIVE)
        partition_wake(owner, node);
    while (count--) /* backwards, because delivery turns them round */
        messages_post_here(owner, node, messages + count * bytes);
    return MOLT_OK;
}

static molt_status load_edges(const struct loading *loading, const struct snapshot_header *header)
{
    molt_status status = MOLT_OK;
    for (uint64_t count = header->edge_count; status >= 0 && count;) {
        molt_update updates[512];
        size_t chunk = size_min(count, COUNT_OF(updates));
        for (size_t i = 0; i < chunk; i++) {
            struct snapshot_edge edge;
            unpack(loading->part, &edge, sizeof edge);
            if (loading->part->overrun ||
                size_max(edge.source, edge.target) >= header->node_limit ||
                !loading->states[edge.source] || !loading->states[edge.target])
                return MOLT_ERROR_INPUT;
            updates[i] = (molt_update){MOLT_ADD_EDGE, edge.weight != 1, loading->names[edge.source],
                                       loading->names[edge.target], edge.weight};
        }
        status = molt_apply(loading->job->graph, updates, chunk, NULL);
        count -= chunk;
    }
    return status;
}

static molt_status load_part(molt_job *job, struct unpacker *part, bool keeps_numbers)
{
    struct snapshot_header header;
    unpack(part, &header, sizeof header);
    unpack_name(part);
    unpack_name(part);
    unpack(part, job->aggregates, job->program.aggregator_count * sizeof(double));
    if (header.node_limit >= MOLT_NO_NODE || header.node_limit > part->left)
        return MOLT_ERROR_INPUT;
    const struct loading loading = {job, part, keeps_numbers,
                                    calloc(header.node_limit + 1, sizeof(molt_name)),
                                    calloc(header.node_limit + 1, 1)};
    molt_status status = loading.names && loading.states ? MOLT_OK : MOLT_ERROR_MEMORY;
    for (molt_node node = 0; status >= 0 && node < header.node_limit; node++)
        status = load_node(&loading, node);
    for (molt_node node = 0; status >= 0 && keeps_numbers && node < molt_node_limit(job->graph);
         node++)
        if (!molt_job_value(job, node))
            status = molt_remove_node(job->graph, molt_node_name(job->graph, node));
    if (status >= 0)
        status = load_edges(&loading, &header);
    free(loading.names);
    free(loading.states);
    job->input_fingerprint = header.input_fingerprint;
    job->last.number = header.steps;
    job->superstep = header.superstep;
    job->steps_since_change = header.steps_since_change;
    job->halted = header.halted;
    return status >= 0 && (part->left || part->overrun) ? MOLT_ERROR_INPUT : status;
}

static molt_status load_state(molt_job *job, struct unpacker *parts, size_t count)
{
    graph_clear(job->graph);
    job_clear(job);
    if (job->relaxation)
        relax_begin_loading(job->relaxation);
    molt_status status = MOLT_OK;
    for (size_t part = 0; status >= 0 && part < count; part++)
        status = load_part(job, &parts[part], count == 1 && job->cluster->size == 1);
    if (status >= 0 && !job_reserve(job))
        status = MOLT_ERROR_MEMORY;
    molt_cursor cursor;
    for (molt_span span = molt_nodes(job->graph, &cursor); span.count; span = molt_next(&cursor)) {
        for (size_t i = 0; status >= 0 && i < span.count; i++) {
            status = job_enroll(job, span.nodes[i]);
            if (status >= 0 && job->relaxation)
                relax_resume_node(job->relaxation, span.nodes[i], status == MOLT_UNCHANGED);
        }
    }
    uint64_t bytes = 0;
    if (status >= 0)
        status = transport_exchange(&job->messages, &bytes);
    for (unsigned i = 0; status >= 0 && i < job->partition_count; i++) {
        messages_deliver(&job->partitions[i]);
        status = job->partitions[i].status;
    }
    return status;
}

/* If the checkpoint belongs to another job, nothing changes. Any other failure fails the job. */
static molt_status load_parts(void *context, struct unpacker *parts, size_t count,
                              molt_error *error)
{
    molt_job *job = context;
    molt_status status = check_identity(job, parts[0], error);
    if (status < 0)
        return status;
    graph_unlisten(job->graph, &job->listener);
    status = job_fail(job, load_state(job, parts, count));
    changes_listen(job);
    return error_from_status(error, status);
}

molt_status molt_job_resume(molt_job *job, molt_error *error)
{
    if (!job->checkpoints.folder || job->last.number)
        return error_set(error, MOLT_ERROR_ARGUMENT,
                         "a job resumes after molt_job_set_checkpoints, before its first step");
    return cluster_spread_failure(
        job->cluster, checkpoints_resume(&job->checkpoints, SNAPSHOT_KIND, load_parts, job, error),
        error);
}
