#include "core/io/stream/options.h"

#include "core/io/formats/registry.h"
#include "core/io/reader/frame.h"
#include "core/io/tables/column_flags.h"
#include "core/io/text/encoding.h"
#include "support/error.h"
#include "support/parameters.h"

#include <math.h>

enum option {
    EVERY,
    BATCH,
    WINDOW,
    DATES,
    FOLLOW,
    LATENESS,
    MAX_EMPTY_BATCHES,
    SINCE,
    UNTIL,
    DIRECTED,
    UNDIRECTED,
    NODES,
    FORMAT,
    COLUMNS,
    WEIGHT,
    LABEL,
    REPEATED,
    MIN_WEIGHT,
    BIPARTITE,
    HEADER,
    NO_HEADER,
    DELIMITER,
    COMMENTS,
    ENCODING,
    DECIMAL,
    DATE_ORDER,
    TIME_UNIT,
    OPTION_COUNT
};

const struct input_option input_option_table[] = {
    [EVERY] = {"every", "D", "a batch for each period: 30s, 15m, 6h, 1d, 2w, 1mo, 1y or a number",
               true, true},
    [BATCH] = {"batch", "N", "a batch for every N events", true, true},
    [WINDOW] = {"window", "D", "with --every: keep only the events of the last D", true, true},
    [DATES] = {"dates", NULL, "print the time column as dates, for Unix times too", true, true},
    [FOLLOW] = {"follow", NULL,
                "with --every: read a pipe or a growing file as it comes, and print each batch "
                "once a later time is read",
                true, false},
    [LATENESS] = {"lateness", "D", "with --follow: keep a batch open for D past its end", true,
                  false},
    [SINCE] = {"since", "T", "leave out the rows before T, a date or a number", false, true},
    [UNTIL] = {"until", "T", "leave out the rows from T on", false, true},
    [MAX_EMPTY_BATCHES] = {"max-empty-batches", "N",
                           "allow N more batches than events (default 1000000)", true, true},
    [DIRECTED] = {"directed", NULL, "read the graph as directed", false, true},
    [UNDIRECTED] = {"undirected", NULL, "read the graph as undirected", false, true},
    [NODES] = {"nodes", "FILE", "add these nodes, one a line", false, false},
    [FORMAT] = {"format", "NAME",
                "such as edgelist, adjacency or metis (default: by name and content)", false,
                false},
    [COLUMNS] = {"columns", "A,B,...",
                 "each column: source, target, weight, time, clock, start, end, op or skip; or by "
                 "header: source=NAME,target=NAME,...",
                 false, false},
    [WEIGHT] = {"weight", "NAME", "the column or edge attribute that holds the weight, or none",
                false, false},
    [LABEL] = {"label", "NAME", "the node attribute that names the nodes", false, false},
    [REPEATED] = {"repeated", "HOW",
                  "the weight of an edge that has several rows: last (the default), first, sum, "
                  "count, min or max",
                  false, true},
    [MIN_WEIGHT] = {"min-weight", "X", "a row of less weight adds its nodes, and no edge", false,
                    true},
    [BIPARTITE] = {"bipartite", NULL,
                   "the targets are other nodes than the sources, named right:ID", false, true},
    [HEADER] = {"header", NULL, "the first row names the columns", false, false},
    [NO_HEADER] = {"no-header", NULL, "the first row is an edge", false, false},
    [DELIMITER] = {"delimiter", "C", "comma, semicolon, tab, space, or one character", false,
                   false},
    [COMMENTS] = {"comments", "MARKS", "what starts a comment line, or none (default #%)", false,
                  false},
    [ENCODING] = {"encoding", "NAME", "such as utf-8, utf-16le or cp1251", false, false},
    [DECIMAL] = {"decimal", "MARK", "point or comma", false, false},
    [DATE_ORDER] = {"date-order", "ORDER", "dmy, mdy or ymd, for dates such as 03/04/21", false,
                    false},
    [TIME_UNIT] = {"time-unit", "UNIT", "s, ms, us or ns, for times that are numbers", false, true},
};

const size_t input_option_count = OPTION_COUNT;

static molt_status expected(const char *what, const char *value, molt_error *error)
{
    return error_set(error, MOLT_ERROR_ARGUMENT, "expected %s, not '%s'", what, value);
}

