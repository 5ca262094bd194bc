#include "core/rewrite/files/xmi/read_types.h"

#include "core/rewrite/henshin/ecore.h"

molt_status xmi_keep_prefix(struct xmi_reading *file, const char **prefix, const char *uri,
                            uint64_t line)
{
    struct xmi_prefixes *prefixes = &file->source->prefixes;
    if (prefixes->count >= XMI_PREFIX_LIMIT)
        return loader_fail(file->loader, line, "there are more namespaces than the limit of %d",
                           XMI_PREFIX_LIMIT);
    if (strcmp(*prefix, "xml") == 0)
        return MOLT_OK;
    if (!**prefix) { /* only the top element's default namespace can stay one */
        const unsigned index = FIND_NAMED(*prefixes, "");
        const bool stays = index != NOT_FOUND && strcmp(prefixes->items[index].uri, uri) == 0;
        *prefix = stays ? "" : "ns";
    }
    return xmi_fitted(file, xmi_prefixes_add(prefixes, prefix, uri) >= 0);
}

static bool add_locations(struct xmi_source *source, const char *more)
{
    const char *old = source->locations ? source->locations : "";
    if (*old && strstr(old, more))
        return true;
    const size_t room = strlen(old) + strlen(more) + 2;
    char *all = arena_allocate(&source->arena, room);
    if (all)
        snprintf(all, room, "%s%s%s", old, *old ? " " : "", more);
    return (source->locations = all) != NULL;
}

molt_status xmi_read_declarations(struct xmi_reading *file, const struct xml_element *element)
{
    struct xmi_source *source = file->source;
    if (element->attributes == element->written)
        return MOLT_OK;
    molt_status status = MOLT_OK;
    for (const char *const *pair = element->written; status >= 0 && *pair; pair += 2) {
        if (!xml_is_declaration(*pair) || !*pair[1])
            continue;
        const char *prefix = strchr(*pair, ':') ? xml_without_prefix(*pair) : "";
        status = element->depth
                     ? xmi_keep_prefix(file, &prefix, pair[1], element->line)
                     : xmi_fitted(file, xmi_prefixes_add(&source->prefixes, &prefix, pair[1]) >= 0);
        if (!file->has_stated_type && xml_is_xmi(pair[1]))
            source->has_xmi_types = strcmp(pair[1], XMI_URI) != 0;
    }
    const char *version = xml_attribute(element, XMI_URI "\nversion"),
               *locations = xml_attribute(element, XSI_URI "\nschemaLocation");
    if (status >= 0 && version && !source->version)
        status = xmi_fitted(
            file, (source->version = arena_text(&source->arena, version, strlen(version))) != NULL);
    return status >= 0 && locations ? xmi_fitted(file, add_locations(source, locations)) : status;
}

struct type_name {
    struct xmi_reading *file;
    struct slice prefix, name;
    const char *uri; /* NULL where the prefix is not declared */
    bool is_tag;
};

static void import_package(void *context)
{
    const struct type_name *sought = context;
    const struct xmi_source *source = sought->file->source;
    struct rulebook *book = sought->file->loader->book;
    struct slice pairs = slice_of(source->locations ? source->locations : "");
    for (struct slice key; slice_length(key = slice_take_word(&pairs));) {
        struct slice place = slice_take_word(&pairs);
        const char *mark = memchr(place.start, '#', slice_length(place));
        place.end = mark ? mark : place.end;
        if (slice_is(key, sought->uri) &&
            ecore_import(book, source->path, builder_text(&book->builder, place), false))
            return;
    }
    ecore_import(book, source->path, builder_text(&book->builder, slice_of(sought->uri)), false);
}

/* How closely a type's package must fit. A type that belongs to no package fits any. */
enum fit {
    FIT_URI,
    FIT_PREFIX,
    FIT_ANY
};

static unsigned find_type(const struct schema *schema, const struct type_name *sought, enum fit fit)
{
    unsigned found = NOT_FOUND;
    for (unsigned type = TYPE_ANY + 1; type < schema->types.count; type++) {
        const unsigned package = schema->types.items[type].package;
        if (!slice_equals(slice_of(schema->types.items[type].name), sought->name))
            continue;
        if (package != NOT_FOUND &&
            (fit == FIT_URI
                 ? xmi_names_package(slice_of(sought->uri), &schema->packages.items[package])
                 : slice_is(sought->prefix, schema->packages.items[package].prefix)))
            return type;
        found = found == NOT_FOUND && (package == NOT_FOUND || fit == FIT_ANY) ? type : found;
    }
    return found;
}

