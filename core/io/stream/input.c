/*
 * The batch source over a file: it cuts the events into batches, and feeds them to the graph.
 *
 * A format's reader gives events in the file's order. Events without times go straight to the
 * feed. Events with times are first sorted into a timeline, from which a cursor reads each batch.
 * Under --follow they wait in a follower instead, until their batch is closed.
 *
 * Under --every 10 --window 30, the batch that ends at time 50 applies the events from 40 up to 50,
 * and then expires those from 10 up to 20.
 */
#include "core/io/stream/input.h"

#include "core/io/formats/registry.h"
#include "core/io/reader/frame.h"
#include "core/io/stream/feed.h"
#include "core/io/stream/follow.h"
#include "core/io/stream/instants.h"
#include "core/io/stream/timeline.h"
#include "core/io/tables/node_list.h"
#include "support/clock.h"
#include "support/error.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

enum {
    SUSPECT_GAP_BATCHES = 1000
};

struct stream {
    struct batch_source source;
    struct input input;
    struct event_reader *reader;
    struct node_list nodes;
    struct timeline timeline; /* if the reader is timed */
    struct timeline_cursor cursor;
    struct follower follower; /* under --follow, in place of those two */
    struct periods periods;
    struct feed feed;
    uint64_t batches;    /* how many have been given out */
    double open_seconds; /* not yet reported */
};

/* One call of apply_next. */
struct delivery {
    struct stream *stream;
    struct batch_info *info;
    molt_error *error;
    ticks from;    /* events that are over before this time are passed over */
    ticks end;     /* events from this time on belong to later batches */
    uint64_t most; /* how many more events on edges the batch takes */
    ticks last_time;
    bool has_events;
};

static molt_status read_in_order(struct delivery *delivery, struct event *events, size_t capacity,
                                 size_t *count, molt_error *error)
{
    struct stream *stream = delivery->stream;
    for (;;) {
        molt_status status = MOLT_OK;
        if (stream->input.options.follow)
            *count = follower_take(&stream->follower, delivery->end, events, capacity);
        else
            status = timeline_read(&stream->cursor, delivery->end, events, capacity, count, error);
        if (status < 0 || !*count || events->time >= delivery->from)
            return status;
        size_t kept = 0;
        for (size_t i = 0; i < *count; i++)
            if (event_last_instant(stream->reader, &events[i]) >= delivery->from)
                events[kept++] = events[i];
        if ((*count = kept))
            return MOLT_OK;
    }
}

static molt_status supply_events(void *context, struct event *events, size_t capacity,
                                 size_t *count, molt_error *error)
{
    struct delivery *delivery = context;
    struct stream *stream = delivery->stream;
    capacity = size_min(capacity, delivery->most);
    const molt_status status =
        stream->reader->timed
            ? read_in_order(delivery, events, capacity, count, error)
            : events_read(stream->reader, &stream->input.name_pool, events, capacity, count, error);
    if (status < 0 || !*count)
        return status;
    delivery->has_events = true;
    delivery->last_time = events[*count - 1].time;
    for (size_t i = 0; delivery->most != UINT64_MAX && i < *count; i++)
        delivery->most -= !(events[i].flags & EVENT_NODE);
    return MOLT_OK;
}

/* Applies events earlier than `end`, up to `most` on edges. MOLT_UNCHANGED if there were none. */
static molt_status admit(struct delivery *delivery, uint64_t most, ticks end)
{
    struct stream *stream = delivery->stream;
    size_t *repeated_nodes = &stream->feed.outcome.unchanged[MOLT_ADD_NODE];
    const size_t before = *repeated_nodes;
    delivery->most = most;
    delivery->end = end < stream->periods.until ? end : stream->periods.until;
    const molt_status status =
        feed_events(&stream->feed, (struct event_supply){supply_events, delivery}, delivery->error);
    /* A graph file may declare a node after an edge has brought it in, which repeats nothing. */
    if (!stream->reader->next_batch)
        *repeated_nodes = before;
    return status < 0 || delivery->has_events ? status : MOLT_UNCHANGED;
}

