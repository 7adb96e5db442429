/* A table holds the paths that stand at one vertex at one time. A state in it is a set of vertices
 * to avoid, with the number of paths of each length that must avoid just those. */
#ifndef TG_CYCLES_TABLE_H
#define TG_CYCLES_TABLE_H

#include "algorithms/cycles/fast/outlook.h"

/* The path lengths of one state, and where its counts begin. */
typedef struct tg_length_range {
    uint32_t shortest, longest, begin;
} tg_length_range;

/* One block of `bytes`, released by free(counts). A zeroed table is empty. */
typedef struct tg_path_table {
    tg_cycles_count *counts;
    uint64_t *sets;
    tg_length_range *ranges;
    uint32_t size;
    size_t bytes;
} tg_path_table;

/* The paths of one table on their way into another. */
typedef struct tg_feed {
    const tg_path_table *from;
    const uint64_t *blocked; /* a state that has any of these stays behind */
    uint64_t needed;         /* as does one whose first word lacks this */
    uint32_t gained;         /* a bit that the states take on, or TG_NONE */
    uint32_t step;           /* 1 if the paths take an arc, 0 if they wait */
    uint32_t copies;         /* parallel arcs */
} tg_feed;

typedef struct tg_merge {
    const tg_feed *feeds;
    size_t feed_count;
    const uint64_t *kept; /* the vertices worth remembering */
    uint32_t words;       /* in a set */
    uint32_t longest;     /* paths of more arcs are dropped */
    uint32_t last_step;   /* a path of this many arcs can only close, and so may forget its set */

} tg_merge;

/* One thread's room for merging. Starts zeroed and can be used many times. */
typedef struct tg_merger {
    uint64_t moved; /* states, over all uses */

    uint32_t *slots; /* a hash table of states, from 1 */
    uint32_t slot_bits, size;
    uint64_t *sets;
    tg_length_range *ranges;
    struct tg_merge_move *moves;
    size_t *feed_ends; /* in `moves` */
    size_t slot_capacity, set_capacity, range_capacity, move_capacity, feed_capacity;
} tg_merger;

/* Fills an empty table with the feeds' states. Expected time is linear in the feeds' bytes. */
tg_status tg_cycles_merge_tables(tg_merger *merger, const tg_merge *merge, tg_path_table *table);
void tg_cycles_free_merger(tg_merger *merger);

/* Adds to the answer the paths of a feed whose arcs close cycles. */
tg_status tg_cycles_close_paths(const tg_feed *feed, uint32_t words, tg_cycles_answer *answer);

/* Fills an empty table with the path of no arcs. */
tg_status tg_cycles_start_table(uint32_t words, tg_path_table *table);
/* Fills an empty table with the states [begin, end) of another. */
tg_status tg_cycles_copy_states(const tg_path_table *from, uint32_t words, uint32_t begin,
                                uint32_t end, tg_path_table *to);

#endif
