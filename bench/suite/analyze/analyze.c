/*
 * `molt analyze` as a whole process. The R-MAT streams are in window.c. Here it runs
 * sx-mathoverflow by the day, with the default metrics: at ten times the length, and against
 * igraph.
 */
#include "bench/suite/analyze/events.h"
#include "bench/suite/analyze/temporal.h"
#include "bench/suite/analyze/window.h"
#include "bench/suite/benchmarks.h"
#include "bench/suite/measure.h"
#include "support/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    FIGURES = 6 /* the last columns, which the peer prints too */
};

/* `flag` may be NULL. */
static struct timed_command molt_on(const struct path *molt, const char *file, const char *flag)
{
    return (struct timed_command){.arguments = {molt->text, "analyze", file, "--every", "1d",
                                                "--quiet", "--threads=1", flag}};
}

static bool rows_end_alike(struct process molt, struct process peer)
{
    char *a = molt.last_row, *b = peer.last_row;
    for (size_t i = 0; i < FIGURES; i++) {
        char *x = strrchr(a, ','), *y = strrchr(b, ',');
        if (!x || fabs(strtod(x + 1, NULL) / strtod(y ? y + 1 : b, NULL) - 1) > 1e-9)
            return false;
        *x = '\0';
        if (y)
            *y = '\0';
    }
    return true;
}

/* Copies one after another in time, each on nodes of its own. A child writes it, to keep us small.
 */
static bool write_copies(const char *from, const char *to, uint64_t copies)
{
    pid_t child = fork();
    int status;
    if (child)
        return child > 0 && waitpid(child, &status, 0) == child && status == 0;
    struct events events;
    FILE *file = fopen(to, "w");
    if (!file || !events_load(from, &events))
        _exit(EXIT_FAILURE);
    uint64_t span = events.rows[events.count - 1].time - events.rows[0].time + 1;
    for (uint64_t copy = 0; copy < copies; copy++)
        for (const struct timed_edge *row = events.rows; row < events.rows + events.count; row++)
            fprintf(file, "%" PRIu64 " %" PRIu64 " %" PRIu64 "\n", row->source + copy * 100000,
                    row->target + copy * 100000, row->time + copy * span);
    _exit(fclose(file) != 0);
}

static bool bench_length(const struct bench_options *options, const char *stream)
{
    struct path molt = path_in(options->folder, "molt");
    struct path file = path_in(options->folder, "long-stream.txt");
    bool right = true;
    for (uint64_t copies = 1; right && copies <= 10; copies *= 10) {
        right = write_copies(stream, file.text, copies);
        for (int windowed = 0; right && windowed < 2; windowed++) {
            struct timed_command ours = molt_on(&molt, file.text, windowed ? "--window=90d" : NULL);
            right = commands_time(&ours, 1, options->rounds);
            printf("%-14s %2d times as long, unzipped and in order, %-14s %8s, peak %s\n",
                   "real-length", (int)copies, windowed ? "90-day window:" : "growing:",
                   text_seconds(ours.process.seconds).text,
                   text_bytes(ours.process.peak_bytes).text);
        }
    }
    remove(file.text);
    return right;
}

/* With --recompute molt does what the peer does, so the rest of its lead is from following changes.
 */
static bool against_igraph(const struct bench_options *options, const char *stream)
{
    struct path molt = path_in(options->folder, "molt");
    struct path peer = path_in(options->folder, "igraph-analyze");
    struct timed_command all[] = {molt_on(&molt, stream, NULL),
                                  molt_on(&molt, stream, "--recompute"),
                                  {.arguments = {peer.text, stream, "86400"}}};
    const struct process *igraph = &all[2].process;
    if (!commands_time(all, COUNT_OF(all), options->rounds))
        return false;
    for (size_t i = 0; i < 2; i++) {
        const struct process *ours = &all[i].process;
        if (!rows_end_alike(*ours, *igraph)) {
            fputs("molt and igraph disagree\n", stderr);
            return false;
        }
        printf("%-14s molt %s %s, igraph %s: %.1f times faster\n", "real-igraph",
               i ? "with --recompute" : "incremental", text_seconds(ours->seconds).text,
               text_seconds(igraph->seconds).text, igraph->seconds / ours->seconds);
    }
    return true;
}

bool bench_analyze(const struct bench_options *options)
{
    if (!bench_window(options))
        return false;
    const bool length = is_wanted(options, "real-length"),
               igraph = is_wanted(options, "real-igraph");
    const char *data = getenv("MOLT_TEST_DATA");
    if (!data) {
        if (length || igraph || is_wanted(options, "real-communities") ||
            is_wanted(options, "real-triads") || is_wanted(options, "real-pagerank"))
            puts("the real stream is skipped: MOLT_TEST_DATA is not set");
        return true;
    }
    struct path stream = path_in(data, "streams/sx-mathoverflow.txt.gz");
    return (!length || bench_length(options, stream.text)) &&
           (!igraph || against_igraph(options, stream.text)) &&
           bench_temporal(options, stream.text);
}
