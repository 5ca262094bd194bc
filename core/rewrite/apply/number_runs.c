/* A new node belongs to one row, so no two rows meet, and each attribute is filled as a column. */
#include "core/rewrite/apply/number_runs.h"

#include "core/rewrite/model/attributes.h"

struct filling {
    struct number_column column;
    struct locator nodes;
    const struct cluster *cluster;
    const char *numbers; /* the first row's */
    size_t row_bytes;
    _Atomic uint64_t changes;
};

static bool fill(void *context, unsigned worker, size_t begin, size_t end)
{
    (void)worker;
    struct filling *filling = context;
    const struct number_column column = filling->column;
    uint64_t changes = 0;
    for (size_t row = begin; row < end; row++) {
        molt_value number = column.initial;
        memcpy(&number.as, filling->numbers + row * filling->row_bytes + 1, sizeof number.as);
        changes += number_column_set(
            &column, (molt_node)id_at(filling->cluster, filling->nodes, row), number);
    }
    filling->changes += changes;
    return true;
}

static bool is_possible(struct typed_graph *graph, const struct run_of_rows *run,
                        const struct byte_buffer *values)
{
    const struct block *block = run->block;
    /* A value that is packed in fewer bytes is no number: it unsets the attribute. */
    bool possible = graph->store->names.are_implicit && graph->cluster->size == 1 &&
                    !graph->logging && !graph->watcher && !graph->indexes &&
                    values->size == run->count * block->assignments.count * PACKED_NUMBER_BYTES;
    struct number_column column;
    FOR_EACH (assignment, block->assignments)
        possible = possible && !assignment->measure.kind &&
                   (block->created & only(assignment->node)) &&
                   number_column_open(&column, graph, assignment->attribute);
    FOR_EACH (assignment, block->assignments)
        possible = possible && number_column_reserve(&column, graph, assignment->attribute);
    return possible;
}

bool number_runs_carry_out(struct graph_editor *editor, const struct run_of_rows *run,
                           const struct byte_buffer *values)
{
    struct typed_graph *graph = editor->graph;
    const struct block *block = run->block;
    if (!is_possible(graph, run, values))
        return false;
    graph->stamp++;
    FOR_EACH (assignment, block->assignments) {
        struct filling filling = {.nodes = locate(run, assignment->node),
                                  .cluster = graph->cluster,
                                  .numbers =
                                      values->bytes + INDEX_IN(block->assignments, assignment) *
                                                          PACKED_NUMBER_BYTES,
                                  .row_bytes = block->assignments.count * PACKED_NUMBER_BYTES};
        number_column_open(&filling.column, graph, assignment->attribute);
        rows_share(graph, run->count, fill, &filling);
        graph->changes += filling.changes;
    }
    editor->unpaused += (int32_t)size_min(run->count * block->assignments.count, INT32_MAX / 4);
    graph_editor_pause(editor);
    return true;
}
