/*
 * This is to a frame what edge_scan.c is to a file. It takes the rows about which there is nothing
 * to say, straight from their columns. The first row, and any with a fault or a doubt, is spelled
 * as cells and left to edge_rows.c, so that every message has one source.
 *
 * A category's label is looked up in the name pool once, and its number is kept. A reader may not
 * hand on both numbered and pending names, so beside a category all names are numbered here.
 */
#include "core/io/tables/frame_scan.h"

#include "core/io/tables/frame_cells.h"
#include "core/io/tables/row_ends.h"
#include "support/error.h"

#include <math.h>
#include <stdlib.h>

enum {
    ROWS_PER_REPORT = 1 << 14,
    ROWS_AHEAD = 48,
    LABEL_ROWS = 256,
    TEXT_BYTES_AHEAD = 31 /* strlen loads so many past the first */
};

/* What is kept of a label: 0 until it is looked up, and then its name, shifted, with one of these.
 */
enum {
    LABEL_IS_ID = 1,
    LABEL_IS_TEXT = 2,
    LABEL_SHIFT = 2
};

struct scan {
    struct edge_rows *rows;
    const molt_column *of[COLUMN_SKIP];    /* by role; NULL for one that is not read */
    const char *const *texts[COLUMN_SKIP]; /* the values of those that are MOLT_COLUMN_TEXT */
    size_t text_count, row, row_count;
    uint8_t numbered; /* the flags of this row's text names that are not pending */
};

static struct slice cell_of(const struct scan *scan, enum column_role role)
{
    return frame_cells_spell(&scan->rows->table, scan->row, scan->rows->columns.of[role]);
}

/* Each scan_ function returns false to leave the row to the general path. */

static ALWAYS_INLINE bool is_plain_name(struct slice name)
{
    return name.start < name.end && !name_may_be_odd(name);
}

static const char *prefix_of(const struct scan *scan, bool target)
{
    return target ? scan->rows->target_prefix : "";
}

/*
 * Looks up the new labels of the next rows together, so that their waits for memory overlap. A
 * label that is not for the scan stays 0, as all do if memory runs out.
 */
static NEVER_INLINE void look_up_labels(const struct scan *scan, const molt_column *column,
                                        bool target)
{
    struct name_pool *pool = &scan->rows->input->name_pool;
    uint64_t *labels = scan->rows->labels[target];
    struct event named[LABEL_ROWS];
    uint32_t codes[LABEL_ROWS];
    size_t count = 0;
    pool->spelling.size = 0;
    for (size_t row = scan->row; row < size_min(scan->row + LABEL_ROWS, scan->row_count); row++) {
        const uint32_t code = codes[count] = ((const uint32_t *)column->values)[row];
        const bool is_new = code < column->label_count && !labels[code] && column->labels[code];
        if (is_new && is_plain_name(slice_of(column->labels[code]))) {
            named[count] = (struct event){0};
            if (event_name_later(&named[count++], false, prefix_of(scan, target),
                                 slice_of(column->labels[code]), &pool->spelling) < 0)
                return;
        } else if (row == scan->row) {
            return;
        }
    }
    if (name_pool_number(pool, &pool->spelling, named, count) < 0)
        return;
    for (size_t i = 0; i < count; i++)
        if (!(named[i].source >> (64 - LABEL_SHIFT)))
            labels[codes[i]] =
                named[i].source << LABEL_SHIFT | (named[i].flags ? LABEL_IS_TEXT : LABEL_IS_ID);
}

static ALWAYS_INLINE bool scan_label(struct scan *scan, const molt_column *column, bool target,
                                     struct event *event)
{
    uint64_t *labels = scan->rows->labels[target];
    const uint32_t *code = (const uint32_t *)column->values + scan->row;
    if (scan->row + ROWS_AHEAD < scan->row_count && code[ROWS_AHEAD] < column->label_count)
        PREFETCH(labels + code[ROWS_AHEAD]);
    const uint32_t own = *code; /* read once, in case the caller's other threads write it */
    if (own > INT32_MAX || own >= column->label_count)
        return false;
    if (!labels[own])
        look_up_labels(scan, column, target);
    if (labels[own] & LABEL_IS_TEXT)
        scan->numbered |= target ? EVENT_TARGET_TEXT : EVENT_SOURCE_TEXT;
    *(target ? &event->target : &event->source) = labels[own] >> LABEL_SHIFT;
    return labels[own];
}

static ALWAYS_INLINE bool scan_spelled_name(const struct scan *scan, struct slice name, bool target,
                                            struct event *event)
{
    struct pending_names *pending = &scan->rows->reader.pending;
    const char *prefix = prefix_of(scan, target);
    if (!is_plain_name(name))
        return false;
    if (*prefix || is_digit(*name.start))
        return event_name_later(event, target, prefix, name, pending) == MOLT_OK;
    if (!pending_names_reserve(pending, slice_length(name) + 1))
        return false;
    event_put_text(event, target, 0, name, pending);
    return true;
}

