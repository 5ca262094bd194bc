/*
 * Triangles, transitivity and the mean local clustering coefficient, with direction ignored.
 *
 * An edge that comes or goes makes or breaks one triangle per common neighbour of its ends. A
 * run is replayed, so that a triangle with several of its edges in the run counts once.
 */
#include "core/metrics/builtin/triangles.h"
#include "core/metrics/framework/parallel_loop.h"
#include "core/metrics/framework/replay.h"
#include "support/grow.h"

#include <stdlib.h>

/* Coefficients are summed as integers, in units of 2^-95, so the sum has no order and no drift. */
__extension__ typedef unsigned __int128 fixed_point;

struct corner {
    uint64_t triangles;
    double coefficient; /* what the sum holds for this node */
    uint32_t degree;
    bool changed; /* since `coefficient` was set; such nodes are listed in `changed` */
};

struct clustering {
    struct corner *corners;
    molt_node *changed, *scratch;
    size_t corner_capacity, changed_capacity, scratch_capacity;
    size_t changed_count;
    uint64_t triangles;
    uint64_t wedges; /* paths of two edges */
    fixed_point coefficient_sum;
    uint64_t work_per_edge; /* in the last recomputation */
    struct replay replay;
};

static void release(struct metric *metric)
{
    struct clustering *state = metric->state;
    free(state->corners);
    free(state->changed);
    free(state->scratch);
    replay_release(&state->replay);
}

static bool reserve(struct metric *metric, size_t limit)
{
    struct clustering *state = metric->state;
    return metric_grow(&state->corners, &state->corner_capacity, limit, sizeof(struct corner)) &&
           grow_array(&state->changed, &state->changed_capacity, limit, sizeof(molt_node)) &&
           grow_array(&state->scratch, &state->scratch_capacity, limit, sizeof(molt_node));
}

/* In two halves, because a direct conversion is a slow library call. */
static fixed_point to_fixed_point(double coefficient)
{
    double scaled = coefficient * 0x1p47;
    int64_t high = (int64_t)scaled, low = (int64_t)((scaled - (double)high) * 0x1p48);
    return (fixed_point)high << 48 | (uint64_t)low;
}

static uint64_t wedges_at(const struct corner *corner)
{
    return (uint64_t)corner->degree * (corner->degree - 1) / 2;
}

static double coefficient_at(const struct corner *corner)
{
    return corner->triangles ? (double)corner->triangles / (double)wedges_at(corner) : 0;
}

static void settle(struct clustering *state, struct corner *corner)
{
    state->coefficient_sum -= to_fixed_point(corner->coefficient);
    corner->coefficient = coefficient_at(corner);
    state->coefficient_sum += to_fixed_point(corner->coefficient);
    corner->changed = false;
}

static molt_status recompute(struct metric *metric)
{
    struct clustering *state = metric->state;
    size_t limit = molt_node_limit(metric->graph);
    uint32_t *degrees = state->scratch;
    uint64_t *triangles = calloc(limit + 1, sizeof *triangles), work;
    loop_read_degrees(metric, MOLT_EITHER, degrees);
    const molt_status status = !triangles ? MOLT_ERROR_MEMORY
                               : loop_was_stopped(metric)
                                   ? MOLT_ERROR_STOPPED
                                   : triangles_count(metric, degrees, triangles, &work);
    if (status != MOLT_OK) {
        free(triangles);
        return status;
    }
    state->work_per_edge = work / size_max(molt_edge_count(metric->graph), 1);
    state->changed_count = 0;
    state->triangles = state->wedges = 0;
    state->coefficient_sum = 0;
    for (size_t node = 0; node < limit; node++) {
        struct corner *corner = &state->corners[node];
        *corner = (struct corner){.triangles = triangles[node], .degree = degrees[node]};
        state->triangles += corner->triangles;
        state->wedges += wedges_at(corner);
        settle(state, corner);
    }
    state->triangles /= 3;
    free(triangles);
    return MOLT_OK;
}

/*
 * The last recomputation's rate, held between what the present graph allows: one step meets
 * at most 32 triangles, and no scan meets more than the wedges. A guess that is too low mends
 * itself, because it leads to a recomputation.
 */
