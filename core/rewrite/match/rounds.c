#include "core/rewrite/match/rounds.h"

#include "core/graph/store/stopping.h"
#include "core/rewrite/apply/rewrite.h"
#include "core/rewrite/match/candidates.h"
#include "datastructures/vector/sort.h"

enum {
    FIRST_ROUND = 4,
    LAST_ROUND = 65536,
    LEAST_PARALLEL_WORK = 2048, /* done alone, before the threads are woken */
    CHUNKS_PER_THREAD = 16,
    LEAST_FLUSH_BYTES = 1 << 16
};

/* The candidates are node numbers for a scan, and otherwise places on the leader's stack. */
struct round {
    struct searcher *leader;
    const struct plan_step *step;
    struct batch batch; /* of one row */
    size_t begin, chunk;
};

/* Each chunk has its own page, so the rows come out in the order that one thread would give. */
static bool run_chunk(void *context, unsigned worker, size_t begin, size_t end)
{
    const struct round *round = context;
    struct searcher *searcher = round->leader + 1 + worker;
    searcher->page = (unsigned)((begin - round->begin) / round->chunk);
    candidates_run_part(searcher, round->step, &round->batch, round->leader->stack, begin, end);
    return !searcher->halted;
}

static void run_in_parallel(struct round *round, size_t begin, size_t end)
{
    struct searcher *leader = round->leader;
    struct match_table *table = &leader->matcher->table;
    const unsigned threads = leader->matcher->settings.threads,
                   chunks = CHUNKS_PER_THREAD * threads;
    const bool records = leader->query->plan->goal.purpose == PURPOSE_APPLY;
    if (records && !match_table_open_pages(table, chunks)) {
        searcher_halt(leader, MOLT_ERROR_MEMORY);
        return;
    }
    for (struct searcher *helper = leader + 1; helper <= leader + threads; helper++)
        searcher_reset(helper, leader->matcher, leader->query);
    round->begin = begin;
    round->chunk = 1 + (end - begin) / chunks;
    thread_pool_for_polling(leader->matcher->pool, begin, end, round->chunk, run_chunk, round,
                            graph_stop(leader->graph->store));
    const struct searcher *failed = NULL;
    for (struct searcher *helper = leader + 1; helper <= leader + threads; helper++) {
        leader->count += helper->count;
        leader->work += helper->work;
        leader->scratch.failed |= helper->scratch.failed;
        failed = helper->halted && (!failed || helper->page < failed->page) ? helper : failed;
    }
    if (records && !match_table_join_pages(table, leader->matcher->pool))
        searcher_halt(leader, MOLT_ERROR_MEMORY);
    if (failed) {
        searcher_halt(leader, failed->status);
        leader->error = failed->error;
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
        searcher_halt(leader, status);
}

/* Once in a scan, at an eighth of the nodes: the rest will probably have matches at that rate. */
static void foresee_rows(struct searcher *leader, size_t begin, size_t end, size_t limit)
{
    const struct query *query = leader->query;
    if (begin < limit / 8 && end >= limit / 8 && query->plan->goal.purpose == PURPOSE_APPLY &&
        !query_streams(query, leader->graph))
        match_table_expect(&leader->matcher->table, 1.05 * (double)limit / (double)end);
}

static void run_row(struct round *round)
{
    struct searcher *leader = round->leader;
    const struct plan_step *step = round->step;
    const struct typed_graph *graph = leader->graph;
    const bool scans = step->kind == STEP_SCAN;
    const bool threaded = leader->matcher->settings.threads > 1 && !leader->keeps_order;
    const size_t base = leader->stacked, start = leader->work;
    if (!scans)
        typed_visit_ends(graph, step->link.edge, step->link.direction,
                         round->batch.frame->nodes[step->other][*round->batch.rows], searcher_push,
                         leader);
    if (!scans && leader->keeps_order && leader->stacked > base)
        keys_sort(leader->stack + base, leader->stacked - base, false);
    const size_t limit = scans ? molt_node_limit(graph->store) : leader->stacked;
    for (size_t begin = scans ? 0 : base, size = FIRST_ROUND; !leader->halted;) {
        begin = scans ? candidates_next_scanned(leader, step, &round->batch, begin) : begin;
        if (begin >= limit)
            break;
        const size_t end = size_min(begin + size, limit), before = leader->work;
        if (threaded && before - start >= LEAST_PARALLEL_WORK)
            run_in_parallel(round, begin, end);
        else
            candidates_run_part(leader, step, &round->batch, NULL, begin, end);
        if (scans && !start)
            foresee_rows(leader, begin, end, limit);
        if (!leader->halted && !leader->cursors)
            pause_between_rounds(leader, leader->work - before);
        begin = end;
        size = size_min(2 * size, LAST_ROUND);
    }
    leader->stacked = base;
}

void rounds_run(struct searcher *leader, const struct plan_step *step, const struct batch *batch)
{
    struct round round = {leader, step, .batch = *batch};
    round.batch.count = 1;
    for (; round.batch.rows < batch->rows + batch->count && !leader->halted; round.batch.rows++)
        run_row(&round);
}
