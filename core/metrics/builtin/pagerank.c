/*
 * PageRank as a linear system: a node's score is a base, plus the damping times the shares that its
 * in-neighbours give it. Dangling rank is spread evenly, just as the base is, so it only scales the
 * solution, and the ranks are the scores over their sum.
 *
 * The system is solved by Gauss-Seidel sweeps, in which a node already sees the new shares of those
 * before it, and Anderson acceleration picks the start of each sweep. The first start is the last
 * result, and the sweeps go on until no trace of that is left in the digits that are promised.
 * One thread sweeps: threads that do not see each other's new shares need twice as many sweeps.
 */
#include "core/graph/store/spans.h"
#include "core/metrics/framework/anderson.h"
#include "core/metrics/framework/parallel_loop.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DAMPING 0.85

/*
 * It stops once a sweep moves no score by this share of itself. A score's error is then at most
 * that times the mean length of the walks that feed it, which is below 200 in a graph of any size.
 */
#define TOLERANCE 1e-12

enum {
    /* Acceleration may stall, where plain sweeps cannot. It needs 25 to 40 on most graphs. */
    MOST_ACCELERATED_SWEEPS = 100,

    WINDOW = 4096, /* nodes that are ordered together; their lists stay close in memory */
    LONG_LIST = 64
};

struct pagerank {
    double *ranks; /* by node; what is left where there is no node only serves as a start */
    size_t capacity;
    double per_base; /* turns a rank into its score, in bases */
    double largest;
};

struct system {
    double base;
    double scale; /* of the weights, which keeps their sums finite; 0 where they are not used */

    /* By node. A share is what it gives along an edge, per weight: its score times its portion. */
    double *shares, *portions;

    /* The unknowns are the nodes that both get and give. The others' scores follow from theirs. */
    molt_node *unknowns;
    size_t count;
    double *scores, *swept; /* by unknown, before and after the sweep */
};

static void release(struct metric *metric)
{
    free(((struct pagerank *)metric->state)->ranks);
}

static bool reserve(struct metric *metric, size_t limit)
{
    struct pagerank *state = metric->state;
    return metric_grow(&state->ranks, &state->capacity, limit, sizeof(double));
}

static ALWAYS_INLINE double sum_span(const struct system *system, molt_weighted_span span,
                                     bool weighted)
{
    return weighted ? span_sum_weighted(span, system->scale, system->shares)
                    : span_sum((molt_span){span.nodes, span.count}, system->shares);
}

/* What the node gets from its in-neighbours. */
static NEVER_INLINE double pull(const molt_graph *graph, const struct system *system,
                                molt_node node, uint64_t *work)
{
    if (system->scale == 0)
        return metric_sum_neighbors(graph, node, MOLT_IN, system->shares, work);
    double sum = 0;
    molt_cursor cursor;
    for (molt_weighted_span span = molt_weighted_neighbors(graph, node, MOLT_IN, &cursor);
         span.count; span = molt_next_weighted(&cursor)) {
        sum += sum_span(system, span, true);
        *work += METRIC_QUERY_WORK + span.count;
    }
    return sum;
}

static uint64_t read_portion(const molt_graph *graph, molt_node node, void *context)
{
    const struct system *system = context;
    double sum = system->scale > 0 ? 0 : (double)molt_degree(graph, node, MOLT_OUT);
    molt_cursor cursor;
    if (system->scale > 0)
        for (molt_weighted_span span = molt_weighted_neighbors(graph, node, MOLT_OUT, &cursor);
             span.count; span = molt_next_weighted(&cursor))
            for (size_t i = 0; i < span.count; i++)
                sum += span.weights[i] * system->scale;
    system->portions[node] = sum >= DBL_MIN ? 1 / sum : 0;
    return METRIC_QUERY_WORK;
}

