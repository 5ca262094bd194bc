/* Building short messages: bounded appends, readable quantities, and "did you mean". */
#ifndef MOLT_SUPPORT_TEXT_H
#define MOLT_SUPPORT_TEXT_H

#include <stddef.h>

/* Appends to the string in `buffer`, cutting off what does not fit. */
__attribute__((format(printf, 3, 4))) void text_append(char *buffer, size_t capacity,
                                                       const char *format, ...);

/* Returned by value, so that it can stand in an argument list: `text_seconds(1.5).text`. */
struct short_text {
    char text[32];
};

struct short_text text_seconds(double seconds); /* "1.5 ms" */
struct short_text text_bytes(double bytes);     /* "12.3 MiB" */
struct short_text text_count(double count);     /* "4.2M" */

/* In the fewest digits, from 15 on, that read back as the same number. */
struct short_text text_exact_real(double value);

/*
 * Of the candidates that `word` could be a slip for, or the start of, the one that takes the fewest
 * edits to reach, ignoring case. NULL if there is none. A candidate that is NULL is passed over.
 */
const char *text_nearest(const char *word, const char *const *candidates, size_t count);

struct suggestion {
    char text[160];
};

/* "; did you mean 'nearest'?", or nothing for NULL. */
struct suggestion text_suggestion(const char *nearest);

#endif
