/*
 * What has started threads can be used and destroyed in a forked child. The thread sanitizer allows
 * no new threads there, so these tests are apart from those of the pool.
 */
#include "support/thread_pool.h"
#include "tests/core/rewrite/modelling.h"

#include <molt/molt.h>

#include <glob.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    THREADS = 3,
    NODES = 20000,
    SECONDS_UNTIL_HUNG = 60
};

struct subject {
    void *object;
    bool (*use)(void *object); /* on the threads; says whether the result is right */
    void (*destroy)(void *object);
};

static size_t thread_count(void)
{
    glob_t threads;
    size_t count = glob("/proc/self/task/*", 0, NULL, &threads) == 0 ? threads.gl_pathc : 0;
    globfree(&threads);
    return count;
}

/* The calling thread is always one of them. */
static size_t count_awake(void)
{
    glob_t files;
    size_t awake = 0;
    const bool found = glob("/proc/self/task/*/stat", 0, NULL, &files) == 0;
    for (size_t i = 0; found && i < files.gl_pathc; i++) {
        char state = 'S';
        FILE *file = fopen(files.gl_pathv[i], "re");
        if (!file)
            continue;
        awake += fscanf(file, "%*s (%*[^)]) %c", &state) == 1 && state != 'S';
        fclose(file);
    }
    globfree(&files);
    return awake;
}

static void let_workers_fall_asleep(void)
{
    do
        nanosleep(&(struct timespec){.tv_nsec = 50000000}, NULL);
    while (count_awake() > 1);
}

static pid_t start_child(void)
{
    fflush(NULL);
    pid_t child = fork();
    if (child == 0)
        alarm(SECONDS_UNTIL_HUNG);
    return child;
}

