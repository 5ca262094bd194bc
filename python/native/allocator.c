/*
 * A graph's lists are many small blocks that come and go, and on those the C library's malloc takes
 * a third of a job's time. The library uses jemalloc's mallocx and sdallocx where it is linked with
 * them, but jemalloc cannot be loaded into a running interpreter. So this module has its own two,
 * which nothing outside it sees.
 *
 * Small blocks are cut from pages of one size of block, and pages from chunks that the system maps.
 * Each thread keeps a few free blocks of each size, and takes the one lock only to trade half of
 * those. Larger blocks are malloc's, since the library may hand them to realloc.
 */
#include "python/native/allocator.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

enum {
    SIZE_STEP = 16,
    SIZES = 32, /* the largest has that many steps */
    KEPT_BLOCKS = 64,
    PAGE_BYTES = 1 << 16,
    CHUNK_BITS = 21, /* a huge page */
    CHUNK_BYTES = 1 << CHUNK_BITS,
    CHUNK_PAGES = CHUNK_BYTES / PAGE_BYTES,
    HEADER_BYTES = 20480,
    ADDRESS_BITS = 48
};

/* Free blocks are found by bits, since a list through them would miss the cache at each. */
struct page {
    struct page *next, **before; /* in a list, while it has room */
    char *start;
    uint32_t capacity, used;
    uint32_t first_word; /* no earlier one has a clear bit */
    uint64_t taken[PAGE_BYTES / SIZE_STEP / 64];
};

/* It lies at the start of its first page. */
struct chunk {
    struct page pages[CHUNK_PAGES];
    size_t used_pages;
};
_Static_assert(sizeof(struct chunk) <= HEADER_BYTES, "the header would overlap the first block");

static struct {
    pthread_mutex_t lock;
    struct page *with_room[SIZES], *empty;
    size_t chunks, empty_pages;
} pool = {.lock = PTHREAD_MUTEX_INITIALIZER};

/* A bit for each place where a chunk could lie. Only the parts in use take memory. */
static _Atomic uint8_t chunk_map[(size_t)1 << (ADDRESS_BITS - CHUNK_BITS - 3)];

struct cache {
    uint32_t counts[SIZES];
    void *blocks[SIZES][KEPT_BLOCKS];
};

/* A pointer, since a module that is loaded late has little room for each thread. */
static _Thread_local struct cache *own_cache __attribute__((tls_model("initial-exec")));

static pthread_key_t cache_key;
static bool is_ready;

static uint32_t block_bytes(size_t size)
{
    return (uint32_t)(size + 1) * SIZE_STEP;
}

static bool is_pooled(const void *block)
{
    const uintptr_t place = (uintptr_t)block >> CHUNK_BITS;
    return place / 8 < sizeof chunk_map &&
           atomic_load_explicit(&chunk_map[place / 8], memory_order_relaxed) >> place % 8 & 1;
}

static void flip_bit(const struct chunk *chunk)
{
    const uintptr_t place = (uintptr_t)chunk >> CHUNK_BITS;
    chunk_map[place / 8] ^= (uint8_t)(1U << place % 8);
}

static struct chunk *chunk_of(void *inside)
{
    return (struct chunk *)((char *)inside - (uintptr_t)inside % CHUNK_BYTES);
}

static void enlist(struct page **list, struct page *page)
{
    if ((page->next = *list))
        page->next->before = &page->next;
    page->before = list;
    *list = page;
}

static void delist(struct page *page)
{
    if ((*page->before = page->next))
        page->next->before = page->before;
    page->before = NULL;
}

static bool add_chunk(void)
{
    char *mapped = mmap(NULL, 2 * (size_t)CHUNK_BYTES, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED)
        return false;
    struct chunk *chunk = chunk_of(mapped + CHUNK_BYTES);
    const size_t lead = (size_t)((char *)chunk - mapped);
    munmap(mapped, lead);
    if (lead < CHUNK_BYTES)
        munmap((char *)chunk + CHUNK_BYTES, CHUNK_BYTES - lead);
    if ((uintptr_t)chunk >> ADDRESS_BITS) {
        munmap(chunk, CHUNK_BYTES);
        return false;
    }
    if (pool.chunks++) /* so that a small graph stays small */
        madvise(chunk, CHUNK_BYTES, MADV_HUGEPAGE);
    flip_bit(chunk);
    for (size_t i = CHUNK_PAGES; i--;)
        enlist(&pool.empty, &chunk->pages[i]);
    pool.empty_pages += CHUNK_PAGES;
    return true;
}

