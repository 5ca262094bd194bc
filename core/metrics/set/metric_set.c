/*
 * Keeps metrics up to date. An incremental metric can follow each change of an edge, or be
 * recomputed after the batch. Following is cheaper for a small batch and dearer for a large one,
 * and the size of a batch is not known when it begins.
 *
 * So the metric follows, and counts its work against a budget: what recomputing would cost. If the
 * budget runs out, it is marked stale, stops listening to the graph, and is recomputed at the next
 * update. As in the ski rental problem, no batch then costs much over twice the better way, while
 * the budget is whole. For example, ten new edges cost the clustering metric ten intersections of
 * lists, but a batch that replaces the whole graph is soon given up on.
 *
 * A metric that is not incremental listens only for the first change, which makes it stale.
 */
#include "core/metrics/set/metric_set.h"
#include "core/graph/store/observe.h"
#include "core/metrics/framework/parallel_loop.h"
#include "core/metrics/set/node_values.h"
#include "support/error.h"

#include <stdlib.h>
#include <string.h>

/*
 * Where batch after batch is too large, following them is wasted. So after an overrun the budget
 * shrinks, which small batches do not notice, and the full one is only tried again now and then.
 */
#define SHRUNK_BUDGET_SHIFT 3
#define OVERRUNS_PER_FULL_BUDGET 8

static const char *const graph_columns[] = {"nodes", "edges", "self_loops"};

/* It is allocated by itself, because the graph points to its listener. */
struct member {
    struct metric metric;
    const struct metric_type *type;
    struct graph_listener listener;
    size_t reserved;   /* the metric has room for node numbers below this */
    uint64_t overruns; /* batches in a row that it gave up on */
    uint64_t recomputations;
    struct member *next;
};

struct metric_set {
    molt_graph *graph;
    enum metric_mode mode;
    bool weighted;
    struct metric_threads threads;
    struct member *members;
    struct metric_value *values;
    size_t column_count, value_capacity;
};

static bool reserve_nodes(struct member *member)
{
    struct metric *metric = &member->metric;
    size_t limit = size_max(molt_node_limit(metric->graph), 1);
    if (metric->methods->reserve && !metric->methods->reserve(metric, limit))
        return false;
    member->reserved = limit;
    return true;
}

static void follow_edges(void *context, struct edge_run run)
{
    struct member *member = context;
    struct metric *metric = &member->metric;
    /* A callback cannot fail. If memory is still short, recomputing will say so. */
    if (run.added && molt_node_limit(metric->graph) > member->reserved && !reserve_nodes(member))
        metric->stale = true;
    else
        metric->methods->edges_changed(metric, run);
    if (metric->stale) {
        member->overruns++;
        graph_unlisten(metric->graph, &member->listener);
    }
}

/* For a metric that does not follow changes, the first one is all that matters. */
static void notice_node(void *context, molt_node node)
{
    (void)node;
    struct member *member = context;
    member->metric.stale = true;
    graph_unlisten(member->metric.graph, &member->listener);
}

static void notice_edges(void *member, struct edge_run run)
{
    notice_node(member, run.edges->source);
}

static struct graph_listener listener_for(struct member *member, enum metric_mode mode,
                                          unsigned caller)
{
    const bool follows = member->type->methods->edges_changed && mode != METRIC_RECOMPUTE;
    return (struct graph_listener){.node_added = follows ? NULL : notice_node,
                                   .node_removed = follows ? NULL : notice_node,
                                   .edges_changed = follows ? follow_edges : notice_edges,
                                   .weights_changed = !member->metric.weighted ? NULL
                                                      : follows                ? follow_edges
                                                                               : notice_edges,
                                   .context = member,
                                   .caller = caller};
}

static molt_status recompute(struct member *member)
{
    struct metric *metric = &member->metric;
    molt_status status =
        reserve_nodes(member) ? metric->methods->recompute(metric) : MOLT_ERROR_MEMORY;
    if (loop_was_stopped(metric))
        return MOLT_ERROR_STOPPED;
    if (status < 0)
        return status;
    member->recomputations++;
    if (!metric->methods->runs_every_update) {
        metric->stale = false;
        graph_listen(metric->graph, &member->listener);
    }
    return MOLT_OK;
}

static molt_status update_member(struct member *member, enum metric_mode mode,
                                 struct metric_value *values)
{
    struct metric *metric = &member->metric;
    *metric->failure.message = '\0';
    if (metric->stale) {
        molt_status status = recompute(member);
        if (status != MOLT_OK)
            return status;
    } else {
        member->overruns = 0;
    }
    metric->methods->report(metric, values);

