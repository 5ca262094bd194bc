#include "core/rewrite/files/xmi/read_paths.h"

#include "core/io/text/number.h"
#include "core/rewrite/files/common/saver.h"

#include <stdlib.h>

#define NULL_HASH UINT64_C(1)

enum {
    LONGEST_VALUE = 128 /* a longer key is compared as a text */
};

uint64_t xmi_id_alias(struct slice id)
{
    return hash_bytes(id.start, slice_length(id));
}

static uint64_t mix(uint64_t hash, uint64_t word)
{
    return hash_integer(hash_integer(hash + HASH_GOLDEN) ^ word);
}

uint64_t xmi_path_step(uint64_t path, struct slice reference, uint64_t index)
{
    return mix(path + xmi_id_alias(reference), index);
}

static bool is_hex_digit(char c)
{
    return is_digit(c) || (ascii_lower(c) >= 'a' && ascii_lower(c) <= 'f');
}

/* In a path, "%20" is a space. */
static uint64_t unescaped_hash(struct slice text, bool is_escaped)
{
    uint64_t hash = 0;
    for (const char *at = text.start; at < text.end; at++) {
        const bool escapes = is_escaped && *at == '%' && text.end - at > 2 && is_hex_digit(at[1]) &&
                             is_hex_digit(at[2]);
        hash =
            mix(hash, escapes ? strtoul((char[]){at[1], at[2], 0}, NULL, 16) : (unsigned char)*at);
        at += escapes ? 2 : 0;
    }
    return hash;
}

/* `keys` is the sum of what this gives, so that their order does not matter. */
static uint64_t key_hash(struct slice name, uint64_t value)
{
    return mix(xmi_id_alias(name), value);
}

static uint64_t keyed_step(uint64_t path, unsigned reference, uint64_t keys)
{
    return mix(mix(mix(path, UINT64_MAX), reference), keys);
}

/* All spellings of one value, such as "1" and "01" of an integer, have one hash. */
static uint64_t value_hash(const struct schema *schema, const struct reference *reference,
                           struct slice key, struct slice text, bool is_escaped)
{
    char spelling[LONGEST_VALUE];
    struct short_text digits;
    FOR_EACH (name, reference->keys) {
        const unsigned index = slice_is(key, *name)
                                   ? schema_find_attribute(schema, reference->target, *name)
                                   : NOT_FOUND;
        if (index == NOT_FOUND || schema->attributes.items[index].kind == MOLT_STRING ||
            slice_length(text) >= sizeof spelling)
            continue;
        const struct slice trimmed = slice_trim(text);
        copy_bytes(spelling, trimmed.start, slice_length(trimmed));
        spelling[slice_length(trimmed)] = 0;
        molt_value value = molt_string(spelling);
        if (attribute_convert(schema, &schema->attributes.items[index], &value, &digits, NULL) >= 0)
            return unescaped_hash(slice_of(xml_spelling(value, &digits)), false);
    }
    return unescaped_hash(text, is_escaped);
}

/* `twins` counts the earlier children of that name. */
static uint64_t named_step(uint64_t path, bool is_annotation, uint64_t name, uint64_t twins)
{
    return mix(mix(path + is_annotation, name), twins);
}

static uint64_t hash_of_keys(const struct schema *schema, const struct reference *reference,
                             unsigned type, const struct xml_element *element)
{
    uint64_t sum = 0;
    FOR_EACH (key, reference->keys) {
        const char *text = xml_attribute(element, *key);
        const unsigned attribute = text ? NOT_FOUND : schema_find_attribute(schema, type, *key);
        struct short_text digits;
        if (attribute != NOT_FOUND && schema->attributes.items[attribute].initial.kind != MOLT_NULL)
            text = xml_spelling(schema->attributes.items[attribute].initial, &digits);
        sum += key_hash(slice_of(*key),
                        text ? value_hash(schema, reference, slice_of(*key), slice_of(text), false)
                             : NULL_HASH);
    }
    return sum;
}

