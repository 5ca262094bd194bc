#include "core/io/xml/xml_namespaces.h"

#include "support/grow.h"

#include <stdlib.h>

struct slice xml_prefix(struct slice name)
{
    const char *colon = memchr(name.start, ':', slice_length(name));
    return (struct slice){name.start, colon ? colon : name.start};
}

bool xml_is_declaration(const char *name)
{
    return *name == 'x' && strncmp(name, "xmlns", 5) == 0 && (!name[5] || name[5] == ':');
}

bool xml_is_xmi(const char *uri)
{
    return strcmp(uri, XMI_URI) == 0 || strstr(uri, ".omg.org/spec/XMI/");
}

const char *xml_namespaces_find(const struct xml_namespaces *scope, struct slice prefix)
{
    static const char *const implied[][2] = {{"", ""},
                                             {"xml", "http://www.w3.org/XML/1998/namespace"},
                                             {"xmi", XMI_URI},
                                             {"xsi", XSI_URI}};
    for (size_t i = scope->count; i--;)
        if (slice_equals(prefix, slice_of(scope->bindings[i].prefix)))
            return scope->bindings[i].uri;
    for (size_t i = 0; i < COUNT_OF(implied); i++)
        if (slice_equals(prefix, slice_of(implied[i][0])))
            return implied[i][1];
    return NULL;
}

static const char *space_of(const struct xml_namespaces *scope, const char *name)
{
    const char *uri = *name == ':' ? NULL : xml_namespaces_find(scope, xml_prefix(slice_of(name)));
    return uri && xml_is_xmi(uri) ? XMI_URI : uri;
}

static molt_status declare(struct xml_namespaces *scope, const char *const *pair, size_t depth)
{
    if (scope->count == XML_BINDING_LIMIT)
        return MOLT_ERROR_LIMIT;
    const char *prefix = pair[0] + (pair[0][5] ? 6 : 5);
    struct xml_binding binding = {.depth = depth, .mark = scope->texts};
    if (!(binding.prefix = arena_text(&scope->texts, prefix, strlen(prefix))) ||
        !(binding.uri = arena_text(&scope->texts, pair[1], strlen(pair[1]))) ||
        !grow_array(&scope->bindings, &scope->capacity, scope->count + 1, sizeof binding))
        return MOLT_ERROR_MEMORY;
    scope->bindings[scope->count++] = binding;
    return MOLT_OK;
}

static molt_status expand_attributes(struct xml_namespaces *scope, struct xml_element *element,
                                     const char **unbound)
{
    size_t count = 0, bytes = 1;
    for (const char *const *pair = element->written; *pair; pair += 2, count += 2) {
        if (!strchr(*pair, ':') || xml_is_declaration(*pair))
            continue;
        const char *space = space_of(scope, *pair);
        if (!space) {
            *unbound = *pair;
            return MOLT_ERROR_INPUT;
        }
        bytes += strlen(space) + strlen(*pair) + 1;
    }
    if (!grow_array(&scope->attributes, &scope->attribute_capacity, count + 1, sizeof(char *)) ||
        !grow_array(&scope->names, &scope->name_capacity, bytes, 1))
        return MOLT_ERROR_MEMORY;
    const char **out = scope->attributes;
    char *name = scope->names;
    for (const char *const *pair = element->written; *pair; pair += 2) {
        const char *colon = strchr(*pair, ':');
        if (xml_is_declaration(*pair))
            continue;
        *out++ = colon ? name : pair[0];
        *out++ = pair[1];
        if (colon) {
            name = stpcpy(name, space_of(scope, *pair));
            *name++ = '\n';
            name = stpcpy(name, colon + 1) + 1;
        }
    }
    *out = NULL;
    element->attributes = scope->attributes;
    return MOLT_OK;
}

molt_status xml_namespaces_enter(struct xml_namespaces *scope, struct xml_element *element,
                                 const char **unbound)
{
    bool is_plain = true;
    for (const char *const *pair = element->written; *pair; pair += 2) {
        const bool declares = xml_is_declaration(*pair);
        molt_status status = declares ? declare(scope, pair, element->depth) : MOLT_OK;
        if (status < 0)
            return status;
        is_plain &= !declares && !strchr(*pair, ':');
    }
    const char *space = space_of(scope, element->tag), *colon = strchr(element->tag, ':');
    if (!space) {
        *unbound = element->tag;
        return MOLT_ERROR_INPUT;
    }
    element->namespaces = scope;
    element->space = slice_of(space);
    element->name = colon ? colon + 1 : element->tag;
    element->attributes = element->written;
    return is_plain ? MOLT_OK : expand_attributes(scope, element, unbound);
}

void xml_namespaces_leave(struct xml_namespaces *scope, size_t depth)
{
    while (scope->count && scope->bindings[scope->count - 1].depth >= depth)
        arena_rewind(&scope->texts, scope->bindings[--scope->count].mark);
}

void xml_namespaces_release(struct xml_namespaces *scope)
{
    arena_release(&scope->texts);
    free(scope->bindings);
    free((void *)scope->attributes);
    free(scope->names);
}
