/*
 * Writes a model as EMF does, nested and with paths. Paths need the whole graph at hand, so several
 * ranks write all objects side by side instead, each with an xmi:id.
 *
 * A reference is an XML attribute where all its ends can be words. Otherwise each end is an
 * element, a nested object or a link, so that their order is kept.
 */
#include "core/rewrite/files/xmi/write.h"

#include "core/graph/store/stopping.h"
#include "core/rewrite/files/xmi/write_paths.h"
#include "core/rewrite/files/xmi/write_types.h"
#include "core/rewrite/files/xmi/write_values.h"
#include "support/error.h"

#include <stdlib.h>

struct end_element {
    molt_node node; /* MOLT_NO_NODE for a reference that is stated to be null */
    unsigned reference;
};

static bool lies_in(const struct xmi_writing *writing, molt_node child, molt_node parent,
                    unsigned reference)
{
    const struct tree_place *place =
        writing->containment ? &writing->containment->places[child] : NULL;
    return place && place->depth > 1 && place->parent == parent && place->reference == reference;
}

static const struct xmi_proxy *proxy_at(const struct xmi_writing *writing, molt_node node)
{
    return xmi_source_proxy(writing->source, typed_id(writing->graph, node));
}

static bool shows_type(const struct xmi_writing *writing, const struct xmi_proxy *proxy,
                       const struct reference *reference)
{
    if (proxy->type == reference->target)
        return proxy->type != TYPE_ANY && proxy->states_type && !proxy->in_attribute;
    return proxy->states_type || !writing->schema->types.items[proxy->type].abstract;
}

static bool can_be_word(const struct xmi_writing *writing, molt_node node, struct end_element end)
{
    const struct xmi_proxy *proxy = proxy_at(writing, end.node);
    struct short_text digits;
    if (proxy)
        return proxy->in_attribute && !writing->schema->references.items[end.reference].containment;
    return writing->containment ? !lies_in(writing, end.node, node, end.reference)
                                : xmi_is_word(xmi_id_of(writing, end.node, &digits));
}

static void put_word(struct xmi_writing *writing, struct end_element end, FILE *stream)
{
    const struct xmi_proxy *proxy = proxy_at(writing, end.node);
    if (!proxy) {
        fputs(xmi_takes_mark(writing, end.node) ? "#" : "", stream);
        xmi_put_fragment(writing, end.node, stream);
        return;
    }
    if (shows_type(writing, proxy, &writing->schema->references.items[end.reference])) {
        xmi_put_type(writing, proxy->type, stream);
        putc(' ', stream);
    }
    xmi_put_text(writing, proxy->href, stream);
}

static struct end_element element_at(const struct xmi_writing *writing, size_t offset)
{
    struct end_element element;
    memcpy(&element, writing->elements.bytes + offset, sizeof element);
    return element;
}

/* Writes it as an XML attribute, or else leaves its ends among the `elements`. */
static void put_reference(struct xmi_writing *writing, molt_node node, unsigned index, FILE *stream)
{
    const struct reference *reference = &writing->schema->references.items[index];
    struct byte_buffer *elements = &writing->elements;
    const size_t first = elements->size;
    size_t count;
    const uint64_t *ends = saver_ends(writing->saver, reference, node, &count);
    bool are_words = count > 0;
    for (size_t i = 0; i < count; i++) {
        const struct end_element end = {typed_find(writing->graph, ends[i]), index};
        if (lies_in(writing, node, end.node, reference->opposite))
            continue;
        are_words = are_words && can_be_word(writing, node, end);
        buffer_put(elements, &end, sizeof end);
    }
    if (!count && xmi_source_note(writing->source, typed_id(writing->graph, node),
                                  TOPIC_NIL_REFERENCE + index))
        buffer_put(elements, &(struct end_element){MOLT_NO_NODE, index},
                   sizeof(struct end_element));
    xmi_check_memory(writing, !elements->failed);
    if (!are_words || elements->size == first)
        return;
    for (size_t at = first; at < elements->size; at += sizeof(struct end_element)) {
        fprintf(stream, at > first ? " %.0s" : " %s=\"", reference->name);
        put_word(writing, element_at(writing, at), stream);
    }
    putc('"', stream);
    elements->size = first;
}

static void put_link(struct xmi_writing *writing, struct end_element end, int indent, FILE *stream)
{
    const struct reference *reference = &writing->schema->references.items[end.reference];
    fprintf(stream, "%*s<%s", indent, "", reference->name);
    if (end.node == MOLT_NO_NODE) {
        xmi_put_nil(writing, stream);
        fputs("/>\n", stream);
        return;
    }
    const struct xmi_proxy *proxy = proxy_at(writing, end.node);
    if (proxy) {
        if (shows_type(writing, proxy, reference))
            xmi_put_stated_type(writing, proxy->type, stream);
        fputs(" href=\"", stream);
        xmi_put_text(writing, proxy->href, stream);
    } else {
        fprintf(stream, writing->containment ? " href=\"#%.0s" : " %s:idref=\"", writing->xmi);
        xmi_put_fragment(writing, end.node, stream);
    }
    fputs("\"/>\n", stream);
}

static const char *noted(const struct xmi_writing *writing, uint64_t id, enum xmi_topic topic)
{
    const struct xmi_note *note = xmi_source_note(writing->source, id, topic);
    return note ? note->text : "";
}

