/* Writes GraphML, with the names as ids. */
#include "core/io/writers/graphml_printer.h"
#include "core/io/writers/writer.h"
#include "core/io/xml/xml_text.h"

/* `domain` is "node" or "edge". */
static struct short_text key_id(const char *domain, const struct attribute_table *table,
                                const struct attribute_column *column)
{
    struct short_text id = {""};
    text_append(id.text, sizeof id.text, "%s_%td", domain, column - table->columns);
    return id;
}

static void print_keys(FILE *stream, const char *domain, const struct attribute_table *table)
{
    for (size_t i = 0; i < table->count; i++) {
        const struct attribute_column *column = &table->columns[i];
        graphml_print_key(stream, key_id(domain, table, column).text, domain, column->name,
                          attribute_xml_type(column));
    }
}

static void print_attributes(struct graphml_item *item, const struct attribute_table *table,
                             size_t count)
{
    for (size_t i = 0; i < count; i++)
        graphml_print_data(
            item, key_id(item->is_edge ? "edge" : "node", table, table->cells[i].column).text,
            table->cells[i].text);
    graphml_print_end(item);
}

static molt_status write_graphml(const struct snapshot *graph, const struct output *output,
                                 molt_error *error)
{
    if (check_names_for_xml(graph, error) < 0)
        return MOLT_ERROR_INPUT;
    FILE *stream = output->stream;
    graphml_print_header(stream, false);
    /* Where any has a weight all get one, because some readers ignore a key's default. */
    if (graph->weighted_nodes)
        graphml_print_key(stream, "node_weight", "node", "weight", "double");
    if (graph->weighted_edges)
        graphml_print_key(stream, "edge_weight", "edge", "weight", "double");
    print_keys(stream, "node", &graph->node_attributes);
    print_keys(stream, "edge", &graph->edge_attributes);
    graphml_print_graph(stream, molt_is_directed(graph->graph));
    for (size_t i = 0; i < graph->node_count && writing_goes_on(graph, stream, i); i++) {
        const struct snapshot_node *node = &graph->nodes[i];
        struct graphml_item item = graphml_print_node(stream, node->name);
        if (graph->weighted_nodes)
            graphml_print_data(&item, "node_weight",
                               weight_text(molt_node_weight(graph->graph, node->node)).text);
        print_attributes(&item, &graph->node_attributes, snapshot_read_node(graph, i));
    }
    for (size_t i = 0; i < graph->edge_count && writing_goes_on(graph, stream, i); i++) {
        struct snapshot_edge edge = snapshot_edge(graph, i);
        struct graphml_item item = graphml_print_edge(stream, graph->nodes[edge.source].name,
                                                      graph->nodes[edge.target].name);
        if (graph->weighted_edges)
            graphml_print_data(&item, "edge_weight", weight_text(edge.weight).text);
        print_attributes(&item, &graph->edge_attributes, snapshot_read_edge(graph, edge));
    }
    graphml_print_footer(stream);
    return MOLT_OK;
}

const struct writer graphml_writer = {
    "graphml",
    "graphml xml",
    "GraphML, which holds all of a graph",
    SNAPSHOT_FORWARD,
    write_graphml,
    &(const struct attribute_rules){.reserved = {"weight", "weight"}, .can_hold = xml_can_hold}};
