#include "core/rewrite/language/patterns.h"
#include "core/rewrite/expression/grammar.h"
#include "core/rewrite/language/measures.h"
#include "core/rewrite/language/types.h"

/* A list of nodes and edges that is being read. */
struct items {
    struct rule_reader *reader;
    enum intent intent;
    struct pattern *pattern;
    struct block *block;
    variable_set named;
};

unsigned scope_find(const struct rule_reader *reader, const char *name)
{
    for (size_t i = reader->scope_size; i--;)
        if (strcmp(reader->scope[i].name, name) == 0)
            return reader->scope[i].variable;
    return NOT_FOUND;
}

void scope_add(struct rule_reader *reader, const char *name, unsigned variable)
{
    unsigned known = scope_find(reader, name);
    if (known != NOT_FOUND && known >= reader->parameter_count)
        builder_fail(reader->parser.builder, "the name '%s' is taken", name);
    if (strcmp(name, "_") != 0)
        reader->scope[reader->scope_size++] = (struct meaning){name, variable};
}

static const struct variable *variable_at(const struct rule_reader *reader, unsigned index)
{
    return &reader->rule->variables.items[index];
}

unsigned scope_require(struct rule_reader *reader, const char *name, const char *kind)
{
    unsigned variable = scope_find(reader, name);
    if (variable == NOT_FOUND)
        builder_fail_unknown(reader->parser.builder, kind, name, reader->scope, reader->scope_size,
                             sizeof *reader->scope);
    return variable;
}

unsigned parse_attribute(struct rule_reader *reader, unsigned node)
{
    const struct schema *schema = reader->rule->schema;
    const unsigned type = variable_at(reader, node)->type;
    const char *name = parser_name(&reader->parser, "an attribute");
    unsigned attribute = schema_find_attribute(schema, type, name);
    if (attribute == NOT_FOUND) {
        LIST_OF(const char *) names = {0};
        FOR_EACH (other, schema->attributes)
            if (schema_is_a(schema, type, other->owner))
                *APPEND(reader->parser.builder, names) = other->name;
        FAIL_UNKNOWN(
            reader->parser.builder,
            builder_join(reader->parser.builder, schema->types.items[type].name, " attribute"),
            name, names);
    }
    if (schema->attributes.items[attribute].list)
        builder_fail(reader->parser.builder, "'%s' is a list, which rules carry but cannot use",
                     name);
    return attribute;
}

static unsigned declare_node(struct items *items, const struct token *token, unsigned type)
{
    struct rule_reader *reader = items->reader;
    struct builder *builder = reader->parser.builder;
    const char *name = token->text;
    unsigned known = scope_find(reader, name), node;
    parser_point_at(&reader->parser, token);
    if (items->intent == INTENT_DELETE)
        builder_fail(builder, "declare '%s' in a 'match' before deleting it", name);
    if (items->intent == INTENT_CREATE) {
        node = rule_add_variable(reader->rule, builder,
                                 (struct variable){name, VARIABLE_CREATED, .type = type});
        items->block->created |= only(node);
    } else if (known != NOT_FOUND && variable_at(reader, known)->kind == VARIABLE_NODE &&
               !(items->pattern->own & only(known))) {
        *APPEND(builder, items->pattern->nodes) = (struct pattern_node){known, type, NOT_FOUND};
        return known;
    } else {
        node = rule_add_node(reader->rule, builder, items->pattern, name, type);
        if (known < reader->parameter_count)
            items->pattern->nodes.items[items->pattern->nodes.count - 1].pin = known;
    }
    scope_add(reader, name, node);
    return node;
}

static unsigned parse_node(struct items *items)
{
    struct rule_reader *reader = items->reader;
    struct parser *parser = &reader->parser;
    const struct token *token = parser->next;
    const char *name = parser_name(parser, "a node");
    unsigned node;
    if (parser_take(parser, ":"))
        node = declare_node(items, token, language_type(reader->language, parser));
    else if (strcmp(name, "_") == 0)
        node = declare_node(items, token, TYPE_ANY);
    else
        node = scope_require(reader, name, "node");
    enum variable_kind kind = variable_at(reader, node)->kind;
    if (kind == VARIABLE_CREATED && items->intent != INTENT_CREATE)
        parser_fail(parser, token, "'%s' is new, and so cannot be matched or deleted", name);
    if (kind != VARIABLE_NODE && kind != VARIABLE_CREATED)
        parser_fail(parser, token, "'%s' is not a node%s", name,
                    kind == VARIABLE_PARAMETER ? " until a 'match' gives it a type" : "");
    items->named |= only(node);
    return node;
}

