#include "runner/tasks/rules_arguments.h"

#include "core/rewrite/rules/parameter_uses.h"
#include "support/error.h"

/*
 * For a parameter with no type. "1.50" is a number, unless it is only used as a text, or names a
 * node, whose name is then not "1.5".
 */
static molt_value meaning_of(const char *word, struct parameter_uses uses)
{
    struct short_text digits;
    const molt_value guess = value_guess(word);
    const bool is_text = uses.as_text && !uses.as_other;
    const bool is_name = uses.as_node && (guess.kind != MOLT_INTEGER ||
                                          strcmp(value_text(guess, &digits), word) != 0);
    return is_text || is_name ? molt_string(word) : guess;
}

molt_status rules_arguments_read(struct rules_arguments *arguments, struct rulebook *book,
                                 const struct rules_settings *settings, molt_error *error)
{
    unsigned index;
    molt_status status = rulebook_find(book, settings->unit, &index, error);
    for (size_t i = 0; status >= 0 && i < settings->argument_count; i++) {
        const struct unit *unit = &book->units.items[index];
        molt_binding *argument = &arguments->values[i];
        *argument = settings->arguments[i];
        const unsigned parameter = FIND_NAMED(unit->variables, argument->name);
        if (parameter == NOT_FOUND) /* which binding the arguments will refuse */
            continue;
        struct parameter_uses uses;
        status = error_from_status(error, parameter_uses_find(book, index, parameter, &uses));
        arguments->pins_node[i] = uses.as_node;
        if (settings->arguments_are_spelled && unit->variables.items[parameter].kind == MOLT_UNSET)
            argument->value = meaning_of(argument->value.as.string, uses);
    }
    return status;
}

molt_status rules_arguments_check(const struct rules_arguments *arguments,
                                  const struct typed_graph *graph,
                                  const struct rules_settings *settings)
{
    molt_status status = MOLT_OK;
    for (size_t i = 0; status >= 0 && i < settings->argument_count; i++) {
        const molt_binding *argument = &arguments->values[i];
        if (!arguments->pins_node[i] || argument->value.kind <= MOLT_NULL)
            continue;
        struct short_text digits;
        uint64_t found = typed_find_own(graph, value_id(argument->value)) != MOLT_NO_NODE;
        if ((status = cluster_sum(graph->cluster, &found, 1)) >= 0 && !found)
            notes_warn(settings->warnings,
                       "the parameter '%s' names a node, but '%s' is no node of the input",
                       argument->name,
                       slice_excerpt(slice_of(value_text(argument->value, &digits))).text);
    }
    return status;
}
