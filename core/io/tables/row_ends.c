#include "core/io/tables/row_ends.h"

#include "support/error.h"

#include <inttypes.h>

/* As programs spell them, since "Na" and "Nan" are names. */
static bool is_word_for_missing(struct slice name)
{
    static const char *const words[] = {"NA",   "N/A",  "#N/A", "NaN", "nan",
                                        "NULL", "null", "None", "\\N"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (slice_is(name, words[i]) && *name.start == *words[i] &&
            name.end[-1] == words[i][slice_length(name) - 1])
            return true;
    return false;
}

void row_ends_prepare(struct edge_rows *rows, const struct layout *layout)
{
    const struct row *header = layout->top.header;
    bool quoted = false, bare = false;
    for (enum column_role role = COLUMN_SOURCE; role <= COLUMN_TARGET; role++) {
        const size_t column = layout->columns.of[role];
        quoted |= header && row_is_quoted(header, column);
        for (size_t i = layout->top.body; i < layout->sample->count; i++) {
            const struct row *row = &layout->sample->rows[i];
            const struct slice name = row_cell(row, column);
            uint64_t id;
            rows->has_integer_names |= number_parse_id(name, &id);
            if (row_is_quoted(row, column))
                quoted = true;
            else
                bare |= !cell_is_missing(name) && !is_number(name);
        }
    }
    rows->quotes_names = quoted && !bare;
}

static struct slice name_of(const struct edge_rows *rows, enum column_role role)
{
    return row_cell(&rows->table.row, rows->columns.of[role]);
}

static void count_name(struct edge_rows *rows, struct odd_names *tally, struct slice name)
{
    if (!tally->rows.count)
        tally->first = slice_excerpt(name);
    edge_rows_count(rows, &tally->rows);
}

/* The whole number that a name such as 7.0 or 1e+05 stands for, or -1. */
static double respelled_id(struct slice name)
{
    struct decimal number;
    if (slice_length(name) > 40 || !is_digit(*name.start) || !number_parse(name, '.', &number))
        return -1;
    const double id = decimal_to_double(number);
    return id < 0x1p64 && id == (double)(uint64_t)id ? id : -1;
}

/* Returns false if the end is missing. */
static bool inspect(struct edge_rows *rows, enum column_role role)
{
    const struct slice name = name_of(rows, role);
    if (name.start == name.end)
        return false;
    if (!name_may_be_odd(name))
        return true;
    if (is_word_for_missing(name) && !row_is_quoted(&rows->table.row, rows->columns.of[role])) {
        if (rows->quotes_names)
            return false;
        count_name(rows, &rows->tallies.words_for_missing, name);
    } else if (respelled_id(name) >= 0) {
        count_name(rows, &rows->tallies.respelled_ids, name);
    }
    return true;
}

static molt_status put(struct edge_rows *rows, enum column_role role, bool as_target,
                       struct event *event, molt_error *error)
{
    const char *prefix = role == COLUMN_TARGET ? rows->target_prefix : "";
    return error_from_status(error, event_name_later(event, as_target, prefix, name_of(rows, role),
                                                     &rows->reader.pending));
}

static molt_status put_both(struct edge_rows *rows, bool reversed, struct event *event,
                            molt_error *error)
{
    const molt_status status = put(rows, COLUMN_SOURCE, reversed, event, error);
    return status < 0 ? status : put(rows, COLUMN_TARGET, !reversed, event, error);
}

molt_status row_ends_read(struct edge_rows *rows, struct event *event, molt_error *error)
{
    const bool source = inspect(rows, COLUMN_SOURCE), target = inspect(rows, COLUMN_TARGET);
    if (source && target)
        return put_both(rows, false, event, error);
    const enum column_role missing = source ? COLUMN_TARGET : COLUMN_SOURCE;
    if (rows->table.frame ||
        (!rows->started && !rows->header.count && !slice_length(name_of(rows, missing))))
        return edge_rows_refuse_empty(rows, missing, error);
    edge_rows_count(rows, &rows->tallies.missing_ends);
    if (source == target || event->flags & EVENT_REMOVES)
        return MOLT_UNCHANGED;
    event->flags = EVENT_NODE;
    return put(rows, source ? COLUMN_SOURCE : COLUMN_TARGET, false, event, error);
}

molt_status row_ends_reverse(struct edge_rows *rows, struct event *event, molt_error *error)
{
    event->flags &= (uint8_t) ~(EVENT_SOURCE_TEXT | EVENT_TARGET_TEXT);
    return put_both(rows, true, event, error);
}

bool row_is_loop(const struct edge_rows *rows)
{
    const struct slice source = name_of(rows, COLUMN_SOURCE), target = name_of(rows, COLUMN_TARGET);
    return !*rows->target_prefix && slice_equals(source, target);
}

void row_ends_report(const struct edge_rows *rows)
{
    const struct text_reader *text = rows->table.text;
    const struct odd_names *words = &rows->tallies.words_for_missing,
                           *ids = &rows->tallies.respelled_ids;
    if (rows->tallies.missing_ends.count)
        text_warn(text,
                  "rows that lack a source or a target, and so add no edge: %" PRIu64
                  ", the first on line %" PRIu64 "; if the nodes are elsewhere, see --columns",
                  rows->tallies.missing_ends.count, rows->tallies.missing_ends.first_line);
    if (words->rows.count)
        text_warn(text,
                  "%s on %s %" PRIu64 " is read as a node's name, but may mean that there is "
                  "none; %s",
                  words->first.text, text_line_word(text), words->rows.first_line,
                  rows->table.frame ? "if so, leave such rows out"
                                    : "empty such cells, or put quotes around the name");
    if (!ids->rows.count)
        return;
    const uint64_t id = (uint64_t)respelled_id(slice_of(ids->first.text));
    /* Where all are spelled so, no node is split in two. */
    (rows->has_integer_names ? text_warn : text_note)(
        text,
        "%s and %" PRIu64 " are different nodes, since only plain digits are a number; names "
        "like the former: %" PRIu64 ", the first on %s %" PRIu64,
        ids->first.text, id, ids->rows.count, text_line_word(text), ids->rows.first_line);
}