/* For a name that no type in question has. An edge of other types is left for its user to refuse.
 */
static unsigned find_or_imply_reference(struct rule_reader *reader, const char *name)
{
    struct builder *builder = reader->parser.builder;
    struct schema *schema = &reader->language->book->schema;
    unsigned index = FIND_NAMED(schema->references, name);
    if (index != NOT_FOUND)
        return index;
    if (!reader->language->edges_are_implied)
        FAIL_UNKNOWN(builder, "edge type", name, schema->references);
    *APPEND(builder, schema->references) =
        (struct reference){name, TYPE_ANY, TYPE_ANY, .many = true, .opposite = NOT_FOUND};
    schema_link(schema, builder);
    return (unsigned)schema->references.count - 1;
}

const struct reference *find_reference(struct rule_reader *reader, const char *name, unsigned node,
                                       molt_direction direction)
{
    const struct schema *schema = reader->rule->schema;
    const unsigned type = variable_at(reader, node)->type;
    const bool leaves = direction == MOLT_OUT;
    unsigned index = leaves ? schema_find_reference(schema, type, name) : NOT_FOUND, candidates = 0;
    if (index != NOT_FOUND)
        return &schema->references.items[index];
    FOR_EACH (other, schema->references) {
        if (!strcmp(other->name, name) &&
            schema_overlaps(schema, type, leaves ? other->owner : other->target)) {
            index = INDEX_IN(schema->references, other);
            candidates++;
        }
    }
    if (candidates > 1)
        builder_fail(reader->parser.builder,
                     leaves ? "several types have an edge '%s'; give %s one of them"
                            : "several types have an edge '%s' to %s; use count() with one of them",
                     name, variable_at(reader, node)->name);
    if (!candidates)
        index = find_or_imply_reference(reader, name);
    return &schema->references.items[index];
}

struct arrow parse_arrow(struct parser *parser)
{
    const bool backwards = parser_take(parser, "<");
    if (!parser_take(parser, "-"))
        parser_expected(parser, "an edge with its type, such as -next->");
    const struct token *name = parser->next;
    parser_name(parser, "an edge type");
    parser_expect(parser, backwards ? "-" : "->");
    return (struct arrow){name, backwards};
}

static void add_edge(struct items *items, const struct token *name, unsigned from, unsigned to)
{
    struct builder *builder = items->reader->parser.builder;
    parser_point_at(&items->reader->parser, name);
    struct pattern_edge edge =
        rule_edge(items->reader->rule, builder,
                  find_reference(items->reader, name->text, from, MOLT_OUT), from, to);
    if (items->intent == INTENT_CREATE)
        INCLUDE_EDGE(builder, items->block->created_edges, edge);
    else
        INCLUDE_EDGE(builder, items->pattern->edges, edge);
    if (items->intent == INTENT_DELETE)
        INCLUDE_EDGE(builder, items->block->deleted_edges, edge);
}

static bool starts_arrow(const struct token *token)
{
    return token_is(token, "-") || token_is(token, "->") || token_is(token, "<");
}

/* Whether it is a name with a type or an arrow, and so cannot be a further end of the last arrow.
 */
static bool starts_item(const struct token *token)
{
    return token->kind == TOKEN_NAME && (token_is(token + 1, ":") || starts_arrow(token + 1));
}

static void parse_item(struct items *items)
{
    struct parser *parser = &items->reader->parser;
    unsigned node = parse_node(items);
    if (items->intent == INTENT_DELETE && !starts_arrow(parser->next))
        items->block->deleted |= only(node);
    while (starts_arrow(parser->next)) {
        const struct arrow arrow = parse_arrow(parser);
        unsigned other;
        do {
            other = parse_node(items);
            add_edge(items, arrow.name, arrow.backwards ? other : node,
                     arrow.backwards ? node : other);
        } while (token_is(parser->next, ",") && !starts_item(parser->next + 1) &&
                 parser_take(parser, ",") && items->intent != INTENT_DELETE);
        if (items->intent == INTENT_DELETE && token_is(parser->next - 1, ","))
            parser_fail(parser, parser->next,
                        "this could be a node to delete, or the end of another edge; give nodes a "
                        "'delete' of their own, and write each edge whole");
        node = other;
    }
}

