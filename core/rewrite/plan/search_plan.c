/*
 * The planner turns a rule's pattern into nested loops, written as a flat list of steps. A step
 * that binds a pattern node is a loop over its candidates, and all later steps are its body. In
 * outline, the plan for a triangle a -> b -> c, a -> c is:
 *
 *     scan a           for each node of a's type
 *     follow a -> b        for each target of a
 *     follow b -> c            for each target of b
 *     check a -> c                 if that edge is there
 *     end                              a match
 *
 * next_node.c says which node to bind next. After each, the planner emits every check that has
 * become possible: edges, types and degrees first, then plain conditions, and last those that need
 * a search of their own. Before each loop it computes the values that are needed later and do not
 * depend on that loop, as a compiler hoists invariants.
 *
 * A required or forbidden pattern, or an aggregate, is planned in the same way and lies inline
 * behind a STEP_SEARCH. Where symmetric matches need not be told apart, the plan finds one of them
 * and gives it the weight of all (symmetry.c).
 *
 * A last pass runs backwards over the list, as an analysis of live variables does. It notes what a
 * partial match must carry to each step.
 */
#include "core/rewrite/plan/next_node.h"
#include "core/rewrite/plan/symmetry.h"

#define SPLIT_CANDIDATES 1.5 /* a loop that is expected to have fewer is not worth dealing out */

/* What holds along the way to a step. A nested search works on a copy. */
struct progress {
    variable_set bound, valued;
    variable_set wanted; /* by what is still to come */
    enum tally_kind tally;
    bool nested, has_split;
};

struct planner {
    struct search_plan *plan;
    struct builder *builder;
    const struct rule *rule;
    struct plan_inputs inputs;
    struct progress now;
};

/* One pattern, on its way into the plan. */
struct visit {
    const struct pattern *pattern;
    bool *edge_done, *limit_done, *condition_done;
    struct symmetry symmetry;
    double estimate;
};

static void plan_search(struct planner *planner, unsigned variable);

/* The step lasts until the next one is emitted. */
static struct plan_step *emit(struct planner *planner, struct plan_step step)
{
    const struct progress *now = &planner->now;
    step.known = now->bound | now->valued;
    step.nested = now->nested;
    step.tally = now->tally;
    struct plan_step *place = APPEND(planner->builder, planner->plan->steps);
    *place = step;
    return place;
}

static void give_values(struct planner *planner, variable_set variables)
{
    while ((variables &= ~planner->now.valued)) {
        unsigned index = take_first(&variables);
        const struct variable *variable = &planner->rule->variables.items[index];
        struct plan_step step = {STEP_IDENTIFY, index, .reads = only(index)};
        if (variable->kind == VARIABLE_ATTRIBUTE) {
            step = (struct plan_step){STEP_LOAD, index, variable->node, variable->attribute,
                                      .reads = only(variable->node)};
        } else if (variable->kind == VARIABLE_MEASURE) {
            step =
                (struct plan_step){STEP_MEASURE, index, variable->node, .reads = variable->nodes};
        } else if (variable->kind == VARIABLE_EXPRESSION) {
            step = (struct plan_step){STEP_COMPUTE, index, .expression = variable->expression,
                                      .reads = variable->expression->reads};
            give_values(planner, step.reads);
        } else if (variable->kind == VARIABLE_CREATED) {
            step = (struct plan_step){STEP_NAME, .variable = index};
        }
        if (variable->kind == VARIABLE_SEARCH)
            plan_search(planner, index);
        else
            emit(planner, step);
        planner->now.valued |= only(index);
    }
}

static void hoist(struct planner *planner)
{
    for (variable_set wanted = planner->now.wanted; wanted;) {
        unsigned index = take_first(&wanted);
        const struct variable *variable = &planner->rule->variables.items[index];
        if (variable->kind >= VARIABLE_ATTRIBUTE && !(variable->nodes & ~planner->now.bound))
            give_values(planner, only(index));
    }
}

/* Returns how many checks it has emitted. */
static unsigned check_edges(struct planner *planner, struct visit *visit, unsigned latest,
                            bool loops)
{
    unsigned count = 0;
    FOR_EACH (edge, visit->pattern->edges) {
        bool *done = &visit->edge_done[edge - visit->pattern->edges.items];
        variable_set ends = only(edge->ends[MOLT_OUT]) | only(edge->ends[MOLT_IN]);
        if (*done || ends & ~planner->now.bound || (!loops && ends == only(latest)))
            continue;
        struct plan_step step = {
            STEP_EDGE, edge_touches(edge, latest) ? latest : edge->ends[MOLT_IN], .reads = ends};
        step.link = link_towards(edge, step.variable, &step.other);
        emit(planner, step);
        *done = true;
        count++;
    }
    return count;
}

