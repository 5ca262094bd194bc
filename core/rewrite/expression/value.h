/* Values of attributes and expressions. They mix as JavaScript's do, but integers keep 64 bits. */
#ifndef MOLT_CORE_REWRITE_EXPRESSION_VALUE_H
#define MOLT_CORE_REWRITE_EXPRESSION_VALUE_H

#include "core/bsp/cluster/byte_buffer.h"
#include "support/text.h"

#include <molt/rules.h>

#define VALUE_UNSET ((molt_value){.kind = MOLT_UNSET})
#define VALUE_NULL ((molt_value){.kind = MOLT_NULL})

static inline molt_value value_boolean(bool boolean)
{
    return (molt_value){MOLT_BOOLEAN, {.boolean = boolean}};
}

/* Takes an integer, a decimal with a point, NaN or Infinity, and nothing around it. */
bool value_parse_number(const char *text, molt_value *number);

/* What a word from a command line most likely means. A string points into it. */
molt_value value_guess(const char *text);

bool value_is_true(molt_value value);

static inline bool value_is_number(molt_value value)
{
    return value.kind == MOLT_INTEGER || value.kind == MOLT_REAL;
}

/* An integer or a real, which is NaN for a string that is no number. */
molt_value value_to_number(molt_value value);
double value_to_real(molt_value value);

/* The string itself, or else a spelling that is written to `digits` and reads back exactly. */
const char *value_text(molt_value value, struct short_text *digits);

enum order {
    ORDER_LESS = 1,
    ORDER_EQUAL = 2,
    ORDER_GREATER = 4,
    ORDER_NONE = 8 /* as NaN has, and null with anything else */
};

enum order value_order(molt_value a, molt_value b);

/* Of one kind, and equal, or both NaN. */
bool value_is_same(molt_value a, molt_value b);

/* A number is packed as its kind in one byte, and then its bits. */
#define PACKED_NUMBER_BYTES ((size_t)9)

void buffer_put_value(struct byte_buffer *buffer, molt_value value);

/* A string points into the buffer. */
molt_value unpack_value(struct unpacker *unpacker);

/* Replaces a value that owns its string by a copy of another. False when memory runs out. */
bool value_keep(molt_value *kept, molt_value value);

#endif
