/*
 * Keeps threads apart on one graph. A short call holds the GIL and runs no Python code while it
 * uses the graph, so it only has to wait until no long call is under way. A long call holds a lock.
 */
#ifndef MOLT_PYTHON_NATIVE_GUARD_H
#define MOLT_PYTHON_NATIVE_GUARD_H

#include "python/native/errors.h"

#include <stdbool.h>
#include <sys/types.h>

/* All zeros is open. Only a thread that has the GIL looks at it. */
struct guard {
    bool is_held;
    unsigned long holder; /* a thread */
    PyThread_type_lock lock;
    pid_t process; /* in which the lock was made */
};

/*
 * For a long call. False with an exception set: at Ctrl-C, if this thread holds it already, or if
 * the process was forked while it was held.
 */
bool guard_take(struct guard *guard);
void guard_give_back(struct guard *guard);

/* For a short call, and fails likewise. */
static inline bool guard_await(struct guard *guard)
{
    if (!guard->is_held)
        return true;
    if (!guard_take(guard))
        return false;
    guard_give_back(guard);
    return true;
}

void guard_release(struct guard *guard);

#endif
