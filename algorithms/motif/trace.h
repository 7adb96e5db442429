/* Temporal DFS from a path's last vertex back to its first. O(degree^k) time, O(n) memory. */
#ifndef TG_MOTIF_TRACE_H
#define TG_MOTIF_TRACE_H

#include "algorithms/motif/pattern.h"

/* For one thread. Set the first group of fields and zero the rest. */
typedef struct tg_tracer {
    const tg_pattern *pattern;
    const bool *keep;          /* per vertex, whether to use it */
    uint32_t *tried;           /* per vertex, zeroed; left zeroed */
    _Atomic tg_time *deadline; /* the latest finish wanted; lowered past each match found */
    bool exhaustive; /* list every temporal path, and test colours and deadline only at its end */
    bool any;        /* stop at the first match */

    tg_motif_answer best;
    uint64_t steps; /* arcs followed */
    tg_vertex path[TG_MOTIF_MAX_SIZE];
    tg_edge edge[TG_MOTIF_MAX_SIZE];
} tg_tracer;

/* Improves tracer->best with the matches that end at `last`. */
void tg_motif_trace_back(tg_tracer *tracer, tg_vertex last);

#endif
