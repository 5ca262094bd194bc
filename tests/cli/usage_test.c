/* Help, and what wrong usage and bad input lead to. */
#include "tests/command.h"

#include <string.h>

static void help_goes_to_standard_output(void)
{
    struct command_result result = MOLT("--help");
    CU_ASSERT_EQUAL(result.status, 0);
    ASSERT_CONTAINS(result.out, "analyze");
    ASSERT_CONTAINS(MOLT("--version").out, molt_version());
    result = MOLT("analyze", "--no-such-flag", "--help");
    CU_ASSERT_EQUAL(result.status, 0);
    ASSERT_CONTAINS(result.out, "--every");
    ASSERT_CONTAINS(result.out, "--backends SPEC");
    ASSERT_CONTAINS(result.out, "clustering");
    result = MOLT("help", "run");
    ASSERT_CONTAINS(result.out, "--set KEY=VALUE");
    ASSERT_CONTAINS(result.out, "remove_edges");
}

static void help_offers_only_what_the_command_can_use(void)
{
    const char *help = MOLT("convert", "--help").out;
    ASSERT_CONTAINS(help, "--window D");
    CU_ASSERT(!strstr(help, "--follow") && !strstr(help, "--lateness"));
    ASSERT_ENDS(MOLT("convert", "in.csv", "-", "--every=1", "--follow"), 2, "has no use here");

    help = MOLT("analyze", "--help").out;
    ASSERT_CONTAINS(help, "--lateness D");
    const char *remark = strstr(help, "only a config");
    CU_ASSERT(remark && remark < strstr(help, "per_node"));
}

/* The input does not exist, so status 2 also shows that usage is checked before it is opened. */
static void wrong_usage_ends_with_status_2(void)
{
    static const struct {
        const char *arguments[7], *message;
    } cases[] = {
        {{NULL}, "usage: molt COMMAND"},
        {{"analyse"}, "unknown command 'analyse'; did you mean 'analyze'?"},
        {{"analyze"}, "INPUT is missing"},
        {{"run"}, "EXPERIMENT.json is missing"},
        {{"analyze", "absent", "other"}, "unexpected argument 'other'"},
        {{"analyze", "absent", "--evry=1d"}, "unknown flag '--evry'; did you mean '--every'?"},
        {{"analyze", "absent", "-quiet"}, "did you mean '--quiet'?"},
        {{"analyze", "absent", "--out"}, "--out needs a value"},
        {{"analyze", "absent", "--out", "--quiet"}, "--out needs a value"},
        {{"analyze", "absent", "--quiet=no"}, "--quiet takes no value"},
        {{"analyze", "absent", "--threads", "0"}, "--threads takes a whole number from 1"},
        {{"analyze", "absent", "--seed", "-1"}, "--seed takes a whole number"},
        {{"analyze", "absent", "--seed", "18446744073709551616"}, "--seed takes a whole number"},
        {{"analyze", "absent", "--every", "soon"}, "soon"},
        {{"analyze", "absent", "--every", "1d", "--batch", "5"}, "batch"},
        {{"analyze", "absent", "--window", "7d"}, "every"},
        {{"analyze", "absent", "--metrics", "degree,clusterin"}, "did you mean 'clustering'?"},
        {{"analyze", "absent", "--metrics", "degree,degree"}, "'degree' is named twice"},
        {{"analyze", "absent", "--start", "linkd"}, "--start: unknown backend 'linkd'"},
        {{"analyze", "absent", "--backends", "global_edges=bitmap"}, "cannot serve global_edges"},
        {{"analyze", "absent", "--start", "array", "--backends", "hash"}, "only one"},
        {{"run", "absent", "--backends", "local_edges=derived"}, "cannot serve local_edges"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct command_result result = command_finish(command_start(cases[i].arguments, -1, -1));
        ASSERT_ENDS(result, 2, cases[i].message);
        CU_ASSERT_STRING_EQUAL(result.out, "");
    }
}

static void bad_input_ends_with_status_1(void)
{
    ASSERT_ENDS(MOLT("analyze", scratch_path("absent.txt")), 1,
                "absent.txt: cannot open: No such file");
    ASSERT_ENDS(MOLT("run", scratch_path("absent.json")), 1,
                "absent.json: cannot open: No such file");
    ASSERT_ENDS(MOLT("analyze", "--", "--help"), 1, "--help: cannot open: No such file");

    const char *bad = scratch_file("bad.txt", "1 2 10\n2 3 20\n3 4 soon\n");
    struct command_result result = MOLT("analyze", bad, "--every", "10", "--quiet");
    ASSERT_ENDS(result, 1, "bad.txt:3");
    ASSERT_CONTAINS(result.err, "soon");
    CU_ASSERT_STRING_EQUAL(result.out, "");

    const char *good = scratch_file("good.txt", "1 2\n");
    ASSERT_ENDS(MOLT("analyze", good, "--costs", scratch_file("costs.json", "{")), 1,
                "costs.json:1");
    ASSERT_ENDS(MOLT("analyze", good, "--out", good), 1, "Not a directory");
}

int main(void)
{
    static const struct test tests[] = {
        TEST(help_goes_to_standard_output),
        TEST(help_offers_only_what_the_command_can_use),
        TEST(wrong_usage_ends_with_status_2),
        TEST(bad_input_ends_with_status_1),
    };
    return run_tests(tests, COUNT_OF(tests));
}
