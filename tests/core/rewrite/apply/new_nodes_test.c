/*
 * Many new nodes with lists and numbers of their own. The answer comes from the BSP executor inside
 * a `try`, whose changes are all made one by one.
 */
#include "core/rewrite/model/edge_form.h"
#include "tests/core/rewrite/modelling.h"

#include <molt/adapt.h>
#include <string.h>

/* A person has up to 12 movies. `Twice` has several rows for an edge, and unsets some numbers. */
static const char rules[] =
    "node M { k: int  r: float = 0.5 }\n"
    "node P { k: int  cast -> M }\n"
    "node C { of -> P  both -> M  mean: float  size: int = 3 }\n"
    "rule Make(i: int, next) { create m: M, p: P; set m.k = i; set p.k = i\n"
    "  set m.r = (i % 7 - 2) * 0.1; let next = i + 1 }\n"
    "rule Cast { match p: P, m: M; where m.k >= p.k and m.k < p.k + p.k % 13; create p -cast-> m "
    "}\n"
    "rule Pair { match p: P, q: P; require a: M, b: M, p -cast-> a, b; q -cast-> a, b\n"
    "  create c: C -of-> p, c -of-> q\n"
    "  set c.mean = avg(m.r for p -cast-> m: M <-cast- q); set c.size = count(p -cast-> m: M "
    "<-cast- q)\n"
    "  each { match p -cast-> m: M <-cast- q; create c -both-> m } }\n"
    "rule Twice { match p: P; create c: C; set c.mean = max(m.r for p -cast-> m: M)\n"
    "  each { match p -cast-> m: M <-cast- q: P; create c -of-> q, c -both-> m } }\n"
    "unit Start(i: int = 0) { repeat 900 Make(i, out i)  all Cast }\n"
    "unit Runs { all Pair  all Twice }\n"
    "unit Edits { try { all Pair  all Twice  Anyone } }\n"
    "rule Anyone { match p: P }\n";

static const char *outcome(const char *unit, bool is_single, unsigned threads)
{
    molt_model *model = model_of(rules, NULL);
    molt_set_adapting(molt_model_graph(model), false);
    CU_ASSERT(transformed(model, "Start")->success);
    for (unsigned type = 1; is_single && type < model->graph.edge_type_count; type++)
        CU_ASSERT(edge_form_change(&model->graph, type, "for a test") == MOLT_OK);
    CU_ASSERT(molt_model_set_option(model, MOLT_OPTION_THREADS, threads) == MOLT_OK);
    CU_ASSERT(molt_model_set_option(model, MOLT_OPTION_BSP, strcmp(unit, "Edits") == 0) == MOLT_OK);
    CU_ASSERT(transformed(model, unit)->success);
    CU_ASSERT(molt_model_count(model, "C") > 5000 && molt_model_count(model, "both") > 20000);
    const char *path = scratch_path("result.graphml");
    CU_ASSERT(molt_model_write(model, path, NULL) == MOLT_OK);
    molt_model_destroy(model);
    return file_text(path);
}

static void runs_give_what_single_edits_give(void)
{
    const char *expected = outcome("Edits", false, 1);
    CU_ASSERT(strcmp(outcome("Runs", false, 1), expected) == 0);
    CU_ASSERT(strcmp(outcome("Runs", true, 1), expected) == 0);
    CU_ASSERT(strcmp(outcome("Runs", true, 3), expected) == 0);
}

int main(void)
{
    static const struct test tests[] = {TEST(runs_give_what_single_edits_give)};
    return run_tests(tests, COUNT_OF(tests));
}
