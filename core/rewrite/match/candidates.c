/*
 * Where several edges lead from bound nodes to the next one, the shortest list is walked and the
 * others filter it.
 *
 * A search for a first match, and a listing, try candidates in the order of their numbers, and cut
 * them into batches and count their work in a way that no backend changes. So they find the same
 * matches in the same order.
 */
#include "core/rewrite/match/candidates.h"

#include "core/graph/store/walk.h"
#include "core/rewrite/match/bridges.h"
#include "core/rewrite/model/attribute_index.h"
#include "core/rewrite/model/short_lists.h"
#include "core/rewrite/model/sorted_ends.h"
#include "datastructures/vector/sort.h"

enum {
    FILTER_NODES = 128,
    FIRST_QUOTA = 2
};

/* Pairs of a row and a candidate, which gather until they are a batch for the next step. */
struct expansion {
    struct searcher *searcher;
    const struct plan_step *step, *next;
    const struct batch *batch;
    size_t row;
    size_t count, limit;
    size_t quota; /* of the row's candidates, where one match is enough: then see if there is one */
    bool needs_one;
    frame_row parents[FRAME_ROWS];
    molt_node nodes[FRAME_ROWS];
};

/* A search for a first match takes on no more at once than a part of what it has done. */
static size_t batch_limit(const struct searcher *searcher)
{
    return searcher->keeps_order ? size_min(1 + searcher->work / 4, FRAME_ROWS) : FRAME_ROWS;
}

static void spend(struct searcher *searcher, size_t work)
{
    if (UNLIKELY((searcher->work += work) > searcher->budget))
        searcher_halt(searcher, MOLT_OK);
    searcher_poll_after(searcher, work);
}

static ALWAYS_INLINE size_t admit_by(const uint8_t *others, size_t other_count, enum order wanted,
                                     const struct frame *frame, frame_row *rows, molt_node *nodes,
                                     size_t count)
{
    for (size_t other = 0; other < other_count; other++) {
        const molt_node *bound = frame->nodes[others[other]];
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            const molt_node node = nodes[kept] = nodes[i], rival = bound[rows[kept] = rows[i]];
            kept += wanted == ORDER_LESS      ? node < rival
                    : wanted == ORDER_GREATER ? node > rival
                                              : node != rival;
        }
        count = kept;
    }
    return count;
}

/* Keeps the pairs whose candidate stands to the bound nodes as the step asks. */
static ALWAYS_INLINE size_t admit(const struct plan_step *step, const struct frame *frame,
                                  frame_row *rows, molt_node *nodes, size_t count)
{
    count =
        admit_by(step->above.items, step->above.count, ORDER_GREATER, frame, rows, nodes, count);
    count = admit_by(step->below.items, step->below.count, ORDER_LESS, frame, rows, nodes, count);
    return admit_by(step->apart.items, step->apart.count, ORDER_NONE, frame, rows, nodes, count);
}

static void carry(const struct expansion *expansion, struct frame *to, size_t count)
{
    struct searcher *searcher = expansion->searcher;
    const struct frame *from = expansion->batch->frame;
    const frame_row *parents = expansion->parents;
    const unsigned own = expansion->step->variable;
    struct inputs live;
    inputs_list(&live, searcher->rule, expansion->next->live & ~only(own));
    for (size_t k = 0; k < live.nodes; k++) {
        const molt_node *source = from->nodes[live.variables[k]]; /* NULL until it is pinned */
        molt_node *target = source ? node_column(searcher, to, live.variables[k]) : NULL;
        for (size_t i = 0; target && i < count; i++)
            target[i] = source[parents[i]];
    }
    for (size_t k = live.nodes; k < live.count; k++) {
        const molt_value *source = from->values[live.variables[k]];
        molt_value *target = value_column(searcher, to, live.variables[k]);
        for (size_t i = 0; target && i < count; i++)
            target[i] = source[parents[i]];
    }
    for (size_t i = 0; expansion->batch->tallies && i < count; i++)
        to->origins[i] = expansion->batch->origins[parents[i]];
    if (node_column(searcher, to, own))
        memcpy(to->nodes[own], expansion->nodes, count * sizeof(molt_node));
}