/* The place of the choice that has `value` among its words, or `count`. */
static size_t find_choice(struct slice value, const char *const *choices, size_t count)
{
    size_t i = 0;
    while (i < count && !slice_among(value, choices[i]))
        i++;
    return i;
}

static molt_status set_duration(struct duration *duration, const char *value, molt_error *error)
{
    enum {
        MONTHS = 5,
        MOST_MONTHS = 1000000
    };
    static const char *const units[] = {
        "s sec second seconds", "m min minute minutes", "h hr hour hours", "d day days",
        "w week weeks",         "mo month months",      "y yr year years"};
    static const int seconds[] = {1, 60, 3600, 86400, 604800, 30 * 86400, 12 * 30 * 86400};
    struct slice amount = slice_trim(slice_of(value)), unit = {amount.end, amount.end};
    while (amount.end > amount.start && is_letter(amount.end[-1]))
        unit.start = --amount.end;
    size_t choice = find_choice(unit, units, COUNT_OF(units));
    bool known = choice < COUNT_OF(units);
    struct decimal number;
    ticks length = 0;
    /* A capital M may mean minutes or months. */
    if ((!known && slice_length(unit)) || strcmp(unit.start, "M") == 0 || strchr(value, ',') ||
        !number_parse(amount, '.', &number) || !decimal_to_ticks(number, &length) || length <= 0 ||
        (known && length > (ticks)TICKS_PER_UNIT * TICKS_PER_UNIT * 1000))
        return expected(
            "a length of time above 0, such as 30s, 15m, 6h, 1d, 2w, 1mo, 1y or a plain number",
            value, error);
    const ticks months =
        known && choice >= MONTHS ? length * (seconds[choice] / seconds[MONTHS]) : 0;
    if (months % TICKS_PER_UNIT || months / TICKS_PER_UNIT > MOST_MONTHS)
        return expected("a whole number of months, up to a million", value, error);
    *duration =
        (struct duration){known ? length * seconds[choice] : length, known,
                          known && seconds[choice] >= 86400, (uint32_t)(months / TICKS_PER_UNIT)};
    return MOLT_OK;
}

static molt_status set_lateness(struct duration *lateness, const char *value, molt_error *error)
{
    struct duration length = {0};
    const bool is_zero = *value == '0' && slice_among(slice_of(value + 1), "s m h d w");
    if (!is_zero && strcmp(value, "0") != 0 && set_duration(&length, value, error) < 0)
        return MOLT_ERROR_ARGUMENT;
    if (length.months)
        return expected("a fixed length, such as 30d", value, error);
    *lateness = length;
    return MOLT_OK;
}

static molt_status set_count(uint64_t *count, const char *value, molt_error *error)
{
    uint64_t number = 0;
    if (!number_parse_id(slice_of(value), &number) || !number)
        return expected("a whole number above 0", value, error);
    *count = number;
    return MOLT_OK;
}

static bool is_punctuation(char c)
{
    return c > ' ' && c <= '~' && !is_letter(c) && !is_digit(c) && !strchr("\"+-.", c);
}

static molt_status set_delimiter(char *delimiter, const char *value, molt_error *error)
{
    static const char *const names[] = {"comma", "semicolon", "tab \\t", "space spaces whitespace",
                                        "pipe"};
    size_t choice = find_choice(slice_of(value), names, COUNT_OF(names));
    if (choice < COUNT_OF(names))
        *delimiter = ",;\t |"[choice];
    else if (strlen(value) == 1 && (is_blank(*value) || is_punctuation(*value)))
        *delimiter = *value;
    else
        return expected("comma, semicolon, tab, space, or one mark that numbers do not hold", value,
                        error);
    return MOLT_OK;
}

static molt_status set_text(char *text, size_t capacity, const char *value, molt_error *error)
{
    size_t length = strlen(value);
    if (!length || length >= capacity)
        return error_set(error, MOLT_ERROR_ARGUMENT, "expected 1 to %zu characters", capacity - 1);
    memcpy(text, value, length + 1);
    return MOLT_OK;
}

static molt_status set_bound(char *bound, size_t capacity, const char *value, molt_error *error)
{
    enum date_order order = DATE_ORDER_AUTO;
    struct decimal number;
    ticks time;
    if (strlen(value) >= capacity ||
        (date_parse_bound(slice_of(value), &order, &time) == DATE_INVALID &&
         (strchr(value, ',') || !number_parse(slice_of(value), '.', &number))))
        return expected("a date such as 2021-03-04, or a number", value, error);
    return set_text(bound, capacity, value, error);
}

