#include "support/thread_pool.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

/* Some hundreds of microseconds: about what sleeping and being woken costs on a virtual machine. */
#define SPINS 20000
#define SPINS_PER_YIELD 512 /* in case that the thread awaited has no core of its own */

#define POLL_NANOSECONDS 20000000L

#define WORKER_ADDRESS_SPACE ((size_t)256 << 20)

struct round {
    thread_pool_body *body;
    void *context;
    size_t end, chunk;
    atomic_size_t next;
    atomic_bool stopped;
};

/* Where threads sleep until a word changes. While none does, waking them takes no lock. */
struct bell {
    pthread_mutex_t mutex;
    pthread_cond_t condition;
    atomic_uint sleepers;
};

struct helper {
    struct thread_pool *pool;
    pthread_t thread;
    unsigned worker;
};

/*
 * A helper counts itself `inside` before it reads `round`, and the caller clears `round` before it
 * reads `inside`. Both are sequentially consistent, so no helper meets a round that has returned.
 */
struct thread_pool {
    _Atomic(struct round *) round;
    _Atomic(const struct thread_task *) task; /* until somebody takes it */
    atomic_uint announcements, inside, task_is_done;
    atomic_bool closing;
    struct bell announced, left;
    unsigned workers;    /* as asked for */
    unsigned generation; /* of the process in which the helpers run */
    unsigned helper_count;
    struct helper helpers[];
};

/*
 * Greater in a forked child than in its parent. A process id would take a system call in each
 * round, and can be used again. It is written only while the child has one thread.
 */
static unsigned process_generation;

static void note_fork(void)
{
    process_generation++;
}

/*
 * Threads that race here each add the handler, which does no harm. The C library removes it when
 * this library is unloaded.
 */
static bool watch_for_forks(void)
{
    static atomic_bool watching;
    if (!atomic_load(&watching) && pthread_atfork(NULL, NULL, note_fork) == 0)
        atomic_store(&watching, true);
    return atomic_load(&watching);
}

/* Its helpers then do not exist, though its locks and counts may still show them. */
static bool is_inherited(const struct thread_pool *pool)
{
    return pool->generation != process_generation;
}

static void relax(void)
{
#ifdef __x86_64__
    __builtin_ia32_pause();
#endif
}

/* With the bell's lock, which is not held while the caller's function runs. */
static void doze(struct bell *bell, struct stop *stop)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + POLL_NANOSECONDS) / 1000000000L;
    until.tv_nsec = (until.tv_nsec + POLL_NANOSECONDS) % 1000000000L;
    if (pthread_cond_timedwait(&bell->condition, &bell->mutex, &until) == 0)
        return;
    pthread_mutex_unlock(&bell->mutex);
    stop_poll(stop);
    pthread_mutex_lock(&bell->mutex);
}

/* Returns the word once it differs from `old`. Meanwhile it polls `stop`, which may be NULL. */
static unsigned await_change(struct bell *bell, atomic_uint *word, unsigned old, struct stop *stop)
{
    unsigned value;
    for (unsigned spin = 0; spin < SPINS; spin++) {
        if ((value = atomic_load(word)) != old)
            return value;
        if ((spin + 1) % SPINS_PER_YIELD)
            relax();
        else
            sched_yield();
    }
    pthread_mutex_lock(&bell->mutex);
    atomic_fetch_add(&bell->sleepers, 1);
    while ((value = atomic_load(word)) == old) {
        if (stop)
            doze(bell, stop);
        else
            pthread_cond_wait(&bell->condition, &bell->mutex);
    }
    atomic_fetch_sub(&bell->sleepers, 1);
    pthread_mutex_unlock(&bell->mutex);
    return value;
}

static void ring(struct bell *bell)
{
    if (!atomic_load(&bell->sleepers))
        return;
    /* Whoever has counted itself a sleeper is waiting by the time the lock is free. */
    pthread_mutex_lock(&bell->mutex);
    pthread_mutex_unlock(&bell->mutex);
    pthread_cond_broadcast(&bell->condition);
}

static void take_chunks(struct round *round, unsigned worker)
{
    while (!atomic_load_explicit(&round->stopped, memory_order_relaxed)) {
        size_t begin = atomic_fetch_add_explicit(&round->next, round->chunk, memory_order_relaxed);
        if (begin >= round->end)
            return;
        if (!round->body(round->context, worker, begin, size_min(begin + round->chunk, round->end)))
            atomic_store_explicit(&round->stopped, true, memory_order_relaxed);
    }
}

