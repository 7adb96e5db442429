/* Transformation 1 of Bentert et al.: the same walks, without durations or minimum waits.
 * Edge (u, v, t, duration) becomes a new vertex x, the arc (u, x) at t, and the arc (x, v) at
 * t + duration + the minimum wait at v. The original vertices keep their numbers. */
#ifndef TG_WALKS_TRANSFORM_H
#define TG_WALKS_TRANSFORM_H

#include "algorithms/walks/problem.h"

#define TG_WALKS_NONE UINT32_MAX

/* A vertex in a time step at which arcs leave it. Stops are numbered by rising time. */
typedef struct tg_walks_stop {
    tg_time time;
    uint32_t vertex;
    uint32_t first_arc;
} tg_walks_stop;

typedef struct tg_walks_instant_arc {
    int64_t weight; /* for travel time, cost and hops */
    uint32_t head;
    uint32_t head_stop; /* the head's first stop at this time or later, if any */
    uint32_t next_arc;  /* of the same stop */
    tg_edge edge;       /* the original */
} tg_walks_instant_arc;

typedef struct tg_walks_instant_graph {
    uint32_t vertex_count, stop_count;
    tg_walks_instant_arc *arcs;
    tg_walks_stop *stops;
    uint32_t *later_stop; /* per stop: the same vertex's next */
    uint32_t *first_stop; /* per original vertex */
    uint32_t *first_in;   /* per original vertex, and one more: the in-degrees before it, summed */
} tg_walks_instant_graph;

/* Takes a zeroed result, to be freed even after a failure. O(n + m) time and memory. */
tg_status tg_walks_transform(const tg_graph *graph, const tg_walks_setting *setting,
                             tg_walks_instant_graph *result);
void tg_walks_free_instant_graph(tg_walks_instant_graph *graph);

#endif
