#include "algorithms/motif/sieve/subgraph.h"

#include <stdlib.h>

/* `number` holds each vertex's position plus 1. */
static uint32_t enrol(tg_subgraph *subgraph, uint32_t *number, tg_vertex vertex) {
    if (!number[vertex]) {
        subgraph->vertex[subgraph->vertex_count] = vertex;
        number[vertex] = ++subgraph->vertex_count;
    }
    return number[vertex] - 1;
}

tg_status tg_motif_cut_subgraph(const tg_pattern *pattern, const bool *keep, tg_time deadline,
                                tg_subgraph *subgraph) {
    const tg_graph *graph = pattern->graph;
    *subgraph = (tg_subgraph){.vertex = tg_alloc(graph->vertex_count, sizeof(tg_vertex))};
    uint32_t *number = tg_alloc_zeroed(graph->vertex_count, sizeof *number);
    tg_status status = subgraph->vertex && number ? TG_OK : TG_OVER_LIMIT;

    tg_edge_range ranges[TG_MOTIF_MAX_SIZE];
    uint32_t range_count = tg_motif_allowed_edges(pattern, ranges);
    size_t capacity = 0;
    for (uint32_t i = 0; i < range_count; i++) {
        tg_edge end = TG_MIN(ranges[i].end, tg_first_edge_after(graph, deadline));
        for (tg_edge edge = ranges[i].begin; edge < end && status == TG_OK; edge++) {
            tg_vertex from = graph->source[edge], to = graph->target[edge];
            if (!keep[from] || !keep[to] || from == to ||
                tg_motif_finish(graph, pattern->setting, edge) > deadline)
                continue;
            status = TG_RESERVE(subgraph->link, capacity, (size_t)subgraph->link_count + 1);
            if (status != TG_OK)
                break;
            tg_link *link = &subgraph->link[subgraph->link_count++];
            link->from = enrol(subgraph, number, from);
            link->to = enrol(subgraph, number, to);
            link->edge = edge;
        }
    }
    free(number);
    return status;
}

void tg_motif_free_subgraph(tg_subgraph *subgraph) {
    free(subgraph->vertex);
    free(subgraph->link);
}

tg_status tg_motif_group_links(const tg_subgraph *subgraph, bool by_target,
                               const uint32_t *sequence, tg_link_groups *groups) {
    uint32_t *first = tg_alloc_zeroed((size_t)subgraph->vertex_count + 2, sizeof *first);
    *groups = (tg_link_groups){first, tg_alloc(subgraph->link_count, sizeof *groups->order)};
    if (!first || !groups->order)
        return TG_OVER_LIMIT;
    const tg_link *link = subgraph->link;
    for (uint32_t i = 0; i < subgraph->link_count; i++)
        first[(size_t)(by_target ? link[i].to : link[i].from) + 2]++;
    for (size_t vertex = 0; vertex < subgraph->vertex_count; vertex++)
        first[vertex + 2] += first[vertex + 1];
    for (uint32_t i = 0; i < subgraph->link_count; i++) {
        uint32_t next = sequence ? sequence[i] : i;
        groups->order[first[(by_target ? link[next].to : link[next].from) + 1]++] = next;
    }
    return TG_OK;
}
