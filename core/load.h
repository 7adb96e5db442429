/* The one loader: a file in any supported form becomes a tg_graph. */
#ifndef TG_LOAD_H
#define TG_LOAD_H

#include "core/graph.h"
#include "core/options.h"

/* --columns, --time-unit, --undirected, --dedupe, --duration and the like. */
extern const tg_option tg_load_options[];

/* Reads `path` ("-" is standard input) on OpenMP's default team, as the tg_load_options in `args`
 * say (NULL: none given). On failure the graph is left zeroed. O(m) time and memory. */
tg_status tg_load(const char *path, const tg_args *args, tg_graph *graph);
/* Accepts a zeroed graph. */
void tg_free_graph(tg_graph *graph);

/* The vertex of that name; TG_BAD_INPUT, with a message that names it, if there is none. */
tg_status tg_find_vertex(const tg_graph *graph, const char *name, tg_vertex *vertex);

#endif
