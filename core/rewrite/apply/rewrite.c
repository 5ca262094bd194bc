/*
 * From rows to changes. Each block has its turn, a parent before its children, and within a block
 * each kind of change is made for all matches before the next kind.
 */
#include "core/rewrite/apply/rewrite.h"
#include "core/graph/update/bulk.h"
#include "core/rewrite/apply/edge_runs.h"
#include "core/rewrite/apply/number_runs.h"
#include "core/rewrite/apply/row_order.h"

#include <stdlib.h>

enum {
    ROWS_BETWEEN_PAUSES = 256, /* both are powers of two */
    ROWS_BETWEEN_TRADES = 16384
};

/* One row, as a phase sees it. */
struct pass {
    struct graph_editor *editor;
    const struct rule *rule;
    const struct block *block;
    struct unpacker values;
    uint64_t ids[MOST_VARIABLES];
};

static void issue_for_edge(struct pass *pass, enum edit_kind kind, const struct pattern_edge *edge,
                           unsigned end)
{
    graph_editor_issue(pass->editor,
                       &(struct edit){{pass->ids[edge->ends[0]], pass->ids[edge->ends[1]]},
                                      edge->type,
                                      (uint16_t)kind,
                                      (uint16_t)end});
}

static void issue_for_nodes(struct pass *pass, enum edit_kind kind, variable_set nodes)
{
    while (nodes)
        graph_editor_issue(pass->editor,
                           &(struct edit){{pass->ids[take_first(&nodes)]}, .kind = (uint16_t)kind});
}

static void create_nodes(struct pass *pass)
{
    for (variable_set nodes = pass->block->created; nodes;) {
        unsigned node = take_first(&nodes);
        graph_editor_add_node(pass->editor, pass->ids[node],
                              pass->rule->variables.items[node].type);
    }
}

static void delete_all(struct pass *pass)
{
    FOR_EACH (edge, pass->block->deleted_edges)
        issue_for_edge(pass, EDIT_REMOVE_EDGE, edge, 0);
    issue_for_nodes(pass, EDIT_REMOVE_NODE, pass->block->deleted);
}

static void vacate(struct pass *pass)
{
    FOR_EACH (place, pass->block->vacated)
        issue_for_edge(pass, EDIT_VACATE, &place->edge, place->end);
}

static void create_edges(struct pass *pass)
{
    FOR_EACH (edge, pass->block->created_edges)
        issue_for_edge(pass, EDIT_ADD_EDGE, edge, 0);
}

static void assign(struct pass *pass)
{
    struct graph_editor *editor = pass->editor;
    FOR_EACH (assignment, pass->block->assignments) {
        const struct measure measure = assignment->measure;
        if (measure.kind) {
            struct edit edit = {.type = measure.link.edge,
                                .kind = measure.kind == MEASURE_WEIGHT ? EDIT_WEIGH : EDIT_MOVE,
                                .end = (uint16_t)measure.link.direction};
            edit.ends[edit.end] = pass->ids[assignment->node];
            edit.ends[!edit.end] = pass->ids[measure.other];
            graph_editor_set_edge(editor, &edit, unpack_value(&pass->values));
            continue;
        }
        editor->assigns_once = (pass->block->created & only(assignment->node)) != 0;
        graph_editor_assign(editor, pass->ids[assignment->node], assignment->attribute,
                            unpack_value(&pass->values));
    }
}

static void check_kept(struct pass *pass)
{
    issue_for_nodes(pass, EDIT_EXPECT_NODE, pass->block->kept);
    FOR_EACH (edge, pass->block->kept_edges)
        issue_for_edge(pass, EDIT_EXPECT_EDGE, edge, 0);
}

/* `fresh` is the index of the first id of the nodes that the rows have not named. */
static ALWAYS_INLINE void pass_over_rows(struct pass *pass, void (*phase)(struct pass *pass),
                                         const uint64_t *ids, size_t count, uint64_t fresh)
{
    const struct block *block = pass->block;
    for (; count && pass->editor->status >= 0; count--) {
        FOR_EACH (node, block->row)
            pass->ids[*node] = *ids++;
        for (variable_set nodes = block->names_early ? 0 : block->created; nodes;)
            pass->ids[take_first(&nodes)] = cluster_own_id(pass->editor->graph->cluster, fresh++);
        phase(pass);
    }
}

/* The ids are left as they are, since each row sets those that it needs. */
static void begin_pass(struct pass *pass, struct match_table *table, const struct block *block)
{
    pass->editor = &table->editor;
    pass->rule = table->rule;
    pass->block = block;
    table->editor.graph->stamp++;
}

