/*
 * 1. header.c finds the rows above the edges.
 * 2. survey.c sums up each column: what its heading says, and what its values show.
 * 3. Flags give their roles, and then the headings that name a weight, a time or an op.
 * 4. node_columns.c weighs each pair of the other columns as the nodes, and gives a verdict.
 * 5. The columns that are left get roles by what they hold and where they stand.
 *
 * doubts.c then tells the user what may be wrong with the result.
 */
#include "core/io/tables/layout.h"

#include "support/error.h"

#include <stdlib.h>

static bool is_batched(const struct input_options *options)
{
    return input_flag_needing_times(options) || options->batch_size;
}

static bool is_free(const struct columns *columns, size_t column)
{
    return columns_role(columns, column) == COLUMN_SKIP;
}

const struct survey *layout_survey(const struct layout *layout, enum column_role role)
{
    const size_t column = layout->columns.of[role];
    return column < layout->surveyed ? &layout->surveys[column] : NULL;
}

enum row_direction cell_direction(struct slice cell)
{
    if (slice_is(cell, "directed"))
        return ROW_DIRECTED;
    return slice_among(cell, "undirected mutual") ? ROW_UNDIRECTED : ROW_DIRECTION_UNKNOWN;
}

bool layout_shows_direction(const struct layout *layout, size_t column,
                            enum row_direction direction)
{
    const struct row *header = layout->top.header;
    if (!header || !slice_among(row_cell(header, column), "type direction"))
        return false;
    size_t counts[ROW_UNDIRECTED + 1] = {0};
    for (size_t i = layout->top.body; i < layout->sample->count; i++) {
        const struct slice cell = row_cell(&layout->sample->rows[i], column);
        counts[cell_direction(cell)] += slice_length(cell) > 0;
    }
    return counts[direction] &&
           counts[ROW_DIRECTED] + counts[ROW_UNDIRECTED] > counts[ROW_DIRECTION_UNKNOWN];
}

/* Whether a name that is only likely agrees with what stands below it. */
static bool content_suits(const struct survey *survey, enum column_role role)
{
    if (role == COLUMN_OP)
        return survey->content == CONTENT_OP;
    return survey->some_content == CONTENT_NUMBER ||
           (role == COLUMN_TIME && survey->some_content == CONTENT_DATE);
}

/* Gives the roles other than the nodes. `*clash` becomes a column whose role was already taken. */
static void assign_by_name(struct layout *layout, bool sure, size_t *clash)
{
    struct columns *columns = &layout->columns;
    for (size_t column = 0; column < layout->surveyed; column++) {
        const struct survey *survey = &layout->surveys[column];
        enum column_role role = survey->heading.role;
        if (role <= COLUMN_TARGET || role == COLUMN_SKIP || survey->heading.sure != sure ||
            !is_free(columns, column) || (!sure && !content_suits(survey, role)))
            continue;
        if (role == COLUMN_TIME && survey->content == CONTENT_CLOCK)
            role = COLUMN_CLOCK;
        if (!columns_have(columns, role))
            columns->of[role] = column;
        else if (sure && (role != COLUMN_TIME || is_batched(layout->options)) &&
                 (role != COLUMN_WEIGHT || !*layout->options->weight))
            *clash = column;
    }
}

/* Whether the header marks the first column as numbering the rows. */
static bool has_row_labels(const struct layout *layout)
{
    if (!layout->top.header || layout->surveyed < 3)
        return false;
    const struct slice name = row_cell(layout->top.header, 0);
    return name.start == name.end || slice_starts(name, "unnamed") ||
           slice_among(name, "id index row no nr # edge edge_id edgeid");
}

/* Some of the columns that have no role: how many, and the first two. */
struct found {
    size_t count, columns[2];
};

static void add_found(struct found *found, size_t column)
{
    if (found->count++ < 2)
        found->columns[found->count - 1] = column;
}

struct leftovers {
    struct found of[CONTENT_KINDS], starts, ends;
    struct found times; /* numbers that their heading or their place, and their values, call so */
};

