/* tspg queries as Tang et al. (ICDE 2025) draw them: a vertex, one of its edges for `begin`, and a
 * target among the vertices that it reaches by begin + span, each choice uniform. */
#include "core/memory.h"
#include "core/times.h"
#include "harness/queries/draw.h"

#include <stdlib.h>

#define UNREACHED INT64_MAX

typedef struct reach {
    tg_time *arrival;    /* by vertex; UNREACHED between queries */
    tg_vertex *vertices; /* those reached, in order of arrival */
} reach;

/* Returns how many vertices other than the source are reached. */
static size_t find_reach(const tg_graph *graph, tg_vertex source, tg_time begin, tg_time end,
                         const reach *found) {
    size_t count = 0;
    tg_edge last = tg_first_edge_after(graph, end);
    found->arrival[source] = INT64_MIN;
    for (tg_edge edge = tg_first_edge_from(graph, begin); edge < last; edge++) {
        tg_vertex to = graph->target[edge];
        if (found->arrival[graph->source[edge]] < graph->time[edge] &&
            found->arrival[to] == UNREACHED) {
            found->arrival[to] = graph->time[edge];
            found->vertices[count++] = to;
        }
    }
    found->arrival[source] = UNREACHED;
    for (size_t i = 0; i < count; i++)
        found->arrival[found->vertices[i]] = UNREACHED;
    return count;
}

/* Writes nothing, and returns false, if the edge drawn is a self-loop that leads nowhere. */
static bool draw_query(tg_drawing *drawing, tg_vertex source, tg_time span, const reach *found) {
    const tg_graph *graph = drawing->graph;
    tg_edge first = graph->out.first[source], degree = graph->out.first[source + 1] - first;
    tg_arc arc = graph->out.arc[first + tg_random_below(&drawing->random, degree)];
    tg_time begin = graph->time[arc.edge], end = TG_MIN(begin + span, TG_TIME_LIMIT);
    size_t count = find_reach(graph, source, begin, end, found);
    if (count == 0)
        return false;
    char from[TG_TIME_TEXT], to[TG_TIME_TEXT];
    tg_write_vertex_field(graph, source, drawing->out);
    fputc(' ', drawing->out);
    tg_write_vertex_field(graph, found->vertices[tg_random_below(&drawing->random, count)],
                          drawing->out);
    fprintf(drawing->out, " %s %s\n", tg_format_time(&graph->clock, begin, from),
            tg_format_time(&graph->clock, end, to));
    return true;
}

tg_status tg_draw_tspg_queries(tg_drawing *drawing) {
    const tg_graph *graph = drawing->graph;
    tg_time span;
    if (tg_parse_span(&graph->clock, tg_arg(drawing->args, "span"), TG_ROUND_DOWN, &span) != TG_OK)
        return tg_explain(TG_BAD_USAGE, "--span");
    tg_vertex *senders;
    size_t sender_count;
    TG_TRY(tg_list_senders(graph, &senders, &sender_count));
    reach found = {tg_alloc(graph->vertex_count, sizeof *found.arrival),
                   tg_alloc(graph->vertex_count, sizeof *found.vertices)};
    tg_status status = found.arrival && found.vertices ? TG_OK : TG_OVER_LIMIT;
    if (status == TG_OK) {
        for (tg_vertex vertex = 0; vertex < graph->vertex_count; vertex++)
            found.arrival[vertex] = UNREACHED;
        for (size_t drawn = 0; drawn < drawing->count;) {
            tg_vertex source = senders[tg_random_below(&drawing->random, sender_count)];
            drawn += draw_query(drawing, source, span, &found);
        }
    }
    free(found.arrival);
    free(found.vertices);
    free(senders);
    return status;
}
