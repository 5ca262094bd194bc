/*
 * Reads a model as EMF writes it. An object is named by its xmi:id, or else by its place in the
 * file. Each way of referring to it is an alias: the hash of its path, or of an id.
 */
#include "core/rewrite/files/xmi_read.h"

#include "core/io/xml/xml_text.h"
#include "core/rewrite/henshin/ecore.h"
#include "support/c_locale.h"
#include "support/error.h"
#include "support/json.h"

#include <stdlib.h>

#define FIRST_SPARE_NUMBER (UINT64_C(1) << 60)

enum role {
    ROLE_SKIPPED, /* with all that is in it */
    ROLE_WRAPPER,
    ROLE_OBJECT,
    ROLE_VALUE,
    ROLE_LINK
};

struct open_element {
    enum role role;
    unsigned index; /* of an object's type, or of a value's attribute */
    uint64_t id, path, line;
    size_t first_counter;
    bool is_null;
};

/* How many children an open object has had under one reference. */
struct counter {
    unsigned reference;
    uint64_t count;
};

struct xmi {
    struct loader *loader;
    const struct schema *schema;
    uint64_t objects, roots;
    bool noted_extension, has_number;
    char *locations; /* the root's xsi:schemaLocation */
    struct counter *counters;
    size_t counter_count, counter_capacity;
    struct byte_buffer list; /* the JSON of a list whose items are still coming */
    uint64_t list_owner;
    unsigned list_attribute;
    struct open_element open[XML_DEPTH_LIMIT];
};

static uint64_t path_step(uint64_t path, struct slice feature, uint64_t index)
{
    return hash_integer(hash_integer(path + hash_bytes(feature.start, slice_length(feature))) +
                        index + 1);
}

static uint64_t id_alias(struct slice id)
{
    return hash_bytes(id.start, slice_length(id));
}

/* A path such as "/14940" or "//@clients.0/@owner", or else an id. */
static uint64_t alias_of(struct slice text)
{
    if (!slice_starts(text, "/"))
        return id_alias(text);
    uint64_t path = 0;
    for (const char *at = text.start + 1, *end; at <= text.end; at = end + 1) {
        end = memchr(at, '/', (size_t)(text.end - at));
        end = end ? end : text.end;
        const bool is_root = at == text.start + 1;
        const char *dot = is_root ? at - 1 : memchr(at, '.', (size_t)(end - at));
        uint64_t index = 0;
        if ((dot && dot + 1 < end && !number_parse_id((struct slice){dot + 1, end}, &index)) ||
            (!is_root && (at == end || *at != '@')))
            return id_alias(text);
        path = path_step(path, is_root ? slice_of("") : (struct slice){at + 1, dot ? dot : end},
                         index);
    }
    return path;
}

static molt_status link_to(struct xmi *file, const struct open_element *object, unsigned reference,
                           struct slice target, uint64_t line)
{
    const char *mark = memchr(target.start, '#', slice_length(target));
    if (mark && mark != target.start)
        return loader_fail(file->loader, line,
                           "'%s' leads into another file, which molt does not load",
                           slice_excerpt(target).text);
    target.start += mark != NULL;
    return loader_edge(file->loader,
                       (struct pending_edge){object->id, alias_of(target), short_line(line),
                                             (uint16_t)reference, .lookup = LOOKUP_ALIAS});
}

static molt_status flush_list(struct xmi *file, uint64_t line)
{
    if (!file->list.size && !file->list.failed)
        return MOLT_OK;
    buffer_put(&file->list, "]", 2);
    file->list.size = 0;
    return file->list.failed ? error_from_status(file->loader->error, MOLT_ERROR_MEMORY)
                             : loader_set(file->loader, file->list_owner, file->list_attribute,
                                          molt_string(file->list.bytes), line);
}

