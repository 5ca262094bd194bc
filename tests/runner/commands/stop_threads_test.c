/*
 * Stops within a batch. Each call runs once to its end, and then again with a stop at the Nth
 * callback, for many N. The sanitizers tell whether that leaks or races.
 */
#include "tests/runner/calling.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum {
    STOPS = 8, /* for each call, spread evenly over its callbacks */

    /* After a stop, the layers that it passes on its way out may each ask again. */
    MOST_LATE_CALLS = 6
};

/* A swap changes the order of sums, and so the last digits. */
#define FIXED "backends=global_edges=derived"

static struct {
    pthread_t thread;
    size_t calls, stop_at; /* 0 for never */
    size_t calls_elsewhere;
} progress;

static molt_error error;
static char *printed;

/* It says stop only once, which must be enough. */
static bool count_call(const molt_progress *unused, void *context)
{
    (void)unused;
    (void)context;
    progress.calls_elsewhere += !pthread_equal(progress.thread, pthread_self());
    return ++progress.calls != progress.stop_at;
}

static molt_options *counting(molt_options *options)
{
    molt_options_on_progress(options, count_call, NULL);
    return options;
}

struct call {
    const char *name, *operands[2];
    molt_options *options;
    molt_graph *graph;
    molt_status (*make)(const struct call *call); /* NULL for the command of that name */
    const char *output;                           /* a file that it replaces, or NULL */
};

static molt_status run_command(const struct call *call)
{
    molt_command *command;
    CU_ASSERT_FATAL(molt_command_create(&command, call->name, call->operands,
                                        1 + (size_t)(call->operands[1] != NULL), call->options,
                                        &error) == MOLT_OK);
    size_t bytes;
    free(printed);
    FILE *output = open_memstream(&printed, &bytes);
    const molt_status status = molt_command_run(command, output, &error);
    fclose(output);
    molt_command_destroy(command);
    return status;
}

static molt_status stop_at(size_t number, const struct call *call)
{
    progress.thread = pthread_self();
    progress.calls = 0;
    progress.stop_at = number;
    counting(call->options);
    const molt_status status = call->make ? call->make(call) : run_command(call);
    CU_ASSERT(!progress.calls_elsewhere);
    return status;
}

/* How often threads and swaps lead to a callback varies, so a run may end before its stop. */
static void stop_everywhere(struct call call)
{
    CU_ASSERT_FATAL(stop_at(0, &call) == MOLT_OK);
    const char *whole = formatted("%s", call.make ? "" : printed);
    const size_t calls = progress.calls;
    size_t stopped = 0;
    for (size_t i = 0; i <= STOPS; i++) {
        const size_t number = 1 + (calls - 1) * i / STOPS;
        if (call.output)
            scratch_file(call.output, "older");
        const molt_status status = stop_at(number, &call);
        CU_ASSERT(status == (progress.calls < number ? MOLT_OK : MOLT_ERROR_STOPPED));
        if (status != MOLT_ERROR_STOPPED)
            continue;
        stopped++;
        CU_ASSERT(progress.calls <= number + MOST_LATE_CALLS);
        CU_ASSERT(call.make || strncmp(printed, whole, strlen(printed)) == 0);
        if (call.output)
            CU_ASSERT_STRING_EQUAL(file_text(scratch_path(call.output)), "older");
    }
    CU_ASSERT(stopped >= 2);
}

static const char *generated(const char *name, const char *generator)
{
    const char *path = scratch_path(name);
    if (!file_text(path))
        CU_ASSERT_FATAL(
            run_command(&(struct call){
                "generate", {generator}, .options = OPTIONS(formatted("output=%s", path))}) ==
            MOLT_OK);
    return path;
}

static const char *small(void)
{
    return generated("small.csv", "random:nodes=600,edges=3000");
}

static const char *large(void)
{
    return generated("large.csv", "random:nodes=20000,edges=50000");
}

static void metrics_stop(void)
{
    static const char *const lists[] = {"clustering,triads", "communities", "pagerank",
                                        "cores,strong,assortativity,reciprocity",
                                        "degree,components,strength"};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        stop_everywhere((struct call){
            "analyze",
            {large()},
            .options = OPTIONS(formatted("metrics=%s", lists[i]), "directed", "threads=2", FIXED)});
    stop_everywhere((struct call){
        "analyze", {small()}, .options = OPTIONS("metrics=betweenness", "threads=1", FIXED)});
    stop_everywhere(
        (struct call){"analyze", {small()}, .options = OPTIONS("metrics=paths", "threads=3")});
}

/* These would take many minutes, and a stop falls within a single search. */
static void a_long_metric_is_given_up(void)
{
    const char *ring = generated("ring.csv", "ring:nodes=100000");
    CU_ASSERT(stop_at(0, &(struct call){"analyze", {ring}, .options = OPTIONS("metrics=degree")}) ==
              MOLT_OK);
    const size_t number = 2 * progress.calls;
    for (size_t i = 0; i < 2; i++) {
        molt_options *options = OPTIONS(i ? "metrics=paths" : "metrics=betweenness", "threads=2");
        CU_ASSERT(stop_at(number, &(struct call){"analyze", {ring}, .options = options}) ==
                  MOLT_ERROR_STOPPED);
        CU_ASSERT(line_count(printed) == 1);
    }
}

