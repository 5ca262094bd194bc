/* The values of attributes in an XMI file, and notes on how they are spelled. */
#ifndef MOLT_CORE_REWRITE_FILES_XMI_READ_VALUES_H
#define MOLT_CORE_REWRITE_FILES_XMI_READ_VALUES_H

#include "core/rewrite/files/xmi/reading.h"

/* For a list, an element has one item, and an XML attribute has words. */
molt_status xmi_read_value(struct xmi_reading *file, uint64_t id, unsigned attribute,
                           enum xmi_form form, struct slice text, uint64_t line);

/* Call it at the end of each object. */
molt_status xmi_finish_list(struct xmi_reading *file, uint64_t line);

#endif
