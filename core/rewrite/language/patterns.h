/* The patterns of one rule that is being read, and the names that they bring into scope. */
#ifndef MOLT_CORE_REWRITE_LANGUAGE_PATTERNS_H
#define MOLT_CORE_REWRITE_LANGUAGE_PATTERNS_H

#include "core/rewrite/language/language.h"

struct meaning {
    const char *name;
    unsigned variable;
};

struct rule_reader {
    struct parser parser;
    struct language *language;
    struct rule *rule;
    size_t parameter_count;
    bool injective;
    struct meaning scope[MOST_VARIABLES]; /* the innermost last */
    size_t scope_size;
};

/* NOT_FOUND if nothing has that name. */
unsigned scope_find(const struct rule_reader *reader, const char *name);

/* Fails where scope_find finds nothing. `kind` is such as "node". */
unsigned scope_require(struct rule_reader *reader, const char *name, const char *kind);

/* Refuses a name that is taken by anything but a parameter. "_" is never taken. */
void scope_add(struct rule_reader *reader, const char *name, unsigned variable);

/* The attribute that the next name stands for at that node. */
unsigned parse_attribute(struct rule_reader *reader, unsigned node);

/* `-name->`, or backwards `<-name-`. */
struct arrow {
    const struct token *name;
    bool backwards;
};

struct arrow parse_arrow(struct parser *parser);

/* The reference of that name that leads from the node, or with MOLT_IN to it. */
const struct reference *find_reference(struct rule_reader *reader, const char *name, unsigned node,
                                       molt_direction direction);

/* What a list of nodes and edges is for. */
enum intent {
    INTENT_MATCH,
    INTENT_CREATE,
    INTENT_DELETE
};

/* For INTENT_MATCH `block` may be NULL. Returns the nodes that it has named. */
variable_set parse_items(struct rule_reader *reader, enum intent intent, struct pattern *pattern,
                         struct block *block);

/* A nested pattern, as the variable that says whether it has a match. */
const struct expression *parse_exists(struct rule_reader *reader);

/* The reader's `operand`. */
const struct expression *parse_rule_operand(struct parser *parser);

#endif
