#include "algorithms/motif/pattern.h"

#include <stdlib.h>
#include <string.h>

/* How many vertices of the colour there are besides the fixed ends. */
static uint32_t supply(const tg_motif_setting *setting, uint32_t colour) {
    uint32_t count = setting->population[colour];
    count -= setting->source != TG_NO_VERTEX && setting->colour[setting->source] == colour;
    count -= setting->target != TG_NO_VERTEX && setting->colour[setting->target] == colour;
    return count;
}

/* These two fill `slots`, and return false if the graph cannot supply the colours. */
static bool plan_motif(tg_pattern *pattern, uint32_t *slots) {
    for (uint32_t slot = 0; slot < pattern->slot_count; slot++) {
        uint32_t colour = pattern->colour[slot];
        slots[colour] |= 1u << slot;
        uint32_t demand = (uint32_t)__builtin_popcount(slots[colour]);
        if (!colour || demand > supply(pattern->setting, colour))
            return false;
    }
    return true;
}

static bool plan_rainbow(tg_pattern *pattern, uint32_t *slots) {
    const tg_motif_setting *setting = pattern->setting;
    uint32_t available = 0;
    for (uint32_t colour = 1; colour <= setting->colour_count; colour++)
        if (supply(setting, colour) && available++ < pattern->slot_count)
            pattern->colour[available - 1] = colour;
    /* A rainbow of every colour there is is a plain motif. */
    pattern->rainbow = available > pattern->slot_count;
    if (!pattern->rainbow)
        return available == pattern->slot_count && plan_motif(pattern, slots);
    for (uint32_t colour = 1; colour <= setting->colour_count; colour++)
        slots[colour] = pattern->need.open;
    return true;
}

tg_status tg_motif_solve_patterns(const tg_job *job, tg_pattern_solver solver) {
    const tg_motif_setting *setting = job->run->setting;
    const tg_motif_query *query = job->queries;
    tg_motif_answer *answer = job->answers;
    uint32_t *slots = tg_alloc_zeroed((size_t)setting->colour_count + 1, sizeof *slots);
    if (!slots)
        return TG_OVER_LIMIT;
    tg_pattern pattern = {.run = job->run,
                          .graph = job->run->graph,
                          .setting = setting,
                          .slot_count = query->coloured,
                          .slots = slots,
                          .ordered = setting->ordered,
                          .need.open = (1u << query->coloured) - 1};
    memcpy(pattern.colour, query->colour, sizeof pattern.colour);
    bool possible = setting->rainbow ? plan_rainbow(&pattern, slots) : plan_motif(&pattern, slots);

    int ends = (setting->source != TG_NO_VERTEX) + (setting->target != TG_NO_VERTEX);
    uint32_t most = TG_MIN(query->size + setting->wildcards, pattern.graph->vertex_count);
    tg_status status = TG_OK;
    for (pattern.size = query->size; possible && pattern.size <= most; pattern.size++) {
        if (setting->time_count && pattern.size != setting->time_count + 1)
            continue;
        pattern.need.wild = pattern.size - (uint32_t)ends - query->coloured;
        *answer = (tg_motif_answer){0};
        status = solver(job, &pattern, answer);
        if (status != TG_OK || answer->found == TG_MOTIF_YES)
            break;
    }
    free(slots);
    return status;
}

bool tg_pattern_is_colourful(const tg_pattern *pattern) {
    if (pattern->rainbow || pattern->need.wild)
        return false;
    for (uint32_t slot = 0; slot < pattern->slot_count; slot++)
        if (pattern->slots[pattern->colour[slot]] != 1u << slot)
            return false;
    return true;
}

uint32_t tg_motif_allowed_edges(const tg_pattern *pattern,
                                tg_edge_range ranges[TG_MOTIF_MAX_SIZE]) {
    const tg_motif_setting *setting = pattern->setting;
    ranges[0] = (tg_edge_range){0, pattern->graph->edge_count};
    for (uint32_t i = 0; i < setting->time_count; i++)
        ranges[i] = (tg_edge_range){tg_first_edge_from(pattern->graph, setting->times[i]),
                                    tg_first_edge_after(pattern->graph, setting->times[i])};
    return TG_MAX(setting->time_count, 1);
}

void tg_motif_offer_path(const tg_pattern *pattern, const tg_edge *edges, tg_motif_answer *answer) {
    uint32_t last = pattern->size - 2;
    if (answer->length && tg_motif_finish(pattern->graph, pattern->setting, answer->edge[last]) <=
                              tg_motif_finish(pattern->graph, pattern->setting, edges[last]))
        return;
    answer->found = TG_MOTIF_YES;
    answer->length = last + 1;
    memcpy(answer->edge, edges, answer->length * sizeof *edges);
}
