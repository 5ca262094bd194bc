#include "core/rewrite/rules/rulebook.h"

#include "support/error.h"

static const struct unit *callee(const struct rulebook *book, const struct unit *unit, size_t call)
{
    return &book->units.items[unit->calls.items[call].unit];
}

static bool may_fail_from(const struct rulebook *book, const struct unit *unit, size_t first)
{
    for (size_t call = first; call < unit->calls.count; call++)
        if (callee(book, unit, call)->may_fail)
            return true;
    return false;
}

static bool may_fail(const struct rulebook *book, const struct unit *unit)
{
    bool all = true;
    for (size_t call = 0; call < unit->calls.count; call++)
        all &= callee(book, unit, call)->may_fail;
    switch (unit->kind) {
    case UNIT_RULE:
        return unit->may_fail;
    case UNIT_SEQUENTIAL:
        return unit->strict ? may_fail_from(book, unit, 0) : all && unit->calls.count;
    case UNIT_ITERATED:
        return all || unit->needs_a_round;
    case UNIT_LOOP:
        return false;
    case UNIT_NEGATION:
        return true;
    case UNIT_CONDITIONAL:
        return may_fail_from(book, unit, 1);
    default:
        return all;
    }
}

/* Whether the unit can fail with changes of that call still in the graph. */
static bool may_fail_after(const struct rulebook *book, const struct unit *unit, size_t call,
                           bool is_last_round)
{
    const struct unit *called = callee(book, unit, call);
    if (unit->kind == UNIT_NEGATION)
        return false;
    if (!unit->may_fail || called->may_fail_midway)
        return unit->may_fail;
    if (unit->kind == UNIT_CONDITIONAL)
        return !call && callee(book, unit, 1)->may_fail;
    if (unit->kind == UNIT_ITERATED)
        return unit->strict && !is_last_round && called->may_fail;
    return unit->kind == UNIT_SEQUENTIAL && unit->strict && may_fail_from(book, unit, call + 1);
}

bool unit_guards(const struct rulebook *book, const struct unit *unit, size_t call,
                 bool is_last_round)
{
    return unit->kind == UNIT_NEGATION ||
           (unit->rolls_back && may_fail_after(book, unit, call, is_last_round));
}

/* Units may call each other in a circle, so it goes on until nothing changes. */
void rulebook_foresee_failures(struct rulebook *book)
{
    for (bool changed = true; changed;) {
        changed = false;
        FOR_EACH (unit, book->units) {
            bool fails = unit->may_fail || may_fail(book, unit), midway = unit->may_fail_midway;
            for (size_t call = 0; !unit->rolls_back && call < unit->calls.count; call++)
                midway |= may_fail_after(book, unit, call, false);
            changed |= fails != unit->may_fail || midway != unit->may_fail_midway;
            unit->may_fail = fails;
            unit->may_fail_midway = midway;
        }
    }
}

molt_status rulebook_find(struct rulebook *book, const char *name, unsigned *unit,
                          molt_error *error)
{
    if ((*unit = FIND_NAMED(book->units, name)) != NOT_FOUND)
        return MOLT_OK;
    return error_set(error, MOLT_ERROR_ARGUMENT, "%s has no rule or unit '%s'%s", book->path, name,
                     text_suggestion(NEAREST_NAMED(book->units, name)).text);
}

static molt_status refuse_argument(const struct unit *unit, const char *name, molt_error *error)
{
    char names[200] = "";
    FOR_EACH (variable, unit->variables)
        if (!variable->hidden)
            text_append(names, sizeof names, "%s%s", *names ? ", " : "", variable->name);
    return error_set(error, MOLT_ERROR_ARGUMENT, "'%s' has no parameter '%s'; it has %s",
                     unit->title, name, *names ? names : "none");
}

molt_status unit_bind(const struct unit *unit, const molt_binding *arguments, size_t count,
                      molt_value *values, struct arena *arena, molt_error *error)
{
    FOR_EACH (variable, unit->variables)
        values[INDEX_IN(unit->variables, variable)] = variable->fallback;
    for (size_t i = 0; i < count; i++) {
        unsigned index = FIND_NAMED(unit->variables, arguments[i].name);
        if (index == NOT_FOUND || unit->variables.items[index].hidden)
            return refuse_argument(unit, arguments[i].name, error);
        molt_value_kind kind = unit->variables.items[index].kind;
        molt_value value = arguments[i].value;
        struct short_text digits;
        if (!value_convert(&value, kind, &digits))
            return error_set(error, MOLT_ERROR_ARGUMENT,
                             "the parameter '%s' is of type %s, and cannot be '%s'",
                             arguments[i].name, value_kind_name(kind), value_text(value, &digits));
        if (value.kind == MOLT_STRING &&
            !(value.as.string = arena_text(arena, value.as.string, strlen(value.as.string))))
            return error_from_status(error, MOLT_ERROR_MEMORY);
        values[index] = value;
    }
    return MOLT_OK;
}
