#include "runner/output/node_values.h"

#include "core/graph/store/name.h"
#include "core/graph/store/stopping.h"
#include "core/metrics/builtin/degree.h"
#include "core/metrics/set/metric_set.h"
#include "support/csv.h"
#include "support/error.h"
#include "support/grow.h"
#include "support/long_sort.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static int compare_names(const void *left, const void *right)
{
    return name_compare(((const struct named_node *)left)->name,
                        ((const struct named_node *)right)->name);
}

/* Sorted, because the order of iteration depends on the backends and a result must not. */
static molt_status collect_nodes(struct node_values *values, const molt_graph *graph, bool sorts)
{
    values->nodes = calloc(molt_node_count(graph) + 1, sizeof *values->nodes);
    if (!values->nodes)
        return MOLT_ERROR_MEMORY;
    molt_cursor cursor;
    for (molt_span span = molt_nodes(graph, &cursor); span.count; span = molt_next(&cursor))
        for (size_t i = 0; i < span.count; i++)
            values->nodes[values->node_count++] =
                (struct named_node){molt_node_name(graph, span.nodes[i]), span.nodes[i]};
    return !sorts || long_sort(values->nodes, values->node_count, sizeof *values->nodes,
                               compare_names, values->stop)
               ? MOLT_OK
               : MOLT_ERROR_STOPPED;
}

/* NULL when memory runs out. */
static struct metric_value *add_column(struct node_values *values, const struct node_column *type,
                                       const molt_graph *graph)
{
    struct metric_value *cells = calloc((size_t)molt_node_limit(graph) + 1, sizeof *cells);
    if (!cells || !grow_array(&values->columns, &values->column_capacity, values->column_count + 1,
                              sizeof *values->columns)) {
        free(cells);
        return NULL;
    }
    values->columns[values->column_count++] = (struct node_table_column){type, cells};
    return cells;
}

static bool collect_directed_degrees(struct node_values *values, const molt_graph *graph)
{
    static const struct node_column types[] = {{.name = "in_degree"}, {.name = "out_degree"}};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        struct metric_value *cells = add_column(values, &types[i], graph);
        if (!cells)
            return false;
        for (const struct named_node *each = values->nodes;
             each < values->nodes + values->node_count; each++)
            cells[each->node] =
                metric_integer(molt_degree(graph, each->node, i ? MOLT_OUT : MOLT_IN));
    }
    return true;
}

molt_status node_values_collect(struct node_values *values, const struct plan *plan,
                                molt_graph *graph, struct metric_set *const *sets,
                                enum node_values_use use, molt_error *error)
{
    *values = (struct node_values){.stop = graph_stop(graph)};
    const molt_status listed = collect_nodes(values, graph, use != NODES_FOR_RANKING);
    if (listed < 0)
        return error_from_status(error, listed);
    for (size_t metric = 0; metric < plan->metric_count; metric++) {
        const struct metric_type *type = plan->metrics[metric].type;
        for (const struct node_column *column = type->node_columns;
             column && column < type->node_columns + type->node_column_count; column++) {
            if (use == NODES_FOR_RANKING && column->kind == NODE_GROUP)
                continue;
            if (values->node_count > STOP_STEPS_BETWEEN_POLLS && stop_poll(values->stop))
                return error_from_status(error, MOLT_ERROR_STOPPED);
            struct metric_value *cells = add_column(values, column, graph);
            const molt_status status =
                cells ? metric_set_node_values(sets[metric], column->name, cells, error)
                      : error_from_status(error, MOLT_ERROR_MEMORY);
            if (status < 0)
                return status;
            if (use == NODES_FOR_SERIES && molt_is_directed(graph) &&
                strcmp(column->name, "degree") == 0 && !collect_directed_degrees(values, graph))
                return error_from_status(error, MOLT_ERROR_MEMORY);
        }
    }
    if (use != NODES_AT_THE_END)
        return MOLT_OK;
    return error_from_status(
        error, metric_degree_distribution(graph, &values->degree_counts, &values->degree_limit));
}

