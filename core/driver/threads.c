/* The kernel may start two threads on one processor and leave them there for milliseconds, each
 * spinning at a barrier while the other waits to run. That would swamp a short solve. */
#include "core/driver/execution.h"

#include <sched.h>

/* Moves the calling thread to an allowed processor outside `taken`, without pinning it there. */
static size_t move_to_free_cpu(size_t current, const cpu_set_t *taken) {
    cpu_set_t allowed, only;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return current;
    for (size_t step = 1; step < CPU_SETSIZE; step++) {
        size_t cpu = (current + step) % CPU_SETSIZE;
        if (!CPU_ISSET(cpu, &allowed) || CPU_ISSET(cpu, taken))
            continue;
        CPU_ZERO(&only);
        CPU_SET(cpu, &only);
        sched_setaffinity(0, sizeof only, &only);
        sched_setaffinity(0, sizeof allowed, &allowed);
        return cpu;
    }
    return current;
}

void tg_spread_threads(void) {
    cpu_set_t taken;
    CPU_ZERO(&taken);
#pragma omp parallel
#pragma omp critical(tg_spread_threads)
    {
        int current = sched_getcpu();
        size_t cpu = current < 0 ? 0 : (size_t)current;
        if (CPU_ISSET(cpu, &taken))
            cpu = move_to_free_cpu(cpu, &taken);
        CPU_SET(cpu, &taken);
    }
}
