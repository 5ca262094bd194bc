#include "core/io/tables/table.h"

#include "core/io/tables/frame_cells.h"
#include "core/io/text/date.h"
#include "support/error.h"
#include "support/grow.h"

#include <stdlib.h>

enum {
    QUOTED_LINE_LIMIT = 1000
};

enum split {
    SPLIT_DONE,
    SPLIT_OPEN_QUOTE,
    SPLIT_NO_MEMORY
};

static bool is_delimiter(const struct table *table, char c)
{
    return table->delimiter == ' ' ? is_blank(c) : c == table->delimiter;
}

static void skip_padding(const struct table *table, struct slice *rest)
{
    while (rest->start < rest->end && is_blank(*rest->start) &&
           (table->delimiter == ' ' || *rest->start != table->delimiter))
        rest->start++;
}

static struct slice take_plain(const struct table *table, struct slice *rest)
{
    const char *start = rest->start;
    /* NetworkX ends a row with a dictionary of attributes. */
    if (table->delimiter == ' ' && table->row.count >= 2 && *start == '{')
        rest->start = rest->end;
    while (rest->start < rest->end && !is_delimiter(table, *rest->start))
        rest->start++;
    return slice_trim((struct slice){start, rest->start});
}

/* Returns false if the quote is never closed. */
static bool take_quoted(struct table *table, struct slice *rest, struct slice *cell)
{
    char *start = table->unquoted + table->unquoted_length, *to = start;
    struct slice after = {rest->start + 1, rest->end};
    for (;; *to++ = *after.start++) {
        if (after.start == after.end)
            return false;
        if (*after.start == '"' && (++after.start == after.end || *after.start != '"'))
            break;
    }
    if (table->delimiter != ' ')
        skip_padding(table, &after);
    if (after.start < after.end && !is_delimiter(table, *after.start)) {
        /* The quotes were part of the text, as in: "Weird Al" Yankovic. */
        *cell = take_plain(table, rest);
        return true;
    }
    table->unquoted_length += (size_t)(to - start);
    *cell = (struct slice){start, to};
    *rest = after;
    return true;
}

/* Between spaces, keeps a date together with the time of day and the zone that follow it. */
static void join_clock(struct slice *cell, struct slice *rest)
{
    struct slice after = *rest, word = slice_take_word(&after);
    if (!memchr(word.start, ':', slice_length(word)) || !is_clock(word) || !is_date(*cell))
        return;
    do {
        cell->end = word.end;
        *rest = after;
        word = slice_take_word(&after);
    } while (is_clock_suffix(word));
}

bool cell_is_marked_word(struct slice cell, const char *marks)
{
    if (slice_length(cell) < 2 || !strchr(marks, *cell.start))
        return false;
    char next = cell.start[1];
    return is_letter(next) || is_digit(next) || next == '_' || (next & 0x80);
}

static bool starts_comment(const struct table *table, struct slice text)
{
    if (text.start == text.end || !strchr(table->comments, *text.start))
        return false;
    return *text.start != table->name_mark || !cell_is_marked_word(text, table->comments);
}

static enum split split(struct table *table, struct slice rest)
{
    struct row *row = &table->row;
    bool spaced = table->delimiter == ' ';
    row->count = row->width = table->unquoted_length = 0;
    row->quoted = 0;
    if (!grow_array(&table->unquoted, &table->unquoted_capacity, slice_length(rest) + 1, 1))
        return SPLIT_NO_MEMORY;
    for (;; rest.start++) {
        skip_padding(table, &rest);
        if (spaced && (rest.start == rest.end || (row->count >= 2 && starts_comment(table, rest))))
            return SPLIT_DONE;
        struct slice cell;
        if (rest.start < rest.end && *rest.start == '"' && !table->is_comment) {
            if (!take_quoted(table, &rest, &cell))
                return SPLIT_OPEN_QUOTE;
            row->quoted |= row->count < 64 ? UINT64_C(1) << row->count : 0;
        } else {
            cell = take_plain(table, &rest);
            if (spaced)
                join_clock(&cell, &rest);
        }
        if (row->count == table->capacity &&
            !grow_array(&row->cells, &table->capacity, row->count + 1, sizeof cell))
            return SPLIT_NO_MEMORY;
        row->cells[row->count++] = cell;
        if (cell.start < cell.end)
            row->width = row->count;
        if (rest.start == rest.end)
            return SPLIT_DONE;
    }
}

/* Splits a row, reading on while a quoted cell spans lines. */
static molt_status split_row(struct table *table, struct slice line, molt_error *error)
{
    for (int lines = 0; lines < QUOTED_LINE_LIMIT; lines++) {
        /* Joined files have byte-order marks inside them. */
        if (slice_length(line) >= 3 && memcmp(line.start, "\xef\xbb\xbf", 3) == 0)
            line.start += 3;
        struct slice content = line;
        skip_padding(table, &content);
        table->is_comment = starts_comment(table, content);
        enum split result = split(table, line);
        if (result != SPLIT_OPEN_QUOTE)
            return error_from_status(error, result == SPLIT_DONE ? MOLT_OK : MOLT_ERROR_MEMORY);
        molt_status status = text_extend_line(table->text, &line, error);
        while (status == MOLT_UNCHANGED && !table->text->exhausted && !table->text->pinned &&
               text_await(table->text, true))
            status = text_extend_line(table->text, &line, error);
        if (status < 0 || (status == MOLT_UNCHANGED && !table->text->exhausted))
            return status;
        if (status == MOLT_UNCHANGED)
            break;
    }
    return text_fail(table->text, table->row.line, error, "a quote is never closed");
}

molt_status table_next_row(struct table *table, molt_error *error)
{
    if (table->frame)
        return frame_cells_next(table);
    molt_status status;
    do {
        struct slice line;
        status = text_next_line(table->text, &line, error);
        table->row.line = text_line(table->text);
        if (status == MOLT_OK)
            status = split_row(table, line, error);
    } while (status == MOLT_OK && !table->row.width);
    return status;
}

void table_release(struct table *table)
{
    free(table->row.cells);
    free(table->unquoted);
    free(table->frame);
    free(table->frame_cells);
}

bool row_copy(const struct row *row, struct row *copy)
{
    size_t bytes = row->count * sizeof *row->cells;
    for (size_t i = 0; i < row->count; i++)
        bytes += slice_length(row->cells[i]);
    *copy = *row;
    copy->cells = malloc(bytes + 1);
    if (!copy->cells)
        return false;
    char *text = (char *)(copy->cells + row->count);
    for (size_t i = 0; i < row->count; i++) {
        size_t length = slice_length(row->cells[i]);
        memcpy(text, row->cells[i].start, length);
        copy->cells[i] = (struct slice){text, text + length};
        text += length;
    }
    return true;
}
