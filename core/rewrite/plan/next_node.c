/*
 * The next node is the one that leaves the fewest partial matches. Where that is a scan, each node
 * that could be scanned is tried through to the end, which mostly favours the rarest type.
 */
#include "core/rewrite/plan/next_node.h"

#include <math.h>

#define CLOSING_SHARE 0.2   /* of the candidates, those that have a further edge */
#define PASSING_SHARE 0.5   /* those that pass a condition */
#define EQUAL_SHARE 0.02    /* those that pass a test for equality */
#define BACKWARDS_PRICE 1.3 /* a store that is only read forwards can drop its in-lists */

static double type_count(const struct plan_inputs *inputs, unsigned type)
{
    return (double)inputs->counts[type];
}

static const unsigned *end_types(const struct plan_inputs *inputs, struct link link)
{
    return inputs->rule->schema->edges.items[link.edge].ends;
}

static double fan_out(const struct plan_inputs *inputs, struct link link)
{
    double edges = (double)inputs->counts[inputs->rule->schema->types.count + link.edge];
    return (edges + 0.1) / (type_count(inputs, end_types(inputs, link)[link.direction]) + 0.1);
}

const struct pattern *required_pattern(const struct rule *rule, const struct expression *condition,
                                       unsigned *least)
{
    const struct expression *subject = condition;
    *least = 1;
    if (condition->kind == EXPRESSION_COMPARE && !(condition->detail & ORDER_LESS)) {
        const struct expression *bound = condition->operands[1];
        subject = condition->operands[0];
        if (bound->kind != EXPRESSION_CONSTANT || bound->constant.kind != MOLT_INTEGER ||
            bound->constant.as.integer < 0)
            return NULL;
        *least = (unsigned)size_min((size_t)bound->constant.as.integer, MOST_VARIABLES) +
                 !(condition->detail & ORDER_EQUAL);
    }
    if (subject->kind != EXPRESSION_VARIABLE || !*least)
        return NULL;
    const struct variable *search = &rule->variables.items[subject->detail];
    return search->tally <= TALLY_COUNT ? search->pattern : NULL;
}

static bool has_link(const struct pattern *pattern, unsigned from, struct link link, unsigned to)
{
    struct pattern_edge edge = {link.edge, {to, to}};
    edge.ends[link.direction] = from;
    return edge_is_among(edge, pattern->edges.items, pattern->edges.count);
}

/* For a bridge of two links: how many nodes must lie between its ends, and whether that is all. */
static void count_middles(const struct plan_inputs *inputs, const struct pattern *pattern,
                          const struct expression *condition, const unsigned ends[2],
                          struct bridge *bridge)
{
    const struct rule *rule = inputs->rule;
    unsigned middles = 0;
    bool exact = condition->kind == EXPRESSION_VARIABLE && pattern->injective &&
                 !pattern->conditions.count && !pattern->limits.count;
    FOR_EACH (node, pattern->nodes) {
        middles += pattern->own & only(node->variable) &&
                   has_link(pattern, ends[0], bridge->path[0], node->variable) &&
                   has_link(pattern, node->variable, bridge->path[1], ends[1]);
        exact &= node->pin == NOT_FOUND && link_implies(rule->schema, bridge->path[0], node->type);
        for (variable_set apart = pattern->apart; apart;)
            exact &= !schema_overlaps(rule->schema, node->type,
                                      rule->variables.items[take_first(&apart)].type);
    }
    if (pattern->own & (pattern->own - 1))
        bridge->least = pattern->injective ? middles : 1;
    if (exact && middles == pattern->nodes.count && pattern->edges.count == 2 * (size_t)middles)
        bridge->proves = condition;
}

