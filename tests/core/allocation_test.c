/*
 * Fails the Nth allocation, for every N. Each job then either reports it or gives its usual result,
 * and its graph is whole. LeakSanitizer finds what is not freed. The linker's --wrap leads the
 * library's calls here.
 */
#include "core/bsp/engine/job.h"
#include "core/bsp/engine/snapshot.h"
#include "core/bsp/engine/snapshot_write.h"
#include "core/bsp/programs/computation.h"
#include "core/graph/store/check.h"
#include "core/graph/store/store.h"
#include "core/io/stream/input.h"
#include "datastructures/registry.h"
#include "tests/core/bsp/computing.h"
#include "tests/harness.h"

#include <molt/stream.h>

#include <errno.h>
#include <stdatomic.h>

static atomic_long countdown; /* fails as it reaches 0, and rests below that */

static bool fails(void)
{
    if (atomic_fetch_sub(&countdown, 1) != 1)
        return false;
    errno = ENOMEM;
    return true;
}

#define WRAP(function, parameters, arguments)                                                      \
    void *__real_##function parameters;                                                            \
    void *__wrap_##function parameters;                                                            \
    void *__wrap_##function parameters                                                             \
    {                                                                                              \
        return fails() ? NULL : __real_##function arguments;                                       \
    }

WRAP(malloc, (size_t bytes), (bytes))
WRAP(calloc, (size_t count, size_t bytes), (count, bytes))
WRAP(realloc, (void *block, size_t bytes), (block, bytes))
WRAP(aligned_alloc, (size_t alignment, size_t bytes), (alignment, bytes))
WRAP(strdup, (const char *text), (text))

struct attempt {
    const char *name, *other; /* what the job works with */
    unsigned variant;
    molt_error error;
    uint64_t result;
};

static void fail_each_allocation(molt_status (*job)(struct attempt *), struct attempt plan)
{
    struct attempt usual = plan;
    countdown = 0;
    CU_ASSERT_FATAL(job(&usual) >= 0);
    long n = 0;
    for (bool reached = true; reached;) {
        struct attempt attempt = plan;
        countdown = ++n;
        const molt_status status = job(&attempt);
        reached = atomic_exchange(&countdown, 0) <= 0;
        if (status >= 0 ? attempt.result != usual.result : status != MOLT_ERROR_MEMORY) {
            printf("\n    %s, variant %u, allocation %ld: status %d %s\n", plan.name, plan.variant,
                   n, status, attempt.error.message);
            CU_FAIL("a failed allocation gave a wrong result or error");
            return;
        }
    }
    CU_ASSERT(n > 2);
}

/* Checks it and takes its fingerprint, with no allocation failing. */
static uint64_t inspect(molt_graph *graph)
{
    const long left = atomic_exchange(&countdown, 0);
    CU_ASSERT(!graph || !store_check(graph));
    const uint64_t fingerprint = graph ? graph_fingerprint(graph) : 0;
    countdown = left;
    return fingerprint;
}

static molt_update sample_update(struct random *random, size_t index)
{
    molt_update update = random_update(random, 40, index < 100);
    if (index % 9 == 0)
        update.target = molt_text(index % 2 ? "ada" : "a name that is rather long");
    return update;
}

static molt_status sample_graph(molt_graph **graph, unsigned variant)
{
    struct random random = {variant};
    molt_status status = molt_graph_create(graph, variant % 2);
    if (status >= 0)
        status = molt_add_node(*graph, molt_id(0));
    for (size_t i = 0; status >= 0 && i < 60; i++) {
        molt_update update = sample_update(&random, i);
        status = molt_apply(*graph, &update, 1, NULL);
    }
    return status;
}

/* A call that fails has no effect, so the job can make it again and reach its usual result. */
static molt_status update_and_swap(struct attempt *attempt)
{
    molt_graph *graph;
    struct random random = {attempt->variant};
    molt_status status = molt_graph_create(&graph, attempt->variant % 2);
    if (status < 0)
        return status;
    molt_set_adapting(graph, false);
    molt_set_exact_profile(graph, true);
    for (size_t batch = 0; batch < 20; batch++) {
        const char *spec = batch < 14 ? attempt->name : attempt->other;
        if ((status = molt_set_backends(graph, spec, NULL)) < 0)
            CU_ASSERT(status == MOLT_ERROR_MEMORY && molt_set_backends(graph, spec, NULL) >= 0);
        molt_update updates[10];
        molt_outcome outcome;
        for (size_t i = 0; i < COUNT_OF(updates); i++)
            updates[i] = sample_update(&random, 10 * batch + i);
        if ((status = molt_apply(graph, updates, 10, &outcome)) < 0) {
            inspect(graph);
            CU_ASSERT(status == MOLT_ERROR_MEMORY && molt_apply(graph, updates + outcome.applied,
                                                                10 - outcome.applied, NULL) >= 0);
        }
    }
    const char *spec;
    status = molt_recommend(graph, &spec);
    attempt->result = inspect(graph);
    molt_graph_destroy(graph);
    return status;
}

