/* The types of a model: of its nodes, their attributes and their edges. It only ever grows. */
#ifndef MOLT_CORE_REWRITE_MODEL_SCHEMA_H
#define MOLT_CORE_REWRITE_MODEL_SCHEMA_H

#include "core/rewrite/expression/builder.h"
#include "core/rewrite/expression/value.h"

enum {
    TYPE_ANY,                  /* the abstract type above all others */
    ATTRIBUTE_LABEL = 0,       /* of TYPE_ANY: the node's name, where that is a text */
    SCHEMA_MOST_TYPES = 60000, /* of nodes, of edges and of attributes */
};

struct package {
    const char *uri, *prefix;
    const char *path; /* of its .ecore file; NULL if it is built in */
};

struct node_type {
    const char *name;
    unsigned package;
    bool abstract;
    LIST_OF(unsigned) ancestors; /* itself and TYPE_ANY included */
};

struct literal {
    const char *text, *name; /* Ecore lets them differ, and files have the first */
};

struct enumeration {
    const char *name;
    LIST_OF(struct literal) literals;
};

struct attribute {
    const char *name;
    unsigned owner;
    molt_value_kind kind;
    unsigned enumeration; /* for strings, or NOT_FOUND */
    bool list;            /* held as a JSON array of strings */
    bool identifies;      /* XMI may refer to a node by it */
    molt_value initial;

    /* As Ecore has them. */
    bool unsettable;       /* being set to `initial` is not the same as being unset */
    bool derived;          /* molt works it out, and never writes it */
    bool unbounded;        /* an integer that is a string of digits beyond 64 bits */
    uint8_t bits;          /* that a rule's integer must fit in; 0 for 64 */
    const char *data_type; /* such as "EInt", where `bits` is set */
};

/* One way to follow an edge type. A pair of opposite references shares one. */
struct reference {
    const char *name;
    unsigned owner, target;
    bool many, containment;
    unsigned opposite; /* or NOT_FOUND */

    /* Set by schema_link. */
    unsigned edge;
    molt_direction direction;

    bool derived;
    LIST_OF(const char *) keys; /* the attributes by which a path may name one of its ends */
};

/* One step along an edge type. */
struct link {
    unsigned edge;
    molt_direction direction;
};

static inline struct link reference_link(const struct reference *reference)
{
    return (struct link){reference->edge, reference->direction};
}

/* Its arrays go by MOLT_OUT and MOLT_IN: what holds at the source, and at the target. */
struct edge_type {
    const char *name;
    unsigned ends[2];
    bool single[2];    /* a node has at most one such edge */
    bool contained[2]; /* the node lies in the other end, and in no other container */
    bool many[2];      /* a reference leads this way, and may have several ends */
    bool derived;
};

struct schema {
    molt_semantics semantics;
    LIST_OF(struct package) packages;
    LIST_OF(struct node_type) types;
    LIST_OF(struct enumeration) enumerations;
    LIST_OF(struct attribute) attributes;
    LIST_OF(struct reference) references;
    LIST_OF(struct edge_type) edges;
    size_t linked; /* references that have their edge type */

    struct {
        unsigned first, end;
    } ecore_types; /* those of the built-in Ecore, once it is loaded */

    bool uses_weights, uses_positions; /* some rule does, so a graph must keep them */
};

static inline molt_direction opposite_direction(molt_direction direction)
{
    return direction == MOLT_OUT ? MOLT_IN : MOLT_OUT;
}

struct schema_size {
    size_t types, attributes, edges;
};

static inline struct schema_size schema_size(const struct schema *schema)
{
    return (struct schema_size){schema->types.count, schema->attributes.count, schema->edges.count};
}

void schema_init(struct schema *schema, struct builder *builder, molt_semantics semantics);
unsigned schema_add_type(struct schema *schema, struct builder *builder, const char *name,
                         unsigned package);

/* In any order. It refuses a cycle. */
void schema_add_supertype(struct schema *schema, struct builder *builder, unsigned type,
                          unsigned supertype);

/* Gives the new references their edge types, as the semantics has them. */
void schema_link(struct schema *schema, struct builder *builder);

bool schema_is_a(const struct schema *schema, unsigned type, unsigned ancestor);

/* Whether a node can be of both types. */
bool schema_overlaps(const struct schema *schema, unsigned a, unsigned b);

/* Those that a type has or inherits, or NOT_FOUND. */
unsigned schema_find_attribute(const struct schema *schema, unsigned type, const char *name);
unsigned schema_find_reference(const struct schema *schema, unsigned type, const char *name);

/* The value of an attribute that has no default of its own. */
molt_value attribute_zero(const struct schema *schema, const struct attribute *attribute);

/*
 * Turns a value into one that the attribute can hold, which may point into `digits`. MOLT_UNSET
 * stays so where the attribute is unsettable. Fails with MOLT_ERROR_INPUT.
 */
molt_status attribute_convert(const struct schema *schema, const struct attribute *attribute,
                              molt_value *value, struct short_text *digits, molt_error *error);

/* Fails with MOLT_ERROR_INPUT on a converted value that is beyond the attribute's `bits`. */
molt_status attribute_check_range(const struct schema *schema, const struct attribute *attribute,
                                  molt_value value, molt_error *error);

/* Converts the value likewise, and fails within the builder. */
void attribute_set_initial(const struct schema *schema, struct builder *builder,
                           struct attribute *attribute, molt_value value);

/* Converts a value for any place that takes one kind. A real is cut to an integer, but a string is
 * not. */
bool value_convert(molt_value *value, molt_value_kind kind, struct short_text *digits);
const char *value_kind_name(molt_value_kind kind);

#endif
