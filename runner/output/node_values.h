/* The metrics' values for each node of a graph and its degree distribution, and both as CSV. */
#ifndef MOLT_RUNNER_OUTPUT_NODE_VALUES_H
#define MOLT_RUNNER_OUTPUT_NODE_VALUES_H

#include "runner/plan/plan.h"
#include "support/stop.h"
#include "support/text.h"

#include <stdio.h>

struct named_node {
    molt_name name;
    molt_node node;
};

struct node_table_column {
    const struct node_column *type;
    struct metric_value *values; /* by molt_node */
};

/* The names belong to the graph. All zeros is empty. */
struct node_values {
    struct named_node *nodes; /* integers in rising order, then texts by their bytes */
    size_t node_count;
    struct node_table_column *columns;
    size_t column_count, column_capacity;
    uint64_t *degree_counts;
    size_t degree_limit;
    struct stop *stop; /* the graph's, which ends node_values_write_nodes early */
};

enum node_values_use {
    NODES_AT_THE_END, /* with the degree distribution */
    NODES_FOR_SERIES, /* with in- and out-degrees beside a directed graph's degrees */
    NODES_FOR_RANKING /* in no order, and without the groups that are labelled anew each time */
};

/*
 * `sets` has a set for each of the plan's metrics. This is a writer of the graph. Whether it fails
 * or not, the caller releases the values.
 */
molt_status node_values_collect(struct node_values *values, const struct plan *plan,
                                molt_graph *graph, struct metric_set *const *sets,
                                enum node_values_use use, molt_error *error);
void node_values_release(struct node_values *values);

/* Writes the places in `nodes` of the highest, from the first on and by name on a tie, and counts
 * them. */
size_t node_values_top(const struct node_values *values, const struct node_table_column *column,
                       size_t most, size_t *top);

/* These two write a comma before each column, and end the row. */
void node_values_write_headings(const struct node_values *values, FILE *stream);
void node_values_write_cells(const struct node_values *values, molt_node node, FILE *stream);

void node_values_write_nodes(const struct node_values *values, FILE *stream);
void node_values_write_degrees(const struct node_values *values, FILE *stream);

#endif
