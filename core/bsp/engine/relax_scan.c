/*
 * A batch is scanned in chunks, which threads may share: a scan only reads, and notes the offers
 * that beat what their targets have. The calling thread then makes those, chunk by chunk. So each
 * target hears its offers in the order of their sources' numbers, and values, parents and figures
 * are the same on any threads and backends.
 */
#include "core/bsp/engine/relax_scan.h"

#include "core/graph/store/spans.h"
#include "core/graph/store/stopping.h"
#include "datastructures/vector/sort.h"
#include "support/error.h"
#include "support/thread_pool.h"

enum {
    DENSE_SHARE = 256, /* from one node in this many, marking them is faster than sorting */
    LEAST_SHARED_NODES = 512,
    MOST_CHUNK_BLOCKS = 16,
    ROUND_OFFERS = 1 << 15 /* a longer round would note many that an earlier one of it beats */
};

static void order_batch(struct relaxation *relaxation)
{
    struct item_list *batch = &relaxation->batch;
    const size_t capacity = relaxation->job->capacity;
    if (batch->count <= capacity / DENSE_SHARE) {
        keys_sort(batch->items, batch->count, false);
        return;
    }
    uint64_t *marks = relaxation->marks;
    for (size_t i = 0; i < batch->count; i++)
        marks[batch->items[i] / 64] |= UINT64_C(1) << batch->items[i] % 64;
    batch->count = 0;
    for (size_t word = 0; word < (capacity + 63) / 64; word++)
        for (; marks[word]; marks[word] &= marks[word] - 1)
            batch->items[batch->count++] =
                (molt_node)(64 * word) + (molt_node)__builtin_ctzll(marks[word]);
}

void relax_take_batch(struct relaxation *relaxation)
{
    const bool by_hops = relaxation->program.by_hops;
    radix_heap_take(&relaxation->queue, relaxation->batch_limit, by_hops ? NULL : relaxation->best,
                    &relaxation->batch);
}

void relax_open_batch(struct relaxation *relaxation)
{
    struct item_list *batch = &relaxation->batch;
    for (size_t i = 0; i < size_min(batch->count, SPANS_BLOCK); i++)
        PREFETCH(&relaxation->taken[batch->items[i]]);
    order_batch(relaxation);
    graph_prefetch_spans(relaxation->job->graph, batch->items, size_min(batch->count, SPANS_BLOCK),
                         MOLT_OUT);
    size_t kept = 0;
    for (size_t i = 0; i < batch->count; i++) {
        const molt_node node = batch->items[i];
        const int64_t before = relaxation->taken[node];
        if (UNLIKELY(before == relaxation->best[node] ||
                     (relaxation->has_sinks && relaxation->roles[node] != ROLE_NODE)))
            continue; /* it has come twice, or has been reset or removed since it was queued */
        relaxation->taken[node] = relaxation->best[node];
        if (UNLIKELY(before != relaxation->unreached))
            relaxation->repeated_edges +=
                RELAX_NODE_WORK + molt_degree(relaxation->job->graph, node, MOLT_OUT);
        batch->items[kept++] = node;
    }
    batch->count = kept;
}

/* No branch depends on a target's value, so the processor fetches many of them at once. */
static ALWAYS_INLINE void scan_span(const struct relaxation *relaxation, enum relax_rule rule,
                                    bool weighted, molt_node source, molt_weighted_span span,
                                    struct offers *offers)
{
    if (UNLIKELY(offers->count + span.count > offers->capacity) &&
        !grow_array(&offers->items, &offers->capacity, offers->count + span.count,
                    sizeof *offers->items)) {
        offers->failed = true;
        return;
    }
    const int64_t *const best = relaxation->best, own = relaxation->taken[source];
    const int64_t plain = weighted ? 0 : relax_extend(relaxation, rule, own, 1);
    struct offer *const items = offers->items;
    size_t count = offers->count;
    for (size_t i = 0; i < span.count; i++) {
        const molt_node target = span.nodes[i];
        const int64_t value =
            weighted ? relax_extend(relaxation, rule, own, span.weights[i]) : plain;
        items[count] = (struct offer){value, target, source};
        count += value < best[target];
    }
    offers->count = count;
    offers->edges += span.count;
}

static ALWAYS_INLINE void scan_block(const struct relaxation *relaxation, enum relax_rule rule,
                                     bool weighted, molt_span block, struct offers *offers)
{
    const molt_graph *graph = relaxation->job->graph;
    const unsigned lists = rule == RULE_LABEL ? relax_list_count(relaxation) : 1;
    molt_weighted_span spans[2][SPANS_BLOCK];
    for (molt_direction direction = MOLT_OUT; direction < lists; direction++)
        graph_spans(graph, block.nodes, block.count, direction, weighted, spans[direction]);
    for (size_t i = 0; i < block.count; i++) {
        const molt_node node = block.nodes[i];
        for (molt_direction direction = MOLT_OUT; direction < lists; direction++) {
            molt_cursor cursor;
            if (spans[direction][i].nodes)
                scan_span(relaxation, rule, weighted, node, spans[direction][i], offers);
            else
                for (molt_weighted_span span =
                         walk_first(graph, node, direction, weighted, &cursor);
                     span.count; span = walk_next(weighted, &cursor))
                    scan_span(relaxation, rule, weighted, node, span, offers);
        }
    }
}

