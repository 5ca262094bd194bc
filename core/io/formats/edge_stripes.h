/*
 * Reading an edge list in stripes of bytes, out of order, so that several processes can share it.
 *
 * A stripe is tried on two guesses: that a row starts at its first line, and that nothing before it
 * changes how rows are read, as the first decimal comma does. The caller checks both against the
 * stripes before. A stripe that has anything to say, or that makes such a change, is irregular. It
 * must be read again in the usual way, where its lines have their true numbers.
 */
#ifndef MOLT_CORE_IO_FORMATS_EDGE_STRIPES_H
#define MOLT_CORE_IO_FORMATS_EDGE_STRIPES_H

#include "core/io/tables/edge_rows.h"

/* Plain data. */
struct stripe {
    uint64_t begin, end; /* offsets of its first line, and of the line after its last row */
    uint64_t lines, events;
    bool is_irregular; /* then it ends just after whatever made it so, or just before a fault */
    struct row_tallies tallies; /* with lines counted from its start */
};

/* Takes some events, whose text names are pending in the reader. */
typedef void event_taker(void *context, const struct event *events, size_t count);

/*
 * Reads the rows whose lines start from offset `from` to before `to`. It says nothing, and changes
 * nothing but the text's place. That must be able to seek.
 */
struct stripe stripe_try(struct edge_rows *rows, uint64_t from, uint64_t to, event_taker *take,
                         void *context);

/* Counts a regular stripe as read, and moves `place` from its start to its end. */
void stripe_accept(struct edge_rows *rows, const struct stripe *stripe, struct file_place *place);

#endif
