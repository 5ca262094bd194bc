/* The synthetic graphs of the benchmarks, as plain arrays that are made outside any timer. */
#ifndef MOLT_BENCH_SUITE_EDGES_H
#define MOLT_BENCH_SUITE_EDGES_H

#include "support/common.h"

#include <molt/graph.h>

enum edge_shape {
    EDGES_UNIFORM,
    EDGES_RMAT /* 0.57, 0.19, 0.19 */
};

struct named_edge {
    uint32_t source, target;
};

/* From 1 to 17, and the same for both directions and each repeat of an edge. */
static inline double edge_weight(struct named_edge edge)
{
    return 1 + (double)((edge.source ^ edge.target) % 1024) / 64;
}

/* The same, but a whole number from 1 to 500. */
double edge_length(struct named_edge edge);

/* A square grid with permuted names, less a tenth of its edges, shuffled. NULL as below. */
struct named_edge *edges_of_roads(uint32_t side, size_t *count);

/* Independent draws, so some repeat, among 2^scale permuted names. NULL when memory runs out. */
struct named_edge *edges_draw(enum edge_shape shape, unsigned scale, size_t count);

/* As additions. */
void edges_spell(molt_update *updates, const struct named_edge *edges, size_t count);

/* The seconds that molt_apply takes to add them all at once to a new undirected graph, or NaN. */
double edges_time_batch(const molt_update *updates, size_t count, unsigned threads);

/* An undirected graph, made in batches. NULL when memory runs out. */
molt_graph *edges_load(const struct named_edge *edges, size_t count);

/* The same with weights, unless `weigh` is NULL. */
molt_graph *edges_load_weighted(const struct named_edge *edges, size_t count,
                                double (*weigh)(struct named_edge));

#endif
