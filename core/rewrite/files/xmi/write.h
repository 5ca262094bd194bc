/* The writer of a model in XMI. */
#ifndef MOLT_CORE_REWRITE_FILES_XMI_WRITE_H
#define MOLT_CORE_REWRITE_FILES_XMI_WRITE_H

#include "core/rewrite/files/common/saver.h"

/* A failure is left in the saver's status. */
void xmi_write(struct saver *saver);

#endif
