/*
 * Once it is settled which lists are derived and where the values are, the list types are
 * independent, and each one's layout is a shortest path through its size classes.
 */
#include "recommender/choose.h"

#include <math.h>

/* Each further tier must save this share of its list type's cost, which keeps layouts plain. */
#define TIER_SHARE 0.04

/* The default is known to do well, so leaving it takes a wider margin. */
static double noise_for(const struct row *row, unsigned current, const struct criteria *criteria)
{
    return criteria->noise * (row->standard >> current & 1 ? 2 : 1);
}

static double row_score(const struct prices *prices, enum list_type type, const struct row *row,
                        unsigned backend, unsigned derived, const struct criteria *criteria)
{
    double seconds = row_seconds(prices, type, row, backend, derived);
    double memory = criteria->seconds_per_byte * row->lists * row->bytes[backend];
    if (!criteria->current)
        return seconds + memory;
    unsigned current = layout_backend(&criteria->current->layouts[type], (uint32_t)row->size);
    if (backend == current)
        return seconds + memory;
    return (seconds + memory) * (1 + noise_for(row, current, criteria)) +
           criteria->patience[type] * row_swap_seconds(row, current, backend) +
           criteria->caution * row_swap_risk(row, current, backend);
}

/* For each row and backend: the row's own score, and then the backend that is best below it. */
struct paths {
    unsigned count, rows[SIZE_CLASSES];
    double scores[SIZE_CLASSES][BACKEND_COUNT];
    uint8_t below[SIZE_CLASSES][BACKEND_COUNT];
};

static unsigned least(const double *scores)
{
    unsigned best = 0;
    for (unsigned backend = 1; backend < BACKEND_COUNT; backend++)
        best = scores[backend] < scores[best] ? backend : best;
    return best;
}

/* Turns the scores of one row into those of the best paths that end there. */
static void extend_paths(struct paths *paths, unsigned step, const struct row *row, double toll)
{
    double leaving[BACKEND_COUNT];
    for (unsigned backend = 0; backend < BACKEND_COUNT; backend++)
        leaving[backend] = paths->scores[step - 1][backend] + row->inflow * row->dismantle[backend];
    unsigned other = least(leaving);
    for (unsigned backend = 0; backend < BACKEND_COUNT; backend++) {
        double staying = paths->scores[step - 1][backend] + row->inflow * row->rebuild[backend];
        double changing = leaving[other] + row->inflow * row->build[backend] + toll;
        bool stays = staying <= changing || other == backend;
        paths->below[step][backend] = (uint8_t)(stays ? backend : other);
        paths->scores[step][backend] += stays ? staying : changing;
    }
}

struct layout choose_layout(const struct prices *prices, enum list_type type, unsigned derived,
                            const struct criteria *criteria)
{
    struct paths paths;
    unsigned storing = prices->usable[type] & prices->measured;
    for (unsigned backend = 0; derived & INLINE_VALUES && backend < BACKEND_COUNT; backend++)
        if (list_type_carries_values(type, prices->directed) && !backend_carries_values(backend))
            storing &= ~(1U << backend);
    struct row room;
    double total = 0;
    paths.count = 0;
    for (unsigned index = 0; index < prices->row_count[type]; index++) {
        const struct row *row = row_under(prices, type, index, derived, &room);
        if (!row->used || (row->size <= 0 && list_type_is_local(type)))
            continue; /* an empty list costs the same on every backend */
        double *scores = paths.scores[paths.count];
        for (unsigned backend = 0; backend < BACKEND_COUNT; backend++)
            scores[backend] = storing >> backend & 1
                                  ? row_score(prices, type, row, backend, derived, criteria) +
                                        (paths.count ? 0 : row->inflow * row->rebuild[backend])
                                  : INFINITY;
        total += scores[least(scores)];
        paths.rows[paths.count++] = index;
    }
    if (!paths.count)
        return layout_uniform(BACKEND_ARRAY);
    for (unsigned step = 1; step < paths.count; step++)
        extend_paths(&paths, step, row_under(prices, type, paths.rows[step], derived, &room),
                     total * TIER_SHARE + row_boundary_seconds(prices, type, paths.rows[step]));

    unsigned chosen[SIZE_CLASSES];
    chosen[paths.count - 1] = least(paths.scores[paths.count - 1]);
    for (unsigned step = paths.count - 1; step; step--)
        chosen[step - 1] = paths.below[step][chosen[step]];
    struct layout layout = layout_uniform(chosen[0]);
    for (unsigned step = 1; step < paths.count; step++)
        layout_extend(&layout, size_class_start(paths.rows[step]), chosen[step]);
    /* Nothing is known of lists that grow longer than any so far, so they must not be scanned. */
    const unsigned unseen = paths.rows[paths.count - 1] + 1;
    if (criteria->caution > 0 && list_type_is_local(type) && unseen < SIZE_CLASSES &&
        backends[chosen[paths.count - 1]]->growth.contains == GROWTH_LINEAR) {
        const struct layout standard =
            (derived & INLINE_VALUES ? configuration_default_with_values()
                                     : configuration_default())
                .layouts[LIST_LOCAL_EDGES];
        const struct tier *last = &standard.tiers[standard.count - 1];
        layout_extend(&layout, (uint32_t)size_max(size_class_start(unseen), last->from),
                      last->backend);
    }
    return layout;
}

