/*
 * Calibration fills a cost table with what each operation takes on this machine. A cell of the
 * table is one backend, one list size and one population: a working set of so many bytes of
 * neighbour lists, or the global list of nodes or of edges. Lists with weights and the table of
 * values are populations too.
 *
 * One list that is timed by itself stays in the cache, and seems far faster than the lists of a
 * graph are. So for each cell we build enough lists to fill its working set, scattered in memory
 * (population.c), and time calls on lists drawn at random (stopwatch.c).
 *
 * Each cost is sampled in several rounds, which are all kept, so that whoever reads the table can
 * take their median. A cell is scaled up from a smaller one instead of measured where the backend
 * searches linearly and is already hopeless, and in a quick calibration wherever it is large.
 */
#include "bench/calibration/calibrate.h"

#include "bench/calibration/overheads.h"
#include "bench/calibration/stopwatch.h"
#include "bench/calibration/value_table.h"
#include "datastructures/repack.h"
#include "recommender/costs/lookup.h"
#include "support/error.h"

#include <stdlib.h>

#define SAMPLE_SECONDS 150e-6
#define HOPELESS_NANOSECONDS 10000
#define QUICK_SAMPLE_SECONDS 10e-6

enum {
    MOST_KEYS =
        8 << 20, /* in a population, so that a compact backend does not take all day to fill one */
    ROUNDS_PER_PASS = 3, /* on one set of populations, which take longer to make than to time */
    QUICK_MOST_SIZE = 2048,
    FEW_KEYS = 4096 /* a smaller global list is measured in several copies, to be timed at all */
};

/* One place in the table, in each of the rounds being measured. */
struct cell {
    struct cost_table *rounds;
    size_t round_count;
    unsigned backend, population, size_index;
    double sample_seconds;

    struct effort_meter *meter;
    struct cost_table
        *events; /* for each counter, the mean of all rounds, summed up as they come */
    size_t samples;
};

static float *cost_at(const struct cell *cell, size_t round, unsigned operation)
{
    return &cell->rounds[round].costs[cell->backend][cell->population][operation][cell->size_index];
}

static float *events_at(const struct cell *cell, unsigned counter, unsigned operation)
{
    return &cell->events[counter]
                .costs[cell->backend][cell->population][operation][cell->size_index];
}

static void note_effort(const struct cell *cell, size_t round, unsigned operation,
                        const struct effort *effort)
{
    *cost_at(cell, round, operation) = (float)(effort->seconds * 1e9);
    for (unsigned counter = 0; counter < COUNTERS; counter++)
        *events_at(cell, counter, operation) +=
            (float)(effort->events[counter] / (double)cell->samples);
}

/* A few lists show what one with weights takes. It is 0 when memory runs out. */
static double weighted_bytes(unsigned backend, size_t size)
{
    struct list_population few;
    if (!population_create(&few, backend, KEYS_WEIGHTED, 8, size, size - size / 3))
        return 0;
    const double bytes = (double)few.heap.bytes / (double)few.count;
    population_release(&few);
    return bytes;
}

static bool create_population(struct list_population *population, const struct cell *cell)
{
    const size_t size = (size_t)population_sizes(cell->population)[cell->size_index];
    const unsigned set = population_working_set(cell->population);
    if (set >= WORKING_SETS) {
        const bool created =
            population_create(population, cell->backend,
                              cell->population == POPULATION_EDGES ? KEYS_WIDE : KEYS_NARROW,
                              1 + FEW_KEYS / size, size, size);
        population->is_global = true;
        return created;
    }
    const bool weighted = population_has_values(cell->population);
    const double bytes = weighted ? weighted_bytes(cell->backend, size)
                                  : (double)sizeof(struct list) +
                                        backends[cell->backend]->typical_bytes(
                                            (double)size, (double)size * TABLE_SPREAD, false);
    if (bytes <= 0)
        return false;
    size_t count = size_min((size_t)(working_set_bytes[set] / bytes), MOST_KEYS / size);
    /* Sizes span a doubling, so that lists are as full, and as due to grow, as on average. */
    return population_create(population, cell->backend, weighted ? KEYS_WEIGHTED : KEYS_NARROW,
                             size_max(2, count), size, size - size / 3);
}

