/* What rules and units mean, on both executors, and how faults in them are reported. */
#include "tests/core/rewrite/modelling.h"

#define TYPES                                                                                      \
    "enum Mood { CALM, WILD }\n"                                                                   \
    "node P { n: int  s: string  r: float  m: Mood = WILD  to -> P  best -> one P }\n"             \
    "node Box { holds -> P containment }\n"

/* The nodes 0, 1 and 2 have n = 1, 2 and 3, and lead 0 to 1, 0 to 2 and 1 to 2. */
#define GRAPH                                                                                      \
    "[[0],0,[[[1],1],[[2],1]],{\"n\":1}]\n[[1],0,[[[2],1]],{\"n\":2}]\n[[2],0,[],{\"n\":3}]\n"

static bool bsp;
static molt_error error;

static molt_model *sample(const char *rules)
{
    molt_model *model = model_of(formatted(TYPES "%s", rules), GRAPH);
    molt_model_set_option(model, MOLT_OPTION_BSP, bsp);
    return model;
}

static void expressions_have_their_values(void)
{
    static const char *const cases[][2] = {
        {"1 + 2 * 3 - -1", "8"},
        {"7 / 2", "3.5"},
        {"7 % 4 + 'x' + 1", "3x1"},
        {"not 1 < 2 or null == null", "true"},
        {"p.n > 1 ? \"a\" : \"\\u00e9\\n\"", "é\n"},
        {"9007199254740993 + 0", "9007199254740993"},
        {"max(1, floor(abs(-9007199254740993)), 2)", "9007199254740993"},
        {"max(p.n, 4) + floor(2.5)", "6"},
        {"p.m == WILD", "true"},
        {"count(q: P)", "3"},
        {"sum(q.n for p -to-> q: P)", "5"},
        {"avg(q.n for q: P with q.n != 2)", "2"},
        {"sum(q.n == 2 ? 0.5 : (q.n - 2) * 1e20 for q: P)", "0.5"},
        {"min(q.n for q: P -to-> _)", "1"},
        {"'' + max(q.n for q: P -to-> p)", "null"},
        {"max(count(q -to-> _) for q: P)", "2"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        molt_model *model =
            sample(formatted("rule R { match p: P where p.n == 1 set p.s = %s }", cases[i][0]));
        CU_ASSERT(transformed(model, "R")->success);
        CU_ASSERT_STRING_EQUAL(attribute_at(model, 0, "s").as.string, cases[i][1]);
        molt_model_destroy(model);
    }
}

/* Sets the bit of the order in which it names three nodes, if each comes with its own n. */
static bool note_order(const molt_binding *match, size_t count, void *orders)
{
    const size_t width = count / 3;
    unsigned order = 0;
    for (const molt_binding *node = match; node < match + count; node += width) {
        CU_ASSERT_EQUAL(node[1].value.as.integer, node[0].value.as.integer + 1);
        order = 3 * order + (unsigned)node[0].value.as.integer;
    }
    *(unsigned *)orders ^= 1U << order;
    return true;
}

static void symmetric_matches_are_each_listed(void)
{
    molt_model *model = sample("rule R { match a: P, b: P, c: P }");
    unsigned orders = 0;
    uint64_t count;
    CU_ASSERT_EQUAL(molt_match(model, "R", NULL, 0, note_order, &orders, &count, NULL), MOLT_OK);
    CU_ASSERT(count == 6 && __builtin_popcount(orders) == 6);
    molt_model_destroy(model);
}

static void everything_matches_before_anything_changes(void)
{
    molt_model *model = sample(
        "rule Pull { match p: P set p.n = sum(q.n for q: P -to-> p) / 2 } unit U { all Pull }");
    const molt_transformation *result = transformed(model, "U");
    CU_ASSERT(result->applications == 3 && !result->conflicts);
    for (uint64_t node = 0; node < 3; node++)
        CU_ASSERT_EQUAL(attribute_at(model, node, "n").as.integer, node == 2);
    molt_model_destroy(model);
}

static void dangling_edges_are_refused_or_deleted(void)
{
    molt_model *model =
        sample("rule Plain { match p: P delete p }\n"
               "rule Whole { match p: P delete p each { match q: P delete p -to-> q } }\n"
               "rule Detach { match p: P where p.n == 3 detach p }\n");
    CU_ASSERT_EQUAL(matches_of(model, "Plain"), 0);
    CU_ASSERT_EQUAL(matches_of(model, "Whole"), 1);
    CU_ASSERT(transformed(model, "Detach")->success && molt_model_count(model, "to") == 1);
    CU_ASSERT(transformed(model, "Whole")->success && transformed(model, "Plain")->success);
    CU_ASSERT_EQUAL(molt_model_count(model, "P"), 0);
    molt_model_destroy(model);
}

static void conflicts_are_counted_and_settled(void)
{
    static const struct {
        const char *clauses, *check;
        uint64_t conflicts, matches;
    } cases[] = {{"set q.n = p.n", "match p: P where p.n == 2", 1, 1},
                 {"set q.n = 7", "match p: P where p.n == 7", 0, 2},
                 {"create p -best-> q", "match p: P -best-> q: P where q.n == 3", 1, 2},
                 {"where p.n + 1 == q.n detach q", "match p: P", 1, 1},
                 {"create b: Box -holds-> q", "match b: Box -holds-> p: P", 1, 2}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        molt_model *model = sample(
            formatted("rule R { match p: P -to-> q: P %s } rule Check { %s } unit U { all R }",
                      cases[i].clauses, cases[i].check));
        CU_ASSERT_EQUAL(transformed(model, "U")->conflicts, cases[i].conflicts);
        CU_ASSERT_EQUAL(matches_of(model, "Check"), cases[i].matches);
        molt_model_destroy(model);
    }
}

static void units_succeed_fail_and_roll_back(void)
{
    static const struct {
        const char *body;
        bool success;
        size_t nodes;
    } cases[] = {{"{ Add Add }", true, 5},
                 {"{ Add Drop Drop No }", false, 3},
                 {"keep { Add No Add }", false, 4},
                 {"lenient { No Add }", true, 4},
                 {"{ repeat 4 Drop }", false, 3},
                 {"{ lenient repeat 4 Drop }", true, 0},
                 {"{ repeat 0 No; loop Drop }", true, 0},
                 {"{ first { No { Add No } Drop Add } }", true, 2},
                 {"{ random { No Add No } }", true, 4},
                 {"{ if Add then No else Add }", false, 3},
                 {"{ if No then Add }", true, 3},
                 {"{ try { Drop keep { Add No } } all No }", true, 3},
                 {"{ loop some Drop; some Drop }", false, 3},
                 {"{ if Drop then U }", true, 0},
                 {"{ Add fail }", false, 3},
                 {"{ first { fail Add } loop fail }", true, 4},
                 {"{ not No Add }", true, 4},
                 {"keep { not Drop }", false, 3},
                 {"keep { not { Drop Drop No } Add }", true, 4},
                 {"keep { Add not not loop Drop }", true, 4},
                 {"{ Add not No Drop fail }", false, 3},
                 {"{ if not Add then Drop else Add }", true, 4},
                 {"{ loop { not not { Drop Drop } Drop } }", true, 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        molt_model *model =
            sample(formatted("rule Add { create p: P } rule Drop { match p: P detach p }\n"
                             "rule No { match b: Box } unit U %s\n"
                             "rule Same { match p: P -to-> q: P where p.n < q.n }",
                             cases[i].body));
        if (transformed(model, "U")->success != cases[i].success ||
            molt_model_count(model, "P") != cases[i].nodes)
            ASSERT_CONTAINS(cases[i].body, "another result");
        if (cases[i].nodes >= 3)
            CU_ASSERT_EQUAL(matches_of(model, "Same"), 3);
        molt_model_destroy(model);
    }
}

static void not_takes_back_under_giraph_semantics_too(void)
{
    molt_model *model;
    const char *path = scratch_file(
        "not.rules", "node P rule Add { create p: P } unit U { Add not { Add fail } not Add }");
    CU_ASSERT_FATAL(molt_model_create(&model, path, MOLT_GIRAPH, &error) == MOLT_OK);
    molt_model_set_option(model, MOLT_OPTION_BSP, bsp);
    CU_ASSERT(!transformed(model, "U")->success && molt_model_count(model, "P") == 1);
    molt_model_destroy(model);
}

static void no_word_is_reserved(void)
{
    molt_model *model = model_of("node weight { degree: int  weight -> weight }\n"
                                 "rule fail(degree = 2) { create weight: weight -weight-> weight "
                                 "set weight.degree = degree }\n"
                                 "rule not { match degree: weight set degree.degree = "
                                 "degree.degree + degree(degree -weight->) }\n"
                                 "unit U { fail not }",
                                 NULL);
    CU_ASSERT(transformed(model, "U")->success);
    CU_ASSERT_EQUAL(attribute_at(model, 0, "degree").as.integer, 3);
    molt_model_destroy(model);
}

static void parameters_carry_values_and_nodes(void)
{
    molt_model *model = sample(
        "rule Next(p, q, seen) { match p: P -to-> q: P where q.n == p.n + 1 let seen = q.n }\n"
        "unit Walk(at, last = 0) { loop Next(at, out at, seen = out last) }");
    const molt_transformation *result;
    CU_ASSERT_FATAL(molt_transform(model, "Walk", &(molt_binding){"at", molt_string("0")}, 1,
                                   &result, &error) == MOLT_OK);
    CU_ASSERT(result->applications == 2 && result->result_count == 2);
    CU_ASSERT(result->results[0].value.as.integer == 2 && result->results[1].value.as.integer == 3);
    CU_ASSERT(molt_transform(model, "Walk", &(molt_binding){"to", molt_integer(0)}, 1, &result,
                             &error) == MOLT_ERROR_ARGUMENT);
    ASSERT_CONTAINS(error.message, "'Walk' has no parameter 'to'; it has at, last");
    molt_model_destroy(model);
}

static void endless_loops_are_stopped(void)
{
    molt_model *model = sample("rule Add { create p: P } rule Look { match p: P } unit Grow { loop "
                               "Add } unit Idle { loop Look }");
    CU_ASSERT_EQUAL(molt_transform(model, "Idle", NULL, 0, NULL, &error), MOLT_ERROR_LIMIT);
    ASSERT_CONTAINS(error.message, "a loop in 'Idle' would never end");
    molt_model_set_option(model, MOLT_OPTION_STEP_LIMIT, 100);
    CU_ASSERT_EQUAL(molt_transform(model, "Grow", NULL, 0, NULL, &error), MOLT_ERROR_LIMIT);
    CU_ASSERT_EQUAL(molt_model_count(model, "P"), 103);
    molt_model_destroy(model);
}

static void a_round_that_tries_no_rule_is_a_step(void)
{
    static const struct {
        const char *body;
        molt_status status;
    } cases[] = {{"repeat 10 {}", MOLT_OK},
                 {"repeat 11 {}", MOLT_ERROR_LIMIT},
                 {"repeat 5 repeat 2 Look", MOLT_OK},
                 {"repeat 5 {} repeat 6 Look", MOLT_ERROR_LIMIT},
                 {"repeat 1e12 repeat 0 Look", MOLT_ERROR_LIMIT},
                 {"repeat 1e12 not fail", MOLT_ERROR_LIMIT}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        molt_model *model =
            sample(formatted("rule Look { match p: P } unit U { %s }", cases[i].body));
        molt_model_set_option(model, MOLT_OPTION_STEP_LIMIT, 10);
        for (size_t run = 0; run < 2; run++)
            CU_ASSERT_EQUAL(molt_transform(model, "U", NULL, 0, NULL, &error), cases[i].status);
        molt_model_destroy(model);
    }
}

static void all_of_that_holds_in_bsp(void)
{
    bsp = true;
    expressions_have_their_values();
    symmetric_matches_are_each_listed();
    everything_matches_before_anything_changes();
    dangling_edges_are_refused_or_deleted();
    conflicts_are_counted_and_settled();
    units_succeed_fail_and_roll_back();
    not_takes_back_under_giraph_semantics_too();
    parameters_carry_values_and_nodes();
    endless_loops_are_stopped();
    a_round_that_tries_no_rule_is_a_step();
}

static void faults_name_their_line_and_column(void)
{
    static const char *const cases[][2] = {
        {"rule R { match p: Boxx }", "4:19: unknown type 'Boxx'; did you mean 'Box'?"},
        {"rule R { match p: P -too-> p }", "4:22: unknown edge type 'too'; did you mean 'to'?"},
        {"rule R { match p: P, b: Box -to-> p }", "4:30: 'to' leads from P, and b is of type Box"},
        {"rule R {\n match p: P where p.nn > 1 }", "5:21: unknown P attribute 'nn'"},
        {"rule R(k) {} unit U { R(1, k = 2) }", "the parameter 'k' is given twice"},
        {"rule R { match p: P, p: P }", "4:22: the name 'p' is taken"},
        {"rule R { match p: P where 1 < p.n < 3 }", "comparisons do not chain"},
        {"rule R { create p: P set p.n = p.n }", "'p' is new"},
        {"rule R { match p: P, q: P delete p -to-> q, p }", "give nodes a 'delete' of their own"},
        {"rule R { match p: P set p.s = “a” }", "4:31: '“' has no meaning here"},
        {"rule R { match p: P", "4:8: this '{' is never closed"},
        {"unit U { Missing }", "4:10: unknown rule or unit 'Missing'"},
        {"node Q extends Q", "Q would be its own supertype"},
        {"node Q { k: int = 'x' }", "Q.k is of type int, and cannot hold 'x'"},
        {"rule R { match p: P where p.n = 1 }",
         "4:31: '=' cannot stand in a value or a condition; '==' compares"},
        {"rule R { match p: P, q: P set weight(p -to-> q) = 1 }", "which it must match or create"},
        {"rule R { match p: P -to-> q: P set weight(p -to-> q) = 1, weight(q <-to- p) = 2 }",
         "this weight of an edge from 'p' is set twice"},
        {"rule R { match p: P set degree(p -to->) = 1 }", "a degree cannot be set"},
        {"rule R { match p: P where degree(p -to-> p) }", "has no far end"},
        {"rule R { match b: Box where degree(b <-to-) }", "'to' leads to P, and b is of type Box"},
        {"rule R { create p: P set p.n = degree(p -to->) }", "'p' is new"},
        {"version 2", "reads version 1"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        molt_model *model;
        const char *path = scratch_file("bad.rules", formatted(TYPES "%s", cases[i][0]));
        CU_ASSERT_EQUAL(molt_model_create(&model, path, MOLT_INTERPRETER, &error),
                        MOLT_ERROR_INPUT);
        ASSERT_CONTAINS(error.message, cases[i][1]);
    }
}

static void edges_need_no_declaration_where_none_has_one(void)
{
    molt_model *model =
        model_of("node Person { name: string } node Movie\n"
                 "rule Cast { create p: Person, a: Movie, b: Movie, p -plays-> a, b }",
                 NULL);
    transformed(model, "Cast");
    CU_ASSERT_EQUAL(molt_model_count(model, "plays"), 2);
    molt_model_destroy(model);
}

int main(void)
{
    static const struct test tests[] = {
        TEST(expressions_have_their_values),
        TEST(symmetric_matches_are_each_listed),
        TEST(everything_matches_before_anything_changes),
        TEST(dangling_edges_are_refused_or_deleted),
        TEST(conflicts_are_counted_and_settled),
        TEST(units_succeed_fail_and_roll_back),
        TEST(not_takes_back_under_giraph_semantics_too),
        TEST(no_word_is_reserved),
        TEST(parameters_carry_values_and_nodes),
        TEST(endless_loops_are_stopped),
        TEST(a_round_that_tries_no_rule_is_a_step),
        TEST(all_of_that_holds_in_bsp),
        TEST(faults_name_their_line_and_column),
        TEST(edges_need_no_declaration_where_none_has_one),
    };
    return run_tests(tests, COUNT_OF(tests));
}
