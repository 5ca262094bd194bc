/* What rules do not touch in an XMI model is written as it was read. */
#include "tests/command.h"
#include "tests/core/rewrite/modelling.h"
#include "tests/ranks.h"

#include <string.h>

#define DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
#define XMI " xmi:version=\"2.0\" xmlns:xmi=\"http://www.omg.org/XMI\""
#define XSI " xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\""
#define ECORE " xmlns:ecore=\"http://www.eclipse.org/emf/2002/Ecore\""
#define SPACES XMI XSI " xmlns:m=\"urn:m\""

#define RULES                                                                                      \
    "package m 'urn:m'\n"                                                                          \
    "abstract node Named { name: string }\n"                                                       \
    "node Box extends Named { n: int = 3  size: float  tags: [string]\n"                           \
    "  parts -> Named containment  sees -> Named  top -> one Named  likes -> Box opposite fans "   \
    "}\n"                                                                                          \
    "node Lid extends Named\n"                                                                     \
    "rule Nop { }\n"                                                                               \
    "rule Grow { match b: Box where b.name == 'b' and b.size < 3 create c: Box, d: Box, b "        \
    "-parts-> c,\n"                                                                                \
    "  b -likes-> c set b.size = b.size + 1 }\n"                                                   \
    "unit Twice { loop Grow }"

static const char *awkward(const char *name)
{
    return data_path(formatted("awkward/models/%s", name));
}

static const char *output_of(const char *rules, const char *input, const char *unit)
{
    const char *output = scratch_path("out.xmi");
    ASSERT_ENDS(MOLT("transform", rules, input, "--unit", unit, "--output", output), 0, "done");
    return file_text(output);
}

static const char *rewritten(const char *model, const char *unit)
{
    return output_of(scratch_file("m.rules", RULES), scratch_file("in.xmi", model), unit);
}

static void check_same(const char *found, const char *expected)
{
    ASSERT_CONTAINS(found, expected);
    CU_ASSERT_EQUAL(strlen(found), strlen(expected));
}

/* Without the line ends and the indents between its tags. */
static const char *compact(const char *text)
{
    char *copy = (char *)formatted("%s", text), *out = copy;
    for (; *text; text++)
        if (*text == '\n')
            text += strspn(text + 1, " ");
        else
            *out++ = *text;
    *out = 0;
    return copy;
}

