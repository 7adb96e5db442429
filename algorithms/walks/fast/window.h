/* Sliding-window minima of rows, for maximum waits. A monotone queue would differ from lane to
 * lane; a queue of two stacks does the same few row operations for each arrival in all of them. */
#ifndef TG_WALKS_WINDOW_H
#define TG_WALKS_WINDOW_H

#include "algorithms/walks/fast/nodes.h"

/* Drops the arrivals that cannot wait until now. */
static inline void tg_walks_expire(tg_walks_scan *scan, tg_walks_window *window) {
    tg_walks_timer *nodes = scan->nodes;
    while (window->front && nodes[window->front].time < scan->now)
        window->front = tg_walks_release_node(scan, window->front);
    if (!window->back || window->back_expiry >= scan->now)
        return;
    uint32_t node = window->back, newer = 0;
    if (window->minimum != node)
        tg_walks_release_node(scan, window->minimum);
    while (node && nodes[node].time >= scan->now) {
        void *row = tg_walks_node_row(scan, node);
        const tg_walks_offer offer = tg_walks_offer_of(scan, newer);
        if (newer)
            scan->kernel->lower(scan, row, row, &offer);
        uint32_t older = nodes[node].next;
        nodes[node].next = newer;
        newer = node;
        node = older;
    }
    while (node)
        node = tg_walks_release_node(scan, node);
    *window = (tg_walks_window){.front = newer};
}

/* Makes room for an arrival, which must be the vertex's latest, and says where its keys go. */
__attribute__((always_inline)) static inline void
tg_walks_enter_window(tg_walks_scan *scan, tg_walks_delivery *delivery) {
    const tg_walks_setting *setting = &scan->form->setting;
    tg_vertex vertex = delivery->vertex;
    tg_walks_window *window = &scan->windows[vertex];
    tg_time expiry =
        TG_MIN(delivery->arrival + tg_walks_wait_at(setting, vertex).most, setting->end);
    tg_walks_expire(scan, window);
    scan->open_until[vertex] =
        TG_MAX(scan->open_until[vertex], (uint64_t)(expiry - setting->begin) + 1);

    bool joins_newest = window->back && scan->nodes[window->back].time == expiry;
    delivery->old_keys = tg_walks_node_row(scan, window->minimum);
    delivery->old_copy = tg_walks_node_row(scan, joins_newest ? window->back : 0);
    if (!joins_newest) {
        uint32_t node = tg_walks_take_node(scan);
        scan->nodes[node] = (tg_walks_timer){.time = expiry, .next = window->back};
        if (window->minimum == window->back)
            window->minimum = window->back ? tg_walks_take_node(scan) : node;
        window->back_expiry = window->back ? window->back_expiry : expiry;
        window->back = node;
    }
    delivery->keys = tg_walks_node_row(scan, window->minimum);
    delivery->copy = tg_walks_node_row(scan, window->back);
}

#endif