    /* A budget of 0 is reviewed at the first change. */
    metric->spent = 0;
    metric->budget = mode == METRIC_INCREMENTAL ? UINT64_MAX : 0;
    metric->budget_shift = member->overruns % OVERRUNS_PER_FULL_BUDGET ? SHRUNK_BUDGET_SHIFT : 0;
    return MOLT_OK;
}

static molt_status fail(const struct member *member, molt_status status, molt_error *error)
{
    const char *cause = member->metric.failure.message;
    return error_set(error, status, "metric '%s': %s", member->type->signature.name,
                     *cause ? cause : molt_status_text(status));
}

molt_status metric_set_update(struct metric_set *set, molt_error *error)
{
    set->values[0] = metric_integer(molt_node_count(set->graph));
    set->values[1] = metric_integer(molt_edge_count(set->graph));
    set->values[2] = metric_integer(molt_self_loop_count(set->graph));
    struct metric_value *values = set->values + COUNT_OF(graph_columns);
    for (struct member *member = set->members; member; member = member->next) {
        unsigned previous = graph_set_caller(set->graph, member->listener.caller);
        molt_status status = update_member(member, set->mode, values);
        graph_set_caller(set->graph, previous);
        if (status != MOLT_OK)
            return fail(member, status, error);
        values += member->type->column_count;
    }
    return MOLT_OK;
}

static molt_status read_nodes(struct member *member, const struct node_column *column,
                              struct metric_value *values, molt_error *error)
{
    struct metric *metric = &member->metric;
    unsigned previous = graph_set_caller(metric->graph, member->listener.caller);
    *metric->failure.message = '\0';
    /* A metric that follows edges has not heard of the nodes that have none. */
    molt_status status = reserve_nodes(member) ? MOLT_OK : MOLT_ERROR_MEMORY;
    if (status == MOLT_OK && metric->stale)
        status = recompute(member);
    if (status == MOLT_OK)
        status = node_values_read(metric, column, values);
    graph_set_caller(metric->graph, previous);
    return status == MOLT_OK ? MOLT_OK : fail(member, status, error);
}

molt_status metric_set_node_values(struct metric_set *set, const char *name,
                                   struct metric_value *values, molt_error *error)
{
    char known[256] = "";
    for (struct member *member = set->members; member; member = member->next) {
        for (size_t i = 0; i < member->type->node_column_count; i++) {
            const struct node_column *column = &member->type->node_columns[i];
            if (strcmp(column->name, name) == 0)
                return read_nodes(member, column, values, error);
            text_append(known, sizeof known, "%s%s", *known ? ", " : "", column->name);
        }
    }
    return error_set(error, MOLT_ERROR_ARGUMENT,
                     "these metrics have no per-node value '%.60s' (they have: %s)", name,
                     *known ? known : "none");
}

void metric_set_use_threads(struct metric_set *set, unsigned threads)
{
    threads = (unsigned)size_min(threads, THREAD_POOL_MOST_WORKERS);
    if (threads != set->threads.count) {
        thread_pool_destroy(set->threads.pool);
        set->threads = (struct metric_threads){.count = threads};
    }
}

void metric_set_use_weights(struct metric_set *set, bool weighted)
{
    set->weighted = weighted;
    for (struct member *member = set->members; member; member = member->next) {
        if (member->metric.weighted == metric_type_uses_weights(member->type, weighted))
            continue;
        notice_node(member, MOLT_NO_NODE);
        member->metric.weighted = weighted;
        member->listener = listener_for(member, set->mode, member->listener.caller);
    }
}

static bool reserve_columns(struct metric_set *set, size_t count)
{
    return metric_grow(&set->values, &set->value_capacity, count, sizeof *set->values);
}

molt_status metric_set_create(struct metric_set **set, molt_graph *graph,
                              const struct metric_options *options)
{
    struct metric_set *created = calloc(1, sizeof *created);
    if (!created || !reserve_columns(created, COUNT_OF(graph_columns))) {
        free(created);
        return MOLT_ERROR_MEMORY;
    }
    created->graph = graph;
    created->mode = options ? options->mode : METRIC_CHEAPEST;
    created->weighted = options && options->weighted;
    metric_set_use_threads(created, options ? options->threads : 1);
    created->column_count = COUNT_OF(graph_columns);
    *set = created;
    return MOLT_OK;
}

/* Destroys the members from `*link` on. */
static void drop_members(struct metric_set *set, struct member **link)
{
    while (*link) {
        struct member *member = *link;
        *link = member->next;
        set->column_count -= member->type->column_count;
        graph_unlisten(set->graph, &member->listener);
        if (member->metric.methods->release)
            member->metric.methods->release(&member->metric);
        free(member->metric.state);
        free(member);
    }
}

