/*
 * Runs a search plan on batches of partial matches. searcher_run goes through the steps for as long
 * as they only check or compute, each in a tight loop over the batch. A step that binds a node
 * calls it again on the rest of the plan, for each batch of candidates. So the C stack holds the
 * loops, and matches come in the order in which backtracking would find them.
 */
#include "core/rewrite/match/local_search.h"

#include "core/graph/store/stopping.h"
#include "core/rewrite/match/candidates.h"
#include "core/rewrite/match/rounds.h"
#include "core/rewrite/model/attribute_index.h"
#include "support/error.h"

#include <stdlib.h>

/* Keeps the rows of the batch, as `row`, for which the condition holds. */
#define KEEP_ROWS(batch, row, condition)                                                           \
    do {                                                                                           \
        size_t kept = 0;                                                                           \
        for (size_t i = 0; i < (batch)->count; i++) {                                              \
            const frame_row(row) = (batch)->rows[kept] = (batch)->rows[i];                         \
            kept += (condition);                                                                   \
        }                                                                                          \
        (batch)->count = kept;                                                                     \
    } while (0)

static void check_edge(const struct typed_graph *graph, const struct plan_step *step,
                       struct batch *batch)
{
    const molt_node *from = batch->frame->nodes[step->other],
                    *to = batch->frame->nodes[step->variable];
    if (graph->forms[step->link.edge].is_single) {
        const struct singles singles = graph->forms[step->link.edge].singles[step->link.direction];
        KEEP_ROWS(batch, row, singles_has(&singles, from[row], to[row]));
    } else {
        KEEP_ROWS(batch, row, link_leads(graph, step->link, from[row], to[row]));
    }
}

static bool are_matched_nodes(const struct rule *rule, const struct expression *expression)
{
    return expression->kind == EXPRESSION_COMPARE &&
           expression->operands[0]->kind == EXPRESSION_VARIABLE &&
           expression->operands[1]->kind == EXPRESSION_VARIABLE &&
           !(expression->reads & ~rule->node_variables);
}

static NEVER_INLINE void test(struct searcher *searcher, const struct plan_step *step,
                              struct batch *batch)
{
    const struct expression *expression = step->expression;
    if (are_matched_nodes(searcher->rule, expression)) {
        const molt_node *left = batch->frame->nodes[expression->operands[0]->detail];
        const molt_node *right = batch->frame->nodes[expression->operands[1]->detail];
        const struct typed_graph *graph = searcher->graph;
        KEEP_ROWS(batch, row,
                  0 != (expression->detail & (left[row] == right[row] ? ORDER_EQUAL
                                              : (int64_t)typed_id(graph, left[row]) <
                                                      (int64_t)typed_id(graph, right[row])
                                                  ? ORDER_LESS
                                                  : ORDER_GREATER)));
        return;
    }
    struct inputs inputs;
    inputs_list(&inputs, searcher->rule, step->reads);
    KEEP_ROWS(
        batch, row,
        step_passes(step, read_row(searcher, &inputs, batch->frame, row), &searcher->scratch));
}

static NEVER_INLINE void search_inside(struct searcher *searcher, const struct plan_step *step,
                                       const struct batch *batch, molt_value *results)
{
    struct frame *own = frame_of(searcher, step);
    if (own && !own->tallies)
        own->tallies = searcher_allocate(searcher, FRAME_ROWS * sizeof *own->tallies);
    if (!own || !own->tallies)
        return;
    for (size_t i = 0; i < batch->count; i++)
        own->tallies[own->origins[i] = batch->rows[i]] = (struct tally){.kind = step->tally};
    const uint64_t work = searcher->work, budget = searcher->budget;
    const bool keeps_order = searcher->keeps_order;
    searcher->keeps_order = false; /* its result does not depend on the order, but its work does */
    searcher->budget = UINT64_MAX;
    searcher_run(searcher, step + 1,
                 &(struct batch){batch->frame, own->origins, batch->count, own->tallies, all_rows});
    searcher->work = keeps_order ? work + batch->count : searcher->work;
    searcher->budget = budget;
    searcher->keeps_order = keeps_order;
    for (size_t i = 0; i < batch->count; i++)
        results[batch->rows[i]] = tally_result(&own->tallies[batch->rows[i]]);
}

static NEVER_INLINE void compute(struct searcher *searcher, const struct plan_step *step,
                                 const struct batch *batch, molt_value *results)
{
    struct inputs inputs;
    inputs_list(&inputs, searcher->rule, step->reads);
    for (const frame_row *row = batch->rows; row < batch->rows + batch->count; row++)
        results[*row] = evaluate(step->expression, read_row(searcher, &inputs, batch->frame, *row),
                                 &searcher->scratch);
}

