/* Ranks that share an edge list get the graph, notes and errors of reading it alone. */
#include "core/bsp/cluster/shard.h"
#include "core/bsp/cluster/shared_reading.h"
#include "core/bsp/engine/snapshot_write.h"
#include "core/io/stream/input.h"
#include "support/random.h"
#include "support/text.h"
#include "tests/command.h"
#include "tests/ranks.h"

#include <stdlib.h>

enum {
    ROWS = 6000
};

struct outcome {
    char notes[4096];
    uint64_t sums[2]; /* the fingerprint, and the repeated edges */
    uint64_t updates, sent;
};

struct reading {
    const char *path;
    struct input_options options;
    struct outcome ranks[MOST_TEST_RANKS];
};

static void keep_note(void *context, const char *line)
{
    struct outcome *outcome = context;
    text_append(outcome->notes, sizeof outcome->notes, "%s\n", line);
}

static molt_status read_on_rank(struct cluster *cluster, void *context, molt_error *error)
{
    struct reading *reading = context;
    struct outcome *outcome = &reading->ranks[cluster->rank];
    struct input_options options = reading->options;
    options.notes = (struct notes){.write = keep_note, .context = outcome};
    share_reading(&options, cluster);
    struct batch_source *source = NULL;
    struct batch_info info;
    molt_graph *graph = NULL;
    molt_status status = input_open(reading->path, &options, &source, error);
    if (status >= 0 && (status = molt_graph_create(&graph, source->kind)) >= 0) {
        shard_graph(graph, cluster);
        molt_set_threads(graph, 1 + cluster->rank % 2);
        status = source->apply_next(source, graph, &info, error);
    }
    if (status >= 0) {
        outcome->sums[0] = graph_fingerprint(graph);
        outcome->sums[1] = info.unchanged[MOLT_ADD_EDGE];
        outcome->updates = info.updates;
        outcome->sent = cluster->bytes_sent;
        status = cluster_sum(cluster, outcome->sums, COUNT_OF(outcome->sums));
    }
    if (source)
        source->close(source);
    molt_graph_destroy(graph);
    return status;
}

/* `said` is a part of the notes or of the error. */
static void assert_reads_alike(const char *path, struct input_options options, const char *said)
{
    static struct reading alone, spread;
    molt_error expected = {""}, found;
    alone = (struct reading){.path = path, .options = options};
    const molt_status status = on_ranks(1, read_on_rank, &alone, &expected);
    ASSERT_CONTAINS(status < 0 ? expected.message : alone.ranks->notes, said);
    for (unsigned ranks = 2; ranks <= 7; ranks += ranks - 1) {
        spread = (struct reading){.path = path, .options = options};
        CU_ASSERT_EQUAL(on_ranks(ranks, read_on_rank, &spread, &found), status);
        CU_ASSERT_STRING_EQUAL(spread.ranks->notes, alone.ranks->notes);
        CU_ASSERT(!memcmp(spread.ranks->sums, alone.ranks->sums, sizeof alone.ranks->sums));
        CU_ASSERT_EQUAL(spread.ranks->updates, alone.ranks->updates);
        if (status < 0)
            CU_ASSERT_STRING_EQUAL(found.message, expected.message)
        else
            CU_ASSERT(spread.ranks[ranks - 1].sent > 2000); /* the last rank has parsed rows too */
    }
}

/* In `row`, each # is a random number below 60. `odd` stands for every 997th row from 4000 on. */
static const char *table(const char *head, const char *row, const char *odd)
{
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    struct random random = {1};
    fputs(head, stream);
    for (size_t i = 0; i < ROWS; i++)
        for (const char *at = odd && i >= 4000 && (i - 4000) % 997 == 0 ? odd : row; *at; at++)
            if (*at == '#')
                fprintf(stream, "%u", (unsigned)random_below(&random, 60));
            else
                putc(*at, stream);
    fclose(stream);
    const char *path = scratch_file("edges.csv", text);
    free(text);
    return path;
}

static const struct input_options defaults;

static void rows_keep_their_order(void)
{
    const char *weighted = table("source,target,weight\n", "n#,#,#.#1234567890123456\n", NULL);
    assert_reads_alike(weighted, defaults, "columns read as");
    assert_reads_alike(weighted, (struct input_options){.repeated = REPEATED_SUM}, "");
    assert_reads_alike(weighted, (struct input_options){.has_min_weight = true, .min_weight = 50},
                       "");
    assert_reads_alike(weighted, (struct input_options){.bipartite = true}, "");
    assert_reads_alike(table("source,target,weight,time\n", "#,#,1#,#\n", NULL), defaults, "time");
    assert_reads_alike(table("source,target,weight\n", "#,#,2\n", "70,71,#\n"),
                       (struct input_options){.result_uses_weights = true},
                       "repeated with different");
    assert_reads_alike(table("source,target,op\n", "#,#,+\n#,#,-\n", NULL), defaults, "op");
    assert_reads_alike(table("Source,Target,Type\n", "a#,b#,Undirected\n", "#,#,Directed\n"),
                       defaults, "");
}

static void stripes_may_start_anywhere(void)
{
    assert_reads_alike(table("\xef\xbb\xbf", "# #\r\n", NULL), defaults, "");
    assert_reads_alike(table("", "# #\r", NULL), defaults, "");
    assert_reads_alike(table("", "\n# #\n\n% a comment", NULL), defaults, "");
    assert_reads_alike(
        table("source,target\n", "\"a#\n1,2\n\",\"\xc3\xa9#\"\n#,#\n#,#\n#,#\n#,#\n", NULL),
        defaults, "");
}

static void what_a_late_row_settles_holds_for_all(void)
{
    assert_reads_alike(table("source;target;weight\n", "#;#;1#\n", "#;#;2,5\n"), defaults, "");
    assert_reads_alike(table("source,target\n", "a#,b#\n", "caf\xe9#,b#\n"), defaults,
                       "line 4002 is not UTF-8");
    assert_reads_alike(table("source,target,weight\n", "#,#,1#\n", "#,#,0\n"), defaults,
                       "line 4002 has the weight 0");
    assert_reads_alike(table("source,target,weight\n", "#,#,1#\n", "#,#,\n"), defaults,
                       "3, the first on line 4002");
    assert_reads_alike(table("source,target\n", "a#,a#\n", "NA,a1\nlone#,\nsource,target\n"),
                       defaults, "NA on line 4002");
}

static void the_first_error_gives_its_line(void)
{
    assert_reads_alike(table("source,target,weight\n", "#,#,1#\n", "#,#,heavy\n"), defaults,
                       "edges.csv:4002: the weight 'heavy'");
    assert_reads_alike(table("", "# #\r\n", "# \x01#\r\n"), defaults,
                       "edges.csv:4001: the control");
    assert_reads_alike(table("source,target\n", "#,#\n", "\xc3\xa9,1\n#,#\n\xe9,2\n"), defaults,
                       "edges.csv:4004: this line is not valid UTF-8");
    assert_reads_alike(table("% sym unweighted\n% 7000 60 60\n", "# #\n", NULL), defaults,
                       "declares 7000 rows, and the file has 6000");
}

int main(void)
{
    static const struct test tests[] = {
        TEST(rows_keep_their_order),
        TEST(stripes_may_start_anywhere),
        TEST(what_a_late_row_settles_holds_for_all),
        TEST(the_first_error_gives_its_line),
    };
    return run_tests(tests, COUNT_OF(tests));
}
