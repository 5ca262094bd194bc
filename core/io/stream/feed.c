/*
 * A block of events goes through four stages: it is read, its names become node numbers, the window
 * takes note of it, and the graph is updated. The first and the third do not touch the graph. So
 * while the caller's thread updates the graph with one block, another thread, where the graph has
 * one, does the window's work for the next block and reads the one after that.
 *
 * Nothing is read beyond the batch, and no thread is at work between two calls.
 */
#include "core/io/stream/feed.h"

#include "core/graph/update/batch.h"
#include "core/graph/update/bulk.h"
#include "core/io/stream/row_weights.h"
#include "core/io/text/held_notes.h"
#include "support/clock.h"
#include "support/error.h"

#include <stdlib.h>

enum {
    LEAST_SHARED_BLOCK = 2048 /* a shorter one does not pay for passing it between cores */
};

struct block {
    struct edge_update *updates;
    size_t count;
};

/* One call of feed_events or feed_expire. */
struct passage {
    struct feed *feed;
    struct event_supply supply;
    struct repeats *repeats;
    uint64_t batch;     /* of feed_expire */
    size_t length;      /* of the blocks now */
    size_t done;        /* updates so far */
    size_t first, next; /* the events from `first` to before `next` became the updates in `noted` */
    size_t count;       /* of the events that have been read */
    size_t node_limit;
    size_t edgeless; /* rows so far that add only their ends */
    bool exhausted, has_node_rows;
    struct block ready, noted; /* for the graph, and for the window */
    molt_status status;        /* of the stages that do not touch the graph */
    molt_error error;
};

static struct passage passage_of(struct feed *feed)
{
    return (struct passage){
        .feed = feed, .ready = {feed->updates, 0}, .noted = {feed->updates + feed->capacity, 0}};
}

static void plan_repeats(struct feed *feed, bool directed)
{
    const struct input_options *options = &feed->input->options;
    const enum merge merge = row_weights_merge(options);
    struct window *window = &feed->window;
    window->spare_rows.directed = window->ledger.directed = directed;
    window->ledger.merge = merge;
    window->has_ledger =
        feed->periods->slides && (merge != MERGE_LAST || feed->reader->has_intervals);
    feed->repeats = (struct repeats){
        .merge = window->has_ledger ? MERGE_LAST : merge,
        .found = feed->periods->slides && !window->has_ledger ? &window->spare_rows : NULL,
        .compares_weights = options->repeated == REPEATED_UNSET && !options->cuts_at_each_time &&
                            (options->result_uses_weights || options->result_shows_weights)};
}

/* What the repeats have shown, once a batch's updates are done. */
static molt_status review_repeats(struct feed *feed, molt_error *error)
{
    struct repeats *repeats = &feed->repeats;
    const molt_status status =
        repeats->compares_weights && feed->reader->share_finding
            ? feed->reader->share_finding(feed->reader, &repeats->weights_differ)
            : MOLT_OK;
    if (status < 0)
        return error_from_status(error, status);
    if (repeats->compares_weights && repeats->weights_differ) {
        text_warn(&feed->input->text,
                  "an edge is repeated with different weights, and only its last counts; choose "
                  "with --repeated min, max, sum, count, first or last");
        repeats->compares_weights = false;
    }
    if (repeats->overflowed || feed->window.ledger.overflowed)
        return text_fail(&feed->input->text, 0, error,
                         "under --repeated sum, an edge's weights add up to more than 1.8e308");
    return MOLT_OK;
}

molt_status feed_begin(struct feed *feed, molt_graph *graph, molt_error *error)
{
    if (feed->numbers.graph && feed->node_removals != graph->names.removals)
        return error_set(error, MOLT_ERROR_ARGUMENT,
                         "a node has been removed from a stream's graph, which only the stream may "
                         "update");
    feed->node_removals = graph->names.removals;
    if (!feed->numbers.graph)
        plan_repeats(feed, graph->directed);
    feed->numbers.graph = graph;
    feed->is_filtered = graph->filter.judge;
    feed->numbers.name_pool = &feed->input->name_pool;
    feed->outcome = (molt_outcome){0};
    feed->graph_seconds = 0;
    const size_t capacity = graph->threads > 1 ? GRAPH_LONGEST_CHUNK : EVENTS_IN_CACHE;
    if (capacity == feed->capacity)
        return MOLT_OK;
    free(feed->events);
    free(feed->updates);
    feed->events = malloc(capacity * sizeof *feed->events);
    feed->updates = malloc(3 * capacity * sizeof *feed->updates);
    feed->capacity = feed->events && feed->updates ? capacity : 0;
    return error_from_status(error, feed->capacity ? MOLT_OK : MOLT_ERROR_MEMORY);
}

