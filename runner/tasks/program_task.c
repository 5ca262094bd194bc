/*
 * The first batch loads the graph and starts the job, and each later one is a superstep. Changes
 * reach the running job between supersteps, from one of two places: the workload's further batches,
 * which enter when they are due or when the job has settled, or a watched file, which is polled.
 *
 * When a job on a watched file settles, its values are written, and the task sleeps until the file
 * changes or the caller says stop. On a cluster the ranks decide both together, to stay in step.
 */
#include "runner/tasks/program_task.h"

#include "core/bsp/cluster/shard.h"
#include "core/bsp/engine/node_state.h"
#include "core/bsp/engine/superstep.h"
#include "core/graph/adapt/settings.h"
#include "core/io/stream/watch.h"
#include "core/io/text/output.h"
#include "runner/output/result_folder.h"
#include "support/csv.h"
#include "support/error.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

struct program_run {
    struct task task;
    const struct plan *plan;
    const struct program_settings *settings;
    struct batch_source *updates;
    bool has_updates;
    size_t entered;      /* batches, after the first */
    uint64_t entered_at; /* the supersteps before the last of them */
    struct watch watch;
    bool output_is_stale;
    struct shard_size size;

    molt_graph *graph;
    struct computation computation;
    molt_job *job;
    uint64_t resumed_at, restarts;
};

static uint64_t supersteps(const struct program_run *run)
{
    return run->job ? molt_job_last_superstep(run->job)->number : 0;
}

static molt_status resume(struct program_run *run, molt_error *error)
{
    const struct program_settings *settings = run->settings;
    molt_status status = molt_job_resume(run->job, error);
    if (status < 0)
        return status;
    run->resumed_at = supersteps(run);
    task_note_resumption(&program_task, &settings->checkpoints, status, run->resumed_at,
                         settings->notes, settings->warnings, error);
    return MOLT_OK;
}

static molt_status start_job(struct program_run *run, molt_error *error)
{
    const struct program_settings *settings = run->settings;
    molt_status status = computation_check_ends(&run->computation, run->graph, error);
    if (status >= 0)
        status = molt_job_create(&run->job, run->graph, &run->computation.program,
                                 run->plan->threads, error);
    if (status < 0)
        return status;
    molt_job_set_limit(run->job, settings->superstep_limit);
    if (settings->checkpoints.folder)
        status = molt_job_set_checkpoints(run->job, settings->checkpoints.folder,
                                          settings->checkpoints.every, error);
    return status >= 0 && settings->checkpoints.resume ? resume(run, error) : status;
}

/* Adds the workload's next batch to `info`. */
static molt_status enter_batch(struct program_run *run, struct batch_info *info, molt_error *error)
{
    struct batch_info more = {0};
    molt_status status = run->updates->apply_next(run->updates, run->graph, &more, error);
    run->has_updates = status == MOLT_OK;
    if (status != MOLT_OK)
        return status < 0 ? status : MOLT_OK;
    memcpy(info->time, more.time, sizeof info->time);
    info->updates += more.updates;
    info->read_seconds += more.read_seconds;
    for (size_t kind = 0; kind < MOLT_UPDATE_KINDS; kind++)
        info->unchanged[kind] += more.unchanged[kind];
    run->entered += run->job != NULL;
    run->entered_at = supersteps(run);
    return MOLT_OK;
}

static molt_status load(struct program_run *run, struct batch_info *info, molt_error *error)
{
    molt_status status = enter_batch(run, info, error);
    while (status >= 0 && run->has_updates && run->settings->output) /* of the final graph */
        status = enter_batch(run, info, error);
    double start = task_clock(run->graph);
    if (status >= 0)
        status = start_job(run, error);
    run->task.step.seconds = task_clock(run->graph) - start;
    return status;
}

static bool batch_is_due(const struct program_run *run)
{
    const struct program_settings *settings = run->settings;
    if (run->entered < settings->entry_count)
        return settings->entries[run->entered] <= supersteps(run);
    return settings->entry_interval &&
           supersteps(run) >= run->entered_at + settings->entry_interval;
}

