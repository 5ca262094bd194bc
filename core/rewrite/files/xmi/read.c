/*
 * Reads a model as EMF writes it. An object is named by its xmi:id, or else by its place in the
 * file. This file tells what each element is, and leaves the rest to read_*.c.
 */
#include "core/rewrite/files/xmi/read.h"

#include "core/rewrite/files/xmi/read_foreign.h"
#include "core/rewrite/files/xmi/read_links.h"
#include "core/rewrite/files/xmi/read_paths.h"
#include "core/rewrite/files/xmi/read_types.h"
#include "core/rewrite/files/xmi/read_values.h"

#include <stdlib.h>

enum role {
    ROLE_WRAPPER,
    ROLE_OBJECT,
    ROLE_VALUE,
    ROLE_LINK,
    ROLE_EXTENSION /* or what is in one */
};

struct open_element {
    enum role role;
    struct xmi_object object;
    unsigned attribute; /* of a value */
    bool is_null;
    uint64_t line;
    size_t first_counter;
    size_t start; /* in the `extensions` */
};

/* How many children an open object has had under one reference. */
struct counter {
    unsigned reference;
    uint64_t count;
};

struct xmi {
    struct xmi_reading reading;
    uint64_t objects, roots;
    bool has_number;
    struct counter *counters;
    size_t counter_count, counter_capacity;
    struct open_element open[XML_DEPTH_LIMIT];
};

/* One of the two becomes NOT_FOUND. */
static molt_status find_feature(struct xmi_reading *file, unsigned type, const char *name,
                                uint64_t line, unsigned *attribute, unsigned *reference)
{
    const struct schema *schema = file->schema;
    *attribute = schema_find_attribute(schema, type, name);
    *reference = *attribute == NOT_FOUND ? schema_find_reference(schema, type, name) : NOT_FOUND;
    if (*attribute == NOT_FOUND && *reference == NOT_FOUND)
        return loader_fail(file->loader, line, "the type %s has no attribute or reference '%s'",
                           schema->types.items[type].name, slice_excerpt(slice_of(name)).text);
    if (*attribute != NOT_FOUND ? schema->attributes.items[*attribute].derived
                                : schema->references.items[*reference].derived)
        return loader_fail(file->loader, line,
                           "%s.%s is derived from other features, so a file cannot set it",
                           schema->types.items[type].name, name);
    return MOLT_OK;
}

static molt_status read_features(struct xmi_reading *file, const struct xmi_object *object,
                                 const struct xml_element *element)
{
    molt_status status = MOLT_OK;
    for (const char *const *pair = element->attributes; status >= 0 && *pair; pair += 2) {
        unsigned attribute, reference;
        if (strchr(*pair, '\n') || (status = find_feature(file, object->type, *pair, element->line,
                                                          &attribute, &reference)) < 0)
            continue;
        status = attribute != NOT_FOUND
                     ? xmi_read_value(file, object->id, attribute, FORM_ATTRIBUTE,
                                      slice_of(pair[1]), element->line)
                     : xmi_link_words(file, object->id, reference, element, slice_of(pair[1]));
    }
    return status < 0 ? status : xmi_keep_foreign_attributes(file, object->id, element);
}

/* Integer ids and places could clash, so the first object without a text decides between them. */
static molt_name name_of(struct xmi *xmi, const char *id)
{
    const uint64_t place = xmi->objects++;
    bool *by_id = &xmi->reading.loader->graph->has_given_numbers;
    *by_id = xmi->has_number ? *by_id : id && !name_canonical(molt_text(id)).text;
    if (id && name_canonical(molt_text(id)).text)
        return molt_text(id);
    xmi->has_number = true;
    return *by_id && id ? molt_text(id) : molt_id(*by_id ? FIRST_SPARE_NUMBER + place : place);
}

static molt_status read_id(struct xmi_reading *file, const char *id, molt_name name, uint64_t line)
{
    const uint64_t number = name_id(name);
    if (!name.text || (number >= FIRST_SPARE_NUMBER && number < FIRST_HASHED_ID)) {
        file->source->has_noted_ids = true;
        if (!xmi_source_add_note(file->source, number, TOPIC_ID, FORM_ATTRIBUTE, id, strlen(id)))
            return xmi_fitted(file, false);
    }
    return loader_alias(file->loader, xmi_id_alias(slice_of(id)), number, line);
}

