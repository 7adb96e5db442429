/* Settles most links with one pass in each direction and a few vector operations for each link.
 *
 * A vertex's label describes the routes that reach it by some time: a signature of one short
 * route, and a few vertices that no route avoids. Two halves whose signatures share no bit confirm
 * a link, and two that cannot avoid the same vertex reject it. A label leaves out any vertex that
 * no link enters after the route has left it, since the other half cannot want that one. */
#include "algorithms/tspg/fast/stages.h"

#include <stdlib.h>

#define INLINE static inline __attribute__((always_inline))

/* The compiler makes these SSE2 or NEON registers, which every 64-bit processor has. */
typedef uint32_t lanes __attribute__((vector_size(16)));
typedef uint64_t halves __attribute__((vector_size(16)));

#define UNREACHED 0u /* the label of a vertex that no link has entered yet */
#define CARRIED 3    /* the lane for the vertex that a link leaves; 0 in a stored label */

typedef struct label {
    lanes route;      /* a bit for each of its vertices, which many vertices share */
    lanes needed;     /* vertices, or 0: the source is never one */
    uint32_t length;  /* of the route, counting only vertices in the signature */
    uint32_t time;    /* it holds for links after this */
    uint32_t earlier; /* the vertex's label until then */
} label;

typedef struct labelling {
    label *labels;
    size_t count, capacity;
    uint32_t *newest; /* by vertex */
} labelling;

typedef struct passes {
    tg_tspg_subgraph *sub;
    const tg_tspg_span *spans;
    lanes *bit;            /* by vertex */
    uint32_t *label_ahead; /* by link: the backward label of its head */
    labelling sides[2];
} passes;

INLINE bool any(lanes vector) {
    return (((halves)vector)[0] | ((halves)vector)[1]) != 0;
}

/* The members of `set` that are also in `other`. */
INLINE lanes common(lanes set, lanes other) {
    lanes by_one = __builtin_shufflevector(other, other, 1, 2, 3, 0);
    lanes by_two = __builtin_shufflevector(other, other, 2, 3, 0, 1);
    lanes by_three = __builtin_shufflevector(other, other, 3, 0, 1, 2);
    return set & (lanes)((set == other) | (set == by_one) | (set == by_two) | (set == by_three));
}

INLINE uint32_t label_before(const labelling *side, uint32_t vertex, uint32_t time) {
    uint32_t newest = side->newest[vertex], earlier = side->labels[newest].earlier;
    return side->labels[newest].time < time ? newest : earlier;
}

/* What a link carries away from the vertex whose label is `number`. */
INLINE label carry(const passes *state, int direction, const tg_tspg_link *link, uint32_t number) {
    const label *held = &state->sides[direction].labels[number];
    uint32_t vertex = link->end[direction], time = tg_tspg_time(link, direction);
    uint32_t counts = state->spans[vertex].last_entry[direction] > time;
    return (label){
        .route = held->route | (state->bit[vertex] & -counts),
        .needed = held->needed | (lanes){0, 0, 0, vertex & -counts},
        .length = held->length + counts,
        .time = time,
    };
}

/* Frees the carried lane. If there is no room, the vertices nearest the origin stay: a search
 * from the link finds a near one at little cost. */
static lanes stow(const tg_tspg_span *spans, int direction, lanes needed, uint32_t time) {
    if (needed[CARRIED] == 0)
        return needed;
    int lane = 0;
    while (lane < CARRIED - 1 && needed[lane] && spans[needed[lane]].last_entry[direction] > time)
        lane++;
    needed[lane] = needed[CARRIED];
    needed[CARRIED] = 0;
    return needed;
}

/* Links of one time must not see each other's effect, so a change makes a new label. */
static tg_status store(labelling *side, uint32_t vertex, label value) {
    uint32_t number = side->newest[vertex];
    if (side->labels[number].time == value.time) {
        value.earlier = side->labels[number].earlier;
    } else {
        TG_TRY(TG_RESERVE(side->labels, side->capacity, side->count + 1));
        value.earlier = number;
        number = side->newest[vertex] = (uint32_t)side->count++;
    }
    side->labels[number] = value;
    return TG_OK;
}

INLINE tg_status deliver(passes *state, int direction, uint32_t vertex, label brought) {
    labelling *side = &state->sides[direction];
    const label *held = &side->labels[side->newest[vertex]];
    lanes needed = common(held->needed, brought.needed);
    if ((brought.length >= held->length) & !any(needed ^ held->needed))
        return TG_OK;
    if (side->newest[vertex] == UNREACHED)
        needed = stow(state->spans, direction, brought.needed, brought.time);
    if (brought.length >= held->length) {
        brought.route = held->route;
        brought.length = held->length;
    }
    brought.needed = needed;
    return store(side, vertex, brought);
}

static tg_status pass_backward(passes *state) {
    for (uint32_t i = state->sub->link_count; i-- > 0;) {
        const tg_tspg_link *link = &state->sub->links[i];
        uint32_t ahead = state->label_ahead[i] = label_before(
            &state->sides[TG_BACKWARD], link->end[TG_BACKWARD], tg_tspg_time(link, TG_BACKWARD));
        label brought = carry(state, TG_BACKWARD, link, ahead);
        TG_TRY(deliver(state, TG_BACKWARD, link->end[TG_FORWARD], brought));
    }
    return TG_OK;
}

