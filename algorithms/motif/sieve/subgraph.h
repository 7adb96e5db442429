/* The part of the graph that a call of the paper's oracle sees. */
#ifndef TG_MOTIF_SUBGRAPH_H
#define TG_MOTIF_SUBGRAPH_H

#include "algorithms/motif/pattern.h"

typedef struct tg_link {
    uint32_t from, to; /* positions in `vertex` */
    tg_edge edge;
} tg_link;

/* No self-loops, and no vertex without an edge. */
typedef struct tg_subgraph {
    uint32_t vertex_count, link_count;
    tg_vertex *vertex;
    tg_link *link; /* in time order */
} tg_subgraph;

/* The edges between kept vertices that --times allows and that finish by the deadline. The result
 * must be freed after a failure too. O(n + m). */
tg_status tg_motif_cut_subgraph(const tg_pattern *pattern, const bool *keep, tg_time deadline,
                                tg_subgraph *subgraph);
void tg_motif_free_subgraph(tg_subgraph *subgraph);

/* Groups links by one end, stably. first[v] to first[v + 1] index the links of v in `order`. */
typedef struct tg_link_groups {
    uint32_t *first, *order;
} tg_link_groups;
/* `sequence` lists the links in the order wanted within a group; NULL for time order. Both arrays
 * of the result must be freed, after a failure too. */
tg_status tg_motif_group_links(const tg_subgraph *subgraph, bool by_target,
                               const uint32_t *sequence, tg_link_groups *groups);

#endif
