/* Finding nodes by the value of an attribute, with an index and without. */
#include "core/rewrite/model/attribute_index.h"
#include "core/rewrite/model/distinct_values.h"
#include "support/random.h"
#include "tests/core/rewrite/modelling.h"

#include <molt/adapt.h>

static const char *const rules =
    "node V { d: int = -1  r: float  name: string  hits: int }\n"
    "node W extends V\n"
    "node Box { holds -> V }\n"
    "rule Add(i: int, j) { match b: Box create b -holds-> a: V\n"
    "  set a.d = i, a.r = i / 2, a.name = \"n\" + i let j = i + 1 }\n"
    "rule NewBox { create b: Box }\n"
    "unit Fill(n: int, i: int = 0) { NewBox repeat n Add(i, out i) }\n"
    "rule Visit(i: int, j) { match a: V where a.d == i set a.hits = 1 let j = i + 1 }\n"
    "unit ByNumber(i: int = 0) { loop Visit(i, out i) }\n"
    "rule Call(i: int, j) { match a: V where \"n\" + i == a.name set a.hits = 1 let j = i + 1 }\n"
    "unit ByName(i: int = 0) { loop Call(i, out i) }\n"
    "rule Fetch(b, i: int, j) { match b: Box -holds-> a: V where a.r == i / 2\n"
    "  set a.hits = 1 let j = i + 1 }\n"
    "unit InBox(i: int = 0) { loop Fetch(0, i, out i) }\n"
    "rule Join { match a: V, b: V where b.d == a.d - 1 set a.hits = 1, b.hits = 1 }\n"
    "unit ByJoin { all Join }\n"
    "rule Sort { match a: V set a.r = a.d % 3 + 1 }\n"
    "rule Find(i: int, j) { match a: V where a.r == i % 3 + 1 and a.d == i\n"
    "  set a.hits = 1 let j = i + 1 }\n"
    "unit ByTwoKeys(i: int = 0) { all Sort loop Find(i, out i) }\n"
    "rule Pair { match a: V, b: V where b.r == a.r and b.d == a.d - 3\n"
    "  set a.hits = 1, b.hits = 1 }\n"
    "unit ByTwoJoins { all Sort all Pair }\n"
    "rule Put { match b: Box create b -holds-> a: V set a.d = 1 }\n"
    "unit Boxes { repeat 40 NewBox repeat 20 all Put }\n"
    "rule Alike { match a: V <-holds- b: Box -holds-> x: V where x.d == a.d set a.hits = 1 }\n"
    "unit AlikeInBox { all Alike }\n"
    "rule Name { match a: V set a.d = a }\n"
    "rule Next { match a: V <-holds- b: Box -holds-> x: V where x.d == a.d + 40 set a.hits = 1 }\n"
    "unit NextInBox { all Name all Next }\n"
    "rule Shift { match a: V set a.d = a.d + 1 }\n"
    "unit Churn { repeat 3 all Shift }\n"
    "rule Hit { match a: V where a.hits == 1 }\n"
    "rule New(x) { create a: W set a.d = x, a.name = x }\n"
    "rule Set(x, y) { match a: V where a.d == x set a.d = y, a.name = y }\n"
    "rule Remove(x) { match a: V where a.name == x detach a }\n"
    "unit Undo(x, y) { New(y) try Set(x, y) try Remove(\"\" + y) fail }\n"
    "rule Keyed(x) { match a: V where a.d == x }\n"
    "rule Plain(x) { match a: V where not (a.d != x) }\n"
    "rule KeyedName(x) { match a: W where a.name == x }\n"
    "rule PlainName(x) { match a: W where not (a.name != x) }\n";

static void run(molt_model *model, const char *unit, const molt_binding *arguments, size_t count)
{
    CU_ASSERT_FATAL(molt_transform(model, unit, arguments, count, NULL, NULL) >= 0);
}

static molt_model *filled(int64_t size)
{
    molt_model *model = model_of(rules, NULL);
    run(model, "Fill", &(molt_binding){"n", molt_integer(size)}, 1);
    return model;
}

