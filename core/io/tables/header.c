/*
 * A row is the header if --columns uses its names, if it has familiar names, or if it is text above
 * numbers. Where all is text, its words and its looks are weighed against those of the rows below.
 */
#include "core/io/tables/header.h"

#include "core/io/reader/frame.h"
#include "core/io/tables/column_flags.h"
#include "core/io/tables/survey.h"

#include <stdlib.h>

enum {
    TITLE_LIMIT = 12
};

/* Without the heading 0 at its end, which pandas gives the counts of a grouping. */
static struct row without_zero(const struct row *row)
{
    struct row rest = *row;
    rest.width -= row->width > 2 && slice_is(row->cells[row->width - 1], "0");
    return rest;
}

/* How many roles the row names for sure; none if it has a number or a date. */
static size_t sure_roles(const struct row *row)
{
    unsigned roles = 0;
    for (size_t i = 0; i < size_min(row->width, INPUT_COLUMN_LIMIT); i++) {
        if (cell_content(row->cells[i]) > CONTENT_TEXT)
            return 0;
        const struct heading name = heading_read(row->cells[i]);
        roles |= (unsigned)name.sure << name.role;
    }
    return (size_t)__builtin_popcount(roles);
}

static bool names_only(const struct row *row)
{
    for (size_t i = 0; i < row->width; i++)
        if (heading_read(row->cells[i]).role == COLUMN_SKIP)
            return false;
    return row->width >= 2;
}

/* Whether row `at` has text in every column that holds numbers or dates below it. */
static bool is_text_above_values(const struct sample *sample, size_t at)
{
    const struct row *row = &sample->rows[at];
    bool found = false;
    for (size_t column = 0; column < size_min(row->width, INPUT_COLUMN_LIMIT); column++) {
        enum content above = cell_content(row->cells[column]);
        if (above == CONTENT_EMPTY || sample_content(sample, at + 1, column, true) <= CONTENT_TEXT)
            continue;
        if (above != CONTENT_TEXT)
            return false;
        found = true;
    }
    return found;
}

static bool has_shape_of(const struct row *row, const struct row *model)
{
    return row->width == model->width || (row->width >= 2 && row->count == model->count);
}

static bool starts_with_ids(const struct row *row)
{
    return is_number(row_cell(row, 0)) && (row->width < 2 || is_number(row_cell(row, 1)));
}

/* The first row with familiar names and no edge above it, or the sample's count. */
static size_t find_familiar(const struct sample *sample, const struct row *typical, bool spaced)
{
    bool edge_above = false;
    for (size_t i = 0; i < size_min(sample->count, TITLE_LIMIT); i++) {
        const struct row *row = &sample->rows[i];
        bool fits = !spaced || row->width == typical->width || names_only(row);
        bool plain = slice_is(row_cell(row, 0), "source") && slice_is(row_cell(row, 1), "target");
        const struct row names = without_zero(row);
        if (fits && sure_roles(&names) >= 2 &&
            (!edge_above || plain || is_text_above_values(sample, i)))
            return i;
        if (row->width >= 2 && starts_with_ids(row))
            break;
        edge_above |= row->width >= 2 && row->width == typical->width;
    }
    return sample->count;
}

static struct table_top header_at(const struct sample *sample, size_t at)
{
    return (struct table_top){.header = &sample->rows[at], .titles = at, .body = at + 1};
}

static bool is_all_text(const struct row *row, size_t first)
{
    for (size_t i = first; i < row->width; i++)
        if (cell_content(row->cells[i]) != CONTENT_TEXT)
            return false;
    return true;
}

