#include "support/stop.h"

#include "support/thread_pool.h"
#include "tests/harness.h"

#include <sched.h>

struct waiting {
    struct stop stop;
    pthread_t caller;
    atomic_bool helper_has_begun;
    atomic_uint calls, calls_elsewhere;
};

static bool goes_on_twice(void *context)
{
    struct waiting *waiting = context;
    waiting->calls_elsewhere += !pthread_equal(waiting->caller, pthread_self());
    return ++waiting->calls != 3;
}

/* The helper's chunk ends only by a stop, and the caller's chunks never poll. */
static bool work(void *context, unsigned worker, size_t begin, size_t end)
{
    (void)begin;
    (void)end;
    struct waiting *waiting = context;
    if (worker)
        waiting->helper_has_begun = true;
    while (worker ? !stop_poll(&waiting->stop) : !waiting->helper_has_begun)
        sched_yield();
    return true;
}

static void a_caller_that_waits_still_stops_its_helpers(void)
{
    struct thread_pool *pool;
    CU_ASSERT_FATAL(thread_pool_create(&pool, 2) == MOLT_OK);
    struct waiting waiting = {.stop = stop_asking(goes_on_twice, &waiting),
                              .caller = pthread_self()};
    thread_pool_for_polling(pool, 0, 2, 1, work, &waiting, &waiting.stop);
    thread_pool_destroy(pool);
    CU_ASSERT(stop_is_heard(&waiting.stop) && stop_poll(&waiting.stop));
    CU_ASSERT(waiting.calls == 3 && !waiting.calls_elsewhere);
    CU_ASSERT(!stop_poll(NULL) && !stop_is_heard(NULL));
}

int main(void)
{
    static const struct test tests[] = {TEST(a_caller_that_waits_still_stops_its_helpers)};
    return run_tests(tests, COUNT_OF(tests));
}