static void note_gap(const struct stream *stream, ticks last_time)
{
    const struct periods *periods = &stream->periods;
    const ticks next = timeline_next_time(&stream->cursor);
    if (next >= periods->until || periods->boundaries || stream->reader->has_intervals)
        return;
    const ticks empty = (next - last_time) / periods->every.fixed;
    if (empty > SUSPECT_GAP_BATCHES && empty * 2 > periods->batches)
        text_note(&stream->input.text,
                  "most batches are empty, since nothing happens from %s to %s; is a time stray?",
                  periods_time_text(periods, last_time).text,
                  periods_time_text(periods, next).text);
}

static void describe_period(const struct stream *stream, struct batch_info *info)
{
    const struct periods *periods = &stream->periods;
    const bool is_real = periods->prints_dates || periods->prints_seconds;
    info->span = is_real ? SPAN_SECONDS : SPAN_NUMBERS;
    info->start =
        periods_start(periods, stream->batches) / (is_real ? periods->units_per_second : 1);
    info->end = periods_end(periods, stream->batches) / (is_real ? periods->units_per_second : 1);
}

/* Returns MOLT_UNCHANGED after the last. */
static molt_status deliver_period(struct delivery *delivery)
{
    struct stream *stream = delivery->stream;
    const struct periods *periods = &stream->periods;
    molt_status status = MOLT_OK;
    if (stream->input.options.follow)
        status = follower_await(&stream->follower, stream->batches, delivery->error);
    if (status < 0 || stream->batches >= periods->batches)
        return status < 0 ? status : MOLT_UNCHANGED;
    /* A window that is shorter than a batch never sees the batch's first events. */
    const ticks start =
        periods->slides ? periods_window_start(periods, stream->batches) : periods->since;
    delivery->from = start > periods->since ? start : periods->since;
    /* New events go first, so that what they renew is not removed and added again. */
    const ticks end = periods_end(periods, stream->batches);
    if ((status = admit(delivery, UINT64_MAX, end)) == MOLT_OK)
        note_gap(stream, delivery->last_time);
    delivery->last_time = periods->boundaries ? periods_start(periods, stream->batches) : end;
    describe_period(stream, delivery->info);
    if (status < 0)
        return status;
    return periods->slides ? feed_expire(&stream->feed, stream->batches, delivery->error) : MOLT_OK;
}

/* For an input that comes cut into batches. The first is the initial graph. */
static molt_status deliver_as_cut(struct delivery *delivery)
{
    struct stream *stream = delivery->stream;
    struct event_reader *reader = stream->reader;
    molt_status status = stream->batches ? reader->next_batch(reader, delivery->error) : MOLT_OK;
    if (status != MOLT_OK || (status = admit(delivery, UINT64_MAX, END_OF_TIME)) < 0)
        return status;
    struct batch_info *info = delivery->info;
    info->number = stream->batches;
    snprintf(info->time, sizeof info->time, "%s",
             (stream->input.options.dates ? date_text : ticks_text)(reader->batch_time).text);
    return MOLT_OK;
}

