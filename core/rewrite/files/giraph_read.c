/* Reads Giraph's lines as a typed graph, where their numbers stand for types. */
#include "core/rewrite/files/giraph_read.h"

#include "core/io/formats/giraph_parser.h"
#include "core/rewrite/files/type_numbers.h"
#include "support/c_locale.h"
#include "support/error.h"
#include "support/json.h"

#include <stdlib.h>

struct typed_line {
    struct loader *loader;
    struct type_numbers types;
    uint64_t line;
};

static molt_status read_type(struct typed_line *file, struct slice number, bool is_edge,
                             unsigned *type)
{
    uint64_t index;
    if (!number_parse_id(number, &index) || index >= file->types.count ||
        (file->types.meanings[index] >= FIRST_REFERENCE) != is_edge)
        return loader_fail(file->loader, file->line, "%s has no %s type with the number %.*s",
                           file->loader->book->path, is_edge ? "edge" : "node",
                           (int)slice_length(number), number.start);
    *type = file->types.meanings[index] - (is_edge ? FIRST_REFERENCE : 0);
    return MOLT_OK;
}

static molt_status read_attribute(struct typed_line *file, uint64_t id, unsigned type,
                                  const cJSON *item)
{
    const struct schema *schema = file->loader->graph->schema;
    const unsigned attribute = schema_find_attribute(schema, type, item->string);
    if (attribute == NOT_FOUND || cJSON_IsObject(item))
        return loader_fail(
            file->loader, file->line, "the type %s has no attribute '%s' of this kind",
            schema->types.items[type].name, slice_excerpt(slice_of(item->string)).text);
    /* A list holds its items as texts, and the parser has kept each number's spelling. */
    for (cJSON *each = cJSON_IsArray(item) ? item->child : NULL; each; each = each->next)
        each->type = cJSON_IsNumber(each) ? cJSON_String : each->type;
    char *list = cJSON_IsArray(item) ? c_json_print(item, false) : NULL;
    if (cJSON_IsArray(item) && !list)
        return error_from_status(file->loader->error, MOLT_ERROR_MEMORY);
    molt_value value = cJSON_IsBool(item)   ? value_boolean(cJSON_IsTrue(item))
                       : cJSON_IsNull(item) ? VALUE_NULL
                                            : molt_string(list ? list : item->valuestring);
    molt_status status = loader_set(file->loader, id, attribute, value, file->line);
    cJSON_free(list);
    return status;
}

static molt_status read_node(struct typed_line *file, const struct giraph_parser *parser)
{
    unsigned type = 0, reference = 0;
    molt_status status = read_type(file, parser->entries[0].number, false, &type);
    if (status < 0)
        return status;
    const molt_name name = molt_text(parser->entries[0].id.start);
    const uint64_t id = name_id(name);
    status = loader_node(file->loader, name, type, file->line);
    for (const cJSON *item = parser->attributes ? parser->attributes->child : NULL;
         status >= 0 && item; item = item->next)
        status = read_attribute(file, id, type, item);
    for (size_t i = 1; status >= 0 && i < parser->count; i++) {
        const struct giraph_entry *edge = &parser->entries[i];
        if ((status = read_type(file, edge->number, true, &reference)) >= 0)
            status = loader_edge(file->loader,
                                 (struct pending_edge){id, name_id(molt_text(edge->id.start)),
                                                       short_line(file->line), (uint16_t)reference,
                                                       .lookup = LOOKUP_NONE});
    }
    return status;
}

molt_status typed_giraph_read(struct loader *loader)
{
    struct typed_line file = {.loader = loader};
    if (!type_numbers_init(&file.types, loader->graph->schema))
        return error_from_status(loader->error, MOLT_ERROR_MEMORY);
    loader->text.line_limit = TEXT_HOLD_LIMIT; /* a container's line names all that it holds */
    struct giraph_parser parser = {.typed = true};
    molt_status status;
    for (struct slice line;
         (status = text_next_line(&loader->text, &line, loader->error)) == MOLT_OK;) {
        line = slice_trim(line);
        if (!slice_length(line) || *line.start == '#' || *line.start == '%')
            continue;
        file.line = text_line(&loader->text);
        status = giraph_parse(&parser, line);
        if (status == MOLT_ERROR_INPUT)
            status =
                loader_fail(loader, file.line, "expected [[id], type, [[[target], type], ...]]");
        else
            status =
                status < 0 ? error_from_status(loader->error, status) : read_node(&file, &parser);
        if (status < 0)
            break;
    }
    giraph_parser_release(&parser);
    type_numbers_release(&file.types);
    return status < 0 ? status : MOLT_OK;
}
