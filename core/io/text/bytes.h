/* The bytes of a file or a pipe, unpacked where they are gzipped. Messages name no file. */
#ifndef MOLT_CORE_IO_TEXT_BYTES_H
#define MOLT_CORE_IO_TEXT_BYTES_H

#include "support/common.h"

#include <molt/status.h>

struct bytes;

enum {
    BYTES_PAUSE = 20 /* milliseconds between two looks at an input that has nothing yet */
};

/*
 * Optional. While a pipe is silent, `report` hears an unknown share on the thread that opened it.
 * False fails the read with MOLT_ERROR_STOPPED.
 */
struct waiting {
    bool (*report)(void *context, double share);
    void *context;
};

/*
 * "-" is standard input, which is left open at the end. Unless `goes_on` is NULL, the input is
 * followed: a file may grow and so has no end, and reading gives what has arrived, which may be
 * nothing. Opening then waits for the first bytes, for as long as `goes_on` says so.
 */
molt_status bytes_open(const char *path, bool (*goes_on)(void *context), void *context,
                       struct waiting waiting, struct bytes **bytes, molt_error *error);

/* Waits so long at most, and returns whether there is something to read, or the end. */
bool bytes_await(const struct bytes *bytes, int milliseconds);

bool bytes_ended(const struct bytes *bytes);

/* Reads up to `capacity` bytes, and none only at the end. Damaged or cut-off gzip is an error. */
molt_status bytes_read(struct bytes *bytes, char *buffer, size_t capacity, size_t *count,
                       molt_error *error);

/* The size of a regular file that is not gzipped, and otherwise 0. Only such a one can seek. */
uint64_t bytes_seekable_size(const struct bytes *bytes);
molt_status bytes_seek(struct bytes *bytes, uint64_t offset, molt_error *error);

/* The share of the file that has been read, or -1 for a pipe. */
double bytes_progress(const struct bytes *bytes);

void bytes_close(struct bytes *bytes);

#endif
