/* An answer as a Graphviz drawing. */
#include "algorithms/tspg/problem/parts.h"
#include "core/times.h"

/* Graphviz reads backslash escapes and HTML entities in a label. */
static void write_label(const char *text, FILE *out) {
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            fputc('\\', out);
        if (*text == '&')
            fputs("&amp;", out);
        else
            fputc(*text, out);
    }
}

static void write_vertex(const tg_graph *graph, tg_vertex vertex, const char *style, uint8_t *drawn,
                         FILE *out) {
    if (drawn[vertex])
        return;
    drawn[vertex] = 1;
    fprintf(out, "    v%u [label=\"", vertex);
    write_label(tg_vertex_name(graph, vertex), out);
    fprintf(out, "\"%s];\n", style);
}

void tg_tspg_write_dot(const tg_graph *graph, const tg_tspg_query *query, size_t number,
                       const tg_tspg_answer *answer, uint8_t *marks, FILE *out) {
    fprintf(out, "%s query_%zu {\n    rankdir=LR;\n", graph->undirected ? "graph" : "digraph",
            number);
    write_vertex(graph, query->source, ", style=filled, fillcolor=\"#56b4e9\"", marks, out);
    write_vertex(graph, query->target, ", style=filled, fillcolor=\"#e69f00\"", marks, out);
    for (size_t i = 0; i < answer->count; i++) {
        tg_edge edge = answer->edges[i];
        char time[TG_TIME_TEXT];
        write_vertex(graph, graph->source[edge], "", marks, out);
        write_vertex(graph, graph->target[edge], "", marks, out);
        fprintf(out, "    v%u %s v%u [label=\"%s\"];\n", graph->source[edge],
                graph->undirected ? "--" : "->", graph->target[edge],
                tg_format_time(&graph->clock, graph->time[edge], time));
    }
    fputs("}\n", out);
    tg_tspg_clear_marks(graph, answer, marks);
    marks[query->source] = marks[query->target] = 0;
}
