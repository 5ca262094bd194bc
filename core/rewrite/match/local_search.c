/*
 * Runs a search plan by backtracking. `run` goes through the steps for as long as they only check
 * or compute. At a step that binds a node, it calls itself on the rest of the plan once for each
 * candidate, so the C stack holds the loops and the searcher holds the partial match. Where several
 * edges lead from bound nodes to the next one, the shortest list is walked and the others filter
 * it.
 *
 * One searcher, the leader, starts the plan on the calling thread. The planner marks one loop as
 * the step that splits, and the leader takes its candidates in rounds that double in size. When the
 * plan counts or applies, and enough work has been done to pay for waking the threads, each round
 * is shared among them. Each has a searcher of its own, with a copy of the partial match.
 *
 * The graph does not change within a round. Between two rounds, if no cursor is open, the store may
 * swap backends, and a rule whose changes cannot affect its matches has those found so far
 * rewritten, which keeps the match table small.
 *
 * A search for a first match, and a listing, try candidates in the order of their numbers, and
 * count their work in a way that no backend changes. So they find the same matches in the same
 * order.
 *
 * A function that runs steps returns false to end the innermost search, or all if `halted` is set.
 */
#include "core/rewrite/match/local_search.h"
#include "core/graph/store/query.h"
#include "core/graph/store/walk.h"
#include "core/rewrite/apply/rewrite.h"
#include "core/rewrite/model/sorted_ends.h"
#include "datastructures/vector/sort.h"
#include "support/error.h"

#include <stdlib.h>

enum {
    FIRST_ROUND = 4,
    LAST_ROUND = 16384,
    LEAST_PARALLEL_WORK = 2048, /* done alone, before the threads are woken */
    LEAST_FLUSH_BYTES = 1 << 16,
    FILTER_NODES = 128
};

struct searcher {
    _Alignas(THREAD_POOL_APART) struct matcher *matcher;
    const struct typed_graph *graph;
    struct query *query;
    struct tally *tally; /* of the innermost search */
    uint64_t work, budget, count;
    unsigned page, cursors;
    bool leads, halted, keeps_order;
    molt_status status;
    struct scratch scratch;

    molt_node *stack; /* candidates that wait */
    size_t stacked, stack_capacity;
    uint8_t *ways; /* by node; all zeros, except while a bridge takes one step */
    size_t ways_capacity;
    struct position_cache positions;

    molt_node nodes[MOST_VARIABLES];
    molt_value values[MOST_VARIABLES];
    molt_error error;
};

static bool run(struct searcher *searcher, const struct plan_step *step);

static bool halt(struct searcher *searcher, molt_status status)
{
    searcher->halted = true;
    searcher->status = error_from_status(&searcher->error, status);
    return false;
}

static ALWAYS_INLINE bool is_admitted(const struct searcher *searcher, const struct plan_step *step,
                                      molt_node node)
{
    bool admitted = true;
    for (size_t i = 0; i < step->apart.count; i++)
        admitted &= searcher->nodes[step->apart.items[i]] != node;
    for (size_t i = 0; i < step->above.count; i++)
        admitted &= searcher->nodes[step->above.items[i]] < node;
    for (size_t i = 0; i < step->below.count; i++)
        admitted &= searcher->nodes[step->below.items[i]] > node;
    return admitted;
}

/* Whether all that is left to do with a candidate is to count it. */
static bool only_counts(const struct searcher *searcher, const struct plan_step *next)
{
    if (next->kind == STEP_RECORD)
        return !next->block->changes && next[1].kind == STEP_END && !next[1].last;
    return next->kind == STEP_END && next->last && !searcher->query->visit;
}

