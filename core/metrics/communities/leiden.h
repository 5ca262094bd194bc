/* Leiden's method on modularity at resolution 1 (Traag, Waltman and van Eck, 2019). */
#ifndef MOLT_CORE_METRICS_COMMUNITIES_LEIDEN_H
#define MOLT_CORE_METRICS_COMMUNITIES_LEIDEN_H

#include "core/metrics/communities/network.h"

/*
 * Improves a partition, in which each node has a number below the network's size. Afterwards each
 * community is connected. Returns false when memory runs out, or it is stopped.
 */
bool leiden_improve(const struct network *network, uint32_t *communities, double *modularity);

#endif
