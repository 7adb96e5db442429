/* A merge has two passes: hashing the sets settles where each state goes and what room it needs,
 * and then the counts are added. Threads share a merge by hash, so none adds another's counts. */
#include "algorithms/cycles/fast/table.h"

#include <stdlib.h>
#include <string.h>

#define LEAST_STATES_IN_PART 2048u
#define BLOCK_STATES 256u
#define MOST_STATES (1u << 30)

typedef struct tg_merge_move {
    uint32_t from, to;
} move;

/* One pass over all parts. */
typedef struct pass {
    tg_merger *merger;
    const tg_merge *merge;
    uint32_t parts, slot_bits;
    const tg_path_table *table; /* NULL in the first pass */
} pass;

static tg_status refuse_size(void) {
    return tg_fail(TG_OVER_LIMIT, "too many kinds of path meet at one vertex; "
                                  "try a shorter --window or a --max-length");
}

static tg_status allocate(tg_path_table *table, uint32_t words, uint64_t states, uint64_t counts) {
    if (counts > UINT32_MAX)
        return refuse_size();
    size_t bytes = counts * sizeof *table->counts +
                   states * (words * sizeof *table->sets + sizeof *table->ranges);
    table->counts = tg_alloc(bytes, 1);
    if (!table->counts)
        return TG_OVER_LIMIT;
    table->sets = (uint64_t *)(table->counts + counts);
    table->ranges = (tg_length_range *)(table->sets + states * words);
    table->size = (uint32_t)states;
    table->bytes = bytes;
    return TG_OK;
}

static uint32_t length_count(tg_length_range range) {
    return range.longest - range.shortest + 1;
}

tg_status tg_cycles_start_table(uint32_t words, tg_path_table *table) {
    TG_TRY(allocate(table, words, 1, 1));
    memset(table->counts, 0, table->bytes);
    table->counts[0] = 1;
    return TG_OK;
}

tg_status tg_cycles_copy_states(const tg_path_table *from, uint32_t words, uint32_t begin,
                                uint32_t end, tg_path_table *to) {
    uint32_t counts = 0;
    for (uint32_t state = begin; state < end; state++)
        counts += length_count(from->ranges[state]);
    TG_TRY(allocate(to, words, end - begin, counts));
    memcpy(to->sets, from->sets + (size_t)begin * words, sizeof *to->sets * words * to->size);
    counts = 0;
    for (uint32_t state = 0; state < to->size; state++) {
        tg_length_range range = from->ranges[begin + state];
        memcpy(to->counts + counts, from->counts + range.begin,
               length_count(range) * sizeof *to->counts);
        to->ranges[state] = (tg_length_range){range.shortest, range.longest, counts};
        counts += length_count(range);
    }
    return TG_OK;
}

static inline __attribute__((always_inline)) bool same_set(const uint64_t *a, const uint64_t *b,
                                                           size_t words) {
    for (size_t w = 0; w < words; w++)
        if (a[w] != b[w])
            return false;
    return true;
}

/* Of the feed's states [begin, end), picks those that go on and belong to this part. Their new sets
 * are written behind the part's own, and each move is given its slot, which is fetched early. */
static inline __attribute__((always_inline)) uint32_t
pick_states(const pass *work, size_t words, uint32_t index, const tg_feed *source, uint32_t begin,
            uint32_t end, move *moves) {
    const tg_merge merge = *work->merge;
    const tg_feed feed = *source;
    const tg_path_table from = *feed.from;
    const tg_merge_part *part = &work->merger->parts[index];
    const uint32_t parts = work->parts, slot_bits = work->slot_bits, *slots = part->slots;
    uint64_t *sets = part->sets + part->states * words;
    uint32_t picked = 0;
    for (uint32_t state = begin; state < end; state++) {
        uint32_t shortest = from.ranges[state].shortest + feed.step;
        const uint64_t *old = from.sets + state * words;
        uint64_t *set = sets + picked * words, clash = feed.needed & ~old[0], hash = 0;
        uint64_t remembers = -(uint64_t)(shortest != merge.last_step);
        for (size_t w = 0; w < words; w++) {
            clash |= old[w] & feed.blocked[w];
            set[w] = (old[w] | tg_bit_in_word(feed.gained, (uint32_t)w)) & merge.kept[w] &
                     (remembers | (w == 0 ? TG_THROUGH_BIT : 0));
            hash = (hash ^ set[w] ^ set[w] >> 29) * 0x9e3779b97f4a7c15u;
        }
        uint32_t slot = (uint32_t)(hash >> (64 - slot_bits));
        uint32_t goes = (clash == 0) & (shortest <= merge.longest) &
                        ((hash >> 16 & 0xffff) * parts >> 16 == index);
        __builtin_prefetch(slots + (slot & -goes));
        moves[picked] = (move){state, slot};
        picked += goes;
    }
    return picked;
}