/* Binds the step's variable to each candidate that is admitted, and goes on at `next`. */
static ALWAYS_INLINE bool offer(struct searcher *searcher, const struct plan_step *step,
                                const struct plan_step *next, const molt_node *nodes, size_t count)
{
    if (count > 1 && only_counts(searcher, next)) {
        uint64_t admitted = 0;
        for (size_t i = 0; i < count; i++)
            admitted += is_admitted(searcher, step, nodes[i]);
        *(next->block
              ? &match_table_rows(&searcher->matcher->table, searcher->page, next->block)->matches
              : &searcher->count) += admitted * next->weight;
        searcher->work += count;
        return true;
    }
    for (size_t i = 0; i < count; i++) {
        if (UNLIKELY(++searcher->work > searcher->budget))
            return halt(searcher, MOLT_OK);
        searcher->nodes[step->variable] = nodes[i];
        if (is_admitted(searcher, step, nodes[i]) && !run(searcher, next))
            return false;
    }
    return true;
}

static bool offer_one(struct searcher *searcher, const struct plan_step *step, molt_node node)
{
    return offer(searcher, step, step + 1, &node, 1);
}

static bool push(void *context, molt_node node)
{
    struct searcher *searcher = context;
    if (UNLIKELY(searcher->stacked == searcher->stack_capacity) &&
        !grow_array(&searcher->stack, &searcher->stack_capacity, searcher->stacked + 1,
                    sizeof node))
        return halt(searcher, MOLT_ERROR_MEMORY);
    searcher->stack[searcher->stacked++] = node;
    return true;
}

static bool scan(struct searcher *searcher, const struct plan_step *step, size_t begin, size_t end)
{
    const struct node_set *members = &searcher->graph->members[step->type];
    for (molt_node node = node_set_next(members, begin); node < end;
         node = node_set_next(members, node + (size_t)1))
        if (!offer_one(searcher, step, node))
            return false;
    return true;
}

/* Of the step and its alternatives, the one with the shortest list. */
static const struct plan_step *shortest_way(const struct searcher *searcher,
                                            const struct plan_step *step)
{
    const struct typed_graph *graph = searcher->graph;
    const struct plan_step *best = step;
    size_t least = SIZE_MAX;
    for (const struct plan_step *way = step; way <= step + step->alternatives && least > 1; way++) {
        size_t degree = store_degree(graph->store, typed_layer(graph, way->link.edge),
                                     searcher->nodes[way->other], way->link.direction);
        if (degree < least) {
            least = degree;
            best = way;
        }
    }
    return best;
}

/* Offers those of the nodes that all the other ways lead to as well. */
static NEVER_INLINE bool offer_common(struct searcher *searcher, const struct plan_step *step,
                                      const struct plan_step *taken, molt_span span)
{
    const struct typed_graph *graph = searcher->graph;
    const struct plan_step *next = step + 1 + step->alternatives;
    molt_node buffers[2][FILTER_NODES];
    for (size_t first = 0; first < span.count; first += FILTER_NODES) {
        const molt_node *nodes = span.nodes + first;
        size_t count = size_min(span.count - first, FILTER_NODES), turn = 0;
        searcher->work += count;
        for (const struct plan_step *way = step; way < next && count; way++) {
            if (way == taken)
                continue;
            molt_node from = searcher->nodes[way->other], *kept = buffers[turn++ % 2];
            size_t offered = count;
            if (offered > 2 && !graph->loop_count) {
                count = store_filter(graph->store, typed_layer(graph, way->link.edge), from,
                                     way->link.direction, nodes, offered, kept);
            } else {
                count = 0;
                for (size_t i = 0; i < offered; i++)
                    if (link_leads(graph, way->link, from, nodes[i]))
                        kept[count++] = nodes[i];
            }
            nodes = kept;
        }
        if (!offer(searcher, step, next, nodes, count))
            return false;
    }
    return true;
}

/* One at a time, so that the work does not depend on how a list is cut into spans. */
static bool offer_each(struct searcher *searcher, const struct plan_step *step,
                       const struct plan_step *way, const molt_node *nodes, size_t count)
{
    for (const molt_node *node = nodes; node < nodes + count; node++)
        if (!(step->alternatives ? offer_common(searcher, step, way, (molt_span){node, 1})
                                 : offer_one(searcher, step, *node)))
            return false;
    return true;
}

