#include "core/rewrite/files/common/saver.h"

#include "core/graph/store/stopping.h"
#include "core/io/xml/xml_text.h"
#include "datastructures/vector/sort.h"
#include "support/c_locale.h"
#include "support/error.h"

#include <stdarg.h>

struct node_writing {
    struct saver *saver;
    void (*write)(void *context, molt_node node, FILE *stream);
    void *context;
    size_t next;
};

static molt_status write_next(void *context, FILE *stream, molt_error *error)
{
    (void)error;
    struct node_writing *writing = context;
    molt_node node = node_set_next(&writing->saver->graph->members[TYPE_ANY], writing->next);
    if (node == MOLT_NO_NODE)
        return MOLT_UNCHANGED;
    writing->next = node + (size_t)1;
    writing->write(writing->context, node, stream);
    return writing->saver->status;
}

void saver_write_nodes(struct saver *saver,
                       void (*write)(void *context, molt_node node, FILE *stream), void *context)
{
    if (saver->status >= 0)
        saver->status = gathered_output_write(saver->graph->cluster, saver->stream, write_next,
                                              &(struct node_writing){saver, write, context, 0},
                                              graph_stop(saver->graph->store), saver->error);
}

void saver_print(const struct saver *saver, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (saver->stream)
        c_vfprintf(saver->stream, format, arguments);
    va_end(arguments);
}

static bool note_end(void *context, molt_node node)
{
    struct saver *saver = context;
    buffer_put(&saver->ends, &(uint64_t){typed_id(saver->graph, node)}, sizeof(uint64_t));
    return true;
}

const uint64_t *saver_ends(struct saver *saver, const struct reference *reference, molt_node node,
                           size_t *count)
{
    saver->ends.size = 0;
    *count = 0;
    if (reference->derived || !node_set_has(&saver->graph->members[reference->owner], node))
        return NULL;
    const bool is_ordered = typed_is_ordered(saver->graph, reference->edge, reference->direction);
    if (!is_ordered)
        typed_visit_ends(saver->graph, reference->edge, reference->direction, node, note_end,
                         saver);
    else if (end_list_fill(&saver->ordered, saver->graph, reference_link(reference), node))
        for (size_t i = 0; i < saver->ordered.count; i++)
            note_end(saver, saver->ordered.ends[i].node);
    else
        saver->ends.failed = true;
    if (saver->ends.failed)
        saver->status = error_from_status(saver->error, MOLT_ERROR_MEMORY);
    *count = saver->ends.size / sizeof(uint64_t);
    if (*count > 1 && !is_ordered)
        keys_sort(saver->ends.bytes, *count, true);
    return (const uint64_t *)saver->ends.bytes;
}

const char *xml_spelling(molt_value value, struct short_text *digits)
{
    const char *text = value_text(value, digits);
    if (value.kind == MOLT_REAL && !text[strspn(text, "-0123456789")])
        text_append(digits->text, sizeof digits->text, ".0");
    return text;
}

const char *saver_xml_text(struct saver *saver, molt_value value, struct short_text *digits)
{
    const char *text = xml_spelling(value, digits);
    if (!xml_can_hold(text))
        saver->status = error_set(
            saver->error, MOLT_ERROR_INPUT,
            "'%s' has invalid UTF-8, or a control character that XML cannot hold but .json can",
            slice_excerpt(slice_of(text)).text);
    return text;
}
