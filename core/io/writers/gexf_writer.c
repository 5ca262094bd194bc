/* Writes GEXF 1.2, which Gephi and every NetworkX read. The names are the ids, and the labels too.
 */
#include "core/io/text/date.h"
#include "core/io/writers/writer.h"
#include "core/io/xml/xml_text.h"

#include <math.h>

static void declare(FILE *stream, const char *owner, const struct attribute_table *table,
                    bool has_weight)
{
    size_t count = has_weight;
    for (size_t i = 0; i < table->count; i++)
        count += !table->columns[i].is_label;
    if (!count)
        return;
    fprintf(stream, "    <attributes class=\"%s\" mode=\"static\">\n", owner);
    if (has_weight)
        fputs("      <attribute id=\"weight\" title=\"weight\" type=\"double\"/>\n", stream);
    for (size_t i = 0; i < table->count; i++) {
        if (table->columns[i].is_label)
            continue;
        fprintf(stream, "      <attribute id=\"%zu\" title=\"", i);
        xml_write_text(stream, table->columns[i].name);
        fprintf(stream, "\" type=\"%s\"/>\n", attribute_xml_type(&table->columns[i]));
    }
    fputs("    </attributes>\n", stream);
}

/* What a node or an edge has besides its names. */
struct content {
    const struct attribute_table *table;
    size_t cell_count;
    const char *weight;            /* of a node, or NULL */
    const struct history *history; /* NULL for a static graph */
    const struct history_change *first;
    bool has_changing_weight;
};

/* GEXF has a place of its own for the attribute "label". */
static bool print_label(FILE *stream, struct content content)
{
    for (size_t i = 0; i < content.cell_count; i++)
        if (content.table->cells[i].column->is_label) {
            fputs(" label=\"", stream);
            xml_write_text(stream, content.table->cells[i].text);
            putc('"', stream);
            return true;
        }
    return false;
}

static void print_time(FILE *stream, const char *name, const struct history *history, ticks time)
{
    const enum history_times times = history_times(history);
    struct time_text spelled = times == HISTORY_NUMBERS ? ticks_text(time) : date_text(time);
    if (times == HISTORY_DAYS)
        spelled.text[strcspn(spelled.text, "T")] = '\0';
    fprintf(stream, " %s=\"%s\"", name, spelled.text);
}

/* `end` is NULL for what is still there after the last batch. */
static void print_interval(FILE *stream, const struct history *history,
                           const struct history_change *start, const struct history_change *end)
{
    print_time(stream, "start", history, start->time);
    /* What lasts for one tick stands for an interval with no length. */
    if (end)
        print_time(stream, "end", history, end->time - (end->time == start->time + 1));
}

/* The change that ends the spell which another starts. */
static const struct history_change *end_of_spell(const struct history *history,
                                                 const struct history_change *change)
{
    while (change && !isnan(change->weight))
        change = history_next(history, change);
    return change;
}

static void print_spells(FILE *stream, struct content content)
{
    fputs("<spells>", stream);
    for (const struct history_change *start = content.first, *end; start;
         start = end ? history_next(content.history, end) : NULL) {
        fputs("<spell", stream);
        print_interval(stream, content.history, start, end = end_of_spell(content.history, start));
        fputs("/>", stream);
    }
    fputs("</spells>", stream);
}

static void print_weights(FILE *stream, struct content content)
{
    for (const struct history_change *change = content.first; change;
         change = history_next(content.history, change)) {
        if (isnan(change->weight))
            continue;
        fprintf(stream, "<attvalue for=\"weight\" value=\"%s\"", weight_text(change->weight).text);
        print_interval(stream, content.history, change, history_next(content.history, change));
        fputs("/>", stream);
    }
}

static void print_values(FILE *stream, struct content content)
{
    fputs("<attvalues>", stream);
    if (content.weight)
        fprintf(stream, "<attvalue for=\"weight\" value=\"%s\"/>", content.weight);
    if (content.has_changing_weight)
        print_weights(stream, content);
    for (size_t i = 0; i < content.cell_count; i++) {
        const struct attribute_cell *cell = &content.table->cells[i];
        if (cell->column->is_label)
            continue;
        fprintf(stream, "<attvalue for=\"%td\" value=\"", cell->column - content.table->columns);
        xml_write_text(stream, cell->text);
        fputs("\"/>", stream);
    }
    fputs("</attvalues>", stream);
}

