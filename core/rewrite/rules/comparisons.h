/* Finding comparisons that cannot mean what their author meant. */
#ifndef MOLT_CORE_REWRITE_RULES_COMPARISONS_H
#define MOLT_CORE_REWRITE_RULES_COMPARISONS_H

#include "core/io/text/text.h"
#include "core/rewrite/rules/rule.h"

/*
 * Warns of each comparison of a node with a text, and of an enumeration with what is no literal of
 * it. A parameter counts as the value that it has in `parameters`.
 */
void rule_warn_of_comparisons(const struct rule *rule, const molt_value *parameters,
                              struct notes warnings);

#endif
