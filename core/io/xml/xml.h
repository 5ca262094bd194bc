/*
 * XML as calls for each element, over the text decoder and expat. It reads nothing but the one
 * file: an outside DTD is passed over, and entities other than XML's own five are refused.
 */
#ifndef MOLT_CORE_IO_XML_XML_H
#define MOLT_CORE_IO_XML_XML_H

#include "core/io/text/text.h"

#include <stdio.h>

enum {
    XML_DEPTH_LIMIT = 1000
};

/* Its texts last until the handler returns. Every version of XMI counts as the namespace XMI_URI.
 */
struct xml_element {
    struct slice space; /* the URI of its namespace; may be empty */
    const char *name;   /* without a prefix */

    /* A name and a value in turn, up to NULL. A name in a namespace is "URI\nNAME". */
    const char *const *attributes;
    size_t depth; /* 0 for the root, and below XML_DEPTH_LIMIT */
    uint64_t line;

    /* As the file has them: with prefixes, and with the declarations of namespaces. */
    const char *tag;
    const char *const *written;
    const struct xml_namespaces *namespaces;
    struct slice text_before; /* since the last tag */
};

/* A failure ends the reading, and its message is passed on as it is. */
struct xml_handlers {
    molt_status (*start)(void *context, const struct xml_element *element, molt_error *error);

    /* `content` is the text since the last tag, which is all of it in an element with no child. */
    molt_status (*end)(void *context, size_t depth, struct slice content, molt_error *error);
    void *context;
};

/* Reads a whole document from a reader that is at its start. Faults name the file and line. */
molt_status xml_read(struct text_reader *text, const struct xml_handlers *handlers,
                     molt_error *error);

/* NULL if the element has no such attribute. */
const char *xml_attribute(const struct xml_element *element, const char *name);

#endif
