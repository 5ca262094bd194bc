#include "core/bsp/cluster/ids.h"
#include "core/graph/adapt/adapter.h"
#include "core/graph/adapt/safe_point.h"
#include "core/graph/graph.h"
#include "core/graph/store/query.h"
#include "core/graph/update/edges.h"
#include "core/graph/update/nodes.h"
#include "core/rewrite/model/attribute_index.h"
#include "core/rewrite/model/attributes.h"
#include "core/rewrite/model/edge_data.h"
#include "core/rewrite/model/edge_form.h"
#include "core/rewrite/model/sorted_ends.h"
#include "core/rewrite/model/undo.h"

#include <stdlib.h>

/* `array` is the address of the pointer. New items are zero. */
static bool extend(void *array, size_t *count, size_t wanted, size_t item_bytes)
{
    if (wanted > *count && !extend_zeroed(array, *count, wanted, item_bytes))
        return false;
    *count = size_max(*count, wanted);
    return true;
}

static void count_typed_bytes(struct typed_graph *graph)
{
    size_t bytes = graph->types.bytes + graph->string_bytes + attribute_indexes_bytes(graph);
    for (size_t way = 0; way < 2 * graph->edge_type_count; way++) {
        const struct singles *singles = &graph->forms[way / 2].singles[way % 2];
        bytes += singles->cells.bytes + singles->longs.bytes;
    }
    for (size_t attribute = 0; attribute < graph->attribute_count; attribute++)
        bytes += graph->cells[attribute].bytes;
    graph->store->typed_bytes = bytes;
}

static molt_status move_edge_types(void *graph, enum edge_type_form form, const char *reason)
{
    const molt_status status = edge_forms_request(graph, form, reason);
    count_typed_bytes(graph);
    return status;
}

molt_status typed_follow_schema(struct typed_graph *graph)
{
    const struct schema *schema = graph->schema;
    const size_t known_edge_types = graph->edge_type_count;
    graph->store->adapter->edge_types = (struct edge_type_owner){true, move_edge_types, graph};
    molt_status status = MOLT_OK;
    while (status >= 0 && graph->store->layer_count <= schema->edges.count)
        status = store_add_layer(graph->store);
    if (graph->cluster->size == 1) /* a ghost's removal must need no memory */
        names_allow_implicit(&graph->store->names);
    bool extended =
        status >= 0 &&
        extend(&graph->forms, &(size_t){graph->edge_type_count}, schema->edges.count,
               sizeof *graph->forms) &&
        extend(&graph->members, &graph->type_count, schema->types.count, sizeof *graph->members) &&
        extend(&graph->cells, &graph->attribute_count, schema->attributes.count,
               sizeof *graph->cells) &&
        extend(&graph->edge_counts, &graph->edge_type_count, schema->edges.count, sizeof(uint64_t));
    if (!extended)
        return MOLT_ERROR_MEMORY;
    for (size_t type = known_edge_types; type < graph->edge_type_count; type++)
        edge_form_start(graph, (unsigned)type);
    return edge_forms_follow_order(graph);
}

void typed_release(struct typed_graph *graph)
{
    if (!graph->store)
        return;
    struct heap *heap = &graph->store->heap;
    graph->store->adapter->edge_types = (struct edge_type_owner){0};
    typed_forget_undo(graph, 0);
    sorted_ends_release(graph);
    attribute_indexes_release(graph);
    for (unsigned attribute = 0; attribute < graph->attribute_count; attribute++) {
        struct column *column = &graph->cells[attribute];
        for (size_t node = 0; graph->string_bytes && node < column->capacity; node++)
            cell_free(graph, attribute, ((uint64_t *)column->items)[node]);
        column_release(column, heap);
    }
    for (size_t type = 0; type < graph->type_count; type++)
        node_set_release(&graph->members[type], heap);
    column_release(&graph->types, heap);
    for (size_t way = 0; way < 2 * graph->edge_type_count; way++)
        singles_release(&graph->forms[way / 2].singles[way % 2], heap);
    free(graph->forms);
    free(graph->members);
    free(graph->cells);
    free(graph->edge_counts);
    free(graph->undo);
    *graph = (struct typed_graph){graph->store,
                                  graph->schema,
                                  graph->cluster,
                                  .has_given_numbers = graph->has_given_numbers,
                                  .keeps_order = graph->keeps_order,
                                  .source = graph->source};
}

