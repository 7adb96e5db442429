/* Finds, for up to 256 lanes of a slab at once, the edges that can be reached from a lane's first
 * edges and can still return to its root. Each edge carries a bit per lane, and only edges that
 * some lane reaches are visited: a scan where the window is dense, a search where it is sparse. */
#ifndef TG_CYCLES_BATCH_H
#define TG_CYCLES_BATCH_H

#include "algorithms/cycles/fast/slab.h"

#define TG_BATCH_WORDS 4
#define TG_BATCH_LANES (64 * TG_BATCH_WORDS)

typedef uint64_t tg_lane_set __attribute__((vector_size(8 * TG_BATCH_WORDS), aligned(8)));

typedef struct tg_edge_list {
    tg_edge *edges;
    size_t count, capacity;
} tg_edge_list;

/* The lanes in which a vertex has a part. A gate is the target of all of a lane's first edges, so
 * nothing else may enter it: this spares a hub's other traffic for each vertex that writes to it.
 */
typedef struct tg_roles {
    tg_lane_set root, gate;
} tg_roles;

/* Starts zeroed and can be swept many times. */
typedef struct tg_batch {
    /* The result, fit for tg_cycles_build_region(); empty for a lane without cycles. */
    tg_edge_list regions[TG_BATCH_LANES];
    uint32_t lane_count;
    uint64_t visits; /* of edges, over all uses */

    tg_lane_set *lanes[2]; /* per direction and edge; zero between sweeps, as are the next two */
    uint64_t *marks[2];    /* per direction, a bit for each edge that has any lane */
    uint16_t *role_slot;   /* per vertex of the slab, its place in `roles`; roles[0] is empty */
    tg_roles roles[2 * TG_BATCH_LANES + 1];
    uint16_t role_count;
    size_t word_capacity, vertex_capacity;
} tg_batch;

/* The lanes in a batch: fewer under a short --max-length, where a lane takes a bit per hop. */
uint32_t tg_cycles_batch_size(const tg_cycles_setting *setting);

/* Sweeps the lanes from `first_lane` on. O(edges in a window / 64 + edges visited) time. After a
 * failure the batch can only be freed. */
tg_status tg_cycles_sweep_batch(tg_batch *batch, const tg_cycles_setting *setting,
                                const tg_slab *slab, uint32_t first_lane);
void tg_cycles_free_batch(tg_batch *batch);

#endif
