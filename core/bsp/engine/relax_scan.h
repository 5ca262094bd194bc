/* Making offers along edges. */
#ifndef MOLT_CORE_BSP_ENGINE_RELAX_SCAN_H
#define MOLT_CORE_BSP_ENGINE_RELAX_SCAN_H

#include "core/bsp/engine/relax_state.h"

/* Takes the next batch from the queue. */
void relax_take_batch(struct relaxation *relaxation);

/* Sorts the batch, and has its nodes take their best values. */
void relax_open_batch(struct relaxation *relaxation);

/* Has the batch make its offers. Returns how many edges that took. */
uint64_t relax_scan_batch(struct relaxation *relaxation);

/* An offer along an edge. One below its source's value fails the job, which might never settle. */
void relax_offer_along(struct relaxation *relaxation, struct offer offer);

#endif
