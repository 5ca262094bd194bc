#include "core/rewrite/henshin/tree.h"

#include "core/io/xml/xml_text.h"
#include "support/error.h"
#include "support/hash.h"

#include <stdlib.h>

/* Expat's handlers cannot be left by a jump, so these allocate without the builder. */
struct growth {
    struct arena *arena;
    struct tree *tree;
    struct element *open,
        *closed; /* the innermost open element, and the last one that was closed */
};

static const char *copy_text(struct arena *arena, const char *text)
{
    return arena_text(arena, text, strlen(text));
}

static size_t bucket_of(struct slice id)
{
    return hash_bytes(id.start, slice_length(id)) % TREE_BUCKETS;
}

static const char *id_of(const struct element *element)
{
    return xml_attribute(&(struct xml_element){.attributes = element->attributes}, XMI_ID);
}

static molt_status on_start(void *context, const struct xml_element *read, molt_error *error)
{
    struct growth *growth = context;
    size_t count = 0;
    while (read->attributes[count])
        count++;
    struct element *element = arena_allocate(growth->arena, sizeof *element);
    const char **attributes = arena_allocate(growth->arena, (count + 1) * sizeof *attributes);
    const char *tag = copy_text(growth->arena, read->name);
    bool whole = element && attributes && tag;
    for (size_t i = 0; whole && i < count; i++)
        whole = (attributes[i] = copy_text(growth->arena, read->attributes[i])) != NULL;
    if (!whole)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    const char *type = xml_stated_type(&(struct xml_element){.attributes = attributes});
    *element = (struct element){tag,
                                type ? xml_without_prefix(type) : tag,
                                attributes,
                                read->line,
                                growth->tree,
                                growth->open,
                                .meaning = NOT_FOUND};
    *(!growth->open            ? &growth->tree->root
      : growth->open->children ? &growth->closed->next
                               : &growth->open->children) = element;
    growth->open = element;
    if (id_of(element)) {
        struct element **bucket = &growth->tree->by_id[bucket_of(slice_of(id_of(element)))];
        element->same_bucket = *bucket;
        *bucket = element;
    }
    return MOLT_OK;
}

static molt_status on_end(void *context, size_t depth, struct slice content, molt_error *error)
{
    (void)depth, (void)content, (void)error;
    struct growth *growth = context;
    growth->closed = growth->open;
    growth->open = growth->open->parent;
    return MOLT_OK;
}

static molt_status grow(struct builder *builder, struct tree *tree, struct text_reader *text)
{
    struct growth growth = {&builder->arena, .tree = tree};
    return xml_read(text, &(struct xml_handlers){on_start, on_end, &growth}, builder->error);
}

static struct tree *plant(struct builder *builder, const char *path)
{
    struct tree *tree = builder_allocate(builder, sizeof *tree);
    tree->path = builder_text(builder, slice_of(path));
    return tree;
}

struct tree *tree_read(struct builder *builder, struct text_reader *text)
{
    struct tree *tree = plant(builder, text->name);
    builder_check(builder, grow(builder, tree, text));
    return tree;
}

struct tree *tree_load(struct builder *builder, const char *path)
{
    struct tree *tree = plant(builder, path);
    struct text_reader text;
    molt_status status = text_open(&text, path, NULL, NULL, builder->error);
    if (status >= 0)
        status = grow(builder, tree, &text);
    text_close(&text);
    builder_check(builder, status);
    return tree;
}

struct element *tree_add(struct builder *builder, struct tree *tree, struct element *parent,
                         const char *tag, const char *kind, const char *const (*attributes)[2],
                         size_t count)
{
    const char **kept = builder_allocate(builder, (2 * count + 1) * sizeof *kept), **end = kept;
    for (size_t i = 0; i < count; i++) {
        if (attributes[i][1]) {
            *end++ = attributes[i][0];
            *end++ = attributes[i][1];
        }
    }
    struct element **place = parent ? &parent->children : &tree->root;
    while (*place)
        place = &(*place)->next;
    *place = builder_allocate(builder, sizeof **place);
    **place = (struct element){tag, kind, kept, 0, tree, parent, .meaning = NOT_FOUND};
    return *place;
}

void element_point_at(const struct element *element, struct builder *builder)
{
    builder->place = (struct place){element->tree->path, element->line, 0};
}

const char *element_text(const struct element *element, const char *name)
{
    return xml_attribute(&(struct xml_element){.attributes = element->attributes}, name);
}

const char *element_name(const struct element *element)
{
    const char *name = element_text(element, "name");
    return name ? name : "";
}

bool element_flag(const struct element *element, const char *name, bool fallback)
{
    const char *text = element_text(element, name);
    return text ? slice_among(slice_trim(slice_of(text)), "true 1") : fallback;
}

struct element *element_from(struct element *element, const char *tag)
{
    while (element && strcmp(element->tag, tag) != 0)
        element = element->next;
    return element;
}

static bool spells(struct slice text, const char *word)
{
    return slice_equals(text, slice_of(word));
}

/* One step of a path: a name, "@tag", "@tag.index", or among several roots an index. */
static struct element *step_down(const struct element *parent, struct slice step)
{
    const bool by_tag = *step.start == '@', by_index = !parent->parent && is_digit(*step.start);
    const char *dot = by_tag ? memchr(step.start, '.', slice_length(step)) : NULL;
    struct slice word = {step.start + by_tag, dot ? dot : step.end};
    unsigned long index = dot || by_index ? strtoul(dot ? dot + 1 : step.start, NULL, 10) : 0;
    for (struct element *child = parent->children; child; child = child->next)
        if ((by_index || spells(word, by_tag ? child->tag : element_name(child))) && !index--)
            return child;
    return NULL;
}

struct element *tree_find(const struct tree *tree, struct slice fragment)
{
    struct element *element = tree->root;
    if (!slice_starts(fragment, "/")) {
        element = tree->by_id[bucket_of(fragment)];
        while (element && !spells(fragment, id_of(element)))
            element = element->same_bucket;
        return element;
    }
    const bool has_many_roots = strcmp(element->tag, "XMI") == 0;
    for (const char *at = fragment.start + 1, *end; element && at <= fragment.end; at = end + 1) {
        end = memchr(at, '/', (size_t)(fragment.end - at));
        end = end ? end : fragment.end;
        if (at == fragment.start + 1 && (at == end || !has_many_roots))
            element = has_many_roots ? element->children : element;
        else if (at < end)
            element = step_down(element, (struct slice){at, end});
    }
    return element;
}

struct references element_references(const struct element *element, const char *name)
{
    const char *words = element_text(element, name);
    return (struct references){slice_of(words ? words : ""), element_child(element, name), name};
}

bool references_next(struct references *references, struct slice *location, struct slice *fragment)
{
    struct slice word = slice_take_word(&references->words);
    /* The kind of the target may stand before it, as in "ecore:EClass other.ecore#//Type". */
    if (memchr(word.start, ':', slice_length(word)) && !memchr(word.start, '#', slice_length(word)))
        word = slice_take_word(&references->words);
    if (!slice_length(word)) {
        if (!references->child)
            return false;
        const char *href = element_text(references->child, "href");
        word = slice_of(href ? href : "");
        references->child = element_from(references->child->next, references->name);
    }
    const char *mark = memchr(word.start, '#', slice_length(word));
    *location = (struct slice){word.start, mark ? mark : word.start};
    *fragment = (struct slice){mark ? mark + 1 : word.start, word.end};
    return true;
}
