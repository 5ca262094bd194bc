/* Bytes on their way from one partition to another, and reading them back. */
#ifndef MOLT_CORE_BSP_CLUSTER_BYTE_BUFFER_H
#define MOLT_CORE_BSP_CLUSTER_BYTE_BUFFER_H

#include "support/common.h"
#include "support/grow.h"

#include <molt/graph.h>
#include <string.h>

/* All zeros is empty. Its owner frees `bytes`. */
struct byte_buffer {
    char *bytes;
    size_t size, capacity;
    bool failed; /* something did not fit in memory, so the content is not whole */
};

/* Room for `size` more bytes, with no alignment, or NULL. */
static inline char *buffer_extend(struct byte_buffer *buffer, size_t size)
{
    if (UNLIKELY(buffer->size + size >= buffer->capacity) &&
        !grow_array(&buffer->bytes, &buffer->capacity, buffer->size + size + 1, 1)) {
        buffer->failed = true;
        return NULL;
    }
    buffer->size += size;
    return buffer->bytes + buffer->size - size;
}

/* Most messages are eight bytes, which then move without a call. */
static ALWAYS_INLINE void copy_bytes(void *to, const void *from, size_t size)
{
    if (size == 8)
        memcpy(to, from, 8);
    else if (size)
        memcpy(to, from, size);
}

static inline void buffer_put(struct byte_buffer *buffer, const void *data, size_t size)
{
    char *place = buffer_extend(buffer, size);
    if (place)
        copy_bytes(place, data, size);
}

void buffer_put_name(struct byte_buffer *buffer, molt_name name);
void buffer_put_update(struct byte_buffer *buffer, const molt_update *update);

static inline bool buffer_equals(const struct byte_buffer *a, const struct byte_buffer *b)
{
    return a->size == b->size && (!a->size || !memcmp(a->bytes, b->bytes, a->size));
}

/* Reading past the end sets `overrun`, and gives zeros. */
struct unpacker {
    const char *next;
    size_t left;
    bool overrun;
};

static inline struct unpacker unpacker_of(const struct byte_buffer *buffer)
{
    return (struct unpacker){buffer->bytes, buffer->size, false};
}

/* The next `size` bytes where they lie, or NULL. */
static inline const char *unpack_span(struct unpacker *unpacker, size_t size)
{
    if (UNLIKELY(size > unpacker->left)) {
        *unpacker = (struct unpacker){.overrun = true};
        return NULL;
    }
    const char *span = unpacker->next;
    if (size)
        unpacker->next += size;
    unpacker->left -= size;
    return span;
}

static inline void unpack(struct unpacker *unpacker, void *data, size_t size)
{
    const char *span = unpack_span(unpacker, size);
    if (span)
        copy_bytes(data, span, size);
    else if (size)
        memset(data, 0, size);
}

/* Texts point into the buffer. */
molt_name unpack_name(struct unpacker *unpacker);
molt_update unpack_update(struct unpacker *unpacker);

#endif
