/*
 * The undirected, weighted network that Leiden's method works on. At the first level that is the
 * store's own lists, and at each later one a smaller graph of the clusters of the level before.
 *
 * Weights are integers, so that no sum depends on the order in which a backend lists neighbours.
 */
#ifndef MOLT_CORE_METRICS_COMMUNITIES_NETWORK_H
#define MOLT_CORE_METRICS_COMMUNITIES_NETWORK_H

#include "core/metrics/framework/metric.h"

/* A node's links. The same neighbour may come twice, and the node itself never does. */
struct links {
    const uint32_t *nodes;
    const int64_t *weights; /* NULL where each is 1 */
    size_t count;
};

struct network {
    size_t size;        /* nodes are numbered below it */
    int64_t *strengths; /* by node, with the links inside a cluster */
    int64_t total;      /* of the strengths, below 2^62 */

    /* All links, node after node; at the first level only those that were last asked for. */
    uint32_t *nodes;
    int64_t *weights;
    size_t *starts;

    /* Of the first level only. */
    struct metric *metric;
    double scales[2]; /* two, since their product may be too large for a double */
    uint32_t *seen_from;
    uint64_t fingerprint; /* of the links and their weights, where it is weighted */
};

/*
 * Opens the metric's graph. Fails with MOLT_ERROR_MEMORY or MOLT_ERROR_STOPPED, or as
 * metric_largest_weight does. It needs network_release in any case.
 */
molt_status network_open(struct network *network, struct metric *metric);

void network_release(struct network *network);

struct links network_stored_links(const struct network *network, uint32_t node);

/* They last until the next call. */
static inline struct links network_links(const struct network *network, uint32_t node)
{
    if (network->metric)
        return network_stored_links(network, node);
    const size_t start = network->starts[node];
    return (struct links){network->nodes + start, network->weights + start,
                          network->starts[node + 1] - start};
}

static inline int64_t links_weight(struct links links, size_t index)
{
    return links.weights ? links.weights[index] : 1;
}

#endif