/* No path uses a rejected link, so it passes nothing on. */
static tg_status pass_forward(passes *state, uint32_t *open) {
    uint32_t left_open = 0;
    for (uint32_t i = 0; i < state->sub->link_count; i++) {
        const tg_tspg_link *link = &state->sub->links[i];
        uint32_t behind =
            label_before(&state->sides[TG_FORWARD], link->end[TG_FORWARD], link->rank);
        label before = carry(state, TG_FORWARD, link, behind);
        label after = carry(state, TG_BACKWARD, link, state->label_ahead[i]);
        if ((behind == UNREACHED) | any(common(before.needed, after.needed))) {
            state->sub->verdicts[i] = TG_TSPG_REJECTED;
            continue;
        }
        bool clash = any(before.route & after.route);
        state->sub->verdicts[i] = clash ? TG_TSPG_OPEN : TG_TSPG_CONFIRMED;
        left_open += clash;
        TG_TRY(deliver(state, TG_FORWARD, link->end[TG_BACKWARD], before));
    }
    *open = left_open;
    return TG_OK;
}

static tg_status start_side(tg_tspg_workspace *space, passes *state, int direction) {
    labelling *side = &state->sides[direction];
    size_t vertices = state->sub->vertex_count;
    side->newest = tg_tspg_take_zeroed(space, vertices, sizeof *side->newest);
    if (!side->newest)
        return TG_OVER_LIMIT;
    TG_TRY(tg_grow(&side->labels, &side->capacity, 2 * vertices, sizeof *side->labels));
    side->labels[UNREACHED] = (label){.length = UINT32_MAX};
    side->labels[1] = (label){0};
    side->newest[direction] = 1;
    side->count = 2;
    return TG_OK;
}

/* Deals the bits out in turn to the vertices that can be entered after they were left, and returns
 * how many of those there are. */
static uint32_t deal_bits(passes *state) {
    uint32_t dealt = 0;
    for (uint32_t vertex = 0; vertex < state->sub->vertex_count; vertex++) {
        const tg_tspg_span *span = &state->spans[vertex];
        state->bit[vertex] = (lanes){0};
        state->bit[vertex][dealt / 32 % 4] = 1u << dealt % 32;
        dealt += span->last_entry[TG_FORWARD] > ~span->last_entry[TG_BACKWARD];
    }
    return dealt;
}

static tg_status run_passes(tg_tspg_workspace *space, passes *state, uint32_t *open) {
    state->bit = tg_tspg_take(space, state->sub->vertex_count, sizeof *state->bit);
    if (!state->bit)
        return TG_OVER_LIMIT;
    if (deal_bits(state) == 0) {
        for (uint32_t i = 0; i < state->sub->link_count; i++)
            state->sub->verdicts[i] = TG_TSPG_CONFIRMED;
        return TG_OK;
    }
    state->label_ahead = tg_tspg_take(space, state->sub->link_count, sizeof *state->label_ahead);
    if (!state->label_ahead)
        return TG_OVER_LIMIT;
    TG_TRY(start_side(space, state, TG_BACKWARD));
    TG_TRY(start_side(space, state, TG_FORWARD));
    TG_TRY(pass_backward(state));
    return pass_forward(state, open);
}

tg_status tg_tspg_settle_by_labels(tg_tspg_workspace *space, tg_tspg_subgraph *sub,
                                   const tg_tspg_span *spans, uint32_t *open) {
    passes state = {.sub = sub, .spans = spans};
    *open = 0;
    tg_status status = run_passes(space, &state, open);
    for (int direction = 0; direction < 2; direction++) {
        space->bytes += state.sides[direction].capacity * sizeof(label);
        free(state.sides[direction].labels);
    }
    return status;
}

tg_tspg_span *tg_tspg_find_spans(tg_tspg_workspace *space, const tg_tspg_subgraph *sub) {
    tg_tspg_span *spans = tg_tspg_take_zeroed(space, sub->vertex_count, sizeof *spans);
    if (!spans)
        return NULL;
    for (uint32_t step = 0; step < sub->link_count; step++) {
        const tg_tspg_link *rising = &sub->links[step];
        const tg_tspg_link *falling = &sub->links[sub->link_count - 1 - step];
        spans[rising->end[TG_FORWARD]].last_exit[TG_FORWARD] = rising->rank;
        spans[rising->end[TG_BACKWARD]].last_entry[TG_FORWARD] = rising->rank;
        spans[falling->end[TG_BACKWARD]].last_exit[TG_BACKWARD] = ~falling->rank;
        spans[falling->end[TG_FORWARD]].last_entry[TG_BACKWARD] = ~falling->rank;
    }
    spans[TG_BACKWARD].last_exit[TG_FORWARD] = spans[TG_FORWARD].last_exit[TG_BACKWARD] =
        UINT32_MAX;
    return spans;
}
