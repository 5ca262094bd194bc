/* Cost tables, through the command and the library. */
#include "bench/calibration/calibrate.h"
#include "tests/command.h"

#include <molt/molt.h>

static const char *table(void)
{
    static const char *path;
    if (!path) {
        path = scratch_path("new/costs.json");
        ASSERT_ENDS(MOLT("calibrate", "--quick", "--samples", "2", "--output", path), 0,
                    "with 2 samples");
    }
    return path;
}

static const char *edited(const char *from, const char *to)
{
    const char *text = file_text(table()), *place = strstr(text, from);
    const char *path = scratch_path("edited.json");
    FILE *file = fopen(path, "w");
    CU_ASSERT_FATAL(place && file);
    fprintf(file, "%.*s%s%s", (int)(place - text), text, to ? to : "",
            to ? place + strlen(from) : "");
    fclose(file);
    return path;
}

static void a_table_has_every_cost_and_reads_back_whole(void)
{
    struct calibration calibration;
    CU_ASSERT_FATAL(calibration_read(table(), &calibration, NULL) == MOLT_OK);
    CU_ASSERT_EQUAL(calibration.round_count, 2);
    for (unsigned i = 0; i < BACKEND_COUNT * POPULATIONS * OPERATIONS; i++) {
        unsigned backend = i / POPULATIONS / OPERATIONS, population = i / OPERATIONS % POPULATIONS;
        const float *costs = calibration.rounds[1].costs[backend][population][i % OPERATIONS];
        CU_ASSERT_EQUAL(costs[TABLE_SIZES - 1] > 0,
                        cost_exists(backend, population, i % OPERATIONS));
    }
    const char *copy = scratch_path("copy.json");
    FILE *file = fopen(copy, "w");
    calibration_write_json(&calibration, file);
    fclose(file);
    CU_ASSERT_STRING_EQUAL(file_text(copy), file_text(table()));
    calibration_release(&calibration);
}

static void the_built_in_table_has_every_backend(void)
{
    static struct cost_table built_in;
    calibration_condense(NULL, AGGREGATE_MEDIAN, &built_in);
    for (unsigned backend = 0; backend < BACKEND_COUNT; backend++)
        CU_ASSERT(built_in.measured[backend] == (backend != BACKEND_DERIVED) &&
                  built_in.measured_values[backend] == backend_carries_values(backend));
    for (unsigned overhead = 0; overhead < OVERHEADS; overhead++)
        CU_ASSERT(built_in.overheads[overhead] > 0);
}

/* What version 1 lacks is not made up: it has the new samples alone. */
static void a_table_of_version_1_is_extended(void)
{
    struct calibration calibration;
    CU_ASSERT_FATAL(calibration_read("tests/stored/version-1/costs.json", &calibration, NULL) ==
                    MOLT_OK);
    CU_ASSERT_FATAL(calibrate(&calibration,
                              &(struct calibrate_options){.samples = 1, .quick = true},
                              NULL) == MOLT_OK);
    const char *path = scratch_path("extended.json");
    FILE *file = fopen(path, "w");
    calibration_write_json(&calibration, file);
    fclose(file);
    calibration_release(&calibration);
    CU_ASSERT_FATAL(calibration_read(path, &calibration, NULL) == MOLT_OK &&
                    calibration.round_count == 2);
    const struct cost_table *rounds = calibration.rounds;
    CU_ASSERT(rounds[0].measured[BACKEND_HASH] && rounds[1].measured[BACKEND_HASH]);
    CU_ASSERT_EQUAL(
        rounds[0].measured_values[BACKEND_HASH] + rounds[1].measured_values[BACKEND_HASH], 1);
    CU_ASSERT_EQUAL(rounds[0].measured_overheads + rounds[1].measured_overheads, 1);
    calibration_release(&calibration);
}

static void an_unsound_table_is_refused(void)
{
    static const char *const cases[][3] = {
        {"\"sweep\"", NULL, "edited.json:"},
        {"\"machine\": \"", "\"machine\": \"abacus ", "another machine (abacus"},
        {"\"version\": 2", "\"version\": 3", "written by a later molt"},
        {"molt-costs", "molt-other", "not a cost table"},
        {"\"pick\": [[", "\"pick\": [[-", "backends.array.local_32KiB.pick[0][0]"},
        {"\"pick\": [[", "\"pick\": [[1,", "expected 2 items, found 3"},
        {"\"linked\"", "\"lonked\"", "backends.lonked"},
        {"\"record\": [", "\"record\": [1,", "overheads.record: expected 2 items, found 3"},
        {"\"set\": [[", "\"set\": [[-", "backends.array.weighted_32KiB.set[0][0]"},
        {"[2, 8,", "[2, 9,", "sizes.local_32KiB[1]: expected 8"},
    };
    molt_graph *graph;
    CU_ASSERT_FATAL(molt_graph_create(&graph, MOLT_DIRECTED) == MOLT_OK);
    molt_error error;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CU_ASSERT_EQUAL(molt_load_costs(graph, edited(cases[i][0], cases[i][1]), &error),
                        MOLT_ERROR_INPUT);
        ASSERT_CONTAINS(error.message, cases[i][2]);
    }
    CU_ASSERT_EQUAL(molt_load_costs(graph, scratch_path("none"), &error), MOLT_ERROR_IO);
    CU_ASSERT_EQUAL(molt_load_costs(graph, table(), &error), MOLT_OK);
    molt_graph_destroy(graph);
}

static void tables_of_two_machines_are_never_mixed(void)
{
    const char *foreign = edited("\"machine\": \"", "\"machine\": \"abacus ");
    const char *before = file_text(foreign);
    ASSERT_ENDS(MOLT("calibrate", "--extend", "--output", foreign), 1, "another machine");
    CU_ASSERT_STRING_EQUAL(file_text(foreign), before);
    ASSERT_ENDS(MOLT("run", "experiments/haase1.json", "--costs", foreign), 1, "another machine");
    ASSERT_ENDS(MOLT("calibrate", "--quick"), 2, "--quick needs --output");
}

static void backends_are_listed(void)
{
    struct command_result result = MOLT("backends");
    CU_ASSERT_EQUAL(result.status, 0);
    ASSERT_CONTAINS(result.out, "; carries edge_values");
    ASSERT_CONTAINS(result.out, "\nsingle ");
    ASSERT_CONTAINS(result.out, "edge_type=lists (or single");
    for (unsigned backend = 0; backend < BACKEND_COUNT; backend++)
        ASSERT_CONTAINS(result.out, backends[backend]->summary);
}

int main(void)
{
    static const struct test tests[] = {
        TEST(a_table_has_every_cost_and_reads_back_whole),
        TEST(the_built_in_table_has_every_backend),
        TEST(a_table_of_version_1_is_extended),
        TEST(an_unsound_table_is_refused),
        TEST(tables_of_two_machines_are_never_mixed),
        TEST(backends_are_listed),
    };
    return run_tests(tests, COUNT_OF(tests));
}
