/* EEV, the third phase of VUG. */
#ifndef TG_TSPG_ESCAPED_H
#define TG_TSPG_ESCAPED_H

#include "algorithms/tspg/steps/subgraph.h"

/* The two optimisations of the bidirectional search. */
typedef struct tg_tspg_search_options {
    bool direction_priority; /* the half with less time first; otherwise the forward half */
    bool neighbour_order;    /* the hop farthest in time first; otherwise the nearest */
} tg_tspg_search_options;

/* EEV: settles every open link of the tight upper-bound graph. Exponential time at worst. */
tg_status tg_tspg_verify_escaped(const tg_job *job, tg_tspg_search_options options,
                                 tg_tspg_subgraph *sub);

#endif
