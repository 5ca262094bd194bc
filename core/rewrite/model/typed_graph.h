/*
 * Types and attributes on the store. Each edge type is a layer of it, and each attribute a column.
 *
 * Every node has an integer id, which is its name in the store. One that is named by a text has
 * that text's hash, and keeps the text as its label. A rank holds the nodes that it owns, all their
 * edges, and the far ends of those as ghosts, which have no type and no attributes.
 */
#ifndef MOLT_CORE_REWRITE_MODEL_TYPED_GRAPH_H
#define MOLT_CORE_REWRITE_MODEL_TYPED_GRAPH_H

#include "core/bsp/cluster/cluster.h"
#include "core/graph/store/count.h"
#include "core/graph/store/query.h"
#include "core/graph/store/singles.h"
#include "core/graph/store/store.h"
#include "core/rewrite/model/node_set.h"
#include "core/rewrite/model/schema.h"
#include "recommender/policies/single_policy.h"

#define TYPE_GHOST UINT16_MAX

/* Within one stamp, changes come in this order, but those of edges' values first. */
enum change_kind {
    CHANGE_NODE_ADDED,
    CHANGE_EDGE_ADDED,
    CHANGE_ATTRIBUTE,
    CHANGE_EDGE_REMOVED,
    CHANGE_NODE_REMOVED,
    CHANGE_EDGE_VALUE /* plus the column */
};

/* It goes by ids, so that it holds under any numbering, and on any number of ranks. */
struct undo_entry {
    uint64_t stamp;
    uint64_t node;
    uint64_t other; /* the edge's target */
    uint64_t old;   /* the edge's value, or the attribute's cell, whose string this owns */
    uint16_t type;  /* of the node, the edge or the attribute */
    uint8_t kind;
    uint32_t place; /* in the log, while logs are merged */
};

/* Where an edge type lies: see edge_form.h. All zeros is in the lists of its layer. */
struct edge_form {
    bool is_single;
    struct singles singles[2]; /* by MOLT_OUT and MOLT_IN */

    uint32_t updates, samples, long_samples;
    size_t pending; /* additions that a rewrite is about to make */
    struct single_account account;
};

struct typed_graph {
    molt_graph *store;
    const struct schema *schema;
    struct cluster *cluster;

    struct column types;             /* uint16_t by node */
    struct node_set *members;        /* by node type, with those of its subtypes */
    struct column *cells;            /* by attribute, uint64_t by node */
    struct attribute_index *indexes; /* a list */
    uint64_t *edge_counts;           /* by edge type, those from nodes of this rank */
    struct edge_form *forms;         /* by edge type */
    bool has_form_samples;           /* enough of some type to decide on */
    size_t type_count, attribute_count, edge_type_count;
    uint64_t loop_count;
    size_t string_bytes;
    bool has_given_numbers; /* integer ids are names that a user chose, which XMI must keep too */

    bool keeps_order;    /* of the ends of references; see edge_data.h */
    uint64_t next_order; /* 0 while edges are loaded, which bring their own keys */
    struct map sorted_ends;
    struct heap sorted_heap;
    struct xmi_source *source; /* NULL unless it was read from XMI; the model owns it */

    _Atomic uint64_t fresh; /* the index of the next id that this rank gives out */
    uint64_t changes;

    /* While `logging`, each change leaves an entry with the current stamp. */
    bool logging;
    uint64_t stamp;
    struct undo_entry *undo;
    size_t undo_count, undo_capacity;

    /* Optional. Hears of each change; `other` is the edge's target. */
    void (*watcher)(void *context, enum change_kind kind, unsigned type, molt_node node,
                    molt_node other);
    void *watcher_context;
};

/* Takes in the types that the schema has gained. Call it first, with the three pointers set. */
molt_status typed_follow_schema(struct typed_graph *graph);

/* Frees all but the store. */
void typed_release(struct typed_graph *graph);

/* Lets the store adapt, after work worth that many updates. Fails with MOLT_ERROR_LIMIT. */
molt_status typed_safe_point(struct typed_graph *graph, int32_t updates);

static inline struct layer *typed_layer(const struct typed_graph *graph, unsigned edge)
{
    return &graph->store->layers[edge + 1];
}

static inline molt_node typed_find(const struct typed_graph *graph, uint64_t id)
{
    return names_find_id(&graph->store->names, id);
}

static inline uint64_t typed_id(const struct typed_graph *graph, molt_node node)
{
    return names_id_of(&graph->store->names, node);
}

static inline unsigned typed_type(const struct typed_graph *graph, molt_node node)
{
    return ((const uint16_t *)graph->types.items)[node];
}

/* MOLT_NO_NODE for a ghost too. */
static inline molt_node typed_find_own(const struct typed_graph *graph, uint64_t id)
{
    molt_node node = typed_find(graph, id);
    return node != MOLT_NO_NODE && typed_type(graph, node) != TYPE_GHOST ? node : MOLT_NO_NODE;
}

