/*
 * igraph-temporal FILE EVERY WINDOW METRIC STRIDE KIND: what igraph makes of every STRIDE-th
 * snapshot of a stream of "source target time" rows, whose KIND is "directed" or not. It prints the
 * batch, the seconds that igraph's own call took, and then the modularity of "communities", the
 * census and reciprocity of "triads", or the largest "pagerank".
 */
#include "bench/suite/analyze/events.h"
#include "support/clock.h"
#include "support/map.h"

#include <igraph.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    DAY = 86400,
    LEIDEN_ITERATIONS = 2 /* as igraph's interfaces for Python and R have it */
};

static void make_snapshot(igraph_t *graph, const struct events *events, uint64_t from, uint64_t to,
                          bool directed)
{
    struct heap heap = {0};
    struct map numbers = {0};
    igraph_vector_int_t ends;
    igraph_vector_int_init(&ends, 0);
    for (size_t i = 0; i < 2 * events->count && events->rows[i / 2].time < to; i++) {
        const uint64_t name = i % 2 ? events->rows[i / 2].target : events->rows[i / 2].source;
        if (events->rows[i / 2].time < from)
            continue;
        if (map_get(&numbers, name) == MAP_ABSENT && !map_put(&numbers, name, numbers.count, &heap))
            abort();
        igraph_vector_int_push_back(&ends, (igraph_integer_t)map_get(&numbers, name));
    }
    igraph_create(graph, &ends, 0, directed);
    igraph_simplify(graph, true, true, NULL);
    igraph_vector_int_destroy(&ends);
    map_release(&numbers, &heap);
}

static void print_communities(const igraph_t *graph)
{
    igraph_vector_t degrees;
    igraph_vector_int_t membership;
    igraph_vector_init(&degrees, 0);
    igraph_vector_int_init(&membership, 0);
    igraph_integer_t count;
    igraph_real_t modularity;
    const double start = clock_seconds();
    igraph_strength(graph, &degrees, igraph_vss_all(), IGRAPH_ALL, IGRAPH_LOOPS, NULL);
    igraph_community_leiden(graph, NULL, &degrees, 0.5 / (double)igraph_ecount(graph), 0.01, false,
                            LEIDEN_ITERATIONS, &membership, &count, &modularity);
    printf(",%.9f,%.15g\n", clock_seconds() - start, modularity);
    igraph_vector_destroy(&degrees);
    igraph_vector_int_destroy(&membership);
}

static void print_triads(const igraph_t *graph)
{
    igraph_vector_t census;
    igraph_vector_init(&census, 0);
    const double start = clock_seconds();
    igraph_triad_census(graph, &census);
    printf(",%.9f", clock_seconds() - start);
    for (igraph_integer_t i = 3; i < igraph_vector_size(&census); i++)
        printf(",%.0f", VECTOR(census)[i]);
    igraph_real_t reciprocity;
    igraph_reciprocity(graph, &reciprocity, true, IGRAPH_RECIPROCITY_DEFAULT);
    printf(",%.15g\n", reciprocity);
    igraph_vector_destroy(&census);
}

static void print_pagerank(const igraph_t *graph)
{
    igraph_vector_t ranks;
    igraph_vector_init(&ranks, 0);
    const double start = clock_seconds();
    igraph_pagerank(graph, IGRAPH_PAGERANK_ALGO_PRPACK, &ranks, NULL, igraph_vss_all(), true, 0.85,
                    NULL, NULL);
    const double seconds = clock_seconds() - start;
    printf(",%.9f,%.15g\n", seconds, igraph_vector_max(&ranks));
    igraph_vector_destroy(&ranks);
}

int main(int count, char **arguments)
{
    struct events events;
    if (count != 7 || !events_load(arguments[1], &events))
        return EXIT_FAILURE;
    const uint64_t every = strtoull(arguments[2], NULL, 10),
                   window = strtoull(arguments[3], NULL, 10);
    const uint64_t stride = strtoull(arguments[5], NULL, 10);
    void (*print)(const igraph_t *) = strcmp(arguments[4], "triads") == 0     ? print_triads
                                      : strcmp(arguments[4], "pagerank") == 0 ? print_pagerank
                                                                              : print_communities;
    const bool directed = strcmp(arguments[6], "directed") == 0;
    if (!every || !stride)
        return EXIT_FAILURE;
    igraph_rng_seed(igraph_rng_default(), 1);
    const uint64_t start = events.rows[0].time / DAY * DAY;
    for (uint64_t batch = 1 + stride / 2;
         start + (batch - 1) * every <= events.rows[events.count - 1].time; batch += stride) {
        igraph_t graph;
        const uint64_t end = start + batch * every;
        make_snapshot(&graph, &events, window ? end - window : 0, end, directed);
        printf("%" PRIu64, batch);
        print(&graph);
        igraph_destroy(&graph);
    }
    return EXIT_SUCCESS;
}
