/* The references of an XMI file, to its own objects and into other files, in their order. */
#ifndef MOLT_CORE_REWRITE_FILES_XMI_READ_LINKS_H
#define MOLT_CORE_REWRITE_FILES_XMI_READ_LINKS_H

#include "core/rewrite/files/xmi/reading.h"

/* An edge to the object that has that id, and lies in `from`. */
molt_status xmi_link_child(struct xmi_reading *file, uint64_t from, unsigned reference, uint64_t to,
                           uint64_t line);

/* The value of an XML attribute: paths, ids, and links such as "ecore:EClass other.ecore#//A". */
molt_status xmi_link_words(struct xmi_reading *file, uint64_t from, unsigned reference,
                           const struct xml_element *element, struct slice text);

/* An element that has an href or an xmi:idref. */
molt_status xmi_link_element(struct xmi_reading *file, uint64_t from, unsigned reference,
                             const struct xml_element *element, bool *leads_outside);

/* At the end of the file: follows the paths that led ahead, and adds the nodes of proxies. */
molt_status xmi_finish_links(struct xmi_reading *file);

#endif
