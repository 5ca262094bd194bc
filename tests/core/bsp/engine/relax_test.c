/* Relaxations against plain Bellman-Ford, through every kind of change, on threads and ranks. */
#include "core/bsp/cluster/shard.h"
#include "tests/command.h"
#include "tests/core/bsp/computing.h"
#include "tests/ranks.h"

#include <math.h>
#include <stdlib.h>

enum {
    NAMES = 90,
    ROUNDS = 40
};

enum kind {
    HOPS,
    WEIGHTS,
    BOTTLENECK,
    LABELS,
    KINDS
};

/* Two sources, so that one of them can go. */
static double start_of(uint64_t name)
{
    return name < 2 ? (double)name : INFINITY;
}

static double start(const molt_graph *graph, molt_node node, void *context)
{
    (void)context;
    return start_of(molt_node_name(graph, node).id);
}

static uint64_t label(const molt_graph *graph, molt_node node, void *context)
{
    (void)context;
    return molt_node_name(graph, node).id * 37 % 101;
}

static const molt_relaxation relaxations[KINDS] = {
    [HOPS] = {.start = start, .by_hops = true},
    [WEIGHTS] = {.start = start},
    [BOTTLENECK] = {.start = start, .extend = fmax},
    [LABELS] = {.label = label},
};

/* The values by name, as doubles, of a graph that is whole. */
static void solve(const molt_graph *graph, enum kind kind, double *values)
{
    for (uint64_t name = 0; name < NAMES; name++)
        values[name] = kind == LABELS ? (double)(name * 37 % 101) : start_of(name);
    const bool both_ways = kind == LABELS || !molt_is_directed(graph);
    for (bool lowered = true; lowered;) {
        lowered = false;
        molt_cursor cursor;
        for (molt_edge_span span = molt_edges(graph, &cursor); span.count;
             span = molt_next_edges(&cursor)) {
            for (size_t i = 0; i < span.count << both_ways; i++) {
                const molt_edge edge = span.edges[i % span.count];
                const double weight = molt_edge_weight(graph, edge.source, edge.target);
                const uint64_t ends[] = {molt_node_name(graph, edge.source).id,
                                         molt_node_name(graph, edge.target).id};
                const double from = values[ends[i / span.count]];
                const double offers[KINDS] = {from + 1, from + weight, fmax(from, weight), from};
                double *to = &values[ends[1 - i / span.count]];
                lowered |= offers[kind] < *to;
                *to = fmin(*to, offers[kind]);
            }
        }
    }
}

/* Edges join near names, which makes bridges and long paths. A third of them weigh nothing. */
static molt_update invent_update(struct random *random)
{
    static const molt_update_kind kinds[] = {MOLT_ADD_EDGE, MOLT_ADD_EDGE, MOLT_REMOVE_EDGE,
                                             MOLT_SET_EDGE_WEIGHT};
    static const double weights[] = {0, 0, 0.1, 0.7, 3, 1e17};
    const uint64_t source = random_below(random, NAMES);
    const molt_update_kind kind =
        random_below(random, 30) ? kinds[random_below(random, COUNT_OF(kinds))] : MOLT_REMOVE_NODE;
    return (molt_update){kind, true, molt_id(source),
                         molt_id((source + NAMES - 3 + random_below(random, 7)) % NAMES),
                         weights[random_below(random, COUNT_OF(weights))]};
}

struct trial {
    unsigned seed;
    size_t wrong[MOST_TEST_RANKS], restarts[MOST_TEST_RANKS];
};

static size_t count_wrong(const molt_graph *whole, const molt_graph *shard, const molt_job *job,
                          enum kind kind)
{
    double expected[NAMES];
    solve(whole, kind, expected);
    size_t wrong = 0;
    for (uint64_t name = 0; name < NAMES; name++) {
        if (!shard_owns(shard, molt_id(name)) ||
            molt_find_node(whole, molt_id(name)) == MOLT_NO_NODE)
            continue;
        const void *value = molt_job_value(job, molt_find_node(shard, molt_id(name)));
        wrong += expected[name] !=
                 (kind == LABELS ? (double)*(const uint64_t *)value : *(const double *)value);
    }
    return wrong;
}