static void the_awkward_models_come_back_whole(void)
{
    static const char *const cases[][3] = {{"nop.henshin", "m.xmi", "nop"},
                                           {"shop/m.henshin", "shop/order.xmi", "noop"},
                                           {"shop/m.henshin", "shop/v2.1.xmi", "noop"},
                                           {"shop/m.henshin", "shop/v20131001.xmi", "noop"},
                                           {"shop/m.henshin", "shop/decimal.xmi", "noop"},
                                           {"shop/m.henshin", "shop/bigint.xmi", "noop"},
                                           {"shop/m.henshin", "shop/ekeys.xmi", "noop"},
                                           {"prefixes/m.henshin", "prefixes/in.xmi", "noop"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *rules = awkward(cases[i][0]), *model = awkward(cases[i][1]);
        check_same(compact(output_of(rules, model, cases[i][2])), compact(file_text(model)));
        if (strstr(model, "shop/v2"))
            CU_ASSERT_STRING_EQUAL(MOLT("match", rules, model, "--rule=book", "--count").out,
                                   "1\n");
    }
    ASSERT_CONTAINS(output_of(awkward("nop.henshin"), awkward("no-xsi.xmi"), "nop"), XSI);
}

static void several_root_packages_are_read_back(void)
{
    const char *rules = awkward("two-packages/n.rules"), *first = scratch_path("first.xmi");
    ASSERT_ENDS(MOLT("transform", rules, "--unit=Mk", "--output", first), 0, "done");
    ASSERT_CONTAINS(output_of(rules, first, "Mk"), "  <n:V/>\n  <n:V/>\n");
}

static const char ordered[] =
    DECLARATION "<xmi:XMI" SPACES ">\n"
                "  <m:Box xmi:id=\"z\" name=\"b\" size=\"1.50\" likes=\"y a x\" fans=\"x y\">\n"
                "    <parts xsi:type=\"m:Box\" xmi:id=\"y\" likes=\"x z\" fans=\"z\"/>\n"
                "    <parts xsi:type=\"m:Box\" xmi:id=\"x\" likes=\"z\" fans=\"z y\"/>\n"
                "  </m:Box>\n"
                "  <m:Box xmi:id=\"a\" sees=\"x z other.xmi#q y\" fans=\"z\"/>\n"
                "</xmi:XMI>\n";

static void a_model_is_written_as_it_was_read(void)
{
    static const char *const models[] = {
        ordered,
        DECLARATION "<m:Box" SPACES " n=\"3\" size=\"1e3\" tags=\"a b\">\n"
                    "  <name>in an element</name>\n"
                    "  <parts xsi:type=\"m:Box\" xmi:id=\"0\" n=\"+07\" tags=\"\">\n"
                    "    <name xsi:nil=\"true\"/>\n"
                    "    <top xsi:nil=\"true\"/>\n"
                    "  </parts>\n"
                    "  <parts xsi:type=\"m:Lid\" href=\"lids.xmi#/1\"/>\n"
                    "  <parts xsi:type=\"m:Lid\" xmi:id=\"a b/c\"/>\n"
                    "  <sees href=\"#//@parts.2\"/>\n"
                    "  <sees href=\"pathmap:/a#//@b[c='d']\"/>\n"
                    "  <sees href=\"#0\"/>\n"
                    "</m:Box>\n",
        DECLARATION
        "<Box xmlns=\"urn:m\" xmlns:x=\"http://www.omg.org/spec/XMI/20131001\" "
        "xmlns:t=\"urn:tool\" x:id=\"7\" x:uuid=\"u\" t:at=\"1 &lt; 2\">\n"
        "  <x:Extension extender=\"t\">a <t:b xmlns:u=\"urn:u\" u:c=\"&quot;\"/> &amp;\n"
        "</x:Extension>\n"
        "  <parts x:type=\"Lid\"/>\n"
        "</Box>\n"};
    for (size_t i = 0; i < COUNT_OF(models); i++)
        check_same(rewritten(models[i], "Nop"), models[i]);
}

static void what_is_new_goes_last_and_a_resumed_run_agrees(void)
{
    const char *whole = rewritten(ordered, "Twice");
    ASSERT_CONTAINS(whole, "size=\"3.5\" likes=\"y a x /0/@parts.2 /0/@parts.3\" fans=\"x y\">\n"
                           "    <parts xsi:type=\"m:Box\" xmi:id=\"y\"");
    ASSERT_CONTAINS(whole, "fans=\"z\"/>\n  <m:Box/>\n  <m:Box/>\n</xmi:XMI>");
#define TWICE                                                                                      \
    "transform", scratch_path("m.rules"), scratch_path("in.xmi"), "--unit=Twice", "--checkpoint",  \
        scratch_path("saved"), "--output", scratch_path("resumed.xmi")
    ASSERT_ENDS(MOLT(TWICE, "--engine=bsp", "--checkpoint-every=1", "--step-limit=1"), 1,
                "step limit");
    ASSERT_ENDS(MOLT(TWICE, "--resume"), 0, "resuming after step 1");
    check_same(file_text(scratch_path("resumed.xmi")), whole);
}

static molt_status copy_on_ranks(struct cluster *cluster, void *context, molt_error *error)
{
    const char *const *paths = context;
    struct rank_model part;
    molt_status status = rank_model_open(&part, cluster, paths[0], paths[1], NULL,
                                         (struct matcher_settings){0}, error);
    if (status >= 0)
        status = molt_model_write(part.model, paths[2], error);
    rank_model_release(&part);
    return status;
}

static void ranks_keep_the_order_of_references(void)
{
    const char *paths[] = {scratch_file("m.rules", RULES), scratch_file("in.xmi", ordered),
                           scratch_path("spread.xmi")};
    for (unsigned ranks = 2; ranks < 5; ranks++) {
        molt_error error;
        CU_ASSERT_FATAL(on_ranks(ranks, copy_on_ranks, (void *)paths, &error) == MOLT_OK);
        check_same(sorted_lines(output_of(paths[0], paths[2], "Nop")), sorted_lines(ordered));
    }
}

static void a_metamodel_is_a_model_with_paths_by_name(void)
{
    static const char model[] = DECLARATION
        "<ecore:EPackage" XMI XSI ECORE " name=\"p\">\n"
        "  <eAnnotations source=\"http://a/b\" references=\"#//A.1/%s%.1 #//v%2E2\"/>\n"
        "  <eClassifiers xsi:type=\"ecore:EClass\" name=\"A\" eSuperTypes=\"#//A.1 o.ecore#//B\">\n"
        "    <eStructuralFeatures xsi:type=\"ecore:EAttribute\" name=\"a\" "
        "eType=\"ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EInt\"/>\n"
        "  </eClassifiers>\n"
        "  <eClassifiers xsi:type=\"ecore:EClass\" name=\"A\">\n"
        "    <eAnnotations source=\"s\"/>\n"
        "    <eAnnotations source=\"s\" references=\"#//%http%3A%2F%2Fa%2Fb% #//A/a\"/>\n"
        "  </eClassifiers>\n"
        "  <eClassifiers xsi:type=\"ecore:EEnum\" name=\"v.2\"/>\n"
        "</ecore:EPackage>\n";
    const char *rules = scratch_file(
                   "e.rules", "import 'http://www.eclipse.org/emf/2002/Ecore'\nrule Nop { }\n"
                              "rule Int { match t: EDataType\n"
                              "  where t.name == 'EInt' and t.instanceClassName == 'int' }"),
               *input = scratch_file("in.ecore", model), *output = scratch_path("out.ecore");
    ASSERT_ENDS(MOLT("transform", rules, input, "--unit=Nop", "--output", output), 0, "done");
    check_same(file_text(output), model);
    CU_ASSERT_STRING_EQUAL(MOLT("match", rules, input, "--rule=Int", "--count").out, "1\n");
}

static void henshin_s_models_are_written_again_alike(void)
{
    static const char *const names[] = {"ecore2rdb/CarRental.ecore", "java2statemachine/java.ecore",
                                        "java2statemachine/1-java-model-small.xmi",
                                        "bank/empty-bank.xmi"};
    const char *rules = scratch_file("nop.rules", "rule Nop { }");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *once = output_of(rules, data_path(formatted("henshin/%s", names[i])), "Nop");
        CU_ASSERT_STRING_EQUAL(output_of(rules, scratch_file("once.xmi", once), "Nop"), once);
    }
}

