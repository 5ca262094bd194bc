/* Writes an edge list with a header. The attributes of an edge's ends stand in its row. */
#include "core/io/writers/writer.h"
#include "support/csv.h"
#include "support/error.h"

#include <stdlib.h>

/* A reader skips rows that repeat the header, so no edge may spell it. */
static bool choose_header(const molt_graph *graph, FILE *stream)
{
    static const char *const headers[][2] = {
        {"source", "target"}, {"Source", "Target"}, {"SOURCE", "TARGET"}, {"from", "to"}};
    for (size_t i = 0; i < COUNT_OF(headers); i++)
        if (!molt_has_edge(graph, molt_text(headers[i][0]), molt_text(headers[i][1]))) {
            fprintf(stream, "%s,%s", headers[i][0], headers[i][1]);
            return true;
        }
    fputs("source,target", stream);
    return false;
}

static bool print_headings(FILE *stream, const char *prefix, const struct attribute_table *table)
{
    for (size_t i = 0; i < table->count; i++) {
        char *heading = malloc(strlen(prefix) + strlen(table->columns[i].name) + 1);
        if (!heading)
            return false;
        stpcpy(stpcpy(heading, prefix), table->columns[i].name);
        putc(',', stream);
        csv_write_text(stream, heading);
        free(heading);
    }
    return true;
}

static void print_cells(FILE *stream, const struct attribute_table *table, size_t count)
{
    size_t next = 0;
    for (size_t i = 0; i < table->count; i++) {
        putc(',', stream);
        if (next < count && table->cells[next].column == &table->columns[i])
            csv_write_text(stream, table->cells[next++].text);
    }
}

static molt_status write_csv(const struct snapshot *graph, const struct output *output,
                             molt_error *error)
{
    FILE *stream = output->stream;
    /* With a column of weights no row can equal the header. */
    bool weighted = !choose_header(graph->graph, stream) || graph->weighted_edges;
    fputs(weighted ? ",weight" : "", stream);
    if (!print_headings(stream, "", &graph->edge_attributes) ||
        !print_headings(stream, "source_", &graph->node_attributes) ||
        !print_headings(stream, "target_", &graph->node_attributes))
        return error_from_status(error, MOLT_ERROR_MEMORY);
    putc('\n', stream);
    for (size_t i = 0; i < graph->edge_count && writing_goes_on(graph, stream, i); i++) {
        struct snapshot_edge edge = snapshot_edge(graph, i);
        write_name(stream, graph->nodes[edge.source].name, csv_write_text);
        putc(',', stream);
        write_name(stream, graph->nodes[edge.target].name, csv_write_text);
        if (weighted)
            fprintf(stream, ",%s", weight_text(edge.weight).text);
        print_cells(stream, &graph->edge_attributes, snapshot_read_edge(graph, edge));
        print_cells(stream, &graph->node_attributes, snapshot_read_node(graph, edge.source));
        print_cells(stream, &graph->node_attributes, snapshot_read_node(graph, edge.target));
        putc('\n', stream);
    }
    if (molt_is_directed(graph->graph))
        output_note(output, "CSV cannot say that the graph is directed; read it with --directed");
    note_count(output, graph->isolated_nodes, "isolated nodes, which CSV cannot hold");
    note_count(output, graph->weighted_nodes, "node weights, which CSV cannot hold");
    return MOLT_OK;
}

const struct writer csv_writer = {
    "csv",
    "csv",
    "an edge list; no direction, isolated nodes or node weights",
    SNAPSHOT_FORWARD,
    write_csv,
    &(const struct attribute_rules){.reserved = {"", "source target weight op"},
                                    .only_on_request = true}};
