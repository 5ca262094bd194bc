/* Which node of a pattern to bind next, and how, by the counts of the graph's types. */
#ifndef MOLT_CORE_REWRITE_PLAN_NEXT_NODE_H
#define MOLT_CORE_REWRITE_PLAN_NEXT_NODE_H

#include "core/rewrite/plan/search_plan.h"

struct plan_inputs {
    const struct rule *rule;
    const uint64_t *counts; /* a typed_histogram, and then by attribute its values, if counted */
    variable_set given;
};

/* A way to a node through a pattern that the match requires anyway. */
struct bridge {
    struct link path[MOST_VARIABLES];
    unsigned length;
    unsigned least;                  /* how many such ways the pattern needs */
    const struct expression *proves; /* a condition that says no more than that, or NULL */
};

struct next_node {
    enum step_kind kind;
    const struct pattern_node *node;
    unsigned from;
    const struct pattern_edge *edge; /* that is followed */
    double work, yield;              /* candidates tried and kept, for each partial match */
    struct scan_key key;
};

/* The pattern must have a node that is not bound. `bridge` is set for a STEP_BRIDGE. */
struct next_node next_node_choose(const struct plan_inputs *inputs, const struct pattern *pattern,
                                  variable_set bound, struct bridge *bridge);

/* The pattern that a condition needs a match of, and in `least` how many, or else NULL. */
const struct pattern *required_pattern(const struct rule *rule, const struct expression *condition,
                                       unsigned *least);

/* The link that leads along an edge to its end `node`, and in `from` its other end. */
static inline struct link link_towards(const struct pattern_edge *edge, unsigned node,
                                       unsigned *from)
{
    molt_direction direction = edge->ends[MOLT_IN] == node ? MOLT_OUT : MOLT_IN;
    *from = edge->ends[direction];
    return (struct link){edge->type, direction};
}

static inline bool edge_touches(const struct pattern_edge *edge, unsigned node)
{
    return edge->ends[MOLT_OUT] == node || edge->ends[MOLT_IN] == node;
}

/* Whether all that a link leads to is of that type. */
static inline bool link_implies(const struct schema *schema, struct link link, unsigned type)
{
    return schema_is_a(
        schema, schema->edges.items[link.edge].ends[opposite_direction(link.direction)], type);
}

#endif
