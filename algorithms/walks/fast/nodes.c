#include "algorithms/walks/fast/window.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_NODES = 4096, /* pages that stay untouched cost nothing */
    ADDED_AT_ONCE = 160
};

static tg_status grow_nodes(tg_walks_scan *scan) {
    if (scan->node_capacity > UINT32_MAX / 2)
        return tg_fail(TG_OVER_LIMIT, "more than 2^31 edges are under way or waiting at once");
    uint32_t capacity = TG_MAX(2 * scan->node_capacity, FIRST_NODES);
    tg_walks_timer *nodes = tg_alloc(capacity, sizeof *nodes);
    char *rows = tg_alloc_aligned(capacity, scan->row_bytes);
    if (!nodes || !rows) {
        free(nodes);
        free(rows);
        return TG_OVER_LIMIT;
    }

    if (scan->nodes) {
        memcpy(nodes, scan->nodes, scan->node_count * sizeof *nodes);
        memcpy(rows, scan->node_rows, scan->node_count * scan->row_bytes);
    }

    free(scan->nodes);
    free(scan->node_rows);
    scan->nodes = nodes;
    scan->node_rows = rows;
    scan->node_capacity = capacity;
    return TG_OK;
}

/* Windows expire when they are used, so idle vertices hold on to nodes. Frees those, when there are
 * enough nodes to pay for a look at every vertex, and tells whether that has freed enough. */
static bool reclaim_nodes(tg_walks_scan *scan) {
    if (!scan->windows || scan->node_count < TG_MAX(scan->reclaim_at, scan->slot_count / 4))
        return false;
    for (uint32_t slot = 1; slot < scan->slot_count; slot++)
        tg_walks_expire(scan, &scan->windows[tg_walks_owner(scan, slot)]);
    if (scan->spare_count > scan->node_count / 4)
        return true;
    scan->reclaim_at = scan->node_count + scan->node_count / 2;
    return false;
}

tg_status tg_walks_add_nodes(tg_walks_scan *scan) {
    if (reclaim_nodes(scan))
        return TG_OK;
    if (scan->node_count + TG_WALKS_NODES_PER_STEP > scan->node_capacity)
        TG_TRY(grow_nodes(scan));
    uint32_t first = scan->node_count;
    scan->node_count = TG_MIN(scan->node_capacity, first + TG_MAX(first / 8, ADDED_AT_ONCE));
    tg_map_pages(tg_walks_node_row(scan, first), (scan->node_count - first) * scan->row_bytes);
    for (uint32_t node = scan->node_count; node-- > first;) {
        scan->nodes[node].next = 0;
        tg_walks_release_node(scan, node);
    }
    return TG_OK;
}

tg_status tg_walks_clear_nodes(tg_walks_scan *scan) {
    if (!scan->nodes)
        TG_TRY(grow_nodes(scan));
    memcpy(scan->node_rows, scan->keys, scan->row_bytes);
    scan->node_count = TG_WALKS_WORKING_NODE + 1;
    scan->spare_node = scan->spare_count = 0;
    scan->reclaim_at = ADDED_AT_ONCE;
    return TG_OK;
}
