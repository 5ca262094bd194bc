#include "core/rewrite/files/xmi/read_values.h"

#include "core/rewrite/files/common/saver.h"
#include "core/rewrite/files/xmi/read_paths.h"
#include "support/c_locale.h"
#include "support/json.h"

molt_status xmi_finish_list(struct xmi_reading *file, uint64_t line)
{
    if (!file->list.size && !file->list.failed)
        return MOLT_OK;
    buffer_put(&file->list, "]", 2);
    file->list.size = 0;
    return file->list.failed ? error_from_status(file->loader->error, MOLT_ERROR_MEMORY)
                             : loader_set(file->loader, file->list_owner, file->list_attribute,
                                          molt_string(file->list.bytes), line);
}

static molt_status add_item(struct xmi_reading *file, uint64_t id, unsigned attribute,
                            struct slice item, uint64_t line)
{
    const struct typed_graph *graph = file->loader->graph;
    molt_node node = typed_find_own(graph, id);
    molt_status status = file->list_owner == id && file->list_attribute == attribute
                             ? MOLT_OK
                             : xmi_finish_list(file, line);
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

/* The note holds the list, which is written as words again while it is the same. */
static molt_status add_words(struct xmi_reading *file, uint64_t id, unsigned attribute,
                             struct slice text, uint64_t line)
{
    const struct typed_graph *graph = file->loader->graph;
    const molt_node node = typed_find_own(graph, id);
    molt_status status = MOLT_OK;
    for (struct slice word; status >= 0 && slice_length(word = slice_take_word(&text));)
        status = add_item(file, id, attribute, word, line);
    if (status < 0 || (status = xmi_finish_list(file, line)) < 0 || node == MOLT_NO_NODE)
        return status;
    return xmi_note(file, id, attribute, FORM_ATTRIBUTE,
                    slice_of(typed_get(graph, node, attribute).as.string));
}

static molt_status set_single(struct xmi_reading *file, uint64_t id, unsigned index,
                              enum xmi_form form, struct slice text, uint64_t line)
{
    const struct typed_graph *graph = file->loader->graph;
    const struct attribute *attribute = &file->schema->attributes.items[index];
    const molt_node node = typed_find_own(graph, id);
    if (node == MOLT_NO_NODE)
        return MOLT_OK;
    if (form != FORM_ATTRIBUTE &&
        (!typed_is_initial(graph, node, index) || xmi_source_note(file->source, id, index)))
        return loader_fail(file->loader, line, "'%s' holds one value, and this is a second",
                           attribute->name);
    const char *spelled =
        loader_terminate(file->loader, attribute->kind == MOLT_STRING ? text : slice_trim(text));
    if (!spelled)
        return MOLT_ERROR_MEMORY;
    molt_status status = loader_set(file->loader, id, index,
                                    form == FORM_NIL ? VALUE_NULL : molt_string(spelled), line);
    struct short_text digits;
    if (status < 0 || (form == FORM_ATTRIBUTE && !typed_is_initial(graph, node, index) &&
                       strcmp(spelled, xml_spelling(typed_get(graph, node, index), &digits)) == 0))
        return status;
    return xmi_note(file, id, index, form, slice_of(spelled));
}

molt_status xmi_read_value(struct xmi_reading *file, uint64_t id, unsigned index,
                           enum xmi_form form, struct slice text, uint64_t line)
{
    const struct attribute *attribute = &file->schema->attributes.items[index];
    if (attribute->list && form == FORM_NIL)
        return loader_fail(file->loader, line, "molt cannot keep a null in the list '%s'",
                           attribute->name);
    if (attribute->list)
        return (form == FORM_ELEMENT ? add_item : add_words)(file, id, index, text, line);
    molt_status status = set_single(file, id, index, form, text, line);
    return status >= 0 && attribute->identifies && form != FORM_NIL
               ? loader_identifier(file->loader, xmi_id_alias(text), id)
               : status;
}
