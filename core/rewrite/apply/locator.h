/* Where the id of one of a block's nodes is, in the first row of a run and from one row to the
 * next. */
#ifndef MOLT_CORE_REWRITE_APPLY_LOCATOR_H
#define MOLT_CORE_REWRITE_APPLY_LOCATOR_H

#include "core/rewrite/apply/match_table.h"

/* Rows that are rewritten together. */
struct run_of_rows {
    const struct block *block;
    const uint64_t *ids;
    size_t count;
    uint64_t fresh; /* the index of the first id that the rows have not named */
    bool adding;
};

static inline const struct pattern_edge *changed_edges(const struct block *block, bool adding,
                                                       size_t *count)
{
    *count = adding ? block->created_edges.count : block->deleted_edges.count;
    return adding ? block->created_edges.items : block->deleted_edges.items;
}

struct locator {
    const uint64_t *ids; /* NULL for a node that the rows have not named */
    uint64_t fresh;
    size_t stride;
};

static inline struct locator locate(const struct run_of_rows *run, unsigned node)
{
    const struct block *block = run->block;
    FOR_EACH (named, block->row)
        if (*named == node)
            return (struct locator){run->ids + INDEX_IN(block->row, named),
                                    .stride = block->row.count};
    return (struct locator){NULL, run->fresh + variable_count(block->created & (only(node) - 1)),
                            variable_count(block->created)};
}

static ALWAYS_INLINE uint64_t id_at(const struct cluster *cluster, struct locator locator,
                                    size_t row)
{
    return locator.ids ? locator.ids[row * locator.stride]
                       : cluster_own_id(cluster, locator.fresh + row * locator.stride);
}

#endif
