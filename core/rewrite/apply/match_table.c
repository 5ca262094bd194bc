#include "core/rewrite/apply/match_table.h"

#include "core/graph/update/bulk.h"
#include "support/error.h"

#include <math.h>
#include <stdlib.h>

enum {
    PAGES_IN_A_SHARE = 4,
    ROWS_IN_A_SHARE = 1 << 15,
    KEPT_BYTES = 1 << 18 /* of a buffer that is emptied */
};

void buffer_drop(struct byte_buffer *buffer)
{
    if (buffer->capacity > KEPT_BYTES) {
        free(buffer->bytes);
        *buffer = (struct byte_buffer){0};
    }
    buffer->size = 0;
}

void rows_drop(struct rows *rows)
{
    buffer_drop(&rows->ids);
    buffer_drop(&rows->values);
    rows->count = 0;
}

void rows_share(struct typed_graph *graph, size_t count, thread_pool_body *body, void *context)
{
    thread_pool_for(count > ROWS_IN_A_SHARE ? bulk_threads(graph->store) : NULL, 0, count,
                    ROWS_IN_A_SHARE, body, context);
}

static size_t rows_in_use(const struct match_table *table)
{
    return table->rule ? table->pages * table->rule->blocks.count : 0;
}

static void free_rows(struct match_table *table)
{
    for (size_t i = 0; i < table->capacity; i++) {
        free(table->rows[i].ids.bytes);
        free(table->rows[i].values.bytes);
    }
    free(table->rows);
    table->rows = NULL;
    table->capacity = 0;
    table->rule = NULL;
}

void match_table_release(struct match_table *table)
{
    free_rows(table);
    graph_editor_release(&table->editor);
}

bool match_table_open_pages(struct match_table *table, unsigned pages)
{
    const size_t count = pages * table->rule->blocks.count;
    if (count > table->capacity) {
        struct rows *rows = aligned_alloc(_Alignof(struct rows), count * sizeof *rows);
        if (!rows)
            return false;
        memset(rows, 0, count * sizeof *rows);
        if (table->rows)
            memcpy(rows, table->rows, table->capacity * sizeof *rows);
        free(table->rows);
        table->rows = rows;
        table->capacity = count;
    }
    for (struct rows *rows = table->rows + rows_in_use(table); rows < table->rows + count; rows++) {
        rows->ids.size = rows->values.size = rows->count = rows->matches = 0;
        rows->ids.failed = rows->values.failed = false;
    }
    table->pages = pages;
    return true;
}

static void buffer_expect(struct byte_buffer *buffer, double times)
{
    if (buffer->size > KEPT_BYTES)
        (void)grow_array(&buffer->bytes, &buffer->capacity, (size_t)((double)buffer->size * times),
                         1);
}

void match_table_expect(struct match_table *table, double times)
{
    for (size_t i = 0; i < rows_in_use(table); i++) {
        buffer_expect(&table->rows[i].ids, times);
        buffer_expect(&table->rows[i].values, times);
    }
}

/* One block's pages, on their way to the room that the first has made for them. */
struct joining {
    const struct match_table *table;
    const struct block *block;
    char *ids, *values;
};

static bool copy_pages(void *context, unsigned worker, size_t begin, size_t end)
{
    (void)worker;
    const struct joining *joining = context;
    char *ids = joining->ids, *values = joining->values;
    for (unsigned page = 1; page < end; page++) {
        const struct rows *rows = match_table_rows(joining->table, page, joining->block);
        if (page >= begin) {
            copy_bytes(ids, rows->ids.bytes, rows->ids.size);
            copy_bytes(values, rows->values.bytes, rows->values.size);
        }
        ids += rows->ids.size;
        values += rows->values.size;
    }
    return true;
}

static bool join_block(struct match_table *table, const struct block *block,
                       struct thread_pool *pool)
{
    struct rows *all = match_table_rows(table, 0, block);
    size_t id_bytes = 0, value_bytes = 0;
    for (unsigned page = 1; page < table->pages; page++) {
        id_bytes += match_table_rows(table, page, block)->ids.size;
        value_bytes += match_table_rows(table, page, block)->values.size;
    }
    struct joining joining = {table, block, buffer_extend(&all->ids, id_bytes),
                              buffer_extend(&all->values, value_bytes)};
    if (joining.ids && joining.values)
        thread_pool_for(id_bytes > KEPT_BYTES ? pool : NULL, 1, table->pages, PAGES_IN_A_SHARE,
                        copy_pages, &joining);
    for (unsigned page = 1; page < table->pages; page++) {
        struct rows *rows = match_table_rows(table, page, block);
        all->count += rows->count;
        all->matches += rows->matches;
        rows_drop(rows);
    }
    return !all->ids.failed && !all->values.failed;
}

