#include "core/rewrite/model/value_table.h"

#include "support/hash.h"

/* One that is not in the table has all its bits set. */
struct value_entry {
    uint32_t hash;
    molt_node children[2]; /* the lesser and the greater */
};

_Static_assert(MOLT_NO_NODE == UINT32_MAX, "an empty table is filled with one byte");

size_t value_table_bytes(size_t capacity)
{
    return capacity * (sizeof(struct value_entry) + sizeof(molt_node));
}

void value_table_release(struct value_table *table, struct heap *heap)
{
    heap_free(heap, table->entries, value_table_bytes(table->capacity));
    *table = (struct value_table){0};
}

bool value_table_grow(struct value_table *table, size_t capacity, struct heap *heap)
{
    struct value_entry *entries = heap_allocate(heap, value_table_bytes(capacity));
    if (!entries)
        return false;
    memset(entries, UINT8_MAX, value_table_bytes(capacity));
    struct value_table grown = {entries, (molt_node *)(entries + capacity), capacity};
    for (molt_node node = 0; node < table->capacity; node++)
        value_table_put(&grown, node, table->entries[node].hash);
    value_table_release(table, heap);
    *table = grown;
    return true;
}

static molt_node *root_for(const struct value_table *table, uint32_t hash)
{
    return &table->roots[(uint64_t)hash * table->capacity >> 32];
}

static uint64_t key_of(const struct value_table *table, molt_node node)
{
    return (uint64_t)table->entries[node].hash << 32 | node;
}

static bool lies_above(molt_node a, molt_node b)
{
    return hash_integer(a) > hash_integer(b);
}

/* It takes the place of the first node on its way that lies below it, and splits that subtree. */
static void insert(struct value_table *table, molt_node node)
{
    struct value_entry *entries = table->entries;
    const uint64_t key = key_of(table, node);
    molt_node *link = root_for(table, entries[node].hash);
    while (*link != MOLT_NO_NODE && lies_above(*link, node))
        link = &entries[*link].children[key > key_of(table, *link)];
    molt_node *ends[] = {&entries[node].children[0], &entries[node].children[1]};
    molt_node rest = *link;
    *link = node;
    while (rest != MOLT_NO_NODE) {
        const bool side = key_of(table, rest) > key;
        *ends[side] = rest;
        ends[side] = &entries[rest].children[!side];
        rest = *ends[side];
    }
    *ends[0] = *ends[1] = MOLT_NO_NODE;
}

/* Its two subtrees are merged in its place. */
static void take_out(struct value_table *table, molt_node node)
{
    struct value_entry *entries = table->entries;
    const uint64_t key = key_of(table, node);
    molt_node *link = root_for(table, entries[node].hash);
    while (*link != node)
        link = &entries[*link].children[key > key_of(table, *link)];
    molt_node rests[] = {entries[node].children[0], entries[node].children[1]};
    while (rests[0] != MOLT_NO_NODE && rests[1] != MOLT_NO_NODE) {
        const bool side = lies_above(rests[1], rests[0]);
        *link = rests[side];
        link = &entries[*link].children[!side];
        rests[side] = *link;
    }
    *link = rests[rests[0] == MOLT_NO_NODE];
}

void value_table_put(struct value_table *table, molt_node node, uint32_t hash)
{
    if (table->entries[node].hash != NO_HASH)
        take_out(table, node);
    table->entries[node].hash = hash;
    if (hash != NO_HASH)
        insert(table, node);
}

molt_node value_table_next(const struct value_table *table, uint32_t hash, size_t from)
{
    const uint64_t least = ((uint64_t)hash << 32) + from;
    molt_node next = MOLT_NO_NODE;
    for (molt_node node = *root_for(table, hash); node != MOLT_NO_NODE;) {
        const bool is_before = key_of(table, node) < least;
        next = is_before ? next : node;
        node = table->entries[node].children[is_before];
    }
    return next != MOLT_NO_NODE && table->entries[next].hash == hash ? next : MOLT_NO_NODE;
}
