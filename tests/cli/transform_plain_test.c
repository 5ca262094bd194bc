/* molt transform and molt match on plain edge lists: their options, outputs and warnings. */
#include "tests/command.h"

#include <string.h>

static const char *engine = "--engine=local";

#define RUN(command, rules, ...)                                                                   \
    MOLT(command, scratch_file("test.rules", rules), engine, "--quiet", __VA_ARGS__)

static const char *path_of_three(void)
{
    return scratch_file("path.csv", "source,target\n1,2\n2,3\n");
}

static bool is_silent(struct command_result result)
{
    return !result.status && !*result.err;
}

static void the_type_of_plain_edges_can_be_named(void)
{
    const char *rules = "node V { reach -> V  edge -> V }\n"
                        "rule Copy { match a: V -edge-> b: V  create a -reach-> b }";
#define COPY path_of_three(), "--directed", "--rule=Copy", "--count"
    struct command_result result = RUN("match", rules, COPY);
    ASSERT_ENDS(result, 0, "taken as 'reach', the first that fits; --edge-type names another");
    CU_ASSERT_STRING_EQUAL(result.out, "0\n");
    result = RUN("match", rules, COPY, "--edge-type=edge");
    CU_ASSERT(is_silent(result) && !strcmp(result.out, "2\n"));
    ASSERT_ENDS(RUN("match", rules, COPY, "--edge-type=egde"), 2,
                "has no edge type 'egde'; did you mean 'edge'?");
    result = RUN("match", "node A node V { e -> V } rule Copy { match a: V -e-> b: V }", COPY,
                 "--edge-type=e");
    CU_ASSERT_STRING_EQUAL(result.out, "2\n");
    CU_ASSERT(is_silent(RUN("match", "node V { e -> V opposite back } rule Copy {}", COPY)));
}

static void an_experiment_names_metamodels_and_the_edge_type(void)
{
    scratch_file(
        "v.ecore",
        "<ecore:EPackage xmlns:ecore='http://www.eclipse.org/emf/2002/Ecore' "
        "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' name='v' nsURI='urn:v' nsPrefix='v'>"
        "<eClassifiers xsi:type='ecore:EClass' name='V'>"
        "<eStructuralFeatures xsi:type='ecore:EReference' name='a' upperBound='-1' eType='#//V'/>"
        "<eStructuralFeatures xsi:type='ecore:EReference' name='b' upperBound='-1' eType='#//V'/>"
        "</eClassifiers></ecore:EPackage>");
    path_of_three();
    scratch_file("test.rules", "rule R {}");
    const char *config = scratch_file(
        "config.json",
        "{\"version\": 1, \"graph\": {\"file\": \"path.csv\"}, \"transform\": {\"rules\": "
        "\"test.rules\", \"unit\": \"R\", \"metamodels\": [\"v.ecore\"], \"edge_type\": \"b\"}}");
    ASSERT_ENDS(MOLT("run", config, "--out", scratch_path("out")), 0, "done");
    CU_ASSERT_EQUAL(number_in_file(scratch_path("out/summary.json"), "edge_types.b"), 4);
    CU_ASSERT(is_silent(RUN("transform", "import 'v.ecore' rule R { create v: V }", "--unit=R",
                            "--metamodel", scratch_path("v.ecore"))));
    ASSERT_ENDS(RUN("transform", "rule R {}", "--unit=R", "--metamodel=absent"), 1,
                "cannot read the metamodel absent");
}

static void weights_pass_through_graphml_and_their_loss_is_told(void)
{
    const char *rules = "node V { w: float  e -> V }\n"
                        "rule Halve { match a: V -e-> b: V set weight(a -e-> b) = weight(a -e-> b) "
                        "/ 2, b.w = weight(a -e-> b) }\n"
                        "rule Look {} unit U { all Halve }";
    const char *graphml = scratch_path("half.graphml"), *table = scratch_path("nodes.csv");
    CU_ASSERT(is_silent(RUN("transform", rules,
                            scratch_file("w.csv", "source,target,weight\na,b,5\nb,c,2\n"),
                            "--directed", "--unit=U", "--output", graphml)));
    CU_ASSERT(is_silent(RUN("transform", rules, graphml, "--unit=U", "--output", table)));
    CU_ASSERT_STRING_EQUAL(sorted_lines(file_text(table)), "a,V,0\nb,V,2.5\nc,V,1\nnode,type,w\n");
    ASSERT_ENDS(RUN("transform", rules, graphml, "--unit=U", "--output", scratch_path("g.json")), 0,
                "the weights of the edges are left out");
    CU_ASSERT(is_silent(RUN("transform", rules, path_of_three(), "--unit=Look", "--output",
                            scratch_path("g.json"))));
    const char *bad = scratch_file(
        "bad.graphml",
        "<graphml><key id='w' for='edge' attr.name='weight'/><graph edgedefault='directed'><node "
        "id='a'/>"
        "<edge source='a' target='a'><data key='w'>heavy</data></edge></graph></graphml>");
    ASSERT_ENDS(RUN("transform", rules, bad, "--unit=U"), 1, "the weight 'heavy' is not a number");
}

static void a_table_has_a_column_for_each_attribute(void)
{
    const char *table = scratch_path("nodes.csv");
    CU_ASSERT(
        is_silent(RUN("transform",
                      "node A { name: string  on: bool } node B { name: string  n: int = 7 }\n"
                      "rule R { create a: A, b: B set a.name = 'x, \"y\"' }",
                      "--unit=R", "--output", table)));
    CU_ASSERT_STRING_EQUAL(file_text(table),
                           "node,type,name,on,n\n0,A,\"x, \"\"y\"\"\",false,\n1,B,,,7\n");
}

