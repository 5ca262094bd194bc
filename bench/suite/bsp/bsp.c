/* The BSP engine's speed, in elapsed time. Each figure is the median of ratios taken within a
 * round. */
#include "bench/suite/benchmarks.h"
#include "bench/suite/csr.h"
#include "bench/suite/edges.h"
#include "bench/suite/measure.h"
#include "core/bsp/programs/computation.h"
#include "support/clock.h"
#include "support/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SCALE 20
#define EDGE_COUNT ((size_t)16 << SCALE)
#define CHANGE_COUNT (EDGE_COUNT / 100)
#define REPLACED_COUNT (EDGE_COUNT / 1000)

enum {
    ITERATIONS = 20
};

struct run {
    struct computation computation;
    molt_job *job;
    char source[24];
};

static void end_run(struct run *run)
{
    molt_job_destroy(run->job);
    computation_release(&run->computation);
}

/* The seconds from creating the job until it has settled, or NaN. It starts from node 0. */
static double time_run(struct run *run, const struct algorithm *algorithm, molt_graph *graph,
                       unsigned threads)
{
    *run = (struct run){0};
    text_append(run->source, sizeof run->source, "%llu",
                (unsigned long long)molt_node_name(graph, 0).id);
    struct computation_settings settings = {algorithm->settings & SETTING_SOURCE, .source = NULL};
    settings.source = settings.given ? run->source : NULL;
    double start = clock_seconds();
    bool ran = computation_init(&run->computation, algorithm, settings, NULL) >= 0 &&
               molt_job_create(&run->job, graph, &run->computation.program, threads, NULL) >= 0 &&
               molt_job_run(run->job, NULL) >= 0;
    return ran ? clock_seconds() - start : NAN;
}

static bool bench_pagerank(const struct named_edge *edges, size_t rounds)
{
    molt_graph *graph = edges_load(edges, EDGE_COUNT);
    struct csr csr = {0};
    bool right = graph && csr_create(&csr, graph);
    double floors[MOST_ROUNDS], ratios[MOST_ROUNDS], speedups[MOST_ROUNDS];
    for (size_t round = 0; right && round < rounds; round++) {
        double start = clock_seconds(), seconds[2];
        csr_pagerank(&csr, ITERATIONS);
        floors[round] = clock_seconds() - start;
        for (unsigned threads = 1; threads <= 2; threads++) {
            struct run run;
            seconds[threads - 1] = time_run(&run, &pagerank_algorithm, graph, threads);
            right &= !isnan(seconds[threads - 1]);
            for (molt_node node = 0; right && node < csr.count; node++)
                right = fabs(*(const double *)molt_job_value(run.job, node) / csr.ranks[node] - 1) <
                        1e-9;
            end_run(&run);
        }
        ratios[round] = seconds[0] / floors[round];
        speedups[round] = seconds[0] / seconds[1];
    }
    if (right)
        printf(
            "pagerank, %d iterations: %.2f times a CSR loop (%s); two threads %.2f times faster\n",
            ITERATIONS, median_of(ratios, rounds), text_seconds(median_of(floors, rounds)).text,
            median_of(speedups, rounds));
    csr_release(&csr);
    molt_graph_destroy(graph);
    return right;
}

static bool bench_rope(size_t rounds)
{
    const size_t longest = 1000000;
    struct named_edge *edges = malloc(longest * sizeof *edges);
    bool right = edges;
    for (uint32_t i = 0; right && i < longest; i++)
        edges[i] = (struct named_edge){i, i + 1};
    for (size_t nodes = longest / 100; right && nodes <= longest; nodes *= 10) {
        molt_graph *graph = edges_load(edges, nodes - 1);
        double seconds[MOST_ROUNDS];
        right = graph;
        for (size_t round = 0; right && round < rounds; round++) {
            struct run run;
            seconds[round] = time_run(&run, &bfs_algorithm, graph, 2);
            right =
                !isnan(seconds[round]) &&
                *(const double *)molt_job_value(run.job, (molt_node)nodes - 1) == (double)nodes - 1;
            end_run(&run);
        }
        if (right)
            printf("bfs along a rope of %7zu nodes, two threads: %s a node\n", nodes,
                   text_seconds(median_of(seconds, rounds) / (double)nodes).text);
        molt_graph_destroy(graph);
    }
    free(edges);
    return right;
}

/* How many times faster it is to take the change in than to load and run again, or NaN. */
static double time_change(const struct algorithm *algorithm, const struct named_edge *edges,
                          const molt_update *change, double *seconds)
{
    struct run live = {0}, fresh = {0};
    molt_graph *graph = edges_load(edges, EDGE_COUNT);
    bool right = graph && !isnan(time_run(&live, algorithm, graph, 1));
    double start = clock_seconds();
    right = right && molt_job_submit(live.job, change, CHANGE_COUNT) >= 0 &&
            molt_job_run(live.job, NULL) >= 0;
    *seconds = clock_seconds() - start;
    molt_graph *again = edges_load(edges, EDGE_COUNT + CHANGE_COUNT);
    right = right && again && !isnan(time_run(&fresh, algorithm, again, 1));
    double ratio = (clock_seconds() - start) / *seconds - 1;
    for (molt_node node = 0; right && node < molt_node_limit(again); node++)
        right = !memcmp(molt_job_value(live.job, node), molt_job_value(fresh.job, node),
                        sizeof(double));
    end_run(&live);
    end_run(&fresh);
    molt_graph_destroy(graph);
    molt_graph_destroy(again);
    return right ? ratio : NAN;
}

