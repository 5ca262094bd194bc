#include "core/io/writers/snapshot.h"

#include "datastructures/vector/sort.h"
#include "support/long_sort.h"

#include <stdlib.h>
#include <string.h>

static int compare_nodes(const void *first, const void *second)
{
    molt_name a = ((const struct snapshot_node *)first)->name;
    molt_name b = ((const struct snapshot_node *)second)->name;
    if (a.text && b.text)
        return strcmp(a.text, b.text);
    if (a.text || b.text)
        return a.text ? 1 : -1;
    return (a.id > b.id) - (a.id < b.id);
}

static bool list_nodes(struct snapshot *snapshot)
{
    const molt_graph *graph = snapshot->graph;
    for (molt_node node = 0; node < molt_node_limit(graph); node++) {
        if (!molt_is_node(graph, node))
            continue;
        molt_name name = molt_node_name(graph, node);
        snapshot->nodes[snapshot->node_count++] = (struct snapshot_node){name, node};
        snapshot->text_names += name.text != NULL;
        snapshot->weighted_nodes += molt_node_weight(graph, node) != 1;
    }
    return long_sort(snapshot->nodes, snapshot->node_count, sizeof *snapshot->nodes, compare_nodes,
                     snapshot->stop);
}

static bool list_edges(struct snapshot *snapshot, const uint32_t *places, bool *linked,
                       enum snapshot_edges listing)
{
    const molt_graph *graph = snapshot->graph;
    bool directed = molt_is_directed(graph);
    size_t seen = 0;
    molt_cursor cursor;
    for (molt_edge_span span = molt_edges(graph, &cursor); span.count;
         span = molt_next_edges(&cursor))
        for (const molt_edge *edge = span.edges; edge < span.edges + span.count; edge++) {
            if (stop_poll_at(snapshot->stop, seen++))
                return false;
            uint64_t source = places[edge->source], target = places[edge->target];
            bool flip = !directed && (source > target) == (listing != SNAPSHOT_BACKWARD);
            uint64_t key = source << 32 | target, mirrored = target << 32 | source;
            snapshot->edges[snapshot->edge_count++] = flip ? mirrored : key;
            if (!directed && listing == SNAPSHOT_BOTH_WAYS && source != target)
                snapshot->edges[snapshot->edge_count++] = flip ? key : mirrored;
            snapshot->weighted_edges += molt_edge_weight(graph, edge->source, edge->target) != 1;
            linked[source] = linked[target] = true;
        }
    return keys_sort_polling(snapshot->edges, snapshot->edge_count, snapshot->stop);
}

bool snapshot_take(struct snapshot *snapshot, const molt_graph *graph, enum snapshot_edges listing,
                   struct stop *stop)
{
    size_t nodes = molt_node_count(graph), edges = molt_edge_count(graph);
    if (listing == SNAPSHOT_BOTH_WAYS && !molt_is_directed(graph))
        edges *= 2;
    *snapshot = (struct snapshot){.graph = graph,
                                  .stop = stop,
                                  .nodes = calloc(nodes + 1, sizeof *snapshot->nodes),
                                  .edges = calloc(edges + 1, sizeof *snapshot->edges)};
    uint32_t *places = calloc(molt_node_limit(graph) + (size_t)1, sizeof *places);
    bool *linked = calloc(nodes + 1, sizeof *linked);
    bool is_taken = snapshot->nodes && snapshot->edges && places && linked && list_nodes(snapshot);
    if (is_taken) {
        for (size_t i = 0; i < nodes; i++)
            places[snapshot->nodes[i].node] = (uint32_t)i;
        is_taken = list_edges(snapshot, places, linked, listing);
        for (size_t i = 0; i < nodes; i++)
            snapshot->isolated_nodes += !linked[i];
    }
    free(places);
    free(linked);
    return is_taken;
}

void snapshot_release(struct snapshot *snapshot)
{
    free(snapshot->nodes);
    free(snapshot->edges);
    attribute_table_release(&snapshot->node_attributes);
    attribute_table_release(&snapshot->edge_attributes);
    *snapshot = (struct snapshot){0};
}

struct snapshot_edge snapshot_edge(const struct snapshot *snapshot, size_t index)
{
    struct snapshot_edge edge = {snapshot->edges[index] >> 32, (uint32_t)snapshot->edges[index], 1};
    if (snapshot->weighted_edges)
        edge.weight = molt_edge_weight(snapshot->graph, snapshot->nodes[edge.source].node,
                                       snapshot->nodes[edge.target].node);
    return edge;
}

size_t snapshot_read_node(const struct snapshot *snapshot, size_t place)
{
    const struct attribute_table *table = &snapshot->node_attributes;
    if (!table->count)
        return 0;
    return attribute_table_read(table,
                                attributes_of_node(table->attributes, snapshot->nodes[place].name));
}

size_t snapshot_read_edge(const struct snapshot *snapshot, struct snapshot_edge edge)
{
    const struct attribute_table *table = &snapshot->edge_attributes;
    if (!table->count)
        return 0;
    return attribute_table_read(table, attributes_of_edge(table->attributes,
                                                          snapshot->nodes[edge.source].name,
                                                          snapshot->nodes[edge.target].name,
                                                          molt_is_directed(snapshot->graph)));
}