static bool needs_search(const struct planner *planner, const struct expression *condition)
{
    for (variable_set uses = rule_uses(planner->rule, condition->reads) & ~planner->now.valued;
         uses;)
        if (planner->rule->variables.items[take_first(&uses)].pattern)
            return true;
    return false;
}

static void check_all(struct planner *planner, struct visit *visit)
{
    const struct pattern *pattern = visit->pattern;
    check_edges(planner, visit, 0, true);
    FOR_EACH (limit, pattern->limits) {
        bool *done = &visit->limit_done[limit - pattern->limits.items];
        if (!*done && (*done = (planner->now.bound & only(limit->node)) != 0))
            emit(planner, (struct plan_step){STEP_DEGREE, limit->node, .link = limit->link,
                                             .most = limit->most, .reads = only(limit->node)});
    }
    for (int searching = 0; searching <= 1; searching++) {
        FOR_EACH (condition, pattern->conditions) {
            bool *done = &visit->condition_done[condition - pattern->conditions.items];
            variable_set reads = (*condition)->reads;
            if (*done || rule_nodes(planner->rule, reads) & ~planner->now.bound ||
                (!searching && needs_search(planner, *condition)))
                continue;
            give_values(planner, reads);
            emit(planner, (struct plan_step){STEP_TEST, .expression = *condition, .reads = reads});
            *done = true;
        }
    }
}

/* Emits a check for each link along which a pattern needs two or more further nodes. */
static void prune_by_degree(struct planner *planner, const struct pattern *pattern, unsigned node)
{
    variable_set distinct = pattern->own & ~only(node);
    if (!pattern->injective || !((pattern->own | pattern->apart) & only(node)))
        return;
    FOR_EACH (edge, pattern->edges) {
        molt_direction direction = edge->ends[MOLT_OUT] == node ? MOLT_OUT : MOLT_IN;
        unsigned count = 0, unbound = 0;
        const struct pattern_edge *first = NULL;
        FOR_EACH (other, pattern->edges) {
            variable_set end = distinct & only(other->ends[opposite_direction(direction)]);
            if (other->type != edge->type || other->ends[direction] != node || !end)
                continue;
            first = count++ ? first : other;
            unbound += !(end & planner->now.bound);
        }
        if (first == edge && unbound >= 2)
            emit(planner, (struct plan_step){STEP_DEGREE, node, .link = {edge->type, direction},
                                             .least = count, .most = NO_MOST, .reads = only(node)});
    }
}

static void add_distinctness(struct planner *planner, const struct visit *visit,
                             struct plan_step *step)
{
    const struct pattern *pattern = visit->pattern;
    const struct rule *rule = planner->rule;
    for (variable_set bound = planner->now.bound; bound;) {
        uint8_t other = (uint8_t)take_first(&bound);
        if (visit->symmetry.above[step->variable] & only(other))
            *APPEND(planner->builder, step->above) = other;
        else if (visit->symmetry.above[other] & only(step->variable))
            *APPEND(planner->builder, step->below) = other;
        else if (only(other) & (pattern->apart | (pattern->injective ? pattern->own : 0)) &&
                 schema_overlaps(rule->schema, step->type, rule->variables.items[other].type))
            *APPEND(planner->builder, step->apart) = other;
        else
            continue;
        step->reads |= only(other);
    }
}

static bool type_is_implied(const struct planner *planner, const struct pattern *pattern,
                            const struct plan_step *step)
{
    const struct schema *schema = planner->rule->schema;
    bool implied = step->kind == STEP_SCAN ||
                   (step->kind == STEP_BRIDGE &&
                    link_implies(schema, step->path.items[step->path.count - 1], step->type));
    FOR_EACH (edge, pattern->edges) {
        unsigned from;
        implied |= edge_touches(edge, step->variable) &&
                   link_implies(schema, link_towards(edge, step->variable, &from), step->type);
    }
    return implied && step->kind != STEP_PIN; /* which may name no node at all */
}

