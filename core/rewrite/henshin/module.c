/*
 * The imports and units of a .henshin file. A rule is compiled only when it is run, and a unit that
 * cannot be read is refused only then. The `meaning` of a unit's element is its index.
 */
#include "core/rewrite/henshin/module.h"

#include "core/rewrite/henshin/ecore_files.h"
#include "core/rewrite/henshin/module_files.h"
#include "core/rewrite/henshin/rules.h"
#include "core/rewrite/henshin/script.h"
#include "support/error.h"

struct element *henshin_target(struct builder *builder, const struct element *from,
                               const char *name)
{
    struct references one = element_references(from, name);
    struct slice location = {0}, fragment;
    struct element *target = references_next(&one, &location, &fragment) && !slice_length(location)
                                 ? tree_find(from->tree, fragment)
                                 : NULL;
    element_point_at(from, builder);
    if (!target)
        builder_fail(builder, "the '%s' of this <%s> is %s", name, from->tag,
                     slice_length(location) ? "in another file" : "missing");
    return target;
}

static bool is_unit(const struct element *element)
{
    return slice_among(slice_of(element->tag), "units rules transformationUnits");
}

static molt_value_kind parameter_kind(const struct element *parameter)
{
    struct references one = element_references(parameter, "type");
    struct slice location, fragment;
    bool may_be_null;
    if (!references_next(&one, &location, &fragment) || !slice_is(location, ECORE_URI))
        return MOLT_UNSET;
    molt_value_kind kind = ecore_kind(fragment, &may_be_null);
    return kind != MOLT_STRING || slice_is(fragment, "//EString") ? kind : MOLT_UNSET;
}

/* Users can ask only for the units of the file that they named. */
static void declare_unit(struct rulebook *book, struct element *element, bool is_own)
{
    struct builder *builder = &book->builder;
    const char *name = element_name(element);
    element->meaning = (unsigned)book->units.count;
    struct unit *unit = APPEND(builder, book->units);
    *unit =
        (struct unit){*name && is_own ? name : NULL, *name ? name : "(no name)", UNIT_SEQUENTIAL,
                      .inactive = !element_flag(element, "activated", true), .source = element};
    FOR_EACH_CHILD (parameter, element, "parameters") {
        if (unit->variables.count == MOST_VARIABLES) {
            element_point_at(parameter, builder);
            builder_fail(builder, "there are more parameters than the limit of %d", MOST_VARIABLES);
        }
        const char *kind = element_text(parameter, "kind");
        parameter->meaning = (unsigned)unit->variables.count;
        *APPEND(builder, unit->variables) =
            (struct unit_variable){element_name(parameter), .kind = parameter_kind(parameter),
                                   .needed = kind && slice_among(slice_of(kind), "IN INOUT")};
        unit->may_fail |= unit->variables.items[parameter->meaning].needed;
    }
    if (element_is(element, "Rule") || element_is(element, "rules")) {
        const struct element *left = element_child(element, "lhs");
        unit->kind = UNIT_RULE;
        unit->may_fail |= (left && left->children) || element_child(element, "attributeConditions");
    }
}

/* Those that are built in wait until a rule is seen to use them. */
static void import_stated(struct rulebook *book, const struct element *module, bool required)
{
    struct references all = element_references(module, "imports");
    for (struct slice location, fragment; references_next(&all, &location, &fragment);) {
        const char *path = module->tree->path, *place = builder_text(&book->builder, location);
        element_point_at(module, &book->builder);
        if (slice_is(location, TRACE_URI) ? ecore_has_file(book, path, place)
                                          : !location_is_ecore(location))
            ecore_import(book, path, place,
                         required &&
                             !slice_starts(location, "http://www.eclipse.org/emf/2011/Henshin"));
    }
}

static void declare_module(struct rulebook *book, struct element *module, bool is_own)
{
    import_stated(book, module, is_own);
    for (struct element *child = module->children; child; child = child->next)
        if (is_unit(child))
            declare_unit(book, child, is_own);
        else if (strcmp(child->tag, "subModules") == 0)
            declare_module(book, child, is_own);
}

/* Imports what the rules use and the module does not state, and sees whether order matters. */
static void survey(struct rulebook *book, const struct element *parent, struct slice *last)
{
    for (const struct element *element = parent->children; element; element = element->next) {
        struct references one = element_references(element, "type");
        struct slice location, fragment;
        const char *index = element_text(element, "index");
        book->schema.uses_positions |= index && *index;
        if (slice_among(slice_of(element->tag), "nodes edges attributes") &&
            references_next(&one, &location, &fragment) && !slice_equals(location, *last) &&
            slice_length(location) &&
            !(location_is_ecore(location) && slice_is(fragment, "//EObject"))) {
            *last = location;
            element_point_at(element, &book->builder);
            ecore_import(book, element->tree->path, builder_text(&book->builder, location), false);
        }
        survey(book, element, last);
    }
}

struct definition {
    struct rulebook *book;
    const struct modules *modules;
    struct unit *unit;
    const struct element *element;
};

static void add_calls(const struct definition *definition, const char *name, bool required)
{
    struct builder *builder = &definition->book->builder;
    struct references all = element_references(definition->element, name);
    size_t before = definition->unit->calls.count;
    for (struct slice location, fragment; references_next(&all, &location, &fragment);) {
        const struct element *called =
            modules_find(definition->modules, definition->element, location, fragment);
        if (!called || !is_unit(called) || called->meaning == NOT_FOUND)
            builder_fail(builder, "its '%s' is not a unit of %s", name,
                         slice_length(location) ? builder_text(builder, location) : "this file");
        APPEND(builder, definition->unit->calls)->unit = called->meaning;
    }
    if (required && definition->unit->calls.count != before + 1)
        builder_fail(builder, "it needs one '%s'", name);
}

