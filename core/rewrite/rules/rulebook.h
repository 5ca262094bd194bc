/* The types, rules and units of one file, whichever kind it is. A rule is a kind of unit. */
#ifndef MOLT_CORE_REWRITE_RULES_RULEBOOK_H
#define MOLT_CORE_REWRITE_RULES_RULEBOOK_H

#include "core/io/text/text.h"
#include "core/rewrite/rules/rule.h"

enum unit_kind {
    UNIT_RULE,
    UNIT_SEQUENTIAL,
    UNIT_ITERATED,
    UNIT_LOOP,
    UNIT_PRIORITY,
    UNIT_INDEPENDENT,
    UNIT_CONDITIONAL, /* calls `if`, `then` and perhaps `else` */
    UNIT_NEGATION     /* succeeds if its call fails, and always takes back what that did */
};

/* A parameter, or what else a unit holds between its calls. */
struct unit_variable {
    const char *name;
    molt_value_kind kind; /* MOLT_UNSET for any */
    molt_value fallback;
    bool hidden; /* from its callers */
    bool needed; /* a rule, or the unit that a run starts at, fails where it has no value */
};

struct call_input {
    unsigned parameter;
    const struct expression *value; /* over the caller's variables */
};

struct call_output {
    unsigned parameter, variable;
    bool skips_null; /* the variable keeps its value where the parameter is null or unset */
};

struct call {
    unsigned unit;
    LIST_OF(struct call_input) inputs;
    LIST_OF(struct call_output) outputs; /* copied back after a success */
};

struct unit {
    const char *name;  /* NULL where no user can ask for it */
    const char *title; /* for messages */
    enum unit_kind kind;
    LIST_OF(struct unit_variable) variables;
    LIST_OF(struct call) calls;
    const struct expression *rounds;
    bool inline_unit; /* it has its caller's variables */
    bool strict, rolls_back;
    bool needs_a_round, needs_nested_match;
    bool inactive;       /* a call of it succeeds, and does nothing */
    const char *refusal; /* why it cannot be run, or NULL */

    const struct rule *rule; /* NULL where that depends on which parameters are given */
    const void *source;

    /* Set for a rule by its reader, and for the others by rulebook_foresee_failures. */
    bool may_fail;
    bool may_fail_midway; /* and leave changes behind */
};

struct rulebook {
    struct builder builder;
    const char *path;
    uint64_t fingerprint;
    struct schema schema;
    LIST_OF(struct unit) units;
    LIST_OF(struct metamodel) metamodels;
    bool imports_have_ended;

    /*
     * Built-in metamodels and those of other modules come after the ones that the file states, so
     * that those keep the numbers that Giraph's files and checkpoints have for them.
     */
    struct {
        struct schema_size start, end;
    } implied;
    LIST_OF(const char *) metamodel_paths; /* .ecore files and folders that the user named */
    const char *plain_edge_type; /* of the edges of a file that gives them none; may be NULL */

    /* For a unit with no `rule`. It is called within the builder. */
    const struct rule *(*compile)(struct rulebook *book, const struct unit *unit,
                                  variable_set given);
};

/* An .ecore file that has been read. */
struct metamodel {
    const char *path; /* with no links in it */
    struct tree *tree;
};

static inline void rulebook_note_stated_types(struct rulebook *book)
{
    if (!book->implied.start.types)
        book->implied.start = schema_size(&book->schema);
}

/* Works out which units may fail, from the rules that may. Call it once all have been read. */
void rulebook_foresee_failures(struct rulebook *book);

/* Fails with MOLT_ERROR_ARGUMENT, and offers the nearest name. */
molt_status rulebook_find(struct rulebook *book, const char *name, unsigned *unit,
                          molt_error *error);

/*
 * Sets one value for each of the unit's variables: the argument of that name, as its kind wants it,
 * or else its fallback. Strings lie in the arguments or in `arena`. Fails with MOLT_ERROR_ARGUMENT.
 */
molt_status unit_bind(const struct unit *unit, const molt_binding *arguments, size_t count,
                      molt_value *values, struct arena *arena, molt_error *error);

/* Whether the unit may have to take back what its call of that index does. */
bool unit_guards(const struct rulebook *book, const struct unit *unit, size_t call,
                 bool is_last_round);

#endif
