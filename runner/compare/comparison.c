#include "runner/compare/comparison.h"

#include "datastructures/configuration.h"
#include "runner/compare/agreement.h"
#include "support/c_locale.h"
#include "support/error.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct contest {
    struct comparison *comparison;
    const struct plan *plan;
    const struct trial_watcher *watcher;
    bool counts_events;
    size_t turn; /* whose it is in this round */
};

static bool pass_on_progress(void *context, const char *name, double share)
{
    const struct contest *contest = context;
    const struct comparison *comparison = contest->comparison;
    double turns = (double)(comparison->rounds * comparison->count + contest->turn);
    share = (turns + (share > 0 ? share : 0)) / (double)(comparison->runs * comparison->count);
    return contest->watcher->go_on(contest->watcher->context, name, share);
}

/* Whether it is the one of the five ways whose recommendation the last takes. */
static bool only_profiles(const struct comparison *comparison, const struct contender *contender)
{
    return comparison->five_ways &&
           comparison->contenders[comparison->count - 1].recommender == contender;
}

/* The same backends for a directed graph, with its edge types in lists. */
static const char *without_single(const char *spec, struct spec_text *room)
{
    struct configuration configuration;
    if (configuration_parse(spec, &configuration, NULL) < 0 ||
        configuration.edge_types != EDGE_TYPES_SINGLE)
        return spec;
    configuration.edge_types = EDGE_TYPES_LISTS;
    *room = configuration_format(&configuration, true);
    return room->text;
}

/* `*rows` is the caller's to close, unless it is NULL. */
static molt_status take_turn(struct contest *contest, FILE **rows, molt_error *error)
{
    const struct contender *contender = &contest->comparison->contenders[contest->turn];
    uint64_t round = contest->comparison->rounds;
    if (!(*rows = tmpfile()))
        return error_set(error, MOLT_ERROR_IO, "cannot make a temporary file: %s",
                         c_strerror(errno));
    struct plan plan = *contest->plan;
    plan.name = contender->name;
    plan.setup = contender->setup;
    plan.runs = 1;
    plan.seed += round;
    if (contender->recommender)
        plan.setup.spec = contender->recommender->trials[round].run.recommended.text;
    struct spec_text room; /* the five ways share one start, and a profile needs lists */
    if (plan.setup.spec && only_profiles(contest->comparison, contender))
        plan.setup.spec = without_single(plan.setup.spec, &room);
    struct trial_watcher watcher = {pass_on_progress, contest};
    molt_status status =
        trial_run(&contender->trials[round], &plan, *rows, contest->counts_events, &watcher, error);
    if (status < 0)
        error_prefix(error, status, "set-up \"%s\", run %" PRIu64 ": ", contender->name, round + 1);
    return status;
}

static molt_status run_round(struct contest *contest, molt_error *error)
{
    struct comparison *comparison = contest->comparison;
    FILE *first;
    contest->turn = 0;
    molt_status status = take_turn(contest, &first, error);
    while (status == MOLT_OK && ++contest->turn < comparison->count) {
        FILE *rows;
        status = take_turn(contest, &rows, error);
        if (status == MOLT_OK && (status = agreement_check(first, rows, error)) < 0)
            error_prefix(error, status,
                         "the set-ups \"%s\" and \"%s\" disagree in run %" PRIu64 ": ",
                         comparison->contenders[0].name, comparison->contenders[contest->turn].name,
                         comparison->rounds + 1);
        if (rows)
            fclose(rows);
    }
    if (status == MOLT_OK && comparison->rounds++ == 0)
        comparison->rows = first;
    else if (first)
        fclose(first);
    return status;
}

molt_status comparison_run(struct comparison *comparison, const struct plan *plan,
                           const struct trial_watcher *watcher, bool counts_events,
                           molt_error *error)
{
    for (size_t i = 0; i < comparison->count; i++)
        if (!(comparison->contenders[i].trials = calloc(comparison->runs, sizeof(struct trial))))
            return error_from_status(error, MOLT_ERROR_MEMORY);
    struct contest contest = {comparison, plan, watcher, counts_events, 0};
    molt_status status = MOLT_OK;
    while (status == MOLT_OK && comparison->rounds < comparison->runs)
        status = run_round(&contest, error);
    return status;
}

void comparison_release(struct comparison *comparison)
{
    for (size_t i = 0; i < comparison->count; i++)
        free(comparison->contenders[i].trials);
    free(comparison->contenders);
    if (comparison->rows)
        fclose(comparison->rows);
    *comparison = (struct comparison){0};
}

static double figure_of(const struct trial *trial, enum figure figure)
{
    const double figures[FIGURES] = {
        [FIGURE_SECONDS] = trial->run.seconds.total,
        [FIGURE_STORE_BYTES] = (double)trial->run.size.store_bytes,
        [FIGURE_PEAK_RESIDENT_BYTES] = (double)trial->peak_resident_bytes,
        [FIGURE_SWAPS] = (double)trial->run.swaps,
    };
    return figures[figure];
}

static int compare_doubles(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

struct spread comparison_spread(const struct comparison *comparison, size_t contender,
                                enum figure figure)
{
    double values[PLAN_MOST_RUNS];
    size_t count = comparison->rounds;
    for (size_t round = 0; round < count; round++)
        values[round] = figure_of(&comparison->contenders[contender].trials[round], figure);
    qsort(values, count, sizeof *values, compare_doubles);
    return (struct spread){(values[(count - 1) / 2] + values[count / 2]) / 2, values[0],
                           values[count - 1]};
}
