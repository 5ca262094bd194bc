/*
 * A triangle belongs to its corner of largest degree. That owner marks its lesser neighbours, and
 * their lists are scanned for marks (after Chiba and Nishizeki), in O(m^1.5).
 *
 * Owners of like degree go 64 at a time, each with one bit of the marks. Hubs share many of their
 * neighbours, and one scan of such a neighbour then serves them all.
 */
#include "core/metrics/builtin/triangles.h"

#include "core/metrics/framework/parallel_loop.h"

#include <stdlib.h>
#include <string.h>

enum {
    LANES = 64,
    MOST_PER_BYTE = 255,
    HITS_HELD = 1020,
    LISTS_AT_ONCE = 16,
    NODES_PER_LINE = 16,
    NODES_FETCHED = 64
};

struct census {
    const uint32_t *degrees;
    uint64_t *triangles;
    molt_node *owners; /* the nodes with two neighbours or more, largest degree first */
    size_t owner_count, limit;
};

/* One worker's. */
struct counter {
    const struct census *census;
    uint64_t *marks;     /* by node: the owners that it is a lesser neighbour of */
    uint64_t *triangles; /* by node: those that this worker found */
    molt_node *marked;
    size_t marked_count, hit_count;
    uint64_t credits[LANES];  /* twice each owner's triangles */
    uint64_t hits[HITS_HELD]; /* for edges between marked nodes, the owners not yet credited */
    molt_cursor cursors[LISTS_AT_ONCE];
};

/* Each byte of `sums[shift]` counts one lane, which compilers turn into vector instructions. */
static void credit_owners(struct counter *counter)
{
    for (size_t begin = 0; begin < counter->hit_count; begin += MOST_PER_BYTE) {
        size_t end = size_min(begin + MOST_PER_BYTE, counter->hit_count);
        uint64_t sums[8] = {0};
        for (size_t i = begin; i < end; i++)
            for (unsigned shift = 0; shift < 8; shift++)
                sums[shift] += counter->hits[i] >> shift & UINT64_C(0x0101010101010101);
        for (unsigned lane = 0; lane < LANES; lane++)
            counter->credits[lane] += sums[lane % 8] >> (lane / 8 * 8) & 0xff;
    }
    counter->hit_count = 0;
}

/* Returns how many triangles the edges from a node with the marks `own` to `others` close. */
static uint64_t close_triangles(struct counter *counter, uint64_t own, const molt_node *others,
                                size_t count)
{
    if (counter->hit_count + count > HITS_HELD)
        credit_owners(counter);
    const uint64_t *marks = counter->marks;
    uint64_t *hits = counter->hits + counter->hit_count;
    /* Two loops, since a load may have to wait for a store whose address is not yet known. */
    uint64_t shared[MOST_PER_BYTE], any = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++)
        any |= shared[i] = marks[others[i]] & own;
    if (!any)
        return 0;
    size_t found = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        uint64_t owners = shared[i];
        hits[found] = owners;
        found += owners != 0;
    }
    counter->hit_count += found;
    uint64_t closed = 0;
    for (size_t i = 0; i < found; i++)
        closed += metric_count_bits(hits[i]);
    return closed;
}

static void mark_lesser(const molt_graph *graph, struct counter *counter, molt_node owner,
                        uint64_t bit)
{
    const uint32_t *degrees = counter->census->degrees;
    uint64_t rank = (uint64_t)degrees[owner] << 32 | owner, *marks = counter->marks;
    size_t count = counter->marked_count;
    molt_cursor cursor;
    for (molt_span span = molt_neighbors(graph, owner, MOLT_EITHER, &cursor); span.count;
         span = molt_next(&cursor)) {
        for (size_t i = 0; i < span.count; i++) {
            molt_node node = span.nodes[i];
            bool lesser = (degrees[node] > 1) & (((uint64_t)degrees[node] << 32 | node) < rank);
            counter->marked[count] = node;
            count += (size_t)lesser & !marks[node];
            marks[node] |= bit & -(uint64_t)lesser;
        }
    }
    counter->marked_count = count;
}

