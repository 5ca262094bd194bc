/* molt_options_set_table: a table in memory is read as the same rows in a CSV file are. */
#include "core/io/text/date.h"
#include "support/random.h"
#include "support/text.h"
#include "tests/runner/calling.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    ROWS = 1500, /* more than the sample, and than one piece of a read */
    MOST_COLUMNS = 6
};

#define LIST(...) ((const char *[]){__VA_ARGS__, NULL})
#define INTEGERS(heading, ...)                                                                     \
    {                                                                                              \
        heading, MOLT_COLUMN_INT64, (int64_t[]){__VA_ARGS__}, NULL, 0                              \
    }
#define DOUBLES(heading, ...)                                                                      \
    {                                                                                              \
        heading, MOLT_COLUMN_DOUBLE, (double[]){__VA_ARGS__}, NULL, 0                              \
    }
#define TEXTS(heading, ...)                                                                        \
    {                                                                                              \
        heading, MOLT_COLUMN_TEXT, (const char *[]){__VA_ARGS__}, NULL, 0                          \
    }
#define DATES(heading, ...)                                                                        \
    {                                                                                              \
        heading, MOLT_COLUMN_DATE, (int64_t[]){__VA_ARGS__}, NULL, 0                               \
    }
#define BOOLS(heading, ...)                                                                        \
    {                                                                                              \
        heading, MOLT_COLUMN_BOOL, (bool[]){__VA_ARGS__}, NULL, 0                                  \
    }
#define TABLE(rows, ...)                                                                           \
    ((struct table){(molt_column[]){__VA_ARGS__}, COUNT_OF(((molt_column[]){__VA_ARGS__})), rows})

struct table {
    const molt_column *columns;
    size_t count, rows;
};

struct outcome {
    molt_status status;
    const char *output, *messages; /* the latter with the warnings and the error */
};

static molt_options *with_table(struct table table, const char *const *settings)
{
    molt_options *options = options_of(settings);
    CU_ASSERT(molt_options_set_table(options, table.columns, table.count, table.rows, NULL) ==
              MOLT_OK);
    return options;
}

/* The lines with the prefix. That on missing weights, a warning only for a table, is set aside. */
static const char *lines_from(const char *text, const char *prefix, const char **aside)
{
    const char *kept = "";
    for (; *text; text = strchr(text, '\n') + 1) {
        const char *line = formatted("%.*s\n", (int)strcspn(text, "\n"), text);
        const char *on_weights = strstr(line, "input: rows with no weight");
        if (on_weights)
            *aside = formatted("%s%s", *aside, on_weights);
        else if (strncmp(line, prefix, strlen(prefix)) == 0)
            kept = formatted("%s%s", kept, line);
    }
    return kept;
}

static struct outcome run(const char *name, const char *const *operands, molt_options *options)
{
    size_t count = 0, size;
    while (operands[count])
        count++;
    char *printed;
    FILE *output = open_memstream(&printed, &size);
    molt_command *command;
    molt_error error = {0};
    molt_status status = molt_command_create(&command, name, operands, count, options, &error);
    if (status == MOLT_OK)
        status = molt_command_run(command, output, &error);
    molt_command_destroy(command);
    fclose(output);
    /* The other notes are about timings and swaps. */
    const char *aside = "";
    const char *notes = lines_from(heard.messages[MOLT_MESSAGE_NOTE], "input:", &aside);
    const char *warnings = lines_from(heard.messages[MOLT_MESSAGE_WARNING], "", &aside);
    const struct outcome outcome = {
        status, formatted("%s", printed),
        formatted("%s%s%s%s", notes, warnings, aside, status < 0 ? error.message : "")};
    free(printed);
    return outcome;
}

static struct outcome convert(struct table table, const char *const *settings)
{
    molt_options *options = with_table(table, settings);
    molt_options_set(options, "to", "csv", NULL);
    return run("convert", LIST("input", "-"), options);
}

