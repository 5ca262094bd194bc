/* The built-in vertex programs, as LDBC Graphalytics defines them, each with its settings. */
#ifndef MOLT_CORE_BSP_PROGRAMS_COMPUTATION_H
#define MOLT_CORE_BSP_PROGRAMS_COMPUTATION_H

#include "core/bsp/programs/name_order.h"
#include "core/graph/ignored.h"

#include <molt/job.h>
#include <stdio.h>

enum setting {
    SETTING_SOURCE = 1, /* required by the algorithms that take it */
    SETTING_TARGET = 2,
    SETTING_ITERATIONS = 4,
    SETTING_DAMPING = 8,
    SETTING_TOLERANCE = 16,
    SETTING_WEIGHTED = 32
};

struct computation;

struct algorithm {
    const char *summary;
    unsigned settings; /* those that it takes */
    bool uses_weights; /* always; others may under SETTING_WEIGHTED */
    unsigned ignores;  /* of enum ignored */
    molt_program program;

    /* Optional. Fits the computation's program to its settings. */
    void (*configure)(struct computation *computation);

    /*
     * NULL where a node's value begins with a double, which is the result. Otherwise the result is
     * a node: this makes the computation's `order`, and gives that node's place in it, by node.
     */
    molt_status (*label)(struct computation *computation, const molt_job *job,
                         const uint32_t **labels);
};

extern const struct algorithm bfs_algorithm, sssp_algorithm, pagerank_algorithm, wcc_algorithm,
    cdlp_algorithm, lcc_algorithm;

/* NULL past the end. An algorithm's name is its program's. */
const struct algorithm *algorithm_at(size_t index);

/* Fails with MOLT_ERROR_ARGUMENT and a message that offers the nearest name. */
molt_status algorithm_find(const char *name, const struct algorithm **algorithm, molt_error *error);

struct computation_settings {
    unsigned given;              /* the others take their defaults */
    const char *source, *target; /* not copied */
    uint64_t iterations;
    double damping, tolerance;
};

static inline bool algorithm_uses_weights(const struct algorithm *algorithm,
                                          struct computation_settings settings)
{
    return algorithm->uses_weights || settings.given & SETTING_WEIGHTED;
}

/* Of enum ignored. */
static inline unsigned algorithm_ignores(const struct algorithm *algorithm,
                                         struct computation_settings settings)
{
    return algorithm->ignores & ~(settings.given & SETTING_WEIGHTED ? IGNORES_WEIGHTS : 0U);
}

/*
 * Fails with MOLT_ERROR_ARGUMENT on a setting that is missing, out of range or of no use. The
 * message puts `prefix` before its name.
 */
molt_status algorithm_check(const struct algorithm *algorithm, struct computation_settings settings,
                            const char *prefix, molt_error *error);

/* `program` points back to it, so it must not be copied. */
struct computation {
    const struct algorithm *algorithm;
    struct computation_settings settings;
    molt_program program;
    char settings_text[1024];

    /* What the master works out for the graph of the moment. */
    bool is_checked;
    molt_node source, target; /* MOLT_NO_NODE on the ranks that do not own them */
    struct name_order order;

    csv_cell_writer *write_name;
};

/* Fails as algorithm_check does. */
molt_status computation_init(struct computation *computation, const struct algorithm *algorithm,
                             struct computation_settings settings, molt_error *error);

void computation_release(struct computation *computation);

/* Fails with MOLT_ERROR_INPUT on a graph without the source or target. */
molt_status computation_check_ends(const struct computation *computation, const molt_graph *graph,
                                   molt_error *error);

/* The same, and also on a weight that the program cannot take. It may read every edge. */
molt_status computation_check(const struct computation *computation, const molt_graph *graph,
                              molt_error *error);

/* A master that checks the graph and each change to it, and sets `source` and `target`. */
molt_status computation_master(molt_master *master);

/* Writes `node,value` and a row for every node. The caller checks the stream, which is NULL on all
 * ranks but the first. */
molt_status computation_write(struct computation *computation, const molt_job *job, FILE *stream,
                              csv_cell_writer *write_name, molt_error *error);

/* Writes the values of molt_compute, for a job that is not spread. Fails as name_order_make does.
 */
molt_status computation_values(struct computation *computation, const molt_job *job,
                               double *values);

#endif
