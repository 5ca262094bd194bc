/*
 * A block that names its new nodes as it matches has drawn their ids in no order. They are drawn
 * again once its rows are sorted, and replaced in the rows of its children before those are.
 */
#include "core/rewrite/apply/row_order.h"

#include "core/graph/store/stopping.h"
#include "datastructures/vector/sort.h"
#include "support/long_sort.h"

#include <math.h>
#include <stdlib.h>

struct ordering {
    struct match_table *table;
    uint64_t *renamed; /* by id, from the table's `first_fresh` on */
    uint64_t next_id;
    atomic_bool has_renamed; /* some node's id is now another */

    /* Of one block, whose rows are all on the first page. */
    const struct block *block;
    struct rows *rows;
    size_t *value_starts;            /* by row, and then the end; NULL with no assignments */
    uint8_t columns[MOST_VARIABLES]; /* those of a row that it is sorted by */
    size_t column_count;
    uint8_t new_columns[MOST_VARIABLES]; /* those that are being renamed */
    size_t new_count;
    atomic_bool has_disorder;
};

struct sorted_row {
    const struct ordering *ordering;
    size_t row;
};

static struct stop *stop_of(const struct ordering *ordering)
{
    return graph_stop(ordering->table->editor.graph->store);
}

static uint64_t *ids_of(const struct ordering *ordering, size_t row)
{
    return (uint64_t *)ordering->rows->ids.bytes + row * ordering->block->row.count;
}

/* A total order, as that of conditions is not: by kind, with NaN last and -0 before 0. */
static int compare_values(molt_value a, molt_value b)
{
    if (a.kind != b.kind || a.kind <= MOLT_NULL)
        return (int)a.kind - (int)b.kind;
    const enum order order = value_order(a, b);
    if (order & (ORDER_LESS | ORDER_GREATER))
        return order == ORDER_LESS ? -1 : 1;
    if (a.kind != MOLT_REAL)
        return 0;
    return order == ORDER_NONE ? !!isnan(a.as.real) - !!isnan(b.as.real)
                               : !!signbit(b.as.real) - !!signbit(a.as.real);
}

static int compare_row_values(const struct ordering *ordering, size_t a, size_t b)
{
    const size_t *starts = ordering->value_starts;
    struct unpacker values[] = {
        {ordering->rows->values.bytes + starts[a], starts[a + 1] - starts[a], false},
        {ordering->rows->values.bytes + starts[b], starts[b + 1] - starts[b], false}};
    while (values[0].left) {
        const molt_value left = unpack_value(&values[0]);
        const int order = compare_values(left, unpack_value(&values[1]));
        if (order)
            return order;
    }
    return 0;
}

static ALWAYS_INLINE int compare_rows(const struct ordering *ordering, size_t a, size_t b)
{
    const uint64_t *first = ids_of(ordering, a), *second = ids_of(ordering, b);
    for (const uint8_t *column = ordering->columns;
         column < ordering->columns + ordering->column_count; column++)
        if (first[*column] != second[*column])
            return first[*column] < second[*column] ? -1 : 1;
    return ordering->value_starts ? compare_row_values(ordering, a, b) : 0;
}

static int compare_sorted(const void *left, const void *right)
{
    const struct sorted_row *a = left, *b = right;
    return compare_rows(a->ordering, a->row, b->row);
}

static bool find_value_starts(struct ordering *ordering)
{
    const struct rows *rows = ordering->rows;
    if (!ordering->block->assignments.count)
        return true;
    if (!(ordering->value_starts = malloc((rows->count + 1) * sizeof(size_t))))
        return false;
    struct unpacker values = unpacker_of(&rows->values);
    for (size_t row = 0; row < rows->count; row++) {
        ordering->value_starts[row] = rows->values.size - values.left;
        for (size_t i = 0; i < ordering->block->assignments.count; i++)
            unpack_value(&values);
    }
    ordering->value_starts[rows->count] = rows->values.size;
    return true;
}

