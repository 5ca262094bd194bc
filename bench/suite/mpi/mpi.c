/* molt-mpi by the number of ranks: time, memory, and the model of docs/cluster.md. */
#include "bench/suite/benchmarks.h"
#include "bench/suite/measure.h"
#include "support/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define SIERPINSKI "transform", "experiments/rules/sierpinski.rules", "--unit=Level"
#define ON_RANKS(options, ranks, ...) on_ranks(options, ranks, (const char *[6]){__VA_ARGS__})

enum {
    MODEL_SCALE = 16,
    MODEL_ITERATIONS = 10,
    RECORD_BYTES = 8 /* a double */
};

/* The peak is that of the largest rank, and `start` holds the summary. */
static struct process on_ranks(const struct bench_options *options, unsigned ranks,
                               const char *const *words)
{
    const struct path program = path_in(options->folder, "molt-mpi"),
                      out = path_in(options->folder, "ranks");
    char count[16] = "";
    text_append(count, sizeof count, "%u", ranks);
    struct process process = process_run(
        (const char *const[]){"tests/on-ranks", count, program.text, words[0], "--quiet", "--out",
                              out.text, words[1], words[2], words[3], words[4], words[5], NULL});
    const struct process summary = process_summary(out.text);
    memcpy(process.start, summary.start, sizeof process.start);
    if (process_number(&process, "ranks") != ranks)
        process.seconds = NAN;
    return process;
}

static bool bench_sierpinski(const struct bench_options *options)
{
    static double seconds[3][MOST_ROUNDS], bytes[3][MOST_ROUNDS];
    for (size_t i = 0; i < 3 * options->rounds; i++) {
        /* A virtual machine's first touch of memory can take longer than the job. */
        ON_RANKS(options, 1U << i % 3, SIERPINSKI, "--param=n=14");
        struct process process = ON_RANKS(options, 1U << i % 3, SIERPINSKI, "--param=n=14");
        if (isnan(process.seconds) || process_number(&process, "nodes") != 7174455)
            return false;
        seconds[i % 3][i / 3] = process.seconds;
        bytes[i % 3][i / 3] = process.peak_bytes;
    }
    printf("Sierpinski 14: two ranks are %.2f times faster than one; the largest of four needs "
           "%.3f of one's memory",
           median_ratio(seconds[0], seconds[1], options->rounds),
           median_ratio(bytes[2], bytes[0], options->rounds));
    printf("; one takes %s and %s\n", text_seconds(median_of(seconds[0], options->rounds)).text,
           text_bytes(median_of(bytes[0], options->rounds)).text);
    return true;
}

static bool generate(const struct bench_options *options, const char *generator, const char *path)
{
    return !isnan(
        process_run((const char *const[]){path_in(options->folder, "molt").text, "generate",
                                          generator, "--output", path, "--quiet", NULL})
            .seconds);
}

static bool bench_pagerank(const struct bench_options *options, const char *graph)
{
    static double whole[2][MOST_ROUNDS], steps[2][MOST_ROUNDS];
    if (!generate(options, "rmat:scale=19,edge_factor=16", graph))
        return false;
    for (size_t i = 0; i < 2 * options->rounds; i++) {
        struct process process =
            ON_RANKS(options, 1 + i % 2, "compute", "pagerank", graph, "--iterations=100");
        if (isnan(whole[i % 2][i / 2] = process.seconds))
            return false;
        steps[i % 2][i / 2] = process_number(&process, "compute");
    }
    printf("pagerank, 100 iterations on R-MAT 2^19: two ranks are %.2f times faster than one, and "
           "%.2f in the supersteps",
           median_ratio(whole[0], whole[1], options->rounds),
           median_ratio(steps[0], steps[1], options->rounds));
    printf("; one takes %s\n", text_seconds(median_of(whole[0], options->rounds)).text);
    return true;
}

/* By name, from the rows of a generated edge list. The caller frees them. */
static uint32_t *read_degrees(const char *graph)
{
    uint32_t *degrees = calloc((size_t)1 << MODEL_SCALE, sizeof *degrees);
    FILE *file = fopen(graph, "r");
    for (char line[64]; file && degrees && fgets(line, sizeof line, file);) {
        char *end;
        const unsigned long source = strtoul(line, &end, 10), target = strtoul(end + 1, NULL, 10);
        if (end != line && source != target && !((source | target) >> MODEL_SCALE)) {
            degrees[source]++;
            degrees[target]++;
        }
    }
    if (file)
        fclose(file);
    return degrees;
}

/* Each node is a ghost on, and gets one message from, each other rank that has a neighbour of it.
 */
static double expected_ghosts(const uint32_t *degrees, double ranks)
{
    double ghosts = 0;
    for (size_t node = 0; node < (size_t)1 << MODEL_SCALE; node++)
        ghosts += (ranks - 1) * (1 - pow(1 - 1 / ranks, degrees[node]));
    return ghosts;
}

static bool bench_traffic(const struct bench_options *options, const char *graph)
{
    uint32_t *degrees =
        generate(options, "rmat:scale=16,edge_factor=16", graph) ? read_degrees(graph) : NULL;
    bool right = degrees;
    puts("bytes between ranks in a superstep of pagerank on R-MAT 2^16\nranks   measured      "
         "model");
    for (unsigned ranks = 2; right && ranks <= 8; ranks++) {
        struct process runs[] = {
            ON_RANKS(options, ranks, "compute", "pagerank", graph, "--iterations=10"),
            ON_RANKS(options, ranks, "compute", "pagerank", graph, "--iterations=20")};
        double bytes[COUNT_OF(runs)];
        for (size_t i = 0; i < COUNT_OF(runs); i++) {
            right &= !isnan(runs[i].seconds);
            bytes[i] = process_number(&runs[i], "bytes_between_ranks");
        }
        printf("%5u %10.0f %10.0f\n", ranks, (bytes[1] - bytes[0]) / MODEL_ITERATIONS,
               RECORD_BYTES * expected_ghosts(degrees, ranks));
    }
    free(degrees);
    return right;
}

bool bench_mpi(const struct bench_options *options)
{
    const struct path graph = path_in(options->folder, "ranks.csv");
    if (isnan(process_run((const char *const[]){"tests/on-ranks", "1", "true", NULL}).seconds))
        return true; /* it has said why */
    bool right = (!is_wanted(options, "sierpinski") || bench_sierpinski(options)) &&
                 (!is_wanted(options, "pagerank") || bench_pagerank(options, graph.text)) &&
                 (!is_wanted(options, "traffic") || bench_traffic(options, graph.text));
    remove(graph.text);
    return right;
}
