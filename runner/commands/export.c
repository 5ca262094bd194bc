#include "runner/commands/export.h"

#include "core/graph/store/observe.h"
#include "core/graph/store/stopping.h"
#include "core/io/writers/stream_writer.h"
#include "support/error.h"

struct export_job {
    molt_command *command;
    const struct export_request *request;
    struct output output;
    struct batch_source *source;
    molt_graph *graph;
    struct stop stop;
    struct stream_writer *stream;
    struct history *history;
    size_t repeated_edges, absent_edges;
};

static bool should_stop(const struct export_job *job)
{
    return command_should_stop(job->command) || ferror(job->output.stream);
}

static molt_status apply_batches(struct export_job *job, molt_error *error)
{
    graph_set_stop(job->graph, &job->stop);
    struct batch_info info;
    molt_status status = MOLT_OK;
    while (status == MOLT_OK && !should_stop(job) &&
           (status = job->source->apply_next(job->source, job->graph, &info, error)) == MOLT_OK) {
        job->repeated_edges += info.unchanged[MOLT_ADD_EDGE];
        job->absent_edges += info.unchanged[MOLT_REMOVE_EDGE];
        if (job->stream)
            status = error_from_status(error, stream_writer_end_batch(job->stream, info.number));
        if (job->history)
            status = error_from_status(error, history_end_batch(job->history, &info));
        caller_progress(&job->command->request.caller, job->source->progress(job->source));
    }
    return status < 0 ? status : MOLT_OK;
}

static const molt_graph *graph_to_write(const struct export_job *job)
{
    return job->history ? history_union(job->history) : job->graph;
}

static molt_status write_content(struct export_job *job, const struct writer *writer,
                                 molt_error *error)
{
    enum export_content content = job->request->content;
    molt_status status = molt_graph_create(&job->graph, job->source->kind);
    if (status < 0)
        return error_from_status(error, status);
    if (content != EXPORT_FINAL_GRAPH &&
        !(job->stream =
              stream_writer_create(job->graph, &job->output, content == EXPORT_WEIGHTED_STREAM)))
        return error_from_status(error, MOLT_ERROR_MEMORY);
    if (writer == &gexf_writer && job->source->is_cut &&
        !(job->history = history_create(job->graph)))
        return error_from_status(error, MOLT_ERROR_MEMORY);
    status = apply_batches(job, error);
    if (status < 0 || should_stop(job))
        return status;
    if (!job->stream)
        return writer_write(writer,
                            (struct written_graph){graph_to_write(job), job->request->attributes,
                                                   job->request->wanted_attributes, job->history,
                                                   &job->stop},
                            &job->output, error);
    stream_writer_finish(job->stream);
    return MOLT_OK;
}

static void report(const struct export_job *job, const struct writer *writer)
{
    size_t nodes = molt_node_count(graph_to_write(job)),
           edges = molt_edge_count(graph_to_write(job));
    note_count(&job->output, job->history ? 0 : job->repeated_edges,
               job->command->request.input.options.repeated > REPEATED_LAST
                   ? "repeated edges, each written once"
                   : "repeated edges, each written once with its latest weight");
    note_count(&job->output, job->absent_edges, "removals of absent edges, which did nothing");
    output_note(
        &job->output, "wrote %zu node%s and %zu %s edge%s as %s%s", nodes, nodes == 1 ? "" : "s",
        edges, molt_is_directed(job->graph) ? "directed" : "undirected", edges == 1 ? "" : "s",
        writer->name, job->history ? ", with the times for which they last" : job->request->remark);
}

molt_status export_run(molt_command *command, struct export_request request, molt_error *error)
{
    struct export_job job = {.command = command, .request = &request};
    struct caller *caller = &command->request.caller;
    caller->stops_mid_file = true;
    job.stop = caller_stop(caller);
    const char *path = command->request.output;
    molt_status status = output_open(&job.output, path, caller_warnings(caller), error);
    if (status < 0)
        return status;
    if (strcmp(path, "-") == 0)
        job.output.stream = command->output;
    command_set_rescue(command, command_remove_unfinished, &job.output.file);
    status = request.open(command, &job.source, error);
    if (status == MOLT_OK)
        status = write_content(&job, command->writer, error);
    command_begin_ending(command);

    bool whole = status == MOLT_OK && fflush(job.output.stream) == 0 && !should_stop(&job);
    if (command_should_stop(command))
        status = error_from_status(error, MOLT_ERROR_STOPPED);
    if (status < 0)
        output_discard(&job.output);
    else
        status = output_commit(&job.output, error);
    job.output.notes = caller_notes(caller);
    if (whole && status == MOLT_OK)
        report(&job, command->writer);
    stream_writer_destroy(job.stream);
    history_destroy(job.history);
    molt_graph_destroy(job.graph);
    if (job.source)
        job.source->close(job.source);
    return status;
}