molt_status typed_safe_point(struct typed_graph *graph, int32_t updates)
{
    molt_graph *store = graph->store;
    if (UNLIKELY(graph->indexes))
        attribute_indexes_review(graph);
    store_count_updates(store, updates);
    if (!adapt_is_due(store))
        return MOLT_OK;
    if (graph->has_form_samples)
        edge_forms_adapt(graph);
    if (store->heap.bytes > store->memory_limit)
        edge_forms_shrink(graph);
    count_typed_bytes(graph);
    return adapt_now(store);
}

bool typed_visit_ends(const struct typed_graph *graph, unsigned edge, molt_direction direction,
                      molt_node node, bool (*visit)(void *context, molt_node end), void *context)
{
    molt_cursor cursor;
    for (molt_span span = typed_walk(graph, (struct link){edge, direction}, node, &cursor);
         span.count; span = molt_next(&cursor))
        for (size_t i = 0; i < span.count; i++)
            if (!visit(context, span.nodes[i]))
                return false;
    return !typed_walk_skips_loop(graph, edge, node) || visit(context, node);
}

size_t typed_filter_ends(const struct typed_graph *graph, struct link link, molt_node from,
                         const molt_node *nodes, size_t count, molt_node *found)
{
    if (count > 2 && !graph->loop_count && !graph->forms[link.edge].is_single)
        return store_filter(graph->store, typed_layer(graph, link.edge), from, link.direction,
                            nodes, count, found);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        found[kept] = nodes[i];
        kept += link_leads(graph, link, from, nodes[i]);
    }
    return kept;
}

uint64_t spelled_id(molt_value value)
{
    struct short_text digits;
    return name_id(molt_text(value_text(value, &digits)));
}

molt_value typed_name(const struct typed_graph *graph, molt_node node)
{
    molt_value label = typed_get(graph, node, ATTRIBUTE_LABEL);
    return label.kind == MOLT_STRING ? label : molt_integer((int64_t)typed_id(graph, node));
}

static molt_status add_to_store(struct typed_graph *graph, uint64_t id, unsigned type,
                                molt_node *node)
{
    const uint16_t none = TYPE_GHOST;
    if (!column_reserve(&graph->types, molt_node_limit(graph->store) + (size_t)1, &none,
                        sizeof none, &graph->store->heap))
        return MOLT_ERROR_MEMORY;
    molt_status status = store_add_node(graph->store, molt_id(id), node);
    if (status >= 0)
        ((uint16_t *)graph->types.items)[*node] = (uint16_t)type;
    return status;
}

molt_status typed_add_node(struct typed_graph *graph, uint64_t id, unsigned type, molt_node *node)
{
    const struct node_type *about = &graph->schema->types.items[type];
    bool room = undo_reserve(graph, 1);
    FOR_EACH (ancestor, about->ancestors)
        room = room && node_set_reserve(&graph->members[*ancestor], molt_node_limit(graph->store),
                                        &graph->store->heap);
    molt_status status = room ? add_to_store(graph, id, type, node) : MOLT_ERROR_MEMORY;
    if (status < 0)
        return status;
    FOR_EACH (ancestor, about->ancestors)
        node_set_flip(&graph->members[*ancestor], *node);
    report_change(graph, CHANGE_NODE_ADDED, type, *node, *node, 0);
    return MOLT_OK;
}

