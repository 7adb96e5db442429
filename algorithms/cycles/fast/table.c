/* A merge has two passes: hashing the sets settles where each state goes and how many there are,
 * and then the counts are added. Threads share a merge by hash, so none repeats another's work. */
#include "algorithms/cycles/fast/table.h"

#include <stdlib.h>
#include <string.h>

#define LEAST_STATES_IN_PART 2048u
#define MOST_STATES (1u << 30)

typedef struct tg_merge_move {
    uint32_t from, to;
} move;

tg_status tg_cycles_allocate_table(tg_table_shape shape, tg_table *table, uint32_t size) {
    size_t count_words = tg_count_words(shape, table);
    table->counts = tg_alloc(size, (count_words + shape.words) * sizeof(uint64_t));
    if (!table->counts)
        return TG_OVER_LIMIT;
    table->sets = table->counts + size * count_words;
    table->size = size;
    return TG_OK;
}

void tg_cycles_copy_state(tg_table_shape shape, tg_table *to, uint32_t place, const tg_table *from,
                          uint32_t state) {
    size_t words = shape.words, count_words = tg_count_words(shape, from);
    memmove(to->sets + place * words, from->sets + state * words, words * sizeof(uint64_t));
    memmove(to->counts + place * count_words, from->counts + state * count_words,
            count_words * sizeof(uint64_t));
}

/* How many of a feed's lengths stay within `longest`. */
static uint32_t lengths_kept(const tg_feed *feed, uint32_t longest) {
    uint32_t shortest = feed->from->shortest + feed->step;
    return shortest > longest ? 0 : TG_MIN(feed->from->lengths, longest - shortest + 1);
}

static bool all_zero(const uint64_t *words, size_t count) {
    uint64_t any = 0;
    for (size_t i = 0; i < count; i++)
        any |= words[i];
    return any == 0;
}

static inline __attribute__((always_inline)) bool same_set(const uint64_t *a, const uint64_t *b,
                                                           size_t words) {
    for (size_t w = 0; w < words; w++)
        if (a[w] != b[w])
            return false;
    return true;
}

static inline __attribute__((always_inline)) void place_states(tg_merge_part *part,
                                                               const tg_merge *merge, size_t words,
                                                               uint32_t slot_bits, uint32_t index,
                                                               uint32_t parts) {
    uint32_t *slots = part->slots, size = 0, last_slot = (1u << slot_bits) - 1;
    uint64_t *sets = part->sets;
    const uint64_t *kept = merge->kept;
    move *moves = part->moves;
    memset(slots, 0, sizeof *slots << slot_bits);
    for (size_t f = 0; f < merge->feed_count; f++) {
        const tg_feed feed = merge->feeds[f];
        const tg_table from = *feed.from;
        size_t stride = tg_count_words(merge->shape, &from);
        size_t short_words = (size_t)lengths_kept(&feed, merge->longest) << merge->shape.wide;
        for (uint32_t state = 0; state < from.size && short_words > 0; state++) {
            const uint64_t *old = from.sets + state * words;
            uint64_t *set = sets + size * words, clash = feed.needed & ~old[0], hash = 0;
            for (size_t w = 0; w < words; w++) {
                clash |= old[w] & feed.blocked[w];
                set[w] = (old[w] | tg_bit_in_word(feed.gained, (uint32_t)w)) & kept[w];
                hash = (hash ^ set[w] ^ set[w] >> 29) * 0x9e3779b97f4a7c15u;
            }
            if (clash | ((hash >> 16 & 0xffff) * parts >> 16 ^ index))
                continue;
            if (short_words < stride && all_zero(from.counts + state * stride, short_words))
                continue;
            uint32_t slot = (uint32_t)(hash >> (64 - slot_bits));
            while (slots[slot] && !same_set(sets + (slots[slot] - 1) * words, set, words))
                slot = (slot + 1) & last_slot;
            if (!slots[slot])
                slots[slot] = ++size;
            *moves++ = (move){state, slots[slot] - 1};
        }
        part->feed_ends[f] = (size_t)(moves - part->moves);
    }
    part->size = size;
}

static void place_part(tg_merge_part *part, const tg_merge *merge, uint32_t slot_bits,
                       uint32_t index, uint32_t parts) {
    if (merge->shape.words == 1 && parts == 1)
        place_states(part, merge, 1, slot_bits, 0, 1);
    else if (merge->shape.words == 1)
        place_states(part, merge, 1, slot_bits, index, parts);
    else
        place_states(part, merge, merge->shape.words, slot_bits, index, parts);
}

static tg_cycles_count read_count(const uint64_t *counts, size_t position, bool wide) {
    return wide ? counts[2 * position] | (tg_cycles_count)counts[2 * position + 1] << 64
                : counts[position];
}

static tg_cycles_count times(tg_cycles_count count, uint32_t copies) {
    tg_cycles_count product;
    return __builtin_mul_overflow(count, copies, &product) ? TG_CYCLES_TOO_MANY : product;
}

static inline void add_counts(uint64_t *restrict to, const uint64_t *restrict from, size_t lengths,
                              uint32_t copies, bool wide) {
    if (wide) {
        for (size_t i = 0; i < lengths; i++) {
            tg_cycles_count sum =
                tg_cycles_sum(read_count(to, i, true), times(read_count(from, i, true), copies));
            to[2 * i] = (uint64_t)sum;
            to[2 * i + 1] = (uint64_t)(sum >> 64);
        }
    } else if (copies > 1) {
        for (size_t i = 0; i < lengths; i++)
            to[i] += from[i] * copies;
    } else {
#pragma omp simd
        for (size_t i = 0; i < lengths; i++)
            to[i] += from[i];
    }
}

