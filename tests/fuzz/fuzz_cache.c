/* Graph caches, with the checksum put right so that the checks behind it are reached. */
#include "tests/fuzz/fuzzing.h"

#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

static void walk(const tg_graph *graph, const tg_adjacency *side) {
    for (tg_vertex vertex = 0; vertex < graph->vertex_count; vertex++)
        for (tg_edge i = side->first[vertex]; i < side->first[vertex + 1]; i++) {
            tg_arc arc = side->arc[i];
            require(arc.neighbour < graph->vertex_count && arc.edge < graph->edge_count,
                    "an arc is in range");
            require(i == side->first[vertex] || arc.edge > side->arc[i - 1].edge, "arcs rise");
        }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const options[] = {"", "--dedupe --undirected", "--time-unit 2",
                                          "--duration 0.25"};
    char *bytes = memcpy(malloc(size + 1), data, size);
    seal_cache(bytes, size);
    const char *path = file_of(bytes, size);
    free(bytes);
    tg_graph graph;
    for (size_t i = 0; i < TG_COUNT_OF(options) && load_with(path, options[i], &graph) == TG_OK;
         i++) {
        tg_vertex vertex;
        walk(&graph, &graph.out);
        walk(&graph, &graph.in);
        list_edges(&graph);
        require(tg_find_vertex(&graph, "A1", &vertex) != TG_OK || vertex < graph.vertex_count,
                "a vertex is in range");
        tg_free_graph(&graph);
    }
    return 0;
}
