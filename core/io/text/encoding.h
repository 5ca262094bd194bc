/* Telling a file's encoding from its first bytes, and converting to UTF-8. Messages name no file.
 */
#ifndef MOLT_CORE_IO_TEXT_ENCODING_H
#define MOLT_CORE_IO_TEXT_ENCODING_H

#include "core/io/text/bytes.h"
#include "core/io/text/slice.h"

struct decoder;

bool encoding_exists(const char *name);

/* It takes `bytes` over, even if it fails. A byte-order mark outranks `encoding`, which may be
 * NULL. Archives are refused by name. */
molt_status decoder_open(struct bytes *bytes, const char *encoding, struct decoder **decoder,
                         molt_error *error);

/*
 * Reads up to `capacity` bytes, which must be at least 16, and none only at the end. Where the
 * encoding is UTF-8 or is not known, they pass unchecked.
 */
molt_status decoder_read(struct decoder *decoder, char *buffer, size_t capacity, size_t *count,
                         molt_error *error);

/*
 * Checks a line that is not all ASCII. With nothing to say otherwise, the first such line decides
 * between UTF-8 and Windows-1252; the latter's lines are converted, and last until the next call.
 */
molt_status decoder_check_line(struct decoder *decoder, struct slice *line, molt_error *error);

/* Whether lines that are valid UTF-8 are known to pass decoder_check_line as they are. */
bool decoder_passes_utf8(const struct decoder *decoder);

/* Whether Windows-1252 has been assumed. */
bool decoder_guessed(const struct decoder *decoder);

/* Whether any line has decided on the encoding, or none has to. The former can be taken back. */
bool decoder_has_decided(const struct decoder *decoder);
void decoder_undo_decision(struct decoder *decoder);

/* The length of the byte-order mark that it has skipped. */
size_t decoder_mark_bytes(const struct decoder *decoder);

/* As bytes_seekable_size, but also 0 where bytes are converted before they are cut into lines. */
uint64_t decoder_seekable_size(const struct decoder *decoder);
molt_status decoder_seek(struct decoder *decoder, uint64_t offset, molt_error *error);

const struct bytes *decoder_bytes(const struct decoder *decoder);
void decoder_close(struct decoder *decoder);

bool is_utf8(struct slice text);

#endif
