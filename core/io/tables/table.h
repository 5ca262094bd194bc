/* Splitting lines into cells, with quotes, comments and blank rows as people write them. */
#ifndef MOLT_CORE_IO_TABLES_TABLE_H
#define MOLT_CORE_IO_TABLES_TABLE_H

#include "core/io/text/text.h"

struct row {
    struct slice *cells;
    size_t count;
    size_t width; /* without the empty cells at its end */
    uint64_t line;
    uint64_t quoted; /* a bit for each of the first 64 cells */
};

/* Set the first three members and clear the rest. */
struct table {
    struct text_reader *text;
    char delimiter;       /* ' ' stands for any run of spaces and tabs */
    const char *comments; /* the characters that start a comment */
    char name_mark; /* one of them that starts names too, and a comment only if it stands apart */
    struct row row; /* lasts until the next is read */
    bool is_comment;
    size_t capacity;
    char *unquoted;
    size_t unquoted_capacity, unquoted_length;

    /* Unless it is NULL, the rows come from it and not from the text: see frame_cells.h. */
    struct frame *frame;
    struct frame_cell *frame_cells; /* by column */
};

/* Reads the next row that is not blank, which may be a comment. MOLT_UNCHANGED after the last. */
molt_status table_next_row(struct table *table, molt_error *error);

void table_release(struct table *table);

/* A cell past the row's end is empty. */
static inline struct slice row_cell(const struct row *row, size_t column)
{
    return column < row->count ? row->cells[column] : slice_of("");
}

static inline bool row_is_quoted(const struct row *row, size_t column)
{
    return column < 64 && (row->quoted >> column & 1);
}

/* Whether a comment's mark touches a word, as in "#paris", so that it could be a name instead. */
bool cell_is_marked_word(struct slice cell, const char *marks);

/* Returns false when memory runs out. The caller frees `copy->cells`. */
bool row_copy(const struct row *row, struct row *copy);

#endif
