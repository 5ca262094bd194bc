/* What is special about Ecore's own objects in a file: paths go by their names. */
#ifndef MOLT_CORE_REWRITE_FILES_XMI_ECORE_NAMES_H
#define MOLT_CORE_REWRITE_FILES_XMI_ECORE_NAMES_H

#include "core/rewrite/model/schema.h"

/* Types, each NOT_FOUND where the schema has no Ecore. */
struct ecore_types {
    unsigned element, named, annotation;
};

/* NOT_FOUND if the schema has no such type of Ecore. */
unsigned ecore_type(const struct schema *schema, const char *name);
struct ecore_types ecore_types_of(const struct schema *schema);

/* The attribute by which a path names such a child of such a parent: "name", "source" or NULL. */
const char *ecore_naming_attribute(const struct schema *schema, struct ecore_types types,
                                   unsigned parent, unsigned child);

/* "java.lang.String" for "EString", or NULL for what is no data type of Ecore. */
const char *ecore_java_class(const char *data_type);

#endif
