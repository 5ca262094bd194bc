/*
 * A node is added as soon as it is read, by the rank that owns it. An edge may name a node that
 * comes later in the file, so it waits in `pending` on one rank: the owner of its source or, where
 * its target is known only by an alias, the owner of that alias.
 *
 * loader_finish then works through the pending edges in rounds. It looks up what the file left
 * open, and sends each edge to the owners of its two ends, which check it against the types and add
 * it.
 */
#include "core/rewrite/files/common/loader.h"

#include "core/rewrite/apply/graph_editor.h"
#include "core/rewrite/model/edge_data.h"
#include "support/c_locale.h"
#include "support/error.h"

#include <stdarg.h>
#include <stdlib.h>

enum {
    EDGES_IN_A_ROUND = 1 << 16
};

#define SEVERAL_NODES (MAP_ABSENT - 1)

molt_status loader_fail(struct loader *loader, uint64_t line, const char *format, ...)
{
    molt_error cause;
    va_list arguments;
    va_start(arguments, format);
    c_vsnprintf(cause.message, sizeof cause.message, format, arguments);
    va_end(arguments);
    return text_fail(&loader->text, line, loader->error, "%s", cause.message);
}

molt_status loader_unknown(struct loader *loader, uint64_t line, const char *kind, const char *name,
                           const char *nearest)
{
    return loader_fail(loader, line, "%s has no %s '%s'%s%s%s", loader->book->path, kind,
                       slice_excerpt(slice_of(name)).text, nearest ? "; the nearest is '" : "",
                       nearest ? nearest : "", nearest ? "'" : "");
}

static molt_status checked(struct loader *loader, molt_status status)
{
    return status < 0 ? error_from_status(loader->error, status) : MOLT_OK;
}

const char *loader_terminate(struct loader *loader, struct slice text)
{
    loader->spelling.size = 0;
    buffer_put(&loader->spelling, text.start, slice_length(text));
    buffer_put(&loader->spelling, "", 1);
    if (!loader->spelling.failed)
        return loader->spelling.bytes;
    checked(loader, MOLT_ERROR_MEMORY);
    return NULL;
}

molt_status loader_node(struct loader *loader, molt_name name, unsigned type, uint64_t line)
{
    struct typed_graph *graph = loader->graph;
    const uint64_t id = name_id(name);
    const bool may_be_proxy = name.text && strchr(name.text, '#');
    if (graph->schema->types.items[type].abstract && !may_be_proxy)
        return loader_fail(loader, line, "the type %s is abstract, so no node can have it",
                           graph->schema->types.items[type].name);
    if (!cluster_owns(graph->cluster, id))
        return MOLT_OK;
    if (typed_find(graph, id) != MOLT_NO_NODE)
        return loader_fail(loader, line, "there is a node '%s' already", name_text(name).text);
    molt_status status = typed_safe_point(graph, 1);
    return checked(loader, status < 0 ? status : typed_add_named(graph, name, type));
}

molt_status loader_set(struct loader *loader, uint64_t id, unsigned attribute, molt_value value,
                       uint64_t line)
{
    const struct schema *schema = loader->graph->schema;
    molt_node node = typed_find_own(loader->graph, id);
    struct short_text digits;
    molt_error cause;
    if (node == MOLT_NO_NODE)
        return MOLT_OK;
    if (attribute_convert(schema, &schema->attributes.items[attribute], &value, &digits, &cause) <
        0)
        return loader_fail(loader, line, "%s", cause.message);
    return checked(loader, typed_set(loader->graph, node, attribute, value));
}

molt_status loader_alias(struct loader *loader, uint64_t alias, uint64_t id, uint64_t line)
{
    if (!cluster_owns(loader->graph->cluster, alias))
        return MOLT_OK;
    uint64_t known = map_get(&loader->aliases, alias);
    if (known != MAP_ABSENT && known != id)
        return loader_fail(loader, line, "an earlier object has the same id as this one");
    return map_put(&loader->aliases, alias, id, &loader->heap) ? MOLT_OK
                                                               : checked(loader, MOLT_ERROR_MEMORY);
}