static molt_status add_item(struct xmi *file, uint64_t id, unsigned attribute, struct slice item,
                            uint64_t line)
{
    const struct typed_graph *graph = file->loader->graph;
    molt_node node = typed_find_own(graph, id);
    molt_status status = file->list_owner == id && file->list_attribute == attribute
                             ? MOLT_OK
                             : flush_list(file, line);
    if (status < 0 || node == MOLT_NO_NODE)
        return status;
    if (!file->list.size) {
        const char *so_far = typed_get(graph, node, attribute).as.string;
        buffer_put(&file->list, so_far, strlen(so_far) - 1);
        file->list_owner = id;
        file->list_attribute = attribute;
    }
    const char *text = loader_terminate(file->loader, item);
    cJSON string = {.type = cJSON_String, .valuestring = (char *)text};
    char *json = text ? c_json_print(&string, false) : NULL;
    if (!json)
        return error_from_status(file->loader->error, MOLT_ERROR_MEMORY);
    buffer_put(&file->list, ",", file->list.size > 1);
    buffer_put(&file->list, json, strlen(json));
    cJSON_free(json);
    return MOLT_OK;
}

static molt_status set_text(struct xmi *file, uint64_t id, unsigned index, struct slice text,
                            uint64_t line)
{
    const struct attribute *attribute = &file->schema->attributes.items[index];
    const char *spelled =
        loader_terminate(file->loader, attribute->kind == MOLT_STRING ? text : slice_trim(text));
    molt_status status = spelled ? loader_set(file->loader, id, index, molt_string(spelled), line)
                                 : MOLT_ERROR_MEMORY;
    return status >= 0 && attribute->identifies
               ? loader_alias(file->loader, id_alias(text), id, line)
               : status;
}

static molt_status refuse_feature(struct xmi *file, unsigned type, const char *name, uint64_t line)
{
    return loader_fail(file->loader, line, "the type %s has no attribute or reference '%s'",
                       file->schema->types.items[type].name, slice_excerpt(slice_of(name)).text);
}

static molt_status read_feature(struct xmi *file, const struct open_element *object,
                                const char *name, struct slice text)
{
    const unsigned attribute = schema_find_attribute(file->schema, object->index, name);
    const unsigned reference = attribute == NOT_FOUND
                                   ? schema_find_reference(file->schema, object->index, name)
                                   : NOT_FOUND;
    if (attribute == NOT_FOUND && reference == NOT_FOUND)
        return refuse_feature(file, object->index, name, object->line);
    if (attribute != NOT_FOUND && !file->schema->attributes.items[attribute].list)
        return set_text(file, object->id, attribute, text, object->line);
    molt_status status = MOLT_OK;
    for (struct slice word; status >= 0 && slice_length(word = slice_take_word(&text));) {
        struct slice rest = text, next = slice_take_word(&rest);
        if (attribute != NOT_FOUND)
            status = add_item(file, object->id, attribute, word, object->line);
        else if (!memchr(word.start, ':', slice_length(word)) ||
                 memchr(word.start, '#', slice_length(word)) ||
                 !memchr(next.start, '#', slice_length(next))) /* or it is the type of the next */
            status = link_to(file, object, reference, word, object->line);
    }
    return status;
}

/* Integer ids and places could clash, so the first object without a text decides between them. */
static molt_name name_of(struct xmi *file, const char *id)
{
    const uint64_t place = file->objects++;
    bool *by_id = &file->loader->graph->has_given_numbers;
    *by_id = file->has_number ? *by_id : id && !name_canonical(molt_text(id)).text;
    if (id && name_canonical(molt_text(id)).text)
        return molt_text(id);
    file->has_number = true;
    return *by_id && id ? molt_text(id) : molt_id(*by_id ? FIRST_SPARE_NUMBER + place : place);
}

static molt_status start_object(struct xmi *file, const struct xml_element *element,
                                struct open_element *object)
{
    const char *id = xml_attribute(element, XMI_ID);
    const molt_name name = name_of(file, id && *id ? id : NULL);
    object->role = ROLE_OBJECT;
    object->id = name_id(name);
    molt_status status = loader_node(file->loader, name, object->index, element->line);
    if (status >= 0)
        status = loader_alias(file->loader, object->path, object->id, element->line);
    if (status >= 0 && id)
        status = loader_alias(file->loader, id_alias(slice_of(id)), object->id, element->line);
    for (const char *const *pair = element->attributes; status >= 0 && *pair; pair += 2)
        if (!strchr(*pair, '\n'))
            status = read_feature(file, object, pair[0], slice_of(pair[1]));
    return status;
}

