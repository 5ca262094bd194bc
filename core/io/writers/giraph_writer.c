/* Writes a plain graph as Giraph's JSON lines, with its weights as their numbers. */
#include "core/io/writers/giraph_printer.h"
#include "core/io/writers/writer.h"

static molt_status write_giraph(const struct snapshot *graph, const struct output *output,
                                molt_error *error)
{
    (void)error;
    FILE *stream = output->stream;
    size_t next = 0, unusual_names = 0;
    for (size_t i = 0; i < graph->node_count && writing_goes_on(graph, stream, i); i++) {
        const struct snapshot_node *node = &graph->nodes[i];
        unusual_names += node->name.text || node->name.id > INT64_MAX;
        struct giraph_line line =
            giraph_print_node(stream, false, node->name,
                              weight_text(molt_node_weight(graph->graph, node->node)).text);
        for (; next < graph->edge_count; next++) {
            struct snapshot_edge edge = snapshot_edge(graph, next);
            if (edge.source != i)
                break;
            giraph_print_edge(&line, graph->nodes[edge.target].name, weight_text(edge.weight).text);
        }
        giraph_print_end(&line);
    }
    if (!molt_is_directed(graph->graph))
        output_note(output, "Giraph's lines are directed, so each edge is written both ways; read "
                            "them with --undirected");
    note_count(output, unusual_names,
               "names that are kept, though Giraph itself takes only integers below 2^63");
    return MOLT_OK;
}

const struct writer giraph_writer = {
    "giraph",           "giraph json jsonl", "Giraph's JSON lines; undirected edges go both ways",
    SNAPSHOT_BOTH_WAYS, write_giraph,        NULL};
