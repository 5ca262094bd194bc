/* Edge types in `single` give what they give in lists, and move there when it pays. */
#include "core/rewrite/model/edge_form.h"
#include "tests/core/rewrite/modelling.h"

#include <molt/adapt.h>
#include <string.h>

/* Lists of all lengths, self-loops, conflicts, removed nodes, rollback, and loops of one match. */
static const char rules[] =
    "node N { k: int  link -> N  best -> one N opposite one fan  part -> N containment }\n"
    "rule Make(i: int, next) { create n: N; set n.k = i; let next = i + 1 }\n"
    "overlapping rule Link { match a: N, b: N; where (a.k * 7 + b.k * 3) % 23 == 0 or a.k == 5\n"
    "  create a -link-> b }\n"
    "rule Rival { match a: N -link-> b: N; create a -best-> b, b -part-> a }\n"
    "rule Thin { match a: N -link-> b: N -link-> c: N; where b.k % 10 == 0 and a.k % 9 == 1\n"
    "  detach b; create a -link-> c }\n"
    "rule Split { match a: N, b: N; where a.k < b.k; delete a -link-> b\n"
    "  create a -link-> m: N -link-> b, m -best-> b, a -part-> m, m -link-> m }\n"
    "overlapping rule Cut { match a: N, b: N; require a -best-> _; delete a -link-> b, b -link-> "
    "b\n"
    "  create b -best-> c: N; set c.k = a.k }\n"
    "rule Drop { match a: N -best-> b: N; where a.k % 7 == 3; detach a }\n"
    "unit Start(i: int = 0) keep { repeat 200 Make(i, out i)  all Link }\n"
    "unit Rest keep { all Rival  all Split  try { all Drop all Split fail }  all Thin  all Split\n"
    "  repeat 100 Cut  loop Drop }\n";

static void change_all_forms(molt_model *model)
{
    for (unsigned type = 0; type < model->graph.edge_type_count; type++)
        CU_ASSERT(edge_form_change(&model->graph, type, "for a test") == MOLT_OK);
}

static molt_model *fixed_model(bool is_single, unsigned threads)
{
    molt_model *model = model_of(rules, NULL);
    molt_set_adapting(molt_model_graph(model), false);
    CU_ASSERT(molt_model_set_option(model, MOLT_OPTION_THREADS, threads) == MOLT_OK);
    if (is_single)
        CU_ASSERT(molt_set_backends(molt_model_graph(model), "edge_type=single", NULL) == MOLT_OK);
    return model;
}

static const char *outcome(bool starts_single, bool changes, unsigned threads)
{
    molt_model *model = fixed_model(starts_single, threads);
    CU_ASSERT(transformed(model, "Start")->success);
    if (changes)
        change_all_forms(model);
    const molt_transformation *result = transformed(model, "Rest");
    CU_ASSERT(result->success && result->conflicts > 100 && model->graph.loop_count > 100);
    CU_ASSERT_EQUAL(model->graph.forms->is_single, starts_single != changes);
    const char *path = scratch_path("result.graphml");
    CU_ASSERT(molt_model_write(model, path, NULL) == MOLT_OK);
    const char *text = formatted("%zu %zu %zu %zu %s", (size_t)result->conflicts,
                                 molt_model_count(model, "link"), molt_model_count(model, "best"),
                                 (size_t)model->graph.loop_count, file_text(path));
    molt_model_destroy(model);
    return text;
}

static void both_forms_give_one_result(void)
{
    const char *expected = outcome(false, false, 1);
    CU_ASSERT(strcmp(outcome(true, false, 1), expected) == 0);
    CU_ASSERT(strcmp(outcome(true, false, 3), expected) == 0);
    CU_ASSERT(strcmp(outcome(false, true, 2), expected) == 0);
    CU_ASSERT(strcmp(outcome(true, true, 1), expected) == 0);
}

static void both_directions_agree_after_memory_runs_out(void)
{
    size_t failures = 0;
    for (uint64_t allowed = 1; allowed < 600; allowed += 7) {
        molt_model *model = fixed_model(true, 1);
        model->graph.store->heap.fail_after = allowed;
        failures += molt_transform(model, "Start", NULL, 0, NULL, NULL) == MOLT_ERROR_MEMORY;
        const struct singles *singles = model->graph.forms->singles;
        CU_ASSERT_EQUAL(singles[MOLT_OUT].count, singles[MOLT_IN].count);
        CU_ASSERT_EQUAL(singles[MOLT_OUT].count, molt_model_count(model, "link"));
        molt_model_destroy(model);
    }
    CU_ASSERT(failures > 10);
}

static void sierpinski_takes_columns_and_no_names(void)
{
    molt_model *model = model_of(file_text("experiments/rules/sierpinski.rules"), NULL);
    const molt_graph *graph = molt_model_graph(model);
    CU_ASSERT(molt_transform(model, "Level", &(molt_binding){"n", molt_integer(11)}, 1, NULL,
                             NULL) == MOLT_OK);
    CU_ASSERT_EQUAL(molt_model_count(model, "Vertex"), 265722);
    CU_ASSERT_EQUAL(molt_model_count(model, "conn"), 177147);
    size_t moves = 0;
    for (size_t i = 0; i < molt_swap_count(graph); i++)
        moves += strcmp(molt_swap_at(graph, i)->to, "single") == 0;
    CU_ASSERT_EQUAL(moves, 3);
    CU_ASSERT(molt_store_bytes(graph) < 36 * (size_t)265722);
    CU_ASSERT_EQUAL(molt_node_name(graph, 1000).id, 1000);
    CU_ASSERT_EQUAL(molt_find_node(graph, molt_id(265721)), 265721);
    CU_ASSERT_EQUAL(molt_find_node(graph, molt_id(265722)), MOLT_NO_NODE);
    molt_model_destroy(model);
}

