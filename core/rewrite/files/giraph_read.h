/* The reader of a typed graph in Giraph's lines. */
#ifndef MOLT_CORE_REWRITE_FILES_GIRAPH_READ_H
#define MOLT_CORE_REWRITE_FILES_GIRAPH_READ_H

#include "core/rewrite/files/common/loader.h"

molt_status typed_giraph_read(struct loader *loader);

#endif