static double layout_score(const struct prices *prices, enum list_type type,
                           const struct layout *layout, unsigned derived,
                           const struct criteria *criteria)
{
    struct estimate estimate = estimate_layout(prices, type, layout, derived);
    double score = estimate.seconds + criteria->seconds_per_byte * estimate.bytes;
    if (!criteria->current)
        return score;
    const struct layout *current = &criteria->current->layouts[type];
    unsigned unchanged = derived & derived_types(prices, criteria->current);
    for (unsigned index = 0; index < prices->row_count[type]; index++) {
        struct row room;
        const struct row *row = row_under(prices, type, index, derived, &room);
        unsigned backend = layout_backend(layout, (uint32_t)row->size);
        double doubtful = row_seconds(prices, type, row, backend, derived);
        if (backend == layout_backend(current, (uint32_t)row->size))
            doubtful -= row_seconds(prices, type,
                                    unchanged & INLINE_VALUES ? row : &prices->rows[type][index],
                                    backend, unchanged);
        else
            doubtful += criteria->seconds_per_byte * row->lists * row->bytes[backend];
        score += noise_for(row, layout_backend(current, (uint32_t)row->size), criteria) * doubtful +
                 criteria->caution *
                     row_swap_risk(row, layout_backend(current, (uint32_t)row->size), backend);
    }
    if (layout_equal(current, layout))
        return score;
    return score +
           fmax(criteria->least_gain,
                criteria->patience[type] * estimate_swap(prices, type, current, layout, unchanged));
}

struct candidate {
    struct layout layout;
    double score;
};

/* Where nothing is better, it keeps the layout that is there, or else the default one. */
static struct candidate best_candidate(const struct prices *prices, enum list_type type,
                                       unsigned derived, const struct layout *kept,
                                       const struct criteria *criteria)
{
    bool is_derived = derived & LIST_BIT(type);
    struct candidate best;
    best.layout = is_derived ? layout_uniform(BACKEND_DERIVED)
                             : choose_layout(prices, type, derived, criteria);
    best.score = layout_score(prices, type, &best.layout, derived, criteria);
    if (is_derived || layout_is_derived(kept) || !layout_suits_values(prices, type, kept, derived))
        return best;
    double score = layout_score(prices, type, kept, derived, criteria);
    return score <= best.score * (1 + TIER_SHARE) ? (struct candidate){*kept, score} : best;
}

/* The derived types that matter to one list type: itself, and those that pass accesses to it. */
static unsigned relevant_types(enum list_type type, bool directed)
{
    unsigned types = LIST_BIT(type);
    for (unsigned channel = LIST_TYPES; channel < CHANNEL_VALUES; channel++)
        if (channel_target(channel, directed) == type)
            types |= LIST_BIT(channel_source(channel));
    return types;
}

