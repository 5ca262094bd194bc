/*
 * What users have stored opens in every later release. The files here are never changed:
 * a new version of a format gets a new folder.
 */
#include "recommender/costs/calibration.h"
#include "tests/command.h"

#include <sys/stat.h>

static void the_config_runs(void)
{
    struct command_result result =
        MOLT("run", "tests/stored/version-1/config.json", "--out", scratch_path("out"));
    ASSERT_ENDS(result, 0, "");
    ASSERT_CONTAINS(result.out, "scheduled");
    ASSERT_CONTAINS(file_text(scratch_path("out/metrics.csv")), "\n4,,32,64,0,");
}

/* Not through the command, which refuses a table from another machine. */
static void the_cost_table_is_read(void)
{
    static struct cost_table table;
    struct calibration calibration;
    CU_ASSERT_FATAL(calibration_read("tests/stored/version-1/costs.json", &calibration, NULL) ==
                    MOLT_OK);
    calibration_condense(&calibration, AGGREGATE_MEDIAN, &table);
    CU_ASSERT(calibration.round_count == 1 && table.measured[BACKEND_COMPRESSED]);
    CU_ASSERT_EQUAL(table.costs[BACKEND_ARRAY][0][OPERATION_BYTES][2], 165);
    CU_ASSERT(!table.measured_values[BACKEND_ARRAY] && !table.measured_overheads);

    /* What it lacks follows the machine's speed. */
    const float set = table.costs[BACKEND_ARRAY][POPULATION_WEIGHTED][OPERATION_SET][2];
    const float handle = table.overheads[OVERHEAD_HANDLE];
    CU_ASSERT(set > 0 && handle > 0);
    for (unsigned i = 0; i < BACKEND_COUNT * OPERATION_BYTES * TABLE_SIZES; i++)
        calibration.rounds->costs[i % BACKEND_COUNT][0][i / BACKEND_COUNT / TABLE_SIZES]
                                 [i / BACKEND_COUNT % TABLE_SIZES] *= 2;
    calibration_condense(&calibration, AGGREGATE_MEDIAN, &table);
    CU_ASSERT_DOUBLE_EQUAL(table.costs[BACKEND_ARRAY][POPULATION_WEIGHTED][OPERATION_SET][2] / set,
                           2, 1e-3);
    CU_ASSERT_DOUBLE_EQUAL(table.overheads[OVERHEAD_HANDLE] / handle, 2, 1e-3);
    calibration_release(&calibration);
}

static void the_cost_table_with_values_is_read(void)
{
    static struct cost_table table;
    struct calibration calibration;
    CU_ASSERT_FATAL(calibration_read("tests/stored/version-2/costs.json", &calibration, NULL) ==
                    MOLT_OK);
    calibration_condense(&calibration, AGGREGATE_MEDIAN, &table);
    CU_ASSERT(table.measured_values[BACKEND_INDEXED] && table.measured_overheads);
    CU_ASSERT_EQUAL(table.costs[BACKEND_HASH][POPULATION_VALUE_TABLE][OPERATION_BYTES][2], 4096);
    calibration_release(&calibration);
}

static void the_profile_with_values_is_read(void)
{
    struct command_result result =
        MOLT("recommend", "tests/stored/version-2/profile.json", "--quiet");
    ASSERT_ENDS(result, 0, "");
    ASSERT_CONTAINS(result.out, ",edge_values=");
}

static void the_profile_is_read(void)
{
    struct command_result result = MOLT("recommend", "tests/stored/version-1/profile.json");
    ASSERT_ENDS(result, 0, "");
    ASSERT_CONTAINS(result.out, "901 accesses (exact) by all callers, in batches 0 to 2");
    CU_ASSERT_PTR_NULL(strstr(result.out, "edge_values"));
}

/* A folder that may be written to. */
static const char *copy_of_version(unsigned version, const char *folder, unsigned step)
{
    const char *file = formatted("checkpoint-%08u.molt", step),
               *name = formatted("%s-%u", folder, version);
    const char *original = formatted("tests/stored/version-%u/%s/%s", version, folder, file);
    struct stat about;
    CU_ASSERT_FATAL(stat(original, &about) == 0 && mkdir(scratch_path(name), 0700) == 0);
    scratch_bytes(formatted("%s/%s", name, file), file_text(original), (size_t)about.st_size);
    return scratch_path(name);
}

static const char *copy_of(const char *folder)
{
    return copy_of_version(1, folder, 1);
}

static void a_program_resumes(void)
{
    struct command_result result = MOLT("compute", "cdlp", "tests/stored/version-1/ring.txt",
                                        "--resume", "--checkpoint", copy_of("program"));
    ASSERT_ENDS(result, 0, "resuming after superstep 2");
    CU_ASSERT_STRING_EQUAL(sorted_lines(result.out), "0,0\n1,0\n2,0\n3,0\n4,0\nnode,value\n");
}

/* These were written in mid-run, when the three still kept their offers as messages. */
static void paths_and_components_resume(void)
{
    static const char *const programs[] = {"bfs", "sssp", "wcc"};
    const char *input = "tests/stored/version-1/streets.txt";
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        const char *source = i < 2 ? "--source=a" : NULL;
        const struct command_result result = MOLT("compute", programs[i], input, "--resume",
                                                  "--checkpoint", copy_of(programs[i]), source);
        ASSERT_ENDS(result, 0, "resuming after superstep 3");
        CU_ASSERT_STRING_EQUAL(result.out, MOLT("compute", programs[i], input, source).out);
    }
}

/* The checkpoint is from within a sequence that is then taken back. */
static void the_rules_run_and_resume(void)
{
    const char *folder = copy_of("rules"), *output = scratch_path("town.xmi");
    for (int resumes = 0; resumes < 2; resumes++) {
        ASSERT_ENDS(MOLT("transform", "tests/stored/version-1/town.rules", "--unit=Grow",
                         "--output", output, resumes ? "--resume" : NULL, "--checkpoint", folder),
                    0, resumes ? "resuming after step 9" : "done");
        CU_ASSERT_STRING_EQUAL(file_text(output), file_text("tests/fuzz/seeds/model/xmi"));
    }
}

/* Its log holds old weights, and an edge that was deleted. */
static void rules_with_weights_resume(void)
{
    const char *output = scratch_path("tolls.graphml");
    ASSERT_ENDS(MOLT("transform", "tests/stored/version-2/tolls.rules",
                     "tests/stored/version-2/tolls.csv", "--directed", "--unit=Raise", "--output",
                     output, "--resume", "--checkpoint", copy_of_version(2, "rules", 4)),
                0, "resuming after step 4");
    ASSERT_CONTAINS(file_text(output), "<data key=\"weight\">3.0</data>");
    ASSERT_CONTAINS(file_text(output), "<data key=\"weight\">8.0</data>");
}

int main(void)
{
    static const struct test tests[] = {
        TEST(the_config_runs),
        TEST(the_cost_table_is_read),
        TEST(the_profile_is_read),
        TEST(a_program_resumes),
        TEST(paths_and_components_resume),
        TEST(the_rules_run_and_resume),
        TEST(rules_with_weights_resume),
        TEST(the_cost_table_with_values_is_read),
        TEST(the_profile_with_values_is_read),
    };
    return run_tests(tests, COUNT_OF(tests));
}
