/*
 * Names to node numbers and back. Numbers are handed out densely, and those of removed nodes are
 * used again, newest first. Memory goes by how many names there are, never by how large they are.
 */
#ifndef MOLT_CORE_GRAPH_STORE_NAMES_H
#define MOLT_CORE_GRAPH_STORE_NAMES_H

#include "core/graph/store/column.h"
#include "core/graph/store/text_index.h"
#include "support/map.h"
#include "support/text_heap.h"

#include <molt/graph.h>

struct names {
    struct column direct; /* molt_node by integer name, for as long as that is densely used */
    struct map sparse;    /* the integer names past the end of `direct` */
    struct text_index by_text;
    struct column texts; /* char * by node; NULL for an integer name */
    struct column ids;   /* uint64_t by node: its integer name, its text's hash, or the next free */
    bool are_implicit;   /* each node's name is its number, and the tables are empty */
    molt_node limit;
    molt_node first_free; /* meaningful while count < limit */
    size_t count;
    uint64_t removals;
    struct text_heap text_heap;

    /* Texts of removed nodes that are not freed yet: see names_hold_next. */
    char **held;
    size_t held_count, held_capacity;
    bool holds_next;
};

molt_node names_find_text(const struct names *names, const char *text);

static inline molt_node names_find_id(const struct names *names, uint64_t id)
{
    if (id < names->direct.capacity)
        return ((const molt_node *)names->direct.items)[id];
    if (names->are_implicit)
        return id < names->limit ? (molt_node)id : MOLT_NO_NODE;
    return (molt_node)map_get(&names->sparse, id); /* MAP_ABSENT narrows to MOLT_NO_NODE */
}

static inline molt_node names_find(const struct names *names, molt_name name)
{
    return UNLIKELY(name.text) ? names_find_text(names, name.text) : names_find_id(names, name.id);
}

/* Whether every name is in the direct table. */
static inline bool names_are_direct(const struct names *names)
{
    return !names->sparse.count && !names->by_text.count;
}

/* Finds both names if they are integers within the direct table, which takes no call or loop. */
static ALWAYS_INLINE bool names_find_direct(const struct names *names, molt_name source,
                                            molt_name target, molt_edge *edge)
{
    if (UNLIKELY(source.text || target.text || source.id >= names->direct.capacity ||
                 target.id >= names->direct.capacity))
        return false;
    const molt_node *direct = names->direct.items;
    *edge = (molt_edge){direct[source.id], direct[target.id]};
    return true;
}

/* Asks for the memory that finding an integer name will need. */
static inline void names_prefetch(const struct names *names, molt_name name)
{
    if (name.text)
        return;
    if (name.id < names->direct.capacity)
        PREFETCH((const molt_node *)names->direct.items + name.id);
    else
        map_prefetch(&names->sparse, name.id);
}

/* Finds many names faster than one by one, because their waits for memory overlap. */
void names_find_all(const struct names *names, const molt_name *wanted, size_t count,
                    molt_node *nodes);

/* The same for the ends of updates. A node's update has no target. */
void names_find_ends(const struct names *names, const molt_update *updates, size_t count,
                     molt_edge *ends);

/* Asks for the memory that names_remove will need. */
void names_prefetch_removal(const struct names *names, molt_node node);

/* The name of a node that has an integer for it. */
static inline uint64_t names_id_of(const struct names *names, molt_node node)
{
    return names->are_implicit ? node : ((const uint64_t *)names->ids.items)[node];
}

/* From now on, and if there are none yet, names take no memory while each is its node's number. */
static inline void names_allow_implicit(struct names *names)
{
    names->are_implicit |= !names->limit && !names->direct.capacity;
}

/* Ends that, as must be done before a removal. False when memory runs out. */
bool names_make_explicit(struct names *names, struct heap *heap);

molt_name names_of(const struct names *names, molt_node node);

/* The name must be new. Fails with MOLT_ERROR_MEMORY, or MOLT_ERROR_LIMIT at 2^32 - 2 nodes. */
molt_status names_add(struct names *names, molt_name name, molt_node *node, struct heap *heap);

/* Makes room for that many nodes at once, and for integer names below `ids` if they will be dense.
 */
void names_expect(struct names *names, size_t count, uint64_t ids, struct heap *heap);

size_t names_bytes(const struct names *names);

void names_remove(struct names *names, molt_node node, struct heap *heap);
/*
 * Later updates of a batch may name a node by the very text that its removal would free. This keeps
 * the text that the next removal frees until names_free_held. False when memory runs out.
 */
bool names_hold_next(struct names *names);
void names_free_held(struct names *names, struct heap *heap);

/* Gives back the room that the tables have beyond what is in them. */
void names_trim(struct names *names, struct heap *heap);

void names_release(struct names *names, struct heap *heap);

#endif