static bool ended(struct outcome outcome, molt_status status, const char *part)
{
    return text_contains(outcome.messages, part) && outcome.status == status;
}

#define ASSERT_REFUSED(outcome, status, part) CU_ASSERT(ended(outcome, status, part))

static const char *cell_text(const molt_column *column, size_t row)
{
    const int64_t *integers = column->values;
    const double *reals = column->values;
    const int32_t *codes = column->values;
    const char *const *texts = column->values;
    switch (column->type) {
    case MOLT_COLUMN_INT64:
        return formatted("%" PRId64, integers[row]);
    case MOLT_COLUMN_UINT64:
        return formatted("%" PRIu64, (uint64_t)integers[row]);
    case MOLT_COLUMN_DOUBLE:
        return isnan(reals[row]) ? "" : formatted("%s", text_exact_real(reals[row]).text);
    case MOLT_COLUMN_BOOL:
        return ((const bool *)column->values)[row] ? "True" : "False";
    case MOLT_COLUMN_DATE:
        if (integers[row] == INT64_MIN)
            return "";
        return formatted("%.*s", integers[row] % TICKS_PER_DAY ? 40 : 10,
                         date_text(integers[row]).text);
    case MOLT_COLUMN_CATEGORY:
        return codes[row] < 0 ? "" : column->labels[codes[row]];
    default:
        return texts[row] ? texts[row] : "";
    }
}

static void write_file(struct table table)
{
    FILE *file = fopen("input", "w");
    CU_ASSERT_FATAL(file != NULL);
    for (size_t line = !table.columns->role; line <= table.rows; line++)
        for (size_t i = 0; i < table.count; i++) {
            const char *cell =
                line ? cell_text(&table.columns[i], line - 1) : table.columns[i].role;
            fprintf(file, strchr(cell, ',') ? "\"%s\"%c" : "%s%c", cell,
                    i + 1 < table.count ? ',' : '\n');
        }
    fclose(file);
}

static bool skip(const char **text, const char *part)
{
    const bool found = strncmp(*text, part, strlen(part)) == 0;
    *text += found ? strlen(part) : 0;
    return found;
}

/* Whether they are the same but for rows in place of lines, and what only a file or a table has. */
static bool messages_agree(const char *file, const char *table, bool has_header)
{
    while (*file || *table) {
        char *end;
        if (skip(&file, "; line 1 is the header") || skip(&file, ", so the first row is an edge") ||
            skip(&file, ", or say --format matrix if it is one"))
            continue;
        if (skip(&file, "empty such cells, or put quotes around the name")) {
            skip(&table, "if so, leave such rows out");
        } else if (skip(&file, "is empty")) {
            skip(&table, "is missing");
        } else if (*file == ')' && skip(&table, ", '")) {
            table = strchr(table, ')');
        } else if (is_digit(file[1]) && *file == ':' && *table == ':' && table[1] == ' ') {
            const unsigned long line = strtoul(file + 1, &end, 10) - has_header;
            file = end;
            if (line && !skip(&table, formatted(": row %lu", line)))
                return false;
        } else if (skip(&file, "line ")) {
            if (!skip(&table, formatted("row %lu", strtoul(file, &end, 10) - has_header)))
                return false;
            file = end;
        } else if (*file++ != *table++) {
            return false;
        }
    }
    return true;
}

/* The file must have been written. Returns the status that both gave. */
static molt_status compare(struct table table, const char *name, const char *const *operands,
                           const char *const *settings)
{
    const struct outcome file = run(name, operands, options_of(settings));
    CU_ASSERT(rename("input", "away") == 0);
    const struct outcome held = run(name, operands, with_table(table, settings));
    CU_ASSERT(rename("away", "input") == 0);
    const bool same = file.status == held.status && strcmp(file.output, held.output) == 0 &&
                      messages_agree(file.messages, held.messages, table.columns->role);
    CU_ASSERT(same);
    if (!same)
        printf("\n%s %s on\n%.120s\nfile: %d %s\n%.200s\ntable: %d %s\n%.200s\n", name, *settings,
               file_text("input"), file.status, file.messages, file.output, held.status,
               held.messages, held.output);
    return held.status;
}

