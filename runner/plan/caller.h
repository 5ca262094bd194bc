/* The program that called the library: where messages and progress go, and whether it said stop. */
#ifndef MOLT_RUNNER_PLAN_CALLER_H
#define MOLT_RUNNER_PLAN_CALLER_H

#include "core/io/text/text.h"
#include "support/stop.h"

#include <molt/options.h>

#include <stdio.h>

/* All zeros drops everything, and never stops. */
struct caller {
    molt_message_function *message;
    void *message_context;
    molt_progress_function *progress;
    void *progress_context;

    /* Optional. It hears each warning too, for summary.json. */
    void (*keep_warning)(void *keeper, const char *line);
    void *keeper;

    bool quiet;           /* notes are dropped */
    bool stops_mid_file;  /* a stop fails the file or batch that is under way */
    molt_progress latest; /* of the whole work */
    bool stopped;
};

__attribute__((format(printf, 3, 4))) void
caller_tell(const struct caller *caller, molt_message_kind kind, const char *format, ...);

/* The same two kinds of message, as core/ takes them. The caller must not move afterwards. */
struct notes caller_notes(struct caller *caller);
struct notes caller_warnings(struct caller *caller);

/* A stream of which each line becomes a message. It is NULL if memory runs out. */
FILE *caller_open_messages(const struct caller *caller, molt_message_kind kind);

/* Reports the share that is done, or less than 0. Once it has returned false, it always does. */
bool caller_progress(struct caller *caller, double share);

/* Reports the latest share again, which lets the caller say stop. */
bool caller_wants_stop(struct caller *caller);

/* For work that this thread is about to begin. Each poll of it reports the latest share. */
struct stop caller_stop(struct caller *caller);

#endif
