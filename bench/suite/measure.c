#include "bench/suite/measure.h"

#include "support/clock.h"
#include "support/hash.h"
#include "support/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static int compare_doubles(const void *a, const void *b)
{
    double difference = *(const double *)a - *(const double *)b;
    return (difference > 0) - (difference < 0);
}

double median_of(double *values, size_t count)
{
    qsort(values, count, sizeof *values, compare_doubles);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

double median_ratio(const double *times, const double *bases, size_t count)
{
    double ratios[MOST_ROUNDS];
    for (size_t i = 0; i < count; i++)
        ratios[i] = times[i] / bases[i];
    return median_of(ratios, count);
}

struct path path_in(const char *folder, const char *name)
{
    struct path path = {""};
    text_append(path.text, sizeof path.text, "%s/%s", folder, name);
    return path;
}

struct process process_run(const char *const *arguments)
{
    struct process process = {NAN, NAN, "", "", 0};
    FILE *output = tmpfile();
    double start = clock_seconds();
    pid_t child = output ? fork() : -1;
    if (child == 0) {
        dup2(fileno(output), STDOUT_FILENO);
        execvp(arguments[0], (char *const *)arguments);
        _exit(EXIT_FAILURE);
    }
    int status;
    struct rusage usage;
    if (child > 0 && wait4(child, &status, 0, &usage) == child && status == 0) {
        process.seconds = clock_seconds() - start;
        process.peak_bytes = (double)usage.ru_maxrss * 1024;
        rewind(output);
        process.start[fread(process.start, 1, sizeof process.start - 1, output)] = '\0';
        for (rewind(output); fgets(process.last_row, sizeof process.last_row, output);)
            process.output_hash = process.output_hash * HASH_GOLDEN +
                                  hash_bytes(process.last_row, strlen(process.last_row));
    }
    if (output)
        fclose(output);
    return process;
}

bool commands_time(struct timed_command *commands, size_t count, size_t rounds)
{
    struct {
        double seconds[MOST_ROUNDS], bytes[MOST_ROUNDS];
    } *figures = calloc(count, sizeof *figures);
    bool ran = figures;
    for (size_t round = 0; ran && round < rounds; round++) {
        for (size_t i = 0; ran && i < count; i++) {
            struct timed_command *next = &commands[i];
            const uint64_t previous = next->process.output_hash;
            next->process = process_run(next->arguments);
            next->repeats_output =
                round == 0 || (next->repeats_output && next->process.output_hash == previous);
            figures[i].seconds[round] = next->process.seconds;
            figures[i].bytes[round] = next->process.peak_bytes;
            ran = !isnan(next->process.seconds);
        }
    }
    for (size_t i = 0; ran && i < count; i++) {
        commands[i].process.seconds = median_of(figures[i].seconds, rounds);
        commands[i].process.peak_bytes = median_of(figures[i].bytes, rounds);
    }
    free(figures);
    return ran;
}

struct process process_summary(const char *folder)
{
    return process_run((const char *const[]){"cat", path_in(folder, "summary.json").text, NULL});
}

double process_number(const struct process *process, const char *key)
{
    char quoted[64] = "";
    text_append(quoted, sizeof quoted, "\"%s\":", key);
    const char *found = strstr(process->start, quoted);
    return found ? strtod(found + strlen(quoted), NULL) : NAN;
}
