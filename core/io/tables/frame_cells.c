#include "core/io/tables/frame_cells.h"

#include <stdlib.h>

bool frame_cells_open(struct table *table, const struct frame *frame)
{
    const size_t count = frame->column_count;
    table->frame = frame_copy(frame);
    table->frame_cells = calloc(count + 1, sizeof *table->frame_cells);
    table->row = (struct row){calloc(count + 1, sizeof *table->row.cells), count, count, 0, 0};
    if (!table->frame || !table->frame_cells || !table->row.cells)
        return false;
    for (size_t i = 0; frame->has_header && i < count; i++) {
        const struct slice heading = slice_trim(slice_of(frame->columns[i].role));
        struct frame_cell *cell = &table->frame_cells[i];
        cell->true_removes = slice_contains(heading, "remov") || slice_contains(heading, "delet");
        /* As in molt_stream_from_columns. Its words then show the layout that it is the op. */
        if (slice_is(heading, "removes"))
            cell->use = CELL_OP;
    }
    return true;
}

void frame_cells_header(struct table *table)
{
    table->row.line = 0;
    for (size_t i = 0; i < table->row.count; i++)
        table->row.cells[i] = slice_trim(slice_of(table->frame->columns[i].role));
}

struct slice frame_cells_spell(const struct table *table, size_t row, size_t column)
{
    const molt_column *values = &table->frame->columns[column];
    struct frame_cell *cell = &table->frame_cells[column];
    if (cell->use == CELL_UNREAD)
        return slice_of("");
    if (cell->use == CELL_OP && values->type == MOLT_COLUMN_BOOL)
        return slice_of(((const bool *)values->values)[row] == cell->true_removes ? "remove"
                                                                                  : "add");
    const struct slice text = frame_spell(values, row, &cell->room);
    return cell->use == CELL_NAME ? text : slice_trim(text);
}

molt_status frame_cells_next(struct table *table)
{
    struct text_reader *text = table->text;
    text->current = text->next;
    if (text->next.lines == table->frame->row_count)
        return MOLT_UNCHANGED;
    for (size_t i = 0; i < table->row.count; i++)
        table->row.cells[i] = frame_cells_spell(table, text->current.lines, i);
    table->row.line = ++text->next.lines;
    return MOLT_OK;
}
