/* weight() and degree(), on both executors. */
#include "core/rewrite/files/read.h"
#include "tests/core/rewrite/modelling.h"

#define TYPES "node V { x: float  e -> V opposite back }\n"

/* The node 3 has a self-loop. */
#define GRAPH "source,target,weight\n0,1,1\n0,2,5\n1,2,2.5\n2,3,-1\n3,3,4\n"

static bool bsp;

static molt_model *load(const char *rules, const char *path)
{
    molt_model *model = model_of(formatted(TYPES "%s", rules), NULL);
    molt_error error;
    molt_model_set_option(model, MOLT_OPTION_BSP, bsp);
    CU_ASSERT_FATAL(model_file_read(&model->book, &model->graph, path,
                                    &(struct input_options){.direction = INPUT_DIRECTED},
                                    &error) >= 0);
    return model;
}

static molt_model *sample(const char *rules)
{
    return load(rules, scratch_file("graph.csv", GRAPH));
}

/* The x of each node. */
static void assert_values(molt_model *model, const char *expected)
{
    char found[200] = "";
    struct short_text digits;
    for (uint64_t node = 0; node < 4; node++)
        text_append(found, sizeof found, "%s%s", node ? " " : "[",
                    value_text(attribute_at(model, node, "x"), &digits));
    ASSERT_CONTAINS(formatted("%s]", found), formatted("[%s]", expected));
}

static void measures_have_their_values(void)
{
    static const char *const cases[][2] = {
        {"degree(a -e->)", "2 1 1 1"},
        {"degree(a <-e-)", "0 1 2 2"},
        {"degree(a -back->)", "0 1 2 2"},
        {"degree(a <-back-)", "2 1 1 1"},
        {"weight(a -e-> a) == null ? -1 : weight(a -e-> a)", "-1 -1 -1 4"},
        {"sum(weight(a -e-> b) for a -e-> b: V)", "6 2.5 -1 0"},
        {"sum(weight(a <-e- b) for a <-e- b: V)", "0 1 7.5 -1"},
        {"sum(weight(a -back-> b) for a -back-> b: V)", "0 1 7.5 -1"},
        {"sum(weight(b -e-> a) for b: V)", "0 1 7.5 3"},
        {"sum(degree(b <-e-) for a -e-> b: V)", "3 2 2 0"},
        {"count(a -e-> b: V with exists(b -e-> c: V with weight(b -e-> c) > weight(a -e-> b)))",
         "1 0 0 0"},
        {"count(p: V, q: V with weight(p -e-> q) > degree(a -e->))", "2 2 2 2"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        molt_model *model =
            sample(formatted("rule R { match a: V set a.x = %s } unit U { all R }", cases[i][0]));
        transformed(model, "U");
        assert_values(model, cases[i][1]);
        molt_model_destroy(model);
    }
}

/* Each ends with the sum of the weights of its edges at each node. */
static void weights_are_set_and_taken_back(void)
{
    static const char *const cases[][3] = {
        {"match a: V -e-> b: V set weight(a -e-> b) = 2 * weight(a -e-> b)", "all R", "12 5 -2 4"},
        {"match a: V -e-> b: V set weight(b -back-> a) = b", "all R", "3 2 3 4"},
        {"match a: V each { match a -e-> b: V set weight(a -e-> b) = 1 / degree(a -e->) }", "all R",
         "1 1 1 4"},
        {"match a: V -e-> b: V create b -e-> a", "all R", "6 3.5 1 5"},
        {"match a: V -e-> b: V set weight(b -e-> a) = weight(a -e-> b) create b -e-> a", "all R",
         "6 3.5 6.5 3"},
        {"match a: V create a -e-> n: V set weight(a -e-> n) = 10", "all R", "16 12.5 9 14"},
        {"match a: V -e-> b: V, c: V set weight(a -e-> b) = c", "all R", "6 3 1 4"},
        {"match a: V -e-> b: V set weight(a -e-> b) = 9", "try { all R fail }", "6 2.5 -1 4"},
        {"match a: V -e-> b: V delete a -e-> b", "not not all R", "6 2.5 -1 4"},
        {"match a: V detach a", "not { loop R fail }", "6 2.5 -1 4"},
        {"match a: V -e-> b: V where weight(a -e-> b) < 4 set weight(a -e-> b) = weight(a -e-> b) "
         "+ 1",
         "loop R", "9 4.5 4 4"},
        /* Each change makes a match at a node that had none. */
        {"match a: V -e-> b: V where weight(a -e-> b) != -1 require b -e-> c: V with weight(b -e-> "
         "c) == -1 set weight(a -e-> b) = -1",
         "loop R", "-2 -1 -1 4"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        molt_model *model = sample(formatted(
            "rule R { %s } unit U { %s all Sum }\n"
            "overlapping rule Sum { match a: V set a.x = sum(weight(a -e-> b) for a -e-> b: V) }",
            cases[i][0], cases[i][1]));
        CU_ASSERT(transformed(model, "U")->success);
        assert_values(model, cases[i][2]);
        molt_model_destroy(model);
    }
}

static void a_weight_must_be_a_number(void)
{
    molt_error error;
    molt_model *model = sample("rule R { match a: V -e-> b: V set weight(a -e-> b) = 'heavy' }");
    CU_ASSERT_EQUAL(molt_transform(model, "R", NULL, 0, NULL, &error), MOLT_ERROR_INPUT);
    ASSERT_CONTAINS(error.message, "the weight of an edge 'e' cannot be 'heavy'");
    molt_model_destroy(model);
}

/* A loop of single matches must notice each match that an earlier round has made. */
static void loops_follow_degrees_and_weights(void)
{
    static const char *const cases[] = {
        "match a: V where degree(a <-e-) == 0 detach a",
        "match a: V where degree(a -e->) == 0 detach a",
        "match a: V -e-> b: V forbid b -e-> c: V with degree(c <-e-) > 0 delete a -e-> b",
        "match a: V -e-> b: V where weight(a -e-> b) == 1 forbid b -e-> c: V with weight(b -e-> c) "
        "== 1 set weight(a -e-> b) = 2",
        "match a: V -e-> b: V where weight(a -e-> b) == 1 and sum(weight(c -e-> a) for c: V -e-> "
        "a) != 1 set weight(a -e-> b) = 2"};
    char path[2000] = "source,target\n";
    for (unsigned node = 0; node < 100; node++)
        text_append(path, sizeof path, "%u,%u\n", node * 37 % 101, (node + 1) * 37 % 101);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        molt_model *model =
            load(formatted("rule R { %s } unit U { not not loop R  loop R }\n"
                           "rule Left { match a: V -e-> b: V where weight(a -e-> b) == 1 }",
                           cases[i]),
                 scratch_file("path.csv", path));
        CU_ASSERT(transformed(model, "U")->applications >= 200);
        CU_ASSERT_EQUAL(matches_of(model, "Left"), 0);
        molt_model_destroy(model);
    }
}

static void all_of_that_holds_in_bsp(void)
{
    bsp = true;
    measures_have_their_values();
    weights_are_set_and_taken_back();
    a_weight_must_be_a_number();
    loops_follow_degrees_and_weights();
}

int main(void)
{
    static const struct test tests[] = {
        TEST(measures_have_their_values), TEST(weights_are_set_and_taken_back),
        TEST(a_weight_must_be_a_number),  TEST(loops_follow_degrees_and_weights),
        TEST(all_of_that_holds_in_bsp),
    };
    return run_tests(tests, COUNT_OF(tests));
}
