#include "core/io/xml/xml.h"

#include "core/io/xml/xml_encoding.h"
#include "core/io/xml/xml_namespaces.h"
#include "support/error.h"
#include "support/grow.h"

#include <expat.h>
#include <stdlib.h>

enum {
    /* Expat starts an unfinished comment or tag over with each chunk, so they must not be small. */
    CHUNK_BYTES = 1 << 20
};

struct buffer {
    char *bytes;
    size_t length, capacity;
};

struct document {
    XML_Parser parser;
    struct text_reader *text;
    const struct xml_handlers *handlers;
    struct xml_encoding encoding;
    struct xml_namespaces namespaces;
    struct buffer chunk, content;
    uint64_t lines_skipped;
    size_t depth;
    bool has_outside_dtd, checking_tag;
    molt_status status;
    molt_error *error;
};

static bool append(struct buffer *buffer, const char *bytes, size_t length)
{
    if (!grow_array(&buffer->bytes, &buffer->capacity, buffer->length + length + 1, 1))
        return false;
    memcpy(buffer->bytes + buffer->length, bytes, length);
    buffer->length += length;
    return true;
}

static uint64_t current_line(const struct document *document)
{
    return document->lines_skipped + XML_GetCurrentLineNumber(document->parser);
}

/* Expat may still call a handler or two after it has been stopped. */
static void stop_on(struct document *document, molt_status status)
{
    if (status >= 0)
        return;
    document->status = status;
    XML_StopParser(document->parser, XML_FALSE);
}

static void refuse_entity(struct document *document, struct slice name)
{
    if (document->status == MOLT_OK)
        stop_on(document, text_fail(document->text, current_line(document), document->error,
                                    "the entity '%s' is not one of XML's own, and molt loads no "
                                    "others; write its text in its place",
                                    slice_excerpt(name).text));
}

static void on_entity_declared(void *context, const char *name, int is_parameter, const char *value,
                               int length, const char *base, const char *system_id,
                               const char *public_id, const char *notation)
{
    (void)is_parameter, (void)value, (void)length, (void)base;
    (void)system_id, (void)public_id, (void)notation;
    refuse_entity(context, slice_of(name));
}

static void on_entity_skipped(void *context, const char *name, int is_parameter)
{
    (void)is_parameter;
    refuse_entity(context, slice_of(name));
}

static int on_outside_dtd(void *context)
{
    ((struct document *)context)->has_outside_dtd = true;
    return XML_STATUS_OK;
}

/* Where an outside DTD might declare an entity, expat drops it from an attribute without a word. */
static void on_markup(void *context, const char *markup, int length)
{
    struct document *document = context;
    const char *end = markup + length;
    while (document->checking_tag && (markup = memchr(markup, '&', (size_t)(end - markup)))) {
        struct slice name = {markup + 1, markup + 1};
        while (name.end < end && *name.end != ';')
            name.end++;
        static const char *const own[] = {"#", "amp;", "lt;", "gt;", "quot;", "apos;"};
        bool known = false;
        for (size_t i = 0; i < COUNT_OF(own); i++)
            known |= strncmp(name.start, own[i], strlen(own[i])) == 0;
        if (!known)
            refuse_entity(document, name);
        markup = name.end;
    }
}

static struct slice take_content(struct document *document)
{
    const char *start = document->content.length ? document->content.bytes : "";
    const struct slice content = {start, start + document->content.length};
    document->content.length = 0;
    return content;
}

static molt_status enter(struct document *document, struct xml_element *element)
{
    if (element->depth >= XML_DEPTH_LIMIT) {
        text_fail(document->text, element->line, document->error,
                  "elements are nested deeper than the limit of %d", XML_DEPTH_LIMIT);
        return MOLT_ERROR_LIMIT;
    }
    const char *unbound = "";
    molt_status status = xml_namespaces_enter(&document->namespaces, element, &unbound);
    if (status == MOLT_ERROR_INPUT)
        text_fail(document->text, element->line, document->error,
                  "this is not valid XML: no xmlns declares the prefix of '%s'",
                  slice_excerpt(slice_of(unbound)).text);
    else if (status == MOLT_ERROR_LIMIT)
        text_fail(document->text, element->line, document->error,
                  "more namespaces are declared than the limit of %d", XML_BINDING_LIMIT);
    else if (status < 0)
        error_from_status(document->error, status);
    return status;
}