static molt_status follow_changes(struct cluster *cluster, void *context, molt_error *error)
{
    struct trial *trial = context;
    const enum kind kind = trial->seed % KINDS;
    const molt_program program = {.relaxation = &relaxations[kind], .resumes_after = ~0U};
    struct random random = {trial->seed};
    molt_graph *whole = NULL, *shard = NULL;
    molt_job *job = NULL;
    molt_status status = molt_graph_create(&whole, trial->seed / KINDS % 2);
    if (status >= 0 && (status = molt_graph_create(&shard, trial->seed / KINDS % 2)) >= 0) {
        shard_graph(shard, cluster);
        status = molt_job_create(&job, shard, &program, 1, error);
    }
    for (size_t round = 0; status >= 0 && round < ROUNDS; round++) {
        molt_update updates[500];
        const size_t count = round ? 1 + random_below(&random, 40) : COUNT_OF(updates);
        for (size_t i = 0; i < count; i++)
            updates[i] = invent_update(&random);
        if ((status = molt_apply(whole, updates, count, NULL)) < 0 ||
            (status = molt_job_submit(job, updates, count)) < 0 ||
            (status = molt_job_step(job, error)) < 0)
            break;
        trial->restarts[cluster->rank] += molt_job_last_superstep(job)->restarted;
        if (random_below(&random, 3) && (status = molt_job_run(job, error)) >= 0)
            trial->wrong[cluster->rank] += count_wrong(whole, shard, job, kind);
    }
    molt_job_destroy(job);
    molt_graph_destroy(shard);
    molt_graph_destroy(whole);
    return status;
}

static void any_changes_settle_to_a_fresh_result_without_a_restart(void)
{
    for (unsigned seed = 0; seed < 96; seed++) {
        struct trial trial = {.seed = seed};
        molt_error error;
        CU_ASSERT(on_ranks(1 + seed / 8 % 4, follow_changes, &trial, &error) >= 0);
        for (size_t rank = 0; rank < MOST_TEST_RANKS; rank++)
            CU_ASSERT(!trial.wrong[rank] && !trial.restarts[rank]);
    }
}

/* From 0 to `length` - 1, with the edges added in a scrambled order. */
static molt_graph *rope_of(uint64_t length, struct cluster *cluster)
{
    molt_graph *graph;
    if (molt_graph_create(&graph, MOLT_UNDIRECTED) < 0)
        return NULL;
    shard_graph(graph, cluster);
    for (uint64_t i = 0; i < length - 1; i++) {
        const uint64_t name = i * 7919 % (length - 1);
        molt_apply(graph, &(molt_update){MOLT_ADD_EDGE, false, molt_id(name), molt_id(name + 1), 0},
                   1, NULL);
    }
    return graph;
}

static double value_of(const struct computing *computing, uint64_t name)
{
    return *(const double *)molt_job_value(computing->job,
                                           molt_find_node(computing->graph, molt_id(name)));
}

static void a_cut_bridge_resets_only_what_lay_behind_it(void)
{
    struct computing rope;
    computing_start(&rope, &sssp_algorithm, rope_of(20000, NULL), 1);
    const molt_superstep *last = molt_job_last_superstep(rope.job);
    CU_ASSERT_EQUAL(molt_job_run(rope.job, NULL), MOLT_OK);
    molt_remove_edge(rope.graph, molt_id(19899), molt_id(19900));
    CU_ASSERT(molt_job_step(rope.job, NULL) == MOLT_OK && !last->restarted && last->active == 100);
    CU_ASSERT(value_of(&rope, 19899) == 19899 && isinf(value_of(&rope, 19950)));

    molt_set_edge_weight(rope.graph, molt_id(5), molt_id(6), 2);
    CU_ASSERT(molt_job_step(rope.job, NULL) == MOLT_OK && last->restarted);
    CU_ASSERT(molt_job_run(rope.job, NULL) == MOLT_OK && value_of(&rope, 19899) == 19900);
    computing_end(&rope);
}