/* Searches breadth first from `node` through the pattern's own nodes. Returns the bound one. */
static unsigned find_path(const struct pattern *pattern, unsigned node, variable_set bound,
                          struct bridge *bridge)
{
    unsigned queue[MOST_VARIABLES + 1] = {node}, next[MOST_VARIABLES], count = 1;
    struct link links[MOST_VARIABLES];
    variable_set seen = only(node);
    for (unsigned head = 0; head < count; head++) {
        FOR_EACH (edge, pattern->edges) {
            unsigned from;
            struct link link = link_towards(edge, queue[head], &from);
            if (!edge_touches(edge, queue[head]) || !(only(from) & (bound | pattern->own) & ~seen))
                continue;
            seen |= only(from);
            links[from] = link;
            next[from] = queue[head];
            queue[count++] = from;
            if (pattern->own & only(from))
                continue;
            bridge->length = 0;
            for (unsigned at = from; at != node; at = next[at])
                bridge->path[bridge->length++] = links[at];
            return from;
        }
    }
    return NOT_FOUND;
}

static void consider_bridges(const struct plan_inputs *inputs, const struct pattern *pattern,
                             variable_set bound, struct next_node *choice, struct bridge *best)
{
    FOR_EACH (condition, pattern->conditions) {
        struct bridge bridge;
        const struct pattern *required = required_pattern(inputs->rule, *condition, &bridge.least);
        unsigned ends[] = {required ? find_path(required, choice->node->variable, bound, &bridge)
                                    : NOT_FOUND,
                           choice->node->variable};
        if (ends[0] == NOT_FOUND)
            continue;
        bridge.proves = NULL;
        if (bridge.length == 2)
            count_middles(inputs, required, *condition, ends, &bridge);
        else
            bridge.least = 1;
        /* Ways meet, so a long path reaches far fewer nodes than its fan-outs multiply to. */
        double reach = 1, work = 0;
        for (unsigned i = 0; i < bridge.length; i++) {
            work += reach * fan_out(inputs, bridge.path[i]);
            reach *= pow(fan_out(inputs, bridge.path[i]), i < 2 ? 1 : 1.0 / i);
        }
        reach = fmin(reach / bridge.least, type_count(inputs, choice->node->type));
        if (choice->kind == STEP_SCAN || work < choice->work) {
            *choice =
                (struct next_node){STEP_BRIDGE, choice->node, ends[0], NULL, work, .yield = reach};
            *best = bridge;
        }
    }
}

static void consider_edges(const struct plan_inputs *inputs, const struct pattern *pattern,
                           variable_set bound, struct next_node *choice)
{
    double share = 1 / CLOSING_SHARE;
    FOR_EACH (edge, pattern->edges) {
        unsigned from, node = choice->node->variable;
        struct link link = link_towards(edge, node, &from);
        if (!edge_touches(edge, node) || !(bound & only(from)))
            continue;
        share *= CLOSING_SHARE;
        double reach = fan_out(inputs, link);
        double work = (1 + reach) * (link.direction == MOLT_IN ? BACKWARDS_PRICE : 1);
        double all =
            type_count(inputs, end_types(inputs, link)[opposite_direction(link.direction)]);
        if (choice->kind == STEP_SCAN || work < choice->work)
            *choice = (struct next_node){
                STEP_FOLLOW,
                choice->node,
                from,
                edge,
                work,
                .yield = reach * fmin(1, (type_count(inputs, choice->node->type) + 1) / (all + 1))};
    }
    choice->yield *= fmin(1, share);
}

static uint64_t value_count(const struct plan_inputs *inputs, unsigned attribute)
{
    const struct schema *schema = inputs->rule->schema;
    return inputs->counts[schema->types.count + schema->edges.count + attribute];
}

/* Of several keys, the one whose attribute has the most values. */
static struct scan_key key_for(const struct plan_inputs *inputs, const struct pattern *pattern,
                               unsigned node, variable_set bound)
{
    struct scan_key best = {0};
    FOR_EACH (condition, pattern->conditions) {
        for (size_t side = 0; side < 2; side++) {
            const struct variable *key = rule_key_in(inputs->rule, *condition, side);
            if (!key || key->node != node)
                continue;
            const struct expression *value = (*condition)->operands[!side];
            if (!(rule_nodes(inputs->rule, value->reads) & ~bound) &&
                (!best.value ||
                 value_count(inputs, key->attribute) > value_count(inputs, best.attribute)))
                best = (struct scan_key){key->attribute, value};
        }
    }
    return best;
}

