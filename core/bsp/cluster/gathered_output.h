/* One text that all ranks write to, through the first, which never holds much of it at once. */
#ifndef MOLT_CORE_BSP_CLUSTER_GATHERED_OUTPUT_H
#define MOLT_CORE_BSP_CLUSTER_GATHERED_OUTPUT_H

#include "core/bsp/cluster/cluster.h"
#include "support/stop.h"

#include <stdio.h>

/* Writes one piece, such as a row. Returns MOLT_UNCHANGED, with nothing written, after the last. */
typedef molt_status piece_writer(void *context, FILE *stream, molt_error *error);

/*
 * All ranks call it in step. Only the first one's `stream` is used, and its caller checks that.
 * Pieces stay whole, but those of different ranks come in no promised order. `stop` is for one rank
 * alone.
 */
molt_status gathered_output_write(struct cluster *cluster, FILE *stream, piece_writer *write,
                                  void *context, struct stop *stop, molt_error *error);

#endif
