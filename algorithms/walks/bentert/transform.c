#include "algorithms/walks/bentert/transform.h"

#include "algorithms/walks/shared/order.h"

#include <stdlib.h>
#include <string.h>

/* Arcs and stops are made from the last time step to the first, so that each can name the stop
 * that follows it. The stops end up at the back of their array. */
typedef struct builder {
    const tg_graph *graph;
    const tg_walks_setting *setting;
    tg_walks_instant_graph *result;
    uint32_t arc, stop; /* the earliest so far */
    uint32_t *upcoming; /* per vertex of the result: its earliest stop so far */
} builder;

static tg_time ready_time(const builder *build, tg_edge edge) {
    return build->graph->time[edge] + tg_duration(build->graph, edge) +
           tg_walks_wait_at(build->setting, build->graph->target[edge]).least;
}

static uint32_t new_vertex(const builder *build, tg_edge edge) {
    return build->graph->vertex_count + (edge - build->setting->first_edge);
}

static void add_arc(builder *build, uint32_t tail, tg_time time, tg_walks_instant_arc arc) {
    tg_walks_instant_graph *result = build->result;
    uint32_t stop = build->upcoming[tail];
    if (stop == TG_WALKS_NONE || result->stops[stop].time != time) {
        result->later_stop[--build->stop] = stop;
        stop = build->upcoming[tail] = build->stop;
        result->stops[stop] = (tg_walks_stop){time, tail, TG_WALKS_NONE};
    }
    arc.next_arc = result->stops[stop].first_arc;
    result->stops[stop].first_arc = --build->arc;
    result->arcs[build->arc] = arc;
}

static void add_departure(builder *build, tg_edge edge) {
    const tg_graph *graph = build->graph;
    const int64_t *weight = build->setting->weight;
    tg_time duration = tg_duration(graph, edge);
    if (graph->time[edge] + duration > build->setting->end)
        return;
    tg_walks_instant_arc arc = {.head = new_vertex(build, edge), .edge = edge};
    arc.weight = weight[TG_WALKS_TRAVEL_TIME] * duration +
                 weight[TG_WALKS_COST] * tg_walks_cost(build->setting, edge) +
                 weight[TG_WALKS_HOPS];
    add_arc(build, graph->source[edge], graph->time[edge], arc);
}

static void add_time_steps(builder *build, const tg_edge *by_ready, tg_edge count) {
    const tg_graph *graph = build->graph;
    tg_walks_instant_arc *arcs = build->result->arcs;
    tg_edge first = build->setting->first_edge, edge = build->setting->end_edge;
    while (edge > first || count > 0) {
        tg_time time = TG_MAX(edge > first ? graph->time[edge - 1] : INT64_MIN,
                              count > 0 ? ready_time(build, by_ready[count - 1]) : INT64_MIN);
        uint32_t step_end = build->arc;
        while (edge > first && graph->time[edge - 1] == time)
            add_departure(build, --edge);
        while (count > 0 && ready_time(build, by_ready[count - 1]) == time) {
            tg_edge ending = by_ready[--count];
            add_arc(build, new_vertex(build, ending), time,
                    (tg_walks_instant_arc){.head = graph->target[ending], .edge = ending});
            build->result->first_in[graph->target[ending] + 1]++;
        }
        for (uint32_t arc = build->arc; arc < step_end; arc++)
            arcs[arc].head_stop = build->upcoming[arcs[arc].head];
    }
}

static tg_status build_from_order(builder *build, const tg_edge *by_ready, tg_edge count) {
    tg_walks_instant_graph *result = build->result;
    tg_vertex originals = build->graph->vertex_count;
    build->arc = build->stop = result->stop_count = 2 * count;
    result->arcs = tg_alloc(build->arc, sizeof *result->arcs);
    result->stops = tg_alloc(build->stop, sizeof *result->stops);
    result->later_stop = tg_alloc(build->stop, sizeof *result->later_stop);
    result->first_in = tg_alloc_zeroed((size_t)originals + 1, sizeof *result->first_in);
    result->first_stop = build->upcoming = tg_alloc(result->vertex_count, sizeof(uint32_t));
    if (!result->arcs || !result->stops || !result->later_stop || !result->first_in ||
        !result->first_stop)
        return TG_OVER_LIMIT;
    memset(build->upcoming, 0xff, result->vertex_count * sizeof *build->upcoming);
    add_time_steps(build, by_ready, count);
    for (tg_vertex vertex = 0; vertex < originals; vertex++)
        result->first_in[vertex + 1] += result->first_in[vertex];
    return TG_OK;
}

tg_status tg_walks_transform(const tg_graph *graph, const tg_walks_setting *setting,
                             tg_walks_instant_graph *result) {
    uint64_t edges = setting->end_edge - setting->first_edge;
    if (graph->vertex_count + 2 * edges >= TG_WALKS_NONE)
        return tg_fail(TG_OVER_LIMIT, "the transformed graph would pass 2^32 vertices and arcs");
    result->vertex_count = graph->vertex_count + (uint32_t)edges;
    tg_edge *by_ready, count;
    tg_status status = tg_walks_order_arrivals(graph, setting, true, &by_ready, &count);
    if (status == TG_OK)
        status = build_from_order(&(builder){.graph = graph, .setting = setting, .result = result},
                                  by_ready, count);
    free(by_ready);
    return status;
}

void tg_walks_free_instant_graph(tg_walks_instant_graph *graph) {
    free(graph->arcs);
    free(graph->stops);
    free(graph->later_stop);
    free(graph->first_stop);
    free(graph->first_in);
}
