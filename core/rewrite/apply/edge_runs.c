#include "core/rewrite/apply/edge_runs.h"

#include "core/graph/update/bulk.h"
#include "core/rewrite/apply/single_runs.h"
#include "core/rewrite/model/edge_data.h"
#include "core/rewrite/model/edge_form.h"
#include "core/rewrite/model/sorted_ends.h"

enum {
    LONGEST_SINGLE_RUN = 1 << 15
};

/* One edge of the pattern, in each of the rows. */
struct strand {
    struct graph_editor *editor;
    unsigned type;
    struct locator ends[2];
    molt_edge *edges;
    atomic_bool has_exceptions;
};

bool edge_runs_are_possible(const struct graph_editor *editor, const struct block *block,
                            bool adding)
{
    const struct typed_graph *graph = editor->graph;
    size_t count;
    const struct pattern_edge *edges = changed_edges(block, adding, &count);
    bool possible = !graph->logging && !graph->watcher && (adding || !block->deleted);
    for (size_t i = 0; possible && i < count; i++)
        possible = graph->forms[edges[i].type].is_single
                       ? graph->cluster->size == 1
                       : bulk_is_possible(graph->store, typed_layer(graph, edges[i].type)) &&
                             !(adding && (typed_is_ordered(graph, edges[i].type, MOLT_OUT) ||
                                          typed_is_ordered(graph, edges[i].type, MOLT_IN) ||
                                          typed_layer(graph, edges[i].type)->columns));
    return possible;
}

/* An edge is left out if an end is gone, is on another rank, or has no lists yet. */
static bool find_ends(void *context, unsigned worker, size_t begin, size_t end)
{
    (void)worker;
    struct strand *strand = context;
    const struct typed_graph *graph = strand->editor->graph;
    const struct cluster cluster = {graph->cluster->rank, .size = graph->cluster->size};
    const struct locator from = strand->ends[0], to = strand->ends[1];
    const size_t capacity = typed_layer(graph, strand->type)->capacity;
    bool has_exceptions = false;
    for (size_t row = begin; row < end; row++) {
        molt_edge edge = {typed_find(graph, id_at(&cluster, from, row)),
                          typed_find(graph, id_at(&cluster, to, row))};
        if (UNLIKELY(size_max(edge.source, edge.target) >= capacity) ||
            (cluster.size > 1 && (typed_type(graph, edge.source) == TYPE_GHOST ||
                                  typed_type(graph, edge.target) == TYPE_GHOST))) {
            edge = NO_EDGE;
            has_exceptions = true;
        }
        strand->edges[row] = edge;
    }
    if (has_exceptions)
        strand->has_exceptions = true;
    return true;
}

static bool has_rivals(const struct strand *strand, molt_edge edge, unsigned end)
{
    const struct typed_graph *graph = strand->editor->graph;
    const struct edge_type *type = &graph->schema->edges.items[strand->type];
    const struct layer *layer = typed_layer(graph, strand->type);
    const molt_node node = end == MOLT_OUT ? edge.source : edge.target;
    if (type->contained[end] || (type->single[end] && layer->loops.size))
        return count_rivals(graph, node, strand->type, end) > 1;
    return type->single[end] && layer_nominal_size(layer, node, end) > 1;
}

static bool look_for_rivals(void *context, unsigned worker, size_t begin, size_t end)
{
    (void)worker;
    struct strand *strand = context;
    const struct schema *schema = strand->editor->graph->schema;
    for (unsigned side = MOLT_OUT; side <= MOLT_IN; side++)
        for (size_t row = begin; end_is_exclusive(schema, strand->type, side) && row < end; row++)
            if (strand->edges[row].source != MOLT_NO_NODE &&
                has_rivals(strand, strand->edges[row], side))
                strand->has_exceptions = true;
    return true;
}

