#include "bench/suite/benchmarks.h"
#include "bench/suite/measure.h"

#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct benchmark {
    const char *name, *summary;
    bool (*run)(const struct bench_options *options);
} benchmarks[] = {
    {"regret", "adapting against the best fixed configuration, then the next two", bench_regret},
    {"accuracy", "estimated against measured time", bench_accuracy},
    {"memory", "the store's byte count, the memory objective, and the time to recommend",
     bench_memory},
    {"analyze", "streams against a plain loop and igraph, on two threads, and ten times as long",
     bench_analyze},
    {"bsp", "vertex programs against a plain loop, on threads, and with live updates", bench_bsp},
    {"store", "updates, lookups and kernels against Boost and CSR, and at ten times the size",
     bench_store},
    {"igraph", "triangles, reading, sssp, wcc, matching and six basic operations against igraph",
     bench_igraph},
    {"rules", "the shipped transformations: scaling, memory, and against plain loops", bench_rules},
    {"threads", "a large batch of updates, and the metrics, on two threads against one",
     bench_threads},
    {"mpi", "memory and time by the number of ranks, and the model of traffic", bench_mpi},
};

static int usage(void)
{
    fputs("usage: ./dev bench [NAME] [FLAG]...\n\n", stderr);
    for (size_t i = 0; i < COUNT_OF(benchmarks); i++)
        fprintf(stderr, "  %-10s%s\n", benchmarks[i].name, benchmarks[i].summary);
    fputs(
        "\n  --only TEXT     run the workloads whose name has TEXT in it, and no other benchmark\n"
        "  --rounds N      how often to measure each figure, at least (5; 3 with --short)\n"
        "  --verbose       show every run, its phases and its swaps\n"
        "\nFor analyze, the workloads are rmat-integers, rmat-text, rmat-weights, rmat-threads,\n"
        "rmat-length, real-length, real-igraph, real-communities, real-triads and\n"
        "real-pagerank. The real ones need MOLT_TEST_DATA.\n"
        "\nFor regret:\n"
        "  --short         smaller workloads and no calibration: at most ten minutes\n"
        "  --default-only  only compare adapting with the fixed default\n"
        "  --held-out      add the held-out workloads, which the three flags --only, --short and\n"
        "                  --default-only leave out\n"
        "  --reuse         take the best fixed configurations from an earlier run, and the\n"
        "                  built-in costs\n",
        stderr);
    return 2;
}

int main(int count, char **arguments)
{
    struct bench_options options = {.folder = dirname(arguments[0]), .only = ""};
    const char *rounds = NULL;
    const char *name = benchmarks[0].name;
    for (int i = 1; i < count; i++) {
        if (strcmp(arguments[i], "--only") == 0 && i + 1 < count)
            options.only = arguments[++i];
        else if (strcmp(arguments[i], "--rounds") == 0 && i + 1 < count)
            rounds = arguments[++i];
        else if (strcmp(arguments[i], "--short") == 0)
            options.brief = true;
        else if (strcmp(arguments[i], "--default-only") == 0)
            options.default_only = true;
        else if (strcmp(arguments[i], "--held-out") == 0)
            options.held_out = true;
        else if (strcmp(arguments[i], "--reuse") == 0)
            options.reuse = true;
        else if (strcmp(arguments[i], "--verbose") == 0)
            options.verbose = true;
        else if (i == 1)
            name = arguments[i];
        else
            return usage();
    }
    options.rounds = rounds ? strtoul(rounds, NULL, 10) : options.brief ? 3 : 5;
    options.held_out |= !options.brief && !options.default_only && !*options.only;
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (size_t i = 0; options.rounds - 1 < MOST_ROUNDS && i < COUNT_OF(benchmarks); i++) {
        if (strcmp(name, benchmarks[i].name) != 0)
            continue;
        bool right = benchmarks[i].run(&options);
        if (benchmarks[i].run == bench_regret && !*options.only && !options.default_only)
            right = right && bench_accuracy(&options) && bench_memory(&options);
        if (!right)
            fputs("a run failed, or gave a wrong result\n", stderr);
        return right ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    return usage();
}
