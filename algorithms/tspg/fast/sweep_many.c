/* The corridors of up to 64 queries from one sweep each way, with a bit for each query. Every edge
 * is treated alike, since whether one can be crossed is too hard to predict. */
#include "algorithms/tspg/fast/corridor.h"

#include <string.h>

/* A vertex's two words in the workspace. */
enum {
    REACHED, /* by these queries */
    GOAL     /* of these, which do not go on from it */
};

/* Edges are numbered from the first of any window. */
typedef struct sweep {
    const tg_tspg_corridor *corridors;
    size_t lane_count;
    tg_edge base, edge_count;
    const tg_vertex *end[2];
    const tg_time *time;
    uint64_t *crossing; /* by edge: the queries that can cross it */
    uint64_t (*words)[2];
} sweep;

static void set_ends(const sweep *all, int direction) {
    for (size_t lane = 0; lane < all->lane_count; lane++) {
        const tg_tspg_query *query = all->corridors[lane].query;
        all->words[tg_tspg_origin(query, direction)][REACHED] |= (uint64_t)1 << lane;
        all->words[tg_tspg_origin(query, !direction)][GOAL] |= (uint64_t)1 << lane;
    }
}

static void clear_words(const sweep *all, int direction, tg_vertex vertex_count) {
    if (vertex_count <= all->edge_count) {
        memset(all->words, 0, vertex_count * sizeof *all->words);
        return;
    }
    for (tg_edge edge = 0; edge < all->edge_count; edge++)
        all->words[all->end[!direction][edge]][REACHED] = 0;
    for (size_t lane = 0; lane < all->lane_count; lane++) {
        const tg_tspg_query *query = all->corridors[lane].query;
        all->words[tg_tspg_origin(query, direction)][REACHED] = 0;
        all->words[tg_tspg_origin(query, !direction)][GOAL] = 0;
    }
}

/* The queries whose windows hold the edge; *until is the next edge at which that changes. */
static uint64_t active_at(const sweep *all, tg_edge edge, tg_edge *until) {
    uint64_t active = 0;
    tg_edge next = all->edge_count;
    for (size_t lane = 0; lane < all->lane_count; lane++) {
        tg_edge first = all->corridors[lane].edges.base - all->base;
        tg_edge last = all->corridors[lane].last - all->base, change = edge < first ? first : last;
        active |= (uint64_t)((first <= edge) & (edge < last)) << lane;
        next = TG_MIN(next, change > edge ? change : next);
    }
    *until = next;
    return active;
}

/* Takes the queries over the edges from `first` up to `last`, all of one time. Reading the heads
 * before any store lets the processor overlap the updates. */
TG_TSPG_INLINE void arrive(uint64_t (*words)[2], const tg_vertex *to, const uint64_t *crossing,
                           size_t first, size_t last) {
    for (; first + 4 <= last; first += 4) {
        uint64_t *a = words[to[first]], *b = words[to[first + 1]];
        uint64_t *c = words[to[first + 2]], *d = words[to[first + 3]];
        a[REACHED] |= crossing[first] & ~a[GOAL];
        b[REACHED] |= crossing[first + 1] & ~b[GOAL];
        c[REACHED] |= crossing[first + 2] & ~c[GOAL];
        d[REACHED] |= crossing[first + 3] & ~d[GOAL];
    }
    for (; first < last; first++)
        words[to[first]][REACHED] |= crossing[first] & ~words[to[first]][GOAL];
}

static void cross_forward(sweep all, size_t first, size_t last, uint64_t active) {
    while (first < last) {
        tg_time time = all.time[first];
        size_t edge = first;
        do
            all.crossing[edge] = all.words[all.end[TG_FORWARD][edge]][REACHED] & active;
        while (++edge < last && all.time[edge] == time);
        arrive(all.words, all.end[TG_BACKWARD], all.crossing, first, edge);
        first = edge;
    }
}

static void cross_backward(sweep all) {
    for (size_t last = all.edge_count, edge = last; last > 0; last = edge) {
        tg_time time = all.time[last - 1];
        do {
            edge--;
            all.crossing[edge] &= all.words[all.end[TG_BACKWARD][edge]][REACHED];
        } while (edge > 0 && all.time[edge - 1] == time);
        arrive(all.words, all.end[TG_FORWARD], all.crossing, edge, last);
    }
}

static void add_to_corridors(const sweep *all, size_t edge) {
    if (all->end[TG_FORWARD][edge] == all->end[TG_BACKWARD][edge])
        return;
    for (uint64_t lanes = all->crossing[edge]; lanes; lanes &= lanes - 1) {
        const tg_tspg_edge_set *edges = &all->corridors[__builtin_ctzll(lanes)].edges;
        size_t bit = all->base + edge - edges->base;
        edges->words[bit / 64] |= (uint64_t)1 << bit % 64;
    }
}

static void fill_corridors(const sweep *all) {
    for (size_t first = 0; first < all->edge_count; first += 64) {
        uint64_t crossed = 0;
        for (size_t edge = TG_MIN(first + 64, all->edge_count); edge-- > first;)
            crossed = 2 * crossed + (all->crossing[edge] != 0);
        for (; crossed; crossed &= crossed - 1)
            add_to_corridors(all, first + (size_t)__builtin_ctzll(crossed));
    }
}

tg_status tg_tspg_sweep_many(tg_tspg_workspace *space, const tg_graph *graph,
                             const tg_tspg_corridor *corridors, size_t count) {
    tg_edge first = corridors[0].edges.base, last = 0;
    for (size_t lane = 0; lane < count; lane++)
        last = TG_MAX(last, corridors[lane].last);
    sweep all = {
        .corridors = corridors,
        .lane_count = count,
        .base = first,
        .edge_count = last - first,
        .end = {graph->source + first, graph->target + first},
        .time = graph->time + first,
        .crossing = tg_tspg_take(space, last - first, sizeof *all.crossing),
        .words = space->words,
    };
    if (!all.crossing)
        return TG_OVER_LIMIT;
    tg_map_pages(all.crossing, all.edge_count * sizeof *all.crossing);
    set_ends(&all, TG_FORWARD);
    for (tg_edge edge = 0, until; edge < all.edge_count; edge = until) {
        uint64_t active = active_at(&all, edge, &until);
        cross_forward(all, edge, until, active);
    }
    clear_words(&all, TG_FORWARD, graph->vertex_count);
    set_ends(&all, TG_BACKWARD);
    cross_backward(all);
    clear_words(&all, TG_BACKWARD, graph->vertex_count);
    fill_corridors(&all);
    tg_tspg_end_query(space);
    return TG_OK;
}
