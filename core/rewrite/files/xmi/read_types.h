/* From a name in an XMI file to a type, whose metamodel is imported where the rules lack it. */
#ifndef MOLT_CORE_REWRITE_FILES_XMI_READ_TYPES_H
#define MOLT_CORE_REWRITE_FILES_XMI_READ_TYPES_H

#include "core/rewrite/files/xmi/reading.h"

/* Takes in what the element says of the whole file: its namespaces, version and schema locations.
 */
molt_status xmi_read_declarations(struct xmi_reading *file, const struct xml_element *element);

/* Sets `*prefix` to the one under which the URI will be written. */
molt_status xmi_keep_prefix(struct xmi_reading *file, const char **prefix, const char *uri,
                            uint64_t line);

/* `name` is such as "shop:Book", and stands in that element. The schema may grow. */
molt_status xmi_read_type(struct xmi_reading *file, const struct xml_element *element,
                          struct slice name, unsigned *type);

/* The same for its xsi:type or xmi:type. It leaves `*type` as it is where there is none. */
molt_status xmi_read_stated_type(struct xmi_reading *file, const struct xml_element *element,
                                 unsigned *type);

#endif
