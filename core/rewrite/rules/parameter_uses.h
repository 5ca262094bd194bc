/*
 * What becomes of a parameter that has no type, in its unit and all that this passes it to. That
 * decides what a word from a command line means for it.
 */
#ifndef MOLT_CORE_REWRITE_RULES_PARAMETER_USES_H
#define MOLT_CORE_REWRITE_RULES_PARAMETER_USES_H

#include "core/rewrite/rules/rulebook.h"

struct parameter_uses {
    bool as_node;  /* it pins one */
    bool as_text;  /* it is stored as a string, joined with one, or tested for equality with one */
    bool as_other; /* in any other way */
};

/* A rule that cannot be compiled uses nothing. Fails with MOLT_ERROR_MEMORY. */
molt_status parameter_uses_find(struct rulebook *book, unsigned unit, unsigned parameter,
                                struct parameter_uses *uses);

#endif
