#include "core/paths.h"

#include "core/times.h"

#include <string.h>

static void print_name(const char *name, FILE *out) {
    if (!strpbrk(name, " \"")) {
        fputs(name, out);
        return;
    }
    fputc('"', out);
    for (; *name; name++) {
        if (*name == '"')
            fputc('"', out);
        fputc(*name, out);
    }
    fputc('"', out);
}

void tg_print_path(const tg_graph *graph, const tg_edge *edges, size_t count, FILE *out) {
    print_name(tg_vertex_name(graph, graph->source[edges[0]]), out);
    for (size_t i = 0; i < count; i++) {
        char time[TG_TIME_TEXT];
        fprintf(out, " %s ", tg_format_time(&graph->clock, graph->time[edges[i]], time));
        print_name(tg_vertex_name(graph, graph->target[edges[i]]), out);
    }
}