molt_status typed_add_range(struct typed_graph *graph, uint64_t first, const unsigned *types,
                            size_t type_count, size_t rounds)
{
    molt_graph *store = graph->store;
    const size_t count = type_count * rounds;
    if (graph->logging || graph->watcher || store->adapter->exact ||
        !store_can_add_range(store, first, count))
        return MOLT_UNCHANGED;
    const uint16_t none = TYPE_GHOST;
    bool room = column_reserve(&graph->types, first + count, &none, sizeof none, &store->heap);
    for (size_t i = 0; i < type_count; i++)
        FOR_EACH (ancestor, graph->schema->types.items[types[i]].ancestors)
            room = room && node_set_reserve(&graph->members[*ancestor],
                                            (molt_node)(first + count - 1), &store->heap);
    if (!room || store_add_range(store, count) < 0)
        return MOLT_ERROR_MEMORY;
    bool are_alike = true;
    for (size_t i = 0; i < type_count; i++)
        are_alike &= types[i] == *types;
    const size_t stride = are_alike ? 1 : type_count;
    for (size_t i = 0; i < stride; i++) {
        uint16_t *column = graph->types.items;
        const uint16_t type = (uint16_t)types[i];
        for (size_t node = first + i; node < first + count; node += stride)
            column[node] = type;
        FOR_EACH (ancestor, graph->schema->types.items[type].ancestors)
            node_set_add_range(&graph->members[*ancestor], first + i, first + count, stride);
    }
    graph->changes += count;
    return MOLT_OK;
}

molt_status typed_add_named(struct typed_graph *graph, molt_name name, unsigned type)
{
    const uint64_t id = name_id(name);
    molt_node node;
    molt_status status = typed_add_node(graph, id, type, &node);
    if (status >= 0 && id < FIRST_HASHED_ID)
        graph->fresh = size_max(graph->fresh, id / graph->cluster->size + 1);
    else if (status >= 0 &&
             (status = typed_set(graph, node, ATTRIBUTE_LABEL,
                                 molt_string(name.text ? name.text : name_text(name).text))) < 0)
        typed_remove_node(graph, node);
    return status;
}

static ALWAYS_INLINE void report_edge(struct typed_graph *graph, enum change_kind kind,
                                      unsigned edge, molt_node source, molt_node target)
{
    uint64_t step = kind == CHANGE_EDGE_ADDED ? 1 : UINT64_MAX;
    if (graph->cluster->size == 1 || typed_type(graph, source) != TYPE_GHOST)
        graph->edge_counts[edge] += step;
    graph->loop_count += source == target ? step : 0;
    if (kind == CHANGE_EDGE_ADDED && UNLIKELY(++graph->forms[edge].updates % FORM_SAMPLING == 0))
        edge_form_sample(graph, edge, (molt_edge){source, target}, 1);
    if (UNLIKELY(graph->sorted_ends.count))
        sorted_ends_follow(graph, edge, (molt_edge){source, target}, kind == CHANGE_EDGE_ADDED);
    if (graph->logging || graph->watcher)
        report_change(graph, kind, edge, source, target, 0);
    else
        graph->changes++;
}

struct departure {
    struct typed_graph *graph;
    molt_node node;
    unsigned edge;
    molt_direction direction;
};

static bool report_lost_edge(void *context, molt_node end)
{
    const struct departure *departure = context;
    struct typed_graph *graph = departure->graph;
    const molt_edge edge =
        link_edge((struct link){departure->edge, departure->direction}, departure->node, end);
    if (departure->direction == MOLT_IN && end == departure->node)
        return true;
    if (graph->logging)
        typed_log_edge_values(graph, departure->edge, edge);
    report_edge(graph, CHANGE_EDGE_REMOVED, departure->edge, edge.source, edge.target);
    return true;
}

/* Self-loops may be left out. */
static size_t degree_of(const struct typed_graph *graph, molt_node node)
{
    size_t degree = 0;
    for (unsigned edge = 0; edge < graph->edge_type_count; edge++)
        if (graph->forms[edge].is_single)
            degree += typed_degree(graph, edge, MOLT_OUT, node) +
                      typed_degree(graph, edge, MOLT_IN, node);
        else if (node < typed_layer(graph, edge)->capacity)
            degree += layer_nominal_size(typed_layer(graph, edge), node, MOLT_EITHER);
    return degree;
}

