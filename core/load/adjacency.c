/* Both adjacencies by counting sorts, each split over stretches of the edges. */
#include "core/load/draft.h"
#include "core/memory.h"

#include <omp.h>
#include <stdlib.h>

enum {
    SIDES = 2,
    LOOK_AHEAD = 16
};

static void count_arcs(const tg_vertex *owner, size_t begin, size_t end, tg_edge *next) {
    for (size_t edge = begin; edge < end; edge++) {
        if (edge + LOOK_AHEAD < end)
            __builtin_prefetch(&next[owner[edge + LOOK_AHEAD]], 1);
        next[owner[edge]]++;
    }
}

/* Turns each part's counts into the places of its first arcs. */
static void sum_counts(tg_edge *next, size_t parts, size_t vertices, tg_edge *first) {
    tg_edge total = 0;
    for (size_t vertex = 0; vertex < vertices; vertex++) {
        first[vertex] = total;
        for (size_t part = 0; part < parts; part++) {
            tg_edge count = next[part * vertices + vertex];
            next[part * vertices + vertex] = total;
            total += count;
        }
    }
    first[vertices] = total;
}

static void place_arcs(const tg_vertex *owner, const tg_vertex *neighbour, size_t begin, size_t end,
                       tg_edge *next, tg_arc *arc) {
    for (size_t edge = begin; edge < end; edge++) {
        if (edge + 2 * LOOK_AHEAD < end) {
            __builtin_prefetch(&next[owner[edge + 2 * LOOK_AHEAD]], 1);
            __builtin_prefetch(&arc[next[owner[edge + LOOK_AHEAD]]], 1);
        }
        arc[next[owner[edge]]++] = (tg_arc){neighbour[edge], (tg_edge)edge};
    }
}

tg_status tg_build_adjacency(tg_draft *draft) {
    size_t vertices = draft->names.count, edges = draft->rows.count;
    /* Each part has a counter per vertex, so there are no more parts than the mean degree. */
    size_t parts =
        TG_MAX(1, TG_MIN((size_t)omp_get_max_threads() / SIDES, edges / (2 * vertices + 1)));
    for (int side = 0; side < SIDES; side++) {
        draft->first[side] = tg_alloc(vertices + 1, sizeof(tg_edge));
        draft->arc[side] = tg_alloc_column(edges, sizeof(tg_arc));
        if (!draft->first[side] || !draft->arc[side])
            return TG_OVER_LIMIT;
    }
    tg_edge *next = tg_alloc_zeroed(SIDES * parts * vertices, sizeof *next);
    if (!next)
        return TG_OVER_LIMIT;
    const tg_vertex *ends[SIDES] = {draft->rows.source, draft->rows.target};
#pragma omp parallel if (edges >= TG_PARALLEL_FROM)
    {
#pragma omp for schedule(static)
        for (size_t task = 0; task < SIDES * parts; task++)
            count_arcs(ends[task / parts], edges * (task % parts) / parts,
                       edges * (task % parts + 1) / parts, next + task * vertices);
#pragma omp for schedule(static)
        for (size_t side = 0; side < SIDES; side++)
            sum_counts(next + side * parts * vertices, parts, vertices, draft->first[side]);
#pragma omp for schedule(static) nowait
        for (size_t task = 0; task < SIDES * parts; task++) {
            size_t side = task / parts, part = task % parts;
            place_arcs(ends[side], ends[1 - side], edges * part / parts, edges * (part + 1) / parts,
                       next + task * vertices, draft->arc[side]);
        }
    }
    free(next);
    return TG_OK;
}
