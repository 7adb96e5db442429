/* Foremost arrival from one source: one pass over the edges in time order.
 * Wu et al., TKDE 2016. Needs positive durations. O(m) time, O(n) memory. */
#include <tgbench.h>

#include <stdlib.h>

static tg_status prepare(const tg_run *run, tg_plan *plan) {
    (void)plan;
    const tg_walks_setting *setting = run->setting;
    bool plain = !setting->has_min_wait && !setting->has_max_wait && !setting->backward &&
                 setting->least_duration > 0 && setting->target == TG_NO_VERTEX;
    for (int term = 0; term < TG_WALKS_TERMS; term++)
        plain = plain && setting->weight[term] == (term == TG_WALKS_ARRIVAL);
    return plain ? TG_OK : tg_fail(TG_UNSUPPORTED, "the sweep answers only plain foremost queries");
}

static tg_status solve(const tg_job *job) {
    const tg_graph *graph = job->run->graph;
    const tg_walks_setting *setting = job->run->setting;
    const tg_vertex source = *(const tg_vertex *)job->queries;
    tg_walks_answer *answer = job->answers;
    answer->optima = tg_alloc(graph->vertex_count, sizeof *answer->optima);
    tg_time *arrival = tg_alloc(graph->vertex_count, sizeof *arrival);
    if (!answer->optima || !arrival) {
        free(arrival);
        return TG_OVER_LIMIT;
    }

    tg_phase(job->run, "sweep");
    for (tg_vertex vertex = 0; vertex < graph->vertex_count; vertex++)
        arrival[vertex] = vertex == source ? INT64_MIN : INT64_MAX;
    for (tg_edge edge = setting->first_edge; edge < setting->end_edge; edge++) {
        tg_time reached = graph->time[edge] + tg_duration(graph, edge);
        if (arrival[graph->source[edge]] <= graph->time[edge] && reached <= setting->end)
            arrival[graph->target[edge]] = TG_MIN(arrival[graph->target[edge]], reached);
    }
    tg_count(job->run, "edges_scanned", setting->end_edge - setting->first_edge);

    tg_phase(job->run, "collect");
    for (tg_vertex vertex = 0; vertex < graph->vertex_count; vertex++)
        if (vertex != source && arrival[vertex] != INT64_MAX)
            answer->optima[answer->reached++] =
                (tg_walks_optimum){arrival[vertex] - setting->begin, vertex};
    free(arrival);
    return TG_OK;
}

TG_METHOD(tg_walks_sweep) = {
    .problem = &tg_walks_problem,
    .name = "sweep",
    .summary = "Foremost walks by one sweep over the edges.",
    .prepare = prepare,
    .solve = solve,
};