/* The lists lie anywhere in memory, so all are opened first, and their cache misses overlap. */
static uint64_t scan_lists(const molt_graph *graph, struct counter *counter, const molt_node *nodes,
                           size_t count)
{
    molt_span firsts[LISTS_AT_ONCE];
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(&counter->triangles[nodes[i]], 1);
        firsts[i] = molt_neighbors(graph, nodes[i], MOLT_EITHER, &counter->cursors[i]);
    }
    for (size_t i = 0; i < count; i++)
        for (size_t at = 0; at < size_min(firsts[i].count, NODES_FETCHED); at += NODES_PER_LINE)
            __builtin_prefetch(firsts[i].nodes + at);
    uint64_t work = METRIC_QUERY_WORK * count;
    for (size_t i = 0; i < count; i++) {
        uint64_t closed = 0;
        for (molt_span span = firsts[i]; span.count; span = molt_next(&counter->cursors[i])) {
            for (size_t at = 0; at < span.count; at += MOST_PER_BYTE)
                closed += close_triangles(counter, counter->marks[nodes[i]], span.nodes + at,
                                          size_min(span.count - at, MOST_PER_BYTE));
            work += span.count;
        }
        if (closed)
            counter->triangles[nodes[i]] += closed;
    }
    return work;
}

static uint64_t count_group(const molt_graph *graph, molt_node group, void *context)
{
    struct counter *counter = context;
    const struct census *census = counter->census;
    const molt_node *owners = census->owners + (size_t)group * LANES;
    size_t lanes = size_min(census->owner_count - (size_t)group * LANES, LANES);
    uint64_t work = 0, next_poll = LOOP_WORK_BETWEEN_POLLS;
    for (size_t lane = 0; lane < lanes && !loop_poll(graph, work, &next_poll); lane++) {
        mark_lesser(graph, counter, owners[lane], UINT64_C(1) << lane);
        work += METRIC_QUERY_WORK + 4 * (uint64_t)census->degrees[owners[lane]];
    }
    for (size_t i = 0; i < counter->marked_count && !loop_poll(graph, work, &next_poll);
         i += LISTS_AT_ONCE)
        work += scan_lists(graph, counter, counter->marked + i,
                           size_min(counter->marked_count - i, LISTS_AT_ONCE));
    credit_owners(counter);
    for (size_t lane = 0; lane < lanes; lane++)
        counter->triangles[owners[lane]] += counter->credits[lane] / 2;
    memset(counter->credits, 0, sizeof counter->credits);
    while (counter->marked_count)
        counter->marks[counter->marked[--counter->marked_count]] = 0;
    return work;
}

/* By the bit length of the degree. Within that, close numbers often mean close nodes. */
static void list_owners(struct census *census)
{
    size_t limit = census->limit, starts[33] = {0};
    for (size_t node = 0; node < limit; node++)
        starts[bit_length(census->degrees[node])]++;
    for (size_t length = 32; length >= 2; length--) {
        size_t count = starts[length];
        starts[length] = census->owner_count;
        census->owner_count += count;
    }
    for (size_t node = 0; node < limit; node++)
        if (census->degrees[node] > 1)
            census->owners[starts[bit_length(census->degrees[node])]++] = (molt_node)node;
}

static bool open_counter(void *context, size_t room, void *census)
{
    struct counter *counter = context;
    counter->census = census;
    counter->marks = calloc(room, 2 * sizeof(uint64_t) + sizeof(molt_node));
    if (!counter->marks)
        return false;
    counter->triangles = counter->marks + room;
    counter->marked = (molt_node *)(counter->triangles + room);
    return true;
}

static void close_counter(void *context, void *shared)
{
    struct counter *counter = context;
    const struct census *census = shared;
    for (size_t node = 0; node < census->limit; node++)
        census->triangles[node] += counter->triangles[node];
    free(counter->marks);
}

molt_status triangles_count(struct metric *metric, const uint32_t *degrees, uint64_t *triangles,
                            uint64_t *work)
{
    static const struct loop_worker worker = {sizeof(struct counter), open_counter, count_group,
                                              close_counter};
    size_t limit = molt_node_limit(metric->graph);
    struct census census = {
        .degrees = degrees, .limit = limit, .owners = malloc((limit + 1) * sizeof(molt_node))};
    if (!census.owners)
        return MOLT_ERROR_MEMORY;
    census.triangles = triangles;
    list_owners(&census);
    struct parallel_loop loop =
        loop_plan(metric, (census.owner_count + LANES - 1) / LANES, metric_scans_work(metric, 8));
    molt_status status = loop_run_apart(&loop, &worker, &census, work);
    free(census.owners);
    return status;
}