static molt_status set_comments(struct input_options *options, const char *value, molt_error *error)
{
    for (const char *at = value; *at && strcmp(value, "none") != 0; at++)
        if (!is_punctuation(*at))
            return expected("marks such as #%, or none", value, error);
    return set_text(options->comments, sizeof options->comments, value, error);
}

/* Switching one off is switching its opposite on. */
static molt_status set_switch(struct input_options *options, enum option option, const char *value,
                              molt_error *error)
{
    if (value && !slice_among(slice_of(value), "true false"))
        return expected("true or false", value, error);
    const bool given = !value || slice_is(slice_of(value), "true");
    const bool on = given == (option == DIRECTED || option == HEADER);
    if (option == BIPARTITE || option == DATES || option == FOLLOW) {
        *(option == BIPARTITE ? &options->bipartite
          : option == DATES   ? &options->dates
                              : &options->follow) = given;
    } else if (option == DIRECTED || option == UNDIRECTED) {
        enum input_direction direction = on ? INPUT_DIRECTED : INPUT_UNDIRECTED;
        if (options->direction && options->direction != direction)
            return error_set(error, MOLT_ERROR_ARGUMENT,
                             "give --directed or --undirected, not both");
        options->direction = direction;
    } else {
        enum input_header header = on ? INPUT_HEADER : INPUT_NO_HEADER;
        if (options->header && options->header != header)
            return error_set(error, MOLT_ERROR_ARGUMENT, "give --header or --no-header, not both");
        options->header = header;
    }
    return MOLT_OK;
}

static molt_status set_repeated(enum repeated *repeated, const char *value, molt_error *error)
{
    static const char *const names[] = {"last", "first", "sum", "count", "min", "max"};
    const size_t choice = find_choice(slice_of(value), names, COUNT_OF(names));
    if (choice == COUNT_OF(names))
        return expected("last, first, sum, count, min or max", value, error);
    *repeated = (enum repeated)(REPEATED_LAST + choice);
    return MOLT_OK;
}

static molt_status set_min_weight(struct input_options *options, const char *value,
                                  molt_error *error)
{
    struct decimal number;
    const struct slice word = slice_trim(slice_of(value));
    if (strchr(value, ',') || !number_parse(word, '.', &number) ||
        !isfinite(options->min_weight = decimal_to_double(number)))
        return expected("a number", value, error);
    options->has_min_weight = true;
    return MOLT_OK;
}

static molt_status set_value(struct input_options *options, enum option option, const char *value,
                             molt_error *error)
{
    static const char *const marks[] = {"point . dot", "comma ,"};
    static const char *const orders[] = {"dmy", "mdy", "ymd"};
    static const char *const units[] = {"s", "ms", "us", "ns"};
    static const uint32_t units_per_second[] = {1, 1000, 1000000, 1000000000};
    size_t choice;
    switch (option) {
    case EVERY:
        return set_duration(&options->every, value, error);
    case WINDOW:
        return set_duration(&options->window, value, error);
    case LATENESS:
        return set_lateness(&options->lateness, value, error);
    case SINCE:
        return set_bound(options->since, sizeof options->since, value, error);
    case UNTIL:
        return set_bound(options->until, sizeof options->until, value, error);
    case BATCH:
        return set_count(&options->batch_size, value, error);
    case MAX_EMPTY_BATCHES:
        return set_count(&options->empty_batch_limit, value, error);
    case NODES:
        return set_text(options->nodes_path, sizeof options->nodes_path, value, error);
    case FORMAT:
        return format_find(value, &options->format, error);
    case COLUMNS:
        return column_flags_parse(options, value, error);
    case WEIGHT:
        return set_text(options->weight, sizeof options->weight, value, error);
    case LABEL:
        return set_text(options->label, sizeof options->label, value, error);
    case REPEATED:
        return set_repeated(&options->repeated, value, error);
    case MIN_WEIGHT:
        return set_min_weight(options, value, error);
    case DELIMITER:
        return set_delimiter(&options->delimiter, value, error);
    case COMMENTS:
        return set_comments(options, value, error);
    case ENCODING:
        if (!encoding_exists(value))
            return expected("an encoding that `iconv -l` lists", value, error);
        return set_text(options->encoding, sizeof options->encoding, value, error);
    case DECIMAL:
        if ((choice = find_choice(slice_of(value), marks, COUNT_OF(marks))) == COUNT_OF(marks))
            return expected("point or comma", value, error);
        options->decimal_mark = ".,"[choice];
        return MOLT_OK;
    case DATE_ORDER:
        if ((choice = find_choice(slice_of(value), orders, COUNT_OF(orders))) == COUNT_OF(orders))
            return expected("dmy, mdy or ymd", value, error);
        options->date_order = (enum date_order)(DATE_DAY_FIRST + choice);
        return MOLT_OK;
    case TIME_UNIT:
        if ((choice = find_choice(slice_of(value), units, COUNT_OF(units))) == COUNT_OF(units))
            return expected("s, ms, us or ns", value, error);
        options->units_per_second = units_per_second[choice];
        return MOLT_OK;
    default:
        return set_switch(options, option, value, error);
    }
}

