/* Vertex names, numbered in order of first appearance. Memory follows the names that occur. */
#ifndef TG_LOAD_NAMES_H
#define TG_LOAD_NAMES_H

#include "core/graph.h"
#include "core/status.h"

#define TG_MOST_VERTICES 2000000000u
/* Set in the key of a name that is hashed; any other key is the name itself, as a number. */
#define TG_HASHED_KEY ((uint64_t)1 << 63)

typedef struct tg_name_slot {
    uint64_t key;
    uint32_t taken; /* the name's number + 1, or 0 */
} tg_name_slot;

/* Starts zeroed. */
typedef struct tg_names {
    uint32_t count;
    char *text;      /* each name and a NUL */
    uint64_t *start; /* of each name in text */
    size_t text_size, text_capacity, start_capacity;
    uint32_t *direct; /* `taken` for each key below direct_count; 0 may also mean "see the slots" */
    size_t direct_count;
    size_t direct_allowance; /* further entries that the caller can afford */
    tg_name_slot *slot;
    size_t slot_count, slots_taken;
    int shift;
} tg_names;

uint64_t tg_name_key(const char *text, size_t length);

/* The number of the name with that key, added if it is new. The text is read only if the key is
 * hashed. */
tg_status tg_intern_key(tg_names *names, uint64_t key, const char *text, size_t length,
                        uint32_t *number);
tg_status tg_intern(tg_names *names, const char *text, uint32_t *number);
/* TG_NO_VERTEX if there is no such name. */
uint32_t tg_find_name(const tg_names *names, const char *text);

/* Gives back the tables; after that the names can only be read by number. */
void tg_seal_names(tg_names *names);
void tg_free_names(tg_names *names);

static inline const char *tg_name_of(const tg_names *names, uint32_t number) {
    return names->text + names->start[number];
}

static inline tg_name_slot *tg_home_slot(const tg_names *names, uint64_t key) {
    return names->slot + (key * 0x9e3779b97f4a7c15u >> names->shift);
}

/* Always inlined, because gcc drops a call that only prefetches. */
static inline __attribute__((always_inline)) void tg_prefetch_key(const tg_names *names,
                                                                  uint64_t key) {
    if (key < names->direct_count)
        __builtin_prefetch(&names->direct[key]);
    else if (names->slot)
        __builtin_prefetch(tg_home_slot(names, key));
}

/* The number of a name that is found at the first try; otherwise TG_NO_VERTEX. */
static inline uint32_t tg_glance_at_key(const tg_names *names, uint64_t key) {
    if (key < names->direct_count)
        return names->direct[key] - 1;
    const tg_name_slot *slot =
        names->slot && !(key & TG_HASHED_KEY) ? tg_home_slot(names, key) : NULL;
    return slot && slot->key == key ? slot->taken - 1 : TG_NO_VERTEX;
}

#endif
