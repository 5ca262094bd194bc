#include "core/rewrite/rules/analysis.h"
#include "core/rewrite/model/derived.h"
#include "core/rewrite/rules/dangling.h"

static variable_set ends_of(const struct pattern_edge *edge)
{
    return only(edge->ends[MOLT_OUT]) | only(edge->ends[MOLT_IN]);
}

static void refuse_derived(const struct rule *rule, struct builder *builder, const char *name)
{
    builder_fail(builder, "the rule '%s' changes '%s', which is derived from other features",
                 rule->name, name);
}

static void check_changes(const struct rule *rule, struct builder *builder,
                          const struct block *block)
{
    const struct schema *schema = rule->schema;
    const struct variable *variables = rule->variables.items;
    for (variable_set created = block->created; created;) {
        const struct variable *node = &variables[take_first(&created)];
        if (schema->types.items[node->type].abstract)
            builder_fail(builder, "the rule '%s' creates a node of the abstract type %s",
                         rule->name,
                         node->type == TYPE_ANY ? "Any" : schema->types.items[node->type].name);
    }
    FOR_EACH (edge, block->deleted_edges)
        if (schema->edges.items[edge->type].derived && !(block->deleted & ends_of(edge)))
            refuse_derived(rule, builder, schema->edges.items[edge->type].name);
    FOR_EACH (assignment, block->assignments)
        if (assignment->measure.kind ? schema->edges.items[assignment->measure.link.edge].derived
                                     : schema->attributes.items[assignment->attribute].derived)
            refuse_derived(rule, builder,
                           assignment->measure.kind
                               ? schema->edges.items[assignment->measure.link.edge].name
                               : schema->attributes.items[assignment->attribute].name);
    FOR_EACH (edge, block->created_edges) {
        const struct edge_type *type = &schema->edges.items[edge->type];
        if (type->derived)
            refuse_derived(rule, builder, type->name);
        for (size_t end = 0; end < 2; end++)
            if (!schema_is_a(schema, variables[edge->ends[end]].type, type->ends[end]))
                builder_fail(builder,
                             "the rule '%s' creates '%s' at %s, which need not be of type %s",
                             rule->name, type->name, variables[edge->ends[end]].name,
                             schema->types.items[type->ends[end]].name);
    }
}

static void list_blocks(struct rule *rule, struct builder *builder, struct block **lineage,
                        size_t depth)
{
    struct block *block = lineage[depth];
    builder_descend(builder);
    check_changes(rule, builder, block);
    block->matched = block->pattern.own | (depth ? lineage[depth - 1]->matched : 0);
    block->index = (unsigned)rule->blocks.count;
    *APPEND(builder, rule->blocks) = block;
    FOR_EACH (child, block->children) {
        lineage[depth + 1] = *child;
        list_blocks(rule, builder, lineage, depth + 1);
    }
    if (!block->deletes_dangling && rule->schema->semantics == MOLT_INTERPRETER)
        forbid_dangling(rule, builder, lineage, depth);
    builder_ascend(builder);
}

static bool may_delete_node(const struct rule *rule, unsigned type)
{
    FOR_EACH (block, rule->blocks)
        for (variable_set deleted = (*block)->deleted; deleted;)
            if (schema_overlaps(rule->schema, type,
                                rule->variables.items[take_first(&deleted)].type))
                return true;
    return false;
}

/* Whether some block deletes an edge of its type, and none deletes this very one. */
static bool is_at_risk(const struct rule *rule, struct pattern_edge edge)
{
    bool at_risk = false;
    FOR_EACH (block, rule->blocks) {
        if (edge_is_among(edge, (*block)->deleted_edges.items, (*block)->deleted_edges.count) ||
            (*block)->deleted & ends_of(&edge))
            return false;
        FOR_EACH (deleted, (*block)->deleted_edges)
            at_risk |= deleted->type == edge.type;
    }
    return at_risk;
}

/* Whether the block deletes the one edge of that type that the node can have at that end. */
static bool is_vacated_anyway(const struct block *block, const struct pattern_edge *edge,
                              size_t end)
{
    FOR_EACH (deleted, block->deleted_edges)
        if (deleted->type == edge->type && deleted->ends[end] == edge->ends[end])
            return true;
    return false;
}

static void list_vacancies(const struct rule *rule, struct builder *builder, struct block *block)
{
    bool goes_first = true; /* no earlier block can have put another edge there */
    for (unsigned earlier = 0; earlier < block->index; earlier++)
        goes_first &= !rule->blocks.items[earlier]->created_edges.count;
    FOR_EACH (edge, block->created_edges) {
        const struct edge_type *type = &rule->schema->edges.items[edge->type];
        for (unsigned end = 0; end < 2; end++)
            if ((type->single[end] || type->contained[end]) &&
                !(block->created & only(edge->ends[end])) &&
                !(goes_first && is_vacated_anyway(block, edge, end)))
                *APPEND(builder, block->vacated) = (struct vacancy){*edge, end};
    }
}

