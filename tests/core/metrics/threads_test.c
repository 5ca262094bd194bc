/* Graphs large enough to be shared out give the same values on any number of threads. */
#include "core/metrics/framework/parallel_loop.h"
#include "core/metrics/set/metric_set.h"
#include "support/random.h"
#include "tests/harness.h"

#include <molt/adapt.h>

#include <math.h>
#include <stdlib.h>

struct outcome {
    struct metric_value *values; /* the columns, and then each node column */
    size_t count;
};

/* Skewed degrees, so that there are hubs, triangles and nodes without edges. */
static molt_graph *build(molt_graph_kind kind, uint64_t nodes, size_t draws)
{
    molt_graph *graph;
    CU_ASSERT_FATAL(molt_graph_create(&graph, kind) == MOLT_OK);
    struct random random = {7};
    for (size_t i = 0; i < draws; i++) {
        uint64_t source = random_below(&random, 1 + random_below(&random, nodes));
        uint64_t target = random_below(&random, 1 + random_below(&random, nodes));
        CU_ASSERT_FATAL(molt_add_edge(graph, molt_id(source), molt_id(target)) >= 0);
    }
    CU_ASSERT(molt_remove_node(graph, molt_id(5)) == MOLT_OK);
    return graph;
}

static struct outcome compute(molt_graph *graph, const char *name, unsigned threads)
{
    const struct metric_type *type;
    struct metric_set *set;
    CU_ASSERT_FATAL(metric_type_find(name, &type, NULL) == MOLT_OK);
    CU_ASSERT_FATAL(metric_set_create(&set, graph, &(struct metric_options){.threads = threads}) ==
                    MOLT_OK);
    CU_ASSERT_FATAL(metric_set_add(set, type, NULL, NULL) == MOLT_OK);
    CU_ASSERT_FATAL(metric_set_update(set, NULL) == MOLT_OK);
    size_t limit = molt_node_limit(graph), columns = metric_set_column_count(set);
    struct outcome outcome = {.count = columns + limit * type->node_column_count};
    outcome.values = calloc(outcome.count, sizeof *outcome.values);
    CU_ASSERT_FATAL(outcome.values != NULL);
    for (size_t i = 0; i < columns; i++)
        outcome.values[i] = metric_set_values(set)[i];
    for (size_t i = 0; i < type->node_column_count; i++)
        CU_ASSERT(metric_set_node_values(set, type->node_columns[i].name,
                                         outcome.values + columns + i * limit, NULL) == MOLT_OK);
    metric_set_destroy(set);
    return outcome;
}

static bool agree(struct metric_value a, struct metric_value b)
{
    if (a.kind != b.kind)
        return false;
    if (a.kind == METRIC_REAL)
        return fabs(a.real - b.real) <= 1e-10 * fabs(a.real);
    return a.kind == METRIC_EMPTY || a.integer == b.integer;
}

static void compare(molt_graph *graph, const char *name)
{
    struct outcome alone = compute(graph, name, 1), shared = compute(graph, name, 3);
    size_t differences = 0;
    for (size_t i = 0; i < alone.count; i++)
        differences += !agree(alone.values[i], shared.values[i]);
    CU_ASSERT_EQUAL(differences, 0);
    free(alone.values);
    free(shared.values);
}

static void sweeps_agree(void)
{
    const char *const names[] = {"degree", "clustering", "assortativity", "cores"};
    for (molt_graph_kind kind = MOLT_UNDIRECTED; kind <= MOLT_DIRECTED; kind++) {
        molt_graph *graph = build(kind, 150000, 90000);
        CU_ASSERT(molt_node_limit(graph) > 65536);
        for (size_t i = 0; i < COUNT_OF(names); i++)
            compare(graph, names[i]);
        molt_graph_destroy(graph);

        graph = build(kind, 150000, 200000); /* enough for a sweep in stages */
        compare(graph, "pagerank");
        molt_graph_destroy(graph);
    }
}

/* The graph starts on bad backends and adapts, so the store may swap between rounds. */
static void searches_agree(void)
{
    const char *const names[] = {"betweenness", "paths", "clustering"};
    for (molt_graph_kind kind = MOLT_UNDIRECTED; kind <= MOLT_DIRECTED; kind++) {
        molt_graph *graph = build(kind, 700, 14000);
        for (size_t i = 0; i < COUNT_OF(names); i++) {
            CU_ASSERT(molt_set_backends(graph, i % 2 ? "derived" : "linked", NULL) == MOLT_OK);
            compare(graph, names[i]);
        }
        molt_graph_destroy(graph);
    }
}

static void only_large_loops_start_threads(void)
{
    struct metric_threads threads = {.count = 3};
    struct metric metric = {.threads = &threads};
    CU_ASSERT_EQUAL(loop_plan(&metric, 1000, 50000).workers, 1);
    CU_ASSERT_PTR_NULL(threads.pool);
    CU_ASSERT_EQUAL(loop_plan(&metric, 1000, 1 << 18).workers, 3);
    CU_ASSERT_PTR_NOT_NULL(threads.pool);
    thread_pool_destroy(threads.pool);
}

int main(void)
{
    const struct test tests[] = {
        TEST(sweeps_agree),
        TEST(searches_agree),
        TEST(only_large_loops_start_threads),
    };
    return run_tests(tests, COUNT_OF(tests));
}