static ALWAYS_INLINE uint64_t sweep_block_as(const molt_graph *graph, const struct system *system,
                                             size_t begin, bool weighted)
{
    const molt_node *nodes = system->unknowns + begin;
    const size_t count = size_min(SPANS_BLOCK, system->count - begin);
    molt_weighted_span spans[SPANS_BLOCK];
    graph_spans(graph, nodes, count, MOLT_IN, weighted, spans);
    const double base = system->base;
    uint64_t work = 0, walked = 0;
    for (size_t i = 0; i < count; i++) {
        const double pulled = UNLIKELY(!spans[i].nodes) ? pull(graph, system, nodes[i], &walked)
                                                        : sum_span(system, spans[i], weighted);
        const double score = system->swept[begin + i] = base + DAMPING * pulled;
        system->shares[nodes[i]] = score * system->portions[nodes[i]];
        work += spans[i].count;
    }
    return work + walked;
}

static uint64_t sweep_block(const molt_graph *graph, molt_node block, void *context)
{
    const struct system *system = context;
    const size_t begin = (size_t)block * SPANS_BLOCK;
    return system->scale > 0 ? sweep_block_as(graph, system, begin, true)
                             : sweep_block_as(graph, system, begin, false);
}

/* Every true score is from the base to 1, so a start beyond those is moved there. */
static void share_out(const struct system *system)
{
    double *scores = system->scores;
    for (size_t place = 0; place < system->count; place++) {
        const molt_node node = system->unknowns[place];
        const double score = scores[place] > system->base ? scores[place] : system->base;
        scores[place] = score < 1 ? score : 1;
        system->shares[node] = scores[place] * system->portions[node];
    }
}

/* Returns whether the scores have settled, or it was stopped. */
static bool sweep(struct metric *metric, struct system *system, uint64_t work)
{
    share_out(system);
    const struct parallel_loop loop =
        loop_plan_alone(metric, (system->count + SPANS_BLOCK - 1) / SPANS_BLOCK, work);
    loop_run(&loop, sweep_block, system);
    if (loop_was_stopped(metric))
        return true;
    for (size_t place = 0; place < system->count; place++)
        if (fabs(system->swept[place] - system->scores[place]) > TOLERANCE * system->swept[place])
            return false;
    return true;
}

/* Leaves the solution in `shares`. */
static molt_status solve(struct metric *metric, struct system *system)
{
    struct anderson anderson;
    if (!anderson_init(&anderson, system->count))
        return MOLT_ERROR_MEMORY;
    const uint64_t work = metric_scan_work(metric);

    /* Rounding at a hub may never settle. This many sweeps reach the tolerance from any start. */
    const double plain_sweeps = log(TOLERANCE * system->base * system->base) / log(DAMPING);
    for (unsigned done = 0; done < MOST_ACCELERATED_SWEEPS + plain_sweeps; done++) {
        system->swept = anderson_image(&anderson);
        if (sweep(metric, system, work))
            break;
        if (done < MOST_ACCELERATED_SWEEPS)
            anderson_step(&anderson, system->scores);
        else
            memcpy(system->scores, system->swept, system->count * sizeof *system->scores);
    }
    anderson_release(&anderson);
    return loop_was_stopped(metric) ? MOLT_ERROR_STOPPED : MOLT_OK;
}

/*
 * Adds those of a window of nodes that are unknowns, by falling in-degree. Among lists of one
 * length, the processor foresees where each loop ends, which halves the time of a sweep.
 */
static void add_unknowns(const molt_graph *graph, struct system *system, const molt_node *nodes,
                         size_t count)
{
    uint8_t lengths[WINDOW];
    size_t places[LONG_LIST + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        const size_t degree =
            system->portions[nodes[i]] > 0 ? molt_degree(graph, nodes[i], MOLT_IN) : 0;
        places[lengths[i] = (uint8_t)size_min(degree, LONG_LIST)]++;
    }
    for (size_t length = LONG_LIST; length; length--) {
        const size_t members = places[length];
        places[length] = system->count;
        system->count += members;
    }
    for (size_t i = 0; i < count; i++)
        if (lengths[i])
            system->unknowns[places[lengths[i]]++] = nodes[i];
}

