/* The edges that a query has kept, as a small graph with its own numbers. */
#ifndef TG_TSPG_SUBGRAPH_H
#define TG_TSPG_SUBGRAPH_H

#include "algorithms/tspg/steps/workspace.h"

/* The source is vertex TG_FORWARD and the target vertex TG_BACKWARD, so a search in some direction
 * starts at vertex `direction` and crosses a link from end[direction] to end[!direction]. */
typedef struct tg_tspg_link {
    uint32_t end[2];
    uint32_t rank; /* of its timestamp among the subgraph's, from 1 */
    tg_edge edge;
} tg_tspg_link;

/* A link as seen from one end. */
typedef struct tg_tspg_hop {
    uint32_t to;
    uint32_t time; /* tg_tspg_time() */
    uint32_t link;
} tg_tspg_hop;

/* The hops from v are hop[first[v]] up to hop[first[v + 1]], latest first, so that those which can
 * follow a given time are a prefix. */
typedef struct tg_tspg_hops {
    uint32_t *first;
    tg_tspg_hop *hop;
} tg_tspg_hops;

typedef enum __attribute__((packed)) tg_tspg_verdict {
    TG_TSPG_OPEN,
    TG_TSPG_CONFIRMED,
    TG_TSPG_REJECTED
} tg_tspg_verdict;

/* Its arrays are the workspace's. */
typedef struct tg_tspg_subgraph {
    uint32_t vertex_count, link_count;
    tg_tspg_link *links;       /* in time order */
    tg_tspg_verdict *verdicts; /* by link */
    tg_tspg_hops hops[2];      /* set by tg_tspg_index_hops() */
} tg_tspg_subgraph;

/* A link's time as it runs in that direction; above 0 and below UINT32_MAX in both. */
static inline uint32_t tg_tspg_time(const tg_tspg_link *link, int direction) {
    return direction == TG_FORWARD ? link->rank : ~link->rank;
}

/* The number of the link that a pass in that direction meets at `step`. */
static inline uint32_t tg_tspg_link_at(const tg_tspg_subgraph *sub, int direction, uint32_t step) {
    return direction == TG_FORWARD ? step : sub->link_count - 1 - step;
}

/* A set of the edges from `base` on: bit i stands for edge base + i. */
typedef struct tg_tspg_edge_set {
    tg_edge base;
    size_t word_count;
    uint64_t *words;
} tg_tspg_edge_set;

/* Sizes a set for the query's window, with no words yet, and returns the first edge after it. */
tg_edge tg_tspg_find_window(const tg_graph *graph, const tg_tspg_query *query,
                            tg_tspg_edge_set *edges);

/* Makes the subgraph of those edges, all of them open. O(words + edges). */
tg_status tg_tspg_make_subgraph(tg_tspg_workspace *space, const tg_graph *graph,
                                const tg_tspg_query *query, const tg_tspg_edge_set *edges,
                                tg_tspg_subgraph *sub);

/* Lists the hops, in one direction, of the links that are not rejected. O(links). */
tg_status tg_tspg_index_hops(tg_tspg_workspace *space, tg_tspg_subgraph *sub, int direction);

/* The first hop from `vertex` that is earlier than `time`, or their end. O(log degree). */
const tg_tspg_hop *tg_tspg_hop_before(const tg_tspg_hops *hops, uint32_t vertex, uint32_t time);

/* Fills an empty answer with the links that are not rejected. */
tg_status tg_tspg_collect(const tg_tspg_subgraph *sub, tg_tspg_answer *answer);

#endif
