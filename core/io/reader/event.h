/* One row of a stream, as every format hands it on, and the interface through which they do. */
#ifndef MOLT_CORE_IO_READER_EVENT_H
#define MOLT_CORE_IO_READER_EVENT_H

#include "core/graph/store/names.h"
#include "core/io/text/number.h"
#include "support/grow.h"

enum event_flags {
    EVENT_REMOVES = 1,
    EVENT_WEIGHTED = 2,
    EVENT_NODE = 4,        /* it is about the node `source`, and about no edge */
    EVENT_SOURCE_TEXT = 8, /* `source` is not a name but its number in the name pool */
    EVENT_TARGET_TEXT = 16,
    EVENT_REWEIGHS = 32,  /* it sets the weight of what is there, and adds nothing */
    EVENT_BOTH_WAYS = 64, /* an undirected edge, which line_reader.h doubles in a directed graph */
    EVENT_ONLY_ENDS = 128 /* it adds its two nodes and no edge; the feed sets it, and no reader */
};

struct event {
    ticks time;
    uint64_t source, target;
    double weight;
    uint32_t line; /* for messages; it stays at its largest value */
    uint8_t flags;
};

enum {
    EVENTS_IN_CACHE = 1024, /* so many, with their names, stay there from one stage to the next */
    PENDING_NAME_BYTES = 8 << 20 /* a read ends early once it has more */
};

/*
 * Text names that have no number yet, each terminated. While there are any, an event has for each
 * text its place here. Looking them up together is several times faster than one by one.
 */
struct pending_names {
    char *texts;
    size_t size, capacity;
};

/* An implementation embeds this as its first member. */
struct event_reader {
    molt_graph_kind kind;
    bool timed; /* the events have times, and are to be put in their order */
    bool dated; /* the times were dates; known once an event has been read */

    /* For a reader that shares its file with other processes. */
    bool needs_callers_thread;
    uint64_t left_out; /* events that went only to others; known at the end */

    /* Optional, for all of them to call. Sets `*found` to whether any has set it. */
    molt_status (*share_finding)(const struct event_reader *reader, bool *found);

    /*
     * Events last from their time to before `ends[line]`, and those of one edge count in the order
     * of their lines. Ends lie apart, so that other streams' events stay small.
     */
    bool has_intervals;
    ticks *ends;
    size_t end_capacity;
    ticks latest_end; /* of those that are not END_OF_TIME */

    /*
     * Reads up to `capacity` events in the file's order, and none only at the end. A reader names
     * all its events with event_name, or all with event_name_later and `pending`.
     */
    struct pending_names pending;
    molt_status (*read)(struct event_reader *reader, struct event *events, size_t capacity,
                        size_t *count, molt_error *error);

    /*
     * NULL unless the input comes cut into batches, where `read` stops at the end of each. Moves on
     * to the next batch, or returns MOLT_UNCHANGED after the last.
     */
    molt_status (*next_batch)(struct event_reader *reader, molt_error *error);
    ticks batch_time;   /* of the current one */
    size_t batch_count; /* the first, which is the initial graph, included */

    void (*close)(struct event_reader *reader);
};

/* The names that are text, each held once, so that events stay small. All zeros is empty. */
struct name_pool {
    struct names names;
    struct heap heap;
    struct pending_names spelling;
};

/*
 * Sets an event's source, or its target, to the node that is named `prefix` and then `name`.
 * Fails with MOLT_ERROR_MEMORY or MOLT_ERROR_LIMIT.
 */
molt_status event_name(struct event *event, bool target, const char *prefix, struct slice name,
                       struct name_pool *name_pool);

/* The same, but a text is left for name_pool_number. Fails with MOLT_ERROR_MEMORY. */
molt_status event_name_later(struct event *event, bool target, const char *prefix,
                             struct slice name, struct pending_names *pending);

static inline bool pending_names_reserve(struct pending_names *pending, size_t bytes)
{
    return !UNLIKELY(pending->size + bytes > pending->capacity) ||
           grow_array(&pending->texts, &pending->capacity, pending->size + bytes, 1);
}

/* The last step of event_name_later, once there is room and `lead` bytes of prefix are written. */
static inline void event_put_text(struct event *event, bool target, size_t lead, struct slice name,
                                  struct pending_names *pending)
{
    char *copy = pending->texts + pending->size + lead;
    memcpy(copy, name.start, slice_length(name));
    copy[slice_length(name)] = '\0';
    *(target ? &event->target : &event->source) = pending->size;
    event->flags |= target ? EVENT_TARGET_TEXT : EVENT_SOURCE_TEXT;
    pending->size += lead + slice_length(name) + 1;
}

/* Gives the events the numbers of their pending names, and empties those. Fails as event_name does.
 */
molt_status name_pool_number(struct name_pool *name_pool, struct pending_names *pending,
                             struct event *events, size_t count);

/* Reads events and numbers their names. There are fewer than `capacity` only at the end. */
molt_status events_read(struct event_reader *reader, struct name_pool *name_pool,
                        struct event *events, size_t capacity, size_t *count, molt_error *error);

/* For a reader with intervals. Fails with MOLT_ERROR_MEMORY, or MOLT_ERROR_LIMIT past 2^32 lines.
 */
molt_status event_set_end(struct event_reader *reader, const struct event *event, ticks end);

/* The last instant at which an event holds. */
static inline ticks event_last_instant(const struct event_reader *reader, const struct event *event)
{
    return reader->has_intervals && reader->ends[event->line] > event->time
               ? reader->ends[event->line] - 1
               : event->time;
}

/* NULL is allowed. */
void event_reader_close(struct event_reader *reader);

static inline molt_name event_source(const struct event *event, const struct name_pool *name_pool)
{
    return event->flags & EVENT_SOURCE_TEXT ? names_of(&name_pool->names, (molt_node)event->source)
                                            : molt_id(event->source);
}

static inline molt_name event_target(const struct event *event, const struct name_pool *name_pool)
{
    return event->flags & EVENT_TARGET_TEXT ? names_of(&name_pool->names, (molt_node)event->target)
                                            : molt_id(event->target);
}

void name_pool_release(struct name_pool *name_pool);

#endif