static molt_status deliver(struct delivery *delivery)
{
    struct stream *stream = delivery->stream;
    const struct input_options *options = &stream->input.options;
    struct batch_info *info = delivery->info;
    bool first = !stream->batches;
    molt_status status = first ? feed_lasting_nodes(&stream->feed, stream->nodes.events,
                                                    stream->nodes.count, delivery->error)
                               : MOLT_OK;
    if (status < 0)
        return status;
    if (stream->reader->next_batch)
        return deliver_as_cut(delivery);
    if (!options->every.length && !options->batch_size && !stream->periods.boundaries) {
        if (!first)
            return MOLT_UNCHANGED;
        status = admit(delivery, UINT64_MAX, END_OF_TIME);
        stream->feed.outcome.applied += stream->reader->left_out;
        return status < 0 ? status : MOLT_OK;
    }
    status = options->batch_size ? admit(delivery, options->batch_size, END_OF_TIME)
                                 : deliver_period(delivery);
    /* With no events there is no batch 1 for the nodes to join. */
    if (status == MOLT_UNCHANGED)
        return stream->feed.outcome.applied ? MOLT_OK : status;
    info->number = stream->batches + 1;
    if (status < 0)
        return status;
    if (stream->reader->timed)
        snprintf(info->time, sizeof info->time, "%s",
                 periods_time_text(&stream->periods, delivery->last_time).text);
    return MOLT_OK;
}

static molt_status apply_next(struct batch_source *source, molt_graph *graph,
                              struct batch_info *info, molt_error *error)
{
    struct stream *stream = (struct stream *)source;
    struct delivery delivery = {
        .stream = stream, .info = info, .error = error, .from = stream->periods.since};
    double start = clock_seconds();
    *info = (struct batch_info){0};
    const struct feed *feed = &stream->feed;
    molt_status status = feed_begin(&stream->feed, graph, error);
    if (status >= 0)
        status = deliver(&delivery);
    info->updates = feed->outcome.applied;
    for (size_t kind = 0; kind < MOLT_UPDATE_KINDS; kind++)
        info->unchanged[kind] = feed->outcome.unchanged[kind];
    info->read_seconds = stream->open_seconds + clock_seconds() - start - feed->graph_seconds;
    info->idle_seconds = stream->follower.idle_seconds;
    info->read_seconds -= info->idle_seconds;
    stream->open_seconds = stream->follower.idle_seconds = 0;
    stream->batches += status == MOLT_OK;
    return status;
}

static double progress(const struct batch_source *source)
{
    const struct stream *stream = (const struct stream *)source;
    if (stream->input.options.follow)
        return -1;
    if (stream->reader->next_batch)
        return (double)stream->batches / (double)stream->reader->batch_count;
    if (stream->timeline.count)
        return (double)stream->cursor.position / (double)stream->timeline.count;
    return text_progress(&stream->input.text);
}

static void close_stream(struct batch_source *source)
{
    struct stream *stream = (struct stream *)source;
    feed_release(&stream->feed);
    timeline_cursor_release(&stream->cursor);
    timeline_release(&stream->timeline);
    follower_release(&stream->follower);
    free(stream->periods.boundaries);
    free(stream->nodes.events);
    event_reader_close(stream->reader);
    name_pool_release(&stream->input.name_pool);
    text_close(&stream->input.text);
    free(stream);
}

static molt_status plan_periods(struct stream *stream, molt_error *error)
{
    const struct input_options *options = &stream->input.options;
    const struct event_reader *reader = stream->reader;
    const struct timeline *timeline = &stream->timeline;
    struct time_range range = {timeline->earliest, timeline->latest, timeline->count};
    molt_status status = periods_plan(&stream->periods, range, reader, &stream->input, error);
    if (reader->ends)
        range.latest =
            (struct event){.time = reader->latest_end > range.latest.time ? reader->latest_end
                                                                          : range.latest.time};
    if (status == MOLT_OK && options->every.length)
        return periods_count(&stream->periods, range, &stream->input, error);
    if (status == MOLT_OK && options->cuts_at_each_time && !options->batch_size)
        return instants_find(&stream->periods, timeline, reader, error);
    return status;
}

static molt_status put_in_order(struct stream *stream, molt_error *error)
{
    const struct timeline_limits limits = {.block_events = 1 << 16,
                                           .memory_bytes = 24 << 20,
                                           .threads = stream->input.options.threads};
    molt_status status =
        timeline_build(&stream->timeline, stream->reader, &stream->input.name_pool, limits, error);
    if (status == MOLT_OK)
        status = plan_periods(stream, error);
    if (status == MOLT_OK)
        status = timeline_cursor_open(&stream->cursor, &stream->timeline, error);
    return status;
}

