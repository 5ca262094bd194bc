/*
 * A Henshin rule as one of molt's. An attribute that is a bare parameter compares with it if that
 * has a value, and otherwise gives it one, so a rule is compiled for each set of given parameters.
 * The `meaning` of a node's element is its variable.
 */
#include "core/rewrite/henshin/rules.h"
#include "core/rewrite/henshin/ecore_files.h"
#include "core/rewrite/henshin/module.h"
#include "core/rewrite/henshin/script.h"
#include "core/rewrite/rules/analysis.h"

struct compiler {
    struct rulebook *book;
    struct builder *builder;
    struct rule *rule;
    const struct element *source;
    size_t parameter_count;
    variable_set pivots; /* the parameters that carry nodes */
    struct script_name names[2 * MOST_VARIABLES];
    size_t name_count;
};

static const struct expression *compile_formula(struct compiler *compiler,
                                                const struct element *formula, variable_set outer);

/* NULL for Ecore's own EObject. */
static const struct element *type_of(struct compiler *compiler, const struct element *element,
                                     const char *kind)
{
    struct references one = element_references(element, "type");
    struct slice location, fragment;
    element_point_at(element, compiler->builder);
    if (!references_next(&one, &location, &fragment))
        builder_fail(compiler->builder, "this element of <%s> has no type", element->tag);
    if (location_is_ecore(location) && slice_is(fragment, "//EObject") && !strcmp(kind, "EClass"))
        return NULL;
    const struct element *type = ecore_find(compiler->book, element, location, fragment);
    if (!type && slice_length(location) &&
        !ecore_locate(compiler->book, element->tree->path,
                      builder_text(compiler->builder, location), false))
        ecore_fail_missing(compiler->builder, location);
    if (!type || !element_is(type, kind) || type->meaning == NOT_FOUND)
        builder_fail(compiler->builder, "%s#%s is no %s of a metamodel that is imported",
                     slice_excerpt(location).text, slice_excerpt(fragment).text, kind);
    if (element_flag(type, "derived", false) && !type->tree->is_built_in)
        builder_fail(compiler->builder, "'%s' is derived by Java code, which molt does not run",
                     element_name(type));
    return type;
}

static unsigned node_type_of(struct compiler *compiler, const struct element *node)
{
    const struct element *class = type_of(compiler, node, "EClass");
    return class ? class->meaning : TYPE_ANY;
}

/* The node that one of `owner`'s mappings under that tag takes to `image`, or NULL. */
static const struct element *origin_of(struct compiler *compiler, const struct element *owner,
                                       const char *tag, const struct element *image)
{
    const struct element *origin = NULL;
    FOR_EACH_CHILD (mapping, owner, tag) {
        if (henshin_target(compiler->builder, mapping, "image") != image)
            continue;
        const struct element *found = henshin_target(compiler->builder, mapping, "origin");
        if (strcmp(found->tag, "nodes") != 0 || found->meaning == NOT_FOUND)
            builder_fail(compiler->builder,
                         "this mapping does not start at a node of an outer graph");
        if (origin && origin->meaning != found->meaning)
            builder_fail(compiler->builder, "molt cannot merge two nodes into one");
        origin = found;
    }
    return origin;
}

static struct script_name *find_name(struct compiler *compiler, const char *name)
{
    for (size_t i = compiler->name_count; i--;)
        if (strcmp(compiler->names[i].name, name) == 0)
            return &compiler->names[i];
    return NULL;
}

/* It hides any outer meaning of the name, until the names are cut back. */
static void bind_name(struct compiler *compiler, const char *name, unsigned variable)
{
    if (compiler->name_count == COUNT_OF(compiler->names))
        builder_fail(compiler->builder, "there are more parameters than the limit of %d",
                     MOST_VARIABLES);
    compiler->names[compiler->name_count++] = (struct script_name){name, variable};
}

