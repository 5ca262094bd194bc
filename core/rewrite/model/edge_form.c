#include "core/rewrite/model/edge_form.h"

#include "core/graph/adapt/adapter.h"
#include "core/graph/adapt/settings.h"
#include "core/graph/update/edges.h"
#include "core/rewrite/model/edge_data.h"
#include "support/clock.h"
#include "support/text.h"

enum {
    LEAST_SAMPLES = 64
};

void edge_form_note_short(struct typed_graph *graph, unsigned type, size_t updates)
{
    graph->forms[type].samples += (uint32_t)(updates / FORM_SAMPLING);
    graph->has_form_samples |= graph->forms[type].samples >= LEAST_SAMPLES;
}

void edge_form_sample(struct typed_graph *graph, unsigned type, molt_edge edge, uint32_t samples)
{
    struct edge_form *form = &graph->forms[type];
    const molt_node ends[] = {edge.source, edge.target};
    for (molt_direction end = MOLT_OUT; end <= MOLT_IN; end++)
        if ((form->is_single ? singles_size(&form->singles[end], ends[end])
                             : layer_nominal_size(typed_layer(graph, type), ends[end], end)) > 1)
            form->long_samples += samples;
    edge_form_note_short(graph, type, (size_t)samples * FORM_SAMPLING);
}

static void empty_layer(struct typed_graph *graph, unsigned type)
{
    layer_release(typed_layer(graph, type), &graph->store->heap);
    layer_init(typed_layer(graph, type), graph->store);
}

static void empty_singles(struct typed_graph *graph, unsigned type)
{
    for (molt_direction end = MOLT_OUT; end <= MOLT_IN; end++)
        singles_release(&graph->forms[type].singles[end], &graph->store->heap);
}

struct copy {
    struct typed_graph *graph;
    unsigned type;
    molt_node source;
};

static bool copy_edge(void *context, molt_node target)
{
    const struct copy *copy = context;
    molt_graph *store = copy->graph->store;
    struct edge_form *form = &copy->graph->forms[copy->type];
    if (form->is_single)
        return store_add_edge(store, typed_layer(copy->graph, copy->type), copy->source, target,
                              false) >= 0;
    return singles_add(&form->singles[MOLT_OUT], copy->source, target, &store->heap) >= 0 &&
           singles_add(&form->singles[MOLT_IN], target, copy->source, &store->heap) >= 0;
}

/* On this rank, with those from its ghosts. */
static size_t edges_held(const struct typed_graph *graph, unsigned type)
{
    const struct layer *layer = typed_layer(graph, type);
    return graph->forms[type].singles[MOLT_OUT].count + layer->edge_count + layer->loops.size;
}

static void log_move(struct typed_graph *graph, unsigned type, molt_swap swap, const char *reason,
                     double start)
{
    molt_graph *store = graph->store;
    const bool is_single = graph->forms[type].is_single;
    swap.batch = store->batches;
    swap.at_seconds = start - store->created_at;
    swap.list = EDGE_TYPE_NAME;
    swap.from = edge_type_form_name(is_single ? EDGE_TYPES_LISTS : EDGE_TYPES_SINGLE);
    swap.to = edge_type_form_name(is_single ? EDGE_TYPES_SINGLE : EDGE_TYPES_LISTS);
    swap.took_seconds = clock_seconds() - start;
    store->adapter->seconds += swap.took_seconds;
    char line[256] = "";
    text_append(line, sizeof line, "for '%s', %s", graph->schema->edges.items[type].name, reason);
    swap_log_add(&store->log, swap, line);
}

/* On failure the type stays as it was. Without edges nothing moves, so nothing is logged. */
static molt_status move(struct typed_graph *graph, unsigned type, molt_swap swap,
                        const char *reason)
{
    molt_graph *store = graph->store;
    struct edge_form *form = &graph->forms[type];
    const double start = clock_seconds();
    const bool has_edges = edges_held(graph, type);
    const size_t limit = has_edges ? molt_node_limit(store) : 0;
    bool moved = swap_log_reserve(&store->log);
    for (molt_direction side = MOLT_OUT; !form->is_single && side <= MOLT_IN; side++)
        moved = moved && singles_reserve(&form->singles[side], limit, &store->heap);
    const struct layer *layer = typed_layer(graph, type);
    const size_t end = form->is_single ? limit : size_min(limit, layer->capacity);
    for (struct copy copy = {graph, type, 0}; moved && copy.source < end; copy.source++)
        if (form->is_single ? singles_cell(form->singles, copy.source)
                            : layer->lists[MOLT_OUT][copy.source].size || layer->loops.size)
            moved = typed_visit_ends(graph, type, MOLT_OUT, copy.source, copy_edge, &copy);
    form->is_single ^= moved;
    (form->is_single ? empty_layer : empty_singles)(graph, type);
    form->account.credit = 0;
    if (!moved)
        return MOLT_ERROR_MEMORY;
    if (store->adapter->advisor)
        store->adapter->advisor->census_is_stale = true;
    if (has_edges)
        log_move(graph, type, swap, reason, start);
    return MOLT_OK;
}

molt_status edge_form_change(struct typed_graph *graph, unsigned type, const char *reason)
{
    return move(graph, type, (molt_swap){0}, reason);
}

