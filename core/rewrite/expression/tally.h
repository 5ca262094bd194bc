/* What the matches of a pattern add up to: whether there is one, or an aggregate of them. */
#ifndef MOLT_CORE_REWRITE_EXPRESSION_TALLY_H
#define MOLT_CORE_REWRITE_EXPRESSION_TALLY_H

#include "core/rewrite/expression/expression.h"
#include "support/sum.h"

enum tally_kind {
    TALLY_EXISTS,
    TALLY_COUNT,
    TALLY_SUM, /* from here on, each match brings a number */
    TALLY_AVERAGE,
    TALLY_MIN,
    TALLY_MAX,
    TALLY_KINDS
};

static inline const char *tally_name(enum tally_kind kind)
{
    static const char *const names[] = {"exists", "count", "sum", "avg", "min", "max"};
    return names[kind];
}

/* With only its kind set, it has no matches. */
struct tally {
    enum tally_kind kind;
    uint64_t count;
    union {
        struct sum sum; /* the order of matches differs by backend and rank, and must not show */
        molt_value extreme;
    };
};

static inline void tally_add_number(struct tally *tally, molt_value number)
{
    if (tally->kind < TALLY_MIN && number.kind == MOLT_INTEGER)
        sum_add_integer(&tally->sum, number.as.integer);
    else if (tally->kind < TALLY_MIN)
        sum_add_real(&tally->sum, number.as.real);
    else if (!tally->count || value_order(number, number) == ORDER_NONE ||
             value_order(number, tally->extreme) ==
                 (tally->kind == TALLY_MIN ? ORDER_LESS : ORDER_GREATER))
        tally->extreme = number;
}

/* Adds `count` matches, whose numbers come to `value`. Returns whether more could change it. */
static inline bool tally_add(struct tally *tally, uint64_t count, molt_value value)
{
    if (!count || (tally->kind >= TALLY_SUM && value.kind <= MOLT_NULL))
        return true;
    if (tally->kind >= TALLY_SUM)
        tally_add_number(tally, value_is_number(value) ? value : value_to_number(value));
    tally->count += count;
    return tally->kind != TALLY_EXISTS;
}

static inline molt_value tally_result(const struct tally *tally)
{
    if (tally->kind == TALLY_EXISTS)
        return value_boolean(tally->count);
    if (tally->kind == TALLY_COUNT || (tally->kind == TALLY_SUM && !tally->count))
        return molt_integer((int64_t)tally->count);
    if (!tally->count)
        return VALUE_NULL;
    if (tally->kind >= TALLY_MIN)
        return tally->extreme;
    int64_t integer;
    if (tally->kind == TALLY_SUM && sum_to_integer(&tally->sum, &integer))
        return molt_integer(integer);
    return molt_real(sum_to_real(&tally->sum) /
                     (tally->kind == TALLY_AVERAGE ? (double)tally->count : 1));
}

#endif