static molt_status superstep(struct program_run *run, molt_error *error)
{
    struct task_step *step = &run->task.step;
    double start = task_clock(run->graph);
    molt_status status = job_step_within_batch(run->job, error);
    step->seconds += task_clock(run->graph) - start;
    if (status != MOLT_OK)
        return status;
    const molt_superstep *last = molt_job_last_superstep(run->job);
    step->figures[0] = last->active;
    step->figures[1] = last->messages;
    step->figures[2] = last->bytes;
    step->held_bytes = job_held_bytes(run->job);
    run->restarts += last->restarted;
    run->output_is_stale = true;
    return MOLT_OK;
}

static molt_status write_output(struct program_run *run, molt_error *error)
{
    if (plan_rank(run->plan))
        return computation_write(&run->computation, run->job, NULL, csv_write_text, error);
    struct output output;
    molt_status status = output_open(&output, run->settings->output, run->settings->notes, error);
    if (status < 0)
        return status;
    if (strcmp(run->settings->output, "-") == 0)
        output.stream = run->plan->stream;
    status = computation_write(&run->computation, run->job, output.stream, csv_write_text, error);
    if (status >= 0)
        return output_commit(&output, error);
    output_discard(&output);
    return status;
}

static molt_status confer(void *context, uint64_t *numbers, size_t count, molt_error *message)
{
    struct cluster *cluster = ((struct program_run *)context)->plan->cluster;
    molt_status status = cluster ? cluster_max(cluster, numbers, count) : MOLT_OK;
    return status >= 0 && cluster && message ? cluster_first_message(cluster, message) : status;
}

static molt_status renew_output(struct program_run *run, molt_error *error)
{
    if (!run->output_is_stale || !run->settings->output)
        return MOLT_OK;
    run->output_is_stale = false;
    return write_output(run, error);
}

/* MOLT_UNCHANGED says that it is time to stop. */
static molt_status await_change(struct program_run *run, struct batch_info *info, molt_error *error)
{
    bool was_stale = run->output_is_stale;
    molt_status status = renew_output(run, error);
    if (status < 0)
        return status;
    fflush(run->plan->stream);
    const struct shard_size own = shard_size(run->graph);
    uint64_t size[] = {own.nodes, own.edges};
    if (run->plan->cluster && (status = cluster_sum(run->plan->cluster, size, COUNT_OF(size))) < 0)
        return error_from_status(error, status);
    molt_error line;
    error_set(&line, MOLT_OK,
              "settled after superstep %" PRIu64 ", with %" PRIu64 " nodes and %" PRIu64 " edges",
              supersteps(run), size[0], size[1]);
    notes_write(run->settings->notes, was_stale ? line.message : "");
    for (status = MOLT_UNCHANGED; status == MOLT_UNCHANGED;) {
        uint64_t stop = run->settings->stop(run->settings->stop_context);
        if ((status = confer(run, &stop, 1, NULL)) < 0 || stop)
            return status < 0 ? error_from_status(error, status) : MOLT_UNCHANGED;
        double start = clock_seconds();
        nanosleep(&(struct timespec){.tv_nsec = (long)(WATCH_POLL_SECONDS * 1e9)}, NULL);
        run->task.step.idle_seconds += clock_seconds() - start;
        status = watch_poll(&run->watch, run->graph, info, error);
    }
    run->output_is_stale = info->updates != 0; /* an emptied graph takes no superstep */
    return status;
}

static molt_status take_step(struct program_run *run, struct batch_info *info, molt_error *error)
{
    molt_graph *graph = run->graph;
    molt_status status = MOLT_OK;
    while (status >= 0 && run->has_updates && batch_is_due(run))
        status = enter_batch(run, info, error);
    if (status >= 0 && run->settings->watched)
        status = watch_poll(&run->watch, graph, info, error);
    while (status >= 0 && (status = superstep(run, error)) == MOLT_UNCHANGED) {
        if (run->has_updates)
            status = enter_batch(run, info, error);
        else if (!run->settings->watched || (status = await_change(run, info, error)) != MOLT_OK)
            break;
    }
    info->number = supersteps(run);
    return status;
}

static molt_status advance(struct batch_source *source, molt_graph *graph, struct batch_info *info,
                           molt_error *error)
{
    struct program_run *run = (struct program_run *)source;
    const bool loads = !run->job;
    run->graph = graph;
    if (loads)
        shard_graph(graph, run->plan->cluster);
    molt_status status = loads ? load(run, info, error) : take_step(run, info, error);
    if (status >= 0 && shard_cluster(graph) && (loads || info->updates))
        run->size = shard_size(graph);
    return status;
}

