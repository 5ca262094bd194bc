#include "core/io/text/encoding.h"

#include "support/c_locale.h"
#include "support/error.h"
#include "support/grow.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>

enum decoding {
    DECODING_UNDECIDED, /* only ASCII so far */
    DECODING_UTF8,
    DECODING_STREAM, /* `converter` takes all bytes */
    DECODING_GUESSED /* `converter` takes single lines */
};

struct decoder {
    struct bytes *bytes;
    enum decoding decoding;
    iconv_t converter;
    char encoding[40];
    char *line;
    size_t line_capacity, mark_bytes;
    size_t next, end; /* the unread part of `raw` */
    char raw[1 << 14];
};

struct signature {
    const char *bytes;
    size_t length;
    const char *name;
};

static const struct signature byte_order_marks[] = {
    {"\xef\xbb\xbf", 3, "UTF-8"}, {"\xff\xfe\0\0", 4, "UTF-32LE"}, {"\0\0\xfe\xff", 4, "UTF-32BE"},
    {"\xff\xfe", 2, "UTF-16LE"},  {"\xfe\xff", 2, "UTF-16BE"},
};

static const struct signature containers[] = {
    {"PK\3\4", 4, "a zip archive, or a spreadsheet such as Excel's"},
    {"\xd0\xcf\x11\xe0", 4, "an old Excel spreadsheet"},
    {"BZh91AY", 7, "packed with bzip2"},
    {"\3757zXZ", 5, "packed with xz"},
    {"\x28\xb5\x2f\xfd", 4, "packed with zstd"},
    {"\x1f\x8b", 2, "gzipped twice"},
    {"PAR1\x15", 5, "a Parquet table"},
    {"ARROW1\0", 7, "an Arrow or Feather table"},
    {"SQLite format 3\0", 16, "an SQLite database"},
    {"\x89HDF", 4, "an HDF5 file"},
    {"\x80\2", 2, "a Python pickle"},
    {"\x80\3", 2, "a Python pickle"},
    {"\x80\4", 2, "a Python pickle"},
    {"\x80\5", 2, "a Python pickle"},
    {"\x93NUMPY", 6, "a NumPy array"},
    {"MATLAB 5.0 MAT", 14, "a MATLAB file"},
    {"MATLAB 7.3 MAT", 14, "a MATLAB file"},
    {"X\n\0\0\0", 5, "R's saved data"},
    {"RDX2\n", 5, "R's saved data"},
    {"RDX3\n", 5, "R's saved data"},
    {"\xe2\x9b\xbe gt\1", 7, "a graph-tool file"},
    {"%PDF-", 5, "a PDF document"},
};

static bool open_converter(const char *encoding, iconv_t *converter)
{
    *converter = c_iconv_open("UTF-8", encoding);
    return (intptr_t)*converter != -1;
}

bool encoding_exists(const char *name)
{
    iconv_t converter;
    /* A suffix such as "//IGNORE" would drop characters in silence. */
    if (!*name || strchr(name, '/') || !open_converter(name, &converter))
        return false;
    iconv_close(converter);
    return true;
}

static const struct signature *find_signature(const struct decoder *decoder,
                                              const struct signature *signatures, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (decoder->end >= signatures[i].length &&
            memcmp(decoder->raw, signatures[i].bytes, signatures[i].length) == 0)
            return &signatures[i];
    return NULL;
}

/* Digits, delimiters and line ends are ASCII, so in UTF-16 their zero bytes lie to one side. */
static const char *unmarked_utf16(const struct decoder *decoder)
{
    size_t little = 0, big = 0, units = decoder->end / 2;
    for (size_t i = 0; i < units; i++) {
        char first = decoder->raw[2 * i], second = decoder->raw[2 * i + 1];
        if (!first && !second)
            return NULL;
        little += !second;
        big += !first;
    }
    size_t most = size_max(little, big);
    if (most < 2 || most * 8 < units || size_min(little, big) * 4 > most)
        return NULL;
    return little > big ? "UTF-16LE" : "UTF-16BE";
}

