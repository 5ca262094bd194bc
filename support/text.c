#include "support/text.h"

#include "support/ascii.h"
#include "support/c_locale.h"
#include "support/common.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void text_append(char *buffer, size_t capacity, const char *format, ...)
{
    size_t used = strlen(buffer);
    va_list arguments;
    va_start(arguments, format);
    c_vsnprintf(buffer + used, capacity - used, format, arguments);
    va_end(arguments);
}

static struct short_text scaled(double value, double step, const char *const *units, size_t count)
{
    size_t unit = 0;
    for (; unit + 1 < count && fabs(value) >= 999.5; unit++)
        value /= step;
    struct short_text result;
    if (fabs(value) >= 99.95)
        c_snprintf(result.text, sizeof result.text, "%.0f%s", value, units[unit]);
    else
        c_snprintf(result.text, sizeof result.text, "%.3g%s", value, units[unit]);
    return result;
}

struct short_text text_seconds(double seconds)
{
    static const char *const units[] = {" ns", " us", " ms", " s"};
    return scaled(seconds * 1e9, 1000, units, COUNT_OF(units));
}

struct short_text text_bytes(double bytes)
{
    static const char *const units[] = {" B", " KiB", " MiB", " GiB", " TiB"};
    return scaled(bytes, 1024, units, COUNT_OF(units));
}

struct short_text text_count(double count)
{
    static const char *const units[] = {"", "k", "M", "G", "T"};
    return scaled(count, 1000, units, COUNT_OF(units));
}

struct short_text text_exact_real(double value)
{
    struct short_text result;
    for (int digits = 15; digits <= 17; digits++) {
        c_snprintf(result.text, sizeof result.text, "%.*g", digits, value);
        if (c_strtod(result.text, NULL) == value)
            break;
    }
    return result;
}

/* Between the first 63 bytes of each. Swapping two neighbors is one edit. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t rows[3][64] = {{0}};
    const size_t a_length = strnlen(a, 63), b_length = strnlen(b, 63);
    for (size_t j = 0; j <= b_length; j++)
        rows[0][j] = j;
    for (size_t i = 0; i < a_length; i++) {
        const size_t *last = rows[i % 3], *before_last = rows[(i + 2) % 3];
        size_t *row = rows[(i + 1) % 3];
        row[0] = i + 1;
        for (size_t j = 0; j < b_length; j++) {
            const bool differ = ascii_lower(a[i]) != ascii_lower(b[j]);
            row[j + 1] = size_min(last[j] + differ, size_min(row[j], last[j + 1]) + 1);
            if (i && j && ascii_lower(a[i]) == ascii_lower(b[j - 1]) &&
                ascii_lower(a[i - 1]) == ascii_lower(b[j]))
                row[j + 1] = size_min(row[j + 1], before_last[j - 1] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

/* A slip changes at most one letter in three. */
static bool is_near(const char *word, const char *candidate, size_t distance)
{
    const size_t length = strlen(word);
    return 3 * distance <= size_max(length, strlen(candidate)) ||
           (length >= 3 && ascii_same_prefix(word, candidate, length));
}

const char *text_nearest(const char *word, const char *const *candidates, size_t count)
{
    const char *nearest = NULL;
    size_t least = SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        const size_t distance = candidates[i] ? edit_distance(word, candidates[i]) : SIZE_MAX;
        if (distance < least && is_near(word, candidates[i], distance)) {
            least = distance;
            nearest = candidates[i];
        }
    }
    return nearest;
}

struct suggestion text_suggestion(const char *nearest)
{
    struct suggestion suggestion = {""};
    if (nearest)
        text_append(suggestion.text, sizeof suggestion.text, "; did you mean '%.128s'?", nearest);
    return suggestion;
}
