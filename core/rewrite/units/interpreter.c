#include "core/rewrite/units/interpreter.h"

#include "core/rewrite/model/undo.h"
#include "support/error.h"
#include "support/random.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    MOST_DEPTH = 1 << 22,
    MOVES_IN_A_STEP = 1 << 16,
    MATCHES_IN_A_STEP = 1 << 10,

    /* Rounds of a loop that change nothing, before it is taken to be endless. */
    MOST_IDLE_ROUNDS = 2,
    MOST_IDLE_RANDOM_ROUNDS = 1000
};

/* What a unit does next, unless that is the call of some index. */
#define SUCCEED UINT64_MAX
#define FAIL (UINT64_MAX - 1)

static const struct unit *unit_at(const struct unit_interpreter *interpreter, uint64_t index)
{
    return &interpreter->runner->book->units.items[index];
}

static void drop_values(struct unit_interpreter *interpreter, size_t count)
{
    while (interpreter->value_count > count)
        value_keep(&interpreter->values[--interpreter->value_count], VALUE_NULL);
}

static bool push_value(struct unit_interpreter *interpreter, molt_value value)
{
    if (!grow_array(&interpreter->values, &interpreter->value_capacity,
                    interpreter->value_count + 1, sizeof value))
        return false;
    interpreter->values[interpreter->value_count] = VALUE_NULL;
    return value_keep(&interpreter->values[interpreter->value_count++], value);
}

void interpreter_release(struct unit_interpreter *interpreter)
{
    drop_values(interpreter, 0);
    free(interpreter->values);
    free(interpreter->stack);
}

molt_status interpreter_reset(struct unit_interpreter *interpreter, const molt_value *values,
                              size_t count)
{
    drop_values(interpreter, 0);
    interpreter->depth = 0;
    interpreter->empty_rounds = 0;
    interpreter->round_is_empty = false;
    interpreter->registers = (struct registers){0};
    for (size_t i = 0; i < count; i++)
        if (!push_value(interpreter, values[i]))
            return MOLT_ERROR_MEMORY;
    return grow_array(&interpreter->values, &interpreter->value_capacity, 1, sizeof *values)
               ? MOLT_OK
               : MOLT_ERROR_MEMORY;
}

molt_status interpreter_begin(struct unit_interpreter *interpreter, unsigned unit,
                              const molt_value *arguments, uint64_t repeats, uint64_t seed)
{
    molt_status status =
        interpreter_reset(interpreter, arguments, unit_at(interpreter, unit)->variables.count);
    if (status >= 0)
        interpreter->registers = (struct registers){unit, repeats, OUTCOME_SUCCESS, .random = seed};
    return status;
}

static molt_status count_rounds(const struct unit *unit, const molt_value *values, uint64_t *rounds,
                                molt_error *error)
{
    for (variable_set reads = unit->rounds->reads; reads;)
        if (values[take_first(&reads)].kind == MOLT_UNSET)
            return error_set(error, MOLT_ERROR_INPUT,
                             "the unit '%s' counts its rounds by a parameter that has no value",
                             unit->title);
    struct scratch scratch = {0};
    struct short_text digits;
    molt_value value = evaluate(unit->rounds, values, &scratch);
    molt_status status = error_from_status(error, scratch.failed ? MOLT_ERROR_MEMORY : MOLT_OK);
    if (status >= 0 && (!value_convert(&value, MOLT_INTEGER, &digits) ||
                        value.kind != MOLT_INTEGER || value.as.integer < 0))
        status = error_set(error, MOLT_ERROR_INPUT, "the unit '%s' cannot run %s times",
                           unit->title, value_text(value, &digits));
    *rounds = (uint64_t)value.as.integer;
    arena_release(&scratch.arena);
    return status;
}

