#include "runner/tasks/rules_task.h"

#include "core/graph/adapt/settings.h"
#include "core/rewrite/api/big_integers.h"
#include "core/rewrite/api/model.h"
#include "core/rewrite/api/model_checkpoint.h"
#include "core/rewrite/files/read.h"
#include "core/rewrite/files/write.h"
#include "runner/tasks/rules_arguments.h"
#include "runner/tasks/rules_output.h"
#include "support/error.h"

#include <inttypes.h>
#include <stdlib.h>

const char *const engine_names[2] = {"local", "bsp"};
const char *const semantics_names[2] = {"interpreter", "giraph"};

struct rules_run {
    struct task task;
    const struct plan *plan;
    const struct rules_settings *settings;
    molt_model *model;
    struct rules_arguments arguments;
    struct checkpoints checkpoints;
    struct run_identity identity;
    uint64_t seed, steps, resumed_at, matches;
    bool loaded;
};

static molt_status prepare_checkpoints(struct rules_run *run, molt_error *error)
{
    const struct rules_settings *settings = run->settings;
    molt_status status = checkpoints_open(&run->checkpoints, settings->checkpoints.folder,
                                          run->model->graph.cluster, error);
    if (status >= 0)
        status = error_from_status(error, model_identity(run->model, &run->identity));
    if (status < 0 || !settings->checkpoints.resume)
        return status;
    if ((status = model_resume(run->model, &run->checkpoints, run->identity, &run->steps, error)) <
        0)
        return status;
    run->resumed_at = run->steps;
    task_note_resumption(&rules_task, &settings->checkpoints, status, run->steps, settings->notes,
                         settings->warnings, error);
    return MOLT_OK;
}

static molt_status load(struct rules_run *run, molt_graph *graph, struct batch_info *info,
                        molt_error *error)
{
    const struct rules_settings *settings = run->settings;
    molt_model *model = run->model;
    struct matcher_settings matcher = settings->matcher;
    matcher.threads = run->plan->threads;
    const double start = task_clock(graph);
    molt_status status = model_attach(model, graph, run->plan->cluster, matcher, error);
    if (status >= 0 && settings->input) {
        status = model_file_read(&model->book, &model->graph, settings->input->path,
                                 &settings->input->options, error);
    } else if (status >= 0 && run->plan->open) {
        struct batch_source *source;
        if ((status = run->plan->open(run->plan, run->seed, &source, error)) >= 0)
            status =
                model_source_read(&model->book, &model->graph, source, settings->warnings, error);
    }
    info->read_seconds = task_clock(graph) - start;
    run->loaded = true;
    if (status >= 0)
        status = error_from_status(error,
                                   rules_arguments_check(&run->arguments, &model->graph, settings));
    if (status >= 0)
        status =
            model_check_big_integers(model, (unsigned)model->interpreter.registers.unit, error);
    return status >= 0 && settings->checkpoints.folder ? prepare_checkpoints(run, error) : status;
}

static molt_status find_matches(struct rules_run *run, molt_error *error)
{
    const struct rules_settings *settings = run->settings;
    const bool prints = !run->model->graph.cluster->rank;
    if (settings->goal == RULES_LIST_MATCHES)
        return matches_print(run->model, settings->unit, run->arguments.values,
                             settings->argument_count, prints ? run->plan->stream : NULL,
                             &run->matches, error);
    molt_status status = molt_match(run->model, settings->unit, run->arguments.values,
                                    settings->argument_count, NULL, NULL, &run->matches, error);
    if (status >= 0 && prints)
        fprintf(run->plan->stream, "%" PRIu64 "\n", run->matches);
    return status;
}

static molt_status take_step(struct rules_run *run, molt_error *error)
{
    const struct rules_settings *settings = run->settings;
    molt_model *model = run->model;
    struct task_step *step = &run->task.step;
    const uint64_t tried = model->interpreter.registers.tried, applied = model->runner.applications;
    const double start = task_clock(model->graph.store);
    molt_status status = settings->goal == RULES_TRANSFORM
                             ? interpreter_step(&model->interpreter, error)
                             : find_matches(run, error);
    run->steps++;
    if (status >= 0 && run->checkpoints.folder && run->steps % settings->checkpoints.every == 0)
        status = model_save(model, &run->checkpoints, run->identity, run->steps, error);
    step->seconds = task_clock(model->graph.store) - start;
    step->figures[0] = model->interpreter.registers.tried - tried;
    step->figures[1] = model->runner.applications - applied + run->matches;
    step->held_bytes = graph_bytes_beside(model->graph.store);
    return status;
}

