/*
 * Each node's place in the order of all names: by value if all are integers, and otherwise by their
 * bytes. Each rank holds the names of one run of places. All ranks make each call in step.
 */
#ifndef MOLT_CORE_BSP_PROGRAMS_NAME_ORDER_H
#define MOLT_CORE_BSP_PROGRAMS_NAME_ORDER_H

#include "core/bsp/cluster/byte_buffer.h"
#include "support/csv.h"

#include <molt/job.h>

/* All zeros is empty. */
struct name_order {
    bool by_bytes;
    uint32_t *places; /* by node, for those of this rank */
    struct byte_buffer texts;
    struct held_name *held; /* ascending */
    size_t held_count;
    uint64_t *firsts; /* by rank, its first place; and then the number of all */
};

/* Replaces the order. Fails with MOLT_ERROR_MEMORY, or MOLT_ERROR_LIMIT past 2^32 nodes. */
molt_status name_order_make(struct name_order *order, const molt_job *job);

/*
 * The same in two steps, for placing only some nodes. After the first, names can be compared. The
 * caller then sets `places` to 0 for the nodes that are to be placed, and the rest stay NO_PLACE.
 */
#define NO_PLACE UINT32_MAX
molt_status name_order_begin(struct name_order *order, const molt_job *job);
bool name_order_precedes(const struct name_order *order, molt_name a, molt_name b);
molt_status name_order_finish(struct name_order *order, const molt_job *job);

void name_order_release(struct name_order *order);

/* For a job that is not spread. */
molt_node name_order_node_at(const struct name_order *order, uint32_t place);

/* Writes a row for each node, with the name that has the place `labels[node]`. */
molt_status name_order_write(const struct name_order *order, const molt_job *job,
                             const uint32_t *labels, csv_cell_writer *write_name, FILE *stream);

#endif