static void give_values(struct searcher *searcher, const struct plan_step *step,
                        const struct batch *batch)
{
    molt_value *results = value_column(searcher, batch->frame, step->variable);
    const frame_row *row = batch->rows, *end = row + batch->count;
    molt_node *const *nodes = batch->frame->nodes;
    if (!results)
        return;
    struct number_column numbers;
    if (step->kind == STEP_LOAD && step->type != ATTRIBUTE_LABEL &&
        number_column_open(&numbers, searcher->graph, step->type)) {
        for (const molt_node *owners = nodes[step->other]; row < end; row++)
            results[*row] = number_column_at(&numbers, owners[*row]);
    } else if (step->kind == STEP_LOAD) {
        for (; row < end; row++)
            results[*row] = step_load(searcher->graph, step, nodes[step->other][*row]);
    } else if (step->kind == STEP_MEASURE) {
        const struct measure measure = searcher->rule->variables.items[step->variable].measure;
        for (; row < end; row++)
            results[*row] = measure_at(searcher->graph, measure, nodes[step->other][*row],
                                       nodes[measure.other][*row], &searcher->positions,
                                       &searcher->scratch.failed);
    } else if (step->kind == STEP_NAME) {
        struct typed_graph *graph = searcher->matcher->graph;
        for (uint64_t fresh = atomic_fetch_add(&graph->fresh, batch->count); row < end; row++)
            results[*row] = molt_integer((int64_t)cluster_own_id(graph->cluster, fresh++));
    } else {
        (step->kind == STEP_SEARCH ? search_inside : compute)(searcher, step, batch, results);
    }
}

static NEVER_INLINE void record(struct searcher *searcher, const struct plan_step *step,
                                const struct batch *batch)
{
    struct match_table *table = &searcher->matcher->table;
    const struct block *block = step->block;
    const struct frame *frame = batch->frame;
    struct rows *rows = match_table_rows(table, searcher->page, block);
    rows->matches += step->weight * batch->count;
    if (!block->changes)
        return;
    const size_t width = block->row.count;
    uint64_t *ids = (uint64_t *)buffer_extend(&rows->ids, batch->count * width * sizeof *ids);
    if (!ids) {
        searcher_halt(searcher, MOLT_ERROR_MEMORY);
        return;
    }
    for (size_t column = 0; column < width; column++) {
        const unsigned variable = block->row.items[column];
        const molt_node *nodes = frame->nodes[variable];
        const molt_value *values = frame->values[variable];
        const frame_row *row = batch->rows, *end = row + batch->count;
        uint64_t *id = ids + column;
        if (searcher->rule->variables.items[variable].kind != VARIABLE_NODE)
            for (; row < end; row++, id += width)
                *id = (uint64_t)values[*row].as.integer;
        else if (searcher->graph->store->names.are_implicit)
            for (; row < end; row++, id += width)
                *id = nodes[*row];
        else
            for (; row < end; row++, id += width)
                *id = typed_id(searcher->graph, nodes[*row]);
    }
    rows->count += batch->count;
    if (!block->assignments.count)
        return;
    struct inputs inputs;
    inputs_list(&inputs, searcher->rule, step->reads);
    for (size_t i = 0; i < batch->count && !searcher->halted; i++) {
        searcher->status = match_table_record_values(
            table, rows, block, read_row(searcher, &inputs, frame, batch->rows[i]),
            &searcher->scratch, &searcher->error);
        searcher->halted = searcher->status < 0;
    }
}

static NEVER_INLINE void run_each(struct searcher *searcher, const struct plan_step *step,
                                  struct batch batch)
{
    frame_row rows[FRAME_ROWS];
    batch.rows = memcpy(rows, batch.rows, batch.count * sizeof *rows);
    searcher_run(searcher, step + 1, &batch);
}

static NEVER_INLINE void arrive(struct searcher *searcher, const struct plan_step *step,
                                const struct batch *batch)
{
    struct query *query = searcher->query;
    const frame_row *row = batch->rows, *end = row + batch->count;
    struct inputs inputs;
    inputs_list(&inputs, searcher->rule, step->reads);
    const molt_value *terms = step->expression && step->expression->kind == EXPRESSION_VARIABLE &&
                                      inputs.count > inputs.nodes
                                  ? batch->frame->values[inputs.variables[0]]
                                  : NULL;
    for (; batch->tallies && terms && row < end; row++)
        tally_add(&batch->tallies[batch->origins[*row]], step->weight, terms[*row]);
    for (; batch->tallies && row < end; row++)
        tally_add(&batch->tallies[batch->origins[*row]], step->weight,
                  step->expression
                      ? step_contribution(step, read_row(searcher, &inputs, batch->frame, *row),
                                          &searcher->scratch)
                      : VALUE_NULL);
    if (!step->last)
        return;
    /* Matches that are found now will save the next searches from passing this way again. */
    if (!searcher->count && query->plan->goal.purpose == PURPOSE_FIND)
        searcher->budget = 2 * searcher->work + 8;
    searcher->count += step->weight * batch->count;
    for (; query->visit && row < end && !searcher->halted; row++)
        if (!query->visit(query->context, read_row(searcher, &inputs, batch->frame, *row)))
            searcher_halt(searcher, MOLT_OK);
}

