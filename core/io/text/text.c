#include "core/io/text/text.h"

#include "core/io/text/encoding.h"
#include "support/c_locale.h"
#include "support/error.h"
#include "support/grow.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    READ_BYTES = 1 << 17,
    DOS_END_OF_FILE = 0x1a
};

static molt_status locate(const struct text_reader *reader, uint64_t line, molt_status status,
                          molt_error *error)
{
    if (line && reader->counts_rows)
        return error_prefix(error, status, "%s: row %" PRIu64 ": ", reader->name, line);
    if (line)
        return error_prefix(error, status, "%s:%" PRIu64 ": ", reader->name, line);
    return error_prefix(error, status, "%s: ", reader->name);
}

molt_status text_fail(const struct text_reader *reader, uint64_t line, molt_error *error,
                      const char *format, ...)
{
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        c_vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
    }
    return locate(reader, line, MOLT_ERROR_INPUT, error);
}

enum {
    NOTE_BYTES = 2048
};

void notes_warn(struct notes notes, const char *format, ...)
{
    char line[NOTE_BYTES] = "warning: ";
    const size_t used = strlen(line);
    va_list arguments;
    va_start(arguments, format);
    c_vsnprintf(line + used, sizeof line - used, format, arguments);
    va_end(arguments);
    if (notes.warn)
        notes.warn(notes.context, line);
    else
        notes_write(notes, line);
}

__attribute__((format(printf, 3, 0))) static void word_note(char line[NOTE_BYTES], const char *name,
                                                            const char *format, va_list arguments)
{
    const int used = snprintf(line, NOTE_BYTES, "%.1000s: ", name);
    c_vsnprintf(line + used, NOTE_BYTES - (size_t)used, format, arguments);
}

