/*
 * PageRank by power iteration, with the rank of nodes that have no targets spread evenly. It runs a
 * fixed number of steps, or until the ranks hardly move.
 */
#include "core/bsp/engine/broadcast.h"
#include "core/bsp/programs/shared.h"

#include <float.h>
#include <math.h>

enum {
    UNSENT_RANK, /* which the master turns into what every node gets besides its messages */
    MOVEMENT     /* only with a tolerance */
};

struct weighted_value {
    double rank, outflow; /* the weight of its out-edges */
};

static molt_status master(molt_master *master)
{
    const struct computation *computation = master->context;
    const struct computation_settings *settings = &computation->settings;
    const molt_status status = computation_master(master);
    if (status >= 0 && settings->given & SETTING_TOLERANCE && master->superstep > 1 &&
        master->aggregates[MOVEMENT] < settings->tolerance)
        return MOLT_UNCHANGED;
    double damping = settings->damping, *share = &master->aggregates[UNSENT_RANK];
    *share = (master->superstep ? 1 - damping + damping * *share : 1) / (double)master->node_count;
    return status;
}

static double sum_weights(const molt_vertex *vertex, double scale)
{
    double sum = 0;
    molt_cursor cursor;
    for (molt_weighted_span span =
             molt_weighted_neighbors(vertex->graph, vertex->node, MOLT_OUT, &cursor);
         span.count; span = molt_next_weighted(&cursor))
        for (size_t i = 0; i < span.count; i++)
            sum += span.weights[i] * scale;
    return sum;
}

/* For weights whose sum is so large or small that the rank over it would be out of range. */
static void send_scaled(molt_vertex *vertex, double rank, double scale)
{
    const double share = rank / sum_weights(vertex, scale);
    molt_cursor cursor;
    for (molt_weighted_span span =
             molt_weighted_neighbors(vertex->graph, vertex->node, MOLT_OUT, &cursor);
         span.count; span = molt_next_weighted(&cursor))
        for (size_t i = 0; i < span.count; i++)
            molt_send(vertex, span.nodes[i], &(double){span.weights[i] * scale * share});
}

/* These two return whether the node has anywhere to send its rank. */
static bool send_by_weight(molt_vertex *vertex, double rank)
{
    double *outflow = &((struct weighted_value *)vertex->value)->outflow;
    if (!vertex->superstep)
        *outflow = sum_weights(vertex, 1);
    if (*outflow == 0)
        return false;
    const double scale = *outflow < DBL_MIN ? 0x1p200 : *outflow > 0x1p900 ? 0x1p-200 : 1;
    if (scale != 1 || !broadcast_send(vertex, rank / *outflow, true))
        send_scaled(vertex, rank, scale);
    return true;
}

static bool send_evenly(molt_vertex *vertex, double rank)
{
    const size_t degree = molt_degree(vertex->graph, vertex->node, MOLT_OUT);
    if (degree)
        molt_send_to_neighbors(vertex, MOLT_OUT, &(double){rank / (double)degree});
    return degree;
}

static void compute(molt_vertex *vertex)
{
    const struct computation *computation = vertex->context;
    const struct computation_settings *settings = &computation->settings;
    double rank = vertex->aggregates[UNSENT_RANK], *value = vertex->value;
    if (vertex->message_count)
        rank += settings->damping * *(const double *)vertex->messages;
    if (settings->given & SETTING_TOLERANCE)
        molt_aggregate(vertex, MOVEMENT, fabs(rank - *value));
    *value = rank;
    if (vertex->superstep == settings->iterations)
        molt_vote_to_halt(vertex);
    else if (!(settings->given & SETTING_WEIGHTED ? send_by_weight(vertex, rank)
                                                  : send_evenly(vertex, rank)))
        molt_aggregate(vertex, UNSENT_RANK, rank);
}

static void configure(struct computation *computation)
{
    computation->program.aggregator_count =
        computation->settings.given & SETTING_TOLERANCE ? MOVEMENT + 1 : UNSENT_RANK + 1;
    if (computation->settings.given & SETTING_WEIGHTED)
        computation->program.value_bytes = sizeof(struct weighted_value);
}

static const molt_aggregator aggregators[] = {{MOLT_SUM, false}, {MOLT_SUM, false}};

const struct algorithm pagerank_algorithm = {
    .summary = "PageRank after --iterations steps, or within --tolerance; it can be --weighted",
    .settings = SETTING_ITERATIONS | SETTING_DAMPING | SETTING_TOLERANCE | SETTING_WEIGHTED,
    .ignores = IGNORES_WEIGHTS | IGNORES_SELF_LOOPS,
    .program =
        {
            .name = "pagerank",
            .value_bytes = sizeof(double),
            .message_bytes = sizeof(double),
            .compute = compute,
            .combine = molt_sum_doubles,
            .master = master,
            .aggregators = aggregators,
        },
    .configure = configure,
};
