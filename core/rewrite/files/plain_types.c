#include "core/rewrite/files/plain_types.h"

/* From `first` on, a reference that may link two nodes of the type; or else NOT_FOUND. */
static unsigned find_fitting(const struct rulebook *book, unsigned type, unsigned first)
{
    const struct schema *schema = &book->schema;
    for (unsigned index = first; index < schema->references.count; index++) {
        const struct reference *reference = &schema->references.items[index];
        if (!reference->derived && schema_is_a(schema, type, reference->owner) &&
            schema_is_a(schema, type, reference->target) &&
            (!book->plain_edge_type || strcmp(reference->name, book->plain_edge_type) == 0))
            return index;
    }
    return NOT_FOUND;
}

molt_status loader_plain_type(struct loader *loader, unsigned *type)
{
    const struct rulebook *book = loader->book;
    *type = NOT_FOUND;
    for (unsigned index = 0; index < book->schema.types.count; index++) {
        if (book->schema.types.items[index].abstract)
            continue;
        const bool fits = !book->plain_edge_type || find_fitting(book, index, 0) != NOT_FOUND;
        if (fits || *type == NOT_FOUND)
            *type = index;
        if (fits)
            break;
    }
    if (*type != NOT_FOUND)
        return MOLT_OK;
    return loader_fail(loader, 0, "its nodes have no types, and %s declares none to give them",
                       book->path);
}

/* A reference and its opposite are the same edges, and so leave no doubt. */
static void warn_of_rival(struct loader *loader, unsigned type, unsigned taken)
{
    const struct reference *references = loader->book->schema.references.items;
    unsigned rival = find_fitting(loader->book, type, taken + 1);
    if (rival != NOT_FOUND && rival == references[taken].opposite)
        rival = find_fitting(loader->book, type, rival + 1);
    if (rival != NOT_FOUND)
        text_warn(&loader->text,
                  "its edges have no types, and are taken as '%s', the first that fits; "
                  "--edge-type names another, such as '%s'",
                  references[taken].name, references[rival].name);
    loader->warned_of_edge_type = true;
}

molt_status loader_plain_reference(struct loader *loader, unsigned *reference)
{
    const struct rulebook *book = loader->book;
    unsigned type;
    molt_status status = loader_plain_type(loader, &type);
    if (status < 0)
        return status;
    *reference = find_fitting(book, type, 0);
    if (*reference == NOT_FOUND &&
        book->plain_edge_type) /* the nodes may have types of their own */
        *reference = FIND_NAMED(book->schema.references, book->plain_edge_type);
    if (*reference == NOT_FOUND)
        return loader_fail(loader, 0, "its edges have no types, and %s declares none from %s to %s",
                           book->path, book->schema.types.items[type].name,
                           book->schema.types.items[type].name);
    if (!book->plain_edge_type && !loader->warned_of_edge_type)
        warn_of_rival(loader, type, *reference);
    return MOLT_OK;
}
