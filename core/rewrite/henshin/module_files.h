/* A .henshin file, and all the others whose units it calls. */
#ifndef MOLT_CORE_REWRITE_HENSHIN_MODULE_FILES_H
#define MOLT_CORE_REWRITE_HENSHIN_MODULE_FILES_H

#include "core/rewrite/henshin/tree.h"

struct module_file {
    const char *path;     /* with no links in it, if it exists */
    struct element *root; /* NULL if it cannot be read */
    const char *fault;    /* why not */
};

struct modules {
    struct builder *builder;
    LIST_OF(struct module_file) all; /* the one that was asked for comes first */
};

/* These are called within the builder. This fails only for the first file. */
void modules_read(struct modules *modules, struct text_reader *text);

/* The element that `from` refers to, or NULL. It fails if the file of that could not be read. */
struct element *modules_find(const struct modules *modules, const struct element *from,
                             struct slice location, struct slice fragment);

#endif
