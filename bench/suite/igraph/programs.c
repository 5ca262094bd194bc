/*
 * sssp and wcc. Each round loads a new graph, outside the timer, so molt_compute pays for whatever
 * adapting it causes, as a user's one run would.
 */
#include "bench/suite/igraph/contests.h"

#include "support/clock.h"
#include "support/text.h"

#include <math.h>
#include <molt/command.h>
#include <stdlib.h>

enum {
    ROAD_SIDE = 632,
    RMAT_SCALE = 18
};

struct contest {
    const struct named_edge *edges;
    size_t count;
    igraph_t peer;
    igraph_vector_t weights;
    bool is_sssp;
};

/* Returns the seconds, and writes a distance or a component's number for each name. */
static double time_igraph(const struct contest *contest, double *values)
{
    igraph_matrix_t distances;
    igraph_vector_int_t components;
    igraph_matrix_init(&distances, 0, 0);
    igraph_vector_int_init(&components, 0);
    const double start = clock_seconds();
    if (contest->is_sssp)
        igraph_distances_dijkstra(&contest->peer, &distances, igraph_vss_1(contest->edges->source),
                                  igraph_vss_all(), &contest->weights, IGRAPH_ALL);
    else
        igraph_connected_components(&contest->peer, &components, NULL, NULL, IGRAPH_WEAK);
    const double seconds = clock_seconds() - start;
    for (igraph_integer_t name = 0; name < igraph_vcount(&contest->peer); name++)
        values[name] =
            contest->is_sssp ? MATRIX(distances, 0, name) : (double)VECTOR(components)[name];
    igraph_matrix_destroy(&distances);
    igraph_vector_int_destroy(&components);
    return seconds;
}

static bool agree(const struct contest *contest, const molt_graph *graph, const double *ours,
                  const double *theirs)
{
    bool right = true;
    for (molt_node node = 0; node < molt_node_limit(graph); node++)
        right &= theirs[molt_node_name(graph, node).id] ==
                 (contest->is_sssp ? ours[node]
                                   : theirs[molt_node_name(graph, (molt_node)ours[node]).id]);
    for (size_t i = 0; !contest->is_sssp && i < contest->count; i++)
        right &= ours[molt_find_node(graph, molt_id(contest->edges[i].source))] ==
                 ours[molt_find_node(graph, molt_id(contest->edges[i].target))];
    return right;
}

/* NaN if it fails, or disagrees. */
static double time_molt(const struct contest *contest, double *ours, const double *theirs)
{
    molt_graph *graph =
        edges_load_weighted(contest->edges, contest->count, contest->is_sssp ? edge_length : NULL);
    char source[16] = "";
    text_append(source, sizeof source, "%u", (unsigned)contest->edges->source);
    molt_options *options = NULL;
    bool right = graph && molt_options_create(&options) >= 0 &&
                 molt_options_set(options, "threads", "1", NULL) >= 0 &&
                 (!contest->is_sssp || molt_options_set(options, "source", source, NULL) >= 0);
    const double start = clock_seconds();
    right =
        right && molt_compute(graph, contest->is_sssp ? "sssp" : "wcc", ours, options, NULL) >= 0;
    const double seconds = clock_seconds() - start;
    right = right && agree(contest, graph, ours, theirs);
    molt_options_destroy(options);
    molt_graph_destroy(graph);
    return right ? seconds : NAN;
}

static bool run_contest(const char *job, struct contest *contest, size_t names, size_t rounds)
{
    static struct duel duel;
    simple_igraph(&contest->peer, names, contest->edges, contest->count);
    igraph_vector_init(&contest->weights, igraph_ecount(&contest->peer));
    for (igraph_integer_t i = 0; i < igraph_ecount(&contest->peer); i++)
        VECTOR(contest->weights)
    [i] = edge_length((struct named_edge){(uint32_t)IGRAPH_FROM(&contest->peer, i),
                                          (uint32_t)IGRAPH_TO(&contest->peer, i)});
    double *values = calloc(2 * names, sizeof *values);
    bool right = values;
    for (size_t round = 0; right && round < rounds; round++) {
        duel.theirs[round] = time_igraph(contest, values + names);
        duel.ours[round] = time_molt(contest, values, values + names);
        right = !isnan(duel.ours[round]);
    }
    if (right)
        duel_print(job, &duel, rounds);
    free(values);
    igraph_vector_destroy(&contest->weights);
    igraph_destroy(&contest->peer);
    return right;
}

bool contest_programs(const struct bench_options *options)
{
    static const char *const jobs[] = {"program sssp, roads", "program sssp, R-MAT",
                                       "program wcc, roads", "program wcc, R-MAT"};
    bool right = true;
    for (size_t i = 0; right && i < COUNT_OF(jobs); i++) {
        if (!is_wanted(options, jobs[i]))
            continue;
        struct contest contest = {.count = (size_t)16 << RMAT_SCALE, .is_sssp = i < 2};
        struct named_edge *edges = i % 2 ? edges_draw(EDGES_RMAT, RMAT_SCALE, contest.count)
                                         : edges_of_roads(ROAD_SIDE, &contest.count);
        contest.edges = edges;
        right =
            edges && run_contest(jobs[i], &contest,
                                 i % 2 ? (size_t)1 << RMAT_SCALE : (size_t)ROAD_SIDE * ROAD_SIDE,
                                 options->rounds);
        free(edges);
    }
    return right;
}
