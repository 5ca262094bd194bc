#include "core/io/formats/edge_list.h"

#include "core/io/formats/registry.h"
#include "core/io/tables/doubts.h"
#include "core/io/tables/edge_scan.h"
#include "core/io/tables/frame_cells.h"
#include "core/io/tables/frame_scan.h"
#include "core/io/tables/matrix_shape.h"
#include "core/io/tables/row_ends.h"
#include "support/error.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    DIRECTION_LOOK_AHEAD = 16 << 20 /* bytes */
};

static void note_row_count(const struct edge_rows *rows, struct row_count tally, const char *what)
{
    if (tally.count)
        text_note(rows->table.text, "%s: %" PRIu64 ", the first on %s %" PRIu64, what, tally.count,
                  text_line_word(rows->table.text), tally.first_line);
}

static molt_status check_declared(const struct edge_rows *rows, molt_error *error)
{
    const struct declared_rows declared = rows->declared;
    if (!declared.line)
        return MOLT_OK;
    if (rows->declared_is_edge) {
        if (rows->tallies.taken - 1 == declared.count)
            text_warn(rows->table.text,
                      "line %" PRIu64 " is read as an edge, but may hold the counts of nodes and "
                      "edges; --header skips it, and --no-header keeps it",
                      declared.line);
        return MOLT_OK;
    }
    if (rows->tallies.taken < declared.count)
        return text_fail(rows->table.text, declared.line, error,
                         "this line declares %" PRIu64 " rows, and the file has %" PRIu64
                         "; it may have been cut off. If it is whole, remove the line",
                         declared.count, rows->tallies.taken);
    if (rows->tallies.taken > declared.count)
        text_warn(rows->table.text,
                  "line %" PRIu64 " declares %" PRIu64 " rows, and the file has %" PRIu64
                  "; all are read",
                  declared.line, declared.count, rows->tallies.taken);
    return MOLT_OK;
}

static molt_status finish(struct edge_rows *rows, molt_error *error)
{
    rows->finished = true;
    note_row_count(rows, rows->tallies.row_like_comments,
                   "lines that look like edges but were skipped as comments (see --comments)");
    note_row_count(rows, rows->tallies.repeated_headers, "repeats of the header that were skipped");
    const struct row_count unweighted = rows->tallies.missing_weights;
    if (rows->table.frame && unweighted.count) /* where a NaN is seldom meant as 1 */
        text_warn(rows->table.text,
                  "rows with no weight, which got weight 1: %" PRIu64 ", the first on row %" PRIu64,
                  unweighted.count, unweighted.first_line);
    else
        note_row_count(rows, unweighted, "rows with no weight, which got weight 1");
    note_row_count(rows, rows->tallies.ignored_cells,
                   "rows with further columns, which were skipped");
    row_ends_report(rows);
    if (!rows->started)
        text_note(rows->table.text, "there are no edges");
    return check_declared(rows, error);
}

static molt_status read_events(struct event_reader *reader, struct event *events, size_t capacity,
                               size_t *count, molt_error *error)
{
    struct edge_rows *rows = (struct edge_rows *)reader;
    *count = 0;
    while (!rows->finished && reader->pending.size < PENDING_NAME_BYTES) {
        *count += edge_scan(rows, events + *count, capacity - *count);
        if (*count == capacity)
            break;
        molt_status status = edge_rows_next(rows, events + *count, error);
        if (status == MOLT_UNCHANGED && (!rows->table.text->exhausted || rows->table.text->stop))
            break; /* the input is followed and has no more for now, or a stripe of it has ended */
        if (status == MOLT_UNCHANGED)
            status = finish(rows, error);
        else if (status == MOLT_OK)
            ++*count;
        if (status < 0)
            return status;
    }
    return MOLT_OK;
}

static molt_status read_frame(struct event_reader *reader, struct event *events, size_t capacity,
                              size_t *count, molt_error *error)
{
    struct edge_rows *rows = (struct edge_rows *)reader;
    const molt_status status = frame_scan(rows, events, capacity, count, error);
    return status < 0 || *count || rows->finished ? status : finish(rows, error);
}

struct edge_rows *edge_list_rows(struct event_reader *reader)
{
    return reader->read == read_events ? (struct edge_rows *)reader : NULL;
}

static void close_rows(struct event_reader *reader)
{
    struct edge_rows *rows = (struct edge_rows *)reader;
    table_release(&rows->table);
    row_attributes_release(&rows->attributes);
    free(rows->header.cells);
    free(rows->labels[0]);
    free(rows->labels[1]);
    free(rows);
}

