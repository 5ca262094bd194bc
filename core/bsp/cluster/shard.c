#include "core/bsp/cluster/shard.h"

#include "core/graph/store/observe.h"
#include "core/graph/update/batch.h"

#include <stdlib.h>

/* Of the two ranks that an edge may concern, the owner of the lower id counts it. */
static enum verdict judge(void *context, const molt_update *update)
{
    const struct cluster *cluster = context;
    const uint64_t source = name_id(update->source);
    const uint64_t target = update->kind >= MOLT_ADD_EDGE ? name_id(update->target) : source;
    const bool counts = cluster_owns(cluster, size_min(source, target));
    const bool concerns =
        cluster_owns(cluster, size_max(source, target)) | (update->kind == MOLT_REMOVE_NODE);
    return counts ? VERDICT_APPLY : concerns ? VERDICT_APPLY_UNCOUNTED : VERDICT_SKIP;
}

void shard_graph(molt_graph *graph, struct cluster *cluster)
{
    if (cluster && cluster->size > 1)
        graph_set_filter(graph, (struct update_filter){judge, cluster});
}

struct cluster *shard_cluster(const molt_graph *graph)
{
    return graph_filter(graph).context;
}

bool shard_owns(const molt_graph *graph, molt_name name)
{
    const struct cluster *cluster = shard_cluster(graph);
    return !cluster || cluster_owns(cluster, name_id(name));
}

bool shard_answers_for(const molt_graph *graph, molt_edge edge)
{
    const struct cluster *cluster = shard_cluster(graph);
    if (!cluster)
        return true;
    uint64_t source = node_id(graph, edge.source);
    return cluster_owns(
        cluster, molt_is_directed(graph) ? source : size_min(source, node_id(graph, edge.target)));
}

/* The edges at an own node that it answers for, self-loops aside. `ids` may be NULL. */
static uint64_t count_answered(const molt_graph *graph, molt_node node, const uint64_t *ids)
{
    if (molt_is_directed(graph))
        return molt_degree(graph, node, MOLT_OUT);
    const uint64_t id = node_id(graph, node);
    uint64_t count = 0;
    molt_cursor cursor;
    for (molt_span span = molt_neighbors(graph, node, MOLT_OUT, &cursor); span.count;
         span = molt_next(&cursor))
        for (size_t i = 0; i < span.count; i++)
            count += id < (ids ? ids[span.nodes[i]] : node_id(graph, span.nodes[i]));
    return count;
}

struct shard_size shard_size(const molt_graph *graph)
{
    const uint64_t loops = molt_self_loop_count(graph);
    if (!shard_cluster(graph))
        return (struct shard_size){molt_node_count(graph), molt_edge_count(graph), loops};
    uint64_t *ids = malloc(((size_t)molt_node_limit(graph) + 1) * sizeof *ids); /* only for speed */
    molt_cursor cursor;
    for (molt_span span = molt_nodes(graph, &cursor); ids && span.count; span = molt_next(&cursor))
        for (size_t i = 0; i < span.count; i++)
            ids[span.nodes[i]] = node_id(graph, span.nodes[i]);
    struct shard_size size = {0, loops, loops};
    for (molt_span span = molt_nodes(graph, &cursor); span.count; span = molt_next(&cursor)) {
        for (size_t i = 0; i < span.count; i++) {
            if (shard_owns(graph, molt_node_name(graph, span.nodes[i]))) {
                size.nodes++;
                size.edges += count_answered(graph, span.nodes[i], ids);
            }
        }
    }
    free(ids);
    return size;
}
