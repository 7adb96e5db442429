/* A query with its number of wildcards settled: what every motif method searches for. */
#ifndef TG_MOTIF_PATTERN_H
#define TG_MOTIF_PATTERN_H

#include "algorithms/motif/problem.h"

/* What the vertices not yet chosen must supply. The fixed ends supply nothing. */
typedef struct tg_need {
    uint32_t open; /* a bit for each slot of the motif */
    uint32_t wild; /* vertices of any colour */
} tg_need;

typedef struct tg_pattern {
    const tg_run *run;
    const tg_graph *graph;
    const tg_motif_setting *setting;
    uint32_t size; /* vertices in the path */
    uint32_t slot_count;
    uint32_t colour[TG_MOTIF_MAX_SIZE]; /* of each slot, unless it is a rainbow */
    const uint32_t *slots;              /* per colour, the slots that it can fill */
    bool ordered, rainbow;              /* a rainbow's slots must get different colours */
    tg_need need;
} tg_pattern;

/* Fills a zeroed answer with the best match, or leaves it without a path. */
typedef tg_status (*tg_pattern_solver)(const tg_job *job, const tg_pattern *pattern,
                                       tg_motif_answer *answer);

/* Answers the job's query by trying 0, 1, 2... wildcards until `solver` says yes. Patterns that
 * the graph has too few vertices for, of some colour or in all, are not tried. */
tg_status tg_motif_solve_patterns(const tg_job *job, tg_pattern_solver solver);

/* Whether the colours alone keep a match from repeating a vertex. */
bool tg_pattern_is_colourful(const tg_pattern *pattern);

static inline bool tg_is_fixed_end(const tg_pattern *pattern, tg_vertex vertex) {
    return vertex == pattern->setting->source || vertex == pattern->setting->target;
}

static inline uint32_t tg_slots_of(const tg_pattern *pattern, tg_vertex vertex) {
    return pattern->slots[pattern->setting->colour[vertex]];
}

/* Whether its colour lets the vertex be on a match. */
static inline bool tg_may_match(const tg_pattern *pattern, tg_vertex vertex) {
    return pattern->need.wild || tg_slots_of(pattern, vertex) || tg_is_fixed_end(pattern, vertex);
}

/* Whether the fixed ends allow the vertex at this position, counted from 0. */
static inline bool tg_ends_allow(const tg_pattern *pattern, tg_vertex vertex, uint32_t position) {
    const tg_motif_setting *setting = pattern->setting;
    if (position == 0 && setting->source != TG_NO_VERTEX)
        return vertex == setting->source;
    if (position == pattern->size - 1 && setting->target != TG_NO_VERTEX)
        return vertex == setting->target;
    return !tg_is_fixed_end(pattern, vertex);
}

#define TG_TOOK_WILDCARD TG_MOTIF_MAX_SIZE
#define TG_TOOK_NOTHING (-1)

/* Matches one more vertex, going from the path's end to its start: it fills the last open slot
 * among `slots`, or else a wildcard. This greedy choice never loses a match. Returns the slot. */
static inline int tg_take(const tg_pattern *pattern, tg_need *need, uint32_t slots) {
    uint32_t usable = need->open & slots;
    if (usable) {
        int slot = 31 - __builtin_clz(usable);
        if (!pattern->ordered || need->open >> slot == 1) {
            need->open ^= 1u << slot;
            return slot;
        }
    }
    if (!need->wild)
        return TG_TOOK_NOTHING;
    need->wild--;
    return TG_TOOK_WILDCARD;
}

/* Puts path[position] before the rest of the path. False if it repeats a vertex; otherwise *fits
 * is cleared if the fixed ends or the need have no place for it. */
static inline bool tg_prepend(const tg_pattern *pattern, const tg_vertex *path, uint32_t position,
                              tg_need *need, bool *fits) {
    const uint32_t *colour = pattern->setting->colour;
    tg_vertex vertex = path[position];
    uint32_t slots = tg_slots_of(pattern, vertex);
    for (uint32_t later = position + 1; later < pattern->size; later++) {
        if (path[later] == vertex)
            return false;
        if (pattern->rainbow && colour[path[later]] == colour[vertex] &&
            !tg_is_fixed_end(pattern, path[later]))
            slots = 0;
    }
    if (!tg_ends_allow(pattern, vertex, position) ||
        (!tg_is_fixed_end(pattern, vertex) && tg_take(pattern, need, slots) == TG_TOOK_NOTHING))
        *fits = false;
    return true;
}

typedef struct tg_edge_range {
    tg_edge begin, end;
} tg_edge_range;

/* Fills in the rising ranges of edges that --times allows, one for each edge of the path, or else
 * a single range of all edges. Returns how many. */
uint32_t tg_motif_allowed_edges(const tg_pattern *pattern, tg_edge_range ranges[TG_MOTIF_MAX_SIZE]);

/* Makes the answer a yes with these size - 1 edges, unless it has a path that ends as early. */
void tg_motif_offer_path(const tg_pattern *pattern, const tg_edge *edges, tg_motif_answer *answer);

#endif
