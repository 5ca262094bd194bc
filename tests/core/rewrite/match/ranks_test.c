/* Transformations over several ranks, and through checkpoints onto other numbers of them. */
#include "core/rewrite/api/model_checkpoint.h"
#include "tests/core/rewrite/modelling.h"
#include "tests/ranks.h"

#include <stdlib.h>

struct leg {
    const char *rules, *unit, *folder;
    uint64_t steps; /* after which it saves and stops */
    bool done, success;
    uint64_t nodes, edges, conflicts, most_nodes;
    const char *spec;
};

static molt_status take_stock(molt_model *model, struct leg *leg)
{
    struct cluster *cluster = model->graph.cluster;
    uint64_t sums[] = {model->graph.members[TYPE_ANY].count, 0}, most = sums[0];
    for (size_t type = 0; type < model->graph.edge_type_count; type++)
        sums[1] += model->graph.edge_counts[type];
    molt_status status = cluster_sum(cluster, sums, 2);
    if (status < 0 || (status = cluster_max(cluster, &most, 1)) < 0 || cluster->rank)
        return status;
    leg->done = interpreter_is_done(&model->interpreter);
    leg->success = model_result(model)->success;
    leg->conflicts = model_result(model)->conflicts;
    leg->nodes = sums[0];
    leg->edges = sums[1];
    leg->most_nodes = most;
    return MOLT_OK;
}

static molt_status run_leg(struct cluster *cluster, void *context, molt_error *error)
{
    struct leg *leg = context;
    struct rank_model part;
    struct checkpoints checkpoints = {0};
    struct run_identity identity = {0};
    uint64_t steps = 0;
    molt_status status = rank_model_open(&part, cluster, leg->rules, NULL, leg->spec,
                                         (struct matcher_settings){2, .bsp = true}, error);
    if (status >= 0)
        status = model_begin(part.model, leg->unit, NULL, 0, 1, error);
    if (status >= 0 &&
        (status = checkpoints_open(&checkpoints, leg->folder, cluster, error)) >= 0 &&
        (status = model_identity(part.model, &identity)) >= 0)
        status = model_resume(part.model, &checkpoints, identity, &steps, error);
    for (uint64_t end = steps + leg->steps;
         status >= 0 && steps < end && !interpreter_is_done(&part.model->interpreter); steps++)
        status = interpreter_step(&part.model->interpreter, error);
    if (status >= 0)
        status = model_save(part.model, &checkpoints, identity, steps, error);
    if (status >= 0)
        status = take_stock(part.model, leg);
    free(checkpoints.folder);
    rank_model_release(&part);
    return status;
}

/* With `ranks` 0, each leg has another number of them, and the edge types change their form. */
static struct leg run_through(const char *rules, const char *unit, unsigned ranks, uint64_t steps)
{
    static size_t runs;
    struct leg leg = {rules, unit, scratch_path(formatted("run%zu", runs++)), .steps = steps};
    for (unsigned turn = 0; !leg.done; turn++) {
        molt_error error;
        leg.spec = !ranks && turn % 3 ? "edge_type=single" : NULL;
        if (on_ranks(ranks ? ranks : 1 + turn * 3 % 4, run_leg, &leg, &error) < 0) {
            ASSERT_CONTAINS(error.message, "no error");
            break;
        }
    }
    return leg;
}

static void a_graph_that_grows_from_one_seed_is_spread_out(void)
{
    for (unsigned ranks = 0; ranks <= 4; ranks++) {
        struct leg leg =
            run_through("experiments/rules/sierpinski.rules", "Level", ranks, ranks ? 100 : 1);
        CU_ASSERT(leg.success && leg.nodes == 1095 && leg.edges == 2187);
        CU_ASSERT(!ranks || leg.most_nodes <= 1095 * 11 / 10 / ranks);
    }
}

static const char *turmoil(void)
{
    return scratch_file(
        "turmoil.rules",
        "node P { n: int  s: string  to -> P  best -> one P }\n"
        "rule Add(i) { create p: P set p.n = i, p.s = 'p' + i }\n"
        "rule Step(i, j) { let j = i + 1 }\n"
        "rule Link { match p: P, q: P where (p.n * 7 + q.n) % 5 == 0 create p -to-> q }\n"
        "rule Pick { match p: P -to-> q: P create p -best-> q set q.s = p.s }\n"
        "rule Cull { match p: P -to-> q: P where p.n % 3 == 0 detach p create q -to-> r: P }\n"
        "rule Stamp { match p: P where p.s == 'p' + p.n create p -to-> p }\n"
        "rule Never { match p: P where p.n < 0 }\n"
        "unit Build(i = 0) { repeat 20 { Add(i) Step(i, out i) } all Link }\n"
        "unit Stir { Build all Pick all Cull all Stamp }\n"
        "unit Undone { Build try { all Pick all Cull all Link all Cull Never } all Stamp }\n"
        "unit Calm { Build all Stamp }\n");
}

static void conflicts_end_alike_on_any_number_of_ranks(void)
{
    const struct leg alone = run_through(turmoil(), "Stir", 1, 1000);
    CU_ASSERT(alone.success && alone.conflicts);
    for (unsigned ranks = 2; ranks <= 4; ranks++) {
        const struct leg leg = run_through(turmoil(), "Stir", ranks, 1000);
        CU_ASSERT(leg.success && leg.conflicts && leg.nodes == alone.nodes);
    }
}

static void a_rollback_reaches_back_through_checkpoints(void)
{
    const struct leg calm = run_through(turmoil(), "Calm", 1, 1000);
    for (unsigned ranks = 0; ranks <= 3; ranks++) {
        const struct leg leg = run_through(turmoil(), "Undone", ranks, ranks ? 1000 : 1);
        CU_ASSERT(leg.success && leg.nodes == 20 && leg.edges == calm.edges);
    }
}

static void a_failure_on_one_rank_reaches_all(void)
{
    struct leg leg = {scratch_file("bad.rules",
                                   "node P { n: int } rule Add { create p: P }\n"
                                   "rule Bad { match p: P set p.n = 'x' } unit U { Add all Bad }"),
                      "U", scratch_path("bad"), .steps = 10};
    molt_error error;
    CU_ASSERT_EQUAL(on_ranks(3, run_leg, &leg, &error), MOLT_ERROR_INPUT);
    ASSERT_CONTAINS(error.message, "in the rule 'Bad': P.n is of type int, and cannot hold 'x'");
}

int main(void)
{
    static const struct test tests[] = {
        TEST(a_graph_that_grows_from_one_seed_is_spread_out),
        TEST(conflicts_end_alike_on_any_number_of_ranks),
        TEST(a_rollback_reaches_back_through_checkpoints),
        TEST(a_failure_on_one_rank_reaches_all),
    };
    return run_tests(tests, COUNT_OF(tests));
}
