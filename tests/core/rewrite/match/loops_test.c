/* Rules that are applied again and again: they miss no match, and cost what they change. */
#include "tests/core/rewrite/modelling.h"
#include "tests/core/rewrite/random_rule.h"

static const char *const rules =
    "node V { d: int = -1  c: int  name: string  e -> V  up -> V }\n"
    "node Cur { at -> one V }\n"
    "rule Init(s = 0) { match s: V set s.d = 0 }\n"
    "rule Step { match a: V -e-> b: V where a.d >= 0 and b.d < 0 set b.d = a.d + 1 }\n"
    "unit Bfs { Init loop some Step }\n"
    "rule Against { match a: V <-e- b: V where a.d >= 0 and b.d < 0 set b.d = a.d + 1 }\n"
    "unit BfsAgainst { Init loop some Against }\n"
    "rule Shorten { match a: V -e-> b: V  let via = a.d + weight(a -e-> b)\n"
    "  where a.d >= 0 and (b.d < 0 or via < b.d) set b.d = via }\n"
    "unit Relax { Init loop some Shorten }\n"
    "rule Number(i: int, j) { match a: V where a.d < 0\n"
    "  set a.d = i, a.name = \"n\" + i let j = i + 1 }\n"
    "unit Num(i: int = 0) { loop Number(i, out i) }\n"
    "rule NumberBelow(n: int, i: int, j) { match a: V where a.d < 0 and i < n\n"
    "  set a.d = i let j = i + 1 }\n"
    "unit NumBelow(n: int = 5000, i: int = 0) { loop NumberBelow(n, i, out i) }\n"
    "unit NumTen { NumBelow(10) NumBelow(10, 10) NumBelow(12, 10) }\n"
    "rule Next(i: int, j) { let j = i + 1 }\n"
    "rule StepBelow(i: int) { match a: V -e-> b: V where i < 5000 and a.d >= 0 and b.d < 0\n"
    "  set b.d = i }\n"
    "unit BfsBelow(i: int = 0) { Init loop { some StepBelow(i) Next(i, out i) } }\n"
    "rule Few { match a: V set a.d = a % 64 == 0 ? 1 : 0 }\n"
    "rule Tally { match a: V where a.d == 1 set a.c = a.c + count(x: V with x.d == 0) }\n"
    "unit GlobalValue { all Few repeat 4 all Tally }\n"
    "rule Raise(c) { match a: V where a.d == 1 and a.c < c set a.c = c }\n"
    "rule Above { match a: V where a.d == 1 and a.c < min(x.d for x: V) set a.d = -1 }\n"
    "unit GlobalCondition { all Few all Above all Raise(1) all Above all Raise(2) all Above }\n"
    "rule Begin { match a: V where a.c == 0 create k: Cur -at-> a set a.c = 1 }\n"
    "rule Fwd { match k: Cur, a: V -e-> b: V where b.c == 0\n"
    "  delete k -at-> a create k -at-> b, b -up-> a set b.c = 1 }\n"
    "rule Back { match k: Cur, a: V, b: V delete k -at-> b, b -up-> a\n"
    "  create k -at-> a set b.c = 2 }\n"
    "rule End { match k: Cur detach k }\n"
    "unit Dfs { loop { Begin loop first { Fwd Back } End } }\n"
    "rule Down { match a: V -e-> b: V where a.d == 0 and b.c == 0\n"
    "  create b -up-> a set a.d = 1, b.d = 0, a.c = 1, b.c = 1 }\n"
    "rule Up { match a: V, b: V where b.d == 0 delete b -up-> a set a.d = 0, b.d = 1 }\n"
    "unit DfsByMark { Init loop first { Down Up } }\n"
    "rule Enter(a, b) { match a: V -e-> x: V where x.c == 0\n"
    "  create x -up-> a set a.c = 1, x.c = 1 let b = x }\n"
    "rule Leave(b, a) { match x: V, b: V delete b -up-> x let a = x }\n"
    "unit DfsByParameter(at = 0) { loop first { Enter(at, out at) Leave(at, out at) } }\n"
    "rule Reached { match a: V where a.d >= 0 }\n"
    "rule Seen { match a: V where a.c > 0 }\n";

enum outline {
    PATH,
    SHUFFLED_PATH,
    STAR,
    THREE_STARS
};

static void join(molt_model *model, uint64_t a, uint64_t b)
{
    molt_model_add_edge(model, molt_id(a), "e", molt_id(b), NULL);
    molt_model_add_edge(model, molt_id(b), "e", molt_id(a), NULL);
}

/* The size is a power of two. */
static molt_model *model_shaped(enum outline outline, uint64_t size)
{
    molt_model *model = model_of(rules, NULL);
    for (uint64_t node = 0; node < size; node++)
        molt_model_add_node(model, molt_id(node), "V", NULL);
    const uint64_t stride = outline == SHUFFLED_PATH ? size / 8 * 5 + 1 : 1;
    for (uint64_t i = 1; i < size; i++)
        join(model,
             outline == STAR          ? 0
             : outline == THREE_STARS ? (i < 3 ? i - 1 : i % 3)
                                      : (i - 1) * stride % size,
             i * stride % size);
    return model;
}