static NEVER_INLINE void flush(struct expansion *expansion)
{
    struct searcher *searcher = expansion->searcher;
    if (expansion->count)
        spend(searcher, expansion->count);
    const size_t count = admit(expansion->step, expansion->batch->frame, expansion->parents,
                               expansion->nodes, expansion->count);
    struct frame *frame = count && !searcher->halted ? frame_of(searcher, expansion->step) : NULL;
    if (frame)
        carry(expansion, frame, count);
    if (frame && !searcher->halted) {
        memcpy(expansion->parents, all_rows, count * sizeof *all_rows);
        searcher_run(searcher, expansion->next,
                     &(struct batch){frame, expansion->parents, count, expansion->batch->tallies,
                                     frame->origins});
    }
    expansion->count = 0;
    expansion->limit = batch_limit(searcher);
}

static bool wants_more(const struct expansion *expansion)
{
    const struct batch *batch = expansion->batch;
    return !expansion->searcher->halted &&
           !(expansion->needs_one && batch->tallies[batch->origins[expansion->row]].count);
}

/* Returns whether the row wants more. */
static ALWAYS_INLINE bool offer(struct expansion *expansion, const molt_node *nodes, size_t count)
{
    while (count) {
        if (UNLIKELY(expansion->count == expansion->limit || !expansion->quota)) {
            expansion->quota =
                expansion->quota ? expansion->quota : 4 * expansion->count + FIRST_QUOTA;
            flush(expansion);
            if (!wants_more(expansion))
                return false;
        }
        const size_t first = expansion->count;
        const size_t taken = size_min(size_min(count, expansion->quota), expansion->limit - first);
        const frame_row row = (frame_row)expansion->row;
        for (size_t i = 0; i < taken; i++) {
            expansion->parents[first + i] = row;
            expansion->nodes[first + i] = nodes[i];
        }
        expansion->count += taken;
        expansion->quota -= taken;
        nodes += taken;
        count -= taken;
    }
    return true;
}

/* False if the scan has to offer all nodes of its type. The key's string is made in the scratch. */
static bool begin_lookup(struct attribute_lookup *lookup, struct searcher *searcher,
                         const struct plan_step *step, const struct frame *frame, size_t row)
{
    if (!step->key.value)
        return false;
    struct inputs inputs;
    inputs_list(&inputs, searcher->rule, step->reads);
    return attribute_lookup_begin(
        lookup, searcher->graph, step->type, step->key.attribute,
        evaluate(step->key.value, read_row(searcher, &inputs, frame, row), &searcher->scratch));
}

molt_node candidates_next_scanned(struct searcher *searcher, const struct plan_step *step,
                                  const struct batch *batch, size_t begin)
{
    struct attribute_lookup lookup;
    return begin_lookup(&lookup, searcher, step, batch->frame, *batch->rows)
               ? attribute_lookup_next(&lookup, begin, MOLT_NO_NODE)
               : node_set_next(&searcher->graph->members[step->type], begin);
}

/* Only the nodes that have the key count as work, so that is the same with an index and without. */
static NEVER_INLINE bool scan_by_key(struct expansion *expansion, size_t begin, size_t end)
{
    struct attribute_lookup lookup;
    if (!begin_lookup(&lookup, expansion->searcher, expansion->step, expansion->batch->frame,
                      expansion->row))
        return false;
    molt_node node = attribute_lookup_next(&lookup, begin, end);
    while (node != MOLT_NO_NODE && offer(expansion, &node, 1))
        node = attribute_lookup_next(&lookup, node + (size_t)1, end);
    return true;
}

static void scan(struct expansion *expansion, size_t begin, size_t end)
{
    if (expansion->step->key.value && scan_by_key(expansion, begin, end))
        return;
    const struct node_set *members = &expansion->searcher->graph->members[expansion->step->type];
    molt_node nodes[64];
    for (molt_node node = node_set_next(members, begin); node < end;) {
        const size_t base = node - node % 64;
        uint64_t word = ((const uint64_t *)members->words.items)[node / 64] >> node % 64
                                                                                   << node % 64;
        word &= end - base < 64 ? (UINT64_C(1) << (end - base)) - 1 : UINT64_MAX;
        size_t count = 0;
        for (; word; word &= word - 1)
            nodes[count++] = (molt_node)base + (molt_node)__builtin_ctzll(word);
        if (!offer(expansion, nodes, count))
            return;
        node = node_set_next(members, base + 64);
    }
}

