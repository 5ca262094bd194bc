/* A model's life, and running rules on it. */
#include "core/rewrite/api/model.h"

#include "core/graph/adapt/settings.h"
#include "core/rewrite/api/big_integers.h"
#include "core/rewrite/files/read.h"
#include "core/rewrite/files/write.h"
#include "core/rewrite/files/xmi/source.h"
#include "core/rewrite/model/undo.h"
#include "support/error.h"

#include <stdlib.h>

molt_status model_open(molt_model **opened, const struct rule_file *rules, struct notes notes,
                       molt_error *error)
{
    *opened = NULL;
    if ((unsigned)rules->semantics > MOLT_GIRAPH)
        return error_set(error, MOLT_ERROR_ARGUMENT, "there is no such semantics");
    molt_model *model = calloc(1, sizeof *model);
    if (!model)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    model->interpreter.runner = &model->runner;
    model->seed = 1;
    molt_status status = rule_file_read(&model->book, rules, notes, error);
    if (status >= 0)
        status =
            error_from_status(error, rule_runner_init(&model->runner, &model->book, &model->graph));
    if (status >= 0)
        status = error_from_status(error, cluster_init(&model->alone));
    if (status < 0)
        molt_model_destroy(model);
    else
        *opened = model;
    return status;
}

molt_status model_attach(molt_model *model, molt_graph *store, struct cluster *cluster,
                         struct matcher_settings settings, molt_error *error)
{
    model->graph = (struct typed_graph){store, &model->book.schema,
                                        .cluster = cluster ? cluster : &model->alone};
    model->graph.keeps_order = model->book.schema.uses_positions;
    model->graph.next_order = model->graph.keeps_order ? FIRST_NEW_ORDER : 0;
    molt_status status = typed_follow_schema(&model->graph);
    if (status >= 0)
        status = matcher_configure(&model->runner.matcher, settings);
    return error_from_status(error, status);
}

molt_status model_spread(molt_model *model, struct cluster *cluster)
{
    if (model->graph.changes || model->runner.tracker.statistics.counts)
        return MOLT_ERROR_ARGUMENT;
    model->graph.cluster = cluster;
    return matcher_configure(&model->runner.matcher, model->runner.matcher.settings);
}

molt_status molt_model_create(molt_model **model, const char *rules_path, molt_semantics semantics,
                              molt_error *error)
{
    molt_graph *store;
    const struct rule_file rules = {rules_path, .semantics = semantics};
    molt_status status = model_open(model, &rules, (struct notes){0}, error);
    if (status < 0)
        return status;
    if ((status = error_from_status(error, molt_graph_create(&store, MOLT_DIRECTED))) >= 0) {
        (*model)->owns_store = true;
        status = model_attach(*model, store, NULL, (struct matcher_settings){0}, error);
    }
    if (status < 0) {
        molt_model_destroy(*model);
        *model = NULL;
    }
    return status;
}

void molt_model_destroy(molt_model *model)
{
    if (!model)
        return;
    interpreter_release(&model->interpreter);
    rule_runner_release(&model->runner);
    xmi_source_destroy(model->graph.source);
    typed_release(&model->graph);
    if (model->owns_store)
        molt_graph_destroy(model->graph.store);
    else if (model->graph.store)
        graph_share_memory_limit(model->graph.store, 0);
    cluster_release(&model->alone);
    arena_release(&model->book.builder.arena);
    free(model);
}

molt_graph *molt_model_graph(molt_model *model)
{
    return model->graph.store;
}

molt_status molt_model_read(molt_model *model, const char *path, molt_error *error)
{
    if (model->graph.cluster->size > 1 ? model->graph.stamp || model->graph.fresh
                                       : model->graph.store->names.count)
        return error_set(error, MOLT_ERROR_ARGUMENT, "only an empty model can be read into");
    return cluster_spread_failure(
        model->graph.cluster,
        model_file_read(&model->book, &model->graph, path, &(struct input_options){0}, error),
        error);
}

molt_status molt_model_write(molt_model *model, const char *path, molt_error *error)
{
    return cluster_agree(model->graph.cluster,
                         model_file_write(&model->graph, path, (struct notes){0}, error), error);
}

