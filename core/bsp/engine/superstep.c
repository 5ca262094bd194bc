/*
 * One superstep of a vertex program, in Pregel's model. The nodes are divided among partitions,
 * each with a queue of its active nodes, and the partitions run in parallel where there is enough
 * work.
 *
 * First the job takes in the updates that came from outside. Then the program's master runs, and
 * may halt it. Then each partition calls `compute` on the nodes in its queue. A node sees the
 * messages of the last superstep, and stays in the queue unless it votes to halt. The graph does
 * not change meanwhile, and a partition writes only to its own nodes and buffers.
 *
 * At the barrier the aggregates are reduced, the changes that the program requested are made, and
 * the messages go to their ranks and partitions, where they wake their targets. A checkpoint, if
 * one is due, is written after that. The job is at rest when no rank has an active node or a new
 * change.
 *
 * The graph's stop cuts a superstep short wherever it is, and fails the job for good.
 *
 * A program with a relaxation has no `compute`, and relax_step.c does its part of the superstep.
 */
#include "core/bsp/engine/superstep.h"

#include "core/bsp/engine/broadcast.h"
#include "core/bsp/engine/changes.h"
#include "core/bsp/engine/job.h"
#include "core/bsp/engine/messages.h"
#include "core/bsp/engine/node_state.h"
#include "core/bsp/engine/relax_step.h"
#include "core/bsp/engine/remote.h"
#include "core/bsp/engine/requests.h"
#include "core/bsp/engine/snapshot_write.h"
#include "core/graph/adapt/settings.h"
#include "core/graph/store/query.h"
#include "core/graph/store/stopping.h"
#include "support/clock.h"
#include "support/error.h"
#include "support/thread_pool.h"

enum {
    LEAST_PARALLEL_WORK = 512, /* nodes and messages; for fewer, waking the threads takes longer */
    AHEAD = 8                  /* nodes between asking for a list and computing */
        ,
    NODES_BETWEEN_POLLS = 512
};

void molt_vote_to_halt(molt_vertex *vertex)
{
    ((struct partition *)vertex)->voted = true;
}

void molt_aggregate(molt_vertex *vertex, size_t aggregator, double value)
{
    struct partition *partition = (struct partition *)vertex;
    const molt_program *program = &partition->job->program;
    if (aggregator < program->aggregator_count)
        partition->aggregates[aggregator] = aggregate_with(
            program->aggregators[aggregator].reduction, partition->aggregates[aggregator], value);
    else if (partition->status >= 0)
        partition->status = error_set(&partition->error, MOLT_ERROR_ARGUMENT,
                                      "the program has no aggregator %zu", aggregator);
}

void molt_fail_job(molt_vertex *vertex, const char *message)
{
    struct partition *partition = (struct partition *)vertex;
    if (partition->status >= 0)
        partition->status = error_set(&partition->error, MOLT_ERROR_INPUT, "%s", message);
}

/* Returns whether the node stays active. */
static ALWAYS_INLINE bool compute_node(struct partition *partition, molt_node node)
{
    molt_job *job = partition->job;
    molt_vertex *vertex = &partition->vertex;
    vertex->node = node;
    vertex->value = job_value(job, node);
    vertex->message_count = job->message_counts[node];
    vertex->messages = vertex->message_count ? job_messages(job, partition, node) : NULL;
    vertex->change_count = 0;
    if (UNLIKELY(job->flags[node] & NODE_CHANGED))
        changes_find(job, vertex);
    partition->voted = false;
    partition->report.active++;
    job->program.compute(vertex);
    job->message_counts[node] = 0;
    return !partition->voted;
}

/* Those that stay active go to the queue's places from `kept` on. Returns where they end. */
static size_t compute_part(struct partition *partition, size_t begin, size_t end, size_t kept)
{
    molt_job *job = partition->job;
    for (size_t i = begin; i < end; i++) {
        molt_node node = partition->queue[i];
        if (!job->broadcast.is_on && i + AHEAD < partition->queued &&
            partition->queue[i + AHEAD] != node + AHEAD)
            graph_prefetch_targets(job->graph, partition->queue[i + AHEAD]);
        uint8_t live = job->flags[node] & NODE_LIVE;
        bool stays = live && compute_node(partition, node);
        job->flags[node] = stays ? NODE_LIVE | NODE_QUEUED : live;
        partition->queue[kept] = node;
        kept += stays;
    }
    return kept;
}

