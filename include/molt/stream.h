/*
 * Graphs in files, and streams: graphs that change batch by batch.
 *
 *     molt_stream_open(&stream, "messages.csv", options, &error);
 *     while (molt_stream_next(stream, &error) == MOLT_OK)
 *         look at molt_stream_graph(stream)
 *     molt_stream_destroy(stream);
 *
 * docs/input.md explains the options that read and cut an input, such as "columns", "every" and
 * "window". Every call here that takes options can fail with MOLT_ERROR_ARGUMENT, also on a NULL
 * where a path or an input is needed, and with MOLT_ERROR_MEMORY. One that reads can also fail with
 * MOLT_ERROR_IO, MOLT_ERROR_INPUT, MOLT_ERROR_LIMIT or MOLT_ERROR_STOPPED.
 */
#ifndef MOLT_STREAM_H
#define MOLT_STREAM_H

#include <molt/graph.h>
#include <molt/options.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * Creates the graph that a file holds, in any format; "-" is standard input. Of a stream, that is
 * the graph after its last batch. It costs as much as stepping through the stream does.
 */
molt_status molt_read_graph(molt_graph **graph, const char *path, const molt_options *options,
                            molt_error *error);

/*
 * Writes a graph in the format that the option "to" or the suffix names; "-" is standard output.
 * The file appears whole or not at all, and what the format cannot hold is a warning. It sorts a
 * copy of the nodes and edges. Fails with MOLT_ERROR_IO or MOLT_ERROR_STOPPED, or with
 * MOLT_ERROR_INPUT on a name or weight that the format cannot spell.
 */
molt_status molt_write_graph(const molt_graph *graph, const char *path, const molt_options *options,
                             molt_error *error);

typedef struct molt_stream molt_stream;

/*
 * Opens a file, or standard input for "-". Without "every" or "batch" it is one batch, unless its
 * format has batches of its own. Where times matter, all n events are read and sorted here, in
 * O(n log n) time, and a long stream then waits in a temporary file.
 */
molt_status molt_stream_open(molt_stream **stream, const char *path, const molt_options *options,
                             molt_error *error);

/*
 * Opens a generator, such as "random:nodes=1000,edges=5000", whose graph is batch 0. The options
 * "batch" and "batches" add more, as in `molt generate`. Nothing is generated yet.
 */
molt_status molt_stream_generate(molt_stream **stream, const char *generator,
                                 const molt_options *options, molt_error *error);

/* Later versions may add types. */
typedef enum molt_column_type {
    MOLT_COLUMN_INT64,
    MOLT_COLUMN_UINT64,
    MOLT_COLUMN_DOUBLE,
    MOLT_COLUMN_TEXT,    /* const char *, in UTF-8 */
    MOLT_COLUMN_BOOL,    /* bool */
    MOLT_COLUMN_DATE,    /* int64_t nanoseconds since 1970 began in UTC; INT64_MIN is missing */
    MOLT_COLUMN_CATEGORY /* int32_t, each an index into `labels` */
} molt_column_type;

/*
 * An array with a value for each event. The roles, of which the first two are required:
 *
 *     "source", "target"   integers, texts or categories
 *     "weight"             integers or doubles
 *     "time"               integers, doubles or dates, in any order
 *     "removes"            bools: true removes the edge, and false adds it
 *     "start", "end"       as "time", in place of those two; a missing end never comes
 */
typedef struct molt_column {
    const char *role;
    molt_column_type type;
    const void *values;
    const char *const *labels; /* of categories */
    size_t label_count;
} molt_column;

/*
 * Opens your own events, with the result and the cost of a file that has the same rows, less the
 * parsing. The values and labels are not copied: they must stay until the stream is destroyed. A
 * missing value (NULL, an empty text, NaN, a category without a label) is a MOLT_ERROR_INPUT that
 * names the event, counting from 1, here or in molt_stream_next.
 */
molt_status molt_stream_from_columns(molt_stream **stream, const molt_column *columns,
                                     size_t column_count, size_t event_count,
                                     const molt_options *options, molt_error *error);

/*
 * Gives the options a table, in place of any they had. molt_read_graph, molt_stream_open and the
 * commands analyze, compute, transform, match and convert then read it as they would read the same
 * rows in a CSV file, and their path only names it in messages. Other calls refuse the options.
 *
 * Here a column's `role` is its heading, such as "Sender". If all are NULL, there is no header. The
 * array and the headings are copied. The values and labels are not: they must stay as they are for
 * as long as a call, stream or command uses the options. A missing source, target or time is a
 * MOLT_ERROR_INPUT of the call that reads it, which names the row, counting from 1. docs/calls.md
 * says how each type is read.
 *
 * Fails with MOLT_ERROR_ARGUMENT on a column with an unknown type, or without its values or labels,
 * and with MOLT_ERROR_MEMORY. The options are then as they were. It looks at no value.
 */
molt_status molt_options_set_table(molt_options *options, const molt_column *columns,
                                   size_t column_count, size_t row_count, molt_error *error);

/* Destroys its graph too, so destroy any metrics or job on that first. NULL is allowed. */
void molt_stream_destroy(molt_stream *stream);

/*
 * The stream's graph, which is empty before the first batch. You may query it, attach metrics or a
 * job, and use <molt/adapt.h> on it, but only the stream may update it.
 */
molt_graph *molt_stream_graph(molt_stream *stream);

/*
 * Ends the batch before, and applies the next one, in time proportional to the events that enter
 * and leave. It is a writer of the graph. Returns MOLT_UNCHANGED once there are no more. After a
 * failure the graph may hold a part of the batch, and every later call fails alike.
 */
molt_status molt_stream_next(molt_stream *stream, molt_error *error);

/* The latest batch's number, from 1. A static graph or an initial graph is 0. */
uint64_t molt_stream_batch(const molt_stream *stream);

/* Its time, as `molt analyze` prints it; empty where there is none. It lasts until the next batch.
 */
const char *molt_stream_time(const molt_stream *stream);

#ifdef __cplusplus
}
#endif
#endif
