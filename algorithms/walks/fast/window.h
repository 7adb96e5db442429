/* Sliding-window minima of rows, for maximum waits. A monotone queue would differ from lane to
 * lane; a queue of two stacks does the same three row operations for each arrival in all of them.
 */
#ifndef TG_WALKS_WINDOW_H
#define TG_WALKS_WINDOW_H

#include "algorithms/walks/fast/scan.h"

static inline void *tg_walks_node_row(const tg_walks_scan *scan, uint32_t node) {
    return tg_walks_row(scan, scan->node_rows, node);
}

/* Returns the next node of its list. */
static inline uint32_t tg_walks_release_node(tg_walks_scan *scan, uint32_t node) {
    uint32_t next = scan->nodes[node].next;
    scan->nodes[node].next = scan->spare_node;
    scan->spare_node = node;
    return next;
}

static inline void tg_walks_lower(const tg_walks_scan *scan, void *to, const void *keep,
                                  const void *from, int64_t amount) {
    scan->kernel->lower(scan, to, keep, from, amount);
}

/* The vertex's own row, or row 0 while that is out of date. */
static inline void *tg_walks_keys_of(const tg_walks_scan *scan, tg_vertex vertex) {
    bool empty = scan->windows && !scan->windows[vertex].back;
    return tg_walks_row(scan, scan->keys, empty ? 0 : tg_walks_slot(scan, vertex));
}

/* Drops the arrivals that cannot wait until now. */
static inline void tg_walks_expire(tg_walks_scan *scan, tg_walks_window *window) {
    tg_walks_timer *nodes = scan->nodes;
    while (window->front && nodes[window->front].time < scan->now)
        window->front = tg_walks_release_node(scan, window->front);
    if (!window->back || window->back_expiry >= scan->now)
        return;
    uint32_t node = window->back, newer = 0;
    while (node && nodes[node].time >= scan->now) {
        void *row = tg_walks_node_row(scan, node);
        if (newer)
            tg_walks_lower(scan, row, row, tg_walks_node_row(scan, newer), 0);
        uint32_t older = nodes[node].next;
        nodes[node].next = newer;
        newer = node;
        node = older;
    }
    while (node)
        node = tg_walks_release_node(scan, node);
    *window = (tg_walks_window){.front = newer};
}

/* Takes over the node. A vertex's arrivals must come in order, and it must have a slot. */
static inline void tg_walks_enter_window(tg_walks_scan *scan, tg_vertex vertex, uint32_t node,
                                         tg_time arrival) {
    const tg_walks_setting *setting = &scan->form->setting;
    tg_walks_window *window = &scan->windows[vertex];
    tg_time expiry = TG_MIN(arrival + tg_walks_wait_at(setting, vertex).most, setting->end);
    if (scan->open_until[vertex] <= (uint64_t)(scan->now - setting->begin))
        tg_walks_expire(scan, window);
    scan->open_until[vertex] =
        TG_MAX(scan->open_until[vertex], (uint64_t)(expiry - setting->begin) + 1);

    void *row = tg_walks_node_row(scan, node), *newest = tg_walks_node_row(scan, window->back);
    tg_walks_lower(scan, tg_walks_row(scan, scan->keys, tg_walks_slot(scan, vertex)),
                   tg_walks_keys_of(scan, vertex), row, 0);
    if (window->back && scan->nodes[window->back].time == expiry) {
        tg_walks_lower(scan, newest, newest, row, 0);
        tg_walks_release_node(scan, node);
        return;
    }
    scan->nodes[node] = (tg_walks_timer){.time = expiry, .next = window->back};
    window->back_expiry = window->back ? window->back_expiry : expiry;
    window->back = node;
}

#endif