static NEVER_INLINE bool follow_hub(struct searcher *searcher, const struct plan_step *step,
                                    const struct plan_step *way)
{
    const struct list *sorted =
        sorted_ends_of(searcher->matcher->graph, way->link, searcher->nodes[way->other]);
    if (!sorted)
        return halt(searcher, MOLT_ERROR_MEMORY);
    struct list_cursor cursor;
    for (struct span span = list_first(sorted, &cursor); span.count; span = list_next(&cursor))
        if (!offer_each(searcher, step, way, span.keys, span.count))
            return false;
    return true;
}

static NEVER_INLINE bool follow_in_order(struct searcher *searcher, const struct plan_step *step)
{
    const struct typed_graph *graph = searcher->graph;
    const struct plan_step *way = step->alternatives ? shortest_way(searcher, step) : step;
    const molt_node from = searcher->nodes[way->other];
    struct layer *layer = typed_layer(graph, way->link.edge);
    molt_node nodes[FEW_ENDS];
    size_t count = store_degree(graph->store, layer, from, way->link.direction);
    if (count && count <= FEW_ENDS) {
        molt_cursor cursor;
        count = 0;
        for (molt_span span =
                 store_neighbors(graph->store, layer, from, way->link.direction, &cursor);
             span.count; span = walk_on(&cursor))
            for (size_t i = 0; i < span.count; i++)
                nodes[count++] = span.nodes[i];
        if (count > 1)
            keys_sort(nodes, count, false);
    }
    return (count > FEW_ENDS ? follow_hub(searcher, step, way)
                             : offer_each(searcher, step, way, nodes, count)) &&
           (!typed_has_loop(graph, way->link.edge, from) ||
            offer_common(searcher, step, way, (molt_span){&from, 1}));
}

static NEVER_INLINE bool follow(struct searcher *searcher, const struct plan_step *step)
{
    const struct typed_graph *graph = searcher->graph;
    const struct plan_step *way = step->alternatives ? shortest_way(searcher, step) : step;
    const molt_node from = searcher->nodes[way->other];
    molt_cursor cursor;
    molt_span span = store_neighbors(graph->store, typed_layer(graph, way->link.edge), from,
                                     way->link.direction, &cursor);
    bool going = true;
    searcher->cursors++;
    for (; span.count; span = walk_on(&cursor)) {
        going = step->alternatives ? offer_common(searcher, step, way, span)
                                   : offer(searcher, step, step + 1, span.nodes, span.count);
        if (!going)
            break;
    }
    searcher->cursors--;
    if (going && typed_has_loop(graph, way->link.edge, from))
        going = offer_common(searcher, step, way, (molt_span){&from, 1});
    return going;
}

static bool count_way(void *context, molt_node node)
{
    struct searcher *searcher = context;
    if (!searcher->ways[node] && !push(searcher, node))
        return false;
    searcher->ways[node] = (uint8_t)(searcher->ways[node] + (searcher->ways[node] < UINT8_MAX));
    return true;
}

/* Replaces the nodes on the stack from `base` on by those that the link leads to in enough ways. */
static void cross(struct searcher *searcher, size_t base, struct link link, unsigned least)
{
    const size_t end = searcher->stacked;
    for (size_t i = base; i < end && !searcher->halted; i++)
        typed_visit_ends(searcher->graph, link.edge, link.direction, searcher->stack[i], count_way,
                         searcher);
    size_t kept = base;
    for (size_t i = end; i < searcher->stacked; i++) {
        molt_node node = searcher->stack[i];
        searcher->stack[kept] = node;
        kept += searcher->ways[node] >= least;
        searcher->ways[node] = 0;
    }
    searcher->work += searcher->stacked - end;
    searcher->stacked = kept;
}

