/* The setting edge_type of a SPEC, in flags and in configs. */
#include "tests/command.h"

#include <string.h>

#define SIERPINSKI "experiments/rules/sierpinski.rules"
#define COUPLES "experiments/rules/couples.rules"

static const char *const settings[][2] = {{"--backends=edge_type=single", "--threads=1"},
                                          {"--backends=edge_type=single", "--threads=3"},
                                          {"--backends=edge_type=lists", "--threads=3"},
                                          {"--start=edge_type=single", "--threads=2"},
                                          {"--objective=time", "--threads=1"},
                                          {"--objective=memory", "--threads=3"}};

/* Up to two more arguments may be given. */
static void check_unit(const char *rules, const char *unit, const char *output, const char *first,
                       const char *second)
{
    ASSERT_ENDS(MOLT("transform", rules, "--unit", unit, "--output", output, "--threads=1",
                     "--backends=edge_type=lists", first, second),
                0, "done");
    const char *expected = file_text(output);
    CU_ASSERT(line_count(expected) > 100);
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        const struct command_result result =
            MOLT("transform", rules, "--unit", unit, "--output", output, settings[i][0],
                 settings[i][1], first, second);
        ASSERT_ENDS(result, 0, "done");
        if (strstr(settings[i][0], "--backends"))
            CU_ASSERT_PTR_NULL(strstr(result.err, ": edge_type "));
        if (strcmp(file_text(output), expected) != 0)
            ASSERT_CONTAINS("the same output", formatted("%s %zu", unit, i));
    }
}

static void the_shipped_units_give_one_result(void)
{
    const char *output = scratch_path("result.graphml"), *grid = scratch_path("grid.csv");
    check_unit(SIERPINSKI, "Level", output, "--param=n=9", NULL);
    check_unit(SIERPINSKI, "Level", output, "--param=n=6", "--engine=bsp");
    check_unit(COUPLES, "Benchmark", output, "--param=n=200", NULL);
    static const char *const sequences[] = {"STS", "ALAP", "LTS"};
    for (size_t i = 0; i < COUNT_OF(sequences); i++)
        check_unit("experiments/rules/mutex.rules", sequences[i], output, "--param=n=300", NULL);
    ASSERT_ENDS(MOLT("generate", "grid:rows=30,columns=30", "--output", grid), 0, "wrote");
    static const char *const loops[] = {"Levels", "LookUps", "Walk"};
    for (size_t i = 0; i < COUNT_OF(loops); i++)
        check_unit("experiments/rules/loops.rules", loops[i], output, grid, "--edge-type=link");
}

static void the_shipped_patterns_have_the_same_matches(void)
{
    const char *rules = "experiments/rules/ropes.rules", *grid = scratch_path("net.csv");
    ASSERT_ENDS(MOLT("generate", "grid:rows=12,columns=12", "--output", grid), 0, "wrote");
    static const char *const patterns[] = {"ForRope3", "ForNet3"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        const char *expected = sorted_lines(
            MOLT("match", rules, grid, "--rule", patterns[i], "--backends=edge_type=lists").out);
        CU_ASSERT(line_count(expected) > 100);
        for (size_t k = 0; k < COUNT_OF(settings); k++) {
            const struct command_result result =
                MOLT("match", rules, grid, "--rule", patterns[i], settings[k][0], settings[k][1]);
            CU_ASSERT(result.status == 0 && strcmp(sorted_lines(result.out), expected) == 0);
        }
    }
}

static void ordered_references_keep_their_order(void)
{
    const char *model = scratch_path("movies.xmi");
    ASSERT_ENDS(MOLT("transform", COUPLES, "--unit=Generate", "--param=n=30", "--output", model), 0,
                "done");
    check_unit(COUPLES, "AddCouples", scratch_path("couples.xmi"), model, NULL);
}

static struct command_result sierpinski(const char *flag, const char *more)
{
    return MOLT("transform", SIERPINSKI, "--unit=Level", "--param=n=10", flag, more);
}