static uint64_t recompute_work(const struct metric *metric)
{
    const struct clustering *state = metric->state;
    uint64_t edges = molt_edge_count(metric->graph);
    uint64_t scans =
        size_max(size_min(state->work_per_edge * edges, state->wedges), state->triangles / 32);
    return 2 * metric_scan_work(metric) + METRIC_QUERY_WORK * edges + scans;
}

/* Adds as many triangles at each of the nodes. */
static inline void add_triangles(struct clustering *state, const molt_node *nodes, size_t count,
                                 int64_t triangles)
{
    struct corner *corners = state->corners;
    for (size_t i = 0; i < count; i++) {
        struct corner *corner = &corners[nodes[i]];
        corner->triangles += (uint64_t)triangles;
        if (!corner->changed) {
            corner->changed = true;
            state->changed[state->changed_count++] = nodes[i];
        }
    }
}

static void change_degree(struct clustering *state, molt_node node, bool added)
{
    if (added)
        state->wedges += state->corners[node].degree++;
    else
        state->wedges -= --state->corners[node].degree;
}

static void follow_pair(struct metric *metric, molt_node source, molt_node target, bool added)
{
    struct clustering *state = metric->state;
    const size_t at_source = state->corners[source].degree,
                 at_target = state->corners[target].degree;
    const size_t scanned = size_min(at_source + replay_hidden(&state->replay, source),
                                    at_target + replay_hidden(&state->replay, target));
    if (!metric_spend(metric, 2 * METRIC_QUERY_WORK + METRIC_PROBE_WORK * scanned))
        return;
    size_t common = at_source && at_target
                        ? replay_common_neighbors(&state->replay, source, target, state->scratch)
                        : 0;
    int64_t sign = added ? 1 : -1, change = sign * (int64_t)common;
    add_triangles(state, state->scratch, common, sign);
    add_triangles(state, &source, 1, change);
    add_triangles(state, &target, 1, change);
    state->triangles += (uint64_t)change;
    change_degree(state, source, added);
    change_degree(state, target, added);
}

static void edges_changed(struct metric *metric, struct edge_run run)
{
    struct replay *replay = &((struct clustering *)metric->state)->replay;
    replay_start(replay, metric, run);
    for (struct replayed change; replay_next(replay, &change);)
        if (!change.has_opposite)
            follow_pair(metric, change.edge.source, change.edge.target, run.added);
}

static void report(struct metric *metric, struct metric_value *values)
{
    struct clustering *state = metric->state;
    while (state->changed_count)
        settle(state, &state->corners[state->changed[--state->changed_count]]);
    values[0] = metric_integer(state->triangles);
    values[1] = metric_ratio(3 * (double)state->triangles, (double)state->wedges);
    values[2] = metric_ratio((double)state->coefficient_sum * 0x1p-95,
                             (double)molt_node_count(metric->graph));
}

static struct metric_value read_triangles(struct metric *metric, molt_node node)
{
    return metric_integer(((const struct clustering *)metric->state)->corners[node].triangles);
}

static struct metric_value read_coefficient(struct metric *metric, molt_node node)
{
    return metric_real(coefficient_at(&((const struct clustering *)metric->state)->corners[node]));
}

static const char *const columns[] = {"triangles", "transitivity", "clustering_mean"};
static const struct node_column node_columns[] = {{"triangles", read_triangles, NODE_MEASURE},
                                                  {"clustering", read_coefficient, NODE_MEASURE}};

static const struct metric_methods methods = {
    .state_bytes = sizeof(struct clustering),
    .release = release,
    .reserve = reserve,
    .recompute = recompute,
    .report = report,
    .edges_changed = edges_changed,
    .recompute_work = recompute_work,
};

const struct metric_type clustering_metric = {
    .signature = {.name = "clustering",
                  .help = "triangles, transitivity and mean local clustering; direction ignored"},
    .is_default = true,
    .columns = columns,
    .column_count = COUNT_OF(columns),
    .methods = &methods,
    .node_columns = node_columns,
    .node_column_count = COUNT_OF(node_columns),
};