molt_status loader_identifier(struct loader *loader, uint64_t identifier, uint64_t id)
{
    if (!cluster_owns(loader->graph->cluster, identifier))
        return MOLT_OK;
    const uint64_t known = map_get(&loader->identifiers, identifier);
    const uint64_t holder = known == MAP_ABSENT || known == id ? id : SEVERAL_NODES;
    return map_put(&loader->identifiers, identifier, holder, &loader->heap)
               ? MOLT_OK
               : checked(loader, MOLT_ERROR_MEMORY);
}

molt_status loader_edge(struct loader *loader, struct pending_edge edge)
{
    if (cluster_owns(loader->graph->cluster, edge.lookup == LOOKUP_ALIAS ? edge.to : edge.from))
        buffer_put(&loader->pending, &edge, sizeof edge);
    return loader->pending.failed ? checked(loader, MOLT_ERROR_MEMORY) : MOLT_OK;
}

static molt_status resolve(struct loader *loader, struct pending_edge *edge)
{
    const struct typed_graph *graph = loader->graph;
    const char *name = graph->schema->references.items[edge->reference].name;
    if (edge->lookup == LOOKUP_ALIAS) {
        const uint64_t id = map_get(&loader->aliases, edge->to);
        edge->to = id != MAP_ABSENT ? id : map_get(&loader->identifiers, edge->to);
        if (edge->to == MAP_ABSENT || edge->to == SEVERAL_NODES)
            return loader_fail(loader, edge->line, "'%s' refers to %s", name,
                               edge->to == MAP_ABSENT ? "an object that is not in the file"
                                                      : "an id that several objects have");
    }
    molt_node node =
        edge->lookup == LOOKUP_REFERENCE ? typed_find_own(graph, edge->from) : MOLT_NO_NODE;
    unsigned own = node == MOLT_NO_NODE
                       ? NOT_FOUND
                       : schema_find_reference(graph->schema, typed_type(graph, node), name);
    edge->reference = own == NOT_FOUND ? edge->reference : (uint16_t)own;
    return MOLT_OK;
}

static molt_status check_end(struct loader *loader, const struct pending_edge *edge, bool far)
{
    const struct typed_graph *graph = loader->graph;
    const struct node_type *types = graph->schema->types.items;
    const struct reference *reference = &graph->schema->references.items[edge->reference];
    const uint64_t id = far ? edge->to : edge->from;
    const unsigned wanted = far ? reference->target : reference->owner;
    molt_node node = typed_find_own(graph, id);
    if (!cluster_owns(graph->cluster, id) ||
        (node != MOLT_NO_NODE && node_set_has(&graph->members[wanted], node)))
        return MOLT_OK;
    if (node == MOLT_NO_NODE)
        return loader_fail(loader, edge->line,
                           "this edge leads %s a node that the file does not declare",
                           far ? "to" : "from");
    return loader_fail(loader, edge->line, "'%s' leads %s %s, and not %s %s", reference->name,
                       far ? "to" : "from", types[wanted].name, far ? "to" : "from",
                       types[typed_type(graph, node)].name);
}

/*
 * An end of an opposite reference that the file leaves implied comes after those that it states, in
 * the order of the other ends.
 */
static molt_status put_in_order(struct loader *loader, const struct pending_edge *pending,
                                const uint64_t ends[2], bool is_new)
{
    const uint64_t implied = FIRST_NEW_ORDER / 2;
    struct typed_graph *graph = loader->graph;
    const struct reference *reference = &graph->schema->references.items[pending->reference];
    const molt_node nodes[] = {typed_find(graph, ends[0]), typed_find(graph, ends[1])};
    const molt_edge edge = {nodes[MOLT_OUT], nodes[MOLT_IN]};
    molt_status status = MOLT_OK;
    for (molt_direction end = MOLT_OUT; status >= 0 && end <= MOLT_IN; end++) {
        const bool is_stated = end == reference->direction;
        if (!typed_is_ordered(graph, reference->edge, end) || (!is_stated && !is_new) ||
            typed_type(graph, nodes[end]) == TYPE_GHOST)
            continue;
        const unsigned column = COLUMN_OF_ORDER + end;
        if (!is_new && typed_edge_value(graph, reference->edge, edge, column).integer < implied)
            return loader_fail(loader, pending->line,
                               "'%s' names one object twice, which molt cannot keep",
                               reference->name);
        const union edge_value key = {.integer = pending->order + (is_stated ? 0 : implied)};
        status = typed_set_edge_value(graph, reference->edge, edge, column, key);
    }
    return checked(loader, status);
}

