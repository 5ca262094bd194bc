/* Sums that are pulled from outboxes are those that messages would give. */
#include "core/bsp/cluster/shard.h"
#include "tests/core/bsp/computing.h"
#include "tests/harness.h"
#include "tests/ranks.h"

struct trial {
    molt_graph_kind kind;
    molt_combiner *combine;
    double checksums[MOST_TEST_RANKS];
};

static void add(void *sum, const void *message)
{
    molt_sum_doubles(sum, message);
}

/* From all nodes sending to few, with zeros of both signs, single messages and a changing graph. */
static void compute(molt_vertex *vertex)
{
    const uint64_t id = molt_node_name(vertex->graph, vertex->node).id;
    const uint64_t draw = hash_integer(id * 100 + vertex->superstep);
    if (vertex->message_count)
        molt_aggregate(vertex, 0,
                       (1 + *(const double *)vertex->messages) * (double)(1 + draw % 99));
    const double terms[] = {0, -0.0, 1, 2, 5};
    if (draw % (1 + vertex->superstep * vertex->superstep) == 0)
        molt_send_to_neighbors(vertex, draw % 7 ? MOLT_OUT : MOLT_IN, &terms[draw % 5]);
    if (draw % 11 == 0)
        molt_send_to_name(vertex, molt_id(id / 2), &terms[2]);
    if (draw % 97 == 0 && vertex->superstep % 2)
        molt_request(vertex,
                     &(molt_update){draw % 2 ? MOLT_ADD_EDGE : MOLT_REMOVE_NODE, false, molt_id(id),
                                    molt_id(draw % 700), 0},
                     NULL);
}

static molt_status run(struct cluster *cluster, void *context, molt_error *error)
{
    static const molt_aggregator sum = {MOLT_SUM, true};
    struct trial *trial = context;
    const molt_program program = {.message_bytes = sizeof(double),
                                  .compute = compute,
                                  .combine = trial->combine,
                                  .aggregators = &sum,
                                  .aggregator_count = 1};
    molt_graph *graph;
    molt_job *job = NULL;
    molt_status status = molt_graph_create(&graph, trial->kind);
    if (status < 0)
        return status;
    shard_graph(graph, cluster);
    struct random random = {5};
    for (size_t i = 0; status >= 0 && i < 6000; i++) {
        const molt_update update = random_update(&random, 600, true);
        status = molt_apply(graph, &update, 1, NULL);
    }
    if (status >= 0 && (status = molt_job_create(&job, graph, &program, 2, error)) >= 0) {
        molt_job_set_limit(job, 8);
        status = molt_job_run(job, error);
        trial->checksums[cluster->rank] = molt_job_aggregates(job)[0];
    }
    molt_job_destroy(job);
    molt_graph_destroy(graph);
    return status;
}

static void outboxes_agree_with_messages(void)
{
    molt_error error;
    for (unsigned variant = 0; variant < 6; variant++) {
        struct trial sent = {.kind = variant % 2, .combine = add},
                     pulled = {.kind = variant % 2, .combine = molt_sum_doubles};
        CU_ASSERT_EQUAL(on_ranks(1, run, &sent, &error), MOLT_OK);
        CU_ASSERT_EQUAL(on_ranks(1 + variant / 2, run, &pulled, &error), MOLT_OK);
        CU_ASSERT(sent.checksums[0] > 1e5 && pulled.checksums[0] == sent.checksums[0]);
    }
}

int main(void)
{
    static const struct test tests[] = {TEST(outboxes_agree_with_messages)};
    return run_tests(tests, COUNT_OF(tests));
}