static molt_node start_of(const struct expansion *expansion, const struct plan_step *way)
{
    return expansion->batch->frame->nodes[way->other][expansion->row];
}

/* Of the step and its alternatives, the one with the shortest list. */
static const struct plan_step *shortest_way(const struct expansion *expansion)
{
    const struct plan_step *best = expansion->step;
    size_t least = expansion->step->alternatives ? SIZE_MAX : 0;
    for (const struct plan_step *way = best; way < expansion->next && least > 1; way++) {
        const size_t degree = typed_degree(expansion->searcher->graph, way->link.edge,
                                           way->link.direction, start_of(expansion, way));
        if (degree < least) {
            least = degree;
            best = way;
        }
    }
    return best;
}

/* Offers those of the nodes that all the other ways lead to as well. */
static NEVER_INLINE bool offer_common(struct expansion *expansion, const struct plan_step *taken,
                                      molt_span span)
{
    struct searcher *searcher = expansion->searcher;
    molt_node buffers[2][FILTER_NODES];
    for (size_t first = 0; first < span.count; first += FILTER_NODES) {
        const molt_node *nodes = span.nodes + first;
        const size_t offered = size_min(span.count - first, FILTER_NODES);
        size_t count = offered, turn = 0;
        for (const struct plan_step *way = expansion->step; way < expansion->next && count; way++) {
            if (way == taken)
                continue;
            molt_node *kept = buffers[turn++ % 2];
            count = typed_filter_ends(searcher->graph, way->link, start_of(expansion, way), nodes,
                                      count, kept);
            nodes = kept;
        }
        spend(searcher, offered - count);
        if (searcher->halted || !offer(expansion, nodes, count))
            return false;
    }
    return true;
}

/* One at a time, so that the work does not depend on how a list is cut into spans. */
static bool offer_each(struct expansion *expansion, const struct plan_step *way, molt_span span)
{
    if (!expansion->step->alternatives)
        return offer(expansion, span.nodes, span.count);
    for (const molt_node *node = span.nodes; node < span.nodes + span.count; node++)
        if (!offer_common(expansion, way, (molt_span){node, 1}))
            return false;
    return true;
}

static NEVER_INLINE bool follow_hub(struct expansion *expansion, const struct plan_step *way)
{
    const struct list *sorted =
        sorted_ends_of(expansion->searcher->matcher->graph, way->link, start_of(expansion, way));
    if (!sorted) {
        searcher_halt(expansion->searcher, MOLT_ERROR_MEMORY);
        return false;
    }
    struct list_cursor cursor;
    for (struct span span = list_first(sorted, &cursor); span.count; span = list_next(&cursor))
        if (!offer_each(expansion, way, walk_span(span)))
            return false;
    return true;
}

/* The self-loop comes last. */
static NEVER_INLINE void follow_in_order(struct expansion *expansion)
{
    const struct typed_graph *graph = expansion->searcher->graph;
    const struct plan_step *way = shortest_way(expansion);
    const molt_node from = start_of(expansion, way);
    molt_node nodes[FEW_ENDS];
    size_t count = typed_degree(graph, way->link.edge, way->link.direction, from);
    if (count && count <= FEW_ENDS) {
        molt_cursor cursor;
        count = 0;
        for (molt_span span = typed_walk(graph, way->link, from, &cursor); span.count;
             span = walk_on(&cursor))
            for (size_t i = 0; i < span.count; i++)
                if (span.nodes[i] != from)
                    nodes[count++] = span.nodes[i];
        if (count > 1)
            keys_sort(nodes, count, false);
    }
    if ((count > FEW_ENDS ? follow_hub(expansion, way)
                          : offer_each(expansion, way, (molt_span){nodes, count})) &&
        graph->loop_count && typed_has_edge(graph, way->link.edge, from, from))
        offer_each(expansion, way, (molt_span){&from, 1});
}

