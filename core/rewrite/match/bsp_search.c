/*
 * Runs a search plan in bulk-synchronous supersteps. Each node belongs to one partition. A worker
 * extends a partial match until a step needs a node of another partition, and then sends it there,
 * to go on in the next superstep (bsp_worker.c). This file drives the supersteps.
 *
 * Such a search is breadth first, so its partial matches can take far more memory than the graph.
 * It therefore runs in waves. The first runs the plan only as far as the step that splits, and
 * keeps the partial matches that get there as seeds. Each further wave extends the seeds by the
 * candidates in one segment, a range of node numbers, and runs until no partial match is left.
 *
 * Unless the caller fixes the number of segments, each is sized by the bytes that the last one
 * took. A wave that outgrows its budget is dropped, with all that it has found, and run again on a
 * quarter of its segment. With `stairs`, a wave starts its candidates over that many supersteps
 * instead of in one, which lowers its peak.
 */
#include "core/rewrite/match/bsp_search.h"
#include "core/graph/adapt/settings.h"
#include "core/graph/store/stopping.h"
#include "core/rewrite/apply/rewrite.h"
#include "core/rewrite/match/bsp_worker.h"
#include "support/error.h"

#include <stdlib.h>

#define WAVE_BYTES                                                                                 \
    (UINT64_C(16) << 20) /* enough to hide the barriers, and not far beyond a cache */
#define NO_BUDGET (UINT64_MAX / 8)

enum {
    FIRST_WIDTH = 256,
    MOST_SHIFT = 6,
    LEAST_PARALLEL_WORK = 512
};

/* Even one thread has two, so that the messages and their figures are real. */
unsigned bsp_search_partitions(const struct matcher *matcher)
{
    return (unsigned)size_max(matcher->settings.threads, matcher->graph->cluster->size > 1 ? 1 : 2);
}

static void forget_wave(struct bsp_worker *worker)
{
    arena_release(&worker->waiting_variables);
    map_release(&worker->ways, &worker->heap);
    worker->count = worker->tokens = worker->bytes = worker->found.size = 0;
    worker->waiting_count = worker->first_waiting = worker->still_waiting = 0;
    worker->halted = false;
}

void bsp_search_release(struct matcher *matcher)
{
    struct bsp_search *search = matcher->bsp;
    if (!search)
        return;
    for (unsigned i = 0; i < search->partitions; i++) {
        struct bsp_worker *worker = &search->workers[i];
        forget_wave(worker);
        arena_release(&worker->scratch.arena);
        free(worker->seeds.bytes);
        free(worker->found.bytes);
        free(worker->packing.bytes);
        free(worker->waiting);
        position_cache_release(&worker->positions);
    }
    transport_release(&search->transports[0]);
    transport_release(&search->transports[1]);
    free(search->workers);
    free(search);
    matcher->bsp = NULL;
}

static bool create(struct matcher *matcher)
{
    struct cluster *cluster = matcher->graph->cluster;
    const unsigned count = bsp_search_partitions(matcher);
    struct bsp_search *search = matcher->bsp = calloc(1, sizeof *search);
    if (search)
        search->workers =
            aligned_alloc(_Alignof(struct bsp_worker), count * sizeof(struct bsp_worker));
    if (!search || !search->workers || !transport_init(&search->transports[0], cluster, count) ||
        !transport_init(&search->transports[1], cluster, count))
        return false;
    search->matcher = matcher;
    search->partitions = count;
    search->sending = search->transports;
    for (unsigned i = 0; i < count; i++)
        search->workers[i] =
            (struct bsp_worker){search, matcher->graph, .index = search->sending->first + i};
    return true;
}

static bool compute_some(void *context, unsigned worker, size_t begin, size_t end)
{
    (void)worker;
    struct bsp_search *search = context;
    for (size_t i = begin; i < end; i++)
        bsp_worker_compute(&search->workers[i]);
    return true;
}

static size_t held_bytes(const struct bsp_search *search)
{
    size_t bytes =
        transport_held_bytes(&search->transports[0]) + transport_held_bytes(&search->transports[1]);
    for (const struct bsp_worker *worker = search->workers;
         worker < search->workers + search->partitions; worker++)
        bytes += worker->seeds.size + worker->found.size + worker->heap.bytes +
                 worker->waiting_count * sizeof *worker->waiting;
    return bytes;
}