static bool measure_access(const struct cell *cell, struct list_population *population,
                           size_t round, enum operation operation)
{
    struct effort effort = {0};
    if (cost_exists(cell->backend, cell->population, operation) &&
        !time_access(population, operation, cell->sample_seconds, cell->meter, &effort))
        return false;
    note_effort(cell, round, operation, &effort);
    return true;
}

/* Repacking ends the scatter, so it happens once, and all rounds share its time. */
static bool measure_packed(const struct cell *cell, struct list_population *population)
{
    if (population_working_set(cell->population) >= WORKING_SETS)
        return true;
    struct effort effort = {0};
    effort_start(cell->meter);
    bool measured = repack(&(struct list_array){population->lists, population->count}, 1,
                           &population->heap, NULL);
    effort_stop(cell->meter, &effort);
    effort = effort_per(effort, (double)population->count);
    for (size_t round = 0; measured && round < cell->round_count; round++) {
        note_effort(cell, round, OPERATION_REPACK, &effort);
        population_warm(population);
        measured = measure_access(cell, population, round, OPERATION_SWEEP_PACKED);
    }
    return measured;
}

static bool measure_value_table(const struct cell *cell)
{
    const size_t size = (size_t)population_sizes(cell->population)[cell->size_index];
    struct value_tables tables;
    bool measured = value_tables_create(&tables, 1 + FEW_KEYS / size, size);
    for (size_t round = 0; measured && round < cell->round_count; round++)
        *cost_at(cell, round, OPERATION_BYTES) =
            (float)((double)tables.heap.bytes / (double)tables.count);
    /* Rebuilding comes last, because it empties the caches. */
    for (unsigned operation = 0; operation < OPERATION_BYTES; operation++) {
        for (size_t round = 0; measured && round < cell->round_count &&
                               cost_exists(cell->backend, cell->population, operation);
             round++) {
            struct effort effort;
            measured =
                value_tables_time(&tables, operation, cell->sample_seconds, cell->meter, &effort);
            note_effort(cell, round, operation, &effort);
        }
    }
    value_tables_release(&tables);
    return measured;
}

static bool measure_cell(const struct cell *cell)
{
    if (cell->population == POPULATION_VALUE_TABLE)
        return measure_value_table(cell);
    struct list_population population;
    if (!create_population(&population, cell))
        return false;
    size_t bytes = population.heap.bytes - heap_round(population.count * sizeof *population.lists);
    bool measured = true;
    /* Rounds are the outer loop, so that a short disturbance spoils one sample of each cost. */
    for (size_t round = 0; measured && round < cell->round_count; round++) {
        population_warm(&population);
        *cost_at(cell, round, OPERATION_BYTES) = (float)((double)bytes / (double)population.count);
        for (unsigned operation = 0; measured && operation <= OPERATION_SWEEP; operation++)
            measured = measure_access(cell, &population, round, operation);
    }
    for (size_t round = 0; measured && round < cell->round_count; round++) {
        struct effort efforts[OPERATIONS];
        measured = time_conversions(&population, cell->sample_seconds, cell->meter, efforts);
        for (unsigned operation = OPERATION_BUILD; measured && operation <= OPERATION_REBUILD;
             operation++)
            note_effort(cell, round, operation, &efforts[operation]);
    }
    measured = measured && measure_packed(cell, &population);
    population_release(&population);
    return measured;
}

/*
 * Fills a cell from a smaller one, where measuring it would take too long. A backend that is
 * already hopeless at one size needs no exact figure at the next.
 */
