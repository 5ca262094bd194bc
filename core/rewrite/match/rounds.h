/*
 * The planner marks one loop as the step that splits, and the searcher that leads takes its
 * candidates in rounds that double in size. When the plan counts or applies, and enough work has
 * been done to pay for waking the threads, each round is shared among them.
 *
 * The graph does not change within a round. Between two rounds, if no cursor is open, the store may
 * swap backends, and a rule whose changes cannot affect its matches has those found so far
 * rewritten, which keeps the match table small.
 */
#ifndef MOLT_CORE_REWRITE_MATCH_ROUNDS_H
#define MOLT_CORE_REWRITE_MATCH_ROUNDS_H

#include "core/rewrite/match/searcher.h"

/* As candidates_run, for a scan or a step that follows a link. */
void rounds_run(struct searcher *leader, const struct plan_step *step, const struct batch *batch);

#endif
