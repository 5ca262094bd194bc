/* molt transform and molt match: rules on a typed graph. */
#include "runner/commands/execute.h"
#include "support/error.h"

static molt_status prepare(molt_command *command, enum rules_goal goal, molt_error *error)
{
    struct request *request = &command->request;
    const char *path = command->operands[1];
    struct rules_settings *rules = &request->rules;
    rules->goal = goal;
    rules->file.path = command->operands[0];
    rules->arguments_are_spelled = true;
    rules->output = request->output;
    rules->checkpoints = request->checkpoints;
    rules->notes = caller_notes(&request->caller);
    rules->warnings = caller_warnings(&request->caller);
    rules->input = path ? &request->input : NULL;

    struct plan *plan = &command->experiment.plan;
    plan->task = &rules_task;
    plan->task_settings = rules;
    plan->output = rules->output;
    plan->prints = goal == RULES_TRANSFORM ? PRINT_SUMMARY : PRINT_NOTHING;
    plan->inputs[PLAN_RULES] = rules->file.path;
    if (!rules->unit)
        return error_set(error, MOLT_ERROR_ARGUMENT, "--%s NAME is missing",
                         goal == RULES_TRANSFORM ? "unit" : "rule");
    if (!path && request->input.options.frame)
        return error_set(error, MOLT_ERROR_ARGUMENT, "INPUT is missing; it names the table");
    /* They shape only a BSP search, so they choose it unless the engine is named. */
    rules->matcher.bsp |=
        !request->has_engine && (rules->matcher.segments || rules->matcher.stairs);
    molt_status status = checkpoint_settings_complete(&rules->checkpoints, error);
    if (status >= 0 && path)
        status = file_workload_name(&request->input, path, plan, error);
    return status < 0 ? status : run_options_check(&request->run, error);
}

static molt_status prepare_transform(molt_command *command, molt_error *error)
{
    return prepare(command, RULES_TRANSFORM, error);
}

static molt_status prepare_match(molt_command *command, molt_error *error)
{
    command->request.rules.repeats = 0;
    return prepare(
        command, command->request.counts_matches ? RULES_COUNT_MATCHES : RULES_LIST_MATCHES, error);
}

static molt_status run(molt_command *command, molt_error *error)
{
    struct request *request = &command->request;
    if (!request->explains)
        return execute_plan(command, error);
    FILE *explanations = caller_open_messages(&request->caller, MOLT_MESSAGE_PLAN);
    if (!explanations)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    request->rules.explanations = explanations;
    molt_status status = execute_plan(command, error);
    fclose(explanations);
    return status;
}

const struct command_type transform_command = {"transform", {"RULES", "INPUT"}, 1,
                                               true,        prepare_transform,  run};
const struct command_type match_command = {"match", {"RULES", "INPUT"}, 2,
                                           true,    prepare_match,      run};
