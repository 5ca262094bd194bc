/* The writer of a typed graph in Giraph's lines. */
#ifndef MOLT_CORE_REWRITE_FILES_GIRAPH_WRITE_H
#define MOLT_CORE_REWRITE_FILES_GIRAPH_WRITE_H

#include "core/rewrite/files/common/saver.h"

/* A failure is left in the saver's status. */
void typed_giraph_write(struct saver *saver);

#endif
