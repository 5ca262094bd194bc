/* Tables with an edge in each row: CSV, TSV and SNAP, and the formats that build on them. */
#ifndef MOLT_CORE_IO_FORMATS_EDGE_LIST_H
#define MOLT_CORE_IO_FORMATS_EDGE_LIST_H

#include "core/io/reader/format.h"
#include "core/io/tables/layout.h"

/* What a format knows about its table beforehand. */
struct edge_dialect {
    molt_graph_kind kind;
    struct known_roles known;
    struct declared_rows declared;
    const char *target_prefix; /* static; sets the targets apart from sources of the same name */
};

molt_status edge_list_open(struct input *input, const struct edge_dialect *dialect,
                           struct event_reader **reader, molt_error *error);

/* NULL if the reader is of another format. */
struct edge_rows *edge_list_rows(struct event_reader *reader);

#endif