static size_t swaps_to(molt_model *model, const char *to)
{
    const molt_graph *graph = molt_model_graph(model);
    size_t count = 0;
    for (size_t i = 0; i < molt_swap_count(graph); i++)
        count += !strcmp(molt_swap_at(graph, i)->list, "attribute") &&
                 !strcmp(molt_swap_at(graph, i)->to, to);
    return count;
}

static void a_table_agrees_with_an_array(void)
{
    uint32_t hashes[300];
    memset(hashes, UINT8_MAX, sizeof hashes);
    struct heap heap = {0};
    struct value_table table = {0};
    struct random random = {1};
    for (size_t step = 0; step < 6000; step++) {
        if (step % 2000 == 0)
            CU_ASSERT_FATAL(value_table_grow(&table, table.capacity + 100, &heap));
        static const uint32_t choices[] = {0, 1, 2, 1U << 31, NO_HASH - 1, NO_HASH};
        const molt_node node = (molt_node)random_below(&random, table.capacity);
        value_table_put(&table, node, hashes[node] = choices[random_below(&random, 6)]);
        const uint32_t hash = choices[random_below(&random, 5)];
        size_t from = random_below(&random, table.capacity), next = from;
        while (next < table.capacity && hashes[next] != hash)
            next++;
        CU_ASSERT_EQUAL(value_table_next(&table, hash, from),
                        next < table.capacity ? next : MOLT_NO_NODE);
    }
    value_table_release(&table, &heap);
    CU_ASSERT_EQUAL(heap.bytes, 0);
}

/* One index that lasts bounds the scans by its price, and the searches do the rest of the work. */
static void a_loop_of_lookups_is_linear(void)
{
    static const char *const units[] = {"ByNumber", "ByName",    "InBox",
                                        "ByJoin",   "ByTwoKeys", "ByTwoJoins"};
    const int64_t size = 3000;
    for (size_t i = 0; i < 2 * COUNT_OF(units); i++) {
        molt_model *model = filled(size);
        molt_model_set_option(model, MOLT_OPTION_THREADS, 1 + i % 2);
        const uint64_t before = model->runner.tracker.work;
        transformed(model, units[i / 2]);
        CU_ASSERT(model->runner.tracker.work - before < 8 * (uint64_t)size);
        CU_ASSERT_EQUAL(matches_of(model, "Hit"), size);
        CU_ASSERT_EQUAL(swaps_to(model, "index"), 1);
        CU_ASSERT_EQUAL(swaps_to(model, "scan"), 0);
        molt_model_destroy(model);
    }
}

static void a_key_of_few_values_yields_to_an_edge(void)
{
    molt_model *model = model_of(rules, NULL);
    transformed(model, "Boxes");
    const uint64_t before = model->runner.tracker.work;
    const uint64_t matches = transformed(model, "AlikeInBox")->applications;
    CU_ASSERT_EQUAL(matches, UINT64_C(40) * 20 * 19);
    CU_ASSERT(model->runner.tracker.work - before < 2 * matches);
    molt_model_destroy(model);
}

static void only_the_local_executor_prefers_a_key_to_an_edge(void)
{
    for (uint64_t bsp = 0; bsp < 2; bsp++) {
        molt_model *model = model_of(rules, NULL);
        molt_model_set_option(model, MOLT_OPTION_BSP, bsp);
        transformed(model, "Boxes");
        char plans[4096] = "";
        CU_ASSERT_FATAL((model->runner.explanations = fmemopen(plans, sizeof plans, "w")) != NULL);
        CU_ASSERT_EQUAL(transformed(model, "NextInBox")->applications, 800 + 19 * 40);
        (void)fclose(model->runner.explanations);
        CU_ASSERT_EQUAL(!strstr(plans, "by d = "), bsp);
        molt_model_destroy(model);
    }
}

