/*
 * A long call of the library, made without the GIL:
 *
 *     if (!call_begin(&call, request))
 *         return NULL;
 *     status = molt_something(..., call.options, &call.error);
 *     if (!call_end(&call, status))
 *         return NULL;
 *
 * In between, the progress callback takes the GIL now and then, to run the handlers of signals and
 * to draw. An exception from either stops the library. Messages wait until the end.
 */
#ifndef MOLT_PYTHON_NATIVE_CALL_H
#define MOLT_PYTHON_NATIVE_CALL_H

#include "python/native/errors.h"

#include <molt/options.h>

#include <stdio.h>

struct call {
    molt_options *options;
    molt_error error;

    PyThreadState *thread;
    PyObject *progress, *messages;
    bool is_stopped;
    double next_visit; /* to Python, in seconds */
    FILE *log;         /* for each message: its kind as a digit, its line and a NUL */
    char *logged;
    size_t logged_bytes;
};

/*
 * `request` is a Request of molt/_request.py, which must outlive the call. Releases the GIL, unless
 * it returns false with an exception set.
 */
bool call_begin(struct call *call, PyObject *request);

/* The progress callback, for loops of this module's own. */
bool call_goes_on(const molt_progress *progress, void *call);

/* Takes the GIL again, and hands over the messages. False with an exception set. */
bool call_end(struct call *call, molt_status status);

#endif
