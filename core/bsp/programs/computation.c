#include "core/bsp/programs/shared.h"

#include "core/graph/store/spans.h"
#include "support/error.h"
#include "support/parameters.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct algorithm *const algorithms[] = {
    &bfs_algorithm, &sssp_algorithm, &pagerank_algorithm,
    &wcc_algorithm, &cdlp_algorithm, &lcc_algorithm,
};

const struct algorithm *algorithm_at(size_t index)
{
    return index < COUNT_OF(algorithms) ? algorithms[index] : NULL;
}

molt_status algorithm_find(const char *name, const struct algorithm **algorithm, molt_error *error)
{
    const char *names[COUNT_OF(algorithms)];
    for (size_t i = 0; i < COUNT_OF(algorithms); i++) {
        *algorithm = algorithms[i];
        names[i] = algorithms[i]->program.name;
        if (strcmp(name, names[i]) == 0)
            return MOLT_OK;
    }
    return unknown_name("program", name, names, COUNT_OF(names), error);
}

molt_status algorithm_check(const struct algorithm *algorithm, struct computation_settings settings,
                            const char *prefix, molt_error *error)
{
    static const char *const names[] = {"source",  "target",    "iterations",
                                        "damping", "tolerance", "weighted"};
    const char *name = algorithm->program.name;
    const unsigned useless =
        settings.given & ~algorithm->settings & ~(algorithm->uses_weights ? SETTING_WEIGHTED : 0U);
    if (useless)
        return error_set(error, MOLT_ERROR_ARGUMENT, "%s takes no %s%s", name, prefix,
                         names[__builtin_ctz(useless)]);
    if (algorithm->settings & ~settings.given & SETTING_SOURCE)
        return error_set(error, MOLT_ERROR_ARGUMENT, "%s needs %ssource", name, prefix);
    if (settings.given & SETTING_DAMPING && !(settings.damping >= 0 && settings.damping <= 1))
        return error_set(error, MOLT_ERROR_ARGUMENT, "%sdamping must be from 0 to 1", prefix);
    if (settings.given & SETTING_TOLERANCE &&
        !(settings.tolerance > 0 && isfinite(settings.tolerance)))
        return error_set(error, MOLT_ERROR_ARGUMENT, "%stolerance must be above 0", prefix);
    if (settings.given & SETTING_TOLERANCE && settings.given & SETTING_DAMPING &&
        settings.damping == 1 && !(settings.given & SETTING_ITERATIONS))
        return error_set(error, MOLT_ERROR_ARGUMENT,
                         "with a damping of 1 the ranks may never settle; give %siterations too",
                         prefix);
    return MOLT_OK;
}

/*
 * The ranks first move by at most 2 in sum, and each step multiplies that by at most the damping.
 * Past this many steps only rounding moves them, which might go on for ever.
 */
static uint64_t steps_to_tolerance(struct computation_settings settings)
{
    const double steps = (log(settings.tolerance) - log(2)) / log(settings.damping);
    return 2 + (uint64_t)fmin(fmax(steps, 0), 1e18);
}

molt_status computation_init(struct computation *computation, const struct algorithm *algorithm,
                             struct computation_settings settings, molt_error *error)
{
    molt_status status = algorithm_check(algorithm, settings, "--", error);
    if (status < 0)
        return status;
    settings.damping = settings.given & SETTING_DAMPING ? settings.damping : 0.85;
    if (!(settings.given & SETTING_ITERATIONS))
        settings.iterations =
            settings.given & SETTING_TOLERANCE ? steps_to_tolerance(settings) : 20;
    *computation = (struct computation){algorithm, settings, algorithm->program,
                                        .source = MOLT_NO_NODE, .target = MOLT_NO_NODE};
    char *text = computation->settings_text;
    const size_t room = sizeof computation->settings_text;
    if (settings.given & SETTING_SOURCE)
        text_append(text, room, "from %s", settings.source);
    if (settings.given & SETTING_TARGET)
        text_append(text, room, " to %s", settings.target);
    if (algorithm->settings & SETTING_ITERATIONS)
        text_append(text, room, "%llu iterations", (unsigned long long)settings.iterations);
    if (algorithm->settings & SETTING_DAMPING)
        text_append(text, room, ", damping %.15g", settings.damping);
    if (settings.given & SETTING_TOLERANCE)
        text_append(text, room, ", tolerance %.15g", settings.tolerance);
    if (settings.given & algorithm->settings & SETTING_WEIGHTED)
        text_append(text, room, ", weighted");
    if (algorithm->configure)
        algorithm->configure(computation);
    computation->program.settings = text;
    computation->program.context = computation;
    /* Going on would reach past the target, where a fresh run stops. */
    if (settings.given & SETTING_TARGET)
        computation->program.resumes_after = 0;
    return MOLT_OK;
}

void computation_release(struct computation *computation)
{
    name_order_release(&computation->order);
}

