/*
 * The pending changes are indexed twice: by their ends in a hash table, and in a list at each end.
 * A step takes its change off the front of its two lists, so they are empty when the run is over.
 * A run of one has nothing pending, and touches neither.
 *
 * Where two sets meet, the smaller is walked and the other is asked. So a run that takes many edges
 * from one hub does not walk the hub's list for each of them.
 */
#include "core/metrics/framework/replay.h"

#include "core/graph/store/stopping.h"
#include "support/grow.h"
#include "support/hash.h"

#include <stdlib.h>
#include <string.h>

#define CHANGES_BETWEEN_POLLS 256 /* one may cost the metric a scan of a hub's list */

#define SLOTS_PER_CHANGE 4 /* most lookups find nothing, and are to end at their first slot */

void replay_release(struct replay *replay)
{
    free(replay->changes);
    free(replay->nodes);
    free(replay->slots);
}

static size_t home_slot(const struct replay *replay, molt_node a, molt_node b)
{
    return hash_integer((uint64_t)size_min(a, b) << 32 | size_max(a, b)) & replay->slot_mask;
}

static bool edge_is_pending(const struct replay *replay, molt_node source, molt_node target)
{
    if (replay->reached == replay->run.count)
        return false;
    for (size_t slot = home_slot(replay, source, target), change; (change = replay->slots[slot]);
         slot = (slot + 1) & replay->slot_mask) {
        const molt_edge edge = replay->run.edges[change];
        if ((edge.source == source && edge.target == target) ||
            (!replay->directed && edge.source == target && edge.target == source))
            return change >= replay->reached;
    }
    return false;
}

/* Whether a pending change makes the two neighbours, or parts them. Something must be pending. */
static inline bool pair_is_pending(const struct replay *replay, molt_node a, molt_node b)
{
    if (!replay->nodes[b].count)
        return false;
    for (size_t slot = home_slot(replay, a, b), change; (change = replay->slots[slot]);
         slot = (slot + 1) & replay->slot_mask) {
        const molt_edge edge = replay->run.edges[change];
        if (((edge.source == a && edge.target == b) || (edge.source == b && edge.target == a)) &&
            !replay->changes[change].has_opposite)
            return change >= replay->reached;
    }
    return false;
}

bool replay_is_edge(const struct replay *replay, molt_node source, molt_node target)
{
    return edge_is_pending(replay, source, target)
               ? !replay->run.added
               : molt_is_edge(replay->metric->graph, source, target);
}

static bool make_room(struct replay *replay)
{
    size_t slots = SLOTS_PER_CHANGE;
    while (slots < SLOTS_PER_CHANGE * replay->run.count)
        slots *= 2;
    if (!grow_array(&replay->slots, &replay->slot_capacity, slots, sizeof *replay->slots) ||
        !grow_array(&replay->changes, &replay->change_capacity, replay->run.count,
                    sizeof *replay->changes) ||
        !metric_grow(&replay->nodes, &replay->node_capacity, molt_node_limit(replay->metric->graph),
                     sizeof *replay->nodes))
        return false;
    memset(replay->slots, 0, slots * sizeof *replay->slots);
    replay->slot_mask = slots - 1;
    return true;
}

/* Goes back by one change, which becomes pending. */
static void step_back(struct replay *replay)
{
    const uint32_t index = (uint32_t)replay->reached - 1;
    const molt_edge edge = replay->run.edges[index];
    struct replay_change *change = &replay->changes[index];
    change->has_opposite = replay->directed && replay_is_edge(replay, edge.target, edge.source);
    size_t slot = home_slot(replay, edge.source, edge.target);
    while (replay->slots[slot])
        slot = (slot + 1) & replay->slot_mask;
    replay->slots[slot] = index;
    for (size_t end = 0; end < 2 && !change->has_opposite; end++) {
        struct replay_node *node = &replay->nodes[end ? edge.target : edge.source];
        change->next[end] = node->first;
        *node = (struct replay_node){index, node->count + 1};
    }
    replay->reached--;
}

void replay_rewind(struct replay *replay)
{
    struct metric *metric = replay->metric;
    replay->reached = replay->run.count;
    if (!metric_spend(metric, METRIC_QUERY_WORK * replay->run.count) || !make_room(replay)) {
        metric->stale = true;
        return;
    }
    while (replay->reached > 1)
        step_back(replay);
    replay->reached = 0;
}

/* Makes the first pending change, which is not the first of the run. */
static struct replayed step_forward(struct replay *replay)
{
    const molt_edge edge = replay->run.edges[replay->reached];
    const struct replay_change *change = &replay->changes[replay->reached++];
    for (size_t end = 0; end < 2 && !change->has_opposite; end++) {
        struct replay_node *node = &replay->nodes[end ? edge.target : edge.source];
        *node = (struct replay_node){change->next[end], node->count - 1};
    }
    return (struct replayed){edge, change->has_opposite};
}