static void updates_and_swaps(void)
{
    for (unsigned i = 0; i < 2 * BACKEND_COUNT; i++)
        fail_each_allocation(update_and_swap,
                             (struct attempt){backends[i / 2]->name,
                                              backends[(i / 2 + 1 + i % 2) % BACKEND_COUNT]->name,
                                              .variant = i});
}

static molt_status read_with(struct attempt *attempt, const struct input_options *options)
{
    struct batch_source *source;
    molt_graph *graph = NULL;
    molt_status status = input_open(attempt->name, options, &source, &attempt->error);
    if (status < 0)
        return status;
    if ((status = molt_graph_create(&graph, source->kind)) == MOLT_OK)
        status = molt_set_threads(graph, options->threads);
    for (struct batch_info info; status == MOLT_OK;)
        status = source->apply_next(source, graph, &info, &attempt->error);
    source->close(source);
    attempt->result = inspect(graph);
    molt_graph_destroy(graph);
    return status;
}

static molt_status read_file(struct attempt *attempt)
{
    struct input_options options = {.threads = 1};
    input_set_option(&options, "format", attempt->other, NULL);
    input_set_option(&options, attempt->variant ? "batch" : "undirected",
                     attempt->variant ? "2" : NULL, NULL);
    return read_with(attempt, &options);
}

static molt_status read_table(struct attempt *attempt)
{
    const char *const names[] = {"ada", "bo", "7", "cy"};
    const molt_column columns[] = {
        {"from", MOLT_COLUMN_CATEGORY, (int32_t[]){0, 1, 2, 3}, names, 4},
        {"to", MOLT_COLUMN_TEXT, (const char *[]){"bo", "di", "ada", "eve"}, NULL, 0},
        {"start", MOLT_COLUMN_INT64, (int64_t[]){4, 3, 2, 1}, NULL, 0},
        {"end", MOLT_COLUMN_DOUBLE, (double[]){5, 6, 7, 8}, NULL, 0}};
    molt_options *options;
    molt_graph *graph = NULL;
    molt_status status = molt_options_create(&options);
    if (status == MOLT_OK)
        status = molt_options_set_table(options, columns, COUNT_OF(columns), 4, &attempt->error);
    if (status == MOLT_OK && attempt->variant)
        status = molt_options_set(options, "every", "5", &attempt->error);
    if (status == MOLT_OK)
        status = molt_read_graph(&graph, attempt->name, options, &attempt->error);
    attempt->result = inspect(graph);
    molt_graph_destroy(graph);
    molt_options_destroy(options);
    return status;
}

static void tables(void)
{
    for (unsigned timed = 0; timed < 2; timed++)
        fail_each_allocation(read_table, (struct attempt){"table", .variant = timed});
}

static void reading(void)
{
    static const char *const files[][2] = {
        {"edgelist", "table"},   {"konect", "stream"},   {"adjacency", "list"},
        {"mtx", "symmetric"},    {"metis", "weighted"},  {"graphml", "weighted"},
        {"pajek", "mixed"},      {"giraph", "lines"},    {"gml", "nested"},
        {"dna", "graph"},        {"dimacs", "flow"},     {"pajek", "references"},
        {"mtx", "no-banner"},    {"matrix", "labelled"}, {"gexf", "dynamic"},
        {"nodelink", "networkx"}};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        fail_each_allocation(read_file, (struct attempt){formatted("tests/fuzz/seeds/%s/%s",
                                                                   files[i][0], files[i][1]),
                                                         files[i][0], .variant = i < 2});
}

static molt_status read_window(struct attempt *attempt)
{
    struct input_options options = {.threads = attempt->variant};
    input_set_option(&options, "every", "2500", NULL);
    input_set_option(&options, "window", "3000", NULL);
    return read_with(attempt, &options);
}

/* Long enough for bulks and a second thread, with edges that repeat and nodes that leave. */
static void windows(void)
{
    const char *path = scratch_path("window.csv");
    FILE *file = fopen(path, "w");
    fputs("source,target,time\n", file);
    for (unsigned i = 0; i < 7500; i++)
        fprintf(file, "user%u,%u,%u\n", i / 150, i * i % 61, i);
    fclose(file);
    for (unsigned threads = 1; threads <= 2; threads++)
        fail_each_allocation(read_window, (struct attempt){path, .variant = threads});
}