static const struct expression *compile_script(struct compiler *compiler, const char *text,
                                               const struct attribute *attribute)
{
    const struct schema *schema = compiler->rule->schema;
    bool enumerated = attribute && attribute->enumeration != NOT_FOUND;
    return script_parse(compiler->builder, text ? text : "", compiler->names, compiler->name_count,
                        enumerated ? &schema->enumerations.items[attribute->enumeration] : NULL);
}

static const char *name_for(struct compiler *compiler, const struct element *node, unsigned type)
{
    const char *name = element_name(node);
    if (*name && FIND_NAMED(compiler->rule->variables, name) - compiler->parameter_count >=
                     compiler->rule->variables.count - compiler->parameter_count)
        return name;
    char number[24] = "";
    text_append(number, sizeof number, "_%zu", compiler->rule->variables.count);
    return builder_join(compiler->builder,
                        *name ? name : compiler->rule->schema->types.items[type].name, number);
}

/* The parameter that carries the node, or NOT_FOUND. */
static unsigned pivot_for(const struct compiler *compiler, const struct element *node)
{
    for (variable_set pivots = compiler->pivots; pivots;) {
        unsigned parameter = take_first(&pivots);
        if (strcmp(compiler->names[parameter].name, element_name(node)) == 0)
            return parameter;
    }
    return NOT_FOUND;
}

static void match_node(struct compiler *compiler, struct element *node,
                       const struct element *origin, struct pattern *pattern)
{
    struct rule *rule = compiler->rule;
    const unsigned type = node_type_of(compiler, node);
    if (origin && rule->variables.items[origin->meaning].kind != VARIABLE_NODE)
        builder_fail(compiler->builder, "this node is matched, but its origin is new");
    if (origin) {
        node->meaning = origin->meaning;
        if (!schema_is_a(rule->schema, rule->variables.items[node->meaning].type, type))
            *APPEND(compiler->builder, pattern->nodes) =
                (struct pattern_node){node->meaning, type, NOT_FOUND};
        return;
    }
    node->meaning =
        rule_add_node(rule, compiler->builder, pattern, name_for(compiler, node, type), type);
    const unsigned pivot = pivot_for(compiler, node);
    pattern->nodes.items[pattern->nodes.count - 1].pin = pivot;
    if (pivot != NOT_FOUND && pattern == &rule->root.pattern)
        rule->results.items[pivot] =
            rule_attribute(rule, compiler->builder, node->meaning, ATTRIBUTE_LABEL);
}

static struct pattern_edge compile_edge(struct compiler *compiler, const struct element *edge)
{
    struct builder *builder = compiler->builder;
    const struct element *source = henshin_target(builder, edge, "source");
    const struct element *target = henshin_target(builder, edge, "target");
    const struct element *type = type_of(compiler, edge, "EReference");
    if (source->parent != edge->parent || target->parent != edge->parent ||
        strcmp(source->tag, "nodes") != 0 || strcmp(target->tag, "nodes") != 0)
        builder_fail(builder, "an end of this edge is not a node of its graph");
    return rule_edge(compiler->rule, builder,
                     &compiler->rule->schema->references.items[type->meaning], source->meaning,
                     target->meaning);
}

static const struct attribute *attribute_of(struct compiler *compiler,
                                            const struct element *element)
{
    const struct schema *schema = compiler->rule->schema;
    const struct attribute *attribute =
        &schema->attributes.items[type_of(compiler, element, "EAttribute")->meaning];
    if (attribute->list)
        builder_fail(compiler->builder, "'%s' is a list, which molt carries but rules cannot use",
                     attribute->name);
    if (!schema_is_a(schema, node_type_of(compiler, element->parent), attribute->owner))
        builder_fail(compiler->builder, "this node's type has no attribute '%s'", attribute->name);
    element_point_at(element, compiler->builder);
    return attribute;
}

static const char *trimmed(struct compiler *compiler, const struct element *element,
                           const char *name)
{
    const char *text = element_text(element, name);
    return builder_text(compiler->builder, slice_trim(slice_of(text ? text : "")));
}

static const char *value_of(struct compiler *compiler, const struct element *attribute)
{
    return trimmed(compiler, attribute, "value");
}

