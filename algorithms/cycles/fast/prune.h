/* Drops the states that have no way back to the root. This is what Johnson's blocking does for a
 * search: without it, the tables could grow exponentially in a region that has few cycles. */
#ifndef TG_CYCLES_PRUNE_H
#define TG_CYCLES_PRUNE_H

#include "algorithms/cycles/fast/table.h"

/* One thread's room for pruning. Starts zeroed; free `words`. */
typedef struct tg_pruner {
    uint64_t *words;
    size_t capacity;
} tg_pruner;

/* The table's paths stand before `arc`. Nothing is dropped from a small table, or if a sample finds
 * most states alive. O(states arcs / 64) time. */
tg_status tg_cycles_prune_table(tg_pruner *pruner, const tg_region *region,
                                const tg_outlook *outlook, uint32_t arc, tg_path_table *table);

#endif
