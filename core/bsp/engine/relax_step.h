/* One superstep of a molt_relaxation. */
#ifndef MOLT_CORE_BSP_ENGINE_RELAX_STEP_H
#define MOLT_CORE_BSP_ENGINE_RELAX_STEP_H

#include "core/bsp/engine/relax_state.h"

/* Runs it up to its barrier and through it, and adds this rank's figures to `step`. */
molt_status relax_superstep(struct relaxation *relaxation, molt_superstep *step);

#endif
