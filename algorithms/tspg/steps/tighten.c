/* TightUBG, by time-stream common vertices (the paper's Algorithms 4 and 5).
 *
 * A set is a list that shares its tail with the sets that it came from, so a path of n edges takes
 * O(n) memory where separate sets would take O(n^2). Every member of a vertex's set is first
 * reached before that vertex is, so lists stay sorted by that order as they grow at the head. */
#include "algorithms/tspg/steps/tighten.h"

#include <stdlib.h>

#define EMPTY 0u /* the node that ends every list */

typedef struct node {
    uint32_t vertex, next;
    uint32_t last_return; /* the latest time at which a link enters any vertex from here on */
} node;

typedef struct vertex_state {
    uint32_t order;            /* in which vertices are first reached, from 1 */
    uint32_t last_entry;       /* the time of the last link into it */
    uint32_t time;             /* of the latest link into it so far */
    uint32_t set, earlier_set; /* its common vertices by that time, and before that time */
} vertex_state;

/* The common vertices in one direction. */
typedef struct stream {
    node *nodes;
    size_t count, capacity;
    vertex_state *vertices;
    uint32_t *set_of_link; /* that of the end which the link leaves, just before its time */
    uint32_t *common;      /* room for one set */
} stream;

static tg_status prepend(stream *sets, uint32_t vertex, uint32_t *list) {
    if (sets->count == UINT32_MAX)
        return tg_fail(TG_OVER_LIMIT, "the sets of common vertices have over 2^32 members");
    TG_TRY(TG_RESERVE(sets->nodes, sets->capacity, sets->count + 1));
    uint32_t last = TG_MAX(sets->vertices[vertex].last_entry, sets->nodes[*list].last_return);
    sets->nodes[sets->count] = (node){vertex, *list, last};
    *list = (uint32_t)sets->count++;
    return TG_OK;
}

/* Cuts *set, which starts with its own vertex, down to that vertex and the members of `other`. */
static tg_status intersect(stream *sets, uint32_t *set, uint32_t other) {
    const node *nodes = sets->nodes;
    size_t count = 0;
    sets->common[count++] = nodes[*set].vertex;
    uint32_t own = nodes[*set].next;
    bool shrinks = false;
    while (own != other && own != EMPTY && other != EMPTY) {
        uint32_t own_order = sets->vertices[nodes[own].vertex].order;
        uint32_t other_order = sets->vertices[nodes[other].vertex].order;
        if (own_order == other_order)
            sets->common[count++] = nodes[own].vertex;
        shrinks |= own_order > other_order;
        own = own_order >= other_order ? nodes[own].next : own;
        other = other_order >= own_order ? nodes[other].next : other;
    }
    if (!shrinks && (own == other || own == EMPTY))
        return TG_OK;
    *set = own == other ? own : EMPTY;
    while (count > 0)
        TG_TRY(prepend(sets, sets->common[--count], set));
    return TG_OK;
}

static tg_status follow_links(const tg_tspg_subgraph *sub, int direction, stream *sets) {
    uint32_t reached = 0;
    for (uint32_t step = 0; step < sub->link_count; step++) {
        uint32_t i = tg_tspg_link_at(sub, direction, step);
        const tg_tspg_link *link = &sub->links[i];
        uint32_t time = tg_tspg_time(link, direction);
        const vertex_state *from = &sets->vertices[link->end[direction]];
        vertex_state *to = &sets->vertices[link->end[!direction]];
        uint32_t brought = sets->set_of_link[i] = from->time < time ? from->set : from->earlier_set;
        if (brought == EMPTY && link->end[direction] != (uint32_t)direction)
            sub->verdicts[i] = TG_TSPG_REJECTED; /* every route to it has a rejected link */
        if (sub->verdicts[i] == TG_TSPG_REJECTED)
            continue;
        if (to->time < time) {
            to->time = time;
            to->earlier_set = to->set;
        }
        if (to->order) {
            TG_TRY(intersect(sets, &to->set, brought));
        } else {
            to->order = ++reached;
            to->set = brought;
            TG_TRY(prepend(sets, link->end[!direction], &to->set));
        }
    }
    return TG_OK;
}

static tg_status find_sets(tg_tspg_workspace *space, const tg_tspg_subgraph *sub, int direction,
                           stream *sets) {
    sets->vertices = tg_tspg_take_zeroed(space, sub->vertex_count, sizeof *sets->vertices);
    sets->set_of_link = tg_tspg_take(space, sub->link_count, sizeof *sets->set_of_link);
    sets->common = tg_tspg_take(space, sub->vertex_count, sizeof *sets->common);
    if (!sets->vertices || !sets->set_of_link || !sets->common)
        return TG_OVER_LIMIT;
    TG_TRY(tg_grow(&sets->nodes, &sets->capacity, 2 * (size_t)sub->vertex_count, sizeof(node)));
    sets->nodes[sets->count++] = (node){0};
    for (uint32_t step = 0; step < sub->link_count; step++) {
        const tg_tspg_link *link = &sub->links[tg_tspg_link_at(sub, direction, step)];
        sets->vertices[link->end[!direction]].last_entry = tg_tspg_time(link, direction);
    }
    return follow_links(sub, direction, sets);
}

/* A vertex in both sets is entered again at the link's time or later, so a list is followed only
 * while it still holds such a vertex. `seen` has the number, plus 1, of the last link to mark it.
 */
static bool sets_meet(const stream sets[2], const tg_tspg_link *link, uint32_t number,
                      uint32_t *seen) {
    const node *at[2];
    for (int direction = 0; direction < 2; direction++) {
        at[direction] = &sets[direction].nodes[sets[direction].set_of_link[number]];
        if (at[direction]->last_return < tg_tspg_time(link, direction))
            return false;
    }
    /* In turns, as the vertex is usually near the head of both. */
    for (int direction = 0, idle = 0; idle < 2; direction = !direction) {
        const node *next = at[direction];
        idle = next->last_return < tg_tspg_time(link, direction) ? idle + 1 : 0;
        if (idle)
            continue;
        if (seen[next->vertex] == number + 1)
            return true;
        seen[next->vertex] = number + 1;
        at[direction] = &sets[direction].nodes[next->next];
    }
    return false;
}

tg_status tg_tspg_tighten(tg_tspg_workspace *space, tg_tspg_subgraph *sub, uint32_t *open) {
    stream sets[2] = {{0}};
    uint32_t *seen = tg_tspg_take_zeroed(space, sub->vertex_count, sizeof *seen);
    tg_status status = seen ? TG_OK : TG_OVER_LIMIT;
    for (int direction = TG_BACKWARD; direction >= 0 && status == TG_OK; direction--)
        status = find_sets(space, sub, direction, &sets[direction]);
    *open = 0;
    for (uint32_t i = 0; i < sub->link_count && status == TG_OK; i++) {
        if (sub->verdicts[i] != TG_TSPG_OPEN)
            continue;
        if (sets_meet(sets, &sub->links[i], i, seen))
            sub->verdicts[i] = TG_TSPG_REJECTED;
        else
            ++*open;
    }
    for (int direction = 0; direction < 2; direction++) {
        space->bytes += sets[direction].capacity * sizeof(node);
        free(sets[direction].nodes);
    }
    return status;
}
