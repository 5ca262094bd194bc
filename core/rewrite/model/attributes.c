/*
 * Attributes, by column. A cell holds the bits of a number, the index of a literal or a pointer to
 * a string, each xored with those of the initial value. So a new cell is 0, whatever its kind.
 *
 * An unsettable attribute is unset while its cell is 0, and has other bits for being set to its
 * initial value. An unbounded integer is held as its spelling, which is also its value beyond 64
 * bits.
 */
#include "core/rewrite/model/attributes.h"
#include "core/rewrite/model/attribute_index.h"
#include "core/rewrite/model/undo.h"

/* The least integer, a NaN that no arithmetic makes, and no address. */
static uint64_t null_bits(const struct attribute *attribute)
{
    return attribute->kind == MOLT_REAL ? UINT64_C(0x7ff4000000000001) : UINT64_C(1) << 63;
}

static uint64_t set_to_initial_bits(const struct attribute *attribute)
{
    return null_bits(attribute) + 1;
}

static bool holds_strings(const struct attribute *attribute)
{
    return attribute->list || attribute->unbounded ||
           (attribute->kind == MOLT_STRING && attribute->enumeration == NOT_FOUND);
}

static uint64_t bits_of(const struct schema *schema, const struct attribute *attribute,
                        molt_value value)
{
    if (value.kind == MOLT_NULL)
        return null_bits(attribute);
    if (value.kind == MOLT_BOOLEAN)
        return value.as.boolean;
    if (value.kind == MOLT_STRING && !holds_strings(attribute))
        return FIND_NAMED(schema->enumerations.items[attribute->enumeration].literals,
                          value.as.string);
    return (uint64_t)value.as.integer;
}

static uint64_t initial_bits(const struct schema *schema, const struct attribute *attribute)
{
    return attribute->unbounded ? 0 : bits_of(schema, attribute, attribute->initial);
}

/* The string that a cell owns, or NULL. */
static char *string_in(const struct schema *schema, const struct attribute *attribute,
                       uint64_t cell)
{
    const uint64_t bits =
        cell && holds_strings(attribute) ? cell ^ initial_bits(schema, attribute) : 0;
    return bits >> 63 ? NULL : (char *)(uintptr_t)bits; // NOLINT(performance-no-int-to-ptr)
}

static bool holds_numbers(const struct attribute *attribute)
{
    return value_is_number(attribute->initial) && attribute->initial.kind == attribute->kind &&
           !attribute->unsettable && !holds_strings(attribute);
}

bool number_column_open(struct number_column *column, const struct typed_graph *graph,
                        unsigned attribute)
{
    const struct attribute *declared = &graph->schema->attributes.items[attribute];
    *column = (struct number_column){graph->cells[attribute].items,
                                     graph->cells[attribute].capacity, declared->initial};
    return holds_numbers(declared);
}

bool number_column_reserve(struct number_column *column, struct typed_graph *graph,
                           unsigned attribute)
{
    const uint64_t zero = 0;
    return number_column_open(column, graph, attribute) &&
           column_reserve(&graph->cells[attribute], molt_node_limit(graph->store), &zero,
                          sizeof zero, &graph->store->heap) &&
           number_column_open(column, graph, attribute);
}

molt_value cell_value(const struct typed_graph *graph, unsigned index, uint64_t cell)
{
    const struct schema *schema = graph->schema;
    const struct attribute *attribute = &schema->attributes.items[index];
    if (!cell)
        return attribute->initial;
    if (holds_numbers(attribute))
        return (molt_value){attribute->kind,
                            {.integer = (int64_t)cell ^ attribute->initial.as.integer}};
    uint64_t bits = cell ^ initial_bits(schema, attribute);
    if (UNLIKELY(attribute->unsettable) && bits == set_to_initial_bits(attribute))
        return attribute->initial;
    molt_value value = {attribute->list ? MOLT_STRING : attribute->kind,
                        {.integer = (int64_t)bits}};
    if (holds_strings(attribute) && bits == null_bits(attribute))
        return VALUE_NULL;
    if (UNLIKELY(attribute->unbounded)) {
        const char *text = string_in(schema, attribute, cell);
        return value_parse_number(text, &value) && value.kind == MOLT_INTEGER ? value
                                                                              : molt_string(text);
    }
    if (holds_strings(attribute))
        return value;
    if (value.kind == MOLT_STRING)
        return molt_string(
            schema->enumerations.items[attribute->enumeration].literals.items[bits].text);
    return value.kind == MOLT_BOOLEAN ? value_boolean(bits) : value;
}

