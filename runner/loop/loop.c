/*
 * Every command that runs a graph goes through this loop. A batch has three parts: the source
 * applies its updates, each metric catches up, and the batch is ended, which is when a policy may
 * swap backends. A task is a source too, whose batches are its steps.
 *
 * The graph may also swap in the middle of any part. Each part is therefore timed less what the
 * graph says it spent on adapting meanwhile, so that the phases of a batch add up to its total.
 */
#include "runner/loop/loop.h"

#include "core/graph/adapt/settings.h"
#include "core/graph/store/observe.h"
#include "core/graph/store/stopping.h"
#include "runner/loop/memory_limit.h"
#include "runner/loop/swap_control.h"
#include "runner/plan/ignored_input.h"
#include "support/clock.h"
#include "support/error.h"

#include <inttypes.h>

/*
 * A run that ends between two batches has a whole graph, from which its folder gets the values of
 * the nodes and a recommendation. So there a stop gives the batch this long to finish.
 */
#define GRACE_SECONDS 0.2

struct current_run {
    const struct plan *plan;
    struct results *results;
    const struct run_observer *observer;
    uint64_t index;

    struct batch_source *source;
    struct task *task; /* the same, if the plan has one */
    molt_graph *graph;
    struct metric_set *metrics[PLAN_MOST_METRICS]; /* a set each, so that each can be timed */
    double opening_seconds; /* of the source, until the first batch takes them over */
    struct swap_control control;
    struct counts counts; /* at the end of the last section */
    bool counting;        /* no reading has failed in this batch */
    bool stopped;
    struct stop stop;
    bool has_grace;
    double grace_ends;  /* 0 until the caller says stop */
    unsigned warned_of; /* of enum ignored */
};

/* Times one phase after another, leaving out what the graph spent on adapting meanwhile. */
struct stopwatch {
    double clock, adapt;
};

static struct stopwatch stopwatch_now(const molt_graph *graph)
{
    return (struct stopwatch){clock_seconds(), molt_adapt_seconds(graph)};
}

static double at_least_zero(double seconds)
{
    return seconds > 0 ? seconds : 0;
}

static double lap(struct stopwatch *watch, const molt_graph *graph)
{
    struct stopwatch before = *watch;
    *watch = stopwatch_now(graph);
    return at_least_zero(watch->clock - before.clock - (watch->adapt - before.adapt));
}

static void pass_on_swap(const molt_swap *swap, void *context)
{
    const struct current_run *run = context;
    results_add_swap(run->results, swap);
    run->observer->swapped(run->observer->context, swap);
}

static bool goes_on(void *context)
{
    struct current_run *run = context;
    if (run->observer->pulse(run->observer->context))
        return true;
    if (run->grace_ends == 0)
        run->grace_ends = clock_seconds() + GRACE_SECONDS;
    return run->has_grace && clock_seconds() < run->grace_ends;
}

static void start_counting(struct current_run *run)
{
    run->counting = counters_read(results_counters(run->results), &run->counts);
}

/* Gives the next section of the batch what was counted since the one before. */
static void count_section(struct current_run *run, struct batch_record *batch)
{
    if (!run->counting)
        return;
    struct counts before = run->counts, *section = &batch->counts[batch->sections_counted++];
    start_counting(run);
    for (unsigned counter = 0; counter < COUNTERS; counter++)
        section->of[counter] = run->counts.of[counter] - before.of[counter];
    if (!run->counting)
        batch->sections_counted = 0;
}

static molt_status begin_run(struct current_run *run, molt_error *error)
{
    const struct plan *plan = run->plan;
    uint64_t seed = plan->seed + run->index;
    start_counting(run);
    double started = clock_seconds();
    molt_status status = plan->task ? plan->task->open(plan, seed, &run->task, error)
                                    : plan->open(plan, seed, &run->source, error);
    if (run->task)
        run->source = &run->task->source;
    run->opening_seconds = plan->follows ? 0 : clock_seconds() - started;
    if (status >= 0)
        status = error_from_status(error, molt_graph_create(&run->graph, run->source->kind));
    if (status >= 0)
        status = error_from_status(error, molt_set_threads(run->graph, plan->threads));
    if (status >= 0 && plan->task && plan->task->has_edge_types)
        graph_expect_edge_types(run->graph);
    if (status >= 0)
        status = swap_control_begin(&run->control, run->graph, &plan->setup, error);
    for (size_t i = 0; status >= 0 && i < plan->metric_count; i++) {
        const struct planned_metric *metric = &plan->metrics[i];
        struct metric_options options = metric->options;
        options.threads = plan->threads;
        status = metric_set_create(&run->metrics[i], run->graph, &options);
        if (error_from_status(error, status) >= 0)
            status = metric_set_add(run->metrics[i], metric->type, &metric->arguments, error);
    }
    if (status < 0)
        return status;
    molt_on_swap(run->graph, pass_on_swap, run);
    run->stop = stop_asking(goes_on, run);
    graph_set_stop(run->graph, run->observer->pulse ? &run->stop : NULL);
    return results_begin_run(run->results, run->graph, seed, error);
}

