#include "core/rewrite/files/xmi/read_foreign.h"

#include "core/rewrite/files/xmi/read_types.h"

static void put(struct byte_buffer *buffer, const char *text)
{
    buffer_put(buffer, text, strlen(text));
}

static void put_escaped(struct byte_buffer *buffer, struct slice text, bool in_quotes)
{
    for (const char *at = text.start; at < text.end; at++) {
        const char *entity = in_quotes || !strchr("\"\t\n", *at) ? xml_entity(*at) : NULL;
        buffer_put(buffer, entity ? entity : at, entity ? strlen(entity) : 1);
    }
}

static void put_attribute(struct byte_buffer *buffer, const char *prefix, const char *name,
                          const char *value)
{
    put(buffer, " ");
    put(buffer, prefix);
    put(buffer, *prefix && *name ? ":" : "");
    put(buffer, name);
    put(buffer, "=\"");
    put_escaped(buffer, slice_of(value), true);
    put(buffer, "\"");
}

static bool is_foreign(const char *name, uint64_t id)
{
    if (!strchr(name, '\n'))
        return id == WRAPPER_ID;
    if (strcmp(name, XMI_URI "\nversion") == 0 || strcmp(name, XSI_URI "\nschemaLocation") == 0)
        return false;
    return id == WRAPPER_ID || (strcmp(name, XMI_ID) != 0 && strcmp(name, XMI_URI "\ntype") != 0 &&
                                strcmp(name, XSI_URI "\ntype") != 0);
}

/* Sets `*prefix` to the one that the attribute of that name will be written with. */
static molt_status keep_prefix_of(struct xmi_reading *file, const struct xml_element *element,
                                  const char *name, const char **prefix)
{
    const struct slice own = xml_prefix(slice_of(name));
    if (!(*prefix = loader_terminate(file->loader, own)))
        return MOLT_ERROR_MEMORY;
    return **prefix ? xmi_keep_prefix(file, prefix, xml_namespaces_find(element->namespaces, own),
                                      element->line)
                    : MOLT_OK;
}

molt_status xmi_keep_foreign_attributes(struct xmi_reading *file, uint64_t id,
                                        const struct xml_element *element)
{
    const size_t start = file->extensions.size;
    const char *const *expanded = element->attributes;
    for (const char *const *pair = element->written; *pair; pair += 2) {
        if (xml_is_declaration(*pair))
            continue;
        if (is_foreign(*expanded, id)) {
            const char *prefix;
            molt_status status = keep_prefix_of(file, element, *pair, &prefix);
            if (status < 0)
                return status;
            put_attribute(&file->extensions, prefix, xml_without_prefix(*pair), pair[1]);
        }
        expanded += 2;
    }
    return xmi_keep_extensions(file, id, TOPIC_FOREIGN_ATTRIBUTES, start);
}

/* The top element will declare its own namespaces again, but those in between will not. */
static void put_inherited_namespaces(struct byte_buffer *buffer, const struct xml_element *element)
{
    const struct xml_namespaces *scope = element->namespaces;
    for (const struct xml_binding *binding = scope->bindings;
         binding && binding < scope->bindings + scope->count; binding++)
        if (binding->depth && binding->depth < element->depth &&
            xml_namespaces_find(scope, slice_of(binding->prefix)) == binding->uri)
            put_attribute(buffer, "xmlns", binding->prefix, binding->uri);
}

molt_status xmi_start_extension(struct xmi_reading *file, const struct xml_element *element,
                                bool is_outermost, size_t *start)
{
    struct byte_buffer *buffer = &file->extensions;
    for (size_t level = 0; is_outermost && level < element->depth; level++)
        put(buffer, "  ");
    if (!is_outermost)
        put_escaped(buffer, element->text_before, false);
    put(buffer, "<");
    *start = buffer->size;
    put(buffer, element->tag);
    if (is_outermost)
        put_inherited_namespaces(buffer, element);
    molt_status status = MOLT_OK;
    for (const char *const *pair = element->written; status >= 0 && *pair; pair += 2) {
        const char *prefix;
        put_attribute(buffer, "", pair[0], pair[1]);
        if (strncmp(*pair, "xsi:", 4) == 0) /* which the file may have left undeclared */
            status = keep_prefix_of(file, element, *pair, &prefix);
    }
    put(buffer, ">");
    return status < 0 ? status : xmi_fitted(file, !buffer->failed);
}

molt_status xmi_end_extension(struct xmi_reading *file, struct slice content, bool is_outermost,
                              size_t start)
{
    struct byte_buffer *buffer = &file->extensions;
    const char *tag = buffer->bytes + start, *tag_end = memchr(tag, '>', buffer->size - start);
    const char *space = memchr(tag, ' ', (size_t)(tag_end - tag));
    const size_t length = (size_t)((space ? space : tag_end) - tag);
    if (!slice_length(content) && tag_end == buffer->bytes + buffer->size - 1) {
        buffer->size--;
        put(buffer, "/");
    } else {
        put_escaped(buffer, content, false);
        put(buffer, "</");
        char *name = buffer_extend(buffer, length);
        if (name)
            memcpy(name, buffer->bytes + start, length);
    }
    put(buffer, is_outermost ? ">\n" : ">");
    return xmi_fitted(file, !buffer->failed);
}

molt_status xmi_keep_extensions(struct xmi_reading *file, uint64_t id, enum xmi_topic topic,
                                size_t start)
{
    struct byte_buffer *buffer = &file->extensions;
    const size_t end = buffer->size;
    buffer->size = start;
    if (buffer->failed || end == start)
        return xmi_fitted(file, !buffer->failed);
    return xmi_note(file, id, topic, FORM_ELEMENT,
                    (struct slice){buffer->bytes + start, buffer->bytes + end});
}
