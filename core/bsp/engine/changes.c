/*
 * Updates from outside the program. Whether they were submitted or made on the graph between two
 * steps, the job hears of them from the store, and so of only those that changed something.
 */
#include "core/bsp/engine/changes.h"
#include "core/bsp/engine/node_state.h"
#include "core/bsp/engine/relax_trim.h"
#include "datastructures/vector/sort.h"

#include <stdlib.h>

static void note(molt_job *job, molt_change_kind kind, molt_node source, molt_node target)
{
    struct changes *changes = &job->changes;
    job->broadcast.knows_mirrors = false;
    if (job->mutating || !job->last.number) /* before the first superstep, nothing is news */
        return;
    changes->kinds |= kind;
    if (changes->count < UINT32_MAX &&
        grow_array(&changes->all, &changes->capacity, changes->count + 1, sizeof *changes->all))
        changes->all[changes->count++] = (molt_change){kind, source, target};
    else
        job_fail(job, MOLT_ERROR_MEMORY);
}

static void node_added(void *context, molt_node node)
{
    molt_job *job = context;
    job_fail(job, job_reserve(job) ? job_start_node(job, node) : MOLT_ERROR_MEMORY);
    note(job, MOLT_NODE_ADDED, node, node);
}

static void node_removed(void *context, molt_node node)
{
    molt_job *job = context;
    if (node < job->capacity) {
        job->live_count -= job->flags[node] & NODE_LIVE;
        if (job->ids)
            map_remove(&job->hashed, job->ids[node]);
        if (job->homes) /* so that a message to its number is dropped here */
            job->homes[node] = job->cluster->rank;
        job->flags[node] &= NODE_QUEUED;
        if (job->relaxation)
            relax_remove_node(job->relaxation, node);
        else
            job->message_counts[node] = 0;
    }
    note(job, MOLT_NODE_REMOVED, node, node);
}

static void node_reweighted(void *context, molt_node node)
{
    note(context, MOLT_NODE_REWEIGHTED, node, node);
}

static void edge_added(void *context, molt_node source, molt_node target)
{
    note(context, MOLT_EDGE_ADDED, source, target);
}

static void edge_removed(void *context, molt_node source, molt_node target)
{
    note(context, MOLT_EDGE_REMOVED, source, target);
}

static void edge_reweighted(void *context, molt_node source, molt_node target, bool heavier)
{
    note(context, heavier ? MOLT_EDGE_HEAVIER : MOLT_EDGE_LIGHTER, source, target);
}

void changes_listen(molt_job *job)
{
    job->listener = (struct graph_listener){
        .node_added = node_added,
        .node_removed = node_removed,
        .node_reweighted = node_reweighted,
        .edge_added = edge_added,
        .edge_removed = edge_removed,
        .edge_reweighted = edge_reweighted,
        .context = job,
        .caller = job->caller,
    };
    graph_listen(job->graph, &job->listener);
}

molt_status molt_job_submit(molt_job *job, const molt_update *updates, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!update_is_valid(&updates[i]))
            return MOLT_ERROR_ARGUMENT;
    pthread_mutex_lock(&job->submitted_lock);
    struct byte_buffer *submitted = &job->submitted;
    size_t size = submitted->size;
    for (size_t i = 0; i < count; i++)
        buffer_put_update(submitted, &updates[i]);
    bool failed = submitted->failed;
    submitted->size = failed ? size : submitted->size;
    submitted->failed = false;
    atomic_store(&job->has_submitted, true);
    pthread_mutex_unlock(&job->submitted_lock);
    return failed ? MOLT_ERROR_MEMORY : MOLT_OK;
}

static molt_status apply_submitted(molt_job *job)
{
    if (!atomic_load(&job->has_submitted))
        return MOLT_OK;
    pthread_mutex_lock(&job->submitted_lock);
    struct byte_buffer submitted = job->submitted;
    job->submitted = (struct byte_buffer){0};
    atomic_store(&job->has_submitted, false);
    pthread_mutex_unlock(&job->submitted_lock);

    molt_status status = MOLT_OK;
    for (struct unpacker unpacker = unpacker_of(&submitted); status >= 0 && unpacker.left;) {
        molt_update updates[512];
        size_t count = 0;
        while (count < COUNT_OF(updates) && unpacker.left)
            updates[count++] = unpack_update(&unpacker);
        status = molt_apply(job->graph, updates, count, NULL);
    }
    free(submitted.bytes);
    return status;
}

static molt_status wake_touched(molt_job *job)
{
    struct changes *changes = &job->changes;
    changes->keys = malloc(2 * changes->count * sizeof *changes->keys);
    changes->by_node = malloc(2 * changes->count * sizeof *changes->by_node);
    if (!changes->keys || !changes->by_node)
        return MOLT_ERROR_MEMORY;
    for (size_t i = 0; i < changes->count; i++) {
        molt_change change = changes->all[i];
        changes->keys[changes->key_count++] = (uint64_t)change.source << 32 | i;
        if (change.target != change.source)
            changes->keys[changes->key_count++] = (uint64_t)change.target << 32 | i;
    }
    keys_sort(changes->keys, changes->key_count, true);
    for (size_t i = 0; i < changes->key_count; i++) {
        molt_node node = (molt_node)(changes->keys[i] >> 32);
        changes->by_node[i] = changes->all[(uint32_t)changes->keys[i]];
        if (job->flags[node] & NODE_LIVE) {
            job->flags[node] |= NODE_CHANGED;
            partition_wake(&job->partitions[job_owner(job, node)], node);
        }
    }
    return MOLT_OK;
}

molt_status changes_take_in(molt_job *job, bool *restarted)
{
    if (job_fail(job, apply_submitted(job)) < 0)
        return job->status;
    uint64_t news[] = {job->changes.count != 0,
                       (job->changes.kinds & ~job->program.resumes_after) != 0};
    molt_status status = cluster_max(job->cluster, news, COUNT_OF(news));
    if (status < 0 || !news[0])
        return status;
    job->steps_since_change = 0;
    *restarted = job->halted || news[1];
    if (!*restarted && job->relaxation) {
        const unsigned previous = graph_set_caller(job->graph, job->caller);
        status = relax_trim(job->relaxation);
        graph_set_caller(job->graph, previous);
        *restarted = status == MOLT_UNCHANGED;
    } else if (!*restarted && job->changes.count) {
        status = wake_touched(job);
    }
    return *restarted ? job_restart(job) : status;
}

void changes_find(const molt_job *job, molt_vertex *vertex)
{
    const struct changes *changes = &job->changes;
    size_t first =
        keys_below(changes->keys, changes->key_count, true, (uint64_t)vertex->node << 32);
    size_t end = first;
    while (end < changes->key_count && changes->keys[end] >> 32 == vertex->node)
        end++;
    vertex->changes = changes->by_node + first;
    vertex->change_count = end - first;
}

void changes_forget(molt_job *job)
{
    if (!job->changes.all)
        return;
    free(job->changes.all);
    free(job->changes.keys);
    free(job->changes.by_node);
    job->changes = (struct changes){0};
}
