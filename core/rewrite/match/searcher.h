/*
 * One thread's part in a local search. Partial matches are rows of a frame, which has a column for
 * each variable, and a step takes a batch of such rows at once. A check drops rows from the batch.
 * A step that binds a node fills a frame of its own, with the variables that are still needed.
 *
 * A function that runs steps may overwrite the batch and its rows. When `halted` is set, all
 * return.
 */
#ifndef MOLT_CORE_REWRITE_MATCH_SEARCHER_H
#define MOLT_CORE_REWRITE_MATCH_SEARCHER_H

#include "core/rewrite/match/matcher.h"

enum {
    FRAME_ROWS = 256 /* so that the columns in use stay in the first-level cache */
};

typedef uint16_t frame_row;

/* Each step of a plan may have one. Its columns come as they are needed. */
struct frame {
    molt_node *nodes[MOST_VARIABLES];
    molt_value *values[MOST_VARIABLES];
    frame_row origins[FRAME_ROWS];
    struct tally *tallies; /* of a STEP_SEARCH, by the rows that it was given */
};

struct batch {
    struct frame *frame;
    frame_row *rows; /* ascending */
    size_t count;

    /* In a nested search, each row counts for the tally that its origin gives. */
    struct tally *tallies;
    const frame_row *origins;
};

struct searcher {
    _Alignas(THREAD_POOL_APART) struct matcher *matcher;
    const struct typed_graph *graph;
    struct query *query;
    const struct rule *rule;
    uint64_t work, budget, count;
    int64_t until_poll; /* work, over all its searches */
    unsigned page, cursors;
    bool leads, halted, keeps_order;
    molt_status status;
    struct scratch scratch;

    struct frame **frames; /* the first for the start, and then by step */
    size_t frame_count;
    molt_node *stack; /* candidates that wait */
    size_t stacked, stack_capacity;
    uint32_t *ways, ways_zero; /* for bridges: a counter by node, and a number that none is above */
    size_t ways_capacity;
    struct position_cache positions;

    molt_value values[MOST_VARIABLES]; /* the parameters, and what was last read of one row */
    molt_error error;
};

/* 0, 1, 2 and so on. */
extern const frame_row all_rows[FRAME_ROWS];

void searcher_reset(struct searcher *searcher, struct matcher *matcher, struct query *query);
void searcher_release(struct searcher *searcher);
void searcher_halt(struct searcher *searcher, molt_status status);

/* Halts the searcher if the graph's stop says so. */
void searcher_poll(struct searcher *searcher);

static inline void searcher_poll_after(struct searcher *searcher, size_t work)
{
    if (UNLIKELY((searcher->until_poll -= (int64_t)work) < 0))
        searcher_poll(searcher);
}

/* These halt the searcher when memory runs out, and then return NULL or false. */
void *searcher_allocate(struct searcher *searcher, size_t bytes);
struct frame *searcher_add_frame(struct searcher *searcher, size_t place);
bool searcher_push(void *searcher, molt_node node);

static inline struct frame *frame_at(struct searcher *searcher, size_t place)
{
    return place < searcher->frame_count && searcher->frames[place]
               ? searcher->frames[place]
               : searcher_add_frame(searcher, place);
}

static inline struct frame *frame_of(struct searcher *searcher, const struct plan_step *step)
{
    return frame_at(searcher, 1 + INDEX_IN(searcher->query->plan->steps, step));
}

static inline molt_node *node_column(struct searcher *searcher, struct frame *frame,
                                     unsigned variable)
{
    if (UNLIKELY(!frame->nodes[variable]))
        frame->nodes[variable] = searcher_allocate(searcher, FRAME_ROWS * sizeof(molt_node));
    return frame->nodes[variable];
}

static inline molt_value *value_column(struct searcher *searcher, struct frame *frame,
                                       unsigned variable)
{
    if (UNLIKELY(!frame->values[variable]))
        frame->values[variable] = searcher_allocate(searcher, FRAME_ROWS * sizeof(molt_value));
    return frame->values[variable];
}

/* Some variables as a list, without the parameters, which the searcher's values always have. */
struct inputs {
    size_t nodes, count; /* the nodes come first */
    uint8_t variables[MOST_VARIABLES];
};

static inline void inputs_list(struct inputs *inputs, const struct rule *rule, variable_set set)
{
    inputs->count = 0;
    for (variable_set nodes = set & rule->node_variables; nodes;)
        inputs->variables[inputs->count++] = (uint8_t)take_first(&nodes);
    inputs->nodes = inputs->count;
    for (set &= ~(rule->node_variables | rule->parameters); set;)
        inputs->variables[inputs->count++] = (uint8_t)take_first(&set);
}

/* Gives the searcher's values those of one row. A node stands for its id. */
static ALWAYS_INLINE molt_value *read_row(struct searcher *searcher, const struct inputs *inputs,
                                          const struct frame *frame, size_t row)
{
    const uint8_t *variable = inputs->variables;
    for (; variable < inputs->variables + inputs->nodes; variable++)
        searcher->values[*variable] =
            molt_integer((int64_t)typed_id(searcher->graph, frame->nodes[*variable][row]));
    for (; variable < inputs->variables + inputs->count; variable++)
        searcher->values[*variable] = frame->values[*variable][row];
    return searcher->values;
}

/* Runs the plan from that step on. */
void searcher_run(struct searcher *searcher, const struct plan_step *step, struct batch *batch);

#endif
