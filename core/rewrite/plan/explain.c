#include "core/rewrite/plan/explain.h"
#include "support/c_locale.h"

struct explanation {
    const struct rule *rule;
    FILE *stream;
};

static const char *name_of(const struct explanation *out, unsigned variable)
{
    return out->rule->variables.items[variable].name;
}

/* A search has no name that the rule's author gave it, so a rule's searches are numbered. */
static void put_variable(const struct explanation *out, unsigned variable)
{
    const struct variable *variables = out->rule->variables.items;
    if (variables[variable].kind != VARIABLE_SEARCH) {
        fputs(variables[variable].name, out->stream);
        return;
    }
    unsigned number = 1;
    for (unsigned i = 0; i < variable; i++)
        number += variables[i].kind == VARIABLE_SEARCH;
    fprintf(out->stream, "search #%u", number);
}

static const char *symbol_of(const struct expression *expression)
{
    static const char *const symbols[] = {
        [EXPRESSION_NOT] = "not ",    [EXPRESSION_NEGATE] = "-",   [EXPRESSION_AND] = "and",
        [EXPRESSION_OR] = "or",       [EXPRESSION_CHOOSE] = "?",   [EXPRESSION_ADD] = "+",
        [EXPRESSION_SUBTRACT] = "-",  [EXPRESSION_MULTIPLY] = "*", [EXPRESSION_DIVIDE] = "/",
        [EXPRESSION_REMAINDER] = "%", [EXPRESSION_CALL] = ","};
    static const char *const comparisons[] = {"", "<", "==", "<=", ">", "!=", ">="};
    return expression->kind == EXPRESSION_COMPARE ? comparisons[expression->detail % ORDER_NONE]
                                                  : symbols[expression->kind];
}

static void put_expression(const struct explanation *out, const struct expression *expression,
                           bool outermost)
{
    const struct expression *const *operands = expression->operands;
    struct short_text digits;
    if (expression->kind == EXPRESSION_VARIABLE) {
        put_variable(out, expression->detail);
        return;
    }
    if (expression->kind == EXPRESSION_CONSTANT) {
        fprintf(out->stream, expression->constant.kind == MOLT_STRING ? "\"%s\"" : "%s",
                value_text(expression->constant, &digits));
        return;
    }
    bool call = expression->kind == EXPRESSION_CALL, enclosed = call || (operands[1] && !outermost);
    fprintf(out->stream, "%s%s",
            call          ? expression_functions[expression->detail].name
            : operands[1] ? ""
                          : symbol_of(expression),
            enclosed ? "(" : "");
    for (size_t i = 0; i < 3 && operands[i]; i++) {
        if (i)
            fprintf(out->stream, " %s ", i == 1 ? symbol_of(expression) : ":");
        put_expression(out, operands[i], false);
    }
    fputs(enclosed ? ")" : "", out->stream);
}

static void put_link(const struct explanation *out, struct link link)
{
    fprintf(out->stream, link.direction == MOLT_OUT ? " -%s-> " : " <-%s- ",
            out->rule->schema->edges.items[link.edge].name);
}

static void put_nodes(const struct explanation *out, const char *heading, const uint8_t *nodes,
                      size_t count)
{
    for (size_t i = 0; i < count; i++)
        fprintf(out->stream, "%s %s", i ? "," : heading, name_of(out, nodes[i]));
}

static void put_binding(const struct explanation *out, const struct plan_step *step)
{
    static const char *const verbs[] = {"scan ", "follow ", "bridge ", "pin "};
    fputs(verbs[step->kind], out->stream);
    if (step->kind == STEP_FOLLOW || step->kind == STEP_BRIDGE)
        fputs(name_of(out, step->other), out->stream);
    if (step->kind == STEP_FOLLOW)
        put_link(out, step->link);
    FOR_EACH (link, step->path) {
        fputs(link == step->path.items ? "" : "_", out->stream);
        put_link(out, *link);
    }
    fprintf(out->stream, "%s: %s", name_of(out, step->variable),
            out->rule->schema->types.items[step->type].name);
    if (step->key.value) {
        fprintf(out->stream,
                ", by %s = ", out->rule->schema->attributes.items[step->key.attribute].name);
        put_expression(out, step->key.value, true);
    }
    if (step->least > 1)
        fprintf(out->stream, ", in %u ways", step->least);
    put_nodes(out, ", not", step->apart.items, step->apart.count);
    put_nodes(out, ", by symmetry after", step->above.items, step->above.count);
    put_nodes(out, ", by symmetry before", step->below.items, step->below.count);
    c_fprintf(out->stream, " (about %.3g partial matches)", step->estimate);
}

static void put_step(const struct explanation *out, const struct plan_step *step)
{
    FILE *stream = out->stream;
    const char *name = out->rule->variables.count ? name_of(out, step->variable) : "";
    switch (step->kind) {
    case STEP_EDGE:
        fprintf(stream, "check %s", name_of(out, step->other));
        put_link(out, step->link);
        fputs(name, stream);
        break;
    case STEP_TYPE:
        fprintf(stream, "check %s: %s", name, out->rule->schema->types.items[step->type].name);
        break;
    case STEP_DEGREE:
        fprintf(stream, "check %s", name);
        put_link(out, step->link);
        fprintf(stream, step->least ? "at least %u" : "at most %u",
                step->least ? step->least : step->most);
        break;
    case STEP_TEST:
    case STEP_COMPUTE:
        fprintf(stream, step->kind == STEP_TEST ? "check %.0s" : "let %s = ", name);
        put_expression(out, step->expression, true);
        break;
    case STEP_LOAD:
    case STEP_MEASURE:
    case STEP_NAME:
        fprintf(stream, step->kind != STEP_NAME ? "read %s" : "name the new node %s", name);
        break;
    case STEP_SEARCH:
        put_variable(out, step->variable);
        fprintf(stream, " (%s):", tally_name(step->tally));
        break;
    case STEP_EACH:
        fputs("for each", stream);
        break;
    case STEP_RECORD:
    case STEP_END:
        fputs(step->kind == STEP_RECORD ? "rewrite" : "yield ", stream);
        if (step->expression)
            put_expression(out, step->expression, true);
        else if (step->kind == STEP_END)
            fputs("the match", stream);
        if (step->weight > 1)
            fprintf(stream, ", which stands for %llu", (unsigned long long)step->weight);
        break;
    default:
        put_binding(out, step);
    }
}

void search_plan_explain(const struct search_plan *plan, FILE *stream)
{
    const struct explanation out = {plan->rule, stream};
    int depth = 1;
    fprintf(stream, "rule %s\n", plan->rule->name);
    FOR_EACH (step, plan->steps) {
        bool silent =
            step->kind == STEP_IDENTIFY ||
            (step->kind == STEP_END && !step->nested && plan->goal.purpose == PURPOSE_APPLY) ||
            (step->kind == STEP_RECORD && !step->block->changes && step->block->children.count);
        if (!silent) {
            fprintf(stream, "%*s", 2 * depth, "");
            put_step(&out, step);
            fputc('\n', stream);
        }
        depth += (step->inner != 0) - (step->kind == STEP_END);
    }
}