static void distinct_values_are_estimated(void)
{
    molt_model *model = filled(3000);
    transformed(model, "ByTwoJoins");
    const struct schema *schema = model->graph.schema;
    const unsigned numbers = FIND_NAMED(schema->attributes, "d"),
                   names = FIND_NAMED(schema->attributes, "name"),
                   kinds = FIND_NAMED(schema->attributes, "r");
    for (size_t i = 0; i < 2; i++) {
        const uint64_t many =
            distinct_values_estimate(&model->graph, TYPE_ANY, i ? names : numbers);
        CU_ASSERT(many > 1500 && many < 6000);
    }
    CU_ASSERT_EQUAL(distinct_values_estimate(&model->graph, TYPE_ANY, kinds), 4);
    molt_model_destroy(model);
}

static void an_index_comes_and_goes_as_it_pays(void)
{
    molt_model *model = filled(1000);
    run(model, "Visit", &(molt_binding){"i", molt_integer(999)}, 1);
    CU_ASSERT_EQUAL(attribute_indexes_bytes(&model->graph), 0);
    transformed(model, "ByNumber");
    CU_ASSERT(attribute_indexes_bytes(&model->graph) > 0);
    transformed(model, "Churn");
    CU_ASSERT_EQUAL(attribute_indexes_bytes(&model->graph), 0);
    CU_ASSERT_EQUAL(swaps_to(model, "index"), 1);
    CU_ASSERT_EQUAL(swaps_to(model, "scan"), 1);
    molt_model_destroy(model);
}

static uint64_t count_with(molt_model *model, const char *rule, molt_value value)
{
    uint64_t count = 0;
    CU_ASSERT(molt_match(model, rule, &(molt_binding){"x", value}, 1, NULL, NULL, &count, NULL) >=
              0);
    return count;
}

/* The second model is never let to save up for an index. */
static void an_index_changes_no_result(void)
{
    molt_model *models[] = {filled(100), filled(100)};
    struct random random = {7};
    for (size_t step = 0; step < 2500; step++) {
        static const char *const units[] = {"New", "New", "Remove", "Set", "Undo"};
        const uint64_t choice = random_below(&random, COUNT_OF(units));
        const int x = (int)random_below(&random, 12) - 1;
        const molt_value spellings[] = {molt_integer(x), molt_string(formatted("%d", x)),
                                        molt_real(x), molt_real(x + 0.5), VALUE_NULL};
        const molt_binding arguments[] = {{"x", spellings[choice == 2]},
                                          {"y", molt_integer((int64_t)random_below(&random, 11))}};
        for (size_t i = 0; i < 2; i++)
            run(models[i], units[choice], arguments, 1 + (choice > 2));
        attribute_indexes_release(&models[1]->graph);
        const molt_value value = spellings[random_below(&random, COUNT_OF(spellings))];
        CU_ASSERT_EQUAL(count_with(models[0], "Keyed", value),
                        count_with(models[1], "Plain", value));
        CU_ASSERT_EQUAL(count_with(models[0], "KeyedName", value),
                        count_with(models[1], "PlainName", value));
    }
    CU_ASSERT(swaps_to(models[0], "index") >= 2);
    CU_ASSERT_EQUAL(swaps_to(models[1], "index"), 0);
    CU_ASSERT_EQUAL(models[0]->runner.tracker.work, models[1]->runner.tracker.work);
    const struct typed_graph *graphs[] = {&models[0]->graph, &models[1]->graph};
    CU_ASSERT_EQUAL(graphs[0]->members[TYPE_ANY].count, graphs[1]->members[TYPE_ANY].count);
    FOR_EACH_OWN_NODE (node, graphs[0]) {
        const uint64_t id = typed_id(graphs[0], node);
        CU_ASSERT(!id || value_is_same(attribute_at(models[0], id, "d"),
                                       attribute_at(models[1], id, "d")));
    }
    for (size_t i = 0; i < 2; i++)
        molt_model_destroy(models[i]);
}

int main(void)
{
    static const struct test tests[] = {
        TEST(a_table_agrees_with_an_array),
        TEST(a_loop_of_lookups_is_linear),
        TEST(a_key_of_few_values_yields_to_an_edge),
        TEST(only_the_local_executor_prefers_a_key_to_an_edge),
        TEST(distinct_values_are_estimated),
        TEST(an_index_comes_and_goes_as_it_pays),
        TEST(an_index_changes_no_result),
    };
    return run_tests(tests, COUNT_OF(tests));
}