static void assert_linear(const char *unit, enum outline outline, const char *done)
{
    uint64_t work[2];
    for (size_t i = 0; i < 2; i++) {
        const uint64_t size = i ? 4096 : 512;
        molt_model *model = model_shaped(outline, size);
        CU_ASSERT(transformed(model, unit)->success);
        work[i] = model->runner.tracker.work;
        CU_ASSERT_EQUAL(matches_of(model, done), size);
        molt_model_destroy(model);
    }
    if (work[1] > 12 * work[0])
        ASSERT_CONTAINS(formatted("%s on outline %d: work %d, and then %d", unit, (int)outline,
                                  (int)work[0], (int)work[1]),
                        "linear");
}

static void a_loop_over_all_matches_is_linear(void)
{
    for (enum outline outline = PATH; outline <= THREE_STARS; outline++) {
        assert_linear("Bfs", outline, "Reached");
        assert_linear("BfsAgainst", outline, "Reached");
        assert_linear("Relax", outline, "Reached");
    }
}

static void a_parameter_that_does_not_decide_costs_nothing(void)
{
    assert_linear("Num", PATH, "Reached");
}

static void a_guard_decides_only_by_its_truth(void)
{
    assert_linear("NumBelow", PATH, "Reached");
    assert_linear("BfsBelow", PATH, "Reached");
    molt_model *model = model_shaped(PATH, 512);
    CU_ASSERT_EQUAL(transformed(model, "NumTen")->applications, 12);
    molt_model_destroy(model);
}

static void a_global_search_is_not_repeated_for_each_match_or_change(void)
{
    assert_linear("GlobalValue", PATH, "Reached");
    assert_linear("GlobalCondition", PATH, "Reached");
    molt_model *model = model_shaped(PATH, 4096);
    transformed(model, "GlobalCondition");
    CU_ASSERT(!model->graph.watcher);
    molt_model_destroy(model);
}

static void a_cursor_that_returns_to_hubs_is_linear(void)
{
    for (enum outline outline = PATH; outline <= THREE_STARS; outline++) {
        assert_linear("Dfs", outline, "Seen");
        assert_linear("DfsByMark", outline, "Seen");
        assert_linear("DfsByParameter", outline, "Seen");
    }
}

/* Listening would cost more than it saves, and would keep edges from being changed in bulk. */
static void a_rule_that_changes_much_does_not_listen(void)
{
    molt_model *model = model_of("node V { n: int }\n"
                                 "rule Add { create a: V }\n"
                                 "rule Count { match a: V set a.n = a.n + 1 }\n"
                                 "unit Main { repeat 1000 Add repeat 5 all Count }\n",
                                 NULL);
    transformed(model, "Main");
    CU_ASSERT(!model->graph.watcher);
    molt_model_destroy(model);
}

static void a_change_elsewhere_does_not_move_a_pinned_node(void)
{
    molt_model *model = model_of("node V { c: int }\n"
                                 "rule Take(s = 0) { match s: V where s.c == 1 set s.c = 2 }\n"
                                 "rule Give(s = 1) { match s: V set s.c = 1 }\n",
                                 "[[0], 0, []]\n[[1], 0, []]\n");
    CU_ASSERT(!transformed(model, "Take")->success);
    transformed(model, "Give");
    CU_ASSERT(!transformed(model, "Take")->success);
    molt_model_destroy(model);
}

static const char *const changes[] = {"set n0.x = (n0.x + 1) % 4",
                                      "create n0 -e-> n0",
                                      "detach n0",
                                      "create m: B -e-> n0; set m.x = 1",
                                      "match k: N -e-> n0; delete k -e-> n0",
                                      "match k: N -e-> n0; create n0 -f-> k",
                                      "match n0 -f-> k: N; delete n0 -f-> k",
                                      "delete n0",
                                      ""};

/* Nodes that no edge leads to make a whole search long, and the matches few. */
static void all_matches_are_those_of_a_whole_search(void)
{
    size_t listening = 0;
    for (uint64_t seed = 0; seed < 60; seed++) {
        struct random random = {seed};
        const char *text = RANDOM_TYPES "rule Pad { create a: A, b: B, c: C\n"
                                        "  set a.x = 9, b.x = 9, c.x = 9 }\n"
                                        "unit Padding { repeat 200 Pad }\n";
        for (size_t i = 0; i < 4; i++) {
            struct random_rule rule;
            do
                random_rule_draw(&rule, &random);
            while (rule.shapes[0].end > 2 || rule.shapes[0].edge_count + 1 < rule.shapes[0].end);
            const char *clauses =
                formatted("where n0.x < 9 and n%u.x < 9; %s", rule.shapes[0].end - 1,
                          changes[random_below(&random, COUNT_OF(changes))]);
            text = formatted("%s%sunit All%zu { all R%zu }\nunit Undo%zu { all R%zu fail }\n", text,
                             random_rule_text(&rule, formatted("R%zu", i), clauses), i, i, i, i);
        }
        const struct small_graph graph = small_graph_draw(&random);
        molt_model *model = model_of(text, small_graph_text(&graph));
        molt_model_set_option(model, MOLT_OPTION_THREADS, 1 + seed % 2);
        transformed(model, "Padding");
        for (size_t step = 0; step < 30 && molt_model_count(model, "N") < 640; step++) {
            const int rule = (int)random_below(&random, 4);
            const uint64_t count = matches_of(model, formatted("R%d", rule));
            if (!random_below(&random, 5))
                transformed(model, formatted("Undo%d", rule));
            else if (transformed(model, formatted("All%d", rule))->applications != count)
                ASSERT_CONTAINS(formatted("seed %d, R%d of\n%s", (int)seed, rule, text),
                                "agreement");
            listening += model->graph.watcher != NULL;
        }
        molt_model_destroy(model);
    }
    CU_ASSERT(listening > 500);
}