static void a_fixed_form_never_swaps_and_a_start_may(void)
{
    const struct command_result single = sierpinski("--backends=edge_type=single", NULL),
                                lists = sierpinski("--backends=edge_type=lists", NULL);
    CU_ASSERT(number_in_output(single, "swaps") == 0 && number_in_output(lists, "swaps") == 0);
    CU_ASSERT(2 * number_in_output(single, "store_bytes") < number_in_output(lists, "store_bytes"));
    ASSERT_CONTAINS(single.out, "local_out=array:128:hash,edge_type=single\"");
    ASSERT_ENDS(sierpinski("--start=edge_type=lists", NULL), 0, "edge_type lists -> single");
    CU_ASSERT_PTR_NULL(strstr(sierpinski("--quiet", NULL).out, "edge_type="));
}

static void a_resumed_run_keeps_its_form(void)
{
    const char *folder = formatted("--checkpoint=%s", scratch_path("saved"));
    ASSERT_ENDS(MOLT("transform", SIERPINSKI, "--unit=Level", "--param=n=10", folder,
                     "--checkpoint-every=1", "--backends=edge_type=lists"),
                0, "done");
    const struct command_result resumed =
        MOLT("transform", SIERPINSKI, "--unit=Level", "--param=n=10", folder, "--resume",
             "--backends=edge_type=single");
    CU_ASSERT(number_in_output(resumed, "resumed_after") > 0);
    CU_ASSERT(number_in_output(resumed, "store_bytes") <
              number_in_output(sierpinski("--backends=edge_type=lists", NULL), "store_bytes"));
}

static struct command_result run_with(const char *setting, const char *more)
{
    return MOLT("run", "experiments/sierpinski.json", "--set=transform.parameters.n=6",
                "--set=runs=1", "--set", setting, more);
}

static void configs_take_it(void)
{
    ASSERT_ENDS(run_with("adaptation={\"schedule\": {\"1\": \"edge_type=single\"}}", NULL), 0,
                "edge_type lists -> single, for 'left', by request");
    struct command_result result =
        run_with("compare=[{\"name\": \"columns\", \"backends\": \"edge_type=single\"},"
                 "{\"name\": \"handles\", \"backends\": \"edge_type=lists\"}]",
                 NULL);
    CU_ASSERT_EQUAL(result.status, 0);
    ASSERT_CONTAINS(result.out, "columns");
    result = run_with("compare=five_ways", "--start=edge_type=single");
    CU_ASSERT_EQUAL(result.status, 0);
    ASSERT_CONTAINS(result.out, "profiling only");
}

static void what_cannot_be_followed_is_refused(void)
{
    ASSERT_ENDS(sierpinski("--start=edge_type=singel", NULL), 2,
                "unknown place for edge_type 'singel'");
    ASSERT_ENDS(sierpinski("--start=edge_type=", NULL), 2, "missing (one of lists, single)");
    ASSERT_ENDS(sierpinski("--start=edge_type=lists,edge_type=lists", NULL), 2, "given twice");
    ASSERT_ENDS(sierpinski("--backends=single", NULL), 2, "edge_type=single");
    ASSERT_ENDS(sierpinski("--backends=local_out=single", NULL), 2, "edge_type=single");
    ASSERT_ENDS(sierpinski("--backends=edge_type=single", "--profile"), 2, "exact profile");
    const char *plain = scratch_file("plain.csv", "1,2\n2,3\n");
    ASSERT_ENDS(MOLT("analyze", plain, "--backends=edge_type=single"), 2, "needs rules");
    ASSERT_ENDS(MOLT("analyze", plain, "--backends=edge_type=lists"), 0, "done");
}

int main(void)
{
    static const struct test tests[] = {
        TEST(the_shipped_units_give_one_result),   TEST(the_shipped_patterns_have_the_same_matches),
        TEST(ordered_references_keep_their_order), TEST(a_fixed_form_never_swaps_and_a_start_may),
        TEST(a_resumed_run_keeps_its_form),        TEST(configs_take_it),
        TEST(what_cannot_be_followed_is_refused),
    };
    return run_tests(tests, COUNT_OF(tests));
}