struct round {
    const struct relaxation *relaxation;
    size_t begin, chunk_nodes;
    bool weighted;
};

static void scan_chunk(const struct round *round, size_t chunk)
{
    const struct relaxation *relaxation = round->relaxation;
    const struct item_list batch = relaxation->batch;
    struct offers *offers = &relaxation->chunks[chunk];
    const size_t begin = round->begin + chunk * round->chunk_nodes;
    for (size_t first = begin; first < size_min(begin + round->chunk_nodes, batch.count);
         first += SPANS_BLOCK) {
        const molt_span block = {batch.items + first, size_min(SPANS_BLOCK, batch.count - first)};
        graph_prefetch_spans(relaxation->job->graph, block.nodes + block.count,
                             size_min(SPANS_BLOCK, batch.count - first - block.count), MOLT_OUT);
        if (relaxation->rule == RULE_LABEL)
            scan_block(relaxation, RULE_LABEL, false, block, offers);
        else if (relaxation->rule == RULE_CUSTOM)
            scan_block(relaxation, RULE_CUSTOM, round->weighted, block, offers);
        else if (round->weighted)
            scan_block(relaxation, RULE_WEIGHT, true, block, offers);
        else
            scan_block(relaxation, RULE_HOP, false, block, offers);
    }
}

static bool scan_chunks(void *round, unsigned worker, size_t begin, size_t end)
{
    (void)worker;
    for (size_t chunk = begin; chunk < end; chunk++)
        scan_chunk(round, chunk);
    return true;
}

static NEVER_INLINE void refuse(struct relaxation *relaxation, struct offer offer)
{
    molt_job *job = relaxation->job;
    if (relaxation->status >= 0)
        relaxation->status = error_set(
            &job->error, MOLT_ERROR_INPUT, "the edge from '%s' to '%s' lowers a value of %s",
            name_text(molt_node_name(job->graph, offer.source)).text,
            name_text(molt_node_name(job->graph, offer.target)).text, job->program.name);
}

static ALWAYS_INLINE void offer_along(struct relaxation *relaxation, struct offer offer)
{
    if (UNLIKELY(offer.value < relaxation->taken[offer.source]))
        refuse(relaxation, offer);
    else
        relax_offer(relaxation, offer);
}

void relax_offer_along(struct relaxation *relaxation, struct offer offer)
{
    offer_along(relaxation, offer);
}

/* Returns how many there were. */
static size_t make_offers(struct relaxation *relaxation, struct offers *offers)
{
    const size_t count = offers->count;
    for (size_t i = 0; i < count; i++)
        offer_along(relaxation, offers->items[i]);
    if (offers->failed)
        relaxation->status = MOLT_ERROR_MEMORY;
    relaxation->edges += offers->edges;
    offers->count = offers->edges = 0;
    return count;
}

uint64_t relax_scan_batch(struct relaxation *relaxation)
{
    const size_t count = relaxation->batch.count;
    const uint64_t edges_before = relaxation->edges;
    const bool is_shared = relaxation->chunk_count > 1 && count >= LEAST_SHARED_NODES;
    struct round round = {relaxation, 0, SPANS_BLOCK,
                          relax_uses_weights(relaxation) &&
                              graph_has_edge_weights(relaxation->job->graph)};
    size_t next_poll = STOP_STEPS_BETWEEN_POLLS;
    while (round.begin < count && relaxation->status >= 0) {
        const size_t left = (count - round.begin + round.chunk_nodes - 1) / round.chunk_nodes;
        const size_t chunks = is_shared ? size_min(left, relaxation->chunk_count) : 1;
        if (is_shared)
            thread_pool_for(relaxation->job->pool, 0, chunks, 1, scan_chunks, &round);
        else
            scan_chunk(&round, 0);
        size_t offers = 0;
        for (size_t chunk = 0; chunk < chunks; chunk++)
            offers += make_offers(relaxation, &relaxation->chunks[chunk]);
        round.begin += chunks * round.chunk_nodes;
        if (UNLIKELY(round.begin >= next_poll)) {
            next_poll = round.begin + STOP_STEPS_BETWEEN_POLLS;
            if (stop_poll(graph_stop(relaxation->job->graph)))
                relaxation->status = MOLT_ERROR_STOPPED;
        }
        if (is_shared)
            round.chunk_nodes =
                offers < ROUND_OFFERS
                    ? size_min(2 * round.chunk_nodes, (size_t)MOST_CHUNK_BLOCKS * SPANS_BLOCK)
                    : SPANS_BLOCK;
    }
    relaxation->nodes += count;
    return relaxation->edges - edges_before;
}