static molt_status open_reader(struct input *input, const char *path, struct event_reader **reader,
                               molt_error *error)
{
    const struct input_options *options = &input->options;
    const struct format *format = options->format;
    struct stat file;
    if (options->frame) {
        const molt_status status =
            text_stand_in(&input->text, path, options->frame->row_count, options->notes, error);
        return status < 0 ? status : edge_list_format.open(input, reader, error);
    }
    if (options->follow)
        return follow_open(input, path, reader, error);
    if (strcmp(path, "-") != 0 && stat(path, &file) == 0 && S_ISDIR(file.st_mode)) {
        if (format && format != &dna_format)
            return error_set(error, MOLT_ERROR_INPUT, "%s: this is a folder, not %s", path,
                             format->title);
        input->folder = path;
        molt_status status = dna_format.open(input, reader, error);
        input->folder = NULL;
        return status;
    }
    molt_status status =
        input->text.name ? MOLT_OK
                         : text_open(&input->text, path, options->encoding, &options->notes, error);
    if (status == MOLT_OK && !format)
        status = format_detect(input, &format, error);
    return status < 0 ? status : format->open(input, reader, error);
}

static molt_status open_stream(struct stream *stream, const char *path, molt_error *error)
{
    struct input *input = &stream->input;
    const struct input_options *options = &input->options;
    if (!options->frame && strcmp(path, "-") == 0 && strcmp(options->nodes_path, "-") == 0)
        return error_set(error, MOLT_ERROR_ARGUMENT,
                         "the edges and --nodes cannot both come from standard input");
    molt_status status = open_reader(input, path, &stream->reader, error);
    if (status == MOLT_OK && options->wrapper.wrap)
        status = options->wrapper.wrap(options->wrapper.context, &stream->reader, error);
    if (status == MOLT_OK && *options->nodes_path)
        status = node_list_read(&stream->nodes, input, error);
    if (status < 0)
        return status;
    stream->source.kind = options->direction == INPUT_DIRECTION_AUTO ? stream->reader->kind
                          : options->direction == INPUT_DIRECTED     ? MOLT_DIRECTED
                                                                     : MOLT_UNDIRECTED;
    stream->feed.reader = stream->reader;
    if (options->follow)
        return follower_start(&stream->follower, stream->reader, &stream->feed, &stream->periods,
                              error);
    return stream->reader->timed ? put_in_order(stream, error) : MOLT_OK;
}

molt_status input_open(const char *path, const struct input_options *options,
                       struct batch_source **source, molt_error *error)
{
    return input_adopt(path, NULL, options, source, error);
}

molt_status input_adopt(const char *path, struct text_reader *text,
                        const struct input_options *options, struct batch_source **source,
                        molt_error *error)
{
    double start = clock_seconds();
    molt_status status = input_check_options(options, error);
    if (status < 0)
        return status;
    struct stream *stream = calloc(1, sizeof *stream);
    if (!stream)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    stream->source = (struct batch_source){
        .apply_next = apply_next, .progress = progress, .close = close_stream};
    stream->input.options = *options;
    stream->periods = (struct periods){.since = -END_OF_TIME, .until = END_OF_TIME};
    stream->feed = (struct feed){.input = &stream->input, .periods = &stream->periods};
    if (text) {
        stream->input.text = *text;
        *text = (struct text_reader){0};
    }
    status = open_stream(stream, path, error);
    if (status < 0) {
        close_stream(&stream->source);
        return status;
    }
    stream->open_seconds = options->follow ? 0 : clock_seconds() - start;
    stream->follower.idle_seconds = 0;
    stream->source.is_cut = options->every.length || options->batch_size ||
                            stream->periods.boundaries || stream->reader->next_batch;
    *source = &stream->source;
    return MOLT_OK;
}
