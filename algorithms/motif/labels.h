/* A pattern in the terms of constrained multilinear sieving (Björklund, Kaski and Kowalik 2016).
 * Each vertex has a random shade for each label that it may take. Summed over all subsets of the
 * labels, a walk's product of shades is their determinant, which vanishes unless the walk's
 * vertices are distinct and can take one label each. */
#ifndef TG_MOTIF_LABELS_H
#define TG_MOTIF_LABELS_H

#include "algorithms/motif/pattern.h"

typedef struct tg_labels {
    const tg_pattern *pattern;
    uint32_t size;   /* vertices in the path */
    tg_vertex last;  /* fixed, or TG_NO_VERTEX. Fixed vertices need no label. */
    tg_need need;    /* a label for each open slot and each wildcard */
    uint32_t placed; /* if ordered, a bit for each free position that holds a slot's colour */
    uint32_t colour_at[TG_MOTIF_MAX_SIZE]; /* per position; 0 for any */
    tg_vertex fixed[TG_MOTIF_MAX_SIZE];    /* what tg_fix_last() has put at each position */
} tg_labels;

/* An ordered pattern with wildcards is sieved once for each way to place them, and any other just
 * once: `do ... while (tg_next_placement(&labels))`. */
tg_labels tg_first_placement(const tg_pattern *pattern);
bool tg_next_placement(tg_labels *labels);

static inline uint32_t tg_label_count(const tg_labels *labels) {
    return (uint32_t)__builtin_popcount(labels->need.open) + labels->need.wild;
}

/* A bit for each position that the vertex may have. */
uint32_t tg_positions_of(const tg_labels *labels, tg_vertex vertex);

/* Fills a cell with the vertex's sums of shades for the subsets from block x lanes on. */
void tg_shade_cell(const tg_labels *labels, tg_vertex vertex, uint64_t block, size_t lanes,
                   uint64_t *cell);

/* For extraction: puts a vertex at the last position, which must be free and allow it; and drops
 * the last position, which must be fixed. */
void tg_fix_last(tg_labels *labels, tg_vertex vertex);
void tg_drop_last(tg_labels *labels);

/* The most that the chance can be that one evaluation misses a match: (2k - 1) / 2^64. */
static inline double tg_miss_bound(const tg_labels *labels) {
    return (2.0 * labels->size - 1) * 0x1p-64;
}

#endif
