/*
 * Holland and Leinhardt's census of the 13 connected triads.
 *
 * Two links that meet at a node are a wedge. How many there are of each kind follows from how many
 * neighbours each node has only outwards, only inwards and both ways. A wedge is either an open
 * triad or the corner of a triangle, so only triangles have to be found: the open triads are the
 * wedges less the triangles' corners. A change thus costs one intersection of two lists.
 */
#include "core/metrics/framework/parallel_loop.h"
#include "core/metrics/framework/replay.h"
#include "support/grow.h"

#include <stdlib.h>
#include <string.h>

/* How a node is linked to another. */
enum dyad {
    DYAD_NONE,
    DYAD_OUT,
    DYAD_IN,
    DYAD_MUTUAL,
    DYADS
};

enum triad {
    T021D,
    T021U,
    T021C,
    T111D,
    T111U,
    T030T,
    T030C,
    T201,
    T120D,
    T120U,
    T120C,
    T210,
    T300,
    TRIADS
};

/* Counts may pass below 0 on the way, and wrap round. */
struct census {
    uint64_t wedges[TRIADS];                 /* by the triad that each is if it is open */
    uint64_t triangles[DYADS][DYADS][DYADS]; /* a, b, c by how a-b, a-c and b-c are linked */
};

struct neighborhood {
    uint32_t of[DYADS];
};

struct triads {
    struct census census;
    struct neighborhood *nodes;
    molt_node *common;
    size_t node_capacity, common_capacity;
    double work_per_scan; /* of the last recomputation */
    struct replay replay;
};

static enum dyad reversed(enum dyad dyad)
{
    return dyad == DYAD_OUT ? DYAD_IN : dyad == DYAD_IN ? DYAD_OUT : dyad;
}

static enum triad wedge_of(enum dyad a, enum dyad b)
{
    static const enum triad wedges[3][3] = {
        {T021D, T021C, T111U}, {T021C, T021U, T111D}, {T111U, T111D, T201}};
    return wedges[a - 1][b - 1];
}

/* By which wedges its corners are. */
static enum triad triangle_of(const enum triad corners[3])
{
    unsigned counts[TRIADS] = {0};
    for (size_t i = 0; i < 3; i++)
        counts[corners[i]]++;
    if (counts[T201])
        return counts[T201] == 3 ? T300 : T210;
    if (counts[T111D] + counts[T111U])
        return counts[T021D] ? T120D : counts[T021U] ? T120U : T120C;
    return counts[T021D] ? T030T : T030C;
}

static void release(struct metric *metric)
{
    struct triads *state = metric->state;
    free(state->nodes);
    free(state->common);
    replay_release(&state->replay);
}

static bool reserve(struct metric *metric, size_t limit)
{
    struct triads *state = metric->state;
    return metric_grow(&state->nodes, &state->node_capacity, limit, sizeof *state->nodes) &&
           grow_array(&state->common, &state->common_capacity, limit, sizeof *state->common);
}

/* One of the node's links changes from one kind to another. */
static void relink(struct triads *state, molt_node node, enum dyad before, enum dyad after)
{
    uint32_t *of = state->nodes[node].of;
    of[before] -= before != DYAD_NONE;
    for (enum dyad other = DYAD_OUT; other < DYADS; other++) {
        if (before)
            state->census.wedges[wedge_of(before, other)] -= of[other];
        if (after)
            state->census.wedges[wedge_of(after, other)] += of[other];
    }
    of[after] += after != DYAD_NONE;
}

/* For two nodes that are neighbours. */
static enum dyad dyad_between(const struct replay *replay, molt_node a, molt_node b)
{
    if (!replay_is_edge(replay, a, b))
        return DYAD_IN;
    return replay_is_edge(replay, b, a) ? DYAD_MUTUAL : DYAD_OUT;
}

