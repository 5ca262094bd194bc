/* The types that nodes and edges get where a file gives them none. */
#ifndef MOLT_CORE_REWRITE_FILES_PLAIN_TYPES_H
#define MOLT_CORE_REWRITE_FILES_PLAIN_TYPES_H

#include "core/rewrite/files/common/loader.h"

/* The first that is declared, or the first that the book's `plain_edge_type` links to itself. */
molt_status loader_plain_type(struct loader *loader, unsigned *type);

/* The book's `plain_edge_type`, or else the first that fits, with a warning if another does too. */
molt_status loader_plain_reference(struct loader *loader, unsigned *reference);

#endif
