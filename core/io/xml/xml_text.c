#include "core/io/xml/xml_text.h"

#include "core/io/text/encoding.h"

const char *xml_stated_type(const struct xml_element *element)
{
    const char *type = xml_attribute(element, XSI_URI "\ntype");
    return type ? type : xml_attribute(element, XMI_URI "\ntype");
}

const char *xml_without_prefix(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

/* XML 1.0 has no spelling for most control characters, nor for U+FFFE and U+FFFF. */
bool xml_can_hold(const char *text)
{
    for (const char *at = text; *at; at++)
        if ((unsigned char)*at < ' ' && !strchr("\t\n\r", *at))
            return false;
    return is_utf8(slice_of(text)) && !strstr(text, "\xef\xbf\xbe") &&
           !strstr(text, "\xef\xbf\xbf");
}

const char *xml_entity(char character)
{
    /* A parser would turn tabs and line ends into spaces. */
    static const char special[] = "&<>\"\t\n\r";
    static const char *const entities[] = {"&amp;", "&lt;",  "&gt;", "&quot;",
                                           "&#9;",  "&#10;", "&#13;"};
    const char *found = memchr(special, character, sizeof special - 1);
    return found ? entities[found - special] : NULL;
}

void xml_write_text(FILE *stream, const char *text)
{
    for (; *text; text++) {
        const char *entity = xml_entity(*text);
        if (entity)
            fputs(entity, stream);
        else
            putc(*text, stream);
    }
}
