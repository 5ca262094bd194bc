#include "core/rewrite/units/rule_runner.h"

#include "core/rewrite/apply/rewrite.h"
#include "core/rewrite/match/incremental_search.h"
#include "core/rewrite/match/repeated_search.h"
#include "core/rewrite/model/derived.h"
#include "core/rewrite/plan/explain.h"
#include "core/rewrite/rules/comparisons.h"
#include "support/error.h"

#include <inttypes.h>
#include <stdlib.h>

/* A rule, with one set of its parameters given. */
struct variant {
    variable_set given;
    struct variant *next;
    struct plan_cache plans;
    struct incremental_search search; /* if its root has nodes */
    struct repeated_search repeated;  /* if not */
    unsigned caller;
    bool explained, warned;
};

molt_status rule_runner_init(struct rule_runner *runner, struct rulebook *book,
                             struct typed_graph *graph)
{
    *runner = (struct rule_runner){
        book, {graph, .table.editor.graph = graph}, .tracker.matcher = &runner->matcher};
    runner->variants = calloc(book->units.count + 1, sizeof(struct variant *));
    runner->warned_of_lack = calloc(book->units.count + 1, sizeof(bool));
    return runner->variants && runner->warned_of_lack ? MOLT_OK : MOLT_ERROR_MEMORY;
}

void rule_runner_release(struct rule_runner *runner)
{
    for (size_t unit = 0; runner->variants && unit < runner->book->units.count; unit++) {
        for (struct variant *variant; (variant = runner->variants[unit]); free(variant)) {
            runner->variants[unit] = variant->next;
            incremental_search_release(&variant->search);
            repeated_search_release(&variant->repeated);
            plan_cache_release(&variant->plans);
        }
    }
    for (size_t i = 0; i < MOST_VARIABLES; i++)
        value_keep(&runner->results[i], VALUE_NULL);
    free(runner->variants);
    free(runner->warned_of_lack);
    change_tracker_release(&runner->tracker);
    matcher_release(&runner->matcher);
}

struct compilation {
    struct rulebook *book;
    const struct unit *unit;
    variable_set given;
    const struct rule *rule;
};

static void compile(void *context)
{
    struct compilation *job = context;
    job->rule = job->book->compile(job->book, job->unit, job->given);
}

static molt_status add_variant(struct rule_runner *runner, const struct unit *unit,
                               variable_set given, struct variant **list, molt_error *error)
{
    struct compilation job = {runner->book, unit, given, unit->rule};
    molt_status status = job.rule ? MOLT_OK : builder_run(&job.book->builder, compile, &job, error);
    if (status < 0)
        return status;
    variable_set missing = job.rule->required & ~given;
    if (missing)
        return error_set(error, MOLT_ERROR_INPUT, "the parameter '%s' has no value",
                         unit->variables.items[take_first(&missing)].name);
    if (job.rule->reads_derived && runner->matcher.graph->cluster->size > 1)
        return error_set(error, MOLT_ERROR_INPUT,
                         "it reads a derived feature, which molt works out on one rank only");
    unsigned caller;
    if ((status = graph_caller(runner->matcher.graph->store, unit->title, &caller)) < 0)
        return error_from_status(error, status);
    struct variant *variant = malloc(sizeof *variant);
    if (!variant)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    *variant = (struct variant){given, *list, {.rule = job.rule}, .caller = caller};
    variant->search.plans = variant->repeated.plans = &variant->plans;
    *list = variant;
    rule_warn_of_comparisons(job.rule, runner->values, runner->warnings);
    return MOLT_OK;
}

static molt_status refresh_derived(struct rule_runner *runner)
{
    struct typed_graph *graph = runner->matcher.graph;
    if (runner->derived_as_of == graph->changes + 1)
        return MOLT_OK;
    const bool logging = graph->logging;
    graph->logging = false;
    runner->holds_derived = true;
    const molt_status status = derived_refresh(graph);
    graph->logging = logging;
    runner->derived_as_of = status < 0 ? 0 : graph->changes + 1;
    return status;
}

