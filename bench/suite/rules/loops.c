#include "bench/suite/rules/loops.h"

#include "bench/suite/measure.h"
#include "support/text.h"

#include <math.h>
#include <stdio.h>

struct loop {
    const char *title, *unit, *generator;
    double applications_per_node;
};

static const size_t sizes[] = {10000, 100000, 1000000};

static struct path graph_path(const struct bench_options *options, size_t size)
{
    char name[32];
    snprintf(name, sizeof name, "loop-%zu.csv", size);
    return path_in(options->folder, name);
}

static bool generate(const struct bench_options *options, const char *generator, size_t size)
{
    char spec[64];
    snprintf(spec, sizeof spec, "%s:nodes=%zu", generator, size);
    return !isnan(process_run((const char *const[]){
                                  path_in(options->folder, "molt").text, "generate", spec,
                                  "--output", graph_path(options, size).text, "--quiet", NULL})
                      .seconds);
}

/* The seconds of the whole process, or NaN. */
static double time_loop(const struct bench_options *options, const struct loop *loop, size_t size)
{
    const struct process process = process_run((const char *const[]){
        path_in(options->folder, "molt").text, "transform", "experiments/rules/loops.rules",
        graph_path(options, size).text, "--edge-type=link", "--unit", loop->unit, "--threads=1",
        "--quiet", NULL});
    return process_number(&process, "applications") == loop->applications_per_node * (double)size
               ? process.seconds
               : NAN;
}

static bool bench_loop(const struct bench_options *options, const struct loop *loop)
{
    static double seconds[COUNT_OF(sizes)][MOST_ROUNDS];
    bool right = true;
    for (size_t i = 0; right && i < COUNT_OF(sizes); i++)
        right = generate(options, loop->generator, sizes[i]);
    for (size_t round = 0; right && round < options->rounds; round++)
        for (size_t i = 0; right && i < COUNT_OF(sizes); i++)
            right = !isnan(seconds[i][round] = time_loop(options, loop, sizes[i]));
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        remove(graph_path(options, sizes[i]).text);
    if (!right)
        return false;
    const double first = median_ratio(seconds[1], seconds[0], options->rounds);
    const double second = median_ratio(seconds[2], seconds[1], options->rounds);
    printf("%s: from 10^4 nodes, ten times as many take %.1f and then %.1f times as long; %s at "
           "10^6\n",
           loop->title, first, second, text_seconds(median_of(seconds[2], options->rounds)).text);
    return true;
}

bool bench_loops(const struct bench_options *options)
{
    static const struct loop loops[] = {{"a loop over all matches", "Levels", "rope", 1},
                                        {"a parameter that changes", "Numbers", "rope", 1},
                                        {"a cursor that returns to a hub", "Walk", "star", 2},
                                        {"finding a node by a value", "LookUps", "rope", 2}};
    for (size_t i = 0; i < COUNT_OF(loops); i++)
        if (!bench_loop(options, &loops[i]))
            return false;
    return true;
}
