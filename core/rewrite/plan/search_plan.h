/*
 * A rule as a list of steps, which either executor can run. A step that binds a node runs the rest
 * of the list once for each candidate. A nested search lies inline, and has an end of its own.
 */
#ifndef MOLT_CORE_REWRITE_PLAN_SEARCH_PLAN_H
#define MOLT_CORE_REWRITE_PLAN_SEARCH_PLAN_H

#include "core/rewrite/rules/rule.h"

enum step_kind {
    /* These bind `variable`. */
    STEP_SCAN,   /* to each node of `type` */
    STEP_FOLLOW, /* to each that `link` leads to from `other` */
    STEP_BRIDGE, /* once to each that `path` leads to from `other` in `least` ways or more */
    STEP_PIN,    /* to the one that the value of `other` names */

    /* These drop a partial match, or let it pass. */
    STEP_EDGE,   /* `link` leads from `other` to `variable` */
    STEP_TYPE,   /* `variable` is of `type` */
    STEP_DEGREE, /* `link` leads from `variable` to `least` other nodes, and to `most` in all */
    STEP_TEST,   /* `expression` */

    /* These give `variable` its value. */
    STEP_IDENTIFY, /* a node's id */
    STEP_LOAD,     /* the attribute `type` of `other` */
    STEP_MEASURE,  /* the variable's own `measure`, at `other` */
    STEP_COMPUTE,  /* `expression` */
    STEP_SEARCH,   /* the `tally` of the next `inner` steps */
    STEP_NAME,     /* a new id */

    STEP_RECORD, /* notes a match of `block`, for the rewriting */
    STEP_EACH,   /* runs the next `inner` steps, and goes on */
    STEP_END     /* a match, which brings `expression` to its tally */
};

#define NO_MOST UINT32_MAX

/* A condition that an attribute of a scan's node equals a value which is known by then. */
struct scan_key {
    unsigned attribute;
    const struct expression *value; /* NULL if there is no such condition */
};

struct plan_step {
    enum step_kind kind;
    unsigned variable, other, type;
    struct link link;
    unsigned alternatives; /* the next steps, which check links that could be followed instead */
    unsigned inner;
    unsigned least, most;
    enum tally_kind tally; /* of the search that it begins or lies in */
    bool nested;           /* it lies in a STEP_SEARCH */
    bool splits;           /* its candidates are what is dealt to threads, or cut into segments */
    bool last;             /* the plan's own end */

    /* The bound nodes that a candidate must differ from, come after and come before. */
    LIST_OF(uint8_t) apart, above, below;
    LIST_OF(struct link) path;
    const struct expression *expression;
    struct scan_key key; /* a later step tests it, so an executor need not use it */
    const struct block *block;
    uint64_t weight; /* how many symmetric matches this one stands for */
    double estimate; /* of the partial matches after it, for each that entered its pattern */

    variable_set reads, known; /* its inputs, and what is set when it is reached */
    variable_set live;         /* of those, what it or a later step reads */

    /* For the BSP executor: what a message to this step holds, and how long its search may take. */
    LIST_OF(uint8_t) carried_nodes, carried_values;
    unsigned supersteps;
};

enum plan_purpose {
    PURPOSE_FIND,  /* ends with the ids of the root's nodes */
    PURPOSE_APPLY, /* records all blocks, and ends with the rule's results */
    PURPOSE_COUNT, /* ends once for each match of the listed block, by weight */
    PURPOSE_LIST   /* the same with the rule's columns */
};

struct plan_goal {
    enum plan_purpose purpose;
    variable_set given; /* the parameters that are set, and the nodes that are */
    bool bare; /* a listing ends with the ids of each match's nodes, and not with columns */
};

struct search_plan {
    const struct rule *rule;
    struct plan_goal goal;
    LIST_OF(struct plan_step) steps;
    bool has_keys;

    /* For PURPOSE_LIST: a row for each match that an end stands for, of each column's variable. */
    const uint8_t *mirrors;

    struct builder builder;
};

/* `counts` is as in plan_inputs. Even if it fails, the caller releases the builder's arena. */
molt_status search_plan_make(struct search_plan *plan, const struct rule *rule,
                             struct plan_goal goal, const uint64_t *counts, molt_error *error);

#endif
