/* One source: a row is one key, with the walk's last edge beside it if the walk is wanted. */
#include "algorithms/walks/fast/scan.h"

static void lower(const tg_walks_scan *scan, void *to, const void *keep, const void *from,
                  int64_t amount) {
    (void)scan;
    int64_t key = tg_walks_add(*(const int64_t *)from, amount);
    *(int64_t *)to = TG_MIN(*(const int64_t *)keep, key);
}

static void lower_traced(const tg_walks_scan *scan, void *to, const void *keep, const void *from,
                         int64_t amount) {
    (void)scan;
    tg_walks_traced_key kept = *(const tg_walks_traced_key *)keep;
    tg_walks_traced_key offered = *(const tg_walks_traced_key *)from;
    offered.key = tg_walks_add(offered.key, amount);
    *(tg_walks_traced_key *)to = offered.key < kept.key ? offered : kept;
}

static bool improves(const tg_walks_scan *scan, const void *row, const void *by) {
    (void)scan;
    return *(const int64_t *)by < *(const int64_t *)row;
}

static bool count(const tg_walks_scan *scan, uint32_t *counts) {
    uint32_t reached = 0;
    for (uint32_t slot = 1; slot < scan->slot_count; slot++)
        reached += *(const int64_t *)tg_walks_row(scan, scan->best, slot) != tg_walks_unreached(64);
    counts[0] = reached;
    return true;
}

/* Finds the next edge that improves its head. A row is `words` long, and starts with its key. */
__attribute__((always_inline)) static inline tg_edge skip(const tg_walks_scan *scan,
                                                          const tg_walks_form *form, tg_edge edge,
                                                          size_t words, int64_t *key) {
    int64_t *keys = (int64_t *)scan->keys + words;
    const tg_vertex source = scan->sources[0];
    const tg_time due = scan->due;
    for (; edge < form->setting.end_edge && form->graph.time[edge] < due; edge++) {
        tg_vertex tail = form->graph.source[edge];
        if (form->per_departure && tail == source)
            keys[tail * words] = tg_walks_start_key(form, form->graph.time[edge]);
        int64_t before = keys[tail * words];
        *key = before + (tg_walks_amount(form, edge) & -(int64_t)(before < TG_WALKS_LIMIT));
        if (*key < keys[form->graph.target[edge] * words])
            break;
    }
    return edge;
}

static tg_edge sweep(tg_walks_scan *scan, tg_edge edge) {
    const tg_walks_form *form = scan->form;
    int64_t *keys = (int64_t *)scan->keys + 1, *best = (int64_t *)scan->best + 1, key = 0;
    for (;; edge++) {
        edge = skip(scan, form, edge, 1, &key);
        if (edge == form->setting.end_edge || !tg_walks_is_prompt(scan, edge))
            return edge;
        tg_vertex head = form->graph.target[edge];
        keys[head] = key;
        key = tg_walks_add(key, tg_walks_arrival_amount(form, tg_walks_arrival(form, edge)));
        best[head] = TG_MIN(best[head], key);
    }
}

static tg_edge sweep_traced(tg_walks_scan *scan, tg_edge edge) {
    int64_t key;
    return skip(scan, scan->form, edge, sizeof(tg_walks_traced_key) / sizeof key, &key);
}

const tg_walks_kernel tg_walks_single_kernel = {
    .lane_bits = 64,
    .block_bytes = sizeof(int64_t),
    .single = true,
    .dense = true,
    .lower = lower,
    .improves = improves,
    .count = count,
    .sweep = sweep,
};

const tg_walks_kernel tg_walks_traced_kernel = {
    .lane_bits = 64,
    .block_bytes = sizeof(tg_walks_traced_key),
    .single = true,
    .dense = true,
    .lower = lower_traced,
    .improves = improves,
    .count = count,
    .sweep = sweep_traced,
};
