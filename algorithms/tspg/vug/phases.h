/* The second and third phases of VUG. */
#ifndef TG_TSPG_PHASES_H
#define TG_TSPG_PHASES_H

#include "algorithms/tspg/steps/subgraph.h"

/* TightUBG: rejects each link of the quick upper-bound graph for which some vertex is on every
 * route to it and on every route from it. Sets *kept to the number of the others.
 * O(links * longest path) at worst. */
tg_status tg_tspg_tighten(tg_tspg_workspace *space, tg_tspg_subgraph *sub, uint32_t *kept);

/* The two optimisations of the bidirectional search. */
typedef struct tg_tspg_search_options {
    bool direction_priority; /* the half with less time first; otherwise the forward half */
    bool neighbour_order;    /* the hop farthest in time first; otherwise the nearest */
} tg_tspg_search_options;

/* EEV: settles every open link of the tight upper-bound graph. Exponential time at worst. */
tg_status tg_tspg_verify_escaped(const tg_job *job, tg_tspg_search_options options,
                                 tg_tspg_subgraph *sub);

#endif
