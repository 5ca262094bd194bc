/*
 * A part of a pattern helps the rule by being there, or by being absent, or under a count in either
 * way. The routes of a nested pattern form a tree, so a route that has been cut by the time that it
 * is walked has been cut by a change that is nearer to the rule's nodes, and that is a trigger too.
 */
#include "core/rewrite/plan/triggers.h"

#include "core/rewrite/model/edge_data.h"
#include "core/rewrite/plan/next_node.h"

enum polarity {
    HELPS_PRESENT = 1,
    HELPS_ABSENT = 2,
    HELPS_EITHER_WAY = 3
};

/* Where a node lies, seen from the rule's own. */
struct anchor {
    unsigned node; /* or NOT_FOUND */
    unsigned distance;
    const struct route *route;
};

struct survey {
    struct triggers *triggers;
    const struct rule *rule;
    const struct pattern *pattern;
    struct anchor anchors[MOST_VARIABLES];
};

static void survey_expression(struct survey *survey, const struct expression *expression,
                              unsigned polarity);

static unsigned reversed(unsigned polarity)
{
    return polarity == HELPS_EITHER_WAY ? polarity : polarity ^ HELPS_EITHER_WAY;
}

static void add(struct survey *survey, struct trigger trigger)
{
    struct triggers *triggers = survey->triggers;
    FOR_EACH (known, triggers->all)
        if (known->kind == trigger.kind && known->type == trigger.type &&
            known->route == trigger.route &&
            !memcmp(known->nodes, trigger.nodes, sizeof known->nodes))
            return;
    trigger.pins[0] = trigger.pins[1] = NOT_FOUND;
    FOR_EACH (node, survey->pattern->nodes)
        for (size_t end = 0; end < 2; end++)
            if (node->variable == trigger.nodes[end])
                trigger.pins[end] = node->pin;
    *APPEND(&triggers->builder, triggers->all) = trigger;
}

static void add_at(struct survey *survey, enum change_kind kind, unsigned type, unsigned end,
                   unsigned node)
{
    struct trigger trigger = {
        kind, type, {NOT_FOUND, NOT_FOUND}, .route = survey->anchors[node].route};
    trigger.nodes[end] = survey->anchors[node].node;
    add(survey, trigger);
}

static void add_for_edge(struct survey *survey, enum change_kind kind,
                         const struct pattern_edge *edge)
{
    const struct anchor *source = &survey->anchors[edge->ends[MOLT_OUT]];
    const struct anchor *target = &survey->anchors[edge->ends[MOLT_IN]];
    unsigned nearer = target->distance < source->distance ? MOLT_IN : MOLT_OUT;
    if (!source->distance && !target->distance)
        add(survey,
            (struct trigger){kind, edge->type, {source->node, target->node}, .route = NULL});
    else
        add_at(survey, kind, edge->type, nearer, edge->ends[nearer]);
}

static void anchor_nodes(struct survey *survey, const struct pattern *pattern)
{
    for (variable_set own = pattern->own; own;)
        survey->anchors[take_first(&own)] = (struct anchor){NOT_FOUND, .distance = NOT_FOUND};
    for (unsigned distance = 0; distance < MOST_VARIABLES; distance++) {
        FOR_EACH (edge, pattern->edges) {
            for (unsigned end = 0; end < 2; end++) {
                struct anchor *far = &survey->anchors[edge->ends[end]];
                const struct anchor *near = &survey->anchors[edge->ends[opposite_direction(end)]];
                if (near->distance != distance || far->node != NOT_FOUND ||
                    !(pattern->own & only(edge->ends[end])))
                    continue;
                struct route *route = builder_allocate(&survey->triggers->builder, sizeof *route);
                *route = (struct route){{edge->type, end}, near->route};
                *far = (struct anchor){near->node, distance + 1, route};
            }
        }
    }
}

