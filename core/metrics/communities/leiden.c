/*
 * One pass climbs through levels, and does three things at each:
 *
 * 1. Moving: each node goes to the community that raises modularity most, until none does.
 * 2. Refining: within each community, lone nodes join well-connected clusters.
 * 3. Aggregating: each cluster becomes a node of the next level, and starts in its community.
 *
 * So a part of a community can leave it at the next level, which is also how one that has lost its
 * inner links falls apart. Where the paper draws at random, this takes the best choice, and the
 * least number on a tie. Nodes are visited in sweeps by number, since a queue would follow the
 * order of a backend's lists.
 */
#include "core/metrics/communities/leiden.h"

#include "core/metrics/framework/parallel_loop.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define COLD_PASSES 4
#define NO_CLUSTER UINT32_MAX

/* A change of modularity, times the square of the total weight, over 2. */
__extension__ typedef __int128 gain;

/* Each array has room for the first level, and is by node unless it says otherwise. */
struct workspace {
    uint32_t *community, *cluster;
    uint32_t *members;       /* by community: how many; later where its nodes start in `order` */
    uint32_t *order, *spare; /* lists of numbers */
    uint32_t *top;           /* by node of the first level: the node that it is part of now */
    int64_t *volume;         /* by community: the sum of its strengths */
    int64_t *cluster_volume;
    int64_t *inside; /* the weight to the rest of its community; later the same by cluster */
    bool *is_active;

    /* The weights from one node to each group that it has a link with. */
    int64_t *weight_to;
    uint32_t *linked;
    size_t linked_count;
    gain gained;

    const molt_graph *graph;
    uint64_t weighed, next_poll; /* work */
};

/* Once it is true, the pass must end without a look at what the step has left. */
static bool is_stopped(struct workspace *work)
{
    return loop_poll(work->graph, work->weighed, &work->next_poll);
}

static bool open_workspace(struct workspace *work, size_t size)
{
    const size_t room = size + 2;
    int64_t *wide = calloc(room, 4 * sizeof(int64_t) + 7 * sizeof(uint32_t) + sizeof(bool));
    if (!wide)
        return false;
    uint32_t *narrow = (uint32_t *)(wide + 4 * room);
    *work = (struct workspace){.volume = wide,
                               .cluster_volume = wide + room,
                               .inside = wide + 2 * room,
                               .weight_to = wide + 3 * room,
                               .community = narrow,
                               .cluster = narrow + room,
                               .members = narrow + 2 * room,
                               .order = narrow + 3 * room,
                               .spare = narrow + 4 * room,
                               .top = narrow + 5 * room,
                               .linked = narrow + 6 * room,
                               .is_active = (bool *)(narrow + 7 * room)};
    return true;
}

/* Adds the links to `weight_to`, by the groups of their far ends. */
static void weigh_groups(struct workspace *work, struct links links, const uint32_t *groups)
{
    int64_t *weight_to = work->weight_to;
    uint32_t *linked = work->linked + work->linked_count;
    for (size_t i = 0; i < links.count; i++) {
        const uint32_t group = *linked = groups[links.nodes[i]];
        linked += !weight_to[group];
        weight_to[group] += links_weight(links, i);
    }
    work->linked_count = (size_t)(linked - work->linked);
    work->weighed += METRIC_QUERY_WORK + links.count;
}

static void forget_groups(struct workspace *work)
{
    while (work->linked_count)
        work->weight_to[work->linked[--work->linked_count]] = 0;
}

/* Of joining two things with that weight between them. */
static gain gain_of(const struct network *network, int64_t between, int64_t one, int64_t other)
{
    return (gain)between * network->total - (gain)one * other;
}

static void tell_neighbors(struct workspace *work, struct links links, uint32_t from, uint32_t to)
{
    for (size_t i = 0; i < links.count; i++) {
        const uint32_t other = links.nodes[i], community = work->community[other];
        work->inside[other] += links_weight(links, i) * ((community == to) - (community == from));
        work->is_active[other] |= community != to;
    }
}

/* `*empty_count` communities in `spare` have no node. Returns whether the node has moved. */
static bool move_node(const struct network *network, struct workspace *work, uint32_t node,
                      size_t *empty_count)
{
    const struct links links = network_links(network, node);
    const uint32_t own = work->community[node];
    const int64_t strength = network->strengths[node];
    weigh_groups(work, links, work->community);
    work->volume[own] -= strength;
    const gain staying = gain_of(network, work->weight_to[own], strength, work->volume[own]);
    gain most = staying;
    uint32_t best = own;
    for (size_t i = 0; i < work->linked_count; i++) {
        const uint32_t other = work->linked[i];
        const gain joining =
            gain_of(network, work->weight_to[other], strength, work->volume[other]);
        if (joining > most || (joining == most && best != own && other < best)) {
            most = joining;
            best = other;
        }
    }
    if (most < 0) {
        most = 0;
        best = work->spare[--*empty_count];
    }
    work->inside[node] = work->weight_to[best];
    work->volume[best] += strength;
    forget_groups(work);
    if (best == own)
        return false;
    work->gained += most - staying;
    work->community[node] = best;
    work->members[best]++;
    if (!--work->members[own])
        work->spare[(*empty_count)++] = own;
    tell_neighbors(work, links, own, best);
    return true;
}