/* How many of the cells have a word of at least `letters` letters that headers use. */
static size_t count_known(const struct row *row, size_t letters)
{
    size_t known = 0;
    for (size_t i = 0; i < size_min(row->width, INPUT_COLUMN_LIMIT); i++) {
        const struct heading heading = heading_read(row->cells[i]);
        const bool numbered = slice_among(row->cells[i], "V1 V2") && *row->cells[i].start == 'V';
        const bool paired = strlen(heading.stem) >= letters || strlen(heading.partner) >= letters;
        known += numbered ||
                 (slice_length(row->cells[i]) >= letters &&
                  (heading.role != COLUMN_SKIP || (heading.topics & ~(unsigned)TOPIC_PARTNER) ||
                   (heading.topics && paired)));
    }
    return known;
}

/* Whether the cells from `first` on are 0, 1, 2 and so on, as pandas names its columns. */
static bool numbers_columns(const struct row *row, size_t first)
{
    uint64_t number;
    for (size_t i = first; i < row->width; i++)
        if (!number_parse_id(row->cells[i], &number) || number != i - first)
            return false;
    return row->width >= first + 2;
}

/* Whether it has digits, small letters, a capital in front, and the marks of an address. */
static unsigned looks_of(struct slice cell)
{
    unsigned looks = slice_length(cell) && is_capital(*cell.start);
    for (const char *at = cell.start; at < cell.end; at++)
        looks |= is_digit(*at) ? 2 : *at >= 'a' && *at <= 'z' ? 4 : *at == '@' ? 8 : 0;
    return looks;
}

/* Whether all the cells below one, and at least two, differ from it in the same way. */
static bool stands_out(const struct sample *sample, size_t at, size_t column)
{
    const unsigned looks = looks_of(row_cell(&sample->rows[at], column));
    unsigned differences = at + 2 < sample->count ? ~0U : 0;
    for (size_t i = at + 1; i < sample->count; i++)
        differences &= looks ^ looks_of(row_cell(&sample->rows[i], column));
    return differences;
}

/* Whether one of its first two cells comes again below, perhaps with another ending. */
static bool recurs(const struct sample *sample, size_t at)
{
    for (size_t column = 0; column < 2; column++) {
        const struct slice name = row_cell(&sample->rows[at], column);
        const size_t length = slice_length(name) - (slice_length(name) > 1);
        for (size_t i = at + 1; i < sample->count; i++)
            for (size_t other = 0; other < 2; other++) {
                const struct slice cell = row_cell(&sample->rows[i], other);
                if (slice_length(cell) >= slice_length(name) &&
                    slice_length(cell) <= slice_length(name) + 2 &&
                    memcmp(cell.start, name.start, length) == 0)
                    return true;
            }
    }
    return false;
}

static unsigned topics_at(const struct row *row, size_t column)
{
    return heading_read(row_cell(row, column)).topics & ~(unsigned)TOPIC_PARTNER;
}

/* Whether a row below has the same familiar words in its first two cells, as "user17 user4" has. */
static bool shares_words(const struct sample *sample, size_t at)
{
    const unsigned first = topics_at(&sample->rows[at], 0),
                   second = topics_at(&sample->rows[at], 1);
    for (size_t i = at + 1; (first || second) && i < sample->count; i++)
        if (topics_at(&sample->rows[i], 0) == first && topics_at(&sample->rows[i], 1) == second)
            return true;
    return false;
}

/* Whether a 0 above the column may be one of its values. A count is never 0, and seldom rises. */
static bool may_start_at_zero(const struct sample *sample, size_t at, size_t column)
{
    struct survey below;
    survey_column(&below, sample, NULL, at + 1, column);
    return below.zeros || below.rises;
}

/* Whether two cells can hardly be anything but names of columns, as ":START_ID" and ":END_ID". */
static bool has_column_names(const struct row *row)
{
    unsigned ends = 0;
    size_t ids = 0;
    for (size_t i = 0; i < size_min(row->width, INPUT_COLUMN_LIMIT); i++) {
        const struct heading heading = heading_read(row->cells[i]);
        if (heading.topics & (TOPIC_ID | TOPIC_NODE | TOPIC_PERSON))
            ends |= heading.topics & (TOPIC_SOURCE | TOPIC_TARGET);
        ids += (heading.topics & TOPIC_ID) && !(looks_of(row->cells[i]) & 2) &&
               heading.topics != TOPIC_ID;
    }
    return ids >= 2 || slice_among(row_cell(row, 1), "relation predicate") ||
           ends == (TOPIC_SOURCE | TOPIC_TARGET);
}