/* Adds to `raw`. Returns MOLT_UNCHANGED at the end of the file. */
static molt_status read_raw(struct decoder *decoder, molt_error *error)
{
    decoder->end -= decoder->next;
    memmove(decoder->raw, decoder->raw + decoder->next, decoder->end);
    decoder->next = 0;
    size_t count = 0;
    molt_status status = bytes_read(decoder->bytes, decoder->raw + decoder->end,
                                    sizeof decoder->raw - decoder->end, &count, error);
    decoder->end += count;
    return status < 0 || count ? status : MOLT_UNCHANGED;
}

static molt_status choose_decoding(struct decoder *decoder, const char *encoding, molt_error *error)
{
    molt_status status = MOLT_OK;
    while (status == MOLT_OK && decoder->end < 512)
        status = read_raw(decoder, error);
    if (status < 0)
        return status;
    const struct signature *found = find_signature(decoder, containers, COUNT_OF(containers));
    if (found)
        return error_set(error, MOLT_ERROR_INPUT, "this is %s, not text; unpack or export it first",
                         found->name);
    if (decoder->end > 262 && memcmp(decoder->raw + 256, "\0ustar", 6) == 0)
        return error_set(error, MOLT_ERROR_INPUT, "this is a tar archive; unpack it first");

    found = find_signature(decoder, byte_order_marks, COUNT_OF(byte_order_marks));
    if (found) {
        decoder->next = decoder->mark_bytes = found->length;
        encoding = found->name;
    } else if (!encoding || !*encoding) {
        encoding = unmarked_utf16(decoder);
    }
    if (!encoding)
        return MOLT_OK;
    snprintf(decoder->encoding, sizeof decoder->encoding, "%s", encoding);
    if (slice_among(slice_of(encoding), "utf-8 utf8"))
        decoder->decoding = DECODING_UTF8;
    else if (open_converter(encoding, &decoder->converter))
        decoder->decoding = DECODING_STREAM;
    else
        return error_set(error, MOLT_ERROR_ARGUMENT, "unknown encoding '%s'", encoding);
    return MOLT_OK;
}

molt_status decoder_open(struct bytes *bytes, const char *encoding, struct decoder **result,
                         molt_error *error)
{
    struct decoder *decoder = calloc(1, sizeof *decoder);
    if (!decoder) {
        bytes_close(bytes);
        return error_from_status(error, MOLT_ERROR_MEMORY);
    }
    decoder->bytes = bytes;
    const molt_status status = choose_decoding(decoder, encoding, error);
    if (status < 0)
        decoder_close(decoder);
    else
        *result = decoder;
    return status;
}

static molt_status convert(struct decoder *decoder, char *buffer, size_t capacity, size_t *count,
                           molt_error *error)
{
    for (;;) {
        char *from = decoder->raw + decoder->next, *to = buffer;
        size_t left = decoder->end - decoder->next, room = capacity;
        bool invalid =
            iconv(decoder->converter, &from, &left, &to, &room) == SIZE_MAX && errno == EILSEQ;
        decoder->next = decoder->end - left;
        /* What came before a fault goes out first, so that the fault gets its own line number. */
        *count = capacity - room;
        if (*count)
            return MOLT_OK;
        if (invalid)
            return error_set(error, MOLT_ERROR_INPUT,
                             "this is not valid %s; name the right encoding with --encoding",
                             decoder->encoding);
        molt_status status = read_raw(decoder, error);
        if (status < 0)
            return status;
        if (status == MOLT_UNCHANGED && !bytes_ended(decoder->bytes))
            return MOLT_OK;
        if (status == MOLT_UNCHANGED && left)
            return error_set(error, MOLT_ERROR_INPUT, "the file ends inside a %s character",
                             decoder->encoding);
        if (status == MOLT_UNCHANGED) {
            /* Some converters hold a letter back, in case an accent follows. */
            iconv(decoder->converter, NULL, NULL, &to, &room);
            *count = capacity - room;
            return MOLT_OK;
        }
    }
}

