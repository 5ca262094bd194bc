/* Turning the rows of an edge list into events, once its layout is known. */
#ifndef MOLT_CORE_IO_TABLES_EDGE_ROWS_H
#define MOLT_CORE_IO_TABLES_EDGE_ROWS_H

#include "core/io/reader/format.h"
#include "core/io/tables/layout.h"
#include "core/io/tables/row_attributes.h"

/* Rows of some kind that the user hears of at the end. */
struct row_count {
    uint64_t count, first_line;
};

struct odd_names {
    struct row_count rows;
    struct excerpt first;
};

struct row_tallies {
    uint64_t taken; /* how many rows */
    struct row_count row_like_comments, repeated_headers, missing_weights, ignored_cells,
        missing_ends;
    struct odd_names words_for_missing, respelled_ids;
};

struct edge_rows {
    struct event_reader reader;
    struct input *input;
    struct table table;
    struct columns columns;
    uint8_t roles[INPUT_COLUMN_LIMIT]; /* `columns` by place, for the fast path */
    struct row header;                 /* empty if there is none */
    struct row_attributes attributes;
    const char *target_prefix;
    char decimal_mark;          /* 0 until a number shows it */
    enum date_order date_order; /* likewise */
    enum column_role time_role; /* of the cell that is being read as a time */
    bool compact_dates;         /* 20210304 is a date */
    bool quotes_names;          /* all that are text, so that a bare NA is none */
    bool has_integer_names;
    bool started, finished;
    bool owes_reverse; /* `reverse` comes next: the last row was undirected, and the graph is not */
    struct event reverse;
    double least_weight; /* what to offer for --min-weight; 0 once a weight of 0 needs no warning */
    struct declared_rows declared;
    bool declared_is_edge; /* that line is read as one */
    struct row_tallies tallies;

    /* For frame_scan.c. */
    uint64_t *labels[2];  /* where the source or the target is a category: its names, by code */
    uint64_t next_report; /* the row at which to report progress */
};

static inline void edge_rows_count(const struct edge_rows *rows, struct row_count *tally)
{
    if (!tally->count++)
        tally->first_line = rows->table.row.line;
}

enum row_op {
    ROW_OP_UNKNOWN,
    ROW_ADDS,
    ROW_REMOVES
};

enum row_op cell_op(struct slice cell);

/* Whether a cell of the ends says that there is none. */
bool cell_never_ends(struct slice cell);

/* The column that has a role, as "column 3". A frame's has its heading too. */
struct flag_text edge_rows_title(const struct edge_rows *rows, enum column_role role);

/* Fails with MOLT_ERROR_INPUT, since the current row has nothing for the role. */
molt_status edge_rows_refuse_empty(const struct edge_rows *rows, enum column_role role,
                                   molt_error *error);

/* The general path, for any row. Returns MOLT_UNCHANGED after the last. */
molt_status edge_rows_next(struct edge_rows *rows, struct event *event, molt_error *error);

#endif
