/* Finding the cheapest configuration for a priced profile. */
#ifndef MOLT_RECOMMENDER_CHOOSE_H
#define MOLT_RECOMMENDER_CHOOSE_H

#include "recommender/costs/estimate.h"

#include <molt/adapt.h>

/* What "cheapest" means. All zeros is the least time, from scratch. */
struct criteria {
    double seconds_per_byte;

    /* If there is a configuration to swap from, each swap's price counts this many times. */
    const struct configuration *current;
    double patience[LIST_TYPES]; /* the values have that of the forward lists */
    double caution;              /* and its risk, this many */
    double least_gain; /* in seconds, that each list type's swap must bring however cheap */

    /* The share by which an estimate for anything but `current` is assumed to be too low. */
    double noise;
};

/* The best way to store one list type, where the `derived` types pass their accesses on. */
struct layout choose_layout(const struct prices *prices, enum list_type type, unsigned derived,
                            const struct criteria *criteria);

struct configuration choose_configuration(const struct prices *prices,
                                          const struct criteria *criteria);

/* The time that an objective would give to save one byte, over the accesses that were priced. */
double objective_seconds_per_byte(const struct prices *prices, molt_objective objective);

/*
 * Like choose_configuration, but it gives more and more weight to memory until the estimate is at
 * most `bytes`. Where nothing fits, it returns the smallest.
 */
struct configuration choose_within(const struct prices *prices, struct criteria criteria,
                                   double bytes);

/* How many percent of the time one percent of the memory is worth. */
double objective_weight(molt_objective objective);

#endif
