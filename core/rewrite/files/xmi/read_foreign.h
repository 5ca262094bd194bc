/* What no metamodel describes is kept as XML: attributes of other namespaces, and extensions. */
#ifndef MOLT_CORE_REWRITE_FILES_XMI_READ_FOREIGN_H
#define MOLT_CORE_REWRITE_FILES_XMI_READ_FOREIGN_H

#include "core/rewrite/files/xmi/reading.h"

/* Those of an object, or of the wrapper, all of whose attributes are such. */
molt_status xmi_keep_foreign_attributes(struct xmi_reading *file, uint64_t id,
                                        const struct xml_element *element);

/* These two add an element such as <xmi:Extension>, or one within it, to the `extensions`. */
molt_status xmi_start_extension(struct xmi_reading *file, const struct xml_element *element,
                                bool is_outermost, size_t *start);
molt_status xmi_end_extension(struct xmi_reading *file, struct slice content, bool is_outermost,
                              size_t start);

/* Moves the `extensions` from that byte on into a note. */
molt_status xmi_keep_extensions(struct xmi_reading *file, uint64_t id, enum xmi_topic topic,
                                size_t start);

#endif
