/* Small files of the kinds that tempt a reader to take the wrong graph and say nothing. */
#include "tests/command.h"

#include <string.h>

struct awkward {
    const char *file, *command;
    const char *out; /* a part of standard output, or NULL where the file is refused */
    const char *err; /* a part of the warning or the refusal; NULL where there must be none */
};

static void check(const struct awkward *cases, size_t count)
{
    for (const struct awkward *row = cases; row < cases + count; row++) {
        const char *arguments[16] = {NULL};
        char *words = (char *)formatted("%s --quiet", row->command), *rest;
        size_t length = 0;
        for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
            arguments[length++] = word;
        arguments[length] = formatted("tests/cli/awkward/%s", row->file);
        const struct command_result result = command_finish(command_start(arguments, -1, -1));
        ASSERT_ENDS(result, row->out ? 0 : 1, row->err ? row->err : "");
        ASSERT_CONTAINS(result.out, row->out ? row->out : "");
        CU_ASSERT_STRING_EQUAL(row->err ? "" : result.err, "");
    }
}

/* After the batch and its time come the nodes, the edges and the self-loops. */
static void tables_are_read_by_their_evidence(void)
{
    static const struct awkward cases[] = {
        {"contacts-tij.dat", "analyze", "\n0,,3,3,", NULL},
        {"contacts-tij.dat", "analyze --every 40", "\n3,120,3,3,", NULL},
        {"spells-start-end.csv", "analyze", "\n0,,3,3,", NULL},
        {"spells-networkdynamic.csv", "analyze", "\n0,,3,3,", NULL},
        {"transfers.csv", "analyze", "\n0,,3,3,", NULL},
        {"bike-trips.csv", "analyze", "\n0,,3,2,", NULL},
        {"neo4j-rels.csv", "analyze", "\n0,,4,2,", NULL},
        {"matrix-labelled.csv", "analyze", "\n0,,4,4,", NULL},
        {"matrix-bare.txt", "analyze", "\n0,,4,4,", NULL},
        {"user-item.csv", "analyze", "", "--bipartite"},
        {"user-item.csv", "analyze --bipartite", "\n0,,4,3,0,", NULL},
        {"jodie.csv", "analyze --bipartite", "\n0,,4,3,", NULL},
        {"unknown-header.csv", "analyze", "\n0,,3,2,", NULL},
        {"pandas-default.csv", "analyze", "\n0,,3,3,", NULL},
        {"r-write-table.txt", "analyze", "\n0,,3,3,", NULL},
        {"intervals.csv", "analyze --every 1d --metrics reciprocity",
         "Z,2,1,0,1\n2,2020-01-03T00:00:00Z,0,0,0,0\n3,2020-01-04T00:00:00Z,2,1,0,1\n4,2020-01-"
         "05T00:00:00Z,0,0,0,0\n5,2020-01-06T00:00:00Z,2,1,0,1\n6,2020-01-07T00:00:00Z,0,0,0,0\n",
         NULL},
        {"gephi-directed.csv", "compute sssp --source a", "\nb,1\nc,inf\n", NULL},
    };
    check(cases, COUNT_OF(cases));
}

static void doubts_are_warned_of(void)
{
    static const struct awkward cases[] = {
        {"r-na.csv", "analyze", "\n0,,4,1,", "lack a source or a target"},
        {"r-sci.csv", "analyze", "", "1e+05 and 100000 are different nodes"},
        {"near-names.csv", "analyze", "\n0,,5,", "differ only in case"},
        {"empty-target.csv", "analyze", "\n0,,3,1,", "lack a source or a target"},
        {"zero-weight.csv", "analyze", "\n0,,3,2,", "--min-weight"},
        {"zero-weight.csv", "analyze --min-weight 1", "\n0,,3,1,", NULL},
        {"count-line.txt", "analyze", "", "line 1 is read as an edge, but may hold the counts"},
        {"sssp-minutes.csv", "compute sssp --source a", "", "--weight minutes"},
        {"sssp-minutes.csv", "compute sssp --source a --weight minutes", "\nc,30\n", NULL},
        {"streets-length.graphml", "compute sssp --source 1", "", "--weight length"},
        {"streets-length.graphml", "compute sssp --source 1 --weight length", "\n3,30.5\n", NULL},
        {"parallel.csv", "compute sssp --source a", "\nb,9\n", "--repeated min"},
        {"parallel.csv", "compute sssp --source a --repeated min", "\nb,2\nc,3\n", NULL},
        {"loop-pagerank.txt", "compute pagerank --directed", "", "self-loops"},
        {"weighted-pagerank.csv", "compute pagerank --directed", "", "--weighted"},
        {"weighted-pagerank.csv", "compute pagerank --directed --weighted --tolerance 1e-9",
         "\nb,0.459", NULL},
        {"weighted-pagerank.csv", "compute pagerank --directed --weighted --tolerance 1e-9",
         "\nc,0.054", NULL},
    };
    check(cases, COUNT_OF(cases));
}

static void other_formats_are_read_or_refused_by_name(void)
{
    static const struct awkward cases[] = {
        {"no-banner.mtx", "analyze", "\n0,,4,3,", NULL},
        {"dimacs.gr", "compute sssp --source 1", "\n3,9\n", NULL},
        {"dimacs.col", "analyze", "\n0,,3,3,", NULL},
        {"cytoscape.sif", "analyze", NULL, "SIF"},
        {"gephi.gdf", "analyze", NULL, "GDF"},
        {"yed.tgf", "analyze", NULL, "TGF"},
        {"named-nodes.graphml", "compute bfs --source ann", NULL, "--label name"},
        {"named-nodes.graphml", "compute bfs --source ann --label name", "\ncy,2\n", NULL},
        {"out.cut-short", "analyze", NULL, "declares 5 rows, and the file has 2"},
        {"keys-by-case.gml", "analyze", "\n0,,2,1,", NULL},
        {"keys-by-case.graphml", "compute sssp --source a", "\nb,2\n", NULL},
        {"references.net", "compute wcc", "\nZ\xc3\xbcrich,", NULL},
        {"references.net", "compute wcc", "\n\"a \"\"b\"\"\",", NULL},
        {"no-id.gml", "analyze", "\n0,,2,0,", NULL},
        {"two-line-declaration.graphml", "compute wcc",
         "\xc5\x81\xc3\xb3"
         "d\xc5\xba,",
         NULL},
    };
    check(cases, COUNT_OF(cases));
}

int main(void)
{
    const struct test tests[] = {
        TEST(tables_are_read_by_their_evidence),
        TEST(doubts_are_warned_of),
        TEST(other_formats_are_read_or_refused_by_name),
    };
    return run_tests(tests, COUNT_OF(tests));
}
