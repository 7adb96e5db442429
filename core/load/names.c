#include "core/load/names.h"

#include "core/load/numbers.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

enum {
    FIRST_SLOT_BITS = 8,
    /* Numbers are looked up directly while that takes no more memory than hashing them would. */
    DIRECT_AT_FIRST = 1 << 18,
    DIRECT_PER_NAME = 8,
    LONGEST_NUMBER = 18
};

uint64_t tg_name_key(const char *text, size_t length) {
    uint64_t value = 0;
    size_t digits = 0;
    if (length > 0 && length <= LONGEST_NUMBER && (*text != '0' || length == 1))
        for (; digits < length && tg_is_digit(text[digits]); digits++)
            value = value * 10 + (uint64_t)(text[digits] - '0');
    return digits > 0 && digits == length ? value : XXH3_64bits(text, length) | TG_HASHED_KEY;
}

static bool is_named(const tg_names *names, uint32_t number, const char *text, size_t length) {
    const char *name = tg_name_of(names, number);
    return strncmp(name, text, length) == 0 && name[length] == '\0';
}

static tg_name_slot *next_slot(const tg_names *names, const tg_name_slot *slot) {
    return names->slot + ((size_t)(slot + 1 - names->slot) & (names->slot_count - 1));
}

/* The name's slot, or the free one where it belongs. */
static tg_name_slot *probe(const tg_names *names, uint64_t key, const char *text, size_t length) {
    tg_name_slot *slot = tg_home_slot(names, key);
    while (slot->taken && (slot->key != key || ((key & TG_HASHED_KEY) &&
                                                !is_named(names, slot->taken - 1, text, length))))
        slot = next_slot(names, slot);
    return slot;
}

static tg_status grow_table(tg_names *names) {
    tg_names grown = *names;
    grown.shift = names->slot ? names->shift - 1 : 64 - FIRST_SLOT_BITS;
    grown.slot_count = (size_t)1 << (64 - grown.shift);
    grown.slot = tg_alloc_zeroed(grown.slot_count, sizeof *grown.slot);
    if (!grown.slot)
        return TG_OVER_LIMIT;
    for (size_t i = 0; names->slot && i < names->slot_count; i++) {
        if (!names->slot[i].taken)
            continue;
        tg_name_slot *slot = tg_home_slot(&grown, names->slot[i].key);
        while (slot->taken)
            slot = next_slot(&grown, slot);
        *slot = names->slot[i];
    }
    free(names->slot);
    *names = grown;
    return TG_OK;
}

static tg_status grow_direct(tg_names *names, uint64_t key) {
    size_t known = names->direct_count;
    TG_TRY(TG_RESERVE(names->direct, names->direct_count, key + 1));
    memset(names->direct + known, 0, (names->direct_count - known) * sizeof *names->direct);
    return TG_OK;
}

static tg_status append(tg_names *names, uint64_t key, const char *text, size_t length) {
    char digits[LONGEST_NUMBER];
    if (!(key & TG_HASHED_KEY)) {
        for (length = 0; key || !length; key /= 10)
            digits[sizeof digits - ++length] = (char)('0' + key % 10);
        text = digits + sizeof digits - length;
    }
    if (names->count == TG_MOST_VERTICES)
        return tg_fail(TG_OVER_LIMIT, "more than the limit of %u vertices", TG_MOST_VERTICES);
    TG_TRY(TG_RESERVE(names->start, names->start_capacity, (size_t)names->count + 1));
    TG_TRY(TG_RESERVE(names->text, names->text_capacity, names->text_size + length + 1));
    names->start[names->count++] = names->text_size;
    memcpy(names->text + names->text_size, text, length);
    names->text_size += length;
    names->text[names->text_size++] = '\0';
    return TG_OK;
}

/* Where the name's number + 1 is kept, or is to be. */
static tg_status find_entry(tg_names *names, uint64_t key, const char *text, size_t length,
                            uint32_t **taken) {
    if (key >= names->direct_count &&
        key < DIRECT_AT_FIRST + (uint64_t)DIRECT_PER_NAME * names->count + names->direct_allowance)
        TG_TRY(grow_direct(names, key));
    if (key < names->direct_count) {
        *taken = &names->direct[key];
        if (!**taken && names->slot)
            **taken = probe(names, key, text, length)->taken;
        return TG_OK;
    }
    if (names->slots_taken >= names->slot_count / 2)
        TG_TRY(grow_table(names));
    tg_name_slot *slot = probe(names, key, text, length);
    names->slots_taken += !slot->taken;
    slot->key = key;
    *taken = &slot->taken;
    return TG_OK;
}

tg_status tg_intern_key(tg_names *names, uint64_t key, const char *text, size_t length,
                        uint32_t *number) {
    uint32_t *taken;
    TG_TRY(find_entry(names, key, text, length, &taken));
    if (!*taken) {
        TG_TRY(append(names, key, text, length));
        *taken = names->count;
    }
    *number = *taken - 1;
    return TG_OK;
}

tg_status tg_intern(tg_names *names, const char *text, uint32_t *number) {
    size_t length = strlen(text);
    return tg_intern_key(names, tg_name_key(text, length), text, length, number);
}

uint32_t tg_find_name(const tg_names *names, const char *text) {
    size_t length = strlen(text);
    uint64_t key = tg_name_key(text, length);
    if (key < names->direct_count && names->direct[key])
        return names->direct[key] - 1;
    return names->slot ? probe(names, key, text, length)->taken - 1 : TG_NO_VERTEX;
}

void tg_seal_names(tg_names *names) {
    free(names->direct);
    free(names->slot);
    names->direct = NULL;
    names->slot = NULL;
    names->direct_count = names->slot_count = 0;
}

void tg_free_names(tg_names *names) {
    free(names->text);
    free(names->start);
    tg_seal_names(names);
    *names = (tg_names){0};
}
