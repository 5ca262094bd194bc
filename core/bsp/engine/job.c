/* A job's life, and reading its results. */
#include "core/bsp/engine/job.h"
#include "core/bsp/engine/changes.h"
#include "core/bsp/engine/node_state.h"
#include "core/bsp/engine/relax_state.h"
#include "core/graph/adapt/settings.h"
#include "support/error.h"
#include "support/thread_pool.h"

#include <stdlib.h>

enum {
    MOST_DATA_BYTES = 65536
};

static molt_status check_program(const molt_program *program, molt_error *error)
{
    if (!program->compute && !program->relaxation)
        return error_set(error, MOLT_ERROR_ARGUMENT, "a program needs a compute function");
    if (program->value_bytes > MOST_DATA_BYTES || program->message_bytes > MOST_DATA_BYTES)
        return error_set(error, MOLT_ERROR_ARGUMENT, "values and messages take at most %d bytes",
                         MOST_DATA_BYTES);
    for (size_t i = 0; i < COUNT_OF(program->reserved); i++)
        if (program->reserved[i])
            return error_set(error, MOLT_ERROR_ARGUMENT,
                             "the program sets a field that molt %s does not have", molt_version());
    molt_combiner *combine = program->combine;
    if (program->message_bytes != 8 &&
        (combine == molt_sum_doubles || combine == molt_min_doubles || combine == molt_min_uint64s))
        return error_set(error, MOLT_ERROR_ARGUMENT, "that combiner needs messages of 8 bytes");
    for (size_t i = 0; i < program->aggregator_count; i++)
        if (!program->aggregators || (unsigned)program->aggregators[i].reduction > MOLT_MAX)
            return error_set(error, MOLT_ERROR_ARGUMENT, "aggregator %zu has no reduction", i);
    return program->relaxation ? relax_check(program, error) : MOLT_OK;
}

/* Whole cache lines, because each partition writes to its own all the time. */
static double *allocate_aggregates(const molt_program *program)
{
    return aligned_alloc(64, (program->aggregator_count / 8 + 1) * 64);
}

static bool create_partitions(molt_job *job, unsigned count)
{
    job->cluster = shard_cluster(job->graph) ? shard_cluster(job->graph) : &job->alone;
    job->partitions = aligned_alloc(_Alignof(struct partition), count * sizeof *job->partitions);
    if (!job->partitions || cluster_init(&job->alone) < 0 ||
        !transport_init(&job->messages, &job->alone, count) ||
        !transport_init(&job->requests, &job->alone, count))
        return false;
    for (unsigned index = 0; index < count; index++) {
        struct partition *partition = &job->partitions[job->partition_count++];
        *partition = (struct partition){
            .vertex = {job->graph, job->program.context, .aggregates = job->aggregates},
            .job = job,
            .index = index,
            .aggregates = allocate_aggregates(&job->program),
            .outgoing = malloc(count * sizeof(struct byte_buffer *)),
            .remote = calloc(job->cluster->size, sizeof(struct byte_buffer)),
        };
        if (!partition->aggregates || !partition->outgoing || !partition->remote)
            return false;
        for (unsigned to = 0; to < count; to++)
            partition->outgoing[to] = transport_outgoing(&job->messages, index, to);
    }
    return true;
}

molt_status molt_job_create(molt_job **created, molt_graph *graph, const molt_program *program,
                            unsigned threads, molt_error *error)
{
    *created = NULL;
    molt_status status = check_program(program, error);
    if (status < 0)
        return status;
    molt_job *job = calloc(1, sizeof *job);
    if (!job || pthread_mutex_init(&job->submitted_lock, NULL) != 0) {
        free(job);
        return error_from_status(error, MOLT_ERROR_MEMORY);
    }
    job->graph = graph;
    job->program = *program;
    job->program.name = program->name ? program->name : "program";
    job->program.settings = program->settings ? program->settings : "";
    job->aggregates = allocate_aggregates(program);
    threads = (unsigned)size_min(size_max(threads, 1), MOST_PARTITIONS);

    status = job->aggregates && create_partitions(job, threads) ? MOLT_OK : MOLT_ERROR_MEMORY;
    if (status >= 0 && program->relaxation && !relax_create(job))
        status = MOLT_ERROR_MEMORY;
    if (status >= 0)
        status = thread_pool_create(&job->pool, threads);
    if (status >= 0)
        status = graph_caller(graph, job->program.name, &job->caller);
    if (status >= 0)
        status = job_restart(job);
    if (status < 0) {
        molt_job_destroy(job);
        error_from_status(error, status);
        return shard_cluster(graph) ? cluster_agree(shard_cluster(graph), status, error) : status;
    }
    changes_listen(job);
    *created = job;
    return MOLT_OK;
}

void molt_job_destroy(molt_job *job)
{
    if (!job)
        return;
    graph_unlisten(job->graph, &job->listener);
    graph_share_memory_limit(job->graph, 0);
    thread_pool_destroy(job->pool);
    job_release_nodes(job);
    relax_destroy(job->relaxation);
    changes_forget(job);
    for (unsigned i = 0; i < job->partition_count; i++) {
        free(job->partitions[i].aggregates);
        free(job->partitions[i].outgoing);
        for (unsigned rank = 0; job->partitions[i].remote && rank < job->cluster->size; rank++)
            free(job->partitions[i].remote[rank].bytes);
        free(job->partitions[i].remote);
    }
    transport_release(&job->messages);
    transport_release(&job->requests);
    cluster_release(&job->alone);
    pthread_mutex_destroy(&job->submitted_lock);
    free(job->partitions);
    free(job->aggregates);
    free(job->submitted.bytes);
    free(job->checkpoints.folder);
    free(job);
}

molt_status job_fail(molt_job *job, molt_status status)
{
    if (job->status >= 0 && status < 0) {
        job->status = status;
        if (!job->error.message[0])
            error_from_status(&job->error, status);
    }
    return job->status;
}

void molt_job_set_limit(molt_job *job, uint64_t supersteps)
{
    job->limit = supersteps;
}

const void *molt_job_value(const molt_job *job, molt_node node)
{
    return node < job->capacity && job->flags[node] & NODE_LIVE ? job_value(job, node) : NULL;
}

const double *molt_job_aggregates(const molt_job *job)
{
    return job->aggregates;
}

const molt_superstep *molt_job_last_superstep(const molt_job *job)
{
    return &job->last;
}
