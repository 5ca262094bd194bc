/*
 * Reads GraphML whose data give the types of nodes and edges, and the attributes of nodes:
 *
 *     <node id="a"><data key="type">Person</data><data key="age">30</data></node>
 *
 * Which attributes a node has depends on its type, and the type may be its last datum. So the data
 * of a node or an edge are collected while it is open, and interpreted at its end tag.
 */
#include "core/rewrite/files/graphml_read.h"

#include "core/io/declared/graphml_parser.h"
#include "core/rewrite/files/plain_types.h"
#include "support/error.h"

#include <math.h>
#include <stdlib.h>

enum {
    NODE,
    EDGE
};

/* What a type's key may be called, the surest first. */
static const char *const type_names[] = {"_type", "type", "label", "labels", "class"};

/* What is kept beside each of the parser's keys. */
struct key_state {
    const char *fallback; /* its <default> */
    bool noted;
};

/* A node or an edge that is open. */
struct item {
    unsigned kind;
    size_t depth;
    uint64_t line;
    bool two_way;
    struct byte_buffer
        texts; /* its id or its two ends, and then a key's index and a value for each datum */
};

struct typed_graphml {
    struct loader *loader;
    const struct schema *schema;
    struct arena arena;
    struct key_state *key_states;
    size_t key_capacity;
    unsigned type_keys[2], weight_key;
    bool two_way;
    struct item item; /* its depth is 0 while none is open */
    unsigned datum;   /* the key of the <data> or <default> that is open, or NOT_FOUND */
    bool is_null;
    struct graphml_parser parser;
};

static bool key_serves(const struct graphml_key *key, unsigned kind)
{
    return kind == NODE ? key->for_nodes : key->for_edges;
}

static molt_status add_key(struct typed_graphml *file, struct graphml_element *element)
{
    molt_status status = file->parser.graphs
                             ? MOLT_UNCHANGED
                             : graphml_add_key(&file->parser, element, file->loader->error);
    if (status == MOLT_UNCHANGED)
        return loader_fail(file->loader, element->line,
                           "a key needs an id of its own, and must stand before the graph");
    if (status < 0)
        return status;
    if (!grow_array(&file->key_states, &file->key_capacity, file->parser.key_count,
                    sizeof *file->key_states))
        return error_from_status(file->loader->error, MOLT_ERROR_MEMORY);
    file->key_states[element->key] = (struct key_state){0};
    return MOLT_OK;
}

/* Only "_type" can be the key of a type if an attribute has the same name. */
static unsigned find_type_key(const struct typed_graphml *file, unsigned kind)
{
    for (size_t rank = 0; rank < COUNT_OF(type_names); rank++)
        for (unsigned key = 0; key < file->parser.key_count; key++)
            if (key_serves(&file->parser.keys[key], kind) &&
                slice_is(slice_of(file->parser.keys[key].name), type_names[rank]) &&
                (!rank || kind == EDGE ||
                 FIND_NAMED(file->schema->attributes, file->parser.keys[key].name) == NOT_FOUND))
                return key;
    return NOT_FOUND;
}

/* NOT_FOUND too where no rule uses weights. */
static unsigned find_weight_key(const struct typed_graphml *file)
{
    const struct input_options *options = file->loader->options;
    const char *name = input_names_weight(options) ? options->weight : "weight";
    if (!file->schema->uses_weights || input_ignores_weights(options))
        return NOT_FOUND;
    for (unsigned key = 0; key < file->parser.key_count; key++)
        if (file->parser.keys[key].for_edges &&
            slice_is(slice_of(file->parser.keys[key].name), name))
            return key;
    return NOT_FOUND;
}

static molt_status start_graph(struct typed_graphml *file, struct graphml_element *element)
{
    if (file->parser.graphs)
        return loader_fail(file->loader, element->line,
                           "a model is one graph, and a second starts here");
    molt_status status = graphml_read_direction(&file->parser, element, file->loader->error);
    if (status < 0)
        return status;
    file->two_way = !element->directed;
    file->weight_key = find_weight_key(file);
    for (unsigned kind = NODE; kind <= EDGE; kind++)
        if ((file->type_keys[kind] = find_type_key(file, kind)) == NOT_FOUND)
            text_note(&file->loader->text,
                      "no key gives the types of its %s, so they get the first that fits",
                      kind == NODE ? "nodes" : "edges");
    return MOLT_OK;
}