static void a_removed_source_fails_as_a_fresh_run_does_unless_it_is_back(void)
{
    for (int weighted = 0; weighted < 2; weighted++) {
        struct computing rope;
        molt_error error;
        computing_start(&rope, weighted ? &sssp_algorithm : &bfs_algorithm, rope_of(10, NULL), 1);
        CU_ASSERT_EQUAL(molt_job_run(rope.job, NULL), MOLT_OK);
        molt_remove_node(rope.graph, molt_id(0));
        molt_add_edge(rope.graph, molt_id(77), molt_id(1)); /* which takes the source's number */
        molt_add_edge(rope.graph, molt_id(0), molt_id(9));
        CU_ASSERT_EQUAL(molt_job_run(rope.job, NULL), MOLT_OK);
        CU_ASSERT(value_of(&rope, 0) == 0 && value_of(&rope, 1) == 9 && value_of(&rope, 77) == 10);
        molt_remove_node(rope.graph, molt_id(0));
        CU_ASSERT_EQUAL(molt_job_run(rope.job, &error), MOLT_ERROR_INPUT);
        ASSERT_CONTAINS(error.message, "the source '0' is not a node");
        computing_end(&rope);
    }
}

static molt_status label_a_rope(struct cluster *cluster, void *context, molt_error *error)
{
    uint64_t *supersteps = context, extremes[2] = {0};
    molt_graph *graph = rope_of(20000, cluster);
    molt_job *job = NULL;
    molt_status status = molt_job_create(&job, graph, &wcc_algorithm.program, 2, error);
    if (status >= 0 && (status = molt_job_run(job, error)) >= 0) {
        for (molt_node node = 0; node < molt_node_limit(graph); node++) {
            const uint64_t *value = molt_job_value(job, node);
            extremes[0] = value ? size_max(extremes[0], *value) : extremes[0];
            extremes[1] = value ? size_max(extremes[1], ~*value) : extremes[1];
        }
        status = cluster_max(cluster, extremes, 2);
        supersteps[cluster->rank] =
            extremes[0] == ~extremes[1] ? molt_job_last_superstep(job)->number : 0;
    }
    molt_job_destroy(job);
    molt_graph_destroy(graph);
    return status;
}

static void components_take_few_supersteps_whatever_the_diameter(void)
{
    for (unsigned ranks = 1; ranks <= 5; ranks += 2) {
        uint64_t supersteps[MOST_TEST_RANKS];
        molt_error error;
        CU_ASSERT_EQUAL(on_ranks(ranks, label_a_rope, supersteps, &error), MOLT_OK);
        CU_ASSERT(supersteps[0] > 0 && supersteps[0] < 4);
    }
}

/* Each node of a path offers a hub a shorter way than the last did, and the hub has many leaves. */
static molt_status walk_past_a_hub(struct cluster *cluster, void *context, molt_error *error)
{
    enum {
        LENGTH = 1000
    };
    uint64_t *scanned = context;
    molt_graph *graph;
    molt_job *job = NULL;
    molt_status status = molt_graph_create(&graph, MOLT_DIRECTED);
    if (status < 0)
        return status;
    shard_graph(graph, cluster);
    const molt_name hub = molt_id(LENGTH + 5);
    for (uint64_t i = 0; status >= 0 && i < LENGTH; i++)
        status = molt_apply(
            graph,
            (molt_update[]){{MOLT_ADD_EDGE, true, molt_id(i), molt_id(i + 1), 1},
                            {MOLT_ADD_EDGE, true, molt_id(i), hub, 3.0 * LENGTH - 2.0 * (double)i},
                            {MOLT_ADD_EDGE, true, hub, molt_id(hub.id + 1 + i), 1}},
            3, NULL);
    if (status >= 0)
        status = molt_job_create(&job, graph, &(molt_program){.relaxation = &relaxations[WEIGHTS]},
                                 1, error);
    while (status == MOLT_OK && (status = molt_job_step(job, error)) == MOLT_OK)
        scanned[cluster->rank] += molt_job_last_superstep(job)->messages;
    molt_job_destroy(job);
    molt_graph_destroy(graph);
    return status;
}

static void no_rank_runs_ahead_of_the_others(void)
{
    for (unsigned ranks = 1; ranks <= 3; ranks++) {
        uint64_t scanned[MOST_TEST_RANKS] = {0};
        molt_error error;
        CU_ASSERT(on_ranks(ranks, walk_past_a_hub, scanned, &error) >= 0);
        CU_ASSERT(scanned[0] >= 3000 && scanned[0] < 30000);
    }
}

