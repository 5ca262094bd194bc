#include "core/io/stream/periods.h"

#include <inttypes.h>

enum {
    DEFAULT_EMPTY_BATCH_LIMIT = 1000000
};

/* 10^11 seconds are past the year 5000, and 10^11 milliseconds are in 1973. */
static uint32_t likely_units_per_second(ticks time)
{
    uint32_t units = 1;
    for (ticks limit = (ticks)INT64_C(100000000000) * TICKS_PER_UNIT;
         units < TICKS_PER_UNIT && (time >= limit || time <= -limit); limit *= 1000)
        units *= 1000;
    return units;
}

static molt_status find_unit(const struct time_range *range, const struct input *input,
                             uint32_t *units, molt_error *error)
{
    const struct event *earliest = &range->earliest, *latest = &range->latest;
    const bool has_since = *input->options.since, has_until = *input->options.until;
    /* --since or --until may be there to leave a stray time out. */
    *units = likely_units_per_second(has_until && !has_since ? earliest->time : latest->time);
    if (*units != likely_units_per_second(earliest->time) && !has_since && !has_until)
        return text_fail(&input->text, 0, error,
                         "the times %s (%s %" PRIu32 ") and %s (%s %" PRIu32
                         ") seem to be in different units; mend a stray one, or name the unit "
                         "with --time-unit",
                         ticks_text(earliest->time).text, text_line_word(&input->text),
                         earliest->line, ticks_text(latest->time).text,
                         text_line_word(&input->text), latest->line);
    if (input->options.every.in_days && earliest->time > 0 && latest->time < TICKS_PER_DAY)
        text_note(&input->text,
                  "as Unix seconds, all times lie on 1 January 1970; if they count "
                  "days, as a spreadsheet's dates do, give --every and --window as plain numbers");
    if (*units > 1)
        text_note(&input->text, "times are read as Unix %sseconds; --time-unit names another unit",
                  *units == 1000      ? "milli"
                  : *units == 1000000 ? "micro"
                                      : "nano");
    return MOLT_OK;
}

/* Reads --since or --until. A date needs `units`, which is 0 until they are known. */
static molt_status read_bound(const struct input *input, const char *flag, const char *text,
                              bool dated, uint32_t units, ticks *time, molt_error *error)
{
    struct decimal number;
    enum date_order order = input->options.date_order;
    const enum date_reading reading = date_parse_bound(slice_of(text), &order, time);
    if (number_parse(slice_of(text), '.', &number) && (!dated || reading == DATE_INVALID))
        return decimal_to_ticks(number, time)
                   ? MOLT_OK
                   : text_fail(&input->text, 0, error, "%s %s is too large", flag, text);
    if (reading == DATE_INVALID || reading == DATE_AMBIGUOUS)
        return text_fail(&input->text, 0, error,
                         "%s %s: day and month could be either way round; write it as 2021-03-04",
                         flag, text);
    *time *= units;
    return MOLT_OK;
}

static molt_status read_bounds(struct periods *periods, bool dated, const struct input *input,
                               molt_error *error)
{
    const struct input_options *options = &input->options;
    const uint32_t units = periods->units_per_second;
    molt_status status = MOLT_OK;
    if (*options->since)
        status = read_bound(input, "--since", options->since, dated, units, &periods->since, error);
    if (*options->until && status == MOLT_OK)
        status = read_bound(input, "--until", options->until, dated, units, &periods->until, error);
    if (status == MOLT_OK && periods->since >= periods->until)
        return text_fail(&input->text, 0, error, "--since %s is not before --until %s",
                         options->since, options->until);
    return status;
}

/* Among Unix times, 2021 is a moment of 1 January 1970. */
static void doubt_bound(const struct input *input, const char *flag, const char *text,
                        ticks earliest)
{
    const struct slice bound = slice_of(text);
    enum date_order order = DATE_ORDER_AUTO;
    uint64_t number;
    ticks time;
    if (earliest >= (ticks)100000000 * TICKS_PER_UNIT && number_parse_id(bound, &number) &&
        number < 100000000 && (slice_starts(bound, "19") || slice_starts(bound, "20")) &&
        date_parse_bound(bound, &order, &time) == DATE_CERTAIN)
        text_warn(&input->text,
                  "%s %s is read as a number, as the file's times are; for a date, say %s %.10s",
                  flag, text, flag, date_text(time).text);
}

