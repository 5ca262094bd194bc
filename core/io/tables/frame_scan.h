/* The fast path through a frame's rows, which reads each value by its type. */
#ifndef MOLT_CORE_IO_TABLES_FRAME_SCAN_H
#define MOLT_CORE_IO_TABLES_FRAME_SCAN_H

#include "core/io/tables/edge_rows.h"

/* Once the roles are known. Refuses a column that is not there, or whose type denies its role. */
molt_status frame_scan_prepare(struct edge_rows *rows, molt_error *error);

/* Reads events as a reader does, and reports progress. There are none only at the end. */
molt_status frame_scan(struct edge_rows *rows, struct event *events, size_t capacity, size_t *count,
                       molt_error *error);

#endif