molt_status molt_model_set_option(molt_model *model, molt_model_option option, uint64_t value)
{
    struct matcher_settings settings = model->runner.matcher.settings;
    if (option == MOLT_OPTION_THREADS && value && value <= THREAD_POOL_MOST_WORKERS)
        settings.threads = (unsigned)value;
    else if (option == MOLT_OPTION_BSP && value <= 1)
        settings.bsp = value;
    else if (option == MOLT_OPTION_SEGMENTS)
        settings.segments = value;
    else if (option == MOLT_OPTION_STAIRS && value && value <= MOST_STAIRS)
        settings.stairs = value;
    else if (option == MOLT_OPTION_STEP_LIMIT)
        model->interpreter.step_limit = value;
    else if (option == MOLT_OPTION_SEED)
        model->seed = value;
    else
        return MOLT_ERROR_ARGUMENT;
    return matcher_configure(&model->runner.matcher, settings);
}

molt_status model_begin(molt_model *model, const char *name, const molt_binding *arguments,
                        size_t argument_count, uint64_t repeats, molt_error *error)
{
    unsigned unit;
    molt_status status = rulebook_find(&model->book, name, &unit, error);
    if (status < 0)
        return status;
    molt_value values[MOST_VARIABLES];
    struct arena arena = {0};
    status =
        unit_bind(&model->book.units.items[unit], arguments, argument_count, values, &arena, error);
    if (status >= 0)
        status = error_from_status(
            error, interpreter_begin(&model->interpreter, unit, values, repeats, model->seed));
    arena_release(&arena);
    model->runner.applications = model->runner.conflicts = 0;
    return status;
}

const molt_transformation *model_result(molt_model *model)
{
    const struct unit_interpreter *interpreter = &model->interpreter;
    const struct unit *unit = &model->book.units.items[interpreter->registers.unit];
    size_t count = 0;
    for (size_t i = 0; i < size_min(unit->variables.count, interpreter->value_count); i++)
        if (!unit->variables.items[i].hidden && interpreter->values[i].kind != MOLT_UNSET)
            model->results[count++] =
                (molt_binding){unit->variables.items[i].name, interpreter->values[i]};
    model->result = (molt_transformation){
        interpreter_is_done(interpreter) && interpreter->registers.outcome == OUTCOME_SUCCESS,
        model->runner.applications, model->runner.conflicts, model->results, count};
    return &model->result;
}

molt_status molt_transform(molt_model *model, const char *unit, const molt_binding *arguments,
                           size_t argument_count, const molt_transformation **result,
                           molt_error *error)
{
    molt_status status = model_begin(model, unit, arguments, argument_count, 1, error);
    if (status < 0)
        return status;
    status = model_check_big_integers(model, (unsigned)model->interpreter.registers.unit, error);
    while (status >= 0 && !interpreter_is_done(&model->interpreter))
        if ((status = interpreter_step(&model->interpreter, error)) >= 0)
            status = error_from_status(error, molt_end_batch(model->graph.store));
    typed_forget_undo(&model->graph, 0);
    model->seed =
        model->interpreter.registers.random; /* or each run would choose as the last did */
    if (result)
        *result = model_result(model);
    return cluster_spread_failure(model->graph.cluster, status, error);
}

molt_status molt_match(molt_model *model, const char *rule, const molt_binding *arguments,
                       size_t argument_count, molt_match_visitor *visit, void *context,
                       uint64_t *count, molt_error *error)
{
    unsigned index;
    molt_status status = rulebook_find(&model->book, rule, &index, error);
    if (status < 0)
        return status;
    const struct unit *unit = &model->book.units.items[index];
    if (unit->kind != UNIT_RULE)
        return error_set(error, MOLT_ERROR_ARGUMENT, "'%s' is a unit, and only a rule has matches",
                         rule);
    molt_value values[MOST_VARIABLES];
    struct arena arena = {0};
    uint64_t found = 0;
    if ((status = unit_bind(unit, arguments, argument_count, values, &arena, error)) >= 0 &&
        (status = model_check_big_integers(model, index, error)) >= 0)
        status = rule_runner_match(&model->runner, unit, values, visit, context, &found, error);
    arena_release(&arena);
    if (count)
        *count = found;
    return cluster_spread_failure(model->graph.cluster, status, error);
}
