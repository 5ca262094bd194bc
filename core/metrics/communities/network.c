#include "core/metrics/communities/network.h"

#include "core/metrics/framework/parallel_loop.h"
#include "support/hash.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static size_t read_weighted(const struct network *network, uint32_t node)
{
    size_t count = 0;
    molt_cursor cursor;
    for (molt_weighted_span span =
             molt_weighted_neighbors(network->metric->graph, node, MOLT_EITHER, &cursor);
         span.count; span = molt_next_weighted(&cursor)) {
        for (size_t i = 0; i < span.count; i++) {
            network->nodes[count] = span.nodes[i];
            network->weights[count] =
                (int64_t)(span.weights[i] * network->scales[0] * network->scales[1]);
            count += network->weights[count] != 0;
        }
    }
    return count;
}

/* A pair that is linked both ways weighs 1. Marks find those faster than the store's lookups do. */
static size_t add_in_neighbors(const struct network *network, uint32_t node, size_t out_count)
{
    size_t count = out_count;
    for (size_t i = 0; i < out_count; i++)
        network->seen_from[network->nodes[i]] = node + 1;
    molt_cursor cursor;
    for (molt_span span = molt_neighbors(network->metric->graph, node, MOLT_IN, &cursor);
         span.count; span = molt_next(&cursor)) {
        for (size_t i = 0; i < span.count; i++) {
            network->nodes[count] = span.nodes[i];
            count += network->seen_from[span.nodes[i]] != node + 1;
        }
    }
    return count;
}

static size_t read_unweighted(const struct network *network, uint32_t node)
{
    const molt_graph *graph = network->metric->graph;
    size_t count = 0;
    molt_cursor cursor;
    for (molt_span span = molt_neighbors(graph, node, MOLT_OUT, &cursor); span.count;
         span = molt_next(&cursor)) {
        memcpy(network->nodes + count, span.nodes, span.count * sizeof *span.nodes);
        count += span.count;
    }
    return network->seen_from ? add_in_neighbors(network, node, count) : count;
}

struct links network_stored_links(const struct network *network, uint32_t node)
{
    const size_t count =
        network->weights ? read_weighted(network, node) : read_unweighted(network, node);
    loop_count_work(network->metric, METRIC_QUERY_WORK + count);
    return (struct links){network->nodes, network->weights, count};
}

/* Scales the weights by a power of two, so that all of them together nearly fill 62 bits. */
static molt_status choose_scale(struct network *network)
{
    double largest = 0;
    const molt_status status = metric_largest_weight(network->metric, &largest);
    int exponent;
    frexp(largest, &exponent);
    const int shift = 61 - (int)bit_length(molt_edge_count(network->metric->graph)) - exponent;
    network->scales[0] = ldexp(1, shift / 2);
    network->scales[1] = ldexp(1, shift - shift / 2);
    return status;
}

molt_status network_open(struct network *network, struct metric *metric)
{
    const size_t size = molt_node_limit(metric->graph), room = 2 * size + 1;
    const bool needs_marks = !metric->weighted && molt_is_directed(metric->graph);
    *network = (struct network){
        .size = size,
        .strengths = calloc(size + 1, sizeof *network->strengths),
        .nodes = malloc(room * sizeof *network->nodes),
        .weights = metric->weighted ? malloc(room * sizeof *network->weights) : NULL,
        .metric = metric,
        .seen_from = needs_marks ? calloc(size + 1, sizeof *network->seen_from) : NULL};
    if (!network->strengths || !network->nodes || (metric->weighted && !network->weights) ||
        (needs_marks && !network->seen_from))
        return MOLT_ERROR_MEMORY;
    const molt_status status = metric->weighted ? choose_scale(network) : MOLT_OK;
    for (uint32_t node = 0; node < size && status == MOLT_OK && !loop_was_stopped(metric); node++) {
        if (!metric->weighted && !needs_marks) {
            network->strengths[node] = (int64_t)molt_degree(metric->graph, node, MOLT_OUT);
        } else {
            const struct links links = network_links(network, node);
            for (size_t i = 0; i < links.count; i++)
                network->strengths[node] += links_weight(links, i);
            for (size_t i = 0; links.weights && i < links.count; i++)
                network->fingerprint +=
                    hash_integer(hash_integer((uint64_t)node << 32 | links.nodes[i]) +
                                 (uint64_t)links.weights[i]);
        }
        network->total += network->strengths[node];
    }
    return loop_was_stopped(metric) ? MOLT_ERROR_STOPPED : status;
}

void network_release(struct network *network)
{
    free(network->strengths);
    free(network->nodes);
    free(network->weights);
    free(network->starts);
    free(network->seen_from);
    *network = (struct network){0};
}
