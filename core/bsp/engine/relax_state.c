#include "core/bsp/engine/relax_state.h"

#include "support/error.h"

#include <math.h>
#include <stdlib.h>

enum {
    CHUNKS_PER_THREAD = 16
};

molt_status relax_check(const molt_program *program, molt_error *error)
{
    if (program->compute || program->combine || program->resolve)
        return error_set(error, MOLT_ERROR_ARGUMENT,
                         "a program with a relaxation has no compute, combine or resolve");
    const molt_relaxation *own = program->relaxation;
    if (own->label ? own->start || own->extend || own->by_hops : !own->start)
        return error_set(error, MOLT_ERROR_ARGUMENT,
                         "a relaxation needs either a start function, or a label function alone");
    return MOLT_OK;
}

bool relax_create(molt_job *job)
{
    struct relaxation *relaxation = job->relaxation = calloc(1, sizeof *relaxation);
    if (!relaxation)
        return false;
    const molt_relaxation program = *job->program.relaxation;
    const bool is_spread = job->cluster->size > 1;
    *relaxation = (struct relaxation){
        .job = job,
        .program = program,
        .rule = program.label     ? RULE_LABEL
                : program.extend  ? RULE_CUSTOM
                : program.by_hops ? RULE_HOP
                                  : RULE_WEIGHT,
        .unreached = program.label ? INT64_MAX : value_of_real(INFINITY),
        .has_sinks = is_spread && !program.label,
        .joins_labels = is_spread && program.label,
    };
    job->program.value_bytes = job->program.message_bytes = sizeof(int64_t);
    job->program.initial_value = &relaxation->unreached;
    const size_t count = job->partition_count > 1 ? CHUNKS_PER_THREAD * job->partition_count : 1;
    relaxation->chunks = aligned_alloc(_Alignof(struct offers), count * sizeof(struct offers));
    while (relaxation->chunks && relaxation->chunk_count < count)
        relaxation->chunks[relaxation->chunk_count++] = (struct offers){0};
    return relaxation->chunks;
}

void relax_destroy(struct relaxation *relaxation)
{
    if (!relaxation)
        return;
    free(relaxation->best);
    free(relaxation->joins_labels ? relaxation->taken : NULL);
    free(relaxation->parents);
    free(relaxation->roles);
    free(relaxation->marks);
    radix_heap_release(&relaxation->queue);
    for (size_t i = 0; i < relaxation->chunk_count; i++)
        free(relaxation->chunks[i].items);
    free(relaxation->chunks);
    free(relaxation->batch.items);
    free(relaxation->added.items);
    free(relaxation->reset.items);
    free(relaxation->to_send.items);
    free(relaxation->announced.bytes);
    free(relaxation);
}

bool relax_reserve(struct relaxation *relaxation, size_t old, size_t count)
{
    return extend_zeroed(&relaxation->best, old, count, sizeof(int64_t)) &&
           (!relaxation->joins_labels ||
            extend_zeroed(&relaxation->taken, old, count, sizeof(int64_t))) &&
           extend_zeroed(&relaxation->parents, old, count, sizeof(molt_node)) &&
           extend_zeroed(&relaxation->roles, old, count, 1) &&
           extend_zeroed(&relaxation->marks, (old + 63) / 64, (count + 63) / 64, sizeof(uint64_t));
}

size_t relax_held_bytes(const struct relaxation *relaxation)
{
    const size_t per_node =
        sizeof(int64_t) * (1 + relaxation->joins_labels) + sizeof(molt_node) + 1;
    size_t bytes = relaxation->job->capacity * per_node + radix_heap_bytes(&relaxation->queue) +
                   sizeof(molt_node) * (relaxation->batch.capacity + relaxation->added.capacity +
                                        relaxation->reset.capacity + relaxation->to_send.capacity);
    for (size_t i = 0; i < relaxation->chunk_count; i++)
        bytes += relaxation->chunks[i].capacity * sizeof(struct offer);
    return bytes;
}

void relax_clear(struct relaxation *relaxation)
{
    if (relaxation->job->capacity)
        memset(relaxation->roles, ROLE_NONE, relaxation->job->capacity);
    radix_heap_release(&relaxation->queue);
    relaxation->added.count = relaxation->reset.count = relaxation->to_send.count = 0;
    relaxation->announced.size = 0;
    relaxation->batch_limit = 1;
    relaxation->nodes = relaxation->edges = relaxation->repeated_edges = relaxation->excess = 0;
    relaxation->starts_all = relaxation->knows_parents = true;
    relaxation->is_due = false;
}

void relax_append(struct relaxation *relaxation, struct item_list *list, molt_node node)
{
    if (list->count < list->capacity ||
        grow_array(&list->items, &list->capacity, list->count + 1, sizeof node))
        list->items[list->count++] = node;
    else
        relaxation->status = MOLT_ERROR_MEMORY;
}

void relax_add_node(struct relaxation *relaxation, molt_node node, bool is_ghost)
{
    relaxation->best[node] = relaxation->taken[node] = relaxation->unreached;
    relaxation->parents[node] = PARENT_NONE;
    relaxation->roles[node] = is_ghost && relaxation->has_sinks ? ROLE_SINK : ROLE_NODE;
    if (!relaxation->starts_all)
        relax_append(relaxation, &relaxation->added, node);
}

void relax_announce(struct relaxation *relaxation, molt_node node, int64_t value)
{
    buffer_put(&relaxation->announced, &(struct remote_value){relaxation->job->ids[node], value},
               sizeof(struct remote_value));
}

/* A ghost may leave this rank while its node stays, which must then hear that the offer is void. */
void relax_remove_node(struct relaxation *relaxation, molt_node node)
{
    if (relaxation->roles[node] >= ROLE_SINK && relaxation->best[node] != relaxation->unreached)
        relax_announce(relaxation, node, relaxation->best[node]);
    relaxation->roles[node] = ROLE_NONE;
    relaxation->best[node] = relaxation->taken[node] = relaxation->unreached;
    relaxation->parents[node] = PARENT_NONE;
}

uint64_t relax_whole_work(const struct relaxation *relaxation)
{
    const molt_graph *graph = relaxation->job->graph;
    return RELAX_NODE_WORK * molt_node_count(graph) +
           molt_edge_count(graph) * (1 + relax_goes_both_ways(relaxation));
}