bool xmi_add_steps(struct xmi_reading *file, const struct xmi_object *parent, unsigned index,
                   const struct xmi_object *child, const struct xml_element *element)
{
    const struct reference *reference = &file->schema->references.items[index];
    struct heap *heap = &file->loader->heap;
    if (reference->keys.count) {
        const uint64_t step = keyed_step(
            parent->path, index, hash_of_keys(file->schema, reference, child->type, element));
        if (map_get(&file->steps, step) == MAP_ABSENT &&
            !map_put(&file->steps, step, child->path, heap))
            return false;
    }
    const char *naming =
                   ecore_naming_attribute(file->schema, file->ecore, parent->type, child->type),
               *name = naming ? xml_attribute(element, naming) : NULL;
    if (!name)
        return true;
    const bool is_annotation = strcmp(naming, "source") == 0;
    const uint64_t hash = unescaped_hash(slice_of(name), false),
                   counter = named_step(parent->path, is_annotation, hash, UINT64_MAX),
                   last = map_get(&file->steps, counter), twins = last == MAP_ABSENT ? 0 : last + 1;
    return map_put(&file->steps, counter, twins, heap) &&
           map_put(&file->steps, named_step(parent->path, is_annotation, hash, twins), child->path,
                   heap);
}

/* Takes what lies before the separator off the front, and that too. It may stand within quotes. */
static struct slice take_until(struct slice *text, char separator)
{
    const char *at = text->start;
    for (char quote = 0; at < text->end && (quote || *at != separator); at++)
        if (quote ? *at == quote : at > text->start && at[-1] == '=' && strchr("'\"", *at))
            quote = (char)(quote ? 0 : *at);
    const struct slice taken = {text->start, at};
    text->start = at + (at < text->end);
    return taken;
}

/* Takes an ending such as ".2" off the text. */
static uint64_t take_index(struct slice *text)
{
    const char *digits = text->end;
    while (digits > text->start && is_digit(digits[-1]))
        digits--;
    uint64_t index;
    if (digits == text->start || digits == text->end || digits[-1] != '.' ||
        !number_parse_id((struct slice){digits, text->end}, &index))
        return 0;
    text->end = digits - 1;
    return index;
}

static uint64_t hash_of_stated_keys(const struct schema *schema, const struct reference *reference,
                                    struct slice keys)
{
    uint64_t sum = 0;
    while (slice_length(keys)) {
        struct slice value = take_until(&keys, ',');
        const struct slice name = take_until(&value, '=');
        const size_t quotes = slice_length(value) > 1 && strchr("'\"", *value.start);
        const struct slice text = {value.start + quotes, value.end - quotes};
        sum += key_hash(name, slice_is(value, "null")
                                  ? NULL_HASH
                                  : value_hash(schema, reference, name, text, true));
    }
    return sum;
}

/* A path does not say the type of the parent, so each reference of that name is tried. */
static uint64_t follow_keys(struct xmi_reading *file, uint64_t path, struct slice step)
{
    const struct schema *schema = file->schema;
    const struct slice name = take_until(&step, '['), keys = take_until(&step, ']');
    file->source->uses_keys = true;
    FOR_EACH (reference, schema->references) {
        if (!reference->keys.count || !slice_is(name, reference->name))
            continue;
        const uint64_t child =
            map_get(&file->steps, keyed_step(path, INDEX_IN(schema->references, reference),
                                             hash_of_stated_keys(schema, reference, keys)));
        if (child != MAP_ABSENT)
            return child;
    }
    return MAP_ABSENT;
}

/* An annotation's source stands between percent signs. */
static uint64_t follow_name(const struct xmi_reading *file, uint64_t path, struct slice step)
{
    const uint64_t whole = map_get(&file->steps,
                                   named_step(path, false, unescaped_hash(step, true), 0)),
                   twins = take_index(&step);
    const bool is_annotation = slice_length(step) > 1 && *step.start == '%' && step.end[-1] == '%';
    const struct slice name = {step.start + is_annotation, step.end - is_annotation};
    return whole != MAP_ABSENT
               ? whole
               : map_get(&file->steps,
                         named_step(path, is_annotation, unescaped_hash(name, true), twins));
}

static uint64_t follow(struct xmi_reading *file, uint64_t path, struct slice step)
{
    if (!slice_starts(step, "@"))
        return follow_name(file, path, step);
    step.start++;
    if (memchr(step.start, '[', slice_length(step)))
        return follow_keys(file, path, step);
    const uint64_t index = take_index(&step);
    return xmi_path_step(path, step, index);
}

bool xmi_find_alias(struct xmi_reading *file, struct slice text, uint64_t *alias)
{
    if (!slice_starts(text, "/")) {
        file->source->uses_ids = true;
        *alias = xmi_id_alias(text);
        return true;
    }
    text.start++;
    const struct slice root = take_until(&text, '/');
    uint64_t index = 0;
    if (slice_length(root) && !number_parse_id(root, &index))
        return false;
    *alias = xmi_path_step(0, slice_of(""), index);
    while (*alias != MAP_ABSENT && slice_length(text))
        *alias = follow(file, *alias, take_until(&text, '/'));
    return *alias != MAP_ABSENT;
}
