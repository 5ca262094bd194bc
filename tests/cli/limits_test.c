/* Past each limit there is a clear refusal, also within 2 GiB of address space. */
#include "tests/command.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

static const char *repeated(const char *name, const char *head, const char *part, size_t count)
{
    char *text = malloc(strlen(head) + count * strlen(part) + 1), *end = stpcpy(text, head);
    while (count--)
        end = stpcpy(end, part);
    const char *path = scratch_file(name, text);
    free(text);
    return path;
}

static void declared_sizes(void)
{
    ASSERT_ENDS(MOLT("analyze", scratch_file("a.mtx", "%%MatrixMarket matrix coordinate pattern "
                                                      "general\n4000000000 4000000000 1\n1 2\n")),
                1, "the limit is 10000000 more");
    ASSERT_ENDS(MOLT("analyze", scratch_file("a.net", "*Vertices 2000000000\n*Edges\n1 2\n")), 1,
                "the limit is 10000000 more");
    ASSERT_ENDS(MOLT("analyze", scratch_file("a.graph", "2000000000 1\n2\n1\n")), 1, "cut off");
}

static void lengths_and_nesting(void)
{
    ASSERT_ENDS(MOLT("analyze", repeated("long.txt", "", "abcdefgh", 3 << 20)), 1,
                "limit of 16 MiB");
    ASSERT_ENDS(MOLT("run", repeated("deep.json", "", "[", 100000)), 1, "limit of 1000");
    ASSERT_ENDS(MOLT("analyze", repeated("deep.graphml", "<graphml>", "<a>", 100000)), 1,
                "limit of 1000");
    ASSERT_ENDS(MOLT("analyze", repeated("deep.gml", "graph ", "[ a ", 100000)), 1, "truncated");
    const char *deep = file_text(repeated("deep", "rule A { where ", "(", 100000));
    ASSERT_ENDS(MOLT("transform", scratch_file("deep.rules", formatted("%s }", deep)), "--unit=A"),
                1, "limit of 200");
    const char *wide = file_text(repeated("wide", "rule A { match _", ", _", 5000));
    ASSERT_ENDS(MOLT("transform", scratch_file("wide.rules", formatted("%s }", wide)), "--unit=A"),
                1, "limit of 128");
}

static void generator_sizes(void)
{
    static const char *const generators[] = {"clique:nodes=1000000", "rmat:scale=30",
                                             "random:nodes=1000000,edges=100000000000",
                                             "barabasi_albert:nodes=1000000,edges=100000000000"};
    for (size_t i = 0; i < COUNT_OF(generators); i++)
        ASSERT_ENDS(MOLT("generate", generators[i]), 2, "10000000000");
    ASSERT_ENDS(MOLT("generate", "grid:rows=100000,columns=100000"), 2, "at most 4000000000");
}

static void many_threads(void)
{
    struct command_result result =
        MOLT("compute", "wcc", scratch_file("pair.txt", "1 2\n"), "--threads=1000");
    CU_ASSERT_STRING_EQUAL(sorted_lines(result.out), "1,1\n2,1\nnode,value\n");
}

#ifndef MOLT_SANITIZED
/* It fills 0.7 GiB. With the addresses that it has used and left, that would be over 1.1. */
static void addresses_are_given_back(void)
{
    setrlimit(RLIMIT_AS, &(struct rlimit){(rlim_t)1 << 30, (rlim_t)2 << 30});
    const struct command_result result = MOLT("transform", "experiments/rules/sierpinski.rules",
                                              "--unit=Level", "--param=n=15", "--threads=1");
    ASSERT_ENDS(result, 0, "21523362 nodes");
}
#endif

int main(void)
{
    static const struct test tests[] = {
        TEST(declared_sizes),           TEST(lengths_and_nesting),
        TEST(generator_sizes),          TEST(many_threads),
#ifndef MOLT_SANITIZED
        TEST(addresses_are_given_back),
#endif
    };
#ifndef MOLT_SANITIZED /* the sanitizers reserve terabytes */
    setrlimit(RLIMIT_AS, &(struct rlimit){(rlim_t)2 << 30, (rlim_t)2 << 30});
#endif
    return run_tests(tests, COUNT_OF(tests));
}