/* How many signs there are that a row with no numbers below it is a header. Two are enough. */
static int count_signs(const struct sample *sample, size_t at)
{
    const struct row *row = &sample->rows[at];
    if (row->width < 2 || at + 1 == sample->count)
        return 0;
    if (!slice_length(row->cells[0]))
        return row->width > 2 && (is_all_text(row, 1) || numbers_columns(row, 1)) ? 2 : 0;
    if (numbers_columns(row, 0))
        return sample_content(sample, at + 1, 0, false) == CONTENT_TEXT &&
                       sample_content(sample, at + 1, 1, false) == CONTENT_TEXT
                   ? 2
                   : 0;
    const struct row names = without_zero(row);
    const bool looks_apart = stands_out(sample, at, 0) && stands_out(sample, at, 1);
    if (!is_all_text(&names, 0) || recurs(sample, at) || (!looks_apart && shares_words(sample, at)))
        return 0;
    const bool is_known = count_known(&names, 3) >= 2;
    const int signs = has_column_names(&names) + is_known + looks_apart;
    if (names.width == row->width)
        return signs;
    return is_known ? signs + !may_start_at_zero(sample, at, names.width) : 0;
}

/* Whether the rows below start with a name of their own, above which R writes nothing. */
static bool is_above_row_names(const struct sample *sample, size_t at)
{
    const struct row *row = &sample->rows[at];
    if (row->width < 2 || at + 1 == sample->count || !is_all_text(row, 0))
        return false;
    for (size_t i = at + 1; i < sample->count; i++)
        if (sample->rows[i].count != row->count + 1)
            return false;
    struct survey names, next;
    survey_column(&names, sample, NULL, at + 1, 0);
    survey_column(&next, sample, NULL, at + 1, 1);
    if (row_is_quoted(row, 0) && row_is_quoted(row + 1, 0))
        return names.distinct == names.rows &&
               (names.content == CONTENT_NUMBER || !survey_shared(&names, &next));
    return names.counts_up && names.least == 1 && count_known(row, 1) >= 2 &&
           (next.content != CONTENT_NUMBER || !survey_lies_within(&names, &next));
}

/* Whether the edges from row `first` on could be among that many numbered nodes. */
static bool bounds_nodes(const struct sample *sample, size_t first, uint64_t nodes)
{
    uint64_t id;
    for (size_t i = first; i < sample->count; i++)
        for (size_t column = 0; column < 2; column++)
            if (!number_parse_id(row_cell(&sample->rows[i], column), &id) || id > nodes)
                return false;
    return first < sample->count;
}

/* The number of nodes, perhaps with that of edges beside or below it. */
static void find_counts(struct table_top *top, const struct sample *sample, size_t width)
{
    const struct row *first = &sample->rows[0];
    const size_t lines = sample->count > 1 && first->count == 1 && first[1].count == 1 ? 2 : 1;
    const struct row *last = &first[lines - 1];
    uint64_t nodes, edges;
    if (first->count > 2 || !number_parse_id(first->cells[0], &nodes) ||
        !number_parse_id(last->cells[last->count - 1], &edges) ||
        !bounds_nodes(sample, lines, nodes))
        return;
    top->has_counts = first->count < width;
    top->body = top->has_counts ? lines : 0;
    if (lines + first->count > 2)
        top->declared = (struct declared_rows){edges, last->line};
}