/* `figures` comes in as the last superstep's, and leaves as this one's, over all ranks. */
static molt_status superstep(struct bsp_search *search, uint64_t *figures, molt_error *error)
{
    struct matcher *matcher = search->matcher;
    uint64_t work = figures[FIGURE_PARTIAL_MATCHES], bytes = 0;
    if (search->superstep < matcher->settings.stairs)
        work += search->end - search->begin;
    thread_pool_for_polling(work >= LEAST_PARALLEL_WORK ? matcher->pool : NULL, 0,
                            search->partitions, 1, compute_some, search,
                            graph_stop(matcher->graph->store));
    if (stop_is_heard(graph_stop(matcher->graph->store)))
        return error_from_status(error, MOLT_ERROR_STOPPED);
    memset(figures, 0, FIGURES * sizeof *figures);
    for (unsigned i = 0; i < search->partitions; i++) {
        const struct bsp_worker *worker = &search->workers[i];
        if (worker->status < 0)
            return error_set(error, worker->status, "%s", worker->error.message);
        for (size_t figure = 0; figure < FIGURES; figure++)
            figures[figure] += worker->figures[figure];
    }
    work = figures[FIGURE_WORK];
    molt_status status = cluster_sum(matcher->graph->cluster, figures, FIGURES);
    if (status >= 0 && (figures[FIGURE_OVERFLOWS] || figures[FIGURE_FOUND_ENOUGH])) {
        transport_empty(&search->transports[0]);
        transport_empty(&search->transports[1]);
    } else if (status >= 0) {
        status = transport_exchange(search->sending, &bytes);
    }
    search->sending = &search->transports[search->sending == search->transports];
    search->superstep++;
    matcher->supersteps++;
    matcher->peak_partial_matches =
        size_max(matcher->peak_partial_matches, figures[FIGURE_PARTIAL_MATCHES]);
    return error_from_status(error, status < 0 ? status
                                               : matcher_pause(matcher, held_bytes(search), work));
}

struct found_match {
    molt_node first; /* the node of the step that splits, by whose numbers the waves go */
    struct unpacker values;
};

static int compare_found(const void *left, const void *right)
{
    const struct found_match *a = left, *b = right;
    if (a->first != b->first)
        return a->first < b->first ? -1 : 1;
    return memcmp(a->values.next, b->values.next, size_min(a->values.left, b->values.left));
}

/* The variable that gives a listing the name of that node, or NOT_FOUND. */
static unsigned name_of_split(const struct search_plan *plan)
{
    FOR_EACH (step, plan->steps)
        FOR_EACH (column, plan->rule->columns)
            if (step->splits && column->node == step->variable &&
                plan->goal.purpose == PURPOSE_LIST)
                return column->variable;
    return NOT_FOUND;
}

static void unpack_found(const struct query *query, struct unpacker *found, molt_value *values)
{
    unpack_span(found, 1);
    for (variable_set left = query->plan->steps.items[query->plan->steps.count - 1].reads; left;)
        values[take_first(&left)] = unpack_value(found);
}

/* On one rank they are sorted, so that a listing's order depends on neither threads nor waves. */
static molt_status visit_found(struct bsp_search *search, size_t most)
{
    struct query *query = search->query;
    const struct typed_graph *graph = search->matcher->graph;
    struct cluster *cluster = graph->cluster;
    for (unsigned rank = 0; rank < cluster->size; rank++)
        for (unsigned i = 0; i < search->partitions; i++)
            buffer_put(&cluster->outgoing[rank], search->workers[i].found.bytes,
                       search->workers[i].found.size);
    const molt_status status = cluster_exchange(cluster, NULL);
    struct found_match *matches = status < 0 ? NULL : malloc(most * sizeof *matches);
    if (!matches)
        return status < 0 ? status : MOLT_ERROR_MEMORY;
    molt_value values[MOST_VARIABLES];
    memcpy(values, search->workers->values, query->plan->rule->variables.count * sizeof *values);
    const unsigned split = cluster->size == 1 ? name_of_split(query->plan) : NOT_FOUND;
    size_t count = 0;
    for (unsigned rank = 0; rank < cluster->size; rank++) {
        for (struct unpacker found = unpacker_of(&cluster->incoming[rank]); found.left; count++) {
            matches[count].values = found;
            unpack_found(query, &found, values);
            matches[count].values.left -= found.left;
            matches[count].first =
                split == NOT_FOUND ? 0 : typed_find(graph, value_id(values[split]));
        }
    }
    if (cluster->size == 1)
        qsort(matches, count, sizeof *matches, compare_found);
    bool going = true;
    for (size_t i = 0; going && i < count; i++) {
        unpack_found(query, &matches[i].values, values);
        going = query->visit(query->context, values);
    }
    free(matches);
    query->cut_short |= !going;
    return status;
}

/* Keeps what a wave has found. */
static molt_status conclude_wave(struct bsp_search *search)
{
    struct query *query = search->query;
    struct match_table *table = &search->matcher->table;
    uint64_t sums[] = {
        0, query_streams(query, table->editor.graph) ? match_table_matches(table, true) : 0};
    for (unsigned i = 0; i < search->partitions; i++)
        sums[0] += search->workers[i].count;
    molt_status status = cluster_sum(search->matcher->graph->cluster, sums, COUNT_OF(sums));
    query->count += sums[0];
    query->cut_short |= sums[0] && query->plan->goal.purpose == PURPOSE_FIND;
    if (status >= 0 && sums[0] && query->visit)
        status = visit_found(search, sums[0]);
    return status >= 0 && sums[1] ? rewrite_matches(table) : status;
}

