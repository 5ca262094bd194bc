/* The namespaces of an XMI file that is written, and the names of types in it. */
#ifndef MOLT_CORE_REWRITE_FILES_XMI_WRITE_TYPES_H
#define MOLT_CORE_REWRITE_FILES_XMI_WRITE_TYPES_H

#include "core/rewrite/files/xmi/writing.h"

/* Gives each package that is used a prefix. False when memory runs out. */
bool xmi_choose_prefixes(struct xmi_writing *writing);

/* The attributes of the top element: the version, the namespaces and the schema locations. */
void xmi_put_declarations(const struct xmi_writing *writing, FILE *stream);

/* Such as "shop:Book". */
void xmi_put_type(const struct xmi_writing *writing, unsigned type, FILE *stream);

/* These two write an attribute: xsi:type or xmi:type, and xsi:nil. */
void xmi_put_stated_type(const struct xmi_writing *writing, unsigned type, FILE *stream);
void xmi_put_nil(const struct xmi_writing *writing, FILE *stream);

#endif