/* While the cursor is away, the leaves of a hub are opened, closed, cut off and joined. */
static void a_bookmark_misses_no_match(void)
{
    const char *text =
        "node V { open: bool  here: bool  e -> V  shut -> V }\nnode Cur { at -> one V }\n"
        "rule Start { create k: Cur }\n"
        "rule Leave { match a: V where a.here set a.here = false }\n"
        "rule Arrive(a) { match k: Cur, a: V create k -at-> a set a.here = true }\n"
        "unit Move(a) { try Leave Arrive(a) }\n"
        "rule Open(a) { match a: V set a.open = not a.open }\n"
        "rule Join(a, b) { match a: V, b: V create a -e-> b }\n"
        "rule Shut(a, b) { match a: V, b: V create b -shut-> a }\n"
        "rule Free(b) { match a: V, b: V delete b -shut-> a }\n"
        "rule ByEdge(a) { match k: Cur -at-> h: V -e-> b: V where b.open\n"
        "  forbid b -shut-> _ set b.open = false }\n"
        "rule ByMark(a) { match h: V -e-> b: V where h.here and b.open delete h -e-> b }\n"
        "rule ByName(a) { match a: V -e-> b: V where b.open set b.open = false }\n"
        "unit Undo(a) { try ByEdge try ByName(a) try ByMark fail }\n";
    static const char *const takers[] = {"ByEdge", "ByMark", "ByName"};
    const uint64_t hubs = 3, size = 400;
    size_t successes = 0, failures = 0;
    for (uint64_t seed = 0; seed < 4; seed++) {
        struct random random = {seed};
        molt_model *model = model_of(text, NULL);
        for (uint64_t node = 0; node < size; node++) {
            molt_model_add_node(model, molt_id(node), "V", NULL);
            for (uint64_t hub = 0; node >= hubs && hub < hubs; hub++)
                if (random_below(&random, 4))
                    join(model, hub, node);
        }
        transformed(model, "Start");
        for (size_t step = 0; step < 1500; step++) {
            const molt_value hub = molt_integer((int64_t)random_below(&random, hubs));
            const molt_value leaf = molt_integer((int64_t)(size - 1 - random_below(&random, 12)));
            const molt_binding at_hub[] = {{"a", hub}, {"b", leaf}}, at_leaf = {"a", leaf};
            const uint64_t choice = random_below(&random, 12);
            static const char *const others[] = {"Move", "Move", "Undo", "Join", "Shut", "Free"};
            if (choice < COUNT_OF(others)) {
                CU_ASSERT(molt_transform(model, others[choice], at_hub + (choice == 5),
                                         choice == 3 || choice == 4 ? 2 : 1, NULL, NULL) >= 0);
            } else if (choice < 9) {
                CU_ASSERT(molt_transform(model, "Open", &at_leaf, 1, NULL, NULL) >= 0);
            } else {
                const molt_transformation *result;
                uint64_t count;
                const char *rule = takers[choice - 9];
                CU_ASSERT_FATAL(molt_match(model, rule, at_hub, 1, NULL, NULL, &count, NULL) >= 0);
                CU_ASSERT_FATAL(molt_transform(model, rule, at_hub, 1, &result, NULL) >= 0);
                CU_ASSERT_EQUAL(result->success, count != 0);
                ++*(count ? &successes : &failures);
            }
        }
        molt_model_destroy(model);
    }
    CU_ASSERT(successes > 100 && failures > 100);
}

int main(void)
{
    static const struct test tests[] = {
        TEST(a_loop_over_all_matches_is_linear),
        TEST(a_parameter_that_does_not_decide_costs_nothing),
        TEST(a_guard_decides_only_by_its_truth),
        TEST(a_global_search_is_not_repeated_for_each_match_or_change),
        TEST(a_cursor_that_returns_to_hubs_is_linear),
        TEST(a_rule_that_changes_much_does_not_listen),
        TEST(a_change_elsewhere_does_not_move_a_pinned_node),
        TEST(all_matches_are_those_of_a_whole_search),
        TEST(a_bookmark_misses_no_match),
    };
    return run_tests(tests, COUNT_OF(tests));
}