static molt_status place(struct loader *loader, const struct pending_edge *edge)
{
    struct typed_graph *graph = loader->graph;
    const struct reference *reference = &graph->schema->references.items[edge->reference];
    uint64_t ends[2];
    ends[reference->direction] = edge->from;
    ends[opposite_direction(reference->direction)] = edge->to;
    molt_status status = check_end(loader, edge, false);
    if (status < 0 || (status = check_end(loader, edge, true)) < 0)
        return status;
    status = typed_add_edge(graph, reference->edge, ends[MOLT_OUT], ends[MOLT_IN]);
    for (unsigned end = 0; status == MOLT_OK && end < 2; end++) {
        molt_node node = typed_find_own(graph, ends[end]);
        struct short_text digits;
        if (node != MOLT_NO_NODE && end_is_exclusive(graph->schema, reference->edge, end) &&
            count_rivals(graph, node, reference->edge, end) > 1)
            return loader_fail(loader, edge->line,
                               "with this '%s', the node %s has a second %s; --semantics giraph "
                               "allows that",
                               reference->name, value_text(typed_name(graph, node), &digits),
                               graph->schema->edges.items[reference->edge].contained[end]
                                   ? "container"
                                   : "edge of a kind that it may have only one of");
    }
    if (status >= 0 && loader->has_order &&
        (status = put_in_order(loader, edge, ends, status == MOLT_OK)) < 0)
        return status;
    if (status >= 0 && edge->has_weight)
        status = typed_set_edge_value(
            graph, reference->edge,
            (molt_edge){typed_find(graph, ends[MOLT_OUT]), typed_find(graph, ends[MOLT_IN])},
            COLUMN_OF_WEIGHTS, (union edge_value){.real = edge->weight});
    return checked(loader, status < 0 ? status : typed_safe_point(graph, 1));
}

static molt_status dispatch(struct loader *loader, struct pending_edge edge)
{
    struct cluster *cluster = loader->graph->cluster;
    molt_status status = resolve(loader, &edge);
    const unsigned owners[] = {cluster_owner(cluster, edge.from), cluster_owner(cluster, edge.to)};
    for (size_t i = 0; status >= 0 && i < 1 + (size_t)(owners[0] != owners[1]); i++)
        if (owners[i] == cluster->rank)
            status = place(loader, &edge);
        else
            buffer_put(&cluster->outgoing[owners[i]], &edge, sizeof edge);
    return status;
}

molt_status loader_finish(struct loader *loader)
{
    struct cluster *cluster = loader->graph->cluster;
    struct unpacker pending = unpacker_of(&loader->pending);
    struct pending_edge edge;
    molt_status status = MOLT_OK;
    loader->graph->next_order = 0;
    for (bool busy = true; status >= 0 && busy;) {
        for (size_t i = 0; status >= 0 && pending.left && i < EDGES_IN_A_ROUND; i++) {
            unpack(&pending, &edge, sizeof edge);
            status = dispatch(loader, edge);
        }
        busy = pending.left;
        if (status >= 0)
            status = checked(loader, cluster_exchange(cluster, &busy));
        for (unsigned rank = 0; rank < cluster->size; rank++) {
            for (struct unpacker come = unpacker_of(&cluster->incoming[rank]);
                 status >= 0 && come.left;) {
                unpack(&come, &edge, sizeof edge);
                status = place(loader, &edge);
            }
        }
    }
    uint64_t fresh = loader->graph->fresh;
    if (status >= 0)
        status = checked(loader, cluster_max(cluster, &fresh, 1));
    loader->graph->fresh = fresh;
    loader->graph->next_order = loader->graph->keeps_order ? FIRST_NEW_ORDER : 0;
    return status;
}
