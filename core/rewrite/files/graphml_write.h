/* The writer of a typed graph in GraphML. */
#ifndef MOLT_CORE_REWRITE_FILES_GRAPHML_WRITE_H
#define MOLT_CORE_REWRITE_FILES_GRAPHML_WRITE_H

#include "core/rewrite/files/common/saver.h"

/* A failure is left in the saver's status. */
void typed_graphml_write(struct saver *saver);

#endif
