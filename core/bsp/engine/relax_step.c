/*
 * Nodes are scanned in batches of those with the least values, as in delta-stepping (Meyer and
 * Sanders, 2003) but with the batch bounded by its size and not by a width. A batch of one is
 * Dijkstra's algorithm, in which no node is scanned twice. A larger one lets memory be fetched
 * ahead and threads share the work, but may scan a node before its value is final. So the limit
 * doubles while little work is repeated, and halves when much is. It does not grow again until that
 * excess has been made up for, which bounds the repeated work on any graph.
 *
 * On one rank nothing has to wait for a barrier, and a superstep just ends after a share of the
 * whole work, so that the store can swap and the job can be saved or stopped. Where sinks have
 * offers to pass on, a superstep is one batch, which ends at the same value on all ranks. By hops,
 * it is a single batch of all nodes that wait.
 */
#include "core/bsp/engine/relax_step.h"

#include "core/bsp/engine/changes.h"
#include "core/bsp/engine/relax_ranks.h"
#include "core/bsp/engine/relax_scan.h"
#include "core/graph/store/spans.h"
#include "core/graph/store/stopping.h"
#include "support/error.h"

#include <math.h>

enum {
    MOST_BATCH_NODES = 1 << 14,
    LEAST_REVIEWED_NODES = 16,
    SUPERSTEPS = 8, /* of a large run on one rank */
    LEAST_SUPERSTEP_WORK = 1 << 20,
    AHEAD = 16 /* changes between asking for their ends' values and reading them */
};

/* Returns whether it is a node that computes here. */
static bool start_node(struct relaxation *relaxation, molt_node node)
{
    molt_job *job = relaxation->job;
    if (relaxation->roles[node] != ROLE_NODE)
        return false;
    const molt_relaxation *program = &relaxation->program;
    const int64_t value =
        program->label
            ? (int64_t)program->label(job->graph, node, job->program.context)
            : value_of_real(program->start(job->graph, node, job->program.context) + 0.0);
    if (value < 0 || value > relaxation->unreached)
        relaxation->status =
            error_set(&job->error, MOLT_ERROR_ARGUMENT, "the node '%s' starts with %s",
                      name_text(molt_node_name(job->graph, node)).text,
                      program->label ? "a label of 2^63 or more" : "a negative value or NaN");
    else
        relax_offer(relaxation, (struct offer){value, node, PARENT_NONE});
    return job->flags[node] & NODE_LIVE;
}

static uint64_t start_nodes(struct relaxation *relaxation)
{
    uint64_t started = 0;
    for (size_t node = 0; relaxation->starts_all && node < relaxation->job->capacity; node++)
        started += start_node(relaxation, (molt_node)node);
    for (size_t i = 0; i < relaxation->added.count; i++)
        started += start_node(relaxation, relaxation->added.items[i]);
    for (size_t i = 0; i < relaxation->reset.count; i++)
        started += start_node(relaxation, relaxation->reset.items[i]);
    relaxation->starts_all = false;
    relaxation->added.count = 0;
    return started;
}

/* Returns whether the source has a value to offer. The edge may have gone again since it changed.
 */
static bool offer_along_edge(struct relaxation *relaxation, molt_change change, molt_node source,
                             molt_node target)
{
    const int64_t own = relaxation->taken[source];
    if (own >= relaxation->best[target])
        return own != relaxation->unreached;
    const molt_graph *graph = relaxation->job->graph;
    if (relax_uses_weights(relaxation)) {
        const double weight = molt_edge_weight(graph, change.source, change.target);
        if (!isnan(weight))
            relax_offer_along(
                relaxation, (struct offer){relax_extend(relaxation, relaxation->rule, own, weight),
                                           target, source});
        return true;
    }
    const int64_t value = relax_extend(relaxation, relaxation->rule, own, 1);
    if (value < relaxation->best[target] && molt_is_edge(graph, change.source, change.target))
        relax_offer_along(relaxation, (struct offer){value, target, source});
    return true;
}

/* Returns how many offers there were. */
static uint64_t offer_along_changes(struct relaxation *relaxation)
{
    const struct changes *changes = &relaxation->job->changes;
    const bool both_ways = relax_goes_both_ways(relaxation);
    uint64_t offers = 0;
    for (size_t i = 0; i < changes->count; i++) {
        const molt_change later = changes->all[size_min(i + AHEAD, changes->count - 1)];
        PREFETCH(&relaxation->taken[later.source]);
        PREFETCH(&relaxation->taken[later.target]);
        PREFETCH(&relaxation->best[later.source]);
        PREFETCH(&relaxation->best[later.target]);
        const molt_change change = changes->all[i];
        if (change.source == change.target || change.kind == MOLT_EDGE_REMOVED)
            continue;
        offers += offer_along_edge(relaxation, change, change.source, change.target);
        if (both_ways)
            offers += offer_along_edge(relaxation, change, change.target, change.source);
    }
    return offers;
}

/* A node that was reset takes the best that its neighbours offer. Returns how many it asked. */
static uint64_t ask_neighbors(struct relaxation *relaxation, molt_node node)
{
    const molt_graph *graph = relaxation->job->graph;
    const bool weighted = relax_uses_weights(relaxation) && graph_has_edge_weights(graph);
    struct offer best = {relaxation->unreached, node, 0};
    uint64_t asked = 0;
    for (unsigned list = 0; list < relax_list_count(relaxation); list++) {
        molt_cursor cursor;
        for (molt_weighted_span span =
                 walk_first(graph, node, list ? MOLT_OUT : MOLT_IN, weighted, &cursor);
             span.count; span = walk_next(weighted, &cursor)) {
            for (size_t i = 0; i < span.count; i++) {
                const int64_t own = relaxation->taken[span.nodes[i]];
                if (own > best.value || own == relaxation->unreached)
                    continue;
                const int64_t value =
                    relax_extend(relaxation, relaxation->rule, own, weighted ? span.weights[i] : 1);
                if (value < best.value || (value == best.value && span.nodes[i] < best.source))
                    best = (struct offer){value, node, span.nodes[i]};
            }
            asked += span.count;
        }
    }
    if (best.value < relaxation->unreached)
        relax_offer_along(relaxation, best);
    return asked;
}

