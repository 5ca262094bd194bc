/* The statements of a unit. Each but a call becomes a unit with no name and no variables of its
 * own. */
#include "core/rewrite/language/units.h"
#include "core/rewrite/expression/grammar.h"
#include "core/rewrite/language/rules.h"

struct unit_reader {
    struct parser parser;
    struct language *language;
    unsigned owner; /* the named unit */
};

/* `keep` holds for all that a statement encloses, and `lenient` for the statement alone. */
struct manner {
    bool keep, lenient;
};

static struct call parse_statement(struct unit_reader *reader, bool keep);

/* The list of units moves as it grows. */
static struct unit *unit_at(const struct unit_reader *reader, unsigned index)
{
    return &reader->language->book->units.items[index];
}

static const struct expression *parse_variable(struct parser *parser)
{
    struct unit_reader *reader = (struct unit_reader *)parser;
    const struct unit *owner = unit_at(reader, reader->owner);
    const char *name = parser->next->text;
    unsigned variable = FIND_NAMED(owner->variables, name);
    if (variable == NOT_FOUND && token_is(parser->next + 1, "("))
        return NULL;
    parser_name(parser, "a name");
    if (variable == NOT_FOUND)
        FAIL_UNKNOWN(parser->builder, "name", name, owner->variables);
    return expression_variable(parser->builder, variable);
}

static unsigned add_unit(struct unit_reader *reader, enum unit_kind kind, struct manner manner)
{
    struct rulebook *book = reader->language->book;
    const char *title = unit_at(reader, reader->owner)->title;
    bool is_compound = kind == UNIT_SEQUENTIAL || kind == UNIT_ITERATED || kind == UNIT_CONDITIONAL;
    *APPEND(reader->parser.builder, book->units) =
        (struct unit){NULL,
                      title,
                      kind,
                      .inline_unit = true,
                      .strict = !manner.lenient,
                      .rolls_back = is_compound && !manner.keep};
    return (unsigned)book->units.count - 1;
}

static void add_call(struct unit_reader *reader, unsigned unit, struct call call)
{
    *APPEND(reader->parser.builder, unit_at(reader, unit)->calls) = call;
}

static void parse_statements(struct unit_reader *reader, unsigned unit, bool keep)
{
    parser_expect(&reader->parser, "{");
    while (!parser_take(&reader->parser, "}"))
        if (!parser_take(&reader->parser, ";"))
            add_call(reader, unit, parse_statement(reader, keep));
}

/* A name that is new becomes a variable of the unit. */
static unsigned parse_receiver(struct unit_reader *reader)
{
    struct builder *builder = reader->parser.builder;
    struct unit *owner = unit_at(reader, reader->owner);
    const char *name = parser_name(&reader->parser, "a name");
    if (FIND_NAMED(owner->variables, name) == NOT_FOUND) {
        if (owner->variables.count == MOST_VARIABLES)
            builder_fail(builder, "there are more variables than the limit of %d", MOST_VARIABLES);
        *APPEND(builder, owner->variables) = (struct unit_variable){name, .hidden = true};
    }
    return FIND_NAMED(owner->variables, name);
}

static void parse_argument(struct unit_reader *reader, struct call *call, unsigned parameter)
{
    struct parser *parser = &reader->parser;
    const struct unit *called = unit_at(reader, call->unit);
    if (parser->next->kind == TOKEN_NAME && token_is(parser->next + 1, "=")) {
        const char *name = parser_name(parser, "a parameter");
        if ((parameter = FIND_NAMED(called->variables, name)) == NOT_FOUND)
            FAIL_UNKNOWN(parser->builder, "parameter", name, called->variables);
        parser->next++;
    }
    if (parameter >= called->variables.count || called->variables.items[parameter].hidden)
        parser_fail(parser, parser->next, "'%s' has no parameter for this", called->title);
    FOR_EACH (earlier, call->inputs)
        if (earlier->parameter == parameter && !token_is(parser->next, "out"))
            parser_fail(parser, parser->next, "the parameter '%s' is given twice",
                        called->variables.items[parameter].name);
    const bool is_named = parser->next[1].kind == TOKEN_NAME;
    const bool only_out = is_named && parser_take(parser, "out");
    const struct expression *value;
    if (only_out || (is_named && parser_take(parser, "inout"))) {
        unsigned variable = parse_receiver(reader);
        *APPEND(parser->builder, call->outputs) =
            (struct call_output){parameter, .variable = variable};
        value = expression_variable(parser->builder, variable);
    } else {
        value = parse_expression(parser);
    }
    if (!only_out)
        *APPEND(parser->builder, call->inputs) = (struct call_input){parameter, value};
}