static void what_cannot_be_kept_is_an_error(void)
{
    static const char *const cases[][2] = {
        {"<sees href='#/'/><sees href='#/'/>", "'sees' names one object twice"},
        {"<name>a</name><name>b</name>", "'name' holds one value, and this is a second"},
        {"<tags xsi:nil='true'/>", "cannot keep a null in the list 'tags'"},
        {"<parts xsi:nil='true'/>", "cannot keep a null in the list 'parts'"},
        {"<sees href='o.xmi#a' name='a'/>", "cannot keep the attribute 'name' of the link <sees>"},
        {"<sees href='o.xmi#a'><xmi:Extension/></sees>", "cannot stand in a value or a link"},
        {"stray<name/>", "the text 'stray' is no attribute's value"},
        {"<sees href=\"#//@parts[name='a']\"/>", "refers to an object that is not in the file"},
        {"<parts t:at='1'/>", "no xmlns declares the prefix of 't:at'"},
        {"<parts xsi:type='m:Lids'/>", "no type 'Lids'; the nearest is 'Lid'"},
        {"<parts xmlns:o='urn:o' xsi:type='o:Lid'/>", "cannot find the metamodel 'urn:o'"}};
    const char *rules = scratch_file("m.rules", RULES);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *model = formatted("<m:Box xmlns:m='urn:m'>%s</m:Box>", cases[i][0]);
        ASSERT_ENDS(MOLT("transform", rules, scratch_file("bad.xmi", model), "--unit=Nop"), 1,
                    cases[i][1]);
    }
}