static molt_status advance(struct batch_source *source, molt_graph *graph, struct batch_info *info,
                           molt_error *error)
{
    struct rules_run *run = (struct rules_run *)source;
    if (run->loaded &&
        (run->settings->goal == RULES_TRANSFORM ? interpreter_is_done(&run->model->interpreter)
                                                : run->steps != 0))
        return MOLT_UNCHANGED;
    const bool loads = !run->loaded;
    const uint64_t changes = run->model->graph.changes;
    molt_status status = loads ? load(run, graph, info, error) : take_step(run, error);
    info->number = loads ? 0 : run->steps;
    info->updates = loads ? run->model->graph.changes : run->model->graph.changes - changes;
    return status < 0 ? status : MOLT_OK;
}

static double progress(const struct batch_source *source)
{
    const struct rules_run *run = (const struct rules_run *)source;
    const uint64_t repeats = run->settings->repeats;
    return repeats > 1
               ? 1 - (double)run->model->interpreter.registers.repeats_left / (double)repeats
               : -1;
}

static void close_run(struct batch_source *source)
{
    struct rules_run *run = (struct rules_run *)source;
    molt_model_destroy(run->model);
    free(run->checkpoints.folder);
    free(run);
}

static molt_status open_run(const struct plan *plan, uint64_t seed, struct task **task,
                            molt_error *error)
{
    const struct rules_settings *settings = plan->task_settings;
    struct rules_run *run = malloc(sizeof *run);
    if (!run)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    *run = (struct rules_run){{.source = {MOLT_DIRECTED, advance, progress, close_run, false}},
                              plan,
                              settings,
                              .seed = seed};
    molt_status status = model_open(&run->model, &settings->file, settings->notes, error);
    if (status >= 0) {
        run->model->seed = seed;
        run->model->interpreter.step_limit = settings->step_limit;
        run->model->runner.warnings = settings->warnings;
        run->model->runner.explanations = plan_rank(plan) ? NULL : settings->explanations;
        status = rules_arguments_read(&run->arguments, &run->model->book, settings, error);
    }
    if (status >= 0)
        status = model_begin(run->model, settings->unit, run->arguments.values,
                             settings->argument_count, settings->repeats, error);
    if (status >= 0 && settings->output)
        status = model_file_check_name(&run->model->book.schema, settings->output, error);
    if (status < 0)
        close_run(&run->task.source);
    else
        *task = &run->task;
    return status;
}

static void measure(const struct task *task, struct graph_size *size)
{
    const struct typed_graph *graph = &((const struct rules_run *)task)->model->graph;
    size->nodes = graph->members[TYPE_ANY].count;
    size->self_loops = graph->loop_count;
    size->edges = 0;
    for (size_t type = 0; type < graph->edge_type_count; type++)
        size->edges += graph->edge_counts[type];
}

static molt_status conclude(struct task *task, struct result_folder *folder, molt_error *error)
{
    (void)folder;
    struct rules_run *run = (struct rules_run *)task;
    const char *path = run->settings->output;
    return path ? model_file_write(&run->model->graph, path, run->settings->notes, error) : MOLT_OK;
}

static molt_status summarize(struct task *task, struct json_builder *json, cJSON *object)
{
    struct rules_run *run = (struct rules_run *)task;
    const struct rules_settings *settings = run->settings;
    const struct matcher *matcher = &run->model->runner.matcher;
    json_add_string(json, object, settings->goal == RULES_TRANSFORM ? "unit" : "rule",
                    settings->unit);
    json_add_string(json, object, "engine", engine_names[matcher->settings.bsp]);
    json_add_string(json, object, "semantics", semantics_names[settings->file.semantics]);
    if (settings->goal == RULES_TRANSFORM)
        transformation_add_to(json, object, model_result(run->model));
    molt_status status = type_counts_add_to(json, object, &run->model->graph);
    if (matcher->settings.bsp) {
        json_add_integer(json, object, "supersteps", matcher->supersteps);
        json_add_integer(json, object, "peak_partial_matches", matcher->peak_partial_matches);
    }
    if (settings->checkpoints.resume)
        json_add_integer(json, object, "resumed_after", run->resumed_at);
    return status;
}

const struct task_type rules_task = {
    .phase = "rules",
    .steps = "step",
    .figures = {"rules_tried", "matches"},
    .figure_count = 2,
    .has_edge_types = true,
    .open = open_run,
    .measure = measure,
    .conclude = conclude,
    .summarize = summarize,
};