static NEVER_INLINE bool bridge(struct searcher *searcher, const struct plan_step *step)
{
    size_t limit = molt_node_limit(searcher->graph->store), base = searcher->stacked;
    if (limit > searcher->ways_capacity) {
        free(searcher->ways);
        searcher->ways = calloc(2 * limit, 1);
        searcher->ways_capacity = searcher->ways ? 2 * limit : 0;
        if (!searcher->ways)
            return halt(searcher, MOLT_ERROR_MEMORY);
    }
    push(searcher, searcher->nodes[step->other]);
    for (size_t hop = 0; hop < step->path.count; hop++)
        cross(searcher, base, step->path.items[hop], hop + 1 == step->path.count ? step->least : 1);
    if (searcher->keeps_order && searcher->stacked > base)
        keys_sort(searcher->stack + base, searcher->stacked - base, false);
    bool going = !searcher->halted;
    for (size_t i = base; going && i < searcher->stacked; i++)
        going = offer_one(searcher, step, searcher->stack[i]);
    searcher->stacked = base;
    return going;
}

/* The candidates are node numbers for a scan, and otherwise places on the leader's stack. */
struct round {
    struct searcher *leader;
    const struct plan_step *step;
    bool parallel;
};

static bool run_chunk(void *context, unsigned worker, size_t begin, size_t end)
{
    const struct round *round = context;
    struct searcher *searcher = round->leader + (round->parallel ? 1 + worker : 0);
    if (round->step->kind == STEP_SCAN)
        return scan(searcher, round->step, begin, end);
    for (size_t i = begin; i < end; i++)
        if (!offer_one(searcher, round->step, round->leader->stack[i]))
            return false;
    return true;
}

static void reset_searcher(struct searcher *searcher, struct matcher *matcher, struct query *query)
{
    searcher->matcher = matcher;
    searcher->graph = matcher->graph;
    searcher->query = query;
    searcher->work = searcher->count = searcher->stacked = searcher->cursors = 0;
    searcher->budget = UINT64_MAX;
    searcher->keeps_order =
        query->plan->goal.purpose == PURPOSE_FIND || query->plan->goal.purpose == PURPOSE_LIST;
    searcher->halted = searcher->scratch.failed = false;
    searcher->status = MOLT_OK;
}

static void run_in_parallel(struct round *round, size_t begin, size_t end)
{
    struct searcher *leader = round->leader;
    const unsigned threads = leader->matcher->settings.threads;
    const size_t variables = leader->query->plan->rule->variables.count;
    for (struct searcher *helper = leader + 1; helper <= leader + threads; helper++) {
        reset_searcher(helper, leader->matcher, leader->query);
        helper->page = (unsigned)(helper - leader - 1);
        memcpy(helper->nodes, leader->nodes, variables * sizeof *leader->nodes);
        memcpy(helper->values, leader->values, variables * sizeof *leader->values);
    }
    thread_pool_for(leader->matcher->pool, begin, end, 1 + (end - begin) / 32 / threads, run_chunk,
                    round);
    for (struct searcher *helper = leader + 1; helper <= leader + threads; helper++) {
        leader->count += helper->count;
        leader->work += helper->work;
        leader->scratch.failed |= helper->scratch.failed;
        if (helper->halted && !leader->halted) {
            halt(leader, helper->status);
            leader->error = helper->error;
        }
    }
}

static void pause_between_rounds(struct searcher *leader, uint64_t work)
{
    struct match_table *table = &leader->matcher->table;
    molt_status status = MOLT_OK;
    if (query_streams(leader->query, leader->graph) &&
        match_table_bytes(table) >= LEAST_FLUSH_BYTES)
        status = rewrite_matches(table);
    if (status >= 0)
        status = matcher_pause(leader->matcher, 0, work);
    if (status < 0)
        halt(leader, status);
}

