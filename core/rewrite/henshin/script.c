/* Henshin's expressions are JavaScript. What goes beyond values and operators is refused. */
#include "core/rewrite/henshin/script.h"
#include "core/rewrite/expression/grammar.h"
#include "core/rewrite/henshin/module.h"

struct script {
    struct parser parser;
    const struct script_name *names;
    size_t count;
    const struct enumeration *literals;
};

static const struct expression *parse_name(struct parser *parser)
{
    const struct script *script = (struct script *)parser;
    if (token_is(parser->next, "Math") && token_is(parser->next + 1, ".")) {
        parser->next += 2;
        if (parser->next->kind != TOKEN_NAME)
            parser_expected(parser, "a function");
        return NULL;
    }
    const struct token *token = parser->next++;
    if (token_is(token, "new") || token_is(parser->next, ".") || token_is(parser->next, "("))
        parser_fail(parser, token, "molt does not run Java or JavaScript calls, as at '%s'",
                    token->text);
    for (size_t i = script->count; i--;) {
        if (strcmp(script->names[i].name, token->text) != 0)
            continue;
        if (script->names[i].variable == NOT_FOUND)
            parser_fail(parser, token, "the parameter '%s' has no value", token->text);
        return expression_variable(parser->builder, script->names[i].variable);
    }
    if (script->literals)
        FOR_EACH (literal, script->literals->literals)
            if (strcmp(literal->name, token->text) == 0)
                return expression_constant(parser->builder, molt_string(literal->text));
    parser_fail(parser, token, "'%s' is not a parameter", token->text);
}

const struct expression *script_parse(struct builder *builder, const char *text,
                                      const struct script_name *names, size_t count,
                                      const struct enumeration *literals)
{
    struct script script = {{builder, NULL, text, parse_name}, names, count, literals};
    parser_start(&script.parser, text);
    const struct expression *expression = parse_expression(&script.parser);
    parser_take(&script.parser, ";");
    if (script.parser.next->kind != TOKEN_END)
        parser_expected(&script.parser, "an operator that molt knows, or the end");
    return expression;
}

static bool is_in_word(char c)
{
    return is_letter(c) || is_digit(c) || c == '_' || c == '"' || c == '\'';
}

bool script_mentions(const struct element *element, const char *name)
{
    const char *text =
        element_text(element, strcmp(element->tag, "attributes") == 0 ? "value"
                              : strcmp(element->tag, "edges") == 0    ? "index"
                                                                      : "conditionText");
    for (const char *at = text; at && *name && (at = strstr(at, name)); at++)
        if ((at == text || !is_in_word(at[-1])) && !is_in_word(at[strlen(name)]))
            return true;
    for (const struct element *child = element->children; child; child = child->next)
        if (script_mentions(child, name))
            return true;
    return false;
}
