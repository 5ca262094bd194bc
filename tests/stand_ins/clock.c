/*
 * A stand-in for the system's clock, which moves on by 0.1 ms at each reading. A graph decides on
 * swaps by the time that has passed, so a program that is linked with this file makes the same
 * swaps in every run, however slow or busy the machine is.
 */
#include <stdatomic.h>
#include <time.h>

enum {
    READINGS_PER_SECOND = 10000,
    NANOSECONDS_PER_READING = 100000
};

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's are reserved. */
int clock_gettime(clockid_t which, struct timespec *now)
{
    static atomic_long readings;
    (void)which;
    const long reading = ++readings;
    now->tv_sec = reading / READINGS_PER_SECOND;
    now->tv_nsec = reading % READINGS_PER_SECOND * NANOSECONDS_PER_READING;
    return 0;
}