static molt_status link_nodes(struct typed_graph *graph, unsigned edge, molt_node source,
                              molt_node target)
{
    struct edge_form *form = &graph->forms[edge];
    struct heap *heap = &graph->store->heap;
    if (form->is_single &&
        UNLIKELY(size_max(source, target) >=
                 size_min(form->singles[MOLT_IN].cells.capacity, SINGLES_MOST_NODES)) &&
        edge_form_reserve(graph, edge) < 0)
        return MOLT_ERROR_MEMORY;
    if (!form->is_single)
        return store_add_edge(graph->store, typed_layer(graph, edge), source, target, false);
    molt_status status = singles_add(&form->singles[MOLT_OUT], source, target, heap);
    if (status == MOLT_OK &&
        (status = singles_add(&form->singles[MOLT_IN], target, source, heap)) < 0)
        singles_remove(&form->singles[MOLT_OUT], source, target, heap);
    return status;
}

static bool unlink_nodes(struct typed_graph *graph, unsigned edge, molt_node source,
                         molt_node target)
{
    struct edge_form *form = &graph->forms[edge];
    if (!form->is_single)
        return store_remove_edge(graph->store, typed_layer(graph, edge), source, target, false) ==
               MOLT_OK;
    return singles_remove(&form->singles[MOLT_OUT], source, target, &graph->store->heap) &&
           singles_remove(&form->singles[MOLT_IN], target, source, &graph->store->heap);
}

/* The store sees to those of the other types. */
static void unlink_singles(struct typed_graph *graph, unsigned edge, molt_node node)
{
    for (molt_direction direction = MOLT_OUT; direction <= MOLT_IN; direction++) {
        struct singles *own = &graph->forms[edge].singles[direction];
        struct singles *far = &graph->forms[edge].singles[opposite_direction(direction)];
        molt_cursor cursor;
        for (molt_span span = singles_walk(own, node, &cursor); span.count;
             span = molt_next(&cursor))
            for (size_t i = 0; i < span.count; i++)
                singles_remove(far, span.nodes[i], node, &graph->store->heap);
        singles_clear(own, node, &graph->store->heap);
    }
}

molt_status typed_remove_node(struct typed_graph *graph, molt_node node)
{
    if (!names_make_explicit(&graph->store->names, &graph->store->heap))
        return MOLT_ERROR_MEMORY;
    if (graph->logging && !undo_reserve(graph, (1 + EDGE_COLUMNS) * (degree_of(graph, node) +
                                                                     graph->edge_type_count) +
                                                   graph->attribute_count + 1))
        return MOLT_ERROR_MEMORY;
    struct departure departure = {graph, node, 0, MOLT_OUT};
    for (; departure.edge < graph->edge_type_count; departure.edge++)
        for (departure.direction = MOLT_OUT; departure.direction <= MOLT_IN; departure.direction++)
            typed_visit_ends(graph, departure.edge, departure.direction, node, report_lost_edge,
                             &departure);
    for (unsigned attribute = 0; attribute < graph->attribute_count; attribute++)
        if (!typed_is_initial(graph, node, attribute)) /* this needs no memory */
            typed_set(graph, node, attribute, VALUE_UNSET);
    unsigned type = typed_type(graph, node);
    FOR_EACH (ancestor, graph->schema->types.items[type].ancestors)
        node_set_flip(&graph->members[*ancestor], node);
    report_change(graph, CHANGE_NODE_REMOVED, type, node, node, 0);
    for (unsigned edge = 0; edge < graph->edge_type_count; edge++)
        if (graph->forms[edge].is_single)
            unlink_singles(graph, edge, node);
    store_remove_node(graph->store, node);
    return MOLT_OK;
}

