/* Earliest arrivals from one source, and latest departures to one target, where only one time for
 * each vertex matters: in a form without windows or instants. O(n + m) time, O(n) memory. */
#ifndef TG_WALKS_ONE_WAY_H
#define TG_WALKS_ONE_WAY_H

#include "algorithms/walks/fast/form.h"

/* The form must be keyless or backward. */
tg_status tg_walks_solve_one_way(const tg_walks_form *form, tg_vertex vertex,
                                 tg_walks_answer *answer, uint64_t *edges_scanned);

#endif
