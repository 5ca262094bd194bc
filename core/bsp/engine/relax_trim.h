/* Going on after edges have been removed or made heavier. */
#ifndef MOLT_CORE_BSP_ENGINE_RELAX_TRIM_H
#define MOLT_CORE_BSP_ENGINE_RELAX_TRIM_H

#include "core/bsp/engine/relax_state.h"

/*
 * Resets the nodes whose values came through such an edge, for the next superstep to work out anew.
 * All ranks call it. MOLT_UNCHANGED, on all, says that the job has to start again.
 */
molt_status relax_trim(struct relaxation *relaxation);

#endif
