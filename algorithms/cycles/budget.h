/* For methods whose memory can grow without bound: refuse before the kernel ends the process. */
#ifndef TG_CYCLES_BUDGET_H
#define TG_CYCLES_BUDGET_H

#include "core/memory.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct tg_cycles_budget {
    uint64_t used, peak, limit; /* bytes */
    const char *holds;          /* for the message: "the paths of one window" */
} tg_cycles_budget;

/* Leaves a fifth of the available memory for the allocator's overhead. */
static inline tg_cycles_budget tg_cycles_new_budget(const char *holds) {
    return (tg_cycles_budget){0, 0, tg_memory_available() / 5 * 4, holds};
}

static inline tg_status tg_cycles_spend(tg_cycles_budget *budget, uint64_t bytes) {
    budget->used += bytes;
    budget->peak = TG_MAX(budget->peak, budget->used);
    if (budget->used <= budget->limit)
        return TG_OK;
    return tg_fail(TG_OVER_LIMIT, "out of memory: %s need more than the %" PRIu64 " MB available",
                   budget->holds, budget->limit >> 20);
}

/* tg_grow(), charged to the budget. */
static inline tg_status tg_cycles_grow(tg_cycles_budget *budget, void *array, size_t *capacity,
                                       size_t needed, size_t size) {
    size_t had = *capacity;
    TG_TRY(tg_grow(array, capacity, needed, size));
    return tg_cycles_spend(budget, (*capacity - had) * size);
}

#define TG_CYCLES_RESERVE(budget, array, capacity, needed) \
    ((needed) <= (capacity)                                \
         ? TG_OK                                           \
         : tg_cycles_grow(budget, &(array), &(capacity), needed, sizeof *(array)))

static inline void tg_cycles_refund(tg_cycles_budget *budget, void *memory, uint64_t bytes) {
    budget->used -= bytes;
    free(memory);
}

#endif
