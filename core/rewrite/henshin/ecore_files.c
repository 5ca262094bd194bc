/* Finding the .ecore file that a path or a namespace URI means. Nothing is fetched from a network.
 */
#include "core/rewrite/henshin/ecore.h"

#include "core/rewrite/henshin/ecore_files.h"
#include "support/c_locale.h"
#include "support/error.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static bool declares(const struct element *element, const char *uri)
{
    const char *own = element_text(element, "nsURI");
    bool found = own && strcmp(own, uri) == 0;
    for (const struct element *child = element->children; child && !found; child = child->next)
        found = slice_among(slice_of(child->tag), "eSubpackages EPackage") && declares(child, uri);
    return found;
}

static struct tree *known_by_uri(const struct rulebook *book, const char *uri)
{
    FOR_EACH (metamodel, book->metamodels)
        if (declares(metamodel->tree->root, uri))
            return metamodel->tree;
    return NULL;
}

static struct tree *by_path(struct rulebook *book, const char *path, bool may_read)
{
    char real[PATH_MAX];
    struct stat about;
    if (!realpath(path, real) || stat(real, &about) != 0 || !S_ISREG(about.st_mode))
        return NULL;
    unsigned index = FIND_NAMED(book->metamodels, real);
    if (index != NOT_FOUND)
        return book->metamodels.items[index].tree;
    if (!may_read)
        return NULL;
    struct tree *tree = tree_load(&book->builder, path);
    *APPEND(&book->builder, book->metamodels) =
        (struct metamodel){builder_text(&book->builder, slice_of(real)), tree};
    return tree;
}

struct trial {
    struct builder builder;
    const char *path, *uri;
    bool fits;
};

static void try_file(void *context)
{
    struct trial *trial = context;
    trial->fits = declares(tree_load(&trial->builder, trial->path)->root, trial->uri);
}

static int is_ecore(const struct dirent *entry)
{
    const char *dot = strrchr(entry->d_name, '.');
    return dot && slice_is(slice_of(dot), ".ecore");
}

/* The first by name that declares the URI. One that cannot be read is passed over. */
static bool search_folder(const char *folder, const char *uri, char path[PATH_MAX])
{
    struct dirent **entries = NULL;
    int count = scandir(*folder ? folder : ".", &entries, is_ecore, c_alphasort);
    struct trial trial = {.path = path, .uri = uri};
    for (int i = 0; i < count; i++) {
        struct stat about;
        if (!trial.fits &&
            snprintf(path, PATH_MAX, "%s%s", folder, entries[i]->d_name) < PATH_MAX &&
            stat(path, &about) == 0 && S_ISREG(about.st_mode))
            builder_run(&trial.builder, try_file, &trial, NULL);
        arena_release(&trial.builder.arena);
        free(entries[i]);
    }
    free(entries);
    return trial.fits;
}

/* A location is a URI, in which a space is "%20". */
static const char *decoded(struct builder *builder, const char *location)
{
    char *text = builder_allocate(builder, strlen(location) + 1), *out = text;
    for (const char *at = location; *at; at++) {
        bool escaped = *at == '%' && strspn(at + 1, "0123456789abcdefABCDEF") >= 2;
        *out++ = (char)(escaped ? strtol((char[]){at[1], at[2], 0}, NULL, 16) : *at);
        at += escaped ? 2 : 0;
    }
    return text;
}

const char *location_path(struct builder *builder, const char *beside, const char *location)
{
    const char *slash = strrchr(beside, '/'), *name = decoded(builder, location);
    const char *folder = builder_text(builder, (struct slice){beside, slash ? slash + 1 : beside});
    return *name == '/' ? name : builder_join(builder, folder, name);
}

bool location_is_ecore(struct slice location)
{
    return slice_is(location, ECORE_URI) ||
           slice_is(location, "platform:/plugin/org.eclipse.emf.ecore/model/Ecore.ecore");
}

/* `place` is a folder, with a '/' at its end unless it is empty, or else an .ecore file. */
static struct tree *by_name_in(struct rulebook *book, const char *place, const char *name,
                               bool may_read)
{
    const char *slash = strrchr(place, '/'), *own = slash ? slash + 1 : place;
    if (*own)
        return strcmp(own, name) == 0 ? by_path(book, place, may_read) : NULL;
    return by_path(book, builder_join(&book->builder, place, name), may_read);
}

static struct tree *by_uri_in(struct rulebook *book, const char *place, const char *uri)
{
    char path[PATH_MAX];
    if (!*place || place[strlen(place) - 1] == '/')
        return search_folder(place, uri, path) ? by_path(book, path, true) : NULL;
    return declares(tree_load(&book->builder, place)->root, uri) ? by_path(book, place, true)
                                                                 : NULL;
}

/* Those that --metamodel names come first. */
static struct tree *among_files(struct rulebook *book, const char *beside, const char *location,
                                bool may_read)
{
    struct builder *builder = &book->builder;
    const char *path = location_path(builder, beside, location);
    struct tree *tree = by_path(book, path, may_read);
    if (tree)
        return tree;
    LIST_OF(const char *) places = {0};
    struct stat about;
    FOR_EACH (named, book->metamodel_paths)
        *APPEND(builder, places) = stat(*named, &about) == 0 && S_ISDIR(about.st_mode)
                                       ? builder_join(builder, *named, "/")
                                       : *named;
    *APPEND(builder, places) = location_path(builder, beside, "");
    *APPEND(builder, places) = location_path(builder, beside, "../");

    /* A path that leads nowhere is not looked for beside it, but one like "platform:/..." is. */
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    const size_t by_name = strchr(location, ':') ? places.count : book->metamodel_paths.count;
    for (size_t i = 0; !tree && strstr(name, ".ecore") && i < by_name; i++)
        tree = by_name_in(book, places.items[i], name, may_read);
    for (size_t i = 0; !tree && may_read && i < places.count; i++)
        tree = by_uri_in(book, places.items[i], location);
    return tree;
}

bool ecore_has_file(struct rulebook *book, const char *beside, const char *uri)
{
    const size_t known = book->metamodels.count;
    const bool found = among_files(book, beside, uri, true);
    book->metamodels.count = known;
    return found;
}

struct tree *ecore_locate(struct rulebook *book, const char *beside, const char *location,
                          bool may_read)
{
    const bool is_ecore_itself = location_is_ecore(slice_of(location));
    const char *uri = is_ecore_itself ? ECORE_URI : location;
    struct tree *tree = known_by_uri(book, uri);
    if (!tree && !is_ecore_itself)
        tree = among_files(book, beside, location, may_read);
    if (!tree && may_read && (tree = built_in_metamodel(&book->builder, uri)))
        *APPEND(&book->builder, book->metamodels) = (struct metamodel){tree->path, tree};
    return tree;
}

struct element *ecore_find(struct rulebook *book, const struct element *from, struct slice location,
                           struct slice fragment)
{
    const char *uri = builder_text(&book->builder, location);
    const struct tree *tree = *uri ? ecore_locate(book, from->tree->path, uri, false) : from->tree;
    return tree ? tree_find(tree, fragment) : NULL;
}
