/* The metamodels that need no file: Ecore itself, and Henshin's Trace. */
#ifndef MOLT_CORE_REWRITE_HENSHIN_BUILT_IN_H
#define MOLT_CORE_REWRITE_HENSHIN_BUILT_IN_H

#include "core/rewrite/henshin/tree.h"

#define ECORE_URI "http://www.eclipse.org/emf/2002/Ecore"
#define TRACE_URI "http://www.eclipse.org/emf/2011/Henshin/Trace"

/* On an attribute that reads as another, of this name, while it is null. */
#define FALLS_BACK_ON "\nfallsBackOn"

/* The tree that its .ecore file would give, with the URI for a path. NULL for any other URI. */
struct tree *built_in_metamodel(struct builder *builder, const char *uri);

#endif
