/*
 * Vertex programs, in the bulk-synchronous model of Pregel.
 *
 * A job runs a program on a graph in supersteps. In each, every active node computes once, on one
 * of the job's threads. What it sends, aggregates and requests takes effect at the barrier that
 * follows, where the graph may also swap its backends. A node is active until it votes to halt, and
 * again when it gets a message. A superstep takes time in proportion to its active nodes and its
 * messages.
 *
 * A job takes one call at a time, except for molt_job_submit. Calls on a vertex are for the thread
 * that computes it, and take constant time for each message or request.
 */
#ifndef MOLT_JOB_H
#define MOLT_JOB_H

#include <molt/graph.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What an update from outside the program did to the graph. The kinds are bits of a set. */
typedef enum molt_change_kind {
    MOLT_NODE_ADDED = 1,
    MOLT_NODE_REMOVED = 2,
    MOLT_NODE_REWEIGHTED = 4,
    MOLT_EDGE_ADDED = 8,
    MOLT_EDGE_REMOVED = 16,
    MOLT_EDGE_LIGHTER = 32,
    MOLT_EDGE_HEAVIER = 64
} molt_change_kind;

typedef struct molt_change {
    molt_change_kind kind;
    molt_node source, target; /* both the same for a node */
} molt_change;

/* A node's view of a superstep. It lasts for one call. Later versions may add fields at the end. */
typedef struct molt_vertex {
    const molt_graph *graph;
    void *context;            /* the program's, shared by all threads */
    uint64_t superstep;       /* from 0, and from 0 again after a restart */
    const double *aggregates; /* as the last barrier and the master left them */
    molt_node node;
    void *value;    /* the node's own, to read and write */
    void *messages; /* its own too: side by side, in no promised order; at most one if combined */
    size_t message_count;
    const molt_change *changes; /* those from outside, since the last superstep, that touch it */
    size_t change_count;
} molt_vertex;

/*
 * These copy what they are given. If memory runs out, the superstep fails at its barrier. A message
 * to a number that is not a node is dropped; one to a name that is not goes to the resolver.
 */
void molt_send(molt_vertex *vertex, molt_node target, const void *message);
void molt_send_to_neighbors(molt_vertex *vertex, molt_direction direction, const void *message);
void molt_send_to_name(molt_vertex *vertex, molt_name target, const void *message);
void molt_aggregate(molt_vertex *vertex, size_t aggregator, double value);
void molt_vote_to_halt(molt_vertex *vertex);

/*
 * Asks for an update at the barrier. `value` is that of an added node, or NULL for the initial one.
 * Whatever order they were asked in, edges are removed first, then the resolver settles which nodes
 * exist, and then edges are added and weights are set. Of several weights, the greatest wins.
 */
void molt_request(molt_vertex *vertex, const molt_update *update, const void *value);

/* Fails the job at the barrier, with MOLT_ERROR_INPUT and this message. */
void molt_fail_job(molt_vertex *vertex, const char *message);

/* The master's view, before each superstep. Later versions may add fields at the end. */
typedef struct molt_master {
    const molt_graph *graph;
    void *context;
    uint64_t superstep;
    double *aggregates;         /* it may change them */
    const molt_change *changes; /* all from outside since the last superstep, in order */
    size_t change_count;
    molt_error *error;   /* never NULL */
    uint64_t node_count; /* on all ranks, if the graph is spread */
} molt_master;

/* What one superstep asked concerning one name. Later versions may add fields at the end. */
typedef struct molt_requests {
    molt_name name;
    bool exists;
    size_t removals, additions;
    const void *values; /* one per addition, side by side, ascending by their bytes */
    size_t edges;       /* to be added at this name */
    size_t messages;    /* sent to it by name */
} molt_requests;

typedef enum molt_resolution {
    MOLT_ABSENT,  /* it is removed, or not made; its messages and new edges are dropped */
    MOLT_PRESENT, /* it stays, or is made */
    MOLT_RENEWED  /* it is made anew, without its old edges */
} molt_resolution;

typedef enum molt_reduction {
    MOLT_SUM,
    MOLT_MIN,
    MOLT_MAX
} molt_reduction;

typedef struct molt_aggregator {
    molt_reduction reduction;
    bool persistent; /* it goes on from its last value, where a regular one starts anew */
} molt_aggregator;

/* Folds `message` into `sum`. It must be associative and commutative. */
typedef void molt_combiner(void *sum, const void *message);

/* These run faster than the same function of your own, because they are inlined. */
void molt_sum_doubles(void *sum, const void *message);
void molt_min_doubles(void *sum, const void *message);
void molt_min_uint64s(void *sum, const void *message);

/*
 * A program in which each node ends with the least value that can reach it, such as a distance. You
 * give the rule, and the job sends the messages: it spreads the least values first, does not wait
 * for a barrier within a rank, and after a removal resets only the nodes that depended on the edge.
 *
 * Set `start`, and values are doubles that travel along out-edges. Or set `label` alone, and each
 * node gets the least uint64_t of its weak component, in supersteps that do not grow with the
 * diameter. Any thread may call `extend`. The other two must give the same for a node each time.
 */
