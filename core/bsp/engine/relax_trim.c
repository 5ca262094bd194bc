/*
 * Trimming, after KickStarter (Vora, Gupta and Xu, 2017). A value holds as long as the path of
 * parents that led to it does. So when the edge from a node's parent goes or gets heavier, that
 * node and all below it in the forest lose their values, and all other values still are those of
 * real paths. From those, relaxing reaches just what a fresh run does.
 *
 * A node that is reset costs three scans: to find its children, to ask for offers, and to make its
 * own. Past a quarter of the graph, starting again is therefore about as cheap.
 *
 * A sink that is reset withdraws its offer, and the owner resets its node if that was the value
 * that it had from another rank. Each rank also hears of all nodes that are reset, and has its
 * sinks for those send their offers again.
 */
#include "core/bsp/engine/relax_trim.h"

#include "core/bsp/engine/relax_ranks.h"
#include "core/graph/store/query.h"

enum {
    LEAST_BUDGET = 1 << 14, /* work that is not worth a thought */
    AHEAD = 16
};

/* In place of a value on the wire: the node of this id has been reset. */
#define WAS_RESET INT64_C(-1)

static void reset(struct relaxation *relaxation, molt_node node)
{
    if (relaxation->has_sinks)
        relax_announce(relaxation, node,
                       relaxation->roles[node] == ROLE_NODE ? WAS_RESET : relaxation->best[node]);
    relaxation->best[node] = relaxation->taken[node] = relaxation->unreached;
    relaxation->parents[node] = PARENT_NONE;
    relax_append(relaxation, &relaxation->reset, node);
}

static bool raises_values(const struct relaxation *relaxation, unsigned kinds)
{
    return kinds & MOLT_EDGE_REMOVED ||
           (kinds & MOLT_EDGE_HEAVIER && relax_uses_weights(relaxation));
}

static void reset_ends(struct relaxation *relaxation)
{
    const struct changes *changes = &relaxation->job->changes;
    const bool both_ways = relax_goes_both_ways(relaxation);
    for (size_t i = 0; i < changes->count; i++) {
        const molt_change later = changes->all[size_min(i + AHEAD, changes->count - 1)];
        PREFETCH(&relaxation->parents[later.source]);
        PREFETCH(&relaxation->parents[later.target]);
        const molt_change change = changes->all[i];
        if (!raises_values(relaxation, change.kind))
            continue;
        if (relaxation->parents[change.target] == change.source)
            reset(relaxation, change.target);
        if (both_ways && relaxation->parents[change.source] == change.target)
            reset(relaxation, change.source);
    }
}

/* Returns the work. */
static uint64_t reset_children(struct relaxation *relaxation, molt_node parent)
{
    uint64_t work = RELAX_NODE_WORK;
    if (relaxation->roles[parent] != ROLE_NODE)
        return work;
    for (molt_direction direction = MOLT_OUT; direction < relax_list_count(relaxation);
         direction++) {
        molt_cursor cursor;
        for (molt_span span = molt_neighbors(relaxation->job->graph, parent, direction, &cursor);
             span.count; span = molt_next(&cursor)) {
            for (size_t i = 0; i < span.count; i++)
                if (relaxation->parents[span.nodes[i]] == parent)
                    reset(relaxation, span.nodes[i]);
            work += span.count;
        }
    }
    return work;
}

static void hear(void *context, molt_node node, int64_t value)
{
    struct relaxation *relaxation = context;
    if (value == WAS_RESET && relaxation->roles[node] >= ROLE_SINK)
        relax_send_later(relaxation, node);
    else if (relaxation->parents[node] == PARENT_REMOTE && relaxation->best[node] == value)
        reset(relaxation, node);
}

static molt_status exchange_announcements(struct relaxation *relaxation, bool *busy)
{
    struct cluster *cluster = relaxation->job->cluster;
    if (relaxation->announced.failed)
        return MOLT_ERROR_MEMORY;
    for (struct unpacker announced = unpacker_of(&relaxation->announced); announced.left;) {
        struct remote_value message;
        unpack(&announced, &message, sizeof message);
        if (message.value != WAS_RESET)
            relax_post(cluster, message);
        for (unsigned rank = 0; message.value == WAS_RESET && rank < cluster->size; rank++)
            if (rank != cluster->rank)
                buffer_put(&cluster->outgoing[rank], &message, sizeof message);
    }
    relaxation->announced.size = 0;
    return relax_exchange(relaxation, busy, hear, relaxation);
}

molt_status relax_trim(struct relaxation *relaxation)
{
    molt_job *job = relaxation->job;
    const uint64_t budget = size_max(relax_whole_work(relaxation) / 4, LEAST_BUDGET);
    uint64_t gives_up = !relaxation->knows_parents && raises_values(relaxation, job->changes.kinds);
    molt_status status = cluster_max(job->cluster, &gives_up, 1);
    if (status < 0 || gives_up)
        return status < 0 ? status : MOLT_UNCHANGED;
    reset_ends(relaxation);
    uint64_t work = 0;
    size_t done = 0;
    for (bool busy = true; status >= 0 && busy && !gives_up;) {
        const struct item_list *list = &relaxation->reset;
        for (; done < list->count && work <= budget; done++) {
            graph_prefetch_targets(job->graph, list->items[size_min(done + 4, list->count - 1)]);
            work += reset_children(relaxation, list->items[done]);
        }
        gives_up = work > budget;
        busy = false;
        if (relaxation->status < 0)
            return relaxation->status;
        if (relaxation->has_sinks)
            status = exchange_announcements(relaxation, &busy);
        if (status >= 0)
            status = cluster_max(job->cluster, &gives_up, 1);
    }
    return status >= 0 && gives_up ? MOLT_UNCHANGED : status;
}