/* Whether every sampled time spells a recent date, such as 20210304, or one with its hour. */
static bool has_compact_dates(const struct sample *sample, size_t first, size_t column)
{
    for (size_t i = first; i < sample->count; i++) {
        struct slice cell = row_cell(&sample->rows[i], column);
        uint64_t digits;
        if (!number_parse_id(cell, &digits) || !is_date(cell) ||
            !(slice_starts(cell, "19") || slice_starts(cell, "20")))
            return false;
    }
    return first < sample->count;
}

static molt_status plan_times(struct edge_rows *rows, const struct sample *sample,
                              struct table_top top, molt_error *error)
{
    const struct input_options *options = &rows->input->options;
    size_t *of = rows->columns.of;
    const char *flag = input_flag_needing_times(options);
    rows->reader.has_intervals = of[COLUMN_TIME] == NO_COLUMN && of[COLUMN_START] != NO_COLUMN &&
                                 input_uses_intervals(options);
    rows->time_role = rows->reader.has_intervals ? COLUMN_START : COLUMN_TIME;
    const size_t times = of[rows->time_role];
    if (flag && times == NO_COLUMN && (top.body < sample->count || (options->follow && top.header)))
        return text_fail(rows->table.text, 0, error,
                         "%s needs a time column, and there is none; name one with --columns%s",
                         flag, options->every.length ? ", or cut by count with --batch" : "");
    /* A static graph depends on the order of its rows only through weights and removals. */
    rows->reader.timed =
        times != NO_COLUMN &&
        (input_uses_times(options) || of[COLUMN_WEIGHT] != NO_COLUMN || of[COLUMN_OP] != NO_COLUMN);
    rows->compact_dates = input_needs_real_time(options) && !options->units_per_second &&
                          has_compact_dates(sample, top.body, times);
    if (rows->compact_dates)
        text_note(rows->table.text,
                  "times such as %s are read as dates; --time-unit s reads them "
                  "as seconds",
                  slice_excerpt(row_cell(&sample->rows[top.body], times)).text);
    for (size_t column = 0; column < INPUT_COLUMN_LIMIT; column++) {
        enum column_role role = columns_role(&rows->columns, column);
        rows->roles[column] =
            (uint8_t)(role == COLUMN_TIME && !rows->reader.timed ? COLUMN_SKIP : role);
    }
    return MOLT_OK;
}

/* One directed row makes the graph directed, which must be known before the first is read. */
static void plan_direction(struct edge_rows *rows)
{
    const enum input_direction given = rows->input->options.direction;
    size_t *column = &rows->columns.of[COLUMN_DIRECTION];
    if (given == INPUT_UNDIRECTED)
        *column = NO_COLUMN;
    if (*column == NO_COLUMN)
        return;
    struct table *table = &rows->table;
    bool directed = given == INPUT_DIRECTED;
    for (size_t row = 0; table->frame && !directed && row < table->frame->row_count; row++)
        directed = cell_direction(frame_cells_spell(table, row, *column)) == ROW_DIRECTED;
    /* A fault on the way only ends the search: it is met again in its turn. */
    text_pin(table->text);
    while (!table->frame && !directed && table->text->next.offset < DIRECTION_LOOK_AHEAD &&
           table_next_row(table, NULL) == MOLT_OK)
        directed =
            !table->is_comment && cell_direction(row_cell(&table->row, *column)) == ROW_DIRECTED;
    text_rewind(table->text);
    rows->reader.kind = directed ? MOLT_DIRECTED : MOLT_UNDIRECTED;
}

/*
 * A weight of 0 often means that there is no edge. That is not so among signed weights, and a
 * column that only its place makes the weight may as well be a time that starts at 0.
 */
static void plan_zero_warning(struct edge_rows *rows, const struct layout *layout)
{
    const struct survey *weights = layout_survey(layout, COLUMN_WEIGHT);
    if (!weights || layout->options->has_min_weight || weights->least < 0)
        return;
    const bool named = weights->heading.role == COLUMN_WEIGHT ||
                       (weights->heading.topics & TOPIC_AMOUNT) || *layout->options->weight;
    if (!named && (weights->most != 1 || !weights->zeros))
        return;
    rows->least_weight = 1;
    for (size_t i = 0; i < weights->rows; i++)
        if (weights->numbers[i] > 0 && weights->numbers[i] < 1)
            rows->least_weight = fmin(rows->least_weight, fmin(weights->numbers[i], 1e-9));
}