static void follow(struct metric *metric, struct replayed change, bool added)
{
    struct triads *state = metric->state;
    const struct replay *replay = &state->replay;
    const molt_node a = change.edge.source, b = change.edge.target;
    const enum dyad without = change.has_opposite ? DYAD_IN : DYAD_NONE;
    const enum dyad with = change.has_opposite || !replay->directed ? DYAD_MUTUAL : DYAD_OUT;
    const enum dyad before = added ? without : with, after = added ? with : without;
    relink(state, a, before, after);
    relink(state, b, reversed(before), reversed(after));

    const size_t count = replay_common_neighbors(replay, a, b, state->common);
    const size_t shorter =
        size_min(metric_edges_at(metric->graph, a), metric_edges_at(metric->graph, b));
    if (!metric_spend(metric, 4 * METRIC_QUERY_WORK + METRIC_PROBE_WORK * shorter +
                                  (replay->directed ? 3 * METRIC_QUERY_WORK * count : 0)))
        return;
    for (size_t i = 0; i < count; i++) {
        const molt_node c = state->common[i];
        const enum dyad from_a = replay->directed ? dyad_between(replay, a, c) : DYAD_MUTUAL;
        const enum dyad from_b = replay->directed ? dyad_between(replay, b, c) : DYAD_MUTUAL;
        state->census.triangles[before][from_a][from_b]--;
        state->census.triangles[after][from_a][from_b]++;
    }
}

static void edges_changed(struct metric *metric, struct edge_run run)
{
    struct triads *state = metric->state;
    replay_start(&state->replay, metric, run);
    for (struct replayed change; replay_next(&state->replay, &change);)
        follow(metric, change, run.added);
}

/* One worker's, for recomputing. A triangle is found from its corner of highest rank. */
struct counter {
    struct triads *state;
    const uint32_t *degrees;
    struct census census;
    uint8_t *from_a, *from_b; /* enum dyad by node */
    molt_node *around_a, *around_b;
};

struct count {
    struct triads *state;
    const uint32_t *degrees;
};

static uint64_t rank_of(const struct counter *counter, molt_node node)
{
    return (uint64_t)counter->degrees[node] << 32 | node;
}

/* Lists the node's neighbours, or only those that `among` marks, and marks how they are linked. */
static size_t mark(const molt_graph *graph, molt_node node, const uint8_t *among, uint8_t *dyads,
                   molt_node *list)
{
    const bool directed = molt_is_directed(graph);
    size_t count = 0;
    for (unsigned way = 0; way <= directed; way++) {
        const unsigned dyad = !directed ? DYAD_MUTUAL : way ? DYAD_IN : DYAD_OUT;
        molt_cursor cursor;
        for (molt_span span = molt_neighbors(graph, node, way ? MOLT_IN : MOLT_OUT, &cursor);
             span.count; span = molt_next(&cursor)) {
            for (const molt_node *other = span.nodes; other < span.nodes + span.count; other++) {
                if (among && !among[*other])
                    continue;
                list[count] = *other;
                count += !dyads[*other];
                dyads[*other] |= (uint8_t)dyad;
            }
        }
    }
    return count;
}

static void count_wedges(struct census *census, struct neighborhood around)
{
    for (enum dyad a = DYAD_OUT; a < DYADS; a++)
        for (enum dyad b = a; b < DYADS; b++)
            census->wedges[wedge_of(a, b)] += a == b
                                                  ? (uint64_t)around.of[a] * (around.of[a] - 1U) / 2
                                                  : (uint64_t)around.of[a] * around.of[b];
}

static uint64_t count_at(const molt_graph *graph, molt_node a, void *context)
{
    struct counter *counter = context;
    if (stop_is_heard(graph_stop(graph))) /* the last visit may have left marks */
        return 0;
    const size_t count = mark(graph, a, NULL, counter->from_a, counter->around_a);
    struct neighborhood around = {{0}};
    size_t lower = 0;
    for (size_t i = 0; i < count; i++) {
        const molt_node b = counter->around_a[i];
        around.of[counter->from_a[b]]++;
        if (rank_of(counter, b) < rank_of(counter, a))
            counter->around_a[lower++] = b;
        else
            counter->from_a[b] = DYAD_NONE;
    }
    counter->state->nodes[a] = around;
    count_wedges(&counter->census, around);

    uint64_t work = METRIC_QUERY_WORK + count;
    for (size_t i = 0; i < lower && !graph_poll_at(graph, i); i++) {
        const molt_node b = counter->around_a[i];
        const uint8_t to_b = counter->from_a[b];
        counter->from_a[b] = DYAD_NONE; /* so that each pair is met once */
        for (size_t j = mark(graph, b, counter->from_a, counter->from_b, counter->around_b); j--;) {
            const molt_node c = counter->around_b[j];
            counter->census.triangles[to_b][counter->from_a[c]][counter->from_b[c]]++;
            counter->from_b[c] = DYAD_NONE;
        }
        work += METRIC_QUERY_WORK + counter->degrees[b];
    }
    return work;
}

