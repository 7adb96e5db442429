#include "core/load/names.h"

#include "core/load/numbers.h"
#include "core/memory.h"
#include "core/times.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

enum {
    FIRST_SLOT_BITS = 8,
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

static tg_status append(tg_names *names, uint64_t key, const char *text, size_t length) {
    char digits[TG_TIME_TEXT];
    if (!(key & TG_HASHED_KEY)) {
        text = tg_format_fixed(key, 1, digits);
        length = strlen(text);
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

tg_status tg_intern_key(tg_names *names, uint64_t key, const char *text, size_t length,
                        uint32_t *number) {
    if (names->count >= names->slot_count / 2)
        TG_TRY(grow_table(names));
    tg_name_slot *slot = probe(names, key, text, length);
    if (!slot->taken) {
        TG_TRY(append(names, key, text, length));
        *slot = (tg_name_slot){key, names->count};
    }
    *number = slot->taken - 1;
    return TG_OK;
}

tg_status tg_intern(tg_names *names, const char *text, uint32_t *number) {
    size_t length = strlen(text);
    return tg_intern_key(names, tg_name_key(text, length), text, length, number);
}

uint32_t tg_find_name(const tg_names *names, const char *text) {
    size_t length = strlen(text);
    return names->slot ? probe(names, tg_name_key(text, length), text, length)->taken - 1
                       : TG_NO_VERTEX;
}

void tg_seal_names(tg_names *names) {
    free(names->slot);
    names->slot = NULL;
    names->slot_count = 0;
}

void tg_free_names(tg_names *names) {
    free(names->text);
    free(names->start);
    free(names->slot);
    *names = (tg_names){0};
}