/* Ends the start tag of `element`, and the element. */
static void print_content(FILE *stream, const char *element, struct content content)
{
    bool has_values = content.weight || content.has_changing_weight;
    for (size_t i = 0; i < content.cell_count; i++)
        has_values |= !content.table->cells[i].column->is_label;
    const struct history_change *end = end_of_spell(content.history, content.first);
    const bool has_spells = end && end->next;
    if (content.first && !has_spells)
        print_interval(stream, content.history, content.first, end);
    fputs(has_values || has_spells ? ">" : "/>\n", stream);
    if (has_values)
        print_values(stream, content);
    if (has_spells)
        print_spells(stream, content);
    if (has_values || has_spells)
        fprintf(stream, "</%s>\n", element);
}

static void print_name(FILE *stream, const char *attribute, molt_name name)
{
    fprintf(stream, " %s=\"", attribute);
    write_name(stream, name, xml_write_text);
    putc('"', stream);
}

static void print_node(FILE *stream, const struct snapshot *graph, size_t place)
{
    const struct snapshot_node *node = &graph->nodes[place];
    const struct short_text weight = weight_text(molt_node_weight(graph->graph, node->node));
    const struct content content = {
        &graph->node_attributes,
        snapshot_read_node(graph, place),
        graph->weighted_nodes ? weight.text : NULL,
        graph->history,
        graph->history ? history_first(graph->history, node->node, MOLT_NO_NODE) : NULL,
        false};
    fputs("      <node", stream);
    print_name(stream, "id", node->name);
    if (!print_label(stream, content))
        print_name(stream, "label", node->name);
    print_content(stream, "node", content);
}

static void print_edge(FILE *stream, const struct snapshot *graph, size_t index)
{
    const struct snapshot_edge edge = snapshot_edge(graph, index);
    const struct history *history = graph->history;
    const struct content content = {&graph->edge_attributes,
                                    snapshot_read_edge(graph, edge),
                                    NULL,
                                    history,
                                    history ? history_first(history, graph->nodes[edge.source].node,
                                                            graph->nodes[edge.target].node)
                                            : NULL,
                                    history && history_reweights_edges(history)};
    fprintf(stream, "      <edge id=\"%zu\"", index);
    print_name(stream, "source", graph->nodes[edge.source].name);
    print_name(stream, "target", graph->nodes[edge.target].name);
    if (graph->weighted_edges && !content.has_changing_weight)
        fprintf(stream, " weight=\"%s\"", weight_text(edge.weight).text);
    print_label(stream, content);
    print_content(stream, "edge", content);
}

static molt_status write_gexf(const struct snapshot *graph, const struct output *output,
                              molt_error *error)
{
    static const char *const dynamic_modes[] = {[HISTORY_NUMBERS] = "dynamic\" timeformat=\"double",
                                                [HISTORY_DAYS] = "dynamic\" timeformat=\"date",
                                                [HISTORY_MOMENTS] =
                                                    "dynamic\" timeformat=\"dateTime"};
    if (check_names_for_xml(graph, error) < 0)
        return MOLT_ERROR_INPUT;
    FILE *stream = output->stream;
    fprintf(stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            "<gexf xmlns=\"http://www.gexf.net/1.2draft\" version=\"1.2\">\n"
            "  <graph mode=\"%s\" defaultedgetype=\"%s\">\n",
            graph->history ? dynamic_modes[history_times(graph->history)] : "static",
            molt_is_directed(graph->graph) ? "directed" : "undirected");
    declare(stream, "node", &graph->node_attributes, graph->weighted_nodes);
    declare(stream, "edge", &graph->edge_attributes, false);
    if (graph->history && history_reweights_edges(graph->history))
        fputs("    <attributes class=\"edge\" mode=\"dynamic\">\n"
              "      <attribute id=\"weight\" title=\"weight\" type=\"double\"/>\n"
              "    </attributes>\n",
              stream);
    fputs("    <nodes>\n", stream);
    for (size_t i = 0; i < graph->node_count && writing_goes_on(graph, stream, i); i++)
        print_node(stream, graph, i);
    fputs("    </nodes>\n    <edges>\n", stream);
    for (size_t i = 0; i < graph->edge_count && writing_goes_on(graph, stream, i); i++)
        print_edge(stream, graph, i);
    fputs("    </edges>\n  </graph>\n</gexf>\n", stream);
    return MOLT_OK;
}

const struct writer gexf_writer = {
    "gexf",
    "gexf",
    "GEXF, for Gephi; holds all of a graph, and a stream's course over time",
    SNAPSHOT_FORWARD,
    write_gexf,
    &(const struct attribute_rules){.reserved = {"weight", "weight"}, .can_hold = xml_can_hold}};