static void measure(const struct task *task, struct graph_size *size)
{
    const struct program_run *run = (const struct program_run *)task;
    if (shard_cluster(run->graph))
        *size = (struct graph_size){run->size.nodes, run->size.edges, run->size.self_loops,
                                    size->store_bytes};
}

static double progress(const struct batch_source *source)
{
    const struct program_run *run = (const struct program_run *)source;
    if (run->has_updates)
        return run->updates->progress(run->updates);
    if (run->settings->watched || !(run->settings->algorithm->settings & SETTING_ITERATIONS))
        return -1;
    double share = (double)supersteps(run) / ((double)run->computation.settings.iterations + 1);
    return share < 1 ? share : 1;
}

static void close_run(struct batch_source *source)
{
    struct program_run *run = (struct program_run *)source;
    molt_job_destroy(run->job);
    computation_release(&run->computation);
    if (run->updates)
        run->updates->close(run->updates);
    free(run);
}

static molt_status check_version(void *run, const molt_graph *graph, molt_error *error)
{
    return computation_check(&((struct program_run *)run)->computation, graph, error);
}

static void prepare_version(void *run, molt_graph *graph)
{
    shard_graph(graph, ((struct program_run *)run)->plan->cluster);
}

static molt_status open_run(const struct plan *plan, uint64_t seed, struct task **task,
                            molt_error *error)
{
    const struct program_settings *settings = plan->task_settings;
    struct program_run *run = calloc(1, sizeof *run);
    if (!run)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    run->plan = plan;
    run->settings = settings;
    run->output_is_stale = true;
    molt_status status =
        computation_init(&run->computation, settings->algorithm, settings->settings, error);
    if (status >= 0 && settings->watched) {
        run->watch = (struct watch){settings->watched->path,
                                    settings->watched->options,
                                    settings->warnings,
                                    check_version,
                                    run,
                                    plan_rank(plan) != 0,
                                    confer,
                                    .prepare = prepare_version};
        status = watch_begin(&run->watch, error);
    }
    if (status >= 0)
        status = plan->open(plan, seed, &run->updates, error);
    if (status < 0) {
        close_run(&run->task.source);
        return status;
    }
    run->task.source =
        (struct batch_source){run->updates->kind, advance, progress, close_run, false};
    *task = &run->task;
    return MOLT_OK;
}

static molt_status conclude(struct task *task, struct result_folder *folder, molt_error *error)
{
    struct program_run *run = (struct program_run *)task;
    molt_status status = renew_output(run, error);
    if (status < 0 || !folder)
        return status;
    struct output_file *file = &folder->files[RESULT_VALUES];
    if (!plan_rank(run->plan))
        status = result_folder_add(folder, RESULT_VALUES, error);
    if (status >= 0)
        status = computation_write(&run->computation, run->job, file->stream, csv_write_inert_text,
                                   error);
    if (status < 0)
        output_file_discard(file);
    return status >= 0 && file->stream ? output_file_finish(file, error) : status;
}

static molt_status summarize(struct task *task, struct json_builder *json, cJSON *object)
{
    const struct program_run *run = (const struct program_run *)task;
    json_add_string(json, object, "program", run->computation.program.name);
    json_add_integer(json, object, "supersteps", supersteps(run));
    json_add_integer(json, object, "restarts", run->restarts);
    if (run->settings->checkpoints.resume)
        json_add_integer(json, object, "resumed_after", run->resumed_at);
    return MOLT_OK;
}

const struct task_type program_task = {
    .phase = "compute",
    .steps = "superstep",
    .figures = {"active", "messages", "message_bytes"},
    .figure_count = 3,
    .open = open_run,
    .measure = measure,
    .conclude = conclude,
    .summarize = summarize,
};

void program_task_attach(const struct program_settings *settings, struct plan *plan)
{
    plan->task = &program_task;
    plan->task_settings = settings;
    plan->program.name = settings->algorithm->program.name;
    plan->program.source = settings->settings.source;
    plan->program.uses_weights = algorithm_uses_weights(settings->algorithm, settings->settings);
    plan->program.can_use_weights = settings->algorithm->settings & SETTING_WEIGHTED;
    plan->program.ignores = algorithm_ignores(settings->algorithm, settings->settings);
}