molt_status input_set_option(struct input_options *options, const char *name, const char *value,
                             molt_error *error)
{
    struct excerpt flag = slice_excerpt(slice_of(name));
    for (char *at = flag.text; (at = strchr(at, '_'));)
        *at = '-';
    const char *names[OPTION_COUNT];
    for (enum option option = EVERY; option < OPTION_COUNT; option++) {
        names[option] = input_option_table[option].name;
        if (strcmp(names[option], flag.text) != 0)
            continue;
        if (!value && input_option_table[option].placeholder)
            return error_set(error, MOLT_ERROR_ARGUMENT, "--%s needs a value", flag.text);
        molt_status status = value ? set_value(options, option, value, error)
                                   : set_switch(options, option, NULL, error);
        return status < 0 ? error_prefix(error, status, "--%s: ", flag.text) : status;
    }
    return unknown_name("input option", name, names, OPTION_COUNT, error);
}

/* The first flag that was given and that only a file has a use for, or NULL. */
static const char *flag_for_files(const struct input_options *options)
{
    return options->delimiter         ? "--delimiter"
           : *options->encoding       ? "--encoding"
           : *options->comments       ? "--comments"
           : options->follow          ? "--follow"
           : options->lateness.length ? "--lateness"
                                      : NULL;
}

static molt_status check_frame_options(const struct input_options *options, molt_error *error)
{
    const bool has_header = options->frame->has_header;
    if (flag_for_files(options))
        return error_set(error, MOLT_ERROR_ARGUMENT, "%s is for a file, not a table in memory",
                         flag_for_files(options));
    if (options->format && options->format != &edge_list_format)
        return error_set(error, MOLT_ERROR_ARGUMENT,
                         "--format: a table in memory is always an edge list, not %s",
                         options->format->title);
    if (options->header == (has_header ? INPUT_NO_HEADER : INPUT_HEADER))
        return error_set(error, MOLT_ERROR_ARGUMENT, "%s",
                         has_header ? "--no-header: this table's columns have names"
                                    : "--header: this table's columns have no names");
    return MOLT_OK;
}

molt_status input_check_options(const struct input_options *options, molt_error *error)
{
    if (options->frame && check_frame_options(options, error) < 0)
        return MOLT_ERROR_ARGUMENT;
    const char *fault = NULL;
    if (options->every.length && options->batch_size)
        fault = "give --every or --batch, not both";
    else if (options->window.length && !options->every.length)
        fault = "--window needs --every";
    else if (options->follow && options->batch_size)
        fault = "--follow closes batches by time; give --every in place of --batch";
    else if (options->follow && !options->every.length)
        fault = "--follow needs --every";
    else if (options->lateness.length && !options->follow)
        fault = "--lateness needs --follow";
    else if (input_has_column_flags(options) && input_flag_needing_times(options) &&
             !column_flags_have(options, COLUMN_TIME) && !column_flags_have(options, COLUMN_START))
        fault = options->every.length ? "--every needs a time among --columns"
                                      : "--since and --until need a time among --columns";
    else if (*options->named_columns && options->header == INPUT_NO_HEADER)
        fault = "--columns with names needs a header, and --no-header denies one";
    return fault ? error_set(error, MOLT_ERROR_ARGUMENT, "%s", fault) : MOLT_OK;
}