/* Turns each picked move's slot into a state of the part, new or old. */
static inline __attribute__((always_inline)) void place_picked(const pass *work, size_t words,
                                                               tg_merge_part *part,
                                                               const tg_feed *feed, move *moves,
                                                               uint32_t picked) {
    const uint32_t last_slot = (1u << work->slot_bits) - 1, step = feed->step,
                   most = work->merge->longest;
    const tg_length_range *old = feed->from->ranges;
    uint32_t *slots = part->slots, size = (uint32_t)part->states;
    uint64_t *sets = part->sets;
    tg_length_range *ranges = part->ranges;
    const uint64_t *set = sets + size * words;
    for (move *next = moves; next < moves + picked; next++, set += words) {
        uint32_t slot = next->to;
        while (slots[slot] && !same_set(sets + (slots[slot] - 1) * words, set, words))
            slot = (slot + 1) & last_slot;
        if (!slots[slot]) {
            for (size_t w = 0; w < words; w++)
                sets[size * words + w] = set[w];
            ranges[size] = (tg_length_range){TG_NONE, 0, 0};
            slots[slot] = ++size;
        }
        tg_length_range *range = &ranges[next->to = slots[slot] - 1];
        range->shortest = TG_MIN(range->shortest, old[next->from].shortest + step);
        range->longest = TG_MAX(range->longest, TG_MIN(old[next->from].longest + step, most));
    }
    part->states = size;
}

static inline __attribute__((always_inline)) void place_states(const pass *work, size_t words,
                                                               uint32_t index) {
    tg_merge_part *part = &work->merger->parts[index];
    move *moves = part->moves;
    memset(part->slots, 0, sizeof *part->slots << work->slot_bits);
    part->states = 0;
    for (size_t f = 0; f < work->merge->feed_count; f++) {
        const tg_feed *feed = &work->merge->feeds[f];
        for (uint32_t begin = 0; begin < feed->from->size; begin += BLOCK_STATES) {
            uint32_t end = TG_MIN(begin + BLOCK_STATES, feed->from->size);
            uint32_t picked = pick_states(work, words, index, feed, begin, end, moves);
            place_picked(work, words, part, feed, moves, picked);
            moves += picked;
        }
        part->feed_ends[f] = (size_t)(moves - part->moves);
    }
    uint64_t counts = 0;
    for (size_t state = 0; state < part->states; state++) {
        part->ranges[state].begin = (uint32_t)counts;
        counts += length_count(part->ranges[state]);
    }
    part->counts = counts;
}

static inline tg_cycles_count times(tg_cycles_count count, uint32_t copies) {
    tg_cycles_count product;
    if (copies == 1)
        return count;
    return __builtin_mul_overflow(count, copies, &product) ? TG_CYCLES_TOO_MANY : product;
}

static void add_counts(const pass *work, uint32_t index) {
    const tg_merge merge = *work->merge;
    const tg_merge_part *part = &work->merger->parts[index];
    const tg_path_table *table = work->table;
    tg_cycles_count *counts = table->counts + part->first_count;
    memset(counts, 0, part->counts * sizeof *counts);
    memcpy(table->sets + part->first_state * merge.words, part->sets,
           part->states * merge.words * sizeof *part->sets);
    for (size_t state = 0; state < part->states; state++) {
        tg_length_range range = part->ranges[state];
        range.begin += (uint32_t)part->first_count;
        table->ranges[part->first_state + state] = range;
    }

    const move *next = part->moves;
    for (size_t f = 0; f < merge.feed_count; f++) {
        const tg_feed feed = merge.feeds[f];
        const tg_path_table source = *feed.from;
        for (const move *end = part->moves + part->feed_ends[f]; next < end; next++) {
            tg_length_range old = source.ranges[next->from], range = part->ranges[next->to];
            const tg_cycles_count *from = source.counts + old.begin;
            tg_cycles_count *to =
                counts + range.begin + (old.shortest + feed.step - range.shortest);
            size_t last = TG_MIN(old.longest, merge.longest - feed.step) - old.shortest;
            for (size_t i = 0; i <= last; i++)
                to[i] = tg_cycles_sum(to[i], times(from[i], feed.copies));
        }
    }
}

