#include "core/rewrite/match/change_tracker.h"

#include "support/error.h"

#include <stdlib.h>

struct subscription {
    enum change_kind kind;
    unsigned type;
    const struct trigger *trigger;
    struct subscriber *subscriber;
};

void change_tracker_release(struct change_tracker *tracker)
{
    plan_statistics_release(&tracker->statistics);
    free(tracker->subscriptions);
    *tracker = (struct change_tracker){.matcher = tracker->matcher};
}

void subscriber_release(struct subscriber *subscriber)
{
    arena_release(&subscriber->triggers.builder.arena);
    free(subscriber->history.items);
    free(subscriber->parameters.bytes);
    free(subscriber->next_parameters.bytes);
}

molt_status subscriber_note_parameters(struct subscriber *subscriber, const struct block *block,
                                       const molt_value *values)
{
    struct byte_buffer *next = &subscriber->next_parameters;
    next->size = next->failed = false;
    for (variable_set deciding = block->deciding; deciding;)
        buffer_put_value(next, values[take_first(&deciding)]);
    FOR_EACH (guard, block->guards) {
        struct scratch scratch = {0};
        buffer_put_value(next, value_boolean(value_is_true(evaluate(*guard, values, &scratch))));
        next->failed |= scratch.failed;
        arena_release(&scratch.arena);
    }
    if (next->failed || buffer_equals(next, &subscriber->parameters))
        return next->failed ? MOLT_ERROR_MEMORY : MOLT_UNCHANGED;
    const struct byte_buffer former = subscriber->parameters;
    subscriber->parameters = *next;
    *next = former;
    return MOLT_OK;
}

static void drop_lapsed(struct change_tracker *tracker)
{
    struct typed_graph *graph = tracker->matcher->graph;
    size_t kept = 0;
    tracker->next_expiry = UINT64_MAX;
    for (size_t i = 0; i < tracker->count; i++) {
        struct subscriber *subscriber = tracker->subscriptions[i].subscriber;
        subscriber->subscribed &= graph->changes <= subscriber->expiry;
        if (!subscriber->subscribed)
            continue;
        tracker->subscriptions[kept++] = tracker->subscriptions[i];
        tracker->next_expiry = size_min(tracker->next_expiry, subscriber->expiry);
    }
    if (!(tracker->count = kept))
        graph->watcher = NULL;
}

static void hear(void *context, enum change_kind kind, unsigned type, molt_node node,
                 molt_node other)
{
    struct change_tracker *tracker = context;
    const struct typed_graph *graph = tracker->matcher->graph;
    const bool of_node = kind == CHANGE_NODE_ADDED || kind == CHANGE_NODE_REMOVED;
    bool any_lapsed = graph->changes > tracker->next_expiry;
    for (const struct subscription *each = tracker->subscriptions;
         each < tracker->subscriptions + tracker->count; each++) {
        if (each->kind != kind ||
            (of_node ? !schema_is_a(graph->schema, type, each->type) : each->type != type))
            continue;
        const struct trigger *trigger = each->trigger;
        struct subscriber *subscriber = each->subscriber;
        /* An end that the trigger does not name is 0, so that changes at one node make one seed. */
        const struct seed seed = {{trigger->nodes[0] == NOT_FOUND ? 0 : typed_id(graph, node),
                                   trigger->nodes[1] == NOT_FOUND ? 0 : typed_id(graph, other)},
                                  trigger,
                                  trigger->route};
        if ((trigger->nodes[0] == NOT_FOUND && trigger->nodes[1] == NOT_FOUND) ||
            !seeds_push(subscriber->seeds, seed, most_seeds(tracker))) {
            subscriber->subscribed = false;
            any_lapsed = true;
        }
        if (UNLIKELY(subscriber->keeps_history))
            subscriber->keeps_history = seeds_push(&subscriber->history, seed, most_seeds(tracker));
    }
    if (any_lapsed)
        drop_lapsed(tracker);
}

molt_status change_tracker_subscribe(struct change_tracker *tracker, struct subscriber *subscriber,
                                     const struct rule *rule, const struct block *block,
                                     struct seed_stack *seeds, molt_error *error)
{
    struct typed_graph *graph = tracker->matcher->graph;
    if (graph->cluster->size > 1)
        return MOLT_OK;
    if (!subscriber->has_triggers) {
        arena_release(&subscriber->triggers.builder.arena);
        molt_status status = triggers_find(&subscriber->triggers, rule, &block->pattern, error);
        if (status < 0)
            return status;
        subscriber->has_triggers = true;
    }
    if (!grow_array(&tracker->subscriptions, &tracker->capacity,
                    tracker->count + subscriber->triggers.all.count,
                    sizeof *tracker->subscriptions))
        return error_from_status(error, MOLT_ERROR_MEMORY);
    FOR_EACH (trigger, subscriber->triggers.all)
        tracker->subscriptions[tracker->count++] =
            (struct subscription){trigger->kind, trigger->type, trigger, subscriber};
    subscriber->subscribed = true;
    subscriber->keeps_history = false;
    subscriber->expiry = UINT64_MAX;
    subscriber->seeds = seeds;
    graph->watcher = hear;
    graph->watcher_context = tracker;
    return MOLT_OK;
}

void change_tracker_unsubscribe(struct change_tracker *tracker, struct subscriber *subscriber)
{
    if (!subscriber->subscribed)
        return;
    subscriber->subscribed = false;
    drop_lapsed(tracker);
}

void change_tracker_limit(struct change_tracker *tracker, struct subscriber *subscriber,
                          uint64_t changes)
{
    subscriber->expiry = tracker->matcher->graph->changes + changes;
    tracker->next_expiry = size_min(tracker->next_expiry, subscriber->expiry);
}
