/* How the loops of experiments/rules/loops.rules scale. */
#ifndef MOLT_BENCH_SUITE_RULES_LOOPS_H
#define MOLT_BENCH_SUITE_RULES_LOOPS_H

#include "bench/suite/benchmarks.h"

/* False if a run fails, or applies its rules another number of times than it must. */
bool bench_loops(const struct bench_options *options);

#endif