/* Gives a bare parameter with no value that of the variable. The `meaning` says that it has. */
static void try_binding(struct compiler *compiler, struct element *element, const char *text,
                        unsigned variable)
{
    const struct script_name *parameter = find_name(compiler, text);
    element->meaning = parameter && parameter->variable == NOT_FOUND ? variable : NOT_FOUND;
    if (element->meaning != NOT_FOUND)
        bind_name(compiler, text, variable);
}

static unsigned read_attribute(struct compiler *compiler, const struct element *element)
{
    struct builder *builder = compiler->builder;
    const struct element *type = type_of(compiler, element, "EAttribute");
    const unsigned node = element->parent->meaning;
    const unsigned own = rule_attribute(compiler->rule, builder, node, type->meaning);
    const char *other = element_text(type, FALLS_BACK_ON);
    if (!other)
        return own;
    const unsigned spare =
        rule_attribute(compiler->rule, builder, node,
                       schema_find_attribute(compiler->rule->schema, type->parent->meaning, other));
    const struct expression *value = expression_variable(builder, own);
    value = expression_of(
        builder, EXPRESSION_CHOOSE, 0,
        expression_compare(builder, ORDER_EQUAL, value, expression_constant(builder, VALUE_NULL)),
        expression_variable(builder, spare), value);
    return rule_add_variable(
        compiler->rule, builder,
        (struct variable){element_name(type), VARIABLE_EXPRESSION, .expression = value});
}

static void match_attribute(struct compiler *compiler, struct element *element,
                            struct pattern *pattern, bool binding)
{
    struct builder *builder = compiler->builder;
    const struct attribute *attribute = attribute_of(compiler, element);
    const char *text = value_of(compiler, element);
    if (binding) {
        try_binding(compiler, element, text, read_attribute(compiler, element));
    } else if (element->meaning == NOT_FOUND) {
        const unsigned variable = read_attribute(compiler, element);
        pattern_add_condition(pattern, builder,
                              expression_compare(builder, ORDER_EQUAL,
                                                 expression_variable(builder, variable),
                                                 compile_script(compiler, text, attribute)));
    }
}

/* What an edge's index speaks of, at `node`. It has no kind where there is no index, or no list. */
static struct measure position_of(struct compiler *compiler, const struct element *edge,
                                  unsigned *node)
{
    const struct reference *reference =
        &compiler->rule->schema->references.items[type_of(compiler, edge, "EReference")->meaning];
    *node = henshin_target(compiler->builder, edge, "source")->meaning;
    return (struct measure){
        reference->many && *trimmed(compiler, edge, "index") ? MEASURE_POSITION : MEASURE_NONE,
        reference_link(reference), henshin_target(compiler->builder, edge, "target")->meaning};
}

/* A negative index counts from the end. */
static void match_index(struct compiler *compiler, struct element *edge, struct pattern *pattern,
                        bool binding)
{
    struct builder *builder = compiler->builder;
    unsigned node;
    const struct measure measure = position_of(compiler, edge, &node);
    if (!measure.kind)
        return;
    const char *text = trimmed(compiler, edge, "index");
    const unsigned variable = rule_measure(compiler->rule, builder, node, measure);
    if (binding)
        try_binding(compiler, edge, text, variable);
    if (binding || edge->meaning != NOT_FOUND)
        return;
    const struct expression *index = compile_script(compiler, text, NULL);
    const struct expression *position = expression_variable(builder, variable);
    const struct expression *length = expression_variable(
        builder, rule_measure(compiler->rule, builder, node,
                              (struct measure){MEASURE_DEGREE, measure.link, node}));
    const struct expression *from_end =
        expression_of(builder, EXPRESSION_SUBTRACT, 0, position, length, NULL);
    pattern_add_condition(pattern, builder,
                          expression_of(builder, EXPRESSION_OR, 0,
                                        expression_compare(builder, ORDER_EQUAL, position, index),
                                        expression_compare(builder, ORDER_EQUAL, from_end, index),
                                        NULL));
}