static struct period_length length_of(struct duration duration, uint32_t units)
{
    return (struct period_length){duration.length * (duration.in_seconds ? units : 1),
                                  duration.months};
}

molt_status periods_plan(struct periods *periods, struct time_range range,
                         const struct event_reader *reader, const struct input *input,
                         molt_error *error)
{
    const struct input_options *options = &input->options;
    uint32_t units = reader->dated ? 1 : options->units_per_second;
    if (!units && input_needs_real_time(options)) {
        const molt_status status = find_unit(&range, input, &units, error);
        if (status < 0)
            return status;
    }
    const bool has_window = options->window.length;
    *periods =
        (struct periods){.since = -END_OF_TIME,
                         .until = END_OF_TIME,
                         .every = length_of(options->every, units),
                         .window = length_of(has_window ? options->window : options->every, units),
                         .slides = options->every.length && (has_window || reader->has_intervals),
                         .units_per_second = units,
                         .prints_dates = reader->dated || options->dates,
                         .prints_seconds = options->every.in_seconds};
    if (!reader->dated) {
        doubt_bound(input, "--since", options->since, range.earliest.time);
        doubt_bound(input, "--until", options->until, range.earliest.time);
    }
    const molt_status status = read_bounds(periods, reader->dated, input, error);
    if (status == MOLT_OK && options->every.length)
        periods_begin_at(periods, range.earliest.time, options);
    return status;
}

/* Rounded down to whole ticks of a second. */
static ticks in_seconds(const struct periods *periods, ticks time)
{
    return ticks_round_down(time, periods->units_per_second) / periods->units_per_second;
}

void periods_begin_at(struct periods *periods, ticks earliest, const struct input_options *options)
{
    const ticks day = TICKS_PER_DAY * periods->units_per_second;
    const ticks first = *options->since ? periods->since : earliest;
    if (periods->every.months)
        periods->start = periods->units_per_second *
                         date_month_start(ticks_round_down(date_month(in_seconds(periods, first)),
                                                           periods->every.months));
    else if (*options->since)
        periods->start = first;
    else
        periods->start =
            ticks_round_down(first, options->every.in_days ? day : periods->every.fixed);
}

molt_status periods_count(struct periods *periods, struct time_range range,
                          const struct input *input, molt_error *error)
{
    const struct input_options *options = &input->options;
    const ticks last = *options->until ? periods->until - 1 : range.latest.time;
    const bool has_span = (range.count || (*options->since && *options->until)) &&
                          last >= (*options->since ? periods->since : range.earliest.time);
    const uint64_t last_batch = has_span ? periods_batch_of(periods, last) : 0;
    const uint64_t limit =
        options->empty_batch_limit ? options->empty_batch_limit : DEFAULT_EMPTY_BATCH_LIMIT;
    periods->batches = has_span ? last_batch + 1 : 0;
    if (last_batch < UINT64_MAX && (ticks)periods->batches - range.count <= limit)
        return MOLT_OK;
    struct time_text (*spell)(ticks) =
        periods->prints_dates && periods->units_per_second == 1 ? date_text : ticks_text;
    const double batches = (double)(last - periods->start) / (double)periods->every.fixed + 1;
    if (*options->since || *options->until || !range.latest.line)
        return text_fail(
            &input->text, 0, error,
            "--every would cut the times from %s to %s into %.10g batches, most of them "
            "empty. Narrow them with --since and --until, choose a longer --every, or "
            "raise --max-empty-batches",
            spell(periods->start).text, spell(*options->until ? periods->until : last).text,
            batches);
    return text_fail(&input->text, 0, error,
                     "--every would cut %" PRIu64 " events into %.10g batches, most of them empty: "
                     "the times run from %s (%s %" PRIu32 ") to %s (%s %" PRIu32
                     "). Mend a stray time, choose a longer --every, name the times' unit with "
                     "--time-unit, or raise --max-empty-batches",
                     range.count, batches, spell(range.earliest.time).text,
                     text_line_word(&input->text), range.earliest.line,
                     spell(range.latest.time).text, text_line_word(&input->text),
                     range.latest.line);
}

