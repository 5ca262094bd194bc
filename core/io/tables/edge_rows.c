#include "core/io/tables/edge_rows.h"

#include "core/io/reader/frame.h"
#include "core/io/tables/row_ends.h"
#include "support/error.h"
#include "support/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static struct slice cell_of(const struct edge_rows *rows, enum column_role role)
{
    return row_cell(&rows->table.row, rows->columns.of[role]);
}

static bool has(const struct edge_rows *rows, enum column_role role)
{
    return rows->columns.of[role] != NO_COLUMN;
}

enum row_op cell_op(struct slice cell)
{
    if (slice_is(cell, "add"))
        return ROW_ADDS;
    if (slice_among(cell, "remove -1 - -1.0"))
        return ROW_REMOVES;
    return slice_among(cell, "+1 + 1 1.0") ? ROW_ADDS : ROW_OP_UNKNOWN;
}

bool cell_never_ends(struct slice cell)
{
    return cell_is_missing(cell) || slice_among(cell, "inf infinity nat");
}

struct flag_text edge_rows_title(const struct edge_rows *rows, enum column_role role)
{
    const struct slice heading = row_cell(&rows->header, rows->columns.of[role]);
    struct flag_text title = {""};
    text_append(title.text, sizeof title.text, "column %zu", rows->columns.of[role] + 1);
    if (rows->table.frame && slice_length(heading))
        text_append(title.text, sizeof title.text, ", '%s'", slice_excerpt(heading).text);
    return title;
}

molt_status edge_rows_refuse_empty(const struct edge_rows *rows, enum column_role role,
                                   molt_error *error)
{
    return text_fail(rows->table.text, rows->table.row.line, error, "the %s (%s) is %s",
                     column_role_name(role), edge_rows_title(rows, role).text,
                     rows->table.frame ? "missing"
                     : rows->started   ? "empty"
                                       : "empty; if this is a title above a header, say --header");
}

static molt_status refuse_cell(const struct edge_rows *rows, enum column_role role,
                               const char *fault, molt_error *error)
{
    struct slice cell = cell_of(rows, role);
    if (cell.start == cell.end)
        return edge_rows_refuse_empty(rows, role, error);
    return text_fail(rows->table.text, rows->table.row.line, error, "the %s '%s' (%s) %s",
                     column_role_name(role), slice_excerpt(cell).text,
                     edge_rows_title(rows, role).text, fault);
}

/* A frame's numbers are spelled with a point, whatever mark its texts have. */
static bool is_typed_number(const struct edge_rows *rows, enum column_role role)
{
    return rows->table.frame && has(rows, role) &&
           frame_has_numbers(&rows->table.frame->columns[rows->columns.of[role]]);
}

static char mark_shown(const struct edge_rows *rows, enum column_role role)
{
    return (char)(is_typed_number(rows, role) ? 0 : number_mark_shown(cell_of(rows, role)));
}

/*
 * Shows later rows to `settle` until it returns true, and then reads the current row again. A
 * fault on the way only ends the search: it is met again in its turn.
 */
static molt_status look_ahead(struct edge_rows *rows, bool (*settle)(struct edge_rows *rows),
                              molt_error *error)
{
    text_pin(rows->table.text);
    while (table_next_row(&rows->table, NULL) == MOLT_OK)
        if (!rows->table.is_comment && settle(rows))
            break;
    text_rewind(rows->table.text);
    return table_next_row(&rows->table, error);
}

static bool settle_decimal_mark(struct edge_rows *rows)
{
    rows->decimal_mark = mark_shown(rows, COLUMN_WEIGHT);
    if (!rows->decimal_mark && !rows->reader.dated)
        rows->decimal_mark = mark_shown(rows, rows->time_role);
    return rows->decimal_mark;
}

/* For the first number with a point or a comma in it. */
static molt_status choose_decimal_mark(struct edge_rows *rows, enum column_role role,
                                       molt_error *error)
{
    struct slice cell = cell_of(rows, role);
    bool comma = memchr(cell.start, ',', slice_length(cell));
    if (!comma && !memchr(cell.start, '.', slice_length(cell)))
        return MOLT_OK;
    rows->decimal_mark = number_mark_shown(cell);
    if (rows->decimal_mark || !is_number(cell))
        return MOLT_OK;
    /* Only where semicolons part the cells is the point of 1.234 likely to group thousands. */
    bool doubtful = comma || rows->table.delimiter == ';';
    molt_status status = doubtful ? look_ahead(rows, settle_decimal_mark, error) : MOLT_OK;
    if (status < 0 || rows->decimal_mark)
        return status;
    if (comma)
        return refuse_cell(rows, role,
                           "is ambiguous: its comma may mark decimals or thousands; say "
                           "--decimal comma or --decimal point",
                           error);
    if (doubtful)
        text_note(rows->table.text,
                  "the point in '%s' is read as a decimal point; --decimal comma "
                  "makes it group thousands",
                  slice_excerpt(cell_of(rows, role)).text);
    rows->decimal_mark = '.';
    return MOLT_OK;
}

