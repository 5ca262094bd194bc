#include "core/io/formats/edge_stripes.h"

#include "core/io/text/encoding.h"

/* Lines in a trial count from here, so that none has the number of the header's. */
#define TRIAL_LINES (UINT64_C(1) << 62)

/* All that one row can settle for those after it. */
struct habits {
    char decimal_mark;
    enum date_order date_order;
    double least_weight;
    bool started, dated, knows_encoding;
};

static struct habits habits_of(const struct edge_rows *rows)
{
    return (struct habits){rows->decimal_mark, rows->date_order,
                           rows->least_weight, rows->started,
                           rows->reader.dated, decoder_has_decided(rows->table.text->decoder)};
}

static bool has_habits(const struct edge_rows *rows, struct habits habits)
{
    const struct habits now = habits_of(rows);
    return now.decimal_mark == habits.decimal_mark && now.date_order == habits.date_order &&
           now.least_weight == habits.least_weight && now.started == habits.started &&
           now.dated == habits.dated && now.knows_encoding == habits.knows_encoding;
}

static void restore_habits(struct edge_rows *rows, struct habits habits)
{
    rows->decimal_mark = habits.decimal_mark;
    rows->date_order = habits.date_order;
    rows->least_weight = habits.least_weight;
    rows->started = habits.started;
    rows->reader.dated = habits.dated;
    if (!habits.knows_encoding) {
        decoder_undo_decision(rows->table.text->decoder);
        rows->table.text->guess_noted = false;
    }
}

static void hear_note(void *stripe, const char *line)
{
    (void)line;
    ((struct stripe *)stripe)->is_irregular = true;
}

static void read_stripe(struct edge_rows *rows, struct stripe *stripe, event_taker *take,
                        void *context)
{
    const struct habits habits = habits_of(rows);
    for (size_t count = 1; count && !stripe->is_irregular; stripe->events += count) {
        struct event events[EVENTS_IN_CACHE / 4];
        const molt_status status =
            rows->reader.read(&rows->reader, events, COUNT_OF(events), &count, NULL);
        stripe->is_irregular |= status < 0 || !has_habits(rows, habits);
        if (!stripe->is_irregular)
            take(context, events, count);
        rows->reader.pending.size = 0;
    }
    restore_habits(rows, habits);
    rows->owes_reverse = false;
    rows->time_role = COLUMN_TIME;
}

struct stripe stripe_try(struct edge_rows *rows, uint64_t from, uint64_t to, event_taker *take,
                         void *context)
{
    struct text_reader *text = rows->table.text;
    const struct notes notes = text->notes;
    const struct row_tallies tallies = rows->tallies;
    struct stripe stripe;
    memset(&stripe, 0, sizeof stripe); /* its padding travels too */
    text->notes = (struct notes){hear_note, &stripe, .warn = hear_note};
    rows->tallies = stripe.tallies;
    stripe.is_irregular = text_seek_line(text, (struct file_place){from, TRIAL_LINES}, to) < 0;
    stripe.begin = text_file_place(text).offset;
    read_stripe(rows, &stripe, take, context);
    stripe.end = text_file_place(text).offset;
    stripe.lines = text_file_place(text).lines - TRIAL_LINES;
    stripe.tallies = rows->tallies;
    rows->tallies = tallies;
    text->notes = notes;
    return stripe;
}

static void add_count(struct row_count *sum, struct row_count more, uint64_t lines_before)
{
    if (!sum->count && more.count)
        sum->first_line = more.first_line - TRIAL_LINES + lines_before;
    sum->count += more.count;
}

static void add_names(struct odd_names *sum, const struct odd_names *more, uint64_t lines_before)
{
    if (!sum->rows.count)
        sum->first = more->first;
    add_count(&sum->rows, more->rows, lines_before);
}

void stripe_accept(struct edge_rows *rows, const struct stripe *stripe, struct file_place *place)
{
    struct row_tallies *sum = &rows->tallies;
    const struct row_tallies *more = &stripe->tallies;
    sum->taken += more->taken;
    add_count(&sum->row_like_comments, more->row_like_comments, place->lines);
    add_count(&sum->repeated_headers, more->repeated_headers, place->lines);
    add_count(&sum->missing_weights, more->missing_weights, place->lines);
    add_count(&sum->ignored_cells, more->ignored_cells, place->lines);
    add_count(&sum->missing_ends, more->missing_ends, place->lines);
    add_names(&sum->words_for_missing, &more->words_for_missing, place->lines);
    add_names(&sum->respelled_ids, &more->respelled_ids, place->lines);
    *place = (struct file_place){stripe->end, place->lines + stripe->lines};
}
