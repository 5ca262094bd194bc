/*
 * The namespaces that are in scope while a document is read. Expat could keep them, but it refuses
 * the prefixes xsi and xmi where a file does not declare them, and many real models do not.
 */
#ifndef MOLT_CORE_IO_XML_XML_NAMESPACES_H
#define MOLT_CORE_IO_XML_XML_NAMESPACES_H

#include "core/io/xml/xml.h"
#include "support/arena.h"

#define XMI_URI "http://www.omg.org/XMI"
#define XSI_URI "http://www.w3.org/2001/XMLSchema-instance"

enum {
    XML_BINDING_LIMIT = 2000
};

struct xml_binding {
    const char *prefix, *uri; /* the default namespace has an empty prefix */
    size_t depth;             /* of the element that declares it */
    struct arena mark;
};

/* All zeros is empty. */
struct xml_namespaces {
    struct xml_binding *bindings; /* the innermost last */
    size_t count, capacity;
    struct arena texts;

    const char **attributes; /* of the current element */
    size_t attribute_capacity;
    char *names;
    size_t name_capacity;
};

/*
 * Takes in the declarations of an element that has its `tag`, `written` and `depth`, and gives it
 * its `space`, `name` and `attributes`. Fails with MOLT_ERROR_MEMORY, with MOLT_ERROR_LIMIT, or
 * with MOLT_ERROR_INPUT and a name whose prefix is not declared in `*unbound`.
 */
molt_status xml_namespaces_enter(struct xml_namespaces *scope, struct xml_element *element,
                                 const char **unbound);
void xml_namespaces_leave(struct xml_namespaces *scope, size_t depth);
void xml_namespaces_release(struct xml_namespaces *scope);

/* The URI as the file spells it, or NULL. It is empty for no prefix and no default namespace. */
const char *xml_namespaces_find(const struct xml_namespaces *scope, struct slice prefix);

/* What stands before the colon; empty if there is none. */
struct slice xml_prefix(struct slice name);

/* Whether the attribute is xmlns or xmlns:PREFIX. */
bool xml_is_declaration(const char *name);

/* Each version of XMI has a namespace of its own. */
bool xml_is_xmi(const char *uri);

#endif
