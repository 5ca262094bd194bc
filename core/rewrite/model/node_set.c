#include "core/rewrite/model/node_set.h"

molt_node node_set_seek(const struct node_set *set, size_t node)
{
    const uint64_t *words = set->words.items, *occupied = set->occupied.items;
    size_t word = node / 64;
    if (word >= set->words.capacity)
        return MOLT_NO_NODE;
    if (words[word] >> node % 64)
        return (molt_node)node + (molt_node)__builtin_ctzll(words[word] >> node % 64);
    for (word++; word / 64 < set->occupied.capacity; word += 64 - word % 64) {
        uint64_t rest = occupied[word / 64] >> word % 64;
        if (rest) {
            word += (size_t)__builtin_ctzll(rest);
            return (molt_node)(word * 64) + (molt_node)__builtin_ctzll(words[word]);
        }
    }
    return MOLT_NO_NODE;
}

void node_set_add_range(struct node_set *set, size_t begin, size_t end, size_t stride)
{
    for (size_t node = begin; node < end; node += stride) {
        node_set_flip(set, (molt_node)node);
        if (stride == 1 && node % 64 == 0 && node + 64 <= end) {
            ((uint64_t *)set->words.items)[node / 64] = UINT64_MAX;
            set->count += 63;
            node += 63;
        }
    }
}

void node_set_release(struct node_set *set, struct heap *heap)
{
    column_release(&set->words, heap);
    column_release(&set->occupied, heap);
    set->count = 0;
}