static const struct element *mapped_parameter(const struct definition *definition,
                                              const struct element *mapping, const char *end)
{
    struct references one = element_references(mapping, end);
    struct slice location, fragment;
    element_point_at(mapping, &definition->book->builder);
    const struct element *found =
        references_next(&one, &location, &fragment)
            ? modules_find(definition->modules, mapping, location, fragment)
            : NULL;
    if (!found)
        builder_fail(&definition->book->builder, "the '%s' of this <%s> is missing", end,
                     mapping->tag);
    return found;
}

/* What one called unit hands to another passes through a hidden variable. */
static void add_mapping(const struct definition *definition, const struct element *mapping)
{
    struct builder *builder = &definition->book->builder;
    struct unit *unit = definition->unit;
    const struct element *source = mapped_parameter(definition, mapping, "source");
    const struct element *target = mapped_parameter(definition, mapping, "target");
    if (strcmp(source->tag, "parameters") != 0 || strcmp(target->tag, "parameters") != 0 ||
        !is_unit(source->parent) || !is_unit(target->parent))
        builder_fail(builder, "this mapping is not between the parameters of two units");
    const bool from_own = source->parent == definition->element;
    const bool to_own = !from_own && target->parent == definition->element;
    unsigned variable = from_own ? source->meaning : target->meaning;
    if (!from_own && !to_own) {
        if ((variable = (unsigned)unit->variables.count) == MOST_VARIABLES)
            builder_fail(builder, "there are more mappings than the limit of %d", MOST_VARIABLES);
        *APPEND(builder, unit->variables) = (struct unit_variable){"", .hidden = true};
    }
    FOR_EACH (call, unit->calls) {
        if (!from_own && call->unit == source->parent->meaning)
            *APPEND(builder, call->outputs) =
                (struct call_output){source->meaning, variable, .skips_null = true};
        if (!to_own && call->unit == target->parent->meaning)
            *APPEND(builder, call->inputs) =
                (struct call_input){target->meaning, expression_variable(builder, variable)};
    }
}

static void define_iteration(const struct definition *definition)
{
    struct unit *unit = definition->unit;
    struct script_name names[MOST_VARIABLES];
    for (unsigned i = 0; i < unit->variables.count; i++)
        names[i] = (struct script_name){unit->variables.items[i].name, i};
    const char *rounds = element_text(definition->element, "iterations");
    unit->rounds = script_parse(&definition->book->builder, rounds ? rounds : "", names,
                                unit->variables.count, NULL);
    unit->needs_a_round = true;
}

static void define_unit(void *context)
{
    static const char *const kinds[] = {[UNIT_SEQUENTIAL] = "SequentialUnit",
                                        [UNIT_ITERATED] = "IteratedUnit",
                                        [UNIT_LOOP] = "LoopUnit",
                                        [UNIT_PRIORITY] = "PriorityUnit",
                                        [UNIT_INDEPENDENT] = "IndependentUnit",
                                        [UNIT_CONDITIONAL] = "ConditionalUnit"};
    const struct definition *definition = context;
    const struct element *element = definition->element;
    struct unit *unit = definition->unit;
    element_point_at(element, &definition->book->builder);
    unsigned kind = find_named(kinds, COUNT_OF(kinds), sizeof *kinds, element->kind);
    if (kind == NOT_FOUND)
        builder_fail(&definition->book->builder, "molt has no %s", element->kind);
    if (kind == UNIT_CONDITIONAL) {
        add_calls(definition, "if", true);
        add_calls(definition, "then", true);
        add_calls(definition, "else",
                  element_text(element, "else") || element_child(element, "else"));
    } else if (kind == UNIT_ITERATED || kind == UNIT_LOOP) {
        add_calls(definition, "subUnit", true);
    } else {
        add_calls(definition, "subUnits", false);
    }
    if (kind == UNIT_ITERATED)
        define_iteration(definition);
    FOR_EACH_CHILD (mapping, element, "parameterMappings")
        add_mapping(definition, mapping);
    unit->kind = kind;
    unit->strict = element_flag(element, "strict", kind == UNIT_SEQUENTIAL);
    unit->rolls_back = kind == UNIT_CONDITIONAL || (kind <= UNIT_ITERATED && unit->strict &&
                                                    element_flag(element, "rollback", true));
}

void henshin_read(struct rulebook *book, struct text_reader *text)
{
    struct builder *builder = &book->builder;
    struct modules modules = {.builder = builder};
    modules_read(&modules, text);
    book->compile = henshin_compile;
    FOR_EACH (module, modules.all) {
        if (module->root)
            declare_module(book, module->root, module == modules.all.items);
        rulebook_note_stated_types(book);
    }
    FOR_EACH (module, modules.all)
        if (module->root)
            survey(book, module->root, &(struct slice){"", ""});
    FOR_EACH (unit, book->units) {
        molt_error cause;
        struct definition definition = {book, &modules, unit, unit->source};
        molt_status status = unit->kind == UNIT_RULE
                                 ? MOLT_OK
                                 : builder_run(builder, define_unit, &definition, &cause);
        if (status == MOLT_ERROR_INPUT)
            unit->refusal = builder_text(builder, slice_of(cause.message));
        else
            builder_check(builder, error_from_status(builder->error, status));
    }
}
