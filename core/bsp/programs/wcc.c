/*
 * Weak components, as a relaxation of labels. The labels are the ids in a scrambled order, so that
 * no pattern in the names makes the joining across ranks slow.
 */
#include "core/bsp/cluster/least.h"
#include "core/bsp/programs/shared.h"
#include "support/hash.h"

/* Each step can be undone, so no two ids get one label. Ids and labels are below 2^63. */
static uint64_t first_label(const molt_graph *graph, molt_node node, void *context)
{
    (void)context;
    uint64_t id = node_id(graph, node);
    for (unsigned round = 0; round < 3; round++)
        id = (id ^ id >> 29) * HASH_GOLDEN % (UINT64_C(1) << 63);
    return id;
}

/* A job that was halted early may not have come to the node. */
static uint64_t label_of(const molt_job *job, molt_node node)
{
    uint64_t label = *(const uint64_t *)job_value(job, node);
    return label == INT64_MAX ? first_label(job->graph, node, NULL) : label;
}

/* Maps each label to the node of this rank that has it and whose name comes first. */
static bool find_first_nodes(const struct name_order *order, const molt_job *job, struct map *first,
                             struct heap *heap)
{
    FOR_EACH_LIVE_NODE (node, job) {
        const uint64_t label = label_of(job, node), known = map_get(first, label);
        if ((known == MAP_ABSENT ||
             name_order_precedes(order, molt_node_name(job->graph, node),
                                 molt_node_name(job->graph, (molt_node)known))) &&
            !map_put(first, label, node, heap))
            return false;
    }
    return true;
}

/* A component goes by its first name, which does not depend on how the graph came to be. */
static molt_status find_labels(struct computation *computation, const molt_job *job,
                               const uint32_t **labels)
{
    struct map least = {0};
    struct heap heap = {0};
    molt_status status = name_order_begin(&computation->order, job);
    if (status >= 0 && !find_first_nodes(&computation->order, job, &least, &heap))
        status = MOLT_ERROR_MEMORY;
    uint32_t *places = computation->order.places;
    FOR_EACH_ENTRY (slot, &least)
        places[slot->value] = 0;
    if (status >= 0)
        status = name_order_finish(&computation->order, job);
    FOR_EACH_ENTRY (slot, &least)
        slot->value = places[slot->value];
    if (status >= 0)
        status = cluster_least(job->cluster, &least);
    FOR_EACH_LIVE_NODE (node, job) {
        if (status >= 0)
            places[node] = (uint32_t)map_get(&least, label_of(job, node));
    }
    map_release(&least, &heap);
    *labels = places;
    return status;
}

const struct algorithm wcc_algorithm = {
    .summary = "weak components, each named after its first node",
    .program =
        {
            .name = "wcc",
            .relaxation = &(const molt_relaxation){.label = first_label},
            .resumes_after = ~0U,
        },
    .label = find_labels,
};