/* Returns MOLT_UNCHANGED if the cell is no number at all. */
static molt_status read_number(struct edge_rows *rows, enum column_role role,
                               struct decimal *number, molt_error *error)
{
    if (is_typed_number(rows, role))
        return number_parse(cell_of(rows, role), '.', number) ? MOLT_OK : MOLT_UNCHANGED;
    molt_status status = rows->decimal_mark ? MOLT_OK : choose_decimal_mark(rows, role, error);
    if (status < 0)
        return status;
    struct slice cell = cell_of(rows, role);
    if (number_parse(cell, rows->decimal_mark == ',' ? ',' : '.', number))
        return MOLT_OK;
    if (!is_number(cell))
        return MOLT_UNCHANGED;
    return refuse_cell(rows, role,
                       rows->decimal_mark == ','
                           ? "does not fit the decimal comma in use; --decimal sets the mark"
                           : "does not fit the decimal point in use; --decimal sets the mark",
                       error);
}

static void warn_of_zero(struct edge_rows *rows)
{
    text_warn(rows->table.text,
              "%s %" PRIu64 " has the weight 0, and is an edge all the same; --min-weight %g "
              "leaves such rows out, and --min-weight 0 keeps them without this warning",
              text_line_word(rows->table.text), rows->table.row.line, rows->least_weight);
    rows->least_weight = 0;
}

static molt_status read_weight(struct edge_rows *rows, struct event *event, molt_error *error)
{
    struct slice cell = cell_of(rows, COLUMN_WEIGHT);
    bool dictionary = slice_starts(cell, "{") && cell.end[-1] == '}';
    const char *key = rows->input->options.weight;
    if (dictionary)
        cell = cell_dictionary_value(cell, *key && !rows->header.count ? key : "weight");
    event->flags |= EVENT_WEIGHTED;
    event->weight = 1;
    if (cell_is_missing(cell)) {
        if (!dictionary)
            edge_rows_count(rows, &rows->tallies.missing_weights);
        return MOLT_OK;
    }
    struct decimal number;
    molt_status status = MOLT_OK;
    if (!dictionary)
        status = read_number(rows, COLUMN_WEIGHT, &number, error);
    else if (!number_parse(cell, '.', &number))
        status = MOLT_UNCHANGED;
    if (status == MOLT_UNCHANGED)
        return refuse_cell(rows, COLUMN_WEIGHT,
                           "is not a number; --columns says what each column is", error);
    if (status < 0)
        return status;
    event->weight = decimal_to_double(number);
    if (event->weight == 0 && rows->least_weight > 0)
        warn_of_zero(rows);
    return isinf(event->weight) ? refuse_cell(rows, COLUMN_WEIGHT, "is too large", error) : MOLT_OK;
}

static enum date_reading parse_date(struct edge_rows *rows, ticks *time)
{
    struct slice date = cell_of(rows, rows->time_role);
    char joined[2 * sizeof(struct excerpt)];
    if (has(rows, COLUMN_CLOCK)) {
        snprintf(joined, sizeof joined, "%s %s", slice_excerpt(date).text,
                 slice_excerpt(cell_of(rows, COLUMN_CLOCK)).text);
        date = slice_of(joined);
    }
    enum date_reading reading = date_parse(date, &rows->date_order, time);
    if (reading == DATE_SHOWS_ORDER)
        text_note(rows->table.text, "dates are read with the %s first, going by '%s'",
                  rows->date_order == DATE_DAY_FIRST ? "day" : "month", slice_excerpt(date).text);
    return reading;
}

static bool settle_date_order(struct edge_rows *rows)
{
    ticks time;
    const enum column_role role = rows->time_role;
    bool settled = parse_date(rows, &time) == DATE_SHOWS_ORDER;
    if (!settled && role == COLUMN_START) {
        rows->time_role = COLUMN_END;
        settled = parse_date(rows, &time) == DATE_SHOWS_ORDER;
        rows->time_role = role;
    }
    return settled;
}

