/* Messages between the nodes of one rank. */
#ifndef MOLT_CORE_BSP_ENGINE_MESSAGES_H
#define MOLT_CORE_BSP_ENGINE_MESSAGES_H

#include "core/bsp/engine/job.h"

/* These run on a partition's own thread. Posting never combines. */
void messages_post_here(struct partition *from, molt_node target, const void *message);
void messages_flush(struct partition *partition);
void messages_deliver(struct partition *partition);

#endif
