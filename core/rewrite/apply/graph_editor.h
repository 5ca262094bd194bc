/*
 * Single changes to a graph that may be spread over ranks. Each goes to the ranks that own its
 * nodes, and takes effect there by the time that all have settled. The first failure stays, and
 * makes all later calls do nothing.
 *
 * Conflicts between parallel matches end here: a deletion wins, and otherwise the greatest value or
 * id does.
 */
#ifndef MOLT_CORE_REWRITE_APPLY_GRAPH_EDITOR_H
#define MOLT_CORE_REWRITE_APPLY_GRAPH_EDITOR_H

#include "core/rewrite/model/edge_data.h"

enum edit_kind {
    EDIT_ADD_EDGE,
    EDIT_REMOVE_EDGE,
    EDIT_EXPECT_EDGE, /* it is a conflict if the edge is gone */
    EDIT_VACATE,      /* removes the edges that this one would replace at its end `end` */
    EDIT_REMOVE_NODE,
    EDIT_EXPECT_NODE,

    /* On the wire, a value follows these. */
    EDIT_ASSIGN, /* the attribute `type` */
    EDIT_WEIGH,
    EDIT_MOVE /* the edge, among those at its end `end`; a negative position counts from the last */
};

struct edit {
    uint64_t ends[2]; /* by MOLT_OUT and MOLT_IN; a node is the first */
    uint32_t type;
    uint16_t kind, end;
};

/* All zeros, with its graph set, is ready. */
struct graph_editor {
    struct typed_graph *graph;
    molt_status status;
    molt_error error; /* of MOLT_ERROR_INPUT */
    int32_t unpaused; /* edits since the last safe point */

    struct byte_buffer overfull; /* edits whose end `end` has more such edges than it may */
    struct byte_buffer deferred; /* removals that wait until a walk is over */
    struct map met; /* since the last settling: attributes assigned, or ends found overfull */
    struct heap heap;
    struct map weighed; /* likewise, by a hash of the edge */
    struct end_list moved;
    bool assigns_once; /* so no assignment needs to be remembered */

    uint64_t conflicts;
    molt_error first_conflict;
};

void graph_editor_release(struct graph_editor *editor);

/* The id must be new, and this rank's. */
void graph_editor_add_node(struct graph_editor *editor, uint64_t id, unsigned type);

void graph_editor_issue(struct graph_editor *editor, const struct edit *edit);

/* The value has been through attribute_convert. */
void graph_editor_assign(struct graph_editor *editor, uint64_t id, unsigned attribute,
                         molt_value value);

/* For EDIT_WEIGH with a real, and EDIT_MOVE with an integer. */
void graph_editor_set_edge(struct graph_editor *editor, const struct edit *edit, molt_value value);

/* Whether a node may have only one edge of that type at that end. */
static inline bool end_is_exclusive(const struct schema *schema, unsigned edge, unsigned end)
{
    return schema->edges.items[edge].single[end] || schema->edges.items[edge].contained[end];
}

/* How many edges the node has of which, with one of that type among them, it may have only one. */
size_t count_rivals(const struct typed_graph *graph, molt_node node, unsigned edge, unsigned end);

/* For an edge that was added between those nodes. Of rivals, only one is left after settling. */
void graph_editor_note_rivals(struct graph_editor *editor, const struct edit *edit,
                              const molt_node nodes[2]);

/* Between edits, where no cursor is open: lets the store adapt, and the ranks trade edits. */
void graph_editor_pause(struct graph_editor *editor);

/* All ranks call it in step. When it returns, every edit has taken effect. */
molt_status graph_editor_settle(struct graph_editor *editor);

#endif