/* Edit by edit: the edges that were left out, and those that have met a rival. */
static void handle_exceptions(const struct strand *strand, size_t count, bool adding)
{
    const struct cluster *cluster = strand->editor->graph->cluster;
    for (size_t row = 0; row < count; row++) {
        const molt_edge edge = strand->edges[row];
        if (edge.source != MOLT_NO_NODE &&
            !(adding && (has_rivals(strand, edge, MOLT_OUT) || has_rivals(strand, edge, MOLT_IN))))
            continue;
        const struct edit edit = {
            {id_at(cluster, strand->ends[0], row), id_at(cluster, strand->ends[1], row)},
            strand->type,
            .kind = adding ? EDIT_ADD_EDGE : EDIT_REMOVE_EDGE};
        if (edge.source == MOLT_NO_NODE)
            graph_editor_issue(strand->editor, &edit);
        else
            graph_editor_note_rivals(strand->editor, &edit,
                                     (molt_node[]){edge.source, edge.target});
    }
}

static void carry_out(struct strand *strand, size_t count, bool adding)
{
    struct graph_editor *editor = strand->editor;
    struct typed_graph *graph = editor->graph;
    const struct layer *layer = typed_layer(graph, strand->type);
    bulk_for(graph->store, count, find_ends, strand);
    const size_t edges = layer->edge_count, loops = layer->loops.size;
    editor->status =
        bulk_carry_out(graph->store, typed_layer(graph, strand->type), count, adding, false, NULL);
    editor->unpaused += (int32_t)count;
    graph->edge_counts[strand->type] += layer->edge_count - edges;
    graph->loop_count += layer->loops.size - loops;
    graph->changes += adding ? layer->edge_count - edges : edges - layer->edge_count;
    if (adding && (end_is_exclusive(graph->schema, strand->type, MOLT_OUT) ||
                   end_is_exclusive(graph->schema, strand->type, MOLT_IN)))
        bulk_for(graph->store, count, look_for_rivals, strand);
    for (size_t row = 0; adding && row < count; row += FORM_SAMPLING)
        if (strand->edges[row].source != MOLT_NO_NODE)
            edge_form_sample(graph, strand->type, strand->edges[row], 1);
    if (editor->status >= 0 && strand->has_exceptions)
        handle_exceptions(strand, count, adding);
}

size_t edge_runs_carry_out(struct graph_editor *editor, const struct block *block, bool adding,
                           const struct rows *rows, size_t first, uint64_t fresh)
{
    struct typed_graph *graph = editor->graph;
    struct run_of_rows run = {block, (const uint64_t *)rows->ids.bytes + first * block->row.count,
                              rows->count - first, fresh, adding};
    sorted_ends_release(graph); /* which hear nothing of a run */
    size_t strands, in_lists = 0;
    bool is_trial = false; /* a type's first edges show where the rest had better lie */
    const struct pattern_edge *edges = changed_edges(block, adding, &strands);
    for (size_t i = 0; i < strands; i++) {
        if (adding && graph->forms[edges[i].type].is_single &&
            edge_form_reserve(graph, edges[i].type) < 0)
            editor->status = MOLT_ERROR_MEMORY;
        graph->forms[edges[i].type].pending = adding ? run.count : 0;
        in_lists += !graph->forms[edges[i].type].is_single;
        is_trial |= adding && graph->edge_counts[edges[i].type] < LONGEST_SINGLE_RUN;
    }
    if (!in_lists || is_trial)
        run.count = size_min(run.count, LONGEST_SINGLE_RUN);
    molt_edge *room = in_lists ? bulk_room(graph->store, &run.count) : NULL;
    if (in_lists && !room)
        editor->status = MOLT_ERROR_MEMORY;
    for (size_t i = 0; editor->status >= 0 && i < strands; i++)
        if (!graph->forms[edges[i].type].is_single)
            carry_out(
                &(struct strand){editor,
                                 edges[i].type,
                                 {locate(&run, edges[i].ends[0]), locate(&run, edges[i].ends[1])},
                                 room,
                                 false},
                run.count, adding);
    if (in_lists < strands)
        single_runs_carry_out(editor, &run);
    return run.count;
}