molt_status rule_runner_end_run(struct rule_runner *runner, molt_status status, molt_error *error)
{
    const molt_status cleared =
        runner->holds_derived ? derived_clear(runner->matcher.graph) : MOLT_OK;
    runner->holds_derived = cleared < 0;
    runner->derived_as_of = 0;
    return status >= 0 && cleared < 0 ? error_from_status(error, cleared) : status;
}

bool rule_runner_lacks_parameter(struct rule_runner *runner, const struct unit *unit,
                                 const molt_value *parameters)
{
    FOR_EACH (parameter, unit->variables) {
        if (!parameter->needed ||
            parameters[INDEX_IN(unit->variables, parameter)].kind != MOLT_UNSET)
            continue;
        bool *warned = &runner->warned_of_lack[INDEX_IN(runner->book->units, unit)];
        molt_error line;
        error_set(&line, MOLT_OK, "warning: '%s' fails, because its IN parameter '%s' has no value",
                  unit->title, parameter->name);
        notes_write(runner->warnings, *warned ? "" : line.message);
        *warned = true;
        return true;
    }
    return false;
}

/* Also copies the parameters to the rule runner's values, and brings the statistics up to date. */
static molt_status prepare(struct rule_runner *runner, const struct unit *unit,
                           const molt_value *parameters, struct variant **variant,
                           molt_error *error)
{
    variable_set given = 0;
    for (unsigned i = 0; i < unit->variables.count; i++) {
        runner->values[i] = parameters[i];
        given |= parameters[i].kind == MOLT_UNSET ? 0 : only(i);
    }
    struct variant **list = &runner->variants[INDEX_IN(runner->book->units, unit)];
    for (*variant = *list; *variant && (*variant)->given != given;)
        *variant = (*variant)->next;
    if (!*variant) {
        molt_status status = add_variant(runner, unit, given, list, error);
        if (status < 0)
            return error_prefix(error, status, "cannot run the rule '%s': ", unit->title);
        *variant = *list;
    }
    molt_status status = (*variant)->plans.rule->reads_derived ? refresh_derived(runner) : MOLT_OK;
    if (status >= 0)
        status = plan_statistics_refresh(&runner->tracker.statistics, runner->matcher.graph);
    /* The BSP executor has no index, so it must not scan where it could follow an edge. */
    if (status >= 0 && (*variant)->plans.rule->rival_keys && !runner->matcher.settings.bsp)
        plan_statistics_weigh_keys(&runner->tracker.statistics, runner->matcher.graph,
                                   (*variant)->plans.rule);
    return error_from_status(error, status);
}

molt_status rule_runner_rule(struct rule_runner *runner, const struct unit *unit,
                             const molt_value *parameters, const struct rule **rule,
                             molt_error *error)
{
    struct variant *variant;
    molt_status status = prepare(runner, unit, parameters, &variant, error);
    *rule = status < 0 ? NULL : variant->plans.rule;
    return status;
}

static molt_status plan_for(struct rule_runner *runner, struct variant *variant,
                            enum plan_purpose purpose, variable_set nodes,
                            const struct search_plan **plan, molt_error *error)
{
    return plan_cache_get(&variant->plans, &runner->tracker.statistics,
                          (struct plan_goal){purpose, .given = variant->given | nodes}, plan,
                          error);
}

static molt_status explain(struct rule_runner *runner, struct variant *variant,
                           enum plan_purpose purpose, molt_error *error)
{
    if (!runner->explanations || variant->explained)
        return MOLT_OK;
    const struct search_plan *plan;
    molt_status status = plan_for(runner, variant, purpose, 0, &plan, error);
    if (status >= 0)
        search_plan_explain(plan, runner->explanations);
    variant->explained = true;
    return status;
}

struct attempt {
    struct rule_runner *runner;
    const struct rule *rule;
    bool out_of_memory;
};

static bool keep_results(void *context, const molt_value *values)
{
    struct attempt *attempt = context;
    FOR_EACH (result, attempt->rule->results)
        attempt->out_of_memory |= !value_keep(
            &attempt->runner->results[INDEX_IN(attempt->rule->results, result)], values[*result]);
    return true;
}