/* Sorts a run of keys that have the same high bits, by all that their rows hold. */
static bool sort_ties(const struct ordering *ordering, uint64_t *keys, size_t count, uint64_t mask)
{
    enum {
        FEW_ROWS = 16
    };
    for (size_t i = 1; count <= FEW_ROWS && i < count; i++) {
        const uint64_t key = keys[i];
        size_t place = i;
        for (; place && compare_rows(ordering, keys[place - 1] & mask, key & mask) > 0; place--)
            keys[place] = keys[place - 1];
        keys[place] = key;
    }
    if (count <= FEW_ROWS)
        return true;
    struct sorted_row *rows = malloc(count * sizeof *rows);
    if (!rows)
        return false;
    for (size_t i = 0; i < count; i++)
        rows[i] = (struct sorted_row){ordering, keys[i] & mask};
    const bool is_sorted = long_sort(rows, count, sizeof *rows, compare_sorted, stop_of(ordering));
    for (size_t i = 0; i < count; i++)
        keys[i] = rows[i].row;
    free(rows);
    return is_sorted;
}

/* A key is a row's number under as many high bits of its first id as fit. */
static bool sort_keys(const struct ordering *ordering, uint64_t *keys, unsigned row_bits)
{
    const size_t count = ordering->rows->count;
    uint64_t all_bits = 0;
    for (size_t row = 0; row < count; row++)
        all_bits |= keys[row] =
            ordering->column_count ? ids_of(ordering, row)[*ordering->columns] : 0;
    const unsigned dropped = (unsigned)size_max(bit_length(all_bits) + row_bits, 64) - 64;
    for (size_t row = 0; row < count; row++)
        keys[row] = keys[row] >> dropped << row_bits | row;
    if (!keys_sort_polling(keys, count, stop_of(ordering)))
        return false;
    for (size_t first = 0, end; first < count; first = end) {
        for (end = first + 1; end < count && keys[end] >> row_bits == keys[first] >> row_bits;)
            end++;
        if (((first ^ end) >= STOP_STEPS_BETWEEN_POLLS && stop_poll(stop_of(ordering))) ||
            !sort_ties(ordering, keys + first, end - first, (UINT64_C(1) << row_bits) - 1))
            return false;
    }
    return true;
}

static bool sort_rows(struct ordering *ordering)
{
    struct rows *rows = ordering->rows;
    size_t ascending = 1;
    while (ascending < rows->count && compare_rows(ordering, ascending - 1, ascending) <= 0)
        ascending++;
    if (ascending == rows->count)
        return true;
    const unsigned row_bits = bit_length(rows->count);
    const size_t row_bytes = ordering->block->row.count * sizeof(uint64_t);
    const size_t *starts = ordering->value_starts;
    uint64_t *keys = malloc(rows->count * sizeof *keys);
    struct byte_buffer ids = {0}, values = {0};
    bool is_sorted = keys && sort_keys(ordering, keys, row_bits) &&
                     buffer_extend(&ids, rows->ids.size) &&
                     buffer_extend(&values, rows->values.size);
    for (size_t i = 0, written = 0; is_sorted && i < rows->count; i++) {
        const size_t row = keys[i] & ((UINT64_C(1) << row_bits) - 1);
        copy_bytes(ids.bytes + i * row_bytes, ids_of(ordering, row), row_bytes);
        if (starts) {
            memcpy(values.bytes + written, rows->values.bytes + starts[row],
                   starts[row + 1] - starts[row]);
            written += starts[row + 1] - starts[row];
        }
        is_sorted = !stop_poll_at(stop_of(ordering), i);
    }
    free(keys);
    free(is_sorted ? rows->ids.bytes : ids.bytes);
    free(is_sorted ? rows->values.bytes : values.bytes);
    rows->ids = is_sorted ? ids : rows->ids;
    rows->values = is_sorted ? values : rows->values;
    return is_sorted;
}

/* The columns of the nodes that the block creates, or else of those that outer blocks do. */
static void list_new_columns(struct ordering *ordering, bool own)
{
    const struct block *block = ordering->block;
    const struct variable *variables = ordering->table->rule->variables.items;
    ordering->new_count = 0;
    FOR_EACH (node, block->row)
        if (variables[*node].kind == VARIABLE_CREATED && own == !!(block->created & only(*node)))
            ordering->new_columns[ordering->new_count++] = (uint8_t)INDEX_IN(block->row, node);
}

