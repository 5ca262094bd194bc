/*
 * Threads that share the chunks of a loop. The calling thread is worker 0 and starts at once. It
 * waits only for chunks that others have taken, so a round is cheap even if they wake late or
 * never.
 *
 * A pool survives a fork between rounds and tasks. The child starts its own threads when it first
 * needs them.
 */
#ifndef MOLT_SUPPORT_THREAD_POOL_H
#define MOLT_SUPPORT_THREAD_POOL_H

#include "support/common.h"
#include "support/stop.h"

#include <molt/status.h>

#define THREAD_POOL_MOST_WORKERS 1024U

/* Keep what different workers write this many bytes apart, so that they never share a cache line or
 * its pair. */
#define THREAD_POOL_APART 128

struct thread_pool;

/*
 * Starts `workers` - 1 threads, or as many as the system gives, which take no signals. Fails with
 * MOLT_ERROR_ARGUMENT on a count out of range, or with MOLT_ERROR_MEMORY.
 */
molt_status thread_pool_create(struct thread_pool **pool, unsigned workers);

/* NULL is allowed. */
void thread_pool_destroy(struct thread_pool *pool);

/* Handles the items from `begin` to before `end`. False asks that no more chunks be handed out. */
typedef bool thread_pool_body(void *context, unsigned worker, size_t begin, size_t end);

/*
 * One round: hands out the items from `begin` to before `end` in ascending chunks of at most
 * `chunk`, and returns the first item that was not handled. A worker handles one chunk at a time,
 * but may get none. It sees what was written before the round, and the caller sees what it wrote.
 * One round runs at a time. A NULL pool is the calling thread alone.
 */
size_t thread_pool_for(struct thread_pool *pool, size_t begin, size_t end, size_t chunk,
                       thread_pool_body *body, void *context);

/*
 * The same for chunks that may be long, and that poll `stop`. Only the calling thread hears the
 * answer first, so it goes on polling while it waits for the others.
 */
size_t thread_pool_for_polling(struct thread_pool *pool, size_t begin, size_t end, size_t chunk,
                               thread_pool_body *body, void *context, struct stop *stop);

/*
 * Has a helper call `task`, while the caller goes on, also with rounds, which the helper joins
 * afterwards. thread_pool_finish returns once the task is done; if no helper has started on it by
 * then, the caller does it. One task runs at a time, and must not use the pool.
 */
struct thread_task {
    void (*run)(void *context);
    void *context;
};

void thread_pool_start(struct thread_pool *pool, const struct thread_task *task);
void thread_pool_finish(struct thread_pool *pool, const struct thread_task *task);

#endif
