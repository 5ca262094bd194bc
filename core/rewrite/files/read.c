/* Telling what kind of file a model is in, and reading one that has no types. */
#include "core/rewrite/files/read.h"

#include "core/bsp/cluster/shard.h"
#include "core/bsp/cluster/shared_reading.h"
#include "core/graph/store/observe.h"
#include "core/graph/store/stopping.h"
#include "core/graph/store/weights.h"
#include "core/io/formats/registry.h"
#include "core/io/reader/format.h"
#include "core/rewrite/files/giraph_read.h"
#include "core/rewrite/files/graphml_read.h"
#include "core/rewrite/files/plain_types.h"
#include "core/rewrite/files/xmi/read.h"
#include "support/error.h"

#include <stdlib.h>
#include <sys/stat.h>

struct xml_choice {
    struct loader *loader;
    struct xml_handlers chosen;
    void (*release)(void *context);
};

static molt_status on_start(void *context, const struct xml_element *element, molt_error *error)
{
    struct xml_choice *choice = context;
    if (!element->depth) {
        bool graphml = slice_is(slice_of(element->name), "graphml");
        choice->release = graphml ? typed_graphml_release : xmi_release;
        molt_status status =
            (graphml ? typed_graphml_begin : xmi_begin)(choice->loader, &choice->chosen);
        if (status < 0)
            return error_from_status(error, status);
    }
    return choice->chosen.start(choice->chosen.context, element, error);
}

static molt_status on_end(void *context, size_t depth, struct slice content, molt_error *error)
{
    const struct xml_choice *choice = context;
    return choice->chosen.end(choice->chosen.context, depth, content, error);
}

static molt_status read_xml(struct loader *loader)
{
    struct xml_choice choice = {.loader = loader};
    molt_status status =
        xml_read(&loader->text, &(struct xml_handlers){on_start, on_end, &choice}, loader->error);
    if (choice.chosen.context)
        choice.release(choice.chosen.context);
    return status;
}

/* Sets `drops_weights` if an edge has a weight, and no rule uses weights. */
static molt_status copy_edges(struct loader *loader, const molt_graph *plain, bool *drops_weights)
{
    const bool keeps_weights = loader->graph->schema->uses_weights;
    unsigned reference = 0;
    uint64_t edges = molt_edge_count(plain); /* of all ranks, as only the first one warns */
    molt_status status =
        error_from_status(loader->error, cluster_sum(loader->graph->cluster, &edges, 1));
    if (status >= 0 && edges)
        status = loader_plain_reference(loader, &reference);
    size_t copied = 0;
    molt_cursor cursor;
    for (molt_edge_span span = molt_edges(plain, &cursor); span.count;
         span = molt_next_edges(&cursor)) {
        for (const molt_edge *each = span.edges; status >= 0 && each < span.edges + span.count;
             each++) {
            if (graph_poll_at(plain, copied++))
                return error_from_status(loader->error, MOLT_ERROR_STOPPED);
            const uint64_t ends[] = {name_id(molt_node_name(plain, each->source)),
                                     name_id(molt_node_name(plain, each->target))};
            const double weight = graph_known_edge_weight(plain, each->source, each->target);
            *drops_weights |= weight != 1 && !keeps_weights;
            for (size_t turn = 0; status >= 0 && turn < (molt_is_directed(plain) ? 1 : 2); turn++) {
                const struct pending_edge edge = {
                    ends[turn], ends[!turn], .reference = (uint16_t)reference,
                    .has_weight = keeps_weights && weight != 1, .weight = weight};
                status = loader_edge(loader, edge);
            }
        }
    }
    return status;
}

static molt_status copy_plain(struct loader *loader, const molt_graph *plain)
{
    const struct schema *schema = loader->graph->schema;
    unsigned type = 0;
    bool weighted = false;
    molt_status status = molt_node_count(plain) ? loader_plain_type(loader, &type) : MOLT_OK;
    for (molt_node node = 0; status >= 0 && node < molt_node_limit(plain); node++) {
        if (molt_is_node(plain, node)) {
            weighted |= graph_known_node_weight(plain, node) != 1;
            status = loader_node(loader, molt_node_name(plain, node), type, 0);
        }
    }
    if (status >= 0)
        status = copy_edges(loader, plain, &weighted);
    if (status >= 0 && type)
        text_note(&loader->text, "it has no types, so each node is taken as %s%s%s",
                  schema->types.items[type].name,
                  molt_is_directed(plain)
                      ? ""
                      : ", and each edge as leading both ways (--directed says otherwise)",
                  !weighted              ? ""
                  : schema->uses_weights ? "; the weights of its nodes are left out"
                                         : "; its weights are left out");
    return status;
}

