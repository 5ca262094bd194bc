/* Takes the events of one batch to the graph, a block at a time, and keeps the window. */
#ifndef MOLT_CORE_IO_STREAM_FEED_H
#define MOLT_CORE_IO_STREAM_FEED_H

#include "core/io/reader/format.h"
#include "core/io/stream/node_numbers.h"
#include "core/io/stream/periods.h"
#include "core/io/stream/window.h"

/* Gives the next events of a batch, and none only at its end. Any thread may call it. */
struct event_supply {
    molt_status (*next)(void *context, struct event *events, size_t capacity, size_t *count,
                        molt_error *error);
    void *context;
};

/* Set the first three members and clear the rest. */
struct feed {
    struct input *input;
    const struct event_reader *reader;
    const struct periods *periods;
    struct node_numbers numbers;
    struct window window;
    struct repeats repeats;
    uint64_t node_removals; /* of the graph, as the feed left it */
    bool is_filtered;

    struct event *events;
    struct edge_update *updates; /* two blocks, and a spare one */
    size_t capacity;             /* of a block */

    /* Since feed_begin. */
    molt_outcome outcome;
    double graph_seconds;
};

/* Starts a batch. Fails if somebody else has removed nodes since the last. */
molt_status feed_begin(struct feed *feed, molt_graph *graph, molt_error *error);

/* Adds nodes that no window takes out again. */
molt_status feed_lasting_nodes(struct feed *feed, const struct event *events, size_t count,
                               molt_error *error);

/* Applies all that the supply has. */
molt_status feed_events(struct feed *feed, struct event_supply supply, molt_error *error);

/* Takes out what is not in that batch's window. Batches count from 0 here. */
molt_status feed_expire(struct feed *feed, uint64_t batch, molt_error *error);

void feed_release(struct feed *feed);

#endif
