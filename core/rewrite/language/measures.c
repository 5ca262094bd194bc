#include "core/rewrite/language/measures.h"

bool starts_measure(const struct token *token)
{
    return (token_is(token, "weight") || token_is(token, "degree")) && token_is(token + 1, "(");
}

static unsigned parse_known_node(struct rule_reader *reader, bool may_be_new)
{
    struct parser *parser = &reader->parser;
    const char *name = parser_name(parser, "a node");
    const unsigned node = scope_require(reader, name, "node");
    const enum variable_kind kind = reader->rule->variables.items[node].kind;
    if (kind == VARIABLE_CREATED && !may_be_new)
        builder_fail(parser->builder, "'%s' is new, and has no edges to read yet", name);
    if (kind != VARIABLE_NODE && kind != VARIABLE_CREATED)
        builder_fail(parser->builder, "'%s' is not a node", name);
    return node;
}

/* An edge has one weight, whichever way it is written, so that is always taken at its source. */
static struct measure parse_weight(struct rule_reader *reader, bool is_set, unsigned *source)
{
    struct parser *parser = &reader->parser;
    parser->next += 2;
    const unsigned left = parse_known_node(reader, is_set);
    const struct arrow arrow = parse_arrow(parser);
    const unsigned right = parse_known_node(reader, is_set);
    const unsigned from = arrow.backwards ? right : left, to = arrow.backwards ? left : right;
    parser_point_at(parser, arrow.name);
    const struct pattern_edge edge =
        rule_edge(reader->rule, parser->builder,
                  find_reference(reader, arrow.name->text, from, MOLT_OUT), from, to);
    parser_expect(parser, ")");
    reader->language->book->schema.uses_weights = true;
    *source = edge.ends[MOLT_OUT];
    return (struct measure){MEASURE_WEIGHT, {edge.type, MOLT_OUT}, edge.ends[MOLT_IN]};
}

static struct measure parse_degree(struct rule_reader *reader, unsigned *node)
{
    struct parser *parser = &reader->parser;
    const struct schema *schema = reader->rule->schema;
    parser->next += 2;
    *node = parse_known_node(reader, false);
    const struct arrow arrow = parse_arrow(parser);
    parser_point_at(parser, arrow.name);
    const struct reference *reference =
        find_reference(reader, arrow.name->text, *node, arrow.backwards ? MOLT_IN : MOLT_OUT);
    const struct variable *variable = &reader->rule->variables.items[*node];
    const unsigned wanted = arrow.backwards ? reference->target : reference->owner;
    if (!schema_overlaps(schema, variable->type, wanted))
        builder_fail(parser->builder, "'%s' leads %s %s, and %s is of type %s", reference->name,
                     arrow.backwards ? "to" : "from", schema->types.items[wanted].name,
                     variable->name, schema->types.items[variable->type].name);
    if (!parser_take(parser, ")"))
        parser_expected(parser, "')', as the arrow in a degree has no far end");
    struct link link = reference_link(reference);
    link.direction = arrow.backwards ? opposite_direction(link.direction) : link.direction;
    return (struct measure){MEASURE_DEGREE, link, *node};
}

const struct expression *parse_measure(struct rule_reader *reader)
{
    struct builder *builder = reader->parser.builder;
    unsigned node;
    const struct measure measure = token_is(reader->parser.next, "weight")
                                       ? parse_weight(reader, false, &node)
                                       : parse_degree(reader, &node);
    return expression_variable(builder, rule_measure(reader->rule, builder, node, measure));
}

struct assignment parse_weight_target(struct rule_reader *reader)
{
    struct parser *parser = &reader->parser;
    if (!token_is(parser->next, "weight"))
        parser_fail(parser, parser->next, "a degree cannot be set; create or delete edges");
    struct assignment assignment = {0};
    assignment.measure = parse_weight(reader, true, &assignment.node);
    return assignment;
}

/* A block, and those around it. */
struct lineage {
    const struct block *block;
    const struct lineage *outer;
};

static bool has_edge(const struct lineage *lineage, struct pattern_edge edge)
{
    for (; lineage; lineage = lineage->outer) {
        const struct block *block = lineage->block;
        if (edge_is_among(edge, block->pattern.edges.items, block->pattern.edges.count) ||
            edge_is_among(edge, block->created_edges.items, block->created_edges.count))
            return true;
    }
    return false;
}

static void check_block(struct rule_reader *reader, const struct lineage *lineage)
{
    const struct rule *rule = reader->rule;
    FOR_EACH (assignment, lineage->block->assignments) {
        const struct measure measure = assignment->measure;
        if (measure.kind &&
            !has_edge(lineage,
                      (struct pattern_edge){measure.link.edge, {assignment->node, measure.other}}))
            builder_fail(
                reader->parser.builder,
                "the rule '%s' sets the weight of %s -%s-> %s, which it must match or create",
                rule->name, rule->variables.items[assignment->node].name,
                rule->schema->edges.items[measure.link.edge].name,
                rule->variables.items[measure.other].name);
    }
    FOR_EACH (child, lineage->block->children)
        check_block(reader, &(struct lineage){*child, lineage});
}

void check_weight_targets(struct rule_reader *reader)
{
    check_block(reader, &(struct lineage){&reader->rule->root, NULL});
}
