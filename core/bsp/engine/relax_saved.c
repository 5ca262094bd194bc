#include "core/bsp/engine/relax_saved.h"

const void *relax_save_node(const struct relaxation *relaxation, molt_node node, const void **value)
{
    const int64_t *best = &relaxation->best[node];
    if (relaxation->joins_labels) { /* until they are joined, every node has its label to spread */
        *value = relaxation->is_due ? &relaxation->unreached : job_value(relaxation->job, node);
        return relaxation->is_due ? best : NULL;
    }
    *value = &relaxation->taken[node];
    return relaxation->is_due || *best != relaxation->taken[node] ? best : NULL;
}

/* Joined labels do not tell what each rank had found, so there the labelling starts again. */
void relax_begin_loading(struct relaxation *relaxation)
{
    relaxation->starts_all = relaxation->knows_parents = relaxation->joins_labels;
}

void relax_load_node(struct relaxation *relaxation, molt_node node, const char *messages,
                     size_t count)
{
    uint64_t *value = job_value(relaxation->job, node), best;
    best = *value = size_min(*value, (uint64_t)relaxation->unreached);
    for (size_t i = 0; i < count; i++) {
        uint64_t offer;
        memcpy(&offer, messages + i * sizeof offer, sizeof offer);
        best = size_min(best, offer);
    }
    relaxation->best[node] = (int64_t)best;
    relaxation->is_due |= count != 0;
}

void relax_resume_node(struct relaxation *relaxation, molt_node node, bool is_ghost)
{
    if (is_ghost || relaxation->joins_labels) {
        relax_add_node(relaxation, node, is_ghost);
        return;
    }
    relaxation->roles[node] = ROLE_NODE;
    relaxation->parents[node] = PARENT_NONE;
    if (relaxation->best[node] != relaxation->taken[node])
        relax_enqueue(relaxation, node, relaxation->best[node]);
}
