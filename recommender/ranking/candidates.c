#include "recommender/ranking/candidates.h"

static bool treat_alike(const struct prices *prices, enum list_type type, const struct layout *a,
                        const struct layout *b)
{
    if (layout_is_derived(a) != layout_is_derived(b))
        return false;
    if (prices->values.exist && layout_suits_values(prices, type, a, INLINE_VALUES) !=
                                    layout_suits_values(prices, type, b, INLINE_VALUES))
        return false;
    for (unsigned index = prices->row_count[type]; index--;) {
        const struct row *row = &prices->rows[type][index];
        if (row->used && row->size > 0 &&
            layout_backend(a, (uint32_t)row->size) != layout_backend(b, (uint32_t)row->size))
            return false;
    }
    return true;
}

static void offer(struct candidates *candidates, enum list_type type, struct layout layout)
{
    const struct prices *prices = candidates->prices;
    unsigned allowed = prices->usable[type] & (prices->measured | 1U << BACKEND_DERIVED);
    for (unsigned tier = 0; tier < layout.count; tier++)
        if (!(allowed >> layout.tiers[tier].backend & 1))
            return;
    for (unsigned i = 0; i < candidates->counts[type]; i++)
        if (treat_alike(prices, type, &layout, &candidates->layouts[type][i]))
            return;
    candidates->layouts[type][candidates->counts[type]++] = layout;
}

/* The derived types that change what a list type costs. */
static unsigned sources_of(const struct candidates *candidates, enum list_type type)
{
    unsigned sources = type == LIST_LOCAL_OUT ? LIST_BIT(LIST_LOCAL_IN) : 0;
    for (unsigned channel = LIST_TYPES; channel < CHANNELS; channel++)
        if (channel_target(channel, candidates->prices->directed) == type)
            sources |= channel_passer(channel);
    return sources & candidates->derivable;
}

/* From the fastest mix to the smallest, with and without what derived types would pass on. */
static void offer_mixes(struct candidates *candidates, enum list_type type, double balanced_rate)
{
    const double rates[MIX_RATES] = {
        0, balanced_rate / 4, balanced_rate, balanced_rate * 4, balanced_rate * 16, 1};
    unsigned sources = sources_of(candidates, type);
    for (unsigned i = 0; i < MIX_RATES; i++) {
        struct criteria criteria = {.seconds_per_byte = rates[i]};
        offer(candidates, type, choose_layout(candidates->prices, type, sources, &criteria));
        if (sources & LISTS_ALL && rates[i] <= balanced_rate)
            offer(candidates, type,
                  choose_layout(candidates->prices, type, sources & INLINE_VALUES, &criteria));
        if (sources & INLINE_VALUES)
            offer(candidates, type,
                  choose_layout(candidates->prices, type, sources & LISTS_ALL, &criteria));
    }
}

static struct costs layout_costs(const struct prices *prices, const struct step_counts *steps,
                                 enum list_type type, const struct layout *layout, unsigned derived)
{
    struct costs costs = {.estimate = estimate_layout(prices, type, layout, derived)};
    if (steps) {
        costs.time = complexity_of_time(steps, prices, type, layout, derived);
        costs.memory = complexity_of_memory(steps, prices, type, layout);
    }
    return costs;
}

static struct costs value_table_costs(const struct prices *prices, const struct step_counts *steps,
                                      unsigned derived)
{
    struct costs costs = {.estimate = estimate_value_table(prices, derived)};
    if (steps && prices->values.exist && !(derived & INLINE_VALUES)) {
        costs.time.factors[TERM_ONE] = steps->value_accesses;
        costs.memory.factors[TERM_EDGES] = 1;
    }
    return costs;
}

static void fill_shelves(struct candidates *candidates, const struct step_counts *steps)
{
    unsigned shelves = 0;
    for (unsigned type = 0; type < LIST_TYPES; type++) {
        unsigned sources = sources_of(candidates, type);
        for (unsigned derived = 0; derived <= (LISTS_ALL | candidates->derivable); derived++) {
            if (derived & ~sources) {
                candidates->costs[type][derived] = candidates->costs[type][derived & sources];
                continue;
            }
            struct costs *shelf = candidates->shelves[shelves++];
            for (unsigned i = 0; i < candidates->counts[type]; i++)
                shelf[i] = layout_costs(candidates->prices, steps, type,
                                        &candidates->layouts[type][i], derived);
            candidates->costs[type][derived] = shelf;
        }
    }
}