static bool draw_ids(void *context, unsigned worker, size_t begin, size_t end)
{
    (void)worker;
    struct ordering *ordering = context;
    const size_t width = ordering->block->row.count, count = ordering->new_count;
    const uint64_t first_fresh = ordering->table->first_fresh;
    uint64_t differences = 0, *renamed = ordering->renamed;
    for (size_t i = 0; i < count; i++) {
        uint64_t *id = ids_of(ordering, begin) + ordering->new_columns[i];
        uint64_t drawn = ordering->next_id + begin * count + i;
        for (size_t row = begin; row < end; row++, id += width, drawn += count) {
            differences |= *id ^ drawn;
            renamed[*id - first_fresh] = drawn;
            *id = drawn;
        }
    }
    if (differences)
        ordering->has_renamed = true;
    return true;
}

static bool replace_ids(void *context, unsigned worker, size_t begin, size_t end)
{
    (void)worker;
    const struct ordering *ordering = context;
    const size_t width = ordering->block->row.count;
    const uint64_t first_fresh = ordering->table->first_fresh, *renamed = ordering->renamed;
    for (size_t i = 0; i < ordering->new_count; i++) {
        uint64_t *id = ids_of(ordering, begin) + ordering->new_columns[i];
        for (size_t row = begin; row < end; row++, id += width)
            *id = renamed[*id - first_fresh];
    }
    return true;
}

/* Looks at the ids alone. Two rows with the same ones are left to the sorting. */
static bool look_for_disorder(void *context, unsigned worker, size_t begin, size_t end)
{
    (void)worker;
    struct ordering *ordering = context;
    const size_t width = ordering->block->row.count, count = ordering->column_count;
    const uint8_t *columns = ordering->columns;
    for (const uint64_t *row = ids_of(ordering, begin), *last = ids_of(ordering, end); row < last;
         row += width) {
        size_t i = 0;
        while (i + 1 < count && row[columns[i]] == row[width + columns[i]])
            i++;
        if (row[columns[i]] >= row[width + columns[i]]) {
            ordering->has_disorder = true;
            return false;
        }
    }
    return true;
}

static bool order_block(struct ordering *ordering, const struct block *block)
{
    ordering->block = block;
    ordering->rows = match_table_rows(ordering->table, 0, block);
    ordering->value_starts = NULL;
    ordering->column_count = 0;
    FOR_EACH (node, block->row)
        if (!(block->created & only(*node)))
            ordering->columns[ordering->column_count++] = (uint8_t)INDEX_IN(block->row, node);
    struct typed_graph *graph = ordering->table->editor.graph;
    const size_t count = ordering->rows->count;
    list_new_columns(ordering, false);
    if (ordering->has_renamed && ordering->new_count)
        rows_share(graph, count, replace_ids, ordering);
    ordering->has_disorder = !ordering->column_count;
    if (count > 1 && ordering->column_count)
        rows_share(graph, count - 1, look_for_disorder, ordering);
    const bool is_sorted = count < 2 || !ordering->has_disorder ||
                           (find_value_starts(ordering) && sort_rows(ordering));
    free(ordering->value_starts);
    list_new_columns(ordering, true);
    if (is_sorted && ordering->renamed && ordering->new_count) {
        rows_share(graph, count, draw_ids, ordering);
        ordering->next_id += count * ordering->new_count;
    }
    return is_sorted;
}

molt_status match_table_order(struct match_table *table)
{
    struct typed_graph *graph = table->editor.graph;
    if (table->rule->blocks.count == 1) /* it has one match */
        return MOLT_OK;
    const uint64_t named = graph->fresh - table->first_fresh;
    struct ordering ordering = {table, named ? malloc(named * sizeof(uint64_t)) : NULL,
                                .next_id = table->first_fresh};
    bool is_ordered = (!named || ordering.renamed) && match_table_join_pages(table, NULL);
    FOR_EACH (block, table->rule->blocks)
        is_ordered = is_ordered && order_block(&ordering, *block);
    free(ordering.renamed);
    if (is_ordered)
        graph->fresh = ordering.next_id;
    return is_ordered                          ? MOLT_OK
           : stop_is_heard(stop_of(&ordering)) ? MOLT_ERROR_STOPPED
                                               : MOLT_ERROR_MEMORY;
}