static ALWAYS_INLINE void drop_if_bare_ghost(struct typed_graph *graph, molt_node node)
{
    if (UNLIKELY(typed_type(graph, node) == TYPE_GHOST) && !degree_of(graph, node))
        store_remove_node(graph->store, node);
}

molt_status typed_join(struct typed_graph *graph, unsigned edge, molt_node source, molt_node target)
{
    if (graph->logging && !undo_reserve(graph, 1))
        return MOLT_ERROR_MEMORY;
    molt_status status = link_nodes(graph, edge, source, target);
    if (status == MOLT_OK && UNLIKELY(graph->next_order) &&
        (status = typed_order_last(graph, edge, (molt_edge){source, target})) < 0)
        unlink_nodes(graph, edge, source, target);
    if (status == MOLT_OK)
        report_edge(graph, CHANGE_EDGE_ADDED, edge, source, target);
    return status;
}

molt_status typed_add_edge(struct typed_graph *graph, unsigned edge, uint64_t source,
                           uint64_t target)
{
    molt_node from = typed_find(graph, source), to = typed_find(graph, target);
    molt_status status = MOLT_OK;
    if (from == MOLT_NO_NODE)
        status = add_to_store(graph, source, TYPE_GHOST, &from);
    if (to == MOLT_NO_NODE && status >= 0)
        status = add_to_store(graph, target, TYPE_GHOST, &to);
    return status < 0 ? status : typed_join(graph, edge, from, to);
}

molt_status typed_remove_edge(struct typed_graph *graph, unsigned edge, uint64_t source,
                              uint64_t target)
{
    molt_node from = typed_find(graph, source), to = typed_find(graph, target);
    if (graph->logging && !undo_reserve(graph, 1 + EDGE_COLUMNS))
        return MOLT_ERROR_MEMORY;
    if (graph->logging && typed_layer(graph, edge)->columns &&
        typed_has_edge(graph, edge, from, to))
        typed_log_edge_values(graph, edge, (molt_edge){from, to});
    if (!unlink_nodes(graph, edge, from, to))
        return MOLT_UNCHANGED;
    report_edge(graph, CHANGE_EDGE_REMOVED, edge, from, to);
    drop_if_bare_ghost(graph, from);
    drop_if_bare_ghost(graph, to);
    return MOLT_OK;
}

void typed_expect_nodes(struct typed_graph *graph, size_t count)
{
    molt_graph *store = graph->store;
    size_t limit = molt_node_limit(store), wanted = store->names.count + count;
    if (wanted <= limit + limit / 2)
        return;
    wanted += wanted / 256; /* for ghosts */
    const uint16_t none = TYPE_GHOST;
    (void)column_reserve(&graph->types, wanted, &none, sizeof none, &store->heap);
    names_expect(&store->names, wanted, graph->fresh * graph->cluster->size, &store->heap);
    for (unsigned edge = 0; edge < graph->edge_type_count; edge++) {
        struct layer *layer = typed_layer(graph, edge);
        if (graph->edge_counts[edge] <= limit / 4)
            continue; /* where most nodes have such edges, the new ones may */
        if (!graph->forms[edge].is_single)
            (void)layer_reserve(layer, wanted, &store->configuration, &store->heap);
        else if (singles_reserve(&graph->forms[edge].singles[MOLT_OUT], wanted, &store->heap))
            (void)singles_reserve(&graph->forms[edge].singles[MOLT_IN], wanted, &store->heap);
    }
}

molt_status typed_histogram(struct typed_graph *graph, uint64_t *counts)
{
    for (size_t type = 0; type < graph->type_count; type++)
        counts[type] = graph->members[type].count;
    for (size_t edge = 0; edge < graph->edge_type_count; edge++)
        counts[graph->type_count + edge] = graph->edge_counts[edge];
    return cluster_sum(graph->cluster, counts, graph->type_count + graph->edge_type_count);
}
