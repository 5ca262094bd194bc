#include "core/rewrite/rules/rule.h"

variable_set rule_uses(const struct rule *rule, variable_set variables)
{
    variable_set uses = 0;
    while (variables)
        uses |= rule->variables.items[take_first(&variables)].uses;
    return uses;
}

variable_set rule_nodes(const struct rule *rule, variable_set variables)
{
    variable_set nodes = 0;
    while (variables)
        nodes |= rule->variables.items[take_first(&variables)].nodes;
    return nodes;
}

const struct variable *rule_key_in(const struct rule *rule, const struct expression *condition,
                                   size_t side)
{
    if (condition->kind != EXPRESSION_COMPARE || condition->detail != ORDER_EQUAL ||
        !condition->operands[!side]->reads)
        return NULL;
    const struct variable *read = rule_variable_in(rule, condition->operands[side]);
    return read && read->kind == VARIABLE_ATTRIBUTE && read->attribute != ATTRIBUTE_LABEL ? read
                                                                                          : NULL;
}

variable_set pattern_reads(const struct pattern *pattern)
{
    variable_set reads = 0;
    FOR_EACH (node, pattern->nodes)
        reads |= only(node->variable) | (node->pin != NOT_FOUND ? only(node->pin) : 0);
    FOR_EACH (edge, pattern->edges)
        reads |= only(edge->ends[MOLT_OUT]) | only(edge->ends[MOLT_IN]);
    FOR_EACH (limit, pattern->limits)
        reads |= only(limit->node);
    FOR_EACH (condition, pattern->conditions)
        reads |= (*condition)->reads;
    return reads;
}

/* The outer nodes that one of the pattern's own could otherwise coincide with. */
static variable_set rivals_of(const struct rule *rule, const struct pattern *pattern)
{
    variable_set rivals = 0;
    for (variable_set apart = pattern->apart; apart;) {
        unsigned outer = take_first(&apart);
        FOR_EACH (node, pattern->nodes)
            if (pattern->own & only(node->variable) &&
                schema_overlaps(rule->schema, node->type, rule->variables.items[outer].type))
                rivals |= only(outer);
    }
    return rivals;
}

unsigned rule_add_variable(struct rule *rule, struct builder *builder, struct variable variable)
{
    unsigned index = (unsigned)rule->variables.count;
    if (index == MOST_VARIABLES)
        builder_fail(builder,
                     "the rule '%s' has more than the limit of %d nodes, parameters, attributes "
                     "and nested patterns",
                     rule->name, MOST_VARIABLES);
    variable_set inputs = variable.expression ? variable.expression->reads : 0;
    if (variable.kind == VARIABLE_ATTRIBUTE)
        inputs = only(variable.node);
    if (variable.kind == VARIABLE_MEASURE)
        inputs = only(variable.node) | only(variable.measure.other);
    if (variable.pattern)
        inputs |= pattern_reads(variable.pattern) | rivals_of(rule, variable.pattern);
    variable.uses = only(index) | rule_uses(rule, inputs);
    variable.nodes = rule_nodes(rule, inputs) & ~(variable.pattern ? variable.pattern->own : 0);
    if (variable.kind == VARIABLE_NODE || variable.kind == VARIABLE_CREATED)
        variable.nodes = only(index);
    rule->parameters |= variable.kind == VARIABLE_PARAMETER ? only(index) : 0;
    rule->node_variables |= variable.kind == VARIABLE_NODE ? only(index) : 0;
    *APPEND(builder, rule->variables) = variable;
    return index;
}

unsigned rule_add_node(struct rule *rule, struct builder *builder, struct pattern *pattern,
                       const char *name, unsigned type)
{
    unsigned node =
        rule_add_variable(rule, builder, (struct variable){name, VARIABLE_NODE, .type = type});
    *APPEND(builder, pattern->nodes) = (struct pattern_node){node, type, NOT_FOUND};
    pattern->own |= only(node);
    return node;
}

