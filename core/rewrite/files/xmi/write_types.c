#include "core/rewrite/files/xmi/write_types.h"

#include <limits.h>
#include <stdlib.h>

/* For the types of a .rules file that names no package. */
static const struct package own_package = {.uri = "urn:molt:model", .prefix = "model"};

static size_t package_of(const struct schema *schema, unsigned type)
{
    return size_min(schema->types.items[type].package, schema->packages.count);
}

static const struct xmi_note *prefix_as_read(const struct xmi_writing *writing, size_t package)
{
    return xmi_source_note(writing->source,
                           package < writing->schema->packages.count ? package : NOT_FOUND,
                           TOPIC_PREFIX);
}

static void mark_used(struct xmi_writing *writing, unsigned type)
{
    if (type != TYPE_ANY)
        writing->package_prefixes[package_of(writing->schema, type)] = "";
}

/* A file that was read gains only the namespaces that it needs. Returns whether a type is stated.
 */
static bool mark_used_packages(struct xmi_writing *writing)
{
    const struct schema *schema = writing->schema;
    if (!writing->source || !writing->containment) {
        for (size_t package = 0; package < schema->packages.count; package++)
            writing->package_prefixes[package] = "";
        for (unsigned type = 0; type < schema->types.count; type++)
            mark_used(writing, type);
        return true;
    }
    bool states_types = false;
    FOR_EACH_OWN_NODE (node, writing->graph) {
        const struct tree_place *place = &writing->containment->places[node];
        const unsigned type = typed_type(writing->graph, node);
        const bool is_nested = place->depth > 1;
        if (is_nested && schema->references.items[place->reference].target == type &&
            !xmi_source_note(writing->source, typed_id(writing->graph, node), TOPIC_STATED_TYPE))
            continue;
        mark_used(writing, type);
        states_types |= is_nested;
    }
    return states_types && !writing->source->has_xmi_types;
}

static bool declare(struct xmi_writing *writing, const char **prefix, const char *usual,
                    const char *uri)
{
    if ((*prefix = xmi_prefixes_find(&writing->prefixes, uri)))
        return true;
    *prefix = usual;
    return xmi_prefixes_add(&writing->prefixes, prefix, uri) >= 0;
}

/* With a slash at its end. */
static bool real_folder(const char *path, char real[PATH_MAX + 1])
{
    char folder[PATH_MAX];
    const char *slash = strrchr(path, '/');
    snprintf(folder, sizeof folder, "%.*s.", slash ? (int)(slash + 1 - path) : 0, path);
    if (!realpath(folder, real))
        return false;
    if (real[1])
        memcpy(real + strlen(real), "/", 2);
    return true;
}

static bool changes_folder(const struct xmi_writing *writing)
{
    char from[PATH_MAX + 1], to[PATH_MAX + 1];
    return !real_folder(writing->source->path, from) || !real_folder(writing->saver->path, to) ||
           strcmp(from, to) != 0;
}

static bool is_located(const struct xmi_source *source, const struct package *package)
{
    struct slice pairs = slice_of(source->locations ? source->locations : "");
    for (struct slice key; slice_length(key = slice_take_word(&pairs)); slice_take_word(&pairs))
        if (xmi_names_package(key, package))
            return true;
    return false;
}

/* Whether the package needs a schema location that the file did not have. */
static bool gains_location(const struct xmi_writing *writing, size_t index)
{
    const struct package *package = &writing->schema->packages.items[index];
    const struct xmi_source *source = writing->source;
    if (!package->path || !*package->uri || !writing->package_prefixes[index])
        return false;
    return !source || (!is_located(source, package) &&
                       (!prefix_as_read(writing, index) ||
                        (index >= source->packages_of_rules && changes_folder(writing))));
}

bool xmi_choose_prefixes(struct xmi_writing *writing)
{
    const struct xmi_source *source = writing->source;
    const size_t count = writing->schema->packages.count;
    if (!(writing->package_prefixes = (const char **)calloc(count + 1, sizeof(char *))))
        return false;
    bool whole = true, needs_xsi = mark_used_packages(writing) || (source && source->locations);
    for (size_t i = 0; whole && source && i < source->prefixes.count; i++)
        whole =
            xmi_prefixes_add(&writing->prefixes, &(const char *){source->prefixes.items[i].name},
                             source->prefixes.items[i].uri) >= 0;
    for (size_t i = 0; i < count; i++)
        needs_xsi |= gains_location(writing, i);
    writing->xsi = xmi_prefixes_find(&writing->prefixes, XSI_URI);
    whole = whole && declare(writing, &writing->xmi, "xmi", XMI_URI) &&
            (!needs_xsi || declare(writing, &writing->xsi, "xsi", XSI_URI));
    for (size_t i = 0; whole && i <= count; i++) {
        const struct package *package =
            i < count ? &writing->schema->packages.items[i] : &own_package;
        const struct xmi_note *note = prefix_as_read(writing, i);
        if (note)
            writing->package_prefixes[i] = note->text;
        else if (writing->package_prefixes[i] && *package->uri)
            whole = declare(writing, &writing->package_prefixes[i],
                            *package->prefix ? package->prefix : own_package.prefix, package->uri);
    }
    return whole;
}

