#include "core/metrics/framework/anderson.h"

#include <math.h>
#include <stdlib.h>

/* Added to the diagonal, as a share of it, for residuals that are nearly dependent. */
#define RIDGE 1e-10

bool anderson_init(struct anderson *anderson, size_t length)
{
    *anderson = (struct anderson){.length = length};
    double *vectors = calloc(length + 1, sizeof *vectors * 2 * ANDERSON_DEPTH);
    for (size_t i = 0; vectors && i < ANDERSON_DEPTH; i++) {
        anderson->images[i] = vectors + 2 * i * length;
        anderson->residuals[i] = anderson->images[i] + length;
    }
    return vectors;
}

void anderson_release(struct anderson *anderson)
{
    free(anderson->images[0]);
}

static void record_residual(struct anderson *anderson, size_t newest, const double *x)
{
    double sums[ANDERSON_DEPTH] = {0};
    for (size_t i = 0; i < anderson->length; i++) {
        const double residual = anderson->images[newest][i] - x[i];
        anderson->residuals[newest][i] = residual;
        for (size_t step = 0; step < ANDERSON_DEPTH; step++)
            sums[step] += residual * anderson->residuals[step][i];
    }
    for (size_t step = 0; step < ANDERSON_DEPTH; step++)
        anderson->products[newest][step] = anderson->products[step][newest] = sums[step];
}

/*
 * The weights that sum to 1 and give the shortest mix of residuals are in proportion to the
 * solution of `products` times y = 1. False if rounding has left no solution.
 */
static bool find_weights(const struct anderson *anderson, size_t count, double *weights)
{
    double rows[ANDERSON_DEPTH][ANDERSON_DEPTH + 1], sum = 0;
    for (size_t row = 0; row < count; row++) {
        for (size_t column = 0; column < count; column++)
            rows[row][column] = anderson->products[row][column] * (row == column ? 1 + RIDGE : 1);
        rows[row][count] = 1;
    }
    for (size_t pivot = 0; pivot < count; pivot++) {
        if (!(rows[pivot][pivot] > 0))
            return false;
        for (size_t row = 0; row < count; row++) {
            const double factor = row == pivot ? 0 : rows[row][pivot] / rows[pivot][pivot];
            for (size_t column = pivot; column <= count; column++)
                rows[row][column] -= factor * rows[pivot][column];
        }
    }
    for (size_t row = 0; row < count; row++)
        sum += weights[row] = rows[row][count] / rows[row][row];
    for (size_t row = 0; row < count; row++)
        weights[row] /= sum;
    return sum > 0 && isfinite(sum);
}

void anderson_step(struct anderson *anderson, double *restrict x)
{
    const size_t newest = anderson->steps++ % ANDERSON_DEPTH;
    record_residual(anderson, newest, x);
    double weights[ANDERSON_DEPTH] = {0};
    if (!find_weights(anderson, size_min(anderson->steps, ANDERSON_DEPTH), weights))
        for (size_t step = 0; step < ANDERSON_DEPTH; step++)
            weights[step] = step == newest;
    for (size_t i = 0; i < anderson->length; i++) {
        double mix = 0;
        for (size_t step = 0; step < ANDERSON_DEPTH; step++)
            mix += weights[step] * anderson->images[step][i];
        x[i] = mix;
    }
}
