#include "core/rewrite/apply/graph_editor.h"

#include "core/rewrite/model/attributes.h"
#include "support/error.h"

#include <inttypes.h>
#include <stdlib.h>

static void check(struct graph_editor *editor, molt_status status)
{
    if (UNLIKELY(status < 0) && editor->status >= 0)
        editor->status = status;
}

void graph_editor_release(struct graph_editor *editor)
{
    free(editor->overfull.bytes);
    free(editor->deferred.bytes);
    map_release(&editor->met, &editor->heap);
    map_release(&editor->weighed, &editor->heap);
    free(editor->moved.ends);
    *editor = (struct graph_editor){.graph = editor->graph};
}

static NEVER_INLINE void conflict(struct graph_editor *editor, uint64_t id, const char *what,
                                  const char *feature)
{
    if (editor->conflicts++)
        return;
    molt_node node = typed_find(editor->graph, id);
    struct short_text digits;
    molt_value name =
        node == MOLT_NO_NODE ? molt_integer((int64_t)id) : typed_name(editor->graph, node);
    error_set(&editor->first_conflict, MOLT_OK, "at the node %s, %s%s", value_text(name, &digits),
              what, feature);
}

static const char *edge_name(const struct graph_editor *editor, const struct edit *edit)
{
    return editor->graph->schema->edges.items[edit->type].name;
}

void graph_editor_add_node(struct graph_editor *editor, uint64_t id, unsigned type)
{
    molt_node node;
    editor->unpaused++;
    if (editor->status >= 0)
        check(editor, typed_add_node(editor->graph, id, type, &node));
}

static void send(struct graph_editor *editor, unsigned rank, const struct edit *edit)
{
    buffer_put(&editor->graph->cluster->outgoing[rank], edit, sizeof *edit);
}

struct sweep {
    struct graph_editor *editor;
    struct edit removal;
};

static bool doom(void *context, molt_node far)
{
    struct sweep *sweep = context;
    sweep->removal.ends[opposite_direction(sweep->removal.end)] =
        typed_id(sweep->editor->graph, far);
    buffer_put(&sweep->editor->deferred, &sweep->removal, sizeof sweep->removal);
    return true;
}

static void doom_edges(struct graph_editor *editor, molt_node node, unsigned edge, unsigned end)
{
    struct sweep sweep = {editor, {.type = edge, .kind = EDIT_REMOVE_EDGE, .end = (uint16_t)end}};
    sweep.removal.ends[end] = typed_id(editor->graph, node);
    if (typed_degree(editor->graph, edge, end, node))
        typed_visit_ends(editor->graph, edge, end, node, doom, &sweep);
}

size_t count_rivals(const struct typed_graph *graph, molt_node node, unsigned edge, unsigned end)
{
    const struct schema *schema = graph->schema;
    if (!schema->edges.items[edge].contained[end])
        return typed_degree(graph, edge, end, node);
    size_t count = 0;
    for (unsigned way = 0; way < 2 * schema->edges.count; way++)
        if (schema->edges.items[way / 2].contained[way % 2])
            count += typed_degree(graph, way / 2, way % 2, node);
    return count;
}

static void doom_rivals(struct graph_editor *editor, molt_node node, unsigned edge, unsigned end)
{
    const struct schema *schema = editor->graph->schema;
    if (!schema->edges.items[edge].contained[end]) {
        doom_edges(editor, node, edge, end);
        return;
    }
    for (unsigned way = 0; way < 2 * schema->edges.count; way++)
        if (schema->edges.items[way / 2].contained[way % 2])
            doom_edges(editor, node, way / 2, way % 2);
}

static struct edit *edits_in(const struct byte_buffer *buffer, size_t *count)
{
    *count = buffer->size / sizeof(struct edit);
    return (struct edit *)buffer->bytes;
}

/* `spared` may be NULL. */
static void remove_doomed(struct graph_editor *editor, const struct edit *spared)
{
    size_t count;
    const struct edit *deferred = edits_in(&editor->deferred, &count);
    check(editor, editor->deferred.failed ? MOLT_ERROR_MEMORY : MOLT_OK);
    for (size_t i = 0; i < count; i++)
        if (!spared || deferred[i].type != spared->type ||
            memcmp(deferred[i].ends, spared->ends, sizeof spared->ends) != 0)
            graph_editor_issue(editor, &deferred[i]);
    editor->deferred.size = 0;
}