ticks periods_start(const struct periods *periods, uint64_t batch)
{
    if (periods->boundaries)
        return batch < periods->batches ? periods->boundaries[batch] : END_OF_TIME;
    if (!periods->every.months)
        return periods->start + periods->every.fixed * batch;
    return periods->units_per_second *
           date_month_start(date_month(in_seconds(periods, periods->start)) +
                            (ticks)batch * periods->every.months);
}

uint64_t periods_batch_of(const struct periods *periods, ticks time)
{
    if (periods->boundaries)
        return 0; /* a start for periods_last_batch, which searches on from there */
    const ticks batch = periods->every.months ? (date_month(in_seconds(periods, time)) -
                                                 date_month(in_seconds(periods, periods->start))) /
                                                    periods->every.months
                                              : (time - periods->start) / periods->every.fixed;
    return batch < UINT64_MAX ? (uint64_t)batch : UINT64_MAX;
}

/* The same time of the same day so many months before, or of that month's last day. */
static ticks months_before(const struct periods *periods, ticks time, ticks *first_clamped)
{
    const ticks units = periods->units_per_second, day = TICKS_PER_DAY * units;
    const ticks month = date_month(in_seconds(periods, time)),
                earlier = month - periods->window.months;
    const ticks own_start = date_month_start(month) * units,
                start = date_month_start(earlier) * units;
    const ticks length = date_month_start(earlier + 1) * units - start, offset = time - own_start;
    *first_clamped = own_start + length;
    return start + (offset < length ? offset : length - day + offset % day);
}

ticks periods_window_start(const struct periods *periods, uint64_t batch)
{
    if (periods->boundaries)
        return periods_start(periods, batch);
    const ticks end = periods_end(periods, batch);
    if (!periods->window.months)
        return end - periods->window.fixed;
    ticks first_clamped, unused;
    const ticks start = months_before(periods, end, &first_clamped);
    if (end < first_clamped)
        return start;
    /* The hours of 30 March all go back to 28 February, which those of 28 March have passed. */
    ticks latest = start;
    for (ticks midnight = first_clamped; midnight <= end;
         midnight += TICKS_PER_DAY * periods->units_per_second) {
        const ticks before =
            midnight > periods_end(periods, 0)
                ? months_before(periods,
                                periods_start(periods, periods_batch_of(periods, midnight - 1)),
                                &unused)
                : start;
        latest = before > latest ? before : latest;
    }
    return latest;
}

uint64_t periods_last_batch(const struct periods *periods, ticks time)
{
    if (!periods->boundaries && !periods->every.months && !periods->window.months) {
        const ticks batch = (time - periods_window_start(periods, 0)) / periods->every.fixed;
        return batch < periods->batches ? (uint64_t)batch : periods->batches;
    }
    if (time >= END_OF_TIME - 1)
        return periods->batches;
    uint64_t batch =
        time > periods->start ? size_min(periods_batch_of(periods, time), periods->batches) : 0;
    batch -= batch > 0;
    uint64_t step = 1;
    for (bool grows = true; step; step = grows ? 2 * step : step / 2) {
        if (step <= periods->batches - batch && periods_window_start(periods, batch + step) <= time)
            batch += step;
        else
            grows = false;
    }
    return batch;
}

struct time_text periods_time_text(const struct periods *periods, ticks time)
{
    if (periods->prints_dates)
        return date_text(in_seconds(periods, time));
    return ticks_text(periods->prints_seconds ? time / periods->units_per_second : time);
}
