/* Rules that have a choice of match make the same choice, however the graph is kept. */
#include "tests/command.h"

#include <string.h>

static const char rules_text[] =
    "node V { c: int  d: int = -1  e -> V  up -> V }\n"
    "node M { n: int  of -> V  next -> M }\n"
    "node Cur { at -> one V }\n"
    "rule Pair { match a: V -e-> b: V where a.c == 0 and b.c == 0 set a.c = 1 set b.c = 1 create "
    "m: M -of-> a, m -of-> b }\n"
    "unit Matching { loop Pair }\n"
    "rule Mark { match a: V -e-> b: V create m: M -of-> a, m -of-> b }\n"
    "unit Marks { all Mark }\n"
    "rule Split { match a: V, b: V delete a -e-> b create a -e-> m: V -e-> b }\n"
    "unit Splits { all Split repeat 50 Split }\n"
    "rule Fan { match a: V create m: M -of-> a each { match a -e-> b: V create m -next-> k: M "
    "-of-> b } }\n"
    "unit Fans { all Fan repeat 20 Fan }\n"
    "rule Cut { match a: V -e-> b: V -e-> c: V, a -e-> c delete a -e-> b }\n"
    "unit Cuts { loop Cut }\n"
    "rule Drop { match a: V -e-> b: V forbid b -e-> _: V require x: V -e-> a detach a }\n"
    "unit Drops { loop Drop all Mark }\n"
    "rule Begin { match a: V where a.c == 0 create k: Cur -at-> a set a.c = 1 }\n"
    "rule Fwd { match k: Cur, a: V -e-> b: V where b.c == 0 delete k -at-> a create k -at-> b, b "
    "-up-> a set b.c = 1 }\n"
    "rule Back { match k: Cur, a: V, b: V delete k -at-> b, b -up-> a create k -at-> a set b.c = 2 "
    "create m: M -of-> b }\n"
    "rule End { match k: Cur detach k }\n"
    "unit Dfs { loop { Begin loop first { Fwd Back } End } }\n"
    "rule Never { match a: V where a.c == 7 }\n"
    "unit Undone { repeat 200 { try { Split Drop Never } random { Pair Cut Split } } }\n";

static const char *const settings[][2] = {{"--threads=2", NULL},
                                          {"--threads=3", "--backends=linked"},
                                          {"--threads=1", "--backends=hash"},
                                          {"--threads=2", "--backends=sorted"},
                                          {"--threads=2", "--backends=edge_type=single"},
                                          {"--start=linked", "--objective=memory"}};

static void check_unit(const char *rules, const char *input, const char *unit, const char *engine)
{
    const char *output = scratch_path("result.graphml");
    ASSERT_ENDS(MOLT("transform", rules, input, "--directed", "--unit", unit, engine, "--output",
                     output, "--threads=1", "--backends=array"),
                0, "done");
    const char *expected = file_text(output);
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        const struct command_result result =
            MOLT("transform", rules, input, "--directed", "--unit", unit, engine, "--output",
                 output, settings[i][0], settings[i][1]);
        ASSERT_ENDS(result, 0, "done");
        CU_ASSERT(number_in_output(result, "applications") > 1);
        if (strcmp(file_text(output), expected) != 0)
            ASSERT_CONTAINS("the same output", formatted("%s %s %zu", unit, engine, i));
    }
}

/* Its hubs are too long for the default backend's array. */
static void check_units(const char *engine)
{
    static const char *const units[] = {"Matching", "Marks", "Splits", "Fans",
                                        "Cuts",     "Drops", "Dfs",    "Undone"};
    const char *rules = scratch_file("choices.rules", rules_text);
    const char *input = scratch_path("hubs.csv");
    ASSERT_ENDS(MOLT("generate", "rmat:scale=9", "--directed", "--output", input), 0, "wrote");
    for (size_t i = 0; i < COUNT_OF(units); i++)
        check_unit(rules, input, units[i], engine);
}

static void the_local_executor_gives_one_result(void)
{
    check_units("--engine=local");
}

static void the_bsp_executor_gives_one_result(void)
{
    check_units("--engine=bsp");
}

int main(void)
{
    static const struct test tests[] = {
        TEST(the_local_executor_gives_one_result),
        TEST(the_bsp_executor_gives_one_result),
    };
    return run_tests(tests, COUNT_OF(tests));
}