/* The way from the folder of the file that is written to `target`, as a URI. */
static void put_way(const char *path, const char *target, FILE *stream)
{
    char real[PATH_MAX + 1];
    if (real_folder(path, real) && real[1]) {
        size_t shared = 0;
        for (size_t i = 0; real[i] && real[i] == target[i]; i++)
            shared = real[i] == '/' ? i + 1 : shared;
        for (const char *rest = real + shared; (rest = strchr(rest, '/')); rest++)
            fputs("../", stream);
        target += shared;
    }
    for (; *target; target++)
        fprintf(stream,
                is_letter(*target) || is_digit(*target) || strchr("/.-_", *target) ? "%c"
                                                                                   : "%%%02X",
                (unsigned char)*target);
}

static void put_slice(struct slice text, FILE *stream)
{
    for (const char *at = text.start; at < text.end; at++)
        xml_write_text(stream, (char[]){*at, 0});
}

/* A relative location would lead nowhere from another folder, so it is made anew. */
static void put_moved_locations(const struct xmi_writing *writing, FILE *stream)
{
    struct slice pairs = slice_of(writing->source->locations);
    const char *separator = "";
    for (struct slice uri; slice_length(uri = slice_take_word(&pairs)); separator = " ") {
        struct slice place = slice_take_word(&pairs);
        const char *mark = memchr(place.start, '#', slice_length(place)), *path = NULL;
        const struct slice file = {place.start, mark ? mark : place.end};
        FOR_EACH (package, writing->schema->packages)
            path = xmi_names_package(uri, package) ? package->path : path;
        fputs(separator, stream);
        put_slice(uri, stream);
        putc(' ', stream);
        if (path && !slice_starts(file, "/") && !slice_contains(file, ":")) {
            put_way(writing->saver->path, path, stream);
            place.start = file.end;
        }
        put_slice(place, stream);
    }
}

static void put_locations(const struct xmi_writing *writing, FILE *stream)
{
    bool is_open = writing->source && writing->source->locations;
    if (is_open) {
        fprintf(stream, " %s:schemaLocation=\"", writing->xsi);
        if (changes_folder(writing))
            put_moved_locations(writing, stream);
        else
            xml_write_text(stream, writing->source->locations);
    }
    FOR_EACH (package, writing->schema->packages) {
        if (!gains_location(writing, INDEX_IN(writing->schema->packages, package)))
            continue;
        fprintf(stream, is_open ? " %.0s" : " %s:schemaLocation=\"", writing->xsi);
        xml_write_text(stream, package->uri);
        putc(' ', stream);
        put_way(writing->saver->path, package->path, stream);
        is_open = true;
    }
    fputs(is_open ? "\"" : "", stream);
}

void xmi_put_declarations(const struct xmi_writing *writing, FILE *stream)
{
    const char *version = writing->source ? writing->source->version : "2.0";
    if (version) {
        fprintf(stream, " %s:version=\"", writing->xmi);
        xml_write_text(stream, version);
        putc('"', stream);
    }
    FOR_EACH (prefix, writing->prefixes) {
        fprintf(stream, " xmlns%s%s=\"", *prefix->name ? ":" : "", prefix->name);
        xml_write_text(stream, prefix->uri);
        putc('"', stream);
    }
    put_locations(writing, stream);
}

void xmi_put_type(const struct xmi_writing *writing, unsigned type, FILE *stream)
{
    const char *prefix = writing->package_prefixes[package_of(writing->schema, type)];
    if (prefix && *prefix)
        fprintf(stream, "%s:", prefix);
    fputs(writing->schema->types.items[type].name, stream);
}

static const char *xsi_prefix(const struct xmi_writing *writing, FILE *stream)
{
    if (!writing->xsi)
        fputs(" xmlns:xsi=\"" XSI_URI "\"", stream);
    return writing->xsi ? writing->xsi : "xsi";
}

void xmi_put_stated_type(const struct xmi_writing *writing, unsigned type, FILE *stream)
{
    const bool is_xmi = writing->source && writing->source->has_xmi_types;
    fprintf(stream, " %s:type=\"", is_xmi ? writing->xmi : xsi_prefix(writing, stream));
    xmi_put_type(writing, type, stream);
    putc('"', stream);
}

void xmi_put_nil(const struct xmi_writing *writing, FILE *stream)
{
    fprintf(stream, " %s:nil=\"true\"", xsi_prefix(writing, stream));
}
