/* Ranks that read one edge list together. */
#ifndef MOLT_CORE_BSP_CLUSTER_SHARED_READING_H
#define MOLT_CORE_BSP_CLUSTER_SHARED_READING_H

#include "core/bsp/cluster/cluster.h"
#include "core/io/reader/input_options.h"

/*
 * With these options, an edge list that is one static graph gives each rank only the rows that
 * concern its shard, in the file's order, and each rank parses only its share. All ranks must then
 * open it and read it to its end in step. NULL, or one rank, changes nothing.
 */
void share_reading(struct input_options *options, struct cluster *cluster);

#endif
