/*
 * A run can end in four ways, and each saves what it can. One that finishes saves everything. One
 * that the caller stops saves its finished batches, as does one that meets its memory limit. One
 * that is abandoned has had them saved by the other thread. Any other failure saves nothing, and
 * leaves older results as they were.
 *
 * A stop cuts the present batch short, unless the run is endless and so has to finish what is open.
 * Ranks must all go on or all stop, so on a cluster a stop counts only where an endless task waits
 * for input: there the ranks ask each other.
 */
#include "runner/commands/execute.h"

#include "runner/commands/totals.h"
#include "runner/commands/user_costs.h"
#include "runner/loop/loop.h"
#include "support/error.h"

#include <sys/stat.h>

struct execution {
    molt_command *command;
    struct caller *caller;
    struct results *results;
};

static molt_status agree(const struct plan *plan, molt_status status, molt_error *error)
{
    return plan->cluster ? cluster_agree(plan->cluster, status, error) : status;
}

static void tell_swap(void *context, const molt_swap *swap)
{
    const struct execution *execution = context;
    caller_tell(execution->caller, MOLT_MESSAGE_NOTE, "%s", swap->explanation);
}

static void keep_warning(void *results, const char *line)
{
    results_add_warning(results, line);
}

static bool tell_progress(void *context, double share)
{
    const struct execution *execution = context;
    return caller_progress(execution->caller, share) || execution->command->cluster;
}

static bool pulse(void *context)
{
    struct caller *caller = ((const struct execution *)context)->caller;
    return !caller_wants_stop(caller) || !caller->stops_mid_file;
}

static molt_status finish(const struct execution *execution, bool complete, molt_error *error)
{
    molt_status status = results_save(execution->results, complete, error);
    FILE *notes = status >= 0 ? caller_open_messages(execution->caller, MOLT_MESSAGE_NOTE) : NULL;
    if (notes) {
        print_totals(notes, results_series(execution->results));
        fclose(notes);
    }
    return status;
}

static molt_status rescue(void *execution, molt_error *error)
{
    return finish(execution, false, error);
}

/* The failure that ended the run is still to be reported, after any of this. */
static void keep_finished_batches(const struct execution *execution)
{
    /* All ranks have agreed on it, so they are in step again and can save together. */
    if (execution->command->cluster)
        execution->command->cluster->status = MOLT_OK;
    molt_error error;
    if (results_save(execution->results, false, &error) < 0)
        caller_tell(execution->caller, MOLT_MESSAGE_WARNING, "molt: %s", error.message);
}

/* `status` tells how the run went. */
static molt_status save(const struct execution *execution, const struct plan *plan,
                        molt_status status, molt_error *error)
{
    if (!command_begin_ending(execution->command))
        return error_from_status(error, MOLT_ERROR_STOPPED);
    /* A task that has written its results is past stopping. */
    const bool has_concluded = plan->task && status == MOLT_OK;
    const bool stopped = !plan->cluster && (has_concluded ? execution->caller->stopped
                                                          : caller_wants_stop(execution->caller));
    const bool cut_short = stopped && !plan->endless;
    /* Ctrl-C also ends the program that feeds a pipe, which can cut the input off in mid-row. */
    if (status >= 0 || stopped)
        status = finish(execution, status == MOLT_OK && !cut_short, error);
    else if (status == MOLT_ERROR_LIMIT && plan->setup.memory_limit)
        keep_finished_batches(execution);
    return status >= 0 && cut_short ? error_from_status(error, MOLT_ERROR_STOPPED) : status;
}

static molt_status run_and_save(molt_command *command, const struct plan *plan, const char *folder,
                                molt_error *error)
{
    struct execution execution = {command, &command->request.caller, NULL};
    struct results_request request = {
        .rows = plan->prints == PRINT_ROWS ? plan->stream : NULL,
        .folder = folder,
        .recommends = folder,
        .counts_events = folder || (plan->setup.exact_profile && !execution.caller->quiet),
    };
    molt_status status = results_open(&execution.results, plan, &request, error);
    if (status < 0)
        return status;
    execution.caller->stops_mid_file = !plan->cluster && !plan->endless;
    execution.caller->keep_warning = keep_warning;
    execution.caller->keeper = execution.results;
    execution.caller->latest.label = plan->name ? plan->name : "";
    struct run_observer observer = {tell_swap,  NULL,  tell_progress,
                                    &execution, pulse, caller_notes(execution.caller)};
    if (command_set_rescue(command, rescue, &execution))
        status = agree(plan, run_plan(plan, execution.results, &observer, error), error);
    status = save(&execution, plan, status, error);
    execution.caller->keep_warning = NULL;
    results_close(execution.results);
    return status;
}

/* Each further rank has its own profile and swaps, and a folder for them within the first one's. */
static molt_status spread_plan(struct plan *plan, struct run_options *options,
                               char folder[PATH_MAX], molt_error *error)
{
    plan->threads = options->threads ? plan->threads : 1;
    for (size_t i = 0; plan->cluster->size > 1 && i < PLAN_INPUTS; i++) {
        struct stat about;
        if (plan->inputs[i] && (strcmp(plan->inputs[i], "-") == 0 ||
                                (stat(plan->inputs[i], &about) == 0 && S_ISFIFO(about.st_mode))))
            return error_set(
                error, MOLT_ERROR_ARGUMENT,
                "every rank reads the input, so it cannot be a pipe or standard input");
    }
    if (!plan->cluster->rank)
        return MOLT_OK;
    plan->output = NULL;
    if (options->out)
        snprintf(folder, PATH_MAX, "%s/rank-%u", options->out, plan->cluster->rank);
    options->out = options->out ? folder : NULL;
    return MOLT_OK;
}

molt_status execute_plan(molt_command *command, molt_error *error)
{
    struct plan *plan = &command->experiment.plan;
    struct run_options options = command->request.run;
    struct cost_table costs;
    char folder[PATH_MAX];
    run_options_apply(&options, plan);
    plan->stream = command->output;
    plan->cluster = command->cluster;
    molt_status status = plan->cluster ? spread_plan(plan, &options, folder, error) : MOLT_OK;
    if (status >= 0)
        status = plan_check_output(plan, error);
    if (status >= 0)
        status = user_costs_condense(options.costs, &command->request.caller, &costs,
                                     &plan->setup.costs, error);
    return agree(plan, status < 0 ? status : run_and_save(command, plan, options.out, error),
                 error);
}
