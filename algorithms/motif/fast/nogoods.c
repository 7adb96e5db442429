#include "algorithms/motif/fast/nogoods.h"

#include "core/memory.h"

#include <stdbool.h>
#include <stdlib.h>

#define MOST_POOL_WORDS (1u << 25)
#define MOST_KEYS (1u << 22)

typedef struct tg_nogood_list {
    uint64_t key;
    uint32_t first; /* an offset in the pool, or 0 */
} list;

/* Laid over the pool's words. */
typedef struct __attribute__((may_alias)) nogood {
    uint32_t next, arrival, count;
    uint32_t signature[2];
    uint32_t token[];
} nogood;

static nogood *nogood_at(const tg_nogoods *nogoods, uint32_t offset) {
    return (nogood *)(nogoods->pool + offset);
}

static uint64_t signature_of(const nogood *entry) {
    return (uint64_t)entry->signature[1] << 32 | entry->signature[0];
}

static list *find_list(list *table, size_t size, uint64_t key) {
    size_t slot = (key * 0x9e3779b97f4a7c15u) >> (64 - __builtin_ctzll(size));
    while (table[slot].key && table[slot].key != key)
        slot = (slot + 1) & (size - 1);
    return &table[slot];
}

/* The seats of those of its tokens that are held. */
static uint64_t seats_of(const nogood *entry, const tg_tokens *tokens, bool *all_held) {
    uint64_t seats = 0;
    *all_held = true;
    for (uint32_t i = 0; i < entry->count; i++) {
        uint8_t seat = tokens->seat_of[entry->token[i]];
        *all_held &= seat != 0;
        seats |= 1ull << seat >> 1;
    }
    return seats;
}

tg_verdict tg_motif_recall_nogood(tg_nogoods *nogoods, uint64_t key, const tg_tokens *tokens) {
    tg_verdict best = {0};
    if (!nogoods->table)
        return best;
    uint32_t offset = find_list(nogoods->table, nogoods->table_size, key)->first;
    for (const nogood *entry; offset; offset = entry->next) {
        entry = nogood_at(nogoods, offset);
        nogoods->steps++;
        if (entry->arrival < best.arrival || signature_of(entry) & ~tokens->signature)
            continue;
        bool all_held;
        uint64_t seats = seats_of(entry, tokens, &all_held);
        /* Of two that reach as far, the one that blames only earlier choices holds for longer. */
        if (all_held && (entry->arrival > best.arrival || seats < best.seats))
            best = (tg_verdict){entry->arrival, seats};
    }
    return best;
}

static tg_status make_room(tg_nogoods *nogoods) {
    if (nogoods->pool_size > MOST_POOL_WORDS || nogoods->key_count >= MOST_KEYS)
        tg_motif_forget_nogoods(nogoods);
    nogoods->pool_size = TG_MAX(nogoods->pool_size, 1);
    size_t longest = sizeof(nogood) / sizeof *nogoods->pool + 64;
    TG_TRY(TG_RESERVE(nogoods->pool, nogoods->pool_capacity, nogoods->pool_size + longest));
    if (2 * nogoods->key_count < nogoods->table_size)
        return TG_OK;
    size_t size = TG_MAX(2 * nogoods->table_size, 256);
    list *table = tg_alloc_zeroed(size, sizeof *table);
    if (!table)
        return TG_OVER_LIMIT;
    for (size_t slot = 0; slot < nogoods->table_size; slot++)
        if (nogoods->table[slot].key)
            *find_list(table, size, nogoods->table[slot].key) = nogoods->table[slot];
    free(nogoods->table);
    nogoods->table = table;
    nogoods->table_size = size;
    return TG_OK;
}

/* Unlinks the nogoods that the verdict makes needless, and returns one with room for it, or 0. */
static uint32_t drop_weaker(tg_nogoods *nogoods, list *owner, const tg_tokens *tokens,
                            tg_verdict verdict, uint64_t signature) {
    uint32_t spare = 0;
    for (uint32_t *link = &owner->first; *link;) {
        nogood *entry = nogood_at(nogoods, *link);
        bool all_held;
        nogoods->steps++;
        if (entry->arrival <= verdict.arrival && !(signature & ~signature_of(entry)) &&
            !(verdict.seats & ~seats_of(entry, tokens, &all_held))) {
            spare = *link;
            *link = entry->next;
        } else {
            link = &entry->next;
        }
    }
    return spare;
}

tg_status tg_motif_learn_nogood(tg_nogoods *nogoods, uint64_t key, const tg_tokens *tokens,
                                tg_verdict verdict) {
    TG_TRY(make_room(nogoods));
    list *owner = find_list(nogoods->table, nogoods->table_size, key);
    nogoods->key_count += !owner->key;
    owner->key = key;

    uint32_t token[64], count = 0;
    uint64_t signature = 0;
    for (uint64_t seats = verdict.seats; seats; seats &= seats - 1) {
        token[count] = tokens->in_seat[__builtin_ctzll(seats)];
        signature |= 1ull << token[count++] % 64;
    }
    uint32_t offset = drop_weaker(nogoods, owner, tokens, verdict, signature);
    if (!offset) {
        offset = (uint32_t)nogoods->pool_size;
        nogoods->pool_size += sizeof(nogood) / sizeof *nogoods->pool + count;
    }
    nogood *entry = nogood_at(nogoods, offset);
    *entry = (nogood){
        owner->first, verdict.arrival, count, {(uint32_t)signature, (uint32_t)(signature >> 32)}};
    for (uint32_t i = 0; i < count; i++)
        entry->token[i] = token[i];
    owner->first = offset;
    return TG_OK;
}

void tg_motif_forget_nogoods(tg_nogoods *nogoods) {
    free(nogoods->table);
    free(nogoods->pool);
    *nogoods = (tg_nogoods){.steps = nogoods->steps};
}
