#include "support/sum.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    DIGIT_BITS = 64,
    UNITS = 18 /* the place of whole numbers, which leaves room for the smallest double below */
};

static void add_digit(struct sum *sum, int place, uint64_t digit, bool negative)
{
    if (!digit)
        return;
    if (place > sum->top) {
        int rise = place - sum->top;
        for (int i = SUM_PLACES - 1; i >= 0; i--)
            sum->digits[i] = i >= rise ? sum->digits[i - rise] : 0;
        sum->top = place;
    }
    int depth = sum->top - place;
    if (depth < SUM_PLACES && negative)
        sum->digits[depth] -= digit;
    else if (depth < SUM_PLACES)
        sum->digits[depth] += digit;
}

void sum_add_integer(struct sum *sum, int64_t term)
{
    add_digit(sum, UNITS, term < 0 ? -(uint64_t)term : (uint64_t)term, term < 0);
}

void sum_add_real(struct sum *sum, double term)
{
    sum->has_reals = true;
    if (!isfinite(term)) {
        sum->not_finite += term;
        return;
    }
    uint64_t bits;
    memcpy(&bits, &term, sizeof bits);
    const int biased = (int)(bits << 1 >> DBL_MANT_DIG); /* 0 for a subnormal number */
    const uint64_t leading = UINT64_C(1) << (DBL_MANT_DIG - 1);
    const uint64_t mantissa = (bits & (leading - 1)) | (biased ? leading : 0);
    int lowest_bit = UNITS * DIGIT_BITS + (biased ? biased : 1) + DBL_MIN_EXP - 1 - DBL_MANT_DIG;
    int place = lowest_bit / DIGIT_BITS, shift = lowest_bit % DIGIT_BITS;
    const uint64_t high = shift ? mantissa >> (DIGIT_BITS - shift) : 0, low = mantissa << shift;
    if (term > 0 && high && (!sum->top || sum->top == place + 1)) { /* as most terms are */
        sum->top = place + 1;
        sum->digits[0] += high;
        sum->digits[1] += low;
        return;
    }
    add_digit(sum, place + 1, high, term < 0);
    add_digit(sum, place, low, term < 0);
}

bool sum_to_integer(const struct sum *sum, int64_t *integer)
{
    *integer = (int64_t)sum->digits[0];
    return !sum->has_reals && *integer == sum->digits[0];
}

double sum_to_real(const struct sum *sum)
{
    const int64_t whole = (int64_t)sum->digits[0];
    if (sum->top == UNITS && whole == sum->digits[0] && !sum->digits[1] && !sum->digits[2])
        return (double)whole + sum->not_finite;
    long double total = 0;
    for (int i = 0; i < SUM_PLACES; i++)
        total = total * 0x1p64L + (long double)sum->digits[i];
    return (double)ldexpl(total, (sum->top - (SUM_PLACES - 1) - UNITS) * DIGIT_BITS) +
           sum->not_finite;
}
