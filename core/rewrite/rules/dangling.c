/*
 * The dangling check, as conditions of the pattern. Both executors then get it with no code of
 * their own, and a rule that is applied again learns of a freed node as of any other change.
 */
#include "core/rewrite/rules/dangling.h"

/* The edges of one type and direction at a node that is to be deleted. */
struct fan {
    struct rule *rule;
    struct builder *builder;
    struct block *block;
    unsigned node;
    struct link link;
    unsigned stranger; /* a variable for the far end of any one of them, or NOT_FOUND */
};

/* The far ends of the fan's edges that are in a block's pattern, and so go with the node. */
static variable_set far_ends(const struct fan *fan, const struct block *block)
{
    variable_set ends = 0;
    FOR_EACH (edge, block->pattern.edges)
        if (edge->type == fan->link.edge && edge->ends[fan->link.direction] == fan->node)
            ends |= only(edge->ends[opposite_direction(fan->link.direction)]);
    return ends;
}

static void refuse_deeper(const struct fan *fan, const struct block *child)
{
    FOR_EACH (deeper, child->children) {
        if (far_ends(fan, *deeper) & (*deeper)->pattern.own)
            builder_fail(fan->builder,
                         "molt cannot check for dangling edges at '%s', whose edges are deleted "
                         "two or more nested rules below it",
                         fan->rule->variables.items[fan->node].name);
        refuse_deeper(fan, *deeper);
    }
}

static const struct expression *none_of(const struct fan *fan, const char *name,
                                        const struct pattern *pattern)
{
    unsigned search = rule_add_variable(
        fan->rule, fan->builder, (struct variable){name, VARIABLE_SEARCH, .pattern = pattern});
    return expression_not(fan->builder, expression_variable(fan->builder, search));
}

/* That no match of the child has the stranger for its node `end`. */
static const struct expression *unclaimed(const struct fan *fan, const struct block *child,
                                          unsigned end)
{
    struct pattern *pinned = builder_allocate(fan->builder, sizeof *pinned);
    *pinned = child->pattern;
    memset(&pinned->nodes, 0, sizeof pinned->nodes);
    FOR_EACH (node, child->pattern.nodes)
        *APPEND(fan->builder, pinned->nodes) = (struct pattern_node){
            node->variable, node->type, node->variable == end ? fan->stranger : node->pin};
    return none_of(fan, "claimed", pinned);
}

static void forbid_strangers(struct fan *fan, variable_set known)
{
    struct builder *builder = fan->builder;
    if (fan->stranger == NOT_FOUND)
        fan->stranger = rule_add_variable(fan->rule, builder,
                                          (struct variable){"_", VARIABLE_NODE, .type = TYPE_ANY});
    struct pattern *pattern = builder_allocate(builder, sizeof *pattern);
    pattern->own = only(fan->stranger);
    pattern->apart = known;
    *APPEND(builder, pattern->nodes) = (struct pattern_node){fan->stranger, TYPE_ANY, NOT_FOUND};
    struct pattern_edge *edge = APPEND(builder, pattern->edges);
    *edge = (struct pattern_edge){fan->link.edge, {fan->stranger, fan->stranger}};
    edge->ends[fan->link.direction] = fan->node;
    FOR_EACH (child, fan->block->children)
        for (variable_set ends = far_ends(fan, *child) & (*child)->pattern.own; ends;)
            pattern_add_condition(pattern, builder, unclaimed(fan, *child, take_first(&ends)));
    pattern_add_condition(&fan->block->pattern, builder, none_of(fan, "dangling", pattern));
}

static void check_fan(struct fan *fan, struct block *const *lineage, size_t depth)
{
    variable_set known = 0, in_children = 0;
    bool distinct = true;
    for (size_t level = 0; level <= depth; level++) {
        known |= far_ends(fan, lineage[level]);
        distinct &= lineage[level]->pattern.injective;
    }
    FOR_EACH (child, fan->block->children) {
        in_children |= far_ends(fan, *child) & (*child)->pattern.own;
        refuse_deeper(fan, *child);
    }
    unsigned count = variable_count(known);
    if (in_children || (count > 1 && !distinct))
        forbid_strangers(fan, known);
    else
        *APPEND(fan->builder, fan->block->pattern.limits) =
            (struct degree_limit){fan->node, fan->link, count};
}

void forbid_dangling(struct rule *rule, struct builder *builder, struct block *const *lineage,
                     size_t depth)
{
    const struct schema *schema = rule->schema;
    struct fan fan = {rule, builder, lineage[depth], .stranger = NOT_FOUND};
    variable_set nodes = fan.block->deleted;
    for (size_t level = 0; level < depth; level++)
        nodes &= ~lineage[level]->deleted;
    while (nodes) {
        fan.node = take_first(&nodes);
        for (unsigned way = 0; way < 2 * schema->edges.count; way++) {
            if (schema->edges.items[way / 2].derived)
                continue;
            fan.link = (struct link){way / 2, way % 2};
            if (schema_overlaps(schema, rule->variables.items[fan.node].type,
                                schema->edges.items[way / 2].ends[way % 2]))
                check_fan(&fan, lineage, depth);
        }
    }
}
