/* Equation 1 of the paper, on the graph without its timestamps. A sieve localised at the last
 * vertex would only show where matches end, so each vertex gets the sum, over its positions, of
 * the walks that lead to it times the walks that lead on from it. */
#include "algorithms/motif/sieve/steps.h"

#include <stdlib.h>
#include <string.h>

#define PREFETCH_DISTANCE 16

/* Without repeats. */
typedef struct neighbours {
    uint32_t *first, *vertex;
} neighbours;

typedef struct filter {
    const tg_subgraph *subgraph;
    neighbours in, out;
    uint32_t *positions;
} filter;

/* After the shades, table p < k holds the walks up to position p. Tables k and k + 1 hold in turn
 * the walks from a position on. */
static uint64_t *table_of(const tg_pass *pass, uint32_t number) {
    const filter *self = pass->context;
    return tg_cell(pass, ((size_t)number + 1) * self->subgraph->vertex_count);
}

static void sum_neighbours(const tg_pass *pass, const neighbours *side, uint32_t stage,
                           uint32_t vertex, const uint64_t *table, const uint64_t *weight,
                           uint64_t *out) {
    tg_random factors =
        tg_random_stream(pass->labels->pattern->run->seed, (uint64_t)stage << 32 | vertex);
    tg_field_sum sum = {table, side->vertex + side->first[vertex],
                        side->first[vertex + 1] - side->first[vertex], pass->lanes, &factors};
    for (size_t i = 0; i < sum.count; i++)
        __builtin_prefetch(table + sum.sources[i + PREFETCH_DISTANCE] * pass->lanes);
    pass->kernel->gather(out, NULL, weight, &sum);
}

static void go_forward(const tg_pass *pass, uint32_t position, uint32_t vertex) {
    const filter *self = pass->context;
    uint64_t *cell = table_of(pass, position) + vertex * pass->lanes;
    if (position == 0)
        tg_start_walks(pass, self->subgraph->vertex[vertex], self->positions[vertex] & 1,
                       tg_cell(pass, vertex), cell);
    else if (self->positions[vertex] >> position & 1)
        sum_neighbours(pass, &self->in, position, vertex, table_of(pass, position - 1),
                       tg_cell(pass, vertex), cell);
    else
        memset(cell, 0, pass->lanes * sizeof *cell);
}

static void go_back(const tg_pass *pass, uint32_t position, uint32_t vertex) {
    const filter *self = pass->context;
    uint32_t size = pass->labels->size;
    size_t lanes = pass->lanes;
    uint64_t *cell = table_of(pass, size + position % 2) + vertex * lanes;
    const uint64_t *up_to = table_of(pass, position) + vertex * lanes;
    if (!(self->positions[vertex] >> position & 1)) {
        memset(cell, 0, lanes * sizeof *cell);
    } else if (position == size - 1) {
        memcpy(cell, tg_cell(pass, vertex), lanes * sizeof *cell);
        tg_add_to_sum(pass, vertex, up_to);
    } else {
        uint64_t through[TG_FIELD_WIDE];
        sum_neighbours(pass, &self->out, size + position, vertex,
                       table_of(pass, size + (position + 1) % 2), NULL, cell);
        pass->kernel->multiply(through, up_to, cell, lanes);
        tg_add_to_sum(pass, vertex, through);
        pass->kernel->multiply(cell, cell, tg_cell(pass, vertex), lanes);
    }
}

static void run_stage(const tg_pass *pass, uint32_t stage, uint32_t begin, uint32_t end) {
    uint32_t size = pass->labels->size;
    for (uint32_t vertex = begin; vertex < end; vertex++)
        if (stage < size)
            go_forward(pass, stage, vertex);
        else
            go_back(pass, 2 * size - 1 - stage, vertex);
}

static tg_status list_neighbours(const tg_subgraph *subgraph, bool incoming, neighbours *side) {
    tg_link_groups groups;
    tg_status status = tg_motif_group_links(subgraph, incoming, NULL, &groups);
    uint32_t *listed_by = tg_alloc_zeroed(subgraph->vertex_count, sizeof *listed_by);
    side->first = groups.first;
    side->vertex =
        tg_alloc_zeroed((size_t)subgraph->link_count + PREFETCH_DISTANCE, sizeof *side->vertex);
    if (!listed_by || !side->vertex)
        status = TG_OVER_LIMIT;
    uint32_t count = 0, next = 0;
    for (uint32_t vertex = 0; status == TG_OK && vertex < subgraph->vertex_count; vertex++) {
        for (; next < groups.first[vertex + 1]; next++) {
            const tg_link *link = &subgraph->link[groups.order[next]];
            uint32_t other = incoming ? link->from : link->to;
            if (listed_by[other] != vertex + 1)
                side->vertex[count++] = other;
            listed_by[other] = vertex + 1;
        }
        side->first[vertex + 1] = count;
    }
    free(groups.order);
    free(listed_by);
    return status;
}

static tg_status mark_matched(filter *self, const tg_labels *labels, tg_workspace *workspace,
                              bool *keep) {
    const tg_subgraph *subgraph = self->subgraph;
    uint32_t size = labels->size;
    tg_sweep sweep = {.labels = labels,
                      .context = self,
                      .cell_count = (uint64_t)subgraph->vertex_count * (size + 3),
                      .sum_count = subgraph->vertex_count,
                      .stage_count = 2 * size,
                      .item_count = subgraph->vertex_count,
                      .run_stage = run_stage};
    for (uint32_t vertex = 0; vertex < subgraph->vertex_count; vertex++) {
        uint32_t positions = tg_positions_of(labels, subgraph->vertex[vertex]);
        uint64_t in = self->in.first[vertex + 1] - self->in.first[vertex];
        uint64_t out = self->out.first[vertex + 1] - self->out.first[vertex];
        sweep.multiplications += (in + 1) * (uint64_t)__builtin_popcount(positions >> 1);
        sweep.multiplications +=
            (out + 2) * (uint64_t)__builtin_popcount(positions & ~(1u << (size - 1)));
        self->positions[vertex] = positions;
    }
    const uint64_t *sums;
    TG_TRY(tg_motif_run_sweep(&sweep, workspace, &sums));
    for (uint32_t vertex = 0; vertex < subgraph->vertex_count; vertex++)
        keep[subgraph->vertex[vertex]] |= sums[vertex] != 0;
    return TG_OK;
}

tg_status tg_motif_filter_statically(const tg_pattern *pattern, const tg_subgraph *subgraph,
                                     tg_workspace *workspace, bool *keep) {
    memset(keep, 0, pattern->graph->vertex_count * sizeof *keep);
    if (subgraph->vertex_count < pattern->size)
        return TG_OK;
    filter self = {subgraph, .positions = tg_alloc(subgraph->vertex_count, sizeof(uint32_t))};
    tg_status status = self.positions ? list_neighbours(subgraph, true, &self.in) : TG_OVER_LIMIT;
    if (status == TG_OK && pattern->graph->undirected)
        self.out = self.in;
    else if (status == TG_OK)
        status = list_neighbours(subgraph, false, &self.out);

    tg_labels labels = tg_first_placement(pattern);
    for (bool more = true; more && status == TG_OK; more = tg_next_placement(&labels))
        status = mark_matched(&self, &labels, workspace, keep);
    /* Each vertex of the best match has to survive. */
    workspace->miss_bound += pattern->size * tg_miss_bound(&labels);
    if (!pattern->graph->undirected) {
        free(self.out.first);
        free(self.out.vertex);
    }
    free(self.in.first);
    free(self.in.vertex);
    free(self.positions);
    return status;
}