static molt_status find_end(const molt_graph *graph, const char *role, const char *name,
                            molt_node *node, molt_error *error)
{
    name = name && shard_owns(graph, molt_text(name)) ? name : NULL;
    *node = name ? molt_find_node(graph, molt_text(name)) : MOLT_NO_NODE;
    if (name && *node == MOLT_NO_NODE)
        return error_set(error, MOLT_ERROR_INPUT, "the %s '%s' is not a node of the graph", role,
                         name);
    return MOLT_OK;
}

molt_status computation_check_ends(const struct computation *computation, const molt_graph *graph,
                                   molt_error *error)
{
    molt_node node;
    const molt_status status =
        find_end(graph, "source", computation->settings.source, &node, error);
    return status < 0 ? status
                      : find_end(graph, "target", computation->settings.target, &node, error);
}

/* To sssp, an infinite weight is a closed road. An edge that has gone weighs NaN, which passes. */
static bool is_unfit(const struct computation *computation, double weight)
{
    return weight < 0 || (weight == INFINITY && !computation->algorithm->uses_weights);
}

static molt_status check_edge(const struct computation *computation, const molt_graph *graph,
                              molt_node source, molt_node target, molt_error *error)
{
    const double weight = molt_edge_weight(graph, source, target);
    if (source == target || !is_unfit(computation, weight))
        return MOLT_OK;
    return error_set(error, MOLT_ERROR_INPUT,
                     "%s cannot take %s weight, and the edge from '%s' to '%s' has %g",
                     computation->program.name, weight < 0 ? "a negative" : "an infinite",
                     name_text(molt_node_name(graph, source)).text,
                     name_text(molt_node_name(graph, target)).text, weight);
}

static molt_status check_weights(const struct computation *computation, const molt_graph *graph,
                                 molt_error *error)
{
    for (molt_node node = 0, limit = molt_node_limit(graph); node < limit; node++) {
        molt_node first = MOLT_NO_NODE;
        molt_cursor cursor;
        for (molt_weighted_span span = molt_weighted_neighbors(graph, node, MOLT_OUT, &cursor);
             span.count; span = molt_next_weighted(&cursor))
            for (size_t i = 0; i < span.count; i++)
                if (UNLIKELY(is_unfit(computation, span.weights[i])) && span.nodes[i] < first)
                    first = span.nodes[i];
        if (first != MOLT_NO_NODE)
            return check_edge(computation, graph, node, first, error);
    }
    return MOLT_OK;
}

static bool reads_weights(const struct computation *computation, const molt_graph *graph)
{
    return algorithm_uses_weights(computation->algorithm, computation->settings) &&
           graph_has_edge_weights(graph);
}

molt_status computation_check(const struct computation *computation, const molt_graph *graph,
                              molt_error *error)
{
    const molt_status status = computation_check_ends(computation, graph, error);
    return status >= 0 && reads_weights(computation, graph)
               ? check_weights(computation, graph, error)
               : status;
}

molt_status computation_master(molt_master *master)
{
    struct computation *computation = master->context;
    const molt_graph *graph = master->graph;
    if (computation->is_checked && !master->change_count)
        return MOLT_OK;
    molt_status status = computation->is_checked
                             ? computation_check_ends(computation, graph, master->error)
                             : computation_check(computation, graph, master->error);
    computation->is_checked = true;
    for (size_t i = 0; status >= 0 && i < master->change_count && reads_weights(computation, graph);
         i++)
        if (master->changes[i].kind & (MOLT_EDGE_ADDED | MOLT_EDGE_LIGHTER | MOLT_EDGE_HEAVIER))
            status = check_edge(computation, graph, master->changes[i].source,
                                master->changes[i].target, master->error);
    find_end(graph, "source", computation->settings.source, &computation->source, NULL);
    find_end(graph, "target", computation->settings.target, &computation->target, NULL);
    return status;
}

molt_status computation_write(struct computation *computation, const molt_job *job, FILE *stream,
                              csv_cell_writer *write_name, molt_error *error)
{
    computation->write_name = write_name;
    if (stream)
        fputs("node,value\n", stream);
    if (!computation->algorithm->label)
        return error_from_status(error, write_doubles(computation, job, stream));
    const uint32_t *labels;
    molt_status status = computation->algorithm->label(computation, job, &labels);
    if (status >= 0)
        status = name_order_write(&computation->order, job, labels, write_name, stream);
    return error_from_status(error, status);
}

static molt_status label_values(struct computation *computation, const molt_job *job,
                                double *values)
{
    const uint32_t *labels;
    const molt_status status = computation->algorithm->label(computation, job, &labels);
    FOR_EACH_LIVE_NODE (node, job) {
        if (status >= 0)
            values[node] = name_order_node_at(&computation->order, labels[node]);
    }
    return status < 0 ? status : MOLT_OK;
}

molt_status computation_values(struct computation *computation, const molt_job *job, double *values)
{
    const bool labelled = computation->algorithm->label;
    for (molt_node node = 0; node < molt_node_limit(job->graph); node++) {
        const double *value = labelled ? NULL : molt_job_value(job, node);
        values[node] = value ? *value : NAN;
    }
    return labelled ? label_values(computation, job, values) : MOLT_OK;
}