void text_note(const struct text_reader *reader, const char *format, ...)
{
    char line[NOTE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    word_note(line, reader->name, format, arguments);
    va_end(arguments);
    notes_write(reader->notes, line);
}

void text_warn(const struct text_reader *reader, const char *format, ...)
{
    char line[NOTE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    word_note(line, reader->name, format, arguments);
    va_end(arguments);
    notes_warn(reader->notes, "%s", line);
}

static bool goes_on(void *context)
{
    struct text_reader *reader = context;
    reader->is_stopped |= reader->notes.waiting && !reader->notes.waiting(reader->notes.context);
    return !reader->is_stopped;
}

static molt_status open_text(struct text_reader *reader, const char *path, const char *encoding,
                             const struct notes *notes, bool follows, molt_error *error)
{
    *reader = (struct text_reader){.line_limit = TEXT_LINE_LIMIT};
    if (notes)
        reader->notes = *notes;
    reader->name = strdup(strcmp(path, "-") == 0 ? "standard input" : path);
    if (!reader->name || !grow_array(&reader->buffer, &reader->capacity, (size_t)2 * READ_BYTES, 1))
        return error_from_status(error, MOLT_ERROR_MEMORY);
    memset(reader->buffer, 0, TEXT_SLACK);
    struct bytes *bytes;
    reader->is_followed = follows;
    molt_status status =
        bytes_open(path, follows ? goes_on : NULL, reader,
                   (struct waiting){reader->notes.reading, reader->notes.context}, &bytes, error);
    if (status == MOLT_OK)
        status = decoder_open(bytes, encoding, &reader->decoder, error);
    if (status < 0)
        return locate(reader, 0, status, error);
    reader->dropped = decoder_mark_bytes(reader->decoder);
    return status;
}

molt_status text_open(struct text_reader *reader, const char *path, const char *encoding,
                      const struct notes *notes, molt_error *error)
{
    return open_text(reader, path, encoding, notes, false, error);
}

molt_status text_follow(struct text_reader *reader, const char *path, const char *encoding,
                        const struct notes *notes, molt_error *error)
{
    return open_text(reader, path, encoding, notes, true, error);
}

molt_status text_stand_in(struct text_reader *reader, const char *name, uint64_t row_count,
                          struct notes notes, molt_error *error)
{
    *reader = (struct text_reader){
        .name = strdup(name), .notes = notes, .counts_rows = true, .row_count = row_count};
    return error_from_status(error, reader->name ? MOLT_OK : MOLT_ERROR_MEMORY);
}

bool text_await(struct text_reader *reader, bool for_ever)
{
    while (goes_on(reader)) {
        if (bytes_await(decoder_bytes(reader->decoder), BYTES_PAUSE))
            return true;
        if (!for_ever)
            break;
    }
    return false;
}

void text_close(struct text_reader *reader)
{
    decoder_close(reader->decoder);
    free(reader->buffer);
    free(reader->name);
    *reader = (struct text_reader){0};
}

/* Drops what lies before the current line and the pin, and reads more. */
static molt_status refill(struct text_reader *reader, molt_error *error)
{
    size_t dropped = reader->pinned ? reader->pin.offset : reader->current.offset;
    if (dropped) {
        reader->dropped += dropped;
        reader->end -= dropped;
        memmove(reader->buffer, reader->buffer + dropped, reader->end + 1);
        reader->current.offset -= dropped;
        reader->next.offset -= dropped;
        reader->pin.offset = 0;
    }
    if (reader->end > TEXT_HOLD_LIMIT)
        return error_set(error, MOLT_ERROR_LIMIT, "more than %d MiB would have to be held at once",
                         TEXT_HOLD_LIMIT >> 20);
    if (!grow_array(&reader->buffer, &reader->capacity, reader->end + READ_BYTES + TEXT_SLACK, 1))
        return error_from_status(error, MOLT_ERROR_MEMORY);
    size_t count = 0;
    if (!reader->failure)
        reader->failure = decoder_read(reader->decoder, reader->buffer + reader->end, READ_BYTES,
                                       &count, &reader->cause);
    if (!reader->failure) {
        reader->end += count;
        reader->exhausted =
            !count && (!reader->is_followed || bytes_ended(decoder_bytes(reader->decoder)));
    }
    if (reader->is_followed)
        goes_on(reader);
    else if (reader->notes.reading &&
             !reader->notes.reading(reader->notes.context, text_progress(reader)))
        reader->failure = error_from_status(&reader->cause, MOLT_ERROR_STOPPED);
    memset(reader->buffer + reader->end, 0, TEXT_SLACK);
    return reader->failure ? error_set(error, reader->failure, "%s", reader->cause.message)
                           : MOLT_OK;
}

/* Finds how long the current line is when it runs through the next line end, and moves past it. */
static molt_status find_end(struct text_reader *reader, size_t *length, molt_error *error)
{
    *length = reader->next.offset - reader->current.offset;
    for (;;) {
        const char *start = reader->buffer + reader->current.offset;
        const char *stop = start + *length + strcspn(start + *length, "\r\n");
        size_t left = (size_t)(reader->buffer + reader->end - stop);
        *length = (size_t)(stop - start);
        if (*length > reader->line_limit)
            return error_set(error, MOLT_ERROR_LIMIT,
                             "the line is longer than the limit of %zu MiB",
                             reader->line_limit >> 20);
        if (left && !*stop)
            return error_set(error, MOLT_ERROR_INPUT,
                             "a zero byte: the file is binary or damaged, or needs --encoding");
        /* A carriage return may be the first half of a line end. */
        if (reader->exhausted || left > (*stop == '\r')) {
            stop += (left > 0) + (left > 1 && stop[0] == '\r' && stop[1] == '\n');
            if (stop == text_at_hand(reader))
                return MOLT_UNCHANGED;
            text_skip_to(reader, stop, reader->next.lines + 1);
            return MOLT_OK;
        }
        molt_status status = refill(reader, error);
        if (status < 0)
            return status;
        if (!reader->exhausted && reader->end - reader->current.offset == *length + left)
            return MOLT_UNCHANGED; /* the rest of a followed line has yet to come */
    }
}

static molt_status check_line(struct text_reader *reader, struct slice *line, molt_error *error)
{
    if (line->start < line->end && line->end[-1] == DOS_END_OF_FILE)
        line->end--;
    unsigned char seen = 0;
    for (const char *at = line->start; at < line->end; at++) {
        unsigned char byte = (unsigned char)*at;
        seen |= byte;
        if (UNLIKELY(byte < ' ') && (byte < '\t' || byte > '\r'))
            return error_set(error, MOLT_ERROR_INPUT,
                             "the control character 0x%02x: the file is binary, not text", byte);
    }
    if (seen < 0x80)
        return MOLT_OK;
    molt_status status = decoder_check_line(reader->decoder, line, error);
    if (status == MOLT_OK && !reader->guess_noted && decoder_guessed(reader->decoder)) {
        reader->guess_noted = true;
        text_note(reader,
                  "line %" PRIu64
                  " is not UTF-8, so the file is read as Windows-1252; --encoding names another",
                  text_line(reader));
    }
    return status;
}

molt_status text_extend_line(struct text_reader *reader, struct slice *line, molt_error *error)
{
    uint64_t number = reader->next.lines + 1;
    size_t length = 0;
    molt_status status = find_end(reader, &length, error);
    if (status == MOLT_OK) {
        line->start = reader->buffer + reader->current.offset;
        line->end = line->start + length;
        status = check_line(reader, line, error);
    }
    return status < 0 ? locate(reader, number, status, error) : status;
}

molt_status text_next_line(struct text_reader *reader, struct slice *line, molt_error *error)
{
    if (UNLIKELY(reader->stop) && !reader->pinned && text_file_place(reader).offset >= reader->stop)
        return MOLT_UNCHANGED;
    reader->current = reader->next;
    return text_extend_line(reader, line, error);
}

void text_pin(struct text_reader *reader)
{
    reader->pin = reader->current;
    reader->pinned = true;
}

void text_rewind(struct text_reader *reader)
{
    reader->current = reader->next = reader->pin;
    reader->pinned = false;
}

uint64_t text_seekable_size(const struct text_reader *reader)
{
    return reader->is_followed ? 0 : decoder_seekable_size(reader->decoder);
}

molt_status text_seek(struct text_reader *reader, struct file_place place, uint64_t stop,
                      molt_error *error)
{
    reader->current = reader->next = (struct text_place){0, place.lines};
    reader->dropped = place.offset;
    reader->stop = stop;
    reader->end = 0;
    reader->pinned = reader->exhausted = false;
    memset(reader->buffer, 0, TEXT_SLACK);
    const molt_status status = decoder_seek(reader->decoder, place.offset, error);
    return status < 0 ? locate(reader, 0, status, error) : MOLT_OK;
}

/* It passes the rest of the line that the byte before the place is in, without checking that. */
molt_status text_seek_line(struct text_reader *reader, struct file_place place, uint64_t stop)
{
    if (place.offset <= decoder_mark_bytes(reader->decoder))
        return text_seek(reader, place, stop, NULL);
    size_t length;
    molt_status status =
        text_seek(reader, (struct file_place){place.offset - 1, place.lines}, stop, NULL);
    if (status >= 0)
        status = find_end(reader, &length, NULL);
    reader->next.lines = place.lines;
    return status;
}

double text_progress(const struct text_reader *reader)
{
    if (reader->counts_rows)
        return reader->row_count ? (double)reader->next.lines / (double)reader->row_count : 1;
    return reader->decoder ? bytes_progress(decoder_bytes(reader->decoder)) : -1;
}

static molt_status join_lines(struct text_reader *reader, char **text, size_t *length,
                              molt_error *error)
{
    size_t capacity = 0;
    for (;;) {
        struct slice line = slice_of("");
        molt_status status = text_next_line(reader, &line, error);
        if (status < 0)
            return status;
        if (*length > TEXT_HOLD_LIMIT)
            return error_set(error, MOLT_ERROR_LIMIT, "%s: larger than the limit of %d MiB",
                             reader->name, TEXT_HOLD_LIMIT >> 20);
        if (!grow_array(text, &capacity, *length + slice_length(line) + 1, 1))
            return error_from_status(error, MOLT_ERROR_MEMORY);
        if (status == MOLT_UNCHANGED) {
            (*text)[*length] = '\0';
            return MOLT_OK;
        }
        memcpy(*text + *length, line.start, slice_length(line));
        *length += slice_length(line);
        (*text)[(*length)++] = '\n';
    }
}

molt_status text_read_file(const char *path, const char *encoding, const struct notes *notes,
                           char **text, size_t *length, molt_error *error)
{
    struct text_reader reader;
    char *joined = NULL;
    size_t joined_length = 0;
    molt_status status = text_open(&reader, path, encoding, notes, error);
    reader.line_limit = TEXT_HOLD_LIMIT;
    if (status == MOLT_OK)
        status = join_lines(&reader, &joined, &joined_length, error);
    text_close(&reader);
    if (status < 0) {
        free(joined);
        return status;
    }
    *text = joined;
    if (length)
        *length = joined_length;
    return MOLT_OK;
}
