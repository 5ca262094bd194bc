/* Names and texts, as XML spells them. */
#ifndef MOLT_CORE_IO_XML_XML_TEXT_H
#define MOLT_CORE_IO_XML_XML_TEXT_H

#include "core/io/xml/xml_namespaces.h"

#define XMI_ID XMI_URI "\nid"

/* Its xsi:type or xmi:type, or NULL. */
const char *xml_stated_type(const struct xml_element *element);

const char *xml_without_prefix(const char *name);

/* Whether XML can hold the text at all, and that text as it may stand in content or in quotes. */
bool xml_can_hold(const char *text);
void xml_write_text(FILE *stream, const char *text);

/* What stands for the character there, or NULL if it stands for itself. */
const char *xml_entity(char character);

#endif