struct made_column {
    union {
        int64_t integers[ROWS];
        double reals[ROWS];
        const char *texts[ROWS];
        int32_t codes[ROWS];
        bool bools[ROWS];
    };
    const char *labels[ROWS];
};

static const char *made_text(const char *kind, size_t row, uint64_t draw)
{
    const int day = (int)(1 + draw % 28), small = (int)(draw % 60);
    if (strcmp(kind, "name") == 0)
        return formatted(small % 9 ? "n%d" : "%d", small);
    if (strcmp(kind, "odd") == 0)
        return row % 400 == 399 ? (row < 500 ? "NA" : "7.0") : formatted("%d", small);
    if (strcmp(kind, "iso") == 0)
        return formatted(" 2021-03-%02d 10:%02d", day, small);
    if (strcmp(kind, "slashed") == 0)
        return formatted("%d/3/2021", row < 300 ? 1 + day % 12 : day);
    if (strcmp(kind, "clock") == 0)
        return formatted("%d:%02d", day % 24, small);
    if (strcmp(kind, "op") == 0)
        return small % 4 ? "add" : "Remove";
    if (strcmp(kind, "type") == 0)
        return row > 700 && small % 2 ? "Directed" : "Undirected";
    if (strcmp(kind, "comma") == 0)
        return row < 200 ? formatted("%d", day) : formatted("%d,5", day);
    if (strcmp(kind, "faulty") == 0)
        return row == 1200 ? "much" : formatted("%d.25", day);
    CU_ASSERT(strcmp(kind, "number") == 0);
    return row % 7 == 6 ? NULL : formatted("%d.5", day);
}

static double made_number(const char *kind, size_t row, uint64_t draw)
{
    const double small = (double)(draw % 60), second = 1614556800 + (double)(draw % 2000000);
    if (strcmp(kind, "id") == 0)
        return 100 + small;
    if (strcmp(kind, "signed") == 0)
        return small - 30;
    if (strcmp(kind, "index") == 0)
        return (double)row;
    if (strcmp(kind, "sign") == 0)
        return draw % 4 ? 1 : -1;
    if (strcmp(kind, "amount") == 0)
        return row % 50 == 49 ? NAN : row < 900 ? (small + 1) / 7 : small / 4;
    if (strcmp(kind, "compact") == 0)
        return 20210301 + (double)(draw % 28);
    if (strcmp(kind, "day") == 0)
        return second - fmod(second, 86400);
    if (strcmp(kind, "later") == 0)
        return row % 9 == 8 ? NAN : second + 2000000;
    if (strcmp(kind, "gap") == 0)
        return row == 1300 ? NAN : second;
    if (strcmp(kind, "fine") == 0)
        return second + small / 61;
    CU_ASSERT(strcmp(kind, "unix") == 0);
    return second;
}