static molt_status start_item(struct typed_graphml *file, struct graphml_element *element,
                              unsigned kind)
{
    static const char *const needs[2][2] = {{"id"}, {"source", "target"}};
    const char *const names[2][2] = {{element->id}, {element->source, element->target}};
    struct item *item = &file->item;
    const enum input_direction asked = file->loader->options->direction;
    if (item->depth || !file->parser.graphs)
        return loader_fail(file->loader, element->line, "<%s> must stand directly in the graph",
                           element->xml->name);
    molt_status status = graphml_read_direction(&file->parser, element, file->loader->error);
    if (status < 0)
        return status;
    *item = (struct item){kind, element->depth, element->line,
                          asked                ? asked == INPUT_UNDIRECTED
                          : element->direction ? !element->directed
                                               : file->two_way,
                          item->texts};
    item->texts.size = 0;
    for (size_t i = 0; i <= kind; i++) {
        const char *name = names[kind][i];
        if (!name || !*name)
            return loader_fail(file->loader, element->line, "<%s> has no %s", element->xml->name,
                               needs[kind][i]);
        buffer_put_value(&item->texts, molt_string(name));
    }
    return MOLT_OK;
}

static molt_status on_start(void *context, struct graphml_element *element, molt_error *error)
{
    (void)error;
    struct typed_graphml *file = context;
    if (file->datum != NOT_FOUND) { /* markup, as drawing programs keep in their own keys */
        file->is_null = true;
        return MOLT_UNCHANGED;
    }
    file->is_null = element->is_null;
    switch (element->tag) {
    case GRAPHML_DEFAULT:
        if (file->parser.key_count && !file->parser.graphs)
            file->datum = (unsigned)file->parser.key_count - 1;
        return MOLT_OK;
    case GRAPHML_DATA:
        if (element->key == GRAPHML_NO_KEY)
            return loader_fail(file->loader, element->line,
                               "this <data> has no key that is declared");
        file->datum = element->key;
        return MOLT_OK;
    case GRAPHML_HYPEREDGE:
    case GRAPHML_LOCATOR:
        return loader_fail(file->loader, element->line, "molt cannot read <%s>",
                           element->xml->name);
    case GRAPHML_NODE:
        return start_item(file, element, NODE);
    case GRAPHML_EDGE:
        return start_item(file, element, EDGE);
    case GRAPHML_KEY:
        return add_key(file, element);
    case GRAPHML_GRAPH:
        return start_graph(file, element);
    default:
        return MOLT_OK;
    }
}

/* MOLT_UNSET where the item has neither a datum of that key nor a default. */
static molt_value datum_of(const struct typed_graphml *file, struct unpacker data, unsigned key)
{
    molt_value found = {MOLT_UNSET, {0}};
    if (key != NOT_FOUND && file->key_states[key].fallback &&
        key_serves(&file->parser.keys[key], file->item.kind))
        found = molt_string(file->key_states[key].fallback);
    while (data.left) {
        bool is_it = unpack_value(&data).as.integer == key;
        molt_value value = unpack_value(&data);
        found = is_it ? value : found;
    }
    return found;
}

static void note_left_out(struct typed_graphml *file, unsigned key)
{
    if (!file->key_states[key].noted)
        text_note(
            &file->loader->text,
            "line %llu: the data '%s' is left out wherever it is no attribute of a node's type",
            (unsigned long long)file->item.line, file->parser.keys[key].name);
    file->key_states[key].noted = true;
}

/* NULL where no key gives types. Neo4j puts a colon before each. */
static molt_status type_name_of(struct typed_graphml *file, struct unpacker data, const char **name)
{
    const unsigned key = file->type_keys[file->item.kind];
    molt_value value = datum_of(file, data, key);
    *name = NULL;
    if (key == NOT_FOUND)
        return MOLT_OK;
    if (value.kind != MOLT_STRING)
        return loader_fail(file->loader, file->item.line, "this has no '%s' to give its type",
                           file->parser.keys[key].name);
    struct slice text = slice_trim(slice_of(value.as.string));
    text.start += slice_starts(text, ":");
    return (*name = loader_terminate(file->loader, text)) ? MOLT_OK : MOLT_ERROR_MEMORY;
}

static molt_status end_node(struct typed_graphml *file, struct unpacker data)
{
    struct loader *loader = file->loader;
    const molt_name name = molt_text(unpack_value(&data).as.string);
    const uint64_t line = file->item.line;
    const char *type_name;
    unsigned type = 0;
    molt_status status = type_name_of(file, data, &type_name);
    if (status >= 0 && !type_name)
        status = loader_plain_type(loader, &type);
    else if (status >= 0 && (type = FIND_NAMED(file->schema->types, type_name)) == NOT_FOUND)
        return loader_unknown(loader, line, "type", type_name,
                              NEAREST_NAMED(file->schema->types, type_name));
    if (status >= 0)
        status = loader_node(loader, name, type, line);
    for (unsigned key = 0; status >= 0 && key < file->parser.key_count; key++) {
        molt_value value = datum_of(file, data, key);
        if (key == file->type_keys[NODE] || value.kind == MOLT_UNSET)
            continue;
        unsigned attribute = schema_find_attribute(file->schema, type, file->parser.keys[key].name);
        if (attribute == NOT_FOUND) {
            note_left_out(file, key);
            continue;
        }
        if (value.kind == MOLT_STRING &&
            file->schema->attributes.items[attribute].kind != MOLT_STRING &&
            !(value.as.string = loader_terminate(loader, slice_trim(slice_of(value.as.string)))))
            return MOLT_ERROR_MEMORY;
        status = loader_set(loader, name_id(name), attribute, value, line);
    }
    return status;
}

