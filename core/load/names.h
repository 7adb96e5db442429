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
    tg_name_slot *slot;
    size_t slot_count;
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

/* Gives back the table; after that the names can only be read by number. */
void tg_seal_names(tg_names *names);
void tg_free_names(tg_names *names);

static inline const char *tg_name_of(const tg_names *names, uint32_t number) {
    return names->text + names->start[number];
}

/* Where the search for a key begins. The table must hold a name. */
static inline tg_name_slot *tg_home_slot(const tg_names *names, uint64_t key) {
    return names->slot + (key * 0x9e3779b97f4a7c15u >> names->shift);
}

#endif
