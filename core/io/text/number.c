#include "core/io/text/number.h"

#include "support/c_locale.h"
#include "support/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const ticks DIGITS_FULL = (ticks)INT64_C(100000000000000) * INT64_C(1000000000000000);

bool number_parse_id(struct slice text, uint64_t *id)
{
    if (text.start == text.end || (*text.start == '0' && slice_length(text) > 1))
        return false;
    uint64_t value = 0;
    for (const char *at = text.start; at < text.end; at++)
        if (!is_digit(*at) || __builtin_mul_overflow(value, 10, &value) ||
            __builtin_add_overflow(value, *at - '0', &value))
            return false;
    *id = value;
    return true;
}

static bool take(struct slice *text, const char *prefix)
{
    if (text->start == text->end || (*text->start | 32) != (*prefix | 32) ||
        !slice_starts(*text, prefix))
        return false;
    text->start += strlen(prefix);
    return true;
}

/* Whether there was a minus, in ASCII or as typeset. */
static bool take_sign(struct slice *text)
{
    return !take(text, "+") && (take(text, "-") || take(text, "\xe2\x88\x92"));
}

static size_t take_digits(struct slice *text, struct decimal *number, bool fraction)
{
    const char *start = text->start;
    for (; text->start < text->end && is_digit(*text->start); text->start++) {
        bool fits = number->digits < DIGITS_FULL;
        if (fits)
            number->digits = number->digits * 10 + (*text->start - '0');
        number->exponent += !fits - fraction;
    }
    return (size_t)(text->start - start);
}

static bool take_group_mark(struct slice *text, char mark)
{
    return take(text, mark == '.' ? "," : ".") || take(text, " ") || take(text, "'") ||
           take(text, "\xc2\xa0") || take(text, "\xe2\x80\xaf") || take(text, "\xe2\x80\x99");
}

bool number_parse(struct slice text, char mark, struct decimal *number)
{
    text = slice_trim(text);
    *number = (struct decimal){.negative = take_sign(&text)};
    size_t count = take_digits(&text, number, false);
    if (number->digits && count <= 3)
        while (take_group_mark(&text, mark))
            if (take_digits(&text, number, false) != 3)
                return false;
    if (take(&text, mark == '.' ? "." : ","))
        count += take_digits(&text, number, true);
    if (count && take(&text, "e")) {
        struct decimal power = {.negative = take_sign(&text)};
        if (!take_digits(&text, &power, false) || power.digits > 9999)
            return false;
        number->exponent += (int)(power.negative ? -power.digits : power.digits);
    }
    return count && text.start == text.end;
}

double number_value(struct slice text)
{
    struct decimal number;
    const bool parsed = number_parse(text, '.', &number) || number_parse(text, ',', &number);
    return parsed ? decimal_to_double(number) : NAN;
}

bool is_number(struct slice text)
{
    struct decimal number;
    return number_parse(text, '.', &number) || number_parse(text, ',', &number);
}

char number_mark_shown(struct slice text)
{
    struct decimal number;
    bool point = number_parse(text, '.', &number), comma = number_parse(text, ',', &number);
    return (char)(point == comma ? 0 : point ? '.' : ',');
}

/* Writes at least `least` digits so that they end at `end`, and returns where they start. */
static char *write_digits(char *end, ticks value, int least)
{
    for (; value || least > 0; value /= 10, least--)
        *--end = (char)('0' + (int)(value % 10));
    return end;
}

double decimal_to_double(struct decimal number)
{
    double value;
    if (number.digits < (ticks)1 << 53 && number.exponent <= 0 && number.exponent >= -22) {
        /* Both operands are exact, so the quotient is rounded once. */
        double scale = 1;
        for (int i = number.exponent; i < 0; i++)
            scale *= 10;
        value = (double)(int64_t)number.digits / scale;
    } else {
        char text[64];
        snprintf(text + 40, sizeof text - 40, "e%d", number.exponent);
        value = c_strtod(write_digits(text + 40, number.digits, 1), NULL);
    }
    return number.negative ? -value : value;
}

bool decimal_to_ticks(struct decimal number, ticks *result)
{
    ticks value = number.digits;
    bool inexact = false;
    int exponent = number.exponent + 9;
    for (; exponent > 0 && value && value < DIGITS_FULL; exponent--)
        value *= 10;
    for (; exponent < 0 && value; exponent++, value /= 10)
        inexact |= value % 10 != 0;
    *result = number.negative ? -value - inexact : value;
    return value < DIGITS_FULL;
}

static ticks power_of_ten(int exponent)
{
    static const int64_t low[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000};
    static const int64_t high[] = {1, 100000000, 10000000000000000};
    return (ticks)low[exponent % 8] * high[exponent / 8];
}

/*
 * What text_exact_real finds by printing and parsing, in integers: the first of 15, 16 and 17
 * digits that comes within half a step of the double. It must be from 10^-4 to below 10^15.
 */
static int64_t shortest_digits(double real, int *decimals)
{
    int shift;
    const int64_t steps = (int64_t)(frexp(real, &shift) * 0x1p53);
    shift = 53 - shift; /* a step is 2^-shift */
    const ticks half = (ticks)1 << (shift - 1);
    *decimals = shift > 11 ? (shift - 11) * 3 / 10 : 0;
    while (steps * power_of_ten(*decimals) >> shift < power_of_ten(14))
        ++*decimals;
    for (int digits = 15;; digits++, ++*decimals) {
        const ticks scale = power_of_ten(*decimals), exact = steps * scale;
        const ticks nearest = (exact + half - 1 + (exact >> shift & 1)) >> shift;
        const ticks miss = (nearest << shift) - exact;
        if (digits == 17 || 2 * (miss < 0 ? -miss : miss) < scale)
            return (int64_t)nearest;
    }
}

bool double_to_ticks(double real, ticks *result)
{
    const double size = fabs(real);
    if (size < 0x1p53 && real == (double)(int64_t)real) {
        *result = (ticks)(int64_t)real * TICKS_PER_UNIT;
        return true;
    }
    if (!(size >= 1e-4 && size < 1e15)) {
        struct decimal number;
        return isfinite(real) && number_parse(slice_of(text_exact_real(real).text), '.', &number) &&
               decimal_to_ticks(number, result);
    }
    int decimals;
    const int64_t digits = shortest_digits(size, &decimals);
    if (decimals <= 9) {
        *result = (real < 0 ? -digits : digits) * power_of_ten(9 - decimals);
    } else {
        const int64_t scale = (int64_t)power_of_ten(decimals - 9);
        *result = real < 0 ? -((digits + scale - 1) / scale) : digits / scale;
    }
    return true;
}

struct time_text ticks_text(ticks time)
{
    char digits[44] = "";
    char *end = digits + sizeof digits - 1, *fraction = end - 9;
    const char *start = write_digits(end, time < 0 ? -time : time, 10);
    while (end > fraction && end[-1] == '0')
        *--end = '\0';
    struct time_text result;
    snprintf(result.text, sizeof result.text, "%s%.*s%s%s", time < 0 ? "-" : "",
             (int)(fraction - start), start, *fraction ? "." : "", fraction);
    return result;
}