static molt_status sum_over_ranks(struct cluster *cluster, struct batch_record *batch)
{
    struct graph_size *size = &batch->size;
    uint64_t sums[] = {size->nodes,       size->edges,  size->self_loops,
                       size->store_bytes, batch->swaps, cluster->bytes_sent};
    molt_status status = cluster_sum(cluster, sums, COUNT_OF(sums));
    *size = (struct graph_size){sums[0], sums[1], sums[2], sums[3]};
    batch->swaps = sums[4];
    batch->bytes_between_ranks = sums[5];
    return status < 0 ? status : cluster_sum(cluster, batch->info.unchanged, MOLT_UPDATE_KINDS);
}

/* MOLT_UNCHANGED says that there are no more batches. */
static molt_status run_batch(struct current_run *run, struct batch_record *batch, molt_error *error)
{
    molt_graph *graph = run->graph;
    size_t swaps_before = molt_swap_count(graph);
    struct stopwatch start = stopwatch_now(graph);
    start.clock -= run->opening_seconds;
    run->opening_seconds = 0;
    struct stopwatch watch = start;
    batch->info = (struct batch_info){0};
    batch->sections_counted = 0;
    if (run->task)
        run->task->step = (struct task_step){0};
    molt_status status = run->source->apply_next(run->source, graph, &batch->info, error);
    if (stop_is_heard(&run->stop))
        return error_from_status(error, MOLT_ERROR_STOPPED);
    if (status != MOLT_OK)
        return status;
    if (run->task)
        batch->step = run->task->step;
    start.clock = watch.clock += batch->step.idle_seconds + batch->info.idle_seconds;
    batch->seconds.read = batch->info.read_seconds;
    batch->seconds.task = batch->step.seconds;
    batch->seconds.update =
        at_least_zero(lap(&watch, graph) - batch->seconds.read - batch->seconds.task);
    count_section(run, batch);

    for (size_t i = 0; i < run->plan->metric_count; i++) {
        struct metric_set *set = run->metrics[i];
        if ((status = metric_set_update(set, error)) < 0)
            return error_prefix(error, status, "batch %" PRIu64 ": ", batch->info.number);
        batch->seconds.metrics[i] = lap(&watch, graph);
        count_section(run, batch);
        size_t shared = metric_set_column_count(set) - run->plan->metrics[i].type->column_count;
        batch->values[i] = metric_set_values(set) + shared;
    }
    if ((status = swap_control_end_batch(&run->control, batch->info.number, error)) < 0)
        return status;
    double policy_seconds = lap(&watch, graph);
    count_section(run, batch);
    batch->seconds.adapt = policy_seconds + watch.adapt - start.adapt;
    batch->seconds.total = watch.clock - start.clock;
    batch->swaps = molt_swap_count(graph) - swaps_before;
    batch->size = (struct graph_size){molt_node_count(graph), molt_edge_count(graph),
                                      molt_self_loop_count(graph), molt_store_bytes(graph)};
    if (run->task && run->plan->task->measure)
        run->plan->task->measure(run->task, &batch->size);
    return run->plan->cluster ? error_from_status(error, sum_over_ranks(run->plan->cluster, batch))
                              : MOLT_OK;
}