static molt_status apply_by_name(struct feed *feed, const struct event *event)
{
    molt_graph *graph = feed->numbers.graph;
    const molt_update update = node_numbers_spell(&feed->numbers, event);
    if (update.kind == MOLT_REMOVE_NODE)
        node_numbers_forget(&feed->numbers, molt_find_node(graph, update.source));
    molt_outcome outcome;
    const molt_status status = molt_apply(graph, &update, 1, &outcome);
    feed->outcome.applied += outcome.applied;
    feed->outcome.unchanged[update.kind] += outcome.unchanged[update.kind];
    feed->node_removals = graph->names.removals;
    return status;
}

molt_status feed_lasting_nodes(struct feed *feed, const struct event *events, size_t count,
                               molt_error *error)
{
    const double start = clock_seconds();
    molt_status status = MOLT_OK;
    for (size_t i = 0; i < count && status >= 0; i++) {
        status = apply_by_name(feed, &events[i]);
        const molt_node node =
            molt_find_node(feed->numbers.graph, event_source(&events[i], &feed->input->name_pool));
        if (feed->periods->slides && node != MOLT_NO_NODE && !window_pin(&feed->window, node))
            status = MOLT_ERROR_MEMORY;
    }
    feed->graph_seconds += clock_seconds() - start;
    return error_from_status(error, status);
}

/* Updates the graph with the block that is ready while `prepare` runs, and turns to the next. */
static molt_status advance(struct passage *passage, void (*prepare)(void *passage),
                           molt_error *error)
{
    struct feed *feed = passage->feed;
    molt_graph *graph = feed->numbers.graph;
    /* Blocks grow with the batch: short ones start both threads, long ones make better bulks. */
    passage->length = size_min(feed->capacity, size_max(LEAST_SHARED_BLOCK, passage->done / 8));
    struct thread_pool *pool =
        passage->ready.count >= LEAST_SHARED_BLOCK / 2 && !feed->reader->needs_callers_thread
            ? bulk_threads(graph)
            : NULL;
    struct held_notes held;
    if (pool)
        notes_hold(&held, &feed->input->text.notes);
    const struct thread_task task = {prepare, passage};
    const struct block ready = passage->ready;
    struct repeats *repeats = passage->repeats;
    molt_outcome outcome = feed->outcome;
    thread_pool_start(pool, &task);
    const double start = ready.count ? clock_seconds() : 0;
    molt_status status = graph_update_edges(graph, ready.updates, ready.count, &outcome, repeats);
    const double seconds = ready.count ? clock_seconds() - start : 0;
    thread_pool_finish(pool, &task);

    feed->outcome = outcome;
    feed->graph_seconds += seconds;
    passage->done += ready.count;
    passage->ready = passage->noted;
    passage->noted = (struct block){ready.updates, 0};
    const molt_status heard = pool ? notes_pass_on(&held, &feed->input->text.notes) : MOLT_OK;
    if (status < 0 || (status = heard) < 0)
        return error_from_status(error, status);
    return passage->status < 0 ? error_set(error, passage->status, "%s", passage->error.message)
                               : MOLT_OK;
}

static bool enter_intervals(const struct passage *passage)
{
    struct feed *feed = passage->feed;
    const struct event *events = feed->events + passage->first;
    for (size_t i = 0; i < passage->noted.count; i++) {
        feed->window.ledger.rows = events[i].line;
        if (!window_enter(
                &feed->window, passage->noted.updates + i, 1, passage->node_limit,
                periods_last_batch(feed->periods, event_last_instant(feed->reader, &events[i]))))
            return false;
    }
    return true;
}

/* The events from `first` on are those of the updates in `noted`, one for each. */
static bool enter_window(const struct passage *passage)
{
    struct feed *feed = passage->feed;
    if (feed->reader->has_intervals)
        return enter_intervals(passage);
    const struct event *events = feed->events + passage->first;
    for (size_t begin = 0, end = 0; begin < passage->noted.count; begin = end) {
        const uint64_t last_batch = periods_last_batch(feed->periods, events[begin].time);
        const ticks later = periods_window_start(feed->periods, last_batch + 1);
        if (last_batch == feed->periods->batches || events[passage->noted.count - 1].time < later)
            end = passage->noted.count;
        while (end < passage->noted.count && events[end].time < later)
            end++;
        if (!window_enter(&feed->window, passage->noted.updates + begin, end - begin,
                          passage->node_limit, last_batch))
            return false;
    }
    return true;
}

static void drop_edgeless(struct passage *passage)
{
    struct block *noted = &passage->noted;
    size_t kept = 0;
    for (size_t i = 0; i < noted->count; i++) {
        noted->updates[kept] = noted->updates[i];
        kept += !noted->updates[i].only_ends;
    }
    passage->edgeless += noted->count - kept;
    noted->count = kept;
}

/* A row that names one node is in the window as any other. */
static void give_nodes_two_ends(struct passage *passage)
{
    struct event *events = passage->feed->events;
    const size_t count = passage->count;
    for (struct event *event = events; event < events + count; event++) {
        if (UNLIKELY(event->flags & EVENT_NODE)) {
            passage->has_node_rows = true;
            event->target = event->source;
            event->flags =
                EVENT_ONLY_ENDS |
                (event->flags & EVENT_SOURCE_TEXT ? EVENT_SOURCE_TEXT | EVENT_TARGET_TEXT : 0);
        }
    }
}

