/*
 * The ways in which an XMI file refers to its own objects. Each comes to an alias: the hash of an
 * id, or of a path by positions such as "//@items.0". A step by keys, "@items[name='a']", or by an
 * Ecore name, "Book", is looked up among the objects that have been read.
 */
#ifndef MOLT_CORE_REWRITE_FILES_XMI_READ_PATHS_H
#define MOLT_CORE_REWRITE_FILES_XMI_READ_PATHS_H

#include "core/rewrite/files/xmi/reading.h"

uint64_t xmi_id_alias(struct slice id);

/* The step to a root starts from 0, and has an empty reference. */
uint64_t xmi_path_step(uint64_t path, struct slice reference, uint64_t index);

/* Makes the steps by keys and by name to a child known. False when memory runs out. */
bool xmi_add_steps(struct xmi_reading *file, const struct xmi_object *parent, unsigned reference,
                   const struct xmi_object *child, const struct xml_element *element);

/* Of a path or an id. False for a path that leads to no object so far. */
bool xmi_find_alias(struct xmi_reading *file, struct slice text, uint64_t *alias);

#endif
