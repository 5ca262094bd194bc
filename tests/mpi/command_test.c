/* molt-mpi on generated graphs: large exchanges, live updates, failures and killed ranks. */
#include "tests/mpi/launcher.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SIERPINSKI "transform", "experiments/rules/sierpinski.rules", "--unit=Level"

static const char *graph(const char *generator)
{
    const char *path = scratch_path("graph.csv");
    command_use_ranks(0);
    ASSERT_ENDS(MOLT("generate", generator, "--output", path), 0, "wrote");
    return path;
}

static void buffers_of_many_rounds_arrive_whole(void)
{
    const char *input = graph("rmat:scale=13,edge_factor=16"), *out = scratch_path("out");
    const char *alone = sorted_lines(MOLT("compute", "lcc", input).out);
    command_use_ranks(3);
    CU_ASSERT(tables_agree(
        sorted_lines(MOLT("compute", "lcc", input, "--threads=2", "--out", out).out), alone));
    CU_ASSERT(number_in_file(scratch_path("out/summary.json"), "bytes_between_ranks") > 2e7);
    CU_ASSERT(file_text(scratch_path("out/rank-2/profile.json")) != NULL);
}

static void a_changed_file_enters_on_every_rank(void)
{
    const char *input = scratch_file("live.txt", "a b\nb c\nc d\nd e\n");
    const char *output = scratch_path("depths.csv");
    command_use_ranks(3);
    pid_t command = command_start((const char *[]){"compute", "bfs", input, "--source=a", "--watch",
                                                   "--output", output, NULL},
                                  -1, -1);
    CU_ASSERT(file_comes_to_hold(output, "e,4"));
    rename(scratch_file("next.txt", "a b\nb c\nc d\nd e\na e\ne f\n"), input);
    CU_ASSERT(file_comes_to_hold(output, "f,2"));
    rename(scratch_file("next.txt", "a b\nc d\nb f\nf c\n"), input);
    CU_ASSERT(file_comes_to_hold(output, "d,4"));
    CU_ASSERT_STRING_EQUAL(sorted_lines(file_text(output)),
                           "a,0\nb,1\nc,3\nd,4\nf,2\nnode,value\n");
    kill(a_rank_of(command), SIGTERM);
    ASSERT_ENDS(command_finish(command), 0, "done");
}

static void assert_one_message(struct command_result result, int status, const char *part)
{
    ASSERT_ENDS(result, status, part);
    const char *first = strstr(result.err, "molt: ");
    CU_ASSERT(first && !strstr(first + 1, "molt: "));
}

static void an_error_on_one_rank_ends_all(void)
{
    const char *input = scratch_file("weights.txt", "1 2 1\n2 3 1\n3 4 1\n4 5 -1\n");
    command_use_ranks(4);
    assert_one_message(MOLT("compute", "sssp", input, "--source=1"), 1, "has -1");
    assert_one_message(MOLT("compute", "bfs", input, "--source=9"), 1, "'9'");
    assert_one_message(MOLT("compute", "bfs", input), 2, "--source");
    assert_one_message(MOLT("compute", "wcc", "-"), 2, "standard input");
    assert_one_message(MOLT("compute", "wcc", input, "--output=/dev/full"), 1, "/dev/full");
    mkdir(scratch_path("blocked"), 0700);
    scratch_file("blocked/rank-2", "");
    assert_one_message(MOLT("compute", "wcc", input, "--out", scratch_path("blocked")), 1,
                       "rank-2");
    assert_one_message(MOLT(SIERPINSKI, "--param=n=14", "--memory-limit=4MiB"), 1, "limit");
}

