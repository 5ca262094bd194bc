/* The values of attributes in an XMI file that is written, as they were read while they are so. */
#ifndef MOLT_CORE_REWRITE_FILES_XMI_WRITE_VALUES_H
#define MOLT_CORE_REWRITE_FILES_XMI_WRITE_VALUES_H

#include "core/rewrite/files/xmi/writing.h"

/* Those that are XML attributes. Returns whether some are left that need elements of their own. */
bool xmi_put_values(struct xmi_writing *writing, molt_node node, FILE *stream);
void xmi_put_value_elements(struct xmi_writing *writing, molt_node node, int indent, FILE *stream);

/* The text that a single value is written as or implied to be, or NULL for null. */
const char *xmi_value_text(struct xmi_writing *writing, molt_node node, unsigned attribute,
                           struct short_text *digits);

#endif
