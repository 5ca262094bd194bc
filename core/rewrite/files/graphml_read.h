/* The reader of a typed graph in GraphML. */
#ifndef MOLT_CORE_REWRITE_FILES_GRAPHML_READ_H
#define MOLT_CORE_REWRITE_FILES_GRAPHML_READ_H

#include "core/rewrite/files/common/loader.h"

/* Call it once the root is seen, and give that to the handlers too. */
molt_status typed_graphml_begin(struct loader *loader, struct xml_handlers *handlers);

/* Takes the context of those handlers. */
void typed_graphml_release(void *context);

#endif
