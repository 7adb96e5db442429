/* Forward, an edge holds the lanes that are at its source in time to take it. Backward, it holds
 * those that can close after taking it. The two sweeps advance, whichever has done less, until they
 * meet; beyond that each follows only what the other has found. */
#include "algorithms/cycles/fast/batch.h"

#include <stdlib.h>
#include <string.h>

#define MOST_HOP_BITS 8u

enum direction {
    FORWARD,
    BACKWARD
};

/* With hop bits, bit h of a lane stands for the edge as number h + 1 of the cycle. */
typedef struct sweep {
    tg_batch *batch;
    const tg_slab *slab;
    const tg_lane *lanes;
    uint32_t base;    /* the slab's edge at position 0 */
    uint32_t words;   /* of marks; what falls beyond them goes to one spare word */
    uint32_t width;   /* bits in a lane */
    uint32_t shift;   /* 1 with hop bits, else 0 */
    uint64_t keep[2]; /* per direction, the bits that a shift may set */
} sweep;

static uint32_t lane_width(const tg_cycles_setting *setting) {
    return setting->max_length <= MOST_HOP_BITS ? setting->max_length : 1;
}

uint32_t tg_cycles_batch_size(const tg_cycles_setting *setting) {
    return 64 / lane_width(setting) * TG_BATCH_WORDS;
}

static inline bool has_any(const tg_lane_set *set) {
    return ((*set)[0] | (*set)[1] | (*set)[2] | (*set)[3]) != 0;
}

static inline __attribute__((always_inline)) uint32_t
sweep_word(const sweep *state, enum direction direction, uint32_t word, bool filtered) {
    const tg_batch *batch = state->batch;
    uint64_t *marks = batch->marks[direction];
    if (marks[word] == 0)
        return 0;
    const uint32_t base = state->base, spare = state->words * 64, shift = state->shift;
    const uint64_t keep = state->keep[direction];
    const tg_slab_link *forward = state->slab->forward + base;
    const tg_slab_link *links = direction == FORWARD ? forward : state->slab->backward + base;
    const uint16_t *role_slot = batch->role_slot;
    const tg_lane_set *opposite = batch->lanes[!direction];
    tg_lane_set *lanes = batch->lanes[direction];

    uint32_t visits = 0;
    for (uint64_t pending = marks[word]; pending; visits++) {
        uint32_t bit = (uint32_t)(direction == FORWARD ? __builtin_ctzll(pending)
                                                       : 63 - __builtin_clzll(pending));
        uint32_t position = word * 64 + bit;
        tg_slab_link link = links[position];
        uint32_t along = TG_MIN(link.along - base, spare);
        uint32_t across = TG_MIN(link.across - base, spare);
        tg_lane_set here = lanes[position];
        tg_lane_set crossing = here & ~batch->roles[role_slot[link.vertex]].root &
                               ~batch->roles[role_slot[forward[position].vertex]].gate;
        if (filtered)
            crossing &= opposite[position];
        crossing = (direction == FORWARD ? crossing << shift : crossing >> shift) & keep;
        lanes[along] |= here;
        lanes[across] |= crossing;
        marks[along / 64] |= (uint64_t)1 << along % 64;
        marks[across / 64] |= (uint64_t)has_any(&crossing) << across % 64;
        pending =
            marks[word] & (direction == FORWARD ? ~(uint64_t)1 << bit : ((uint64_t)1 << bit) - 1);
    }
    return visits;
}

static void sweep_both_ways(const sweep *state) {
    uint64_t forward = 0, backward = 0;
    uint32_t low = 0, high = state->words;
    while (low < high) {
        if (forward <= backward)
            forward += sweep_word(state, FORWARD, low++, false);
        else
            backward += sweep_word(state, BACKWARD, --high, false);
    }
    for (uint32_t word = low; word < state->words; word++)
        forward += sweep_word(state, FORWARD, word, true);
    for (uint32_t word = low; word-- > 0;)
        backward += sweep_word(state, BACKWARD, word, true);
    state->batch->visits += forward + backward;
}

static void put_lane(const sweep *state, tg_lane_set *set, uint32_t lane, uint64_t bits) {
    (*set)[lane % TG_BATCH_WORDS] |= bits << lane / TG_BATCH_WORDS * state->width;
}

