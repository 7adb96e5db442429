/* The scan's pool of nodes, and those among them that are edges under way. */
#ifndef TG_WALKS_NODES_H
#define TG_WALKS_NODES_H

#include "algorithms/walks/fast/scan.h"

enum {
    TG_WALKS_WORKING_NODE = 1,  /* is on no list */
    TG_WALKS_NODES_PER_STEP = 3 /* the most that one edge or one delivery takes */
};

/* Makes all nodes spare, and gives node 0 the keys of row 0. */
tg_status tg_walks_clear_nodes(tg_walks_scan *scan);
tg_status tg_walks_add_nodes(tg_walks_scan *scan);

/* Makes sure of the nodes for one step. May move them all. */
static inline tg_status tg_walks_reserve_nodes(tg_walks_scan *scan) {
    return scan->spare_count >= TG_WALKS_NODES_PER_STEP ? TG_OK : tg_walks_add_nodes(scan);
}

static inline uint32_t tg_walks_take_node(tg_walks_scan *scan) {
    uint32_t node = scan->spare_node;
    scan->spare_node = scan->nodes[node].next;
    scan->spare_count--;
    return node;
}

/* Returns the next node of its list. */
static inline uint32_t tg_walks_release_node(tg_walks_scan *scan, uint32_t node) {
    uint32_t next = scan->nodes[node].next;
    scan->nodes[node].next = scan->spare_node;
    scan->spare_node = node;
    scan->spare_count++;
    return next;
}

static inline void *tg_walks_node_row(const tg_walks_scan *scan, uint32_t node) {
    return tg_walks_row(scan, scan->node_rows, node);
}

static inline tg_walks_offer tg_walks_offer_of(const tg_walks_scan *scan, uint32_t node) {
    return (tg_walks_offer){tg_walks_node_row(scan, 0), tg_walks_node_row(scan, node), 0};
}

/* Puts the first spare node, whose row has been filled, on its way to the vertex. */
static inline void tg_walks_send(tg_walks_scan *scan, tg_vertex vertex, tg_time ready) {
    uint32_t node = scan->newest_under_way[vertex] = tg_walks_take_node(scan);
    scan->nodes[node] = (tg_walks_timer){.time = ready, .subject = vertex};
    tg_walks_wheel_add(&scan->under_way, scan->nodes, node);
    scan->due = TG_MIN(scan->due, ready);
}

/* Releases a node that has been delivered, and returns the next of its list. */
static inline uint32_t tg_walks_receive(tg_walks_scan *scan, uint32_t node) {
    uint32_t *newest = &scan->newest_under_way[scan->nodes[node].subject];
    *newest = *newest == node ? 0 : *newest;
    return tg_walks_release_node(scan, node);
}

#endif
