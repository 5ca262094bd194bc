/* A frame's rows, spelled as cells, so that the code for a file's rows can judge them. */
#ifndef MOLT_CORE_IO_TABLES_FRAME_CELLS_H
#define MOLT_CORE_IO_TABLES_FRAME_CELLS_H

#include "core/io/reader/frame.h"
#include "core/io/tables/table.h"

enum cell_use {
    CELL_VALUE, /* without the white space around it, as in a file */
    CELL_NAME,  /* exactly as it is */
    CELL_OP,    /* a value, but a bool is "add" or "remove" */
    CELL_UNREAD /* left empty */
};

struct frame_cell {
    enum cell_use use;
    bool true_removes; /* where it is a bool and the op; the heading tells */
    struct time_text room;
};

/* Makes a table that has only its text read a copy of the frame. False when memory runs out. */
bool frame_cells_open(struct table *table, const struct frame *frame);

/* Makes the header the table's row. Its number is 0, since rows count from 1. */
void frame_cells_header(struct table *table);

/* As table_next_row. No row is blank or a comment, and each has a cell for every column. */
molt_status frame_cells_next(struct table *table);

/* One cell of a row, counting both from 0. It lasts until the column's next is spelled. */
struct slice frame_cells_spell(const struct table *table, size_t row, size_t column);

#endif