struct search_for_package {
    struct xmi *file;
    struct slice uri;
};

static void import_package(void *context)
{
    const struct search_for_package *search = context;
    struct rulebook *book = search->file->loader->book;
    const char *beside = search->file->loader->text.name,
               *uri = builder_text(&book->builder, search->uri);
    struct slice pairs = slice_of(search->file->locations ? search->file->locations : "");
    for (struct slice key; slice_length(key = slice_take_word(&pairs));) {
        struct slice place = slice_take_word(&pairs);
        const char *mark = memchr(place.start, '#', slice_length(place));
        place.end = mark ? mark : place.end;
        if (slice_is(key, uri) &&
            ecore_import(book, beside, builder_text(&book->builder, place), false))
            return;
    }
    ecore_import(book, beside, uri, false);
}

/* `space` is a package's URI, or its prefix. A type that belongs to no package fits any. */
static unsigned find_type(const struct schema *schema, struct slice space, const char *name,
                          bool strictly)
{
    unsigned found = NOT_FOUND;
    for (unsigned type = TYPE_ANY + 1; type < schema->types.count; type++) {
        const unsigned package = schema->types.items[type].package;
        if (strcmp(schema->types.items[type].name, name) != 0)
            continue;
        if (package != NOT_FOUND && (slice_is(space, schema->packages.items[package].uri) ||
                                     slice_is(space, schema->packages.items[package].prefix)))
            return type;
        found = found == NOT_FOUND && (package == NOT_FOUND || !strictly) ? type : found;
    }
    return found;
}

static molt_status read_stated_type(struct xmi *file, const struct xml_element *element,
                                    unsigned *type)
{
    const char *stated = xml_stated_type(element),
               *name = stated ? xml_without_prefix(stated) : NULL;
    if (!stated)
        return MOLT_OK;
    *type = find_type(file->schema, (struct slice){stated, name - (name > stated)}, name, false);
    return *type != NOT_FOUND ? MOLT_OK
                              : loader_unknown(file->loader, element->line, "type", name,
                                               NEAREST_NAMED(file->schema->types, name));
}

static molt_status start_root(struct xmi *file, const struct xml_element *element,
                              struct open_element *object)
{
    struct loader *loader = file->loader;
    object->path = path_step(0, slice_of(""), file->roots++);
    object->index = find_type(file->schema, element->space, element->name, true);
    if (object->index == NOT_FOUND) {
        molt_status status =
            builder_run(&loader->book->builder, import_package,
                        &(struct search_for_package){file, element->space}, loader->error);
        molt_status followed = typed_follow_schema(loader->graph);
        if (status < 0 || followed < 0)
            return status < 0 ? status : error_from_status(loader->error, followed);
        object->index = find_type(file->schema, element->space, element->name, true);
    }
    if (object->index == NOT_FOUND)
        return loader_fail(loader, element->line,
                           "neither %s nor an .ecore file beside the model has a type '%s' in '%s'",
                           loader->book->path, slice_excerpt(slice_of(element->name)).text,
                           slice_excerpt(element->space).text);
    molt_status status = read_stated_type(file, element, &object->index);
    return status < 0 ? status : start_object(file, element, object);
}

static bool count_child(struct xmi *file, const struct open_element *parent, unsigned reference,
                        uint64_t *index)
{
    size_t at = parent->first_counter;
    while (at < file->counter_count && file->counters[at].reference != reference)
        at++;
    if (at == file->counter_count) {
        if (!grow_array(&file->counters, &file->counter_capacity, at + 1, sizeof *file->counters))
            return false;
        file->counters[file->counter_count++] = (struct counter){reference, 0};
    }
    *index = file->counters[at].count++;
    return true;
}

