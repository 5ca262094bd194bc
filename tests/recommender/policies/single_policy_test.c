/* When an edge type moves between lists and `single`, in a world of round costs. */
#include "recommender/policies/single_policy.h"
#include "tests/harness.h"
#include "tests/recommender/toy_model.h"

#include <math.h>

enum {
    NEVER = 1000
};

struct trial {
    struct single_census census;
    struct single_evidence evidence;
    struct single_goal goal;
    struct action action;
};

/*
 * An end takes 100 ns in lists, and 50 ns in `single` plus 100 ns if its list is long. So 3,000
 * updates of short lists lose 0.3 ms in lists. The move takes 2 ms for the edges, and 45 us more.
 */
static struct trial trial_of(bool is_single, double long_share)
{
    return (struct trial){
        .census = {is_single, 10000, 10000, 20000, is_single ? long_share * 10000 : 10000},
        .evidence = {.updates = 3000, .long_share = long_share},
        .goal = {MOLT_OBJECTIVE_TIME, INFINITY}};
}

static unsigned decisions_until_move(struct trial *trial)
{
    struct toy *toy = toy_create();
    toy_set_cost(toy, BACKEND_ARRAY, OPERATION_BULK_CONTAINS, 50);
    struct single_account account = {.nodes_reached = trial->census.nodes};
    unsigned count = 1;
    while (count < NEVER && !single_policy_decide(&account, &toy->model, &trial->census,
                                                  &trial->evidence, trial->goal, &trial->action))
        count++;
    toy_destroy(toy);
    return count;
}

static void a_type_moves_once_its_loss_reaches_the_price(void)
{
    struct trial trial = trial_of(false, 0);
    CU_ASSERT_EQUAL(decisions_until_move(&trial), 7);
    CU_ASSERT_DOUBLE_EQUAL(trial.action.gain_seconds, 2.1e-3, 1e-6);
    CU_ASSERT_DOUBLE_EQUAL(trial.action.price_seconds, 2.045e-3, 1e-6);
    ASSERT_CONTAINS(trial.action.reason, "0% long lists");
    trial = trial_of(true, 1);
    CU_ASSERT_EQUAL(decisions_until_move(&trial), 7);
}

static void a_type_in_its_better_form_stays(void)
{
    struct trial long_in_lists = trial_of(false, 1), short_in_single = trial_of(true, 0);
    CU_ASSERT_EQUAL(decisions_until_move(&long_in_lists), NEVER);
    CU_ASSERT_EQUAL(decisions_until_move(&short_in_single), NEVER);
}

static void announced_updates_count_at_once(void)
{
    struct trial trial = trial_of(false, 0);
    trial.evidence.announced = 21000;
    CU_ASSERT_EQUAL(decisions_until_move(&trial), 1);
}

static void a_gain_within_jitter_moves_nothing(void)
{
    struct trial trial = trial_of(false, 0);
    trial.census.edges = 0;
    trial.evidence.updates = 300;
    CU_ASSERT_EQUAL(decisions_until_move(&trial), 7);
    CU_ASSERT(trial.action.gain_seconds > 4 * trial.action.price_seconds);
}

/* Lists take 320 kB, and `single` 80 kB and 16 bytes for each long list. */
static void a_move_that_adds_memory_needs_room(void)
{
    struct trial trial = trial_of(true, 1);
    trial.goal.spare_bytes = 79000;
    CU_ASSERT_EQUAL(decisions_until_move(&trial), NEVER);
    trial.goal.spare_bytes = 81000;
    CU_ASSERT_EQUAL(decisions_until_move(&trial), 7);
    trial = trial_of(false, 0);
    trial.goal.spare_bytes = -1e6;
    CU_ASSERT_EQUAL(decisions_until_move(&trial), 7);
}

static void the_objective_memory_takes_the_smaller_form(void)
{
    struct trial in_lists = trial_of(false, 1), in_single = trial_of(true, 1);
    in_lists.goal.objective = in_single.goal.objective = MOLT_OBJECTIVE_MEMORY;
    CU_ASSERT_EQUAL(decisions_until_move(&in_lists), 1);
    CU_ASSERT_EQUAL(decisions_until_move(&in_single), NEVER);
}

static void only_a_clearly_smaller_form_shrinks(void)
{
    static const struct {
        double long_lists;
        bool from_lists, from_single;
    } cases[] = {{0, true, false}, {14000, false, false}, {20000, false, true}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct single_census census = {false, 10000, 30000, 20000, cases[i].long_lists};
        CU_ASSERT_EQUAL(single_policy_shrinks(&census), cases[i].from_lists);
        census.is_single = true;
        CU_ASSERT_EQUAL(single_policy_shrinks(&census), cases[i].from_single);
    }
}

int main(void)
{
    static const struct test tests[] = {
        TEST(a_type_moves_once_its_loss_reaches_the_price),
        TEST(a_type_in_its_better_form_stays),
        TEST(announced_updates_count_at_once),
        TEST(a_gain_within_jitter_moves_nothing),
        TEST(a_move_that_adds_memory_needs_room),
        TEST(the_objective_memory_takes_the_smaller_form),
        TEST(only_a_clearly_smaller_form_shrinks),
    };
    return run_tests(tests, COUNT_OF(tests));
}