variable_set parse_items(struct rule_reader *reader, enum intent intent, struct pattern *pattern,
                         struct block *block)
{
    struct parser *parser = &reader->parser;
    struct items items = {reader, intent, pattern, block, 0};
    do
        parse_item(&items);
    while (parser_take(parser, ",") || (token_is(parser->next, ";") &&
                                        starts_item(parser->next + 1) && parser_take(parser, ";")));
    return items.named;
}

/* `measure` is where the expression stands that each match brings, or NULL. */
static const struct expression *parse_search(struct rule_reader *reader, enum tally_kind tally,
                                             const struct token *measure)
{
    struct parser *parser = &reader->parser;
    struct builder *builder = parser->builder;
    const size_t scope_size = reader->scope_size;
    struct pattern *pattern = builder_allocate(builder, sizeof *pattern);
    struct variable search = {.kind = VARIABLE_SEARCH, .pattern = pattern, .tally = tally};
    builder_descend(builder);
    variable_set named = parse_items(reader, INTENT_MATCH, pattern, NULL);
    pattern->injective = reader->injective;
    pattern->apart = reader->injective ? named & ~pattern->own : 0;
    if (parser_take(parser, "with"))
        pattern_add_condition(pattern, builder, parse_expression(parser));
    if (measure) {
        const struct token *end = parser->next;
        parser->next = measure;
        search.expression = parse_expression(parser);
        parser_expect(parser, "for");
        parser->next = end;
    }
    builder_ascend(builder);
    reader->scope_size = scope_size;
    char name[32] = "";
    text_append(name, sizeof name, "%s_%zu", tally_name(tally), reader->rule->variables.count);
    search.name = builder_text(builder, slice_of(name));
    return expression_variable(builder, rule_add_variable(reader->rule, builder, search));
}

const struct expression *parse_exists(struct rule_reader *reader)
{
    return parse_search(reader, TALLY_EXISTS, NULL);
}

/* The "for" within the parentheses that open at `token`, or NULL. */
static const struct token *find_for(const struct token *token)
{
    size_t depth = 0;
    do {
        depth += token_is(token, "(");
        depth -= token_is(token, ")");
        if (depth == 1 && token_is(token, "for") && !token_is(token - 1, "."))
            return token;
    } while (depth && (++token)->kind != TOKEN_END);
    return NULL;
}

static const struct expression *parse_aggregate(struct rule_reader *reader)
{
    struct parser *parser = &reader->parser;
    const struct token *name = parser->next, *separator = find_for(name + 1);
    enum tally_kind tally = 0;
    while (tally < TALLY_KINDS && !token_is(name, tally_name(tally)))
        tally++;
    if (tally == TALLY_KINDS || (tally >= TALLY_MIN && !separator))
        return NULL;
    if ((tally >= TALLY_SUM) != (separator != NULL))
        parser_fail(parser, name, "write %s(%sPATTERN)", name->text, separator ? "" : "VALUE for ");
    parser->next = separator ? separator + 1 : name + 2;
    const struct expression *result = parse_search(reader, tally, separator ? name + 2 : NULL);
    parser_expect(parser, ")");
    return result;
}

static bool is_literal(const struct schema *schema, const char *name)
{
    FOR_EACH (enumeration, schema->enumerations)
        if (FIND_NAMED(enumeration->literals, name) != NOT_FOUND)
            return true;
    return false;
}

const struct expression *parse_rule_operand(struct parser *parser)
{
    struct rule_reader *reader = (struct rule_reader *)parser;
    if (starts_measure(parser->next))
        return parse_measure(reader);
    if (token_is(parser->next + 1, "("))
        return parse_aggregate(reader);
    const char *name = parser_name(parser, "a name");
    if (scope_find(reader, name) == NOT_FOUND && is_literal(reader->rule->schema, name))
        return expression_constant(parser->builder, molt_string(name));
    unsigned variable = scope_require(reader, name, "name");
    enum variable_kind kind = variable_at(reader, variable)->kind;
    if (kind == VARIABLE_CREATED)
        builder_fail(parser->builder, "'%s' is new, and has no values to read yet", name);
    if (token_is(parser->next, ".") && kind != VARIABLE_NODE)
        builder_fail(parser->builder, "'%s' is not a node", name);
    if (parser_take(parser, "."))
        variable = rule_attribute(reader->rule, parser->builder, variable,
                                  parse_attribute(reader, variable));
    return expression_variable(parser->builder, variable);
}
