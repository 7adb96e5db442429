#include "harness/datasets/shape.h"

#include "core/memory.h"
#include "core/times.h"

#include <stdlib.h>
#include <string.h>

enum {
    SECONDS_A_DAY = 86400
};

static void put_count(json_t *shape, const char *key, int64_t count) {
    json_object_set_new(shape, key, json_integer(count));
}

static bool put_edge_counts(const tg_graph *graph, json_t *shape) {
    /* For each target, the last edge seen to reach it. */
    tg_edge *last = tg_alloc(graph->vertex_count, sizeof *last);
    if (!last)
        return false;
    memset(last, 0xff, graph->vertex_count * sizeof *last);
    int64_t edges = 0, distinct = 0, pairs = 0, loops = 0;
    for (tg_vertex source = 0; source < graph->vertex_count; source++)
        for (tg_edge i = graph->out.first[source]; i < graph->out.first[source + 1]; i++) {
            tg_arc arc = graph->out.arc[i];
            if (graph->undirected && arc.neighbour < source)
                continue;
            tg_edge before = last[arc.neighbour];
            bool is_new_pair = before == TG_NO_EDGE || graph->source[before] != source;
            edges++;
            pairs += is_new_pair;
            distinct += is_new_pair || graph->time[before] != graph->time[arc.edge];
            loops += arc.neighbour == source;
            last[arc.neighbour] = arc.edge;
        }
    free(last);
    put_count(shape, "edges", edges);
    put_count(shape, "distinct_edges", distinct);
    put_count(shape, "static_edges", pairs);
    put_count(shape, "self_loops", loops);
    return true;
}

static void put_degrees(const tg_graph *graph, json_t *shape) {
    int64_t most_out = 0, most_in = 0, most = 0;
    for (tg_vertex vertex = 0; vertex < graph->vertex_count; vertex++) {
        int64_t out = graph->out.first[vertex + 1] - graph->out.first[vertex];
        int64_t in = graph->in.first[vertex + 1] - graph->in.first[vertex];
        most_out = TG_MAX(most_out, out);
        most_in = TG_MAX(most_in, in);
        most = TG_MAX(most, graph->undirected ? out : out + in);
    }
    put_count(shape, "max_out_degree", most_out);
    put_count(shape, "max_in_degree", most_in);
    put_count(shape, "max_degree", most);
}

/* Null unless every name is a number that fits. */
static json_t *largest_id(const tg_graph *graph) {
    int64_t largest = -1;
    for (tg_vertex vertex = 0; vertex < graph->vertex_count; vertex++) {
        const char *name = tg_vertex_name(graph, vertex);
        size_t digits = strspn(name, "0123456789");
        if (name[digits] != '\0' || digits > 18)
            return json_null();
        int64_t id = strtoll(name, NULL, 10);
        largest = TG_MAX(largest, id);
    }
    return largest < 0 ? json_null() : json_integer(largest);
}

static tg_time greatest_common_divisor(tg_time left, tg_time right) {
    while (right != 0) {
        tg_time rest = left % right;
        left = right;
        right = rest;
    }
    return left;
}

static void put_times(const tg_graph *graph, json_t *shape) {
    int64_t distinct = graph->edge_count > 0;
    tg_time step = 0;
    for (tg_edge edge = 1; edge < graph->edge_count; edge++) {
        tg_time gap = graph->time[edge] - graph->time[edge - 1];
        distinct += gap > 0;
        step = step == 1 ? 1 : greatest_common_divisor(gap, step);
    }
    put_count(shape, "timestamps", distinct);
    if (distinct == 0)
        return;
    const tg_clock *clock = &graph->clock;
    tg_time first = graph->time[0], span = graph->time[graph->edge_count - 1] - first;
    char text[TG_TIME_TEXT];
    json_object_set_new(shape, "first_time", json_string(tg_format_time(clock, first, text)));
    json_object_set_new(shape, "last_time", json_string(tg_format_time(clock, first + span, text)));
    json_object_set_new(shape, "span",
                        span % clock->unit ? json_real((double)span / (double)clock->unit)
                                           : json_integer(span / clock->unit));
    json_object_set_new(shape, "span_days",
                        clock->second
                            ? json_real((double)span / (double)clock->second / SECONDS_A_DAY)
                            : json_null());
    put_count(shape, "lifetime", step ? span / step + 1 : 1);
}

json_t *tg_graph_shape(const tg_graph *graph) {
    json_t *shape = json_object();
    put_count(shape, "vertices", graph->vertex_count);
    json_object_set_new(shape, "largest_id", largest_id(graph));
    if (!put_edge_counts(graph, shape)) {
        json_decref(shape);
        return NULL;
    }
    json_object_set_new(shape, "undirected", json_boolean(graph->undirected));
    put_degrees(graph, shape);
    put_times(graph, shape);
    return shape;
}
