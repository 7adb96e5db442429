/* The paper keeps an indicator for each vertex and timestamp. Once set it stays set, so the time
 * from which it is set says as much. */
#include "algorithms/motif/sieve/steps.h"

#include <stdlib.h>

#define NOWHERE UINT32_MAX

/* Distinct colours in a given order leave each vertex one position at most. */
static uint32_t position_of(const tg_pattern *pattern, tg_vertex vertex) {
    if (vertex == pattern->setting->source)
        return 0;
    if (vertex == pattern->setting->target)
        return pattern->size - 1;
    uint32_t slots = tg_slots_of(pattern, vertex);
    if (!slots)
        return NOWHERE;
    return (uint32_t)__builtin_ctz(slots) + (pattern->setting->source != TG_NO_VERTEX);
}

/* reached_by[v] is the edge that lets a path go on from v soonest, plus 1. */
static void relax(const tg_pattern *pattern, tg_edge edge, tg_edge *reached_by,
                  tg_motif_answer *answer) {
    const tg_graph *graph = pattern->graph;
    const tg_motif_setting *setting = pattern->setting;
    tg_vertex from = graph->source[edge], to = graph->target[edge];
    uint32_t position = position_of(pattern, from);
    if (position >= pattern->size - 1 || position_of(pattern, to) != position + 1)
        return;
    if (position && (!reached_by[from] ||
                     tg_motif_ready(graph, setting, reached_by[from] - 1) > graph->time[edge]))
        return;
    if (position + 2 == pattern->size) {
        tg_edge path[TG_MOTIF_MAX_SIZE];
        for (path[position] = edge; position > 0; position--)
            path[position - 1] = reached_by[graph->source[path[position]]] - 1;
        tg_motif_offer_path(pattern, path, answer);
    } else if (!reached_by[to] || tg_motif_ready(graph, setting, edge) <
                                      tg_motif_ready(graph, setting, reached_by[to] - 1)) {
        reached_by[to] = edge + 1;
    }
}

static bool is_too_late(const tg_pattern *pattern, tg_edge edge, const tg_motif_answer *answer) {
    const tg_graph *graph = pattern->graph;
    return answer->length && graph->time[edge] >= tg_motif_finish(graph, pattern->setting,
                                                                  answer->edge[answer->length - 1]);
}

tg_status tg_motif_solve_ordered(const tg_pattern *pattern, tg_motif_answer *answer) {
    tg_edge *reached_by = tg_alloc_zeroed(pattern->graph->vertex_count, sizeof *reached_by);
    if (!reached_by)
        return TG_OVER_LIMIT;
    tg_edge_range ranges[TG_MOTIF_MAX_SIZE];
    uint32_t range_count = tg_motif_allowed_edges(pattern, ranges);
    for (uint32_t i = 0; i < range_count; i++)
        for (tg_edge edge = ranges[i].begin;
             edge < ranges[i].end && !is_too_late(pattern, edge, answer); edge++)
            relax(pattern, edge, reached_by, answer);
    free(reached_by);
    return TG_OK;
}
