/* Writes the nodes of a typed graph as a table: `node,type`, and a column for each attribute. */
#ifndef MOLT_CORE_REWRITE_FILES_CSV_WRITE_H
#define MOLT_CORE_REWRITE_FILES_CSV_WRITE_H

#include "core/rewrite/files/common/saver.h"

void node_table_write(struct saver *saver);

#endif
