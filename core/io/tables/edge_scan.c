/*
 * Most of a large edge list is rows such as "17 42 0.5" or "ada,bo,2021-03-04". These are read
 * straight from the decoder's buffer, with no splitting into cells. At anything else, such as a
 * doubled quote or a missing weight, the scan stops before the row and leaves it to edge_rows.c.
 * Whatever the scan takes, that general path would read the same way.
 */
#include "core/io/tables/edge_scan.h"

#include "core/io/tables/cell_scan.h"
#include "core/io/tables/row_ends.h"

/* Each of these returns the place after what it read, or NULL to leave the row alone. */

/* Appends digits to `*value`, up to eight at a time, since a branch on each would often be wrong.
 */
static ALWAYS_INLINE const char *scan_digits(const char *at, uint64_t *value, size_t most)
{
    static const uint32_t scales[] = {1,      10,      100,      1000,     10000,
                                      100000, 1000000, 10000000, 100000000};
    const uint64_t ones = UINT64_MAX / 255;
    const char *start = at;
    while (is_digit(*at)) {
        uint64_t digits = cell_word(at) ^ ones * '0';
        const uint64_t others = (digits | (digits + ones * (0x80 - 10))) & ones * 0x80;
        const unsigned count = others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
        /* With zeros in front, neighbours are joined: to numbers of two digits, of four, of eight.
         */
        digits <<= 64 - 8 * count;
        digits = (digits * 10 + (digits >> 8)) & UINT64_C(0x00ff00ff00ff00ff);
        digits = (digits * 100 + (digits >> 16)) & UINT64_C(0x0000ffff0000ffff);
        *value = *value * scales[count] + (uint32_t)(digits * 10000 + (digits >> 32));
        at += count;
        if (count < 8)
            break;
    }
    return at > start && (size_t)(at - start) <= most ? at : NULL;
}

static ALWAYS_INLINE const char *scan_id(const char *at, uint64_t *id)
{
    return at[0] == '0' && is_digit(at[1]) ? NULL : scan_digits(at, id, 19);
}

static const double powers_of_ten[] = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                       1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

/* Up to 15 digits are exact in a double, so that the one division rounds correctly. */
static const char *scan_weight(const struct edge_rows *rows, const char *at, bool point,
                               struct event *event)
{
    bool negative = *at == '-';
    const char *start = at + negative;
    uint64_t digits = 0;
    at = scan_digits(start, &digits, 15);
    double weight = (double)digits;
    if (at && *at == '.' && point) {
        const char *fraction = at + 1;
        at = scan_digits(fraction, &digits, 15 - (size_t)(at - start));
        if (at)
            weight = (double)digits / powers_of_ten[at - fraction];
    }
    event->weight = negative ? -weight : weight;
    event->flags |= EVENT_WEIGHTED;
    return UNLIKELY(!digits) && rows->least_weight > 0 ? NULL : at;
}

static ALWAYS_INLINE const char *scan_time(const char *at, bool point, ticks *time)
{
    uint64_t whole = 0, billionths = 0;
    at = scan_digits(at, &whole, 19);
    if (at && *at == '.' && point) {
        const char *fraction = at + 1;
        at = scan_digits(fraction, &billionths, 9);
        if (at)
            billionths *= (uint64_t)powers_of_ten[9 - (at - fraction)];
    }
    *time = (ticks)whole * TICKS_PER_UNIT + billionths;
    return at;
}

static const char *scan_op(const char *at, struct event *event)
{
    if (*at == '-')
        event->flags |= EVENT_REMOVES;
    else if (*at != '+' && *at != '1')
        return NULL;
    return at + 1 + (at[0] != '1' && at[1] == '1');
}

/* Whether the general path would have more to say about a name: see row_ends.c and edge_rows.c. */
static ALWAYS_INLINE bool is_doubtful(const struct edge_rows *rows, size_t column,
                                      struct slice name)
{
    const struct slice heading =
        column < rows->header.count ? rows->header.cells[column] : (struct slice){0};
    const size_t length = slice_length(name);
    return name_may_be_odd(name) ||
           (slice_length(heading) == length && memcmp(heading.start, name.start, length) == 0) ||
           (rows->table.delimiter == ' ' && memchr(name.start, ':', length) && is_clock(name));
}

static const char *scan_text_name(struct edge_rows *rows, const char *at, size_t column,
                                  bool target, struct event *event)
{
    struct slice name;
    struct pending_names *pending = &rows->reader.pending;
    if (!(at = cell_scan(&rows->table, at, &name)) || is_doubtful(rows, column, name))
        return NULL;
    const char *prefix = target ? rows->target_prefix : "";
    if (*prefix || is_digit(*name.start))
        return event_name_later(event, target, prefix, name, pending) < 0 ? NULL : at;
    if (!pending_names_reserve(pending, slice_length(name) + 1))
        return NULL;
    event_put_text(event, target, 0, name, pending);
    return at;
}