bool match_table_join_pages(struct match_table *table, struct thread_pool *pool)
{
    bool is_whole = true;
    FOR_EACH (block, table->rule->blocks)
        is_whole &= table->pages == 1 || join_block(table, *block, pool);
    table->pages = 1;
    return is_whole;
}

molt_status match_table_begin(struct match_table *table, const struct rule *rule, unsigned pages)
{
    if (table->editor.status < 0)
        graph_editor_release(&table->editor);
    table->rule = rule;
    table->pages = 0;
    table->first_fresh = table->editor.graph->fresh;
    return match_table_open_pages(table, pages) ? MOLT_OK : MOLT_ERROR_MEMORY;
}

static molt_status convert(const struct schema *schema, const struct assignment *assignment,
                           molt_value *value, struct short_text *digits, molt_error *error)
{
    if (!assignment->measure.kind) {
        const struct attribute *attribute = &schema->attributes.items[assignment->attribute];
        const molt_status status = attribute_convert(schema, attribute, value, digits, error);
        return status < 0 || !(attribute->bits || attribute->unbounded)
                   ? status
                   : attribute_check_range(schema, attribute, *value, error);
    }
    const bool is_weight = assignment->measure.kind == MEASURE_WEIGHT;
    if (value->kind > MOLT_NULL &&
        value_convert(value, is_weight ? MOLT_REAL : MOLT_INTEGER, digits) &&
        !(is_weight && isnan(value->as.real)))
        return MOLT_OK;
    return error_set(error, MOLT_ERROR_INPUT, "the %s of an edge '%s' cannot be '%s'",
                     is_weight ? "weight" : "index",
                     schema->edges.items[assignment->measure.link.edge].name,
                     slice_excerpt(slice_of(value_text(*value, digits))).text);
}

molt_status match_table_record_values(const struct match_table *table, struct rows *rows,
                                      const struct block *block, const molt_value *values,
                                      struct scratch *scratch, molt_error *error)
{
    FOR_EACH (assignment, block->assignments) {
        struct arena mark = scratch->arena;
        struct short_text digits;
        molt_value value = evaluate(assignment->value, values, scratch);
        const molt_status status = convert(table->rule->schema, assignment, &value, &digits, error);
        buffer_put_value(&rows->values, value);
        arena_rewind(&scratch->arena, mark);
        if (status < 0)
            return status;
    }
    return rows->values.failed ? error_from_status(error, MOLT_ERROR_MEMORY) : MOLT_OK;
}

molt_status match_table_record(struct match_table *table, unsigned page, const struct block *block,
                               uint64_t weight, const molt_value *values, struct scratch *scratch,
                               molt_error *error)
{
    struct rows *rows = match_table_rows(table, page, block);
    rows->matches += weight;
    if (!block->changes)
        return MOLT_OK;
    uint64_t *ids = (uint64_t *)buffer_extend(&rows->ids, block->row.count * sizeof *ids);
    for (size_t i = 0; ids && i < block->row.count; i++)
        ids[i] = (uint64_t)values[block->row.items[i]].as.integer;
    rows->count++;
    return ids ? match_table_record_values(table, rows, block, values, scratch, error)
               : error_from_status(error, MOLT_ERROR_MEMORY);
}

uint64_t match_table_matches(const struct match_table *table, bool nested)
{
    uint64_t matches = 0;
    const struct rows *rows = table->rows;
    for (unsigned page = 0; page < table->pages; page++)
        for (size_t block = 0; block < table->rule->blocks.count; block++, rows++)
            matches += (block != 0) == nested ? rows->matches : 0;
    return matches;
}

size_t match_table_bytes(const struct match_table *table)
{
    size_t bytes = 0;
    for (size_t i = 0; i < rows_in_use(table); i++)
        bytes += table->rows[i].ids.size + table->rows[i].values.size;
    return bytes;
}

void match_table_mark(struct match_table *table)
{
    for (size_t i = 0; i < rows_in_use(table); i++) {
        struct rows *rows = &table->rows[i];
        rows->marked_ids = rows->ids.size;
        rows->marked_values = rows->values.size;
        rows->marked_count = rows->count;
        rows->marked_matches = rows->matches;
    }
}

void match_table_rewind(struct match_table *table)
{
    for (size_t i = 0; i < rows_in_use(table); i++) {
        struct rows *rows = &table->rows[i];
        rows->ids.size = rows->marked_ids;
        rows->values.size = rows->marked_values;
        rows->count = rows->marked_count;
        rows->matches = rows->marked_matches;
    }
}