static void run_part(const pass *work, uint32_t index) {
    if (work->table)
        add_counts(work, index);
    else if (work->merge->words == 1)
        place_states(work, 1, index);
    else
        place_states(work, work->merge->words, index);
}

static void run_pass(const pass *work) {
    for (uint32_t index = 1; index < work->parts; index++) {
#pragma omp task
        run_part(work, index);
    }
    run_part(work, 0);
    if (work->parts > 1) {
#pragma omp taskwait
    }
}

static tg_status reserve_part(tg_merge_part *part, const pass *work, size_t states) {
    TG_TRY(TG_RESERVE(part->slots, part->slot_capacity, (size_t)1 << work->slot_bits));
    TG_TRY(TG_RESERVE(part->sets, part->set_capacity, states * work->merge->words));
    TG_TRY(TG_RESERVE(part->ranges, part->range_capacity, states));
    TG_TRY(TG_RESERVE(part->moves, part->move_capacity, states));
    return TG_RESERVE(part->feed_ends, part->feed_capacity, work->merge->feed_count);
}

tg_status tg_cycles_merge_tables(tg_merger *merger, const tg_merge *merge, tg_path_table *table) {
    uint64_t coming = 0, states = 0, counts = 0;
    for (size_t f = 0; f < merge->feed_count; f++)
        coming += merge->feeds[f].from->size;
    if (coming == 0)
        return TG_OK;
    if (coming > MOST_STATES)
        return refuse_size();
    merger->moves += coming;

    uint32_t parts = TG_MIN(merge->threads, (uint32_t)coming / LEAST_STATES_IN_PART);
    parts = TG_MAX(1, TG_MIN(parts, TG_MOST_PARTS));
    /* Slots for all states in any part, and as a rule for twice its own. */
    uint32_t slot_bits = (uint32_t)(64 - __builtin_clzll(parts > 1 ? coming : 2 * coming));
    pass work = {merger, merge, parts, slot_bits, NULL};
    for (uint32_t i = 0; i < work.parts; i++)
        TG_TRY(reserve_part(&merger->parts[i], &work, coming));
    run_pass(&work);

    for (tg_merge_part *part = merger->parts; part < merger->parts + work.parts; part++) {
        part->first_state = states;
        part->first_count = counts;
        states += part->states;
        counts += part->counts;
    }
    if (states == 0)
        return TG_OK;
    TG_TRY(allocate(table, merge->words, states, counts));
    work.table = table;
    run_pass(&work);
    return TG_OK;
}

tg_status tg_cycles_close_paths(const tg_feed *feed, uint32_t words, tg_cycles_answer *answer) {
    const tg_path_table *from = feed->from;
    for (size_t state = 0; state < from->size; state++) {
        tg_length_range range = from->ranges[state];
        if (feed->needed & ~from->sets[state * words])
            continue;
        if (range.longest + 1 >= answer->lengths)
            TG_TRY(tg_cycles_add(answer, range.longest + 1, 0));
        tg_cycles_count *to = answer->by_length + range.shortest + 1;
        for (size_t i = 0; i < length_count(range); i++)
            to[i] = tg_cycles_sum(to[i], times(from->counts[range.begin + i], feed->copies));
    }
    return TG_OK;
}

void tg_cycles_free_merger(tg_merger *merger) {
    for (tg_merge_part *part = merger->parts; part < merger->parts + TG_MOST_PARTS; part++) {
        free(part->slots);
        free(part->sets);
        free(part->ranges);
        free(part->moves);
        free(part->feed_ends);
    }
}