static molt_status read_weight(struct typed_graphml *file, struct unpacker data,
                               struct pending_edge *edge)
{
    molt_value value = datum_of(file, data, file->weight_key);
    if (value.kind != MOLT_STRING)
        return MOLT_OK;
    const char *text = loader_terminate(file->loader, slice_trim(slice_of(value.as.string)));
    if (!text)
        return MOLT_ERROR_MEMORY;
    if (!value_parse_number(text, &value) || isnan(value_to_real(value)))
        return loader_fail(file->loader, file->item.line, "the weight '%s' is not a number",
                           slice_excerpt(slice_of(text)).text);
    edge->has_weight = true;
    edge->weight = value_to_real(value);
    return MOLT_OK;
}

static molt_status end_edge(struct typed_graphml *file, struct unpacker data)
{
    struct loader *loader = file->loader;
    const uint64_t source = name_id(molt_text(unpack_value(&data).as.string));
    const uint64_t target = name_id(molt_text(unpack_value(&data).as.string));
    const char *name;
    unsigned reference = 0;
    molt_status status = type_name_of(file, data, &name);
    if (status >= 0 && !name)
        status = loader_plain_reference(loader, &reference);
    else if (status >= 0 && (reference = FIND_NAMED(file->schema->references, name)) == NOT_FOUND)
        return loader_unknown(loader, file->item.line, "edge type", name,
                              NEAREST_NAMED(file->schema->references, name));
    for (unsigned key = 0; key < file->parser.key_count; key++)
        if (key != file->type_keys[EDGE] && key != file->weight_key &&
            datum_of(file, data, key).kind != MOLT_UNSET)
            note_left_out(file, key);
    struct pending_edge edge = {source, target, short_line(file->item.line), (uint16_t)reference,
                                .lookup = LOOKUP_REFERENCE};
    if (status >= 0)
        status = read_weight(file, data, &edge);
    if (status >= 0)
        status = loader_edge(loader, edge);
    edge.from = target;
    edge.to = source;
    return status >= 0 && file->item.two_way ? loader_edge(loader, edge) : status;
}

static molt_status on_end(void *context, const struct graphml_element *element,
                          struct slice content, molt_error *error)
{
    struct typed_graphml *file = context;
    struct item *item = &file->item;
    if (file->datum != NOT_FOUND) {
        const char *text = file->parser.graphs
                               ? loader_terminate(file->loader, content)
                               : arena_text(&file->arena, content.start, slice_length(content));
        if (text && !file->parser.graphs)
            file->key_states[file->datum].fallback = text;
        if (text && item->depth) {
            buffer_put_value(&item->texts, molt_integer(file->datum));
            buffer_put_value(&item->texts, file->is_null ? VALUE_NULL : molt_string(text));
        }
        file->datum = NOT_FOUND;
        return text ? MOLT_OK : error_from_status(error, MOLT_ERROR_MEMORY);
    }
    if (element->depth != item->depth)
        return MOLT_OK;
    item->depth = 0;
    if (item->texts.failed)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    return (item->kind == NODE ? end_node : end_edge)(file, unpacker_of(&item->texts));
}

molt_status typed_graphml_begin(struct loader *loader, struct xml_handlers *handlers)
{
    struct typed_graphml *file = calloc(1, sizeof *file);
    if (!file)
        return MOLT_ERROR_MEMORY;
    file->loader = loader;
    file->schema = loader->graph->schema;
    file->datum = NOT_FOUND;
    file->parser.text = &loader->text;
    file->parser.handlers = (struct graphml_handlers){on_start, on_end, file};
    *handlers = graphml_xml_handlers(&file->parser);
    return MOLT_OK;
}

void typed_graphml_release(void *context)
{
    const struct graphml_parser *parser = context;
    struct typed_graphml *file = parser->handlers.context;
    arena_release(&file->arena);
    free(file->key_states);
    graphml_parser_release(&file->parser);
    free(file->item.texts.bytes);
    free(file);
}
