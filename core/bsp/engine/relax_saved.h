/*
 * A molt_relaxation in a checkpoint. It looks like a program that sends its offers as messages and
 * keeps the least: a node that waits in the queue is active, and has its best offer as a message.
 */
#ifndef MOLT_CORE_BSP_ENGINE_RELAX_SAVED_H
#define MOLT_CORE_BSP_ENGINE_RELAX_SAVED_H

#include "core/bsp/engine/relax_state.h"

/* Sets what to save as a node's value. Returns its message, or NULL if it is halted. */
const void *relax_save_node(const struct relaxation *relaxation, molt_node node,
                            const void **value);

/* Its value is in place. `messages` need not be aligned. */
void relax_load_node(struct relaxation *relaxation, molt_node node, const char *messages,
                     size_t count);

/* For each node and ghost, once all are loaded and enrolled. */
void relax_resume_node(struct relaxation *relaxation, molt_node node, bool is_ghost);

/* Before the first node is loaded. */
void relax_begin_loading(struct relaxation *relaxation);

#endif
