#include "core/io/tables/doubts.h"

#include "support/text.h"

#include <inttypes.h>

static void describe(const struct layout *layout)
{
    const struct table_top top = layout->top;
    const struct row *first = &layout->sample->rows[0];
    char line[900] = "";
    columns_describe(&layout->columns, top.header, line, sizeof line - 300);
    if (layout->options->frame)
        text_append(line, sizeof line, "%s", top.header ? "" : "; no header");
    else if (top.header)
        text_append(line, sizeof line, "; line %" PRIu64 " is the header", top.header->line);
    else if (top.has_counts)
        text_append(line, sizeof line,
                    "; no header, and the counts from line %" PRIu64 " are no edge", first->line);
    else
        text_append(line, sizeof line, "; no header, so the first row is an edge");
    if (top.titles)
        text_append(line, sizeof line, "; skipped %zu line%s of title from line %" PRIu64 " ('%s')",
                    top.titles, top.titles == 1 ? "" : "s", first->line,
                    slice_excerpt(first->cells[0]).text);
    text_note(layout->text, "columns read as %s", line);
}

static struct excerpt heading_of(const struct layout *layout, size_t column)
{
    return slice_excerpt(layout->top.header ? row_cell(layout->top.header, column) : slice_of(""));
}

/* Such as "'minutes'" or "column 3". */
static struct flag_text title_of(const struct layout *layout, size_t column)
{
    struct flag_text title = {""};
    if (*heading_of(layout, column).text)
        text_append(title.text, sizeof title.text, "'%s'", heading_of(layout, column).text);
    else
        text_append(title.text, sizeof title.text, "column %zu", column + 1);
    return title;
}

static void doubt_header(const struct layout *layout)
{
    if (!layout->top.may_be_header)
        return;
    const struct row *row = &layout->sample->rows[layout->top.body];
    text_warn(layout->text,
              "line %" PRIu64 " ('%s', '%s') is read as an edge, but may be a header; say --header "
              "or --no-header",
              row->line, slice_excerpt(row->cells[0]).text, slice_excerpt(row->cells[1]).text);
}

static void doubt_nodes(const struct layout *layout)
{
    const struct columns *read = &layout->columns, *rival = &layout->rival;
    if (!layout->doubtful)
        return;
    char doubt[3 * sizeof(struct flag_text)] = "";
    if (columns_have(rival, COLUMN_SOURCE))
        text_append(doubt, sizeof doubt, "%s and %s may be the nodes; if so, say %s",
                    title_of(layout, rival->of[COLUMN_SOURCE]).text,
                    title_of(layout, rival->of[COLUMN_TARGET]).text,
                    columns_flag(rival, layout->top.header).text);
    else
        text_append(doubt, sizeof doubt, "fractions are seldom names; --columns picks others%s",
                    layout->options->frame ? "" : ", and --format matrix reads a matrix");
    text_warn(layout->text, "%s and %s are read as the nodes (%s), but %s",
              title_of(layout, read->of[COLUMN_SOURCE]).text,
              title_of(layout, read->of[COLUMN_TARGET]).text,
              columns_flag(read, layout->top.header).text, doubt);
}

/* Two kinds of things do harm only where they have the same names, as numbered ones soon do. */
static void doubt_modes(const struct layout *layout)
{
    const struct survey *source = layout_survey(layout, COLUMN_SOURCE),
                        *target = layout_survey(layout, COLUMN_TARGET);
    if (!source || !target || !headings_differ_in_kind(&source->heading, &target->heading))
        return;
    if (survey_shared(source, target) ||
        (layout->sample->count == SAMPLE_ROWS && source->content == CONTENT_NUMBER &&
         target->content == CONTENT_NUMBER))
        text_warn(layout->text,
                  "%s and %s look like two kinds of things, but a name that is in both is read as "
                  "one node; --bipartite keeps them apart",
                  title_of(layout, layout->columns.of[COLUMN_SOURCE]).text,
                  title_of(layout, layout->columns.of[COLUMN_TARGET]).text);
}