static void ranks_replace_an_older_run_together(void)
{
    const char *input = scratch_file("path.txt", "1 2\n2 3\n3 4\n"), *out = scratch_path("again");
    const char *summary = scratch_path("again/summary.json");
    command_use_ranks(4);
    ASSERT_ENDS(MOLT("compute", "wcc", input, "--out", out), 0, "done");
    const char *notes = scratch_file("again/rank-3/notes.txt", "mine");

    const char *report = scratch_path("again/rank-1/report.html");
    CU_ASSERT_FATAL(unlink(report) == 0 && symlink("/dev/full", report) == 0);
    command_use_ranks(3);
    assert_one_message(MOLT("compute", "wcc", input, "--out", out), 1, "No space left");
    CU_ASSERT_EQUAL(number_in_file(summary, "ranks"), 4);
    CU_ASSERT_EQUAL(number_in_file(scratch_path("again/rank-2/summary.json"), "ranks"), 4);
    CU_ASSERT_FATAL(unlink(report) == 0);

    command_use_ranks(2);
    assert_one_message(MOLT(SIERPINSKI, "--param=n=14", "--memory-limit=4MiB", "--out", out), 1,
                       "limit");
    CU_ASSERT(number_in_file(summary, "ranks") == 2 && number_in_file(summary, "complete") == 0);
    CU_ASSERT_EQUAL(number_in_file(scratch_path("again/rank-1/summary.json"), "complete"), 0);
    CU_ASSERT(access(scratch_path("again/rank-2"), F_OK) != 0);
    CU_ASSERT(file_text(notes) && !file_text(scratch_path("again/rank-3/metrics.csv")));

    command_use_ranks(0);
    ASSERT_ENDS(MOLT("analyze", input, "--out", out), 0, "done");
    CU_ASSERT(access(scratch_path("again/rank-1"), F_OK) != 0);
}

/* Kills a rank as soon as there is a checkpoint, and resumes on fewer ranks. */
static struct command_result killed_and_resumed(const char **arguments, const char *folder)
{
    command_use_ranks(3);
    pid_t command = command_start(arguments, -1, -1);
    const char *part = formatted("%s/checkpoint-*-2.molt", folder);
    CU_ASSERT(files_come_to_exist(part, 2));
    kill(a_rank_of(command), SIGKILL);
    CU_ASSERT_NOT_EQUAL(command_finish(command).status, 0);
    command_use_ranks(2);
    struct command_result result = command_finish(command_start(arguments, -1, -1));
    ASSERT_ENDS(result, 0, "resuming after");
    return result;
}

static void a_job_with_a_killed_rank_resumes(void)
{
    const char *input = graph("random:nodes=5000,edges=40000"), *folder = scratch_path("ranks");
    const char *alone = sorted_lines(MOLT("compute", "pagerank", input, "--iterations=100").out);
    struct command_result result = killed_and_resumed(
        (const char *[]){"compute", "pagerank", input, "--iterations=100", "--checkpoint", folder,
                         "--checkpoint-every=1", "--resume", NULL},
        folder);
    CU_ASSERT(tables_agree(sorted_lines(result.out), alone));

    folder = scratch_path("rules");
    result = killed_and_resumed((const char *[]){SIERPINSKI, "--param=n=12", "--checkpoint", folder,
                                                 "--checkpoint-every=1", "--resume", NULL},
                                folder);
    CU_ASSERT(number_in_output(result, "nodes") == 797163 &&
              number_in_output(result, "ranks") == 2);
    CU_ASSERT_EQUAL(number_in_output(result, "edges"), 1594323);
}

static void weights_in_rules_are_those_of_one_process(void)
{
    const char *rules =
        scratch_file("weights.rules", "node V { e -> V  unused -> V }\n"
                                      "rule Add { match a: V -e-> b: V set weight(a -e-> b) = "
                                      "weight(a -e-> b) + degree(b <-e-) }\n"
                                      "rule Cut { match a: V -e-> b: V delete a -e-> b }\n"
                                      "unit U { all Add not { all Add all Cut fail } all Add }");
    const char *graph =
        scratch_file("weights.csv", "source,target,weight\n1,2,5\n2,3,0.5\n1,3,1\n");
    const char *output = scratch_path("weights.graphml"), *alone = NULL;
    for (unsigned ranks = 0; ranks <= 4; ranks += 2) {
        command_use_ranks(ranks);
        ASSERT_ENDS(MOLT("transform", rules, graph, "--directed", "--unit=U", "--engine=bsp",
                         "--output", output),
                    0, "--edge-type");
        const char *lines = sorted_lines(file_text(output));
        alone = alone ? alone : lines;
        CU_ASSERT_STRING_EQUAL(lines, alone);
    }
    ASSERT_CONTAINS(alone, ">4.5<");
}

int main(void)
{
    static const struct test tests[] = {
        TEST(buffers_of_many_rounds_arrive_whole), TEST(a_changed_file_enters_on_every_rank),
        TEST(an_error_on_one_rank_ends_all),       TEST(ranks_replace_an_older_run_together),
        TEST(a_job_with_a_killed_rank_resumes),    TEST(weights_in_rules_are_those_of_one_process),
    };
    int status = launcher_status();
    return status ? status : run_tests(tests, COUNT_OF(tests));
}
