#include "core/metrics/set/node_values.h"

#include "core/graph/store/name.h"
#include "core/graph/store/stopping.h"
#include "support/long_sort.h"

#include <stdlib.h>

struct ranked_group {
    molt_name least; /* of its nodes */
    size_t size;
    uint64_t key;
};

static int compare_groups(const void *first, const void *second)
{
    const struct ranked_group *a = first, *b = second;
    if (a->size != b->size)
        return a->size > b->size ? -1 : 1;
    return name_compare(a->least, b->least);
}

/* Keys depend on the order in which a metric met the edges. Sizes and names do not. */
static molt_status label_groups(const molt_graph *graph, const molt_node *nodes, size_t count,
                                struct metric_value *values)
{
    uint32_t *places = calloc(2 * (size_t)molt_node_limit(graph) + 1, sizeof *places); /* from 1 */
    struct ranked_group *groups = calloc(count + 1, sizeof *groups);
    if (!places || !groups) {
        free(places);
        free(groups);
        return MOLT_ERROR_MEMORY;
    }
    uint32_t group_count = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t key = values[nodes[i]].integer;
        if (!places[key])
            places[key] = ++group_count;
        struct ranked_group *group = &groups[places[key] - 1];
        molt_name name = molt_node_name(graph, nodes[i]);
        if (!group->size++ || name_compare(name, group->least) < 0)
            group->least = name;
        group->key = key;
    }
    const bool is_sorted =
        long_sort(groups, group_count, sizeof *groups, compare_groups, graph_stop(graph));
    for (uint32_t label = 0; label < group_count; label++)
        places[groups[label].key] = label;
    for (size_t i = 0; i < count; i++)
        values[nodes[i]].integer = places[values[nodes[i]].integer];
    free(places);
    free(groups);
    return is_sorted ? MOLT_OK : MOLT_ERROR_STOPPED;
}

molt_status node_values_read(struct metric *metric, const struct node_column *column,
                             struct metric_value *values)
{
    size_t limit = molt_node_limit(metric->graph);
    molt_node *nodes = malloc((limit + 1) * sizeof *nodes);
    if (!nodes)
        return MOLT_ERROR_MEMORY;
    size_t count = metric_list_nodes(metric->graph, nodes);
    for (size_t node = 0; node < limit; node++)
        values[node] = (struct metric_value){.kind = METRIC_EMPTY};
    for (size_t i = 0; i < count; i++)
        values[nodes[i]] = column->read(metric, nodes[i]);
    molt_status status =
        column->kind == NODE_GROUP ? label_groups(metric->graph, nodes, count, values) : MOLT_OK;
    free(nodes);
    return status;
}
