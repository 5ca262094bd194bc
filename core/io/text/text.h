/*
 * The text decoder under every reader. It turns a file or a pipe, gzipped or not, in any encoding
 * and with any line ends, into lines of valid UTF-8, and refuses what is not text.
 */
#ifndef MOLT_CORE_IO_TEXT_TEXT_H
#define MOLT_CORE_IO_TEXT_TEXT_H

#include "core/io/text/slice.h"

#include <molt/status.h>

/* Where one-line remarks for the user go, such as how a file was read. All zeros drops them. */
struct notes {
    void (*write)(void *context, const char *line);
    void *context;

    /* Optional. Hears text_progress now and then. False fails the read with MOLT_ERROR_STOPPED. */
    bool (*reading)(void *context, double share);

    /* Takes what the user must see even under --quiet. Without it, `write` does. */
    void (*warn)(void *context, const char *line);

    /* Optional. It is asked often while an input is followed, and false ends that. */
    bool (*waiting)(void *context);
};

/* Writes "warning: message". */
__attribute__((format(printf, 2, 3))) void notes_warn(struct notes notes, const char *format, ...);

/* An empty line is dropped too. */
static inline void notes_write(struct notes notes, const char *line)
{
    if (notes.write && *line)
        notes.write(notes.context, line);
}

/*
 * Reads a whole file, or standard input for "-", as UTF-8 with "\n" after each line and a
 * terminator. `encoding`, `notes` and `length` may be NULL. The caller frees `*text`.
 */
molt_status text_read_file(const char *path, const char *encoding, const struct notes *notes,
                           char **text, size_t *length, molt_error *error);

enum {
    TEXT_LINE_LIMIT = 16 << 20,
    TEXT_SLACK = 32, /* bytes that may be loaded from the zero at the end of the buffer on */
    TEXT_HOLD_LIMIT = 256 << 20 /* on a whole file, and on what lies past a pin */
};

struct text_place {
    size_t offset;  /* in the buffer */
    uint64_t lines; /* how many lie before it */
};

/* The same in a file that can seek. */
struct file_place {
    uint64_t offset, lines;
};

struct text_reader {
    char *name; /* for messages */
    struct notes notes;
    struct decoder *decoder;
    char *buffer; /* has a zero at `end` */
    size_t capacity, end, line_limit;
    struct text_place current, next, pin; /* where the last line and the next one start */
    uint64_t dropped;                     /* bytes before the buffer */
    uint64_t stop;                        /* see text_seek */
    bool pinned, exhausted, guess_noted;
    bool is_followed, is_stopped; /* the latter, once `waiting` has said so */
    molt_status failure;          /* of the decoder, which cannot go back: it is given again */
    molt_error cause;
    bool counts_rows; /* see text_stand_in */
    uint64_t row_count;
};

/* `encoding` and `notes` may be NULL. The reader needs text_close, even after a failure. */
molt_status text_open(struct text_reader *reader, const char *path, const char *encoding,
                      const struct notes *notes, molt_error *error);
/*
 * The same for a pipe or a file that grows. While it is not `exhausted`, a call that finds no whole
 * line returns MOLT_UNCHANGED, and may be repeated.
 */
molt_status text_follow(struct text_reader *reader, const char *path, const char *encoding,
                        const struct notes *notes, molt_error *error);

/*
 * A reader with no text, for a table in memory. It names the table in messages, and its lines count
 * the rows that have been read. It needs text_close too.
 */
molt_status text_stand_in(struct text_reader *reader, const char *name, uint64_t row_count,
                          struct notes notes, molt_error *error);

/* What messages call a place in the input. */
static inline const char *text_line_word(const struct text_reader *reader)
{
    return reader->counts_rows ? "row" : "line";
}

/* Waits for more of a followed input, for a moment or for ever. False if none came, or it is
 * stopped.
 */
bool text_await(struct text_reader *reader, bool for_ever);

void text_close(struct text_reader *reader);

/* The next line without its end, until the next call. Returns MOLT_UNCHANGED after the last. */
molt_status text_next_line(struct text_reader *reader, struct slice *line, molt_error *error);

/* The last line again, with the one after it joined on. Returns MOLT_UNCHANGED if there is none. */
molt_status text_extend_line(struct text_reader *reader, struct slice *line, molt_error *error);

/* The number of the last line, from 1. */
static inline uint64_t text_line(const struct text_reader *reader)
{
    return reader->current.lines + 1;
}

/*
 * Looking ahead, also in a pipe. After text_rewind the next line is the one that was the last at
 * text_pin, or the first if none had been read since opening or rewinding.
 */
void text_pin(struct text_reader *reader);
void text_rewind(struct text_reader *reader);

/*
 * For a parser's fast path: the bytes that are at hand, unchecked, up to a zero. The parser may
 * take whole lines of ASCII from them, or of UTF-8 if decoder_passes_utf8, and passes the place and
 * number of lines that it got to.
 */
static inline const char *text_at_hand(const struct text_reader *reader)
{
    return reader->buffer + reader->next.offset;
}

/* Before which those lines have to start. */
static inline const char *text_stop_at_hand(const struct text_reader *reader)
{
    const uint64_t stop = reader->stop - size_min(reader->stop, reader->dropped);
    return reader->buffer + (reader->stop ? size_min(stop, reader->end) : reader->end);
}

static inline void text_skip_to(struct text_reader *reader, const char *place, uint64_t lines)
{
    reader->next = (struct text_place){(size_t)(place - reader->buffer), lines};
}

/* The size of a regular file that is neither packed nor converted as a whole, and otherwise 0. */
uint64_t text_seekable_size(const struct text_reader *reader);

/* Where the next line starts. */
static inline struct file_place text_file_place(const struct text_reader *reader)
{
    return (struct file_place){reader->dropped + reader->next.offset, reader->next.lines};
}

/*
 * Goes on from the start of a line in such a file. Unless `stop` is 0, no line starts from that
 * offset on, except while looking ahead.
 */
molt_status text_seek(struct text_reader *reader, struct file_place place, uint64_t stop,
                      molt_error *error);

/* The same for the first line that starts at or after the place. */
molt_status text_seek_line(struct text_reader *reader, struct file_place place, uint64_t stop);

/* The share of the file that has been read, or -1 for a pipe. */
double text_progress(const struct text_reader *reader);

/* Gives "NAME:LINE: message", "NAME: row LINE: message", or "NAME: message" for line 0, and returns
 * MOLT_ERROR_INPUT. */
__attribute__((format(printf, 4, 5))) molt_status text_fail(const struct text_reader *reader,
                                                            uint64_t line, molt_error *error,
                                                            const char *format, ...);

/* Writes "warning: NAME: message". The message names the flag that changes the outcome. */
__attribute__((format(printf, 2, 3))) void text_warn(const struct text_reader *reader,
                                                     const char *format, ...);

/* Writes the note "NAME: message". */
__attribute__((format(printf, 2, 3))) void text_note(const struct text_reader *reader,
                                                     const char *format, ...);

#endif
