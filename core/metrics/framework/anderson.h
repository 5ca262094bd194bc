/*
 * Anderson acceleration of a fixed-point iteration x = G(x). The next x is not the last G(x), but
 * that mix of the last few whose residuals G(x) - x cancel best (Walker and Ni, 2011).
 */
#ifndef MOLT_CORE_METRICS_FRAMEWORK_ANDERSON_H
#define MOLT_CORE_METRICS_FRAMEWORK_ANDERSON_H

#include "support/common.h"

/* Steps that are kept. Each takes 16 bytes an element, and more of them gain little. */
#define ANDERSON_DEPTH 5

struct anderson {
    size_t length, steps;
    double *images[ANDERSON_DEPTH], *residuals[ANDERSON_DEPTH]; /* rings, by step */
    double products[ANDERSON_DEPTH][ANDERSON_DEPTH];            /* of the residuals */
};

/* For vectors of that length. False when memory runs out. */
bool anderson_init(struct anderson *anderson, size_t length);
void anderson_release(struct anderson *anderson);

/* Where the caller writes G(x) in this step. */
static inline double *anderson_image(const struct anderson *anderson)
{
    return anderson->images[anderson->steps % ANDERSON_DEPTH];
}

/* Ends the step, and replaces `x` by the next one to try. */
void anderson_step(struct anderson *anderson, double *x);

#endif
