#include "core/rewrite/language/language_reader.h"
#include "core/rewrite/expression/grammar.h"
#include "core/rewrite/henshin/ecore.h"
#include "core/rewrite/language/language.h"
#include "core/rewrite/language/rules.h"
#include "core/rewrite/language/types.h"
#include "core/rewrite/language/units.h"

#include <sys/stat.h>

enum {
    LANGUAGE_VERSION = 1
};

static const char *take_string(struct parser *parser, const char *what)
{
    if (parser->next->kind != TOKEN_VALUE || parser->next->value.kind != MOLT_STRING)
        parser_expected(parser, what);
    return parse_literal(parser).as.string;
}

static void skip_braces(struct parser *parser)
{
    const struct token *opening = parser->next;
    parser_expect(parser, "{");
    for (size_t depth = 1; depth; parser->next++) {
        if (parser->next->kind == TOKEN_END)
            parser_fail(parser, opening, "this '{' is never closed");
        depth += token_is(parser->next, "{");
        depth -= token_is(parser->next, "}");
    }
}

static void declare_type(struct language *language, bool abstract, unsigned package)
{
    struct parser *parser = &language->parser;
    struct schema *schema = &language->book->schema;
    const char *name = parser_name(parser, "the name of a type");
    if (FIND_NAMED(schema->types, name) != NOT_FOUND || strcmp(name, "Any") == 0)
        builder_fail(parser->builder, "there is a type '%s' already", name);
    unsigned type = schema_add_type(schema, parser->builder, name, package);
    schema->types.items[type].abstract = abstract;
    *APPEND(parser->builder, language->types) = (struct declaration){type, .body = parser->next};
    if (parser_take(parser, "extends")) {
        do
            parser_name(parser, "a type");
        while (parser_take(parser, ","));
    }
    if (token_is(parser->next, "{"))
        skip_braces(parser);
}

static void declare_parameter(struct parser *parser, struct unit *unit)
{
    struct unit_variable parameter = {.name = parser_name(parser, "the name of a parameter")};
    if (FIND_NAMED(unit->variables, parameter.name) != NOT_FOUND)
        builder_fail(parser->builder, "there is a parameter '%s' already", parameter.name);
    if (unit->variables.count == MOST_VARIABLES)
        builder_fail(parser->builder, "there are more parameters than the limit of %d",
                     MOST_VARIABLES);
    if (parser_take(parser, ":") && (parameter.kind = language_kind(parser)) == MOLT_UNSET)
        parser_expected(parser, "bool, int, float or string (a node's parameter takes no type)");
    if (parser_take(parser, "=")) {
        struct short_text *digits = builder_allocate(parser->builder, sizeof *digits);
        parameter.fallback = parse_literal(parser);
        if (!value_convert(&parameter.fallback, parameter.kind, digits))
            builder_fail(parser->builder, "this is not of type %s",
                         value_kind_name(parameter.kind));
    }
    *APPEND(parser->builder, unit->variables) = parameter;
}

static void declare_unit(struct language *language, enum unit_kind kind, bool overlapping)
{
    struct parser *parser = &language->parser;
    struct rulebook *book = language->book;
    const char *name = parser_name(parser, "a name");
    if (FIND_NAMED(book->units, name) != NOT_FOUND)
        builder_fail(parser->builder, "there is a rule or unit '%s' already", name);
    struct unit *unit = APPEND(parser->builder, book->units);
    *unit = (struct unit){name, name, .kind = kind};
    if (parser_take(parser, "(") && !parser_take(parser, ")")) {
        do
            declare_parameter(parser, unit);
        while (parser_take(parser, ","));
        parser_expect(parser, ")");
    }
    *APPEND(parser->builder, language->units) =
        (struct declaration){INDEX_IN(book->units, unit), parser->next, .overlapping = overlapping};
    while (kind != UNIT_RULE && (parser_take(parser, "keep") || parser_take(parser, "lenient")))
        continue;
    skip_braces(parser);
}

static void check_version(struct parser *parser)
{
    molt_value version = parse_literal(parser);
    if (version.kind != MOLT_INTEGER || version.as.integer != LANGUAGE_VERSION)
        builder_fail(parser->builder, "molt %s reads version %d of the rule language",
                     molt_version(), LANGUAGE_VERSION);
}

/* `package` is that of the types that are declared from here on. */
static void read_head(struct language *language, unsigned *package)
{
    struct parser *parser = &language->parser;
    struct schema *schema = &language->book->schema;
    if (parser_take(parser, "version")) {
        check_version(parser);
    } else if (parser_take(parser, "package")) {
        const char *prefix = parser_name(parser, "the package's prefix");
        const char *uri = take_string(parser, "the package's URI in quotes");
        *package = (unsigned)schema->packages.count;
        *APPEND(parser->builder, schema->packages) = (struct package){uri, prefix, NULL};
    } else if (parser_take(parser, "import")) {
        ecore_import(language->book, language->book->path,
                     take_string(parser, "the path of an .ecore file in quotes"), true);
    } else if (parser_take(parser, "enum")) {
        language_enum(language);
    } else if (parser_take(parser, "abstract")) {
        parser_expect(parser, "node");
        declare_type(language, true, *package);
    } else if (parser_take(parser, "node")) {
        declare_type(language, false, *package);
    } else if (parser_take(parser, "unit")) {
        declare_unit(language, UNIT_SEQUENTIAL, false);
    } else if (!parser_take(parser, ";")) {
        bool overlapping = parser_take(parser, "overlapping");
        if (!parser_take(parser, "rule"))
            parser_expected(parser,
                            overlapping ? "'rule'" : "node, enum, rule, unit, package or import");
        declare_unit(language, UNIT_RULE, overlapping);
    }
}

/* A folder is only searched, for what an `import` names. */
static void import_named_metamodels(struct rulebook *book)
{
    struct stat about;
    FOR_EACH (path, book->metamodel_paths)
        if (stat(*path, &about) == 0 && !S_ISDIR(about.st_mode))
            ecore_import(book, "", *path, true);
}

void language_read(struct rulebook *book, const char *text)
{
    struct language language = {{.builder = &book->builder}, .book = book};
    unsigned package = NOT_FOUND;
    import_named_metamodels(book);
    for (parser_start(&language.parser, text); language.parser.next->kind != TOKEN_END;)
        read_head(&language, &package);
    FOR_EACH (type, language.types)
        language_supertypes(&language, type);
    FOR_EACH (type, language.types)
        language_features(&language, type);
    schema_link(&book->schema, &book->builder);
    language.edges_are_implied = !book->schema.references.count;
    FOR_EACH (declared, language.units)
        if (book->units.items[declared->index].kind == UNIT_RULE)
            language_rule(&language, declared, declared->index, false);
    FOR_EACH (declared, language.units)
        if (book->units.items[declared->index].kind != UNIT_RULE)
            language_unit(&language, declared);
}