static void *help(void *argument)
{
    const struct helper *helper = argument;
    struct thread_pool *pool = helper->pool;
    for (unsigned seen = 0;;) {
        seen = await_change(&pool->announced, &pool->announcements, seen, NULL);
        if (atomic_load(&pool->closing))
            return NULL;
        const struct thread_task *task = atomic_exchange(&pool->task, NULL);
        if (task) {
            task->run(task->context);
            atomic_store(&pool->task_is_done, true);
            ring(&pool->left);
        }
        atomic_fetch_add(&pool->inside, 1);
        struct round *round = atomic_load(&pool->round);
        if (round)
            take_chunks(round, helper->worker);
        if (atomic_fetch_sub(&pool->inside, 1) == 1)
            ring(&pool->left);
    }
}

static void announce(struct thread_pool *pool)
{
    atomic_fetch_add(&pool->announcements, 1);
    ring(&pool->announced);
}

/* Under a cap on address space, stacks and the allocator's arenas must leave most of it to the job.
 */
static size_t most_workers(void)
{
    struct rlimit cap;
    return getrlimit(RLIMIT_AS, &cap) == 0 ? 1 + cap.rlim_cur / WORKER_ADDRESS_SPACE : SIZE_MAX;
}

/* For a pool that has no helpers in this process. */
static void start_helpers(struct thread_pool *pool, unsigned workers)
{
    *pool = (struct thread_pool){
        .announced = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0},
        .left = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0},
        .workers = workers,
        .generation = process_generation,
    };

    /* Threads inherit the mask, which leaves signals to the program's own threads. */
    sigset_t all, previous;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &previous);
    workers = (unsigned)size_min(workers, most_workers());
    for (; pool->helper_count + 1 < workers; pool->helper_count++) {
        struct helper *helper = &pool->helpers[pool->helper_count];
        *helper = (struct helper){.pool = pool, .worker = pool->helper_count + 1};
        if (pthread_create(&helper->thread, NULL, help, helper) != 0)
            break;
    }
    pthread_sigmask(SIG_SETMASK, &previous, NULL);
}

size_t thread_pool_for(struct thread_pool *pool, size_t begin, size_t end, size_t chunk,
                       thread_pool_body *body, void *context)
{
    return thread_pool_for_polling(pool, begin, end, chunk, body, context, NULL);
}

size_t thread_pool_for_polling(struct thread_pool *pool, size_t begin, size_t end, size_t chunk,
                               thread_pool_body *body, void *context, struct stop *stop)
{
    if (begin >= end)
        return end;
    struct round round = {body,  context, end, size_min(size_max(chunk, 1), end - begin),
                          begin, false};
    bool shared = pool && round.chunk < end - begin;
    if (shared) {
        if (is_inherited(pool))
            start_helpers(pool, pool->workers);
        atomic_store(&pool->round, &round);
        announce(pool);
    }
    take_chunks(&round, 0);
    if (shared) {
        atomic_store(&pool->round, NULL);
        for (unsigned inside = atomic_load(&pool->inside); inside;)
            inside = await_change(&pool->left, &pool->inside, inside, stop);
    }
    return size_min(atomic_load(&round.next), end);
}

void thread_pool_start(struct thread_pool *pool, const struct thread_task *task)
{
    if (!pool)
        return;
    if (is_inherited(pool))
        start_helpers(pool, pool->workers);
    atomic_store(&pool->task_is_done, false);
    atomic_store(&pool->task, task);
    announce(pool);
}

void thread_pool_finish(struct thread_pool *pool, const struct thread_task *task)
{
    if (!pool || atomic_exchange(&pool->task, NULL))
        task->run(task->context);
    else
        await_change(&pool->left, &pool->task_is_done, false, NULL);
}

molt_status thread_pool_create(struct thread_pool **pool, unsigned workers)
{
    if (workers < 1 || workers > THREAD_POOL_MOST_WORKERS)
        return MOLT_ERROR_ARGUMENT;
    if (!watch_for_forks())
        return MOLT_ERROR_MEMORY;
    struct thread_pool *created = malloc(sizeof *created + workers * sizeof(struct helper));
    if (!created)
        return MOLT_ERROR_MEMORY;
    start_helpers(created, workers);
    *pool = created;
    return MOLT_OK;
}

static void release_bell(struct bell *bell)
{
    pthread_cond_destroy(&bell->condition);
    pthread_mutex_destroy(&bell->mutex);
}

static void stop_helpers(struct thread_pool *pool)
{
    atomic_store(&pool->closing, true);
    announce(pool);
    for (unsigned i = 0; i < pool->helper_count; i++)
        pthread_join(pool->helpers[i].thread, NULL);
    release_bell(&pool->announced);
    release_bell(&pool->left);
}

void thread_pool_destroy(struct thread_pool *pool)
{
    if (pool && !is_inherited(pool))
        stop_helpers(pool);
    free(pool);
}
