#include "runner/loop/memory_limit.h"

#include "core/graph/adapt/settings.h"
#include "support/error.h"

#include <inttypes.h>
#include <string.h>

/* Whether a swap is the first to leave a layout of its list type. Repacking has no list type. */
static bool is_first_to_leave(const molt_graph *graph, size_t index)
{
    const molt_swap *swap = molt_swap_at(graph, index);
    for (size_t i = 0; i < index; i++) {
        const molt_swap *earlier = molt_swap_at(graph, i);
        if (strcmp(earlier->list, swap->list) == 0 && strcmp(earlier->from, swap->from) == 0)
            return false;
    }
    for (unsigned type = 0; type < LIST_TYPES; type++)
        if (strcmp(swap->list, list_type_names[type]) == 0)
            return true;
    return strcmp(swap->list, EDGE_VALUES_NAME) == 0 || strcmp(swap->list, EDGE_TYPE_NAME) == 0;
}

static void append_tried(molt_error *error, const molt_graph *graph)
{
    const char *before = "; tried before: ";
    for (size_t i = 0; i < molt_swap_count(graph); i++) {
        if (!is_first_to_leave(graph, i))
            continue;
        const molt_swap *swap = molt_swap_at(graph, i);
        text_append(error->message, sizeof error->message, "%s%s=%s", before, swap->list,
                    swap->from);
        before = ", ";
    }
}

static const char *obstacle(const struct setup *setup, uint64_t batch)
{
    if (setup->fixed)
        return "fixed backends cannot shrink (--start adapts)";
    if (setup->after_batch && batch <= setup->after_batch)
        return "backends cannot shrink while adaptation.after_batch holds them";
    if (setup->policy == POLICY_SCHEDULE)
        return "backends that a schedule sets cannot shrink";
    if (setup->policy == POLICY_WINDOW)
        return "the policy window swaps only between batches (payback also does within one)";
    return "no backends were found that are small enough";
}

molt_status memory_limit_explain(molt_status status, const molt_graph *graph,
                                 const struct setup *setup, uint64_t batch, molt_error *error)
{
    size_t bytes = molt_store_bytes(graph), beside = graph_bytes_beside(graph);
    if (status != MOLT_ERROR_LIMIT || !setup->memory_limit || bytes + beside <= setup->memory_limit)
        return status;
    error_set(error, status,
              "batch %" PRIu64 ": the memory limit of %s cannot be met: the graph reached %s (%zu "
              "bytes) with %" PRIu64 " nodes and %" PRIu64 " edges, and %s; in use: %s",
              batch, text_bytes((double)setup->memory_limit).text, text_bytes((double)bytes).text,
              bytes, (uint64_t)molt_node_count(graph), (uint64_t)molt_edge_count(graph),
              obstacle(setup, batch), molt_backends(graph));
    if (beside)
        text_append(error->message, sizeof error->message,
                    "; values, messages and matches take another %s",
                    text_bytes((double)beside).text);
    append_tried(error, graph);
    return status;
}
