/*
 * When an edge type moves between lists with handles and `single`. As under `payback`, it moves
 * once what it has lost to its present form reaches the price of the move.
 */
#ifndef MOLT_RECOMMENDER_POLICIES_SINGLE_POLICY_H
#define MOLT_RECOMMENDER_POLICIES_SINGLE_POLICY_H

#include "recommender/decision.h"

/* What is remembered of one edge type. All zeros is a new one. */
struct single_account {
    double nodes_reached; /* that the updates have been charged with the memory of */
    double credit;        /* seconds lost to the present form */
};

/* An edge type as it is now. */
struct single_census {
    bool is_single;
    double nodes, edges;
    double handles;    /* that it has in lists, or would have */
    double long_lists; /* of two elements or more; in lists, an upper bound will do */
};

/* The additions of its edges since the last decision. */
struct single_evidence {
    double updates;    /* above 0 */
    double long_share; /* of the lists that those met, how many had two elements or more */
    double announced;  /* by a rewrite that is under way, with those that it has made */
};

struct single_goal {
    molt_objective objective;
    double spare_bytes; /* that the memory limit leaves for a move to add; INFINITY for no limit */
};

/* Takes the evidence into the account. If the type is to move now, fills `action` and says so. */
bool single_policy_decide(struct single_account *account, const struct model *model,
                          const struct single_census *census,
                          const struct single_evidence *evidence, struct single_goal goal,
                          struct action *action);

/* For a graph that has passed its memory limit: whether the other form is clearly smaller. */
bool single_policy_shrinks(const struct single_census *census);

#endif