static void compute(struct partition *partition)
{
    molt_job *job = partition->job;
    partition->vertex.superstep = job->superstep;
    partition->report = (struct report){0};
    aggregates_reset(&job->program, partition->aggregates, true);
    size_t kept = 0;
    for (size_t begin = 0; begin < partition->queued; begin += NODES_BETWEEN_POLLS) {
        if (begin && stop_poll(graph_stop(job->graph)))
            return;
        kept = compute_part(partition, begin,
                            size_min(begin + NODES_BETWEEN_POLLS, partition->queued), kept);
    }
    partition->queued = kept;
    messages_flush(partition);
}

struct round {
    molt_job *job;
    void (*work)(struct partition *partition);
};

static bool run_partitions(void *context, unsigned worker, size_t begin, size_t end)
{
    (void)worker;
    const struct round *round = context;
    for (size_t index = begin; index < end; index++)
        round->work(&round->job->partitions[index]);
    return true;
}

static molt_status on_partitions(molt_job *job, void (*work)(struct partition *), uint64_t amount)
{
    struct round round = {job, work};
    thread_pool_for_polling(amount >= LEAST_PARALLEL_WORK ? job->pool : NULL, 0,
                            job->partition_count, 1, run_partitions, &round,
                            graph_stop(job->graph));
    if (stop_is_heard(graph_stop(job->graph)))
        return MOLT_ERROR_STOPPED;
    for (unsigned i = 0; i < job->partition_count; i++) {
        if (job->partitions[i].status < 0) {
            job->error = job->partitions[i].error;
            return job->partitions[i].status;
        }
    }
    return MOLT_OK;
}

static molt_status gather_reports(molt_job *job, molt_superstep *step)
{
    const molt_program *program = &job->program;
    double *partial = job->partitions[MASTER_PARTITION].aggregates;
    for (unsigned from = 0; from < job->partition_count; from++) {
        const struct partition *partition = &job->partitions[from];
        step->active += partition->report.active;
        step->messages += partition->report.messages;
        for (size_t i = 0; from != MASTER_PARTITION && i < program->aggregator_count; i++)
            partial[i] = aggregate_with(program->aggregators[i].reduction, partial[i],
                                        partition->aggregates[i]);
    }
    molt_status status = job->cluster->size > 1 && program->aggregator_count
                             ? remote_aggregate(job, partial)
                             : MOLT_OK;
    aggregates_reset(program, job->aggregates, false);
    for (size_t i = 0; i < program->aggregator_count; i++)
        job->aggregates[i] =
            aggregate_with(program->aggregators[i].reduction, job->aggregates[i], partial[i]);
    return status;
}

/* MOLT_UNCHANGED says that there is no superstep to run. */
static molt_status consult_master(molt_job *job, uint64_t *work)
{
    for (unsigned i = 0; i < job->partition_count; i++)
        *work +=
            job->partitions[i].queued ? job->partitions[i].queued + job->partitions[i].received : 0;
    *work += job->relaxation && relax_has_work(job->relaxation);
    uint64_t sums[] = {*work + job->changes.count, job->live_count};
    molt_status status = cluster_sum(job->cluster, sums, COUNT_OF(sums));
    if (status < 0 || job->halted || !sums[0])
        return status < 0 ? status : MOLT_UNCHANGED;
    if (!broadcast_begin(job, sums[0], sums[1]))
        return MOLT_ERROR_MEMORY;
    struct master_call call = {{job->graph, job->program.context, job->superstep, job->aggregates,
                                job->changes.all, job->changes.count, &job->error, sums[1]},
                               job};
    if (job->limit && job->steps_since_change >= job->limit)
        status = MOLT_UNCHANGED;
    else if (job->program.master)
        status = job->program.master(&call.master);
    uint64_t halts = status == MOLT_UNCHANGED;
    if (status >= 0 && job->program.master)
        status = cluster_max(job->cluster, &halts, 1);
    job->halted = halts;
    return status >= 0 && halts ? MOLT_UNCHANGED : status;
}

