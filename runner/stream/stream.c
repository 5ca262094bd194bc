/* The calls of <molt/stream.h>. A molt_stream is a source of batches with the graph that it feeds.
 */
#include "core/graph/store/stopping.h"
#include "core/io/writers/writer.h"
#include "runner/options/generator_text.h"
#include "runner/options/options.h"
#include "runner/stream/columns.h"
#include "support/error.h"

#include <stdlib.h>

struct molt_stream {
    struct request request; /* of which only the caller is used once the source is open */
    struct batch_source *source;
    molt_graph *graph;
    struct batch_info batch;
    bool in_batch;      /* one has been applied, and not ended */
    molt_status status; /* MOLT_OK until the end or a failure, which is then given again */
    molt_error error;
};

static molt_status begin_opening(molt_stream **stream, const char *call, const void *input,
                                 const molt_options *options, molt_error *error)
{
    if (!(*stream = calloc(1, sizeof **stream)))
        return error_from_status(error, MOLT_ERROR_MEMORY);
    if (!input)
        return error_set(error, MOLT_ERROR_ARGUMENT, "the input of %s is NULL", call);
    molt_status status = options_read(options, call, &(*stream)->request, error);
    (*stream)->request.caller.stops_mid_file = true;
    return status;
}

/* `status` tells how opening the source went. */
static molt_status end_opening(molt_stream **stream, molt_status status, molt_error *error)
{
    if (status >= 0)
        status =
            error_from_status(error, molt_graph_create(&(*stream)->graph, (*stream)->source->kind));
    if (status >= 0)
        return MOLT_OK;
    molt_stream_destroy(*stream);
    *stream = NULL;
    return status;
}

static molt_status open_file(molt_stream **stream, const char *call, const char *path,
                             const molt_options *options, molt_error *error)
{
    molt_status status = begin_opening(stream, call, path, options, error);
    if (status >= 0)
        status = input_open(path, &(*stream)->request.input.options, &(*stream)->source, error);
    return end_opening(stream, status, error);
}

molt_status molt_stream_open(molt_stream **stream, const char *path, const molt_options *options,
                             molt_error *error)
{
    return open_file(stream, "molt_stream_open", path, options, error);
}

molt_status molt_stream_generate(molt_stream **stream, const char *generator,
                                 const molt_options *options, molt_error *error)
{
    struct generator_plan plan;
    struct generator_phase phase;
    molt_status status = begin_opening(stream, "molt_stream_generate", generator, options, error);
    if (status >= 0)
        status = generator_text_read(generator, &(*stream)->request, &plan, &phase, error);
    if (status >= 0)
        status = generator_open(&(*stream)->source, &plan, error);
    return end_opening(stream, status, error);
}

molt_status molt_stream_from_columns(molt_stream **stream, const molt_column *columns,
                                     size_t column_count, size_t event_count,
                                     const molt_options *options, molt_error *error)
{
    molt_status status = begin_opening(stream, "molt_stream_from_columns", columns, options, error);
    if (status >= 0)
        status = column_source_open(columns, column_count, event_count,
                                    &(*stream)->request.input.options, &(*stream)->source, error);
    return end_opening(stream, status, error);
}

void molt_stream_destroy(molt_stream *stream)
{
    if (!stream)
        return;
    if (stream->source)
        stream->source->close(stream->source);
    molt_graph_destroy(stream->graph);
    free(stream);
}

molt_graph *molt_stream_graph(molt_stream *stream)
{
    return stream->graph;
}

static molt_status advance(molt_stream *stream, molt_error *error)
{
    struct batch_source *source = stream->source;
    molt_status status = stream->in_batch ? molt_end_batch(stream->graph) : MOLT_OK;
    if (status >= 0 && !caller_progress(&stream->request.caller, source->progress(source)))
        status = MOLT_ERROR_STOPPED;
    if (status < 0)
        return error_from_status(error, status);
    struct batch_info batch = {0};
    struct stop stop = caller_stop(&stream->request.caller);
    graph_set_stop(stream->graph, &stop);
    status = source->apply_next(source, stream->graph, &batch, error);
    graph_set_stop(stream->graph, NULL);
    if (stop_is_heard(&stop))
        status = error_from_status(error, MOLT_ERROR_STOPPED);
    stream->in_batch = status == MOLT_OK;
    if (stream->in_batch)
        stream->batch = batch;
    return status;
}

molt_status molt_stream_next(molt_stream *stream, molt_error *error)
{
    if (stream->status == MOLT_OK)
        stream->status = advance(stream, &stream->error);
    if (stream->status < 0 && error)
        *error = stream->error;
    return stream->status;
}

uint64_t molt_stream_batch(const molt_stream *stream)
{
    return stream->batch.number;
}

const char *molt_stream_time(const molt_stream *stream)
{
    return stream->batch.time;
}

molt_status molt_read_graph(molt_graph **graph, const char *path, const molt_options *options,
                            molt_error *error)
{
    *graph = NULL;
    molt_stream *stream;
    molt_status status = open_file(&stream, "molt_read_graph", path, options, error);
    while (status == MOLT_OK)
        status = molt_stream_next(stream, error);
    if (status == MOLT_UNCHANGED) {
        *graph = stream->graph;
        stream->graph = NULL;
    }
    molt_stream_destroy(stream);
    return status < 0 ? status : MOLT_OK;
}

molt_status molt_write_graph(const molt_graph *graph, const char *path, const molt_options *options,
                             molt_error *error)
{
    if (!graph || !path || !*path)
        return error_set(error, MOLT_ERROR_ARGUMENT, "the graph or the path is missing");
    struct request request;
    const struct writer *writer;
    struct output output;
    molt_status status = options_read(options, "molt_write_graph", &request, error);
    if (status < 0 || (status = writer_choose(request.output_format, path, &writer, error)) < 0 ||
        (status = output_open(&output, path, caller_warnings(&request.caller), error)) < 0)
        return status;
    struct stop stop = caller_stop(&request.caller);
    if ((status = writer_write(writer, (struct written_graph){.graph = graph, .stop = &stop},
                               &output, error)) >= 0)
        return output_commit(&output, error);
    output_discard(&output);
    return status;
}
