#include "core/rewrite/model/attribute_index.h"

#include "core/rewrite/model/attributes.h"
#include "support/clock.h"

#include <stdlib.h>

/* Prices are in nodes scanned. */
enum {
    ENTRY_PRICE = 8, /* of putting a node into an index, which is a miss in the cache or two */
    LEAST_NODES = 64 /* a scan of fewer takes no longer than starting a search */
};

static struct attribute_index *index_of(const struct typed_graph *graph, unsigned type,
                                        unsigned attribute)
{
    struct attribute_index *index = graph->indexes;
    while (index && (index->type != type || index->attribute != attribute))
        index = index->next;
    return index;
}

bool attribute_index_open(struct typed_graph *graph, unsigned type, unsigned attribute)
{
    if (index_of(graph, type, attribute))
        return true;
    struct attribute_index *index = malloc(sizeof *index);
    if (!index)
        return false;
    *index = (struct attribute_index){graph->indexes, type, attribute, .changes = graph->changes};
    graph->indexes = index;
    return true;
}

size_t attribute_indexes_bytes(const struct typed_graph *graph)
{
    size_t bytes = 0;
    for (const struct attribute_index *index = graph->indexes; index; index = index->next)
        bytes += heap_round(value_table_bytes(index->table.capacity));
    return bytes;
}

void attribute_indexes_release(struct typed_graph *graph)
{
    for (struct attribute_index *index; (index = graph->indexes); free(index)) {
        graph->indexes = index->next;
        value_table_release(&index->table, &graph->store->heap);
    }
}

/* Values that compare as equal have one hash. Where no hash could say so, it is NO_HASH. */
static uint32_t hash_of(const struct attribute *attribute, molt_value value)
{
    const bool among_strings = attribute->kind == MOLT_STRING;
    if (value.kind <= MOLT_NULL || (among_strings && value.kind != MOLT_STRING))
        return NO_HASH;
    if (among_strings)
        return (uint32_t)(hash_bytes(value.as.string, strlen(value.as.string)) % NO_HASH);
    const double real = value_to_real(value) + 0.0; /* which makes -0 into 0 */
    uint64_t bits;
    memcpy(&bits, &real, sizeof bits);
    return (uint32_t)(hash_integer(bits) % NO_HASH);
}

uint32_t attribute_hash_at(const struct typed_graph *graph, molt_node node, unsigned attribute)
{
    return typed_is_initial(graph, node, attribute)
               ? NO_HASH
               : hash_of(&graph->schema->attributes.items[attribute],
                         typed_get(graph, node, attribute));
}

/* The log has room. */
static void log_swap(struct typed_graph *graph, const struct attribute_index *index, double start,
                     const char *reason)
{
    molt_graph *store = graph->store;
    const bool built = index->table.capacity;
    char why[200] = "";
    text_append(why, sizeof why, "for %s.%s, %s", graph->schema->types.items[index->type].name,
                graph->schema->attributes.items[index->attribute].name, reason);
    swap_log_add(&store->log,
                 (molt_swap){.batch = store->batches,
                             .at_seconds = start - store->created_at,
                             .list = "attribute",
                             .from = built ? "scan" : "index",
                             .to = built ? "index" : "scan",
                             .took_seconds = clock_seconds() - start},
                 why);
}

static void drop(struct typed_graph *graph, struct attribute_index *index, const char *reason)
{
    const double start = clock_seconds();
    value_table_release(&index->table, &graph->store->heap);
    index->balance = 0;
    if (swap_log_reserve(&graph->store->log))
        log_swap(graph, index, start, reason);
}

/* An index is never what makes a run fail. */
static bool make_room(struct typed_graph *graph, struct attribute_index *index, size_t capacity)
{
    molt_graph *store = graph->store;
    return store_bytes(store) + heap_round(value_table_bytes(capacity)) <= store->memory_limit &&
           value_table_grow(&index->table, capacity, &store->heap);
}

