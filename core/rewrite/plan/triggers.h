/* The changes that can give a rule a match that it did not have, and where that match would lie. */
#ifndef MOLT_CORE_REWRITE_PLAN_TRIGGERS_H
#define MOLT_CORE_REWRITE_PLAN_TRIGGERS_H

#include "core/rewrite/model/typed_graph.h"
#include "core/rewrite/rules/rule.h"

/* The links that lead from a node of a nested pattern to one of the rule's own. */
struct route {
    struct link link;
    const struct route *rest;
};

struct trigger {
    enum change_kind kind;
    unsigned type; /* of the node, the edge or the attribute */

    /*
     * By the change's two ends, the rule's node that a new match has there, or NOT_FOUND. With a
     * route, one is set, and lies where the route leads from that end. With none, it may be
     * anywhere.
     */
    unsigned nodes[2];
    const struct route *route;
    unsigned pins[2]; /* of those nodes, as in the pattern */
};

struct triggers {
    LIST_OF(struct trigger) all;
    struct builder builder;
};

/* For a pattern with no outer nodes. Whether it fails or not, the caller releases the arena. */
molt_status triggers_find(struct triggers *triggers, const struct rule *rule,
                          const struct pattern *pattern, molt_error *error);

#endif
