/* Whatever the fast path takes, the general path reads the same way. */
#include "core/io/formats/edge_list.h"
#include "core/io/stream/options.h"
#include "core/io/tables/edge_rows.h"
#include "core/io/tables/edge_scan.h"
#include "support/random.h"
#include "support/text.h"
#include "tests/harness.h"

#include <stdio.h>

struct opened {
    struct input input;
    struct edge_rows *rows;
};

static bool open_rows(struct opened *opened, const char *path, char delimiter, const char *prefix)
{
    *opened = (struct opened){
        .input.options = {.delimiter = delimiter, .header = INPUT_HEADER, .batch_size = 1}};
    input_set_option(&opened->input.options, "columns", "source,skip,target,time,weight", NULL);
    struct event_reader *reader = NULL;
    if (text_open(&opened->input.text, path, NULL, NULL, NULL) == MOLT_OK)
        edge_list_open(&opened->input, &(struct edge_dialect){.target_prefix = prefix}, &reader,
                       NULL);
    opened->rows = (struct edge_rows *)reader;
    return reader;
}

static void close_rows(struct opened *opened)
{
    event_reader_close((struct event_reader *)opened->rows);
    text_close(&opened->input.text);
}

static const char *write_rows(struct random *random, char delimiter, bool dated)
{
    static const char *const names[] = {"7",
                                        "007",
                                        "18446744073709551615",
                                        "18446744073709551616",
                                        "7.0",
                                        "-3",
                                        "1e5",
                                        "1e+05",
                                        "NA",
                                        "\\N",
                                        "ada",
                                        "source",
                                        "target",
                                        "a b",
                                        " a",
                                        "a ",
                                        "#tag",
                                        "#",
                                        "%x",
                                        "{x}",
                                        "\"q\"",
                                        "\"7\"",
                                        "\"a,b\"",
                                        "\"a\"\"b\"",
                                        "\" a \"",
                                        "\"\"",
                                        "a\"b",
                                        "\"a\"b",
                                        "caf\xc3\xa9",
                                        "\xc2\xa0x",
                                        "x\xe2\x80\x8b",
                                        "\xef\xbb\xbfx",
                                        "\xe9",
                                        "a\tb",
                                        "",
                                        "12:30",
                                        "2021-03-04",
                                        "a;b",
                                        "a\x7f",
                                        "0x1f",
                                        "http://example.org/a",
                                        "a name that is longer than two words of eight"};
    static const char *const dates[] = {
        "2021-03-04",       "2021-03-04T05:06:07Z", "\"2021-03-04 05:06\"",
        "2021-03-04 05:06", "13/03/2021",           "01/03/2021",
        "20210304"};
    static const char *const numbers[] = {"1", "25", "2.5", "-1", "\"3\"", "NA"};
    char text[4096] = "";
    text_append(text, sizeof text, "source%cx%ctarget%ctime%cweight\n", delimiter, delimiter,
                delimiter, delimiter);
    for (size_t row = 0; row < 12; row++) {
        for (size_t column = 0; column < 3; column++) {
            const bool odd = row && !random_below(random, 4);
            text_append(text, sizeof text, "%s%c",
                        odd           ? names[random_below(random, COUNT_OF(names))]
                        : column == 1 ? "1"
                                      : "bo",
                        delimiter);
        }
        text_append(text, sizeof text, "%s%c%s%s",
                    dated ? dates[random_below(random, row ? COUNT_OF(dates) : 1)]
                          : numbers[random_below(random, 5)],
                    delimiter, numbers[random_below(random, COUNT_OF(numbers))],
                    random_below(random, 5) ? "\n" : " \r\n");
    }
    const char *path = scratch_path("rows");
    remove(path);
    return scratch_file("rows", text);
}

static void both_paths_agree(void)
{
    struct random random = {3};
    size_t scanned = 0;
    for (size_t round = 0; round < 3000; round++) {
        const char delimiter = ", \t;"[round % 4], *prefix = round % 7 ? "" : "right:";
        const char *path = write_rows(&random, delimiter, round % 3 == 0);
        static struct opened fast, slow;
        bool going = open_rows(&fast, path, delimiter, prefix);
        going &= open_rows(&slow, path, delimiter, prefix);
        while (going) {
            struct event a = {0}, b = {0};
            const size_t taken = edge_scan(fast.rows, &a, 1);
            const molt_status status = taken ? MOLT_OK : edge_rows_next(fast.rows, &a, NULL);
            CU_ASSERT_EQUAL_FATAL(status, edge_rows_next(slow.rows, &b, NULL));
            if (!(going = status == MOLT_OK))
                break;
            scanned += taken;
            CU_ASSERT_FATAL(a.source == b.source && a.target == b.target && a.flags == b.flags &&
                            a.time == b.time && a.weight == b.weight && a.line == b.line);
            const struct pending_names *x = &fast.rows->reader.pending,
                                       *y = &slow.rows->reader.pending;
            CU_ASSERT_FATAL(x->size == y->size &&
                            (!x->size || memcmp(x->texts, y->texts, x->size) == 0));
            CU_ASSERT_EQUAL_FATAL(fast.rows->tallies.respelled_ids.rows.count,
                                  slow.rows->tallies.respelled_ids.rows.count);
            CU_ASSERT_EQUAL_FATAL(fast.rows->tallies.words_for_missing.rows.count,
                                  slow.rows->tallies.words_for_missing.rows.count);
            CU_ASSERT_EQUAL_FATAL(fast.rows->tallies.taken, slow.rows->tallies.taken);
        }
        close_rows(&fast);
        close_rows(&slow);
    }
    CU_ASSERT(scanned > 3000);
}

int main(void)
{
    static const struct test tests[] = {TEST(both_paths_agree)};
    return run_tests(tests, COUNT_OF(tests));
}
