#include "python/native/guard.h"

#include <unistd.h>

enum {
    MICROSECONDS_BETWEEN_SIGNALS = 50000
};

/* A lock from before a fork may belong to a thread that the child does not have. It is left. */
static bool renew_after_fork(struct guard *guard)
{
    if (guard->lock && guard->process == getpid())
        return true;
    if (guard->is_held)
        return raise_error("BusyError", "the process was forked while a call was using the graph, "
                                        "so its copy cannot be used");
    guard->process = getpid();
    return (guard->lock = PyThread_allocate_lock()) || PyErr_NoMemory();
}

static bool wait_for_lock(PyThread_type_lock lock)
{
    PyThreadState *thread = PyEval_SaveThread();
    const PyLockStatus status = PyThread_acquire_lock_timed(lock, MICROSECONDS_BETWEEN_SIGNALS, 1);
    PyEval_RestoreThread(thread);
    return status == PY_LOCK_ACQUIRED;
}

bool guard_take(struct guard *guard)
{
    const unsigned long self = PyThread_get_thread_ident();
    while (true) {
        if (!renew_after_fork(guard))
            return false;
        if (guard->is_held && guard->holder == self)
            return raise_error("BusyError", "the graph is in use by the call that this interrupts");
        if (PyThread_acquire_lock(guard->lock, NOWAIT_LOCK) || wait_for_lock(guard->lock))
            break;
        if (PyErr_CheckSignals() < 0)
            return false;
    }
    guard->is_held = true;
    guard->holder = self;
    return true;
}

void guard_give_back(struct guard *guard)
{
    guard->is_held = false;
    PyThread_release_lock(guard->lock);
}

void guard_release(struct guard *guard)
{
    if (guard->lock && guard->process == getpid())
        PyThread_free_lock(guard->lock);
}