static void lay_out_row(struct rule *rule, struct builder *builder, struct block *block)
{
    variable_set own = block->pattern.own, row = block->deleted, results = 0;
    FOR_EACH (other, rule->blocks)
        own &= ~(*other)->deleted;
    while (own) {
        unsigned node = take_first(&own);
        if (may_delete_node(rule, rule->variables.items[node].type))
            block->kept |= only(node);
    }
    FOR_EACH (edge, block->pattern.edges) {
        if (is_at_risk(rule, *edge)) {
            *APPEND(builder, block->kept_edges) = *edge;
            row |= ends_of(edge);
        }
    }
    FOR_EACH (edge, block->deleted_edges)
        row |= ends_of(edge);
    FOR_EACH (edge, block->created_edges)
        row |= ends_of(edge);
    FOR_EACH (assignment, block->assignments)
        row |= only(assignment->node) |
               (assignment->measure.kind ? only(assignment->measure.other) : 0);
    FOR_EACH (result, rule->results)
        results |= only(*result);
    row |= block->kept | block->created;
    block->changes = row != 0;
    block->names_early = block->created && (block->children.count || block->created & results);
    /* Rows that differ only in their new nodes could not be put in order, for their children. */
    row |= block->names_early ? block->matched : 0;
    for (row &= block->names_early ? row : ~block->created; row;)
        *APPEND(builder, block->row) = (uint8_t)take_first(&row);
}

/* Whether a block's additions could show up in a pattern. */
static bool could_feed(const struct rule *rule, const struct block *block,
                       const struct pattern *pattern)
{
    FOR_EACH (node, pattern->nodes)
        for (variable_set created = block->created; created;)
            if (schema_is_a(rule->schema, rule->variables.items[take_first(&created)].type,
                            node->type))
                return true;
    FOR_EACH (edge, pattern->edges)
        FOR_EACH (created, block->created_edges)
            if (created->type == edge->type)
                return true;
    return false;
}

static bool only_adds_unseen(const struct rule *rule, const struct block *block)
{
    bool unseen = !block->deleted && !block->deleted_edges.count && !block->vacated.count;
    FOR_EACH (assignment, block->assignments)
        unseen &= block->created & only(assignment->node) && !assignment->measure.kind;
    FOR_EACH (other, rule->blocks)
        unseen &= !could_feed(rule, block, &(*other)->pattern);
    FOR_EACH (variable, rule->variables)
        unseen &= !variable->pattern || !could_feed(rule, block, variable->pattern);
    FOR_EACH (variable, rule->variables)
        FOR_EACH (created, block->created_edges)
            unseen &= !variable->measure.kind || variable->measure.link.edge != created->type;
    return unseen;
}

/* Names come before attributes, which are left out where the variables run short. */
static void choose_columns(struct rule *rule, struct builder *builder)
{
    const struct schema *schema = rule->schema;
    const variable_set own = rule->listed->pattern.own;
    size_t spare = MOST_VARIABLES - rule->variables.count;
    spare -= size_min(spare, variable_count(own));
    for (variable_set nodes = own; nodes;) {
        unsigned node = take_first(&nodes);
        for (unsigned attribute = 0; attribute < schema->attributes.count; attribute++) {
            if (schema->attributes.items[attribute].derived ||
                !schema_is_a(schema, rule->variables.items[node].type,
                             schema->attributes.items[attribute].owner))
                continue;
            rule->abridged |= spare ? 0 : only(node);
            if (attribute != ATTRIBUTE_LABEL && !spare)
                continue;
            spare -= attribute != ATTRIBUTE_LABEL;
            unsigned variable = rule->variables.count < MOST_VARIABLES
                                    ? rule_attribute(rule, builder, node, attribute)
                                    : node;
            *APPEND(builder, rule->columns) =
                (struct match_column){rule->variables.items[variable].name, variable, node};
        }
    }
}

static variable_set parameters_in_expressions(const struct rule *rule)
{
    variable_set reads = 0, parameters = 0;
    FOR_EACH (block, rule->blocks) {
        FOR_EACH (condition, (*block)->pattern.conditions)
            reads |= (*condition)->reads;
        reads |= block_change_reads(*block);
    }
    FOR_EACH (variable, rule->variables) {
        reads |= variable->expression ? variable->expression->reads : 0;
        if (variable->kind == VARIABLE_PARAMETER)
            parameters |= variable->uses;
        if (variable->pattern)
            FOR_EACH (condition, variable->pattern->conditions)
                reads |= (*condition)->reads;
    }
    return reads & parameters;
}