/* A bulk takes one kind only. Each edge's updates are of one kind, and so keep their order. */
static void put_uncounted_last(struct passage *passage)
{
    const struct feed *feed = passage->feed;
    struct edge_update *updates = passage->noted.updates,
                       *spare = feed->updates + 2 * feed->capacity;
    size_t counted = 0;
    for (size_t i = 0; i < passage->noted.count; i++) {
        const struct edge_update update = spare[i - counted] = updates[i];
        updates[counted] = update;
        counted += !update.uncounted;
    }
    memcpy(updates + counted, spare, (passage->noted.count - counted) * sizeof *spare);
}

static void note_and_read(void *context)
{
    struct passage *passage = context;
    struct feed *feed = passage->feed;
    if (feed->periods->slides && !enter_window(passage)) {
        passage->status = error_from_status(&passage->error, MOLT_ERROR_MEMORY);
        return;
    }
    if (passage->has_node_rows || feed->input->options.has_min_weight)
        drop_edgeless(passage);
    if (feed->is_filtered)
        put_uncounted_last(passage);
    if (passage->next < passage->count || passage->exhausted)
        return;
    size_t count = 0;
    passage->status = passage->supply.next(passage->supply.context, feed->events, passage->length,
                                           &count, &passage->error);
    passage->exhausted = !count;
    passage->next = 0;
    passage->count = row_weights_apply(&feed->input->options, feed->events, count);
    if (feed->periods->slides)
        give_nodes_two_ends(passage);
}

/*
 * Fills `noted` from the next events. One that needs its names is applied here. That can overtake
 * the block that is ready only if it adds a node.
 */
static molt_status resolve(struct passage *passage)
{
    struct feed *feed = passage->feed;
    struct block *noted = &passage->noted;
    const double start = clock_seconds();
    molt_status status = MOLT_OK;
    passage->first = passage->next;
    while (status >= 0 && passage->next < passage->count) {
        size_t taken = 0, written = 0;
        status = node_numbers_resolve(&feed->numbers, feed->events + passage->next,
                                      passage->count - passage->next, &taken,
                                      noted->updates + noted->count, &written);
        passage->next += taken;
        noted->count += written;
        feed->outcome.applied += taken - written;
        const struct event *event = feed->events + passage->next;
        if (status < 0 || passage->next == passage->count ||
            (event->flags & (EVENT_REMOVES | EVENT_REWEIGHS) &&
             (noted->count || passage->ready.count)))
            break;
        status = apply_by_name(feed, event);
        passage->next++;
    }
    passage->node_limit = molt_node_limit(feed->numbers.graph);
    feed->graph_seconds += clock_seconds() - start;
    return status;
}

molt_status feed_events(struct feed *feed, struct event_supply supply, molt_error *error)
{
    struct passage passage = passage_of(feed);
    passage.supply = supply;
    passage.repeats = &feed->repeats;
    molt_status status;
    while ((status = advance(&passage, note_and_read, error)) >= 0 &&
           (!passage.exhausted || passage.ready.count))
        if ((status = resolve(&passage)) < 0)
            return error_from_status(error, status);
    feed->outcome.applied += passage.edgeless;
    return status < 0 ? status : review_repeats(feed, error);
}

static void leave_window(void *context)
{
    struct passage *passage = context;
    if (!window_leave(&passage->feed->window, passage->batch, passage->noted.updates,
                      passage->length, &passage->noted.count))
        passage->status = error_from_status(&passage->error, MOLT_ERROR_MEMORY);
}

molt_status feed_expire(struct feed *feed, uint64_t batch, molt_error *error)
{
    struct passage passage = passage_of(feed);
    passage.batch = batch;
    passage.repeats = &(struct repeats){0};
    molt_status status;
    do
        status = advance(&passage, leave_window, error);
    while (status >= 0 && passage.ready.count);
    struct window *window = &feed->window;
    if (status < 0 || (status = review_repeats(feed, error)) < 0 || !window->leaving_count)
        return status;
    const double start = clock_seconds();
    for (size_t i = 0; i < window->leaving_count; i++)
        node_numbers_forget(&feed->numbers, window->leaving[i]);
    status = graph_remove_nodes(feed->numbers.graph, window->leaving, window->leaving_count);
    feed->outcome.applied += window->leaving_count;
    feed->node_removals = feed->numbers.graph->names.removals;
    window->leaving_count = 0;
    feed->graph_seconds += clock_seconds() - start;
    return error_from_status(error, status);
}

void feed_release(struct feed *feed)
{
    window_release(&feed->window);
    node_numbers_release(&feed->numbers);
    free(feed->events);
    free(feed->updates);
}
