#include "core/rewrite/files/xmi/read_links.h"

#include "core/rewrite/files/xmi/read_paths.h"
#include "core/rewrite/files/xmi/read_types.h"
#include "core/rewrite/henshin/ecore.h"

/* In `deferred`, its path comes after it. */
struct xmi_link {
    struct pending_edge edge;
    size_t length;
};

static struct xmi_link next_link(struct xmi_reading *file, uint64_t from, unsigned reference,
                                 uint64_t line)
{
    return (struct xmi_link){{.from = from,
                              .line = short_line(line),
                              .reference = (uint16_t)reference,
                              .order = ++file->links},
                             0};
}

molt_status xmi_link_child(struct xmi_reading *file, uint64_t from, unsigned reference, uint64_t to,
                           uint64_t line)
{
    struct xmi_link link = next_link(file, from, reference, line);
    link.edge.to = to;
    return loader_edge(file->loader, link.edge);
}

static molt_status link_inside(struct xmi_reading *file, struct xmi_link link, struct slice target)
{
    link.edge.lookup = LOOKUP_ALIAS;
    if (xmi_find_alias(file, target, &link.edge.to))
        return loader_edge(file->loader, link.edge);
    link.length = slice_length(target);
    buffer_put(&file->deferred, &link, sizeof link);
    buffer_put(&file->deferred, target.start, link.length);
    return xmi_fitted(file, !file->deferred.failed);
}

/* The most general type that is both, or else `a`, which the edges' check will then refuse. */
static unsigned common_subtype(const struct schema *schema, unsigned a, unsigned b)
{
    unsigned best = NOT_FOUND;
    if (schema_is_a(schema, a, b))
        return a;
    for (unsigned type = 0; type < schema->types.count; type++)
        if (schema_is_a(schema, type, a) && schema_is_a(schema, type, b) &&
            (best == NOT_FOUND || schema_is_a(schema, best, type)))
            best = type;
    return best == NOT_FOUND ? a : best;
}

/* `stated` is a type, or NOT_FOUND. */
static molt_status link_outside(struct xmi_reading *file, struct xmi_link link, struct slice target,
                                unsigned stated, bool in_attribute)
{
    const char *href = loader_terminate(file->loader, target);
    if (!href)
        return MOLT_ERROR_MEMORY;
    const bool states_type = stated != NOT_FOUND;
    const unsigned type =
        states_type ? stated : file->schema->references.items[link.edge.reference].target;
    link.edge.to = name_id(molt_text(href));
    struct xmi_proxy *proxy = xmi_source_proxy(file->source, link.edge.to);
    if (proxy) {
        proxy->type = common_subtype(file->schema, proxy->type, type);
        proxy->states_type |= states_type;
    } else if (!xmi_source_add_proxy(
                   file->source, link.edge.to,
                   (struct xmi_proxy){href, link.edge.line, type, states_type, in_attribute})) {
        return xmi_fitted(file, false);
    }
    return loader_edge(file->loader, link.edge);
}

/* Takes the "#" off a target in this file, and the file's own name before it. */
static bool lies_inside(struct xmi_source *source, struct slice *target)
{
    const char *mark = memchr(target->start, '#', slice_length(*target));
    if (!mark)
        return true;
    const char *slash = strrchr(source->path, '/');
    if (mark != target->start && !slice_equals((struct slice){target->start, mark},
                                               slice_of(slash ? slash + 1 : source->path)))
        return false;
    target->start = mark + 1;
    return true;
}

static bool has(struct slice text, char character)
{
    return memchr(text.start, character, slice_length(text));
}

molt_status xmi_link_words(struct xmi_reading *file, uint64_t from, unsigned reference,
                           const struct xml_element *element, struct slice text)
{
    molt_status status = MOLT_OK;
    for (struct slice word; status >= 0 && slice_length(word = slice_take_word(&text));) {
        struct slice rest = text, type_name = {0};
        unsigned type = NOT_FOUND;
        if (has(word, ':') && !has(word, '#') && *word.start != '/' &&
            has(slice_take_word(&rest), '#')) {
            type_name = word;
            word = slice_take_word(&text);
        }
        const struct xmi_link link = next_link(file, from, reference, element->line);
        file->source->uses_marks |= *word.start == '#';
        if (lies_inside(file->source, &word))
            status = link_inside(file, link, word);
        else if (!type_name.start || (status = xmi_read_type(file, element, type_name, &type)) >= 0)
            status = link_outside(file, link, word, type, true);
    }
    return status;
}

molt_status xmi_link_element(struct xmi_reading *file, uint64_t from, unsigned reference,
                             const struct xml_element *element, bool *leads_outside)
{
    const char *href = xml_attribute(element, "href");
    struct slice target = slice_of(href ? href : xml_attribute(element, XMI_URI "\nidref"));
    const struct xmi_link link = next_link(file, from, reference, element->line);
    *leads_outside = href && !lies_inside(file->source, &target);
    target.start += !href && *target.start == '#';
    if (!*leads_outside)
        return link_inside(file, link, target);
    unsigned type = NOT_FOUND;
    molt_status status = xmi_read_stated_type(file, element, &type);
    return status < 0 ? status : link_outside(file, link, target, type, false);
}

static molt_status set_if_held(struct xmi_reading *file, const struct xmi_proxy *proxy,
                               const char *attribute, const char *text)
{
    const unsigned index = schema_find_attribute(file->schema, proxy->type, attribute);
    return index == NOT_FOUND || !text ? MOLT_OK
                                       : loader_set(file->loader, name_id(molt_text(proxy->href)),
                                                    index, molt_string(text), proxy->line);
}

/* What Ecore's own classifiers are called is known without their file. */
static molt_status add_proxy(struct xmi_reading *file, const struct xmi_proxy *proxy)
{
    static const char ecore[] = ECORE_URI "#//";
    molt_status status =
        loader_node(file->loader, molt_text(proxy->href), proxy->type, proxy->line);
    if (status < 0 || strncmp(proxy->href, ecore, strlen(ecore)) != 0 ||
        !schema_is_a(file->schema, proxy->type, file->ecore.named))
        return status;
    const char *name = strrchr(proxy->href, '/') + 1, *java = ecore_java_class(name);
    if ((status = set_if_held(file, proxy, "name", name)) < 0 ||
        (status = set_if_held(file, proxy, "instanceClassName", java)) < 0)
        return status;
    return set_if_held(file, proxy, "instanceTypeName", java);
}

molt_status xmi_finish_links(struct xmi_reading *file)
{
    molt_status status = MOLT_OK;
    for (struct unpacker links = unpacker_of(&file->deferred); status >= 0 && links.left;) {
        struct xmi_link link;
        unpack(&links, &link, sizeof link);
        const char *start = unpack_span(&links, link.length);
        const struct slice target = {start, start + link.length};
        if (!xmi_find_alias(file, target, &link.edge.to))
            link.edge.to = xmi_id_alias(target); /* an id may look like a path */
        status = loader_edge(file->loader, link.edge);
    }
    for (size_t i = 0; status >= 0 && i < file->source->proxy_count; i++)
        status = add_proxy(file, &file->source->proxies[i]);
    return status;
}
