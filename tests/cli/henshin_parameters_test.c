/* Parameters, unset attributes, indices and calls into other modules, as Henshin has them. */
#include "tests/command.h"

#include <string.h>

static const char *const engines[] = {"--engine=local", "--engine=bsp"};

static const char *awkward(const char *name)
{
    return data_path(formatted("awkward/models/%s", name));
}

/* The model that both executors leave of m.xmi. */
static const char *after(const char *module, const char *unit, const char *flag,
                         const char *message)
{
    const char *output = scratch_path("after.xmi"), *texts[COUNT_OF(engines)];
    for (size_t i = 0; i < COUNT_OF(engines); i++) {
        ASSERT_ENDS(MOLT("transform", module, awkward("m.xmi"), "--unit", unit, "--output", output,
                         engines[i], "--metamodel", awkward("m.ecore"), flag),
                    0, message);
        texts[i] = file_text(output);
    }
    CU_ASSERT_STRING_EQUAL(texts[0], texts[1]);
    return texts[0];
}

static void check_only_007_is_marked(const char *model)
{
    ASSERT_CONTAINS(model, "name=\"007\" n=\"99\"");
    ASSERT_CONTAINS(model, "name=\"a\" n=\"1\"");
    ASSERT_CONTAINS(model, "name=\"b\" n=\"2\"");
}

static void a_name_on_the_right_alone_binds_a_parameter(void)
{
    check_only_007_is_marked(after(awkward("rhs-name.henshin"), "main", NULL, "done"));
}

static void an_unset_result_leaves_the_callers_value(void)
{
    check_only_007_is_marked(
        after(awkward("unset-result.henshin"), "main", "--param=x=007", "done"));
}

static void a_rule_fails_without_its_in_parameter(void)
{
    const char *model =
        after(awkward("missing-in.henshin"), "mark", NULL, "its IN parameter 'x' has no value");
    CU_ASSERT(!strstr(model, "n=\"99\""));
    model = after(awkward("unset-result.henshin"), "main", NULL, "'main' fails, because its IN");
    CU_ASSERT(!strstr(model, "n=\"99\""));
}

static void an_attribute_missing_on_the_right_is_unset(void)
{
    ASSERT_CONTAINS(after(awkward("unset-attr.henshin"), "unset", NULL, "done"),
                    "<items name=\"a\" n=\"1\"/>");
}

static void an_integer_must_fit_its_type(void)
{
    ASSERT_ENDS(MOLT("transform", awkward("overflow.henshin"), awkward("m.xmi"), "--unit=over"), 1,
                "2147483648 does not fit an EInt");
}

static void a_greedy_matching_is_the_same_on_all_backends(void)
{
    const char *paths[] = {scratch_path("array.xmi"), scratch_path("linked.xmi")};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        ASSERT_ENDS(MOLT("transform", awkward("pick.rules"), awkward("pick.csv"), "--unit=Matching",
                         i ? "--backends=linked" : "--backends=array", "--output", paths[i]),
                    0, "done");
    ASSERT_CONTAINS(file_text(paths[0]), "c=\"1\"");
    CU_ASSERT_STRING_EQUAL(file_text(paths[0]), file_text(paths[1]));
}

static const char *module_of(const char *name, const char *units)
{
    return scratch_file(name,
                        formatted("<h:Module xmlns:h='http://www.eclipse.org/emf/2011/Henshin' "
                                  "xmlns:xmi='http://www.omg.org/XMI' "
                                  "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'>"
                                  "<imports href='http://m#/'/>%s</h:Module>",
                                  units));
}

static const char *queue_side(const char *side, const char *index, const char *number)
{
    const char *attribute =
        number ? formatted("<attributes type='http://m#//Item/n' value='%s'/>", number) : "";
    return formatted(
        "<%s><nodes xmi:id='%sr' type='http://m#//Root'/>"
        "<nodes xmi:id='%si' type='http://m#//Item'>%s</nodes>"
        "<edges source='%sr' target='%si' type='http://m#//Root/queue' index='%s'/></%s>",
        side, side, side, attribute, side, side, index, side);
}