static ALWAYS_INLINE bool scan_name(struct scan *scan, bool target, struct event *event)
{
    const enum column_role role = target ? COLUMN_TARGET : COLUMN_SOURCE;
    const molt_column *column = scan->of[role];
    if (column->type == MOLT_COLUMN_TEXT)
        return scan_spelled_name(scan, slice_of(frame_text(column, scan->row)), target, event);
    if (column->type == MOLT_COLUMN_CATEGORY
            ? scan_label(scan, column, target, event)
            : !*prefix_of(scan, target) &&
                  frame_id(column, scan->row, target ? &event->target : &event->source))
        return true;
    return scan_spelled_name(scan, cell_of(scan, role), target, event);
}

/* Up to 18 digits, perhaps with the mark among them, which is 0 until it is known. */
static bool scan_plain_decimal(struct slice cell, char mark, struct decimal *number)
{
    uint64_t digits = 0;
    const char *fraction = NULL;
    if (slice_length(cell) > 18 || cell.start == cell.end || !is_digit(*cell.start))
        return false;
    for (const char *at = cell.start; at < cell.end; at++) {
        if (is_digit(*at))
            digits = digits * 10 + (uint64_t)(*at - '0');
        else if (*at == mark && !fraction)
            fraction = at + 1;
        else
            return false;
    }
    *number = (struct decimal){digits, fraction ? (int)(fraction - cell.end) : 0, false};
    return true;
}

/* The first text with a point or a comma in it is for the general path, which settles the mark. */
static bool scan_decimal(const struct scan *scan, enum column_role role, struct decimal *number)
{
    const char mark = scan->rows->decimal_mark;
    if (frame_has_texts(scan->of[role]) &&
        scan_plain_decimal(slice_of(frame_text(scan->of[role], scan->row)), mark, number))
        return true;
    const struct slice cell = cell_of(scan, role);
    if (!mark && (memchr(cell.start, '.', slice_length(cell)) ||
                  memchr(cell.start, ',', slice_length(cell))))
        return false;
    return number_parse(cell, mark == ',' ? ',' : '.', number);
}

static bool scan_date(const struct scan *scan, struct slice date, ticks *time)
{
    enum date_order order = scan->rows->date_order;
    return date_parse(date, &order, time) == DATE_CERTAIN;
}

static bool scan_date_and_clock(const struct scan *scan, enum column_role role, ticks *time)
{
    ticks day = 0;
    const bool is_typed = scan->of[role]->type == MOLT_COLUMN_DATE;
    if (is_typed &&
        (!frame_time(scan->of[role], scan->row, &day) || (int64_t)day % (int64_t)TICKS_PER_DAY))
        return false;
    const struct slice date = is_typed ? slice_of("1970-01-01") : cell_of(scan, role),
                       clock = cell_of(scan, COLUMN_CLOCK);
    char joined[sizeof(struct excerpt)];
    const size_t gap = slice_length(date), length = gap + 1 + slice_length(clock);
    if (length > sizeof joined)
        return false;
    memcpy(joined, date.start, gap);
    joined[gap] = ' ';
    memcpy(joined + gap + 1, clock.start, slice_length(clock));
    if (!scan_date(scan, (struct slice){joined, joined + length}, time))
        return false;
    *time += day;
    return true;
}

static ALWAYS_INLINE bool scan_time(const struct scan *scan, enum column_role role, ticks *time)
{
    const molt_column *column = scan->of[role];
    const bool dated = scan->rows->reader.dated;
    if (scan->of[COLUMN_CLOCK])
        return scan_date_and_clock(scan, role, time);
    if (dated ? column->type == MOLT_COLUMN_DATE : frame_has_numbers(column))
        return frame_time(column, scan->row, time);
    struct decimal number;
    return dated ? scan_date(scan, cell_of(scan, role), time)
                 : scan_decimal(scan, role, &number) && decimal_to_ticks(number, time);
}

static bool scan_end(const struct scan *scan, const struct event *event)
{
    ticks end = END_OF_TIME;
    if (scan->of[COLUMN_END] && !scan_time(scan, COLUMN_END, &end)) {
        if (!cell_never_ends(cell_of(scan, COLUMN_END)))
            return false;
        end = END_OF_TIME;
    }
    return end >= event->time && !(event->flags & EVENT_REMOVES) &&
           event_set_end(&scan->rows->reader, event, end) == MOLT_OK;
}

