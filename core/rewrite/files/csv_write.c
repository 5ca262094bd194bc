#include "core/rewrite/files/csv_write.h"

#include "support/csv.h"
#include "support/error.h"

#include <stdlib.h>

/* Attributes of one name share a column. */
struct node_table {
    struct saver *saver;
    const char **columns;
    size_t column_count;
};

/* A cell is empty where the node's type lacks the attribute, or its value is null. */
static void write_row(void *context, molt_node node, FILE *stream)
{
    const struct node_table *table = context;
    const struct typed_graph *graph = table->saver->graph;
    const unsigned type = typed_type(graph, node);
    struct short_text digits;
    csv_write_text(stream, value_text(typed_name(graph, node), &digits));
    putc(',', stream);
    csv_write_text(stream, graph->schema->types.items[type].name);
    for (size_t column = 0; column < table->column_count; column++) {
        const unsigned attribute =
            schema_find_attribute(graph->schema, type, table->columns[column]);
        const molt_value value =
            attribute == NOT_FOUND || graph->schema->attributes.items[attribute].derived
                ? VALUE_NULL
                : typed_get(graph, node, attribute);
        putc(',', stream);
        if (value.kind > MOLT_NULL)
            csv_write_text(stream, value_text(value, &digits));
    }
    putc('\n', stream);
}

static void write_header(const struct node_table *table, FILE *stream)
{
    fputs("node,type", stream);
    for (size_t column = 0; column < table->column_count; column++) {
        putc(',', stream);
        csv_write_text(stream, table->columns[column]);
    }
    putc('\n', stream);
}

void node_table_write(struct saver *saver)
{
    const struct schema *schema = saver->schema;
    struct node_table table = {saver, calloc(schema->attributes.count, sizeof(const char *)), 0};
    if (!table.columns) {
        saver->status = error_from_status(saver->error, MOLT_ERROR_MEMORY);
        return;
    }
    for (size_t index = ATTRIBUTE_LABEL + 1; index < schema->attributes.count; index++) {
        const struct attribute *attribute = &schema->attributes.items[index];
        if (!attribute->derived && find_named(table.columns, table.column_count,
                                              sizeof *table.columns, attribute->name) == NOT_FOUND)
            table.columns[table.column_count++] = attribute->name;
    }
    if (saver->stream)
        write_header(&table, saver->stream);
    saver_write_nodes(saver, write_row, &table);
    free(table.columns);
}