static bool succeeds(pid_t child)
{
    int status;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

/* Children end through exit, so that the address sanitizer looks for leaks. */
static bool child_destroys(const struct subject *subject)
{
    pid_t child = start_child();
    if (child == 0) {
        subject->destroy(subject->object);
        exit(thread_count() != 1);
    }
    return succeeds(child);
}

static bool child_goes_on(const struct subject *subject)
{
    pid_t child = start_child();
    if (child == 0) {
        bool fine = subject->use(subject->object) && thread_count() >= THREADS;
#ifdef MOLT_SANITIZED
        /* A thread that is still starting may hold the lock that a child's leak check needs. */
        let_workers_fall_asleep();
#endif
        fine = fine && child_destroys(subject);
        subject->destroy(subject->object);
        exit(!fine);
    }
    return succeeds(child);
}

static void assert_survives_forks(struct subject subject)
{
    CU_ASSERT(subject.use(subject.object));
    CU_ASSERT(thread_count() >= THREADS);
    /* Workers that have gone to sleep leave their mark in a condition variable. */
    let_workers_fall_asleep();
    CU_ASSERT(child_destroys(&subject));
    CU_ASSERT(child_goes_on(&subject));
    CU_ASSERT(subject.use(subject.object));
    subject.destroy(subject.object);
}

/* Returns only once every worker is in it. */
static bool meet(void *context, unsigned worker, size_t begin, size_t end)
{
    atomic_uint *arrived = context;
    atomic_fetch_or(arrived, 1U << worker);
    while (atomic_load(arrived) != (1U << THREADS) - 1)
        sched_yield();
    return begin < end;
}

static bool use_pool(void *pool)
{
    atomic_uint arrived = 0;
    return thread_pool_for(pool, 0, THREADS, 1, meet, &arrived) == THREADS;
}

static void destroy_pool(void *pool)
{
    thread_pool_destroy(pool);
}

static void a_pool_survives(void)
{
    struct thread_pool *pool;
    CU_ASSERT_FATAL(thread_pool_create(&pool, THREADS) == MOLT_OK);
    assert_survives_forks((struct subject){pool, use_pool, destroy_pool});
}

/* Adds a ring of new nodes. */
static bool use_graph(void *graph)
{
    static molt_update updates[NODES];
    size_t first = molt_node_count(graph);
    for (size_t i = 0; i < NODES; i++)
        updates[i] = (molt_update){.kind = MOLT_ADD_EDGE,
                                   .source = molt_id(first + i),
                                   .target = molt_id(first + (i + 1) % NODES)};
    return molt_apply(graph, updates, NODES, NULL) >= 0 && molt_edge_count(graph) == first + NODES;
}

static void destroy_graph(void *graph)
{
    molt_graph_destroy(graph);
}

static molt_graph *new_graph(unsigned threads)
{
    molt_graph *graph;
    CU_ASSERT_FATAL(molt_graph_create(&graph, MOLT_UNDIRECTED) == MOLT_OK);
    CU_ASSERT(molt_set_threads(graph, threads) == MOLT_OK);
    CU_ASSERT(use_graph(graph));
    return graph;
}

static void a_graph_survives(void)
{
    assert_survives_forks((struct subject){new_graph(THREADS), use_graph, destroy_graph});
}

/* The graph under the metrics or the job. It has no threads of its own. */
static molt_graph *rings;

static bool use_metrics(void *metrics)
{
    static double ranks[4 * NODES];
    if (!use_graph(rings) || molt_metrics_update(metrics, NULL) < 0 ||
        molt_metrics_node_values(metrics, "pagerank", ranks, NULL) < 0)
        return false;
    size_t nodes = molt_node_count(rings);
    double share = ranks[nodes - 1] * (double)nodes;
    return share > 0.999 && share < 1.001;
}

static void destroy_metrics(void *metrics)
{
    molt_metrics_destroy(metrics);
    molt_graph_destroy(rings);
}

static void metrics_survive(void)
{
    molt_metrics *metrics;
    rings = new_graph(1);
    CU_ASSERT_FATAL(molt_metrics_create(&metrics, rings) == MOLT_OK);
    CU_ASSERT(molt_metrics_set_threads(metrics, THREADS) == MOLT_OK);
    CU_ASSERT(molt_metrics_add(metrics, "pagerank,assortativity", NULL) == MOLT_OK);
    assert_survives_forks((struct subject){metrics, use_metrics, destroy_metrics});
}

static void count_supersteps(molt_vertex *vertex)
{
    ++*(uint64_t *)vertex->value;
}

static bool use_job(void *job)
{
    uint64_t before = *(const uint64_t *)molt_job_value(job, 0);
    bool fine = molt_job_step(job, NULL) >= 0;
    for (molt_node node = 0; node < NODES; node++)
        fine = fine && *(const uint64_t *)molt_job_value(job, node) == before + 1;
    return fine;
}

static void destroy_job(void *job)
{
    molt_job_destroy(job);
    molt_graph_destroy(rings);
}

static void a_job_survives(void)
{
    static const molt_program program = {
        .name = "count", .value_bytes = sizeof(uint64_t), .compute = count_supersteps};
    molt_job *job;
    rings = new_graph(1);
    CU_ASSERT_FATAL(molt_job_create(&job, rings, &program, THREADS, NULL) == MOLT_OK);
    CU_ASSERT_FATAL(molt_job_step(job, NULL) >= 0);
    assert_survives_forks((struct subject){job, use_job, destroy_job});
}

static bool use_model(void *model)
{
    return matches_of(model, "Pair") == (uint64_t)NODES - 1;
}

static void destroy_model(void *model)
{
    molt_model_destroy(model);
}

static void a_model_survives(void)
{
    molt_model *model =
        model_of("node N { link -> N }\nrule Pair { match a: N -link-> b: N }", NULL);
    CU_ASSERT(molt_model_set_option(model, MOLT_OPTION_THREADS, THREADS) == MOLT_OK);
    for (uint64_t id = 0; id < NODES; id++) {
        molt_model_add_node(model, molt_id(id), "N", NULL);
        if (id)
            molt_model_add_edge(model, molt_id(id - 1), "link", molt_id(id), NULL);
    }
    assert_survives_forks((struct subject){model, use_model, destroy_model});
}

int main(void)
{
    static const struct test tests[] = {
        TEST(a_pool_survives), TEST(a_graph_survives), TEST(metrics_survive),
        TEST(a_job_survives),  TEST(a_model_survives),
    };
    return run_tests(tests, COUNT_OF(tests));
}