static ALWAYS_INLINE const char *scan_name(struct edge_rows *rows, const char *at, size_t column,
                                           bool target, struct event *event)
{
    uint64_t *id = target ? &event->target : &event->source;
    const char *end = target && UNLIKELY(*rows->target_prefix) ? NULL : scan_id(at, id);
    if (end && (*end == rows->table.delimiter || *end == '\n' || *end == '\r' ||
                (*end == '\t' && rows->table.delimiter == ' ') || (*end == ' ' && end[1] < ' ')))
        return end;
    return scan_text_name(rows, at, column, target, event);
}

static const char *scan_date(const struct edge_rows *rows, const char *at, ticks *time)
{
    struct slice date;
    enum date_order order = rows->date_order;
    at = cell_scan(&rows->table, at, &date);
    return at && date_parse(date, &order, time) == DATE_CERTAIN ? at : NULL;
}

/* Only a row of the graph's own kind is one event. */
static const char *scan_direction(const struct edge_rows *rows, const char *at)
{
    struct slice cell;
    at = cell_scan(&rows->table, at, &cell);
    return at && slice_is(cell, rows->reader.kind == MOLT_DIRECTED ? "directed" : "undirected")
               ? at
               : NULL;
}

static const char *scan_unused(const struct table *table, const char *at)
{
    const char *start = at, delimiter = table->delimiter;
    /* Between spaces, a word could be part of a date or start a comment. */
    if (delimiter == ' ') {
        while (is_digit(*at) || *at == '.')
            at++;
        return at > start ? at : NULL;
    }
    while (*at >= ' ' && *at <= '~' && *at != delimiter && *at != '"')
        at++;
    struct slice cell;
    return *at == '"' || *at & 0x80 ? cell_scan(table, start, &cell) : at;
}

static ALWAYS_INLINE const char *scan_row(struct edge_rows *rows, const char *at,
                                          struct event *event)
{
    char delimiter = rows->table.delimiter;
    bool point = rows->decimal_mark == '.';
    for (size_t column = 0;;) {
        uint8_t role = rows->roles[column];
        if (role == COLUMN_SOURCE)
            at = scan_name(rows, at, column, false, event);
        else if (role == COLUMN_TARGET)
            at = scan_name(rows, at, column, true, event);
        else if (role == COLUMN_TIME)
            at = UNLIKELY(rows->reader.dated) ? scan_date(rows, at, &event->time)
                                              : scan_time(at, point, &event->time);
        else if (role == COLUMN_WEIGHT)
            at = scan_weight(rows, at, point, event);
        else if (role == COLUMN_OP)
            at = scan_op(at, event);
        else if (role == COLUMN_DIRECTION)
            at = scan_direction(rows, at);
        else
            at = scan_unused(&rows->table, at);
        if (!at)
            return NULL;
        if (++column == rows->columns.width)
            break;
        if (delimiter == ' ' ? !is_blank(*at) : *at != delimiter)
            return NULL;
        at++;
        while (*at == ' ' || (*at == '\t' && delimiter == ' '))
            at++;
    }
    while (*at == ' ')
        at++;
    at += *at == '\r';
    return *at == '\n' ? at + 1 : NULL;
}

size_t edge_scan(struct edge_rows *rows, struct event *events, size_t capacity)
{
    if (!rows->started || rows->owes_reverse || rows->attributes.count ||
        rows->reader.has_intervals || rows->columns.of[COLUMN_CLOCK] != NO_COLUMN ||
        rows->columns.width > INPUT_COLUMN_LIMIT)
        return 0;
    struct text_reader *text = rows->table.text;
    const char *at = text_at_hand(text);
    uint64_t lines = text->next.lines;
    size_t count = 0;
    for (const char *stop = text_stop_at_hand(text); count < capacity && at < stop;
         count++, lines++) {
        /* A comment's mark would pass for the text of an unused first column. */
        if (rows->roles[0] == COLUMN_SKIP && !is_digit(*at) &&
            !cell_starts_plainly(&rows->table, at))
            break;
        events[count] = (struct event){.line = (uint32_t)size_min(lines + 1, UINT32_MAX)};
        const size_t pending = rows->reader.pending.size;
        const char *next = scan_row(rows, at, &events[count]);
        if (!next) {
            rows->reader.pending.size = pending;
            break;
        }
        at = next;
    }
    text_skip_to(text, at, lines);
    rows->tallies.taken += count;
    return count;
}
