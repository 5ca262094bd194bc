#include "core/rewrite/expression/grammar.h"

enum level {
    LEVEL_OR,
    LEVEL_AND,
    LEVEL_NOT, /* the word binds loosely, and the symbol tightly */
    LEVEL_EQUALITY,
    LEVEL_ORDER,
    LEVEL_SUM,
    LEVEL_PRODUCT,
    LEVEL_SIGN
};

static const struct infix {
    const char *text;
    enum level level;
    enum expression_kind kind;
    unsigned detail;
} infixes[] = {
    {"or", LEVEL_OR, EXPRESSION_OR, 0},
    {"||", LEVEL_OR, EXPRESSION_OR, 0},
    {"and", LEVEL_AND, EXPRESSION_AND, 0},
    {"&&", LEVEL_AND, EXPRESSION_AND, 0},
    {"==", LEVEL_EQUALITY, EXPRESSION_COMPARE, ORDER_EQUAL},
    {"===", LEVEL_EQUALITY, EXPRESSION_COMPARE, ORDER_EQUAL},
    {"!=", LEVEL_EQUALITY, EXPRESSION_COMPARE, ORDERS_UNEQUAL},
    {"!==", LEVEL_EQUALITY, EXPRESSION_COMPARE, ORDERS_UNEQUAL},
    {"<", LEVEL_ORDER, EXPRESSION_COMPARE, ORDER_LESS},
    {"<=", LEVEL_ORDER, EXPRESSION_COMPARE, ORDER_LESS | ORDER_EQUAL},
    {">", LEVEL_ORDER, EXPRESSION_COMPARE, ORDER_GREATER},
    {">=", LEVEL_ORDER, EXPRESSION_COMPARE, ORDER_GREATER | ORDER_EQUAL},
    {"+", LEVEL_SUM, EXPRESSION_ADD, 0},
    {"-", LEVEL_SUM, EXPRESSION_SUBTRACT, 0},
    {"*", LEVEL_PRODUCT, EXPRESSION_MULTIPLY, 0},
    {"/", LEVEL_PRODUCT, EXPRESSION_DIVIDE, 0},
    {"%", LEVEL_PRODUCT, EXPRESSION_REMAINDER, 0},
};

static bool is_constant(const struct token *token)
{
    return token->kind == TOKEN_VALUE || token_is(token, "true") || token_is(token, "false") ||
           token_is(token, "null");
}

molt_value parse_literal(struct parser *parser)
{
    bool negative = parser_take(parser, "-");
    const struct token *token = parser->next;
    if (!is_constant(token) ||
        (negative && (token->kind != TOKEN_VALUE || token->value.kind == MOLT_STRING)))
        parser_expected(parser, "a value");
    parser_point_at(parser, parser->next++);
    if (token->kind == TOKEN_VALUE)
        return negative ? number_combine(EXPRESSION_SUBTRACT, molt_integer(0), token->value)
                        : token->value;
    return token_is(token, "null") ? VALUE_NULL : value_boolean(token_is(token, "true"));
}

static const struct expression *parse_call(struct parser *parser)
{
    const struct token *name = parser->next++;
    unsigned index = find_named(expression_functions, expression_function_count,
                                sizeof *expression_functions, name->text);
    if (index == NOT_FOUND)
        parser_fail(
            parser, name,
            "molt has no function '%s'; it has abs, floor, ceil, round, sqrt, pow, min and max",
            name->text);
    parser_expect(parser, "(");
    const struct expression *first = parse_expression(parser), *second = NULL;
    if (expression_functions[index].of_two) {
        parser_expect(parser, ",");
        second = parse_expression(parser);
    }
    while ((token_is(name, "min") || token_is(name, "max")) && parser_take(parser, ",")) {
        first = expression_of(parser->builder, EXPRESSION_CALL, index, first, second, NULL);
        second = parse_expression(parser);
    }
    parser_expect(parser, ")");
    return expression_of(parser->builder, EXPRESSION_CALL, index, first, second, NULL);
}

static const struct expression *parse_operand(struct parser *parser)
{
    if (is_constant(parser->next))
        return expression_constant(parser->builder, parse_literal(parser));
    if (parser->next->kind == TOKEN_NAME) {
        const struct expression *operand = parser->operand(parser);
        return operand ? operand : parse_call(parser);
    }
    if (!parser_take(parser, "("))
        parser_expected(parser, "a value");
    const struct expression *inner = parse_expression(parser);
    parser_expect(parser, ")");
    return inner;
}

static const struct infix *infix_at(const struct token *token, enum level least)
{
    for (size_t i = 0; i < COUNT_OF(infixes); i++)
        if (infixes[i].level >= least && token_is(token, infixes[i].text))
            return &infixes[i];
    return NULL;
}

static const struct expression *parse_from(struct parser *parser, enum level least)
{
    struct builder *builder = parser->builder;
    const struct expression *left;
    builder_descend(builder);
    if (!parser->quoted && parser_take(parser, "not"))
        left = expression_not(builder, parse_from(parser, LEVEL_NOT));
    else if (parser_take(parser, "!"))
        left = expression_not(builder, parse_from(parser, LEVEL_SIGN));
    else if (parser_take(parser, "-"))
        left = expression_of(builder, EXPRESSION_NEGATE, 0, parse_from(parser, LEVEL_SIGN), NULL,
                             NULL);
    else
        left = parse_operand(parser);
    for (const struct infix *infix, *last = NULL; (infix = infix_at(parser->next, least));
         last = infix) {
        if (last && last->level == LEVEL_ORDER && infix->level == LEVEL_ORDER && !parser->quoted)
            parser_fail(parser, parser->next, "comparisons do not chain; join them with 'and'");
        parser->next++;
        left = expression_of(builder, infix->kind, infix->detail, left,
                             parse_from(parser, infix->level + 1), NULL);
    }
    builder_ascend(builder);
    return left;
}

const struct expression *parse_expression(struct parser *parser)
{
    const struct expression *condition = parse_from(parser, LEVEL_OR);
    if (token_is(parser->next, "="))
        parser_fail(parser, parser->next,
                    "'=' cannot stand in a value or a condition; '==' compares");
    if (!parser_take(parser, "?"))
        return condition;
    builder_descend(parser->builder);
    const struct expression *if_true = parse_expression(parser);
    parser_expect(parser, ":");
    const struct expression *if_false = parse_expression(parser);
    builder_ascend(parser->builder);
    return expression_of(parser->builder, EXPRESSION_CHOOSE, 0, condition, if_true, if_false);
}
