/* The figures that the papers' data-set tables give for a graph. */
#ifndef TG_SHAPE_H
#define TG_SHAPE_H

#include "core/graph.h"

#include <jansson.h>

/* Counts an undirected row once. NULL if memory runs out. O(m) time, O(n) memory. */
json_t *tg_graph_shape(const tg_graph *graph);

#endif