/* It comes last, since it counts a missing weight. */
static ALWAYS_INLINE bool scan_weight(const struct scan *scan, struct event *event)
{
    struct edge_rows *rows = scan->rows;
    event->flags |= EVENT_WEIGHTED;
    struct decimal number;
    if (frame_has_numbers(scan->of[COLUMN_WEIGHT]))
        event->weight = frame_number(scan->of[COLUMN_WEIGHT], scan->row);
    else if (scan_decimal(scan, COLUMN_WEIGHT, &number))
        event->weight = decimal_to_double(number);
    else if (cell_is_missing(cell_of(scan, COLUMN_WEIGHT)))
        event->weight = NAN;
    else
        return false;
    if (isnan(event->weight) && rows->tallies.missing_weights.count) {
        rows->tallies.missing_weights.count++;
        event->weight = 1;
    }
    return isfinite(event->weight) && (event->weight != 0 || rows->least_weight <= 0);
}

static bool scan_op(const struct scan *scan, struct event *event)
{
    enum row_op op;
    if (frame_has_numbers(scan->of[COLUMN_OP])) {
        const double sign = frame_number(scan->of[COLUMN_OP], scan->row);
        op = sign == 1 ? ROW_ADDS : sign == -1 ? ROW_REMOVES : ROW_OP_UNKNOWN;
    } else {
        op = cell_op(cell_of(scan, COLUMN_OP));
    }
    event->flags |= op == ROW_REMOVES ? EVENT_REMOVES : 0;
    return op != ROW_OP_UNKNOWN;
}

/* Only a row of the graph's own kind is one event. */
static bool scan_direction(const struct scan *scan)
{
    return cell_direction(cell_of(scan, COLUMN_DIRECTION)) ==
           (scan->rows->reader.kind == MOLT_DIRECTED ? ROW_DIRECTED : ROW_UNDIRECTED);
}

static ALWAYS_INLINE bool scan_row(struct scan *scan, struct event *event)
{
    const struct event_reader *reader = &scan->rows->reader;
    *event = (struct event){.line = (uint32_t)size_min(scan->row + 1, UINT32_MAX)};
    scan->numbered = 0;
    return (!scan->of[COLUMN_OP] || scan_op(scan, event)) &&
           (!scan->of[COLUMN_DIRECTION] || scan_direction(scan)) && scan_name(scan, false, event) &&
           scan_name(scan, true, event) &&
           (!reader->timed || scan_time(scan, scan->rows->time_role, &event->time)) &&
           (!reader->has_intervals || scan_end(scan, event)) &&
           (!scan->of[COLUMN_WEIGHT] || event->flags & EVENT_REMOVES || scan_weight(scan, event));
}

/* Texts may lie anywhere in memory. */
static ALWAYS_INLINE void prefetch_texts(const struct scan *scan)
{
    for (size_t i = 0; i < scan->text_count && scan->row + ROWS_AHEAD < scan->row_count; i++) {
        const char *text = scan->texts[i][scan->row + ROWS_AHEAD];
        PREFETCH(text);
        /* NOLINTNEXTLINE(performance-no-int-to-ptr): it may be NULL, or shorter than that */
        PREFETCH((const char *)((uintptr_t)text + TEXT_BYTES_AHEAD));
    }
}

/* Returns how many rows it took. `numbered` gets a value for each. */
static size_t scan_rows(struct scan *scan, struct event *events, uint8_t *numbered, size_t capacity)
{
    struct edge_rows *rows = scan->rows;
    if (!rows->started || rows->owes_reverse || rows->attributes.count)
        return 0;
    struct pending_names *pending = &rows->reader.pending;
    size_t count = 0;
    scan->row = rows->table.text->next.lines;
    capacity = size_min(capacity, scan->row_count - scan->row);
    for (; count < capacity && pending->size < PENDING_NAME_BYTES; count++, scan->row++) {
        const size_t size = pending->size;
        prefetch_texts(scan);
        if (!scan_row(scan, &events[count])) {
            pending->size = size;
            break;
        }
        numbered[count] = scan->numbered;
    }
    rows->table.text->next.lines = scan->row;
    rows->tallies.taken += count;
    return count;
}

static bool report_progress(struct edge_rows *rows)
{
    const struct text_reader *text = rows->table.text;
    if (!text->notes.reading || text->next.lines < rows->next_report)
        return true;
    rows->next_report = text->next.lines + ROWS_PER_REPORT;
    return text->notes.reading(text->notes.context, text_progress(text));
}

