/* The numbers that many rows assign to the nodes that they have just created. */
#ifndef MOLT_CORE_REWRITE_APPLY_NUMBER_RUNS_H
#define MOLT_CORE_REWRITE_APPLY_NUMBER_RUNS_H

#include "core/rewrite/apply/locator.h"

/*
 * Does what the block's assignments would, row by row. False if it has done nothing: the block also
 * assigns something else, or somebody needs to hear of each change.
 */
bool number_runs_carry_out(struct graph_editor *editor, const struct run_of_rows *run,
                           const struct byte_buffer *values);

#endif
