/* Counts a region's cycles without visiting them. Its arcs are taken in time order, carrying tables
 * of paths in which all paths with the same future are one state. Polynomial time for each vertex
 * sequence that is a cycle, and as a rule far fewer states than there are sequences. */
#ifndef TG_CYCLES_COUNTER_H
#define TG_CYCLES_COUNTER_H

#include "algorithms/cycles/fast/table.h"

/* Starts zeroed but for the first three members, and can be used many times. */
typedef struct tg_counter {
    /* Bytes of tables, beyond which half the states are set aside for later. That costs time. */
    uint64_t memory;
    /* Called before each large merge, if set. Returns how many threads are free to help. */
    int (*poll)(void *context);
    void *context;
    uint64_t splits; /* over all uses */

    tg_outlook outlook;
    tg_merger merger;
    struct tg_stop *stops;
    tg_feed *feeds;
    struct tg_parked_table *parked;
    uint64_t *probe;
    size_t stop_capacity, feed_capacity, parked_capacity, probe_capacity;
} tg_counter;

tg_status tg_cycles_count_region(tg_counter *counter, const tg_region *region,
                                 tg_cycles_answer *answer);
void tg_cycles_free_counter(tg_counter *counter);

#endif
