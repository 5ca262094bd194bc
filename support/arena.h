/* Memory that is handed out in pieces, and freed at once or back to a mark. */
#ifndef MOLT_SUPPORT_ARENA_H
#define MOLT_SUPPORT_ARENA_H

#include "support/common.h"

/* All zeros is empty. A copy of it is a mark. */
struct arena {
    struct arena_block *block;
    size_t used;
};

/* Zeroed, and aligned for anything. NULL when memory runs out. */
void *arena_allocate(struct arena *arena, size_t bytes);

/* A terminated copy of `length` bytes, or NULL. */
char *arena_text(struct arena *arena, const char *text, size_t length);

void arena_free_blocks_since(struct arena *arena, struct arena mark);

/* Frees what was allocated since the mark. It costs a call only if that has taken a new block. */
static inline void arena_rewind(struct arena *arena, struct arena mark)
{
    if (UNLIKELY(arena->block != mark.block))
        arena_free_blocks_since(arena, mark);
    arena->used = mark.used;
}

void arena_release(struct arena *arena);

#endif
