#include "core/rewrite/rules/parameter_uses.h"

#include <stdlib.h>

/* By unit, the variables that the parameter is passed to. */
struct reach {
    variable_set all, unvisited;
};

struct survey {
    struct rulebook *book;
    struct parameter_uses *uses;
    struct reach *reached;

    /* What is being visited. */
    const struct unit *unit;
    const struct rule *rule; /* NULL for any other unit */
    variable_set holders;    /* the variables that have the parameter's value */
};

static bool holds_parameter(const struct survey *survey, const struct expression *expression)
{
    return expression->kind == EXPRESSION_VARIABLE && survey->holders & only(expression->detail);
}

static bool is_text(const struct survey *survey, const struct expression *expression)
{
    if (expression->kind == EXPRESSION_CONSTANT)
        return expression->constant.kind == MOLT_STRING;
    if (expression->kind == EXPRESSION_ADD)
        return is_text(survey, expression->operands[0]) || is_text(survey, expression->operands[1]);
    if (expression->kind != EXPRESSION_VARIABLE)
        return false;
    if (expression->detail < survey->unit->variables.count)
        return survey->unit->variables.items[expression->detail].kind == MOLT_STRING;
    const struct variable *variable =
        survey->rule ? rule_variable_in(survey->rule, expression) : NULL;
    return variable && variable->kind == VARIABLE_ATTRIBUTE &&
           survey->rule->schema->attributes.items[variable->attribute].kind == MOLT_STRING;
}

/* `wants_text` says what the value of the whole expression is for. */
static void visit_expression(const struct survey *survey, const struct expression *expression,
                             bool wants_text)
{
    if (holds_parameter(survey, expression))
        *(wants_text || is_text(survey, expression) ? &survey->uses->as_text
                                                    : &survey->uses->as_other) = true;
    const struct expression *const *operands = expression->operands;
    const bool follows_partner =
        expression->kind == EXPRESSION_ADD ||
        (expression->kind == EXPRESSION_COMPARE &&
         (expression->detail == ORDER_EQUAL || expression->detail == ORDERS_UNEQUAL));
    for (size_t i = 0; i < COUNT_OF(expression->operands) && operands[i]; i++)
        if (operands[i]->reads & survey->holders)
            visit_expression(survey, operands[i],
                             follows_partner
                                 ? is_text(survey, operands[!i])
                                 : expression->kind == EXPRESSION_CHOOSE && i && wants_text);
}

static void visit_pattern(const struct survey *survey, const struct pattern *pattern)
{
    FOR_EACH (node, pattern->nodes)
        survey->uses->as_node |= node->pin != NOT_FOUND && survey->holders & only(node->pin);
    FOR_EACH (condition, pattern->conditions)
        visit_expression(survey, *condition, false);
}

/* It is called within the book's builder. */
static void visit_rule(void *context)
{
    struct survey *survey = context;
    const struct unit *unit = survey->unit;
    const struct rule *rule = survey->rule =
        unit->rule
            ? unit->rule
            : survey->book->compile(survey->book, unit, variables_below(unit->variables.count));
    FOR_EACH (variable, rule->variables) {
        if (variable->kind == VARIABLE_EXPRESSION && holds_parameter(survey, variable->expression))
            survey->holders |= only(INDEX_IN(rule->variables, variable));
        else if (variable->expression)
            visit_expression(survey, variable->expression, false);
        if (variable->pattern)
            visit_pattern(survey, variable->pattern);
    }
    FOR_EACH (block, rule->blocks) {
        visit_pattern(survey, &(*block)->pattern);
        FOR_EACH (assignment, (*block)->assignments)
            visit_expression(survey, assignment->value,
                             !assignment->measure.kind &&
                                 rule->schema->attributes.items[assignment->attribute].kind ==
                                     MOLT_STRING);
    }
}

static void pass_on(const struct survey *survey, unsigned unit, variable_set variables)
{
    struct reach *reach = &survey->reached[unit];
    reach->unvisited |= variables & ~reach->all;
    reach->all |= variables;
}

static void visit_calls(const struct survey *survey)
{
    if (survey->unit->rounds)
        visit_expression(survey, survey->unit->rounds, false);
    FOR_EACH (call, survey->unit->calls) {
        const struct unit *called = &survey->book->units.items[call->unit];
        if (called->inline_unit)
            pass_on(survey, call->unit, survey->holders);
        FOR_EACH (input, call->inputs) {
            const molt_value_kind kind = called->variables.items[input->parameter].kind;
            if (holds_parameter(survey, input->value) &&
                (kind == MOLT_UNSET || kind == MOLT_STRING))
                pass_on(survey, call->unit, only(input->parameter));
            if (!holds_parameter(survey, input->value) || kind != MOLT_UNSET)
                visit_expression(survey, input->value, kind == MOLT_STRING);
        }
    }
}

molt_status parameter_uses_find(struct rulebook *book, unsigned unit, unsigned parameter,
                                struct parameter_uses *uses)
{
    *uses = (struct parameter_uses){0};
    struct survey survey = {book, uses, .reached = calloc(book->units.count, sizeof(struct reach))};
    if (!survey.reached)
        return MOLT_ERROR_MEMORY;
    pass_on(&survey, unit, only(parameter));
    bool out_of_memory = false;
    for (bool busy = true; busy;) {
        busy = false;
        FOR_EACH (each, book->units) {
            struct reach *reach = &survey.reached[INDEX_IN(book->units, each)];
            if (!reach->unvisited || each->refusal)
                continue;
            busy = true;
            survey.unit = each;
            survey.rule = NULL;
            survey.holders = reach->unvisited;
            reach->unvisited = 0;
            if (each->kind == UNIT_RULE)
                out_of_memory |=
                    builder_run(&book->builder, visit_rule, &survey, NULL) == MOLT_ERROR_MEMORY;
            else
                visit_calls(&survey);
        }
    }
    free(survey.reached);
    return out_of_memory ? MOLT_ERROR_MEMORY : MOLT_OK;
}
