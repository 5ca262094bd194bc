/* Numbers as files spell them, read the same way in every locale. */
#ifndef MOLT_CORE_IO_TEXT_NUMBER_H
#define MOLT_CORE_IO_TEXT_NUMBER_H

#include "core/io/text/slice.h"

/* A time or a length of time, in billionths of its unit, so that decimal fractions are exact. */
__extension__ typedef __int128 ticks;

enum {
    TICKS_PER_UNIT = 1000000000
};

/* Where the unit is the second. */
#define TICKS_PER_DAY ((ticks)86400 * TICKS_PER_UNIT)

/* Later than any time. */
#define END_OF_TIME ((ticks)1 << 126)

/* Its value is digits * 10^exponent. */
struct decimal {
    ticks digits; /* the first 30 that count */
    int exponent;
    bool negative;
};

/* Only the plain spelling: no sign, and no zero in front. */
bool number_parse_id(struct slice text, uint64_t *id);

/*
 * `mark` is '.' or ','. The other one, a space or an apostrophe may group thousands. A sign and an
 * exponent are allowed.
 */
bool number_parse(struct slice text, char mark, struct decimal *number);

/* Whether it is a number under either mark. */
bool is_number(struct slice text);

/* Its value if it is one, with the point tried first, or else NaN. */
double number_value(struct slice text);

/* The one mark under which the text is a number, or 0 if that is both or neither. */
char number_mark_shown(struct slice text);

/* Correctly rounded. Infinite where it is too large. */
double decimal_to_double(struct decimal number);

/* Rounded down. False from 10^20 units on. */
bool decimal_to_ticks(struct decimal number, ticks *result);

/*
 * The same for the shortest decimal that is read as this double. The double nearest to 0.3 is less
 * than 0.3, and would fall into the batch before. False for NaN too.
 */
bool double_to_ticks(double real, ticks *result);

/* Rounds towards minus infinity. `step` must be positive. */
static inline ticks ticks_round_down(ticks time, ticks step)
{
    ticks rest = time % step;
    return time - (rest < 0 ? rest + step : rest);
}

struct time_text {
    char text[48];
};

/* In units, with as many decimals as it takes. */
struct time_text ticks_text(ticks time);

#endif
