#include "core/rewrite/files/xmi/containment.h"

#include "core/graph/store/stopping.h"
#include "core/io/xml/xml.h"
#include "core/rewrite/files/xmi/source.h"
#include "datastructures/vector/sort.h"

#include <stdlib.h>

enum {
    MOST_DEPTH = XML_DEPTH_LIMIT / 2
};

static void adopt_children(struct containment *containment, struct saver *saver, molt_node parent)
{
    const uint16_t depth = containment->places[parent].depth;
    FOR_EACH (reference, saver->schema->references) {
        size_t count = 0;
        const uint64_t *ends = reference->containment && depth < MOST_DEPTH
                                   ? saver_ends(saver, reference, parent, &count)
                                   : NULL;
        for (uint32_t i = 0, index = 0; i < count; i++) {
            molt_node child = typed_find(saver->graph, ends[i]);
            const bool is_outside = xmi_source_proxy(saver->graph->source, ends[i]);
            index += is_outside;
            if (is_outside || containment->places[child].depth)
                continue;
            containment->places[child] = (struct tree_place){
                parent, index++, (uint16_t)INDEX_IN(saver->schema->references, reference),
                (uint16_t)(depth + 1)};
            containment->order[containment->count++] = child;
        }
    }
}

static bool add_root(struct containment *containment, struct saver *saver, molt_node root)
{
    if (!grow_array(&containment->roots, &containment->root_capacity, containment->root_count + 1,
                    sizeof root))
        return false;
    containment->places[root] =
        (struct tree_place){MOLT_NO_NODE, (uint32_t)containment->root_count, 0, 1};
    containment->roots[containment->root_count++] = root;
    size_t next = containment->count;
    for (containment->order[containment->count++] = root; next < containment->count; next++) {
        if (graph_poll_at(saver->graph->store, next))
            return false;
        adopt_children(containment, saver, containment->order[next]);
    }
    return true;
}

static bool is_proxy(void *graph, molt_node node)
{
    return xmi_source_proxy(((struct typed_graph *)graph)->source, typed_id(graph, node));
}

/* A container in another file does not count. */
static bool has_container(const struct saver *saver, molt_node node)
{
    FOR_EACH (reference, saver->schema->references)
        if (reference->containment && !typed_visit_ends(saver->graph, reference->edge,
                                                        opposite_direction(reference->direction),
                                                        node, is_proxy, saver->graph))
            return true;
    return false;
}

static bool add_roots(struct containment *containment, struct saver *saver, const uint64_t *ids,
                      size_t count, bool even_if_contained)
{
    for (size_t i = 0; i < count; i++) {
        if (graph_poll_at(saver->graph->store, i))
            return false;
        const molt_node node = typed_find(saver->graph, ids[i]);
        if (node != MOLT_NO_NODE && !containment->places[node].depth &&
            (even_if_contained || !has_container(saver, node)) &&
            !add_root(containment, saver, node))
            return false;
    }
    return true;
}

bool containment_find(struct containment *containment, struct saver *saver)
{
    const struct typed_graph *graph = saver->graph;
    const struct byte_buffer roots = graph->source ? graph->source->roots : (struct byte_buffer){0};
    const size_t room = molt_node_limit(graph->store) + (size_t)1;
    *containment = (struct containment){calloc(room, sizeof(struct tree_place)),
                                        .order = calloc(room, sizeof(molt_node))};
    uint64_t *ids = calloc(room, sizeof *ids);
    bool whole = containment->places && containment->order && ids;
    size_t count = 0;
    if (whole) {
        FOR_EACH_OWN_NODE (node, graph)
            if (!is_proxy(saver->graph, node))
                ids[count++] = typed_id(graph, node);
        whole = keys_sort_polling(ids, count, graph_stop(graph->store));
    }
    whole = whole &&
            add_roots(containment, saver, (const uint64_t *)roots.bytes,
                      roots.size / sizeof(uint64_t), false) &&
            add_roots(containment, saver, ids, count, false) &&
            add_roots(containment, saver, ids, count, true);
    free(ids);
    return whole;
}

void containment_release(struct containment *containment)
{
    free(containment->places);
    free(containment->order);
    free(containment->roots);
}
