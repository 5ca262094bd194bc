/* Applying one rule, or counting its matches. All ranks make each call in step. */
#ifndef MOLT_CORE_REWRITE_UNITS_RULE_RUNNER_H
#define MOLT_CORE_REWRITE_UNITS_RULE_RUNNER_H

#include "core/rewrite/match/change_tracker.h"
#include "core/rewrite/rules/rulebook.h"

#include <stdio.h>

/* It must not move. */
struct rule_runner {
    struct rulebook *book;
    struct matcher matcher;
    struct change_tracker tracker;
    struct variant **variants; /* by unit, a list */
    bool *warned_of_lack;      /* by unit */

    struct notes warnings;
    FILE *explanations; /* if set, each rule's plan is written there when it is first used */

    uint64_t applications, conflicts;
    uint64_t changes;       /* to the graph, on all ranks */
    bool holds_derived;     /* the graph may have derived features */
    uint64_t derived_as_of; /* one more than the graph's changes when they were last right */
    molt_value values[MOST_VARIABLES], results[MOST_VARIABLES];
};

/* Its matcher still needs its settings. Fails with MOLT_ERROR_MEMORY. */
molt_status rule_runner_init(struct rule_runner *runner, struct rulebook *book,
                             struct typed_graph *graph);
void rule_runner_release(struct rule_runner *runner);

/*
 * Returns MOLT_UNCHANGED if the rule has no match. After a success the parameters, which own their
 * strings, are what the rule leaves them as.
 */
molt_status rule_runner_apply(struct rule_runner *runner, const struct unit *unit,
                              molt_value *parameters, molt_error *error);

/* Whether a parameter that the unit needs has no value. It warns of that, once for each unit. */
bool rule_runner_lacks_parameter(struct rule_runner *runner, const struct unit *unit,
                                 const molt_value *parameters);

/* Takes derived features out of the graph. Call it when a run ends, with or without success. */
molt_status rule_runner_end_run(struct rule_runner *runner, molt_status status, molt_error *error);

/* As molt_match. */
molt_status rule_runner_match(struct rule_runner *runner, const struct unit *unit,
                              const molt_value *parameters, molt_match_visitor *visit,
                              void *context, uint64_t *count, molt_error *error);

/* The rule that the unit is with those parameters. Fails with MOLT_ERROR_INPUT. */
molt_status rule_runner_rule(struct rule_runner *runner, const struct unit *unit,
                             const molt_value *parameters, const struct rule **rule,
                             molt_error *error);

#endif
