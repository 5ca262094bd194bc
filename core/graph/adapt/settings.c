#include "core/graph/adapt/settings.h"

#include "core/graph/adapt/adapter.h"
#include "core/graph/adapt/carry_out.h"
#include "recommender/costs/calibration.h"
#include "support/clock.h"
#include "support/error.h"
#include "support/text.h"

void molt_set_adapting(molt_graph *graph, bool adapting)
{
    struct adapter *adapter = graph->adapter;
    if (adapting && !adapter->adapting) {
        adapter_collect(graph);
        adapter->pending.count = 0;
        adapter->interval_start = clock_seconds();
    }
    adapter->adapting = adapting;
    adapter_set_period(graph);
}

void graph_expect_edge_types(molt_graph *graph)
{
    graph->adapter->edge_types.exists = true;
}

void graph_note_edge_types(molt_graph *graph, enum edge_type_form form)
{
    graph->configuration.edge_types = form;
    graph->spec = configuration_format(&graph->configuration, graph->directed);
}

static molt_status move_edge_types(molt_graph *graph, enum edge_type_form form, const char *reason)
{
    const struct edge_type_owner *owner = &graph->adapter->edge_types;
    return form && owner->move ? owner->move(owner->context, form, reason) : MOLT_OK;
}

void molt_set_exact_profile(molt_graph *graph, bool exact)
{
    if (exact && graph->configuration.edge_types != EDGE_TYPES_LISTS) {
        /* If memory runs out, the profile lacks the types that have stayed. */
        (void)move_edge_types(graph, EDGE_TYPES_LISTS, "so that every access is counted");
        graph_note_edge_types(graph, EDGE_TYPES_UNSAID);
    }
    graph->adapter->exact = exact;
    adapter_set_period(graph);
}

void graph_set_sampling(molt_graph *graph, bool sampling)
{
    graph->adapter->sampling = sampling;
    adapter_set_period(graph);
}

molt_status molt_set_objective(molt_graph *graph, molt_objective objective)
{
    if ((unsigned)objective > MOLT_OBJECTIVE_BALANCED)
        return MOLT_ERROR_ARGUMENT;
    graph->adapter->objective = objective;
    return MOLT_OK;
}

void molt_set_memory_limit(molt_graph *graph, size_t bytes)
{
    graph->adapter->whole_limit = bytes;
    graph->adapter->shrinkable_below = SIZE_MAX;
    graph_share_memory_limit(graph, 0);
}

bool graph_has_memory_limit(const molt_graph *graph)
{
    return graph->adapter->whole_limit;
}

void graph_share_memory_limit(molt_graph *graph, size_t bytes)
{
    size_t whole = graph->adapter->whole_limit;
    graph->adapter->bytes_beside = bytes;
    graph->memory_limit = whole ? whole - size_min(whole, bytes) : SIZE_MAX;
}

size_t graph_bytes_beside(const molt_graph *graph)
{
    return graph->adapter->bytes_beside;
}

molt_status graph_use_costs(molt_graph *graph, const struct cost_table *table)
{
    struct advisor *advisor = adapter_advisor(graph);
    if (!advisor)
        return MOLT_ERROR_MEMORY;
    advisor->model.table = *table;
    model_reset(&advisor->model);
    return MOLT_OK;
}

molt_status molt_load_costs(molt_graph *graph, const char *path, molt_error *error)
{
    struct calibration calibration;
    molt_status status = calibration_read(path, &calibration, error);
    if (status < 0)
        return status;
    status = calibration_check_machine(&calibration, path, error);
    if (status >= 0) {
        struct cost_table table;
        calibration_condense(&calibration, AGGREGATE_MEDIAN, &table);
        status = error_from_status(error, graph_use_costs(graph, &table));
    }
    calibration_release(&calibration);
    return status;
}

molt_status graph_read_spec(const molt_graph *graph, const char *spec,
                            struct configuration *configuration, molt_error *error)
{
    molt_status status = configuration_parse(spec, configuration, error);
    if (status < 0 || configuration->edge_types != EDGE_TYPES_SINGLE)
        return status;
    if (!graph->adapter->edge_types.exists)
        return error_set(error, MOLT_ERROR_ARGUMENT,
                         EDGE_TYPE_NAME
                         "=single needs rules: a graph without them has no edge types");
    if (graph->adapter->exact)
        return error_set(
            error, MOLT_ERROR_ARGUMENT,
            EDGE_TYPE_NAME
            "=single does not go with an exact profile, which counts only accesses to lists");
    return MOLT_OK;
}

molt_status molt_set_backends(molt_graph *graph, const char *spec, molt_error *error)
{
    struct decision decision = {0};
    molt_status status = graph_read_spec(graph, spec, &decision.configuration, error);
    if (status < 0)
        return status;
    for (unsigned type = 0; type < LIST_TYPES; type++)
        text_append(decision.swaps[type].reason, sizeof decision.swaps[type].reason, "by request");
    decision.values = decision.swaps[0];
    if ((status = graph_carry_out(graph, &decision)) < 0)
        return error_from_status(error, status);
    const enum edge_type_form form = decision.configuration.edge_types;
    status = move_edge_types(graph, form, "by request");
    graph_note_edge_types(graph, status < 0 ? EDGE_TYPES_UNSAID : form);
    return error_from_status(error, status);
}

const char *molt_backends(const molt_graph *graph)
{
    return graph->spec.text;
}

double molt_adapt_seconds(const molt_graph *graph)
{
    return graph->adapter->seconds;
}

const struct profile *graph_profile(molt_graph *graph)
{
    adapter_collect(graph);
    return &graph->adapter->total;
}

const char *graph_caller_name(const molt_graph *graph, unsigned caller)
{
    return profiler_caller_name(&graph->profiler, caller);
}

void molt_visit_profile(molt_graph *graph, void (*visit)(const molt_access_count *, void *context),
                        void *context)
{
    const struct profile *profile = graph_profile(graph);
    for (size_t i = 0; i < profile->count; i++) {
        const struct profile_entry *entry = &profile->entries[i];
        molt_access_count count = {graph_caller_name(graph, entry->caller),
                                   channel_name(entry->channel), access_names[entry->access],
                                   size_class_start(entry->size_class), entry->count};
        if (channel_is_direct(entry->channel))
            visit(&count, context);
    }
}

molt_status molt_recommend(molt_graph *graph, const char **spec)
{
    struct situation situation;
    molt_status status = graph_situation(graph, &situation);
    if (status < 0)
        return status;
    prices_compute(situation.prices, situation.model, graph_profile(graph), situation.census,
                   situation.current);
    struct criteria criteria = {
        .seconds_per_byte = objective_seconds_per_byte(situation.prices, situation.objective)};
    struct configuration best = choose_within(situation.prices, criteria, situation.budget_bytes);
    graph->adapter->recommendation = configuration_format(&best, graph->directed);
    *spec = graph->adapter->recommendation.text;
    return MOLT_OK;
}