static void set_up(struct metric *metric, struct system *system, const molt_node *nodes,
                   size_t count)
{
    const struct pagerank *state = metric->state;
    const struct parallel_loop loop = loop_plan_degrees(metric);
    loop_run(&loop, read_portion, system);
    for (size_t i = 0; i < count; i++)
        system->shares[nodes[i]] = system->base * system->portions[nodes[i]];
    for (size_t i = 0; i < count; i += WINDOW)
        add_unknowns(metric->graph, system, nodes + i, size_min(WINDOW, count - i));
    for (size_t place = 0; place < system->count; place++)
        system->scores[place] =
            state->ranks[system->unknowns[place]] * state->per_base * system->base;
}

static uint64_t score_node(const molt_graph *graph, molt_node node, void *context)
{
    const struct system *system = context;
    uint64_t work = 0;
    system->scores[node] = system->portions[node] > 0
                               ? system->shares[node] / system->portions[node]
                               : system->base + DAMPING * pull(graph, system, node, &work);
    return work;
}

/* From here on `scores` is by node. Their sum is taken with Kahan's correction. */
static void rank(struct metric *metric, struct system *system, const molt_node *nodes, size_t count)
{
    struct pagerank *state = metric->state;
    const struct parallel_loop loop = loop_plan_degrees(metric);
    loop_run(&loop, score_node, system);
    double total = 0, lost = 0;
    for (const molt_node *node = nodes; node < nodes + count; node++) {
        const double term = system->scores[*node] - lost, sum = total + term;
        lost = (sum - total) - term;
        total = sum;
    }
    state->per_base = total / system->base;
    state->largest = 0;
    for (const molt_node *node = nodes; node < nodes + count; node++) {
        state->ranks[*node] = system->scores[*node] / total;
        state->largest = fmax(state->largest, state->ranks[*node]);
    }
}

/* Small weights are raised, and large ones lowered no more than their sums need. */
static double scale_for(double largest)
{
    return largest > 0x1p900 ? 0x1p-128 : largest < 1 ? 1 / fmax(largest, DBL_MIN) : 1;
}

static molt_status recompute(struct metric *metric)
{
    const size_t room = (size_t)molt_node_limit(metric->graph) + 1;
    double largest = 0;
    molt_status status = metric->weighted ? metric_largest_weight(metric, &largest) : MOLT_OK;
    if (status < 0)
        return status;
    double *memory = calloc(room, 3 * sizeof(double) + 2 * sizeof(molt_node));
    if (!memory)
        return MOLT_ERROR_MEMORY;
    molt_node *nodes = (molt_node *)(memory + 3 * room);
    const size_t count = metric_list_nodes(metric->graph, nodes);
    struct system system = {.base = (1 - DAMPING) / (double)size_max(count, 1),
                            .scale = metric->weighted ? scale_for(largest) : 0,
                            .shares = memory,
                            .portions = memory + room,
                            .scores = memory + 2 * room,
                            .unknowns = nodes + room};
    set_up(metric, &system, nodes, count);
    status = solve(metric, &system);
    if (status >= 0)
        rank(metric, &system, nodes, count);
    free(memory);
    return status;
}

static void report(struct metric *metric, struct metric_value *values)
{
    values[0] = metric_real(((const struct pagerank *)metric->state)->largest);
}

static struct metric_value read_rank(struct metric *metric, molt_node node)
{
    return metric_real(((const struct pagerank *)metric->state)->ranks[node]);
}

static const char *const columns[] = {"pagerank_max"};
static const struct node_column node_columns[] = {{"pagerank", read_rank, NODE_MEASURE}};

static const struct metric_methods methods = {
    .state_bytes = sizeof(struct pagerank),
    .release = release,
    .reserve = reserve,
    .recompute = recompute,
    .report = report,
};

const struct metric_type pagerank_metric = {
    .signature = {.name = "pagerank", .help = "largest PageRank; damping 0.85, converged"},
    .ignores = IGNORES_WEIGHTS | IGNORES_SELF_LOOPS,
    .weights = WEIGHTS_ON_REQUEST,
    .columns = columns,
    .column_count = COUNT_OF(columns),
    .methods = &methods,
    .node_columns = node_columns,
    .node_column_count = COUNT_OF(node_columns),
};
