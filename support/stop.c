#include "support/stop.h"

bool stop_poll(struct stop *stop)
{
    if (stop && !stop_is_heard(stop) && pthread_equal(stop->asker, pthread_self()) &&
        !stop->goes_on(stop->context))
        atomic_store_explicit(&stop->is_heard, true, memory_order_relaxed);
    return stop_is_heard(stop);
}
