#include "core/bsp/engine/relax_ranks.h"

#include "core/bsp/cluster/least.h"
#include "core/bsp/engine/remote.h"

molt_status relax_exchange(struct relaxation *relaxation, bool *busy,
                           void (*hear)(void *context, molt_node node, int64_t value),
                           void *context)
{
    struct cluster *cluster = relaxation->job->cluster;
    const molt_status status = cluster_exchange(cluster, busy);
    for (unsigned rank = 0; status >= 0 && rank < cluster->size; rank++) {
        for (struct unpacker come = unpacker_of(&cluster->incoming[rank]); come.left;) {
            struct remote_value message;
            unpack(&come, &message, sizeof message);
            const molt_node node = job_find(relaxation->job, message.id);
            if (node != MOLT_NO_NODE)
                hear(context, node, message.value);
        }
    }
    return status;
}

static void hear_offer(void *relaxation, molt_node node, int64_t value)
{
    relax_offer(relaxation, (struct offer){value, node, PARENT_REMOTE});
}

molt_status relax_send_offers(struct relaxation *relaxation, uint64_t *bytes)
{
    const molt_job *job = relaxation->job;
    for (size_t i = 0; i < relaxation->to_send.count; i++) {
        const molt_node sink = relaxation->to_send.items[i];
        relaxation->roles[sink] = ROLE_SINK;
        if (relaxation->best[sink] == relaxation->unreached)
            continue;
        relax_post(job->cluster, (struct remote_value){job->ids[sink], relaxation->best[sink]});
        *bytes += sizeof(struct remote_value);
    }
    relaxation->to_send.count = 0;
    return relax_exchange(relaxation, NULL, hear_offer, relaxation);
}

struct joining {
    const int64_t *labels;
    struct label_classes classes;
};

static void hear_label(void *context, molt_node node, int64_t label)
{
    struct joining *joining = context;
    label_classes_link(&joining->classes, (uint64_t)label, (uint64_t)joining->labels[node]);
}

/* A ghost's label here and its label at home are of one component. */
molt_status relax_join_labels(struct relaxation *relaxation, uint64_t *bytes)
{
    molt_job *job = relaxation->job;
    struct cluster *cluster = job->cluster;
    uint64_t waiting = relaxation->queue.occupied != 0;
    molt_status status = cluster_max(cluster, &waiting, 1);
    relaxation->is_due = waiting;
    if (status < 0 || waiting)
        return status;
    const uint64_t sent = cluster->bytes_sent;
    struct joining joining = {.labels = relaxation->best};
    for (size_t node = 0; node < job->capacity; node++) {
        if (relaxation->roles[node] == ROLE_NONE || job->flags[node] & NODE_LIVE)
            continue;
        relax_post(cluster, (struct remote_value){job->ids[node], joining.labels[node]});
        hear_label(&joining, (molt_node)node, joining.labels[node]);
    }
    status = relax_exchange(relaxation, NULL, hear_label, &joining);
    if (status >= 0)
        status = label_classes_join(&joining.classes, cluster);
    FOR_EACH_LIVE_NODE (node, job)
        *(uint64_t *)job_value(job, node) =
            label_classes_find(&joining.classes, (uint64_t)joining.labels[node]);
    label_classes_release(&joining.classes);
    *bytes += cluster->bytes_sent - sent;
    return status;
}
