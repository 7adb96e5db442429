/* A thread that is ahead leaves its item for whoever finishes the one before, rather than wait:
 * in a virtual machine, waking a thread can take longer than an item does. */
#include "core/load/table/pipeline.h"

#include "core/memory.h"

#include <pthread.h>
#include <stdint.h>

enum {
    TRIES_BEFORE_SLEEP = 20000
};

typedef struct pipeline {
    const tg_stages *stages;
    void *context;
    size_t slots;

    pthread_mutex_t fetching; /* guards the next two */
    uint64_t fetched;
    bool has_fetched_all;

    pthread_mutex_t state; /* guards the rest */
    pthread_cond_t slot_freed;
    uint64_t finished;
    bool is_ready[TG_PIPELINE_SLOTS], is_finishing, is_stopped;
} pipeline;

static void lock(pthread_mutex_t *mutex) {
    for (int i = 0; i < TRIES_BEFORE_SLEEP; i++)
        if (pthread_mutex_trylock(mutex) == 0)
            return;
    pthread_mutex_lock(mutex);
}

static bool wait_for_slot(pipeline *line) {
    lock(&line->state);
    while (line->fetched - line->finished == line->slots && !line->is_stopped)
        pthread_cond_wait(&line->slot_freed, &line->state);
    bool goes_on = !line->is_stopped;
    pthread_mutex_unlock(&line->state);
    return goes_on;
}

static bool fetch_item(pipeline *line, size_t *slot) {
    lock(&line->fetching);
    bool has_item = !line->has_fetched_all && wait_for_slot(line);
    if (has_item) {
        *slot = line->fetched++ % line->slots;
        line->has_fetched_all = !line->stages->fetch(line->context, *slot);
    }
    pthread_mutex_unlock(&line->fetching);
    return has_item;
}

static void hand_in(pipeline *line, size_t slot) {
    lock(&line->state);
    line->is_ready[slot] = true;
    while (!line->is_finishing && !line->is_stopped &&
           line->is_ready[slot = line->finished % line->slots]) {
        line->is_finishing = true;
        pthread_mutex_unlock(&line->state);
        bool goes_on = line->stages->finish(line->context, slot);
        lock(&line->state);
        line->is_finishing = line->is_ready[slot] = false;
        line->is_stopped = !goes_on;
        line->finished++;
        pthread_cond_signal(&line->slot_freed);
    }
    pthread_mutex_unlock(&line->state);
}

void tg_run_pipeline(const tg_stages *stages, void *context, int threads) {
    threads = TG_MIN(threads, TG_MOST_PIPELINE_THREADS);
    pipeline line = {.stages = stages,
                     .context = context,
                     .slots = 2 * (size_t)threads - (threads == 1),
                     .fetching = PTHREAD_MUTEX_INITIALIZER,
                     .state = PTHREAD_MUTEX_INITIALIZER,
                     .slot_freed = PTHREAD_COND_INITIALIZER};
#pragma omp parallel num_threads(threads)
    for (size_t slot; fetch_item(&line, &slot);) {
        stages->process(context, slot);
        hand_in(&line, slot);
    }
}