/* Once the metric is stale, it only empties the lists. */
bool replay_advance(struct replay *replay, struct replayed *change)
{
    while (replay->reached < replay->run.count) {
        if (UNLIKELY(replay->reached % CHANGES_BETWEEN_POLLS == 0) &&
            stop_poll(graph_stop(replay->metric->graph)))
            replay->metric->stale = true;
        *change = step_forward(replay);
        if (!replay->metric->stale)
            return true;
    }
    return false;
}

/* Returns the far end of a change in the node's list, and moves `change` on to the next one. */
static molt_node take_pending(const struct replay *replay, molt_node node, uint32_t *change)
{
    const molt_edge edge = replay->run.edges[*change];
    *change = replay->changes[*change].next[edge.target == node];
    return edge.source ^ edge.target ^ node;
}

/* Takes those out of `others` that the node has yet to gain. */
static size_t drop_hidden(const struct replay *replay, molt_node node, molt_node *others,
                          size_t count)
{
    if (!replay_hidden(replay, node))
        return count;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const molt_node other = others[kept] = others[i];
        kept += !pair_is_pending(replay, node, other);
    }
    metric_spend(replay->metric, METRIC_PROBE_WORK * count);
    return kept;
}

size_t replay_neighbors(const struct replay *replay, molt_node node, molt_node *neighbors)
{
    size_t count = 0;
    molt_cursor cursor;
    for (molt_span span = molt_neighbors(replay->metric->graph, node, MOLT_EITHER, &cursor);
         span.count; span = molt_next(&cursor)) {
        memcpy(neighbors + count, span.nodes, span.count * sizeof *neighbors);
        count += span.count;
    }
    if (replay->run.added || !replay_pending(replay, node))
        return drop_hidden(replay, node, neighbors, count);
    metric_spend(replay->metric, replay->nodes[node].count);
    for (uint32_t change = replay->nodes[node].first; change;)
        neighbors[count++] = take_pending(replay, node, &change);
    return count;
}

/* The neighbours that `a` has yet to lose, and that `b` has in the store. */
static size_t pending_and_stored(const struct replay *replay, molt_node a, molt_node b,
                                 molt_node *common)
{
    const molt_graph *graph = replay->metric->graph;
    const size_t pending = replay->nodes[a].count;
    if (!pending)
        return 0;
    const bool directed = replay->directed;
    const uint64_t asking = METRIC_QUERY_WORK * (directed ? 2 : 1) * pending;
    const uint64_t walking = METRIC_PROBE_WORK * metric_edges_at(graph, b);
    metric_spend(replay->metric, size_min(asking, walking));
    size_t kept = 0;
    if (walking < asking) {
        molt_cursor cursor;
        for (molt_span span = molt_neighbors(graph, b, MOLT_EITHER, &cursor); span.count;
             span = molt_next(&cursor))
            for (const molt_node *other = span.nodes; other < span.nodes + span.count; other++)
                if (pair_is_pending(replay, a, *other))
                    common[kept++] = *other;
        return kept;
    }
    for (uint32_t change = replay->nodes[a].first; change;) {
        const molt_node other = take_pending(replay, a, &change);
        if (other != b &&
            (molt_is_edge(graph, b, other) || (directed && molt_is_edge(graph, other, b))))
            common[kept++] = other;
    }
    return kept;
}

/* The neighbours that both have yet to lose. It walks those of `a`. */
static size_t pending_at_both(const struct replay *replay, molt_node a, molt_node b,
                              molt_node *common)
{
    size_t kept = 0;
    metric_spend(replay->metric, METRIC_PROBE_WORK * replay->nodes[a].count);
    for (uint32_t change = replay->nodes[a].first; change;) {
        const molt_node other = take_pending(replay, a, &change);
        if (pair_is_pending(replay, b, other))
            common[kept++] = other;
    }
    return kept;
}

/* A neighbour is either in the store or pending, never both, so removals add three disjoint sets.
 */
size_t replay_common_neighbors(const struct replay *replay, molt_node a, molt_node b,
                               molt_node *common)
{
    size_t count = molt_common_neighbors(replay->metric->graph, a, b, common);
    const size_t at_a = replay_pending(replay, a), at_b = replay_pending(replay, b);
    if (!at_a && !at_b)
        return count;
    if (replay->run.added)
        return drop_hidden(replay, b, common, drop_hidden(replay, a, common, count));
    count += pending_and_stored(replay, a, b, common + count);
    count += pending_and_stored(replay, b, a, common + count);
    return count + (at_a <= at_b ? pending_at_both(replay, a, b, common + count)
                                 : pending_at_both(replay, b, a, common + count));
}