static bool bind(struct searcher *searcher, const struct plan_step *step, struct batch *batch)
{
    /* A search for a first match must not begin by copying a hub's list. */
    if (step->splits && searcher->leads && step->kind != STEP_PIN &&
        (step->kind == STEP_SCAN || searcher->query->plan->goal.purpose != PURPOSE_FIND))
        rounds_run(searcher, step, batch);
    else if (candidates_bind_in_place(searcher, step, batch))
        return true;
    else
        candidates_run(searcher, step, batch);
    return false;
}

/* The strings that its steps make last until it returns. */
void searcher_run(struct searcher *searcher, const struct plan_step *step, struct batch *batch)
{
    const struct typed_graph *graph = searcher->graph;
    const struct arena mark = searcher->scratch.arena;
    molt_node *const *nodes = batch->frame->nodes;
    for (; batch->count && !searcher->halted; step += 1 + step->inner) {
        switch (step->kind) {
        case STEP_EDGE:
            check_edge(graph, step, batch);
            break;
        case STEP_TYPE:
            KEEP_ROWS(batch, row,
                      node_set_has(&graph->members[step->type], nodes[step->variable][row]));
            break;
        case STEP_DEGREE:
            KEEP_ROWS(batch, row, degree_fits(graph, step, nodes[step->variable][row]));
            break;
        case STEP_TEST:
            test(searcher, step, batch);
            break;
        case STEP_IDENTIFY: /* which read_row does */
            break;
        case STEP_LOAD:
        case STEP_MEASURE:
        case STEP_NAME:
        case STEP_SEARCH:
        case STEP_COMPUTE:
            give_values(searcher, step, batch);
            break;
        case STEP_RECORD:
            record(searcher, step, batch);
            break;
        case STEP_EACH:
            run_each(searcher, step, *batch);
            break;
        case STEP_END:
            arrive(searcher, step, batch);
            batch->count = 0;
            break;
        default:
            batch->count = bind(searcher, step, batch) ? batch->count : 0;
        }
    }
    arena_rewind(&searcher->scratch.arena, mark);
}

static bool prepare_lookups(struct typed_graph *graph, const struct search_plan *plan)
{
    FOR_EACH (step, plan->steps)
        if (step->key.value && !attribute_index_open(graph, step->type, step->key.attribute))
            return false;
    attribute_indexes_review(graph);
    return true;
}

molt_status local_search_run(struct matcher *matcher, struct query *query, molt_error *error)
{
    if (query->plan->has_keys && !prepare_lookups(matcher->graph, query->plan))
        return error_from_status(error, MOLT_ERROR_MEMORY);
    if (!matcher->searchers) {
        size_t bytes = (matcher->settings.threads + (size_t)1) * sizeof(struct searcher);
        if (!(matcher->searchers = aligned_alloc(_Alignof(struct searcher), bytes)))
            return error_from_status(error, MOLT_ERROR_MEMORY);
        memset(matcher->searchers, 0, bytes);
        matcher->searchers->leads = true;
    }
    struct searcher *leader = matcher->searchers;
    searcher_reset(leader, matcher, query);
    struct frame *start = frame_at(leader, 0);
    if (start)
        searcher_run(leader, query->plan->steps.items,
                     &(struct batch){start, &(frame_row){0}, .count = 1});
    if (leader->scratch.failed)
        searcher_halt(leader, MOLT_ERROR_MEMORY);
    /* A later halt for another reason must not hide that matches were passed over. */
    if (leader->halted && stop_is_heard(graph_stop(matcher->graph->store)))
        searcher_halt(leader, MOLT_ERROR_STOPPED);
    query->count = leader->count;
    query->work = leader->work;
    query->cut_short = leader->halted;
    if (leader->status < 0 && error)
        *error = leader->error;
    return leader->status;
}

void local_search_release(struct matcher *matcher)
{
    for (unsigned i = 0; matcher->searchers && i <= matcher->settings.threads; i++)
        searcher_release(&matcher->searchers[i]);
    free(matcher->searchers);
    matcher->searchers = NULL;
}
