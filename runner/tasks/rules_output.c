#include "runner/tasks/rules_output.h"

#include "support/csv.h"

#include <math.h>
#include <stdlib.h>

void transformation_add_to(struct json_builder *json, cJSON *object,
                           const molt_transformation *result)
{
    json_add_bool(json, object, "success", result->success);
    json_add_integer(json, object, "applications", result->applications);
    json_add_integer(json, object, "conflicts", result->conflicts);
    cJSON *parameters = json_add_object(json, object, "parameters");
    for (const molt_binding *each = result->results; each < result->results + result->result_count;
         each++) {
        struct short_text digits;
        const char *text = value_text(each->value, &digits);
        if (each->value.kind == MOLT_STRING ||
            (each->value.kind == MOLT_REAL && !isfinite(each->value.as.real)))
            json_add_string(json, parameters, each->name, text);
        else
            json_add_raw(json, parameters, each->name, text);
    }
}

/* Types of one name are counted together. */
static void add_counts(struct json_builder *json, cJSON *object, const char **names,
                       const uint64_t *counts, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!names[i] || find_named(names, count, sizeof *names, names[i]) != i)
            continue;
        uint64_t sum = 0;
        for (size_t other = i; other < count; other++)
            sum += names[other] && strcmp(names[other], names[i]) == 0 ? counts[other] : 0;
        json_add_integer(json, object, names[i], sum);
    }
}

/* A type has more ancestors than any above it, so its own count is ready before theirs. */
static void count_exact_types(const struct typed_graph *graph, uint64_t *counts)
{
    const struct node_type *types = graph->schema->types.items;
    size_t deepest = 0;
    for (size_t type = 0; type < graph->type_count; type++) {
        counts[type] = graph->members[type].count;
        deepest = size_max(deepest, types[type].ancestors.count);
    }
    for (size_t depth = deepest; depth; depth--)
        for (size_t type = 0; type < graph->type_count; type++)
            for (size_t i = 0; types[type].ancestors.count == depth && i < depth; i++)
                counts[types[type].ancestors.items[i]] -=
                    types[type].ancestors.items[i] == type ? 0 : counts[type];
}

molt_status type_counts_add_to(struct json_builder *json, cJSON *object, struct typed_graph *graph)
{
    const struct schema *schema = graph->schema;
    const size_t types = graph->type_count, all = types + graph->edge_type_count;
    uint64_t *counts = calloc(all, sizeof *counts);
    const char **names = calloc(all, sizeof *names);
    molt_status status = counts && names ? MOLT_OK : MOLT_ERROR_MEMORY;
    if (status >= 0) {
        count_exact_types(graph, counts);
        for (size_t type = 0; type < types; type++)
            names[type] =
                schema->types.items[type].abstract ? NULL : schema->types.items[type].name;
        for (size_t edge = 0; edge < graph->edge_type_count; edge++) {
            names[types + edge] = schema->edges.items[edge].name;
            counts[types + edge] = graph->edge_counts[edge];
        }
        status = cluster_sum(graph->cluster, counts, all);
    }
    if (status >= 0) {
        add_counts(json, json_add_object(json, object, "node_types"), names, counts, types);
        add_counts(json, json_add_object(json, object, "edge_types"), names + types, counts + types,
                   all - types);
    }
    free(counts);
    free(names);
    return status;
}

static bool print_match(const molt_binding *match, size_t count, void *stream)
{
    for (size_t i = 0; stream && i < count; i++) {
        struct short_text digits;
        fputs(i ? "," : "", stream);
        if (match[i].value.kind > MOLT_NULL)
            csv_write_text(stream, value_text(match[i].value, &digits));
    }
    if (stream)
        putc('\n', stream);
    return true;
}

static bool print_until_closed(const molt_binding *match, size_t count, void *stream)
{
    return print_match(match, count, stream) && !ferror(stream);
}

molt_status matches_print(molt_model *model, const char *name, const molt_binding *arguments,
                          size_t argument_count, FILE *stream, uint64_t *count, molt_error *error)
{
    const struct unit *unit = &model->book.units.items[model->interpreter.registers.unit];
    const struct rule *rule = NULL;
    molt_status status =
        unit->kind == UNIT_RULE
            ? rule_runner_rule(&model->runner, unit, model->interpreter.values, &rule, error)
            : MOLT_OK;
    if (status < 0)
        return status;
    molt_binding header[MOST_VARIABLES];
    for (size_t i = 0; rule && i < rule->columns.count; i++)
        header[i].value = molt_string(rule->columns.items[i].name);
    if (rule)
        print_match(header, rule->columns.count, stream);
    /* Ranks must all go on, or all stop. */
    return molt_match(model, name, arguments, argument_count,
                      model->graph.cluster->size == 1 ? print_until_closed : print_match, stream,
                      count, error);
}
