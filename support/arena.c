#include "support/arena.h"

#include "support/common.h"

#include <stdlib.h>
#include <string.h>

enum {
    BLOCK_BYTES = 16000
};

struct arena_block {
    struct arena_block *previous;
    size_t bytes;
    max_align_t content[];
};

void *arena_allocate(struct arena *arena, size_t bytes)
{
    if (bytes > SIZE_MAX / 2)
        return NULL;
    bytes += -bytes % _Alignof(max_align_t);
    if (!arena->block || bytes > arena->block->bytes - arena->used) {
        size_t room = size_max(bytes, BLOCK_BYTES);
        struct arena_block *block = malloc(sizeof *block + room);
        if (!block)
            return NULL;
        block->previous = arena->block;
        block->bytes = room;
        *arena = (struct arena){block, 0};
    }
    arena->used += bytes;
    return memset((char *)arena->block->content + arena->used - bytes, 0, bytes);
}

char *arena_text(struct arena *arena, const char *text, size_t length)
{
    char *copy = arena_allocate(arena, length + 1);
    return copy && length ? memcpy(copy, text, length) : copy;
}

void arena_free_blocks_since(struct arena *arena, struct arena mark)
{
    while (arena->block != mark.block) {
        struct arena_block *block = arena->block;
        arena->block = block->previous;
        free(block);
    }
}

void arena_release(struct arena *arena)
{
    arena_rewind(arena, (struct arena){0});
}
