/* Equation 2 of the paper. Cell (v, i) of a position's table sums the walks that have v at that
 * position and can leave it at the subgraph's i-th timestamp. The first position needs no table,
 * as its cells do not change with time, and nor does the last, whose cells are only summed. */
#include "algorithms/motif/sieve/steps.h"

#include <stdlib.h>
#include <string.h>

#if defined(__x86_64__)
#include <emmintrin.h>
#endif

#define PREFETCH_DISTANCE 16
#define CACHED_CELLS (1u << 18) /* a larger table is written past the caches */

/* Arcs are the links grouped by target, each group by rising `ready`. */
typedef struct oracle {
    const tg_subgraph *subgraph;
    uint32_t timestamps, tables;
    tg_link_groups arcs;
    uint32_t *from;      /* per arc, its source */
    uint32_t *from_cell; /* per arc, the cell of its source at its timestamp */
    uint32_t *ready;     /* per arc, the first timestamp at which a walk can go on */
    uint32_t *positions; /* per vertex */
} oracle;

/* The shades come first, then the first position, then the tables. */
static uint64_t *table_of(const tg_pass *pass, uint32_t position) {
    const oracle *self = pass->context;
    size_t table = position ? (position - 1) % self->tables : 0;
    size_t before = position ? 2 + table * self->timestamps : 1;
    return tg_cell(pass, before * self->subgraph->vertex_count);
}

static inline void fill(const tg_pass *pass, uint64_t *row, const uint64_t *value, size_t begin,
                        size_t end) {
    if (pass->lanes == TG_FIELD_WIDE) {
        for (size_t i = begin; i < end; i++)
            memcpy(row + i * TG_FIELD_WIDE, value, TG_FIELD_WIDE * sizeof *value);
        return;
    }
#if defined(__x86_64__)
    const oracle *self = pass->context;
    if ((uint64_t)self->subgraph->vertex_count * self->timestamps > CACHED_CELLS) {
        for (size_t i = begin; i < end; i++)
#pragma GCC unroll 4
            for (size_t lane = 0; lane < TG_FIELD_NARROW; lane += 2)
                _mm_stream_si128((__m128i *)(row + i * TG_FIELD_NARROW + lane),
                                 _mm_load_si128((const __m128i *)(value + lane)));
        return;
    }
#endif
    for (size_t i = begin; i < end; i++)
        memcpy(row + i * TG_FIELD_NARROW, value, TG_FIELD_NARROW * sizeof *value);
}

static void evaluate_vertex(const tg_pass *pass, uint32_t position, uint32_t vertex,
                            const uint64_t *previous, uint64_t *row) {
    const oracle *self = pass->context;
    const uint32_t *sources = position == 1 ? self->from : self->from_cell;
    tg_random factors =
        tg_random_stream(pass->labels->pattern->run->seed, (uint64_t)position << 32 | vertex);
    tg_field_sum sum = {.table = previous, .lanes = pass->lanes, .factors = &factors};
    _Alignas(64) uint64_t value[TG_FIELD_WIDE];
    memset(value, 0, sizeof value);

    uint32_t arc = self->arcs.first[vertex], filled = 0;
    uint32_t end = self->positions[vertex] >> position & 1 ? self->arcs.first[vertex + 1] : arc;
    while (arc < end && (!row || self->ready[arc] < self->timestamps)) {
        uint32_t ready = self->ready[arc], begin = arc;
        for (; arc < end && (!row || self->ready[arc] == ready); arc++)
            __builtin_prefetch(previous + sources[(size_t)arc + PREFETCH_DISTANCE] * pass->lanes);
        if (row)
            fill(pass, row, value, filled, ready);
        filled = ready;
        sum.sources = sources + begin;
        sum.count = arc - begin;
        pass->kernel->gather(value, value, tg_cell(pass, vertex), &sum);
    }
    if (row)
        fill(pass, row, value, filled, self->timestamps);
    else
        tg_add_to_sum(pass, vertex, value);
}

