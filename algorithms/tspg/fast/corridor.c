/* The edges on rising walks, by two sweeps of the window that meet in the middle.
 *
 * What a vertex reaches grows quickly with time, so each sweep runs freely only until it meets the
 * other, and from there on looks just at the edges that the other has kept. A bit for each edge
 * serves as the queue in time order: reaching a vertex marks its edges. Once so many vertices are
 * being reached that marking costs more than it saves, a sweep looks at every edge instead. */
#include "algorithms/tspg/fast/stages.h"

#define INLINE static inline __attribute__((always_inline))

/* Marking a vertex's edges costs about as much as looking at this many edges. */
#define VERTEX_COST 32

typedef struct sweep {
    uint64_t *marks;
    uint64_t *slack;
    tg_vertex *reached;
    size_t reached_count;
    uint64_t work;
} sweep;

typedef struct window {
    const tg_graph *graph;
    const tg_tspg_query *query;
    tg_edge base;        /* the edge of bit 0 */
    tg_edge first, last; /* the edges that neither sweep has passed, `last` excluded */
    sweep sweeps[2];
} window;

INLINE void set_mark(uint64_t *marks, tg_edge bit) {
    marks[bit / 64] |= (uint64_t)1 << bit % 64;
}

/* Marks the vertex's edges from `first` up to `last`. */
INLINE void mark_arcs(window *all, int direction, tg_vertex vertex, tg_edge first, tg_edge last) {
    const tg_adjacency *arcs = direction == TG_FORWARD ? &all->graph->out : &all->graph->in;
    const tg_arc *start = tg_first_arc_from(arcs, vertex, first), *end = tg_arcs_end(arcs, vertex);
    const tg_arc *arc = start;
    for (; arc < end && arc->edge < last; arc++)
        set_mark(all->sweeps[direction].marks, arc->edge - all->base);
    all->sweeps[direction].work += VERTEX_COST + (uint64_t)(arc - start);
}

INLINE unsigned next_bit(uint64_t bits, int direction) {
    return (unsigned)(direction == TG_FORWARD ? __builtin_ctzll(bits) : 63 ^ __builtin_clzll(bits));
}

/* Tries to cross each edge in `bits`, and returns those that can be crossed. With `follow`, the
 * edges of each vertex that is reached are marked, and tried as well if they are in this word. */
INLINE uint64_t cross_word(window *all, int direction, size_t word, uint64_t bits, bool follow) {
    sweep *own = &all->sweeps[direction];
    bool forward = direction == TG_FORWARD;
    tg_edge base = all->base + (tg_edge)(word * 64);
    const tg_vertex *from = (forward ? all->graph->source : all->graph->target) + base;
    const tg_vertex *to = (forward ? all->graph->target : all->graph->source) + base;
    const tg_time *time = all->graph->time + base;
    const tg_tspg_query query = *all->query;
    uint64_t *slack = own->slack, crossed = 0;
    while (bits) {
        unsigned bit = next_bit(bits, direction);
        bits = forward ? bits & (bits - 1) : bits ^ (uint64_t)1 << bit;
        uint64_t left = tg_tspg_slack(&query, direction, time[bit]);
        uint64_t can_cross = (slack[from[bit]] > left) & (from[bit] != to[bit]);
        crossed |= can_cross << bit;
        if (can_cross <= slack[to[bit]])
            continue;
        slack[to[bit]] = left;
        own->reached[own->reached_count++] = to[bit];
        if (follow) {
            mark_arcs(all, direction, to[bit], forward ? base + bit + 1 : all->first,
                      forward ? all->last : base + bit);
            bits = own->marks[word] & (forward ? ~(uint64_t)1 << bit : ((uint64_t)1 << bit) - 1);
        }
    }
    return crossed;
}

/* Moves one sweep past its next word that has work, if there is one before the other sweep. */
INLINE void advance(window *all, int direction) {
    sweep *own = &all->sweeps[direction];
    bool forward = direction == TG_FORWARD;
    bool follow = own->work < all->last - all->first;
    size_t low = (all->first - all->base) / 64, high = (all->last - 1 - all->base) / 64;
    while (follow && low < high && !own->marks[forward ? low : high])
        forward ? low++ : high--;
    size_t word = forward ? low : high;
    tg_edge base = all->base + (tg_edge)(word * 64), count = TG_MIN(64, all->last - base);
    uint64_t *marks = &own->marks[word];
    if (follow) {
        *marks = cross_word(all, direction, word, *marks, true);
    } else {
        *marks = cross_word(all, direction, word, UINT64_MAX >> (64 - count), false);
        own->work += count;
    }
    if (forward)
        all->first = base + count;
    else
        all->last = base;
}

/* The origin has more slack than any edge, and the goal too little to go on. */
INLINE void start(window *all, tg_tspg_workspace *space, int direction) {
    sweep *own = &all->sweeps[direction];
    own->slack = space->slack[direction];
    own->reached = space->touched[direction];
    own->reached[0] = tg_tspg_origin(all->query, direction);
    own->reached[1] = tg_tspg_origin(all->query, !direction);
    own->reached_count = 2;
    own->slack[own->reached[0]] = UINT64_MAX;
    own->slack[own->reached[1]] = 1;
    mark_arcs(all, direction, own->reached[0], all->first, all->last);
}

/* Leaves the edges that both sweeps can cross in the forward sweep's marks. */
static void run_sweeps(window *all, size_t word_count) {
    while (all->first < all->last) {
        if (all->sweeps[TG_FORWARD].work <= all->sweeps[TG_BACKWARD].work)
            advance(all, TG_FORWARD);
        else
            advance(all, TG_BACKWARD);
    }
    size_t middle = ((size_t)all->first - all->base + 63) / 64;
    uint64_t *kept = all->sweeps[TG_FORWARD].marks;
    const uint64_t *late = all->sweeps[TG_BACKWARD].marks;
    for (size_t word = middle; word < word_count; word++)
        kept[word] = late[word] ? cross_word(all, TG_FORWARD, word, late[word], false) : 0;
    for (size_t word = middle; word-- > 0;)
        if (kept[word])
            kept[word] = cross_word(all, TG_BACKWARD, word, kept[word], false);
}

tg_status tg_tspg_find_corridor(tg_tspg_workspace *space, const tg_graph *graph,
                                const tg_tspg_query *query, tg_tspg_subgraph *sub, uint64_t *work) {
    TG_TRY(tg_tspg_open_workspace(space, graph));
    tg_edge first = tg_first_edge_from(graph, query->begin);
    tg_edge after = tg_first_edge_after(graph, query->end);
    window all = {graph, query, first, first, TG_MAX(first, after), {{0}}};
    tg_tspg_edge_set edges = {.base = first, .word_count = ((size_t)all.last - first + 63) / 64};
    edges.words = tg_tspg_take_zeroed(space, 2 * edges.word_count, sizeof *edges.words);
    if (!edges.words)
        return TG_OVER_LIMIT;
    all.sweeps[TG_FORWARD].marks = edges.words;
    all.sweeps[TG_BACKWARD].marks = edges.words + edges.word_count;
    start(&all, space, TG_FORWARD);
    start(&all, space, TG_BACKWARD);
    run_sweeps(&all, edges.word_count);
    for (int direction = 0; direction < 2; direction++) {
        tg_tspg_forget_slack(space, direction, all.sweeps[direction].reached_count);
        *work += all.sweeps[direction].work;
    }
    return tg_tspg_make_subgraph(space, graph, query, &edges, sub);
}