typedef struct molt_relaxation {
    /* A node's value by itself, from 0 to INFINITY. */
    double (*start)(const molt_graph *graph, molt_node node, void *context);

    /*
     * What a value becomes along an edge; NULL adds the weight. It must not fall as `value` rises,
     * and a result below `value` fails the job.
     */
    double (*extend)(double value, double weight);

    bool by_hops; /* every edge weighs 1, and values travel one edge in a superstep */

    /* Below 2^63, and different for each name. It must follow from the name alone. */
    uint64_t (*label)(const molt_graph *graph, molt_node node, void *context);
} molt_relaxation;

/* Leave what you do not need zero. */
typedef struct molt_program {
    const char *name;     /* for the profile */
    const char *settings; /* a checkpoint is resumed only under the same name and settings */
    size_t value_bytes, message_bytes; /* plain data, at most 65,536 bytes each */
    const void *initial_value;         /* NULL for zeros */
    void *context;

    void (*compute)(molt_vertex *vertex);
    molt_combiner *combine;

    /* Returns MOLT_OK to go on, MOLT_UNCHANGED to halt the job, or a failure. */
    molt_status (*master)(molt_master *master);

    const molt_aggregator *aggregators;
    size_t aggregator_count;

    /*
     * Settles a name that was asked to be added or removed, or that is missing. `value` holds the
     * node's value, or the initial one, and is kept unless the result is MOLT_ABSENT. By default a
     * removal wins, unless there is also an addition, which renews the node; a missing node is
     * made; and a node that is made or renewed takes the first of `values`.
     */
    molt_resolution (*resolve)(const molt_requests *requests, void *value, void *context);

    /*
     * The kinds of outside change after which the program can go on from its values, with the nodes
     * that they touch active. After any other kind, or once it was halted by its master or its
     * limit, it starts again from its initial values.
     */
    unsigned resumes_after;

    /*
     * In place of `compute`, its messages and its initial value. It can go on after every kind of
     * change, though it starts again where that is cheaper.
     */
    const molt_relaxation *relaxation;

    /* Must be zero. Later versions take their new fields from here. */
    void *reserved[7];
} molt_program;

typedef struct molt_job molt_job;

/*
 * The graph, and whatever the program points to, must outlive the job. Between calls on the job the
 * graph may be read and updated as usual. Fails with MOLT_ERROR_ARGUMENT or MOLT_ERROR_MEMORY.
 */
molt_status molt_job_create(molt_job **job, molt_graph *graph, const molt_program *program,
                            unsigned threads, molt_error *error);

/* NULL is allowed. */
void molt_job_destroy(molt_job *job);

/* Halts the job after that many supersteps from its start or its last outside change; 0 for never.
 */
void molt_job_set_limit(molt_job *job, uint64_t supersteps);

/*
 * Takes in outside changes and runs one superstep, which is a writer of the graph and ends a batch.
 * Returns MOLT_UNCHANGED if the job has settled. After a failure, every later step fails alike.
 */
molt_status molt_job_step(molt_job *job, molt_error *error);

/* Steps until the job has settled, and then returns MOLT_OK. */
molt_status molt_job_run(molt_job *job, molt_error *error);

/*
 * Hands in updates, which are copied and applied together before the next step. It is the one call
 * that any thread may make at any time. Fails with MOLT_ERROR_ARGUMENT or MOLT_ERROR_MEMORY.
 */
molt_status molt_job_submit(molt_job *job, const molt_update *updates, size_t count);

/* A node's value, until the next step or update, or NULL if it is no node. */
const void *molt_job_value(const molt_job *job, molt_node node);

/* One per aggregator, as of the last barrier. */
const double *molt_job_aggregates(const molt_job *job);

/* Later versions may add fields at the end. */
typedef struct molt_superstep {
    uint64_t number; /* how many the job has run, through restarts and resumptions */
    double seconds;
    uint64_t active;   /* nodes that computed */
    uint64_t messages; /* sent, before combining */
    uint64_t bytes;    /* handed to the transport, after combining */
    uint64_t swaps;
    uint64_t changes; /* from outside, taken in before it */
    bool restarted;   /* because of those */
} molt_superstep;

/* The last superstep, or zeros before the first. It belongs to the job, and each step rewrites it.
 */
const molt_superstep *molt_job_last_superstep(const molt_job *job);

/*
 * Saves the job to a folder, which is made if need be, after every `every` supersteps. The last two
 * checkpoints are kept, and a crash at any moment leaves them whole. Call it before the first step.
 * Fails with MOLT_ERROR_ARGUMENT, MOLT_ERROR_IO or MOLT_ERROR_MEMORY.
 */
molt_status molt_job_set_checkpoints(molt_job *job, const char *folder, uint64_t every,
                                     molt_error *error);

/*
 * Replaces the graph's content and the job's state by the newest whole checkpoint in that folder,
 * on any number of threads. Call it before the first step, with the graph as it was at the job's
 * start or at the checkpoint; another graph or program is a MOLT_ERROR_INPUT. Returns
 * MOLT_UNCHANGED if there is no whole checkpoint. Unless it fails, `error` names any damaged one,
 * or is empty.
 */
molt_status molt_job_resume(molt_job *job, molt_error *error);

#ifdef __cplusplus
}
#endif
#endif