static molt_status pass_inputs(struct unit_interpreter *interpreter, const struct call *call,
                               size_t from, size_t to, molt_error *error)
{
    const struct unit *unit = unit_at(interpreter, call->unit);
    struct scratch scratch = {0};
    molt_status status = MOLT_OK;
    FOR_EACH (input, call->inputs) {
        const struct unit_variable *parameter = &unit->variables.items[input->parameter];
        struct short_text digits;
        molt_value value = evaluate(input->value, interpreter->values + from, &scratch);
        for (variable_set reads = input->value->reads; reads;)
            if (interpreter->values[from + take_first(&reads)].kind == MOLT_UNSET)
                value.kind = MOLT_UNSET;
        if (!value_convert(&value, parameter->kind, &digits))
            status = error_set(error, MOLT_ERROR_INPUT,
                               "the parameter '%s' of '%s' is of type %s, and cannot be '%s'",
                               parameter->name, unit->title, value_kind_name(parameter->kind),
                               value_text(value, &digits));
        else if (value.kind != MOLT_UNSET)
            scratch.failed |= !value_keep(&interpreter->values[to + input->parameter], value);
    }
    arena_release(&scratch.arena);
    return scratch.failed ? error_from_status(error, MOLT_ERROR_MEMORY) : status;
}

/* `call` is the top unit's, or NULL for the run's own unit. */
static molt_status enter(struct unit_interpreter *interpreter, const struct call *call,
                         molt_error *error)
{
    struct registers *registers = &interpreter->registers;
    const uint64_t index = call ? call->unit : registers->unit;
    const struct unit *unit = unit_at(interpreter, index);
    const size_t outer = call ? interpreter->stack[interpreter->depth - 1].base : 0;
    if (unit->refusal)
        return error_set(error, MOLT_ERROR_INPUT, "cannot run '%s': %s", unit->title,
                         unit->refusal);
    if (interpreter->depth == MOST_DEPTH)
        return error_set(error, MOLT_ERROR_LIMIT, "'%s' calls itself deeper than the limit of %d",
                         unit->title, MOST_DEPTH);
    const size_t base = unit->inline_unit ? outer : interpreter->value_count;
    bool room = interpreter->depth < interpreter->stack_capacity ||
                grow_array(&interpreter->stack, &interpreter->stack_capacity,
                           interpreter->depth + 1, sizeof *interpreter->stack);
    for (size_t i = 0; room && !unit->inline_unit && i < unit->variables.count; i++)
        room = push_value(interpreter,
                          call ? unit->variables.items[i].fallback : interpreter->values[i]);
    molt_status status = room ? MOLT_OK : error_from_status(error, MOLT_ERROR_MEMORY);
    if (status >= 0 && call && call->inputs.count)
        status = pass_inputs(interpreter, call, outer, base, error);
    uint64_t number = 0;
    if (status >= 0 && unit->kind == UNIT_ITERATED)
        status = count_rounds(unit, interpreter->values + base, &number, error);
    if (status < 0)
        return status;
    if (unit->kind == UNIT_INDEPENDENT) {
        struct random random = {registers->random};
        number = random_next(&random);
        registers->random = random.state;
        registers->choices++;
    }
    interpreter->stack[interpreter->depth++] = (struct activation){
        index, base, interpreter->runner->matcher.graph->stamp, .number = number};
    registers->outcome = OUTCOME_NONE;
    return MOLT_OK;
}

static bool copy_out(struct unit_interpreter *interpreter, size_t from, size_t to)
{
    interpreter->registers.progress +=
        !value_is_same(interpreter->values[from], interpreter->values[to]);
    return value_keep(&interpreter->values[to], interpreter->values[from]);
}

static molt_status leave(struct unit_interpreter *interpreter, bool success, molt_error *error)
{
    struct typed_graph *graph = interpreter->runner->matcher.graph;
    struct registers *registers = &interpreter->registers;
    const struct activation *ended = &interpreter->stack[--interpreter->depth];
    const struct activation *caller = interpreter->depth ? ended - 1 : NULL;
    const struct unit *unit = unit_at(interpreter, ended->unit);
    const bool rolls_back = unit->kind == UNIT_NEGATION || (!success && unit->rolls_back);
    molt_status status = rolls_back ? typed_roll_back(graph, ended->stamp) : MOLT_OK;
    if (!caller || !caller->logs)
        typed_forget_undo(graph, ended->stamp);
    bool copied = true;
    if (caller && success) {
        FOR_EACH (output, unit_at(interpreter, caller->unit)->calls.items[caller->call].outputs)
            if (!output->skips_null ||
                interpreter->values[ended->base + output->parameter].kind > MOLT_NULL)
                copied &= copy_out(interpreter, ended->base + output->parameter,
                                   caller->base + output->variable);
    } else if (!caller) {
        registers->repeats_left = success ? registers->repeats_left - 1 : 0;
        for (size_t i = 0; success && !registers->repeats_left && i < unit->variables.count; i++)
            copied &= copy_out(interpreter, ended->base + i, i);
    }
    if (!unit->inline_unit)
        drop_values(interpreter, ended->base);
    registers->outcome = success ? OUTCOME_SUCCESS : OUTCOME_FAILURE;
    return error_from_status(error, copied ? status : MOLT_ERROR_MEMORY);
}