/* Its rule R takes the item at one index of the queue to another, and sets its n. */
static const char *queue_module(const char *from, const char *to, const char *number)
{
    return module_of(
        "queue.henshin",
        formatted(
            "<units xsi:type='h:Rule' xmi:id='R' name='R'><parameters xmi:id='i' name='i'/>%s%s"
            "<mappings origin='lhsr' image='rhsr'/>"
            "<mappings origin='lhsi' image='rhsi'/></units>",
            queue_side("lhs", from, NULL), queue_side("rhs", to, number)));
}

/* The queue holds 007, a and b, which are the items 2, 0 and 1. */
static void an_index_finds_and_moves_an_end(void)
{
    check_only_007_is_marked(after(queue_module("0", "", "99"), "R", NULL, "done"));
    check_only_007_is_marked(after(queue_module("-3", "", "99"), "R", NULL, "done"));
    check_only_007_is_marked(after(queue_module("i - 1", "", "99"), "R", "--param=i=1", "done"));
    CU_ASSERT(!strstr(after(queue_module("3", "", "99"), "R", NULL, "done"), "n=\"99\""));
    ASSERT_CONTAINS(after(queue_module("-1", "0", NULL), "R", NULL, "done"),
                    "queue=\"//@items.1 //@items.2 //@items.0\"");
    ASSERT_CONTAINS(after(queue_module("0", "-1", NULL), "R", NULL, "done"),
                    "queue=\"//@items.0 //@items.1 //@items.2\"");
    ASSERT_ENDS(MOLT("transform", queue_module("0", "3", NULL), awkward("m.xmi"), "--unit=R",
                     "--metamodel", awkward("")),
                1, "the index 3 lies outside the 3 ends of 'queue'");
}

static void a_unit_may_call_one_of_another_module(void)
{
    queue_module("i", "", "99");
    const char *module = module_of(
        "caller.henshin",
        "<units xsi:type='h:SequentialUnit' name='main'><parameters xmi:id='p' name='place'/>"
        "<subUnits href='queue.henshin#R'/>"
        "<parameterMappings source='p'><target href='queue.henshin#i'/></parameterMappings></units>"
        "<units xsi:type='h:LoopUnit' name='lost'><subUnit href='gone.henshin#R'/></units>");
    check_only_007_is_marked(after(module, "main", "--param=place=0", "done"));
    ASSERT_ENDS(MOLT("transform", module, "--unit=lost", "--metamodel", awkward("m.ecore")), 1,
                "gone.henshin");
}

static void a_missing_metamodel_is_named(void)
{
    ASSERT_ENDS(MOLT("transform", queue_module("", "", NULL), "--unit=R"), 1,
                "cannot find the metamodel 'http://m'");
    const char *module =
        module_of("unstated.henshin", "<units xsi:type='h:Rule' name='R'><lhs/><rhs>"
                                      "<nodes type='http://other#//T'/></rhs></units>");
    ASSERT_ENDS(MOLT("transform", module, "--unit=R", "--metamodel", awkward("m.ecore")), 1,
                "cannot find the metamodel 'http://other'");
}

int main(void)
{
    static const struct test tests[] = {
        TEST(a_name_on_the_right_alone_binds_a_parameter),
        TEST(an_unset_result_leaves_the_callers_value),
        TEST(a_rule_fails_without_its_in_parameter),
        TEST(an_attribute_missing_on_the_right_is_unset),
        TEST(an_integer_must_fit_its_type),
        TEST(a_greedy_matching_is_the_same_on_all_backends),
        TEST(an_index_finds_and_moves_an_end),
        TEST(a_unit_may_call_one_of_another_module),
        TEST(a_missing_metamodel_is_named),
    };
    return run_data_tests(tests, COUNT_OF(tests));
}
