/* Metamodels from .ecore files, as types of a rulebook. All calls are made within its builder. */
#ifndef MOLT_CORE_REWRITE_HENSHIN_ECORE_H
#define MOLT_CORE_REWRITE_HENSHIN_ECORE_H

#include "core/rewrite/henshin/built_in.h"
#include "core/rewrite/rules/rulebook.h"

/*
 * Adds the metamodel at `location`, unless the book has it, and all that it builds on. That is a
 * path from the folder of the file `beside`, or a namespace URI, which is looked for in the book's
 * metamodel paths, among the .ecore files of that folder and the one above, and among those that
 * are built in. Returns whether it was found, unless `required`.
 */
bool ecore_import(struct rulebook *book, const char *beside, const char *location, bool required);

/* Call it when a rule file has been read. It adds Ecore itself, if the metamodels build on it. */
void ecore_end_imports(struct rulebook *book);

/* Fails, and says where the metamodel may be put. */
_Noreturn void ecore_fail_missing(struct builder *builder, struct slice location);

/* The kind of value that a data type such as "EInt", "ELongObject" or "java.lang.Double" has. */
molt_value_kind ecore_kind(struct slice name, bool *may_be_null);

#endif