static void mark(const sweep *state, enum direction direction, uint32_t edge, uint32_t lane,
                 uint64_t bits) {
    uint32_t position = edge - state->base;
    put_lane(state, &state->batch->lanes[direction][position], lane, bits);
    state->batch->marks[direction][position / 64] |= (uint64_t)1 << position % 64;
}

static tg_roles *roles_of(tg_batch *batch, uint32_t vertex) {
    if (batch->role_slot[vertex] == 0) {
        batch->role_slot[vertex] = ++batch->role_count;
        batch->roles[batch->role_count] = (tg_roles){{0}, {0}};
    }
    return &batch->roles[batch->role_slot[vertex]];
}

static void start_lanes(const sweep *state) {
    tg_batch *batch = state->batch;
    const tg_slab_link *forward = state->slab->forward;
    uint64_t every_hop = ((uint64_t)1 << state->width) - 1;
    for (uint32_t i = 0; i < batch->lane_count; i++) {
        const tg_lane *lane = &state->lanes[i];
        bool one_target = true;
        for (uint32_t edge = lane->first; edge <= lane->final; edge = forward[edge].along) {
            if (forward[edge].across > lane->closing)
                continue;
            mark(state, FORWARD, forward[edge].across, i, (uint64_t)1 << state->shift);
            one_target &= forward[edge].vertex == forward[lane->first].vertex;
        }
        mark(state, BACKWARD, lane->closing, i, every_hop);
        put_lane(state, &roles_of(batch, forward[lane->closing].vertex)->root, i, every_hop);
        if (one_target)
            put_lane(state, &roles_of(batch, forward[lane->first].vertex)->gate, i, every_hop);
    }
}

/* First edges are marked only now, or the sweep would have taken the root's later edges too. */
static void mark_first_edges(const sweep *state) {
    const tg_slab_link *forward = state->slab->forward;
    for (uint32_t i = 0; i < state->batch->lane_count; i++) {
        const tg_lane *lane = &state->lanes[i];
        for (uint32_t edge = lane->first; edge <= lane->final; edge = forward[edge].along)
            mark(state, FORWARD, edge, i, 1);
        state->batch->regions[i].count = 0;
    }
}

static void forget_roles(const sweep *state) {
    tg_batch *batch = state->batch;
    for (const tg_lane *lane = state->lanes; lane < state->lanes + batch->lane_count; lane++) {
        batch->role_slot[state->slab->forward[lane->first].vertex] = 0;
        batch->role_slot[state->slab->forward[lane->closing].vertex] = 0;
    }
    batch->role_count = 0;
}

/* The lanes whose region has the edge at this position. */
static inline void find_lanes(const sweep *state, uint32_t position, tg_lane_set *lanes) {
    const tg_batch *batch = state->batch;
    uint32_t edge = state->base + position;
    const tg_roles *source = &batch->roles[batch->role_slot[state->slab->backward[edge].vertex]];
    const tg_roles *target = &batch->roles[batch->role_slot[state->slab->forward[edge].vertex]];
    *lanes = batch->lanes[FORWARD][position] & batch->lanes[BACKWARD][position] &
             (source->root | ~target->gate);
}

/* The lanes that have an edge out of the --through vertex, or all if there is none. */
static void find_wanted(const sweep *state, tg_lane_set *wanted) {
    const tg_batch *batch = state->batch;
    *wanted = ~(tg_lane_set){0};
    if (state->slab->through == TG_NONE)
        return;
    tg_lane_set found = {0};
    for (uint32_t word = 0; word < state->words; word++) {
        uint64_t both = batch->marks[FORWARD][word] & batch->marks[BACKWARD][word];
        for (; both; both &= both - 1) {
            uint32_t position = word * 64 + (uint32_t)__builtin_ctzll(both);
            if (state->slab->backward[state->base + position].vertex != state->slab->through)
                continue;
            tg_lane_set lanes;
            find_lanes(state, position, &lanes);
            found |= lanes;
        }
    }
    *wanted = found;
    for (uint32_t hop = 1; hop < state->width; hop++)
        *wanted |= (*wanted << 1 & state->keep[FORWARD]) | (*wanted >> 1 & state->keep[BACKWARD]);
}