void metric_set_destroy(struct metric_set *set)
{
    if (!set)
        return;
    drop_members(set, &set->members);
    thread_pool_destroy(set->threads.pool);
    free(set->values);
    free(set);
}

static struct member **last_link(struct metric_set *set)
{
    struct member **link = &set->members;
    while (*link)
        link = &(*link)->next;
    return link;
}

static const char *repeated_column(const struct metric_set *set, const struct metric_type *type)
{
    for (size_t i = 0; i < type->column_count; i++) {
        for (size_t other = 0; other < set->column_count + i; other++) {
            const char *taken = other < set->column_count
                                    ? metric_set_column_name(set, other)
                                    : type->columns[other - set->column_count];
            if (taken && strcmp(taken, type->columns[i]) == 0)
                return taken;
        }
    }
    return NULL;
}

molt_status metric_set_add(struct metric_set *set, const struct metric_type *type,
                           const struct arguments *arguments, molt_error *error)
{
    const char *name = type->signature.name;
    for (const struct member *member = set->members; member; member = member->next)
        if (strcmp(member->type->signature.name, name) == 0)
            return error_set(error, MOLT_ERROR_ARGUMENT, "metric '%s' is named twice", name);
    const char *repeated = repeated_column(set, type);
    if (repeated)
        return error_set(error, MOLT_ERROR_ARGUMENT, "metric '%s': there is a column '%s' already",
                         name, repeated);
    struct metric metric = {
        .graph = set->graph, .methods = type->methods, .threads = &set->threads, .stale = true};
    if (arguments)
        metric.arguments = *arguments;
    molt_status status = arguments_complete(&metric.arguments, &type->signature, error);
    if (status != MOLT_OK)
        return status;
    unsigned caller;
    status = graph_caller(set->graph, name, &caller);
    if (status < 0)
        return error_from_status(error, status);

    struct member *member = malloc(sizeof *member);
    metric.state = calloc(1, size_max(type->methods->state_bytes, 1));
    if (!member || !metric.state || !reserve_columns(set, set->column_count + type->column_count)) {
        free(metric.state);
        free(member);
        return error_from_status(error, MOLT_ERROR_MEMORY);
    }
    *member = (struct member){.metric = metric, .type = type};
    member->metric.weighted = metric_type_uses_weights(type, set->weighted);
    member->listener = listener_for(member, set->mode, caller);
    *last_link(set) = member;
    set->column_count += type->column_count;
    return MOLT_OK;
}

static molt_status add_defaults(struct metric_set *set, molt_error *error)
{
    molt_status status = MOLT_OK;
    for (size_t i = 0; status == MOLT_OK && metric_type_at(i); i++)
        if (metric_type_at(i)->is_default)
            status = metric_set_add(set, metric_type_at(i), NULL, error);
    return status;
}

static molt_status add_listed(struct metric_set *set, const char *names, molt_error *error)
{
    for (;;) {
        size_t length = strcspn(names, ",");
        char name[64] = "";
        text_append(name, sizeof name, "%.*s", (int)size_min(length, sizeof name), names);
        const struct metric_type *type;
        molt_status status = metric_type_find(name, &type, error);
        if (status == MOLT_OK)
            status = metric_set_add(set, type, NULL, error);
        if (status != MOLT_OK || !names[length])
            return status;
        names += length + 1;
        names += strspn(names, " ");
    }
}

molt_status metric_set_add_named(struct metric_set *set, const char *names, molt_error *error)
{
    struct member **first_new = last_link(set);
    molt_status status = names ? add_listed(set, names, error) : add_defaults(set, error);
    if (status != MOLT_OK)
        drop_members(set, first_new);
    return status;
}

size_t metric_set_column_count(const struct metric_set *set)
{
    return set->column_count;
}

const char *metric_set_column_name(const struct metric_set *set, size_t column)
{
    if (column < COUNT_OF(graph_columns))
        return graph_columns[column];
    column -= COUNT_OF(graph_columns);
    for (const struct member *member = set->members; member; member = member->next) {
        if (column < member->type->column_count)
            return member->type->columns[column];
        column -= member->type->column_count;
    }
    return NULL;
}

const struct metric_value *metric_set_values(const struct metric_set *set)
{
    return set->values;
}

uint64_t metric_set_recomputations(const struct metric_set *set, size_t metric)
{
    const struct member *member = set->members;
    while (member && metric--)
        member = member->next;
    return member ? member->recomputations : 0;
}
