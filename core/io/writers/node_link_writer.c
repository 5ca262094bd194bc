/* Writes the node-link JSON of NetworkX and D3, with a line for each node and each link. */
#include "core/io/text/encoding.h"
#include "core/io/writers/writer.h"
#include "support/error.h"

static bool json_can_hold(const char *text)
{
    return is_utf8(slice_of(text));
}

/* JavaScript would round a larger number, and molt reads the string as the same name. */
static void print_name(FILE *stream, const char *lead, molt_name name)
{
    const bool quoted = !name.text && name.id > UINT64_C(1) << 53;
    fputs(lead, stream);
    fputs(quoted ? "\"" : "", stream);
    write_name(stream, name, write_json_text);
    fputs(quoted ? "\"" : "", stream);
}

static void print_attributes(FILE *stream, const struct attribute_table *table, size_t count)
{
    for (const struct attribute_cell *cell = table->cells; count--; cell++) {
        fputs(", ", stream);
        write_json_text(stream, cell->column->name);
        fputs(": ", stream);
        /* JSON has no number for NaN or Infinity. */
        if (cell->type == ATTRIBUTE_TEXT ||
            (cell->type == ATTRIBUTE_REAL && strpbrk(cell->text, "NI")))
            write_json_text(stream, cell->text);
        else
            fputs(cell->text, stream);
    }
    putc('}', stream);
}

static molt_status write_node_link(const struct snapshot *graph, const struct output *output,
                                   molt_error *error)
{
    for (size_t i = graph->node_count - graph->text_names; i < graph->node_count; i++)
        if (!json_can_hold(graph->nodes[i].name.text))
            return error_set(error, MOLT_ERROR_INPUT,
                             "the name '%s' has invalid UTF-8, which JSON cannot hold",
                             slice_excerpt(slice_of(graph->nodes[i].name.text)).text);
    FILE *stream = output->stream;
    fprintf(stream, "{\"directed\": %s, \"multigraph\": false, \"graph\": {},\n\"nodes\": [",
            molt_is_directed(graph->graph) ? "true" : "false");
    for (size_t i = 0; i < graph->node_count && writing_goes_on(graph, stream, i); i++) {
        const struct snapshot_node *node = &graph->nodes[i];
        print_name(stream, i ? ",\n  {\"id\": " : "\n  {\"id\": ", node->name);
        if (graph->weighted_nodes)
            fprintf(stream, ", \"weight\": %s",
                    weight_text(molt_node_weight(graph->graph, node->node)).text);
        print_attributes(stream, &graph->node_attributes, snapshot_read_node(graph, i));
    }
    fputs("\n],\n\"links\": [", stream);
    for (size_t i = 0; i < graph->edge_count && writing_goes_on(graph, stream, i); i++) {
        const struct snapshot_edge edge = snapshot_edge(graph, i);
        print_name(stream,
                   i ? ",\n  {\"source\": " : "\n  {\"source\": ", graph->nodes[edge.source].name);
        print_name(stream, ", \"target\": ", graph->nodes[edge.target].name);
        if (graph->weighted_edges)
            fprintf(stream, ", \"weight\": %s", weight_text(edge.weight).text);
        print_attributes(stream, &graph->edge_attributes, snapshot_read_edge(graph, edge));
    }
    fputs("\n]}\n", stream);
    return MOLT_OK;
}

const struct writer node_link_writer = {
    "nodelink",
    "",
    "the JSON of NetworkX and D3; holds all of a graph; no suffix chooses it",
    SNAPSHOT_FORWARD,
    write_node_link,
    &(const struct attribute_rules){.reserved = {"id weight", "source target weight"},
                                    .can_hold = json_can_hold}};