/* The object has its path, and the type that its place implies. */
static molt_status start_object(struct xmi *xmi, const struct xml_element *element,
                                struct open_element *open)
{
    struct xmi_reading *file = &xmi->reading;
    struct xmi_object *object = &open->object;
    const char *id = xml_attribute(element, XMI_ID);
    const molt_name name = name_of(xmi, id && *id ? id : NULL);
    const unsigned implied = object->type;
    open->role = ROLE_OBJECT;
    open->start = file->extensions.size;
    object->id = name_id(name);
    molt_status status = xmi_read_stated_type(file, element, &object->type);
    if (status >= 0 && object->type == implied && xml_stated_type(element))
        status = xmi_note(file, object->id, TOPIC_STATED_TYPE, FORM_ATTRIBUTE, slice_of(""));
    if (status >= 0)
        status = loader_node(file->loader, name, object->type, element->line);
    if (status >= 0)
        status = loader_alias(file->loader, object->path, object->id, element->line);
    if (status >= 0 && id)
        status = read_id(file, id, name, element->line);
    return status < 0 ? status : read_features(file, object, element);
}

static molt_status start_root(struct xmi *xmi, const struct xml_element *element,
                              struct open_element *open)
{
    struct xmi_reading *file = &xmi->reading;
    molt_status status =
        xmi->roots ? MOLT_OK : xmi_keep_extensions(file, WRAPPER_ID, TOPIC_PREAMBLE, 0);
    open->object.path = xmi_path_step(0, slice_of(""), xmi->roots++);
    if (status < 0 ||
        (status = xmi_read_type(file, element, slice_of(element->tag), &open->object.type)) < 0 ||
        (status = start_object(xmi, element, open)) < 0)
        return status;
    if (file->loader->graph->cluster->size == 1)
        buffer_put(&file->source->roots, &open->object.id, sizeof open->object.id);
    return xmi_fitted(file, !file->source->roots.failed);
}

static bool count_child(struct xmi *xmi, struct open_element *child, unsigned reference,
                        uint64_t *index)
{
    size_t at = child[-1].first_counter;
    while (at < xmi->counter_count && xmi->counters[at].reference != reference)
        at++;
    if (at == xmi->counter_count) {
        if (!grow_array(&xmi->counters, &xmi->counter_capacity, at + 1, sizeof *xmi->counters))
            return false;
        xmi->counters[xmi->counter_count++] = (struct counter){reference, 0};
    }
    *index = xmi->counters[at].count++;
    child->first_counter = xmi->counter_count;
    return true;
}

static molt_status start_child(struct xmi *xmi, const struct xml_element *element,
                               unsigned reference, struct open_element *child)
{
    struct xmi_reading *file = &xmi->reading;
    const struct xmi_object *parent = &child[-1].object;
    uint64_t index;
    if (!count_child(xmi, child, reference, &index))
        return xmi_fitted(file, false);
    child->object.path = xmi_path_step(parent->path, slice_of(element->name), index);
    child->object.type = file->schema->references.items[reference].target;
    molt_status status = start_object(xmi, element, child);
    if (status >= 0)
        status = xmi_fitted(file, xmi_add_steps(file, parent, reference, &child->object, element));
    return status < 0
               ? status
               : xmi_link_child(file, parent->id, reference, child->object.id, element->line);
}

/* A proxy has a position among the children of its container, as they have. */
static molt_status start_link(struct xmi *xmi, const struct xml_element *element, unsigned index,
                              struct open_element *link)
{
    struct xmi_reading *file = &xmi->reading;
    bool leads_outside;
    uint64_t position;
    molt_status status = xmi_link_element(file, link[-1].object.id, index, element, &leads_outside);
    return status >= 0 && leads_outside && file->schema->references.items[index].containment
               ? xmi_fitted(file, count_child(xmi, link, index, &position))
               : status;
}

/* A value or a link has no node to keep anything else at. */
static molt_status check_bare(struct xmi_reading *file, const struct xml_element *element,
                              bool is_link)
{
    for (const char *const *pair = element->attributes; *pair; pair += 2) {
        const char *separator = strrchr(*pair, '\n'), *name = separator ? separator + 1 : *pair;
        if (separator ? !slice_among(slice_of(name), is_link ? "type nil idref" : "nil")
                      : !is_link || strcmp(name, "href") != 0)
            return loader_fail(
                file->loader, element->line, "molt cannot keep the attribute '%s' of the %s <%s>",
                slice_excerpt(slice_of(name)).text, is_link ? "link" : "value", element->name);
    }
    return MOLT_OK;
}

static molt_status start_feature(struct xmi *xmi, const struct xml_element *element,
                                 struct open_element *child)
{
    struct xmi_reading *file = &xmi->reading;
    const struct xmi_object *parent = &child[-1].object;
    const char *nil = xml_attribute(element, XSI_URI "\nnil");
    const bool has_target =
        xml_attribute(element, "href") || xml_attribute(element, XMI_URI "\nidref");
    unsigned reference;
    child->is_null = nil && slice_among(slice_of(nil), "true 1");
    molt_status status = find_feature(file, parent->type, element->name, element->line,
                                      &child->attribute, &reference);
    if (status < 0)
        return status;
    if (reference != NOT_FOUND && !has_target && !child->is_null)
        return start_child(xmi, element, reference, child);
    if (reference != NOT_FOUND && !has_target && file->schema->references.items[reference].many)
        return loader_fail(file->loader, element->line, "molt cannot keep a null in the list '%s'",
                           element->name);
    child->role = reference == NOT_FOUND ? ROLE_VALUE : ROLE_LINK;
    if ((status = check_bare(file, element, child->role == ROLE_LINK)) < 0 ||
        child->role == ROLE_VALUE)
        return status;
    return has_target ? start_link(xmi, element, reference, child)
                      : xmi_note(file, parent->id, TOPIC_NIL_REFERENCE + reference, FORM_NIL,
                                 slice_of(""));
}