static void a_type_with_long_lists_goes_back(void)
{
    molt_model *model = model_of("node N { e -> N } rule Make { create n: N }\n"
                                 "rule Join { match a: N, b: N; create a -e-> b }\n"
                                 "unit U { repeat 700 Make  all Join }",
                                 NULL);
    CU_ASSERT(molt_set_backends(molt_model_graph(model), "edge_type=single", NULL) == MOLT_OK);
    CU_ASSERT(model->graph.forms->is_single);
    CU_ASSERT(transformed(model, "U")->success);
    CU_ASSERT_EQUAL(molt_model_count(model, "e"), (size_t)700 * 699);
    CU_ASSERT(!model->graph.forms->is_single);
    CU_ASSERT_PTR_NULL(strstr(molt_backends(molt_model_graph(model)), "edge_type"));
    molt_model_destroy(model);
}

static const char chain_rules[] = "node N { next -> N  spare -> N } node Tip { at -> one N }\n"
                                  "rule Begin { create t: Tip -at-> n: N }\n"
                                  "rule Grow { match t: Tip, a: N; delete t -at-> a\n"
                                  "  create a -next-> b: N, t -at-> b }\n"
                                  "unit Chain keep { Begin  repeat 5000 Grow }";

/* Its types `next` and `at` have edges, in lists. */
static molt_model *fixed_chain(void)
{
    molt_model *model = model_of(chain_rules, NULL);
    molt_set_adapting(molt_model_graph(model), false);
    CU_ASSERT(transformed(model, "Chain")->success);
    CU_ASSERT_EQUAL(molt_swap_count(molt_model_graph(model)), 0);
    return model;
}

static void count_swap(const molt_swap *swap, void *count)
{
    *(size_t *)count += strcmp(swap->list, "edge_type") == 0;
}

static void a_spec_moves_the_types_at_once(void)
{
    molt_model *model = fixed_chain();
    molt_graph *graph = molt_model_graph(model);
    size_t swaps = 0;
    molt_on_swap(graph, count_swap, &swaps);
    const size_t in_lists = molt_store_bytes(graph);
    CU_ASSERT_PTR_NULL(strstr(molt_backends(graph), "edge_type"));

    CU_ASSERT(molt_set_backends(graph, "edge_type=single", NULL) == MOLT_OK);
    CU_ASSERT_EQUAL_FATAL(swaps, 2);
    ASSERT_CONTAINS(molt_swap_at(graph, 0)->explanation, "lists -> single, for 'next', by request");
    ASSERT_CONTAINS(molt_backends(graph), ",edge_type=single");
    CU_ASSERT(molt_store_bytes(graph) < in_lists / 2);

    CU_ASSERT(molt_set_backends(graph, "hash", NULL) == MOLT_OK);
    CU_ASSERT(swaps == 2 && model->graph.forms->is_single);
    CU_ASSERT(molt_set_backends(graph, "sorted,edge_type=lists", NULL) == MOLT_OK);
    CU_ASSERT(swaps == 4 && !model->graph.forms->is_single);
    CU_ASSERT_EQUAL(matches_of(model, "Grow"), 1);
    CU_ASSERT_EQUAL(molt_model_count(model, "next"), 5000);
    molt_model_destroy(model);
}

static void an_exact_profile_takes_the_types_to_lists(void)
{
    molt_model *model = fixed_chain();
    molt_graph *graph = molt_model_graph(model);
    CU_ASSERT(molt_set_backends(graph, "edge_type=single", NULL) == MOLT_OK);
    molt_set_exact_profile(graph, true);
    CU_ASSERT(!model->graph.forms->is_single);
    CU_ASSERT_PTR_NULL(strstr(molt_backends(graph), "edge_type"));
    CU_ASSERT_EQUAL(molt_set_backends(graph, "edge_type=single", NULL), MOLT_ERROR_ARGUMENT);
    molt_model_destroy(model);
}

static void the_memory_limit_moves_types_only_while_adapting(void)
{
    for (unsigned adapts = 0; adapts < 2; adapts++) {
        molt_model *model = fixed_chain();
        molt_graph *graph = molt_model_graph(model);
        molt_set_memory_limit(graph, molt_store_bytes(graph) / 2);
        molt_set_adapting(graph, adapts);
        CU_ASSERT_EQUAL(molt_model_add_node(model, molt_text("more"), "N", NULL),
                        adapts ? MOLT_OK : MOLT_ERROR_LIMIT);
        CU_ASSERT_EQUAL(model->graph.forms->is_single, adapts);
        if (adapts)
            ASSERT_CONTAINS(molt_swap_at(graph, 0)->explanation, "'next', to keep within");
        molt_model_destroy(model);
    }
}

int main(void)
{
    static const struct test tests[] = {
        TEST(both_forms_give_one_result),
        TEST(both_directions_agree_after_memory_runs_out),
        TEST(sierpinski_takes_columns_and_no_names),
        TEST(a_type_with_long_lists_goes_back),
        TEST(a_spec_moves_the_types_at_once),
        TEST(an_exact_profile_takes_the_types_to_lists),
        TEST(the_memory_limit_moves_types_only_while_adapting),
    };
    return run_tests(tests, COUNT_OF(tests));
}
