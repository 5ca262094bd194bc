#include "core/rewrite/match/searcher.h"

#include "core/graph/store/stopping.h"
#include "support/error.h"

#include <stdlib.h>

#define WORK_BETWEEN_POLLS 32768

#define ROWS_4(first) (first), (first) + 1, (first) + 2, (first) + 3
#define ROWS_16(first) ROWS_4(first), ROWS_4((first) + 4), ROWS_4((first) + 8), ROWS_4((first) + 12)
#define ROWS_64(first)                                                                             \
    ROWS_16(first), ROWS_16((first) + 16), ROWS_16((first) + 32), ROWS_16((first) + 48)

const frame_row all_rows[] = {ROWS_64(0), ROWS_64(64), ROWS_64(128), ROWS_64(192)};
_Static_assert(FRAME_ROWS == 256, "all_rows is complete");

void searcher_reset(struct searcher *searcher, struct matcher *matcher, struct query *query)
{
    searcher->matcher = matcher;
    searcher->graph = matcher->graph;
    searcher->query = query;
    searcher->rule = query->plan->rule;
    searcher->work = searcher->count = searcher->stacked = searcher->cursors = searcher->page = 0;
    searcher->budget = UINT64_MAX;
    searcher->keeps_order =
        query->plan->goal.purpose == PURPOSE_FIND || query->plan->goal.purpose == PURPOSE_LIST;
    searcher->halted = searcher->scratch.failed = false;
    searcher->status = MOLT_OK;
    query_fill(query, searcher->values);
}

void searcher_release(struct searcher *searcher)
{
    for (size_t place = 0; place < searcher->frame_count; place++) {
        struct frame *frame = searcher->frames[place];
        for (size_t variable = 0; frame && variable < MOST_VARIABLES; variable++) {
            free(frame->nodes[variable]);
            free(frame->values[variable]);
        }
        free(frame ? frame->tallies : NULL);
        free(frame);
    }
    free(searcher->frames);
    arena_release(&searcher->scratch.arena);
    free(searcher->stack);
    free(searcher->ways);
    position_cache_release(&searcher->positions);
}

void searcher_halt(struct searcher *searcher, molt_status status)
{
    searcher->halted = true;
    searcher->status = error_from_status(&searcher->error, status);
}

void searcher_poll(struct searcher *searcher)
{
    searcher->until_poll = WORK_BETWEEN_POLLS;
    if (stop_poll(graph_stop(searcher->graph->store)))
        searcher_halt(searcher, MOLT_ERROR_STOPPED);
}

void *searcher_allocate(struct searcher *searcher, size_t bytes)
{
    void *memory = calloc(1, bytes);
    if (!memory)
        searcher_halt(searcher, MOLT_ERROR_MEMORY);
    return memory;
}

struct frame *searcher_add_frame(struct searcher *searcher, size_t place)
{
    if (place >= searcher->frame_count) {
        if (!extend_zeroed(&searcher->frames, searcher->frame_count, 2 * place + 1,
                           sizeof(struct frame *))) {
            searcher_halt(searcher, MOLT_ERROR_MEMORY);
            return NULL;
        }
        searcher->frame_count = 2 * place + 1;
    }
    return searcher->frames[place] = searcher_allocate(searcher, sizeof(struct frame));
}

bool searcher_push(void *context, molt_node node)
{
    struct searcher *searcher = context;
    if (UNLIKELY(searcher->stacked == searcher->stack_capacity) &&
        !grow_array(&searcher->stack, &searcher->stack_capacity, searcher->stacked + 1,
                    sizeof node)) {
        searcher_halt(searcher, MOLT_ERROR_MEMORY);
        return false;
    }
    searcher->stack[searcher->stacked++] = node;
    return true;
}
