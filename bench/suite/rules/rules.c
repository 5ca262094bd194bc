/* The shipped transformations: how they scale, and how they compare with plain loops. */
#include "bench/suite/benchmarks.h"
#include "bench/suite/measure.h"
#include "bench/suite/rules/floors.h"
#include "bench/suite/rules/loops.h"
#include "support/clock.h"
#include "support/text.h"

#include <math.h>
#include <molt/adapt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define RUN(options, ...)                                                                          \
    process_run((const char *const[]){path_in((options)->folder, "molt").text, __VA_ARGS__,        \
                                      "--quiet", NULL})

static bool bench_mutex(const struct bench_options *options)
{
    static const char *const units[] = {"STS", "ALAP", "LTS"};
    static const char *const sizes[] = {"n=10000", "n=100000", "n=1000000"};
    static double seconds[COUNT_OF(sizes)][MOST_ROUNDS];
    for (size_t unit = 0; unit < COUNT_OF(units); unit++) {
        for (size_t i = 0; i < options->rounds * COUNT_OF(sizes); i++) {
            const size_t size = i % COUNT_OF(sizes);
            struct process process =
                RUN(options, "transform", "experiments/rules/mutex.rules", "--unit", units[unit],
                    "--param", sizes[size], "--threads=1");
            const double n = strtod(sizes[size] + 2, NULL);
            if (process_number(&process, "edges") != (unit ? 2 * n : n + 1))
                return false;
            seconds[size][i / COUNT_OF(sizes)] = process.seconds;
        }
        const double first = median_ratio(seconds[1], seconds[0], options->rounds);
        const double second = median_ratio(seconds[2], seconds[1], options->rounds);
        printf("mutex %-4s from N = 10^4, ten times N takes %.1f and then %.1f times as long; %s "
               "at 10^6\n",
               units[unit], first, second,
               text_seconds(median_of(seconds[2], options->rounds)).text);
    }
    return true;
}

static bool bench_nets(const struct bench_options *options)
{
    const struct path net = path_in(options->folder, "net.csv"),
                      out = path_in(options->folder, "net");
    bool right =
        !isnan(RUN(options, "generate", "grid:rows=300,columns=300", "--output", net.text).seconds);
    double peaks[2];
    for (size_t i = 0; right && i < 2; i++) {
        right = !isnan(RUN(options, "match", "experiments/rules/ropes.rules", net.text,
                           "--rule=ForRope3", "--count", "--engine=bsp",
                           i ? "--stairs=3" : "--stairs=1", "--out", out.text)
                           .seconds);
        struct process summary =
            process_run((const char *const[]){"cat", path_in(out.text, "summary.json").text, NULL});
        peaks[i] = process_number(&summary, "peak_partial_matches");
    }
    struct process runs[2];
    for (size_t bsp = 0; right && bsp < 2; bsp++)
        runs[bsp] =
            RUN(options, "match", "experiments/rules/ropes.rules", net.text, "--rule=ForRope9",
                "--count", bsp ? "--engine=bsp" : "--engine=local", "--memory-limit=1GiB");
    remove(net.text);
    if (!right || isnan(runs[1].seconds) || strcmp(runs[0].start, runs[1].start) != 0)
        return false;
    printf("two-way 300 by 300 net, ForRope3: %.0f partial matches at the peak, and %.0f with "
           "three stairs\n",
           peaks[0], peaks[1]);
    printf("ForRope9, %s matches: %s in BSP with a peak of %s; %s on the local executor\n",
           text_count(strtod(runs[0].start, NULL)).text, text_seconds(runs[1].seconds).text,
           text_bytes(runs[1].peak_bytes).text, text_seconds(runs[0].seconds).text);
    return true;
}

/*
 * In a process of its own, as molt is, so that it has the same allocator and as fresh pages. Each
 * runs twice, because a virtual machine's first touch of memory can take longer than the job.
 */
static double time_sierpinski_loop(size_t *nodes)
{
    struct {
        double seconds;
        size_t nodes;
    } *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        return NAN;
    for (int turn = 0; turn < 2; turn++) {
        const pid_t child = fork();
        if (!child) {
            shared->seconds = floor_sierpinski(15, &shared->nodes);
            _exit(EXIT_SUCCESS);
        }
        if (child > 0)
            waitpid(child, NULL, 0);
    }
    const double seconds = shared->seconds;
    *nodes = shared->nodes;
    munmap(shared, sizeof *shared);
    return seconds;
}

