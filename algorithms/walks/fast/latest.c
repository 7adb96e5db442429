#include "algorithms/walks/fast/latest.h"

#include <stdlib.h>

/* Going back in time, the first edge that leads a vertex to the target is its latest. */
static void scan_backward(const tg_walks_form *form, tg_vertex target, tg_edge last, bool *leads,
                          tg_time *departure, tg_walks_answer *answer) {
    const tg_vertex *tail = form->graph.source, *head = form->graph.target;
    const tg_edge first = form->setting.first_edge;
    leads[target] = true;
    departure[target] = INT64_MAX;
    for (size_t next = (size_t)last + 1; next-- > first;) {
        tg_edge edge = (tg_edge)next;
        if (leads[head[next]] <= leads[tail[next]] ||
            tg_walks_ready(form, edge) > departure[head[edge]] ||
            tg_walks_arrival(form, edge) > form->setting.end)
            continue;
        leads[tail[edge]] = true;
        departure[tail[edge]] = form->graph.time[edge];
        answer->optima[answer->reached++] =
            (tg_walks_optimum){tg_walks_start_key(form, form->graph.time[edge]), tail[edge]};
    }
}

tg_status tg_walks_latest_departures(const tg_walks_form *form, tg_vertex target,
                                     tg_walks_answer *answer) {
    const tg_graph *graph = &form->graph;
    const tg_arc *end = tg_first_arc_from(&graph->in, target, form->setting.end_edge);
    if (end == graph->in.arc + graph->in.first[target])
        return TG_OK;
    bool *leads = tg_alloc_zeroed(graph->vertex_count, sizeof *leads);
    tg_time *departure = tg_alloc(graph->vertex_count, sizeof *departure);
    answer->optima = tg_alloc(graph->vertex_count, sizeof *answer->optima);
    tg_status status = leads && departure && answer->optima ? TG_OK : TG_OVER_LIMIT;
    if (status == TG_OK)
        scan_backward(form, target, end[-1].edge, leads, departure, answer);
    free(leads);
    free(departure);
    return status;
}