/* The rule for all its matches, which with `some` fails if there are none. */
static unsigned everywhere(struct unit_reader *reader, unsigned rule, bool some)
{
    struct language *language = reader->language;
    struct declaration *declaration = &language->units.items[rule]; /* they are numbered alike */
    if (unit_at(reader, rule)->kind != UNIT_RULE)
        builder_fail(reader->parser.builder, "'%s' is a unit, and only a rule has matches",
                     unit_at(reader, rule)->name);
    if (!declaration->variants[some]) {
        struct unit variant = *unit_at(reader, rule);
        variant.name = NULL;
        variant.needs_nested_match = some;
        declaration->variants[some] = (unsigned)language->book->units.count;
        *APPEND(reader->parser.builder, language->book->units) = variant;
        language_rule(language, declaration, declaration->variants[some], true);
    }
    return declaration->variants[some];
}

static struct call parse_call(struct unit_reader *reader)
{
    struct parser *parser = &reader->parser;
    const bool all = parser_take(parser, "all"), some = !all && parser_take(parser, "some");
    const char *name = parser_name(parser, "a rule, a unit or a statement");
    struct call call = {.unit = FIND_NAMED(reader->language->book->units, name)};
    if (call.unit == NOT_FOUND)
        FAIL_UNKNOWN(parser->builder, "rule or unit", name, reader->language->book->units);
    if (all || some)
        call.unit = everywhere(reader, call.unit, some);
    if (parser_take(parser, "(") && !parser_take(parser, ")")) {
        unsigned position = 0;
        do
            parse_argument(reader, &call, position++);
        while (parser_take(parser, ","));
        parser_expect(parser, ")");
    }
    return call;
}

static struct manner parse_manner(struct parser *parser, bool keep)
{
    for (struct manner manner = {keep, false};;) {
        if (parser_take(parser, "keep"))
            manner.keep = true;
        else if (parser_take(parser, "lenient"))
            manner.lenient = true;
        else
            return manner;
    }
}

/* A word that is no keyword in a file with a rule or unit of that name. */
static bool take_unless_declared(struct unit_reader *reader, const char *word)
{
    return token_is(reader->parser.next, word) &&
           FIND_NAMED(reader->language->book->units, word) == NOT_FOUND &&
           parser_take(&reader->parser, word);
}

static unsigned parse_compound(struct unit_reader *reader, struct manner manner)
{
    struct parser *parser = &reader->parser;
    unsigned unit = NOT_FOUND;
    if (token_is(parser->next, "{")) {
        parse_statements(reader, unit = add_unit(reader, UNIT_SEQUENTIAL, manner), manner.keep);
    } else if (parser_take(parser, "repeat")) {
        const struct expression *rounds = parse_expression(parser);
        unit = add_unit(reader, UNIT_ITERATED, manner);
        unit_at(reader, unit)->rounds = rounds;
        add_call(reader, unit, parse_statement(reader, manner.keep));
    } else if (manner.lenient) {
        parser_expected(parser, "'{' or 'repeat' after 'lenient'");
    } else if (parser_take(parser, "loop")) {
        unit = add_unit(reader, UNIT_LOOP, manner);
        add_call(reader, unit, parse_statement(reader, manner.keep));
    } else if (token_is(parser->next, "first") || token_is(parser->next, "random")) {
        bool in_order = token_is(parser->next++, "first");
        unit = add_unit(reader, in_order ? UNIT_PRIORITY : UNIT_INDEPENDENT, manner);
        parse_statements(reader, unit, manner.keep);
    } else if (parser_take(parser, "try")) {
        unit = add_unit(reader, UNIT_PRIORITY, manner);
        add_call(reader, unit, parse_statement(reader, manner.keep));
        add_call(reader, unit, (struct call){.unit = add_unit(reader, UNIT_SEQUENTIAL, manner)});
    } else if (take_unless_declared(reader, "fail")) {
        unit = add_unit(reader, UNIT_PRIORITY, manner); /* with no choice that could succeed */
    } else if (take_unless_declared(reader, "not")) {
        unit = add_unit(reader, UNIT_NEGATION, manner);
        add_call(reader, unit, parse_statement(reader, manner.keep));
    } else if (parser_take(parser, "if")) {
        unit = add_unit(reader, UNIT_CONDITIONAL, manner);
        add_call(reader, unit, parse_statement(reader, manner.keep));
        parser_expect(parser, "then");
        add_call(reader, unit, parse_statement(reader, manner.keep));
        if (parser_take(parser, "else"))
            add_call(reader, unit, parse_statement(reader, manner.keep));
    }
    return unit;
}

static struct call parse_statement(struct unit_reader *reader, bool keep)
{
    builder_descend(reader->parser.builder);
    unsigned unit = parse_compound(reader, parse_manner(&reader->parser, keep));
    builder_ascend(reader->parser.builder);
    return unit == NOT_FOUND ? parse_call(reader) : (struct call){.unit = unit};
}

void language_unit(struct language *language, const struct declaration *declaration)
{
    struct unit_reader reader = {
        {language->parser.builder, declaration->body, .operand = parse_variable},
        language,
        declaration->index};
    struct manner manner = parse_manner(&reader.parser, false);
    unit_at(&reader, reader.owner)->strict = !manner.lenient;
    unit_at(&reader, reader.owner)->rolls_back = !manner.keep;
    parse_statements(&reader, reader.owner, manner.keep);
}
