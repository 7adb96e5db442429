/* Edges that have left their source and not yet taken effect at their target. */
#ifndef TG_MOTIF_FLIGHTS_H
#define TG_MOTIF_FLIGHTS_H

#include "core/graph.h"
#include "core/memory.h"

#define TG_CANDIDATE_WORD UINT32_MAX

/* An edge has a flight for each word of its target's set to which it may add states. */
typedef struct tg_flight {
    uint64_t states;
    uint32_t word; /* or TG_CANDIDATE_WORD */
    uint32_t origin, place;
    tg_edge edge;
} tg_flight;

typedef struct tg_timed_flight {
    tg_time due;
    tg_flight flight;
} tg_timed_flight;

/* A binary heap by (due, edge). Starts zeroed. */
typedef struct tg_flight_heap {
    tg_timed_flight *item;
    size_t count, capacity;
} tg_flight_heap;

static inline bool tg_lands_before(const tg_timed_flight *a, const tg_timed_flight *b) {
    return a->due < b->due || (a->due == b->due && a->flight.edge < b->flight.edge);
}

static inline tg_status tg_push_flight(tg_flight_heap *heap, tg_timed_flight added) {
    TG_TRY(TG_RESERVE(heap->item, heap->capacity, heap->count + 1));
    size_t hole = heap->count++;
    for (; hole && tg_lands_before(&added, &heap->item[(hole - 1) / 2]); hole = (hole - 1) / 2)
        heap->item[hole] = heap->item[(hole - 1) / 2];
    heap->item[hole] = added;
    return TG_OK;
}

/* The heap must not be empty. */
static inline tg_flight tg_pop_flight(tg_flight_heap *heap) {
    tg_timed_flight *item = heap->item;
    tg_flight first = item[0].flight;
    size_t count = --heap->count, hole = 0;
    for (size_t child = 1; child < count; hole = child, child = 2 * child + 1) {
        child += child + 1 < count && tg_lands_before(&item[child + 1], &item[child]);
        if (!tg_lands_before(&item[child], &item[count]))
            break;
        item[hole] = item[child];
    }
    item[hole] = item[count];
    return first;
}

#endif