#define FOR_EACH_OWN_NODE(node, graph)                                                             \
    for (molt_node(node) = node_set_next(&(graph)->members[TYPE_ANY], 0); (node) != MOLT_NO_NODE;  \
         (node) = node_set_next(&(graph)->members[TYPE_ANY], (node) + (size_t)1))

#define NO_ID UINT64_MAX

uint64_t spelled_id(molt_value value);

/* The id of the node that a value names, or NO_ID. */
static inline uint64_t value_id(molt_value value)
{
    if (value.kind == MOLT_INTEGER)
        return value.as.integer >= 0 ? (uint64_t)value.as.integer : spelled_id(value);
    return value.kind <= MOLT_NULL ? NO_ID : spelled_id(value);
}

static inline bool typed_has_edge(const struct typed_graph *graph, unsigned edge, molt_node source,
                                  molt_node target)
{
    const struct edge_form *form = &graph->forms[edge];
    return form->is_single ? singles_has(&form->singles[MOLT_OUT], source, target)
                           : store_is_edge(graph->store, typed_layer(graph, edge), source, target);
}

/* Whether `link` leads from one node to the other. Either may be MOLT_NO_NODE. */
static inline bool link_leads(const struct typed_graph *graph, struct link link, molt_node from,
                              molt_node to)
{
    return link.direction == MOLT_OUT ? typed_has_edge(graph, link.edge, from, to)
                                      : typed_has_edge(graph, link.edge, to, from);
}

/* The far ends of a node's edges. molt_next goes on from here. */
static inline molt_span typed_walk(const struct typed_graph *graph, struct link link,
                                   molt_node node, molt_cursor *cursor)
{
    const struct edge_form *form = &graph->forms[link.edge];
    return form->is_single ? singles_walk(&form->singles[link.direction], node, cursor)
                           : store_neighbors(graph->store, typed_layer(graph, link.edge), node,
                                             link.direction, cursor);
}

/* Whether the node has a self-loop that a walk leaves out, as it does in a layer's lists. */
static inline bool typed_walk_skips_loop(const struct typed_graph *graph, unsigned edge,
                                         molt_node node)
{
    return typed_layer(graph, edge)->loops.size && typed_has_edge(graph, edge, node, node);
}

/* With the self-loop, if there is one. */
static inline size_t typed_degree(const struct typed_graph *graph, unsigned edge,
                                  molt_direction direction, molt_node node)
{
    if (graph->forms[edge].is_single)
        return singles_size(&graph->forms[edge].singles[direction], node);
    return store_degree(graph->store, typed_layer(graph, edge), node, direction) +
           typed_walk_skips_loop(graph, edge, node);
}

/* Copies those of `nodes` that the link leads to from `from`, in order. */
size_t typed_filter_ends(const struct typed_graph *graph, struct link link, molt_node from,
                         const molt_node *nodes, size_t count, molt_node *found);

/* Calls `visit`, which must not change the graph, on each far end, until that returns false. */
bool typed_visit_ends(const struct typed_graph *graph, unsigned edge, molt_direction direction,
                      molt_node node, bool (*visit)(void *context, molt_node end), void *context);

/* The label, or else the id. A string lasts until the graph changes. */
molt_value typed_name(const struct typed_graph *graph, molt_node node);

/* Updates fail with MOLT_ERROR_MEMORY, and then change nothing. The id must be new. */
molt_status typed_add_node(struct typed_graph *graph, uint64_t id, unsigned type, molt_node *node);

/*
 * Adds `rounds` times one node of each of the types, whose ids count from `first`. Returns
 * MOLT_UNCHANGED where they must be added one by one. After a failure, some may be there.
 */
molt_status typed_add_range(struct typed_graph *graph, uint64_t first, const unsigned *types,
                            size_t type_count, size_t rounds);

/* The same as typed_add_node by name, which becomes its label where it is not its id. */
molt_status typed_add_named(struct typed_graph *graph, molt_name name, unsigned type);

/* With its edges. */
molt_status typed_remove_node(struct typed_graph *graph, molt_node node);

molt_status typed_join(struct typed_graph *graph, unsigned edge, molt_node source,
                       molt_node target);

/* These two make and drop ghosts as need be. An end that this rank owns must exist. */
molt_status typed_add_edge(struct typed_graph *graph, unsigned edge, uint64_t source,
                           uint64_t target);
molt_status typed_remove_edge(struct typed_graph *graph, unsigned edge, uint64_t source,
                              uint64_t target);

/* Makes room for that many more nodes, so that the columns need no slack. It may do nothing. */
void typed_expect_nodes(struct typed_graph *graph, size_t count);

/* Sums `counts` over all ranks: one for each node type with its subtypes, then each edge type. */
molt_status typed_histogram(struct typed_graph *graph, uint64_t *counts);

#endif