static NEVER_INLINE bool split_candidates(struct searcher *leader, const struct plan_step *step)
{
    const struct typed_graph *graph = leader->graph;
    const enum plan_purpose purpose = leader->query->plan->goal.purpose;
    const bool scans = step->kind == STEP_SCAN;
    const bool threaded = leader->matcher->settings.threads > 1 &&
                          (purpose == PURPOSE_APPLY || purpose == PURPOSE_COUNT);
    const size_t base = leader->stacked, start = leader->work;
    if (!scans)
        typed_visit_ends(graph, step->link.edge, step->link.direction, leader->nodes[step->other],
                         push, leader);
    if (!scans && leader->keeps_order && leader->stacked > base)
        keys_sort(leader->stack + base, leader->stacked - base, false);
    const size_t limit = scans ? molt_node_limit(graph->store) : leader->stacked;
    struct round round = {leader, step, false};
    for (size_t begin = scans ? 0 : base, size = FIRST_ROUND; !leader->halted;) {
        begin = scans ? node_set_next(&graph->members[step->type], begin) : begin;
        if (begin >= limit)
            break;
        size_t end = size_min(begin + size, limit), before = leader->work;
        round.parallel = threaded && before - start >= LEAST_PARALLEL_WORK;
        if (round.parallel)
            run_in_parallel(&round, begin, end);
        else
            run_chunk(&round, 0, begin, end);
        if (!leader->halted && !leader->cursors)
            pause_between_rounds(leader, leader->work - before);
        begin = end;
        size = size_min(2 * size, LAST_ROUND);
    }
    leader->stacked = base;
    return !leader->halted;
}

static NEVER_INLINE bool search_inside(struct searcher *searcher, const struct plan_step *step)
{
    struct tally tally = {.kind = step->tally}, *outer = searcher->tally;
    const uint64_t work = searcher->work, budget = searcher->budget;
    const bool keeps_order = searcher->keeps_order;
    searcher->tally = &tally;
    searcher->keeps_order = false; /* its result does not depend on the order, but its work does */
    searcher->budget = UINT64_MAX;
    run(searcher, step + 1);
    searcher->work = keeps_order ? work + 1 : searcher->work;
    searcher->budget = budget;
    searcher->keeps_order = keeps_order;
    searcher->tally = outer;
    searcher->values[step->variable] = tally_result(&tally);
    return !searcher->halted;
}

/* The strings that it makes last for as long as the steps that follow. */
static NEVER_INLINE bool compute(struct searcher *searcher, const struct plan_step *step)
{
    struct arena mark = searcher->scratch.arena;
    searcher->values[step->variable] =
        evaluate(step->expression, searcher->values, &searcher->scratch);
    bool going = run(searcher, step + 1);
    arena_rewind(&searcher->scratch.arena, mark);
    return going;
}

static bool arrive(struct searcher *searcher, const struct plan_step *step)
{
    struct query *query = searcher->query;
    if (step->nested)
        return tally_add(searcher->tally, step->weight,
                         step_contribution(step, searcher->values, &searcher->scratch));
    if (!step->last)
        return true;
    /* Matches that are found now will save the next searches from passing this way again. */
    if (!searcher->count && query->plan->goal.purpose == PURPOSE_FIND)
        searcher->budget = 2 * searcher->work + 8;
    searcher->count += step->weight;
    return !query->visit || query->visit(query->context, searcher->values) ||
           halt(searcher, MOLT_OK);
}

static bool record(struct searcher *searcher, const struct plan_step *step)
{
    searcher->status = match_table_record(&searcher->matcher->table, searcher->page, step,
                                          searcher->values, &searcher->scratch, &searcher->error);
    searcher->halted = searcher->status < 0;
    return !searcher->halted;
}

