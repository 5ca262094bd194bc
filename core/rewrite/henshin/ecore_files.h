/* Finding .ecore files, and the elements in them. */
#ifndef MOLT_CORE_REWRITE_HENSHIN_ECORE_FILES_H
#define MOLT_CORE_REWRITE_HENSHIN_ECORE_FILES_H

#include "core/rewrite/henshin/tree.h"
#include "core/rewrite/rules/rulebook.h"

/* The tree of a metamodel, which it reads only if `may_read`; or else NULL. */
struct tree *ecore_locate(struct rulebook *book, const char *beside, const char *location,
                          bool may_read);

/* Whether an .ecore file declares that URI, where ecore_locate would look. */
bool ecore_has_file(struct rulebook *book, const char *beside, const char *uri);

/* Whether the location is Ecore's URI, or that of its file in Eclipse. */
bool location_is_ecore(struct slice location);

/* The path that a location stands for in the file `beside`. */
const char *location_path(struct builder *builder, const char *beside, const char *location);

/* An element of a metamodel that the book has, as `from` refers to it. NULL if there is none. */
struct element *ecore_find(struct rulebook *book, const struct element *from, struct slice location,
                           struct slice fragment);

#endif
