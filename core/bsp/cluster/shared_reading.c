/*
 * The file is read in rounds. In each, rank r tries the r-th of the next stripes, and sends its
 * rows to the owners of their ends, with an account of the stripe. From those accounts every rank
 * comes to the same verdict: stripes count for as long as each begins where the last one ended, and
 * is regular. The rows of those, taken by rank, are in the file's order.
 *
 * All ranks read an irregular stripe themselves, which happens a few times in a file at most. So
 * they share the reader's state without ever sending it, and notes and errors have the file's
 * lines. They also read the end of the file like that, and all of one that cannot seek, such as
 * gzip. Even then a rank drops the rows of others before it keeps their names.
 */
#include "core/bsp/cluster/shared_reading.h"

#include "core/bsp/cluster/ids.h"
#include "core/io/formats/edge_list.h"
#include "core/io/formats/edge_stripes.h"
#include "support/error.h"

#include <stdlib.h>

enum {
    STRIPE_BYTES = 2 << 20 /* the reader runs on past a stripe by up to a sixteenth of this */
};

struct shared_reader {
    struct event_reader reader;
    struct cluster *cluster;
    struct edge_rows *rows;
    uint64_t size;           /* of the file; 0 if it is not read in stripes */
    struct file_place place; /* up to which it has been read, while `is_striping` */
    bool is_striping, finished;
    struct byte_buffer arrived; /* events */
    struct unpacker left;       /* of those */
};

static molt_name end_of(const struct shared_reader *shared, uint64_t end, bool is_text)
{
    return is_text ? molt_text(shared->rows->reader.pending.texts + end) : molt_id(end);
}

static ALWAYS_INLINE char *put(char *place, const void *data, size_t bytes)
{
    copy_bytes(place, data, bytes);
    return place + bytes;
}

/* On the wire: its flags, each end as an id or a text, and its weight and time if it has them. */
static ALWAYS_INLINE void put_event(const struct shared_reader *shared, struct byte_buffer *buffer,
                                    const struct event *event, molt_name source, molt_name target)
{
    const size_t source_bytes = source.text ? strlen(source.text) + 1 : sizeof event->source,
                 target_bytes = target.text ? strlen(target.text) + 1 : sizeof event->target,
                 weight_bytes = event->flags & EVENT_WEIGHTED ? sizeof event->weight : 0,
                 time_bytes = shared->reader.timed ? sizeof event->time : 0;
    char *place =
        buffer_extend(buffer, 1 + source_bytes + target_bytes + weight_bytes + time_bytes);
    if (!place)
        return;
    *place++ = (char)event->flags;
    place = put(place, source.text ? (const void *)source.text : &event->source, source_bytes);
    place = put(place, target.text ? (const void *)target.text : &event->target, target_bytes);
    put(put(place, &event->weight, weight_bytes), &event->time, time_bytes);
}

/* While striping, to the owners of their ends. Otherwise only this rank's, to itself. */
static void route_events(void *context, const struct event *events, size_t count)
{
    struct shared_reader *shared = context;
    struct cluster *cluster = shared->cluster;
    for (const struct event *event = events; event < events + count; event++) {
        const molt_name source = end_of(shared, event->source, event->flags & EVENT_SOURCE_TEXT);
        const molt_name target = end_of(shared, event->target, event->flags & EVENT_TARGET_TEXT);
        const unsigned first = cluster_owner(cluster, name_id(source));
        const unsigned second =
            event->flags & EVENT_NODE ? first : cluster_owner(cluster, name_id(target));
        if (shared->is_striping) {
            put_event(shared, &cluster->outgoing[first], event, source, target);
            if (second != first)
                put_event(shared, &cluster->outgoing[second], event, source, target);
        } else if (first == cluster->rank || second == cluster->rank) {
            put_event(shared, &shared->arrived, event, source, target);
        }
    }
}

/* The text is left at the place that all have reached, to be read together up to `stop`. */
static molt_status end_striping(struct shared_reader *shared, uint64_t stop, molt_error *error)
{
    shared->is_striping = false;
    return text_seek(shared->rows->table.text, shared->place, stop, error);
}

static molt_status accept_stripes(struct shared_reader *shared, molt_error *error)
{
    const struct cluster *cluster = shared->cluster;
    for (unsigned rank = 0; rank < cluster->size; rank++) {
        const struct byte_buffer *come = &cluster->incoming[rank];
        struct stripe stripe;
        memcpy(&stripe, come->bytes + come->size - sizeof stripe, sizeof stripe);
        if (rank && stripe.begin != shared->place.offset)
            break;
        if (stripe.is_irregular || stripe.begin != shared->place.offset)
            return end_striping(shared, size_max(stripe.end, shared->place.offset) + 1, error);
        buffer_put(&shared->arrived, come->bytes, come->size - sizeof stripe);
        shared->reader.left_out += stripe.events;
        stripe_accept(shared->rows, &stripe, &shared->place);
    }
    return MOLT_OK;
}

