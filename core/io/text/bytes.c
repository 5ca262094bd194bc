#include "core/io/text/bytes.h"

#include "support/c_locale.h"
#include "support/error.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

struct bytes {
    int descriptor;
    bool owned, gzipped, inside_member, exhausted;
    bool is_followed, is_regular;
    uint64_t size, position;
    struct waiting waiting;
    pthread_t opener;
    z_stream stream; /* its input is the unread part of `packed`, also for a plain file */
    unsigned char packed[1 << 16];
};

bool bytes_await(const struct bytes *bytes, int milliseconds)
{
    if (!bytes->is_regular)
        return poll(&(struct pollfd){bytes->descriptor, POLLIN, 0}, 1, milliseconds) > 0;
    struct stat file;
    for (bool waited = false;; waited = true) {
        if (fstat(bytes->descriptor, &file) != 0 ||
            file.st_size != lseek(bytes->descriptor, 0, SEEK_CUR))
            return true;
        if (waited || !milliseconds)
            return false;
        poll(NULL, 0, milliseconds);
    }
}

bool bytes_ended(const struct bytes *bytes)
{
    return bytes->exhausted;
}

/* False if the caller has said stop while a pipe was silent. */
static bool wait_for_pipe(const struct bytes *bytes)
{
    if (bytes->is_regular || bytes->exhausted || !bytes->waiting.report ||
        !pthread_equal(bytes->opener, pthread_self()))
        return true;
    while (!bytes_await(bytes, BYTES_PAUSE))
        if (!bytes->waiting.report(bytes->waiting.context, -1))
            return false;
    return true;
}

static molt_status read_some(struct bytes *bytes, void *buffer, size_t capacity, size_t *count,
                             molt_error *error)
{
    ssize_t result = 0;
    *count = 0;
    if (bytes->is_followed && !bytes_await(bytes, 0))
        return MOLT_OK;
    if (!bytes->is_followed && !wait_for_pipe(bytes))
        return error_from_status(error, MOLT_ERROR_STOPPED);
    while (!bytes->exhausted && (result = read(bytes->descriptor, buffer, capacity)) < 0)
        if (errno != EINTR)
            return error_set(error, MOLT_ERROR_IO, "cannot read: %s", c_strerror(errno));
    *count = (size_t)result;
    bytes->position += *count;
    bytes->exhausted = !result;
    if (!result && bytes->is_followed && bytes->is_regular)
        return error_set(error, MOLT_ERROR_INPUT,
                         "the file has become shorter while it was followed");
    return MOLT_OK;
}

/* Refills `packed`, which must be used up, with at least `least` bytes unless the file ends. */
static molt_status refill(struct bytes *bytes, size_t least, molt_error *error)
{
    z_stream *stream = &bytes->stream;
    stream->next_in = bytes->packed;
    while (stream->avail_in < least && !bytes->exhausted) {
        size_t count = 0;
        molt_status status = read_some(bytes, bytes->packed + stream->avail_in,
                                       sizeof bytes->packed - stream->avail_in, &count, error);
        if (status < 0)
            return status;
        stream->avail_in += (uInt)count;
    }
    return MOLT_OK;
}

static molt_status start(struct bytes *bytes, molt_error *error)
{
    struct stat file;
    bytes->is_regular = fstat(bytes->descriptor, &file) == 0 && S_ISREG(file.st_mode);
    bytes->size = bytes->is_regular ? (uint64_t)file.st_size : 0;
    molt_status status = refill(bytes, 2, error);
    if (status < 0 || bytes->stream.avail_in < 2 || memcmp(bytes->packed, "\x1f\x8b", 2) != 0)
        return status;
    if (inflateInit2(&bytes->stream, 16 + MAX_WBITS) != Z_OK)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    bytes->gzipped = true;
    return MOLT_OK;
}

static molt_status start_following(struct bytes *bytes, bool (*goes_on)(void *context),
                                   void *context, molt_error *error)
{
    enum {
        LONGEST_MARK = 4 /* of byte order */
    };
    struct stat file;
    bytes->is_regular = fstat(bytes->descriptor, &file) == 0 && S_ISREG(file.st_mode);
    bytes->is_followed = true;
    z_stream *stream = &bytes->stream;
    stream->next_in = bytes->packed;
    while (stream->avail_in < LONGEST_MARK && !bytes->exhausted && goes_on(context)) {
        size_t count = 0;
        bytes_await(bytes, BYTES_PAUSE);
        const molt_status status =
            read_some(bytes, bytes->packed + stream->avail_in,
                      sizeof bytes->packed - stream->avail_in, &count, error);
        if (status < 0)
            return status;
        stream->avail_in += (uInt)count;
    }
    if (stream->avail_in >= 2 && memcmp(bytes->packed, "\x1f\x8b", 2) == 0)
        return error_set(error, MOLT_ERROR_INPUT,
                         "--follow cannot read gzip; pipe it through zcat");
    return MOLT_OK;
}