/* From "HEADING:T:KIND", where the letter T is the type. Without "HEADING:" it has none. */
static molt_column make_column(const char *recipe, struct made_column *made, struct random *random)
{
    static const char types[] = "iudtbDc";
    const char *kind = strrchr(recipe, ':') + 1;
    molt_column column = {
        .role = kind - recipe > 2 ? formatted("%.*s", (int)(kind - recipe - 3), recipe) : NULL,
        .type = (molt_column_type)(strchr(types, kind[-2]) - types),
        .values = made,
        .labels = made->labels};
    for (size_t row = 0; row < ROWS; row++) {
        const uint64_t draw = random_next(random);
        if (column.type == MOLT_COLUMN_TEXT) {
            made->texts[row] = made_text(kind, row, draw);
        } else if (column.type == MOLT_COLUMN_CATEGORY) {
            const char *label = made_text(kind, row, draw);
            size_t code = 0;
            while (label && code < column.label_count && strcmp(made->labels[code], label) != 0)
                code++;
            if (label && code == column.label_count)
                made->labels[column.label_count++] = label;
            made->codes[row] = label ? (int32_t)code : -1;
        } else if (column.type == MOLT_COLUMN_BOOL) {
            made->bools[row] = draw % 2;
        } else if (column.type == MOLT_COLUMN_DOUBLE) {
            made->reals[row] = made_number(kind, row, draw);
        } else {
            const double number = made_number(kind, row, draw);
            const int64_t scale = column.type == MOLT_COLUMN_DATE ? TICKS_PER_UNIT : 1;
            made->integers[row] = isnan(number) ? INT64_MIN : (int64_t)number * scale;
        }
    }
    return column;
}

static struct table make_table(const char *const *recipes)
{
    static struct made_column made[MOST_COLUMNS];
    static molt_column columns[MOST_COLUMNS];
    struct random random = {7};
    size_t count = 0;
    for (; count < MOST_COLUMNS && recipes[count]; count++)
        columns[count] = make_column(recipes[count], &made[count], &random);
    return (struct table){columns, count, ROWS};
}

static void agrees_with_a_file(void)
{
    static const char *const tables[][MOST_COLUMNS] = {
        {"from:i:id", "to:u:id"},
        {"i:id", "i:id", "d:amount", "i:unix"},
        {"t:name", "c:name", "D:unix"},
        {"Sender:t:name", "Recipient:t:name", "amount:d:amount", "timestamp:D:unix", "ok:b:"},
        {"time:d:fine", "target:c:name", "source:c:name", "weight:i:signed"},
        {":i:index", "src:d:id", "dst:d:signed", "date:t:iso", "weight:t:number"},
        {"userId:i:id", "movieId:i:signed", "rating:c:number", "timestamp:u:unix"},
        {"from:c:odd", "to:t:odd", "date:c:slashed", "op:c:op"},
        {"from:i:id", "to:c:name", "time:i:compact", "op:i:sign"},
        {"a:t:name", "b:t:name", "what:t:op", "when:D:unix"},
        {"from:i:id", "to:i:id", "date:D:day", "time:t:clock"},
        {"from:i:id", "to:i:id", "date:t:slashed", "time:c:clock", "weight:d:amount"},
        {"from:t:name", "to:t:name", "start:D:unix", "end:D:later"},
        {"from:c:name", "to:c:name", "onset:i:unix", "terminus:d:later", "weight:d:amount"},
        {"from:i:id", "to:i:id", "start:d:later", "end:i:unix"},
        {"from:i:id", "to:i:id", "start:D:unix", "end:D:day"},
        {"Source:c:name", "Target:t:name", "Type:c:type", "Weight:t:comma", "time:i:unix"},
        {"from:i:id", "to:i:id", "weight:t:faulty", "time:i:unix"},
        {"from:i:id", "to:i:id", "time:D:gap"},
        {"from:i:id", "to:i:id", "time:t:faulty"},
        {"from:i:id", "to:i:id", "weight:b:"},
        {"from:i:id", "to:i:id", "sent:D:unix", "read:D:day"},
        {"from:i:id", "to:i:id", "weight:i:id", "Weight:i:id"},
    };
    static const char *const settings[][4] = {
        {"metrics=degree,strength"},
        {"every=2d", "metrics=strength,components"},
        {"every=1d", "window=3d", "directed"},
        {"batch=400", "repeated=sum", "metrics=strength"},
        {"bipartite", "min-weight=3", "nodes=nodes.txt"},
        {"columns=source=to,target=from", "since=2021-03-10"},
        {"columns=target,source", "undirected"},
        {"weight=amount", "metrics=strength"},
        {"every=1w", "date-order=mdy", "time-unit=ms"},
    };
    scratch_file("nodes.txt", "n1\nlonely\n");
    size_t read = 0, refused = 0;
    for (size_t t = 0; t < COUNT_OF(tables); t++) {
        const struct table table = make_table(tables[t]);
        write_file(table);
        for (size_t s = 0; s < COUNT_OF(settings); s++)
            ++*(compare(table, "analyze", LIST("input"), settings[s]) < 0 ? &refused : &read);
        compare(table, "convert", LIST("input", "-"), LIST("to=csv", "directed"));
        compare(table, "convert", LIST("input", "-"), LIST("to=nodelink"));
        compare(table, "compute", LIST("pagerank", "input"), LIST("threads=1", "backends=array"));
    }
    CU_ASSERT(read > 100 && refused > 30);
}

