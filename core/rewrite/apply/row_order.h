/*
 * Puts a rule's rows in one order, whichever backends and threads found them: by the ids of their
 * nodes, and then by their values. New nodes get their ids, and new edges their places, in that
 * order.
 */
#ifndef MOLT_CORE_REWRITE_APPLY_ROW_ORDER_H
#define MOLT_CORE_REWRITE_APPLY_ROW_ORDER_H

#include "core/rewrite/apply/match_table.h"

/* For a graph that lies on one rank. Fails with MOLT_ERROR_MEMORY. */
molt_status match_table_order(struct match_table *table);

#endif
