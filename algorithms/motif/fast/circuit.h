/* The streaming sieve's polynomial, as a straight-line program. A vertex has a value for each
 * position: the sum of the walks that have arrived so far. Arrivals update those values in time
 * order, and only where a candidate depends on them; no value is kept for each timestamp. */
#ifndef TG_MOTIF_CIRCUIT_H
#define TG_MOTIF_CIRCUIT_H

#include "algorithms/motif/fast/stream.h"
#include "algorithms/motif/labels.h"

#define TG_NO_CELL UINT32_MAX

/* out = base + (the vertex's shade) x (a weighted sum of the next `count` sources). */
typedef struct tg_gate {
    uint32_t out, base, shade, count;
    uint32_t end; /* if the gate sums the walks of one of the ends, which; else TG_NO_CELL */
} tg_gate;

typedef struct tg_circuit {
    tg_vertex *vertex; /* cell i < vertex_count holds the shades of vertex[i] */
    tg_gate *gate;
    uint32_t *source;
    uint32_t vertex_count, cell_count;
    size_t gate_count, source_count;
} tg_circuit;

/* Arrivals, rising, that are to be tried as the last edge of a path. */
typedef struct tg_ends {
    uint32_t *arrival;
    size_t count, capacity;
} tg_ends;

/* Both take O(k arrivals) time. The circuit must be freed after a failure too. */
tg_status tg_motif_build_circuit(const tg_stream *stream, const tg_labels *labels,
                                 const tg_ends *ends, tg_circuit *circuit);
/* Sets only the counts of gates and sources. */
tg_status tg_motif_size_circuit(const tg_stream *stream, const tg_labels *labels,
                                const tg_ends *ends, tg_circuit *circuit);
void tg_motif_free_circuit(tg_circuit *circuit);

#endif