static NEVER_INLINE void run_phase_in_parts(struct match_table *table, const struct block *block,
                                            uint64_t fresh, void (*phase)(struct pass *pass))
{
    struct graph_editor *editor = &table->editor;
    const struct cluster *cluster = editor->graph->cluster;
    const uint64_t interval = cluster->size > 1 ? ROWS_BETWEEN_TRADES : ROWS_BETWEEN_PAUSES;
    const variable_set unnamed = block->names_early ? 0 : block->created;
    const bool adding = phase == create_edges, in_runs = adding || phase == delete_all;
    struct pass pass;
    begin_pass(&pass, table, block);
    uint64_t done = 0;
    for (unsigned page = 0; page < table->pages; page++) {
        const struct rows *rows = match_table_rows(table, page, block);
        const uint64_t *ids = (const uint64_t *)rows->ids.bytes;
        pass.values = unpacker_of(&rows->values);
        for (uint64_t row = 0, count; row < rows->count && editor->status >= 0; row += count) {
            const bool is_run = in_runs && row + BULK_LEAST <= rows->count &&
                                edge_runs_are_possible(editor, block, adding);
            count = is_run ? edge_runs_carry_out(editor, block, adding, rows, row, fresh)
                           : size_min(rows->count - row, interval - (done & (interval - 1)));
            if (!is_run)
                pass_over_rows(&pass, phase, ids, count, fresh);
            ids += count * block->row.count;
            fresh += count * variable_count(unnamed);
            if ((is_run && cluster->size == 1) || ((done + count) ^ done) >= interval)
                graph_editor_pause(editor);
            done += count;
        }
    }
    graph_editor_settle(editor);
}

/* A loop of single matches comes here several times for each, so one row has a way of its own. */
static ALWAYS_INLINE void run_phase(struct match_table *table, const struct block *block,
                                    uint64_t fresh, void (*phase)(struct pass *pass))
{
    const struct rows *rows = match_table_rows(table, 0, block);
    if (table->pages > 1 || rows->count != 1) {
        run_phase_in_parts(table, block, fresh, phase);
        return;
    }
    struct pass pass;
    begin_pass(&pass, table, block);
    pass.values = unpacker_of(&rows->values);
    pass_over_rows(&pass, phase, (const uint64_t *)rows->ids.bytes, 1, fresh);
    graph_editor_settle(&table->editor);
}

static uint64_t count_rows(const struct match_table *table, const struct block *block)
{
    uint64_t count = 0;
    for (unsigned page = 0; page < table->pages; page++)
        count += match_table_rows(table, page, block)->count;
    return count;
}

/* On one rank, ordered rows have the new ids in order. False if it has done nothing. */
static bool create_range(struct match_table *table, const struct block *block, uint64_t fresh)
{
    struct graph_editor *editor = &table->editor;
    const struct rows *rows = match_table_rows(table, 0, block);
    if (rows->count < BULK_LEAST || table->pages > 1 || editor->graph->cluster->size > 1)
        return false;
    unsigned types[MOST_VARIABLES];
    size_t count = 0;
    FOR_EACH (node, block->row)
        if (block->created & only(*node))
            fresh =
                size_min(fresh, ((const uint64_t *)rows->ids.bytes)[INDEX_IN(block->row, node)]);
    for (variable_set nodes = block->created; nodes;)
        types[count++] = table->rule->variables.items[take_first(&nodes)].type;
    const molt_status status = typed_add_range(editor->graph, fresh, types, count, rows->count);
    if (status == MOLT_UNCHANGED)
        return false;
    editor->graph->stamp++;
    editor->status = editor->status < 0 ? editor->status : status;
    editor->unpaused += (int32_t)size_min(count * rows->count, INT32_MAX / 4);
    graph_editor_pause(editor);
    return true;
}

/* Many rows that only give numbers to their new nodes have no conflicts, and fill columns. */
static bool assign_new_numbers(struct match_table *table, const struct block *block, uint64_t fresh)
{
    const struct rows *rows = match_table_rows(table, 0, block);
    return rows->count >= BULK_LEAST && table->pages == 1 && table->editor.status >= 0 &&
           number_runs_carry_out(&table->editor,
                                 &(struct run_of_rows){block, (const uint64_t *)rows->ids.bytes,
                                                       rows->count, fresh, true},
                                 &rows->values);
}

static void drop_rows(struct match_table *table, const struct block *block)
{
    for (unsigned page = 0; page < table->pages; page++)
        rows_drop(match_table_rows(table, page, block));
}

