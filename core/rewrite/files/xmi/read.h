/* The reader of a model in XMI. */
#ifndef MOLT_CORE_REWRITE_FILES_XMI_READ_H
#define MOLT_CORE_REWRITE_FILES_XMI_READ_H

#include "core/rewrite/files/common/loader.h"

/* Call it once the root is seen, and give that to the handlers too. */
molt_status xmi_begin(struct loader *loader, struct xml_handlers *handlers);

/* Takes the context of those handlers. */
void xmi_release(void *context);

#endif