static uint64_t place_in_order(const struct activation *activation, uint64_t call)
{
    return random_next(&(struct random){activation->number + call});
}

static uint64_t next_at_random(const struct activation *activation, size_t count)
{
    uint64_t next = FAIL;
    for (uint64_t call = 0; call < count; call++) {
        uint64_t place = place_in_order(activation, call);
        if ((!activation->started || place > place_in_order(activation, activation->call)) &&
            (next == FAIL || place < place_in_order(activation, next)))
            next = call;
    }
    return next;
}

static uint64_t decide(const struct unit *unit, const struct activation *activation,
                       enum outcome outcome)
{
    const bool failed = outcome == OUTCOME_FAILURE;
    const uint64_t started = activation->started, count = unit->calls.count;
    const uint64_t if_any = activation->any_succeeded ? SUCCEED : FAIL;
    switch (unit->kind) {
    case UNIT_SEQUENTIAL:
        return failed && unit->strict ? FAIL : started < count ? started : count ? if_any : SUCCEED;
    case UNIT_ITERATED:
        if (failed)
            return unit->strict ? FAIL : if_any;
        return started < activation->number ? 0 : started || !unit->needs_a_round ? SUCCEED : FAIL;
    case UNIT_LOOP:
        return failed ? SUCCEED : 0;
    case UNIT_NEGATION:
        return !started ? 0 : failed ? SUCCEED : FAIL;
    case UNIT_PRIORITY:
        return outcome == OUTCOME_SUCCESS ? SUCCEED : started < count ? started : FAIL;
    case UNIT_INDEPENDENT:
        return outcome == OUTCOME_SUCCESS ? SUCCEED : next_at_random(activation, count);
    default:
        if (started == 1)
            return !failed ? 1 : count > 2 ? 2 : SUCCEED;
        return !started ? 0 : failed ? FAIL : SUCCEED;
    }
}

/* A round that succeeds and changes nothing will do the same again, unless it chose at random. */
static bool is_endless(const struct registers *registers, struct activation *loop)
{
    loop->idle_rounds = loop->progress == registers->progress ? loop->idle_rounds + 1 : 0;
    return loop->idle_rounds >=
           (loop->choices == registers->choices ? MOST_IDLE_ROUNDS : MOST_IDLE_RANDOM_ROUNDS);
}

static bool is_at_step_limit(const struct unit_interpreter *interpreter)
{
    return interpreter->step_limit &&
           interpreter->registers.tried + interpreter->empty_rounds >= interpreter->step_limit;
}

/* At the end of a round of the unit, or of one of the run's repeats. */
static molt_status count_empty_round(struct unit_interpreter *interpreter, const struct unit *unit,
                                     molt_error *error)
{
    if (!interpreter->round_is_empty)
        return MOLT_OK;
    if (is_at_step_limit(interpreter))
        return error_set(
            error, MOLT_ERROR_LIMIT,
            "the step limit of %" PRIu64
            " rules was reached in '%s', where a round that tries no rule counts as one",
            interpreter->step_limit, unit->title);
    interpreter->empty_rounds++;
    interpreter->round_is_empty = false;
    return MOLT_OK;
}