/* Moves one row's ids and values from wherever they lie to wherever they go. */
static void move_row(const struct block *block, struct unpacker *ids, struct unpacker *values,
                     struct byte_buffer *to_ids, struct byte_buffer *to_values)
{
    size_t bytes = block->row.count * sizeof(uint64_t);
    buffer_put(to_ids, unpack_span(ids, bytes), bytes);
    for (size_t i = 0; i < block->assignments.count; i++)
        buffer_put_value(to_values, unpack_value(values));
}

/* Gives each rank an equal run of all rows, of which this rank's begin at `first`. */
static molt_status deal_rows(struct match_table *table, const struct block *block, uint64_t first,
                             uint64_t total)
{
    struct cluster *cluster = table->editor.graph->cluster;
    const uint64_t share = (total + cluster->size - 1) / cluster->size;
    for (unsigned page = 0; page < table->pages; page++) {
        const struct rows *rows = match_table_rows(table, page, block);
        struct unpacker ids = unpacker_of(&rows->ids), values = unpacker_of(&rows->values);
        for (uint64_t row = 0; row < rows->count; row++) {
            struct byte_buffer *buffer = &cluster->outgoing[first++ / share];
            move_row(block, &ids, &values, buffer, buffer);
        }
    }
    drop_rows(table, block);
    molt_status status = cluster_exchange(cluster, NULL);
    struct rows *rows = match_table_rows(table, 0, block);
    for (unsigned rank = 0; status >= 0 && rank < cluster->size; rank++) {
        struct unpacker unpacker = unpacker_of(&cluster->incoming[rank]);
        while (unpacker.left)
            move_row(block, &unpacker, &unpacker, &rows->ids, &rows->values);
        buffer_drop(&cluster->incoming[rank]);
        buffer_drop(&cluster->outgoing[rank]);
    }
    rows->count = size_min(share, total - size_min(total, share * cluster->rank));
    return rows->ids.failed || rows->values.failed ? MOLT_ERROR_MEMORY : status;
}

/*
 * A node is made on the rank that has its match, so a graph that grows from one seed would stay on
 * one rank. Returns MOLT_UNCHANGED if no rank has a row.
 */
static molt_status balance(struct match_table *table, const struct block *block)
{
    struct cluster *cluster = table->editor.graph->cluster;
    uint64_t own = count_rows(table, block), total = 0, most = 0, first = 0;
    if (cluster->size == 1)
        return own ? MOLT_OK : MOLT_UNCHANGED;
    molt_status status = cluster_gather(cluster, &own, sizeof own);
    for (unsigned rank = 0; status >= 0 && rank < cluster->size; rank++) {
        uint64_t count;
        memcpy(&count, cluster->incoming[rank].bytes, sizeof count);
        first += rank < cluster->rank ? count : 0;
        total += count;
        most = size_max(most, count);
    }
    if (status < 0 || !total)
        return status < 0 ? status : MOLT_UNCHANGED;
    bool uneven = most > total / cluster->size * 21 / 20 + 1;
    return uneven && block->created && !block->names_early ? deal_rows(table, block, first, total)
                                                           : MOLT_OK;
}

static molt_status rewrite_block(struct match_table *table, const struct block *block)
{
    struct typed_graph *graph = table->editor.graph;
    molt_status status = block->changes ? balance(table, block) : MOLT_UNCHANGED;
    if (status != MOLT_OK)
        return status;
    const uint64_t fresh = graph->fresh;
    if (block->created) {
        uint64_t count = count_rows(table, block) * variable_count(block->created);
        graph->fresh += block->names_early ? 0 : count;
        typed_expect_nodes(graph, count);
        if (!create_range(table, block, fresh))
            run_phase(table, block, fresh, create_nodes);
    }
    if (block->deleted || block->deleted_edges.count)
        run_phase(table, block, fresh, delete_all);
    if (block->vacated.count)
        run_phase(table, block, fresh, vacate);
    if (block->created_edges.count)
        run_phase(table, block, fresh, create_edges);
    if (block->assignments.count && !assign_new_numbers(table, block, fresh))
        run_phase(table, block, fresh, assign);
    return table->editor.status;
}

molt_status rewrite_matches(struct match_table *table)
{
    const struct typed_graph *graph = table->editor.graph;
    molt_status status = graph->cluster->size > 1 || rule_streams_on(table->rule, graph)
                             ? MOLT_OK
                             : match_table_order(table);
    FOR_EACH (block, table->rule->blocks)
        if (status >= 0)
            status = rewrite_block(table, *block);
    FOR_EACH (block, table->rule->blocks) {
        if (status >= 0 && *block != &table->rule->root &&
            ((*block)->kept || (*block)->kept_edges.count)) {
            run_phase(table, *block, 0, check_kept);
            status = table->editor.status;
        }
        drop_rows(table, *block);
    }
    return status < 0 ? status : MOLT_OK;
}