/* What all ways lead to, with NULL for nodes if some list is not short. */
static ALWAYS_INLINE molt_span common_ends(const struct expansion *expansion,
                                           molt_node common[SHORT_LIST])
{
    const struct typed_graph *graph = expansion->searcher->graph;
    const struct plan_step *way = expansion->step;
    struct short_lists lists = short_lists_of(graph, way->link);
    molt_span span = short_list_at(&lists, start_of(expansion, way));
    while (span.count && ++way < expansion->next) {
        lists = short_lists_of(graph, way->link);
        const molt_span other = short_list_at(&lists, start_of(expansion, way));
        span = other.nodes ? (molt_span){common, short_list_filter(other, span, common)} : other;
    }
    return span;
}

/* False if some list is not short, and then it has done nothing. */
static ALWAYS_INLINE bool follow_short_lists(struct expansion *expansion)
{
    molt_node common[SHORT_LIST];
    const molt_span span = common_ends(expansion, common);
    expansion->searcher->cursors++;
    offer(expansion, span.nodes, span.count);
    expansion->searcher->cursors--;
    return span.nodes;
}

/*
 * The most usual intersection, of two short lists whose every common node is wanted. It takes the
 * batch's rows from `next` on while they are such and there is room, and returns where it stopped.
 */
static NEVER_INLINE size_t intersect_rows(struct expansion *expansion, size_t next)
{
    const struct plan_step *way = expansion->step;
    const struct batch batch = *expansion->batch;
    const struct short_lists left = short_lists_of(expansion->searcher->graph, way[0].link),
                             right = short_lists_of(expansion->searcher->graph, way[1].link);
    const molt_node *lefts = batch.frame->nodes[way[0].other],
                    *rights = batch.frame->nodes[way[1].other];
    size_t count = expansion->count;
    for (; next < batch.count && count + SHORT_LIST <= FRAME_ROWS; next++) {
        const frame_row row = batch.rows[next];
        const molt_span walked = short_list_at(&left, lefts[row]),
                        searched = short_list_at(&right, rights[row]);
        if (!walked.nodes || !searched.nodes)
            break;
        for (size_t i = 0; i < SHORT_LIST; i++)
            expansion->parents[count + i] = row;
        count += short_list_filter(searched, walked, expansion->nodes + count);
    }
    expansion->count = count;
    return next;
}

static NEVER_INLINE void follow(struct expansion *expansion)
{
    const struct typed_graph *graph = expansion->searcher->graph;
    const struct plan_step *way = shortest_way(expansion);
    const molt_node from = start_of(expansion, way);
    molt_cursor cursor;
    molt_span span = typed_walk(graph, way->link, from, &cursor);
    expansion->searcher->cursors++;
    while (span.count && (expansion->step->alternatives ? offer_common(expansion, way, span)
                                                        : offer(expansion, span.nodes, span.count)))
        span = walk_on(&cursor);
    expansion->searcher->cursors--;
    if (!span.count && typed_walk_skips_loop(graph, way->link.edge, from))
        offer_common(expansion, way, (molt_span){&from, 1});
}

static NEVER_INLINE void bridge(struct expansion *expansion)
{
    struct searcher *searcher = expansion->searcher;
    const size_t base = searcher->stacked;
    bridge_push_ends(searcher, expansion->step, start_of(expansion, expansion->step));
    const size_t count = searcher->stacked - base;
    if (!searcher->halted &&
        count < size_min(expansion->limit - expansion->count, expansion->quota))
        offer(expansion, searcher->stack + base, count);
    else /* the next steps will run, and may move the stack */
        for (size_t i = base; !searcher->halted && i < base + count; i++)
            if (!offer(expansion, &(molt_node){searcher->stack[i]}, 1))
                break;
    searcher->stacked = base;
}

static void begin_expansion(struct expansion *expansion, struct searcher *searcher,
                            const struct plan_step *step, const struct batch *batch)
{
    expansion->searcher = searcher;
    expansion->step = step;
    expansion->next = step + 1;
    expansion->batch = batch;
    expansion->count = 0;
    expansion->limit = batch_limit(searcher);
    expansion->quota = SIZE_MAX;
    expansion->needs_one = batch->tallies && step->tally == TALLY_EXISTS;
}