static molt_status advance_unit(struct unit_interpreter *interpreter, molt_error *error)
{
    const struct rulebook *book = interpreter->runner->book;
    struct registers *registers = &interpreter->registers;
    struct activation *top = &interpreter->stack[interpreter->depth - 1];
    const struct unit *unit = unit_at(interpreter, top->unit);
    const bool has_rounds = unit->kind == UNIT_LOOP || unit->kind == UNIT_ITERATED;
    if (has_rounds && top->started && count_empty_round(interpreter, unit, error) < 0)
        return MOLT_ERROR_LIMIT;
    top->any_succeeded |= registers->outcome == OUTCOME_SUCCESS;
    const bool cannot_start =
        interpreter->depth == 1 && !top->started &&
        rule_runner_lacks_parameter(interpreter->runner, unit, interpreter->values + top->base);
    uint64_t next = cannot_start ? FAIL : decide(unit, top, (enum outcome)registers->outcome);
    if (next >= FAIL)
        return leave(interpreter, next == SUCCEED, error);
    if (unit->kind == UNIT_LOOP && top->started && is_endless(registers, top))
        return error_set(error, MOLT_ERROR_LIMIT,
                         "a loop in '%s' would never end: its rounds succeed and change nothing%s",
                         unit->title,
                         book->schema.semantics == MOLT_GIRAPH
                             ? ""
                             : " ('all' succeeds even without a match, and 'some' does not; for "
                               "Henshin's rules, see --semantics giraph)");
    interpreter->round_is_empty |= has_rounds;
    top->started++;
    top->call = next;
    top->progress = registers->progress;
    top->choices = registers->choices;
    top->logs = (interpreter->depth > 1 && top[-1].logs) ||
                unit_guards(book, unit, next, top->started == top->number);
    const struct call *call = &unit->calls.items[next];
    registers->outcome = OUTCOME_SUCCESS;
    return unit_at(interpreter, call->unit)->inactive ? MOLT_OK : enter(interpreter, call, error);
}

static molt_status apply_rule(struct unit_interpreter *interpreter, molt_error *error)
{
    struct rule_runner *runner = interpreter->runner;
    const struct activation *top = &interpreter->stack[interpreter->depth - 1];
    const struct unit *unit = unit_at(interpreter, top->unit);
    if (is_at_step_limit(interpreter))
        return error_set(error, MOLT_ERROR_LIMIT,
                         "the step limit of %" PRIu64 " rules was reached, before the rule '%s'",
                         interpreter->step_limit, unit->title);
    interpreter->registers.tried++;
    interpreter->round_is_empty = false;
    const uint64_t changes = runner->changes;
    runner->matcher.graph->logging = interpreter->depth > 1 && top[-1].logs;
    molt_status status = rule_runner_apply(runner, unit, interpreter->values + top->base, error);
    runner->matcher.graph->logging = false;
    interpreter->registers.progress += changes != runner->changes;
    return status < 0 ? status : leave(interpreter, status == MOLT_OK, error);
}

static molt_status begin_repeat(struct unit_interpreter *interpreter, molt_error *error)
{
    const struct unit *unit = unit_at(interpreter, interpreter->registers.unit);
    molt_status status = count_empty_round(interpreter, unit, error);
    interpreter->round_is_empty = true;
    return status < 0 ? status : enter(interpreter, NULL, error);
}

molt_status interpreter_step(struct unit_interpreter *interpreter, molt_error *error)
{
    const struct rule_runner *runner = interpreter->runner;
    molt_status status = MOLT_OK;
    bool has_barrier = false;
    for (size_t move = 0;
         status >= 0 && move < MOVES_IN_A_STEP && !interpreter_is_done(interpreter); move++) {
        if (!interpreter->depth) {
            status = begin_repeat(interpreter, error);
        } else if (unit_at(interpreter, interpreter->stack[interpreter->depth - 1].unit)->kind !=
                   UNIT_RULE) {
            status = advance_unit(interpreter, error);
        } else if (has_barrier) {
            break;
        } else {
            const uint64_t before = runner->applications;
            status = apply_rule(interpreter, error);
            has_barrier =
                runner->matcher.settings.bsp || runner->applications - before >= MATCHES_IN_A_STEP;
        }
    }
    if (status < 0 || interpreter_is_done(interpreter))
        status = rule_runner_end_run(interpreter->runner, status, error);
    return status < 0 ? status : MOLT_OK;
}