static molt_status read_date(struct edge_rows *rows, ticks *time, molt_error *error)
{
    enum date_reading reading = parse_date(rows, time);
    if (reading == DATE_AMBIGUOUS && (!rows->reader.has_intervals || !settle_date_order(rows))) {
        molt_status status = look_ahead(rows, settle_date_order, error);
        if (status < 0)
            return status;
    }
    if (reading == DATE_AMBIGUOUS)
        reading = parse_date(rows, time);
    const char *fault = "is neither a number nor a valid date in a known spelling";
    struct slice cell = cell_of(rows, rows->time_role);
    if (reading == DATE_AMBIGUOUS)
        fault = "is ambiguous: day and month could be either way round; say which comes first "
                "with --date-order dmy or --date-order mdy (or ymd)";
    else if (reading != DATE_INVALID)
        return MOLT_OK;
    else if (is_number(cell))
        fault = "is a number, but the times before it are dates";
    else if (is_date(cell) && has(rows, COLUMN_CLOCK) && !is_clock(cell_of(rows, COLUMN_CLOCK)))
        return refuse_cell(rows, COLUMN_CLOCK, "is not a time of day", error);
    else if (is_date(cell))
        fault = "does not fit the order of day and month in use; --date-order sets it";
    return refuse_cell(rows, rows->time_role, fault, error);
}

static molt_status read_time(struct edge_rows *rows, ticks *time, molt_error *error)
{
    if (!rows->started && rows->time_role != COLUMN_END)
        rows->reader.dated = rows->compact_dates || has(rows, COLUMN_CLOCK) ||
                             !is_number(cell_of(rows, rows->time_role));
    if (rows->reader.dated)
        return read_date(rows, time, error);
    struct decimal number;
    molt_status status = read_number(rows, rows->time_role, &number, error);
    if (status == MOLT_UNCHANGED)
        return refuse_cell(rows, rows->time_role, "is not a number, as the times before it are",
                           error);
    if (status == MOLT_OK && !decimal_to_ticks(number, time))
        return refuse_cell(rows, rows->time_role, "is too large", error);
    return status;
}

static molt_status read_end(struct edge_rows *rows, const struct event *event, molt_error *error)
{
    const struct slice cell = cell_of(rows, COLUMN_END);
    ticks end = END_OF_TIME;
    molt_status status = MOLT_OK;
    if (!cell_never_ends(cell)) {
        rows->time_role = COLUMN_END;
        status = read_time(rows, &end, error);
        rows->time_role = COLUMN_START;
    }
    if (status == MOLT_OK && end < event->time)
        return refuse_cell(rows, COLUMN_END, "is before the start", error);
    if (status == MOLT_OK && event->flags & EVENT_REMOVES)
        return refuse_cell(rows, COLUMN_OP, "removes an edge, but these edges go by their ends",
                           error);
    return status < 0 ? status : error_from_status(error, event_set_end(&rows->reader, event, end));
}

static molt_status check_width(struct edge_rows *rows, bool removes, molt_error *error)
{
    const struct row *row = &rows->table.row;
    const struct columns *columns = &rows->columns;
    bool wide = row->width > columns->width, narrow = false;
    if (wide && columns->open_ended) {
        edge_rows_count(rows, &rows->tallies.ignored_cells);
        wide = false;
    }
    for (enum column_role role = COLUMN_SOURCE; role < COLUMN_START; role++)
        narrow |= has(rows, role) && columns->of[role] >= row->count &&
                  !(removes && role == COLUMN_WEIGHT);
    if (!wide && !narrow)
        return MOLT_OK;
    char expected[512] = "";
    columns_describe(columns, NULL, expected, sizeof expected);
    size_t found = wide ? row->width : row->count;
    return text_fail(rows->table.text, row->line, error,
                     "the row '%s%s' has %zu column%s, but %zu are expected (%s)%s",
                     slice_excerpt(row->cells[0]).text, found > 1 ? " ..." : "", found,
                     found == 1 ? "" : "s", columns->width, expected,
                     wide            ? "; quote a cell that holds the delimiter, or see --columns"
                     : rows->started ? "; complete the row, or see --delimiter"
                                     : "; see --delimiter, or --header if it is a title");
}

