/* Finding least values across ranks, without any rank seeing more than its share of them. */
#ifndef MOLT_CORE_BSP_CLUSTER_LEAST_H
#define MOLT_CORE_BSP_CLUSTER_LEAST_H

#include "core/bsp/cluster/cluster.h"
#include "support/map.h"

/* Replaces each value by the least that any rank has for its key. It takes two exchanges. */
molt_status cluster_least(struct cluster *cluster, struct map *map);

/* Labels in classes, each of which goes by its least. All zeros is empty. */
struct label_classes {
    struct map lower;  /* by label: a lower one of its class, if there is one */
    struct map shared; /* the labels that other ranks may have too */
    struct heap heap;
    bool failed; /* for lack of memory */
};

uint64_t label_classes_find(struct label_classes *classes, uint64_t label);

/* Says that another rank may have the label `shared`, and that it is of a class with `other`. */
void label_classes_link(struct label_classes *classes, uint64_t shared, uint64_t other);

/* Joins the classes that share a label, across all ranks, in about log n rounds. */
molt_status label_classes_join(struct label_classes *classes, struct cluster *cluster);

void label_classes_release(struct label_classes *classes);

#endif
