#include "algorithms/tspg/steps/workspace.h"

#include <stdlib.h>
#include <string.h>

typedef struct tg_tspg_block {
    struct tg_tspg_block *next;
    max_align_t items[];
} block;

tg_status tg_tspg_open_workspace(tg_tspg_workspace *space, const tg_graph *graph) {
    if (space->number)
        return TG_OK;
    size_t count = graph->vertex_count;
    for (int direction = 0; direction < 2; direction++) {
        if (!space->slack[direction])
            space->slack[direction] = tg_alloc_zeroed(count, sizeof(uint64_t));
        /* One to spare lets a loop store a vertex before it knows whether to keep it. */
        if (!space->touched[direction])
            space->touched[direction] = tg_alloc(count + 1, sizeof(tg_vertex));
        if (!space->slack[direction] || !space->touched[direction])
            return TG_OVER_LIMIT;
    }
    space->number = tg_alloc_zeroed(count, sizeof *space->number);
    return space->number ? TG_OK : TG_OVER_LIMIT;
}

void tg_tspg_release_workspace(void *untyped) {
    tg_tspg_workspace *space = untyped;
    tg_tspg_end_query(space);
    for (int direction = 0; direction < 2; direction++) {
        free(space->slack[direction]);
        free(space->touched[direction]);
    }
    free(space->number);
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

void tg_tspg_forget_slack(tg_tspg_workspace *space, int direction, size_t count) {
    for (size_t i = 0; i < count; i++)
        space->slack[direction][space->touched[direction][i]] = 0;
}