static void rules_read_it(void)
{
    const struct table table = make_table(LIST("from:c:name", "to:t:name"));
    write_file(table);
    scratch_file("paths.rules",
                 "version 1\nnode Node { link -> Node }\n"
                 "rule Path { match a: Node -link-> b: Node\n delete a -link-> b }\n");
    CU_ASSERT(compare(table, "match", LIST("paths.rules", "input"), LIST("rule=Path")) == MOLT_OK);
    CU_ASSERT(run("transform", LIST("paths.rules", "input"),
                  options_of(LIST("unit=Path", "output=file.graphml")))
                  .status == MOLT_OK);
    CU_ASSERT(run("transform", LIST("paths.rules", "no file"),
                  with_table(table, LIST("unit=Path", "output=table.graphml")))
                  .status == MOLT_OK);
    CU_ASSERT_STRING_EQUAL(file_text("file.graphml"), file_text("table.graphml"));
    ASSERT_REFUSED(run("transform", LIST("paths.rules"), with_table(table, LIST("unit=Path"))),
                   MOLT_ERROR_ARGUMENT, "INPUT is missing");
}

static void an_empty_table_is_an_empty_file(void)
{
    const struct table table = {(molt_column[]){{.role = "from"}, {.role = "to"}, {.role = "time"}},
                                3, 0};
    write_file(table);
    CU_ASSERT(compare(table, "analyze", LIST("input"), LIST("directed")) == MOLT_OK);
    CU_ASSERT(compare(table, "analyze", LIST("input"), LIST("every=1d")) == MOLT_OK);
    CU_ASSERT(compare(table, "analyze", LIST("input"), LIST("weight=x")) == MOLT_ERROR_INPUT);
    ASSERT_CONTAINS(convert((struct table){0}, LIST(NULL)).messages, "there are no edges");
}

static void names_are_exact(void)
{
    const char *names[] = {"from", "#a", "% b", " c ", "d,\"e\"", "f\r\ng", " ", " 7", "from"};
    const int32_t codes[] = {0, 1, 2, 3, 4, 5, 6, 7, 8};
    const molt_column sources[] = {{"from", MOLT_COLUMN_TEXT, names, NULL, 0},
                                   {"from", MOLT_COLUMN_CATEGORY, codes, names, 9},
                                   {NULL, MOLT_COLUMN_TEXT, names, NULL, 0}};
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        const struct table table = TABLE(
            9, sources[i],
            TEXTS(sources[i].role ? "to" : NULL, "to", "x", "x", "x", "x", "x", "x", "x", "to"));
        molt_graph *graph;
        CU_ASSERT_FATAL(molt_read_graph(&graph, "-", with_table(table, LIST("repeated=count")),
                                        NULL) == MOLT_OK);
        CU_ASSERT(molt_edge_count(graph) == 8 && molt_node_count(graph) == 10);
        for (size_t row = 1; row < 8; row++)
            CU_ASSERT(molt_has_edge(graph, molt_text(names[row]), molt_text("x")));
        molt_graph_destroy(graph);
    }
    ASSERT_CONTAINS(
        convert(TABLE(2, TEXTS("from", "a", "from"), TEXTS("to", "b", "to")), LIST(NULL)).output,
        "\nfrom,to\n");
}

