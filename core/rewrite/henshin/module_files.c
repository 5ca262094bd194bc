#include "core/rewrite/henshin/module_files.h"

#include "core/rewrite/henshin/ecore_files.h"
#include "support/error.h"

#include <limits.h>
#include <stdlib.h>

static struct element *module_of(struct builder *builder, const struct tree *tree)
{
    struct element *root = tree->root;
    root = strcmp(root->tag, "XMI") == 0 && root->children ? root->children : root;
    element_point_at(root, builder);
    if (!slice_among(slice_of(root->tag), "Module TransformationSystem"))
        builder_fail(builder, "this is XML with the root <%s>, and not a Henshin module",
                     root->tag);
    return root;
}

static const char *without_links(struct builder *builder, const char *path)
{
    char real[PATH_MAX];
    return realpath(path, real) ? builder_text(builder, slice_of(real)) : path;
}

static const char *path_from(struct builder *builder, const struct element *from,
                             struct slice location)
{
    return without_links(builder,
                         location_path(builder, from->tree->path, builder_text(builder, location)));
}

struct reading {
    struct builder *builder;
    struct module_file *file;
};

static void read_other(void *context)
{
    const struct reading *reading = context;
    reading->file->root =
        module_of(reading->builder, tree_load(reading->builder, reading->file->path));
}

static void add_called(struct modules *modules, const struct element *unit, const char *name)
{
    struct builder *builder = modules->builder;
    struct references all = element_references(unit, name);
    for (struct slice location, fragment; references_next(&all, &location, &fragment);) {
        const char *path = slice_length(location) ? path_from(builder, unit, location) : NULL;
        if (!path || FIND_NAMED(modules->all, path) != NOT_FOUND)
            continue;
        struct module_file *file = APPEND(builder, modules->all);
        file->path = path;
        molt_error cause;
        const molt_status status =
            builder_run(builder, read_other, &(struct reading){builder, file}, &cause);
        if (status == MOLT_ERROR_MEMORY)
            builder_check(builder, error_from_status(builder->error, status));
        file->fault = status < 0 ? builder_text(builder, slice_of(cause.message)) : NULL;
    }
}

static void add_all_called(struct modules *modules, const struct element *module)
{
    static const char *const calls[] = {"subUnits", "subUnit", "if", "then", "else"};
    for (const struct element *child = module->children; child; child = child->next) {
        if (strcmp(child->tag, "subModules") == 0)
            add_all_called(modules, child);
        for (size_t i = 0; i < COUNT_OF(calls); i++)
            add_called(modules, child, calls[i]);
    }
}

void modules_read(struct modules *modules, struct text_reader *text)
{
    struct builder *builder = modules->builder;
    const struct tree *tree = tree_read(builder, text);
    const struct module_file first = {without_links(builder, tree->path),
                                      .root = module_of(builder, tree)};
    *APPEND(builder, modules->all) = first;
    for (size_t i = 0; i < modules->all.count; i++)
        if (modules->all.items[i].root)
            add_all_called(modules, modules->all.items[i].root);
}

struct element *modules_find(const struct modules *modules, const struct element *from,
                             struct slice location, struct slice fragment)
{
    if (!slice_length(location))
        return tree_find(from->tree, fragment);
    const unsigned index = FIND_NAMED(modules->all, path_from(modules->builder, from, location));
    if (index == NOT_FOUND)
        return NULL;
    const struct module_file *file = &modules->all.items[index];
    if (!file->root)
        builder_fail(modules->builder, "it calls a unit of another module: %s", file->fault);
    return tree_find(file->root->tree, fragment);
}
