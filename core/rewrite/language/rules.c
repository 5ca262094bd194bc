#include "core/rewrite/language/rules.h"
#include "core/rewrite/expression/grammar.h"
#include "core/rewrite/language/measures.h"
#include "core/rewrite/language/patterns.h"
#include "core/rewrite/rules/analysis.h"

static void parse_block(struct rule_reader *reader, struct block *block, variable_set outer);

static void parse_let(struct rule_reader *reader)
{
    struct parser *parser = &reader->parser;
    const struct token *token = parser->next;
    struct variable variable = {parser_name(parser, "a name"), .kind = VARIABLE_EXPRESSION};
    parser_expect(parser, "=");
    variable.expression = parse_expression(parser);
    parser_point_at(parser, token);
    scope_add(reader, variable.name, rule_add_variable(reader->rule, parser->builder, variable));
}

static struct assignment parse_attribute_target(struct rule_reader *reader)
{
    struct parser *parser = &reader->parser;
    const char *name = parser_name(parser, "a node");
    struct assignment assignment = {.node = scope_find(reader, name)};
    enum variable_kind kind = assignment.node == NOT_FOUND
                                  ? VARIABLE_PARAMETER
                                  : reader->rule->variables.items[assignment.node].kind;
    if (kind != VARIABLE_NODE && kind != VARIABLE_CREATED)
        builder_fail(parser->builder, "'%s' is not a node", name);
    parser_expect(parser, ".");
    assignment.attribute = parse_attribute(reader, assignment.node);
    return assignment;
}

static bool have_one_target(const struct assignment *a, const struct assignment *b)
{
    if (a->node != b->node || a->measure.kind != b->measure.kind)
        return false;
    return a->measure.kind ? a->measure.link.edge == b->measure.link.edge &&
                                 a->measure.other == b->measure.other
                           : a->attribute == b->attribute;
}

static void parse_assignment(struct rule_reader *reader, struct block *block)
{
    struct parser *parser = &reader->parser;
    struct assignment assignment =
        starts_measure(parser->next) ? parse_weight_target(reader) : parse_attribute_target(reader);
    FOR_EACH (earlier, block->assignments)
        if (have_one_target(earlier, &assignment))
            builder_fail(parser->builder, "this %s '%s' is set twice",
                         assignment.measure.kind ? "weight of an edge from" : "attribute of",
                         reader->rule->variables.items[assignment.node].name);
    parser_expect(parser, "=");
    assignment.value = parse_expression(parser);
    *APPEND(parser->builder, block->assignments) = assignment;
}

static struct block *add_child(struct rule_reader *reader, struct block *block)
{
    struct builder *builder = reader->parser.builder;
    struct block *child = builder_allocate(builder, sizeof *child);
    *APPEND(builder, block->children) = child;
    return child;
}

static void parse_clause(struct rule_reader *reader, struct block *block, variable_set outer)
{
    struct parser *parser = &reader->parser;
    struct builder *builder = parser->builder;
    struct pattern *pattern = &block->pattern;
    if (block->children.count && token_is(parser->next, "match"))
        parser_fail(parser, parser->next, "a 'match' must come before any 'each' beside it");
    if (parser_take(parser, "match")) {
        parse_items(reader, INTENT_MATCH, pattern, block);
    } else if (parser_take(parser, "where") || parser_take(parser, "with")) {
        pattern_add_condition(pattern, builder, parse_expression(parser));
    } else if (parser_take(parser, "require")) {
        pattern_add_condition(pattern, builder, parse_exists(reader));
    } else if (parser_take(parser, "forbid")) {
        pattern_add_condition(pattern, builder, expression_not(builder, parse_exists(reader)));
    } else if (parser_take(parser, "let")) {
        parse_let(reader);
    } else if (token_is(parser->next, "delete") || token_is(parser->next, "detach")) {
        block->deletes_dangling |= token_is(parser->next++, "detach");
        parse_items(reader, INTENT_DELETE, pattern, block);
    } else if (parser_take(parser, "create")) {
        parse_items(reader, INTENT_CREATE, pattern, block);
    } else if (parser_take(parser, "set")) {
        do
            parse_assignment(reader, block);
        while (parser_take(parser, ","));
    } else if (parser_take(parser, "each")) {
        const size_t scope_size = reader->scope_size;
        parse_block(reader, add_child(reader, block), outer | pattern->own);
        reader->scope_size = scope_size;
    } else if (!parser_take(parser, ";")) {
        parser_expected(parser, "match, where, require, forbid, let, delete, detach, create, set, "
                                "each or '}'");
    }
}

static void parse_block(struct rule_reader *reader, struct block *block, variable_set outer)
{
    struct parser *parser = &reader->parser;
    block->pattern.injective = reader->injective;
    block->pattern.apart = reader->injective ? outer : 0;
    builder_descend(parser->builder);
    parser_expect(parser, "{");
    while (!parser_take(parser, "}"))
        parse_clause(reader, block, outer);
    builder_ascend(parser->builder);
}

/* A parameter is left with whatever has taken its name. */
static void set_results(struct rule_reader *reader, const struct unit *unit)
{
    struct rule *rule = reader->rule;
    FOR_EACH (parameter, unit->variables) {
        unsigned result = scope_find(reader, parameter->name);
        if (result != NOT_FOUND && rule->variables.items[result].kind == VARIABLE_NODE)
            result = rule_attribute(rule, reader->parser.builder, result, ATTRIBUTE_LABEL);
        *APPEND(reader->parser.builder, rule->results) =
            result == NOT_FOUND ? INDEX_IN(unit->variables, parameter) : result;
    }
}

void language_rule(struct language *language, const struct declaration *declaration, unsigned index,
                   bool everywhere)
{
    struct builder *builder = language->parser.builder;
    struct unit *unit = &language->book->units.items[index];
    struct rule *rule = builder_allocate(builder, sizeof *rule);
    struct rule_reader reader = {{builder, declaration->body, .operand = parse_rule_operand},
                                 language,
                                 rule,
                                 unit->variables.count,
                                 .injective = !declaration->overlapping};
    *rule = (struct rule){unit->title, .schema = &language->book->schema};
    FOR_EACH (parameter, unit->variables)
        scope_add(
            &reader, parameter->name,
            rule_add_variable(rule, builder,
                              (struct variable){parameter->name, .kind = VARIABLE_PARAMETER}));
    const size_t scope_size = reader.scope_size;
    parse_block(&reader, everywhere ? add_child(&reader, &rule->root) : &rule->root, 0);
    reader.scope_size = everywhere ? scope_size : reader.scope_size;
    set_results(&reader, unit);
    parser_point_at(&reader.parser, declaration->body);
    check_weight_targets(&reader);
    rule_analyze(rule, builder);
    unit->rule = rule;
    unit->may_fail = rule->root.pattern.own || rule->root.pattern.conditions.count;
}