static void types_say_the_value(void)
{
    ASSERT_CONTAINS(
        convert(TABLE(3, DOUBLES("from", 7, -2, 1e18), DOUBLES("to", 8, 2.5, 7)), LIST("directed"))
            .output,
        "7,8\n1000000000000000000,7\n-2,2.5\n");
    ASSERT_CONTAINS(convert(TABLE(2, INTEGERS("from", 1, 2), INTEGERS("to", 2, 3),
                                  DOUBLES("weight", 1.234, 2.5)),
                            LIST("decimal=comma"))
                        .output,
                    "1,2,1.234\n2,3,2.5\n");
    const struct {
        const char *heading, *left, *note;
    } ops[] = {{"op", "target\n2,3\n", "true adds"}, {"removes", "target\n1,2\n", "true removes"}};
    for (size_t i = 0; i < COUNT_OF(ops); i++) {
        const struct outcome outcome =
            convert(TABLE(4, INTEGERS("from", 1, 2, 1, 2), INTEGERS("to", 2, 3, 2, 3),
                          BOOLS(ops[i].heading, true, false, false, true)),
                    LIST(NULL));
        ASSERT_CONTAINS(outcome.output, ops[i].left);
        ASSERT_CONTAINS(outcome.messages, ops[i].note);
    }
}

static void doubles_are_the_times_that_they_print_as(void)
{
    struct random random = {3};
    for (int i = 0; i < 200000; i++) {
        const uint64_t draw = random_next(&random);
        const double digits = (double)(draw >> (11 + i % 50)) * (i % 3 ? 1 : -1);
        const double real =
            i % 2 ? ldexp(digits, -(int)(draw % 70)) : digits / pow(10, (double)(draw % 19));
        struct decimal number;
        ticks found, expected;
        CU_ASSERT_FATAL(number_parse(slice_of(text_exact_real(real).text), '.', &number) &&
                        decimal_to_ticks(number, &expected) && double_to_ticks(real, &found) &&
                        found == expected);
    }
}

static void refuses_what_is_missing(void)
{
    const molt_column to = INTEGERS("to", 1, 2, 3);
    const molt_column gaps[] = {
        TEXTS("from", "a", "b", NULL),
        TEXTS("from", "a", "b", ""),
        DOUBLES("from", 1, 2, NAN),
        {"from", MOLT_COLUMN_CATEGORY, (int32_t[]){0, 0, -1}, LIST("a"), 1},
        {"from", MOLT_COLUMN_CATEGORY, (int32_t[]){0, 0, 1}, LIST("a"), 1},
        {"from", MOLT_COLUMN_CATEGORY, (int32_t[]){0, 0, 1}, LIST("a"), 2},
    };
    for (size_t i = 0; i < COUNT_OF(gaps); i++)
        ASSERT_REFUSED(convert(TABLE(3, gaps[i], to), LIST(NULL)), MOLT_ERROR_INPUT,
                       "input: row 3: the source (column 1, 'from') is missing");
    ASSERT_REFUSED(convert(TABLE(2, TEXTS(NULL, "", "a"), TEXTS(NULL, "", "b")), LIST(NULL)),
                   MOLT_ERROR_INPUT, "row 1: the source (column 1) is missing");
    ASSERT_REFUSED(convert(TABLE(3, INTEGERS("from", 4, 5, 6), to, DATES("date", 0, INT64_MIN, 5)),
                           LIST("every=1d")),
                   MOLT_ERROR_INPUT, "row 2: the time (column 3, 'date') is missing");
}