static void bind_next(struct planner *planner, struct visit *visit)
{
    const struct pattern *pattern = visit->pattern;
    struct progress *now = &planner->now;
    struct bridge bridge;
    struct next_node choice = next_node_choose(&planner->inputs, pattern, now->bound, &bridge);
    const unsigned node = choice.node->variable;
    if (choice.kind != STEP_PIN)
        hoist(planner);
    else
        give_values(planner, only(choice.from));
    struct plan_step step = {choice.kind, node, choice.from, choice.node->type,
                             .reads = choice.kind == STEP_SCAN ? 0 : only(choice.from)};
    step.estimate = visit->estimate *= choice.kind == STEP_PIN ? 1 : choice.yield;
    if (choice.key.value) {
        step.key = choice.key;
        step.reads = choice.key.value->reads;
        give_values(planner, step.reads);
        planner->plan->has_keys = true;
    } else if (choice.kind == STEP_FOLLOW) {
        step.link = link_towards(choice.edge, node, &step.other);
        visit->edge_done[choice.edge - pattern->edges.items] = true;
    } else if (choice.kind == STEP_BRIDGE) {
        for (unsigned i = 0; i < bridge.length; i++)
            *APPEND(planner->builder, step.path) = bridge.path[i];
        step.least = bridge.least;
        now->wanted &= ~(bridge.proves ? bridge.proves->reads : 0);
        FOR_EACH (condition, pattern->conditions)
            visit->condition_done[condition - pattern->conditions.items] |=
                *condition == bridge.proves;
    }
    double candidates =
        choice.kind == STEP_SCAN ? (double)planner->inputs.counts[step.type] : choice.yield;
    if (!now->has_split && candidates > SPLIT_CANDIDATES) {
        step.splits = choice.kind != STEP_BRIDGE;
        now->has_split = true;
    }
    add_distinctness(planner, visit, &step);
    size_t index = planner->plan->steps.count;
    emit(planner, step);
    now->bound |= only(node);
    now->valued &= choice.kind == STEP_PIN && choice.from == node ? now->valued : ~only(node);
    if (choice.kind == STEP_FOLLOW) {
        unsigned alternatives = check_edges(planner, visit, node, false);
        planner->plan->steps.items[index].alternatives = alternatives;
    }
    if (!type_is_implied(planner, pattern, &step))
        emit(planner, (struct plan_step){STEP_TYPE, node, .type = step.type, .reads = only(node)});
    prune_by_degree(planner, pattern, node);
    FOR_EACH (condition, pattern->conditions) {
        unsigned least;
        const struct pattern *required = required_pattern(planner->rule, *condition, &least);
        if (required && !visit->condition_done[condition - pattern->conditions.items] &&
            rule_nodes(planner->rule, (*condition)->reads) & ~now->bound)
            prune_by_degree(planner, required, node);
    }
}

static bool *flags_for(struct planner *planner, size_t count)
{
    return builder_allocate(planner->builder, count + 1);
}

/* Nodes that a symmetry exchanges have one type, and so their columns lie alike. */
static void mirror_columns(struct planner *planner, const struct symmetry *symmetry)
{
    const struct match_column *columns = planner->rule->columns.items;
    const size_t width = planner->rule->columns.count;
    size_t first[MOST_VARIABLES];
    for (size_t i = width; i--;)
        first[columns[i].node] = i;
    uint8_t *row = builder_allocate(planner->builder, symmetry->weight * width + 1);
    planner->plan->mirrors = row;
    for (size_t turn = 0; turn < symmetry->weight; turn++, row += width) {
        const uint8_t *image = symmetry->mirrors.items[turn].image;
        for (size_t i = 0; i < width; i++)
            row[first[image[columns[i].node]] + i - first[columns[i].node]] =
                (uint8_t)columns[i].variable;
    }
}

/* Symmetries that move none of the `fixed` nodes are broken. Returns the weight of a match. */
static uint64_t plan_pattern(struct planner *planner, const struct pattern *pattern,
                             variable_set fixed)
{
    struct visit *visit = builder_allocate(planner->builder, sizeof *visit);
    *visit = (struct visit){pattern, flags_for(planner, pattern->edges.count),
                            flags_for(planner, pattern->limits.count),
                            flags_for(planner, pattern->conditions.count), .estimate = 1};
    const bool listed = planner->plan->goal.purpose == PURPOSE_LIST && !planner->plan->goal.bare &&
                        pattern == &planner->rule->listed->pattern;
    symmetry_break(&visit->symmetry, planner->rule, pattern, fixed | planner->inputs.given,
                   listed ? planner->builder : NULL);
    if (listed)
        mirror_columns(planner, &visit->symmetry);
    FOR_EACH (node, pattern->nodes)
        if (!(pattern->own & only(node->variable)))
            emit(planner, (struct plan_step){STEP_TYPE, node->variable, .type = node->type,
                                             .reads = only(node->variable)});
    for (check_all(planner, visit); pattern->own & ~planner->now.bound; check_all(planner, visit))
        bind_next(planner, visit);
    return visit->symmetry.weight;
}

static void end(struct planner *planner, struct plan_step step)
{
    give_values(planner, step.reads);
    step.kind = STEP_END;
    emit(planner, step);
}

/* Returns to what held before the nested steps that follow the one at `index`. */
static void close_inner(struct planner *planner, size_t index, struct progress before)
{
    planner->plan->steps.items[index].inner = (unsigned)(planner->plan->steps.count - index - 1);
    planner->now = before;
}

