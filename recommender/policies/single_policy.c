#include "recommender/policies/single_policy.h"

#include "recommender/choose.h"
#include "recommender/costs/single_prices.h"
#include "recommender/policies/payback.h"
#include "support/text.h"

#include <math.h>

#define LEAST_SHRINKING 0.1

/* Both leave out the elements of long lists, which take the same in either form. */
static double bytes_in_lists(const struct single_census *census)
{
    return census->handles * sizeof(struct list);
}

static double bytes_in_single(const struct single_census *census)
{
    return 2 * census->nodes * sizeof(uint32_t) + census->long_lists * sizeof(struct list);
}

static double bytes_added_by_move(const struct single_census *census)
{
    const double added = bytes_in_single(census) - bytes_in_lists(census);
    return census->is_single ? -added : added;
}

/* What the memory that `single` spares is worth, in seconds of the type's own updates. */
static double memory_gain(const struct model *model, const struct single_census *census,
                          const struct single_usage *usage, molt_objective objective)
{
    if (objective == MOLT_OBJECTIVE_TIME) /* for which single_gain counts fresh pages */
        return 0;
    const double spared_share = 1 - bytes_in_single(census) / fmax(1, bytes_in_lists(census));
    return objective_weight(objective) * spared_share * single_seconds_in_lists(model, usage);
}

bool single_policy_decide(struct single_account *account, const struct model *model,
                          const struct single_census *census,
                          const struct single_evidence *evidence, struct single_goal goal,
                          struct action *action)
{
    const double updates = evidence->updates;
    const struct single_usage usage = {census->nodes, census->edges, updates, evidence->long_share,
                                       fmin(census->nodes - account->nodes_reached, updates)};
    struct single_census refined = *census;
    if (!census->is_single)
        refined.long_lists = fmin(census->long_lists, evidence->long_share * census->edges);
    const double gain =
        single_gain(model, &usage) + memory_gain(model, &refined, &usage, goal.objective);
    const double lost = census->is_single ? -gain : gain;
    account->nodes_reached += usage.new_nodes;
    account->credit = fmax(0, account->credit + lost);

    /* The rest of a rewrite is certain to come, so it counts before it is lost. */
    const double ahead = fmax(0, evidence->announced - updates) / updates * lost;
    const double price = single_swap_seconds(model, &usage);
    if (account->credit + ahead < fmax(price, LEAST_GAIN_SECONDS) ||
        bytes_added_by_move(&refined) > fmax(0, goal.spare_bytes))
        return false;
    *action = (struct action){.gain_seconds = account->credit + ahead, .price_seconds = price};
    text_append(action->reason, sizeof action->reason,
                "driven by updates that met %.0f%% long lists", 100 * evidence->long_share);
    return true;
}

bool single_policy_shrinks(const struct single_census *census)
{
    return bytes_added_by_move(census) < -LEAST_SHRINKING * bytes_in_lists(census);
}
