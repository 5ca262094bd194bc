/* A frame is a table that the caller holds in memory as typed columns, such as a data frame. */
#ifndef MOLT_CORE_IO_READER_FRAME_H
#define MOLT_CORE_IO_READER_FRAME_H

#include "core/io/text/number.h"

#include <molt/stream.h>

/* One block, for free(). It owns its headings, and borrows the values and labels. */
struct frame {
    size_t row_count, column_count;
    bool has_header;
    molt_column columns[]; /* `role` is the heading, and NULL only where there is no header */
};

/* NULL when memory runs out. */
struct frame *frame_create(const molt_column *columns, size_t column_count, size_t row_count);

static inline struct frame *frame_copy(const struct frame *frame)
{
    return frame_create(frame->columns, frame->column_count, frame->row_count);
}

/* What keeps a column from being read, such as "has no values", or NULL. */
const char *frame_column_fault(const molt_column *column, size_t row_count);

static inline bool frame_has_integers(const molt_column *column)
{
    return column->type == MOLT_COLUMN_INT64 || column->type == MOLT_COLUMN_UINT64;
}

static inline bool frame_has_numbers(const molt_column *column)
{
    return frame_has_integers(column) || column->type == MOLT_COLUMN_DOUBLE;
}

static inline bool frame_has_texts(const molt_column *column)
{
    return column->type == MOLT_COLUMN_TEXT || column->type == MOLT_COLUMN_CATEGORY;
}

/* From a column of texts. It is empty where the value is missing. */
static inline const char *frame_text(const molt_column *column, size_t row)
{
    const char *text;
    if (column->type == MOLT_COLUMN_TEXT) {
        text = ((const char *const *)column->values)[row];
    } else {
        const int32_t code = ((const int32_t *)column->values)[row];
        text = code >= 0 && (size_t)code < column->label_count ? column->labels[code] : NULL;
    }
    return text ? text : "";
}

/* From a column of numbers. */
static inline double frame_number(const molt_column *column, size_t row)
{
    if (column->type == MOLT_COLUMN_DOUBLE)
        return ((const double *)column->values)[row];
    return column->type == MOLT_COLUMN_INT64 ? (double)((const int64_t *)column->values)[row]
                                             : (double)((const uint64_t *)column->values)[row];
}

/* From any column. False unless the value is a whole number from 0 to 2^64 - 1. */
static inline bool frame_id(const molt_column *column, size_t row, uint64_t *id)
{
    if (frame_has_integers(column)) {
        *id = ((const uint64_t *)column->values)[row];
        return column->type == MOLT_COLUMN_UINT64 || *id <= INT64_MAX;
    }
    const double real = column->type == MOLT_COLUMN_DOUBLE ? frame_number(column, row) : -1;
    if (!(real >= 0 && real < 0x1p64))
        return false;
    *id = (uint64_t)real;
    return (double)*id == real;
}

/* From a column of numbers or dates. False if the value is missing or out of range. */
static inline bool frame_time(const molt_column *column, size_t row, ticks *time)
{
    if (column->type == MOLT_COLUMN_DOUBLE)
        return double_to_ticks(frame_number(column, row), time);
    *time = column->type == MOLT_COLUMN_UINT64 ? (ticks)((const uint64_t *)column->values)[row]
                                               : (ticks)((const int64_t *)column->values)[row];
    if (column->type == MOLT_COLUMN_DATE)
        return *time != INT64_MIN;
    *time *= TICKS_PER_UNIT;
    return true;
}

/*
 * Any value as a file would spell it, which is empty where it is missing. The result lies in the
 * column's own text or in `room`. A whole number has no decimals, and midnight no time of day.
 */
struct slice frame_spell(const molt_column *column, size_t row, struct time_text *room);

#endif
