#include "algorithms/motif/fast/guide.h"

/* A state is a number with a digit for each group of slots, and one for the wildcards. */
typedef struct digit {
    uint32_t slots; /* 0 for the wildcards */
    uint32_t most, stride;
} digit;

typedef struct numbering {
    digit digit[TG_MOTIF_MAX_SIZE + 1];
    uint32_t count;
    uint32_t in_word;     /* how many digits, the first, place a state within its word */
    uint32_t bits, words; /* in use in each word, and in all */
} numbering;

static void assign_strides(numbering *states) {
    states->bits = states->words = 1;
    states->in_word = 0;
    for (uint32_t i = 0; i < states->count; i++) {
        digit next = states->digit[i];
        if (states->bits * (next.most + 1) <= 64) {
            next.stride = states->bits;
            states->bits *= next.most + 1;
            states->digit[i] = states->digit[states->in_word];
            states->digit[states->in_word++] = next;
        } else {
            states->digit[i].stride = 64 * states->words;
            states->words *= next.most + 1;
        }
    }
}

static numbering number_states(const tg_pattern *pattern) {
    numbering states = {0};
    for (uint32_t left = pattern->need.open; left;) {
        uint32_t slots = pattern->ordered || pattern->rainbow
                             ? left
                             : pattern->slots[pattern->colour[__builtin_ctz(left)]];
        states.digit[states.count++] = (digit){slots, (uint32_t)__builtin_popcount(slots), 0};
        left &= ~slots;
    }
    if (pattern->need.wild)
        states.digit[states.count++] = (digit){0, pattern->need.wild, 0};
    assign_strides(&states);
    return states;
}

static uint32_t smallest_group(const numbering *states, uint32_t except) {
    uint32_t best = states->count;
    for (uint32_t i = 0; i < states->count; i++)
        if (i != except && states->digit[i].slots &&
            (best == states->count || states->digit[i].most < states->digit[best].most))
            best = i;
    return best;
}

static bool merge_smallest_groups(numbering *states) {
    uint32_t first = smallest_group(states, states->count), second = smallest_group(states, first);
    if (second == states->count)
        return false;
    states->digit[first].slots |= states->digit[second].slots;
    states->digit[first].most += states->digit[second].most;
    states->digit[second] = states->digit[--states->count];
    assign_strides(states);
    return true;
}

/* Whether the digit, read off the low end of `number`, can go up from one of the set `values`. */
static bool can_rise(const digit *place, uint32_t number, uint32_t values) {
    uint32_t value = number % (place->most + 1);
    return value < place->most && values >> value & 1;
}

static void fill_mask(const numbering *states, const digit *place, uint32_t values,
                      uint64_t *mask) {
    bool in_word = place->stride < 64;
    uint64_t bits = in_word ? 0 : UINT64_MAX;
    for (uint32_t bit = 0; in_word && bit < states->bits; bit++)
        bits |= (uint64_t)can_rise(place, bit / place->stride, values) << bit;
    for (uint32_t word = 0; word < states->words; word++)
        mask[word] = in_word || can_rise(place, word / (place->stride / 64), values) ? bits : 0;
}

tg_status tg_motif_build_guide(const tg_pattern *pattern, uint32_t state_limit, tg_guide *guide) {
    numbering states = number_states(pattern);
    *guide = (tg_guide){0};
    while (states.words > TG_MAX(state_limit / 64, 1) && merge_smallest_groups(&states))
        guide->grouped = true;
    guide->words = states.words;
    guide->exact = !guide->grouped && tg_pattern_is_colourful(pattern);
    guide->masks = tg_alloc((size_t)states.words * (pattern->slot_count + 1), sizeof(uint64_t));
    if (!guide->masks)
        return TG_OVER_LIMIT;

    uint64_t *mask = guide->masks;
    for (uint32_t i = 0; i < states.count; i++) {
        const digit *place = &states.digit[i];
        guide->full += place->most * place->stride;
        for (uint32_t left = place->slots ? place->slots : 1u << TG_TOOK_WILDCARD; left;
             left &= left - 1, mask += states.words) {
            int slot = __builtin_ctz(left);
            /* In order, a colour can follow just the prefixes that end before its slots. */
            uint32_t values = pattern->ordered && place->slots
                                  ? pattern->slots[pattern->colour[slot]]
                                  : UINT32_MAX;
            fill_mask(&states, place, values, mask);
            guide->move[slot] = (tg_move){place->stride, mask};
        }
    }
    return TG_OK;
}