/* Reals that are equal but for the order of a sum must tie, so their last bits are rounded off. */
static double standing(struct metric_value value)
{
    if (value.kind != METRIC_REAL || !isfinite(value.real))
        return metric_value_number(value);
    int exponent;
    const double fraction = frexp(value.real, &exponent);
    return value.real == floor(value.real) ? value.real
                                           : ldexp(round(fraction * 0x1p32), exponent - 32);
}

static bool is_ahead(const struct node_values *values, const struct node_table_column *column,
                     size_t one, size_t other)
{
    const struct named_node *a = &values->nodes[one], *b = &values->nodes[other];
    const double first = standing(column->values[a->node]),
                 second = standing(column->values[b->node]);
    return first != second ? first > second : name_compare(a->name, b->name) < 0;
}

/* Puts `place` in a heap whose root is vacant, and is to hold the one that is last. */
static void sink(const struct node_values *values, const struct node_table_column *column,
                 size_t *heap, size_t count, size_t place)
{
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && is_ahead(values, column, heap[child], heap[child + 1]);
        if (is_ahead(values, column, heap[child], place))
            break;
        heap[at] = heap[child];
    }
    heap[at] = place;
}

size_t node_values_top(const struct node_values *values, const struct node_table_column *column,
                       size_t most, size_t *top)
{
    size_t count = 0;
    if (values->node_count > STOP_STEPS_BETWEEN_POLLS)
        stop_poll(
            values->stop); /* to keep the caller informed; a ranking is never left half done */
    for (size_t place = 0; most && place < values->node_count; place++) {
        if (column->values[values->nodes[place].node].kind == METRIC_EMPTY)
            continue;
        if (count == most) {
            if (is_ahead(values, column, place, *top))
                sink(values, column, top, count, place);
            continue;
        }
        size_t at = count++;
        for (; at && is_ahead(values, column, top[(at - 1) / 2], place); at = (at - 1) / 2)
            top[at] = top[(at - 1) / 2];
        top[at] = place;
    }
    for (size_t left = count; left > 1; left--) {
        const size_t last = *top;
        sink(values, column, top, left - 1, top[left - 1]);
        top[left - 1] = last;
    }
    return count;
}

void node_values_release(struct node_values *values)
{
    for (size_t i = 0; i < values->column_count; i++)
        free(values->columns[i].values);
    free(values->columns);
    free(values->nodes);
    free(values->degree_counts);
}

void node_values_write_headings(const struct node_values *values, FILE *stream)
{
    for (size_t i = 0; i < values->column_count; i++)
        fprintf(stream, ",%s", values->columns[i].type->name);
    fputc('\n', stream);
}

void node_values_write_cells(const struct node_values *values, molt_node node, FILE *stream)
{
    for (size_t i = 0; i < values->column_count; i++) {
        fputc(',', stream);
        fputs(metric_value_text(values->columns[i].values[node]).text, stream);
    }
    fputc('\n', stream);
}

void node_values_write_nodes(const struct node_values *values, FILE *stream)
{
    fputs("node", stream);
    node_values_write_headings(values, stream);
    for (size_t row = 0; row < values->node_count && !stop_poll_at(values->stop, row); row++) {
        char digits[NAME_DIGITS];
        csv_write_inert_text(stream, name_spell(values->nodes[row].name, digits));
        node_values_write_cells(values, values->nodes[row].node, stream);
    }
}

void node_values_write_degrees(const struct node_values *values, FILE *stream)
{
    fputs("degree,nodes\n", stream);
    for (size_t degree = 0; degree < values->degree_limit; degree++)
        if (values->degree_counts[degree])
            fprintf(stream, "%zu,%" PRIu64 "\n", degree, values->degree_counts[degree]);
}
