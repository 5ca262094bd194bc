#include "runner/loop/swap_control.h"

#include "core/graph/adapt/carry_out.h"
#include "core/graph/adapt/settings.h"
#include "support/error.h"

static void activate(struct swap_control *control)
{
    control->active = true;
    molt_set_adapting(control->graph, control->setup->policy == POLICY_PAYBACK);
    graph_set_sampling(control->graph, control->setup->policy == POLICY_WINDOW);
}

molt_status swap_control_begin(struct swap_control *control, molt_graph *graph,
                               const struct setup *setup, molt_error *error)
{
    *control = (struct swap_control){.setup = setup, .graph = graph};
    molt_set_exact_profile(graph, setup->exact_profile);
    molt_status status = error_from_status(error, molt_set_objective(graph, setup->objective));
    for (size_t i = 0; status >= 0 && i < setup->schedule.count; i++)
        status = graph_read_spec(graph, setup->schedule.steps[i].spec, &(struct configuration){0},
                                 error);
    if (status >= 0 && setup->costs)
        status = error_from_status(error, graph_use_costs(graph, setup->costs));
    if (status >= 0 && setup->spec)
        status = molt_set_backends(graph, setup->spec, error);
    if (status >= 0 && setup->policy == POLICY_WINDOW)
        status = window_policy_init(&control->window, &setup->window, error);
    if (status < 0)
        return status;
    molt_set_memory_limit(graph, setup->memory_limit);
    if (setup->fixed || setup->after_batch)
        molt_set_adapting(graph, false);
    else
        activate(control);
    return MOLT_OK;
}

static molt_status consult_window(struct swap_control *control, uint64_t batch)
{
    struct batch_meter *meter = &control->meter;
    molt_status status = batch_meter_read(meter, control->graph, batch, false);
    if (status < 0 || !control->active)
        return status;
    struct decision decision;
    status = window_policy_decide(&control->window, batch, &meter->accesses, &meter->situation,
                                  &decision);
    return status == MOLT_OK ? graph_carry_out(control->graph, &decision) : status;
}

static molt_status follow_schedule(struct swap_control *control, uint64_t batch, molt_error *error)
{
    const struct schedule *schedule = &control->setup->schedule;
    molt_status status = MOLT_OK;
    while (status >= 0 && control->next_in_schedule < schedule->count &&
           schedule->steps[control->next_in_schedule].after_batch <= batch)
        status = molt_set_backends(control->graph,
                                   schedule->steps[control->next_in_schedule++].spec, error);
    return status;
}

molt_status swap_control_end_batch(struct swap_control *control, uint64_t batch, molt_error *error)
{
    const struct setup *setup = control->setup;
    molt_status status = molt_end_batch(control->graph);
    if (setup->fixed || (status < 0 && status != MOLT_ERROR_LIMIT))
        return error_from_status(error, status);

    status = MOLT_OK;
    if (setup->policy == POLICY_WINDOW)
        status = error_from_status(error, consult_window(control, batch));
    else if (setup->policy == POLICY_SCHEDULE)
        status = follow_schedule(control, batch, error);
    if (status < 0)
        return status;
    if (!control->active && batch >= setup->after_batch)
        activate(control);
    size_t bytes = molt_store_bytes(control->graph) + graph_bytes_beside(control->graph);
    bool fits = !setup->memory_limit || bytes <= setup->memory_limit;
    return error_from_status(error, fits ? MOLT_OK : MOLT_ERROR_LIMIT);
}

void swap_control_release(struct swap_control *control)
{
    window_policy_release(&control->window);
    batch_meter_release(&control->meter);
}
