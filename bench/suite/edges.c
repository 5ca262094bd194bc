#include "bench/suite/edges.h"

#include "bench/calibration/population.h"
#include "support/clock.h"

#include <math.h>
#include <stdlib.h>

static struct named_edge draw_rmat(struct random *random, unsigned scale)
{
    struct named_edge edge = {0};
    while (scale--) {
        double draw = random_unit(random);
        edge.source = edge.source * 2 + (draw >= 0.76);
        edge.target = edge.target * 2 + ((draw >= 0.57) ^ (draw >= 0.76) ^ (draw >= 0.95));
    }
    return edge;
}

double edge_length(struct named_edge edge)
{
    const uint64_t ends =
        size_min(edge.source, edge.target) << 32 | size_max(edge.source, edge.target);
    return (double)(1 + hash_integer(ends) % 500);
}

static uint32_t *permuted_names(uint32_t count, struct random *random)
{
    uint32_t *names = malloc(count * sizeof *names);
    for (uint32_t i = 0; names && i < count; i++)
        names[i] = i;
    if (names)
        keys_shuffle(names, count, false, random);
    return names;
}

struct named_edge *edges_of_roads(uint32_t side, size_t *count)
{
    struct random random = {side};
    uint32_t nodes = side * side, *names = permuted_names(nodes, &random);
    struct named_edge *edges = names ? malloc(2 * (size_t)nodes * sizeof *edges) : NULL;
    *count = 0;
    for (uint32_t i = 0; edges && i < nodes; i++) {
        if ((i + 1) % side && random_below(&random, 10))
            edges[(*count)++] = (struct named_edge){names[i], names[i + 1]};
        if (i + side < nodes && random_below(&random, 10))
            edges[(*count)++] = (struct named_edge){names[i], names[i + side]};
    }
    if (edges)
        keys_shuffle(edges, *count, true, &random);
    free(names);
    return edges;
}

struct named_edge *edges_draw(enum edge_shape shape, unsigned scale, size_t count)
{
    struct random random = {scale};
    uint32_t nodes = UINT32_C(1) << scale, *names = permuted_names(nodes, &random);
    struct named_edge *edges = names ? malloc(count * sizeof *edges) : NULL;
    for (size_t i = 0; edges && i < count; i++) {
        struct named_edge edge = {(uint32_t)random_below(&random, nodes),
                                  (uint32_t)random_below(&random, nodes)};
        if (shape == EDGES_RMAT)
            edge = draw_rmat(&random, scale);
        edges[i] = (struct named_edge){names[edge.source], names[edge.target]};
    }
    free(names);
    return edges;
}

void edges_spell(molt_update *updates, const struct named_edge *edges, size_t count)
{
    for (size_t i = 0; i < count; i++)
        updates[i] = (molt_update){.kind = MOLT_ADD_EDGE,
                                   .source = molt_id(edges[i].source),
                                   .target = molt_id(edges[i].target)};
}

double edges_time_batch(const molt_update *updates, size_t count, unsigned threads)
{
    molt_graph *graph;
    if (molt_graph_create(&graph, MOLT_UNDIRECTED) < 0)
        return NAN;
    molt_set_threads(graph, threads);
    const double start = clock_seconds();
    molt_status status = molt_apply(graph, updates, count, NULL);
    const double seconds = clock_seconds() - start;
    molt_graph_destroy(graph);
    return status < 0 ? NAN : seconds;
}

molt_graph *edges_load(const struct named_edge *edges, size_t count)
{
    return edges_load_weighted(edges, count, NULL);
}

molt_graph *edges_load_weighted(const struct named_edge *edges, size_t count,
                                double (*weigh)(struct named_edge))
{
    molt_graph *graph;
    molt_status status = molt_graph_create(&graph, MOLT_UNDIRECTED);
    molt_update updates[1024];
    for (size_t done = 0; status >= 0 && done < count; done += COUNT_OF(updates)) {
        size_t chunk = size_min(COUNT_OF(updates), count - done);
        edges_spell(updates, edges + done, chunk);
        for (size_t i = 0; weigh && i < chunk; i++) {
            updates[i].weighted = true;
            updates[i].weight = weigh(edges[done + i]);
        }
        status = molt_apply(graph, updates, chunk, NULL);
    }
    if (status < 0)
        molt_graph_destroy(graph);
    return status < 0 ? NULL : graph;
}