static molt_status start_feature(struct xmi *file, const struct xml_element *element,
                                 struct open_element *child)
{
    const struct open_element *parent = child - 1;
    const char *nil = xml_attribute(element, XSI_URI "\nnil");
    child->is_null = nil && slice_among(slice_of(nil), "true 1");
    if ((child->index = schema_find_attribute(file->schema, parent->index, element->name)) !=
        NOT_FOUND) {
        child->role = ROLE_VALUE;
        return MOLT_OK;
    }
    const unsigned reference = schema_find_reference(file->schema, parent->index, element->name);
    if (reference == NOT_FOUND)
        return refuse_feature(file, parent->index, element->name, element->line);
    const char *target = xml_attribute(element, "href");
    target = target ? target : xml_attribute(element, XMI_URI "\nidref");
    child->role = ROLE_LINK;
    if (target || child->is_null)
        return target ? link_to(file, parent, reference, slice_of(target), element->line) : MOLT_OK;
    uint64_t index;
    if (!count_child(file, parent, reference, &index))
        return error_from_status(file->loader->error, MOLT_ERROR_MEMORY);
    child->first_counter = file->counter_count;
    child->path = path_step(parent->path, slice_of(element->name), index);
    child->index = file->schema->references.items[reference].target;
    molt_status status = read_stated_type(file, element, &child->index);
    if (status < 0 || (status = start_object(file, element, child)) < 0)
        return status;
    return loader_edge(file->loader,
                       (struct pending_edge){parent->id, child->id, short_line(element->line),
                                             (uint16_t)reference, .lookup = LOOKUP_NONE});
}

static molt_status on_start(void *context, const struct xml_element *element, molt_error *error)
{
    struct xmi *file = context;
    struct open_element *open = &file->open[element->depth];
    const enum role outer = element->depth ? open[-1].role : ROLE_WRAPPER;
    const char *locations =
        element->depth ? NULL : xml_attribute(element, XSI_URI "\nschemaLocation");
    *open = (struct open_element){.line = element->line, .first_counter = file->counter_count};
    if (locations && !(file->locations = strdup(locations)))
        return error_from_status(error, MOLT_ERROR_MEMORY);
    if (outer == ROLE_SKIPPED)
        return MOLT_OK;
    if (slice_is(element->space, XMI_URI)) {
        open->role = element->depth ? ROLE_SKIPPED : ROLE_WRAPPER;
        if (element->depth && !file->noted_extension)
            text_note(&file->loader->text, "<xmi:%s> and its like are left out", element->name);
        file->noted_extension |= element->depth != 0;
        return MOLT_OK;
    }
    if (outer == ROLE_WRAPPER || outer == ROLE_OBJECT)
        return (outer == ROLE_WRAPPER ? start_root : start_feature)(file, element, open);
    return loader_fail(file->loader, element->line, "<%s> cannot stand in a value or a link",
                       slice_excerpt(slice_of(element->name)).text);
}

static molt_status on_end(void *context, size_t depth, struct slice content, molt_error *error)
{
    (void)error;
    struct xmi *file = context;
    const struct open_element *open = &file->open[depth];
    file->counter_count = open->first_counter;
    if (open->role == ROLE_VALUE && file->schema->attributes.items[open->index].list)
        return add_item(file, open[-1].id, open->index, content, open->line);
    if (open->role == ROLE_VALUE)
        return open->is_null
                   ? loader_set(file->loader, open[-1].id, open->index, VALUE_NULL, open->line)
                   : set_text(file, open[-1].id, open->index, content, open->line);
    if (open->role != ROLE_SKIPPED && slice_length(slice_trim(content)))
        return loader_fail(file->loader, open->line, "the text '%s' is no attribute's value",
                           slice_excerpt(slice_trim(content)).text);
    return open->role == ROLE_OBJECT ? flush_list(file, open->line) : MOLT_OK;
}

molt_status xmi_begin(struct loader *loader, struct xml_handlers *handlers)
{
    struct xmi *file = calloc(1, sizeof *file);
    if (!file)
        return MOLT_ERROR_MEMORY;
    file->loader = loader;
    file->schema = loader->graph->schema;
    *handlers = (struct xml_handlers){on_start, on_end, file};
    return MOLT_OK;
}

void xmi_release(void *context)
{
    struct xmi *file = context;
    free(file->locations);
    free(file->counters);
    free(file->list.bytes);
    free(file);
}
