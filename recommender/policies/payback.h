/*
 * The policy `payback`: swap once the time already lost to the current configuration reaches the
 * price of the swap. Whatever the job does next, the swap then costs no more than waiting has.
 *
 * Time may have been lost slowly since the last swap, or quickly since a change of phase, so the
 * policy looks back over windows of several lengths.
 */
#ifndef MOLT_RECOMMENDER_POLICIES_PAYBACK_H
#define MOLT_RECOMMENDER_POLICIES_PAYBACK_H

#include "recommender/decision.h"

#define PAYBACK_WINDOWS 7
#define LEAST_GAIN_SECONDS 200e-6 /* less cannot be told from jitter */

struct evidence {
    struct profile profile; /* with all callers taken together */
    double seconds;         /* that passed */
    uint64_t intervals;
};

struct payback {
    struct evidence windows[PAYBACK_WINDOWS]; /* window k starts anew after 4^k intervals */
    double patience[LIST_TYPES];              /* how many times a swap must have paid for itself */

    /* The last swap, and whether it has earned its price yet. */
    struct configuration previous;
    double debts[LIST_TYPES];
    double earned;
};

void payback_init(struct payback *policy, const struct configuration *current);
void payback_release(struct payback *policy);

/* Takes in the accesses of the interval since the last call. */
void payback_observe(struct payback *policy, const struct profile *accesses, double seconds);

/* Whether to act now. Asking again, as with a newer census, changes nothing. */
bool payback_decide(const struct payback *policy, const struct situation *situation,
                    struct decision *decision);

/* Credits the last swap with what it saved. `situation->prices` holds those of the last interval.
 */
void payback_credit(struct payback *policy, const struct situation *situation);

/* The configuration went from `before` to `after`, by whoever's choice, at these prices. */
void payback_swapped(struct payback *policy, const struct configuration *before,
                     const struct decision *decision);

#endif