/* SNAP and NumPy write the header as a comment. Between spaces, a remark may look like one. */
static bool is_header_comment(const struct row *comment, const struct row *typical, bool spaced)
{
    if (comment->width != typical->width || comment->width < 2)
        return false;
    return count_known(comment, 1) == comment->width ||
           (!spaced && comment->width > 2 && is_all_text(comment, 0) &&
            count_known(comment, 3) >= 2);
}

static struct table_top find_by_evidence(const struct sample *sample, enum input_header choice,
                                         bool spaced)
{
    const struct row *typical = sample_typical_row(sample, 0, true);
    const size_t familiar = find_familiar(sample, typical, spaced);
    if (familiar < sample->count)
        return header_at(sample, familiar);

    size_t first = 0; /* the first row that is shaped like the table */
    while (first < TITLE_LIMIT && !has_shape_of(&sample->rows[first], typical) &&
           !starts_with_ids(&sample->rows[first]))
        first++;
    const int signs = count_signs(sample, first);
    if (signs >= 2 || is_text_above_values(sample, first))
        return header_at(sample, first);
    /* A header may be shorter than its rows. */
    const struct row *above = first ? &sample->rows[first - 1] : NULL;
    if (above && (is_above_row_names(sample, first - 1) ||
                  (!spaced && above->width > 2 && has_column_names(above))))
        return header_at(sample, first - 1);
    /* Words above numbered nodes are no edge, though they do not match the columns. */
    if (first && first < TITLE_LIMIT && sample_content(sample, first, 0, true) == CONTENT_NUMBER &&
        sample_content(sample, first, 1, true) == CONTENT_NUMBER)
        return (struct table_top){.titles = first, .body = first};
    if (choice == INPUT_HEADER && above && above->width >= 2)
        return (struct table_top){.titles = first, .body = first};
    if (choice == INPUT_HEADER)
        return header_at(sample, first);

    struct table_top top = {0};
    /* Excel's way to declare the delimiter. */
    if (sample->rows[0].width == 1 && slice_starts(sample->rows[0].cells[0], "sep="))
        top.titles = top.body = 1;
    if (is_header_comment(&sample->heading, typical, spaced))
        top.header = &sample->heading;
    else
        find_counts(&top, sample, typical->width);
    top.may_be_header = signs && !top.header && first == top.body;
    return top;
}

/* Puts an empty cell in front. */
static molt_status shift_right(struct row *row)
{
    struct row shifted = {malloc((row->count + 1) * sizeof *row->cells), row->count + 1,
                          row->width + 1, row->line, row->quoted << 1},
               copy;
    if (!shifted.cells)
        return MOLT_ERROR_MEMORY;
    shifted.cells[0] = slice_of("");
    memcpy(shifted.cells + 1, row->cells, row->count * sizeof *row->cells);
    const bool copied = row_copy(&shifted, &copy);
    free(shifted.cells);
    if (!copied)
        return MOLT_ERROR_MEMORY;
    free(row->cells);
    *row = copy;
    return MOLT_OK;
}

molt_status header_find(struct table_top *top, struct sample *sample,
                        const struct input_options *options, bool spaced)
{
    *top = (struct table_top){0};
    if (options->frame && options->frame->has_header)
        *top = header_at(sample, 0);
    if (options->frame || !sample->count || options->header == INPUT_NO_HEADER)
        return MOLT_OK;
    const size_t limit = size_min(sample->count, TITLE_LIMIT);
    size_t named = 0;
    while (named < limit && !column_flags_fit(options, &sample->rows[named]))
        named++;
    if (named < limit)
        *top = header_at(sample, named);
    else if (column_flags_fit(options, &sample->heading))
        top->header = &sample->heading;
    else
        *top = find_by_evidence(sample, options->header, spaced);
    const bool shifts =
        top->header && top->body > top->titles && is_above_row_names(sample, top->titles);
    return shifts ? shift_right(&sample->rows[top->titles]) : MOLT_OK;
}
