/* molt transform and molt match on the shipped rules. */
#include "tests/command.h"

#include <string.h>

static void mutual_exclusion_ends_with_its_counts(void)
{
    static const char *const units[] = {"STS", "ALAP", "LTS"};
    for (size_t i = 0; i < 2 * COUNT_OF(units); i++) {
        struct command_result result =
            MOLT("transform", "experiments/rules/mutex.rules", "--unit", units[i / 2],
                 "--param=n=30", i % 2 ? "--engine=bsp" : NULL);
        CU_ASSERT_EQUAL(number_in_output(result, "success"), 1);
        CU_ASSERT_EQUAL(number_in_output(result, "nodes"), i < 2 ? 31 : 60);
        CU_ASSERT_EQUAL(number_in_output(result, "edges"), i < 2 ? 31 : 60);
    }
}

static void an_experiment_transforms_and_profiles_each_rule(void)
{
    ASSERT_ENDS(MOLT("run", "experiments/sierpinski.json", "--set=transform.parameters.n=7",
                     "--profile", "--out", scratch_path("out")),
                0, "done");
    const char *summary = scratch_path("out/summary.json");
    CU_ASSERT_EQUAL(number_in_file(summary, "node_types.Vertex"), 3282);
    CU_ASSERT_EQUAL(number_in_file(summary, "edge_types.conn"), 2187);
    ASSERT_CONTAINS(file_text(scratch_path("out/profile.json")), "\"Divide\"");
    ASSERT_ENDS(MOLT("run", "experiments/sierpinski.json", "--set=transform.units=Level"), 1,
                "did you mean \"unit\"");
}

static void stairs_lower_the_peak_and_change_no_count(void)
{
    const char *net = scratch_path("net.csv"), *summary = scratch_path("net/summary.json");
    double peaks[2];
    ASSERT_ENDS(MOLT("generate", "grid:rows=30,columns=30", "--output", net), 0, "wrote");
    for (size_t i = 0; i < 2; i++) {
        struct command_result result =
            MOLT("match", "experiments/rules/ropes.rules", net, "--rule=ForRope3", "--count",
                 "--engine=bsp", "--segments=1", i ? "--stairs=3" : "--explain", "--out",
                 scratch_path("net"));
        CU_ASSERT_STRING_EQUAL(result.out, "10088\n"); /* d(d - 1), summed over the degrees */
        ASSERT_ENDS(result, 0, i ? "done" : "scan n");
        peaks[i] = number_in_file(summary, "peak_partial_matches");
    }
    CU_ASSERT(peaks[1] < peaks[0]);
}

static void a_plan_numbers_its_searches_and_labels_its_estimates(void)
{
    const char *rules = scratch_file("plan.rules", "node V { e -> V }\n"
                                                   "rule R { match a: V forbid x: V -e-> a\n"
                                                   "         where count(a -e-> y: V) > 1 }\n");
    const char *plan =
        MOLT("match", rules, scratch_file("plan.csv", "1,2\n"), "--rule=R", "--explain").err;
    ASSERT_CONTAINS(plan, "search #1 (exists):\n");
    ASSERT_CONTAINS(plan, "check not search #1\n");
    ASSERT_CONTAINS(plan, "search #2 (count):\n");
    ASSERT_CONTAINS(plan, "check search #2 > 1\n");
    ASSERT_CONTAINS(plan, " partial matches)\n");
}

static void a_stopped_run_resumes_and_another_is_noticed(void)
{
#define LEVEL                                                                                      \
    "transform", "experiments/rules/sierpinski.rules", "--unit=Level", "--checkpoint", folder
    const char *folder = scratch_path("saved");
    ASSERT_ENDS(MOLT(LEVEL, "--param=n=9", "--checkpoint-every=1", "--step-limit=9"), 1,
                "step limit");
    ASSERT_ENDS(MOLT(LEVEL, "--param=n=8", "--resume"), 1, "a different unit, parameters");
    struct command_result result = MOLT(LEVEL, "--param=n=9", "--resume", "--engine=bsp");
    ASSERT_ENDS(result, 0, "resuming after step 1");
    CU_ASSERT_EQUAL(number_in_output(result, "nodes"), 29526);
}

static void the_manual_s_example_runs(void)
{
    const char *start = strstr(file_text("docs/rules.md"), "version 1\n");
    const char *rules =
        scratch_file("manual.rules", formatted("%.*s", (int)(strstr(start, "```") - start), start));
    const char *graph = scratch_file("people.json", "[[1],0,[[[2],1]]]\n[[2],0,[[[3],1]]]\n"
                                                    "[[3],0,[[[4],1]]]\n[[4],0,[],{\"age\":5}]\n");
    CU_ASSERT_EQUAL(
        number_in_output(MOLT("transform", rules, graph, "--unit=Close"), "edge_types.knows"), 4);
}

int main(void)
{
    static const struct test tests[] = {
        TEST(mutual_exclusion_ends_with_its_counts),
        TEST(an_experiment_transforms_and_profiles_each_rule),
        TEST(stairs_lower_the_peak_and_change_no_count),
        TEST(a_plan_numbers_its_searches_and_labels_its_estimates),
        TEST(a_stopped_run_resumes_and_another_is_noticed),
        TEST(the_manual_s_example_runs),
    };
    return run_tests(tests, COUNT_OF(tests));
}
