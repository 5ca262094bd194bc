#include "core/rewrite/model/sorted_ends.h"

#include "datastructures/list.h"

#include <stdlib.h>

static uint64_t key_of(struct link link, molt_node node)
{
    return (uint64_t)(2 * link.edge + link.direction) << 32 | node;
}

static struct list *list_at(uint64_t value)
{
    return (struct list *)(uintptr_t)value; // NOLINT(performance-no-int-to-ptr)
}

static void free_list(struct typed_graph *graph, struct list *list)
{
    list_clear(list, &graph->sorted_heap);
    free(list);
}

const struct list *sorted_ends_of(struct typed_graph *graph, struct link link, molt_node node)
{
    const uint64_t known = map_get(&graph->sorted_ends, key_of(link, node));
    if (known != MAP_ABSENT)
        return list_at(known);
    struct list *list = malloc(sizeof *list);
    if (!list)
        return NULL;
    *list = list_empty(BACKEND_BLOCKS, false);
    bool is_whole = true;
    molt_cursor cursor;
    for (molt_span span = typed_walk(graph, link, node, &cursor); span.count;
         span = molt_next(&cursor))
        for (size_t i = 0; is_whole && i < span.count; i++)
            is_whole =
                span.nodes[i] == node || list_insert(list, span.nodes[i], &graph->sorted_heap);
    if (is_whole &&
        map_put(&graph->sorted_ends, key_of(link, node), (uintptr_t)list, &graph->sorted_heap))
        return list;
    free_list(graph, list);
    return NULL;
}

/* A copy that has become short, or that cannot grow, is dropped. */
void sorted_ends_follow(struct typed_graph *graph, unsigned type, molt_edge edge, bool added)
{
    const molt_node ends[] = {edge.source, edge.target};
    for (molt_direction end = MOLT_OUT; end <= MOLT_IN && edge.source != edge.target; end++) {
        const uint64_t key = key_of((struct link){type, end}, ends[end]);
        const uint64_t known = map_get(&graph->sorted_ends, key);
        if (known == MAP_ABSENT)
            continue;
        struct list *list = list_at(known);
        if (!(added ? list_insert : list_remove)(list, ends[!end], &graph->sorted_heap) ||
            list->size < FEW_ENDS / 2) {
            map_remove(&graph->sorted_ends, key);
            free_list(graph, list);
        }
    }
}

void sorted_ends_release(struct typed_graph *graph)
{
    FOR_EACH_ENTRY (slot, &graph->sorted_ends)
        free_list(graph, list_at(slot->value));
    map_release(&graph->sorted_ends, &graph->sorted_heap);
}
