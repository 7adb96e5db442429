/* A table holds the paths that stand at one vertex at one time. A state in it is a set of vertices
 * to avoid, with the number of paths of each length that must avoid just those. */
#ifndef TG_CYCLES_TABLE_H
#define TG_CYCLES_TABLE_H

#include "algorithms/cycles/fast/outlook.h"

#define TG_MOST_PARTS 16

/* What the tables of one region have in common. */
typedef struct tg_table_shape {
    uint32_t words; /* in a set */
    bool wide;      /* counts take two words and saturate; if not, none can reach 2^63 */
} tg_table_shape;

typedef struct tg_table {
    uint64_t *counts; /* `lengths` for each state; NULL if there is no state. Free it with free() */
    uint64_t *sets;   /* in the same block */
    uint32_t size;
    uint32_t shortest, lengths;
} tg_table;

/* The paths of one table on their way into another. */
typedef struct tg_feed {
    const tg_table *from;
    const uint64_t *blocked; /* a state that has any of these stays behind */
    uint64_t needed;         /* as does one whose first word lacks this */
    uint32_t gained;         /* a bit that the states take on, or TG_NONE */
    uint32_t step;           /* 1 if the paths take an arc, 0 if they wait */
    uint32_t copies;         /* parallel arcs */
} tg_feed;

typedef struct tg_merge {
    tg_table_shape shape;
    const tg_feed *feeds;
    size_t feed_count;
    const uint64_t *kept; /* the vertices worth remembering */
    uint32_t longest;     /* paths of more arcs are dropped */
    uint32_t threads;     /* that may work on a large merge, as OpenMP tasks */
} tg_merge;

/* The states of a merge whose hash falls in one range. */
typedef struct tg_merge_part {
    uint32_t *slots; /* a hash table of states, from 1 */
    uint64_t *sets;
    struct tg_merge_move *moves;
    size_t *feed_ends; /* in `moves` */
    size_t slot_capacity, set_capacity, move_capacity, feed_capacity;
    uint32_t size, offset;
} tg_merge_part;

/* Starts zeroed and can be used many times. */
typedef struct tg_merger {
    tg_merge_part parts[TG_MOST_PARTS];
    uint64_t moves; /* of states, over all uses */
} tg_merger;

/* Makes a zeroed table of the feeds' states. O(states (words + lengths)) expected time. */
tg_status tg_cycles_merge_tables(tg_merger *merger, const tg_merge *merge, tg_table *table);
void tg_cycles_free_merger(tg_merger *merger);

/* Adds the paths of a feed that closes cycles to the answer. */
tg_status tg_cycles_close_paths(tg_table_shape shape, const tg_feed *feed, uint32_t max_length,
                                tg_cycles_answer *answer);

/* Allocates `size` states of the table's lengths, with undefined content. */
tg_status tg_cycles_allocate_table(tg_table_shape shape, tg_table *table, uint32_t size);
void tg_cycles_copy_state(tg_table_shape shape, tg_table *to, uint32_t place, const tg_table *from,
                          uint32_t state);

static inline size_t tg_count_words(tg_table_shape shape, const tg_table *table) {
    return (size_t)table->lengths << shape.wide;
}

static inline uint64_t tg_table_bytes(tg_table_shape shape, const tg_table *table) {
    return table->size * (shape.words + tg_count_words(shape, table)) * sizeof(uint64_t);
}

#endif