static void streams_stop(void)
{
    const char *path = scratch_path("stream.csv");
    molt_options *options =
        OPTIONS("batch=random:add_edges=6000", "batches=5", formatted("output=%s", path));
    CU_ASSERT_FATAL(run_command(&(struct call){"generate",
                                               {"random:nodes=9000,edges=9000"},
                                               .options = options}) == MOLT_OK);
    stop_everywhere(
        (struct call){"analyze", {path}, .options = OPTIONS("every=1", "window=2", "threads=2")});
}

static void the_folder_holds_what_was_printed(void)
{
    for (size_t number = 1;; number += 1 + number / 2) {
        const char *folder = scratch_path(formatted("out-%zu", number));
        molt_options *options =
            OPTIONS("batch=1000", "metrics=betweenness", "threads=1", formatted("out=%s", folder));
        const molt_status status =
            stop_at(number, &(struct call){"analyze", {small()}, .options = options});
        if (status != MOLT_ERROR_STOPPED) {
            CU_ASSERT(status == MOLT_OK && number > 20);
            return;
        }
        const char *saved = file_text(formatted("%s/metrics.csv", folder));
        CU_ASSERT(saved ? strcmp(saved, printed) == 0 : line_count(printed) == 1);
        CU_ASSERT(!saved || number_in_file(formatted("%s/summary.json", folder), "complete") == 0);
    }
}

static void a_followed_input_finishes_what_is_open(void)
{
    const char *path = scratch_file("followed.csv", "source,target,time\na,b,1\nb,c,1\nc,d,1\n");
    const struct call call = {
        "analyze", {path}, .options = OPTIONS("follow", "every=10", "metrics=betweenness")};
    CU_ASSERT(stop_at(4, &call) == MOLT_OK);
    ASSERT_CONTAINS(printed, ",4,3,0,2\n");
}

static void programs_stop(void)
{
    static const char *const programs[] = {"lcc", "wcc", "cdlp", "pagerank"};
    const char *output = formatted("output=%s", scratch_path("values.csv"));
    for (size_t i = 0; i < COUNT_OF(programs); i++)
        stop_everywhere(
            (struct call){"compute",
                          {programs[i], large()},
                          .options = OPTIONS(output, "threads=2", i < 2 ? NULL : "iterations=2"),
                          .output = "values.csv"});
}

static void rules_stop(void)
{
    const char *ropes = "experiments/rules/ropes.rules";
    const char *dense = generated("dense.csv", "random:nodes=120,edges=1000");
    stop_everywhere(
        (struct call){"match",
                      {ropes, dense},
                      .options = OPTIONS("rule=ForRope9", "count", "directed", "threads=2")});
    stop_everywhere(
        (struct call){"match", {ropes, small()}, .options = OPTIONS("rule=ForRope3", "directed")});
    stop_everywhere((struct call){
        "match", {ropes, small()}, .options = OPTIONS("rule=ForRope3", "count", "engine=bsp")});
    static const char *const outputs[] = {"model.xmi", "model.json"};
    for (size_t i = 0; i < COUNT_OF(outputs); i++)
        stop_everywhere(
            (struct call){"transform",
                          {"experiments/rules/sierpinski.rules"},
                          .options = OPTIONS("unit=Level", "param=n=9", "threads=2",
                                             formatted("output=%s", scratch_path(outputs[i]))),
                          .output = outputs[i]});
}

static molt_status read_graph(const struct call *call)
{
    molt_graph *graph;
    const molt_status status = molt_read_graph(&graph, call->operands[0], call->options, &error);
    CU_ASSERT((status < 0) == !graph);
    molt_graph_destroy(graph);
    return status;
}

static molt_status write_graph(const struct call *call)
{
    return molt_write_graph(call->graph, scratch_path(call->output), call->options, &error);
}

static double values[20000];

static molt_status compute(const struct call *call)
{
    return molt_compute(call->graph, call->name, values, call->options, &error);
}

static void calls_on_a_graph_stop_and_leave_it_fit(void)
{
    const char *path = large();
    stop_everywhere(
        (struct call){.operands = {path}, .options = OPTIONS("quiet"), .make = read_graph});
    stop_everywhere((struct call){"convert",
                                  {path, scratch_path("copy.graphml")},
                                  .options = OPTIONS("quiet"),
                                  .output = "copy.graphml"});
    molt_graph *graph;
    CU_ASSERT_FATAL(molt_read_graph(&graph, path, NULL, NULL) == MOLT_OK);
    stop_everywhere((struct call){.options = OPTIONS("quiet"), graph, write_graph, "copy.csv"});

    static double before[COUNT_OF(values)];
    CU_ASSERT(molt_compute(graph, "lcc", before, NULL, NULL) == MOLT_OK);
    const struct call call = {"lcc", .options = OPTIONS("threads=2"), graph, compute};
    stop_everywhere(call);
    CU_ASSERT(stop_at(0, &call) == MOLT_OK && progress.calls > 20);
    size_t same = 0;
    for (size_t node = 0; node < molt_node_limit(graph); node++)
        same += values[node] == before[node];
    CU_ASSERT(same == molt_node_count(graph));
    molt_graph_destroy(graph);
}

int main(void)
{
    static const struct test tests[] = {
        TEST(metrics_stop),
        TEST(a_long_metric_is_given_up),
        TEST(streams_stop),
        TEST(the_folder_holds_what_was_printed),
        TEST(a_followed_input_finishes_what_is_open),
        TEST(programs_stop),
        TEST(rules_stop),
        TEST(calls_on_a_graph_stop_and_leave_it_fit),
    };
    const int status = run_tests(tests, COUNT_OF(tests));
    free(printed);
    return status;
}
