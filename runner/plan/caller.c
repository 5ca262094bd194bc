/* For fopencookie. NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#define _GNU_SOURCE

#include "runner/plan/caller.h"

#include "support/c_locale.h"

#include <limits.h>
#include <stdlib.h>

enum {
    LINE_BYTES = PATH_MAX + 1024
};

static void deliver(const struct caller *caller, molt_message_kind kind, const char *line)
{
    if (kind == MOLT_MESSAGE_WARNING && caller->keep_warning)
        caller->keep_warning(caller->keeper, line);
    if (caller->message && !(caller->quiet && kind == MOLT_MESSAGE_NOTE))
        caller->message(kind, line, caller->message_context);
}

void caller_tell(const struct caller *caller, molt_message_kind kind, const char *format, ...)
{
    char line[LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    c_vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    deliver(caller, kind, line);
}

static bool report(struct caller *caller, const molt_progress *progress)
{
    if (caller->progress && !caller->progress(progress, caller->progress_context))
        caller->stopped = true;
    return !caller->stopped;
}

static void write_note(void *caller, const char *line)
{
    deliver(caller, MOLT_MESSAGE_NOTE, line);
}

static void write_warning(void *caller, const char *line)
{
    deliver(caller, MOLT_MESSAGE_WARNING, line);
}

static bool report_reading(void *context, double share)
{
    struct caller *caller = context;
    return report(caller, &(molt_progress){caller->latest.label, share, true}) ||
           !caller->stops_mid_file;
}

static bool goes_on(void *caller)
{
    return !caller_wants_stop(caller);
}

struct notes caller_notes(struct caller *caller)
{
    return (struct notes){caller->quiet ? NULL : write_note, caller, report_reading, write_warning,
                          goes_on};
}

struct notes caller_warnings(struct caller *caller)
{
    return (struct notes){write_warning, caller, report_reading, write_warning, goes_on};
}

struct message_stream {
    const struct caller *caller;
    molt_message_kind kind;
    size_t length;
    char line[LINE_BYTES];
};

static ssize_t gather_lines(void *context, const char *bytes, size_t count)
{
    struct message_stream *stream = context;
    for (size_t i = 0; i < count; i++) {
        if (bytes[i] != '\n')
            stream->line[stream->length++] = bytes[i];
        if (bytes[i] == '\n' || stream->length == LINE_BYTES - 1) {
            stream->line[stream->length] = '\0';
            deliver(stream->caller, stream->kind, stream->line);
            stream->length = 0;
        }
    }
    return (ssize_t)count;
}

static int close_messages(void *stream)
{
    free(stream);
    return 0;
}

FILE *caller_open_messages(const struct caller *caller, molt_message_kind kind)
{
    struct message_stream *stream = calloc(1, sizeof *stream);
    if (!stream)
        return NULL;
    stream->caller = caller;
    stream->kind = kind;
    FILE *file = fopencookie(
        stream, "w", (cookie_io_functions_t){.write = gather_lines, .close = close_messages});
    if (file)
        setvbuf(file, NULL, _IOLBF, 0);
    else
        free(stream);
    return file;
}

bool caller_progress(struct caller *caller, double share)
{
    caller->latest.share = share;
    return report(caller, &caller->latest);
}

bool caller_wants_stop(struct caller *caller)
{
    return !report(caller, &caller->latest);
}

struct stop caller_stop(struct caller *caller)
{
    return stop_asking(goes_on, caller);
}
