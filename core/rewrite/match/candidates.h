/* The steps of a local search that bind a node. */
#ifndef MOLT_CORE_REWRITE_MATCH_CANDIDATES_H
#define MOLT_CORE_REWRITE_MATCH_CANDIDATES_H

#include "core/rewrite/match/searcher.h"

/*
 * Binds the node in the batch's own frame, if no row has several candidates, and drops the rows
 * that have none. False says that it has done nothing, and that candidates_run must.
 */
bool candidates_bind_in_place(struct searcher *searcher, const struct plan_step *step,
                              struct batch *batch);

/* Runs the rest of the plan on each row with each of its candidates. */
void candidates_run(struct searcher *searcher, const struct plan_step *step,
                    const struct batch *batch);

/* The same for one row and a part of its candidates: node numbers for a scan, or else `nodes`. */
void candidates_run_part(struct searcher *searcher, const struct plan_step *step,
                         const struct batch *batch, const molt_node *nodes, size_t begin,
                         size_t end);

/* The first candidate of a scan from `begin` on, for the batch's one row, or MOLT_NO_NODE. */
molt_node candidates_next_scanned(struct searcher *searcher, const struct plan_step *step,
                                  const struct batch *batch, size_t begin);

#endif