/* With the root's nodes as the values have them. MOLT_UNCHANGED says that they are no match. */
static molt_status record_matches(struct rule_runner *runner, struct variant *variant,
                                  molt_error *error)
{
    struct attempt attempt = {runner, variant->plans.rule, false};
    struct query query = {.values = runner->values, .context = &attempt};
    query.visit = attempt.rule->results.count ? keep_results : NULL;
    const variable_set nodes = attempt.rule->root.pattern.own;
    molt_status status;
    if (!nodes)
        status = repeated_search_record(&variant->repeated, &runner->tracker, variant->given,
                                        &query, error);
    else if ((status = plan_for(runner, variant, PURPOSE_APPLY, nodes, &query.plan, error)) >= 0)
        status = matcher_run(&runner->matcher, &query, error);
    if (status >= 0 && attempt.out_of_memory)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    return status < 0 ? status : query.count ? MOLT_OK : MOLT_UNCHANGED;
}

static bool needs_only_nodes(const struct rule *rule)
{
    return !rule->root.children.count && !rule->root.assignments.count && !rule->results.count;
}

static bool ends_own_match(const struct rule *rule)
{
    return !rule->root.children.count && (rule->root.deleted || rule->root.deleted_edges.count);
}

/* For a match that is known to hold, of a rule that needs only its nodes. */
static molt_status record_found(struct rule_runner *runner, const struct rule *rule,
                                molt_error *error)
{
    struct match_table *table = &runner->matcher.table;
    if (match_table_begin(table, rule, 1) < 0)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    return match_table_record(table, 0, &rule->root, 1, runner->values, NULL, error);
}

static molt_status find_and_record(struct rule_runner *runner, struct variant *variant,
                                   molt_error *error)
{
    struct incremental_search *search = &variant->search;
    const struct rule *rule = variant->plans.rule;
    if (!rule->root.pattern.own)
        return record_matches(runner, variant, error);
    for (;; incremental_search_drop(search)) {
        molt_status status = incremental_search_propose(search, &runner->tracker, variant->given,
                                                        runner->values, error);
        if (status != MOLT_OK)
            return status;
        status = search->is_fresh && needs_only_nodes(rule) && !runner->matcher.settings.bsp
                     ? record_found(runner, rule, error)
                     : record_matches(runner, variant, error);
        if (status == MOLT_OK && ends_own_match(rule))
            incremental_search_drop(search);
        if (status != MOLT_UNCHANGED)
            return status;
    }
}

static molt_status warn_of_conflicts(struct rule_runner *runner, const struct rule *rule,
                                     uint64_t count)
{
    const struct graph_editor *editor = &runner->matcher.table.editor;
    molt_error first = editor->conflicts ? editor->first_conflict : (molt_error){""};
    molt_status status = cluster_first_message(editor->graph->cluster, &first);
    molt_error line;
    error_set(&line, MOLT_OK,
              "warning: the rule '%s' has %" PRIu64 " conflict%s between parallel matches, such as "
              "this: %s. A deletion wins, and otherwise the greatest value or id",
              rule->name, count, count == 1 ? "" : "s", first.message);
    notes_write(runner->warnings, status >= 0 ? line.message : "");
    return status;
}

/* `changes` is the graph's count from before the search, which may have rewritten some rows. */
static molt_status rewrite(struct rule_runner *runner, const struct unit *unit,
                           struct variant *variant, uint64_t changes)
{
    struct match_table *table = &runner->matcher.table;
    struct typed_graph *graph = runner->matcher.graph;
    const struct rule *rule = table->rule;
    uint64_t nested = rule->root.children.count ? match_table_matches(table, true) : 0;
    molt_status status =
        rule->root.children.count ? cluster_sum(graph->cluster, &nested, 1) : MOLT_OK;
    if (status >= 0 && unit->needs_nested_match && rule->root.children.count && !nested)
        return MOLT_UNCHANGED;
    if (status >= 0)
        status = rewrite_matches(table);
    uint64_t sums[] = {graph->changes - changes, table->editor.conflicts};
    if (status < 0 || (status = cluster_sum(graph->cluster, sums, COUNT_OF(sums))) < 0)
        return status;
    runner->applications += nested + (rule->listed == &rule->root || rule->root.changes);
    runner->changes += sums[0];
    runner->conflicts += sums[1];
    if (sums[1] && !variant->warned) {
        variant->warned = true;
        status = warn_of_conflicts(runner, rule, sums[1]);
    }
    return status < 0 ? status : matcher_pause(&runner->matcher, 0, 1);
}

