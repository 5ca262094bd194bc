/*
 * Columns in memory are one more format of core/io: their reader hands on events as a file's does.
 * Sorting by time, batches and windows are thus the same code for both, and give the same results.
 */
#include "runner/stream/columns.h"

#include "core/io/reader/format.h"
#include "core/io/reader/frame.h"
#include "support/error.h"
#include "support/parameters.h"

#include <math.h>
#include <stdlib.h>

enum role {
    SOURCE,
    TARGET,
    WEIGHT,
    TIME,
    REMOVES,
    START,
    END,
    ROLES
};

static const char *const role_names[ROLES] = {"source",  "target", "weight", "time",
                                              "removes", "start",  "end"};

enum {
    INTEGERS = 1 << MOLT_COLUMN_INT64 | 1 << MOLT_COLUMN_UINT64,
    NUMBERS = INTEGERS | 1 << MOLT_COLUMN_DOUBLE,
    TIMES = NUMBERS | 1 << MOLT_COLUMN_DATE,
    NAMES = INTEGERS | 1 << MOLT_COLUMN_TEXT | 1 << MOLT_COLUMN_CATEGORY
};

static const unsigned role_types[ROLES] = {NAMES, NAMES, NUMBERS, TIMES, 1 << MOLT_COLUMN_BOOL,
                                           TIMES, TIMES};

struct event_columns {
    molt_column of[ROLES]; /* `role` is NULL where there is none */
    size_t event_count;
};

struct column_format {
    struct format format;
    struct event_columns columns;
};

struct column_reader {
    struct event_reader reader;
    struct event_columns columns;
    struct input *input;
    size_t next;
};

/* The next three fail with MOLT_ERROR_INPUT on a value that is missing or out of range. */

static molt_status read_name(const molt_column *column, size_t row, bool target,
                             struct event *event, struct column_reader *reader)
{
    const char *prefix = target && reader->input->options.bipartite ? "right:" : "";
    if (!*prefix && frame_id(column, row, target ? &event->target : &event->source))
        return MOLT_OK;
    struct time_text room;
    const struct slice name = frame_spell(column, row, &room);
    return name.start == name.end
               ? MOLT_ERROR_INPUT
               : event_name_later(event, target, prefix, name, &reader->reader.pending);
}

static molt_status read_weight(const molt_column *column, size_t row, struct event *event)
{
    event->flags |= EVENT_WEIGHTED;
    event->weight = frame_number(column, row);
    return isfinite(event->weight) ? MOLT_OK : MOLT_ERROR_INPUT;
}

static molt_status read_time(const molt_column *column, size_t row, ticks *time)
{
    return frame_time(column, row, time) ? MOLT_OK : MOLT_ERROR_INPUT;
}

static molt_status read_interval(struct column_reader *reader, size_t row, struct event *event,
                                 molt_error *error)
{
    const molt_column *ends = &reader->columns.of[END];
    ticks end = END_OF_TIME;
    if (read_time(&reader->columns.of[START], row, &event->time) < 0)
        return error_set(error, MOLT_ERROR_INPUT, "event %zu: the start is missing or out of range",
                         row + 1);
    if (ends->role && read_time(ends, row, &end) < 0)
        end = ends->type == MOLT_COLUMN_DOUBLE && ((const double *)ends->values)[row] < 0
                  ? -END_OF_TIME
                  : END_OF_TIME;
    if (end < event->time)
        return error_set(error, MOLT_ERROR_INPUT, "event %zu: the end is before the start",
                         row + 1);
    return error_from_status(error, event_set_end(&reader->reader, event, end));
}

static molt_status read_event(struct column_reader *reader, size_t row, struct event *event,
                              molt_error *error)
{
    const molt_column *of = reader->columns.of;
    const bool removes = of[REMOVES].role && ((const bool *)of[REMOVES].values)[row];
    *event = (struct event){.line = (uint32_t)size_min(row + 1, UINT32_MAX),
                            .flags = removes ? EVENT_REMOVES : 0};
    for (enum role role = SOURCE; role <= TIME; role++) {
        molt_status status = MOLT_OK;
        if (role <= TARGET)
            status = read_name(&of[role], row, role == TARGET, event, reader);
        else if (role == WEIGHT && of[role].role && !removes)
            status = read_weight(&of[role], row, event);
        else if (role == TIME && of[role].role && reader->reader.timed)
            status = read_time(&of[role], row, &event->time);
        if (status == MOLT_ERROR_INPUT)
            return error_set(error, status, "event %zu: the %s is missing or out of range", row + 1,
                             role_names[role]);
        if (status < 0)
            return error_from_status(error, status);
    }
    return reader->reader.has_intervals ? read_interval(reader, row, event, error) : MOLT_OK;
}