/* A required pattern may give a parameter its value, where that is of a node outside it. */
static void bind_in_required(struct compiler *compiler, const struct element *formula)
{
    if (formula && element_is(formula, "And")) {
        builder_descend(compiler->builder);
        bind_in_required(compiler, element_child(formula, "left"));
        bind_in_required(compiler, element_child(formula, "right"));
        builder_ascend(compiler->builder);
    }
    if (!formula || !element_is(formula, "NestedCondition"))
        return;
    FOR_EACH_CHILD (node, element_child(formula, "conclusion"), "nodes") {
        const struct element *origin = origin_of(compiler, formula, "mappings", node);
        if (!origin)
            continue;
        node->meaning = origin->meaning;
        FOR_EACH_CHILD (attribute, node, "attributes")
            match_attribute(compiler, attribute, NULL, true);
    }
}

/* `owner` has the mappings under `tag` that lead into the graph. */
static void match_graph(struct compiler *compiler, const struct element *graph,
                        const struct element *owner, const char *tag, struct pattern *pattern,
                        variable_set outer)
{
    FOR_EACH_CHILD (node, graph, "nodes")
        match_node(compiler, node, origin_of(compiler, owner, tag, node), pattern);
    FOR_EACH_CHILD (element, graph, "edges") {
        struct pattern_edge edge = compile_edge(compiler, element);
        INCLUDE_EDGE(compiler->builder, pattern->edges, edge);
    }
    for (int binding = 1; binding >= 0; binding--) {
        FOR_EACH_CHILD (edge, graph, "edges")
            match_index(compiler, edge, pattern, binding);
        FOR_EACH_CHILD (node, graph, "nodes")
            FOR_EACH_CHILD (attribute, node, "attributes")
                match_attribute(compiler, attribute, pattern, binding);
        if (binding)
            bind_in_required(compiler, element_child(graph, "formula"));
    }
    if (element_child(graph, "formula"))
        pattern_add_condition(
            pattern, compiler->builder,
            compile_formula(compiler, element_child(graph, "formula"), outer | pattern->own));
}

static const struct expression *compile_nested(struct compiler *compiler,
                                               const struct element *condition, variable_set outer)
{
    struct builder *builder = compiler->builder;
    const size_t name_count = compiler->name_count;
    struct pattern *pattern = builder_allocate(builder, sizeof *pattern);
    *pattern = (struct pattern){.apart = outer, .injective = true};
    match_graph(compiler, element_child(condition, "conclusion"), condition, "mappings", pattern,
                outer);
    compiler->name_count = name_count;
    char name[32] = "";
    text_append(name, sizeof name, "condition_%zu", compiler->rule->variables.count);
    struct variable search = {builder_text(builder, slice_of(name)), VARIABLE_SEARCH,
                              .pattern = pattern};
    return expression_variable(builder, rule_add_variable(compiler->rule, builder, search));
}

static const struct expression *compile_operand(struct compiler *compiler,
                                                const struct element *formula, const char *tag,
                                                variable_set outer)
{
    element_point_at(formula, compiler->builder);
    if (!element_child(formula, tag))
        builder_fail(compiler->builder, "this %s has no '%s'", formula->kind, tag);
    builder_descend(compiler->builder);
    const struct expression *operand =
        compile_formula(compiler, element_child(formula, tag), outer);
    builder_ascend(compiler->builder);
    return operand;
}

static const struct expression *compile_formula(struct compiler *compiler,
                                                const struct element *formula, variable_set outer)
{
    struct builder *builder = compiler->builder;
    element_point_at(formula, builder);
    if (element_is(formula, "True"))
        return expression_constant(builder, value_boolean(true));
    if (element_is(formula, "NestedCondition")) {
        builder_descend(builder);
        const struct expression *nested = compile_nested(compiler, formula, outer);
        builder_ascend(builder);
        return nested;
    }
    if (element_is(formula, "Not"))
        return expression_not(builder, compile_operand(compiler, formula, "child", outer));
    if (!slice_among(slice_of(formula->kind), "And Or Xor"))
        builder_fail(builder, "molt has no formula of the kind %s", formula->kind);
    const struct expression *left = compile_operand(compiler, formula, "left", outer);
    const struct expression *right = compile_operand(compiler, formula, "right", outer);
    if (element_is(formula, "Xor"))
        return expression_compare(builder, ORDERS_UNEQUAL, left, right);
    return expression_of(builder, element_is(formula, "And") ? EXPRESSION_AND : EXPRESSION_OR, 0,
                         left, right, NULL);
}