static struct next_node way_to(const struct plan_inputs *inputs, const struct pattern *pattern,
                               const struct pattern_node *node, variable_set bound,
                               struct bridge *bridge)
{
    const struct rule *rule = inputs->rule;
    if (inputs->given & only(node->variable))
        return (struct next_node){STEP_PIN, node, .from = node->variable};
    if (node->pin != NOT_FOUND && (inputs->given & only(node->pin) ||
                                   rule->variables.items[node->pin].kind != VARIABLE_PARAMETER))
        return (struct next_node){STEP_PIN, node, .from = node->pin};
    double count = type_count(inputs, node->type);
    struct next_node choice = {STEP_SCAN, node, .work = 4 + count, .yield = count};
    consider_edges(inputs, pattern, bound, &choice);
    if (choice.kind == STEP_SCAN)
        consider_bridges(inputs, pattern, bound, &choice, bridge);
    FOR_EACH (condition, pattern->conditions)
        if ((rule_nodes(rule, (*condition)->reads) & ~bound) == only(node->variable))
            choice.yield *=
                (*condition)->kind == EXPRESSION_COMPARE && (*condition)->detail == ORDER_EQUAL
                    ? EQUAL_SHARE
                    : PASSING_SHARE;
    const struct scan_key key = key_for(inputs, pattern, node->variable, bound);
    /* A lookup of one of few values brings more candidates than an edge from a hub may. */
    const double share = key.value && choice.kind == STEP_FOLLOW
                             ? 1 / fmax(1, (double)value_count(inputs, key.attribute))
                             : 0;
    const double lookup_work = 4 + count * fmax(share, EQUAL_SHARE);
    if (key.value && choice.kind != STEP_BRIDGE && lookup_work <= choice.work)
        return (struct next_node){STEP_SCAN, node, .work = lookup_work, choice.yield, key};
    return choice;
}

/* A scan comes last, because while anything can be followed it would multiply the matches. */
static double badness(const struct next_node *choice)
{
    return choice->yield + choice->work / 8 + (choice->kind == STEP_SCAN ? 2 : 0);
}

static struct next_node greedy_choice(const struct plan_inputs *inputs,
                                      const struct pattern *pattern, variable_set bound,
                                      struct bridge *bridge)
{
    struct next_node best = {0};
    FOR_EACH (node, pattern->nodes) {
        if (bound & only(node->variable))
            continue;
        struct next_node choice = way_to(inputs, pattern, node, bound, bridge);
        if (!best.node || badness(&choice) < badness(&best))
            best = choice;
    }
    return best;
}

static double whole_work(const struct plan_inputs *inputs, const struct pattern *pattern,
                         variable_set bound, struct next_node choice)
{
    double work = 0, matches = 1;
    for (struct bridge unused; choice.node;
         choice = greedy_choice(inputs, pattern, bound, &unused)) {
        work += matches * choice.work;
        matches *= choice.kind == STEP_PIN ? 1 : choice.yield;
        bound |= only(choice.node->variable);
    }
    return work;
}

struct next_node next_node_choose(const struct plan_inputs *inputs, const struct pattern *pattern,
                                  variable_set bound, struct bridge *bridge)
{
    struct next_node best = greedy_choice(inputs, pattern, bound, bridge);
    if (best.kind == STEP_SCAN) {
        double least = whole_work(inputs, pattern, bound, best);
        FOR_EACH (node, pattern->nodes) {
            if (bound & only(node->variable))
                continue;
            struct next_node choice = way_to(inputs, pattern, node, bound, bridge);
            double work = whole_work(inputs, pattern, bound, choice);
            if (work < least) {
                least = work;
                best = choice;
            }
        }
    }
    return way_to(inputs, pattern, best.node, bound, bridge);
}