static bool bench_sierpinski(const struct bench_options *options)
{
    static double seconds[4][MOST_ROUNDS];
    static const char *const ways[][2] = {
        {"--threads=1", "--start=local_nodes=derived"},
        {"--threads=2", "--start=local_nodes=derived"},
        {"--threads=1", "--backends=local_nodes=derived"}}; /* the defaults */
    struct process first = {0};
    size_t nodes = 0;
    for (size_t round = 0; round < options->rounds; round++) {
        seconds[3][round] = time_sierpinski_loop(&nodes);
        for (size_t way = 0; way < COUNT_OF(ways); way++) {
            struct process process;
            for (int turn = 0; turn < 2; turn++)
                process = RUN(options, "transform", "experiments/rules/sierpinski.rules",
                              "--unit=Level", "--param=n=15", ways[way][0], ways[way][1]);
            if (process_number(&process, "nodes") != (double)nodes)
                return false;
            seconds[way][round] = process.seconds;
            first = way ? first : process;
        }
    }
    printf("Sierpinski 15: %.1f times a plain loop, %.0f bytes a node at the peak; two threads "
           "%.2f times faster\n",
           median_ratio(seconds[0], seconds[3], options->rounds), first.peak_bytes / (double)nodes,
           median_ratio(seconds[0], seconds[1], options->rounds));
    printf("  with its %.0f swaps, %.2f times faster than on the backends that it starts from",
           process_number(&first, "swaps"), median_ratio(seconds[2], seconds[0], options->rounds));
    printf("; %s, and the loop %s\n", text_seconds(median_of(seconds[0], options->rounds)).text,
           text_seconds(median_of(seconds[3], options->rounds)).text);
    return true;
}

/* Has the system back that much memory with pages, which the next allocations then get. */
static void touch_memory(size_t bytes)
{
    char *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        return;
    madvise(memory, bytes, MADV_HUGEPAGE);
    memset(memory, 1, bytes);
    munmap(memory, bytes);
}

/* The seconds of finding the couples in a file, or else in a generated model; or NaN. */
static double time_couples(const char *file, unsigned threads, double *floor)
{
    molt_model *model;
    size_t couples = 0, links = 0;
    molt_status status =
        molt_model_create(&model, "experiments/rules/couples.rules", MOLT_INTERPRETER, NULL);
    if (status >= 0)
        status = file ? molt_model_read(model, file, NULL)
                      : molt_transform(model, "Generate",
                                       &(molt_binding){"n", molt_integer(200000)}, 1, NULL, NULL);
    if (status >= 0)
        touch_memory(3 * molt_store_bytes(molt_model_graph(model)));
    if (status >= 0 && (status = molt_model_set_option(model, MOLT_OPTION_THREADS, threads)) >= 0)
        *floor = floor_couples(model, &couples, &links);
    double start = clock_seconds();
    if (status >= 0)
        status = molt_transform(model, "AddCouples", NULL, 0, NULL, NULL);
    double seconds = clock_seconds() - start;
    bool right = status >= 0 && molt_model_count(model, "Couple") == couples &&
                 molt_model_count(model, "commonMovies") == links;
    molt_model_destroy(model);
    return right ? seconds : NAN;
}

static bool bench_couples(const struct bench_options *options, const char *file)
{
    static double seconds[3][MOST_ROUNDS];
    for (size_t i = 0; i < 2 * options->rounds; i++)
        if (isnan(seconds[i % 2][i / 2] = time_couples(file, 1 + i % 2, &seconds[2][i / 2])))
            return false;
    printf("couples, %s: %.1f times a plain loop; two threads %.2f times faster",
           file ? "the real model" : "N = 200,000",
           median_ratio(seconds[0], seconds[2], options->rounds),
           median_ratio(seconds[0], seconds[1], options->rounds));
    printf("; %s\n", text_seconds(median_of(seconds[0], options->rounds)).text);
    return true;
}

bool bench_rules(const struct bench_options *options)
{
    const char *data = getenv("MOLT_TEST_DATA");
    if (!data)
        puts("the real movies are left out: MOLT_TEST_DATA is not set");
    return (!is_wanted(options, "mutex") || bench_mutex(options)) &&
           (!is_wanted(options, "loops") || bench_loops(options)) &&
           (!is_wanted(options, "nets") || bench_nets(options)) &&
           (!is_wanted(options, "sierpinski") || bench_sierpinski(options)) &&
           (!is_wanted(options, "couples") ||
            (bench_couples(options, NULL) &&
             (!data ||
              bench_couples(options, path_in(data, "movies/imdb-0005000-49930.movies").text))));
}
