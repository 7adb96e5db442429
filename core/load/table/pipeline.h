/* Work in three stages, of which only the middle one may run on several items at once. */
#ifndef TG_LOAD_PIPELINE_H
#define TG_LOAD_PIPELINE_H

#include <stdbool.h>
#include <stddef.h>

enum {
    TG_MOST_PIPELINE_THREADS = 16,
    TG_PIPELINE_SLOTS = 2 * TG_MOST_PIPELINE_THREADS
};

/* An item stays in one slot, below TG_PIPELINE_SLOTS, through all its stages. */
typedef struct tg_stages {
    bool (*fetch)(void *context, size_t slot); /* false if this item is the last */
    void (*process)(void *context, size_t slot);
    bool (*finish)(void *context, size_t slot); /* in the order fetched; false stops all */
} tg_stages;

void tg_run_pipeline(const tg_stages *stages, void *context, int threads);

#endif
