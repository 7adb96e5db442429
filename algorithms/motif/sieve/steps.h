/* The steps of the paper's algorithm. Section numbers are the paper's. */
#ifndef TG_MOTIF_STEPS_H
#define TG_MOTIF_STEPS_H

#include "algorithms/motif/sieve/subgraph.h"
#include "algorithms/motif/sweep.h"

#include <string.h>

/* Fills in the vertex's shades, and the sum of its walks of one vertex. */
static inline void tg_start_walks(const tg_pass *pass, tg_vertex vertex, bool may_start,
                                  uint64_t *shades, uint64_t *walks) {
    tg_shade_cell(pass->labels, vertex, pass->block, pass->lanes, shades);
    if (may_start)
        memcpy(walks, shades, pass->lanes * sizeof *walks);
    else
        memset(walks, 0, pass->lanes * sizeof *walks);
}

typedef enum tg_table_layout {
    TG_GENF_1, /* a table of n x t cells for each position */
    TG_GENF_2, /* two tables, used in turn */
} tg_table_layout;

static inline uint32_t tg_table_count(const tg_pattern *pattern, tg_table_layout layout) {
    uint32_t inner_positions = pattern->size - 2;
    return layout == TG_GENF_1 ? inner_positions : TG_MIN(inner_positions, 2);
}

/* The vertex-localised decision oracle (6.6, 6.7). Sets *last to a vertex at which a match ends,
 * or to TG_NO_VERTEX. O(2^k k (nt + m)) time, O(nt) memory with TG_GENF_2. */
tg_status tg_motif_ask_oracle(const tg_pattern *pattern, const tg_subgraph *subgraph,
                              tg_table_layout layout, tg_workspace *workspace, tg_vertex *last);

/* The second preprocessing step (8.1). Leaves `keep` set only for vertices that are at some
 * position of a match when time is ignored. O(2^k k m) time, O(nk + m) memory. */
tg_status tg_motif_filter_statically(const tg_pattern *pattern, const tg_subgraph *subgraph,
                                     tg_workspace *workspace, bool *keep);

/* The best match of a pattern that is ordered and colourful (7.5). O(m) time, O(n) memory. */
tg_status tg_motif_solve_ordered(const tg_pattern *pattern, tg_motif_answer *answer);

#endif
