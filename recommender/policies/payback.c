#include "recommender/policies/payback.h"

#include "recommender/costs/outlook.h"

#include <math.h>

/* How far an estimate may be off before feedback has corrected it. */
#define NOISE 0.12

/* A gain below this share, or below LEAST_GAIN_SECONDS, cannot be told from the machine's own
 * jitter. */
#define LEAST_GAIN_SHARE 0.035

#define REPACK_PATIENCE 2 /* since any updates that follow scatter the lists again */
#define ALONG_SHARE 0.25
#define MOST_PATIENCE 64

void payback_init(struct payback *policy, const struct configuration *current)
{
    *policy = (struct payback){.previous = *current};
    for (unsigned type = 0; type < LIST_TYPES; type++)
        policy->patience[type] = 1;
}

void payback_release(struct payback *policy)
{
    for (unsigned k = 0; k < PAYBACK_WINDOWS; k++)
        profile_release(&policy->windows[k].profile);
}

static void forget(struct evidence *window)
{
    window->profile.count = 0;
    window->seconds = 0;
    window->intervals = 0;
}

static uint64_t lifetime(unsigned k)
{
    return UINT64_C(1) << 2 * k;
}

/* Counts that find no memory are left out, which only delays a swap. */
void payback_observe(struct payback *policy, const struct profile *accesses, double seconds)
{
    for (unsigned k = 0; k < PAYBACK_WINDOWS; k++) {
        struct evidence *window = &policy->windows[k];
        if (window->intervals == lifetime(k) && k + 1 < PAYBACK_WINDOWS)
            forget(window);
        window->seconds += seconds;
        window->intervals++;
        if (k)
            (void)profile_merge(&window->profile, &policy->windows[0].profile);
        else
            (void)profile_merge_callers(&window->profile, accesses);
    }
}

static double score(const struct prices *prices, const struct configuration *configuration,
                    double seconds_per_byte)
{
    struct estimate estimate = estimate_configuration(prices, configuration);
    return estimate.seconds + seconds_per_byte * estimate.bytes;
}

static bool decide_on(const struct payback *policy, const struct evidence *window,
                      const struct situation *situation, struct decision *decision)
{
    struct prices *prices = situation->prices;
    const struct configuration *current = situation->current;
    prices_compute(prices, situation->model, &window->profile, situation->census, current);
    struct estimate now = estimate_configuration(prices, current);
    /* No more time can have been lost than has passed. Accesses with much locality, a faster
     * machine and readers on several threads all make the estimate too high. */
    double realism = fmin(1, window->seconds / fmax(now.seconds, 1e-12));
    struct criteria criteria = {
        .seconds_per_byte = objective_seconds_per_byte(prices, situation->objective),
        .current = current,
        .least_gain = fmax(LEAST_GAIN_SECONDS, LEAST_GAIN_SHARE * window->seconds) / realism,
        .noise = NOISE,
        .caution = situation->objective == MOLT_OBJECTIVE_TIME,
    };
    for (unsigned type = 0; type < LIST_TYPES; type++)
        criteria.patience[type] = policy->patience[type] / realism;
    if (criteria.caution > 0)
        outlook_add_risks(prices);
    outlook_add_liabilities(prices);
    struct configuration best = choose_within(prices, criteria, situation->budget_bytes);
    if (!configuration_equal(&best, current, prices->directed) &&
        score(prices, current, criteria.seconds_per_byte) >
            score(prices, &best, criteria.seconds_per_byte) + criteria.least_gain) {
        /* A swap clears the evidence, so what is well on its way to paying goes along with it. */
        for (unsigned type = 0; type < LIST_TYPES; type++)
            criteria.patience[type] *= ALONG_SHARE;
        best = choose_within(prices, criteria, situation->budget_bytes);
        decision_explain(decision, &best, situation, &window->profile);
        decision->on_trial = true;
    } else if (situation->objective == MOLT_OBJECTIVE_TIME &&
               prices->repack_gain >=
                   fmax(criteria.least_gain, prices->repack_price * REPACK_PATIENCE / realism) &&
               2 * now.bytes <= situation->budget_bytes) { /* it holds every list twice at first */
        decision_explain_repack(decision, situation, &window->profile);
    } else {
        return false;
    }
    decision->repack.gain_seconds *= realism;
    for (unsigned swap = 0; swap < DECISION_SWAPS; swap++)
        decision_swap(decision, swap)->gain_seconds *= realism;
    return true;
}

/* Each window is judged four times in its life, so that most calls judge two of them. */
bool payback_decide(const struct payback *policy, const struct situation *situation,
                    struct decision *decision)
{
    for (unsigned k = PAYBACK_WINDOWS; k--;) {
        const struct evidence *window = &policy->windows[k];
        bool due = !k || (window->intervals % lifetime(k - 1) == 0 &&
                          window->intervals > policy->windows[k - 1].intervals);
        if (due && decide_on(policy, window, situation, decision))
            return true;
    }
    return false;
}

void payback_credit(struct payback *policy, const struct situation *situation)
{
    double rate = objective_seconds_per_byte(situation->prices, situation->objective);
    policy->earned += score(situation->prices, &policy->previous, rate) -
                      score(situation->prices, situation->current, rate);
}

/*
 * Where phases alternate about as fast as a swap pays off, following them costs more than staying
 * put. So a list type whose last swap did not earn that one's price and this one's has to wait
 * twice as long the next time.
 */
void payback_swapped(struct payback *policy, const struct configuration *before,
                     const struct decision *decision)
{
    for (unsigned type = 0; type < LIST_TYPES; type++) {
        double price = decision->swaps[type].price_seconds, *patience = &policy->patience[type];
        if (layout_equal(&before->layouts[type], &decision->configuration.layouts[type]))
            price = 0;
        if (type == LIST_LOCAL_EDGES || type == LIST_LOCAL_OUT) /* whose patience values share */
            price += decision->values.price_seconds;
        if (price <= 0 &&
            layout_equal(&before->layouts[type], &decision->configuration.layouts[type])) {
            policy->debts[type] = 0;
            continue;
        }
        if (policy->debts[type] > 0 && policy->earned < policy->debts[type] + price)
            *patience = fmin(MOST_PATIENCE, *patience * 2);
        else
            *patience = fmax(1, *patience / 2);
        policy->debts[type] = price;
    }
    policy->previous = *before;
    policy->earned = 0;
    for (unsigned k = 0; k < PAYBACK_WINDOWS; k++)
        forget(&policy->windows[k]);
}
