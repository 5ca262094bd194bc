/*
 * Finding the nodes of a type by the value of an attribute: by a scan, or in an index once the
 * scans have paid for one. Both give the same nodes in the same order, so only the time tells them
 * apart.
 *
 * Each pair of a type and an attribute that is looked up has an account, in nodes scanned. It gains
 * what the scans cost or would have cost, and loses what the index costs or would have cost to
 * keep. The index is built when the account reaches the price of that, and dropped when it is
 * empty. Each is logged as a swap.
 *
 * An index leaves out the nodes that have the initial value, so new nodes cost it nothing.
 */
#ifndef MOLT_CORE_REWRITE_MODEL_ATTRIBUTE_INDEX_H
#define MOLT_CORE_REWRITE_MODEL_ATTRIBUTE_INDEX_H

#include "core/rewrite/model/typed_graph.h"
#include "core/rewrite/model/value_table.h"

struct attribute_index {
    struct attribute_index *next;
    unsigned type, attribute;
    struct value_table table; /* with no room unless it is built */
    uint64_t balance;

    /* Since the last review. */
    _Atomic uint64_t scanned;
    uint64_t updates;
    uint64_t changes; /* the graph's, then */
};

struct attribute_lookup {
    const struct typed_graph *graph;
    struct attribute_index *index;
    molt_value value;
    uint32_t hash;
};

/* Equal values have one hash. The initial value and null have NO_HASH. */
uint32_t attribute_hash_at(const struct typed_graph *graph, molt_node node, unsigned attribute);

/* Opens the account, unless it is open. False when memory runs out. */
bool attribute_index_open(struct typed_graph *graph, unsigned type, unsigned attribute);

/* Builds and drops indexes as their accounts say. No other thread may be looking anything up. */
void attribute_indexes_review(struct typed_graph *graph);

/* The attribute of that node has been set. */
void attribute_indexes_follow(struct typed_graph *graph, molt_node node, unsigned attribute);

size_t attribute_indexes_bytes(const struct typed_graph *graph);
void attribute_indexes_release(struct typed_graph *graph);

/*
 * For any thread, and an open account. False for a value that no index could find: the initial one,
 * null, or a number among strings. A string must last as long as the lookup.
 */
bool attribute_lookup_begin(struct attribute_lookup *lookup, const struct typed_graph *graph,
                            unsigned type, unsigned attribute, molt_value value);

/* The first node from `begin` to before `end` whose attribute equals it, or MOLT_NO_NODE. */
molt_node attribute_lookup_next(const struct attribute_lookup *lookup, size_t begin, size_t end);

#endif
