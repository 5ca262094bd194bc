/* Two of jemalloc's calls, for the library that is linked into this module. */
#ifndef MOLT_PYTHON_NATIVE_ALLOCATOR_H
#define MOLT_PYTHON_NATIVE_ALLOCATOR_H

#include <stddef.h>

/* The one flag that the library passes asks for zeros. */
void *mallocx(size_t bytes, int flags);

/* `bytes` is what the block was allocated with, or what realloc has made it. */
void sdallocx(void *block, size_t bytes, int flags);

/* After a graph is gone: returns this thread's free blocks, of which each may hold back a chunk. */
void allocator_trim(void);

#endif