static bool open_counter(void *context, size_t room, void *shared)
{
    struct counter *counter = context;
    const struct count *count = shared;
    counter->state = count->state;
    counter->degrees = count->degrees;
    if (!(counter->around_a = calloc(room, 2 * sizeof(molt_node) + 2)))
        return false;
    counter->around_b = counter->around_a + room;
    counter->from_a = (uint8_t *)(counter->around_b + room);
    counter->from_b = counter->from_a + room;
    return true;
}

static void close_counter(void *context, void *shared)
{
    const struct counter *counter = context;
    struct census *census = &((struct count *)shared)->state->census;
    for (size_t i = 0; i < TRIADS; i++)
        census->wedges[i] += counter->census.wedges[i];
    for (size_t i = 0; i < (size_t)DYADS * DYADS * DYADS; i++)
        census->triangles[i / 16][i / 4 % 4][i % 4] +=
            counter->census.triangles[i / 16][i / 4 % 4][i % 4];
    free(counter->around_a);
}

static molt_status recompute(struct metric *metric)
{
    static const struct loop_worker worker = {sizeof(struct counter), open_counter, count_at,
                                              close_counter};
    struct triads *state = metric->state;
    const size_t limit = molt_node_limit(metric->graph);
    uint32_t *degrees = malloc((limit + 1) * sizeof *degrees);
    if (!degrees)
        return MOLT_ERROR_MEMORY;
    loop_read_edge_counts(metric, degrees);
    state->census = (struct census){0};
    const struct parallel_loop loop = loop_plan(metric, limit, metric_scans_work(metric, 8));
    uint64_t work = 0;
    const molt_status status =
        loop_run_apart(&loop, &worker, &(struct count){state, degrees}, &work);
    state->work_per_scan = (double)work / (double)(metric_scan_work(metric) + 1);
    free(degrees);
    return status;
}

static uint64_t recompute_work(const struct metric *metric)
{
    return metric_scans_work(metric,
                             2 + (size_t)((const struct triads *)metric->state)->work_per_scan);
}

static void report(struct metric *metric, struct metric_value *values)
{
    const struct census *census = &((const struct triads *)metric->state)->census;
    uint64_t counts[TRIADS];
    memcpy(counts, census->wedges, sizeof counts);
    for (unsigned i = 0; i < 27; i++) {
        const enum dyad ab = 1 + i / 9, ac = 1 + i / 3 % 3, bc = 1 + i % 3;
        const enum triad corners[] = {wedge_of(ab, ac), wedge_of(reversed(ab), bc),
                                      wedge_of(reversed(ac), reversed(bc))};
        counts[triangle_of(corners)] += census->triangles[ab][ac][bc];
        for (size_t corner = 0; corner < 3; corner++)
            counts[corners[corner]] -= census->triangles[ab][ac][bc];
    }
    for (size_t i = 0; i < TRIADS; i++)
        values[i] = metric_integer(counts[i]);
}

static const char *const columns[TRIADS] = {"triad_021D", "triad_021U", "triad_021C", "triad_111D",
                                            "triad_111U", "triad_030T", "triad_030C", "triad_201",
                                            "triad_120D", "triad_120U", "triad_120C", "triad_210",
                                            "triad_300"};

static const struct metric_methods methods = {
    .state_bytes = sizeof(struct triads),
    .release = release,
    .reserve = reserve,
    .recompute = recompute,
    .report = report,
    .edges_changed = edges_changed,
    .recompute_work = recompute_work,
};

const struct metric_type triads_metric = {
    .signature = {.name = "triads",
                  .help = "census of the 13 connected triads; an undirected edge is mutual"},
    .columns = columns,
    .column_count = COUNT_OF(columns),
    .methods = &methods,
};
