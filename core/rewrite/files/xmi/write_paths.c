#include "core/rewrite/files/xmi/write_paths.h"

#include "core/rewrite/files/xmi/write_values.h"

#include <inttypes.h>
#include <stdlib.h>

bool xmi_is_word(const char *id)
{
    return *id && !strpbrk(id, " \t#/:");
}

const char *xmi_id_of(const struct xmi_writing *writing, molt_node node, struct short_text *digits)
{
    const struct xmi_source *source = writing->source;
    const molt_value name = typed_name(writing->graph, node);
    const uint64_t id = typed_id(writing->graph, node);
    if (name.kind == MOLT_STRING && (source || xmi_is_word(name.as.string)))
        return name.as.string;
    const bool has_notes = source && source->has_noted_ids;
    const struct xmi_note *note = has_notes ? xmi_source_note(source, id, TOPIC_ID) : NULL;
    if (note)
        return note->text;
    const bool is_given = writing->graph->has_given_numbers && (!source || id < FIRST_SPARE_NUMBER);
    if (writing->containment && !is_given)
        return NULL;
    /* A number of molt's own must not clash with one that the file has given. */
    snprintf(digits->text, sizeof digits->text, "%s%" PRIu64, has_notes && !is_given ? "_molt" : "",
             id);
    return digits->text;
}

static const char *text_of(struct xmi_writing *writing, molt_node node, const char *attribute,
                           struct short_text *digits)
{
    const unsigned index =
        schema_find_attribute(writing->schema, typed_type(writing->graph, node), attribute);
    return index == NOT_FOUND ? NULL : xmi_value_text(writing, node, index, digits);
}

/* The value of the attribute that identifies the node, if the file referred to objects by ids. */
static const char *identifier_of(struct xmi_writing *writing, molt_node node,
                                 struct short_text *digits)
{
    if (!writing->source || !writing->source->uses_ids)
        return NULL;
    FOR_EACH (attribute, writing->schema->attributes) {
        const unsigned index = INDEX_IN(writing->schema->attributes, attribute);
        if (attribute->identifies && !attribute->list &&
            !typed_is_initial(writing->graph, node, index))
            return xmi_value_text(writing, node, index, digits);
    }
    return NULL;
}

/* "name" or "source" for a child that a path names in Ecore's way, or else NULL. */
static const char *naming_of(struct xmi_writing *writing, molt_node node)
{
    const struct tree_place *place = &writing->containment->places[node];
    const char *naming = ecore_naming_attribute(writing->schema, writing->ecore,
                                                typed_type(writing->graph, place->parent),
                                                typed_type(writing->graph, node));
    struct short_text digits;
    const char *name = naming ? text_of(writing, node, naming, &digits) : NULL;
    return name && *name ? naming : NULL;
}

static bool has_keys(const struct xmi_writing *writing, const struct reference *reference)
{
    return writing->source && writing->source->uses_keys && reference->many &&
           reference->keys.count;
}

static uint64_t mix_text(uint64_t hash, const char *text)
{
    return hash_integer(hash + HASH_GOLDEN) ^ (text ? hash_bytes(text, strlen(text)) : 1);
}

/* Of the step by name or by keys that leads to a child, or 0 if there is none. */
static uint64_t step_hash(struct xmi_writing *writing, molt_node node)
{
    const struct tree_place *place = &writing->containment->places[node];
    const struct reference *reference = &writing->schema->references.items[place->reference];
    const char *naming = naming_of(writing, node);
    struct short_text digits;
    if (naming)
        return mix_text(mix_text(place->parent, naming), text_of(writing, node, naming, &digits));
    if (!has_keys(writing, reference))
        return 0;
    uint64_t hash = mix_text(place->parent, reference->name);
    FOR_EACH (key, reference->keys) {
        const unsigned index =
            schema_find_attribute(writing->schema, typed_type(writing->graph, node), *key);
        const molt_value value =
            index == NOT_FOUND ? VALUE_NULL : typed_get(writing->graph, node, index);
        hash = mix_text(hash, value.kind == MOLT_NULL ? NULL : value_text(value, &digits));
    }
    return hash;
}

/* Counts one more, and gives the count before. */
static bool count(struct xmi_writing *writing, struct map *counts, uint64_t key, uint32_t *before)
{
    const uint64_t known = map_get(counts, key);
    *before = known == MAP_ABSENT ? 0 : (uint32_t)known;
    return map_put(counts, key, *before + UINT64_C(1), &writing->heap);
}

static bool claim_id(struct xmi_writing *writing, molt_node node, const char *id)
{
    const uint64_t key = mix_text(0, id), holder = map_get(&writing->identified, key);
    const bool is_shared = holder != MAP_ABSENT && holder != node;
    if (is_shared && !writing->has_shared_ids)
        notes_warn(writing->saver->notes,
                   "%s: several objects have the id '%s', so no reference uses it",
                   writing->saver->path, slice_excerpt(slice_of(id)).text);
    writing->has_shared_ids |= is_shared;
    return map_put(&writing->identified, key, is_shared ? MOLT_NO_NODE : node, &writing->heap);
}

