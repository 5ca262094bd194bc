/*
 * What a search notes of its matches, so that everything can match before anything changes. A row
 * holds the ids of the nodes that its block changes, and the values that it assigns.
 */
#ifndef MOLT_CORE_REWRITE_APPLY_MATCH_TABLE_H
#define MOLT_CORE_REWRITE_APPLY_MATCH_TABLE_H

#include "core/rewrite/apply/graph_editor.h"
#include "core/rewrite/plan/search_plan.h"
#include "support/thread_pool.h"

struct rows {
    _Alignas(THREAD_POOL_APART) struct byte_buffer ids;
    struct byte_buffer values;
    uint64_t count;
    uint64_t matches; /* also those that change nothing, and so have no row */

    size_t marked_ids, marked_values;
    uint64_t marked_count, marked_matches;
};

/* All zeros, with the editor's graph set, is ready. Workers that search at once use different
 * pages. */
struct match_table {
    struct graph_editor editor;
    const struct rule *rule;
    struct rows *rows; /* by page, then by block */
    size_t capacity;
    unsigned pages;
    uint64_t first_fresh; /* the graph's `fresh` when the search began */
};

/* Empties them, and frees their room if that is large. Their count of matches stays. */
void rows_drop(struct rows *rows);
void buffer_drop(struct byte_buffer *buffer);

/* Runs `body` on that many rows, and on the graph's threads where that is worth waking them. */
void rows_share(struct typed_graph *graph, size_t count, thread_pool_body *body, void *context);

void match_table_release(struct match_table *table);

/* Empties it for the matches of a rule. Fails with MOLT_ERROR_MEMORY. */
molt_status match_table_begin(struct match_table *table, const struct rule *rule, unsigned pages);

/* Adds empty pages, up to that many. False when memory runs out. */
bool match_table_open_pages(struct match_table *table, unsigned pages);

/*
 * Appends all pages to the first, which is then the only one. `pool` may be NULL. False when memory
 * runs out.
 */
bool match_table_join_pages(struct match_table *table, struct thread_pool *pool);

/* Makes room for that many times the rows so far, if there is memory, to save growing in steps. */
void match_table_expect(struct match_table *table, double times);

static inline struct rows *match_table_rows(const struct match_table *table, unsigned page,
                                            const struct block *block)
{
    return &table->rows[page * table->rule->blocks.count + block->index];
}

/* Where the order of its rows would show in the result, a graph on one rank waits for them all. */
static inline bool rule_streams_on(const struct rule *rule, const struct typed_graph *graph)
{
    return rule->streams &&
           (graph->cluster->size > 1 || (!rule->creates_nodes && !graph->keeps_order));
}

/* Carries out a STEP_RECORD. Fails with MOLT_ERROR_INPUT on a value that its attribute refuses. */
molt_status match_table_record(struct match_table *table, unsigned page, const struct block *block,
                               uint64_t weight, const molt_value *values, struct scratch *scratch,
                               molt_error *error);

/* The same for the values of a row whose ids the caller writes. */
molt_status match_table_record_values(const struct match_table *table, struct rows *rows,
                                      const struct block *block, const molt_value *values,
                                      struct scratch *scratch, molt_error *error);

/* Carries out a STEP_NAME, on any thread. */
static inline molt_value match_table_new_id(struct match_table *table)
{
    struct typed_graph *graph = table->editor.graph;
    return molt_integer((int64_t)cluster_own_id(graph->cluster, graph->fresh++));
}

/* This rank's matches: of the root, or of all other blocks. */
uint64_t match_table_matches(const struct match_table *table, bool nested);

size_t match_table_bytes(const struct match_table *table);

/* Drops what was recorded since the last mark. */
void match_table_mark(struct match_table *table);
void match_table_rewind(struct match_table *table);

#endif
