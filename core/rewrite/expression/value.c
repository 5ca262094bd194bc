#include "core/rewrite/expression/value.h"

#include "core/io/text/number.h"
#include "core/io/writers/writer.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

bool value_parse_number(const char *text, molt_value *number)
{
    const char *digits = text + (*text == '-' || *text == '+');
    if (*digits && !digits[strspn(digits, "0123456789")]) {
        errno = 0;
        *number = molt_integer(strtoll(text, NULL, 10));
        if (!errno)
            return true;
    }
    struct decimal decimal;
    if (strcmp(digits, "Infinity") == 0 || strcmp(digits, "INF") == 0)
        *number = molt_real(*text == '-' ? -INFINITY : INFINITY);
    else if (strcmp(text, "NaN") == 0)
        *number = molt_real(NAN);
    else if (!text[strspn(text, "0123456789+-.eE")] && number_parse(slice_of(text), '.', &decimal))
        *number = molt_real(decimal_to_double(decimal));
    else
        return false;
    return true;
}

molt_value value_guess(const char *text)
{
    molt_value number;
    if (strcmp(text, "true") == 0 || strcmp(text, "false") == 0)
        return value_boolean(*text == 't');
    bool is_code = *text == '+' || (*text == '0' && is_digit(text[1]));
    return !is_code && value_parse_number(text, &number) && isfinite(value_to_real(number))
               ? number
               : molt_string(text);
}

bool value_is_true(molt_value value)
{
    if (value.kind == MOLT_BOOLEAN)
        return value.as.boolean;
    return value.kind == MOLT_STRING ? *value.as.string : fabs(value_to_real(value)) > 0;
}

molt_value value_to_number(molt_value value)
{
    if (value.kind == MOLT_INTEGER || value.kind == MOLT_REAL)
        return value;
    if (value.kind != MOLT_STRING || !*value.as.string)
        return molt_integer(value.kind == MOLT_BOOLEAN && value.as.boolean);
    return value_parse_number(value.as.string, &value) ? value : molt_real(NAN);
}

double value_to_real(molt_value value)
{
    value = value_to_number(value);
    return value.kind == MOLT_REAL ? value.as.real : (double)value.as.integer;
}

const char *value_text(molt_value value, struct short_text *digits)
{
    switch (value.kind) {
    case MOLT_STRING:
        return value.as.string;
    case MOLT_BOOLEAN:
        return value.as.boolean ? "true" : "false";
    case MOLT_INTEGER:
        snprintf(digits->text, sizeof digits->text, "%" PRId64, value.as.integer);
        return digits->text;
    case MOLT_REAL:
        if (!isfinite(value.as.real))
            return isnan(value.as.real) ? "NaN" : value.as.real < 0 ? "-Infinity" : "Infinity";
        *digits = weight_text(value.as.real);
        return digits->text;
    default:
        return "null";
    }
}

static enum order order_of(bool less, bool equal, bool greater)
{
    return less ? ORDER_LESS : equal ? ORDER_EQUAL : greater ? ORDER_GREATER : ORDER_NONE;
}

enum order value_order(molt_value a, molt_value b)
{
    if (a.kind == MOLT_INTEGER && b.kind == MOLT_INTEGER)
        return order_of(a.as.integer < b.as.integer, a.as.integer == b.as.integer, true);
    if (a.kind == MOLT_STRING && b.kind == MOLT_STRING) {
        int sign = strcmp(a.as.string, b.as.string);
        return order_of(sign < 0, sign == 0, true);
    }
    if (a.kind <= MOLT_NULL || b.kind <= MOLT_NULL)
        return a.kind <= MOLT_NULL && b.kind <= MOLT_NULL ? ORDER_EQUAL : ORDER_NONE;
    double x = value_to_real(a), y = value_to_real(b);
    return order_of(isless(x, y), x == y, isgreater(x, y));
}

bool value_is_same(molt_value a, molt_value b)
{
    return a.kind == b.kind && (value_order(a, b) == ORDER_EQUAL ||
                                (a.kind == MOLT_REAL && isnan(a.as.real) && isnan(b.as.real)));
}

void buffer_put_value(struct byte_buffer *buffer, molt_value value)
{
    uint8_t kind = (uint8_t)value.kind;
    if (value_is_number(value)) {
        char *place = buffer_extend(buffer, PACKED_NUMBER_BYTES);
        if (place) {
            *place = (char)kind;
            memcpy(place + 1, &value.as, sizeof value.as);
        }
        return;
    }
    buffer_put(buffer, &kind, 1);
    if (kind == MOLT_STRING)
        buffer_put(buffer, value.as.string, strlen(value.as.string) + 1);
    else if (kind == MOLT_BOOLEAN)
        buffer_put(buffer, &value.as.boolean, 1);
}

molt_value unpack_value(struct unpacker *unpacker)
{
    uint8_t kind, boolean;
    unpack(unpacker, &kind, 1);
    molt_value value = {.kind = kind};
    if (kind == MOLT_STRING) {
        value.as.string = unpack_span(unpacker, strnlen(unpacker->next, unpacker->left) + 1);
    } else if (kind == MOLT_BOOLEAN) {
        unpack(unpacker, &boolean, 1);
        value.as.boolean = boolean;
    } else if (kind > MOLT_NULL) {
        unpack(unpacker, &value.as, 8);
    }
    unpacker->overrun |= kind > MOLT_STRING;
    return unpacker->overrun ? VALUE_NULL : value;
}

bool value_keep(molt_value *kept, molt_value value)
{
    if (value.kind == MOLT_STRING && !(value.as.string = strdup(value.as.string)))
        return false;
    if (kept->kind == MOLT_STRING)
        free((char *)kept->as.string);
    *kept = value;
    return true;
}