static struct leftovers sort_leftovers(const struct layout *layout, const struct columns *columns)
{
    struct leftovers left = {0};
    const size_t width = layout->has_long_rows ? layout->top.header->count - 1 : layout->surveyed;
    for (size_t column = has_row_labels(layout); column < size_min(width, layout->surveyed);
         column++) {
        const struct survey *survey = &layout->surveys[column];
        const bool leads =
            column < columns->of[COLUMN_SOURCE] && column < columns->of[COLUMN_TARGET];
        const bool is_index = (leads && survey->counts_up) || (survey->heading.topics & TOPIC_ID);
        enum content held =
            survey->some_content == CONTENT_OP ? survey->content : survey->some_content;
        if (held == CONTENT_EMPTY && !layout->top.header)
            held = CONTENT_NUMBER;
        if (!is_free(columns, column) ||
            (held == CONTENT_NUMBER && is_index && !is_batched(layout->options)))
            continue;
        add_found(&left.of[held], column);
        if (held != CONTENT_NUMBER && held != CONTENT_DATE)
            continue;
        if (heading_bounds_time(&survey->heading, TOPIC_START))
            add_found(&left.starts, column);
        else if (heading_bounds_time(&survey->heading, TOPIC_END))
            add_found(&left.ends, column);
        const bool named = survey->heading.topics & TOPIC_TIME;
        if ((survey->is_unix_time && (leads || named)) ||
            (survey->rises && !survey->counts_up && leads) ||
            (survey->rises && named && input_flag_needing_times(layout->options)))
            add_found(&left.times, column);
    }
    return left;
}

/* Gives the op and the times. Returns false if two columns could be the time that is needed. */
static bool assign_times(const struct layout *layout, struct columns *columns, bool named)
{
    const struct leftovers left = sort_leftovers(layout, columns);
    const struct found *dates = &left.of[CONTENT_DATE], *clocks = &left.of[CONTENT_CLOCK];
    size_t *of = columns->of;
    if (!columns_have(columns, COLUMN_OP) && left.of[CONTENT_OP].count == 1)
        of[COLUMN_OP] = left.of[CONTENT_OP].columns[0];
    if (!columns_have(columns, COLUMN_TIME)) {
        if (left.starts.count == 1 && left.ends.count == 1) {
            of[COLUMN_START] = left.starts.columns[0];
            of[COLUMN_END] = left.ends.columns[0];
        } else if (dates->count) {
            if (dates->count > 1 && !is_batched(layout->options))
                return true;
            of[COLUMN_TIME] = dates->columns[0];
            if (dates->count > 1)
                return false;
        } else if (left.times.count == 1 && (!named || input_flag_needing_times(layout->options))) {
            of[COLUMN_TIME] = left.times.columns[0];
        }
    }
    if (columns_have(columns, COLUMN_TIME) && !columns_have(columns, COLUMN_CLOCK) &&
        clocks->count == 1 && clocks->columns[0] == of[COLUMN_TIME] + 1)
        of[COLUMN_CLOCK] = clocks->columns[0];
    return true;
}

/* Gives the weight and the time by place. Returns false if there are too many numbers for that. */
static bool assign_numbers(const struct layout *layout, struct columns *columns, bool named)
{
    const struct found numbers = sort_leftovers(layout, columns).of[CONTENT_NUMBER];
    const bool by_time = input_flag_needing_times(layout->options),
               batched = is_batched(layout->options);
    const bool needs_weight = !columns_have(columns, COLUMN_WEIGHT),
               needs_time =
                   !columns_have(columns, COLUMN_TIME) && !columns_have(columns, COLUMN_START);
    size_t *of = columns->of;
    if (numbers.count == 1 && needs_time && (named ? by_time : batched)) {
        of[COLUMN_TIME] = numbers.columns[0];
    } else if (named) {
        return true;
    } else if (numbers.count == 1 && (needs_weight || needs_time)) {
        of[needs_weight ? COLUMN_WEIGHT : COLUMN_TIME] = numbers.columns[0];
    } else if (numbers.count == 2 && needs_weight && needs_time) {
        const bool time_first = layout->surveys[numbers.columns[0]].is_unix_time &&
                                !layout->surveys[numbers.columns[1]].is_unix_time;
        of[COLUMN_WEIGHT] = numbers.columns[time_first];
        of[COLUMN_TIME] = numbers.columns[!time_first];
    } else if (numbers.count > 1 && (!layout->top.header || (needs_time && batched))) {
        if (needs_time && batched)
            of[COLUMN_TIME] = numbers.columns[1];
        return false;
    } else if (by_time && needs_time && layout->surveyed <= 4 &&
               is_free(columns, layout->surveyed - 1)) {
        /* Reading it will show the user which value is no time. */
        of[COLUMN_TIME] = layout->surveyed - 1;
    }
    return true;
}