static bool is_shared_id(const struct xmi_writing *writing, const char *id)
{
    return writing->has_shared_ids &&
           map_get(&writing->identified, mix_text(0, id)) == MOLT_NO_NODE;
}

/* No two xmi:ids are the same, so one counts only where it is also the value of an iD. */
static bool find_shared_ids(struct xmi_writing *writing)
{
    const struct containment *containment = writing->containment;
    struct short_text digits;
    FOR_EACH (attribute, writing->schema->attributes) {
        const unsigned index = INDEX_IN(writing->schema->attributes, attribute);
        for (size_t i = 0; attribute->identifies && !attribute->list && i < containment->count;
             i++) {
            const molt_node node = containment->order[i];
            const char *id = typed_is_initial(writing->graph, node, index)
                                 ? NULL
                                 : xmi_value_text(writing, node, index, &digits);
            if (id && !claim_id(writing, node, id))
                return false;
        }
    }
    for (size_t i = 0; writing->identified.count && i < containment->count; i++) {
        const char *id = xmi_id_of(writing, containment->order[i], &digits);
        if (id && map_get(&writing->identified, mix_text(0, id)) != MAP_ABSENT &&
            !claim_id(writing, containment->order[i], id))
            return false;
    }
    return true;
}

bool xmi_prepare_paths(struct xmi_writing *writing)
{
    const struct containment *containment = writing->containment;
    writing->ecore = ecore_types_of(writing->schema);
    const bool has_steps =
        writing->ecore.element != NOT_FOUND || (writing->source && writing->source->uses_keys);
    if (has_steps && !(writing->twins = calloc(molt_node_limit(writing->graph->store) + (size_t)1,
                                               sizeof *writing->twins)))
        return false;
    struct map steps = {0};
    bool whole = true;
    for (size_t i = 0; whole && i < containment->count; i++) {
        const molt_node node = containment->order[i];
        const uint64_t step =
            has_steps && containment->places[node].depth > 1 ? step_hash(writing, node) : 0;
        whole = !step || count(writing, &steps, step, &writing->twins[node]);
    }
    map_release(&steps, &writing->heap);
    return whole && find_shared_ids(writing);
}

bool xmi_takes_mark(const struct xmi_writing *writing, molt_node node)
{
    return writing->containment && ((writing->source && writing->source->uses_marks) ||
                                    (writing->ecore.element != NOT_FOUND &&
                                     schema_is_a(writing->schema, typed_type(writing->graph, node),
                                                 writing->ecore.element)));
}

/* A dot before the last digits of a name would be read as the start of an index. */
static void put_escaped(const char *text, bool is_name, FILE *stream)
{
    for (const char *at = text; *at; at++) {
        const bool misleads =
            is_name && ((*at == '@' && at == text) ||
                        (*at == '.' && at[1] && !at[1 + strspn(at + 1, "0123456789")]));
        if (misleads || (unsigned char)*at <= ' ' || strchr("\"#%&',/:<>[]", *at))
            fprintf(stream, "%%%02X", (unsigned char)*at);
        else
            putc(*at, stream);
    }
}

static void put_keys(struct xmi_writing *writing, molt_node node, const struct reference *reference,
                     FILE *stream)
{
    FOR_EACH (key, reference->keys) {
        struct short_text digits;
        const char *text = text_of(writing, node, *key, &digits);
        fprintf(stream, "%c%s=%s", key == reference->keys.items ? '[' : ',', *key,
                text ? "'" : "null");
        put_escaped(text ? text : "", false, stream);
        fputs(text ? "'" : "", stream);
    }
    putc(']', stream);
}

static void put_path(struct xmi_writing *writing, molt_node node, FILE *stream)
{
    const struct tree_place *place = &writing->containment->places[node];
    if (place->parent == MOLT_NO_NODE) {
        fprintf(stream, writing->containment->root_count > 1 ? "/%u" : "/", place->index);
        return;
    }
    const struct reference *reference = &writing->schema->references.items[place->reference];
    const char *naming = naming_of(writing, node);
    put_path(writing, place->parent, stream);
    if (naming) {
        struct short_text digits;
        const char *fence = strcmp(naming, "source") == 0 ? "%" : "";
        fprintf(stream, "/%s", fence);
        put_escaped(text_of(writing, node, naming, &digits), !*fence, stream);
        fprintf(stream, writing->twins[node] ? "%s.%u" : "%s", fence, writing->twins[node]);
    } else if (has_keys(writing, reference) && !writing->twins[node]) {
        fprintf(stream, "/@%s", reference->name);
        put_keys(writing, node, reference, stream);
    } else {
        fprintf(stream, reference->many || place->index ? "/@%s.%u" : "/@%s", reference->name,
                place->index);
    }
}

void xmi_put_fragment(struct xmi_writing *writing, molt_node node, FILE *stream)
{
    struct short_text digits;
    const char *id =
        writing->source || !writing->containment ? xmi_id_of(writing, node, &digits) : NULL;
    if (!id)
        id = identifier_of(writing, node, &digits);
    if (id && !is_shared_id(writing, id) && (xmi_is_word(id) || !writing->containment))
        xmi_put_text(writing, id, stream);
    else
        put_path(writing, node, stream);
}
