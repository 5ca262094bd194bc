/* The part of a run of edges whose types lie in `single`, on one rank. */
#ifndef MOLT_CORE_REWRITE_APPLY_SINGLE_RUNS_H
#define MOLT_CORE_REWRITE_APPLY_SINGLE_RUNS_H

#include "core/rewrite/apply/locator.h"

/* For additions, all nodes have their cells. */
void single_runs_carry_out(struct graph_editor *editor, const struct run_of_rows *run);

#endif