/* All the roles, given the nodes. Returns what keeps them from being clear, or NULL. */
static const char *complete(const struct layout *layout, struct node_columns nodes,
                            struct columns *columns)
{
    const struct input_options *options = layout->options;
    const bool named = nodes.named || (layout->top.header && input_names_weight(options));
    columns->of[COLUMN_SOURCE] = nodes.source;
    columns->of[COLUMN_TARGET] = nodes.target;
    if (!assign_times(layout, columns, named))
        return "several columns hold dates, and any could be the time";
    if (!assign_numbers(layout, columns, named))
        return "cannot tell what the columns of numbers mean";
    if (!columns_have(columns, COLUMN_TIME)) {
        columns->of[COLUMN_TIME] =
            input_flag_needing_times(options) ? columns->of[COLUMN_CLOCK] : NO_COLUMN;
        columns->of[COLUMN_CLOCK] = NO_COLUMN;
    }
    return NULL;
}

/*
 * An index overlaps any small numbers, and so would pass for nodes. "id" may head the nodes of a
 * tree, so it takes two other headings that go together to rule that out.
 */
static bool starts_with_index(const struct layout *layout)
{
    const struct survey *first = layout->surveys;
    if (!has_row_labels(layout) || first->distinct < first->rows ||
        !(first->rises || first->counts_up))
        return false;
    size_t others = 0;
    bool has_pair = false;
    for (size_t a = 1; a < layout->surveyed; a++) {
        others += is_free(&layout->columns, a);
        for (size_t b = 1; b < a; b++)
            has_pair |= headings_pair(&first[a].heading, &first[b].heading) ||
                        headings_oppose(&first[a].heading, &first[b].heading) ||
                        headings_differ_in_kind(&first[a].heading, &first[b].heading);
    }
    return others >= 2 && (has_pair || !(first->heading.topics & TOPIC_ID));
}

static struct node_verdict weigh_nodes(struct layout *layout)
{
    struct candidates candidates = {layout->surveys, layout->surveyed,
                                    .has_row_labels = has_row_labels(layout)};
    for (size_t column = 0; column < layout->surveyed; column++) {
        if (layout_shows_direction(layout, column, ROW_DIRECTED) ||
            layout_shows_direction(layout, column, ROW_UNDIRECTED))
            layout->columns.of[COLUMN_DIRECTION] = column;
        candidates.taken[column] = !is_free(&layout->columns, column);
    }
    candidates.taken[0] |= starts_with_index(layout);
    return node_columns_weigh(&candidates);
}

static molt_status infer(struct layout *layout, molt_error *error)
{
    const struct row *header = layout->top.header;
    const uint64_t line = header ? header->line : 0;
    size_t clash = NO_COLUMN;
    assign_by_name(layout, true, &clash);
    assign_by_name(layout, false, &clash);
    const struct node_verdict nodes = weigh_nodes(layout);
    if (nodes.best.source == NO_COLUMN)
        return text_fail(layout->text, line, error,
                         "the header leaves no columns for both source and target; name them "
                         "with --columns");
    layout->doubtful = nodes.verdict == VERDICT_DOUBTFUL;
    layout->rival = layout->columns;
    if (nodes.rival.source != NO_COLUMN)
        complete(layout, nodes.rival, &layout->rival);
    const char *fault = complete(layout, nodes.best, &layout->columns);
    const struct flag_text best = columns_flag(&layout->columns, header);
    if (nodes.verdict == VERDICT_REFUSED || (fault && nodes.rival.source != NO_COLUMN))
        return text_fail(layout->text, line, error,
                         "cannot tell which columns are the nodes; say %s or %s", best.text,
                         columns_flag(&layout->rival, header).text);
    if (header && clash != NO_COLUMN)
        return text_fail(layout->text, line, error,
                         "'%s' is not the only column that could be the %s; say which, as in %s",
                         slice_excerpt(row_cell(header, clash)).text,
                         column_role_name(layout->surveys[clash].heading.role), best.text);
    if (fault)
        return text_fail(layout->text, 0, error, "%s; give the roles, as in %s%s", fault, best.text,
                         layout->options->frame ? "" : ", or say --format matrix if it is one");
    return MOLT_OK;
}

