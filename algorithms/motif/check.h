/* The witness check. It shares no code with the methods. */
#ifndef TG_MOTIF_CHECK_H
#define TG_MOTIF_CHECK_H

#include "algorithms/motif/problem.h"

/* TG_WRONG unless a "yes" comes with a path of the graph that fits the query. O(k^2). */
tg_status tg_motif_check(const tg_run *run, const void *query, const void *answer);

#endif
