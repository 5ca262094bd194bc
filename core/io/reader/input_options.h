/* The options that say how a file is read, and how its events are cut into batches. */
#ifndef MOLT_CORE_IO_READER_INPUT_OPTIONS_H
#define MOLT_CORE_IO_READER_INPUT_OPTIONS_H

#include "core/io/text/date.h"
#include "core/io/text/text.h"

enum input_direction {
    INPUT_DIRECTION_AUTO,
    INPUT_UNDIRECTED,
    INPUT_DIRECTED
};

enum input_header {
    INPUT_HEADER_AUTO,
    INPUT_HEADER,
    INPUT_NO_HEADER
};

enum column_role {
    COLUMN_SOURCE,
    COLUMN_TARGET,
    COLUMN_WEIGHT,
    COLUMN_TIME,
    COLUMN_OP,
    COLUMN_CLOCK, /* the time of day, where COLUMN_TIME has only the date */
    COLUMN_START, /* of the time for which an edge lasts */
    COLUMN_END,
    COLUMN_DIRECTION, /* Gephi's Type, which --columns has no word for */
    COLUMN_SKIP
};

/* The weight of an edge that has several rows. */
enum repeated {
    REPEATED_UNSET, /* as REPEATED_LAST */
    REPEATED_LAST,
    REPEATED_FIRST,
    REPEATED_SUM,
    REPEATED_COUNT,
    REPEATED_MIN,
    REPEATED_MAX
};

struct duration {
    ticks length;    /* 0 if none was given */
    bool in_seconds; /* it had a unit; a plain number counts in whatever the time column does */
    bool in_days;    /* the unit was days or weeks */
    uint32_t months; /* where it was months or years; `length` then takes each as 30 days */
};

enum {
    INPUT_COLUMN_LIMIT = 256
};

struct event_reader;

/* May put another reader in place of one that has just been opened, which that one then closes. */
struct reader_wrapper {
    molt_status (*wrap)(void *context, struct event_reader **reader, molt_error *error);
    void *context;
};

/* All zeros is the default: one static graph, and everything told from the file. It owns nothing.
 */
struct input_options {
    enum input_direction direction;
    const struct format *format;
    uint8_t columns[INPUT_COLUMN_LIMIT]; /* each an enum column_role */
    size_t column_count;
    char named_columns[1024]; /* in place of those, such as "source=From,target=To" */
    char weight[256];         /* the name of the column or attribute, or "none" */
    char label[256];          /* the name of the attribute */
    bool bipartite;
    enum repeated repeated;
    bool has_min_weight;
    double min_weight;

    /* These two are no options. They say which doubts about weights are worth a warning. */
    bool result_uses_weights, result_shows_weights;

    /* Nor is this: the node that a job starts from, or NULL. A reader may know it by a label. */
    const char *sought_node;

    /* Nor is this. Unless it is NULL, a reader puts attributes there, and does not drop them. */
    struct attributes *attributes;

    /* Nor is this. Unless it is NULL, it is read in place of a file. It lasts while that is opened.
     */
    const struct frame *frame;

    enum input_header header;
    char delimiter;   /* ' ' stands for any run of spaces and tabs */
    char comments[8]; /* the characters that start a comment, or "none" */
    char encoding[40];
    enum date_order date_order;
    char decimal_mark;
    uint32_t units_per_second; /* of times that are numbers */
    char nodes_path[4096];
    struct duration every, window;
    char since[64], until[64]; /* read once it is known what the file's times are */
    bool dates;
    bool follow;
    struct duration lateness;

    /* No option: without another way of cutting, each time starts a batch. */
    bool cuts_at_each_time;

    struct reader_wrapper wrapper; /* no option either */

    uint64_t batch_size;
    uint64_t empty_batch_limit;
    unsigned threads; /* the most that opening the input may use; 0 is as 1 */
    struct notes notes;
};

static inline bool input_ignores_weights(const struct input_options *options)
{
    return strcmp(options->weight, "none") == 0;
}

/* Whether --weight names a column or an attribute. */
static inline bool input_names_weight(const struct input_options *options)
{
    return *options->weight && !input_ignores_weights(options);
}

static inline bool input_has_column_flags(const struct input_options *options)
{
    return options->column_count || *options->named_columns;
}

static inline bool input_has_bounds(const struct input_options *options)
{
    return *options->since || *options->until;
}

/* The flag for which the input must have times, or NULL. */
const char *input_flag_needing_times(const struct input_options *options);

/* Whether times count, if there are any, even where no weight or removal depends on them. */
bool input_uses_times(const struct input_options *options);

/* Whether starts and ends count. Otherwise every row loads. */
static inline bool input_uses_intervals(const struct input_options *options)
{
    return input_flag_needing_times(options) ||
           (options->cuts_at_each_time && !options->batch_size);
}

/* Whether times that are numbers have to be Unix times. */
bool input_needs_real_time(const struct input_options *options);

/* The characters that start a comment under these options. */
const char *input_comment_marks(const struct input_options *options);

#endif