/* Whether the graph has an edge of the same reference between the same variables. */
static bool has_twin(struct compiler *compiler, const struct element *edge,
                     const struct element *graph)
{
    const struct pattern_edge own = compile_edge(compiler, edge);
    FOR_EACH_CHILD (other, graph, "edges") {
        struct pattern_edge twin = compile_edge(compiler, other);
        if (edge_is_among(own, &twin, 1) &&
            type_of(compiler, other, "EReference") == type_of(compiler, edge, "EReference"))
            return true;
    }
    return false;
}

/* `before` is the same node on the left, or on the parent's right; or NULL. */
static void assign_attributes(struct compiler *compiler, const struct element *node,
                              const struct element *before, struct block *block)
{
    FOR_EACH_CHILD (element, node, "attributes") {
        const struct element *type = type_of(compiler, element, "EAttribute");
        bool differs = true;
        FOR_EACH_CHILD (old, before, "attributes")
            differs &= type_of(compiler, old, "EAttribute") != type ||
                       strcmp(value_of(compiler, old), value_of(compiler, element)) != 0;
        if (!differs)
            continue;
        const struct attribute *attribute = attribute_of(compiler, element);
        if (!element_flag(type, "changeable", true))
            builder_fail(compiler->builder, "'%s' is not changeable", attribute->name);
        *APPEND(compiler->builder, block->assignments) = (struct assignment){
            node->meaning, type->meaning,
            .value = compile_script(compiler, value_of(compiler, element), attribute)};
    }
}

/* Those that the node has on the left alone, where Ecore lets them be unset. */
static void unset_attributes(struct compiler *compiler, const struct element *node,
                             const struct element *left, struct block *block)
{
    FOR_EACH_CHILD (old, left, "attributes") {
        const struct element *type = type_of(compiler, old, "EAttribute");
        bool goes =
            attribute_of(compiler, old)->unsettable && element_flag(type, "changeable", true);
        FOR_EACH_CHILD (element, node, "attributes")
            goes &= type_of(compiler, element, "EAttribute") != type;
        if (goes)
            *APPEND(compiler->builder, block->assignments) = (struct assignment){
                node->meaning, type->meaning,
                .value = expression_constant(compiler->builder, (molt_value){.kind = MOLT_UNSET})};
    }
}

static void move_to_index(struct compiler *compiler, const struct element *edge,
                          struct block *block)
{
    unsigned node;
    const struct measure measure = position_of(compiler, edge, &node);
    if (measure.kind)
        *APPEND(compiler->builder, block->assignments) = (struct assignment){
            node, .value = compile_script(compiler, trimmed(compiler, edge, "index"), NULL),
            .measure = measure};
}

