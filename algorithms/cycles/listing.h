/* Where tg_cycles_emit() sends cycles: a block of fixed size that is checked, digested and printed
 * each time it fills. The check shares no code with the methods. */
#ifndef TG_CYCLES_LISTING_H
#define TG_CYCLES_LISTING_H

#include "algorithms/cycles/problem.h"
#include "core/problem.h"

typedef struct tg_cycles_listing tg_cycles_listing;

/* `task` must outlive the listing. Free *result after a failure too. O(n) memory. */
tg_status tg_cycles_open_listing(const tg_run *run, tg_task *task, tg_cycles_listing **result);
/* Empties the block. TG_WRONG if a cycle is invalid, repeated or out of order. */
tg_status tg_cycles_flush_listing(tg_cycles_listing *listing);
/* Accepts NULL. */
void tg_cycles_free_listing(tg_cycles_listing *listing);

#endif
