#include "algorithms/tspg/steps/subgraph.h"

tg_edge tg_tspg_find_window(const tg_graph *graph, const tg_tspg_query *query,
                            tg_tspg_edge_set *edges) {
    tg_edge first = tg_first_edge_from(graph, query->begin);
    tg_edge after = tg_first_edge_after(graph, query->end), last = TG_MAX(first, after);
    *edges = (tg_tspg_edge_set){.base = first, .word_count = ((size_t)last - first + 63) / 64};
    return last;
}

/* Hands out the subgraph's vertex numbers. */
typedef struct numbering {
    uint32_t *number; /* by vertex: its number plus 1 */
    tg_vertex *vertices;
    uint32_t count;
} numbering;

/* Without a branch, since new and known vertices come in no predictable order. */
static inline uint32_t number_of(numbering *known, tg_vertex vertex) {
    uint32_t number = known->number[vertex], is_new = number == 0;
    known->vertices[known->count] = vertex;
    known->count += is_new;
    number |= known->count & -is_new;
    known->number[vertex] = number;
    return number - 1;
}

static uint32_t count_edges(const tg_tspg_edge_set *edges) {
    uint32_t count = 0;
    for (size_t word = 0; word < edges->word_count; word++)
        if (edges->words[word])
            count += (uint32_t)__builtin_popcountll(edges->words[word]);
    return count;
}

/* In loops of their own, so that the reads of the graph, which miss the cache, overlap. */
static void read_links(const tg_graph *graph, const tg_tspg_edge_set *edges, tg_tspg_link *links) {
    tg_tspg_link *end = links;
    for (size_t word = 0; word < edges->word_count; word++)
        for (uint64_t bits = edges->words[word]; bits; bits &= bits - 1)
            end++->edge = edges->base + (tg_edge)(word * 64) + (tg_edge)__builtin_ctzll(bits);
    tg_time previous = INT64_MIN;
    uint32_t rank = 0;
    for (tg_tspg_link *link = links; link < end; link++) {
        tg_edge edge = link->edge;
        rank += graph->time[edge] != previous;
        previous = graph->time[edge];
        *link = (tg_tspg_link){{graph->source[edge], graph->target[edge]}, rank, edge};
    }
}

tg_status tg_tspg_make_subgraph(tg_tspg_workspace *space, const tg_graph *graph,
                                const tg_tspg_query *query, const tg_tspg_edge_set *edges,
                                tg_tspg_subgraph *sub) {
    uint32_t count = count_edges(edges);
    *sub = (tg_tspg_subgraph){
        .link_count = count,
        .links = tg_tspg_take(space, count, sizeof *sub->links),
        .verdicts = tg_tspg_take_zeroed(space, count, sizeof *sub->verdicts),
    };
    if (!sub->links || !sub->verdicts)
        return TG_OVER_LIMIT;
    read_links(graph, edges, sub->links);

    numbering known = {space->number, space->touched[0], 0};
    number_of(&known, query->source);
    number_of(&known, query->target);
    for (tg_tspg_link *link = sub->links; link < sub->links + count; link++) {
        /* Most tails have been heads before, so only a head is numbered without a branch. */
        uint32_t tail = known.number[link->end[0]];
        link->end[0] = tail ? tail - 1 : number_of(&known, link->end[0]);
        link->end[1] = number_of(&known, link->end[1]);
    }
    sub->vertex_count = known.count;
    for (uint32_t i = 0; i < known.count; i++)
        known.number[known.vertices[i]] = 0;
    return TG_OK;
}

tg_status tg_tspg_index_hops(tg_tspg_workspace *space, tg_tspg_subgraph *sub, int direction) {
    uint32_t *first = tg_tspg_take_zeroed(space, (size_t)sub->vertex_count + 1, sizeof *first);
    if (!first)
        return TG_OVER_LIMIT;
    for (uint32_t i = 0; i < sub->link_count; i++)
        first[sub->links[i].end[direction]] += sub->verdicts[i] != TG_TSPG_REJECTED;
    for (uint32_t vertex = 0; vertex < sub->vertex_count; vertex++)
        first[vertex + 1] += first[vertex];
    tg_tspg_hop *hop = tg_tspg_take(space, first[sub->vertex_count], sizeof *hop);
    if (!hop)
        return TG_OVER_LIMIT;
    for (uint32_t step = 0; step < sub->link_count; step++) {
        uint32_t i = tg_tspg_link_at(sub, direction, step);
        const tg_tspg_link *link = &sub->links[i];
        if (sub->verdicts[i] != TG_TSPG_REJECTED)
            hop[--first[link->end[direction]]] =
                (tg_tspg_hop){link->end[!direction], tg_tspg_time(link, direction), i};
    }
    sub->hops[direction] = (tg_tspg_hops){first, hop};
    return TG_OK;
}

const tg_tspg_hop *tg_tspg_hop_before(const tg_tspg_hops *hops, uint32_t vertex, uint32_t time) {
    const tg_tspg_hop *hop = hops->hop + hops->first[vertex];
    size_t count = hops->first[vertex + 1] - hops->first[vertex];
    for (; count > 1; count -= count / 2)
        hop += count / 2 * (hop[count / 2 - 1].time >= time);
    return hop + (count == 1 && hop->time >= time);
}

tg_status tg_tspg_collect(const tg_tspg_subgraph *sub, tg_tspg_answer *answer) {
    tg_edge *edges = tg_alloc(sub->link_count, sizeof *edges);
    if (!edges)
        return TG_OVER_LIMIT;
    size_t count = 0;
    for (uint32_t i = 0; i < sub->link_count; i++) {
        edges[count] = sub->links[i].edge;
        count += sub->verdicts[i] != TG_TSPG_REJECTED;
    }
    answer->edges = edges;
    answer->count = count;
    answer->capacity = sub->link_count;
    return TG_OK;
}