/* Stage 0 draws the shades, and each later one evaluates a position. */
static void run_stage(const tg_pass *pass, uint32_t position, uint32_t begin, uint32_t end) {
    const oracle *self = pass->context;
    if (position == 0) {
        for (uint32_t vertex = begin; vertex < end; vertex++)
            tg_start_walks(pass, self->subgraph->vertex[vertex], self->positions[vertex] & 1,
                           tg_cell(pass, vertex), table_of(pass, 0) + vertex * pass->lanes);
        return;
    }
    const uint64_t *previous = table_of(pass, position - 1);
    uint64_t *table = position < pass->labels->size - 1 ? table_of(pass, position) : NULL;
    for (uint32_t vertex = begin; vertex < end; vertex++)
        evaluate_vertex(pass, position, vertex, previous,
                        table ? table + (size_t)vertex * self->timestamps * pass->lanes : NULL);
#if defined(__x86_64__)
    _mm_sfence();
#endif
}

/* Per link, its timestamp and the first one at which a walk can go on, both as ranks. */
typedef struct ranks {
    uint32_t *leaves, *ready;
    uint32_t *sequence; /* the links by rising `ready`; NULL where time order is that */
} ranks;

static uint32_t rank_of(const tg_time *times, uint32_t low, uint32_t high, tg_time time) {
    while (low < high && times[low] < time) {
        uint32_t middle = low + (high - low) / 2;
        if (times[middle] < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static tg_status sort_by_ready(const oracle *self, ranks *rank) {
    uint32_t count = self->subgraph->link_count;
    uint32_t *start = tg_alloc_zeroed((size_t)self->timestamps + 2, sizeof *start);
    rank->sequence = start ? tg_alloc(count, sizeof *rank->sequence) : NULL;
    if (rank->sequence) {
        for (uint32_t i = 0; i < count; i++)
            start[(size_t)rank->ready[i] + 1]++;
        for (uint32_t i = 0; i < self->timestamps; i++)
            start[i + 1] += start[i];
        for (uint32_t i = 0; i < count; i++)
            rank->sequence[start[rank->ready[i]]++] = i;
    }
    free(start);
    return rank->sequence ? TG_OK : TG_OVER_LIMIT;
}

static tg_status rank_times(const tg_pattern *pattern, oracle *self, ranks *rank) {
    const tg_link *link = self->subgraph->link;
    uint32_t count = self->subgraph->link_count;
    rank->leaves = tg_alloc(count, sizeof *rank->leaves);
    rank->ready = tg_alloc(count, sizeof *rank->ready);
    tg_time *times = rank->leaves && rank->ready ? tg_alloc(count, sizeof *times) : NULL;
    if (!times)
        return TG_OVER_LIMIT;
    for (uint32_t i = 0; i < count; i++) {
        tg_time time = pattern->graph->time[link[i].edge];
        if (!self->timestamps || time != times[self->timestamps - 1])
            times[self->timestamps++] = time;
        rank->leaves[i] = self->timestamps - 1;
    }
    for (uint32_t i = 0; i < count; i++)
        rank->ready[i] = rank_of(times, rank->leaves[i] + 1, self->timestamps,
                                 tg_motif_ready(pattern->graph, pattern->setting, link[i].edge));
    free(times);
    return pattern->setting->transit ? sort_by_ready(self, rank) : TG_OK;
}

static tg_status lay_out_arcs(oracle *self, const ranks *rank) {
    const tg_subgraph *subgraph = self->subgraph;
    TG_TRY(tg_motif_group_links(subgraph, true, rank->sequence, &self->arcs));
    size_t padded = (size_t)subgraph->link_count + PREFETCH_DISTANCE;
    self->from = tg_alloc_zeroed(padded, sizeof *self->from);
    self->from_cell = tg_alloc_zeroed(padded, sizeof *self->from_cell);
    self->ready = tg_alloc(padded, sizeof *self->ready);
    self->positions = tg_alloc(subgraph->vertex_count, sizeof *self->positions);
    if (!self->from || !self->from_cell || !self->ready || !self->positions)
        return TG_OVER_LIMIT;
#pragma omp parallel for if (subgraph->link_count > 50000)
    for (uint32_t arc = 0; arc < subgraph->link_count; arc++) {
        uint32_t link = self->arcs.order[arc];
        self->from[arc] = subgraph->link[link].from;
        self->from_cell[arc] = self->from[arc] * self->timestamps + rank->leaves[link];
        self->ready[arc] = rank->ready[link];
    }
    return TG_OK;
}

static tg_status build(const tg_pattern *pattern, oracle *self) {
    ranks rank = {0};
    tg_status status = rank_times(pattern, self, &rank);
    uint64_t cells = (uint64_t)self->subgraph->vertex_count * self->timestamps;
    if (status == TG_OK && self->tables && cells > UINT32_MAX)
        status = tg_fail(TG_OVER_LIMIT,
                         "the sieve needs about %.0f GB for %u vertices and %u timestamps, which "
                         "is beyond its limit; tg-motif-fast has no such need",
                         (double)cells * self->tables * TG_FIELD_NARROW * sizeof(uint64_t) / 1e9,
                         self->subgraph->vertex_count, self->timestamps);
    if (status == TG_OK)
        status = lay_out_arcs(self, &rank);
    free(rank.leaves);
    free(rank.ready);
    free(rank.sequence);
    return status;
}

static uint64_t count_multiplications(const oracle *self, uint32_t size) {
    uint64_t total = 0;
    for (uint32_t vertex = 0; vertex < self->subgraph->vertex_count; vertex++) {
        uint32_t begin = self->arcs.first[vertex], end = self->arcs.first[vertex + 1];
        uint32_t positions = self->positions[vertex], inner = (1u << (size - 1)) - 2;
        uint64_t in_table = 0;
        for (uint32_t arc = begin; arc < end && self->ready[arc] < self->timestamps; arc++)
            in_table += arc > begin && self->ready[arc] == self->ready[arc - 1] ? 1 : 2;
        total += in_table * (uint64_t)__builtin_popcount(positions & inner);
        if (positions >> (size - 1) && begin < end)
            total += end - begin + 1;
    }
    return total;
}

static tg_status ask(oracle *self, const tg_labels *labels, tg_workspace *workspace,
                     tg_vertex *last) {
    const tg_subgraph *subgraph = self->subgraph;
    uint64_t count = subgraph->vertex_count;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        self->positions[vertex] = tg_positions_of(labels, subgraph->vertex[vertex]);
    tg_sweep sweep = {.labels = labels,
                      .context = self,
                      .cell_count = 2 * count + count * self->timestamps * self->tables,
                      .sum_count = count,
                      .stage_count = labels->size,
                      .item_count = subgraph->vertex_count,
                      .run_stage = run_stage,
                      .multiplications = count_multiplications(self, labels->size)};
    const uint64_t *sums;
    TG_TRY(tg_motif_run_sweep(&sweep, workspace, &sums));
    for (uint32_t vertex = 0; vertex < count && *last == TG_NO_VERTEX; vertex++)
        if (sums[vertex])
            *last = subgraph->vertex[vertex];
    if (*last == TG_NO_VERTEX)
        workspace->miss_bound += tg_miss_bound(labels);
    return TG_OK;
}

tg_status tg_motif_ask_oracle(const tg_pattern *pattern, const tg_subgraph *subgraph,
                              tg_table_layout layout, tg_workspace *workspace, tg_vertex *last) {
    *last = TG_NO_VERTEX;
    tg_count(pattern->run, "oracle_calls", 1);
    if (subgraph->vertex_count < pattern->size)
        return TG_OK;
    oracle self = {.subgraph = subgraph, .tables = tg_table_count(pattern, layout)};
    tg_status status = build(pattern, &self);
    tg_labels labels = tg_first_placement(pattern);
    for (bool more = true; more && status == TG_OK && *last == TG_NO_VERTEX;
         more = tg_next_placement(&labels))
        status = ask(&self, &labels, workspace, last);
    free(self.arcs.first);
    free(self.arcs.order);
    free(self.from);
    free(self.from_cell);
    free(self.ready);
    free(self.positions);
    return status;
}
