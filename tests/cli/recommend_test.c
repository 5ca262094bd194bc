#include "recommender/costs/calibration.h"
#include "tests/command.h"
#include "tests/hub_job.h"

#include <string.h>

static const char *saved_profile(void)
{
    static const char *path;
    if (path)
        return path;
    struct profile_series series;
    series_init(&series, COUNTING_EXACT);
    hub_record(&series, MOLT_UNDIRECTED, 3);
    hub_record(&series, MOLT_UNDIRECTED, 2);
    path = scratch_path("profile.json");
    FILE *stream = fopen(path, "w");
    CU_ASSERT_PTR_NOT_NULL_FATAL(stream);
    series_write(&series, stream);
    CU_ASSERT_FATAL(fclose(stream) == 0);
    series_release(&series);
    return path;
}

#define RECOMMEND(...) MOLT("recommend", saved_profile(), __VA_ARGS__)

/*
 * Every cost is 10 in both rounds, but for one backend's times: those are `first` and `second`, or
 * only at the table's every other size where `alternate` is set.
 */
static const char *table_favoring(unsigned favorite, float first, float second, bool alternate)
{
    struct calibration calibration = {.machine = {"an abacus"}};
    CU_ASSERT_FATAL(calibration_add_rounds(&calibration, 2, NULL) == MOLT_OK);
    for (unsigned i = 0; i < 2 * BACKEND_COUNT * POPULATIONS; i++) {
        struct cost_table *round = &calibration.rounds[i % 2];
        unsigned backend = i / 2 % BACKEND_COUNT, population = i / 2 / BACKEND_COUNT;
        round->measured[backend] = backend != BACKEND_DERIVED;
        for (unsigned cell = 0; cell < OPERATIONS * TABLE_SIZES; cell++) {
            unsigned operation = cell / TABLE_SIZES, size = cell % TABLE_SIZES;
            bool special =
                backend == favorite && operation != OPERATION_BYTES && (!alternate || size % 2);
            round->costs[backend][population][operation][size] =
                special ? (i % 2 ? second : first) : 10;
        }
    }
    const char *path = scratch_path("costs.json");
    FILE *file = fopen(path, "w");
    CU_ASSERT_FATAL(file != NULL);
    calibration_write_json(&calibration, file);
    CU_ASSERT_EQUAL(fclose(file), 0);
    calibration_release(&calibration);
    return path;
}

static void the_last_line_is_a_spec(void)
{
    struct command_result table = RECOMMEND("--top", "3"), quiet = RECOMMEND("--quiet");
    ASSERT_ENDS(table, 0, "built-in costs");
    ASSERT_CONTAINS(table.out, "(exact) by all callers, in batches 0 to 3 of 2 runs");
    ASSERT_CONTAINS(table.out, "global_edges=hash,local_edges=linked\n\n");
    CU_ASSERT_EQUAL(line_count(table.out), 3 + 1 + 3 + 1 + 2);
    CU_ASSERT_FATAL(line_count(quiet.out) == 1 && !*quiet.err);
    CU_ASSERT_STRING_EQUAL(table.out + strlen(table.out) - strlen(quiet.out), quiet.out);
    struct configuration configuration;
    CU_ASSERT_EQUAL(configuration_parse(quiet.out, &configuration, NULL), MOLT_OK);
    CU_ASSERT_EQUAL(configuration.edge_types, EDGE_TYPES_UNSAID);
}

static void editing_the_table_changes_the_choice(void)
{
    struct command_result result =
        RECOMMEND("--costs", table_favoring(BACKEND_SORTED, 1, 1, false));
    ASSERT_ENDS(result, 0, "another machine (an abacus)");
    ASSERT_CONTAINS(result.out, "local_edges=sorted\n     2  ");
    result = RECOMMEND("--costs", table_favoring(BACKEND_LINKED, 1, 1, false), "--quiet");
    ASSERT_CONTAINS(result.out, "local_edges=linked\n");
}

