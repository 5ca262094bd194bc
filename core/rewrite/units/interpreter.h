/*
 * Running units. Their stack is plain data, so a run can pause after any rule and be saved. Every
 * rank has the same interpreter, and makes each call in step.
 */
#ifndef MOLT_CORE_REWRITE_UNITS_INTERPRETER_H
#define MOLT_CORE_REWRITE_UNITS_INTERPRETER_H

#include "core/rewrite/units/rule_runner.h"

/* A unit that is under way. Checkpoints hold these as they lie. */
struct activation {
    uint64_t unit;
    uint64_t base;     /* where its variables begin among the interpreter's */
    uint64_t stamp;    /* the graph's, when it began */
    uint64_t started;  /* calls */
    uint64_t call;     /* the index of the latest */
    uint64_t number;   /* the rounds to go through, or the seed of the order of the calls */
    uint64_t progress; /* the interpreter's, when the latest call began */
    uint64_t choices;  /* likewise */
    uint32_t idle_rounds;
    uint16_t any_succeeded;
    uint16_t logs; /* the latest call's changes may have to be taken back */
};

enum outcome {
    OUTCOME_NONE, /* the top unit has only just begun */
    OUTCOME_SUCCESS,
    OUTCOME_FAILURE
};

/* All of an interpreter that is not an array. Checkpoints hold this as it lies. */
struct registers {
    uint64_t unit, repeats_left;
    uint64_t outcome; /* of the call that ended last */
    uint64_t tried;   /* rules */
    uint64_t random;
    uint64_t choices;  /* made at random */
    uint64_t progress; /* rises whenever the graph or a variable changes */
};

/* All zeros, with its rule runner set, is ready. */
struct unit_interpreter {
    struct rule_runner *runner;
    uint64_t step_limit;   /* 0 for none */
    uint64_t empty_rounds; /* that tried no rule; they count towards the limit */
    bool round_is_empty;   /* nothing has counted since the latest round began */
    struct registers registers;
    struct activation *stack;
    size_t depth, stack_capacity;

    /* They own their strings. The run's arguments come first, and are its results in the end. */
    molt_value *values;
    size_t value_count, value_capacity;
};

void interpreter_release(struct unit_interpreter *interpreter);

/* Drops any run that is under way, and copies `values` to the top. Fails with MOLT_ERROR_MEMORY. */
molt_status interpreter_reset(struct unit_interpreter *interpreter, const molt_value *values,
                              size_t count);

/* Sets up a run of the unit, which is repeated until it fails or has run `repeats` times. */
molt_status interpreter_begin(struct unit_interpreter *interpreter, unsigned unit,
                              const molt_value *arguments, uint64_t repeats, uint64_t seed);

static inline bool interpreter_is_done(const struct unit_interpreter *interpreter)
{
    return !interpreter->depth && !interpreter->registers.repeats_left;
}

/* Runs one step: up to a rule that was applied to many matches, or a bounded number of others. */
molt_status interpreter_step(struct unit_interpreter *interpreter, molt_error *error);

#endif
