#include "core/rewrite/match/bookmarks.h"

#include <stdlib.h>

static struct bookmark *bookmark_at(uint64_t value)
{
    return (struct bookmark *)(uintptr_t)value; // NOLINT(performance-no-int-to-ptr)
}

void agenda_release(struct agenda *agenda)
{
    free(agenda->seeds.items);
    free(agenda->kept.bytes);
}

static void free_bookmark(struct bookmark *bookmark)
{
    agenda_release(&bookmark->agenda);
    free(bookmark->place.bytes);
    free(bookmark);
}

void bookmarks_release(struct bookmarks *bookmarks)
{
    FOR_EACH_ENTRY (slot, &bookmarks->by_place)
        free_bookmark(bookmark_at(slot->value));
    map_release(&bookmarks->by_place, &bookmarks->heap);
    free(bookmarks->place.bytes);
    *bookmarks = (struct bookmarks){0};
}

/* What the change has left behind, as it is now. Unset if the seed does not say what changed. */
static molt_value state_at(const struct typed_graph *graph, const struct seed *seed)
{
    const struct trigger *trigger = seed->trigger;
    const molt_node node = typed_find(graph, seed->ids[0]);
    if (trigger->route || trigger->nodes[0] == NOT_FOUND || node == MOLT_NO_NODE)
        return VALUE_UNSET;
    if (trigger->kind == CHANGE_ATTRIBUTE)
        return typed_get(graph, node, trigger->type);
    if (trigger->nodes[1] == NOT_FOUND ||
        (trigger->kind != CHANGE_EDGE_ADDED && trigger->kind != CHANGE_EDGE_REMOVED))
        return VALUE_UNSET;
    return value_boolean(
        typed_has_edge(graph, trigger->type, node, typed_find(graph, seed->ids[1])));
}

bool bookmarks_turn_to(struct bookmarks *bookmarks, const struct subscriber *subscriber,
                       const struct typed_graph *graph, const struct seed *seed)
{
    const struct byte_buffer *parameters = &subscriber->parameters;
    const molt_value state = seed ? state_at(graph, seed) : VALUE_UNSET;
    if (seed ? state.kind == MOLT_UNSET : !parameters->size)
        return false;
    struct byte_buffer *place = &bookmarks->place;
    place->size = place->failed = false;
    buffer_put(place, parameters->bytes, parameters->size);
    if (seed) {
        const uint64_t words[] = {INDEX_IN(subscriber->triggers.all, seed->trigger), seed->ids[0],
                                  seed->ids[1]};
        buffer_put(place, words, sizeof words);
        buffer_put_value(place, state);
    }
    return !place->failed;
}

static uint64_t key_of(const struct byte_buffer *place)
{
    return hash_bytes(place->bytes, place->size);
}

struct bookmark *bookmarks_find(const struct bookmarks *bookmarks)
{
    const uint64_t known = map_get(&bookmarks->by_place, key_of(&bookmarks->place));
    return known != MAP_ABSENT && buffer_equals(&bookmark_at(known)->place, &bookmarks->place)
               ? bookmark_at(known)
               : NULL;
}

struct bookmark *bookmarks_add(struct bookmarks *bookmarks, struct subscriber *subscriber,
                               const struct byte_buffer *matches)
{
    const uint64_t key = key_of(&bookmarks->place), former = map_get(&bookmarks->by_place, key);
    struct bookmark *bookmark = calloc(1, sizeof *bookmark);
    if (!bookmark)
        return NULL;
    buffer_put(&bookmark->place, bookmarks->place.bytes, bookmarks->place.size);
    buffer_put(&bookmark->agenda.kept, matches->bytes, matches->size);
    if (bookmark->place.failed || bookmark->agenda.kept.failed ||
        !map_put(&bookmarks->by_place, key, (uintptr_t)bookmark, &bookmarks->heap)) {
        free_bookmark(bookmark);
        return NULL;
    }
    if (former != MAP_ABSENT)
        free_bookmark(bookmark_at(former));
    bookmarks->bytes += sizeof *bookmark + bookmark->place.size + matches->size;
    if (!subscriber->keeps_history)
        seeds_clear(&subscriber->history);
    subscriber->keeps_history = true;
    bookmark->heard = subscriber->history.count;
    return bookmark;
}

void bookmark_catch_up(struct bookmark *bookmark, const struct seed_stack *history)
{
    struct agenda *agenda = &bookmark->agenda;
    bool follows = (history->count - bookmark->heard) * SEED_WORK <= bookmark->work;
    for (size_t i = bookmark->heard; follows && i < history->count; i++)
        follows = seed_is_same(&history->items[i], &bookmark->seed) ||
                  seeds_push(&agenda->seeds, history->items[i], bookmark->work);
    if (!follows)
        agenda_start_over(agenda);
    bookmark->heard = history->count;
}