/* It closes the source. */
static molt_status drain(struct loader *loader, struct batch_source *source)
{
    molt_graph *plain = NULL;
    molt_status status = error_from_status(loader->error, molt_graph_create(&plain, source->kind));
    if (status >= 0) {
        shard_graph(plain, loader->graph->cluster);
        graph_set_stop(plain, graph_stop(loader->graph->store));
    }
    for (struct batch_info info; status == MOLT_OK;)
        status = source->apply_next(source, plain, &info, loader->error);
    source->close(source);
    if (status >= 0)
        status = copy_plain(loader, plain);
    molt_graph_destroy(plain);
    return status;
}

/* `is_open` says that the loader's text is, and has only been looked into. */
static molt_status read_plain(struct loader *loader, const char *path, bool is_open)
{
    char *name = strdup(is_open ? loader->text.name : path);
    struct batch_source *source = NULL;
    struct input_options options = *loader->options;
    options.result_uses_weights = loader->graph->schema->uses_weights;
    share_reading(&options, loader->graph->cluster);
    molt_status status =
        name ? input_adopt(path, is_open ? &loader->text : NULL, &options, &source, loader->error)
             : error_from_status(loader->error, MOLT_ERROR_MEMORY);
    text_close(&loader->text);
    loader->text = (struct text_reader){.name = name, .notes = loader->options->notes};
    return status < 0 ? status : drain(loader, source);
}

/* The first line that is not blank or a comment, as far as its first two other characters. */
static molt_status peek(struct text_reader *text, char start[2], molt_error *error)
{
    struct slice line;
    molt_status status;
    text->line_limit = TEXT_HOLD_LIMIT; /* some programs write XML as one line */
    text_pin(text);
    while ((status = text_next_line(text, &line, error)) == MOLT_OK) {
        line = slice_trim(line);
        if (!slice_length(line) || *line.start == '#' || *line.start == '%')
            continue;
        start[0] = *line.start++;
        line = slice_trim(line);
        start[1] = (char)(slice_length(line) ? *line.start : 0);
        break;
    }
    text->line_limit = TEXT_LINE_LIMIT;
    text_rewind(text);
    return status;
}

static molt_status read_any(struct loader *loader, const char *path)
{
    const struct input_options *options = loader->options;
    const struct format *format = options->format;
    struct stat about;
    if (options->frame || (format && format != &graphml_format && format != &giraph_format) ||
        (stat(path, &about) == 0 && S_ISDIR(about.st_mode)))
        return read_plain(loader, path, false);
    char start[2] = {0};
    molt_status status =
        text_open(&loader->text, path, options->encoding, &options->notes, loader->error);
    if (status < 0 || (status = peek(&loader->text, start, loader->error)) < 0)
        return status;
    const bool is_xml = start[0] == '<' && format != &giraph_format;
    if (!is_xml && (start[0] != '[' || start[1] != '['))
        return read_plain(loader, path, true);
    if (*options->nodes_path)
        return error_set(loader->error, MOLT_ERROR_ARGUMENT,
                         "--nodes is only for a graph with no types");
    return is_xml ? read_xml(loader) : typed_giraph_read(loader);
}

/* From `source` unless that is NULL. */
static molt_status load(struct loader *loader, const char *path, struct batch_source *source)
{
    molt_graph *store = loader->graph->store;
    unsigned caller = 0;
    (void)graph_caller(store, "reading", &caller); /* without it, updates count under their kinds */
    unsigned previous = graph_set_caller(store, caller);
    loader->graph->has_given_numbers = true; /* unless it turns out to be XMI without them */
    molt_status status = source ? drain(loader, source) : read_any(loader, path);
    if (status >= 0)
        status = loader_finish(loader);
    graph_set_caller(store, previous);
    map_release(&loader->aliases, &loader->heap);
    map_release(&loader->identifiers, &loader->heap);
    free(loader->pending.bytes);
    free(loader->spelling.bytes);
    return status;
}

molt_status model_file_read(struct rulebook *book, struct typed_graph *graph, const char *path,
                            const struct input_options *options, molt_error *error)
{
    molt_error unheard;
    struct loader loader = {book, graph, options, .error = error ? error : &unheard};
    molt_status status = load(&loader, path, NULL);
    text_close(&loader.text);
    return status;
}

molt_status model_source_read(struct rulebook *book, struct typed_graph *graph,
                              struct batch_source *source, struct notes notes, molt_error *error)
{
    notes.write = NULL; /* that it has no types is no news, so only warnings are passed on */
    char name[] = "the generated graph";
    return load(
        &(struct loader){book, graph, .text = {.name = name, .notes = notes}, .error = error}, NULL,
        source);
}