/* Sets `bytes` to what it took on all ranks. MOLT_UNCHANGED says that it outgrew its budget. */
static molt_status run_wave(struct bsp_search *search, uint64_t *bytes, molt_error *error)
{
    struct matcher *matcher = search->matcher;
    const uint64_t stairs = search->end ? matcher->settings.stairs : 1;
    uint64_t figures[FIGURES] = {0};
    for (unsigned i = 0; i < search->partitions; i++)
        forget_wave(&search->workers[i]);
    match_table_mark(&matcher->table);
    search->superstep = *bytes = 0;
    do {
        molt_status status = superstep(search, figures, error);
        if (status < 0)
            return status;
        if (figures[FIGURE_OVERFLOWS] && !figures[FIGURE_FOUND_ENOUGH]) {
            match_table_rewind(&matcher->table);
            return MOLT_UNCHANGED;
        }
        *bytes += figures[FIGURE_BYTES];
        search->query->work += figures[FIGURE_WORK];
    } while (!figures[FIGURE_FOUND_ENOUGH] &&
             (figures[FIGURE_PARTIAL_MATCHES] || search->superstep < stairs));
    return error_from_status(error, conclude_wave(search));
}

/* What one partition may spend. Buffers grow by doubling, and there are two sets of them. */
static uint64_t budget_of(const struct bsp_search *search, bool can_shrink)
{
    const struct matcher *matcher = search->matcher;
    const molt_graph *store = matcher->graph->store;
    uint64_t budget = can_shrink ? 8 * WAVE_BYTES : NO_BUDGET;
    if (graph_has_memory_limit(store)) {
        size_t limit = store->memory_limit + graph_bytes_beside(store);
        size_t taken = store_bytes(store) + match_table_bytes(&matcher->table);
        budget = size_min(budget, (limit - size_min(limit, taken)) / 5 / search->partitions);
    }
    return budget;
}

static molt_status refuse(const struct bsp_search *search, molt_error *error)
{
    const struct matcher *matcher = search->matcher;
    graph_share_memory_limit(matcher->graph->store, 0);
    return error_set(error, MOLT_ERROR_LIMIT,
                     "the partial matches %s do not fit in the memory limit",
                     matcher->settings.segments && search->end
                         ? "of one segment, unless there are more --segments,"
                         : "from a single node");
}

static molt_status run_segments(struct bsp_search *search, uint64_t span, molt_error *error)
{
    const uint64_t segments = search->matcher->settings.segments;
    const uint64_t all_partitions = search->sending->count;
    uint64_t width = segments ? span / segments + (span % segments != 0) : FIRST_WIDTH, bytes;
    for (search->begin = 0; search->begin < span && !search->query->cut_short;) {
        const bool can_shrink = !segments && width > 1;
        search->end = size_min(search->begin + width, span);
        search->budget = budget_of(search, can_shrink);
        molt_status status = run_wave(search, &bytes, error);
        if (status < 0 || (status == MOLT_UNCHANGED && !can_shrink))
            return status < 0 ? status : refuse(search, error);
        if (status == MOLT_UNCHANGED) {
            width = size_max((search->end - search->begin) / 4, 1);
            continue;
        }
        search->begin = search->end;
        uint64_t tightness = ~search->budget; /* ranks differ in their room, and must agree */
        if ((status = cluster_max(search->matcher->graph->cluster, &tightness, 1)) < 0)
            return error_from_status(error, status);
        double aim = (double)size_min(WAVE_BYTES * search->matcher->graph->cluster->size,
                                      size_min(~tightness, 8 * WAVE_BYTES) / 4 * all_partitions);
        if (!segments)
            width = size_max(
                (uint64_t)((double)width * (aim < 4 * (double)bytes ? aim / (double)bytes : 4)), 1);
    }
    return MOLT_OK;
}

static molt_status run_query(struct bsp_search *search, molt_error *error)
{
    struct typed_graph *graph = search->matcher->graph;
    uint64_t extents[] = {molt_node_limit(graph->store), 0}, bytes;
    molt_status status = cluster_max(graph->cluster, extents, 1);
    if (status < 0)
        return error_from_status(error, status);
    search->shift =
        (unsigned)size_min(bit_length(extents[0] / search->partitions / 64), MOST_SHIFT);
    search->begin = search->end = 0;
    search->budget = budget_of(search, false);
    if ((status = run_wave(search, &bytes, error)) != MOLT_OK)
        return status < 0 ? status : refuse(search, error);
    for (unsigned i = 0; i < search->partitions; i++)
        extents[1] += search->workers[i].seeds.size;
    if ((status = cluster_max(graph->cluster, &extents[1], 1)) < 0)
        return error_from_status(error, status);
    return extents[1] ? run_segments(search, extents[0], error) : MOLT_OK;
}

molt_status bsp_search_run(struct matcher *matcher, struct query *query, molt_error *error)
{
    molt_status status =
        matcher->bsp || create(matcher) ? MOLT_OK : error_from_status(error, MOLT_ERROR_MEMORY);
    struct bsp_search *search = matcher->bsp;
    if (status >= 0) {
        search->query = query;
        for (unsigned i = 0; i < search->partitions; i++) {
            search->workers[i].seeds.size = 0;
            query_fill(query, search->workers[i].values);
        }
        status = run_query(search, error);
    }
    if (status < 0 || held_bytes(search) > WAVE_BYTES / 16)
        bsp_search_release(matcher);
    return status;
}