static void plan_search(struct planner *planner, unsigned variable)
{
    const struct variable *search = &planner->rule->variables.items[variable];
    const variable_set wanted = planner->now.wanted;
    planner->now.wanted = search->uses & ~only(variable);
    hoist(planner);
    planner->now.wanted = wanted;

    const struct progress before = planner->now;
    size_t index = planner->plan->steps.count;
    emit(planner, (struct plan_step){STEP_SEARCH, .variable = variable})->tally = search->tally;
    planner->now = (struct progress){before.bound,  before.valued, search->uses & ~only(variable),
                                     search->tally, true,          true};
    variable_set reads = search->expression ? search->expression->reads : 0;
    uint64_t weight =
        plan_pattern(planner, search->pattern, search->expression ? ~(variable_set)0 : 0);
    end(planner,
        (struct plan_step){.expression = search->expression, .weight = weight, .reads = reads});
    close_inner(planner, index, before);
}

static void plan_block(struct planner *planner, const struct block *block)
{
    const struct rule *rule = planner->rule;
    planner->now.wanted |= block_uses(rule, block);
    bool idle =
        !block->changes && !block->children.count && !(block == &rule->root && rule->results.count);
    uint64_t weight = plan_pattern(planner, &block->pattern, idle ? 0 : ~(variable_set)0);
    variable_set reads = block_change_reads(block);
    give_values(planner, reads);
    emit(planner,
         (struct plan_step){STEP_RECORD, .block = block, .weight = weight, .reads = reads});
    FOR_EACH (child, block->children) {
        const struct progress before = planner->now;
        size_t index = planner->plan->steps.count;
        emit(planner, (struct plan_step){STEP_EACH, .block = *child});
        planner->now.wanted = 0;
        plan_block(planner, *child);
        end(planner, (struct plan_step){0});
        close_inner(planner, index, before);
    }
}

static void plan_goal(struct planner *planner)
{
    const struct rule *rule = planner->rule;
    const enum plan_purpose purpose = planner->plan->goal.purpose;
    struct plan_step last = {.weight = 1, .last = true};
    if (purpose == PURPOSE_APPLY) {
        FOR_EACH (result, rule->results)
            last.reads |= only(*result);
        plan_block(planner, &rule->root);
    } else {
        const struct block *block = purpose == PURPOSE_FIND ? &rule->root : rule->listed;
        const bool ends_with_ids = purpose == PURPOSE_FIND || planner->plan->goal.bare;
        if (ends_with_ids)
            last.reads = block->pattern.own;
        else if (purpose == PURPOSE_LIST)
            FOR_EACH (column, rule->columns)
                last.reads |= only(column->variable);
        planner->now.wanted = rule_uses(rule, pattern_reads(&block->pattern) | last.reads);
        if (block != &rule->root)
            plan_pattern(planner, &rule->root.pattern, 0);
        last.weight = plan_pattern(planner, &block->pattern,
                                   ends_with_ids             ? ~(variable_set)0
                                   : purpose == PURPOSE_LIST ? rule->abridged
                                                             : 0);
    }
    end(planner, last);
}

/* Goes backwards from an end, and returns what the steps from `first` on read. */
static variable_set plan_messages(struct planner *planner, struct plan_step *first,
                                  unsigned *supersteps)
{
    if (first->kind == STEP_END)
        return first->live = first->reads;
    unsigned inner = 0;
    variable_set live = first->reads | plan_messages(planner, first + 1 + first->inner, supersteps);
    if (first->inner)
        live |= plan_messages(planner, first + 1, &inner);
    first->supersteps = inner + 1;
    *supersteps += first->supersteps + (unsigned)first->path.count;
    for (variable_set carried = first->live = live & first->known; carried;) {
        uint8_t index = (uint8_t)take_first(&carried);
        enum variable_kind kind = planner->rule->variables.items[index].kind;
        if (kind == VARIABLE_NODE || kind == VARIABLE_CREATED)
            *APPEND(planner->builder, first->carried_nodes) = index;
        else if (kind != VARIABLE_PARAMETER) /* every partition has those */
            *APPEND(planner->builder, first->carried_values) = index;
    }
    return live;
}

static void make(void *context)
{
    struct planner *planner = context;
    FOR_EACH (variable, planner->rule->variables)
        if (variable->kind == VARIABLE_PARAMETER)
            planner->now.valued |= variable->uses;
    planner->now.valued |= planner->inputs.given;
    planner->now.tally = TALLY_COUNT;
    plan_goal(planner);
    unsigned supersteps = 0;
    plan_messages(planner, planner->plan->steps.items, &supersteps);
}

molt_status search_plan_make(struct search_plan *plan, const struct rule *rule,
                             struct plan_goal goal, const uint64_t *counts, molt_error *error)
{
    *plan = (struct search_plan){rule, .goal = goal};
    struct planner planner = {plan, &plan->builder, rule, .inputs = {rule, counts, goal.given}};
    return builder_run(&plan->builder, make, &planner, error);
}