static void on_start(void *context, const char *name, const char **attributes)
{
    struct document *document = context;
    if (document->has_outside_dtd) {
        document->checking_tag = true;
        XML_DefaultCurrent(document->parser);
        document->checking_tag = false;
    }
    if (document->status < 0)
        return;
    struct xml_element element = {.depth = document->depth++,
                                  .line = current_line(document),
                                  .tag = name,
                                  .written = attributes,
                                  .text_before = take_content(document)};
    molt_status status = enter(document, &element);
    if (status >= 0)
        status = document->handlers->start(document->handlers->context, &element, document->error);
    stop_on(document, status);
}

static void on_end(void *context, const char *name)
{
    (void)name;
    struct document *document = context;
    if (document->status < 0)
        return;
    stop_on(document, document->handlers->end(document->handlers->context, --document->depth,
                                              take_content(document), document->error));
    xml_namespaces_leave(&document->namespaces, document->depth);
}

static void on_text(void *context, const char *text, int length)
{
    struct document *document = context;
    if (document->status < 0)
        return;
    if (document->content.length > TEXT_HOLD_LIMIT) {
        text_fail(document->text, current_line(document), document->error,
                  "an element's text is longer than the limit of %d MiB", TEXT_HOLD_LIMIT >> 20);
        stop_on(document, MOLT_ERROR_LIMIT);
    } else if (!append(&document->content, text, (size_t)length)) {
        stop_on(document, error_from_status(document->error, MOLT_ERROR_MEMORY));
    }
}

static molt_status parse_chunk(struct document *document, bool last)
{
    int length = (int)document->chunk.length;
    document->chunk.length = 0;
    if (XML_Parse(document->parser, document->chunk.bytes, length, last) == XML_STATUS_OK ||
        document->status < 0)
        return document->status;
    enum XML_Error code = XML_GetErrorCode(document->parser);
    if (code == XML_ERROR_NO_MEMORY)
        return error_from_status(document->error, MOLT_ERROR_MEMORY);
    if (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN ||
        code == XML_ERROR_UNCLOSED_CDATA_SECTION)
        return text_fail(document->text, document->text->next.lines, document->error,
                         "the file ends before its XML does; it may be truncated");
    return text_fail(document->text, current_line(document), document->error,
                     "this is not valid XML at column %lu: %s%s",
                     XML_GetCurrentColumnNumber(document->parser) + 1, XML_ErrorString(code),
                     code == XML_ERROR_INVALID_TOKEN ? "; is there a bare & or <, or a curly quote?"
                                                     : "");
}

static molt_status parse_lines(struct document *document)
{
    struct slice line;
    molt_status status;
    /* XML allows nothing before its declaration, but a pasted file often has blanks there. */
    while ((status = text_next_line(document->text, &line, document->error)) == MOLT_OK &&
           (line.start = slice_trim(line).start) == line.end)
        document->lines_skipped++;
    if (status == MOLT_OK)
        status = xml_encoding_find(&document->encoding, document->text, &line, document->error);
    while (status == MOLT_OK) {
        status = xml_encoding_mend(&document->encoding, document->text, &line, document->error);
        if (status == MOLT_OK && (!append(&document->chunk, line.start, slice_length(line)) ||
                                  !append(&document->chunk, "\n", 1)))
            status = error_from_status(document->error, MOLT_ERROR_MEMORY);
        if (status == MOLT_OK && document->chunk.length >= CHUNK_BYTES)
            status = parse_chunk(document, false);
        if (status == MOLT_OK)
            status = text_next_line(document->text, &line, document->error);
    }
    return status < 0 ? status : parse_chunk(document, true);
}

molt_status xml_read(struct text_reader *text, const struct xml_handlers *handlers,
                     molt_error *error)
{
    /* The decoder gives UTF-8, whatever the declaration says. */
    XML_Parser parser = XML_ParserCreate("UTF-8");
    if (!parser)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    struct document document = {
        .parser = parser, .text = text, .handlers = handlers, .error = error};
    XML_SetUserData(parser, &document);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetEntityDeclHandler(parser, on_entity_declared);
    XML_SetSkippedEntityHandler(parser, on_entity_skipped);
    XML_SetNotStandaloneHandler(parser, on_outside_dtd);
    XML_SetDefaultHandlerExpand(parser, on_markup);
    text->line_limit = TEXT_HOLD_LIMIT; /* some programs write a document as one line */
    molt_status status = parse_lines(&document);
    XML_ParserFree(parser);
    xml_encoding_close(&document.encoding);
    xml_namespaces_release(&document.namespaces);
    free(document.chunk.bytes);
    free(document.content.bytes);
    return status;
}

const char *xml_attribute(const struct xml_element *element, const char *name)
{
    for (const char *const *pair = element->attributes; *pair; pair += 2)
        if (strcmp(pair[0], name) == 0)
            return pair[1];
    return NULL;
}