static void aggregation_and_buckets_change_the_choice(void)
{
    const char *table = table_favoring(BACKEND_SORTED, 1, 100, false);
    ASSERT_CONTAINS(RECOMMEND("--costs", table, "--quiet", "--aggregate", "min").out,
                    "local_edges=sorted\n");
    struct command_result result = RECOMMEND("--costs", table, "--quiet", "--aggregate", "max");
    CU_ASSERT(result.status == 0 && !strstr(result.out, "sorted"));
    table = table_favoring(BACKEND_SORTED, 1, 1, true);
    CU_ASSERT_STRING_NOT_EQUAL(RECOMMEND("--costs", table, "--bucket", "lower").out,
                               RECOMMEND("--costs", table, "--bucket", "upper").out);
}

static void it_ranks_by_what_is_asked(void)
{
    ASSERT_CONTAINS(RECOMMEND("--objective", "balanced").out,
                    "1 x position in time + 1 x position in memory");
    ASSERT_CONTAINS(RECOMMEND("--weights", "time=5,memory_complexity=2.5").out,
                    "5 x position in time + 2.5 x position in memory_complexity");
    ASSERT_CONTAINS(RECOMMEND("--category", "memory_complexity").out, "memory: 1 E + 1 N + ");
    ASSERT_CONTAINS(RECOMMEND("--objective", "memory", "--quiet").out, "global_edges=derived");
    ASSERT_CONTAINS(RECOMMEND("--memory-limit", "1.5g").out, "within 1.5 GiB");
    ASSERT_CONTAINS(RECOMMEND("--caller", "walks", "--run", "2", "--batch", "1").out,
                    "2000 accesses (exact) by walks, in batch 1 of run 2");
}

static void faults_are_explained(void)
{
    ASSERT_ENDS(RECOMMEND("--memory-limit", "1K"), 1, "fits in 1 KiB; the smallest is estimated");
    ASSERT_ENDS(RECOMMEND("--memory-limit", "lots"), 2, "not a size");
    ASSERT_ENDS(RECOMMEND("--caller", "walk"), 2, "did you mean 'walks'");
    ASSERT_ENDS(RECOMMEND("--caller", "walks", "--batch", "0"), 1, "no access was counted");
    ASSERT_ENDS(RECOMMEND("--batch", "9"), 2, "no batch 9; they go from 0 to 3");
    ASSERT_ENDS(RECOMMEND("--run", "3"), 2, "no run 3");
    ASSERT_ENDS(RECOMMEND("--weights", "time"), 2, "time needs a weight");
    ASSERT_ENDS(RECOMMEND("--weights", "time=-1"), 2, "time needs a weight");
    ASSERT_ENDS(RECOMMEND("--weights", "time=1,time=2"), 2, "given twice");
    ASSERT_ENDS(RECOMMEND("--weights", "time=0"), 2, "above 0");
    ASSERT_ENDS(RECOMMEND("--bucket", "uper"), 2, "did you mean 'upper'");
    ASSERT_ENDS(RECOMMEND("--objective", "time", "--category", "time"), 2, "only one of");
    ASSERT_ENDS(RECOMMEND("--costs", saved_profile()), 1, "not a cost table");
    const char *cut = scratch_bytes("cut.json", file_text(saved_profile()), 3000);
    ASSERT_ENDS(MOLT("recommend", cut), 1, "cut.json:");
    ASSERT_ENDS(MOLT("recommend", scratch_path("none.json")), 1, "none.json: No such file");
    ASSERT_ENDS(MOLT("recommend", "-"), 1, "found nothing");
}

int main(void)
{
    const struct test tests[] = {
        TEST(the_last_line_is_a_spec),
        TEST(editing_the_table_changes_the_choice),
        TEST(aggregation_and_buckets_change_the_choice),
        TEST(it_ranks_by_what_is_asked),
        TEST(faults_are_explained),
    };
    return run_tests(tests, COUNT_OF(tests));
}
