/* Henshin's examples that need Ecore or Trace, and Ecore's derived features. */
#include "tests/command.h"
#include "tests/henshin.h"

#include <stdlib.h>
#include <string.h>

static const char *const engines[] = {"--engine=local", "--engine=bsp"};

/* Of the element that starts at `tag`, or "" if it has none. */
static const char *attribute(const char *tag, const char *name)
{
    const char *key = formatted(" %s=\"", name), *at = strstr(tag, key);
    if (!at || at > strchr(tag, '\n'))
        return "";
    at += strlen(key);
    return formatted("%.*s", (int)strcspn(at, "\""), at);
}

/* The element that a path's step such as "@tables.3" leads to, counting from `from`. */
static const char *follow(const char *from, const char *path, const char *feature)
{
    const char *step = strstr(path, formatted("@%s.", feature)), *tag = formatted("<%s ", feature);
    CU_ASSERT_PTR_NOT_NULL_FATAL(step);
    const char *at = strstr(from, tag);
    for (unsigned long index = strtoul(strchr(step, '.') + 1, NULL, 10); at && index; index--)
        at = strstr(at + 1, tag);
    CU_ASSERT_PTR_NOT_NULL_FATAL(at);
    return at;
}

static const char *columns_named(const char *model, const char *paths)
{
    const char *lines = "";
    for (const char *path = paths; (path = strstr(path, "@tables")); path++) {
        const char *table = follow(model, path, "tables");
        lines = formatted("%s%s/%s\n", lines, attribute(table, "name"),
                          attribute(follow(table, path, "columns"), "name"));
    }
    char *line = (char *)formatted("%s", sorted_lines(lines));
    for (char *end = line; (end = strchr(end, '\n'));)
        *end = ' ';
    return line;
}

/* A line for each column and key, with names in place of paths. */
static const char *schema_in(const char *model)
{
    const char *lines = "", *table = "";
    for (const char *at = model; (at = strchr(at, '<')); at++) {
        if (!strncmp(at, "<tables ", 8))
            table = attribute(at, "name");
        if (!strncmp(at, "<columns ", 9))
            lines = formatted("%s%s %s %s\n", lines, table, attribute(at, "name"),
                              attribute(at, "type"));
        if (!strncmp(at, "<constraints ", 13))
            lines = formatted("%s%s %s %s-> %s\n", lines, table, attribute(at, "xsi:type"),
                              columns_named(model, attribute(at, "keyColumn")),
                              columns_named(model, attribute(at, "ref")));
    }
    return sorted_lines(lines);
}

static const char *transitions_in(const char *model)
{
    const char *lines = "";
    for (const char *at = model; (at = strstr(at, "<transitions ")); at++)
        lines = formatted("%s%s %s %s %s\n", lines,
                          attribute(follow(model, attribute(at, "src"), "states"), "name"),
                          attribute(follow(model, attribute(at, "dst"), "states"), "name"),
                          attribute(at, "trigger"), attribute(at, "action"));
    return sorted_lines(lines);
}

static void ecore2rdb_gives_the_reference_schema(void)
{
    const char *output = scratch_path("schema.xmi");
    const char *expected =
        schema_in(file_text(henshin_path("ecore2rdb/", "CarRental-reference-result.xmi")));
    CU_ASSERT_EQUAL(line_count(expected), 37 + 27);
    for (size_t i = 0; i < COUNT_OF(engines); i++) {
        ASSERT_ENDS(MOLT("transform", henshin_path("ecore2rdb/", "ecore2rdb.henshin"),
                         henshin_path("ecore2rdb/", "CarRental.ecore"), "--unit=main",
                         "--param=packageName=CarRentalModel", "--output", output, engines[i]),
                    0, "done");
        ASSERT_CONTAINS(schema_in(file_text(output)), expected);
        CU_ASSERT_EQUAL(line_count(schema_in(file_text(output))), line_count(expected));
        CU_ASSERT(!strstr(file_text(output), "eAll"));
    }
}

static void java2statemachine_gives_the_reference_machine(void)
{
    const char *folder = "java2statemachine/", *output = scratch_path("machine.xmi");
    const char *expected =
        transitions_in(file_text(henshin_path(folder, "reference-statemachine.xmi")));
    for (size_t i = 0; i < COUNT_OF(engines); i++) {
        const struct command_result result =
            MOLT("transform", henshin_path(folder, "java2statemachine.henshin"),
                 henshin_path(folder, "1-java-model-small.xmi"), "--unit=Start", "--output", output,
                 engines[i]);
        ASSERT_ENDS(result, 0, "done");
        CU_ASSERT_EQUAL(number_in_output(result, "node_types.State"), 11);
        CU_ASSERT_EQUAL(number_in_output(result, "node_types.Transition"), 21);
        ASSERT_CONTAINS(transitions_in(file_text(output)), expected);
    }
}

static void sort_orders_the_classes(void)
{
    const char *output = scratch_path("sorted.ecore");
    for (size_t i = 0; i < COUNT_OF(engines); i++) {
        ASSERT_ENDS(MOLT("transform", henshin_path("sort/", "sort.henshin"),
                         henshin_path("ecore2rdb/", "CarRental.ecore"), "--unit=sort", "--output",
                         output, engines[i]),
                    0, "done");
        const char *names = "";
        for (const char *at = file_text(output); (at = strstr(at, "<eClassifiers ")); at++)
            names = formatted("%s%s ", names, attribute(at, "name"));
        ASSERT_CONTAINS(names,
                        "Agency Automobile CarRental Craft Customer Motorcycle Order VipCustomer ");
    }
}

static void derived_features_follow_the_changes(void)
{
    const char *rules = scratch_file(
        "derived.rules", "import \"http://www.eclipse.org/emf/2002/Ecore\"\n"
                         "rule Count(n) { match c: EClass where c.name == \"Automobile\"\n"
                         "  let n = count(c -eAllAttributes-> a: EAttribute) + 100 * count(c "
                         "-eAllSuperTypes-> s: EClass) }\n"
                         "rule Inherit { match c: EClass, s: EClass where c.name == \"Craft\" and "
                         "s.name == \"VipCustomer\"\n"
                         "  create c -eSuperTypes-> s }\n"
                         "rule Lists(n) { let n = count(r: EReference with r.many) }\n"
                         "unit U(before, after, undone, lists) { Count(out before) try { Inherit "
                         "Count(out after) fail }\n"
                         "  Count(out undone) Lists(out lists) }\n");
    for (size_t i = 0; i < COUNT_OF(engines); i++) {
        const struct command_result result =
            MOLT("transform", rules, henshin_path("ecore2rdb/", "CarRental.ecore"), "--unit=U",
                 engines[i]);
        ASSERT_ENDS(result, 0, "done");
        CU_ASSERT_EQUAL(number_in_output(result, "parameters.before"), 104);
        CU_ASSERT_EQUAL(number_in_output(result, "parameters.after"), 308);
        CU_ASSERT_EQUAL(number_in_output(result, "parameters.undone"), 104);
        CU_ASSERT_EQUAL(number_in_output(result, "parameters.lists"), 5);
        CU_ASSERT_EQUAL(number_in_output(result, "edge_types.eAllAttributes"), 0);
    }
}

int main(void)
{
    static const struct test tests[] = {
        TEST(ecore2rdb_gives_the_reference_schema),
        TEST(java2statemachine_gives_the_reference_machine),
        TEST(sort_orders_the_classes),
        TEST(derived_features_follow_the_changes),
    };
    return run_data_tests(tests, COUNT_OF(tests));
}