static molt_status measure(struct attempt *attempt)
{
    molt_graph *graph;
    molt_metrics *metrics = NULL;
    molt_status status = sample_graph(&graph, attempt->variant);
    if (status >= 0 && (status = molt_metrics_create(&metrics, graph)) >= 0)
        status = molt_metrics_add(metrics, attempt->name, &attempt->error);
    for (uint64_t id = 1; status >= 0 && id < 4; id++) {
        status = id % 2 ? molt_add_edge(graph, molt_id(0), molt_id(100 * id))
                        : molt_remove_node(graph, molt_id(id));
        if (status >= 0)
            status = molt_metrics_update(metrics, &attempt->error);
    }
    for (size_t i = 0; status >= 0 && i < molt_metrics_column_count(metrics); i++)
        attempt->result =
            31 * attempt->result + (uint64_t)(1e6 * (2 + molt_metrics_value(metrics, i)));
    inspect(graph);
    molt_metrics_destroy(metrics);
    molt_graph_destroy(graph);
    return status;
}

static void metrics(void)
{
    for (unsigned variant = 0; variant < 2; variant++)
        fail_each_allocation(
            measure,
            (struct attempt){
                "degree,clustering,components,strong,cores,"
                "assortativity,paths,betweenness,pagerank,strength,reciprocity,triads,communities",
                .variant = variant});
}

static molt_status compute(struct attempt *attempt)
{
    const struct algorithm *algorithm = algorithm_at(attempt->variant);
    struct computation computation;
    molt_graph *graph;
    molt_job *job = NULL;
    CU_ASSERT(computation_init(&computation, algorithm, sample_settings(algorithm), NULL) >= 0);
    molt_status status = sample_graph(&graph, attempt->variant);
    if (status >= 0)
        status = molt_job_create(&job, graph, &computation.program, 2, &attempt->error);
    if (status >= 0 && attempt->other)
        status = molt_job_set_checkpoints(job, attempt->other, 3, &attempt->error);
    if (status >= 0 && attempt->other)
        status = molt_job_resume(job, &attempt->error);
    if (status >= 0 && !attempt->other && (status = molt_job_step(job, &attempt->error)) >= 0)
        status = molt_job_submit(
            job, &(molt_update){MOLT_ADD_EDGE, true, molt_id(0), molt_text("new"), 2}, 1);
    if (status >= 0)
        status = molt_job_run(job, &attempt->error);
    const size_t rounding = algorithm == &pagerank_algorithm ? 3 : 0; /* a double's low bytes */
    for (molt_node node = 0; status >= 0 && node < molt_node_limit(graph); node++)
        if (molt_is_node(graph, node))
            attempt->result += hash_bytes((const char *)molt_job_value(job, node) + rounding,
                                          job->program.value_bytes - rounding);
    inspect(graph);
    molt_job_destroy(job);
    molt_graph_destroy(graph);
    computation_release(&computation);
    return status;
}

static void vertex_programs(void)
{
    for (unsigned i = 0; algorithm_at(i); i++)
        fail_each_allocation(compute,
                             (struct attempt){algorithm_at(i)->program.name, .variant = i});
    fail_each_allocation(compute,
                         (struct attempt){"checkpoints", scratch_path("saved"), .variant = 4});
}

static molt_status transform(struct attempt *attempt)
{
    molt_model *model;
    const molt_transformation *result;
    molt_error *error = &attempt->error;
    molt_status status = molt_model_create(&model, attempt->name, MOLT_INTERPRETER, error);
    if (status < 0)
        return status;
    molt_model_set_option(model, MOLT_OPTION_BSP, attempt->variant);
    if (attempt->other && (status = molt_model_read(model, attempt->other, error)) >= 0)
        status = molt_model_write(model, attempt->other, error);
    else if (!attempt->other &&
             (status = molt_transform(model, strstr(attempt->name, "town.rules") ? "Grow" : "main",
                                      NULL, 0, &result, error)) >= 0)
        attempt->result = result->applications << 32;
    attempt->result += molt_model_count(model, "Pet") << 16 | molt_model_count(model, "knows");
    inspect(molt_model_graph(model));
    molt_model_destroy(model);
    return status;
}

static void rules(void)
{
    static const char *const formats[] = {"xmi", "xmi-kept", "graphml", "json"};
    const char *town = "tests/stored/version-1/town.rules";
    for (unsigned bsp = 0; bsp < 2; bsp++)
        fail_each_allocation(transform, (struct attempt){town, .variant = bsp});
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        const char *text = file_text(formatted("tests/fuzz/seeds/model/%s", formats[i]));
        const char *copy =
            scratch_file(formatted("town.%.*s", (int)strcspn(formats[i], "-"), formats[i]), text);
        fail_each_allocation(transform, (struct attempt){town, copy, .variant = 0});
        CU_ASSERT_STRING_EQUAL(file_text(copy), text);
    }
    scratch_file("town.ecore", file_text("tests/fuzz/seeds/ecore/town"));
    const char *module = scratch_file("town.henshin", file_text("tests/fuzz/seeds/henshin/town"));
    fail_each_allocation(transform, (struct attempt){module, .variant = 0});
}

int main(void)
{
    static const struct test tests[] = {
        TEST(updates_and_swaps), TEST(reading), TEST(windows), TEST(metrics),
        TEST(vertex_programs),   TEST(rules),   TEST(tables),
    };
    return run_tests(tests, COUNT_OF(tests));
}
