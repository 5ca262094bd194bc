/* Streams that are long enough for many blocks, bulks and a second thread. */
#include "core/graph/update/batch.h"
#include "support/random.h"
#include "tests/core/io/reading.h"
#include "tests/harness.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    ROWS = 150000,
    NAMES = 6000
};

static struct stream_row {
    unsigned source, target, weight, time;
    bool removes;
} rows[ROWS];

/* Small integers, large ones, and texts of many lengths. */
static molt_name name_of(unsigned node)
{
    static const char *texts[NAMES];
    if (node % 3 < 2)
        return molt_id(node % 3 ? (uint64_t)node << 33 : node);
    if (!texts[node])
        texts[node] = formatted("n%0*u", node % 97 ? (int)(node % 23) : 300, node);
    return molt_text(texts[node]);
}

static void print_name(FILE *file, molt_name name)
{
    if (name.text)
        fprintf(file, "%s,", name.text);
    else
        fprintf(file, "%llu,", (unsigned long long)name.id);
}

/* The names in use drift, so that nodes leave the window and come back. The halves change places.
 */
static const char *write_rows(void)
{
    struct random random = {7};
    for (unsigned i = 0; i < ROWS; i++) {
        const unsigned first = i / 11;
        rows[i] = (struct stream_row){(first + (unsigned)random_below(&random, 40)) % NAMES,
                                      (first + (unsigned)random_below(&random, 900)) % NAMES,
                                      (unsigned)random_below(&random, 5), i,
                                      i / 5000 % 4 == 3 && !random_below(&random, 3)};
    }
    const char *path = scratch_path("rows.csv");
    FILE *file = fopen(path, "w");
    fputs("source,target,weight,time,op\n", file);
    for (size_t i = 0; i < ROWS; i++) {
        const struct stream_row *row = &rows[(i + ROWS / 2) % ROWS];
        print_name(file, name_of(row->source));
        print_name(file, name_of(row->target));
        fprintf(file, "%u,%u,%s\n", row->weight, row->time, row->removes ? "-1" : "+1");
    }
    fclose(file);
    return path;
}

static void check_holds_rows(const molt_graph *graph, long start, long end)
{
    molt_graph *loaded;
    CU_ASSERT_FATAL(
        molt_graph_create(&loaded, molt_is_directed(graph) ? MOLT_DIRECTED : MOLT_UNDIRECTED) ==
        MOLT_OK);
    graph_set_filter(loaded, graph_filter(graph));
    for (long i = start < 0 ? 0 : start; i < end && i < ROWS; i++) {
        const molt_update update = {.kind = rows[i].removes ? MOLT_REMOVE_EDGE : MOLT_ADD_EDGE,
                                    .weighted = !rows[i].removes,
                                    .source = name_of(rows[i].source),
                                    .target = name_of(rows[i].target),
                                    .weight = rows[i].weight};
        molt_apply(loaded, &update, 1, NULL);
    }
    CU_ASSERT_EQUAL(molt_node_count(graph), molt_node_count(loaded));
    CU_ASSERT_EQUAL(molt_edge_count(graph), molt_edge_count(loaded));
    size_t wrong = 0;
    molt_cursor cursor;
    for (molt_edge_span span = molt_edges(loaded, &cursor); span.count;
         span = molt_next_edges(&cursor))
        for (const molt_edge *edge = span.edges; edge < span.edges + span.count; edge++) {
            const molt_node source = molt_find_node(graph, molt_node_name(loaded, edge->source));
            const molt_node target = molt_find_node(graph, molt_node_name(loaded, edge->target));
            wrong += !molt_is_edge(graph, source, target) ||
                     molt_edge_weight(graph, source, target) !=
                         molt_edge_weight(loaded, edge->source, edge->target);
        }
    CU_ASSERT_EQUAL(wrong, 0);
    molt_graph_destroy(loaded);
}

/* As one of several ranks does. */
static enum verdict keep_a_share(void *context, const molt_update *update)
{
    (void)context;
    return size_min(update->source.id, update->target.id) % 5 == 0   ? VERDICT_APPLY
           : size_max(update->source.id, update->target.id) % 5 == 0 ? VERDICT_APPLY_UNCOUNTED
                                                                     : VERDICT_SKIP;
}

static void a_long_window_is_what_its_rows_load_as(void)
{
    const char *path = write_rows();
    static const struct {
        const char *direction;
        long every, window;
        unsigned threads;
        struct update_filter filter;
    } cases[] = {{"", 40000, 25000, 1, {0}},
                 {"directed", 30000, 37000, 2, {0}},
                 {"", 50000, 60001, 3, {0}},
                 {"directed", 40000, 50001, 2, {keep_a_share, NULL}}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct reading reading;
        reading_open_on(&reading, path,
                        formatted("%s every=%ld window=%ld", cases[i].direction, cases[i].every,
                                  cases[i].window),
                        cases[i].threads);
        graph_set_filter(reading.graph, cases[i].filter);
        while (reading_next(&reading)) {
            const long end = strtol(reading.info.time, NULL, 10);
            check_holds_rows(reading.graph, end - cases[i].window, end);
        }
        CU_ASSERT_EQUAL(reading.status, MOLT_UNCHANGED);
        reading_close(&reading);
    }
}

static const char *write_untimed(const char *last_row)
{
    const char *path = scratch_path("untimed.csv");
    FILE *file = fopen(path, "w");
    fputs("source,target,weight\n", file);
    for (unsigned i = 0; i < 30000; i++)
        fprintf(file, "from%u,to%u,%s\n", i % 1000, i / 7, i == 20000 ? "NA" : "2");
    fputs(last_row, file);
    fclose(file);
    return path;
}

static void notes_and_errors_reach_the_caller_from_the_other_thread(void)
{
    struct reading reading;
    reading_open_on(&reading, write_untimed(""), "", 2);
    CU_ASSERT(reading_next(&reading));
    CU_ASSERT_EQUAL(molt_edge_count(reading.graph), 30000);
    ASSERT_CONTAINS(reading.notes, "which got weight 1: 1, the first on line 20002");
    reading_close(&reading);

    reading_open_on(&reading, write_untimed("a,b,heavy\n"), "", 2);
    CU_ASSERT_FALSE(reading_next(&reading));
    ASSERT_CONTAINS(reading.error.message, ":30002: the weight 'heavy'");
    reading_close(&reading);
}

static void removing_a_node_behind_a_stream_is_refused(void)
{
    struct reading reading;
    reading_open(&reading, scratch_file("short.csv", "source,target\na,b\na,c\n"), "batch=1");
    CU_ASSERT(reading_next(&reading));
    molt_remove_node(reading.graph, molt_text("a"));
    CU_ASSERT_FALSE(reading_next(&reading));
    ASSERT_CONTAINS(reading.error.message, "only the stream may update");
    reading_close(&reading);
}

int main(void)
{
    static const struct test tests[] = {
        TEST(a_long_window_is_what_its_rows_load_as),
        TEST(notes_and_errors_reach_the_caller_from_the_other_thread),
        TEST(removing_a_node_behind_a_stream_is_refused),
    };
    return run_tests(tests, COUNT_OF(tests));
}
