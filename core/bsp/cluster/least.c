#include "core/bsp/cluster/least.h"

#include <stdlib.h>

/* Puts the value, unless the key has a lower one. False when memory runs out. */
static bool map_lower(struct map *map, uint64_t key, uint64_t value, struct heap *heap)
{
    return map_get(map, key) <= value || map_put(map, key, value, heap);
}

/* Each key falls to one rank, which hears all values before it answers, in the order of asking. */
static molt_status answer(struct cluster *cluster)
{
    struct map least = {0};
    struct heap heap = {0};
    bool has_room = true;
    for (unsigned pass = 0; pass < 2; pass++) {
        for (unsigned rank = 0; rank < cluster->size; rank++) {
            for (struct unpacker come = unpacker_of(&cluster->incoming[rank]);
                 has_room && come.left;) {
                struct map_slot slot;
                unpack(&come, &slot, sizeof slot);
                if (pass)
                    buffer_put(&cluster->outgoing[rank], &(uint64_t){map_get(&least, slot.key)},
                               sizeof slot.value);
                else
                    has_room = map_lower(&least, slot.key, slot.value, &heap);
            }
        }
    }
    map_release(&least, &heap);
    return has_room ? cluster_exchange(cluster, NULL) : MOLT_ERROR_MEMORY;
}

molt_status cluster_least(struct cluster *cluster, struct map *map)
{
    if (cluster->size == 1)
        return MOLT_OK;
    FOR_EACH_ENTRY (slot, map)
        buffer_put(&cluster->outgoing[cluster_owner(cluster, slot->key)], slot, sizeof *slot);
    molt_status status = cluster_exchange(cluster, NULL);
    if (status < 0 || (status = answer(cluster)) < 0)
        return status;
    struct unpacker *answers = malloc(cluster->size * sizeof *answers);
    if (!answers)
        return MOLT_ERROR_MEMORY;
    for (unsigned rank = 0; rank < cluster->size; rank++)
        answers[rank] = unpacker_of(&cluster->incoming[rank]);
    FOR_EACH_ENTRY (slot, map)
        unpack(&answers[cluster_owner(cluster, slot->key)], &slot->value, sizeof slot->value);
    free(answers);
    return MOLT_OK;
}

/* It halves the path as it goes. */
uint64_t label_classes_find(struct label_classes *classes, uint64_t label)
{
    while (classes->lower.count) {
        struct map_slot *slot = map_slot_for(&classes->lower, label);
        if (slot->value == MAP_ABSENT)
            break;
        label = slot->value = size_min(slot->value, map_get(&classes->lower, slot->value));
    }
    return label;
}

void label_classes_link(struct label_classes *classes, uint64_t shared, uint64_t other)
{
    const uint64_t a = label_classes_find(classes, shared), b = label_classes_find(classes, other);
    classes->failed |=
        !map_put(&classes->shared, shared, shared, &classes->heap) ||
        (a != b && !map_put(&classes->lower, size_max(a, b), size_min(a, b), &classes->heap));
}

/*
 * In a round, all classes that share a label learn the least of their own, and share that one in
 * its place. Classes that have learnt the same label thus act as one in the next round, so the
 * groups grow geometrically, as under pointer jumping.
 */
molt_status label_classes_join(struct label_classes *classes, struct cluster *cluster)
{
    molt_status status = MOLT_OK;
    for (uint64_t replaced = 1; status >= 0 && replaced;) {
        struct map asked = classes->shared;
        classes->shared = (struct map){0};
        FOR_EACH_ENTRY (slot, &asked)
            slot->value = label_classes_find(classes, slot->key);
        status = classes->failed ? MOLT_ERROR_MEMORY : cluster_least(cluster, &asked);
        replaced = 0;
        FOR_EACH_ENTRY (slot, &asked) {
            label_classes_link(classes, slot->value, slot->key);
            replaced += slot->value != slot->key;
        }
        map_release(&asked, &classes->heap);
        if (status >= 0)
            status = classes->failed ? MOLT_ERROR_MEMORY : cluster_sum(cluster, &replaced, 1);
    }
    return status;
}

void label_classes_release(struct label_classes *classes)
{
    map_release(&classes->lower, &classes->heap);
    map_release(&classes->shared, &classes->heap);
}
