/* molt compute, and programs in experiments. */
#include "tests/command.h"

static const char *roads(void)
{
    return scratch_file("roads.csv", "source,target,weight\n"
                                     "a,b,1\nb,c,2\na,c,5\nc,=d,0.5\nx,y,1\n");
}

static void sssp_prints_a_row_per_node(void)
{
    struct command_result result =
        MOLT("compute", "sssp", roads(), "--source=a", "--out", scratch_path("sssp"));
    ASSERT_ENDS(result, 0, "superstep");
    CU_ASSERT_STRING_EQUAL(result.out, "node,value\na,0\nb,1\nc,3\n=d,3.5\nx,inf\ny,inf\n");
    ASSERT_CONTAINS(file_text(scratch_path("sssp/values.csv")), "'=d");
    const char *summary = scratch_path("sssp/summary.json");
    CU_ASSERT_EQUAL(number_in_file(summary, "supersteps"), 1);
    CU_ASSERT_EQUAL(number_in_file(summary, "edges"), 5);
    CU_ASSERT(number_in_file(summary, "messages") > 0);
    ASSERT_CONTAINS(file_text(summary), "\"active\":\t6");
    ASSERT_CONTAINS(file_text(scratch_path("sssp/report.html")), "message_bytes");
}

static void bfs_stops_at_its_target_or_limit(void)
{
    const char *rope = scratch_file("rope.txt", "1 2\n2 3\n3 4\n4 5\n");
    const char *expected = "node,value\n1,0\n2,1\n3,2\n4,inf\n5,inf\n";
    CU_ASSERT_STRING_EQUAL(MOLT("compute", "bfs", rope, "--source=1", "--target=3").out, expected);
    CU_ASSERT_STRING_EQUAL(MOLT("compute", "bfs", rope, "--source=1", "--superstep-limit=3").out,
                           expected);
}

static double pagerank_supersteps(const char *flag, const char *other_flag)
{
    const char *out = scratch_path("steps");
    ASSERT_ENDS(MOLT("compute", "pagerank", roads(), "--out", out, flag, other_flag), 0, "done");
    return number_in_file(scratch_path("steps/summary.json"), "supersteps");
}

static void pagerank_stops_at_its_tolerance(void)
{
    const double loose = pagerank_supersteps("--tolerance=1e-2", NULL);
    CU_ASSERT(loose > 2 && loose < 21 && pagerank_supersteps("--tolerance=1e-12", NULL) > 21);
    CU_ASSERT_EQUAL(pagerank_supersteps("--tolerance=1e-12", "--iterations=5"), 6);
    CU_ASSERT(pagerank_supersteps("--tolerance=1e-300", NULL) < 5000);
    CU_ASSERT(tables_agree(
        MOLT("compute", "pagerank", roads(), "--tolerance=1e-2").out,
        MOLT("compute", "pagerank", roads(), formatted("--iterations=%.0f", loose - 1)).out));
    ASSERT_ENDS(MOLT("compute", "pagerank", roads(), "--tolerance=0"), 2, "above 0");
    ASSERT_ENDS(MOLT("compute", "pagerank", roads(), "--tolerance=1e-3", "--damping=1"), 2,
                "give --iterations too");
    ASSERT_ENDS(MOLT("compute", "wcc", roads(), "--tolerance=1"), 2, "wcc takes no --tolerance");
}

/* Only the ratios among a node's weights count, and a node whose edges all weigh 0 dangles. */
static void weighted_pagerank_takes_weights_of_any_size(void)
{
    const char *plain = scratch_file("plain.txt", "1 2 1\n1 3 3\n2 1 1\n2 3 1\n");
    const char *extreme =
        scratch_file("extreme.txt", "1 2 0.5e308\n1 3 1.5e308\n2 1 1e-320\n2 3 1e-320\n3 1 0\n");
    const char *expected = MOLT("compute", "pagerank", plain, "--directed", "--weighted").out;
    CU_ASSERT(!tables_agree(MOLT("compute", "pagerank", plain, "--directed").out, expected));
    CU_ASSERT(tables_agree(MOLT("compute", "pagerank", extreme, "--directed", "--weighted").out,
                           expected));
    ASSERT_ENDS(
        MOLT("compute", "pagerank", scratch_file("minus.txt", "1 2 1\n2 3 -4\n"), "--weighted"), 1,
        "pagerank cannot take a negative weight");

    const char *wide = scratch_file("wide.txt", "a b 1e200\nb a 1e200\nc a 1e-200\na c 1e200\n");
    ASSERT_CONTAINS(MOLT("analyze", wide, "--directed", "--weighted", "--metrics=pagerank").out,
                    ",0.486486");

    const char *config = scratch_file(
        "weighted.json", "{\"graph\": {\"file\": \"plain.txt\", \"directed\": true}, \"program\": "
                         "{\"name\": \"pagerank\", \"weighted\": true, \"tolerance\": 1e-13}}");
    ASSERT_ENDS(MOLT("run", config, "--out", scratch_path("weighted")), 0, "done");
    CU_ASSERT(tables_agree(
        file_text(scratch_path("weighted/values.csv")),
        MOLT("compute", "pagerank", plain, "--directed", "--weighted", "--iterations=300").out));
}

