/* Drops the states that have no way back to the root. This is what Johnson's blocking does for a
 * search: without it, the tables could grow exponentially in a region that has few cycles. */
#ifndef TG_CYCLES_PRUNE_H
#define TG_CYCLES_PRUNE_H

#include "algorithms/cycles/fast/table.h"

/* The table's paths stand before `arc`. Nothing is dropped if a sample finds most states alive.
 * `scratch` has a word for each arc and each bit, and two more. O(states arcs / 64) time. */
void tg_cycles_prune_table(const tg_region *region, const tg_outlook *outlook, uint32_t arc,
                           tg_path_table *table, uint64_t *scratch);

#endif