static bool extrapolate_cell(const struct cell *cell, bool quick)
{
    const float *sizes = population_sizes(cell->population);
    struct cell known = *cell;
    const unsigned set = population_working_set(cell->population);
    if (quick && set > 1 && set < WORKING_SETS) {
        known.population--;
    } else {
        if (!known.size_index--)
            return false;
        bool hopeless = backends[cell->backend]->growth.contains == GROWTH_LINEAR;
        for (size_t round = 0; round < cell->round_count; round++)
            hopeless &= *cost_at(&known, round, OPERATION_CONTAINS_MISS) > HOPELESS_NANOSECONDS;
        if (!hopeless && !(quick && sizes[cell->size_index] > QUICK_MOST_SIZE))
            return false;
    }
    float ratio = sizes[cell->size_index] / sizes[known.size_index];
    for (unsigned operation = 0; operation < OPERATIONS; operation++) {
        float factor = operation_grows_linearly(backends[cell->backend], operation) ? ratio : 1;
        for (size_t round = 0; round < cell->round_count; round++)
            *cost_at(cell, round, operation) = *cost_at(&known, round, operation) * factor;
        for (unsigned counter = 0; counter < COUNTERS; counter++)
            *events_at(cell, counter, operation) = *events_at(&known, counter, operation) * factor;
    }
    return true;
}

/* Backends are the inner loop, so that those that compete are measured at about the same moment. */
static molt_status run_pass(struct cell cell, const struct calibrate_options *options, size_t done)
{
    const unsigned cell_count = TABLE_SIZES * POPULATIONS * BACKEND_COUNT;
    for (size_t round = 0; round < cell.round_count; round++)
        if (!measure_overheads(&cell.rounds[round]))
            return MOLT_ERROR_MEMORY;
    for (unsigned index = 0; index < cell_count; index++) {
        cell.backend = index % BACKEND_COUNT;
        cell.population = index / BACKEND_COUNT % POPULATIONS;
        cell.size_index = index / BACKEND_COUNT / POPULATIONS;
        if (!cost_exists(cell.backend, cell.population, 0))
            continue;
        if (!extrapolate_cell(&cell, options->quick) && !measure_cell(&cell))
            return MOLT_ERROR_MEMORY;
        for (size_t round = 0; round < cell.round_count; round++)
            table_mark_measured(&cell.rounds[round], cell.backend, cell.population);
        for (unsigned counter = 0; counter < COUNTERS; counter++)
            table_mark_measured(&cell.events[counter], cell.backend, cell.population);
        double rounds = (double)done + (double)cell.round_count * (index + 1) / cell_count;
        if (options->progress &&
            !options->progress(rounds / (double)options->samples, options->context))
            return MOLT_ERROR_STOPPED;
    }
    return MOLT_OK;
}

/* Takes `events`. Where nothing was counted this time, older counts stay. */
static void keep_events(struct calibration *calibration, struct cost_table *events,
                        const struct effort_meter *meter)
{
    static const struct counter_support unread = {
        .reason = "PAPI failed to read them during the calibration"};
    if (!meter->failed) {
        free(calibration->events);
        calibration->events = events;
        calibration->counters = meter->counters.support;
        return;
    }
    free(events);
    if (!calibration->events)
        calibration->counters =
            counters_any_supported(&meter->counters.support) ? unread : meter->counters.support;
}

molt_status calibrate(struct calibration *calibration, const struct calibrate_options *options,
                      molt_error *error)
{
    size_t old_count = calibration->round_count;
    molt_status status = calibration_add_rounds(calibration, options->samples, error);
    if (status < 0)
        return status;
    calibration->machine = machine_identify();
    struct effort_meter meter = {0};
    counters_open(&meter.counters);
    struct cost_table *events = calloc(COUNTERS, sizeof *events);
    status = events ? MOLT_OK : MOLT_ERROR_MEMORY;
    for (size_t done = 0; status == MOLT_OK && done < options->samples; done += ROUNDS_PER_PASS) {
        struct cell cell = {
            .rounds = calibration->rounds + old_count + done,
            .round_count = size_min(ROUNDS_PER_PASS, options->samples - done),
            .sample_seconds = options->quick ? QUICK_SAMPLE_SECONDS : SAMPLE_SECONDS,
            .meter = &meter,
            .events = events,
            .samples = options->samples,
        };
        status = run_pass(cell, options, done);
    }
    counters_close(&meter.counters);
    if (status < 0) {
        free(events);
        calibration->round_count = old_count;
        return error_from_status(error, status);
    }
    keep_events(calibration, events, &meter);
    return MOLT_OK;
}