static void build(struct typed_graph *graph, struct attribute_index *index)
{
    const double start = clock_seconds();
    if (!swap_log_reserve(&graph->store->log) ||
        !make_room(graph, index, molt_node_limit(graph->store))) {
        index->balance = 0;
        return;
    }
    const struct node_set *members = &graph->members[index->type];
    for (molt_node node = node_set_next(members, 0); node != MOLT_NO_NODE;
         node = node_set_next(members, node + (size_t)1))
        value_table_put(&index->table, node, attribute_hash_at(graph, node, index->attribute));
    log_swap(graph, index, start, "since scans for a value have cost as much as an index");
}

static uint64_t price_of(const struct typed_graph *graph, const struct attribute_index *index)
{
    return ENTRY_PRICE * graph->members[index->type].count + molt_node_limit(graph->store);
}

void attribute_indexes_review(struct typed_graph *graph)
{
    for (struct attribute_index *index = graph->indexes; index; index = index->next) {
        /* Each change of the graph costs 1, as rent for the memory of an index that lies idle. */
        const uint64_t cost = ENTRY_PRICE * index->updates + graph->changes - index->changes;
        const uint64_t credit = index->balance + index->scanned, price = price_of(graph, index);
        index->balance = size_min(credit - size_min(credit, cost), price);
        atomic_store_explicit(&index->scanned, 0, memory_order_relaxed);
        index->updates = 0;
        index->changes = graph->changes;
        if (!index->table.capacity) {
            if (index->balance == price && graph->members[index->type].count >= LEAST_NODES)
                build(graph, index);
        } else if (!index->balance) {
            drop(graph, index, "since the index costs more to keep than it saves");
        } else if (store_bytes(graph->store) > graph->store->memory_limit) {
            drop(graph, index, "to meet the memory limit");
        }
    }
}

void attribute_indexes_follow(struct typed_graph *graph, molt_node node, unsigned attribute)
{
    for (struct attribute_index *index = graph->indexes; index; index = index->next) {
        if (index->attribute != attribute || !node_set_has(&graph->members[index->type], node))
            continue;
        index->updates++;
        if (!index->table.capacity)
            continue;
        if (node < index->table.capacity ||
            make_room(graph, index, size_min(node + node / 2 + (size_t)1, MOLT_NO_NODE)))
            value_table_put(&index->table, node, attribute_hash_at(graph, node, attribute));
        else
            drop(graph, index, "since the index has no room to grow");
    }
}

/* Once it is enough to fill the account, threads need not write to the count. */
static void count_scanned(const struct attribute_lookup *lookup, uint64_t nodes)
{
    _Atomic uint64_t *scanned = &lookup->index->scanned;
    if (atomic_load_explicit(scanned, memory_order_relaxed) <
        2 * price_of(lookup->graph, lookup->index))
        atomic_fetch_add_explicit(scanned, nodes, memory_order_relaxed);
}

bool attribute_lookup_begin(struct attribute_lookup *lookup, const struct typed_graph *graph,
                            unsigned type, unsigned attribute, molt_value value)
{
    const struct attribute *about = &graph->schema->attributes.items[attribute];
    *lookup = (struct attribute_lookup){graph, index_of(graph, type, attribute), value,
                                        hash_of(about, value)};
    if (lookup->hash == NO_HASH || value_order(value, about->initial) == ORDER_EQUAL)
        return false;
    if (lookup->index->table.capacity)
        count_scanned(lookup, graph->members[type].count);
    return true;
}

static bool has_value(const struct attribute_lookup *lookup, molt_node node)
{
    return value_order(typed_get(lookup->graph, node, lookup->index->attribute), lookup->value) ==
           ORDER_EQUAL;
}

molt_node attribute_lookup_next(const struct attribute_lookup *lookup, size_t begin, size_t end)
{
    const struct attribute_index *index = lookup->index;
    molt_node node;
    if (index->table.capacity) {
        node = value_table_next(&index->table, lookup->hash, begin);
        while (node < end && !has_value(lookup, node))
            node = value_table_next(&index->table, lookup->hash, node + (size_t)1);
    } else {
        const struct node_set *members = &lookup->graph->members[index->type];
        uint64_t passed = 0;
        for (node = node_set_next(members, begin); node < end && !has_value(lookup, node); passed++)
            node = node_set_next(members, node + (size_t)1);
        if (passed)
            count_scanned(lookup, passed);
    }
    return node < end ? node : MOLT_NO_NODE;
}