/* An end is missing. The other one's rank may have added the edge by now. */
static NEVER_INLINE void drop_edge(struct graph_editor *editor, const struct edit *edit,
                                   unsigned end)
{
    const struct cluster *cluster = editor->graph->cluster;
    unsigned other = cluster_owner(cluster, edit->ends[opposite_direction(end)]);
    struct edit removal = *edit;
    removal.kind = EDIT_REMOVE_EDGE;
    if (other != cluster->rank)
        send(editor, other, &removal);
    conflict(editor, edit->ends[end], "one match deletes it, and another gives it the edge ",
             edge_name(editor, edit));
}

/* Each place is noted once. */
static NEVER_INLINE void note_crowded(struct graph_editor *editor, struct edit edit, molt_node node)
{
    const bool contained = editor->graph->schema->edges.items[edit.type].contained[edit.end];
    const uint64_t key = (uint64_t)(contained ? 0 : 1 + 2 * edit.type + edit.end) << 32 | node;
    if (map_get(&editor->met, key) != MAP_ABSENT)
        return;
    check(editor, map_put(&editor->met, key, 0, &editor->heap) ? MOLT_OK : MOLT_ERROR_MEMORY);
    buffer_put(&editor->overfull, &edit, sizeof edit);
}

void graph_editor_note_rivals(struct graph_editor *editor, const struct edit *edit,
                              const molt_node nodes[2])
{
    const struct typed_graph *graph = editor->graph;
    for (uint16_t end = 0; end < 2; end++)
        if (end_is_exclusive(graph->schema, edit->type, end) && nodes[end] != MOLT_NO_NODE &&
            UNLIKELY(count_rivals(graph, nodes[end], edit->type, end) > 1))
            note_crowded(editor,
                         (struct edit){{edit->ends[0], edit->ends[1]}, edit->type, edit->kind, end},
                         nodes[end]);
}

static ALWAYS_INLINE void add_edge(struct graph_editor *editor, const struct edit *edit)
{
    struct typed_graph *graph = editor->graph;
    molt_node nodes[2];
    for (unsigned end = 0; end < 2; end++) {
        nodes[end] = typed_find_own(graph, edit->ends[end]);
        if (UNLIKELY(nodes[end] == MOLT_NO_NODE) && cluster_owns(graph->cluster, edit->ends[end])) {
            drop_edge(editor, edit, end);
            return;
        }
    }
    molt_status status = nodes[0] != MOLT_NO_NODE && nodes[1] != MOLT_NO_NODE
                             ? typed_join(graph, edit->type, nodes[0], nodes[1])
                             : typed_add_edge(graph, edit->type, edit->ends[0], edit->ends[1]);
    check(editor, status);
    if (status == MOLT_OK)
        graph_editor_note_rivals(editor, edit, nodes);
}

static void remove_node(struct graph_editor *editor, molt_node node)
{
    struct typed_graph *graph = editor->graph;
    if (graph->cluster->size > 1) {
        for (unsigned way = 0; way < 2 * graph->edge_type_count; way++)
            doom_edges(editor, node, way / 2, way % 2);
        remove_doomed(editor, NULL);
    }
    if (editor->status >= 0)
        check(editor, typed_remove_node(graph, node));
}

static void perform_at_node(struct graph_editor *editor, const struct edit *edit)
{
    struct typed_graph *graph = editor->graph;
    molt_node node = typed_find_own(graph, edit->ends[edit->end]);
    if (node == MOLT_NO_NODE) {
        if (edit->kind == EDIT_EXPECT_NODE)
            conflict(editor, edit->ends[0], "one match deletes it, and another keeps it", "");
    } else if (edit->kind == EDIT_REMOVE_NODE) {
        remove_node(editor, node);
    } else if (edit->kind == EDIT_VACATE) {
        doom_rivals(editor, node, edit->type, edit->end);
        if (editor->deferred.size || editor->deferred.failed)
            remove_doomed(editor, edit);
    } else if (edit->kind == EDIT_EXPECT_EDGE &&
               !typed_has_edge(graph, edit->type, node, typed_find(graph, edit->ends[1]))) {
        conflict(editor, edit->ends[0], "one match deletes, and another keeps, its edge ",
                 edge_name(editor, edit));
    }
}

static ALWAYS_INLINE void perform(struct graph_editor *editor, const struct edit *edit)
{
    editor->unpaused++;
    if (UNLIKELY(editor->status < 0))
        return;
    if (edit->kind == EDIT_ADD_EDGE)
        add_edge(editor, edit);
    else if (edit->kind == EDIT_REMOVE_EDGE)
        check(editor, typed_remove_edge(editor->graph, edit->type, edit->ends[0], edit->ends[1]));
    else
        perform_at_node(editor, edit);
}