/* The sampled names, two for each row. */
static struct slice name_at(const struct layout *layout, size_t place)
{
    return row_cell(&layout->sample->rows[place / 2], layout->columns.of[place % 2]);
}

static void doubt_case(const struct layout *layout, bool two_modes)
{
    const size_t stride = two_modes ? 2 : 1, end = 2 * layout->sample->count;
    for (size_t i = 2 * layout->top.body; i < end; i++) {
        const struct slice one = name_at(layout, i);
        const size_t length = slice_length(one);
        /* Single letters are symbols, of which "a" and "A" are two. */
        if (length < 2 || is_number(one))
            continue;
        for (size_t j = i + stride; j < end; j += stride) {
            const struct slice other = name_at(layout, j);
            if (slice_length(other) != length ||
                !ascii_same_prefix(one.start, other.start, length) ||
                memcmp(one.start, other.start, length) == 0)
                continue;
            text_warn(layout->text,
                      "'%s' (%s %" PRIu64 ") and '%s' (%s %" PRIu64
                      ") differ only in case, and are different nodes",
                      slice_excerpt(one).text, text_line_word(layout->text),
                      layout->sample->rows[i / 2].line, slice_excerpt(other).text,
                      text_line_word(layout->text), layout->sample->rows[j / 2].line);
            return;
        }
    }
}

/* 0 if the column cannot be the weight, and more the likelier it is. */
static int weight_likeness(const struct layout *layout, size_t column)
{
    const struct survey *survey = &layout->surveys[column];
    const struct input_options *options = layout->options;
    const enum column_role role = columns_role(&layout->columns, column);
    const unsigned topics = survey->heading.topics;
    /* A "time" that nothing is cut by may be how long the way takes. */
    const bool unread = role == COLUMN_SKIP || (role == COLUMN_TIME && layout->top.header &&
                                                !options->every.length && !options->batch_size);
    if (!unread || survey->content != CONTENT_NUMBER || survey->is_unix_time ||
        (topics & (TOPIC_ID | TOPIC_PROPERTY)) || (!column && survey->counts_up))
        return 0;
    if (topics & TOPIC_AMOUNT)
        return 2;
    return role == COLUMN_SKIP || slice_is(slice_of(survey->heading.stem), "time");
}

static void doubt_weight(const struct layout *layout)
{
    const struct input_options *options = layout->options;
    if (!options->result_uses_weights || *options->weight || input_has_column_flags(options))
        return;
    if (columns_have(&layout->columns, COLUMN_WEIGHT)) {
        if (!layout->top.header && layout_survey(layout, COLUMN_WEIGHT)->is_unix_time)
            text_warn(layout->text,
                      "column %zu is read as the weight, but looks like a time; --weight none "
                      "leaves it out",
                      layout->columns.of[COLUMN_WEIGHT] + 1);
        return;
    }
    size_t best = 0;
    for (size_t column = 1; column < layout->surveyed; column++)
        if (weight_likeness(layout, column) > weight_likeness(layout, best))
            best = column;
    if (weight_likeness(layout, best))
        text_warn(layout->text,
                  "every edge weighs 1, though %s looks like a weight; say %s or --weight none",
                  title_of(layout, best).text,
                  weight_flag(&layout->columns, layout->top.header, best).text);
}

static void doubt_direction(const struct layout *layout)
{
    if (layout->options->direction || columns_have(&layout->columns, COLUMN_DIRECTION))
        return;
    for (size_t column = 0; column < layout->surveyed; column++)
        if (layout_shows_direction(layout, column, ROW_DIRECTED))
            text_warn(layout->text,
                      "%s has directed edges, but --columns leaves it unread; say --directed or "
                      "--undirected",
                      title_of(layout, column).text);
}

void doubts_report(const struct layout *layout, bool two_modes)
{
    if (!layout->sample->count)
        return;
    describe(layout);
    doubt_header(layout);
    doubt_nodes(layout);
    if (!two_modes)
        doubt_modes(layout);
    doubt_case(layout, two_modes);
    doubt_weight(layout);
    doubt_direction(layout);
}