static void refuses_bad_tables(void)
{
    const molt_column from = INTEGERS("from", 1, 2), to = INTEGERS("to", 2, 3);
    ASSERT_REFUSED(convert(TABLE(2, from), LIST(NULL)), MOLT_ERROR_INPUT, "needs two columns");
    ASSERT_REFUSED(convert(TABLE(2, from, to), LIST("columns=source,target,weight")),
                   MOLT_ERROR_INPUT, "no column 3, for the weight");
    ASSERT_REFUSED(convert(TABLE(2, from, DATES("to", 1, 2)), LIST(NULL)), MOLT_ERROR_INPUT,
                   "the target (column 2, 'to') holds dates");
    ASSERT_REFUSED(convert(TABLE(2, from, to, DATES("weight", 1, 2)), LIST(NULL)), MOLT_ERROR_INPUT,
                   "holds dates");
    ASSERT_REFUSED(convert(TABLE(2, from, to, DOUBLES("weight", 1, INFINITY)), LIST(NULL)),
                   MOLT_ERROR_INPUT, "row 2: the weight 'inf'");
    const molt_column bad[] = {{"a", MOLT_COLUMN_INT64, NULL, NULL, 0},
                               {"a", (molt_column_type)7, from.values, NULL, 0},
                               {"a", MOLT_COLUMN_CATEGORY, from.values, NULL, 2}};
    molt_options *options = with_table(TABLE(2, from, to), LIST("to=csv"));
    molt_error error;
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        ASSERT_FAILS(molt_options_set_table(options, &bad[i], 1, 2, &error), MOLT_ERROR_ARGUMENT,
                     error, "column 1");
    CU_ASSERT(molt_options_set_table(options, NULL, 1, 0, NULL) == MOLT_ERROR_ARGUMENT);
    CU_ASSERT(molt_options_set_table(NULL, &from, 1, 2, NULL) == MOLT_ERROR_ARGUMENT);
    ASSERT_CONTAINS(run("convert", LIST("input", "-"), options).output, "1,2\n2,3\n");
}

static void refuses_what_is_for_files(void)
{
    const struct table table = TABLE(1, INTEGERS("from", 1), INTEGERS("to", 2));
    static const char *const settings[] = {"delimiter=tab", "encoding=utf-8", "comments=none",
                                           "follow",        "format=matrix",  "no-header"};
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        ASSERT_REFUSED(run("analyze", LIST("input"), with_table(table, LIST(settings[i]))),
                       MOLT_ERROR_ARGUMENT, "table");
    ASSERT_REFUSED(run("compute", LIST("pagerank", "input"), with_table(table, LIST("watch"))),
                   MOLT_ERROR_ARGUMENT, "--watch is for a file");
    ASSERT_REFUSED(run("run", LIST("config.json"), with_table(table, LIST(NULL))),
                   MOLT_ERROR_ARGUMENT, "a table has no meaning for run");
    CU_ASSERT(convert(table, LIST("format=csv", "header")).status == MOLT_OK);
}

static void its_name_is_no_file(void)
{
    const struct table table = TABLE(1, INTEGERS("from", 1), INTEGERS("to", 2));
    scratch_file("same.csv", "older");
    CU_ASSERT(run("convert", LIST("same.csv", "same.csv"), with_table(table, LIST(NULL))).status ==
              MOLT_OK);
    CU_ASSERT(
        run("compute", LIST("pagerank", "same.csv"), with_table(table, LIST("output=same.csv")))
            .status == MOLT_OK);
    CU_ASSERT(run("analyze", LIST("."), with_table(table, LIST("out=results"))).status == MOLT_OK);
}

static void checkpoints_resume(void)
{
    const struct table table = make_table(LIST("from:c:name", "to:t:name"));
    const char *const *operands = LIST("pagerank", "input");
    const struct outcome first =
        run("compute", operands,
            with_table(table, LIST("checkpoint=saved", "threads=1", "backends=array")));
    const struct outcome again =
        run("compute", operands,
            with_table(table, LIST("checkpoint=saved", "threads=1", "backends=array", "resume")));
    CU_ASSERT(first.status == MOLT_OK && strcmp(first.output, again.output) == 0);
    ASSERT_CONTAINS(heard.messages[MOLT_MESSAGE_NOTE], "resum");
}

