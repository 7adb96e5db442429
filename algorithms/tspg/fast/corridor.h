/* The first stage of the fast method. A query's corridor is the edges on its rising walks:
 * QuickUBG's, without self-loops. */
#ifndef TG_TSPG_CORRIDOR_H
#define TG_TSPG_CORRIDOR_H

#include "algorithms/tspg/steps/subgraph.h"

#define TG_TSPG_LANES 64

typedef struct tg_tspg_corridor {
    const tg_tspg_query *query;
    tg_edge last;           /* the window is the edges from edges.base up to this one */
    tg_tspg_edge_set edges; /* empty until a sweep fills it */
} tg_tspg_corridor;

/* Sweeps for one query, and adds its cost, in edges scanned, to *work. That is O(window) at worst,
 * and far less where the query reaches little. */
tg_status tg_tspg_sweep_one(tg_tspg_workspace *space, const tg_graph *graph,
                            const tg_tspg_corridor *corridor, uint64_t *work);

/* Sweeps for up to TG_TSPG_LANES queries at once, in order of their windows. O(edges from the first
 * window to the last, plus those found). */
tg_status tg_tspg_sweep_many(tg_tspg_workspace *space, const tg_graph *graph,
                             const tg_tspg_corridor *corridors, size_t count);

/* Orders the corridors by their windows, and cuts them into runs that overlap: run i is from
 * starts[i] up to starts[i + 1]. Returns the number of runs. `starts` has room for count + 1. */
size_t tg_tspg_group_corridors(tg_tspg_corridor *corridors, size_t count, size_t *starts);

/* Fills the corridors of one such run, by whichever sweep costs less. */
tg_status tg_tspg_sweep_group(const tg_run *run, tg_tspg_workspace *space,
                              const tg_tspg_corridor *corridors, size_t count);

#endif
