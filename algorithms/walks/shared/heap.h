/* A binary min-heap without decrease-key: callers push again and skip stale entries. */
#ifndef TG_WALKS_HEAP_H
#define TG_WALKS_HEAP_H

#include "core/memory.h"

typedef struct tg_walks_heap_entry {
    int64_t key;
    uint32_t item;
} tg_walks_heap_entry;

/* Starts zeroed; free `entries`. */
typedef struct tg_walks_heap {
    tg_walks_heap_entry *entries;
    size_t count, capacity;
} tg_walks_heap;

static inline tg_status tg_walks_heap_push(tg_walks_heap *heap, int64_t key, uint32_t item) {
    TG_TRY(TG_RESERVE(heap->entries, heap->capacity, heap->count + 1));
    size_t place = heap->count++;
    for (; place > 0 && heap->entries[(place - 1) / 2].key > key; place = (place - 1) / 2)
        heap->entries[place] = heap->entries[(place - 1) / 2];
    heap->entries[place] = (tg_walks_heap_entry){key, item};
    return TG_OK;
}

/* The heap must not be empty. */
static inline tg_walks_heap_entry tg_walks_heap_pop(tg_walks_heap *heap) {
    tg_walks_heap_entry *entries = heap->entries, least = entries[0], last = entries[--heap->count];
    size_t place = 0, count = heap->count;
    for (size_t child = 1; child < count; place = child, child = 2 * place + 1) {
        child += child + 1 < count && entries[child + 1].key < entries[child].key;
        if (entries[child].key >= last.key)
            break;
        entries[place] = entries[child];
    }
    entries[place] = last;
    return least;
}

#endif