/* Of layouts that treat the lists alike, the first offered stays: no swap is made for nothing. */
void candidates_gather(struct candidates *candidates, const struct situation *situation,
                       const struct step_counts *steps)
{
    const struct prices *prices = candidates->prices = situation->prices;
    candidates->derivable = prices->values.exist ? INLINE_VALUES : 0;
    candidates->kept_values = situation->current->values;
    candidates->value_table = value_table_costs(prices, steps, 0);
    for (unsigned type = 0; type < LIST_TYPES; type++)
        if (list_type_is_used(type, prices->directed) && backend_serves(BACKEND_DERIVED, type))
            candidates->derivable |= LIST_BIT(type);
    struct criteria criteria = {.seconds_per_byte =
                                    objective_seconds_per_byte(prices, situation->objective)};
    struct configuration chosen = choose_configuration(prices, &criteria);
    struct configuration standard = configuration_default();
    double balanced_rate = objective_seconds_per_byte(prices, MOLT_OBJECTIVE_BALANCED);
    for (unsigned type = 0; type < LIST_TYPES; type++) {
        candidates->counts[type] = 0;
        if (list_type_is_used(type, prices->directed)) {
            offer(candidates, type, situation->current->layouts[type]);
            offer(candidates, type, standard.layouts[type]);
            for (unsigned backend = 0; backend < BACKEND_COUNT; backend++)
                offer(candidates, type, layout_uniform(backend));
            offer(candidates, type, chosen.layouts[type]);
            if (list_type_is_local(type))
                offer_mixes(candidates, type, balanced_rate);
        }
        if (!candidates->counts[type])
            candidates->layouts[type][candidates->counts[type]++] =
                situation->current->layouts[type];
    }
    fill_shelves(candidates, steps);
}

bool pick_can_carry(const struct candidates *candidates, struct pick pick)
{
    bool can = candidates->prices->values.exist;
    for (unsigned type = 0; can && type < LIST_TYPES; type++)
        can = layout_suits_values(candidates->prices, type,
                                  &candidates->layouts[type][pick.candidates[type]], INLINE_VALUES);
    return can;
}

struct configuration pick_configuration(const struct candidates *candidates, struct pick pick)
{
    struct configuration configuration = {0};
    configuration.values = !candidates->prices->values.exist ? candidates->kept_values
                           : pick.inline_values              ? VALUES_INLINE
                                                             : VALUES_TABLE;
    for (unsigned type = 0; type < LIST_TYPES; type++)
        configuration.layouts[type] = candidates->layouts[type][pick.candidates[type]];
    return configuration;
}

static void add_costs(struct costs *sum, const struct costs *more)
{
    sum->estimate.seconds += more->estimate.seconds;
    sum->estimate.bytes += more->estimate.bytes;
    complexity_add(&sum->time, &more->time);
    complexity_add(&sum->memory, &more->memory);
}

struct costs pick_costs(const struct candidates *candidates, struct pick pick)
{
    unsigned derived = pick.inline_values ? INLINE_VALUES : 0;
    for (unsigned type = 0; type < LIST_TYPES; type++)
        if (layout_is_derived(&candidates->layouts[type][pick.candidates[type]]))
            derived |= LIST_BIT(type);
    struct costs sum = {
        .estimate = {candidates->prices->fixed_seconds, candidates->prices->fixed_bytes}};
    if (!pick.inline_values)
        add_costs(&sum, &candidates->value_table);
    for (unsigned type = 0; type < LIST_TYPES; type++)
        add_costs(&sum, &candidates->costs[type][derived][pick.candidates[type]]);
    return sum;
}

struct costs configuration_costs(const struct prices *prices, const struct step_counts *steps,
                                 const struct configuration *configuration)
{
    unsigned derived = derived_types(prices, configuration);
    struct costs sum = value_table_costs(prices, steps, derived);
    sum.estimate.seconds += prices->fixed_seconds;
    sum.estimate.bytes += prices->fixed_bytes;
    for (unsigned type = 0; type < LIST_TYPES; type++) {
        struct costs part =
            layout_costs(prices, steps, type, &configuration->layouts[type], derived);
        add_costs(&sum, &part);
    }
    return sum;
}
