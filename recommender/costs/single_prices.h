/* What an edge type gains in `single` over lists with handles, and what the move takes. */
#ifndef MOLT_RECOMMENDER_COSTS_SINGLE_PRICES_H
#define MOLT_RECOMMENDER_COSTS_SINGLE_PRICES_H

#include "recommender/costs/prices.h"

struct single_usage {
    double nodes, edges;
    double updates;
    double long_share; /* of the lists that those met, how many had two elements or more */
    double new_nodes;  /* that have come with those updates */
};

/* What the updates take in lists with handles. */
double single_seconds_in_lists(const struct model *model, const struct single_usage *usage);

/* In seconds. It is negative for a loss. */
double single_gain(const struct model *model, const struct single_usage *usage);

/* The same either way. */
double single_swap_seconds(const struct model *model, const struct single_usage *usage);

#endif
