/* The exact test of a link: find each half by reachability, and while the two share a vertex, deny
 * it to one half or to the other. A vertex that one half cannot avoid needs no such choice. */
#include "algorithms/tspg/fast/halves.h"

/* Flags of a vertex, for the half in that direction. */
#define DENIED(direction) (1u << (direction))
#define USED(direction) (4u << (direction))
#define PROBED 16u

typedef struct denial {
    uint32_t vertex;
    int direction;
    bool is_choice; /* the other half has yet to be denied the vertex instead */
} denial;

typedef struct half {
    uint32_t *links;
    uint32_t count;
} half;

typedef struct solver {
    tg_tspg_finder finder;
    tg_tspg_subgraph *sub;
    uint32_t link;
    half halves[2];
    denial *denials; /* no vertex is there twice, as it is then on one half at most */
    size_t depth;
    uint64_t choices;
} solver;

static void toggle(solver *state, uint32_t vertex, unsigned flag) {
    state->finder.flags[vertex] ^= (uint8_t)flag;
}

static uint32_t vertex_of(const solver *state, int direction, uint32_t position) {
    return state->sub->links[state->halves[direction].links[position]].end[!direction];
}

static void toggle_used(solver *state, int direction) {
    for (uint32_t i = 0; i < state->halves[direction].count; i++)
        toggle(state, vertex_of(state, direction, i), USED(direction));
}

static bool exists(solver *state, int direction, unsigned also_avoid) {
    return tg_tspg_find_half(&state->finder, state->link, direction,
                             DENIED(direction) | also_avoid);
}

/* Replaces the half, if there is one. */
static bool find(solver *state, int direction, unsigned also_avoid) {
    if (!exists(state, direction, also_avoid))
        return false;
    half *own = &state->halves[direction];
    toggle_used(state, direction);
    own->count = tg_tspg_trace_half(&state->finder, direction, own->links);
    toggle_used(state, direction);
    return true;
}

static void deny(solver *state, denial next) {
    state->denials[state->depth++] = next;
    toggle(state, next.vertex, DENIED(next.direction));
}

static denial undo(solver *state) {
    denial last = state->denials[--state->depth];
    toggle(state, last.vertex, DENIED(last.direction));
    return last;
}

static bool is_needed(solver *state, int direction, uint32_t vertex) {
    toggle(state, vertex, PROBED);
    bool avoidable = exists(state, direction, PROBED);
    toggle(state, vertex, PROBED);
    return !avoidable;
}

/* What to do about the vertices that the two halves share; there is at least one. */
static denial choose(solver *state) {
    uint32_t contested = 0;
    for (uint32_t i = 0; i < state->halves[TG_FORWARD].count; i++) {
        uint32_t vertex = vertex_of(state, TG_FORWARD, i);
        if (!(state->finder.flags[vertex] & USED(TG_BACKWARD)))
            continue;
        for (int direction = 0; direction < 2; direction++)
            if (is_needed(state, direction, vertex))
                return (denial){vertex, !direction, false};
        contested = vertex;
    }
    state->choices++;
    return (denial){contested, TG_FORWARD, true};
}

/* Takes the other side of the latest choice, if one is left. */
static bool backtrack(solver *state) {
    while (state->depth > 0) {
        denial last = undo(state);
        if (last.is_choice) {
            deny(state, (denial){last.vertex, !last.direction, false});
            return true;
        }
    }
    return false;
}

static bool find_disjoint_halves(solver *state, int leading) {
    for (;;) {
        bool possible = find(state, leading, 0);
        if (possible && find(state, !leading, USED(leading)))
            return true;
        possible = possible && find(state, !leading, 0);
        if (possible && find(state, leading, USED(!leading)))
            return true;
        if (possible)
            deny(state, choose(state));
        else if (!backtrack(state))
            return false;
    }
}

static void settle(solver *state, uint32_t number) {
    tg_tspg_subgraph *sub = state->sub;
    const tg_tspg_link *link = &sub->links[number];
    state->link = number;
    for (int direction = 0; direction < 2; direction++)
        toggle(state, link->end[direction], DENIED(direction));
    bool found =
        find_disjoint_halves(state, number < sub->link_count / 2 ? TG_BACKWARD : TG_FORWARD);
    sub->verdicts[number] = found ? TG_TSPG_CONFIRMED : TG_TSPG_REJECTED;
    while (state->depth > 0)
        undo(state);
    for (int direction = 0; direction < 2; direction++) {
        half *own = &state->halves[direction];
        for (uint32_t i = 0; found && i < own->count; i++)
            sub->verdicts[own->links[i]] = TG_TSPG_CONFIRMED;
        toggle(state, link->end[direction], DENIED(direction));
        toggle_used(state, direction);
        own->count = 0;
    }
}

tg_status tg_tspg_settle_by_search(const tg_run *run, tg_tspg_workspace *space,
                                   tg_tspg_subgraph *sub, const tg_tspg_span *spans) {
    solver state = {.sub = sub};
    TG_TRY(tg_tspg_open_finder(space, sub, spans, &state.finder));
    state.denials = tg_tspg_take(space, sub->vertex_count, sizeof *state.denials);
    for (int direction = 0; direction < 2; direction++) {
        state.halves[direction].links = tg_tspg_take(space, sub->vertex_count, sizeof(uint32_t));
        if (!state.denials || !state.halves[direction].links)
            return TG_OVER_LIMIT;
    }
    uint64_t searched = 0, rejected = 0;
    for (uint32_t i = 0; i < sub->link_count; i++) {
        if (sub->verdicts[i] != TG_TSPG_OPEN)
            continue;
        settle(&state, i);
        searched++;
        rejected += sub->verdicts[i] == TG_TSPG_REJECTED;
    }
    tg_count(run, "searched_edges", searched);
    tg_count(run, "rejected_by_search", rejected);
    tg_count(run, "search_steps", state.finder.steps);
    tg_count(run, "choices", state.choices);
    return TG_OK;
}
