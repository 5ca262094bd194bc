/* The more values there are, the closer to 0 their few least hashes lie. */
#include "core/rewrite/model/distinct_values.h"

#include "core/rewrite/model/attribute_index.h"

enum {
    KEPT_HASHES = 32
};

uint64_t distinct_values_estimate(const struct typed_graph *graph, unsigned type,
                                  unsigned attribute)
{
    uint32_t least[KEPT_HASHES]; /* ascending */
    for (size_t i = 0; i < KEPT_HASHES; i++)
        least[i] = NO_HASH;
    const struct node_set *members = &graph->members[type];
    for (molt_node node = node_set_next(members, 0); node != MOLT_NO_NODE;
         node = node_set_next(members, node + (size_t)1)) {
        const uint32_t hash = attribute_hash_at(graph, node, attribute);
        size_t place = KEPT_HASHES;
        while (place && least[place - 1] >= hash)
            place--;
        if (place == KEPT_HASHES || least[place] == hash)
            continue;
        memmove(least + place + 1, least + place, (KEPT_HASHES - 1 - place) * sizeof *least);
        least[place] = hash;
    }
    for (size_t count = 0; count < KEPT_HASHES; count++)
        if (least[count] == NO_HASH)
            return 1 + count; /* with the initial value, which has no hash */
    return KEPT_HASHES * (uint64_t)NO_HASH / least[KEPT_HASHES - 1];
}
