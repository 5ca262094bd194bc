/*
 * Reading a link's lists without a call, where they are short arrays, as most are. What does not
 * depend on the node is looked up once, for a whole batch of partial matches.
 */
#ifndef MOLT_CORE_REWRITE_MODEL_SHORT_LISTS_H
#define MOLT_CORE_REWRITE_MODEL_SHORT_LISTS_H

#include "core/rewrite/model/typed_graph.h"
#include "datastructures/lists/array.h"

#define SHORT_LIST 8

/* It holds until the next change or safe point. */
struct short_lists {
    molt_graph *store;
    const struct layer *layer;
    const struct list *lists;
    size_t count; /* 0 if none can be read in this way */
    molt_direction direction;
};

static inline struct short_lists short_lists_of(const struct typed_graph *graph, struct link link)
{
    const struct layer *layer = typed_layer(graph, link.edge);
    const struct list *lists = layer->lists[link.direction];
    return (struct short_lists){graph->store, layer, lists,
                                lists && !graph->loop_count ? layer->capacity : 0, link.direction};
}

/* The span's nodes are NULL unless the node's list is a short array. */
static ALWAYS_INLINE molt_span short_list_at(const struct short_lists *from, molt_node node)
{
    if (node >= from->count || from->lists[node].backend != BACKEND_ARRAY ||
        from->lists[node].size > SHORT_LIST)
        return (molt_span){0};
    if (profiler_samples(&from->store->profiler))
        count_local(from->store, CALLER_QUERY, from->layer, node, from->direction, ACCESS_ITERATE);
    return (molt_span){array_keys(&from->lists[node]), from->lists[node].size};
}

typedef int32_t four_nodes __attribute__((vector_size(16)));

/*
 * The nodes from `first` on, with MOLT_NO_NODE past the end. A handle and a block both come in
 * multiples of 16 bytes, so this reads nothing that is not the list's.
 */
static ALWAYS_INLINE four_nodes short_list_four(molt_span list, size_t first)
{
    four_nodes nodes;
    memcpy(&nodes, list.nodes + first, sizeof nodes);
    return nodes | ((four_nodes){0, 1, 2, 3} >= (int32_t)(list.count - first));
}

/* Copies those of the nodes that a short list has, in order. `found` may be where they lie. */
static ALWAYS_INLINE size_t short_list_filter(molt_span list, molt_span nodes, molt_node *found)
{
    const four_nodes low = short_list_four(list, 0);
    const four_nodes high = list.count > 4 ? short_list_four(list, 4) : low;
    size_t kept = 0;
    for (size_t i = 0; i < nodes.count; i++) {
        const int32_t node = (int32_t)(found[kept] = nodes.nodes[i]);
        const four_nodes hits = (low == node) | (high == node);
        uint64_t halves[2];
        memcpy(halves, &hits, sizeof halves);
        kept += (halves[0] | halves[1]) != 0;
    }
    return kept;
}

#endif
