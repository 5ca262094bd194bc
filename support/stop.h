/*
 * How long work hears that its caller has had enough. The work polls now and then, on any thread.
 * On the thread that began it, a poll asks the caller. On the others it only reads the answer, so
 * the caller's function never runs there. Once the answer has been "stop", it stays so.
 *
 * Each function here takes NULL, for work that nobody can stop.
 */
#ifndef MOLT_SUPPORT_STOP_H
#define MOLT_SUPPORT_STOP_H

#include "support/common.h"

#include <pthread.h>
#include <stdatomic.h>

/* For a loop whose steps take from a few nanoseconds to some microseconds. */
#define STOP_STEPS_BETWEEN_POLLS 4096

struct stop {
    bool (*goes_on)(void *context);
    void *context;
    pthread_t asker;
    atomic_bool is_heard;
};

/* For work that this thread is about to begin. */
static inline struct stop stop_asking(bool (*goes_on)(void *context), void *context)
{
    return (struct stop){goes_on, context, pthread_self(), false};
}

/* Returns whether to stop. It may cost a call of the caller's function. */
bool stop_poll(struct stop *stop);

static inline bool stop_poll_is_due(size_t step)
{
    return UNLIKELY((step + 1) % STOP_STEPS_BETWEEN_POLLS == 0);
}

/* Polls at one step in many. */
static inline bool stop_poll_at(struct stop *stop, size_t step)
{
    return stop_poll_is_due(step) && stop_poll(stop);
}

/* Whether some poll has said stop, and so may have left work undone. It asks nobody. */
static inline bool stop_is_heard(const struct stop *stop)
{
    return stop && UNLIKELY(atomic_load_explicit(&stop->is_heard, memory_order_relaxed));
}

#endif
