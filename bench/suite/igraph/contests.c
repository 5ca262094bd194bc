#include "bench/suite/igraph/contests.h"

#include "core/io/stream/input.h"
#include "core/metrics/set/metric_set.h"
#include "support/clock.h"
#include "support/text.h"

#include <molt/metric.h>
#include <stdlib.h>

#define SCALE 18
#define EDGE_COUNT ((size_t)16 << SCALE)

void duel_print(const char *job, struct duel *duel, size_t rounds)
{
    const double ratio = median_ratio(duel->theirs, duel->ours, rounds);
    printf("%-46s molt %8s, igraph %8s: %.1f times %s\n", job,
           text_seconds(median_of(duel->ours, rounds)).text,
           text_seconds(median_of(duel->theirs, rounds)).text, ratio >= 1 ? ratio : 1 / ratio,
           ratio >= 1 ? "faster" : "slower");
}

void simple_igraph(igraph_t *graph, size_t nodes, const struct named_edge *edges, size_t count)
{
    igraph_vector_int_t ends;
    igraph_vector_int_init(&ends, 2 * (igraph_integer_t)count);
    for (size_t i = 0; i < count; i++) {
        VECTOR(ends)[2 * i] = edges[i].source;
        VECTOR(ends)[2 * i + 1] = edges[i].target;
    }
    igraph_create(graph, &ends, (igraph_integer_t)nodes, IGRAPH_UNDIRECTED);
    igraph_simplify(graph, true, true, NULL);
    igraph_vector_int_destroy(&ends);
}

/* A new set of metrics has nothing to go on from, so it counts all triangles. */
static double count_triangles(molt_graph *graph)
{
    molt_metrics *metrics = NULL;
    bool counted = molt_metrics_create(&metrics, graph) >= 0 &&
                   molt_metrics_add(metrics, "clustering", NULL) >= 0 &&
                   molt_metrics_update(metrics, NULL) >= 0 && molt_end_batch(graph) >= 0;
    double triangles = counted ? molt_metrics_value(metrics, 3) : -1;
    molt_metrics_destroy(metrics);
    return triangles;
}

static bool contest_triangles(const char *job, const struct named_edge *edges, size_t rounds)
{
    static struct duel duel;
    molt_graph *graph = edges_load(edges, EDGE_COUNT);
    igraph_t peer;
    igraph_vector_t counts;
    simple_igraph(&peer, 1 << SCALE, edges, EDGE_COUNT);
    igraph_vector_init(&counts, 0);
    bool right = graph;
    for (size_t round = 0; right && round < rounds; round++) {
        double start = clock_seconds(), triangles = count_triangles(graph);
        duel.ours[round] = clock_seconds() - start;
        igraph_adjacent_triangles(&peer, &counts, igraph_vss_all());
        duel.theirs[round] = clock_seconds() - start - duel.ours[round];
        right = igraph_vector_sum(&counts) == 3 * triangles;
    }
    if (right)
        duel_print(job, &duel, rounds);
    igraph_vector_destroy(&counts);
    igraph_destroy(&peer);
    molt_graph_destroy(graph);
    return right;
}

/* How many rows the file had, or 0. */
static uint64_t read_with_molt(const char *path, double *seconds)
{
    static const struct input_options options;
    const double start = clock_seconds();
    struct batch_source *source = NULL;
    struct batch_info info = {0};
    molt_graph *graph = NULL;
    bool read = input_open(path, &options, &source, NULL) >= 0 &&
                molt_graph_create(&graph, source->kind) >= 0 &&
                source->apply_next(source, graph, &info, NULL) >= 0;
    *seconds = clock_seconds() - start;
    if (source)
        source->close(source);
    molt_graph_destroy(graph);
    return read ? info.updates : 0;
}

static bool contest_reading(const char *job, const struct named_edge *edges,
                            const struct bench_options *options)
{
    static struct duel duel;
    const struct path path = path_in(options->folder, "edges.txt");
    FILE *file = fopen(path.text, "w+");
    for (size_t i = 0; file && i < EDGE_COUNT; i++)
        fprintf(file, "%u %u\n", edges[i].source, edges[i].target);
    bool right = file && fflush(file) == 0;
    for (size_t round = 0; right && round < options->rounds; round++) {
        right = read_with_molt(path.text, &duel.ours[round]) == EDGE_COUNT;
        rewind(file);
        igraph_t peer;
        double start = clock_seconds();
        igraph_read_graph_edgelist(&peer, file, 0, IGRAPH_UNDIRECTED);
        duel.theirs[round] = clock_seconds() - start;
        right &= (size_t)igraph_ecount(&peer) == EDGE_COUNT;
        igraph_destroy(&peer);
    }
    if (right)
        duel_print(job, &duel, options->rounds);
    if (file)
        fclose(file);
    remove(path.text);
    return right;
}

bool bench_igraph(const struct bench_options *options)
{
    static const char *const jobs[][2] = {
        [EDGES_UNIFORM] = {"triangles, uniform", "reading an edge list, uniform"},
        [EDGES_RMAT] = {"triangles, R-MAT", "reading an edge list, R-MAT"}};
    bool right = true;
    for (enum edge_shape shape = EDGES_UNIFORM; right && shape <= EDGES_RMAT; shape++) {
        struct named_edge *edges = edges_draw(shape, SCALE, EDGE_COUNT);
        right = edges &&
                (!is_wanted(options, jobs[shape][0]) ||
                 contest_triangles(jobs[shape][0], edges, options->rounds)) &&
                (!is_wanted(options, jobs[shape][1]) ||
                 contest_reading(jobs[shape][1], edges, options));
        free(edges);
    }
    return right && contest_programs(options) &&
           (!is_wanted(options, "matching") || contest_matching(options)) &&
           (!is_wanted(options, "operations") || contest_operations(options));
}