static bool open_page(size_t size)
{
    if (!pool.empty && !add_chunk())
        return false;
    struct page *page = pool.empty;
    struct chunk *chunk = chunk_of(page);
    char *start = (char *)chunk + (page - chunk->pages) * PAGE_BYTES;
    delist(page);
    page->start = page == chunk->pages ? start + HEADER_BYTES : start;
    page->capacity = (uint32_t)(start + PAGE_BYTES - page->start) / block_bytes(size);
    enlist(&pool.with_room[size], page);
    pool.empty_pages--;
    chunk->used_pages++;
    return true;
}

/* An empty chunk goes back to the system, unless few other pages are empty. */
static void close_page(struct page *page)
{
    struct chunk *chunk = chunk_of(page);
    delist(page);
    enlist(&pool.empty, page);
    pool.empty_pages++;
    if (--chunk->used_pages || pool.empty_pages < 2 * (size_t)CHUNK_PAGES)
        return;
    for (size_t i = 0; i < CHUNK_PAGES; i++)
        delist(&chunk->pages[i]);
    pool.empty_pages -= CHUNK_PAGES;
    pool.chunks--;
    flip_bit(chunk);
    munmap(chunk, CHUNK_BYTES);
}

static void *take_block(size_t size)
{
    if (!pool.with_room[size] && !open_page(size))
        return NULL;
    struct page *page = pool.with_room[size];
    while (page->taken[page->first_word] == UINT64_MAX)
        page->first_word++;
    uint64_t *word = &page->taken[page->first_word];
    const size_t index = 64 * (size_t)page->first_word + (size_t)__builtin_ctzll(~*word);
    *word |= *word + 1;
    if (++page->used == page->capacity)
        delist(page);
    return page->start + index * block_bytes(size);
}

static void return_block(size_t size, void *block)
{
    struct page *page = &chunk_of(block)->pages[(uintptr_t)block % CHUNK_BYTES / PAGE_BYTES];
    const uint32_t index = (uint32_t)((char *)block - page->start) / block_bytes(size);
    page->taken[index / 64] &= ~(UINT64_C(1) << index % 64);
    page->first_word = index / 64 < page->first_word ? index / 64 : page->first_word;
    if (!page->before)
        enlist(&pool.with_room[size], page);
    if (!--page->used)
        close_page(page);
}

static void lock_pool(void)
{
    pthread_mutex_lock(&pool.lock);
}

static void unlock_pool(void)
{
    pthread_mutex_unlock(&pool.lock);
}

/* Leaves the cache with that many blocks of the size, or with fewer if memory runs out. */
static void trade(struct cache *cache, size_t size, uint32_t wanted)
{
    void **blocks = cache->blocks[size];
    uint32_t count = cache->counts[size];
    lock_pool();
    while (count > wanted)
        return_block(size, blocks[--count]);
    while (count < wanted && (blocks[count] = take_block(size)))
        count++;
    unlock_pool();
    cache->counts[size] = count;
}

void allocator_trim(void)
{
    for (size_t size = 0; own_cache && size < SIZES; size++)
        if (own_cache->counts[size])
            trade(own_cache, size, 0);
}

static void destroy_cache(void *cache)
{
    allocator_trim();
    free(cache);
    own_cache = NULL;
}

/* It lasts until the thread ends. NULL when memory runs out. */
static struct cache *create_cache(void)
{
    struct cache *cache = is_ready ? calloc(1, sizeof *cache) : NULL;
    if (cache && pthread_setspecific(cache_key, cache) == 0)
        return own_cache = cache;
    free(cache);
    return NULL;
}

__attribute__((constructor)) static void prepare(void)
{
    is_ready = pthread_key_create(&cache_key, destroy_cache) == 0 &&
               pthread_atfork(lock_pool, unlock_pool, unlock_pool) == 0;
#ifdef MOLT_SANITIZED
    is_ready = false; /* a sanitizer must see every block */
#endif
}

void *mallocx(size_t bytes, int flags)
{
    const size_t size = (bytes - 1) / SIZE_STEP;
    if (flags)
        return calloc(1, bytes);
    struct cache *cache = own_cache;
    if (size >= SIZES || !(cache || (cache = create_cache())))
        return malloc(bytes);
    if (!cache->counts[size])
        trade(cache, size, KEPT_BLOCKS / 2);
    return cache->counts[size] ? cache->blocks[size][--cache->counts[size]] : NULL;
}

void sdallocx(void *block, size_t bytes, int flags)
{
    (void)flags;
    const size_t size = (bytes - 1) / SIZE_STEP;
    if (size >= SIZES || !is_pooled(block)) { /* realloc may have made it small */
        free(block);
        return;
    }
    struct cache *cache = own_cache ? own_cache : create_cache();
    if (!cache) {
        lock_pool();
        return_block(size, block);
        unlock_pool();
        return;
    }
    if (cache->counts[size] == KEPT_BLOCKS)
        trade(cache, size, KEPT_BLOCKS / 2);
    cache->blocks[size][cache->counts[size]++] = block;
}
