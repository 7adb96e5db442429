/* The corridors of up to 64 queries from one sweep each way, with a bit for each query. The forward
 * sweep lists the edges that any query can cross, and the backward one looks only at those. */
#include "algorithms/tspg/fast/corridor.h"

/* A vertex's two words in the workspace. */
enum {
    REACHED, /* by these queries */
    GOAL     /* of these, which do not go on from it */
};

typedef struct crossing {
    uint64_t queries;
    tg_edge edge;
    tg_vertex to; /* in the direction of the sweep */
} crossing;

typedef struct sweep {
    const tg_graph *graph;
    const tg_tspg_corridor *corridors;
    size_t count;
    uint64_t (*words)[2];
    crossing *list;
} sweep;

static void set_ends(const sweep *all, int direction) {
    for (size_t lane = 0; lane < all->count; lane++) {
        const tg_tspg_query *query = all->corridors[lane].query;
        all->words[tg_tspg_origin(query, direction)][REACHED] |= (uint64_t)1 << lane;
        all->words[tg_tspg_origin(query, !direction)][GOAL] |= (uint64_t)1 << lane;
    }
}

static void clear_words(const sweep *all, size_t listed) {
    for (size_t i = 0; i < listed; i++)
        all->words[all->list[i].to][REACHED] = 0;
    for (size_t lane = 0; lane < all->count; lane++) {
        for (int direction = 0; direction < 2; direction++) {
            uint64_t *words = all->words[tg_tspg_origin(all->corridors[lane].query, direction)];
            words[REACHED] = words[GOAL] = 0;
        }
    }
}

static inline void arrive(uint64_t (*words)[2], crossing step) {
    words[step.to][REACHED] |= step.queries & ~words[step.to][GOAL];
}

/* The queries whose windows hold the edge; *until is the next edge at which that changes. */
static uint64_t active_at(const sweep *all, tg_edge edge, tg_edge *until) {
    uint64_t active = 0;
    tg_edge next = TG_NO_EDGE;
    for (size_t lane = 0; lane < all->count; lane++) {
        tg_edge first = all->corridors[lane].edges.base, last = all->corridors[lane].last;
        tg_edge change = edge < first ? first : last;
        active |= (uint64_t)((first <= edge) & (edge < last)) << lane;
        next = TG_MIN(next, change > edge ? change : TG_NO_EDGE);
    }
    *until = next;
    return active;
}

/* Edges of one time arrive only when all have been read. Whether an edge is crossed is hard to
 * predict, so each is written to the list, and overwritten if it is not. Returns the list's end. */
static crossing *cross_forward(const sweep *all, tg_edge first, tg_edge last, uint64_t active,
                               crossing *end) {
    const tg_vertex *source = all->graph->source, *target = all->graph->target;
    const tg_time *time = all->graph->time;
    uint64_t(*words)[2] = all->words;
    crossing *pending = end;
    for (tg_edge edge = first; edge < last; edge++) {
        tg_vertex from = source[edge], to = target[edge];
        crossing step = {words[from][REACHED] & active & -(uint64_t)(from != to), edge, to};
        *end = step;
        if (edge + 1 < last && time[edge + 1] == time[edge]) {
            end += step.queries != 0;
            continue;
        }
        for (; pending < end; pending++)
            arrive(words, *pending);
        arrive(words, step);
        pending = end += step.queries != 0;
    }
    return end;
}

/* Leaves in each entry the queries that can also go on from it to their targets. */
static void cross_backward(const sweep *all, size_t listed) {
    const tg_vertex *source = all->graph->source;
    const tg_time *time = all->graph->time;
    uint64_t(*words)[2] = all->words;
    crossing *list = all->list;
    for (size_t i = listed, pending = listed; i-- > 0;) {
        list[i].queries &= words[list[i].to][REACHED];
        list[i].to = source[list[i].edge];
        if (i == 0 || time[list[i - 1].edge] != time[list[i].edge])
            while (pending > i)
                arrive(words, list[--pending]);
    }
}

/* Drops the entries that no query crosses, and returns how many are left. */
static size_t compact(crossing *list, size_t listed) {
    size_t kept = 0;
    for (size_t i = 0; i < listed; i++) {
        crossing step = list[kept] = list[i];
        kept += step.queries != 0;
    }
    return kept;
}

static void fill_corridors(const sweep *all, size_t listed) {
    for (size_t i = 0; i < listed; i++) {
        crossing step = all->list[i];
        for (; step.queries; step.queries &= step.queries - 1) {
            const tg_tspg_edge_set *edges = &all->corridors[__builtin_ctzll(step.queries)].edges;
            tg_edge bit = step.edge - edges->base;
            edges->words[bit / 64] |= (uint64_t)1 << bit % 64;
        }
    }
}

tg_status tg_tspg_sweep_many(tg_tspg_workspace *space, const tg_graph *graph,
                             const tg_tspg_corridor *corridors, size_t count) {
    tg_edge first = TG_NO_EDGE, last = 0;
    for (size_t lane = 0; lane < count; lane++) {
        first = TG_MIN(first, corridors[lane].edges.base);
        last = TG_MAX(last, corridors[lane].last);
    }
    sweep all = {graph, corridors, count, space->words, NULL};
    crossing *end = all.list = tg_tspg_take(space, last - first, sizeof *all.list);
    if (!all.list)
        return TG_OVER_LIMIT;
    set_ends(&all, TG_FORWARD);
    for (tg_edge edge = first, until; edge < last; edge = until) {
        uint64_t active = active_at(&all, edge, &until);
        end = cross_forward(&all, edge, until, active, end);
    }
    size_t listed = (size_t)(end - all.list);
    clear_words(&all, listed);
    set_ends(&all, TG_BACKWARD);
    cross_backward(&all, listed);
    listed = compact(all.list, listed);
    clear_words(&all, listed);
    fill_corridors(&all, listed);
    tg_tspg_end_query(space);
    return TG_OK;
}
