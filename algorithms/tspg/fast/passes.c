/* Settles most links with one pass in each direction and a few vector operations for each link:
 * halves whose signatures share no bit confirm it, and halves that need one vertex reject it.
 *
 * Labels change rarely. The backward pass logs its changes, and the forward pass undoes them as
 * time goes by, so nothing is stored for each link. */
#include "algorithms/tspg/fast/label.h"

#include <stdlib.h>

typedef tg_tspg_label label;

/* Links of one time must not see each other's effect, so a change is a draft in the log until time
 * moves on. It then trades places with the label, and so records how to undo itself. */
typedef struct side {
    label *labels; /* by vertex */
    label *log;    /* from position 1 */
    size_t count, capacity;
    size_t first_draft;
    uint32_t draft_time; /* UINT32_MAX if there is no draft */
} side;

typedef struct passes {
    tg_tspg_subgraph *sub;
    tg_lanes *bit; /* by vertex; none unless it is contested */
    side sides[2];
} passes;

static void publish_drafts(side *own, bool keep_log) {
    for (size_t i = own->first_draft; i < own->count; i++) {
        label draft = own->log[i], *held = &own->labels[draft.vertex];
        if (keep_log) {
            own->log[i] = *held;
            own->log[i].time = own->draft_time;
        }
        *held = draft;
    }
    own->first_draft = own->count = keep_log ? own->count : 1;
    own->draft_time = UINT32_MAX;
}

static tg_status change(passes *state, side *own, uint32_t vertex, const label *brought,
                        uint32_t time) {
    label *held = &own->labels[vertex];
    if (!held->draft) {
        TG_TRY(TG_RESERVE(own->log, own->capacity, own->count + 1));
        own->log[own->count] = *held;
        held->draft = (uint32_t)own->count++;
        own->draft_time = time;
    }
    tg_tspg_merge_label(&own->log[held->draft], state->bit[vertex], brought);
    return TG_OK;
}

TG_TSPG_INLINE tg_status cross(passes *state, int direction, tg_tspg_link link) {
    side *own = &state->sides[direction];
    uint32_t vertex = link.end[!direction];
    const label *brought = &own->labels[link.end[direction]], *held = &own->labels[vertex];
    const label *choices[] = {held, &own->log[held->draft]};
    if (!tg_tspg_may_improve(choices[held->draft != 0], state->bit[vertex], brought))
        return TG_OK;
    return change(state, own, vertex, brought, tg_tspg_time(&link, direction));
}

static tg_status pass_backward(passes *state) {
    side *own = &state->sides[TG_BACKWARD];
    for (uint32_t i = state->sub->link_count; i-- > 0;) {
        tg_tspg_link link = state->sub->links[i];
        if (own->draft_time < tg_tspg_time(&link, TG_BACKWARD))
            publish_drafts(own, true);
        TG_TRY(cross(state, TG_BACKWARD, link));
    }
    publish_drafts(own, true);
    return TG_OK;
}

TG_TSPG_INLINE tg_tspg_verdict judge(const label *before, const label *after) {
    if (before->length[0] == TG_TSPG_UNREACHED)
        return TG_TSPG_REJECTED;
    if (tg_tspg_routes_part(before, after))
        return TG_TSPG_CONFIRMED;
    return tg_any_lane(tg_common_lanes(before->needed, after->needed)) ? TG_TSPG_REJECTED
                                                                       : TG_TSPG_OPEN;
}

/* No path uses a rejected link, so it passes nothing on. */
static tg_status pass_forward(passes *state, uint32_t *open) {
    side *own = &state->sides[TG_FORWARD];
    label *ahead = state->sides[TG_BACKWARD].labels;
    const label *undo = &state->sides[TG_BACKWARD].log[state->sides[TG_BACKWARD].count - 1];
    const tg_tspg_subgraph sub = *state->sub;
    uint32_t left_open = 0;
    for (uint32_t i = 0; i < sub.link_count; i++) {
        tg_tspg_link link = sub.links[i];
        if (own->draft_time < link.rank)
            publish_drafts(own, false);
        for (; undo->time >= tg_tspg_time(&link, TG_BACKWARD); undo--)
            ahead[undo->vertex] = *undo;
        tg_tspg_verdict verdict =
            judge(&own->labels[link.end[TG_FORWARD]], &ahead[link.end[TG_BACKWARD]]);
        sub.verdicts[i] = verdict;
        left_open += verdict == TG_TSPG_OPEN;
        if (verdict != TG_TSPG_REJECTED)
            TG_TRY(cross(state, TG_FORWARD, link));
    }
    *open = left_open;
    return TG_OK;
}

static tg_status start_side(tg_tspg_workspace *space, passes *state, int direction) {
    side *own = &state->sides[direction];
    uint32_t count = state->sub->vertex_count;
    own->labels = tg_tspg_take(space, count, sizeof *own->labels);
    if (!own->labels)
        return TG_OVER_LIMIT;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        own->labels[vertex] = (label){
            .needed = {0, 0, 0, tg_any_lane(state->bit[vertex]) ? vertex : 0},
            .length = {TG_TSPG_UNREACHED, TG_TSPG_UNREACHED},
            .vertex = vertex,
        };
    own->labels[direction] = (label){0};
    size_t expected = direction == TG_BACKWARD ? 2 * (size_t)count : 16;
    TG_TRY(tg_grow(&own->log, &own->capacity, expected, sizeof *own->log));
    own->log[0] = (label){0};
    own->first_draft = own->count = 1;
    own->draft_time = UINT32_MAX;
    return TG_OK;
}

/* Deals the bits out in turn to the contested vertices, and returns how many there are. */
static uint32_t deal_bits(passes *state, const tg_tspg_span *spans) {
    uint32_t dealt = 0;
    for (uint32_t vertex = 0; vertex < state->sub->vertex_count; vertex++) {
        const uint32_t *last_entry = spans[vertex].last_entry;
        uint32_t contested = last_entry[TG_FORWARD] > ~last_entry[TG_BACKWARD];
        tg_lanes lane = (tg_lanes)((tg_lanes){0, 1, 2, 3} == dealt / 32 % 4);
        state->bit[vertex] = lane & (contested << dealt % 32);
        dealt += contested;
    }
    return dealt;
}

static tg_status run_passes(tg_tspg_workspace *space, passes *state, uint32_t *open) {
    TG_TRY(start_side(space, state, TG_BACKWARD));
    TG_TRY(start_side(space, state, TG_FORWARD));
    TG_TRY(pass_backward(state));
    return pass_forward(state, open);
}

tg_status tg_tspg_settle_by_labels(tg_tspg_workspace *space, tg_tspg_subgraph *sub,
                                   const tg_tspg_span *spans, uint32_t *open) {
    passes state = {.sub = sub, .bit = tg_tspg_take(space, sub->vertex_count, sizeof *state.bit)};
    *open = 0;
    if (!state.bit)
        return TG_OVER_LIMIT;
    if (deal_bits(&state, spans) == 0) {
        for (uint32_t i = 0; i < sub->link_count; i++)
            sub->verdicts[i] = TG_TSPG_CONFIRMED;
        return TG_OK;
    }
    tg_status status = run_passes(space, &state, open);
    for (int direction = 0; direction < 2; direction++) {
        space->bytes += state.sides[direction].capacity * sizeof(label);
        free(state.sides[direction].log);
    }
    return status;
}