/* False if it is stopped, as for the other steps. */
static bool move_nodes(const struct network *network, struct workspace *work)
{
    const size_t size = network->size;
    memset(work->volume, 0, size * sizeof *work->volume);
    memset(work->members, 0, size * sizeof *work->members);
    for (uint32_t node = 0; node < size; node++) {
        work->volume[work->community[node]] += network->strengths[node];
        work->members[work->community[node]]++;
        work->is_active[node] = network->strengths[node];
        work->inside[node] = 0;
    }
    size_t empty_count = 0;
    for (uint32_t community = 0; community < size; community++)
        if (!work->members[community])
            work->spare[empty_count++] = community;
    for (bool moved = true; moved;) {
        moved = false;
        for (bool *at = work->is_active, *end = at + size;
             (at = memchr(at, true, (size_t)(end - at)));) {
            *at = false;
            moved |= move_node(network, work, (uint32_t)(at - work->is_active), &empty_count);
            if (is_stopped(work))
                return false;
        }
    }
    return true;
}

/* Whether a cluster has at least as much weight to the rest of its community as chance gives. */
static bool is_well_connected(const struct network *network, const struct workspace *work,
                              uint32_t cluster)
{
    const int64_t own = work->cluster_volume[cluster];
    return gain_of(network, work->inside[cluster], own,
                   work->volume[work->community[cluster]] - own) >= 0;
}

/* A cluster has the number of the node that it began with. */
static void join_cluster(const struct network *network, struct workspace *work, uint32_t node)
{
    weigh_groups(work, network_links(network, node), work->cluster);
    uint32_t best = NO_CLUSTER;
    gain most = 0;
    for (size_t i = 0; i < work->linked_count; i++) {
        const uint32_t other = work->linked[i];
        if (work->community[other] != work->community[node])
            continue;
        const gain joining = gain_of(network, work->weight_to[other], network->strengths[node],
                                     work->cluster_volume[other]);
        if ((joining > most || (joining == most && other < best)) &&
            is_well_connected(network, work, other)) {
            most = joining;
            best = other;
        }
    }
    if (best != NO_CLUSTER) {
        work->cluster[node] = best;
        work->cluster_volume[best] += network->strengths[node];
        work->inside[best] += work->inside[node] - 2 * work->weight_to[best];
    }
    forget_groups(work);
}

static bool refine(const struct network *network, struct workspace *work)
{
    for (uint32_t node = 0; node < network->size; node++) {
        work->cluster[node] = node;
        work->cluster_volume[node] = network->strengths[node];
    }
    for (uint32_t node = 0; node < network->size; node++) {
        if (work->inside[node] && work->cluster_volume[node] == network->strengths[node] &&
            is_well_connected(network, work, node))
            join_cluster(network, work, node);
        if (is_stopped(work))
            return false;
    }
    return true;
}

/* Numbers the groups from 0 in the order of their first nodes, and returns how many there are. */
static size_t renumber(uint32_t *groups, size_t count, uint32_t *numbers, size_t limit)
{
    uint32_t used = 0;
    memset(numbers, 0xff, limit * sizeof *numbers);
    for (size_t i = 0; i < count; i++) {
        if (numbers[groups[i]] == NO_CLUSTER)
            numbers[groups[i]] = used++;
        groups[i] = numbers[groups[i]];
    }
    return used;
}

/* Lists the nodes in `order`, cluster after cluster. `members` then holds where each one ends. */
static void order_by_cluster(struct workspace *work, size_t size, size_t clusters)
{
    memset(work->members, 0, (clusters + 1) * sizeof *work->members);
    for (size_t node = 0; node < size; node++)
        work->members[work->cluster[node] + 1]++;
    for (size_t cluster = 1; cluster < clusters; cluster++)
        work->members[cluster] += work->members[cluster - 1];
    for (uint32_t node = 0; node < size; node++)
        work->order[work->members[work->cluster[node]]++] = node;
}

