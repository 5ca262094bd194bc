/*
 * molt is timed as a whole process, with its reading, and also by what its summary gives for the
 * metric and for adapting. igraph is timed only inside its own call, on snapshots that are ready.
 * Its census takes seconds for one, so it gets every 16th of them, and its time is scaled up.
 */
#include "bench/suite/analyze/temporal.h"

#include "bench/suite/measure.h"
#include "support/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MOST_BATCHES = 400,
    MOST_COLUMNS = 20,
    FIRST_METRIC = 5, /* among molt's columns */
    CENSUS_COLUMNS = 14
};

/* By batch. A batch that was not printed has 0 in its first column. */
struct rows {
    double cells[MOST_BATCHES][MOST_COLUMNS];
};

static bool read_rows(const char *const *arguments, struct rows *rows)
{
    int ends[2], status;
    if (pipe(ends) != 0)
        return false;
    const pid_t child = fork();
    if (!child) {
        dup2(ends[1], STDOUT_FILENO);
        execv(arguments[0], (char *const *)arguments);
        _exit(EXIT_FAILURE);
    }
    close(ends[1]);
    memset(rows, 0, sizeof *rows);
    FILE *output = fdopen(ends[0], "r");
    for (char line[1024]; output && fgets(line, sizeof line, output);) {
        const size_t batch = strtoul(line, NULL, 10);
        char *cell = line;
        for (size_t i = 0; batch && batch < MOST_BATCHES && i < MOST_COLUMNS && cell; i++) {
            rows->cells[batch][i] = strtod(cell + (i > 0), NULL);
            cell = strchr(cell + 1, ',');
        }
    }
    if (output)
        fclose(output);
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

struct contest {
    const char *metric, *metrics; /* for igraph, and for molt */
    const char *every, *every_seconds, *stride;
    bool directed, peer_directed;
    size_t equal_columns; /* with none, the first is a quality */
};

static const struct contest contests[] = {
    {"communities", "communities", "1w", "604800", "1", true, false, 0},
    {"triads", "triads,reciprocity", "1w", "604800", "16", true, true, CENSUS_COLUMNS},
    {"pagerank", "pagerank", "30d", "2592000", "1", false, false, 1},
    {"pagerank", "pagerank", "30d", "2592000", "1", true, true, 1},
};

static double metric_seconds(const struct bench_options *options, struct timed_command command)
{
    const struct path out = path_in(options->folder, "temporal");
    size_t end = 0;
    while (command.arguments[end])
        end++;
    command.arguments[end] = "--out";
    command.arguments[end + 1] = out.text;
    double seconds[MOST_ROUNDS];
    for (size_t round = 0; round < options->rounds; round++) {
        if (isnan(process_run(command.arguments).seconds))
            return NAN;
        const struct process summary = process_summary(out.text);
        seconds[round] = process_number(&summary, "metrics") + process_number(&summary, "adapt");
    }
    return median_of(seconds, options->rounds);
}

static bool compare(const struct bench_options *options, const char *stream,
                    const struct contest *contest, bool windowed)
{
    static struct rows ours, theirs;
    const struct path molt = path_in(options->folder, "molt"),
                      peer = path_in(options->folder, "igraph-temporal");
    struct timed_command command = {
        .arguments = {molt.text, "analyze", stream, "--every", contest->every,
                      contest->directed ? "--directed" : "--undirected", "--quiet", "--threads=1",
                      "--metrics", contest->metrics, windowed ? "--window=90d" : NULL}};
    if (!commands_time(&command, 1, options->rounds) || !read_rows(command.arguments, &ours) ||
        !read_rows((const char *[]){peer.text, stream, contest->every_seconds,
                                    windowed ? "7776000" : "0", contest->metric, contest->stride,
                                    contest->peer_directed ? "directed" : "undirected", NULL},
                   &theirs))
        return false;
    double batches = 0, sampled = 0, seconds = 0, shares = 0, least = INFINITY;
    for (size_t batch = 1; batch < MOST_BATCHES; batch++) {
        const double *own = ours.cells[batch], *other = theirs.cells[batch];
        batches += own[0] > 0;
        if (other[0] == 0)
            continue;
        sampled++;
        seconds += other[1];
        shares += own[FIRST_METRIC + 1] / other[2];
        least = fmin(least, own[FIRST_METRIC + 1] / other[2]);
        for (size_t i = 0; i < contest->equal_columns; i++)
            if (fabs(own[FIRST_METRIC + i] - other[2 + i]) > 1e-9) {
                fprintf(stderr, "molt and igraph disagree in batch %zu\n", batch);
                return false;
            }
    }
    seconds *= batches / sampled;
    printf("real-%-11s %-10s %-14s molt %s, igraph %s: %.1f times faster", contest->metric,
           contest->directed ? "directed" : "undirected",
           windowed ? "90-day window:" : "growing:", text_seconds(command.process.seconds).text,
           text_seconds(seconds).text, seconds / command.process.seconds);
    printf(", or %.1f without loading", seconds / metric_seconds(options, command));
    if (!contest->equal_columns)
        printf("; %.3f of its modularity, %.3f at the least", shares / sampled, least);
    putchar('\n');
    return true;
}

bool bench_temporal(const struct bench_options *options, const char *stream)
{
    for (size_t i = 0; i < 2 * COUNT_OF(contests); i++) {
        char name[32] = "";
        text_append(name, sizeof name, "real-%s", contests[i / 2].metric);
        if (is_wanted(options, name) && !compare(options, stream, &contests[i / 2], i % 2))
            return false;
    }
    return true;
}