/* Sets the table's width, which a short header does not give if every row runs on past it. */
static void measure(struct layout *layout)
{
    const struct sample *sample = layout->sample;
    const struct table_top top = layout->top;
    const struct row *model = top.header ? top.header : sample_typical_row(sample, top.body, false);
    size_t width = top.header ? top.header->width : 2, narrowest = SIZE_MAX;
    for (size_t i = top.body; i < sample->count; i++) {
        narrowest = size_min(narrowest, sample->rows[i].width);
        if (sample->rows[i].width <= model->count)
            width = size_max(width, sample->rows[i].width);
    }
    layout->has_long_rows = top.header && top.body < sample->count && narrowest > model->count;
    layout->columns.width = size_max(width, 2);
}

/*
 * The last heading of a short header may stand for a list. If that column is read, a stray
 * delimiter is the likelier cause, and if the first counts the rows, the header may be shifted.
 */
static void allow_long_rows(struct layout *layout)
{
    struct columns *columns = &layout->columns;
    const size_t width = layout->sample->rows[layout->top.body].width;
    if (!is_free(columns, columns->width - 1) ||
        (width == columns->width + 1 && layout->surveys[0].counts_up &&
         layout->surveys[0].least == 1 && !input_has_column_flags(layout->options)))
        return;
    columns->open_ended = true;
    columns->width = size_max(columns->width, width);
}

/* Without a header, --weight can only mean the weight, or a key in NetworkX's dictionaries. */
static molt_status check_weight_name(const struct layout *layout, molt_error *error)
{
    const struct sample *sample = layout->sample;
    const char *name = layout->options->weight;
    const size_t column = layout->columns.of[COLUMN_WEIGHT];
    bool found =
        layout->top.body == sample->count || (column != NO_COLUMN && ascii_same(name, "weight"));
    for (size_t i = layout->top.body; i < sample->count; i++)
        found |= slice_length(cell_dictionary_value(row_cell(&sample->rows[i], column), name)) > 0;
    return found ? MOLT_OK
                 : text_fail(layout->text, 0, error,
                             "there is no header to find --weight %s in; give the roles by place, "
                             "as in --columns source,target,weight",
                             name);
}

molt_status layout_choose(struct layout *layout, struct sample *sample, const struct table *table,
                          struct known_roles known, struct input_options *options,
                          molt_error *error)
{
    *layout = (struct layout){.sample = sample, .options = options, .text = table->text};
    struct columns *columns = &layout->columns;
    for (enum column_role role = COLUMN_SOURCE; role < COLUMN_SKIP; role++)
        columns->of[role] = NO_COLUMN;
    molt_status status = header_find(&layout->top, sample, options, table->delimiter == ' ');
    if (status < 0)
        return error_from_status(error, status);
    const struct table_top top = layout->top;
    measure(layout);

    layout->surveyed = size_min(columns->width, INPUT_COLUMN_LIMIT);
    if (!(layout->surveys = malloc(layout->surveyed * sizeof *layout->surveys)))
        return error_from_status(error, MOLT_ERROR_MEMORY);
    for (size_t column = 0; column < layout->surveyed; column++)
        survey_column(&layout->surveys[column], sample, top.header, top.body, column);

    if (known.count && !input_has_column_flags(options) && top.body < sample->count) {
        const size_t width = size_max(sample_typical_row(sample, top.body, false)->width, 2);
        options->column_count = size_min(width, known.count);
        memcpy(options->columns, known.roles, options->column_count);
    }
    if (sample->count)
        status = column_flags_apply(columns, top.header, options, table->text, error);
    if (status == MOLT_OK && !columns_have(columns, COLUMN_SOURCE))
        status = infer(layout, error);
    if (status < 0)
        return status;
    columns->open_ended =
        options->column_count && !top.header && columns->width > options->column_count;
    columns->width = size_max(columns->width, options->column_count);
    if (layout->has_long_rows)
        allow_long_rows(layout);
    if (input_ignores_weights(options))
        columns->of[COLUMN_WEIGHT] = NO_COLUMN;
    else if (*options->weight && !top.header)
        return check_weight_name(layout, error);
    return MOLT_OK;
}

void layout_release(struct layout *layout)
{
    free(layout->surveys);
}
