/*
 * Nodes by a hash of some value of theirs. It gives those with one hash in the order of their
 * numbers, from any number on, in logarithmic time however many share it.
 *
 * Each bucket is a treap, ordered by hash and then by number. A node's priority follows from its
 * number, so a node takes 12 bytes and its bucket 4, and no operation but growing needs memory.
 */
#ifndef MOLT_CORE_REWRITE_MODEL_VALUE_TABLE_H
#define MOLT_CORE_REWRITE_MODEL_VALUE_TABLE_H

#include "support/heap.h"

#include <molt/graph.h>

#define NO_HASH UINT32_MAX

/* All zeros is empty, and has room for no node. */
struct value_table {
    struct value_entry *entries; /* by node */
    molt_node *roots;            /* by bucket */
    size_t capacity;             /* of both */
};

size_t value_table_bytes(size_t capacity);

/* Makes room for the nodes below `capacity`, which is more than it has. False if memory runs out.
 */
bool value_table_grow(struct value_table *table, size_t capacity, struct heap *heap);
void value_table_release(struct value_table *table, struct heap *heap);

/* Gives a node that it has room for another hash. NO_HASH takes it out. */
void value_table_put(struct value_table *table, molt_node node, uint32_t hash);

/* The first node with that hash from `from` on, or MOLT_NO_NODE. It must have some room. */
molt_node value_table_next(const struct value_table *table, uint32_t hash, size_t from);

#endif