/* Checks a row's own direction against the graph's, in which an undirected edge may be two arcs. */
static molt_status read_direction(struct edge_rows *rows, const struct event *event,
                                  molt_error *error)
{
    const struct slice cell = cell_of(rows, COLUMN_DIRECTION);
    const enum row_direction direction = cell_direction(cell);
    if (!direction && slice_length(cell))
        return refuse_cell(rows, COLUMN_DIRECTION, "is neither Directed nor Undirected", error);
    if (direction == ROW_DIRECTED && rows->reader.kind != MOLT_DIRECTED)
        return refuse_cell(rows, COLUMN_DIRECTION,
                           "follows a long run of undirected edges; say --directed or --undirected",
                           error);
    rows->owes_reverse =
        direction == ROW_UNDIRECTED && rows->reader.kind == MOLT_DIRECTED && !row_is_loop(rows);
    rows->reverse = *event;
    return MOLT_OK;
}

static molt_name name_of(const struct edge_rows *rows, uint64_t end, bool is_text)
{
    return is_text ? molt_text(rows->reader.pending.texts + end) : molt_id(end);
}

static molt_status keep_attributes(struct edge_rows *rows, const struct event *event)
{
    struct attributes *attributes = rows->input->options.attributes;
    const molt_name source = name_of(rows, event->source, event->flags & EVENT_SOURCE_TEXT),
                    target = name_of(rows, event->target, event->flags & EVENT_TARGET_TEXT);
    const ticks order = rows->reader.has_intervals ? 0 : event->time;
    attribute_list list;
    molt_status status = row_attributes_read(&rows->attributes, &rows->table.row, attributes,
                                             ATTRIBUTE_OF_EDGE, &list);
    if (status == MOLT_OK && rows->owes_reverse)
        status = attributes_give_edge(attributes, target, source, order, list);
    return status < 0 ? status : attributes_give_edge(attributes, source, target, order, list);
}

/* Returns MOLT_UNCHANGED for a row that adds nothing. */
static molt_status read_event(struct edge_rows *rows, struct event *event, molt_error *error)
{
    *event = (struct event){.line = (uint32_t)size_min(rows->table.row.line, UINT32_MAX)};
    const enum row_op op = has(rows, COLUMN_OP) ? cell_op(cell_of(rows, COLUMN_OP)) : ROW_ADDS;
    const bool removes = op == ROW_REMOVES;
    molt_status status = check_width(rows, removes, error);
    if (status < 0)
        return status;
    if (removes)
        event->flags = EVENT_REMOVES;
    else if (op == ROW_OP_UNKNOWN)
        return refuse_cell(rows, COLUMN_OP, "is none of +1, +, add, -1, - and remove", error);
    rows->tallies.taken++;
    if ((status = row_ends_read(rows, event, error)) != MOLT_OK)
        return status;
    const bool is_edge = !(event->flags & EVENT_NODE);
    if (rows->reader.timed)
        status = read_time(rows, &event->time, error);
    if (status == MOLT_OK && rows->reader.has_intervals)
        status = read_end(rows, event, error);
    if (status == MOLT_OK && is_edge && has(rows, COLUMN_WEIGHT) && !removes)
        status = read_weight(rows, event, error);
    if (status == MOLT_OK && is_edge && has(rows, COLUMN_DIRECTION))
        status = read_direction(rows, event, error);
    if (status == MOLT_OK && is_edge && !removes && rows->attributes.count &&
        !input_is_too_light(&rows->input->options, event))
        status = error_from_status(error, keep_attributes(rows, event));
    rows->started = true;
    return status;
}

/* Files that were joined end to end have one each. */
static bool repeats_header(const struct edge_rows *rows)
{
    const struct row *row = &rows->table.row;
    if (rows->table.frame || row->width != rows->header.width)
        return false;
    for (size_t i = 0; i < row->width; i++)
        if (!slice_equals(row->cells[i], rows->header.cells[i]))
            return false;
    return true;
}

molt_status edge_rows_next(struct edge_rows *rows, struct event *event, molt_error *error)
{
    const struct table *table = &rows->table;
    if (rows->owes_reverse) {
        rows->owes_reverse = false;
        *event = rows->reverse;
        return row_ends_reverse(rows, event, error);
    }
    molt_status status;
    while ((status = table_next_row(&rows->table, error)) == MOLT_OK) {
        if (table->is_comment) {
            if (table->row.width == rows->columns.width && table->row.line != rows->header.line &&
                cell_is_marked_word(table->row.cells[0], table->comments))
                edge_rows_count(rows, &rows->tallies.row_like_comments);
        } else if (repeats_header(rows)) {
            edge_rows_count(rows, &rows->tallies.repeated_headers);
        } else if ((status = read_event(rows, event, error)) != MOLT_UNCHANGED) {
            return status;
        }
    }
    return status;
}