static tg_status share_out(const sweep *state, const tg_lane_set *lanes, tg_edge edge) {
    uint64_t every_hop = ((uint64_t)1 << state->width) - 1;
    for (uint32_t word = 0; word < TG_BATCH_WORDS; word++) {
        for (uint64_t bits = (*lanes)[word]; bits;) {
            uint32_t place = (uint32_t)__builtin_ctzll(bits);
            if (state->shift) {
                place /= state->width;
                bits &= ~(every_hop << place * state->width);
            } else {
                bits &= bits - 1;
            }
            tg_edge_list *list = &state->batch->regions[place * TG_BATCH_WORDS + word];
            TG_TRY(TG_RESERVE(list->edges, list->capacity, list->count + 1));
            list->edges[list->count++] = edge;
        }
    }
    return TG_OK;
}

static void clear_word(tg_batch *batch, enum direction direction, uint32_t word) {
    tg_lane_set *lanes = batch->lanes[direction] + (size_t)word * 64;
    for (uint64_t marks = batch->marks[direction][word]; marks; marks &= marks - 1)
        lanes[__builtin_ctzll(marks)] = (tg_lane_set){0};
    batch->marks[direction][word] = 0;
}

static tg_status collect_regions(const sweep *state) {
    tg_batch *batch = state->batch;
    tg_lane_set wanted;
    find_wanted(state, &wanted);
    for (uint32_t word = 0; word <= state->words; word++) {
        uint64_t both = batch->marks[FORWARD][word] & batch->marks[BACKWARD][word];
        for (; both && word < state->words; both &= both - 1) {
            uint32_t position = word * 64 + (uint32_t)__builtin_ctzll(both);
            tg_lane_set lanes;
            find_lanes(state, position, &lanes);
            lanes &= wanted;
            TG_TRY(share_out(state, &lanes, state->slab->edges[state->base + position]));
        }
        clear_word(batch, FORWARD, word);
        clear_word(batch, BACKWARD, word);
    }
    return TG_OK;
}

static bool renew_zeroed(void *array, size_t count, size_t size) {
    void *old, *fresh;
    memcpy(&old, array, sizeof old);
    free(old);
    fresh = tg_alloc_zeroed(count, size);
    memcpy(array, &fresh, sizeof fresh);
    return fresh != NULL;
}

static tg_status reserve(tg_batch *batch, size_t words, size_t vertices) {
    if (vertices > batch->vertex_capacity) {
        batch->vertex_capacity = 0;
        if (!renew_zeroed(&batch->role_slot, 2 * vertices, sizeof *batch->role_slot))
            return TG_OVER_LIMIT;
        batch->vertex_capacity = 2 * vertices;
    }
    if (words > batch->word_capacity) {
        batch->word_capacity = 0;
        words += words / 2;
        for (int direction = FORWARD; direction <= BACKWARD; direction++)
            if (!renew_zeroed(&batch->marks[direction], words, sizeof(uint64_t)) ||
                !renew_zeroed(&batch->lanes[direction], 64 * words, sizeof(tg_lane_set)))
                return TG_OVER_LIMIT;
        batch->word_capacity = words;
    }
    return TG_OK;
}

tg_status tg_cycles_sweep_batch(tg_batch *batch, const tg_cycles_setting *setting,
                                const tg_slab *slab, uint32_t first_lane) {
    sweep state = {batch, slab, slab->lanes + first_lane, .width = lane_width(setting)};
    batch->lane_count = TG_MIN(tg_cycles_batch_size(setting), slab->lane_count - first_lane);
    state.base = state.lanes[0].first;
    for (uint32_t i = 0; i < batch->lane_count; i++)
        state.words = TG_MAX(state.words, (state.lanes[i].closing - state.base) / 64 + 1);
    state.shift = state.width > 1;
    uint64_t lowest = 0;
    for (uint32_t bit = 0; state.shift && bit + state.width <= 64; bit += state.width)
        lowest |= (uint64_t)1 << bit;
    state.keep[FORWARD] = state.shift ? lowest * ((1u << state.width) - 2) : UINT64_MAX;
    state.keep[BACKWARD] = state.keep[FORWARD] >> state.shift;
    TG_TRY(reserve(batch, state.words + (size_t)1, slab->vertex_count));
    start_lanes(&state);
    sweep_both_ways(&state);
    mark_first_edges(&state);
    TG_TRY(collect_regions(&state));
    forget_roles(&state);
    return TG_OK;
}

void tg_cycles_free_batch(tg_batch *batch) {
    for (size_t i = 0; i < TG_BATCH_LANES; i++)
        free(batch->regions[i].edges);
    for (int direction = FORWARD; direction <= BACKWARD; direction++) {
        free(batch->lanes[direction]);
        free(batch->marks[direction]);
    }
    free(batch->role_slot);
}
