#include "core/io/writers/writer.h"

#include "core/io/xml/xml_text.h"
#include "support/error.h"
#include "support/parameters.h"

#include <math.h>
#include <stdlib.h>

static const struct writer *const writers[] = {
    &csv_writer,       &graphml_writer,       &gexf_writer,
    &node_link_writer, &matrix_market_writer, &giraph_writer,
};

const struct writer *writer_at(size_t index)
{
    return index < COUNT_OF(writers) ? writers[index] : NULL;
}

static struct slice suffix_of(const char *path)
{
    struct slice name = path_without_gzip(path);
    const char *start = name.end;
    while (start > name.start && start[-1] != '.' && start[-1] != '/')
        start--;
    return (struct slice){start > name.start && start[-1] == '.' ? start : name.end, name.end};
}

molt_status writer_choose(const char *name, const char *path, const struct writer **writer,
                          molt_error *error)
{
    struct slice wanted = name ? slice_of(name) : suffix_of(path);
    if (!name && !slice_length(wanted))
        wanted = slice_of(csv_writer.name);
    const char *names[COUNT_OF(writers)];
    char known[200] = "";
    for (size_t i = 0; i < COUNT_OF(writers); i++) {
        if (slice_is(wanted, writers[i]->name) || slice_among(wanted, writers[i]->suffixes)) {
            *writer = writers[i];
            return MOLT_OK;
        }
        names[i] = writers[i]->name;
        text_append(known, sizeof known, "%s%s", i ? ", " : "", names[i]);
    }
    if (name)
        return unknown_name("output format", name, names, COUNT_OF(names), error);
    return error_set(error, MOLT_ERROR_ARGUMENT,
                     "the suffix '.%s' is of no format that molt writes; name one with --to (%s)",
                     slice_excerpt(wanted).text, known);
}

static bool weights_are_finite(const struct snapshot *graph)
{
    for (size_t i = 0; graph->weighted_nodes && i < graph->node_count; i++)
        if (isinf(molt_node_weight(graph->graph, graph->nodes[i].node)))
            return false;
    for (size_t i = 0;
         graph->weighted_edges && i < graph->edge_count && !stop_poll_at(graph->stop, i); i++)
        if (isinf(snapshot_edge(graph, i).weight))
            return false;
    return true;
}

static bool take_extras(struct snapshot *snapshot, const struct attribute_rules *rules,
                        struct written_graph written, const struct output *output)
{
    snapshot->history = written.history;
    return !written.attributes ||
           (attribute_table_make(&snapshot->node_attributes, written.attributes, ATTRIBUTE_OF_NODE,
                                 written.wanted, rules, output) &&
            attribute_table_make(&snapshot->edge_attributes, written.attributes, ATTRIBUTE_OF_EDGE,
                                 written.wanted, rules, output));
}

molt_status writer_write(const struct writer *writer, struct written_graph written,
                         const struct output *output, molt_error *error)
{
    if (written.attributes &&
        attributes_check_wanted(written.attributes, written.wanted, error) < 0)
        return MOLT_ERROR_ARGUMENT;
    struct snapshot snapshot;
    molt_status status;
    if (!snapshot_take(&snapshot, written.graph, writer->listing, written.stop) ||
        !take_extras(&snapshot, writer->attribute_rules, written, output))
        status = error_from_status(error, MOLT_ERROR_MEMORY);
    else if (!weights_are_finite(&snapshot))
        status = error_set(error, MOLT_ERROR_INPUT, "a weight is infinite");
    else
        status = writer->write(&snapshot, output, error);
    snapshot_release(&snapshot);
    if (stop_is_heard(written.stop))
        return error_from_status(error, MOLT_ERROR_STOPPED);
    return status < 0 ? error_prefix(error, status, "cannot write %s: ", output->name) : status;
}

struct short_text weight_text(double weight)
{
    return weight == 1 ? (struct short_text){"1"} : text_exact_real(weight);
}

/* Several times as fast as snprintf, and most of a large file is these. */
const char *id_text(uint64_t id, char digits[ID_TEXT_BYTES])
{
    char *start = digits + ID_TEXT_BYTES - 1;
    *start = '\0';
    do
        *--start = (char)('0' + id % 10);
    while (id /= 10);
    return start;
}

void write_name(FILE *stream, molt_name name, void (*write_text)(FILE *stream, const char *text))
{
    if (name.text) {
        write_text(stream, name.text);
        return;
    }
    char digits[ID_TEXT_BYTES];
    const char *start = id_text(name.id, digits);
    fwrite(start, 1, (size_t)(digits + ID_TEXT_BYTES - 1 - start), stream);
}

molt_status check_names_for_xml(const struct snapshot *graph, molt_error *error)
{
    for (size_t i = graph->node_count - graph->text_names; i < graph->node_count; i++)
        if (!xml_can_hold(graph->nodes[i].name.text))
            return error_set(error, MOLT_ERROR_INPUT,
                             "the name '%s' has invalid UTF-8, or a control character that XML "
                             "cannot hold but CSV can",
                             slice_excerpt(slice_of(graph->nodes[i].name.text)).text);
    return MOLT_OK;
}

void write_json_text(FILE *stream, const char *text)
{
    putc('"', stream);
    for (; *text; text++) {
        if ((unsigned char)*text < ' ')
            fprintf(stream, "\\u%04x", (unsigned)*text);
        else if (*text == '"' || *text == '\\')
            fprintf(stream, "\\%c", *text);
        else
            putc(*text, stream);
    }
    putc('"', stream);
}

void note_count(const struct output *output, size_t count, const char *what)
{
    if (count)
        output_note(output, "%s: %zu", what, count);
}