static void compile_changes(struct compiler *compiler, const struct element *source,
                            struct block *block)
{
    struct builder *builder = compiler->builder;
    struct rule *rule = compiler->rule;
    const struct element *left = element_child(source, "lhs"),
                         *right = element_child(source, "rhs");
    FOR_EACH_CHILD (node, left, "nodes")
        block->deleted |= only(node->meaning);
    FOR_EACH_CHILD (node, right, "nodes") {
        const struct element *twin = origin_of(compiler, source, "mappings", node);
        const struct element *before =
            twin ? twin : origin_of(compiler, source, "multiMappings", node);
        if (before) {
            node->meaning = before->meaning;
            block->deleted &= ~only(node->meaning);
        } else {
            unsigned type = node_type_of(compiler, node);
            node->meaning = rule_add_variable(
                rule, builder,
                (struct variable){name_for(compiler, node, type), VARIABLE_CREATED, .type = type});
            block->created |= only(node->meaning);
        }
        const unsigned pivot = block == &rule->root ? pivot_for(compiler, node) : NOT_FOUND;
        if (pivot != NOT_FOUND)
            rule->results.items[pivot] =
                before ? rule_attribute(rule, builder, node->meaning, ATTRIBUTE_LABEL)
                       : node->meaning;
        unset_attributes(compiler, node, twin, block);
        assign_attributes(compiler, node, before, block);
    }
    FOR_EACH_CHILD (element, left, "edges") {
        struct pattern_edge edge = compile_edge(compiler, element);
        if (!has_twin(compiler, element, right))
            INCLUDE_EDGE(builder, block->deleted_edges, edge);
    }
    FOR_EACH_CHILD (element, right, "edges") {
        struct pattern_edge edge = compile_edge(compiler, element);
        if (!has_twin(compiler, element, left))
            INCLUDE_EDGE(builder, block->created_edges, edge);
        move_to_index(compiler, element, block);
    }
}

static void compile_block(struct compiler *compiler, const struct element *source,
                          struct block *block, variable_set outer)
{
    struct builder *builder = compiler->builder;
    struct pattern *pattern = &block->pattern;
    builder_descend(builder);
    FOR_EACH_CHILD (parameter, source, "parameters")
        if (!find_name(compiler, element_name(parameter)))
            bind_name(compiler, element_name(parameter), NOT_FOUND);
    pattern->injective = element_flag(source, "injectiveMatching", true);
    pattern->apart = pattern->injective ? outer : 0;
    block->deletes_dangling = !element_flag(source, "checkDangling", true);
    match_graph(compiler, element_child(source, "lhs"), source, "multiMappings", pattern, outer);
    FOR_EACH_CHILD (condition, source, "attributeConditions") {
        element_point_at(condition, builder);
        pattern_add_condition(
            pattern, builder,
            compile_script(compiler, element_text(condition, "conditionText"), NULL));
    }
    compile_changes(compiler, source, block);
    FOR_EACH_CHILD (nested, source, "multiRules") {
        const size_t name_count = compiler->name_count;
        struct block *child = builder_allocate(builder, sizeof *child);
        *APPEND(builder, block->children) = child;
        compile_block(compiler, nested, child, outer | pattern->own);
        compiler->name_count = name_count;
    }
    builder_ascend(builder);
}

static void forget_nodes(struct element *element)
{
    for (struct element *child = element->children; child; child = child->next) {
        child->meaning = strcmp(child->tag, "nodes") == 0 ? NOT_FOUND : child->meaning;
        forget_nodes(child);
    }
}

const struct rule *henshin_compile(struct rulebook *book, const struct unit *unit,
                                   variable_set given)
{
    struct builder *builder = &book->builder;
    struct rule *rule = builder_allocate(builder, sizeof *rule);
    struct compiler compiler = {book, builder, rule, unit->source,
                                .parameter_count = unit->variables.count};
    *rule = (struct rule){unit->title, .schema = &book->schema};
    forget_nodes((struct element *)unit->source);
    FOR_EACH (parameter, unit->variables) {
        unsigned variable = rule_add_variable(
            rule, builder, (struct variable){parameter->name, .kind = VARIABLE_PARAMETER});
        *APPEND(builder, rule->results) = variable;
        bind_name(&compiler, parameter->name, given & only(variable) ? variable : NOT_FOUND);
        if (*parameter->name && parameter->kind == MOLT_UNSET &&
            !script_mentions(compiler.source, parameter->name))
            compiler.pivots |= only(variable);
    }
    compile_block(&compiler, compiler.source, &rule->root, 0);
    for (size_t i = 0; i < unit->variables.count; i++) {
        unsigned bound = find_name(&compiler, unit->variables.items[i].name)->variable;
        if (!(compiler.pivots & only((unsigned)i)) && bound != NOT_FOUND)
            rule->results.items[i] = bound;
    }
    element_point_at(compiler.source, builder);
    rule_analyze(rule, builder);
    return rule;
}