/* Returns a hash of the figures and the values after every superstep, through one change. */
static uint64_t trace(const struct algorithm *algorithm, unsigned threads, const char *backend,
                      uint64_t *edges_scanned)
{
    molt_graph *graph;
    CU_ASSERT_FATAL(molt_graph_create(&graph, MOLT_UNDIRECTED) == MOLT_OK);
    CU_ASSERT(molt_set_backends(graph, backend, NULL) >= 0);
    struct random random = {3};
    for (size_t i = 0; i < 60000; i++) {
        const molt_update update = random_update(&random, 20000, true);
        molt_apply(graph, &update, 1, NULL);
    }
    struct computing computing;
    computing_start(&computing, algorithm, graph, threads);
    const molt_superstep *last = molt_job_last_superstep(computing.job);
    uint64_t hash = 0;
    for (unsigned pass = 0; pass < 2; pass++) {
        while (molt_job_step(computing.job, NULL) == MOLT_OK) {
            *edges_scanned += pass ? 0 : last->messages;
            hash = hash_integer(hash + last->active) + last->messages * 3 + last->bytes;
            for (molt_node node = 0; node < molt_node_limit(graph); node++)
                if (molt_is_node(graph, node))
                    hash += hash_bytes(molt_job_value(computing.job, node), 8) * (node + 1);
        }
        for (uint64_t name = 500; name < 560; name++)
            molt_remove_node(graph, molt_id(name));
    }
    computing_end(&computing);
    return hash;
}

static void threads_and_backends_change_no_superstep(void)
{
    const struct algorithm *const algorithms[] = {&bfs_algorithm, &sssp_algorithm, &wcc_algorithm};
    for (size_t i = 0; i < COUNT_OF(algorithms); i++) {
        uint64_t scanned = 0, others = 0;
        const uint64_t expected = trace(algorithms[i], 1, "array", &scanned);
        CU_ASSERT(scanned > 100000 && scanned < 170000); /* Dijkstra's would scan up to 120,000 */
        CU_ASSERT_EQUAL(trace(algorithms[i], 3, "hash", &others), expected);
        CU_ASSERT_EQUAL(trace(algorithms[i], 2, "compressed", &others), expected);
    }
}

static double halve(double value, double weight)
{
    return value * weight / 2;
}

static double below_zero(const molt_graph *graph, molt_node node, void *context)
{
    return -start(graph, node, context);
}

static void assert_fails(molt_program program, molt_status status, const char *message)
{
    molt_graph *graph = rope_of(4, NULL);
    molt_job *job;
    molt_error error;
    molt_status found = molt_job_create(&job, graph, &program, 1, &error);
    if (found >= 0)
        found = molt_job_run(job, &error);
    CU_ASSERT_EQUAL(found, status);
    ASSERT_CONTAINS(error.message, message);
    molt_job_destroy(job);
    molt_graph_destroy(graph);
}

static void a_wrong_relaxation_is_refused(void)
{
    assert_fails((molt_program){.relaxation = &(molt_relaxation){0}}, MOLT_ERROR_ARGUMENT,
                 "needs either");
    assert_fails((molt_program){.relaxation = relaxations, .compute = molt_vote_to_halt},
                 MOLT_ERROR_ARGUMENT, "has no compute");
    assert_fails((molt_program){.relaxation = &(molt_relaxation){.start = below_zero}},
                 MOLT_ERROR_ARGUMENT, "starts with a negative value");
    static const molt_relaxation falling = {.start = start, .extend = halve, .by_hops = true};
    assert_fails((molt_program){.relaxation = &falling}, MOLT_ERROR_INPUT, "lowers a value");
}

int main(void)
{
    static const struct test tests[] = {
        TEST(any_changes_settle_to_a_fresh_result_without_a_restart),
        TEST(a_cut_bridge_resets_only_what_lay_behind_it),
        TEST(a_removed_source_fails_as_a_fresh_run_does_unless_it_is_back),
        TEST(components_take_few_supersteps_whatever_the_diameter),
        TEST(no_rank_runs_ahead_of_the_others),
        TEST(threads_and_backends_change_no_superstep),
        TEST(a_wrong_relaxation_is_refused),
    };
    return run_tests(tests, COUNT_OF(tests));
}