static bool has_derived_edge(const struct rule *rule, const struct pattern *pattern)
{
    FOR_EACH (edge, pattern->edges)
        if (rule->schema->edges.items[edge->type].derived)
            return true;
    return false;
}

static bool is_derived(const struct rule *rule, const struct variable *variable)
{
    if (variable->kind == VARIABLE_ATTRIBUTE)
        return rule->schema->attributes.items[variable->attribute].derived;
    if (variable->kind == VARIABLE_MEASURE)
        return rule->schema->edges.items[variable->measure.link.edge].derived;
    return variable->pattern && has_derived_edge(rule, variable->pattern);
}

static bool is_of_ecore(const struct schema *schema, unsigned type)
{
    return type >= schema->ecore_types.first && type < schema->ecore_types.end;
}

static bool feeds_derived(const struct rule *rule, const struct block *block)
{
    const struct schema *schema = rule->schema;
    variable_set touched = block->deleted | block->created;
    bool feeds = false;
    FOR_EACH (place, block->vacated)
        touched |= only(place->edge.ends[place->end]);
    FOR_EACH (assignment, block->assignments)
        touched |= only(assignment->node);
    FOR_EACH (edge, block->created_edges)
        feeds |= is_of_ecore(schema, schema->edges.items[edge->type].ends[MOLT_OUT]);
    FOR_EACH (edge, block->deleted_edges)
        feeds |= is_of_ecore(schema, schema->edges.items[edge->type].ends[MOLT_OUT]);
    while (touched)
        feeds |= derived_may_depend_on(schema, rule->variables.items[take_first(&touched)].type);
    return feeds;
}

static void find_what_decides(const struct rule *rule, struct builder *builder, struct block *block)
{
    const variable_set parameters = variables_below(rule->results.count);
    struct pattern unconditional = block->pattern;
    unconditional.conditions.count = 0;
    variable_set reads = pattern_reads(&unconditional);
    FOR_EACH (condition, block->pattern.conditions)
        if ((*condition)->reads & ~(parameters & rule->parameters))
            reads |= (*condition)->reads;
        else
            *APPEND(builder, block->guards) = *condition;
    variable_set uses = rule_uses(rule, reads);
    block->deciding = uses & parameters;
    while (uses)
        block->searches |= rule->variables.items[take_first(&uses)].kind == VARIABLE_SEARCH;
}

static variable_set rival_keys_in(const struct rule *rule, const struct pattern *pattern)
{
    variable_set keys = 0, reached = 0, reached_twice = 0, rivals = 0;
    FOR_EACH (edge, pattern->edges)
        reached |= pattern->own & (only(edge->ends[MOLT_OUT]) | only(edge->ends[MOLT_IN]));
    FOR_EACH (condition, pattern->conditions) {
        for (size_t side = 0; side < 2; side++) {
            const struct variable *key = rule_key_in(rule, *condition, side);
            if (!key || keys & only(INDEX_IN(rule->variables, key)))
                continue;
            keys |= only(INDEX_IN(rule->variables, key));
            reached_twice |= reached & only(key->node);
            reached |= pattern->own & only(key->node);
        }
    }
    while (keys) {
        const unsigned key = take_first(&keys);
        rivals |= reached_twice & only(rule->variables.items[key].node) ? only(key) : 0;
    }
    return rivals;
}

void rule_analyze(struct rule *rule, struct builder *builder)
{
    struct block *lineage[BUILDER_DEPTH_LIMIT + 2] = {&rule->root};
    list_blocks(rule, builder, lineage, 0);
    rule->streams = true;
    FOR_EACH (block, rule->blocks) {
        list_vacancies(rule, builder, *block);
        lay_out_row(rule, builder, *block);
        find_what_decides(rule, builder, *block);
        rule->rival_keys |= rival_keys_in(rule, &(*block)->pattern);
        rule->streams &= only_adds_unseen(rule, *block);
        rule->feeds_derived |= feeds_derived(rule, *block);
        rule->creates_nodes |= (*block)->created != 0;
        rule->reads_derived |= has_derived_edge(rule, &(*block)->pattern);
    }
    FOR_EACH (variable, rule->variables) {
        rule->reads_derived |= is_derived(rule, variable);
        rule->rival_keys |= variable->pattern ? rival_keys_in(rule, variable->pattern) : 0;
    }
    rule->required = parameters_in_expressions(rule);
    bool everywhere = !rule->root.pattern.own && rule->root.children.count == 1;
    rule->listed = everywhere ? rule->root.children.items[0] : &rule->root;
    choose_columns(rule, builder);
}
