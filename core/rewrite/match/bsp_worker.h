/*
 * The BSP executor. Each node has one partition for its home, which alone reads its lists, type and
 * attributes. A partial match is extended in place until a step needs a node from elsewhere, and is
 * then sent there. Its nodes are held as ids.
 */
#ifndef MOLT_CORE_REWRITE_MATCH_BSP_WORKER_H
#define MOLT_CORE_REWRITE_MATCH_BSP_WORKER_H

#include "core/bsp/cluster/transport.h"
#include "core/rewrite/match/matcher.h"

/* A partial match that waits for the tally of a nested search. */
struct waiting {
    struct tally tally;
    const struct plan_step *step;
    uint64_t deadline; /* the superstep by which every answer has come, or 0 once it has gone on */
    uint64_t ticket;   /* of the search that it lies in itself */
    struct unpacker variables;
};

/* What a partition has done in one superstep, and so what is summed at the barrier. */
enum figure {
    FIGURE_PARTIAL_MATCHES, /* sent, or waiting */
    FIGURE_BYTES,
    FIGURE_WORK,
    FIGURE_OVERFLOWS,
    FIGURE_FOUND_ENOUGH,
    FIGURES
};

struct bsp_worker {
    _Alignas(THREAD_POOL_APART) struct bsp_search *search;
    const struct typed_graph *graph;
    unsigned index; /* of its partition, among all */
    uint64_t figures[FIGURES];
    uint64_t next_poll; /* by FIGURE_WORK, in which the links of bridges do not count */
    unsigned bridges;
    bool halted;
    molt_status status;
    struct scratch scratch;
    struct position_cache positions;

    struct byte_buffer seeds; /* the partial matches that have reached a step that splits */

    /* Of this wave. */
    uint64_t count;
    struct byte_buffer found; /* matches to be visited */
    struct waiting *waiting;
    size_t waiting_count, waiting_capacity, first_waiting, still_waiting;
    struct arena waiting_variables;
    struct byte_buffer packing;
    struct map ways; /* by a bridge's token and a node, how often it was reached */
    struct heap heap;
    uint64_t tokens, bytes;

    molt_value values[MOST_VARIABLES];
    molt_error error;
};

struct bsp_search {
    struct matcher *matcher;
    struct query *query;
    struct bsp_worker *workers; /* this rank's */
    unsigned partitions;        /* how many those are */

    /* Strings of a partial match lie in its message, so a superstep writes where none reads. */
    struct transport transports[2], *sending;
    unsigned shift; /* runs of ids that differ only in so many low bits have one home */

    uint64_t superstep; /* of this wave, from 0 */
    size_t begin, end;  /* its segment of node numbers; empty while the seeds are sought */
    uint64_t budget;    /* of bytes, for one partition in this wave */
};

/* One superstep of one partition. */
void bsp_worker_compute(struct bsp_worker *worker);

#endif