static molt_status check_blank(struct xmi_reading *file, struct slice text, uint64_t line)
{
    text = slice_trim(text);
    return slice_length(text)
               ? loader_fail(file->loader, line, "the text '%s' is no attribute's value",
                             slice_excerpt(text).text)
               : MOLT_OK;
}

static molt_status on_start(void *context, const struct xml_element *element, molt_error *error)
{
    (void)error;
    struct xmi *xmi = context;
    struct xmi_reading *file = &xmi->reading;
    struct open_element *open = &xmi->open[element->depth];
    const enum role outer = element->depth ? open[-1].role : ROLE_WRAPPER;
    const bool is_xmi = slice_is(element->space, XMI_URI);
    *open = (struct open_element){ROLE_EXTENSION, .line = element->line,
                                  .first_counter = xmi->counter_count};
    if (outer == ROLE_VALUE || outer == ROLE_LINK)
        return loader_fail(file->loader, element->line, "<%s> cannot stand in a value or a link",
                           slice_excerpt(slice_of(element->tag)).text);
    molt_status status =
        outer == ROLE_EXTENSION ? MOLT_OK : check_blank(file, element->text_before, element->line);
    if (status >= 0 && (outer == ROLE_EXTENSION || (is_xmi && element->depth)))
        return xmi_start_extension(file, element, outer != ROLE_EXTENSION, &open->start);
    if (status < 0 || (status = xmi_read_declarations(file, element)) < 0)
        return status;
    if (element->depth || !is_xmi)
        return (outer == ROLE_WRAPPER ? start_root : start_feature)(xmi, element, open);
    open->role = ROLE_WRAPPER;
    file->source->is_wrapped = true;
    return xmi_keep_foreign_attributes(file, WRAPPER_ID, element);
}

static molt_status on_end(void *context, size_t depth, struct slice content, molt_error *error)
{
    (void)error;
    struct xmi *xmi = context;
    struct xmi_reading *file = &xmi->reading;
    const struct open_element *open = &xmi->open[depth];
    xmi->counter_count = open->first_counter;
    if (open->role == ROLE_EXTENSION)
        return xmi_end_extension(file, content, open[-1].role != ROLE_EXTENSION, open->start);
    if (open->role == ROLE_VALUE)
        return xmi_read_value(file, open[-1].object.id, open->attribute,
                              open->is_null ? FORM_NIL : FORM_ELEMENT, content, open->line);
    molt_status status = check_blank(file, content, open->line);
    if (status < 0 || open->role == ROLE_LINK || (status = xmi_finish_list(file, open->line)) < 0)
        return status;
    status = xmi_keep_extensions(file, open->role == ROLE_OBJECT ? open->object.id : WRAPPER_ID,
                                 TOPIC_EXTENSIONS, open->start);
    return status < 0 || depth ? status : xmi_finish_links(file);
}

molt_status xmi_begin(struct loader *loader, struct xml_handlers *handlers)
{
    struct typed_graph *graph = loader->graph;
    struct xmi_source *source = calloc(1, sizeof *source);
    struct xmi *xmi = calloc(1, sizeof *xmi);
    if (!xmi || !source ||
        !(source->path =
              arena_text(&source->arena, loader->text.name, strlen(loader->text.name)))) {
        xmi_source_destroy(source);
        free(xmi);
        return MOLT_ERROR_MEMORY;
    }
    source->packages_of_rules = graph->schema->packages.count;
    xmi_source_destroy(graph->source);
    graph->source = source;
    graph->keeps_order = loader->has_order = true;
    xmi->reading =
        (struct xmi_reading){loader, graph->schema, source, .ecore = ecore_types_of(graph->schema)};
    *handlers = (struct xml_handlers){on_start, on_end, xmi};
    return typed_follow_schema(graph); /* whose ordered edge types now need lists */
}

void xmi_release(void *context)
{
    struct xmi *xmi = context;
    struct xmi_reading *file = &xmi->reading;
    map_release(&file->types, &file->loader->heap);
    map_release(&file->steps, &file->loader->heap);
    free(file->deferred.bytes);
    free(file->list.bytes);
    free(file->extensions.bytes);
    free(xmi->counters);
    free(xmi);
}