molt_status edge_form_reserve(struct typed_graph *graph, unsigned type)
{
    const size_t limit = molt_node_limit(graph->store);
    struct singles *singles = graph->forms[type].singles;
    if (limit > SINGLES_MOST_NODES)
        return edge_form_change(graph, type, "which has too many nodes for it");
    return singles_reserve(&singles[MOLT_OUT], limit, &graph->store->heap) &&
                   singles_reserve(&singles[MOLT_IN], limit, &graph->store->heap)
               ? MOLT_OK
               : MOLT_ERROR_MEMORY;
}

static bool has_order(const struct typed_graph *graph, unsigned type)
{
    return typed_is_ordered(graph, type, MOLT_OUT) || typed_is_ordered(graph, type, MOLT_IN);
}

/* It carries no values, and an exact profile must see every access. */
static bool may_be_single(const struct typed_graph *graph, unsigned type)
{
    return !graph->schema->uses_weights && !typed_layer(graph, type)->columns &&
           !has_order(graph, type) && !graph->store->adapter->exact &&
           molt_node_limit(graph->store) <= SINGLES_MOST_NODES;
}

static bool may_move(const struct typed_graph *graph, unsigned type)
{
    return graph->forms[type].is_single || may_be_single(graph, type);
}

void edge_form_start(struct typed_graph *graph, unsigned type)
{
    graph->forms[type].is_single =
        graph->store->configuration.edge_types == EDGE_TYPES_SINGLE && may_be_single(graph, type);
}

molt_status edge_forms_request(struct typed_graph *graph, enum edge_type_form form,
                               const char *reason)
{
    molt_status status = MOLT_OK;
    for (unsigned type = 0; status >= 0 && type < graph->edge_type_count; type++)
        if (graph->forms[type].is_single != (form == EDGE_TYPES_SINGLE) && may_move(graph, type))
            status = edge_form_change(graph, type, reason);
    return status;
}

molt_status edge_forms_follow_order(struct typed_graph *graph)
{
    molt_status status = MOLT_OK;
    for (unsigned type = 0; status >= 0 && type < graph->edge_type_count; type++)
        if (graph->forms[type].is_single && has_order(graph, type))
            status = edge_form_change(graph, type, "whose edges get an order");
    return status;
}

/* In constant time. In lists, the long ones are not counted, but each has two ends of edges. */
static struct single_census census_of(const struct typed_graph *graph, unsigned type)
{
    const struct edge_form *form = &graph->forms[type];
    const struct layout *layouts = graph->store->configuration.layouts;
    const size_t nodes = molt_node_limit(graph->store);
    const size_t with_lists =
        form->is_single ? nodes : size_min(nodes, typed_layer(graph, type)->capacity);
    const size_t lists_a_node = 1U + !layout_is_derived(&layouts[LIST_LOCAL_IN]) +
                                !layout_is_derived(&layouts[LIST_LOCAL_NODES]);
    const size_t long_lists = form->is_single ? (size_t)form->singles[MOLT_OUT].long_limit +
                                                    form->singles[MOLT_IN].long_limit
                                              : size_min(2 * with_lists, edges_held(graph, type));
    return (struct single_census){form->is_single, (double)nodes, (double)graph->edge_counts[type],
                                  (double)(lists_a_node * with_lists), (double)long_lists};
}

/* If memory runs out, the graph goes on as it is. */
static void move_unasked(struct typed_graph *graph, unsigned type, const struct action *action)
{
    const molt_swap swap = {.gain_seconds = action->gain_seconds,
                            .price_seconds = action->price_seconds};
    if (move(graph, type, swap, action->reason) >= 0)
        graph_note_edge_types(graph->store, EDGE_TYPES_UNSAID);
}

static void review(struct typed_graph *graph, unsigned type, const struct model *model)
{
    const molt_graph *store = graph->store;
    struct edge_form *form = &graph->forms[type];
    const struct single_census census = census_of(graph, type);
    const struct single_evidence evidence = {
        FORM_SAMPLING * (double)form->samples,
        (double)form->long_samples / (2 * (double)form->samples), (double)form->pending};
    const struct single_goal goal = {store->adapter->objective,
                                     graph_budget_bytes(store) - (double)store->heap.bytes};
    struct action action;
    if (single_policy_decide(&form->account, model, &census, &evidence, goal, &action) &&
        may_move(graph, type))
        move_unasked(graph, type, &action);
}

void edge_forms_shrink(struct typed_graph *graph)
{
    const molt_graph *store = graph->store;
    if (!store->adapter->adapting)
        return;
    for (unsigned type = 0; type < graph->edge_type_count; type++) {
        const struct single_census census = census_of(graph, type);
        if (!edges_held(graph, type) || !may_move(graph, type) || !single_policy_shrinks(&census))
            continue;
        struct action action = {0};
        text_append(action.reason, sizeof action.reason, "to keep within %s",
                    text_bytes((double)store->memory_limit).text);
        move_unasked(graph, type, &action);
    }
}

void edge_forms_adapt(struct typed_graph *graph)
{
    const struct advisor *advisor =
        graph->store->adapter->adapting ? adapter_advisor(graph->store) : NULL;
    for (unsigned type = 0; type < graph->edge_type_count; type++) {
        struct edge_form *form = &graph->forms[type];
        if (form->samples < LEAST_SAMPLES)
            continue;
        if (advisor)
            review(graph, type, &advisor->model);
        form->samples = form->long_samples = 0;
        form->pending = 0;
    }
    graph->has_form_samples = false;
}
