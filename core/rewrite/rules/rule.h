/*
 * A rule, whichever file it came from.
 *
 * All that it speaks of are variables: its parameters, its nodes, and what is worked out from
 * those. A required or forbidden pattern is a variable that says whether the pattern has a match,
 * so every condition is an expression. A variable comes after all that it depends on.
 */
#ifndef MOLT_CORE_REWRITE_RULES_RULE_H
#define MOLT_CORE_REWRITE_RULES_RULE_H

#include "core/rewrite/expression/tally.h"
#include "core/rewrite/model/schema.h"

struct pattern_node {
    unsigned variable, type;
    unsigned pin; /* a variable that, if it is set, names the node; or NOT_FOUND */
};

struct pattern_edge {
    unsigned type;
    unsigned ends[2]; /* by MOLT_OUT and MOLT_IN: the source and the target */
};

struct degree_limit {
    unsigned node;
    struct link link;
    unsigned most;
};

struct pattern {
    LIST_OF(struct pattern_node) nodes; /* its own, and outer ones whose type it narrows */
    LIST_OF(struct pattern_edge) edges;
    LIST_OF(struct degree_limit) limits;
    LIST_OF(const struct expression *) conditions;
    variable_set own;
    variable_set apart; /* the outer nodes that its own must differ from */
    bool injective;     /* they differ from each other too */
};

enum variable_kind {
    VARIABLE_PARAMETER,
    VARIABLE_NODE, /* in an expression, it stands for its id */
    VARIABLE_CREATED,
    VARIABLE_ATTRIBUTE, /* ATTRIBUTE_LABEL gives the node's name */
    VARIABLE_MEASURE,
    VARIABLE_EXPRESSION,
    VARIABLE_SEARCH
};

/* What can be asked of a node's edges along one link. */
enum measure_kind {
    MEASURE_NONE,
    MEASURE_DEGREE,
    MEASURE_WEIGHT,  /* of the edge to `other`; null if there is none */
    MEASURE_POSITION /* of `other` among the ends, from 0; likewise */
};

struct measure {
    enum measure_kind kind;
    struct link link;
    unsigned other; /* the node itself for a degree */
};

struct variable {
    const char *name;
    enum variable_kind kind;
    unsigned type;
    unsigned node, attribute;
    const struct expression *expression; /* of a search: the number that each match brings */
    const struct pattern *pattern;
    enum tally_kind tally;

    struct measure measure; /* at `node` */

    variable_set uses;  /* itself and all that goes into it, at any depth */
    variable_set nodes; /* of those, the nodes that must be bound first */
};

struct assignment {
    unsigned node, attribute;
    const struct expression *value;
    struct measure measure; /* which is set in place of an attribute, if it has a kind */
};

/* An end of a new edge, at a node that may have only one such edge and may have another now. */
struct vacancy {
    struct pattern_edge edge;
    unsigned end;
};

/* A pattern and what is done to its match. Each child extends that match in all ways. */
struct block {
    struct pattern pattern;
    variable_set created, deleted;
    LIST_OF(struct pattern_edge) created_edges, deleted_edges;
    LIST_OF(struct assignment) assignments;
    LIST_OF(struct block *) children;
    bool deletes_dangling; /* and does not refuse a match that would leave such edges */

    /* Set by rule_analyze. */
    unsigned index;
    variable_set matched; /* its own nodes, and those of the blocks around it */
    variable_set kept;    /* nodes and edges that a parallel match might delete */
    LIST_OF(struct pattern_edge) kept_edges;
    LIST_OF(struct vacancy) vacated;
    LIST_OF(uint8_t) row; /* the nodes that are noted of each match */
    bool names_early;     /* its new nodes get their ids as it matches, and are in the row */
    bool changes;

    /* A guard, such as `i < n`, reads only parameters, so matches depend only on its truth. */
    LIST_OF(const struct expression *) guards;
    variable_set deciding; /* the parameters that go into the rest of its pattern */
    bool searches;         /* a search goes into its pattern */
};

/* In a listing of matches. */
struct match_column {
    const char *name;
    unsigned variable, node;
};

struct rule {
    const char *name;
    const struct schema *schema;
    LIST_OF(struct variable) variables;      /* the parameters first */
    variable_set parameters, node_variables; /* of those, by kind */
    struct block root;
    LIST_OF(unsigned) results; /* by parameter, the variable that it is left with */

    /* Set by rule_analyze. */
    LIST_OF(struct block *) blocks; /* each before its children */
    const struct block *listed;     /* whose matches count as the rule's */
    LIST_OF(struct match_column) columns;
    variable_set abridged;   /* the nodes that lack some of their type's columns */
    variable_set required;   /* parameters */
    variable_set rival_keys; /* attributes that could find a node, as an edge or another could */
    bool streams; /* its changes cannot affect its matches, and so need not wait for them */
    bool creates_nodes, reads_derived;
    bool feeds_derived; /* it may change what a derived feature follows from */
};

/* These return the variable. */
unsigned rule_add_variable(struct rule *rule, struct builder *builder, struct variable variable);
unsigned rule_add_node(struct rule *rule, struct builder *builder, struct pattern *pattern,
                       const char *name, unsigned type);
unsigned rule_attribute(struct rule *rule, struct builder *builder, unsigned node,
                        unsigned attribute);

unsigned rule_measure(struct rule *rule, struct builder *builder, unsigned node,
                      struct measure measure);

/* The variable that an expression consists of, followed through any `let`; or else NULL. */
const struct variable *rule_variable_in(const struct rule *rule,
                                        const struct expression *expression);

/*
 * The attribute on that side of a test for equality, by which its node could be looked up, or NULL.
 * A constant makes no key: a loop over such a rule scans only once anyway.
 */
const struct variable *rule_key_in(const struct rule *rule, const struct expression *condition,
                                   size_t side);

/* The edge that a reference from one node to another stands for. It checks their types. */
struct pattern_edge rule_edge(const struct rule *rule, struct builder *builder,
                              const struct reference *reference, unsigned from, unsigned to);

bool edge_is_among(struct pattern_edge edge, const struct pattern_edge *edges, size_t count);

#define INCLUDE_EDGE(builder, list, edge)                                                          \
    (edge_is_among(edge, (list).items, (list).count) ? (void)0                                     \
                                                     : (void)(*APPEND(builder, list) = (edge)))

/* Splits a conjunction, so that each part can be tested as early as it may. */
void pattern_add_condition(struct pattern *pattern, struct builder *builder,
                           const struct expression *condition);

/* The union of those variables' `uses`, and of their `nodes`. */
variable_set rule_uses(const struct rule *rule, variable_set variables);
variable_set rule_nodes(const struct rule *rule, variable_set variables);

/* The variables that stand in a pattern itself. */
variable_set pattern_reads(const struct pattern *pattern);

/* The variables that go into a block's changes, and with its children, all that it uses. */
variable_set block_change_reads(const struct block *block);
variable_set block_uses(const struct rule *rule, const struct block *block);

#endif