/* Sends the edit to the other ranks that it concerns, and says whether it concerns this one. */
static bool route(struct graph_editor *editor, const struct edit *edit)
{
    const struct cluster *cluster = editor->graph->cluster;
    unsigned first = cluster_owner(cluster, edit->ends[edit->end]), second = first;
    if (edit->kind <= EDIT_REMOVE_EDGE)
        second = cluster_owner(cluster, edit->ends[opposite_direction(edit->end)]);
    if (first != cluster->rank)
        send(editor, first, edit);
    if (second != cluster->rank && second != first)
        send(editor, second, edit);
    return first == cluster->rank || second == cluster->rank;
}

void graph_editor_issue(struct graph_editor *editor, const struct edit *edit)
{
    if (editor->graph->cluster->size == 1 || route(editor, edit))
        perform(editor, edit);
}

static void assign_here(struct graph_editor *editor, uint64_t id, unsigned attribute,
                        molt_value value)
{
    struct typed_graph *graph = editor->graph;
    const char *name = graph->schema->attributes.items[attribute].name;
    molt_node node = typed_find_own(graph, id);
    uint64_t key = (uint64_t)attribute << 32 | node;
    editor->unpaused++;
    if (node == MOLT_NO_NODE) {
        conflict(editor, id, "one match deletes it, and another sets its ", name);
        return;
    }
    if (!editor->assigns_once && map_get(&editor->met, key) != MAP_ABSENT) {
        const bool is_unset = graph->schema->attributes.items[attribute].unsettable &&
                              typed_is_initial(graph, node, attribute);
        molt_value held = is_unset ? VALUE_UNSET : typed_get(graph, node, attribute);
        enum order order = value_order(value, held);
        bool is_nan = value_order(value, value) == ORDER_NONE;
        if (value_is_same(value, held))
            return;
        conflict(editor, id, "two matches give different values to its ", name);
        if (!is_unset && (order == ORDER_LESS || is_nan || value.kind <= MOLT_NULL))
            return;
    } else if (!editor->assigns_once && !map_put(&editor->met, key, 0, &editor->heap)) {
        check(editor, MOLT_ERROR_MEMORY);
    }
    if (editor->status >= 0)
        check(editor, typed_set(graph, node, attribute, value));
}

void graph_editor_assign(struct graph_editor *editor, uint64_t id, unsigned attribute,
                         molt_value value)
{
    struct cluster *cluster = editor->graph->cluster;
    if (route(editor, &(struct edit){{id}, attribute, .kind = EDIT_ASSIGN}))
        assign_here(editor, id, attribute, value);
    else
        buffer_put_value(&cluster->outgoing[cluster_owner(cluster, id)], value);
}

static void weigh(struct graph_editor *editor, unsigned type, molt_edge edge, double weight)
{
    struct typed_graph *graph = editor->graph;
    const uint64_t key = hash_integer((uint64_t)edge.source << 32 | edge.target) + type;
    const double held = typed_edge_value(graph, type, edge, COLUMN_OF_WEIGHTS).real;
    const bool is_rival = map_get(&editor->weighed, key) != MAP_ABSENT;
    if (is_rival && weight != held && typed_type(graph, edge.source) != TYPE_GHOST)
        conflict(editor, typed_id(graph, edge.source),
                 "two matches give different weights to its edge ",
                 graph->schema->edges.items[type].name);
    if (!map_put(&editor->weighed, key, 0, &editor->heap))
        check(editor, MOLT_ERROR_MEMORY);
    else if (!is_rival || weight > held)
        check(editor, typed_set_edge_value(graph, type, edge, COLUMN_OF_WEIGHTS,
                                           (union edge_value){.real = weight}));
}

static void move(struct graph_editor *editor, struct link link, const molt_node ends[2],
                 int64_t position)
{
    struct end_list *list = &editor->moved;
    if (!end_list_fill(list, editor->graph, link, ends[link.direction])) {
        check(editor, MOLT_ERROR_MEMORY);
        return;
    }
    const int64_t count = (int64_t)list->count;
    if (position < -count || position >= count)
        check(editor, error_set(&editor->error, MOLT_ERROR_INPUT,
                                "the index %" PRId64 " lies outside the %zu ends of '%s'", position,
                                list->count, editor->graph->schema->edges.items[link.edge].name));
    else
        check(editor, typed_move_end(editor->graph, list, ends[!link.direction],
                                     (size_t)(position < 0 ? count + position : position)));
}

