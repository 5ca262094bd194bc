#include "support/heap.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/*
 * jemalloc's own calls, which are NULL unless the program links it. Freeing by size is faster. The
 * Python module brings a mallocx and an sdallocx for small blocks, so only large ones are resized.
 */
extern void *mallocx(size_t bytes, int flags) __attribute__((weak));
extern void *rallocx(void *block, size_t bytes, int flags) __attribute__((weak));
extern void sdallocx(void *block, size_t bytes, int flags) __attribute__((weak));

#define MALLOCX_ZERO 0x40
#define HUGE_PAGE_BYTES ((size_t)2 << 20)
#define LARGEST_BYTES ((size_t)1 << 60)

static bool refuses(struct heap *heap, size_t bytes)
{
    return bytes > LARGEST_BYTES || (heap->fail_after && --heap->fail_after == 0);
}

/* Large blocks are tables that are read at random, where huge pages save most TLB misses. */
static void prefer_huge_pages(char *block, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    if (bytes < 2 * HUGE_PAGE_BYTES)
        return;
    size_t lead = -(uintptr_t)block % HUGE_PAGE_BYTES;
    madvise(block + lead, (bytes - lead) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES, MADV_HUGEPAGE);
#else
    (void)block;
    (void)bytes;
#endif
}

static bool in_slab(const struct heap *heap, const void *block)
{
    return (uintptr_t)block - (uintptr_t)heap->slab.start < heap->slab.bytes;
}

void *heap_allocate(struct heap *heap, size_t bytes)
{
    if (refuses(heap, bytes))
        return NULL;
    bytes = heap_round(bytes);
    void *block = mallocx ? mallocx(bytes, 0) : malloc(bytes);
    if (block) {
        heap->bytes += bytes;
        prefer_huge_pages(block, bytes);
    }
    return block;
}

void *heap_allocate_zeroed(struct heap *heap, size_t bytes)
{
    return heap_extend(heap, NULL, 0, bytes, 0);
}

void *heap_resize(struct heap *heap, void *block, size_t old_bytes, size_t new_bytes)
{
    /* Small blocks change their size class, so they have to move anyway. */
    if (old_bytes < HUGE_PAGE_BYTES || in_slab(heap, block)) {
        void *moved = heap_allocate(heap, new_bytes);
        if (moved && block) {
            memcpy(moved, block, size_min(old_bytes, new_bytes));
            heap_free(heap, block, old_bytes);
        }
        return moved;
    }
    if (refuses(heap, new_bytes))
        return NULL;
    new_bytes = heap_round(new_bytes);
    void *moved = rallocx ? rallocx(block, new_bytes, 0) : realloc(block, new_bytes);
    if (moved) {
        heap->bytes += new_bytes - heap_round(old_bytes);
        prefer_huge_pages(moved, new_bytes);
    }
    return moved;
}

/* Pages that come zeroed from the system stay untouched, and take no memory until they are used. */
static void *extend_by_zeros(struct heap *heap, char *block, size_t old_bytes, size_t new_bytes)
{
    if (refuses(heap, new_bytes))
        return NULL;
    const size_t had = block ? heap_round(old_bytes) : 0, bytes = heap_round(new_bytes);
    const bool is_large = had >= HUGE_PAGE_BYTES;
    char *moved = is_large ? rallocx(block, bytes, MALLOCX_ZERO) : mallocx(bytes, MALLOCX_ZERO);
    if (!moved)
        return NULL;
    heap->bytes += is_large ? bytes - had : bytes;
    prefer_huge_pages(moved, bytes);
    if (is_large) {
        memset(moved + old_bytes, 0, had - old_bytes);
    } else if (block) {
        memcpy(moved, block, old_bytes);
        heap_free(heap, block, old_bytes);
    }
    return moved;
}

void *heap_extend(struct heap *heap, void *block, size_t old_bytes, size_t new_bytes, int fill)
{
    if (!fill && rallocx && new_bytes >= HUGE_PAGE_BYTES && !in_slab(heap, block))
        return extend_by_zeros(heap, block, old_bytes, new_bytes);
    char *moved = heap_resize(heap, block, old_bytes, new_bytes);
    if (moved)
        memset(moved + old_bytes, fill, new_bytes - old_bytes);
    return moved;
}

static void give_back(struct heap *heap, void *block, size_t bytes)
{
    heap->bytes -= bytes;
    if (sdallocx)
        sdallocx(block, bytes, 0);
    else
        free(block);
}

static void leave_slab(struct heap *heap, size_t bytes)
{
    if ((heap->slab.live_bytes -= bytes))
        return;
    give_back(heap, heap->slab.start, heap_round(heap->slab.bytes));
    heap->slab = (struct slab){0};
}

void heap_free(struct heap *heap, void *block, size_t bytes)
{
    if (!block)
        return;
    bytes = heap_round(bytes);
    if (in_slab(heap, block))
        leave_slab(heap, bytes);
    else
        give_back(heap, block, bytes);
}

void heap_adopt_slab(struct heap *heap, void *start, size_t bytes)
{
    heap->slab = (struct slab){start, bytes, bytes};
}

/* It counts from zero, and never frees the slab. */
struct heap heap_branch(const struct heap *heap)
{
    return (struct heap){0, {heap->slab.start, heap->slab.bytes, SIZE_MAX}, heap->fail_after};
}

void heap_merge(struct heap *heap, const struct heap *branch)
{
    heap->bytes += branch->bytes;
    heap->fail_after = size_min(heap->fail_after, branch->fail_after);
    if (branch->slab.live_bytes != SIZE_MAX)
        leave_slab(heap, SIZE_MAX - branch->slab.live_bytes);
}
