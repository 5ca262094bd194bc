#include "core/rewrite/api/big_integers.h"

#include "core/rewrite/model/attributes.h"
#include "support/error.h"

#include <stdlib.h>

struct read_search {
    struct rulebook *book;
    unsigned attribute;
    bool *visited; /* by unit */
    unsigned start;
    const struct unit *reader;
};

static bool holds_big_integer(const struct typed_graph *graph, unsigned attribute)
{
    if (graph->schema->attributes.items[attribute].initial.kind == MOLT_STRING)
        return true;
    FOR_EACH_OWN_NODE (node, graph)
        if (typed_get(graph, node, attribute).kind == MOLT_STRING)
            return true;
    return false;
}

static bool rule_reads(const struct rule *rule, unsigned attribute)
{
    variable_set uses = block_uses(rule, &rule->root);
    FOR_EACH (result, rule->results)
        uses |= rule_uses(rule, only(*result));
    while (uses) {
        const struct variable *variable = &rule->variables.items[take_first(&uses)];
        if (variable->kind == VARIABLE_ATTRIBUTE && variable->attribute == attribute)
            return true;
    }
    return false;
}

/* Which attributes a rule reads does not depend on which of its parameters are given. */
static void visit(struct read_search *search, unsigned index)
{
    struct rulebook *book = search->book;
    const struct unit *unit = &book->units.items[index];
    if (search->reader || search->visited[index] || unit->inactive || unit->refusal)
        return;
    search->visited[index] = true;
    if (unit->kind == UNIT_RULE) {
        const struct rule *rule =
            unit->rule ? unit->rule
                       : book->compile(book, unit, variables_below(unit->variables.count));
        search->reader = rule_reads(rule, search->attribute) ? unit : NULL;
        return;
    }
    builder_descend(&book->builder);
    FOR_EACH (call, unit->calls)
        visit(search, call->unit);
    builder_ascend(&book->builder);
}

static void find_reader(void *context)
{
    struct read_search *search = context;
    visit(search, search->start);
}

static molt_status refuse_readers(struct rulebook *book, unsigned unit, unsigned index,
                                  molt_error *error)
{
    const struct attribute *attribute = &book->schema.attributes.items[index];
    struct read_search search = {book, index, calloc(book->units.count, sizeof(bool)), unit, NULL};
    if (!search.visited)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    const molt_status status = builder_run(&book->builder, find_reader, &search, error);
    free(search.visited);
    if (status < 0 || !search.reader)
        return status;
    return error_set(error, MOLT_ERROR_INPUT,
                     "the rule '%s' reads %s.%s, which holds an integer beyond the 64 bits that "
                     "rules compute with",
                     search.reader->title, book->schema.types.items[attribute->owner].name,
                     attribute->name);
}

molt_status model_check_big_integers(molt_model *model, unsigned unit, molt_error *error)
{
    const struct typed_graph *graph = &model->graph;
    molt_status status = MOLT_OK;
    for (unsigned index = 0; status >= 0 && index < graph->attribute_count; index++) {
        const struct attribute *attribute = &graph->schema->attributes.items[index];
        if (!attribute->unbounded || attribute->list)
            continue;
        uint64_t holders = holds_big_integer(graph, index);
        status = error_from_status(error, cluster_sum(graph->cluster, &holders, 1));
        if (status >= 0 && holders)
            status = refuse_readers(&model->book, unit, index, error);
    }
    return status;
}