static void set_edge_here(struct graph_editor *editor, const struct edit *edit, molt_value value)
{
    const struct typed_graph *graph = editor->graph;
    const molt_node ends[] = {typed_find(graph, edit->ends[0]), typed_find(graph, edit->ends[1])};
    editor->unpaused++;
    if (editor->status < 0)
        return;
    if (!typed_has_edge(graph, edit->type, ends[0], ends[1])) {
        if (cluster_owns(graph->cluster, edit->ends[edit->end]))
            conflict(editor, edit->ends[edit->end],
                     "one match deletes, and another sets, its edge ", edge_name(editor, edit));
    } else if (edit->kind == EDIT_WEIGH) {
        weigh(editor, edit->type, (molt_edge){ends[0], ends[1]}, value.as.real);
    } else {
        move(editor, (struct link){edit->type, edit->end}, ends, value.as.integer);
    }
}

/* Both ends' ranks hold a weight, and only one the order of a node's ends. */
void graph_editor_set_edge(struct graph_editor *editor, const struct edit *edit, molt_value value)
{
    struct cluster *cluster = editor->graph->cluster;
    const unsigned ranks[] = {cluster_owner(cluster, edit->ends[edit->end]),
                              cluster_owner(cluster, edit->ends[!edit->end])};
    for (size_t i = 0; i < (edit->kind == EDIT_WEIGH && ranks[1] != ranks[0] ? 2U : 1U); i++) {
        if (ranks[i] == cluster->rank) {
            set_edge_here(editor, edit, value);
        } else {
            send(editor, ranks[i], edit);
            buffer_put_value(&cluster->outgoing[ranks[i]], value);
        }
    }
}

/* Returns whether any rank may have more to do. */
static bool trade(struct graph_editor *editor, bool busy)
{
    struct cluster *cluster = editor->graph->cluster;
    if (cluster->size == 1 || editor->status < 0)
        return false;
    check(editor, cluster_exchange(cluster, &busy));
    bool assigns_once = editor->assigns_once;
    editor->assigns_once = false;
    for (unsigned rank = 0; editor->status >= 0 && rank < cluster->size; rank++) {
        for (struct unpacker unpacker = unpacker_of(&cluster->incoming[rank]); unpacker.left;) {
            struct edit edit;
            unpack(&unpacker, &edit, sizeof edit);
            if (edit.kind == EDIT_ASSIGN)
                assign_here(editor, edit.ends[0], edit.type, unpack_value(&unpacker));
            else if (edit.kind > EDIT_ASSIGN)
                set_edge_here(editor, &edit, unpack_value(&unpacker));
            else
                perform(editor, &edit);
        }
    }
    editor->assigns_once = assigns_once;
    return busy;
}

static void adapt(struct graph_editor *editor)
{
    if (editor->status >= 0)
        check(editor, typed_safe_point(editor->graph, editor->unpaused));
    editor->unpaused = 0;
}

void graph_editor_pause(struct graph_editor *editor)
{
    trade(editor, true);
    adapt(editor);
}

static uint64_t far_end(const struct edit *edit)
{
    return edit->ends[opposite_direction(edit->end)];
}

/* All losers are chosen before any is removed, so that the order of the nodes does not matter. */
static void thin_out(struct graph_editor *editor)
{
    size_t count;
    const struct edit *overfull = edits_in(&editor->overfull, &count);
    check(editor, editor->overfull.failed ? MOLT_ERROR_MEMORY : MOLT_OK);
    for (const struct edit *edit = overfull; count && edit < overfull + count; edit++) {
        size_t first, last;
        edits_in(&editor->deferred, &first);
        doom_rivals(editor, typed_find(editor->graph, edit->ends[edit->end]), edit->type,
                    edit->end);
        struct edit *rivals = edits_in(&editor->deferred, &last);
        if (last == first)
            continue;
        size_t best = first;
        for (size_t i = first; i < last; i++)
            best = far_end(&rivals[i]) > far_end(&rivals[best]) ? i : best;
        rivals[best] = rivals[last - 1];
        editor->deferred.size -= sizeof *rivals;
        if (last - first > 1)
            conflict(editor, edit->ends[edit->end], "several edges compete to be its one ",
                     edge_name(editor, edit));
    }
    editor->overfull.size = 0;
    remove_doomed(editor, NULL);
}

molt_status graph_editor_settle(struct graph_editor *editor)
{
    while (editor->graph->cluster->size > 1 && trade(editor, false))
        adapt(editor);
    if (editor->overfull.size || editor->overfull.failed)
        thin_out(editor);
    while (editor->graph->cluster->size > 1 && trade(editor, false))
        adapt(editor);
    if (editor->met.count)
        map_release(&editor->met, &editor->heap);
    if (editor->weighed.count)
        map_release(&editor->weighed, &editor->heap);
    adapt(editor);
    return editor->status;
}