molt_value cell_state(const struct typed_graph *graph, unsigned attribute, uint64_t cell)
{
    return !cell && graph->schema->attributes.items[attribute].unsettable
               ? VALUE_UNSET
               : cell_value(graph, attribute, cell);
}

bool cell_make(struct typed_graph *graph, unsigned index, molt_value value, uint64_t *cell)
{
    const struct attribute *attribute = &graph->schema->attributes.items[index];
    const uint64_t initial = initial_bits(graph->schema, attribute);
    if (value.kind == MOLT_UNSET) {
        *cell = 0;
        return true;
    }
    uint64_t bits = bits_of(graph->schema, attribute, value);
    if (holds_strings(attribute) && value_is_same(value, attribute->initial)) {
        bits = initial;
    } else if (holds_strings(attribute) && value.kind != MOLT_NULL) {
        struct short_text digits;
        const char *text = value_text(value, &digits);
        const size_t bytes = strlen(text) + 1;
        char *copy = heap_allocate(&graph->store->heap, bytes);
        if (!copy)
            return false;
        bits = (uintptr_t)memcpy(copy, text, bytes);
        graph->string_bytes += heap_round(bytes);
    }
    *cell = (bits == initial && attribute->unsettable ? set_to_initial_bits(attribute) : bits) ^
            initial;
    return true;
}

void cell_free(struct typed_graph *graph, unsigned attribute, uint64_t cell)
{
    char *string = string_in(graph->schema, &graph->schema->attributes.items[attribute], cell);
    if (!string)
        return;
    const size_t bytes = strlen(string) + 1;
    graph->string_bytes -= heap_round(bytes);
    heap_free(&graph->store->heap, string, bytes);
}

static uint64_t cell_at(const struct typed_graph *graph, molt_node node, unsigned attribute)
{
    const struct column *column = &graph->cells[attribute];
    return node < column->capacity ? ((const uint64_t *)column->items)[node] : 0;
}

molt_value typed_get(const struct typed_graph *graph, molt_node node, unsigned attribute)
{
    return cell_value(graph, attribute, cell_at(graph, node, attribute));
}

bool typed_is_initial(const struct typed_graph *graph, molt_node node, unsigned attribute)
{
    return !cell_at(graph, node, attribute);
}

molt_status typed_set(struct typed_graph *graph, molt_node node, unsigned attribute,
                      molt_value value)
{
    const uint64_t zero = 0, old = cell_at(graph, node, attribute);
    if (holds_strings(&graph->schema->attributes.items[attribute]) &&
        value_is_same(value, cell_state(graph, attribute, old)))
        return MOLT_UNCHANGED;
    uint64_t cell;
    if (!undo_reserve(graph, 1) || !cell_make(graph, attribute, value, &cell))
        return MOLT_ERROR_MEMORY;
    if (cell == old)
        return MOLT_UNCHANGED;
    struct column *column = &graph->cells[attribute];
    if (!column_reserve(column, node + (size_t)1, &zero, sizeof zero, &graph->store->heap)) {
        cell_free(graph, attribute, cell);
        return MOLT_ERROR_MEMORY;
    }
    ((uint64_t *)column->items)[node] = cell;
    if (UNLIKELY(graph->indexes))
        attribute_indexes_follow(graph, node, attribute);
    report_change(graph, CHANGE_ATTRIBUTE, attribute, node, node, old);
    return MOLT_OK;
}
