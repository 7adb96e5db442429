/* Foremost: one bit for each source. A vertex's arrivals come in order, so the first to set a bit
 * is the optimum and goes straight into the answer. */
#include "algorithms/walks/fast/scan.h"

/* An answer starts with room for this many; pages that stay untouched cost nothing. */
enum {
    FIRST_CAPACITY = 1 << 15
};

static void lower(const tg_walks_scan *scan, void *to, const void *keep, const void *from,
                  int64_t amount) {
    (void)amount;
    for (size_t word = 0, words = scan->row_bytes / 8; word < words; word++)
        ((uint64_t *)to)[word] = ((const uint64_t *)keep)[word] | ((const uint64_t *)from)[word];
}

static inline bool adds_bits(const uint64_t *row, const uint64_t *by, size_t words) {
    uint64_t added = 0;
#pragma GCC unroll 8
    for (size_t word = 0; word < words; word++)
        added |= by[word] & ~row[word];
    return added;
}

static bool improves(const tg_walks_scan *scan, const void *row, const void *by) {
    return adds_bits(row, by, scan->row_bytes / 8);
}

static bool make_room(tg_walks_scan *scan, size_t lane) {
    tg_walks_answer *answer = &scan->answers[lane];
    size_t wanted = TG_MAX(4 * answer->reached, FIRST_CAPACITY);
    if (scan->status == TG_OK)
        scan->status = TG_RESERVE(answer->optima, scan->answer_capacity[lane],
                                  TG_MIN(wanted, scan->form->graph.vertex_count));
    return scan->status == TG_OK;
}

void tg_walks_record_bits(tg_walks_scan *scan, tg_vertex vertex, const void *row, tg_time arrival) {
    const tg_walks_optimum optimum = {tg_walks_arrival_amount(scan->form, arrival), vertex};
    uint64_t *reached = tg_walks_row(scan, scan->best, vertex + 1);
    tg_walks_answer *answers = scan->answers;
    for (size_t word = 0, words = scan->row_bytes / 8; word < words; word++) {
        uint64_t added = ((const uint64_t *)row)[word] & ~reached[word];
        for (reached[word] |= added; added; added &= added - 1) {
            size_t lane = word * 64 + (size_t)__builtin_ctzll(added);
            if (answers[lane].reached < scan->answer_capacity[lane] || make_room(scan, lane))
                answers[lane].optima[answers[lane].reached++] = optimum;
        }
    }
}

/* Few edges bring a vertex a new source, so nearly all the time is spent here. */
__attribute__((always_inline)) static inline tg_edge skip(const tg_walks_scan *scan, tg_edge edge,
                                                          size_t words) {
    const uint64_t *rows = (const uint64_t *)scan->keys + words;
    const tg_graph *graph = &scan->form->graph;
    const tg_vertex *source = graph->source, *target = graph->target;
    size_t next = edge, end = scan->form->setting.end_edge;
    if (scan->due == INT64_MAX) {
        while (next < end &&
               !adds_bits(rows + target[next] * words, rows + source[next] * words, words))
            next++;
    } else {
        while (next < end && graph->time[next] < scan->due &&
               !adds_bits(rows + target[next] * words, rows + source[next] * words, words))
            next++;
    }
    return (tg_edge)next;
}

static tg_edge sweep(tg_walks_scan *scan, tg_edge edge) {
    const tg_walks_form *form = scan->form;
    for (size_t words = scan->row_bytes / 8;; edge++) {
        edge = words == 1   ? skip(scan, edge, 1)
               : words == 2 ? skip(scan, edge, 2)
               : words == 8 ? skip(scan, edge, 8)
                            : skip(scan, edge, words);
        if (edge == form->setting.end_edge || !tg_walks_is_prompt(scan, edge))
            return edge;
        const void *row = tg_walks_row(scan, scan->keys, form->graph.source[edge] + 1);
        tg_walks_record_bits(scan, form->graph.target[edge], row, tg_walks_arrival(form, edge));
    }
}

const tg_walks_kernel tg_walks_bits_kernel = {
    .lane_bits = 1,
    .block_bytes = sizeof(uint64_t),
    .dense = true,
    .lower = lower,
    .improves = improves,
    .sweep = sweep,
};