static molt_status run_barrier(molt_job *job, molt_superstep *step)
{
    uint64_t here = 0;
    molt_status status = gather_reports(job, step);
    if (status >= 0)
        status = broadcast_deliver(job, &here);
    if (status >= 0)
        status = transport_exchange(&job->requests, &step->bytes);
    uint64_t requested = step->bytes;
    if (status >= 0)
        status = cluster_max(job->cluster, &requested, 1);
    if (status >= 0 && requested)
        status = requests_apply(job);
    if (status >= 0 && job->cluster->size > 1)
        status = remote_deliver(job, &step->bytes);
    if (status >= 0)
        status = transport_exchange(&job->messages, &here);
    if (status >= 0)
        status = on_partitions(job, messages_deliver, here / 64);
    step->bytes += here;
    return status;
}

static molt_status sum_figures(molt_job *job, molt_superstep *step)
{
    uint64_t sums[] = {step->active, step->messages, step->bytes};
    const molt_status status = cluster_sum(job->cluster, sums, COUNT_OF(sums));
    step->active = sums[0];
    step->messages = sums[1];
    step->bytes = sums[2];
    return status;
}

static molt_status run_superstep(molt_job *job)
{
    double start = clock_seconds();
    size_t swaps = molt_swap_count(job->graph);
    molt_superstep step = {.number = job->last.number + 1};
    molt_status status = changes_take_in(job, &step.restarted);
    if (status < 0)
        return status;
    step.changes = job->changes.count;
    uint64_t work = 0;
    unsigned previous = graph_set_caller(job->graph, job->caller);
    status = consult_master(job, &work);
    if (status == MOLT_OK)
        status = job->relaxation ? relax_superstep(job->relaxation, &step)
                                 : on_partitions(job, compute, work);
    changes_forget(job);
    if (status == MOLT_OK && job->relaxation)
        aggregates_reset(&job->program, job->aggregates, false);
    else if (status == MOLT_OK)
        status = run_barrier(job, &step);
    if (status == MOLT_OK)
        status = sum_figures(job, &step);
    graph_set_caller(job->graph, previous);
    if (status != MOLT_OK)
        return status;

    job->superstep++;
    job->steps_since_change++;
    job->last = step;
    if (graph_has_memory_limit(job->graph))
        graph_share_memory_limit(job->graph, job_held_bytes(job));
    if (job->checkpoint_interval && step.number % job->checkpoint_interval == 0)
        status = job_save(job, &job->error);
    job->last.swaps = molt_swap_count(job->graph) - swaps;
    job->last.seconds = clock_seconds() - start;
    return status;
}

static molt_status conclude(molt_job *job, molt_status status, molt_error *error)
{
    if (job_fail(job, status) >= 0)
        return status;
    job->status = cluster_agree(job->cluster, job->status, &job->error);
    if (error)
        *error = job->error;
    return job->status;
}

molt_status job_step_within_batch(molt_job *job, molt_error *error)
{
    return conclude(job, job->status < 0 ? job->status : run_superstep(job), error);
}

molt_status molt_job_step(molt_job *job, molt_error *error)
{
    molt_status status = job_step_within_batch(job, error);
    if (status != MOLT_OK)
        return status;
    size_t swaps = molt_swap_count(job->graph);
    double adapting = molt_adapt_seconds(job->graph);
    status = molt_end_batch(job->graph);
    job->last.swaps += molt_swap_count(job->graph) - swaps;
    job->last.seconds += molt_adapt_seconds(job->graph) - adapting;
    return conclude(job, status, error);
}

molt_status molt_job_run(molt_job *job, molt_error *error)
{
    molt_status status;
    do
        status = molt_job_step(job, error);
    while (status == MOLT_OK);
    return status < 0 ? status : MOLT_OK;
}