molt_status rule_runner_apply(struct rule_runner *runner, const struct unit *unit,
                              molt_value *parameters, molt_error *error)
{
    struct typed_graph *graph = runner->matcher.graph;
    struct variant *variant;
    molt_status status = prepare(runner, unit, parameters, &variant, error);
    if (status < 0 || (status = explain(runner, variant, PURPOSE_APPLY, error)) < 0)
        return status;
    if (rule_runner_lacks_parameter(runner, unit, parameters))
        return MOLT_UNCHANGED;
    const uint64_t changes = graph->changes;
    unsigned previous = graph_set_caller(graph->store, variant->caller);
    runner->matcher.table.editor.conflicts = 0;
    status = find_and_record(runner, variant, error);
    if (status == MOLT_OK)
        status = error_from_status(error, rewrite(runner, unit, variant, changes));
    if (runner->matcher.table.editor.status == MOLT_ERROR_INPUT && status == MOLT_ERROR_INPUT &&
        *runner->matcher.table.editor.error.message)
        error_set(error, status, "%s", runner->matcher.table.editor.error.message);
    graph_set_caller(graph->store, previous);
    if (runner->derived_as_of == changes + 1 && !variant->plans.rule->feeds_derived)
        runner->derived_as_of = graph->changes + 1;
    for (size_t i = 0; status == MOLT_OK && i < unit->variables.count; i++) {
        molt_value result = runner->results[i];
        runner->results[i] = parameters[i];
        parameters[i] = result;
    }
    return status < 0 ? error_prefix(error, status, "in the rule '%s': ", unit->title) : status;
}

struct listing {
    const struct search_plan *plan;
    molt_match_visitor *visit;
    void *context;
    uint64_t count;
};

/* Shows the match, and those that it stands for by symmetry. */
static bool show_match(void *context, const molt_value *values)
{
    struct listing *listing = context;
    const struct search_plan *plan = listing->plan;
    const size_t width = plan->rule->columns.count;
    const uint64_t weight = plan->steps.items[plan->steps.count - 1].weight;
    molt_binding match[MOST_VARIABLES];
    for (size_t i = 0; i < width; i++)
        match[i].name = plan->rule->columns.items[i].name;
    for (size_t turn = 0; turn < weight; turn++) {
        for (size_t i = 0; i < width; i++)
            match[i].value = values[plan->mirrors[turn * width + i]];
        listing->count++;
        if (!listing->visit(match, width, listing->context))
            return false;
    }
    return true;
}

molt_status rule_runner_match(struct rule_runner *runner, const struct unit *unit,
                              const molt_value *parameters, molt_match_visitor *visit,
                              void *context, uint64_t *count, molt_error *error)
{
    const enum plan_purpose purpose = visit ? PURPOSE_LIST : PURPOSE_COUNT;
    molt_graph *store = runner->matcher.graph->store;
    struct variant *variant;
    molt_status status = prepare(runner, unit, parameters, &variant, error);
    if (status < 0 || (status = explain(runner, variant, purpose, error)) < 0)
        return status;
    struct listing listing = {.visit = visit, .context = context};
    struct query query = {.values = runner->values, visit ? show_match : NULL, &listing};
    if ((status = plan_for(runner, variant, purpose, 0, &query.plan, error)) < 0)
        return status;
    listing.plan = query.plan;
    unsigned previous = graph_set_caller(store, variant->caller);
    status = matcher_run(&runner->matcher, &query, error);
    graph_set_caller(store, previous);
    *count = visit ? listing.count : query.count;
    status = rule_runner_end_run(runner, status, error);
    return status < 0 ? error_prefix(error, status, "in the rule '%s': ", unit->title) : status;
}