unsigned rule_attribute(struct rule *rule, struct builder *builder, unsigned node,
                        unsigned attribute)
{
    FOR_EACH (known, rule->variables)
        if (known->kind == VARIABLE_ATTRIBUTE && known->node == node &&
            known->attribute == attribute)
            return (unsigned)(known - rule->variables.items);
    const char *name = rule->variables.items[node].name;
    if (attribute != ATTRIBUTE_LABEL)
        name = builder_join(builder, builder_join(builder, name, "."),
                            rule->schema->attributes.items[attribute].name);
    return rule_add_variable(
        rule, builder,
        (struct variable){name, VARIABLE_ATTRIBUTE, .node = node, .attribute = attribute});
}

unsigned rule_measure(struct rule *rule, struct builder *builder, unsigned node,
                      struct measure measure)
{
    static const char *const kinds[] = {
        [MEASURE_DEGREE] = "degree", [MEASURE_WEIGHT] = "weight", [MEASURE_POSITION] = "position"};
    FOR_EACH (known, rule->variables)
        if (known->kind == VARIABLE_MEASURE && known->node == node &&
            !memcmp(&known->measure, &measure, sizeof measure))
            return INDEX_IN(rule->variables, known);
    const bool forwards = measure.link.direction == MOLT_OUT;
    char name[256] = "";
    text_append(name, sizeof name, "%s(%s %s%s%s%s%s)", kinds[measure.kind],
                rule->variables.items[node].name, forwards ? "-" : "<-",
                rule->schema->edges.items[measure.link.edge].name, forwards ? "->" : "-",
                measure.kind == MEASURE_DEGREE ? "" : " ",
                measure.kind == MEASURE_DEGREE ? "" : rule->variables.items[measure.other].name);
    return rule_add_variable(rule, builder,
                             (struct variable){builder_text(builder, slice_of(name)),
                                               VARIABLE_MEASURE, .node = node, .measure = measure});
}

const struct variable *rule_variable_in(const struct rule *rule,
                                        const struct expression *expression)
{
    while (expression->kind == EXPRESSION_VARIABLE) {
        const struct variable *variable = &rule->variables.items[expression->detail];
        if (variable->kind != VARIABLE_EXPRESSION)
            return variable;
        expression = variable->expression;
    }
    return NULL;
}

struct pattern_edge rule_edge(const struct rule *rule, struct builder *builder,
                              const struct reference *reference, unsigned from, unsigned to)
{
    const struct schema *schema = rule->schema;
    const unsigned nodes[] = {from, to}, types[] = {reference->owner, reference->target};
    for (size_t end = 0; end < 2; end++) {
        const struct variable *node = &rule->variables.items[nodes[end]];
        if (!schema_overlaps(schema, node->type, types[end]))
            builder_fail(builder, "'%s' leads %s %s, and %s is of type %s", reference->name,
                         end ? "to" : "from", schema->types.items[types[end]].name, node->name,
                         schema->types.items[node->type].name);
    }
    struct pattern_edge edge = {.type = reference->edge};
    edge.ends[reference->direction] = from;
    edge.ends[opposite_direction(reference->direction)] = to;
    return edge;
}

bool edge_is_among(struct pattern_edge edge, const struct pattern_edge *edges, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (memcmp(&edge, &edges[i], sizeof edge) == 0)
            return true;
    return false;
}

void pattern_add_condition(struct pattern *pattern, struct builder *builder,
                           const struct expression *condition)
{
    if (condition->kind == EXPRESSION_AND) {
        pattern_add_condition(pattern, builder, condition->operands[0]);
        pattern_add_condition(pattern, builder, condition->operands[1]);
    } else {
        *APPEND(builder, pattern->conditions) = condition;
    }
}

variable_set block_change_reads(const struct block *block)
{
    variable_set reads = 0;
    FOR_EACH (node, block->row)
        reads |= only(*node);
    FOR_EACH (assignment, block->assignments)
        reads |= assignment->value->reads;
    return reads;
}

variable_set block_uses(const struct rule *rule, const struct block *block)
{
    variable_set uses = rule_uses(rule, pattern_reads(&block->pattern) | block_change_reads(block));
    FOR_EACH (child, block->children)
        uses |= block_uses(rule, *child);
    return uses;
}
