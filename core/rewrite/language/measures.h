/* `weight(a -name-> b)`, `degree(a -name->)` and `degree(a <-name-)`. */
#ifndef MOLT_CORE_REWRITE_LANGUAGE_MEASURES_H
#define MOLT_CORE_REWRITE_LANGUAGE_MEASURES_H

#include "core/rewrite/language/patterns.h"

/* Neither word is reserved: only a parenthesis after it makes it a measure. */
bool starts_measure(const struct token *token);

const struct expression *parse_measure(struct rule_reader *reader);

/* The left side of a `set`, as an assignment that has no value yet. */
struct assignment parse_weight_target(struct rule_reader *reader);

/* Refuses a rule that sets the weight of an edge that it neither matches nor creates. */
void check_weight_targets(struct rule_reader *reader);

#endif