static uint64_t offer_after_changes(struct relaxation *relaxation)
{
    uint64_t offers = 0;
    for (size_t i = 0; i < relaxation->reset.count; i++)
        offers += ask_neighbors(relaxation, relaxation->reset.items[i]);
    relaxation->reset.count = 0;
    return offers + offer_along_changes(relaxation);
}

static void review_batch_limit(struct relaxation *relaxation)
{
    if (relaxation->nodes < size_max(relaxation->batch_limit, LEAST_REVIEWED_NODES))
        return;
    const uint64_t work = RELAX_NODE_WORK * relaxation->nodes + relaxation->edges;
    /* While the least label still spreads, others that start beside it will only be overrun. */
    const bool floods =
        relaxation->rule == RULE_LABEL && radix_heap_holds_floor(&relaxation->queue);
    if (floods || relaxation->repeated_edges > work / 4)
        relaxation->batch_limit = size_max(relaxation->batch_limit / 2, 1);
    else if (relaxation->repeated_edges < work / 16 && !relaxation->excess)
        relaxation->batch_limit = size_min(relaxation->batch_limit * 2, MOST_BATCH_NODES);
    relaxation->excess += relaxation->repeated_edges;
    relaxation->excess -= size_min(relaxation->excess, work / 2);
    relaxation->nodes = relaxation->edges = relaxation->repeated_edges = 0;
}

static bool has_failed(const struct relaxation *relaxation)
{
    return relaxation->status < 0 || relaxation->queue.failed;
}

static void scan_batch(struct relaxation *relaxation, molt_superstep *step)
{
    relax_open_batch(relaxation);
    step->active += relaxation->batch.count;
    step->messages += relax_scan_batch(relaxation);
    review_batch_limit(relaxation);
}

static void scan_in_order(struct relaxation *relaxation, molt_superstep *step)
{
    const uint64_t budget =
        size_max(relax_whole_work(relaxation) / SUPERSTEPS, LEAST_SUPERSTEP_WORK);
    for (uint64_t work, next_poll = LEAST_SUPERSTEP_WORK;
         relaxation->queue.occupied && !has_failed(relaxation) &&
         (work = RELAX_NODE_WORK * step->active + step->messages) < budget;) {
        if (UNLIKELY(work >= next_poll)) {
            next_poll = work + LEAST_SUPERSTEP_WORK;
            if (stop_poll(graph_stop(relaxation->job->graph)))
                relaxation->status = MOLT_ERROR_STOPPED;
        }
        relax_take_batch(relaxation);
        scan_batch(relaxation, step);
    }
}

/* A rank that ran ahead of the others would scan its nodes again for each offer that they send. */
static void scan_in_step_with_ranks(struct relaxation *relaxation, molt_superstep *step)
{
    struct item_list *batch = &relaxation->batch;
    relax_take_batch(relaxation);
    uint64_t last = batch->count ? 0 : UINT64_MAX;
    for (size_t i = 0; i < batch->count; i++)
        last = size_max(last, (uint64_t)relaxation->best[batch->items[i]]);
    uint64_t least_last = ~last;
    if (has_failed(relaxation) ||
        (relaxation->status = cluster_max(relaxation->job->cluster, &least_last, 1)) < 0)
        return;
    size_t kept = 0;
    for (size_t i = 0; i < batch->count; i++) {
        const molt_node node = batch->items[i];
        if ((uint64_t)relaxation->best[node] <= ~least_last)
            batch->items[kept++] = node;
        else
            relax_enqueue(relaxation, node, relaxation->best[node]);
    }
    batch->count = kept;
    scan_batch(relaxation, step);
}

molt_status relax_superstep(struct relaxation *relaxation, molt_superstep *step)
{
    if (relaxation->starts_all) /* the changes are in the graph that it starts on */
        changes_forget(relaxation->job);
    const uint64_t started = start_nodes(relaxation);
    relaxation->accepted = 0;
    if (relaxation->job->changes.count)
        relaxation->excess = 0;
    if (relaxation->program.by_hops) {
        relax_take_batch(relaxation); /* first, so that no offer travels two hops */
        relax_open_batch(relaxation);
        step->active = relaxation->batch.count;
        step->messages = offer_after_changes(relaxation);
        step->messages += relax_scan_batch(relaxation);
    } else {
        const uint64_t offers = offer_after_changes(relaxation);
        (relaxation->has_sinks ? scan_in_step_with_ranks : scan_in_order)(relaxation, step);
        step->messages += offers;
    }
    step->active = size_max(step->active, started);
    step->bytes = relaxation->accepted * (sizeof(molt_node) + sizeof(int64_t));

    /* As for any message, the targets of offers by hops hear of them in a superstep of their own.
     */
    relaxation->is_due = relaxation->program.by_hops && step->messages;
    if (!has_failed(relaxation) && relaxation->job->cluster->size > 1) {
        const molt_status status = relaxation->has_sinks
                                       ? relax_send_offers(relaxation, &step->bytes)
                                       : relax_join_labels(relaxation, &step->bytes);
        if (status < 0)
            return status;
    }
    return relaxation->queue.failed ? MOLT_ERROR_MEMORY : relaxation->status;
}
