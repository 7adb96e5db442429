#include "algorithms/tspg/steps/workspace.h"

#include <stdlib.h>
#include <string.h>

typedef struct tg_tspg_block {
    struct tg_tspg_block *next;
    max_align_t items[];
} block;

/* One allocation, widest items first. Its pages cost nothing until a query touches them. */
tg_status tg_tspg_open_workspace(tg_tspg_workspace *space, const tg_graph *graph) {
    if (space->number)
        return TG_OK;
    /* One to spare lets a loop store a vertex before it knows whether to keep it. */
    size_t count = (size_t)graph->vertex_count + 1;
    uint64_t *slack = tg_alloc_zeroed(count, 2 * sizeof(uint64_t) + 3 * sizeof(uint32_t) + 2);
    if (!slack)
        return TG_OVER_LIMIT;
    space->number = (uint32_t *)(slack + 2 * count);
    for (size_t direction = 0; direction < 2; direction++) {
        space->slack[direction] = slack + direction * count;
        space->touched[direction] = space->number + (1 + direction) * count;
        space->is_reached[direction] = (uint8_t *)(space->number + 3 * count) + direction * count;
    }
    return TG_OK;
}

void tg_tspg_release_workspace(void *untyped) {
    tg_tspg_workspace *space = untyped;
    tg_tspg_end_query(space);
    free(space->slack[0]);
}

void *tg_tspg_take(tg_tspg_workspace *space, size_t count, size_t size) {
    block *taken = tg_alloc(count + (sizeof(block) + size - 1) / size, size);
    if (!taken)
        return NULL;
    taken->next = space->blocks;
    space->blocks = taken;
    space->bytes += count * size;
    return taken->items;
}

void *tg_tspg_take_zeroed(tg_tspg_workspace *space, size_t count, size_t size) {
    void *items = tg_tspg_take(space, count, size);
    return items ? memset(items, 0, count * size) : NULL;
}

void tg_tspg_end_query(tg_tspg_workspace *space) {
    while (space->blocks) {
        block *next = space->blocks->next;
        free(space->blocks);
        space->blocks = next;
    }
    space->bytes = 0;
}
