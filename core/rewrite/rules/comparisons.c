#include "core/rewrite/rules/comparisons.h"

#include <math.h>

struct review {
    const struct rule *rule;
    const molt_value *parameters;
    struct notes warnings;
};

/* MOLT_UNSET for what depends on the match. */
static molt_value known_value(const struct review *review, const struct expression *expression)
{
    const struct variable *variable = rule_variable_in(review->rule, expression);
    if (variable && variable->kind == VARIABLE_PARAMETER)
        return review->parameters[INDEX_IN(review->rule->variables, variable)];
    return expression->kind == EXPRESSION_CONSTANT ? expression->constant : VALUE_UNSET;
}

static void review_enumeration(const struct review *review, const struct variable *variable,
                               molt_value value)
{
    const struct schema *schema = review->rule->schema;
    const unsigned index = schema->attributes.items[variable->attribute].enumeration;
    if (variable->attribute == ATTRIBUTE_LABEL || index == NOT_FOUND)
        return;
    const struct enumeration *enumeration = &schema->enumerations.items[index];
    FOR_EACH (literal, enumeration->literals)
        if (value_order(molt_string(literal->text), value) == ORDER_EQUAL)
            return;
    struct short_text digits;
    const char *text = value_text(value, &digits);
    notes_warn(review->warnings,
               "in the rule '%s', %s never equals '%s', which is no literal of %s%s",
               review->rule->name, variable->name, slice_excerpt(slice_of(text)).text,
               enumeration->name, text_suggestion(NEAREST_NAMED(enumeration->literals, text)).text);
}

/* `side` is one operand of the comparison, and `other` the other. */
static void review_side(const struct review *review, unsigned orders, const struct expression *side,
                        const struct expression *other)
{
    const struct variable *variable = rule_variable_in(review->rule, side);
    const molt_value value = known_value(review, other);
    if (!variable || value.kind <= MOLT_NULL)
        return;
    if (variable->kind == VARIABLE_NODE && value.kind == MOLT_STRING && isnan(value_to_real(value)))
        notes_warn(review->warnings,
                   "in the rule '%s', the node %s is compared with the text '%s', which it never "
                   "equals; to pin a node by its name, give the rule a parameter called %s",
                   review->rule->name, variable->name,
                   slice_excerpt(slice_of(value.as.string)).text, variable->name);
    if (variable->kind == VARIABLE_ATTRIBUTE && (orders == ORDER_EQUAL || orders == ORDERS_UNEQUAL))
        review_enumeration(review, variable, value);
}

static void review_expression(const struct review *review, const struct expression *expression)
{
    const struct expression *const *operands = expression->operands;
    if (expression->kind == EXPRESSION_COMPARE) {
        review_side(review, expression->detail, operands[0], operands[1]);
        review_side(review, expression->detail, operands[1], operands[0]);
    }
    for (size_t i = 0; i < COUNT_OF(expression->operands) && operands[i]; i++)
        review_expression(review, operands[i]);
}

static void review_conditions(const struct review *review, const struct pattern *pattern)
{
    FOR_EACH (condition, pattern->conditions)
        review_expression(review, *condition);
}

void rule_warn_of_comparisons(const struct rule *rule, const molt_value *parameters,
                              struct notes warnings)
{
    struct review review = {rule, parameters, warnings};
    FOR_EACH (block, rule->blocks) {
        review_conditions(&review, &(*block)->pattern);
        FOR_EACH (assignment, (*block)->assignments)
            review_expression(&review, assignment->value);
    }
    FOR_EACH (variable, rule->variables) {
        if (variable->pattern)
            review_conditions(&review, variable->pattern);
        if (variable->expression)
            review_expression(&review, variable->expression);
    }
}