#define ATTRIBUTE(name, type, more)                                                                \
    "<eStructuralFeatures xsi:type='ecore:EAttribute' name='" name "' " more                       \
    " eType='ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//" type "'/>"
#define REFERENCE(name, more)                                                                      \
    "<eStructuralFeatures xsi:type='ecore:EReference' name='" name                                 \
    "' eType='#//Item' upperBound='-1' " more "/>"
#define BIG "123456789012345678901234567891"

static const char *item_rules(void)
{
    static const char *const features[] = {
        ATTRIBUTE("code", "EString", "iD='true'"), ATTRIBUTE("n", "EInt", ""),
        ATTRIBUTE("big", "EBigInteger", ""),
        REFERENCE("parts", "containment='true' eKeys='#//Item/n'"), REFERENCE("sees", "")};
    const char *text = "<ecore:EPackage" XMI XSI ECORE " name='m' nsURI='urn:m' nsPrefix='m'>"
                       "<eClassifiers xsi:type='ecore:EClass' name='Item'>";
    for (size_t i = 0; i < COUNT_OF(features); i++)
        text = formatted("%s%s", text, features[i]);
    scratch_file("items.ecore", formatted("%s</eClassifiers></ecore:EPackage>", text));
    return scratch_file("items.rules",
                        "import 'items.ecore'\n"
                        "rule Nop { }\n"
                        "rule Count { match a: Item set a.n = a.n + 1 }\n"
                        "rule Equal { match a: Item, b: Item where a.big == b.big }\n"
                        "rule Square { match a: Item set a.big = 10000000000 * 10000000000 }\n"
                        "rule Spell { match a: Item set a.big = '" BIG "' }\n"
                        "rule Rename { match a: Item where a.code == 'a' set a.code = 'b' }\n"
                        "unit Both { Count Equal }\n"
                        "unit Long { repeat 3 Count }");
}

static const char *items(const char *seen, const char *parts)
{
    return scratch_file("items.xmi",
                        formatted("<m:Item" SPACES " sees=\"%s\">%s</m:Item>", seen, parts));
}

static void a_big_integer_is_exact_or_an_error(void)
{
    static const char *const outputs[] = {"big.xmi", "big.graphml", "big.json", "big.csv"};
    const char *rules = item_rules(), *input = items("", "<parts big='" BIG "'/>");
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        const char *output = scratch_path(outputs[i]);
        ASSERT_ENDS(MOLT("transform", rules, input, "--unit=Count", "--output", output), 0, "done");
        ASSERT_CONTAINS(file_text(output), BIG);
        if (!strstr(output, ".csv"))
            ASSERT_CONTAINS(output_of(rules, output, "Nop"), BIG);
    }
    ASSERT_CONTAINS(MOLT("match", rules, input, "--rule=Count").out, BIG);
    ASSERT_ENDS(MOLT("transform", rules, input, "--unit=Both"), 1, "'Equal' reads Item.big");
    ASSERT_ENDS(MOLT("match", rules, input, "--rule=Equal"), 1, "'Equal' reads Item.big");
    ASSERT_ENDS(MOLT("transform", rules, input, "--unit=Square"), 1, "cannot hold");
    ASSERT_ENDS(MOLT("transform", rules, input, "--unit=Spell"), 1, "beyond 64 bits");
    input = items("", "<parts big='9007199254740993'/><parts big='9007199254740992'/>");
    CU_ASSERT_STRING_EQUAL(MOLT("match", rules, input, "--rule=Equal", "--count").out, "0\n");
}

