/* The automaton of the fast method's filter. A state says how much of the motif a walk has covered:
 * a count for each colour (or a prefix, if ordered) and a count of wildcards. Sets of states are
 * bitsets, and a vertex advances a whole set with a mask and a shift. Where there would be too
 * many states, colours are counted in groups, which lets more walks through. */
#ifndef TG_MOTIF_GUIDE_H
#define TG_MOTIF_GUIDE_H

#include "algorithms/motif/pattern.h"

/* Adds `stride` to the states in `mask`. The stride is below 64 and carries nothing out of a
 * word, or it is a multiple of 64. */
typedef struct tg_move {
    uint32_t stride;
    const uint64_t *mask;
} tg_move;

typedef struct tg_guide {
    uint32_t words; /* in a set of states */
    uint32_t full;  /* the state of a whole match; that of no vertex is 0 */
    bool grouped;
    bool exact;                          /* every walk that reaches the full state is a match */
    tg_move move[TG_MOTIF_MAX_SIZE + 1]; /* per slot, then for TG_TOOK_WILDCARD */
    uint64_t *masks;
} tg_guide;

/* With about `state_limit` states at most. Free guide->masks afterwards. */
tg_status tg_motif_build_guide(const tg_pattern *pattern, uint32_t state_limit, tg_guide *guide);

static inline bool tg_has_state(const uint64_t *set, uint32_t state) {
    return set[state / 64] >> state % 64 & 1;
}

/* Lists the moves of a vertex that can fill these slots, and returns how many there are. */
static inline size_t tg_moves_of(const tg_guide *guide, uint32_t slots, const tg_move *moves[2]) {
    size_t count = 0;
    if (slots)
        moves[count++] = &guide->move[__builtin_ctz(slots)];
    if (guide->move[TG_TOOK_WILDCARD].mask)
        moves[count++] = &guide->move[TG_TOOK_WILDCARD];
    return count;
}

#endif
