/* Writes GraphML, with the types under the keys "_type", and a key for each attribute. */
#include "core/rewrite/files/graphml_write.h"

#include "core/io/writers/graphml_printer.h"
#include "core/io/writers/writer.h"
#include "core/rewrite/model/edge_data.h"

static molt_name name_of(struct saver *saver, molt_node node, struct short_text *digits)
{
    return molt_text(saver_xml_text(saver, typed_name(saver->graph, node), digits));
}

/* Such as "a3". */
static struct short_text key_id(unsigned key)
{
    struct short_text id = {"a"};
    char digits[ID_TEXT_BYTES];
    const char *number = id_text(key, digits);
    memcpy(id.text + 1, number, strlen(number) + 1);
    return id;
}

/* Attributes of one name and kind share a key, as other programs expect. */
static unsigned key_of(const struct schema *schema, unsigned index)
{
    const struct attribute *attributes = schema->attributes.items;
    unsigned key = 1;
    while (strcmp(attributes[key].name, attributes[index].name) != 0 ||
           attributes[key].kind != attributes[index].kind ||
           attributes[key].list != attributes[index].list)
        key++;
    return key;
}

static void write_node(void *context, molt_node node, FILE *stream)
{
    struct saver *saver = context;
    const struct typed_graph *graph = saver->graph;
    struct short_text digits;
    struct graphml_item item = graphml_print_node(stream, name_of(saver, node, &digits));
    graphml_print_data(&item, "node_type",
                       saver->schema->types.items[typed_type(graph, node)].name);
    for (unsigned attribute = 0; attribute < graph->attribute_count; attribute++) {
        molt_value value = typed_get(graph, node, attribute);
        if (!saver_applies(saver, attribute, node) ||
            (value.kind == MOLT_NULL && typed_is_initial(graph, node, attribute)))
            continue;
        graphml_print_data(&item, key_id(key_of(saver->schema, attribute)).text,
                           value.kind == MOLT_NULL ? NULL : saver_xml_text(saver, value, &digits));
    }
    graphml_print_end(&item);
}

static void write_weight(struct saver *saver, unsigned type, molt_edge edge,
                         struct graphml_item *item)
{
    struct short_text digits;
    const double weight = typed_edge_value(saver->graph, type, edge, COLUMN_OF_WEIGHTS).real;
    graphml_print_data(item, "weight", saver_xml_text(saver, molt_real(weight), &digits));
}

static void write_edges(void *context, molt_node node, FILE *stream)
{
    struct saver *saver = context;
    FOR_EACH (reference, saver->schema->references) {
        size_t count = 0;
        const uint64_t *ends =
            reference->direction == MOLT_OUT ? saver_ends(saver, reference, node, &count) : NULL;
        for (size_t i = 0; i < count; i++) {
            struct short_text digits[2];
            const molt_edge edge = {node, typed_find(saver->graph, ends[i])};
            const molt_name source = name_of(saver, node, &digits[0]);
            const molt_name target = name_of(saver, edge.target, &digits[1]);
            struct graphml_item item = graphml_print_edge(stream, source, target);
            graphml_print_data(&item, "edge_type", reference->name);
            if (saver->schema->uses_weights)
                write_weight(saver, reference->edge, edge, &item);
            graphml_print_end(&item);
        }
    }
}

static void write_header(const struct schema *schema, FILE *stream)
{
    static const char *const kinds[] = {[MOLT_BOOLEAN] = "boolean", "long", "double", "string"};
    graphml_print_header(stream, true);
    graphml_print_key(stream, "node_type", "node", "_type", "string");
    graphml_print_key(stream, "edge_type", "edge", "_type", "string");
    if (schema->uses_weights)
        graphml_print_key(stream, "weight", "edge", "weight", "double");
    for (unsigned index = 1; index < schema->attributes.count; index++) {
        const struct attribute *attribute = &schema->attributes.items[index];
        if (key_of(schema, index) == index)
            graphml_print_key(stream, key_id(index).text, "node", attribute->name,
                              kinds[attribute->list ? MOLT_STRING : attribute->kind]);
    }
    graphml_print_graph(stream, true);
}

void typed_graphml_write(struct saver *saver)
{
    if (saver->stream)
        write_header(saver->schema, saver->stream);
    saver_write_nodes(saver, write_node, saver);
    saver_write_nodes(saver, write_edges, saver);
    if (saver->stream)
        graphml_print_footer(saver->stream);
}
