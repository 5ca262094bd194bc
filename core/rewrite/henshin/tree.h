/* A small XML file as a tree, with the ways in which EMF refers to its elements. */
#ifndef MOLT_CORE_REWRITE_HENSHIN_TREE_H
#define MOLT_CORE_REWRITE_HENSHIN_TREE_H

#include "core/io/text/text.h"
#include "core/rewrite/expression/builder.h"

struct element {
    const char *tag;
    const char *kind;              /* its xsi:type without the prefix, or else its tag */
    const char *const *attributes; /* as in struct xml_element */
    uint64_t line;
    struct tree *tree;
    struct element *parent, *children, *next;
    struct element *same_bucket; /* among those with an xmi:id */
    unsigned meaning;            /* its index in whatever it has become, or NOT_FOUND */
};

enum {
    TREE_BUCKETS = 1024
};

struct tree {
    const char *path;
    struct element *root;
    bool is_built_in;
    struct element *by_id[TREE_BUCKETS];
};

/* These are called within the builder. */
struct tree *tree_read(struct builder *builder, struct text_reader *text);
struct tree *tree_load(struct builder *builder, const char *path);

/* Adds a last child, or the root. It keeps the strings, and skips attributes whose value is NULL.
 */
struct element *tree_add(struct builder *builder, struct tree *tree, struct element *parent,
                         const char *tag, const char *kind, const char *const (*attributes)[2],
                         size_t count);

/* Makes the element the place that the builder's faults are reported at. */
void element_point_at(const struct element *element, struct builder *builder);

/* NULL if it has no such attribute. */
const char *element_text(const struct element *element, const char *name);

/* Its `name`, or "" if it has none. */
const char *element_name(const struct element *element);

bool element_flag(const struct element *element, const char *name, bool fallback);

static inline bool element_is(const struct element *element, const char *kind)
{
    return strcmp(element->kind, kind) == 0;
}

/* The first with that tag among an element and its later siblings. All may be NULL. */
struct element *element_from(struct element *element, const char *tag);

static inline struct element *element_child(const struct element *element, const char *tag)
{
    return element ? element_from(element->children, tag) : NULL;
}

#define FOR_EACH_CHILD(child, parent, tag)                                                         \
    for (struct element * (child) = element_child(parent, tag); (child);                           \
         (child) = element_from((child)->next, tag))

/* The element of an id, or of a path such as "//Type/feature" or "//@units.2". NULL if none. */
struct element *tree_find(const struct tree *tree, struct slice fragment);

/* The references under one name, as words of an attribute or as children with an href. */
struct references {
    struct slice words;
    struct element *child;
    const char *name;
};

struct references element_references(const struct element *element, const char *name);

/* Gives the part before the '#', which is empty within one file, and the part after it. */
bool references_next(struct references *references, struct slice *location, struct slice *fragment);

#endif