/* The best lists, and their score. `values` is INLINE_VALUES or 0. */
static double choose_lists(const struct prices *prices, const struct criteria *criteria,
                           unsigned values, struct configuration *best)
{
    const struct configuration kept =
        criteria->current ? *criteria->current : configuration_default();
    const unsigned kept_derived = derived_types(prices, &kept);
    unsigned derivable = 0;
    for (unsigned type = 0; type < LIST_TYPES; type++)
        if (list_type_is_used(type, prices->directed) && backend_serves(BACKEND_DERIVED, type))
            derivable |= LIST_BIT(type);

    struct candidate known[LIST_TYPES][LISTS_ALL + 1];
    uint64_t is_known[LIST_TYPES] = {0};
    *best = kept;
    double best_score = INFINITY;
    for (unsigned flipped = 0; flipped <= derivable; flipped++) { /* no flips first, to win ties */
        if (flipped & ~derivable)
            continue;
        struct configuration configuration = kept;
        double score = 0;
        for (unsigned type = 0; type < LIST_TYPES; type++) {
            if (!list_type_is_used(type, prices->directed))
                continue;
            unsigned derived = (kept_derived ^ flipped) & relevant_types(type, prices->directed);
            if (!(is_known[type] >> derived & 1))
                known[type][derived] =
                    best_candidate(prices, type, derived | values, &kept.layouts[type], criteria);
            is_known[type] |= UINT64_C(1) << derived;
            configuration.layouts[type] = known[type][derived].layout;
            score += known[type][derived].score;
        }
        if (score < best_score) {
            best_score = score;
            *best = configuration;
        }
    }
    return best_score;
}

/* What the values add to the score of the lists: the table, and their move if they make one. */
static double values_score(const struct prices *prices, const struct criteria *criteria,
                           const struct configuration *configuration)
{
    const unsigned derived = derived_types(prices, configuration);
    const struct estimate table = estimate_value_table(prices, derived);
    const double score = table.seconds + criteria->seconds_per_byte * table.bytes;
    if (!criteria->current ||
        !((derived ^ derived_types(prices, criteria->current)) & INLINE_VALUES))
        return score;
    const double price = criteria->patience[list_type_forward(prices->directed)] *
                         estimate_value_move(prices, criteria->current, configuration);
    const double risk = derived & INLINE_VALUES ? 0 : prices->values.table_risk;
    return score * (1 + criteria->noise) + fmax(criteria->least_gain, price) +
           criteria->caution * risk;
}

struct configuration choose_configuration(const struct prices *prices,
                                          const struct criteria *criteria)
{
    struct configuration plain, carrying;
    double plain_score = choose_lists(prices, criteria, 0, &plain);
    if (!prices->values.exist)
        return plain;
    double carrying_score = choose_lists(prices, criteria, INLINE_VALUES, &carrying);
    plain.values = VALUES_TABLE;
    carrying.values = VALUES_INLINE;
    plain_score += values_score(prices, criteria, &plain);
    carrying_score += values_score(prices, criteria, &carrying);
    return plain_score < carrying_score ? plain : carrying;
}

/*
 * The rate is set against the default configuration, so that it does not move with each swap. Even
 * the time objective will not multiply the memory of a large graph for a few percent, and even the
 * memory objective will not wait a thousand times longer to save a tenth.
 */
double objective_weight(molt_objective objective)
{
    static const double weights[] = {
        [MOLT_OBJECTIVE_TIME] = 0.02, [MOLT_OBJECTIVE_MEMORY] = 100, [MOLT_OBJECTIVE_BALANCED] = 1};
    return weights[objective];
}

double objective_seconds_per_byte(const struct prices *prices, molt_objective objective)
{
    const double negligible_bytes = objective == MOLT_OBJECTIVE_TIME ? 8 << 20 : 1;
    struct configuration standard = configuration_default();
    struct estimate estimate = estimate_configuration(prices, &standard);
    return objective_weight(objective) * fmax(0, estimate.seconds - prices->fixed_seconds) /
           fmax(estimate.bytes, negligible_bytes);
}

struct configuration choose_within(const struct prices *prices, struct criteria criteria,
                                   double bytes)
{
    struct configuration chosen = choose_configuration(prices, &criteria);
    /* From a rate that nothing notices, up to one at which nothing else counts. */
    double rate = fmax(criteria.seconds_per_byte, 1e-13);
    while (rate < 1 && estimate_configuration(prices, &chosen).bytes > bytes) {
        criteria.seconds_per_byte = rate *= 4;
        chosen = choose_configuration(prices, &criteria);
    }
    return chosen;
}