static void a_parameter_that_names_no_node_is_warned_of(void)
{
    const char *rules =
        "node V { e -> V } rule Drop(s) { match s: V detach s } unit U(t) { try Drop(t) }";
    ASSERT_ENDS(RUN("transform", rules, path_of_three(), "--unit=Drop", "--param=s=99"), 0,
                "'99' is no node");
    ASSERT_ENDS(RUN("transform", rules, path_of_three(), "--unit=U", "--param=t=x"), 0,
                "'x' is no node");
    CU_ASSERT(is_silent(RUN("transform", rules, path_of_three(), "--unit=U", "--param=t=2")));
}

static void a_parameter_for_a_text_keeps_its_spelling(void)
{
    static const char *const words[] = {"007", "1.50", "true", "1e3", "7"};
    const char *rules =
        "node V { s: string  e -> V }\n"
        "rule Name(v, s) { match v: V set v.s = s }\n"
        "rule Mark(s, t: string) { match v: V where v.s == s set v.s = t + '/' + s }\n"
        "rule Add(n) { let n = n + 1 }\n"
        "unit U(v, s) { Name(v, s) Mark(s, s) }";
    const char *graph = scratch_file("words.csv", "source,target\n007,1.50\ntrue,1e3\n7,1.5\n");
    const char *table = scratch_path("nodes.csv");
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        CU_ASSERT(is_silent(RUN("transform", rules, graph, "--unit=U",
                                formatted("--param=v=%s", words[i]),
                                formatted("--param=s=%s", words[i]), "--output", table)));
        ASSERT_CONTAINS(file_text(table),
                        formatted("\n%s,V,%s/%s\n", words[i], words[i], words[i]));
    }
    CU_ASSERT_EQUAL(
        number_in_output(RUN("transform", rules, "--unit=Add", "--param=n=1.50"), "parameters.n"),
        2.5);
}

static void comparisons_that_never_hold_are_warned_of(void)
{
    const char *rules = "enum K { RED, BLUE } node V { k: K  n: int }\n"
                        "rule Make { create a: V, b: V set b.k = BLUE }\n"
                        "rule Typo { match a: V where a.k == 'BLEU' set a.n = 1 }\n"
                        "rule Is(k) { match a: V where a.k == k and a != '7' set a.n = 1 }\n"
                        "rule Named { match a: V forbid b: V with 'alice' == b }\n"
                        "unit UT { Make all Typo } unit UP(k) { Make Is(k) }";
    struct command_result result = RUN("transform", rules, "--unit=UT");
    ASSERT_ENDS(result, 0, "'BLEU', which is no literal of K; did you mean 'BLUE'?");
    CU_ASSERT_EQUAL(line_count(result.err), 1);
    CU_ASSERT(is_silent(RUN("transform", rules, "--unit=UP", "--param=k=BLUE")));
    ASSERT_ENDS(RUN("transform", rules, "--unit=UP", "--param=k=GREEN"), 0,
                "'GREEN', which is no literal of K\n");
    ASSERT_ENDS(RUN("transform", rules, "--unit=Named"), 0,
                "the node b is compared with the text 'alice'");
}

static void the_step_limit_ends_loops_without_rules(void)
{
    const char *rules = "node V unit Spin { repeat 1e12 {} } unit Rest {}";
    ASSERT_ENDS(RUN("transform", rules, "--unit=Spin", "--step-limit=10"), 1,
                "the step limit of 10");
    ASSERT_ENDS(RUN("transform", rules, "--unit=Rest", "--repeat=1000000000000", "--step-limit=10"),
                1, "the step limit of 10");
}

static void all_of_that_holds_in_bsp(void)
{
    engine = "--engine=bsp";
    the_type_of_plain_edges_can_be_named();
    weights_pass_through_graphml_and_their_loss_is_told();
    a_table_has_a_column_for_each_attribute();
    a_parameter_that_names_no_node_is_warned_of();
    a_parameter_for_a_text_keeps_its_spelling();
    comparisons_that_never_hold_are_warned_of();
    the_step_limit_ends_loops_without_rules();
}

static void only_near_names_are_suggested(void)
{
    ASSERT_ENDS(RUN("transform", "rule Grow {}", "--unit=Gorw"), 2, "did you mean 'Grow'?");
    ASSERT_ENDS(RUN("transform", "rule Grow {}", "--unit=Main"), 2, "no rule or unit 'Main'\n");
    ASSERT_ENDS(RUN("transform", "rule Grow {}", "--banana"), 2, "unknown flag '--banana'\n");
    ASSERT_ENDS(RUN("transform", "node V rule R { match a: V where b > a }", "--unit=R"), 1,
                "unknown name 'b'\n");
}

int main(void)
{
    static const struct test tests[] = {
        TEST(the_type_of_plain_edges_can_be_named),
        TEST(an_experiment_names_metamodels_and_the_edge_type),
        TEST(weights_pass_through_graphml_and_their_loss_is_told),
        TEST(a_table_has_a_column_for_each_attribute),
        TEST(a_parameter_that_names_no_node_is_warned_of),
        TEST(a_parameter_for_a_text_keeps_its_spelling),
        TEST(comparisons_that_never_hold_are_warned_of),
        TEST(the_step_limit_ends_loops_without_rules),
        TEST(all_of_that_holds_in_bsp),
        TEST(only_near_names_are_suggested),
    };
    return run_tests(tests, COUNT_OF(tests));
}
