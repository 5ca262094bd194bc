#include "core/rewrite/model/edge_form.h"

#include "core/graph/adapt/adapter.h"
#include "core/graph/update/edges.h"
#include "core/rewrite/model/edge_data.h"
#include "recommender/costs/single_prices.h"
#include "support/clock.h"
#include "support/text.h"

#include <math.h>

#define LEAST_GAIN 0.2e-3 /* as for other swaps: less cannot be told from jitter */

enum {
    LEAST_SAMPLES = 64
};

void edge_form_note_short(struct typed_graph *graph, unsigned type, size_t updates)
{
    graph->forms[type].samples += (uint32_t)(updates / FORM_SAMPLING);
    graph->has_form_samples |= graph->forms[type].samples >= LEAST_SAMPLES;
}

void edge_form_sample(struct typed_graph *graph, unsigned type, molt_edge edge)
{
    struct edge_form *form = &graph->forms[type];
    const molt_node ends[] = {edge.source, edge.target};
    for (molt_direction end = MOLT_OUT; end <= MOLT_IN; end++)
        form->long_samples +=
            (form->is_single ? singles_size(&form->singles[end], ends[end])
                             : layer_nominal_size(typed_layer(graph, type), ends[end], end)) > 1;
    edge_form_note_short(graph, type, FORM_SAMPLING);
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

/* On failure the type stays as it was. */
static molt_status move(struct typed_graph *graph, unsigned type, molt_swap swap,
                        const char *reason)
{
    molt_graph *store = graph->store;
    struct edge_form *form = &graph->forms[type];
    const double start = clock_seconds();
    const size_t limit = molt_node_limit(store);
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
    form->credit = 0;
    if (!moved)
        return MOLT_ERROR_MEMORY;
    swap.batch = store->batches;
    swap.at_seconds = start - store->created_at;
    swap.list = "edge_type";
    swap.from = form->is_single ? "lists" : "single";
    swap.to = form->is_single ? "single" : "lists";
    swap.took_seconds = clock_seconds() - start;
    store->adapter->seconds += swap.took_seconds;
    char line[256] = "";
    text_append(line, sizeof line, "for '%s', %s", graph->schema->edges.items[type].name, reason);
    swap_log_add(&store->log, swap, line);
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

/* It carries no values, and an exact profile must see every access. */
static bool may_be_single(const struct typed_graph *graph, unsigned type)
{
    return !graph->schema->uses_weights && !typed_layer(graph, type)->columns &&
           !typed_is_ordered(graph, type, MOLT_OUT) && !typed_is_ordered(graph, type, MOLT_IN) &&
           !graph->store->adapter->exact && molt_node_limit(graph->store) <= SINGLES_MOST_NODES;
}

static void review(struct typed_graph *graph, unsigned type, const struct model *model)
{
    struct edge_form *form = &graph->forms[type];
    const double nodes = molt_node_limit(graph->store),
                 updates = FORM_SAMPLING * (double)form->samples;
    const struct single_usage usage = {nodes, (double)graph->edge_counts[type], updates,
                                       (double)form->long_samples / (2 * (double)form->samples),
                                       fmin(nodes - form->nodes_reached, updates)};
    const double gain = single_gain(model, &usage), price = single_swap_seconds(model, &usage);
    form->nodes_reached += usage.new_nodes;
    form->credit = fmax(0, form->credit + (form->is_single ? -gain : gain));
    const double ahead =
        fmax(0, (double)form->pending - updates) / updates * (form->is_single ? -gain : gain);
    form->pending = 0;
    if (form->credit + ahead < fmax(price, LEAST_GAIN) ||
        !(form->is_single || may_be_single(graph, type)))
        return;
    char reason[96] = "";
    text_append(reason, sizeof reason, "driven by updates that met %.0f%% long lists",
                100 * usage.long_share);
    (void)move(graph, type,
               (molt_swap){.gain_seconds = form->credit + ahead, .price_seconds = price}, reason);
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
    }
    graph->has_form_samples = false;
}