static molt_status read_events(struct event_reader *base, struct event *events, size_t capacity,
                               size_t *count, molt_error *error)
{
    struct column_reader *reader = (struct column_reader *)base;
    const size_t all = reader->columns.event_count;
    const struct notes notes = reader->input->text.notes;
    if (notes.reading && all && !notes.reading(notes.context, (double)reader->next / (double)all))
        return error_from_status(error, MOLT_ERROR_STOPPED);
    for (*count = 0;
         *count < capacity && reader->next < all && base->pending.size < PENDING_NAME_BYTES;
         ++*count) {
        molt_status status = read_event(reader, reader->next++, &events[*count], error);
        if (status < 0)
            return status;
    }
    return MOLT_OK;
}

static void close_reader(struct event_reader *reader)
{
    free(reader);
}

static molt_status open_reader(struct input *input, struct event_reader **opened, molt_error *error)
{
    const struct input_options *options = &input->options;
    const struct event_columns *columns = &((const struct column_format *)options->format)->columns;
    const molt_column *of = columns->of;
    input->options.format = NULL; /* it lasts only while the source is opened */
    struct column_reader *reader = malloc(sizeof *reader);
    if (!reader)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    /* A static graph depends on the order of its events only through weights and removals. */
    const bool order_matters = input_uses_times(options) || of[WEIGHT].role || of[REMOVES].role;
    const bool has_intervals = of[START].role && input_uses_intervals(options);
    const molt_column *times = &of[has_intervals ? START : TIME];
    *reader = (struct column_reader){
        .reader = {.kind = MOLT_UNDIRECTED,
                   .timed = times->role && order_matters,
                   .dated = times->role && times->type == MOLT_COLUMN_DATE,
                   .has_intervals = has_intervals,
                   .read = read_events,
                   .close = close_reader},
        .columns = *columns,
        .input = input,
    };
    *opened = &reader->reader;
    return MOLT_OK;
}

static molt_status add_column(struct event_columns *columns, const molt_column *column,
                              molt_error *error)
{
    const char *name = column->role ? column->role : "";
    enum role role = SOURCE;
    while (role < ROLES && strcmp(name, role_names[role]) != 0)
        role++;
    if (role == ROLES)
        return unknown_name("role", name, role_names, ROLES, error);
    const char *fault = frame_column_fault(column, columns->event_count);
    if (columns->of[role].role)
        fault = "is given twice";
    else if ((unsigned)column->type <= MOLT_COLUMN_CATEGORY &&
             !(role_types[role] >> column->type & 1))
        fault = "cannot have that type";
    if (fault)
        return error_set(error, MOLT_ERROR_ARGUMENT, "the column '%s' %s", name, fault);
    columns->of[role] = *column;
    columns->of[role].role = role_names[role];
    return MOLT_OK;
}

molt_status column_source_open(const molt_column *columns, size_t column_count, size_t event_count,
                               const struct input_options *options, struct batch_source **source,
                               molt_error *error)
{
    struct column_format format = {{.open = open_reader}, {.event_count = event_count}};
    for (size_t i = 0; columns && i < column_count; i++) {
        molt_status status = add_column(&format.columns, &columns[i], error);
        if (status < 0)
            return status;
    }
    const molt_column *of = format.columns.of;
    if (!of[SOURCE].role || !of[TARGET].role)
        return error_set(error, MOLT_ERROR_ARGUMENT,
                         "events need a 'source' and a 'target' column");
    if (input_flag_needing_times(options) && !of[TIME].role && !of[START].role)
        return error_set(error, MOLT_ERROR_ARGUMENT, "%s needs a 'time' column, or a 'start'",
                         input_flag_needing_times(options));
    if (of[START].role ? of[TIME].role || of[REMOVES].role : of[END].role != NULL)
        return error_set(
            error, MOLT_ERROR_ARGUMENT,
            "an 'end' needs a 'start', and that takes the place of 'time' and 'removes'");
    if (of[END].role && (of[END].type == MOLT_COLUMN_DATE) != (of[START].type == MOLT_COLUMN_DATE))
        return error_set(error, MOLT_ERROR_ARGUMENT,
                         "'start' and 'end' must both be dates, or both numbers");

    /* A text that is open already, so that no file is looked for. It only names the input. */
    struct text_reader text = {.name = strdup("events"), .notes = options->notes};
    if (!text.name)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    struct input_options with_format = *options;
    with_format.format = &format.format;
    molt_status status = input_adopt("", &text, &with_format, source, error);
    text_close(&text);
    return status;
}