/* `within` is the reference that it is nested under, or NULL. */
static void put_tag(const struct xmi_writing *writing, molt_node node,
                    const struct reference *within, FILE *stream)
{
    if (within)
        fputs(within->name, stream);
    else
        xmi_put_type(writing, typed_type(writing->graph, node), stream);
}

static void put_identity(struct xmi_writing *writing, molt_node node,
                         const struct reference *within, FILE *stream)
{
    const uint64_t number = typed_id(writing->graph, node);
    const unsigned type = typed_type(writing->graph, node);
    if ((within && within->target != type) ||
        xmi_source_note(writing->source, number, TOPIC_STATED_TYPE))
        xmi_put_stated_type(writing, type, stream);
    struct short_text digits;
    const char *id = xmi_id_of(writing, node, &digits);
    if (id) {
        fprintf(stream, " %s:id=\"", writing->xmi);
        xmi_put_text(writing, id, stream);
        putc('"', stream);
    }
    fputs(noted(writing, number, TOPIC_FOREIGN_ATTRIBUTES), stream);
}

static void put_object(struct xmi_writing *writing, molt_node node, const struct reference *within,
                       int indent, FILE *stream)
{
    const struct schema *schema = writing->schema;
    struct saver *saver = writing->saver;
    if (graph_poll_at(writing->graph->store, saver->objects++))
        saver->status = error_from_status(saver->error, MOLT_ERROR_STOPPED);
    fprintf(stream, "%*s<", indent, "");
    put_tag(writing, node, within, stream);
    if (!indent)
        xmi_put_declarations(writing, stream);
    put_identity(writing, node, within, stream);
    const bool has_values = xmi_put_values(writing, node, stream);
    const size_t first = writing->elements.size;
    FOR_EACH (reference, schema->references)
        if (!reference->derived && node_set_has(&writing->graph->members[reference->owner], node))
            put_reference(writing, node, INDEX_IN(schema->references, reference), stream);
    const size_t last = writing->elements.size;
    const char *extensions = noted(writing, typed_id(writing->graph, node), TOPIC_EXTENSIONS);
    const bool is_empty = !has_values && last == first && !*extensions;
    fprintf(stream, "%s>\n%s", is_empty ? "/" : "", extensions);
    if (is_empty)
        return;
    if (has_values)
        xmi_put_value_elements(writing, node, indent + 2, stream);
    for (size_t at = first; at < last && saver->status >= 0 && !ferror(stream);
         at += sizeof(struct end_element)) {
        const struct end_element end = element_at(writing, at);
        if (end.node != MOLT_NO_NODE && lies_in(writing, end.node, node, end.reference))
            put_object(writing, end.node, &schema->references.items[end.reference], indent + 2,
                       stream);
        else
            put_link(writing, end, indent + 2, stream);
    }
    writing->elements.size = first;
    fprintf(stream, "%*s</", indent, "");
    put_tag(writing, node, within, stream);
    fputs(">\n", stream);
}

static void put_side_by_side(void *context, molt_node node, FILE *stream)
{
    if (!proxy_at(context, node))
        put_object(context, node, NULL, 2, stream);
}

static void put_document(struct xmi_writing *writing)
{
    struct saver *saver = writing->saver;
    const struct containment *containment = writing->containment;
    const size_t roots = containment ? containment->root_count : 0;
    const bool is_wrapped = roots != 1 || (writing->source && writing->source->is_wrapped);
    saver_print(saver, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    if (is_wrapped && saver->stream) {
        saver_print(saver, "<%s:XMI", writing->xmi);
        xmi_put_declarations(writing, saver->stream);
        saver_print(saver, "%s>\n%s", noted(writing, WRAPPER_ID, TOPIC_FOREIGN_ATTRIBUTES),
                    noted(writing, WRAPPER_ID, TOPIC_PREAMBLE));
    }
    for (size_t i = 0; saver->status >= 0 && i < roots; i++)
        put_object(writing, containment->roots[i], NULL, is_wrapped ? 2 : 0, saver->stream);
    if (!containment)
        saver_write_nodes(saver, put_side_by_side, writing);
    if (is_wrapped)
        saver_print(saver, "%s</%s:XMI>\n", noted(writing, WRAPPER_ID, TOPIC_EXTENSIONS),
                    writing->xmi);
}

void xmi_write(struct saver *saver)
{
    const bool is_nested = saver->graph->cluster->size == 1;
    struct containment containment = {0};
    struct xmi_writing writing = {saver, saver->graph, saver->schema, saver->graph->source,
                                  .containment = is_nested ? &containment : NULL};
    xmi_check_memory(&writing, (!is_nested || (containment_find(&containment, saver) &&
                                               xmi_prepare_paths(&writing))) &&
                                   xmi_choose_prefixes(&writing));
    if (stop_is_heard(graph_stop(saver->graph->store)))
        saver->status = error_from_status(saver->error, MOLT_ERROR_STOPPED);
    if (saver->status >= 0)
        put_document(&writing);
    containment_release(&containment);
    xmi_prefixes_release(&writing.prefixes);
    map_release(&writing.identified, &writing.heap);
    free((void *)writing.package_prefixes);
    free(writing.twins);
    free(writing.elements.bytes);
}
