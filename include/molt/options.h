/*
 * Options by name, and callbacks for messages and progress: what the calls of <molt/stream.h> and
 * <molt/command.h> take in place of flags and a terminal.
 *
 *     molt_options_create(&options);
 *     molt_options_set(options, "every", "1d", &error);      as --every 1d
 *     molt_options_set(options, "directed", NULL, &error);   as --directed
 *
 * A call that takes options copies what it needs, and takes NULL for none. It fails with
 * MOLT_ERROR_ARGUMENT on a bad value, or on an option that has no meaning for it. Messages spell an
 * option as its flag. The calls below take time only for their texts.
 */
#ifndef MOLT_OPTIONS_H
#define MOLT_OPTIONS_H

#include <molt/status.h>

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct molt_options molt_options;

/* Creates options with nothing set. Fails with MOLT_ERROR_MEMORY. */
molt_status molt_options_create(molt_options **options);

/* NULL is allowed. */
void molt_options_destroy(molt_options *options);

/*
 * Adds an option, as one more flag on a command line would. `name` is the flag without its leading
 * dashes, and '_' may stand for '-'. A switch takes NULL, "true" or "false". Both texts are copied.
 * Fails with MOLT_ERROR_MEMORY, or with MOLT_ERROR_ARGUMENT on a name that no call knows.
 */
molt_status molt_options_set(molt_options *options, const char *name, const char *value,
                             molt_error *error);

/* Later versions may add kinds. */
typedef enum molt_message_kind {
    MOLT_MESSAGE_NOTE,    /* how a file was read, a swap, the totals; the option "quiet" drops it */
    MOLT_MESSAGE_WARNING, /* something was lost, ignored or set aside */
    MOLT_MESSAGE_PLAN     /* a line of what the option "explain" asks for */
} molt_message_kind;

/* `line` has no line end, and lasts until the function returns. */
typedef void molt_message_function(molt_message_kind kind, const char *line, void *context);

/* Later versions may add fields at the end. */
typedef struct molt_progress {
    const char *label; /* an experiment's name, say; may be empty */
    double share;      /* from 0 to 1, or negative where it is unknown */
    bool reading;      /* the share is that of a file being read, not of the whole work */
} molt_progress;

/*
 * Returns whether to go on. It is also called within a batch, a metric, a superstep, a rule, and
 * the reading or writing of a file, as a rule at least every few tenths of a second. After false,
 * that work is given up about as soon, on all threads, and the call fails with MOLT_ERROR_STOPPED.
 * The function may be called again until then, but cannot take its answer back. It may not be
 * called while a pipe is full, or stalls after its first rows. It may be called many thousand times
 * a second, so it should read a clock before it does much.
 */
typedef bool molt_progress_function(const molt_progress *progress, void *context);

/*
 * Set a callback, or with NULL remove it. Without one, messages are dropped and nothing stops. It
 * runs on the thread that called molt, and must not use the object that is at work. `context` must
 * last as long as any stream or command that was made with these options.
 */
void molt_options_on_message(molt_options *options, molt_message_function *function, void *context);
void molt_options_on_progress(molt_options *options, molt_progress_function *function,
                              void *context);

/* One entry of a help text. Later versions may add fields at the end. */
typedef struct molt_description {
    const char *heading; /* under which it stands */
    const char *name;
    const char *value; /* what an option's value is called, as "FILE"; otherwise NULL */
    const char *help;
    const char *parent; /* the metric or generator whose parameter it is; otherwise NULL */
} molt_description;

/*
 * Calls `visit` for each option of a command ("analyze") or of a call ("molt_stream_open"), or for
 * each of the "metrics", "generators", "programs" or "writers". An entry and its `help` last until
 * `visit` returns, and its other texts are static. Fails with MOLT_ERROR_ARGUMENT on another topic.
 */
molt_status molt_describe(const char *topic,
                          void (*visit)(const molt_description *entry, void *context),
                          void *context, molt_error *error);

#ifdef __cplusplus
}
#endif
#endif