/* Reads up to EVENTS_IN_CACHE events. Returns MOLT_UNCHANGED once it has met the end. */
static molt_status read_piece(struct scan *scan, struct event *events, size_t capacity,
                              size_t *count, molt_error *error)
{
    struct edge_rows *rows = scan->rows;
    uint8_t numbered[EVENTS_IN_CACHE] = {0};
    molt_status status = MOLT_OK;
    while (status == MOLT_OK && *count < capacity &&
           rows->reader.pending.size < PENDING_NAME_BYTES) {
        *count += scan_rows(scan, events + *count, numbered + *count, capacity - *count);
        if (*count < capacity && (status = edge_rows_next(rows, events + *count, error)) == MOLT_OK)
            ++*count;
    }
    if (status < 0 || (!rows->labels[0] && !rows->labels[1]))
        return status;
    const molt_status numbering =
        name_pool_number(&rows->input->name_pool, &rows->reader.pending, events, *count);
    for (size_t i = 0; i < *count; i++)
        events[i].flags |= numbered[i];
    return numbering < 0 ? error_from_status(error, numbering) : status;
}

molt_status frame_scan(struct edge_rows *rows, struct event *events, size_t capacity, size_t *count,
                       molt_error *error)
{
    struct scan scan = {.rows = rows, .row_count = rows->table.frame->row_count};
    for (enum column_role role = COLUMN_SOURCE; role < COLUMN_SKIP; role++) {
        if (!columns_have(&rows->columns, role))
            continue;
        scan.of[role] = &rows->table.frame->columns[rows->columns.of[role]];
        if (scan.of[role]->type == MOLT_COLUMN_TEXT)
            scan.texts[scan.text_count++] = scan.of[role]->values;
    }
    molt_status status = MOLT_OK;
    *count = 0;
    while (status == MOLT_OK && *count < capacity &&
           rows->reader.pending.size < PENDING_NAME_BYTES) {
        if (!report_progress(rows))
            return error_from_status(error, MOLT_ERROR_STOPPED);
        size_t piece = 0;
        status = read_piece(&scan, events + *count, size_min(capacity - *count, EVENTS_IN_CACHE),
                            &piece, error);
        *count += piece;
    }
    return status < 0 ? status : MOLT_OK;
}

/* A data frame's integers turn into floats once their column has had a missing value. */
static void doubt_large_floats(const struct edge_rows *rows, enum column_role role,
                               const molt_column *column)
{
    const size_t count = rows->table.frame->row_count;
    size_t row = 0;
    while (row < count && !(fabs(frame_number(column, row)) >= 0x1p53))
        row++;
    if (row < count)
        text_warn(rows->table.text,
                  "the %s (%s) holds floats of 2^53 or more, the first on row %zu, so rounding "
                  "may have merged nodes; load such names as integers or texts",
                  column_role_name(role), edge_rows_title(rows, role).text, row + 1);
}

static molt_status prepare_role(struct edge_rows *rows, enum column_role role, molt_error *error)
{
    const struct table *table = &rows->table;
    const size_t place = rows->columns.of[role];
    if (place >= table->frame->column_count)
        return text_fail(table->text, 0, error, "there is no column %zu, for the %s", place + 1,
                         column_role_name(role));
    const molt_column *column = &table->frame->columns[place];
    struct frame_cell *cell = &table->frame_cells[place];
    cell->use = role <= COLUMN_TARGET ? CELL_NAME : role == COLUMN_OP ? CELL_OP : CELL_VALUE;
    if (column->type == MOLT_COLUMN_DATE && role <= COLUMN_WEIGHT)
        return text_fail(table->text, 0, error,
                         "the %s (%s) holds dates, which can only be times; --columns says what "
                         "each column is",
                         column_role_name(role), edge_rows_title(rows, role).text);
    if (column->type == MOLT_COLUMN_DOUBLE && role <= COLUMN_TARGET)
        doubt_large_floats(rows, role, column);
    if (column->type == MOLT_COLUMN_BOOL && role == COLUMN_OP)
        text_note(table->text, "in the op (%s), true %s an edge and false %s it",
                  edge_rows_title(rows, role).text, cell->true_removes ? "removes" : "adds",
                  cell->true_removes ? "adds" : "removes");
    if (column->type == MOLT_COLUMN_CATEGORY && role <= COLUMN_TARGET &&
        !(rows->labels[role] = calloc(column->label_count + 1, sizeof *rows->labels[role])))
        return error_from_status(error, MOLT_ERROR_MEMORY);
    return MOLT_OK;
}

molt_status frame_scan_prepare(struct edge_rows *rows, molt_error *error)
{
    const struct frame *frame = rows->table.frame;
    if (!frame->row_count) {
        for (enum column_role role = COLUMN_SOURCE; role < COLUMN_SKIP; role++)
            rows->columns.of[role] = NO_COLUMN;
        return MOLT_OK;
    }
    for (size_t i = 0; i < frame->column_count; i++)
        if (!rows->attributes.count || !rows->attributes.names[i])
            rows->table.frame_cells[i].use = CELL_UNREAD;
    molt_status status = MOLT_OK;
    for (enum column_role role = COLUMN_SOURCE; role < COLUMN_SKIP && status == MOLT_OK; role++)
        if (columns_have(&rows->columns, role))
            status = prepare_role(rows, role, error);
    return status;
}