static void faults_are_named(void)
{
    ASSERT_ENDS(MOLT("compute", "bfs", roads(), "--source=q"), 1, "the source 'q' is not a node");
    struct command_result result =
        MOLT("compute", "sssp", scratch_file("minus.txt", "1 2 1\n2 3 -4\n"), "--source=1");
    ASSERT_ENDS(result, 1, "negative weight, and the edge from '2' to '3' has -4");
    CU_ASSERT_STRING_EQUAL(result.out, "");
    ASSERT_ENDS(MOLT("compute", "bfs", roads()), 2, "bfs needs --source");
    ASSERT_ENDS(MOLT("compute", "pagernk", roads()), 2, "did you mean 'pagerank'");
    ASSERT_ENDS(MOLT("compute", "pagerank", roads(), "--damping=2"), 2, "from 0 to 1");
    ASSERT_ENDS(MOLT("compute", "wcc", roads(), "--resume"), 2, "needs --checkpoint");
    ASSERT_ENDS(MOLT("compute", "wcc", "-", "--watch"), 2, "needs a file");
    ASSERT_ENDS(MOLT("compute", "wcc", roads(), "--output", roads()), 1, "is an input");
    ASSERT_ENDS(MOLT("compute", "wcc", roads(), "--memory-limit=1k"), 1, "memory limit");
}

static const char *growing_rope(void)
{
    scratch_file("growing.txt", "1 2 0\n2 3 0\n3 4 0\n4 5 0\n5 6 0\n6 7 0\n1 7 1\n7 8 2\n");
    return scratch_file("growing.json",
                        "{\"graph\": {\"file\": \"growing.txt\"}, \"batches\": {\"every\": 1}, "
                        "\"program\": {\"name\": \"bfs\", \"source\": 1, \"batches_at\": [2]}}");
}

static void batches_enter_at_their_supersteps(void)
{
    struct command_result result = MOLT("run", growing_rope(), "--out", scratch_path("run"));
    ASSERT_ENDS(result, 0, "done");
    ASSERT_CONTAINS(result.out,
                    "batch,time,nodes,edges,self_loops,active,messages,message_bytes\n");
    ASSERT_CONTAINS(result.out, "\n2,,7,6,0,");
    ASSERT_CONTAINS(result.out, "\n3,2,7,7,0,");
    CU_ASSERT_STRING_EQUAL(file_text(scratch_path("run/values.csv")),
                           "node,value\n1,0\n2,1\n3,2\n4,3\n5,3\n6,2\n7,1\n8,2\n");
    ASSERT_ENDS(MOLT("run", growing_rope(), "--set=program.source=null"), 1,
                "program: bfs needs source");
    ASSERT_ENDS(MOLT("run", growing_rope(), "--set=program.batches_at=[3,1]"), 1, "batches_at");
}

static void the_shipped_program_runs_alike_in_every_setup(void)
{
    ASSERT_ENDS(MOLT("run", "experiments/live-bfs.json", "--set=scale=0.01", "--set=runs=1",
                     "--set=compare=five_ways"),
                0, "");
}

int main(void)
{
    static const struct test tests[] = {
        TEST(sssp_prints_a_row_per_node),
        TEST(bfs_stops_at_its_target_or_limit),
        TEST(pagerank_stops_at_its_tolerance),
        TEST(weighted_pagerank_takes_weights_of_any_size),
        TEST(faults_are_named),
        TEST(batches_enter_at_their_supersteps),
        TEST(the_shipped_program_runs_alike_in_every_setup),
    };
    return run_tests(tests, COUNT_OF(tests));
}