static molt_status read_stripes(struct shared_reader *shared, molt_error *error)
{
    struct cluster *cluster = shared->cluster;
    const uint64_t start = shared->place.offset;
    if (start >= shared->size)
        return end_striping(shared, 0, error);
    const uint64_t bytes = size_min((shared->size - start - 1) / cluster->size + 1, STRIPE_BYTES);
    const uint64_t from = size_min(start + cluster->rank * bytes, shared->size);
    const struct stripe stripe =
        stripe_try(shared->rows, from, size_min(from + bytes, shared->size), route_events, shared);
    for (unsigned rank = 0; rank < cluster->size; rank++)
        buffer_put(&cluster->outgoing[rank], &stripe, sizeof stripe);
    molt_status status = error_from_status(error, cluster_exchange(cluster, NULL));
    if (status >= 0)
        status = accept_stripes(shared, error);
    if (status >= 0 && shared->is_striping && shared->place.offset == start)
        status = end_striping(shared, 0, error); /* the file has become shorter */
    const struct notes notes = shared->rows->table.text->notes;
    if (status >= 0 && notes.reading &&
        !notes.reading(notes.context, (double)start / (double)shared->size))
        return error_from_status(error, MOLT_ERROR_STOPPED);
    return status;
}

static molt_status read_together(struct shared_reader *shared, molt_error *error)
{
    struct event_reader *inner = &shared->rows->reader;
    struct event events[EVENTS_IN_CACHE / 4];
    size_t count = 0;
    const molt_status status = inner->read(inner, events, COUNT_OF(events), &count, error);
    if (status < 0)
        return status;
    route_events(shared, events, count);
    inner->pending.size = 0;
    shared->reader.left_out += count;
    shared->reader.dated = inner->dated;
    shared->finished = !count && shared->rows->finished;
    shared->is_striping = !count && !shared->finished;
    shared->place = text_file_place(shared->rows->table.text);
    return MOLT_OK;
}

static ALWAYS_INLINE bool take_end(struct shared_reader *shared, struct event *event, bool target)
{
    if (!(event->flags & (target ? EVENT_TARGET_TEXT : EVENT_SOURCE_TEXT))) {
        unpack(&shared->left, target ? &event->target : &event->source, sizeof event->source);
        return true;
    }
    const struct slice text = slice_of(shared->left.next);
    unpack_span(&shared->left, slice_length(text) + 1);
    if (!pending_names_reserve(&shared->reader.pending, slice_length(text) + 1))
        return false;
    event_put_text(event, target, 0, text, &shared->reader.pending);
    return true;
}

static molt_status read_events(struct event_reader *reader, struct event *events, size_t capacity,
                               size_t *count, molt_error *error)
{
    struct shared_reader *shared = (struct shared_reader *)reader;
    *count = 0;
    while (!shared->left.left && !shared->finished) {
        shared->arrived.size = 0;
        const molt_status status =
            (shared->is_striping ? read_stripes : read_together)(shared, error);
        if (status < 0 || shared->arrived.failed)
            return status < 0 ? status : error_from_status(error, MOLT_ERROR_MEMORY);
        shared->left = unpacker_of(&shared->arrived);
    }
    struct event *event = events;
    for (; event < events + capacity && shared->left.left; event++) {
        *event = (struct event){0};
        unpack(&shared->left, &event->flags, 1);
        if (!take_end(shared, event, false) || !take_end(shared, event, true))
            return error_from_status(error, MOLT_ERROR_MEMORY);
        if (event->flags & EVENT_WEIGHTED)
            unpack(&shared->left, &event->weight, sizeof event->weight);
        if (reader->timed)
            unpack(&shared->left, &event->time, sizeof event->time);
    }
    *count = (size_t)(event - events);
    reader->left_out -= *count;
    return MOLT_OK;
}

static molt_status share_finding(const struct event_reader *reader, bool *found)
{
    uint64_t any = *found;
    const molt_status status =
        cluster_max(((const struct shared_reader *)reader)->cluster, &any, 1);
    *found = any;
    return status;
}

static void close_reader(struct event_reader *reader)
{
    struct shared_reader *shared = (struct shared_reader *)reader;
    event_reader_close(&shared->rows->reader);
    free(shared->arrived.bytes);
    free(shared);
}

/* Ranks that see files of different sizes each read their own. */
static molt_status wrap(void *context, struct event_reader **reader, molt_error *error)
{
    struct edge_rows *rows = edge_list_rows(*reader);
    const uint64_t size = rows ? text_seekable_size(rows->table.text) : 0;
    uint64_t extremes[] = {size, ~size};
    const molt_status status = error_from_status(error, cluster_max(context, extremes, 2));
    if (status < 0 || !rows)
        return status;
    struct shared_reader *shared = malloc(sizeof *shared);
    if (!shared)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    const bool can_stripe = size && extremes[0] == ~extremes[1];
    *shared = (struct shared_reader){.reader = {.kind = rows->reader.kind,
                                                .timed = rows->reader.timed,
                                                .needs_callers_thread = true,
                                                .share_finding = share_finding,
                                                .read = read_events,
                                                .close = close_reader},
                                     .cluster = context,
                                     .rows = rows,
                                     .size = can_stripe ? size : 0,
                                     .place = text_file_place(rows->table.text),
                                     .is_striping = can_stripe};
    *reader = &shared->reader;
    return MOLT_OK;
}

/* Batches and windows depend on all rows, so under those flags each rank still needs them all. */
void share_reading(struct input_options *options, struct cluster *cluster)
{
    if (cluster && cluster->size > 1 && !input_uses_times(options) &&
        !input_needs_real_time(options) && !options->follow && !options->attributes)
        options->wrapper = (struct reader_wrapper){wrap, cluster};
}