static bool stop_half_way(const molt_progress *progress, void *share)
{
    if (progress->reading)
        *(double *)share = progress->share;
    return *(double *)share < 0.5;
}

/* Long enough for the timeline to store one block while it reads the next. */
static void a_long_table_is_read_on_threads_and_stops(void)
{
    enum {
        LONG = 200000
    };
    static int32_t codes[LONG];
    static int64_t times[LONG];
    static const char *texts[LONG];
    const char *const *labels = LIST("ada", "bo", "7", "cy", "di");
    for (size_t i = 0; i < LONG; i++) {
        codes[i] = (int32_t)(i / 7 % 5);
        texts[i] = labels[i / 3000 % 5];
        times[i] = (int64_t)(i * 7919 % LONG);
    }
    const struct table table = TABLE(LONG, {"from", MOLT_COLUMN_CATEGORY, codes, labels, 5},
                                     {"to", MOLT_COLUMN_TEXT, texts, NULL, 0},
                                     {"time", MOLT_COLUMN_INT64, times, NULL, 0});
    write_file(table);
    CU_ASSERT(compare(table, "analyze", LIST("input"),
                      LIST("every=50000", "threads=2", "repeated=count", "metrics=strength")) ==
              MOLT_OK);
    for (int timed = 0; timed < 2; timed++) {
        double share = 0;
        molt_options *options = with_table(table, LIST(timed ? "every=50000" : "directed"));
        molt_options_on_progress(options, stop_half_way, &share);
        CU_ASSERT(run("analyze", LIST("input"), options).status == MOLT_ERROR_STOPPED);
        CU_ASSERT(share >= 0.5 && share < 0.6);
    }
}

static void a_stream_outlives_its_options(void)
{
    char heading[] = "from";
    molt_column columns[] = {INTEGERS(heading, 1, 2), DOUBLES("to", 2, NAN)};
    molt_options *options = with_table((struct table){columns, 2, 2}, LIST("batch=1"));
    memset(heading, 0, sizeof heading);
    memset(columns, 0, sizeof columns);
    molt_stream *stream;
    molt_error error;
    CU_ASSERT_FATAL(molt_stream_open(&stream, "DataFrame", options, &error) == MOLT_OK);
    ASSERT_CONTAINS(heard.messages[MOLT_MESSAGE_NOTE],
                    "DataFrame: columns read as source (from), target (to)\n");
    options_of(LIST(NULL));
    CU_ASSERT(molt_stream_next(stream, &error) == MOLT_OK);
    ASSERT_FAILS(molt_stream_next(stream, &error), MOLT_ERROR_INPUT, error,
                 "DataFrame: row 2: the target (column 2, 'to') is missing");
    molt_stream_destroy(stream);
}

/* So that a file has the same short name in messages as the table. */
static void enter_scratch_folder(void)
{
    CU_ASSERT_FATAL(chdir(scratch_path(".")) == 0);
}

int main(void)
{
    static const struct test tests[] = {
        TEST(enter_scratch_folder),
        TEST(agrees_with_a_file),
        TEST(rules_read_it),
        TEST(an_empty_table_is_an_empty_file),
        TEST(names_are_exact),
        TEST(types_say_the_value),
        TEST(doubles_are_the_times_that_they_print_as),
        TEST(refuses_what_is_missing),
        TEST(refuses_bad_tables),
        TEST(refuses_what_is_for_files),
        TEST(its_name_is_no_file),
        TEST(checkpoints_resume),
        TEST(a_long_table_is_read_on_threads_and_stops),
        TEST(a_stream_outlives_its_options),
    };
    return run_tests(tests, COUNT_OF(tests));
}