static bool bind(struct searcher *searcher, const struct plan_step *step)
{
    /* A search for a first match must not begin by copying a hub's list. */
    if (step->splits && searcher->leads &&
        (step->kind == STEP_SCAN || searcher->query->plan->goal.purpose != PURPOSE_FIND))
        return split_candidates(searcher, step);
    if (step->kind == STEP_FOLLOW)
        return (searcher->keeps_order ? follow_in_order : follow)(searcher, step);
    if (step->kind == STEP_SCAN)
        return scan(searcher, step, 0, MOLT_NO_NODE);
    if (step->kind == STEP_BRIDGE)
        return bridge(searcher, step);
    molt_node node = typed_find(searcher->graph, value_id(searcher->values[step->other]));
    return node == MOLT_NO_NODE || offer_one(searcher, step, node);
}

static bool run(struct searcher *searcher, const struct plan_step *step)
{
    const struct typed_graph *graph = searcher->graph;
    const molt_node *nodes = searcher->nodes;
    molt_value *values = searcher->values;
    for (bool passes = true; passes; step += 1 + step->inner) {
        switch (step->kind) {
        case STEP_EDGE:
            passes = link_leads(graph, step->link, nodes[step->other], nodes[step->variable]);
            break;
        case STEP_TYPE:
            passes = node_set_has(&graph->members[step->type], nodes[step->variable]);
            break;
        case STEP_DEGREE:
            passes = degree_fits(graph, step, nodes[step->variable]);
            break;
        case STEP_TEST:
            passes = step_passes(step, values, &searcher->scratch);
            break;
        case STEP_IDENTIFY:
            values[step->variable] = molt_integer((int64_t)typed_id(graph, nodes[step->variable]));
            break;
        case STEP_LOAD:
            values[step->variable] = step_load(graph, step, nodes[step->other]);
            break;
        case STEP_MEASURE: {
            const struct measure measure =
                searcher->query->plan->rule->variables.items[step->variable].measure;
            values[step->variable] =
                measure_at(graph, measure, nodes[step->other], nodes[measure.other],
                           &searcher->positions, &searcher->scratch.failed);
            break;
        }
        case STEP_NAME:
            values[step->variable] = match_table_new_id(&searcher->matcher->table);
            break;
        case STEP_SEARCH:
            if (!search_inside(searcher, step))
                return false;
            break;
        case STEP_RECORD:
        case STEP_EACH:
            if (step->kind == STEP_RECORD ? !record(searcher, step) : !run(searcher, step + 1))
                return false;
            break;
        case STEP_COMPUTE:
            return compute(searcher, step);
        case STEP_END:
            return arrive(searcher, step);
        default:
            return bind(searcher, step);
        }
    }
    return true;
}

molt_status local_search_run(struct matcher *matcher, struct query *query, molt_error *error)
{
    if (!matcher->searchers) {
        size_t bytes = (matcher->settings.threads + (size_t)1) * sizeof(struct searcher);
        if (!(matcher->searchers = aligned_alloc(_Alignof(struct searcher), bytes)))
            return error_from_status(error, MOLT_ERROR_MEMORY);
        memset(matcher->searchers, 0, bytes);
        matcher->searchers->leads = true;
    }
    struct searcher *leader = matcher->searchers;
    reset_searcher(leader, matcher, query);
    query_fill(query, leader->values);
    run(leader, query->plan->steps.items);
    if (leader->scratch.failed)
        halt(leader, MOLT_ERROR_MEMORY);
    query->count = leader->count;
    query->work = leader->work;
    query->cut_short = leader->halted;
    if (leader->status < 0 && error)
        *error = leader->error;
    return leader->status;
}

void local_search_release(struct matcher *matcher)
{
    for (unsigned i = 0; matcher->searchers && i <= matcher->settings.threads; i++) {
        arena_release(&matcher->searchers[i].scratch.arena);
        free(matcher->searchers[i].stack);
        free(matcher->searchers[i].ways);
        position_cache_release(&matcher->searchers[i].positions);
    }
    free(matcher->searchers);
    matcher->searchers = NULL;
}