/* Makes the next level, and moves `community` on to it. It needs network_release in any case. */
static bool aggregate(const struct network *network, struct workspace *work, size_t clusters,
                      struct network *next)
{
    const size_t most = network->metric ? 2 * molt_edge_count(network->metric->graph)
                                        : network->starts[network->size];
    *next = (struct network){.size = clusters,
                             .strengths = calloc(clusters + 1, sizeof *next->strengths),
                             .total = network->total,
                             .nodes = malloc((most + 1) * sizeof *next->nodes),
                             .weights = malloc((most + 1) * sizeof *next->weights),
                             .starts = calloc(clusters + 1, sizeof *next->starts)};
    if (!next->strengths || !next->nodes || !next->weights || !next->starts)
        return false;
    order_by_cluster(work, network->size, clusters);
    for (size_t cluster = 0, place = 0, count = 0; cluster < clusters; cluster++) {
        work->spare[cluster] = work->community[work->order[place]];
        for (; place < work->members[cluster]; place++) {
            const uint32_t node = work->order[place];
            next->strengths[cluster] += network->strengths[node];
            if (network->strengths[node])
                weigh_groups(work, network_links(network, node), work->cluster);
            if (is_stopped(work))
                return false;
        }
        for (size_t i = 0; i < work->linked_count; i++) {
            next->nodes[count] = work->linked[i];
            next->weights[count] = work->weight_to[work->linked[i]];
            count += work->linked[i] != cluster;
        }
        forget_groups(work);
        next->starts[cluster + 1] = count;
    }
    memcpy(work->community, work->spare, clusters * sizeof *work->community);
    renumber(work->community, clusters, work->spare, network->size);
    return true;
}

/*
 * The nodes of any level are connected within. So the connected parts of the last level's
 * communities are connected in the graph. They go to `cluster`, and their modularity is returned,
 * or NaN if it is stopped.
 */
static double split_communities(const struct network *network, struct workspace *work)
{
    memset(work->cluster, 0xff, network->size * sizeof *work->cluster);
    gain outside = 0, expected = 0;
    for (uint32_t first = 0; first < network->size; first++) {
        if (work->cluster[first] != NO_CLUSTER)
            continue;
        int64_t volume = 0;
        work->cluster[first] = work->order[0] = first;
        for (size_t head = 0, count = 1; head < count; head++) {
            const struct links links = network_links(network, work->order[head]);
            work->weighed += METRIC_QUERY_WORK + links.count;
            if (is_stopped(work))
                return NAN;
            volume += network->strengths[work->order[head]];
            for (size_t i = 0; i < links.count; i++) {
                const uint32_t other = links.nodes[i];
                if (work->community[other] != work->community[first]) {
                    outside += links_weight(links, i);
                } else if (work->cluster[other] == NO_CLUSTER) {
                    work->cluster[other] = first;
                    work->order[count++] = other;
                }
            }
        }
        expected += (gain)volume * volume;
    }
    const gain total = network->total;
    return total ? (double)((total - outside) * total - expected) / (double)(total * total) : 0;
}

static bool make_pass(const struct network *first, struct workspace *work, uint32_t *communities,
                      double *modularity)
{
    struct network level = {0};
    const struct network *network = first;
    for (uint32_t node = 0; node < first->size; node++) {
        work->community[node] = communities[node];
        work->top[node] = node;
    }
    bool made;
    while ((made = move_nodes(network, work) && refine(network, work))) {
        const size_t clusters = renumber(work->cluster, network->size, work->spare, network->size);
        if (clusters == network->size)
            break;
        for (size_t node = 0; node < first->size; node++)
            work->top[node] = work->cluster[work->top[node]];
        struct network next;
        made = aggregate(network, work, clusters, &next);
        network_release(&level);
        level = next;
        network = &level;
        if (!made)
            break;
    }
    made = made && !isnan(*modularity = split_communities(network, work));
    for (size_t node = 0; made && node < first->size; node++)
        communities[node] = work->cluster[work->top[node]];
    network_release(&level);
    return made;
}

bool leiden_improve(const struct network *network, uint32_t *communities, double *modularity)
{
    struct workspace work;
    if (!open_workspace(&work, network->size))
        return false;
    work.graph = network->metric->graph;
    work.next_poll = LOOP_WORK_BETWEEN_POLLS;
    bool made = make_pass(network, &work, communities, modularity);
    /* A pass that has made most of the modularity had little to start from. More then pay. */
    const double squared = (double)network->total * (double)network->total;
    const bool was_cold = 4 * (double)work.gained > *modularity * squared;
    for (int pass = 1; made && was_cold && work.gained && pass < COLD_PASSES; pass++) {
        work.gained = 0;
        made = make_pass(network, &work, communities, modularity);
    }
    free(work.volume);
    return made;
}
