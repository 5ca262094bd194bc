#include "core/rewrite/model/undo.h"
#include "core/rewrite/model/attributes.h"
#include "core/rewrite/model/edge_data.h"

bool undo_reserve(struct typed_graph *graph, size_t count)
{
    return !graph->logging || grow_array(&graph->undo, &graph->undo_capacity,
                                         graph->undo_count + count, sizeof *graph->undo);
}

void undo_log(struct typed_graph *graph, enum change_kind kind, unsigned type, molt_node node,
              molt_node other, uint64_t old)
{
    graph->undo[graph->undo_count++] = (struct undo_entry){graph->stamp,
                                                           typed_id(graph, node),
                                                           typed_id(graph, other),
                                                           old,
                                                           (uint16_t)type,
                                                           (uint8_t)kind,
                                                           0};
}

void report_change(struct typed_graph *graph, enum change_kind kind, unsigned type, molt_node node,
                   molt_node other, uint64_t old)
{
    graph->changes++;
    if (graph->logging)
        undo_log(graph, kind, type, node, other, old);
    else if (kind == CHANGE_ATTRIBUTE)
        cell_free(graph, type, old);
    if (graph->watcher)
        graph->watcher(graph->watcher_context, kind, type, node, other);
}

static molt_status take_back(struct typed_graph *graph, const struct undo_entry *entry)
{
    molt_node node = typed_find(graph, entry->node);
    switch (entry->kind) {
    case CHANGE_NODE_ADDED:
        return typed_remove_node(graph, node);
    case CHANGE_NODE_REMOVED:
        return typed_add_node(graph, entry->node, entry->type, &node);
    case CHANGE_EDGE_ADDED:
        return typed_remove_edge(graph, entry->type, entry->node, entry->other);
    case CHANGE_EDGE_REMOVED:
        return typed_add_edge(graph, entry->type, entry->node, entry->other);
    case CHANGE_ATTRIBUTE:
        return typed_set(graph, node, entry->type, cell_state(graph, entry->type, entry->old));
    default:; /* a log that was merged from several ranks may hold an edge's entries twice */
        const molt_edge edge = {node, typed_find(graph, entry->other)};
        return typed_has_edge(graph, entry->type, edge.source, edge.target)
                   ? typed_set_edge_value(graph, entry->type, edge, entry->kind - CHANGE_EDGE_VALUE,
                                          (union edge_value){.integer = entry->old})
                   : MOLT_OK;
    }
}

static void drop_last(struct typed_graph *graph)
{
    const struct undo_entry *entry = &graph->undo[--graph->undo_count];
    if (entry->kind == CHANGE_ATTRIBUTE)
        cell_free(graph, entry->type, entry->old);
}

molt_status typed_roll_back(struct typed_graph *graph, uint64_t stamp)
{
    bool logging = graph->logging;
    molt_status status = MOLT_OK;
    graph->logging = false;
    while (graph->undo_count && graph->undo[graph->undo_count - 1].stamp > stamp &&
           (status = take_back(graph, &graph->undo[graph->undo_count - 1])) >= 0) {
        drop_last(graph);
        (void)typed_safe_point(graph, 1); /* it only returns to a size that it had */
    }
    graph->logging = logging;
    return status < 0 ? status : MOLT_OK;
}

void typed_forget_undo(struct typed_graph *graph, uint64_t stamp)
{
    while (graph->undo_count && graph->undo[graph->undo_count - 1].stamp > stamp)
        drop_last(graph);
}
