/* The candidates of a STEP_BRIDGE: the nodes at the end of a path, each of them once. */
#ifndef MOLT_CORE_REWRITE_MATCH_BRIDGES_H
#define MOLT_CORE_REWRITE_MATCH_BRIDGES_H

#include "core/rewrite/match/searcher.h"

/* Pushes them on the searcher's stack, or halts it when memory runs out. */
void bridge_push_ends(struct searcher *searcher, const struct plan_step *step, molt_node start);

#endif
