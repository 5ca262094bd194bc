/* A built-in vertex program: on a file for molt compute, and on a graph for molt_compute. */
#include "core/bsp/cluster/shard.h"
#include "core/graph/store/stopping.h"
#include "runner/commands/execute.h"
#include "runner/options/options.h"
#include "runner/plan/ignored_input.h"
#include "support/error.h"

static molt_status choose_program(struct request *request, const char *name, molt_error *error)
{
    struct program_settings *program = &request->program;
    struct computation_settings *settings = &program->settings;
    settings->given = (settings->source ? SETTING_SOURCE : 0U) |
                      (settings->target ? SETTING_TARGET : 0U) |
                      (request->has_iterations ? SETTING_ITERATIONS : 0U) |
                      (request->has_damping ? SETTING_DAMPING : 0U) |
                      (request->has_tolerance ? SETTING_TOLERANCE : 0U) |
                      (request->weighted ? SETTING_WEIGHTED : 0U);
    molt_status status = algorithm_find(name, &program->algorithm, error);
    return status < 0 ? status : algorithm_check(program->algorithm, *settings, "--", error);
}

static bool should_stop(void *command)
{
    return command_should_stop(command);
}

static molt_status prepare(molt_command *command, molt_error *error)
{
    struct request *request = &command->request;
    struct program_settings *program = &request->program;
    program->output = request->output ? request->output : "-";
    program->checkpoints = request->checkpoints;
    program->notes = caller_notes(&request->caller);
    program->warnings = caller_warnings(&request->caller);
    program->watched = request->watch ? &request->input : NULL;
    program->stop = should_stop;
    program->stop_context = command;
    command->traits = request->watch ? MOLT_COMMAND_ENDLESS : 0;

    struct plan *plan = &command->experiment.plan;
    plan->output = program->output;
    plan->prints = PRINT_NOTHING;
    plan->endless = request->watch;
    molt_status status = choose_program(request, command->operands[0], error);
    if (status < 0)
        return status;
    program_task_attach(program, plan);
    status = checkpoint_settings_complete(&program->checkpoints, error);
    if (status >= 0)
        status = file_workload_name(&request->input, command->operands[1], plan, error);
    return status < 0 ? status : run_options_check(&request->run, error);
}

const struct command_type compute_command = {"compute", {"PROGRAM", "INPUT"}, 2, true,
                                             prepare,   execute_plan};

static molt_status compute_values(struct request *request, struct computation *computation,
                                  molt_graph *graph, double *values, molt_error *error)
{
    const unsigned threads =
        request->run.threads ? (unsigned)request->run.threads : plan_default().threads;
    molt_job *job;
    molt_status status = computation_check_ends(computation, graph, error);
    if (status < 0 ||
        (status = molt_job_create(&job, graph, &computation->program, threads, error)) < 0)
        return status;
    warn_of_ignored(caller_notes(&request->caller), computation->program.name,
                    algorithm_ignores(computation->algorithm, computation->settings) &
                        ignorable_in(graph),
                    computation->algorithm->settings & SETTING_WEIGHTED);
    molt_job_set_limit(job, request->program.superstep_limit);
    do
        status = caller_wants_stop(&request->caller) ? error_from_status(error, MOLT_ERROR_STOPPED)
                                                     : molt_job_step(job, error);
    while (status == MOLT_OK);
    if (status >= 0)
        status = error_from_status(error, computation_values(computation, job, values));
    molt_job_destroy(job);
    return status;
}

molt_status molt_compute(molt_graph *graph, const char *program, double *values,
                         const molt_options *options, molt_error *error)
{
    if (!graph || !program || !values)
        return error_set(error, MOLT_ERROR_ARGUMENT, "the graph, program or values are NULL");
    if (shard_cluster(graph))
        return error_set(error, MOLT_ERROR_ARGUMENT, "molt_compute takes no spread graph");
    struct request request;
    struct computation computation;
    molt_status status = options_read(options, "molt_compute", &request, error);
    if (status >= 0)
        status = choose_program(&request, program, error);
    if (status < 0 || (status = computation_init(&computation, request.program.algorithm,
                                                 request.program.settings, error)) < 0)
        return status;
    struct stop stop = caller_stop(&request.caller);
    graph_set_stop(graph, &stop);
    status = compute_values(&request, &computation, graph, values, error);
    graph_set_stop(graph, NULL);
    if (stop_is_heard(&stop))
        status = error_from_status(error, MOLT_ERROR_STOPPED);
    computation_release(&computation);
    return status;
}
