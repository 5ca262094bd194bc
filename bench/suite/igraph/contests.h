/* molt against igraph in one process, on one thread. Each contest prints its own lines. */
#ifndef MOLT_BENCH_SUITE_IGRAPH_CONTESTS_H
#define MOLT_BENCH_SUITE_IGRAPH_CONTESTS_H

#include "bench/suite/benchmarks.h"
#include "bench/suite/edges.h"
#include "bench/suite/measure.h"

#include <igraph.h>

struct duel {
    double ours[MOST_ROUNDS], theirs[MOST_ROUNDS];
};

void duel_print(const char *job, struct duel *duel, size_t rounds);

/* Undirected, and with no loops or repeated edges. igraph ends the process if it fails. */
void simple_igraph(igraph_t *graph, size_t nodes, const struct named_edge *edges, size_t count);

bool contest_operations(const struct bench_options *options);
bool contest_programs(const struct bench_options *options);
bool contest_matching(const struct bench_options *options);

#endif