static void survey_pattern(struct survey *survey, const struct pattern *pattern, unsigned polarity)
{
    variable_set lonely = pattern->own;
    FOR_EACH (edge, pattern->edges) {
        lonely &= ~(only(edge->ends[MOLT_OUT]) | only(edge->ends[MOLT_IN]));
        if (polarity & HELPS_PRESENT)
            add_for_edge(survey, CHANGE_EDGE_ADDED, edge);
        if (polarity & HELPS_ABSENT)
            add_for_edge(survey, CHANGE_EDGE_REMOVED, edge);
    }
    FOR_EACH (node, pattern->nodes) {
        if (lonely & only(node->variable) && polarity & HELPS_PRESENT)
            add_at(survey, CHANGE_NODE_ADDED, node->type, 0, node->variable);
        if (lonely & only(node->variable) && polarity & HELPS_ABSENT)
            add_at(survey, CHANGE_NODE_REMOVED, node->type, 0, node->variable);
    }
    FOR_EACH (limit, pattern->limits) {
        struct link link = limit->link;
        if (polarity & HELPS_PRESENT)
            add_at(survey, CHANGE_EDGE_REMOVED, link.edge, link.direction, limit->node);
        if (polarity & HELPS_ABSENT)
            add_at(survey, CHANGE_EDGE_ADDED, link.edge, link.direction, limit->node);
    }
    FOR_EACH (condition, pattern->conditions)
        survey_expression(survey, *condition, polarity);
}

static void survey_variable(struct survey *survey, const struct variable *variable,
                            unsigned polarity)
{
    if (variable->kind == VARIABLE_ATTRIBUTE)
        add_at(survey, CHANGE_ATTRIBUTE, variable->attribute, 0, variable->node);
    if (variable->kind == VARIABLE_MEASURE) {
        const struct link link = variable->measure.link;
        struct pattern_edge edge = {link.edge, {variable->node, variable->node}};
        edge.ends[opposite_direction(link.direction)] = variable->measure.other;
        const bool is_weight = variable->measure.kind == MEASURE_WEIGHT;
        const enum change_kind kinds[] = {
            CHANGE_EDGE_ADDED, CHANGE_EDGE_REMOVED,
            CHANGE_EDGE_VALUE + (is_weight ? COLUMN_OF_WEIGHTS : COLUMN_OF_ORDER + link.direction)};
        for (size_t i = 0; i < COUNT_OF(kinds); i++)
            if (is_weight)
                add_for_edge(survey, kinds[i], &edge);
            else
                add_at(survey, kinds[i], link.edge, link.direction, variable->node);
    }
    if (variable->pattern) {
        polarity = variable->tally == TALLY_EXISTS ? polarity : HELPS_EITHER_WAY;
        anchor_nodes(survey, variable->pattern);
        survey_pattern(survey, variable->pattern, polarity);
    }
    if (variable->expression)
        survey_expression(survey, variable->expression, polarity);
}

static void survey_expression(struct survey *survey, const struct expression *expression,
                              unsigned polarity)
{
    if (expression->kind == EXPRESSION_VARIABLE)
        survey_variable(survey, &survey->rule->variables.items[expression->detail], polarity);
    if (expression->kind == EXPRESSION_NOT)
        polarity = reversed(polarity);
    else if (expression->kind != EXPRESSION_AND && expression->kind != EXPRESSION_OR)
        polarity = HELPS_EITHER_WAY;
    for (size_t i = 0; i < COUNT_OF(expression->operands) && expression->operands[i]; i++)
        survey_expression(survey, expression->operands[i], polarity);
}

static void survey_rule(void *context)
{
    struct survey *survey = context;
    for (variable_set own = survey->pattern->own; own;) {
        unsigned node = take_first(&own);
        survey->anchors[node].node = node;
    }
    survey_pattern(survey, survey->pattern, HELPS_PRESENT);
}

molt_status triggers_find(struct triggers *triggers, const struct rule *rule,
                          const struct pattern *pattern, molt_error *error)
{
    *triggers = (struct triggers){0};
    struct survey survey = {triggers, rule, .pattern = pattern};
    return builder_run(&triggers->builder, survey_rule, &survey, error);
}
