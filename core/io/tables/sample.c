#include "core/io/tables/sample.h"

#include "core/io/tables/frame_cells.h"
#include "core/io/text/date.h"
#include "support/error.h"

#include <stdlib.h>

bool cell_is_missing(struct slice cell)
{
    return cell.start == cell.end ||
           (!is_digit(*cell.start) && slice_among(cell, "na n/a #n/a nan null none \\n"));
}

enum content cell_content(struct slice cell)
{
    if (cell_is_missing(cell))
        return CONTENT_EMPTY;
    if (is_number(cell) || (*cell.start == '{' && cell.end[-1] == '}' &&
                            (slice_length(cell) == 2 || cell.start[1] == '\'')))
        return CONTENT_NUMBER;
    if (slice_among(cell, "+ - add remove"))
        return CONTENT_OP;
    if (is_date(cell))
        return CONTENT_DATE;
    return is_clock(cell) ? CONTENT_CLOCK : CONTENT_TEXT;
}

struct slice cell_dictionary_value(struct slice cell, const char *key)
{
    const size_t length = strlen(key);
    for (; slice_length(cell) > length + 3 && cell.end[-1] == '}'; cell.start++) {
        if (*cell.start != '\'' || !ascii_same_prefix(cell.start + 1, key, length) ||
            memcmp(cell.start + 1 + length, "':", 2) != 0)
            continue;
        struct slice value = {cell.start + length + 3, cell.start + length + 3};
        while (*value.end != ',' && *value.end != '}')
            value.end++;
        return slice_trim(value);
    }
    return slice_of("");
}

enum content sample_content(const struct sample *sample, size_t first, size_t column, bool strict)
{
    size_t counts[CONTENT_KINDS] = {0}, op_words = 0;
    for (size_t i = first; i < sample->count; i++) {
        struct slice cell = row_cell(&sample->rows[i], column);
        counts[cell_content(cell)]++;
        op_words += slice_among(cell, "add remove");
    }
    /* Skipping ops would turn removals into additions. Read, an unknown one is refused by its line.
     */
    if (column >= 2 && 8 * op_words > sample->count - first)
        return CONTENT_OP;
    enum content most = CONTENT_NUMBER;
    for (enum content content = CONTENT_DATE; content < CONTENT_KINDS; content++)
        if (counts[content] > counts[most])
            most = content;
    if (counts[most] > (strict ? 8 * counts[CONTENT_TEXT] : 0))
        return most;
    return counts[CONTENT_TEXT] ? CONTENT_TEXT : CONTENT_EMPTY;
}

const struct row *sample_typical_row(const struct sample *sample, size_t first, bool last)
{
    const struct row *typical = NULL;
    size_t most = 0;
    for (size_t i = first; i < sample->count; i++) {
        size_t alike = 0;
        for (size_t j = first; j < sample->count; j++)
            alike += sample->rows[j].width == sample->rows[i].width;
        if (alike + last > most) {
            most = alike;
            typical = &sample->rows[i];
        }
    }
    return typical;
}

void sample_release(struct sample *sample)
{
    while (sample->count)
        free(sample->rows[--sample->count].cells);
    free(sample->heading.cells);
    sample->heading = (struct row){0};
}

static bool keep_heading(struct sample *sample, struct row comment, const char *marks)
{
    struct slice *first = comment.cells;
    while (first->start < first->end && strchr(marks, *first->start))
        first->start++;
    *first = slice_trim(*first);
    if (first->start == first->end) {
        comment.cells++;
        comment.count--;
        comment.width--;
    }
    free(sample->heading.cells);
    return row_copy(&comment, &sample->heading);
}

/* Notes in `name_mark` if a target starts with a comment's mark, since sources then will too. */
static molt_status read_rows(struct sample *sample, struct table *table, char *name_mark,
                             molt_error *error)
{
    sample_release(sample);
    text_pin(table->text);
    molt_status status = MOLT_OK;
    while (sample->count < SAMPLE_ROWS && (status = table_next_row(table, error)) == MOLT_OK) {
        const struct row *row = &table->row;
        if (cell_is_marked_word(row_cell(row, 1), table->comments) &&
            (!table->is_comment || cell_is_marked_word(row->cells[0], table->comments)))
            *name_mark = *row->cells[1].start;
        bool kept = true;
        if (!table->is_comment)
            kept = row_copy(row, &sample->rows[sample->count++]);
        else if (!sample->count)
            kept = keep_heading(sample, *row, table->comments);
        if (!kept) {
            status = error_from_status(error, MOLT_ERROR_MEMORY);
            break;
        }
    }
    text_rewind(table->text);
    return status < 0 ? status : MOLT_OK;
}