static bool has_package(const struct schema *schema, const char *uri)
{
    FOR_EACH (package, schema->packages)
        if (slice_is(slice_of(uri), package->uri))
            return true;
    return false;
}

static molt_status refuse_type(const struct type_name *sought, uint64_t line)
{
    struct loader *loader = sought->file->loader;
    const struct schema *schema = sought->file->schema;
    const struct excerpt name = slice_excerpt(sought->name);
    bool has_own_types = false;
    for (size_t type = TYPE_ANY + 1; type < schema->types.count; type++)
        has_own_types |= schema->types.items[type].package == NOT_FOUND;
    if (!sought->uri || !*sought->uri || has_package(schema, sought->uri) ||
        (has_own_types && !sought->is_tag))
        return loader_unknown(loader, line, "type", name.text,
                              NEAREST_NAMED(schema->types, name.text));
    return loader_fail(loader, line,
                       "cannot find the metamodel '%.200s', which the type '%s' is from; put its "
                       ".ecore file beside the model, or name it with --metamodel",
                       sought->uri, name.text);
}

static molt_status search(struct type_name *sought, uint64_t line, unsigned *type)
{
    struct xmi_reading *file = sought->file;
    struct loader *loader = file->loader;
    const bool has_space = sought->uri && *sought->uri;
    if (has_space && strcmp(sought->uri, ECORE_URI) == 0 &&
        slice_equals(sought->name, slice_of("EObject"))) {
        *type = TYPE_ANY;
        return MOLT_OK;
    }
    *type = find_type(file->schema, sought, has_space ? FIT_URI : FIT_PREFIX);
    if (*type == NOT_FOUND && has_space && !has_package(file->schema, sought->uri)) {
        molt_status status =
            builder_run(&loader->book->builder, import_package, sought, loader->error);
        molt_status followed = typed_follow_schema(loader->graph);
        if (status < 0 || followed < 0)
            return status < 0 ? status : error_from_status(loader->error, followed);
        file->ecore = ecore_types_of(file->schema);
        *type = find_type(file->schema, sought, FIT_URI);
    }
    if (*type == NOT_FOUND && !sought->is_tag)
        *type = find_type(file->schema, sought, has_space ? FIT_PREFIX : FIT_ANY);
    return *type == NOT_FOUND ? refuse_type(sought, line) : MOLT_OK;
}

/* A package is written under the first prefix that the file has for it. */
static molt_status note_prefix(const struct type_name *sought, unsigned type, uint64_t line)
{
    struct xmi_reading *file = sought->file;
    const unsigned package = file->schema->types.items[type].package;
    if (type == TYPE_ANY || !sought->uri || !*sought->uri ||
        xmi_source_note(file->source, package, TOPIC_PREFIX))
        return MOLT_OK;
    const char *prefix = loader_terminate(file->loader, sought->prefix);
    molt_status status =
        prefix ? xmi_keep_prefix(file, &prefix, sought->uri, line) : MOLT_ERROR_MEMORY;
    return status < 0 ? status
                      : xmi_fitted(file, xmi_source_add_note(file->source, package, TOPIC_PREFIX,
                                                             FORM_ABSENT, prefix, strlen(prefix)));
}

molt_status xmi_read_type(struct xmi_reading *file, const struct xml_element *element,
                          struct slice name, unsigned *type)
{
    const struct slice prefix = xml_prefix(name);
    struct type_name sought = {file,
                               prefix,
                               {prefix.end + (slice_length(prefix) != 0), name.end},
                               xml_namespaces_find(element->namespaces, prefix),
                               name.start == element->tag};
    const uint64_t key = hash_integer(hash_bytes(name.start, slice_length(name))) +
                         (sought.uri ? hash_bytes(sought.uri, strlen(sought.uri)) : 0),
                   known = map_get(&file->types, key);
    if (known != MAP_ABSENT) {
        *type = (unsigned)known;
        return MOLT_OK;
    }
    molt_status status = search(&sought, element->line, type);
    if (status < 0 || (status = note_prefix(&sought, *type, element->line)) < 0)
        return status;
    return xmi_fitted(file, map_put(&file->types, key, *type, &file->loader->heap));
}

molt_status xmi_read_stated_type(struct xmi_reading *file, const struct xml_element *element,
                                 unsigned *type)
{
    const char *stated = xml_stated_type(element);
    if (!stated)
        return MOLT_OK;
    if (!file->has_stated_type)
        file->source->has_xmi_types = xml_attribute(element, XMI_URI "\ntype") != NULL;
    file->has_stated_type = true;
    return xmi_read_type(file, element, slice_of(stated), type);
}