static void fill_part(const tg_merge_part *part, const tg_merge *merge, const tg_table *table) {
    const tg_table_shape shape = merge->shape;
    size_t stride = tg_count_words(shape, table);
    uint64_t *counts = table->counts + part->offset * stride;
    memcpy(table->sets + (size_t)part->offset * shape.words, part->sets,
           (size_t)part->size * shape.words * sizeof(uint64_t));
    memset(counts, 0, part->size * stride * sizeof(uint64_t));
    const move *next = part->moves;
    for (size_t f = 0; f < merge->feed_count; f++) {
        const tg_feed feed = merge->feeds[f];
        const uint64_t *from = feed.from->counts;
        size_t from_stride = tg_count_words(shape, feed.from);
        size_t lengths = lengths_kept(&feed, merge->longest);
        size_t shift = (size_t)(feed.from->shortest + feed.step - table->shortest) << shape.wide;
        for (const move *end = part->moves + part->feed_ends[f]; next < end; next++)
            add_counts(counts + next->to * stride + shift, from + next->from * from_stride, lengths,
                       feed.copies, shape.wide);
    }
}

/* Sets the table's lengths, and returns how many states may come. */
static uint64_t measure_feeds(const tg_merge *merge, tg_table *table) {
    uint64_t states = 0;
    uint32_t shortest = TG_NONE, beyond = 0;
    for (const tg_feed *feed = merge->feeds; feed < merge->feeds + merge->feed_count; feed++) {
        uint32_t lengths = lengths_kept(feed, merge->longest);
        if (lengths == 0)
            continue;
        states += feed->from->size;
        shortest = TG_MIN(shortest, feed->from->shortest + feed->step);
        beyond = TG_MAX(beyond, feed->from->shortest + feed->step + lengths);
    }
    table->shortest = shortest;
    table->lengths = states ? beyond - shortest : 0;
    return states;
}

static tg_status reserve_part(tg_merge_part *part, const tg_merge *merge, size_t states,
                              uint32_t slot_bits) {
    TG_TRY(TG_RESERVE(part->slots, part->slot_capacity, (size_t)1 << slot_bits));
    TG_TRY(TG_RESERVE(part->sets, part->set_capacity, states * merge->shape.words));
    TG_TRY(TG_RESERVE(part->moves, part->move_capacity, states));
    return TG_RESERVE(part->feed_ends, part->feed_capacity, merge->feed_count);
}

/* Runs the first pass if `table` is NULL, and otherwise the second. */
static void run_part(tg_merger *merger, const tg_merge *merge, const tg_table *table,
                     uint32_t slot_bits, uint32_t index, uint32_t parts) {
    if (table)
        fill_part(&merger->parts[index], merge, table);
    else
        place_part(&merger->parts[index], merge, slot_bits, index, parts);
}

static void run_pass(tg_merger *merger, const tg_merge *merge, const tg_table *table,
                     uint32_t slot_bits, uint32_t parts) {
    for (uint32_t index = 1; index < parts; index++) {
#pragma omp task
        run_part(merger, merge, table, slot_bits, index, parts);
    }
    run_part(merger, merge, table, slot_bits, 0, parts);
    if (parts > 1) {
#pragma omp taskwait
    }
}

tg_status tg_cycles_merge_tables(tg_merger *merger, const tg_merge *merge, tg_table *table) {
    uint64_t states = measure_feeds(merge, table);
    if (states == 0)
        return TG_OK;
    if (states > MOST_STATES)
        return tg_fail(TG_OVER_LIMIT, "more than 2^30 kinds of path meet at one vertex");
    uint32_t slot_bits = (uint32_t)(64 - __builtin_clzll(2 * states));
    uint32_t parts = TG_MIN(merge->threads, (uint32_t)states / LEAST_STATES_IN_PART);
    parts = TG_MAX(1, TG_MIN(parts, TG_MOST_PARTS));
    for (uint32_t i = 0; i < parts; i++)
        TG_TRY(reserve_part(&merger->parts[i], merge, states, slot_bits));
    run_pass(merger, merge, NULL, slot_bits, parts);

    uint32_t size = 0;
    for (uint32_t i = 0; i < parts; i++) {
        merger->parts[i].offset = size;
        size += merger->parts[i].size;
    }
    merger->moves += states;
    if (size == 0)
        return TG_OK;
    TG_TRY(tg_cycles_allocate_table(merge->shape, table, size));
    run_pass(merger, merge, table, slot_bits, parts);
    return TG_OK;
}

tg_status tg_cycles_close_paths(tg_table_shape shape, const tg_feed *feed, uint32_t max_length,
                                tg_cycles_answer *answer) {
    const tg_table *from = feed->from;
    size_t stride = tg_count_words(shape, from), lengths = lengths_kept(feed, max_length);
    for (size_t i = 0; i < lengths; i++) {
        tg_cycles_count sum = 0;
        for (size_t state = 0; state < from->size; state++)
            if (!(feed->needed & ~from->sets[state * shape.words]))
                sum = tg_cycles_sum(sum, read_count(from->counts + state * stride, i, shape.wide));
        TG_TRY(tg_cycles_add(answer, from->shortest + feed->step + i, times(sum, feed->copies)));
    }
    return TG_OK;
}

void tg_cycles_free_merger(tg_merger *merger) {
    for (tg_merge_part *part = merger->parts; part < merger->parts + TG_MOST_PARTS; part++) {
        free(part->slots);
        free(part->sets);
        free(part->moves);
        free(part->feed_ends);
    }
}
