/* Writes the adjacency matrix in Matrix Market's coordinate form; undirected, its lower triangle.
 */
#include "core/io/writers/writer.h"

/* Rows count from 1. Where the names do not, comments say what they were. */
static void write_names(const struct snapshot *graph, const struct output *output)
{
    size_t count = graph->node_count;
    if (!count)
        return;
    uint64_t first = graph->nodes[0].name.id, last = graph->nodes[count - 1].name.id;
    bool consecutive = !graph->text_names && last - first == count - 1;
    if (consecutive && first == 1)
        return;
    if (consecutive && first == 0) {
        fputs("% row i is node i - 1\n", output->stream);
        output_note(output, "Matrix Market counts from 1, so each node's number is raised by 1");
        return;
    }
    for (size_t i = 0; i < count; i++) {
        fprintf(output->stream, "%% row %zu is node ", i + 1);
        write_name(output->stream, graph->nodes[i].name, write_json_text);
        putc('\n', output->stream);
    }
    output_note(output,
                "Matrix Market cannot hold names, so the nodes are numbered from 1 to %zu; "
                "comments in the file list their names",
                count);
}

static molt_status write_matrix(const struct snapshot *graph, const struct output *output,
                                molt_error *error)
{
    (void)error;
    FILE *stream = output->stream;
    fprintf(stream, "%%%%MatrixMarket matrix coordinate %s %s\n",
            graph->weighted_edges ? "real" : "pattern",
            molt_is_directed(graph->graph) ? "general" : "symmetric");
    write_names(graph, output);
    fprintf(stream, "%zu %zu %zu\n", graph->node_count, graph->node_count, graph->edge_count);
    for (size_t i = 0; i < graph->edge_count && writing_goes_on(graph, stream, i); i++) {
        struct snapshot_edge edge = snapshot_edge(graph, i);
        if (graph->weighted_edges)
            fprintf(stream, "%zu %zu %s\n", edge.source + 1, edge.target + 1,
                    weight_text(edge.weight).text);
        else
            fprintf(stream, "%zu %zu\n", edge.source + 1, edge.target + 1);
    }
    note_count(output, graph->weighted_nodes, "node weights, which Matrix Market cannot hold");
    return MOLT_OK;
}

const struct writer matrix_market_writer = {
    "mtx",
    "mtx mm matrix-market",
    "Matrix Market; nodes are numbered from 1; no node weights",
    SNAPSHOT_BACKWARD,
    write_matrix,
    NULL};