molt_status bytes_open(const char *path, bool (*goes_on)(void *context), void *context,
                       struct waiting waiting, struct bytes **result, molt_error *error)
{
    struct bytes *bytes = calloc(1, sizeof *bytes);
    if (!bytes)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    bytes->waiting = waiting;
    bytes->opener = pthread_self();
    bytes->owned = strcmp(path, "-") != 0;
    bytes->descriptor = bytes->owned ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    molt_status status = bytes->descriptor < 0
                             ? error_set(error, MOLT_ERROR_IO, "cannot open: %s", c_strerror(errno))
                         : goes_on ? start_following(bytes, goes_on, context, error)
                                   : start(bytes, error);
    if (status < 0)
        bytes_close(bytes);
    else
        *result = bytes;
    return status;
}

/* One step of unpacking. A file may hold several members, and zeros may pad its end. */
static molt_status unpack(struct bytes *bytes, molt_error *error)
{
    z_stream *stream = &bytes->stream;
    if (!bytes->inside_member && !*stream->next_in) {
        stream->next_in++;
        stream->avail_in--;
        return MOLT_OK;
    }
    int result = inflate(stream, Z_NO_FLUSH);
    bytes->inside_member = result != Z_STREAM_END;
    if (result == Z_STREAM_END)
        result = inflateReset(stream);
    if (result == Z_OK)
        return MOLT_OK;
    if (result == Z_MEM_ERROR)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    if (result == Z_BUF_ERROR)
        return error_set(error, MOLT_ERROR_INPUT, "the gzip data is truncated");
    return error_set(error, MOLT_ERROR_INPUT, "the gzip data is corrupt (%s)",
                     stream->msg ? stream->msg : "no cause given");
}

molt_status bytes_read(struct bytes *bytes, char *buffer, size_t capacity, size_t *count,
                       molt_error *error)
{
    z_stream *stream = &bytes->stream;
    if (!bytes->gzipped) {
        if (!stream->avail_in)
            return read_some(bytes, buffer, capacity, count, error);
        *count = size_min(capacity, stream->avail_in);
        memcpy(buffer, stream->next_in, *count);
        stream->next_in += *count;
        stream->avail_in -= (uInt)*count;
        return MOLT_OK;
    }
    uInt room = (uInt)size_min(capacity, 1U << 30);
    stream->next_out = (unsigned char *)buffer;
    stream->avail_out = room;
    molt_status status = MOLT_OK;
    while (status == MOLT_OK && stream->avail_out == room) {
        if (!stream->avail_in)
            status = refill(bytes, 1, error);
        if (status < 0 || (!stream->avail_in && !bytes->inside_member))
            break;
        status = unpack(bytes, error);
    }
    *count = room - stream->avail_out;
    return status;
}

uint64_t bytes_seekable_size(const struct bytes *bytes)
{
    return bytes->owned && !bytes->gzipped ? bytes->size : 0;
}

molt_status bytes_seek(struct bytes *bytes, uint64_t offset, molt_error *error)
{
    if (lseek(bytes->descriptor, (off_t)offset, SEEK_SET) < 0)
        return error_set(error, MOLT_ERROR_IO, "cannot seek: %s", c_strerror(errno));
    bytes->position = offset;
    bytes->stream.avail_in = 0;
    bytes->exhausted = false;
    return MOLT_OK;
}

double bytes_progress(const struct bytes *bytes)
{
    if (!bytes->size)
        return -1;
    return bytes->position >= bytes->size ? 1 : (double)bytes->position / (double)bytes->size;
}

void bytes_close(struct bytes *bytes)
{
    if (!bytes)
        return;
    if (bytes->gzipped)
        inflateEnd(&bytes->stream);
    if (bytes->owned && bytes->descriptor >= 0)
        close(bytes->descriptor);
    free(bytes);
}
