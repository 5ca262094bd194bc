#include "core/io/reader/frame.h"

#include "core/io/text/date.h"
#include "support/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

struct frame *frame_create(const molt_column *columns, size_t column_count, size_t row_count)
{
    size_t bytes = sizeof(struct frame);
    bool has_header = false;
    for (size_t i = 0; i < column_count; i++) {
        has_header |= columns[i].role != NULL;
        bytes += sizeof *columns + (columns[i].role ? strlen(columns[i].role) : 0) + 1;
    }
    struct frame *frame = malloc(bytes);
    if (!frame)
        return NULL;
    *frame = (struct frame){row_count, column_count, has_header};
    char *headings = (char *)(frame->columns + column_count);
    for (size_t i = 0; i < column_count; i++) {
        frame->columns[i] = columns[i];
        frame->columns[i].role = has_header ? headings : NULL;
        headings = stpcpy(headings, columns[i].role ? columns[i].role : "") + 1;
    }
    return frame;
}

const char *frame_column_fault(const molt_column *column, size_t row_count)
{
    if ((unsigned)column->type > MOLT_COLUMN_CATEGORY)
        return "cannot have that type";
    if (!column->values && row_count)
        return "has no values";
    return !column->labels && column->label_count ? "has no labels" : NULL;
}

static struct slice spell_integer(uint64_t magnitude, bool is_negative, struct time_text *room)
{
    char *end = room->text + sizeof room->text, *start = end;
    do
        *--start = (char)('0' + magnitude % 10);
    while (magnitude /= 10);
    if (is_negative)
        *--start = '-';
    return (struct slice){start, end};
}

static struct slice spell_double(double real, struct time_text *room)
{
    if (isnan(real))
        return slice_of("");
    if (fabs(real) < 0x1p64 && real == floor(real))
        return spell_integer((uint64_t)fabs(real), real < 0, room);
    snprintf(room->text, sizeof room->text, "%.40s", text_exact_real(real).text);
    return slice_of(room->text);
}

static struct slice spell_date(int64_t nanoseconds, struct time_text *room)
{
    if (nanoseconds == INT64_MIN)
        return slice_of("");
    *room = date_text(nanoseconds);
    if (nanoseconds % TICKS_PER_DAY == 0)
        room->text[strcspn(room->text, "T")] = '\0';
    return slice_of(room->text);
}

struct slice frame_spell(const molt_column *column, size_t row, struct time_text *room)
{
    if (frame_has_texts(column))
        return slice_of(frame_text(column, row));
    if (column->type == MOLT_COLUMN_BOOL)
        return slice_of(((const bool *)column->values)[row] ? "True" : "False");
    if (column->type == MOLT_COLUMN_DOUBLE)
        return spell_double(frame_number(column, row), room);
    if (column->type == MOLT_COLUMN_DATE)
        return spell_date(((const int64_t *)column->values)[row], room);
    uint64_t bits = 0;
    const bool is_negative = !frame_id(column, row, &bits);
    return spell_integer(is_negative ? -bits : bits, is_negative, room);
}