void candidates_run(struct searcher *searcher, const struct plan_step *step,
                    const struct batch *batch)
{
    struct expansion expansion;
    begin_expansion(&expansion, searcher, step, batch);
    expansion.next += step->alternatives;
    const bool intersects =
        step->alternatives == 1 && !searcher->keeps_order && !expansion.needs_one;
    for (size_t i = 0; i < batch->count && !searcher->halted; i++) {
        if (intersects && expansion.count + SHORT_LIST > FRAME_ROWS)
            flush(&expansion);
        if (intersects && (i = intersect_rows(&expansion, i)) == batch->count)
            break;
        expansion.row = batch->rows[i];
        expansion.quota = expansion.needs_one ? FIRST_QUOTA : SIZE_MAX;
        if (!wants_more(&expansion))
            continue;
        if (step->kind == STEP_SCAN)
            scan(&expansion, 0, MOLT_NO_NODE);
        else if (step->kind == STEP_BRIDGE)
            bridge(&expansion);
        else if (searcher->keeps_order)
            follow_in_order(&expansion);
        else if (!follow_short_lists(&expansion))
            follow(&expansion);
    }
    flush(&expansion);
}

void candidates_run_part(struct searcher *searcher, const struct plan_step *step,
                         const struct batch *batch, const molt_node *nodes, size_t begin,
                         size_t end)
{
    struct expansion expansion;
    begin_expansion(&expansion, searcher, step, batch);
    expansion.row = *batch->rows;
    if (step->kind == STEP_SCAN)
        scan(&expansion, begin, end);
    for (size_t i = begin; step->kind != STEP_SCAN && i < end;
         i++) /* the leader's stack may move */
        if (!offer(&expansion, &(molt_node){(nodes ? nodes : searcher->stack)[i]}, 1))
            break;
    flush(&expansion);
}

static molt_node pinned_node(const struct searcher *searcher, const struct plan_step *step,
                             const struct frame *frame, size_t row)
{
    const enum variable_kind kind = searcher->rule->variables.items[step->other].kind;
    if (kind == VARIABLE_PARAMETER || step->other == step->variable)
        return typed_find(searcher->graph, value_id(searcher->query->values[step->other]));
    return kind == VARIABLE_NODE
               ? frame->nodes[step->other][row]
               : typed_find(searcher->graph, value_id(frame->values[step->other][row]));
}

static size_t pin(const struct searcher *searcher, const struct plan_step *step,
                  struct batch *batch, molt_node *nodes)
{
    size_t count = 0;
    for (size_t i = 0; i < batch->count; i++) {
        batch->rows[count] = batch->rows[i];
        nodes[count] = pinned_node(searcher, step, batch->frame, batch->rows[i]);
        count += nodes[count] != MOLT_NO_NODE;
    }
    return count;
}

/* SIZE_MAX if some list is long. */
static size_t follow_singles(const struct singles *singles, const molt_node *starts,
                             struct batch *batch, molt_node *nodes)
{
    uint32_t all = 0;
    for (size_t i = 0; i < batch->count; i++)
        all |= nodes[i] = singles_cell(singles, starts[batch->rows[i]]);
    if (all >= CELL_IS_LONG)
        return SIZE_MAX;
    size_t count = 0;
    for (size_t i = 0; i < batch->count; i++) {
        const uint32_t cell = nodes[i];
        batch->rows[count] = batch->rows[i];
        nodes[count] = cell - 1;
        count += cell != 0;
    }
    return count;
}

bool candidates_bind_in_place(struct searcher *searcher, const struct plan_step *step,
                              struct batch *batch)
{
    molt_node nodes[FRAME_ROWS];
    size_t count = step->kind == STEP_PIN ? pin(searcher, step, batch, nodes) : SIZE_MAX;
    /* Alternatives are then plain checks, which would count other work than the lists do. */
    if (step->kind == STEP_FOLLOW && searcher->graph->forms[step->link.edge].is_single &&
        !(searcher->keeps_order && step->alternatives))
        count =
            follow_singles(&searcher->graph->forms[step->link.edge].singles[step->link.direction],
                           batch->frame->nodes[step->other], batch, nodes);
    if (count == SIZE_MAX)
        return false;
    if (count)
        spend(searcher, count);
    batch->count = admit(step, batch->frame, batch->rows, nodes, count);
    molt_node *column = node_column(searcher, batch->frame, step->variable);
    for (size_t i = 0; column && i < batch->count; i++)
        column[batch->rows[i]] = nodes[i];
    return true;
}