static molt_status read_sample(struct sample *sample, struct table *table, char delimiter,
                               molt_error *error)
{
    table->delimiter = delimiter;
    table->name_mark = 0;
    char mark = 0;
    molt_status status = read_rows(sample, table, &mark, error);
    table->name_mark = mark;
    return status == MOLT_OK && mark ? read_rows(sample, table, &mark, error) : status;
}

/* How well a delimiter splits the sample. */
struct fit {
    char delimiter;
    size_t split;    /* rows with two cells or more */
    size_t regular;  /* rows of the typical width */
    size_t width;    /* the typical one */
    size_t numbered; /* rows that start with two integers */
    size_t valued;   /* rows with only numbers or dates after their first two cells */
    bool plausible;
};

static struct fit measure(const struct sample *sample, char delimiter)
{
    struct fit fit = {.delimiter = delimiter};
    if (!sample->count)
        return fit;
    fit.width = sample_typical_row(sample, 0, true)->width;
    for (size_t i = 0; i < sample->count; i++) {
        const struct row *row = &sample->rows[i];
        uint64_t id;
        fit.split += row->width >= 2;
        fit.regular += row->width == fit.width;
        fit.numbered +=
            number_parse_id(row_cell(row, 0), &id) && number_parse_id(row_cell(row, 1), &id);
        bool valued = row->width >= 3;
        for (size_t column = 2; valued && column < row->width; column++)
            valued = cell_content(row->cells[column]) >= CONTENT_NUMBER;
        fit.valued += valued;
    }
    /* A few lines of title may stand above a short table. */
    bool ends_split = sample->rows[sample->count - 1].width >= 2;
    fit.plausible = fit.split * 2 > sample->count || (ends_split && fit.split + 4 >= sample->count);
    return fit;
}

/* Whether spaces explain the rows better: "1 2 0,5" has a decimal comma, "1 2\t3" mixed blanks. */
static bool spaces_win(struct fit spaces, struct fit other, size_t rows)
{
    if (!other.plausible)
        return !other.split || spaces.split > other.split;
    if (spaces.numbered > other.numbered && spaces.numbered + 1 >= rows)
        return true;
    /* Pairs of integers have no empty cell to lose, and some files turn to spaces further down. */
    if (other.delimiter == '\t' && other.width == 2)
        return spaces.width == 2 && spaces.numbered == rows;
    return other.delimiter == ',' && spaces.valued > other.valued && spaces.valued + 1 >= rows &&
           spaces.regular == rows && other.width <= spaces.width - 1 && !other.numbered;
}

static molt_status choose_delimiter(struct sample *sample, struct table *table, char *delimiter,
                                    molt_error *error)
{
    struct fit best = {0}, rival = {0};
    /* Earlier ones win a tie, being the rarer inside a cell. */
    for (const char *candidate = "\t;,| "; *candidate; candidate++) {
        /* A fault may be the wrong delimiter's doing. If not, it comes up again. */
        if (read_sample(sample, table, *candidate, error) == MOLT_ERROR_MEMORY)
            return MOLT_ERROR_MEMORY;
        struct fit fit = measure(sample, *candidate);
        if (*candidate == ' ') {
            if (spaces_win(fit, best, sample->count))
                best = rival = fit;
        } else if (fit.split > best.split ||
                   (fit.split == best.split && fit.numbered > best.numbered)) {
            best = rival = fit;
        } else if (fit.split && fit.split == best.split && best.delimiter == ';' &&
                   !best.numbered && !best.valued && fit.regular >= best.regular &&
                   fit.width > best.width) {
            rival = fit;
        }
    }
    *delimiter = best.delimiter;
    if (rival.delimiter == best.delimiter)
        return MOLT_OK;
    return text_fail(table->text, 0, error,
                     "both '%c' and '%c' could part the columns; say which with --delimiter",
                     best.delimiter, rival.delimiter);
}

static molt_status sample_frame(struct sample *sample, struct table *table, molt_error *error)
{
    bool kept = true;
    if (table->frame->has_header) {
        frame_cells_header(table);
        kept = row_copy(&table->row, &sample->rows[sample->count++]);
    }
    text_pin(table->text);
    while (kept && sample->count < SAMPLE_ROWS && frame_cells_next(table) == MOLT_OK)
        kept = row_copy(&table->row, &sample->rows[sample->count++]);
    text_rewind(table->text);
    return error_from_status(error, kept ? MOLT_OK : MOLT_ERROR_MEMORY);
}

molt_status sample_take(struct sample *sample, struct table *table, molt_error *error)
{
    *sample = (struct sample){0};
    if (table->frame)
        return sample_frame(sample, table, error);
    char delimiter = table->delimiter;
    molt_status status = delimiter ? MOLT_OK : choose_delimiter(sample, table, &delimiter, error);
    return status < 0 ? status : read_sample(sample, table, delimiter, error);
}
