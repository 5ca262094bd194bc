/* What jemalloc reads before main. MALLOC_CONF overrides it. */
#include <sys/resource.h>

/*
 * A graph's lists are many small blocks that are read at random, and on huge pages they take fewer
 * page faults and TLB misses.
 */
const char *malloc_conf = "thp:always";

/*
 * jemalloc keeps the addresses of memory that it has given back, and a growing graph leaves about
 * as many behind as it uses. That is free, except under `ulimit -v`, which counts addresses.
 */
static void spare_addresses(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        malloc_conf = "thp:always,retain:false";
}

/* A constructor would run after jemalloc's own. */
__attribute__((used, section(".preinit_array"))) static void (*const before_jemalloc)(void) =
    spare_addresses;