static void resuming_refuses_another_order_or_big_integer(void)
{
    static const char parts[] = "<parts code='a' big='" BIG "1'/><parts code='b'/>";
    const char *rules = item_rules(), *saved = scratch_path("items-saved");
#define LONG_RUN(input)                                                                            \
    "transform", rules, input, "--unit=Long", "--engine=bsp", "--checkpoint", saved
    ASSERT_ENDS(MOLT(LONG_RUN(items("a b", parts)), "--checkpoint-every=1", "--step-limit=2"), 1,
                "step limit");
    ASSERT_ENDS(MOLT(LONG_RUN(items("b a", parts)), "--resume"), 1, "a different input");
    ASSERT_ENDS(MOLT(LONG_RUN(items("a b", "<parts code='a' big='" BIG "2'/><parts code='b'/>")),
                     "--resume"),
                1, "a different input");
    ASSERT_ENDS(
        MOLT(LONG_RUN(items("a b", parts)), "--resume", "--output", scratch_path("long.xmi")), 0,
        "resuming after");
    ASSERT_CONTAINS(file_text(scratch_path("long.xmi")), BIG "1");
}

static void resuming_refuses_other_weights(void)
{
    const char
        *rules = scratch_file(
            "w.rules",
            "node Town { n: int  road -> Town }\n"
            "rule Count { match a: Town -road-> b: Town set a.n = a.n + weight(a -road-> b) }\n"
            "unit Long { repeat 3 Count }"),
        *saved = scratch_path("roads-saved");
    ASSERT_ENDS(MOLT(LONG_RUN(scratch_file("roads.txt", "1 2 5\n")), "--checkpoint-every=1",
                     "--step-limit=2"),
                1, "step limit");
    ASSERT_ENDS(MOLT(LONG_RUN(scratch_file("roads.txt", "1 2 6\n")), "--resume"), 1,
                "a different input");
}

static void objects_that_share_an_id_are_referred_to_by_paths(void)
{
    static const char *const parts[] = {"<parts code='a'/><parts code='b'/>",
                                        "<parts code='a'/><parts xmi:id='b'/>"};
    const char *rules = item_rules(), *output = scratch_path("shared.xmi");
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        ASSERT_ENDS(
            MOLT("transform", rules, items("b a", parts[i]), "--unit=Rename", "--output", output),
            0, "several objects have the id 'b'");
        ASSERT_CONTAINS(file_text(output), "sees=\"//@parts.1 //@parts.0\"");
        check_same(output_of(rules, output, "Nop"), file_text(output));
    }
    ASSERT_ENDS(
        MOLT("transform", rules, items("a", "<parts code='a'/><parts code='a'/>"), "--unit=Nop"), 1,
        "'sees' refers to an id that several objects have");
}

static void keys_are_compared_by_value(void)
{
    const char *input = items("//@parts[n='1'] //@parts[n='+2'] //@parts.2",
                              "<parts n='01'/><parts n='2'/><parts n='1'/>");
    ASSERT_CONTAINS(output_of(item_rules(), input, "Nop"),
                    "sees=\"//@parts[n='01'] //@parts[n='2'] //@parts.2\"");
}

int main(void)
{
    static const struct test tests[] = {
        TEST(the_awkward_models_come_back_whole),
        TEST(several_root_packages_are_read_back),
        TEST(a_model_is_written_as_it_was_read),
        TEST(what_is_new_goes_last_and_a_resumed_run_agrees),
        TEST(ranks_keep_the_order_of_references),
        TEST(a_metamodel_is_a_model_with_paths_by_name),
        TEST(henshin_s_models_are_written_again_alike),
        TEST(what_cannot_be_kept_is_an_error),
        TEST(a_big_integer_is_exact_or_an_error),
        TEST(resuming_refuses_another_order_or_big_integer),
        TEST(resuming_refuses_other_weights),
        TEST(objects_that_share_an_id_are_referred_to_by_paths),
        TEST(keys_are_compared_by_value),
    };
    return run_data_tests(tests, COUNT_OF(tests));
}
