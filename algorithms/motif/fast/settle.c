#include "algorithms/motif/fast/settle.h"

#include <stdlib.h>

tg_status tg_motif_add_end(tg_ends *ends, uint32_t arrival) {
    TG_TRY(TG_RESERVE(ends->arrival, ends->capacity, ends->count + 1));
    ends->arrival[ends->count++] = arrival;
    return TG_OK;
}

static void run_circuit(const tg_pass *pass, uint32_t stage, uint32_t begin, uint32_t end) {
    (void)stage, (void)begin, (void)end;
    const tg_circuit *circuit = pass->context;
    for (uint32_t i = 0; i < circuit->vertex_count; i++)
        tg_shade_cell(pass->labels, circuit->vertex[i], pass->block, pass->lanes, tg_cell(pass, i));
    tg_random factors = tg_random_stream(pass->labels->pattern->run->seed, 0);
    tg_field_sum sum = {pass->cells, circuit->source, 0, pass->lanes, &factors};
    for (const tg_gate *gate = circuit->gate; gate < circuit->gate + circuit->gate_count; gate++) {
        uint64_t *out = tg_cell(pass, gate->out);
        sum.sources += sum.count;
        sum.count = gate->count;
        pass->kernel->gather(out, gate->base == TG_NO_CELL ? NULL : tg_cell(pass, gate->base),
                             tg_cell(pass, gate->shade), &sum);
        if (gate->end != TG_NO_CELL)
            tg_add_to_sum(pass, gate->end, out);
    }
}

/* Sets *first to the first of the ends that a match has, or to 0. */
static tg_status sieve_ends(const tg_stream *stream, const tg_labels *labels, const tg_ends *ends,
                            tg_workspace *workspace, uint32_t *first) {
    tg_circuit circuit;
    tg_status status = tg_motif_build_circuit(stream, labels, ends, &circuit);
    tg_sweep sweep = {.labels = labels,
                      .context = &circuit,
                      .cell_count = circuit.cell_count,
                      .sum_count = ends->count,
                      .stage_count = 1,
                      .item_count = 1,
                      .run_stage = run_circuit,
                      .multiplications = circuit.gate_count + circuit.source_count};
    const uint64_t *sums = NULL;
    if (status == TG_OK && circuit.gate_count)
        status = tg_motif_run_sweep(&sweep, workspace, &sums);
    *first = 0;
    for (size_t i = 0; sums && i < ends->count && !*first; i++)
        *first = sums[i] ? ends->arrival[i] : 0;
    tg_motif_free_circuit(&circuit);
    return status;
}

/* The arrivals that an edge can follow, rising. */
static tg_status list_predecessors(const tg_stream *stream, uint32_t at, tg_ends *ends) {
    ends->count = 0;
    for (at = stream->arrival[at].origin; at; at = stream->arrival[at].previous)
        TG_TRY(tg_motif_add_end(ends, at));
    for (size_t i = 0; i < ends->count / 2; i++) {
        uint32_t later = ends->arrival[i];
        ends->arrival[i] = ends->arrival[ends->count - 1 - i];
        ends->arrival[ends->count - 1 - i] = later;
    }
    return TG_OK;
}

/* Finds the match's edges from last to first. Each sieve has a label fewer than the one before,
 * so together they cost less than the one that found the candidate. */
static tg_status extract(const tg_stream *stream, tg_labels labels, uint32_t at,
                         tg_workspace *workspace, tg_motif_answer *answer) {
    tg_edge edges[TG_MOTIF_MAX_SIZE];
    tg_ends ends = {0};
    tg_status status = TG_OK;
    if (labels.last == TG_NO_VERTEX)
        tg_fix_last(&labels, tg_arrival_vertex(stream, at));
    while (status == TG_OK) {
        edges[labels.size - 2] = stream->arrival[at].edge;
        if (labels.size == 2) {
            tg_motif_offer_path(stream->pattern, edges, answer);
            break;
        }
        tg_drop_last(&labels);
        tg_fix_last(&labels, tg_arrival_vertex(stream, stream->arrival[at].origin));
        status = list_predecessors(stream, at, &ends);
        if (status == TG_OK)
            status = sieve_ends(stream, &labels, &ends, workspace, &at);
        if (status == TG_OK && !at)
            status = tg_fail(TG_WRONG, "the sieve lost a match by chance; try another --seed");
    }
    free(ends.arrival);
    return status;
}

tg_status tg_motif_sieve_candidates(const tg_stream *stream, const tg_ends *candidates,
                                    tg_workspace *workspace, tg_motif_answer *answer) {
    tg_labels labels = tg_first_placement(stream->pattern), best_labels = labels;
    tg_ends earlier = *candidates;
    uint32_t best = 0;
    workspace->miss_bound += tg_miss_bound(&labels);
    do {
        uint32_t first;
        TG_TRY(sieve_ends(stream, &labels, &earlier, workspace, &first));
        if (!first)
            continue;
        best = first;
        best_labels = labels;
        while (earlier.count && earlier.arrival[earlier.count - 1] >= best)
            earlier.count--;
    } while (earlier.count && tg_next_placement(&labels));
    return best ? extract(stream, best_labels, best, workspace, answer) : TG_OK;
}

tg_status tg_motif_estimate_sieve(const tg_stream *stream, const tg_ends *candidates,
                                  double *multiplications) {
    const tg_pattern *pattern = stream->pattern;
    tg_labels labels = tg_first_placement(pattern);
    double passes = 1u << tg_label_count(&labels);
    if (pattern->ordered && pattern->need.wild) {
        /* One placement with no colours stands for them all. */
        for (uint32_t i = 1; i <= pattern->need.wild; i++)
            passes *= (double)(pattern->slot_count + i) / i;
        for (uint32_t position = 0; position < pattern->size; position++)
            labels.colour_at[position] = 0;
    }
    tg_circuit circuit;
    TG_TRY(tg_motif_size_circuit(stream, &labels, candidates, &circuit));
    *multiplications = passes * (double)(circuit.gate_count + circuit.source_count);
    return TG_OK;
}
