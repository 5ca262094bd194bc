/*
 * The tables have no entry for `single`. Changing a cell takes what a bulk lookup in an array of
 * one element does, in a working set of the column's size. A long list costs that, and its own
 * update.
 */
#include "recommender/costs/single_prices.h"

#include "recommender/costs/lookup.h"

static double array_seconds(const struct model *model, const struct single_usage *usage,
                            enum operation operation, double bytes)
{
    const struct table_point point =
        table_point_find(model, LIST_LOCAL_OUT, BACKEND_ARRAY, 1, usage->nodes, bytes);
    return table_point_seconds(&point, operation);
}

double single_seconds_in_lists(const struct model *model, const struct single_usage *usage)
{
    const double bytes = 2 * sizeof(struct list) * usage->nodes;
    return 2 * usage->updates * array_seconds(model, usage, OPERATION_BULK_CHECKED_INSERT, bytes);
}

/* The bytes by node are for both directions. A long list has at least two ends. */
double single_gain(const struct model *model, const struct single_usage *usage)
{
    const double handles = 2 * sizeof(struct list), cells = 2 * sizeof(uint32_t);
    const double long_lists = usage->long_share * usage->edges;
    const double long_bytes = long_lists * sizeof(struct list);
    const double in_single =
        array_seconds(model, usage, OPERATION_BULK_CONTAINS, cells * usage->nodes) +
        usage->long_share * array_seconds(model, usage, OPERATION_BULK_CHECKED_INSERT, long_bytes);
    const double spared = (handles - cells - long_bytes / (usage->nodes + 1)) * usage->new_nodes;
    return single_seconds_in_lists(model, usage) - 2 * usage->updates * in_single +
           fresh_seconds(model, (float)spared);
}

double single_swap_seconds(const struct model *model, const struct single_usage *usage)
{
    const double bytes = 2 * sizeof(struct list) * usage->nodes;
    return 2 * usage->edges * array_seconds(model, usage, OPERATION_CHECKED_INSERT, bytes) +
           3 * usage->nodes * overhead_seconds(&model->table, OVERHEAD_HANDLE);
}