static bool bench_change(const struct algorithm *algorithm, const struct named_edge *edges,
                         size_t rounds)
{
    molt_update *change = malloc(CHANGE_COUNT * sizeof *change);
    bool right = change;
    if (right)
        edges_spell(change, edges + EDGE_COUNT, CHANGE_COUNT);
    double ratios[MOST_ROUNDS], seconds[MOST_ROUNDS];
    for (size_t round = 0; right && round < rounds; round++) {
        ratios[round] = time_change(algorithm, edges, change, &seconds[round]);
        right = !isnan(ratios[round]);
    }
    if (right)
        printf(
            "%s, 1%% more edges: settled in %s, %.0f times faster than loading and running again\n",
            algorithm->program.name, text_seconds(median_of(seconds, rounds)).text,
            median_of(ratios, rounds));
    free(change);
    return right;
}

/* Removes a thousandth of the edges, which lie from `first` on, and adds as many. */
static bool replace_edges(molt_graph *graph, const struct named_edge *edges, size_t first,
                          bool weighted)
{
    static molt_update updates[2 * REPLACED_COUNT];
    edges_spell(updates, edges + first, REPLACED_COUNT);
    edges_spell(updates + REPLACED_COUNT, edges + EDGE_COUNT + first, REPLACED_COUNT);
    for (size_t i = 0; i < REPLACED_COUNT; i++) {
        updates[i].kind = MOLT_REMOVE_EDGE;
        updates[REPLACED_COUNT + i].weighted = weighted;
        updates[REPLACED_COUNT + i].weight = edge_length(edges[EDGE_COUNT + first + i]);
    }
    return molt_apply(graph, updates, COUNT_OF(updates), NULL) >= 0;
}

/* One job goes on through all rounds. The fresh run is on the same graph, which has adapted. */
static bool bench_replacing(const struct algorithm *algorithm, const struct named_edge *edges,
                            size_t rounds)
{
    molt_graph *graph =
        edges_load_weighted(edges, EDGE_COUNT, algorithm->uses_weights ? edge_length : NULL);
    struct run live = {0};
    bool right = graph && !isnan(time_run(&live, algorithm, graph, 1));
    double settling[MOST_ROUNDS], whole[MOST_ROUNDS], fresh[MOST_ROUNDS];
    rounds = size_min(rounds, CHANGE_COUNT / REPLACED_COUNT);
    for (size_t round = 0; right && round < rounds; round++) {
        const double start = clock_seconds();
        right = replace_edges(graph, edges, round * REPLACED_COUNT, algorithm->uses_weights);
        const double updated = clock_seconds();
        right = right && molt_job_run(live.job, NULL) >= 0;
        settling[round] = clock_seconds() - updated;
        whole[round] = clock_seconds() - start;
        struct run again;
        fresh[round] = time_run(&again, algorithm, graph, 1);
        right &= !isnan(fresh[round]);
        for (molt_node node = 0; right && node < molt_node_limit(graph); node++)
            right = !memcmp(molt_job_value(live.job, node), molt_job_value(again.job, node),
                            sizeof(double));
        end_run(&again);
    }
    if (right) {
        printf(
            "%s, 0.1%% of the edges replaced: settles %.1f times faster than a fresh run, or %.1f "
            "with the updates' own time",
            algorithm->program.name, median_ratio(fresh, settling, rounds),
            median_ratio(fresh, whole, rounds));
        printf("; a fresh run takes %s\n", text_seconds(median_of(fresh, rounds)).text);
    }
    end_run(&live);
    molt_graph_destroy(graph);
    return right;
}

bool bench_bsp(const struct bench_options *options)
{
    size_t rounds = options->rounds;
    struct named_edge *edges = edges_draw(EDGES_RMAT, SCALE, EDGE_COUNT + CHANGE_COUNT);
    printf("R-MAT with 2^%d nodes and edge factor 16, undirected\n", SCALE);
    bool right = edges && (!is_wanted(options, "pagerank") || bench_pagerank(edges, rounds)) &&
                 (!is_wanted(options, "change") || bench_change(&bfs_algorithm, edges, rounds)) &&
                 (!is_wanted(options, "rope") || bench_rope(rounds));
    const struct algorithm *const resuming[] = {&bfs_algorithm, &sssp_algorithm, &wcc_algorithm};
    for (size_t i = 0; right && is_wanted(options, "replace") && i < COUNT_OF(resuming); i++)
        right = bench_replacing(resuming[i], edges, rounds);
    free(edges);
    return right;
}