molt_status decoder_read(struct decoder *decoder, char *buffer, size_t capacity, size_t *count,
                         molt_error *error)
{
    if (decoder->decoding == DECODING_STREAM)
        return convert(decoder, buffer, capacity, count, error);
    if (decoder->next == decoder->end)
        return bytes_read(decoder->bytes, buffer, capacity, count, error);
    *count = size_min(capacity, decoder->end - decoder->next);
    memcpy(buffer, decoder->raw + decoder->next, *count);
    decoder->next += *count;
    return MOLT_OK;
}

bool is_utf8(struct slice text)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    while (text.start < text.end) {
        uint32_t code = (unsigned char)*text.start++;
        if (code < 0x80)
            continue;
        size_t following = code >= 0xf0 ? 3 : code >= 0xe0 ? 2 : 1;
        if (code < 0xc0 || code > 0xf4 || slice_length(text) < following)
            return false;
        code &= 0x3fU >> following;
        for (size_t i = 0; i < following; i++, text.start++) {
            if ((*text.start & 0xc0) != 0x80)
                return false;
            code = code << 6 | (*text.start & 0x3f);
        }
        if (code < least[following] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
            return false;
    }
    return true;
}

molt_status decoder_check_line(struct decoder *decoder, struct slice *line, molt_error *error)
{
    if (decoder->decoding == DECODING_STREAM)
        return MOLT_OK;
    bool valid = is_utf8(*line);
    if (decoder->decoding == DECODING_UNDECIDED) {
        bool guess = !valid && open_converter("CP1252", &decoder->converter);
        decoder->decoding = guess ? DECODING_GUESSED : DECODING_UTF8;
    }
    if (decoder->decoding == DECODING_UTF8)
        return valid ? MOLT_OK
                     : error_set(error, MOLT_ERROR_INPUT,
                                 "this line is not valid UTF-8, as the file so far was; if all of "
                                 "it is in another encoding, name that with --encoding");
    if (valid)
        return error_set(error, MOLT_ERROR_INPUT,
                         "this line is UTF-8, but an earlier one is not; if all of the file is in "
                         "one encoding, name that with --encoding");

    size_t left = slice_length(*line), room = 3 * left;
    if (!grow_array(&decoder->line, &decoder->line_capacity, room, 1))
        return error_from_status(error, MOLT_ERROR_MEMORY);
    char *from = (char *)line->start, *to = decoder->line;
    if (iconv(decoder->converter, &from, &left, &to, &room) == SIZE_MAX)
        return error_set(error, MOLT_ERROR_INPUT,
                         "this is neither UTF-8 nor Windows-1252; name the encoding with "
                         "--encoding, such as cp1251 or shift_jis");
    *line = (struct slice){decoder->line, to};
    return MOLT_OK;
}

bool decoder_passes_utf8(const struct decoder *decoder)
{
    return decoder->decoding == DECODING_UTF8 || decoder->decoding == DECODING_STREAM;
}

bool decoder_guessed(const struct decoder *decoder)
{
    return decoder->decoding == DECODING_GUESSED;
}

bool decoder_has_decided(const struct decoder *decoder)
{
    return decoder->decoding != DECODING_UNDECIDED;
}

void decoder_undo_decision(struct decoder *decoder)
{
    if (decoder->decoding == DECODING_GUESSED)
        iconv_close(decoder->converter);
    decoder->decoding = DECODING_UNDECIDED;
}

size_t decoder_mark_bytes(const struct decoder *decoder)
{
    return decoder->mark_bytes;
}

uint64_t decoder_seekable_size(const struct decoder *decoder)
{
    return decoder->decoding == DECODING_STREAM ? 0 : bytes_seekable_size(decoder->bytes);
}

molt_status decoder_seek(struct decoder *decoder, uint64_t offset, molt_error *error)
{
    decoder->next = decoder->end = 0;
    return bytes_seek(decoder->bytes, offset, error);
}

const struct bytes *decoder_bytes(const struct decoder *decoder)
{
    return decoder->bytes;
}

void decoder_close(struct decoder *decoder)
{
    if (!decoder)
        return;
    if (decoder->decoding == DECODING_STREAM || decoder->decoding == DECODING_GUESSED)
        iconv_close(decoder->converter);
    bytes_close(decoder->bytes);
    free(decoder->line);
    free(decoder);
}