static void warn_of_new_input(struct current_run *run, const struct batch_record *batch)
{
    const struct plan *plan = run->plan;
    const unsigned held =
        ignorable_in(run->graph) | (batch->size.self_loops ? IGNORES_SELF_LOOPS : 0U);
    const unsigned fresh = held & ~run->warned_of;
    if (!fresh || plan->generated || run->index)
        return;
    run->warned_of |= fresh;
    warn_of_ignored(run->observer->notes, plan->program.name, fresh & plan->program.ignores,
                    plan->program.can_use_weights);
    for (size_t i = 0; i < plan->metric_count; i++) {
        const struct metric_type *type = plan->metrics[i].type;
        const unsigned used = planned_metric_uses_weights(&plan->metrics[i]) ? IGNORES_WEIGHTS : 0U;
        warn_of_ignored(run->observer->notes, type->signature.name, fresh & type->ignores & ~used,
                        type->weights == WEIGHTS_ON_REQUEST);
    }
}

static molt_status pass_on_batch_nodes(struct current_run *run, const struct batch_info *batch,
                                       molt_error *error)
{
    enum node_values_use use;
    if (!results_want_batch_nodes(run->results, batch->number, &use))
        return MOLT_OK;
    struct node_values values;
    molt_status status =
        node_values_collect(&values, run->plan, run->graph, run->metrics, use, error);
    if (status >= 0)
        status = results_add_batch_nodes(run->results, batch, &values, error);
    node_values_release(&values);
    return status;
}

static molt_status run_batches(struct current_run *run, molt_error *error)
{
    const struct setup *setup = &run->plan->setup;
    const struct run_observer *observer = run->observer;
    struct batch_record batch = {0};
    while (!run->stopped) {
        molt_status status = run_batch(run, &batch, error);
        if (status != MOLT_OK)
            return memory_limit_explain(status, run->graph, setup, batch.info.number, error);
        warn_of_new_input(run, &batch);
        if (observer->before_row)
            observer->before_row(observer->context, &batch);
        if ((status = results_add_batch(run->results, run->graph, &batch, error)) < 0)
            return status;
        run->has_grace = results_have_folder(run->results);
        const molt_status nodes = pass_on_batch_nodes(run, &batch.info, error);
        if (nodes < 0)
            return nodes;
        double share = run->source->progress(run->source);
        if (share >= 0)
            share = ((double)run->index + share) / (double)run->plan->runs;
        /* A source that follows its input hears of a stop itself, and ends with what is open. */
        run->stopped = (!observer->after_row(observer->context, share) && !run->plan->follows) ||
                       status == MOLT_UNCHANGED;
        start_counting(run);
    }
    return MOLT_OK;
}

/* After the run's end, so that the accesses this takes are in no profile and cause no swap. */
static molt_status pass_on_nodes(struct current_run *run, molt_error *error)
{
    molt_set_adapting(run->graph, false);
    struct node_values values;
    molt_status status =
        node_values_collect(&values, run->plan, run->graph, run->metrics, NODES_AT_THE_END, error);
    if (status >= 0)
        status = results_add_nodes(run->results, &values, error);
    node_values_release(&values);
    return status;
}

static void release_run(struct current_run *run)
{
    for (size_t i = 0; i < run->plan->metric_count; i++)
        metric_set_destroy(run->metrics[i]);
    swap_control_release(&run->control);
    if (run->source)
        run->source->close(run->source);
    molt_graph_destroy(run->graph);
}

molt_status run_plan(const struct plan *plan, struct results *results,
                     const struct run_observer *observer, molt_error *error)
{
    molt_status status = MOLT_OK;
    for (uint64_t index = 0; status >= 0 && index < plan->runs; index++) {
        struct current_run run = {
            .plan = plan, .results = results, .observer = observer, .index = index};
        status = begin_run(&run, error);
        if (status >= 0)
            status = run_batches(&run, error);
        if (status >= 0)
            status = results_end_run(results, run.graph, error);
        bool last = index + 1 == plan->runs;
        /* A task's results are not written once the caller has said stop. */
        run.stopped |= run.task && run.grace_ends != 0;
        run.has_grace &= !run.task || run.stopped;
        if (status >= 0 && run.task)
            status = results_end_task(results, run.task, last && !run.stopped, error);
        if (status >= 0 && (run.stopped || last) && results_want_nodes(results))
            status = pass_on_nodes(&run, error);
        release_run(&run);
        if (status >= 0 && run.stopped)
            return MOLT_UNCHANGED;
    }
    return status < 0 ? status : MOLT_OK;
}