/* Returns false when memory runs out. */
static bool plan_attributes(struct edge_rows *rows)
{
    const struct input_options *options = &rows->input->options;
    if (!options->attributes ||
        (input_has_column_flags(options) && !options->attributes->were_asked_for))
        return true;
    for (size_t column = 0; column < rows->header.width; column++)
        if (columns_role(&rows->columns, column) == COLUMN_SKIP &&
            !(input_ignores_weights(options) && slice_is(rows->header.cells[column], "weight")) &&
            !row_attributes_choose(&rows->attributes, &rows->header, column))
            return false;
    return true;
}

/* Sets the rows up for their layout, and moves the table past its title and header. */
static molt_status follow(struct edge_rows *rows, const struct layout *layout, molt_error *error)
{
    const struct sample *sample = layout->sample;
    const struct table_top top = layout->top;
    rows->columns = layout->columns;
    if (!rows->declared.line) {
        rows->declared = top.declared;
        rows->declared_is_edge = !top.has_counts;
    }
    doubts_report(layout, *rows->target_prefix);
    if (top.header && (!row_copy(top.header, &rows->header) || !plan_attributes(rows)))
        return error_from_status(error, MOLT_ERROR_MEMORY);
    row_ends_prepare(rows, layout);
    plan_direction(rows);
    plan_zero_warning(rows, layout);
    molt_status status = plan_times(rows, sample, top, error);
    while (status == MOLT_OK && top.body &&
           rows->table.text->next.lines < sample->rows[top.body - 1].line)
        status = table_next_row(&rows->table, error);
    return status == MOLT_OK && rows->table.frame ? frame_scan_prepare(rows, error) : status;
}

/* Flags that only an edge list has a use for settle the question. */
static bool is_matrix(const struct input *input, const struct sample *sample)
{
    const struct input_options *options = &input->options;
    if (options->format || options->frame || input_has_column_flags(options) ||
        input_flag_needing_times(options) || input_names_weight(options))
        return false;
    const enum matrix_evidence evidence = matrix_shape_weigh(sample, options->header);
    if (evidence == MATRIX_LIKELY)
        text_warn(&input->text, "the table is read as a matrix, but may be an edge list; say "
                                "--format matrix or --format edgelist");
    return evidence != MATRIX_UNLIKELY;
}

molt_status edge_list_open(struct input *input, const struct edge_dialect *dialect,
                           struct event_reader **reader, molt_error *error)
{
    const struct input_options *options = &input->options;
    if (*options->label)
        return text_fail(&input->text, 0, error,
                         "--label picks an attribute of nodes, and an edge list has none; to "
                         "name the nodes by other columns, say --columns source=NAME,target=NAME");
    if (options->frame && options->frame->row_count && options->frame->column_count < 2)
        return text_fail(&input->text, 0, error,
                         "an edge list needs two columns, for the source and the target");
    struct edge_rows *rows = malloc(sizeof *rows);
    if (!rows)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    *rows = (struct edge_rows){
        .reader = {.kind = dialect->kind,
                   .read = options->frame ? read_frame : read_events,
                   .close = close_rows},
        .input = input,
        .table = {.text = &input->text,
                  .delimiter = options->delimiter,
                  .comments = input_comment_marks(options)},
        .target_prefix = options->bipartite ? "right:" : dialect->target_prefix,
        .declared = dialect->declared,
        .decimal_mark = options->decimal_mark,
        .date_order = options->date_order,
    };
    if (options->frame && !frame_cells_open(&rows->table, options->frame)) {
        close_rows(&rows->reader);
        return error_from_status(error, MOLT_ERROR_MEMORY);
    }
    struct sample sample;
    molt_status status = sample_take(&sample, &rows->table, error);
    if (status == MOLT_OK && !dialect->known.count && is_matrix(input, &sample)) {
        sample_release(&sample);
        close_rows(&rows->reader);
        return matrix_format.open(input, reader, error);
    }
    struct layout layout = {0};
    if (status == MOLT_OK)
        status =
            layout_choose(&layout, &sample, &rows->table, dialect->known, &input->options, error);
    if (status == MOLT_OK)
        status = follow(rows, &layout, error);
    layout_release(&layout);
    sample_release(&sample);
    if (status < 0)
        close_rows(&rows->reader);
    else
        *reader = &rows->reader;
    return status;
}

static molt_status open_plain(struct input *input, struct event_reader **reader, molt_error *error)
{
    const struct edge_dialect dialect = {.kind = MOLT_UNDIRECTED, .target_prefix = ""};
    return edge_list_open(input, &dialect, reader, error);
}

const struct format edge_list_format = {"edgelist edges csv tsv snap", "an edge list", NULL,
                                        open_plain};
