#include "core/rewrite/files/xmi/write_values.h"

#include "core/rewrite/files/xmi/write_types.h"
#include "support/c_locale.h"
#include "support/json.h"

/* The note on a value, unless a rule has changed that. */
static const struct xmi_note *valid_note(const struct xmi_writing *writing, molt_node node,
                                         unsigned index)
{
    const struct attribute *attribute = &writing->schema->attributes.items[index];
    const struct xmi_note *note =
        writing->source && saver_applies(writing->saver, index, node)
            ? xmi_source_note(writing->source, typed_id(writing->graph, node), index)
            : NULL;
    if (!note || (attribute->unsettable && !attribute->list &&
                  typed_is_initial(writing->graph, node, index)))
        return NULL;
    molt_value read = note->form == FORM_NIL ? VALUE_NULL : molt_string(note->text);
    struct short_text digits;
    return (attribute->list ||
            attribute_convert(writing->schema, attribute, &read, &digits, NULL) >= 0) &&
                   value_is_same(read, typed_get(writing->graph, node, index))
               ? note
               : NULL;
}

static enum xmi_form form_of(const struct xmi_writing *writing, molt_node node, unsigned index)
{
    const struct attribute *attribute = &writing->schema->attributes.items[index];
    const struct xmi_note *note = valid_note(writing, node, index);
    if (note)
        return note->form;
    if (attribute->derived || typed_is_initial(writing->graph, node, index))
        return FORM_ABSENT;
    if (attribute->list)
        return FORM_ELEMENT;
    return typed_get(writing->graph, node, index).kind == MOLT_NULL ? FORM_NIL : FORM_ATTRIBUTE;
}

const char *xmi_value_text(struct xmi_writing *writing, molt_node node, unsigned attribute,
                           struct short_text *digits)
{
    const struct xmi_note *note = valid_note(writing, node, attribute);
    const molt_value value = typed_get(writing->graph, node, attribute);
    if (note && note->form != FORM_NIL)
        return note->text;
    return value.kind == MOLT_NULL ? NULL : xml_spelling(value, digits);
}

/* `indent` is negative for the words of an XML attribute. */
static void put_item(struct xmi_writing *writing, const char *name, const char *text, int indent,
                     FILE *stream)
{
    if (indent >= 0)
        fprintf(stream, "%*s<%s>", indent, "", name);
    xmi_put_text(writing, text, stream);
    if (indent >= 0)
        fprintf(stream, "</%s>\n", name);
}

static void put_items(struct xmi_writing *writing, molt_node node, unsigned index, int indent,
                      FILE *stream)
{
    const struct attribute *attribute = &writing->schema->attributes.items[index];
    struct short_text digits;
    const char *text = xmi_value_text(writing, node, index, &digits);
    if (!attribute->list) {
        put_item(writing, attribute->name, text, indent, stream);
        return;
    }
    cJSON *list = c_json_parse(text, strlen(text), NULL, false);
    xmi_check_memory(writing, list != NULL);
    for (const cJSON *item = list ? list->child : NULL; item; item = item->next) {
        put_item(writing, attribute->name, item->valuestring, indent, stream);
        fputs(indent < 0 && item->next ? " " : "", stream);
    }
    cJSON_Delete(list);
}

bool xmi_put_values(struct xmi_writing *writing, molt_node node, FILE *stream)
{
    bool some_left = false;
    for (unsigned index = ATTRIBUTE_LABEL + 1; index < writing->graph->attribute_count; index++) {
        const enum xmi_form form = form_of(writing, node, index);
        some_left |= form > FORM_ATTRIBUTE;
        if (form != FORM_ATTRIBUTE)
            continue;
        fprintf(stream, " %s=\"", writing->schema->attributes.items[index].name);
        put_items(writing, node, index, -1, stream);
        putc('"', stream);
    }
    return some_left;
}

void xmi_put_value_elements(struct xmi_writing *writing, molt_node node, int indent, FILE *stream)
{
    for (unsigned index = ATTRIBUTE_LABEL + 1; index < writing->graph->attribute_count; index++) {
        const enum xmi_form form = form_of(writing, node, index);
        if (form == FORM_ELEMENT) {
            put_items(writing, node, index, indent, stream);
        } else if (form == FORM_NIL) {
            fprintf(stream, "%*s<%s", indent, "", writing->schema->attributes.items[index].name);
            xmi_put_nil(writing, stream);
            fputs("/>\n", stream);
        }
    }
}
