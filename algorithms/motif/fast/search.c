#include "algorithms/motif/fast/search.h"

#include <stdlib.h>

/* Following an arrival costs about as much as looking at this many nogoods. */
#define NOGOODS_PER_STEP 4

typedef struct tg_place_notes {
    uint32_t token;  /* 0 for none */
    uint32_t failed; /* positions at which it has been a dead end for the rest of the walk */
} place_notes;

typedef enum outcome {
    DEAD_END,
    WHOLE_WALK, /* which may yet repeat something that has no token */
    HALTED,
} outcome;

/* The part of the walk that is still to be found, up to and with `position`. */
typedef struct goal {
    uint32_t position, state;
    tg_need need;
} goal;

/* Each position has a seat for its vertex and one for its colour; later positions come first. */
static uint32_t vertex_seat(uint32_t position) {
    return 2 * (TG_MOTIF_MAX_SIZE - 1 - position);
}

/* The seat of whoever holds the token, as a set. */
static uint64_t holder_of(const tg_search *search, uint32_t token) {
    return 1ull << search->tokens.seat_of[token] >> 1;
}

static void hold(tg_tokens *tokens, uint32_t token, uint32_t seat) {
    if (!token)
        return;
    tokens->seat_of[token] = (uint8_t)(seat + 1);
    tokens->in_seat[seat] = token;
    tokens->signature |= 1ull << token % 64;
}

/* Takes the vertex out of the goal's need and state. Adds to *blame what made it a wildcard. */
static bool take_vertex(tg_search *search, tg_vertex vertex, goal *rest, uint64_t *blame) {
    const tg_pattern *pattern = search->stream->pattern;
    search->colour[rest->position] = 0;
    if (tg_is_fixed_end(pattern, vertex))
        return true;
    uint32_t colour = pattern->setting->colour[vertex];
    uint64_t holder = pattern->rainbow ? holder_of(search, search->colour_token[colour]) : 0;
    *blame |= holder;
    int slot = tg_take(pattern, &rest->need, holder ? 0 : pattern->slots[colour]);
    if (slot == TG_TOOK_NOTHING)
        return false;
    if (pattern->rainbow && slot != TG_TOOK_WILDCARD)
        search->colour[rest->position] = colour;
    rest->state -= search->stream->guide.move[slot].stride;
    return true;
}

static bool may_have_state(const tg_stream *stream, const tg_arrival *arrival, uint32_t state) {
    return arrival->states >> state % 64 & 1 &&
           (stream->guide.words == 1 || tg_has_state(tg_states_at(stream, arrival->place), state));
}

static outcome visit(tg_search *search, uint32_t at, goal wanted, uint64_t *blame);

/* Tries the arrivals from `at` back to, but without, `floor`. Without durations a later arrival has
 * a later origin, so a neighbour that has failed once would fail again. */
static outcome try_arrivals(tg_search *search, uint32_t at, uint32_t floor, uint32_t state,
                            goal rest, uint64_t *blame) {
    const tg_stream *stream = search->stream;
    const uint32_t mark = stream->pattern->setting->transit ? 0 : 1u << rest.position;
    const size_t failed_before = search->failed_count;
    outcome result = DEAD_END;
    while (result == DEAD_END && at > floor && stream->arrival[at].states >> state % 64 & 1) {
        const tg_arrival *arrival = &stream->arrival[at],
                         *origin = &stream->arrival[arrival->origin];
        at = arrival->previous;
        search->steps++;
        if (search->notes[origin->place].failed & mark ||
            !may_have_state(stream, origin, rest.state))
            continue;
        search->edge[rest.position] = arrival->edge;
        result = visit(search, arrival->origin, rest, blame);
        if (mark && search->failed_count < search->failed_capacity) {
            search->failed[search->failed_count++] = origin->place;
            search->notes[origin->place].failed |= mark;
        }
    }
    while (search->failed_count > failed_before)
        search->notes[search->failed[--search->failed_count]].failed &= ~mark;
    return result;
}

/* Looks for the goal among the walks that have arrived by `at`. After a dead end, *blame has
 * gained the seats of the tokens that stood in the way. At most 24 calls deep. */
static outcome visit(tg_search *search, uint32_t at, goal wanted, uint64_t *blame) {
    const tg_stream *stream = search->stream;
    tg_tokens *tokens = &search->tokens;
    uint32_t place = stream->arrival[at].place, token = search->notes[place].token;
    if (holder_of(search, token)) {
        *blame |= holder_of(search, token);
        return DEAD_END;
    }
    goal rest = wanted;
    if (!take_vertex(search, stream->place[place].vertex, &rest, blame))
        return DEAD_END;
    search->place[wanted.position] = place;
    if (rest.position-- == 0)
        return WHOLE_WALK;
    if (search->steps + search->nogoods.steps / NOGOODS_PER_STEP > search->step_limit)
        return HALTED;

    uint32_t seat = vertex_seat(wanted.position), colour = search->colour[wanted.position];
    uint32_t colour_token = colour ? search->colour_token[colour] : 0;
    /* A candidate is one edge rather than all arrivals so far, so it gets no nogood. */
    bool is_candidate = wanted.position == stream->pattern->size - 1;
    uint64_t key = (uint64_t)place << 32 | rest.need.wild << TG_MOTIF_MAX_SIZE | rest.need.open;
    tg_verdict verdict =
        is_candidate ? (tg_verdict){0} : tg_motif_recall_nogood(&search->nogoods, key, tokens);
    outcome result = DEAD_END;
    if (verdict.arrival < at) {
        uint64_t signature = tokens->signature;
        hold(tokens, token, seat);
        hold(tokens, colour_token, seat + 1);
        result = try_arrivals(search, at, verdict.arrival, wanted.state, rest, &verdict.seats);
        tokens->seat_of[token] = tokens->seat_of[colour_token] = 0;
        tokens->signature = signature;
        verdict = (tg_verdict){at, verdict.seats & ~(3ull << seat)};
        if (result == DEAD_END && !is_candidate)
            search->status = tg_motif_learn_nogood(&search->nogoods, key, tokens, verdict);
    }
    *blame |= verdict.seats;
    return search->status == TG_OK ? result : HALTED;
}

static uint32_t degree_at(const tg_search *search, uint32_t place) {
    const tg_adjacency *in = &search->stream->pattern->graph->in;
    tg_vertex vertex = search->stream->place[place].vertex;
    return in->first[vertex + 1] - in->first[vertex];
}

/* Where to put a new token against the walk's repeats, or NULL if it has none. A colour comes
 * first, then the busiest vertex, as the likeliest to be what paths compete for. */
static uint32_t *choose_repeat(tg_search *search) {
    uint32_t busiest = 0;
    for (uint32_t i = 1; i < search->stream->pattern->size; i++)
        for (uint32_t j = 0; j < i; j++) {
            uint32_t place = search->place[i], colour = search->colour[i];
            if (colour && colour == search->colour[j])
                return &search->colour_token[colour];
            if (place == search->place[j] &&
                (!busiest || degree_at(search, place) > degree_at(search, busiest)))
                busiest = place;
        }
    return busiest ? &search->notes[busiest].token : NULL;
}

/* Token 0, which nobody ever holds, is the first to be made. */
static tg_status make_token(tg_search *search, uint32_t *token) {
    TG_TRY(TG_RESERVE(search->tokens.seat_of, search->token_capacity, search->token_count + 1));
    *token = (uint32_t)search->token_count++;
    search->tokens.seat_of[*token] = 0;
    return TG_OK;
}

static tg_status catch_up_with_stream(tg_search *search) {
    const tg_stream *stream = search->stream;
    if (!search->token_count) {
        uint32_t none;
        TG_TRY(make_token(search, &none));
        size_t colours = stream->pattern->rainbow ? stream->pattern->setting->colour_count : 0;
        search->colour_token = tg_alloc_zeroed(colours + 1, sizeof *search->colour_token);
        if (!search->colour_token)
            return TG_OVER_LIMIT;
    }
    TG_TRY(TG_RESERVE(search->failed, search->failed_capacity, 4 * stream->place_count));
    TG_TRY(TG_RESERVE(search->notes, search->place_capacity, stream->place_count));
    for (; search->place_count < stream->place_count; search->place_count++)
        search->notes[search->place_count] = (place_notes){0};
    return TG_OK;
}

tg_status tg_motif_search_candidate(tg_search *search, uint32_t candidate, uint64_t step_limit,
                                    tg_search_result *result) {
    const tg_pattern *pattern = search->stream->pattern;
    const goal whole = {pattern->size - 1, search->stream->guide.full, pattern->need};
    TG_TRY(catch_up_with_stream(search));
    search->step_limit = step_limit;
    for (;;) {
        uint64_t blame = 0;
        outcome walked = visit(search, candidate, whole, &blame);
        search->steps += search->nogoods.steps / NOGOODS_PER_STEP;
        search->nogoods.steps %= NOGOODS_PER_STEP;
        if (walked != WHOLE_WALK) {
            *result = walked == HALTED ? TG_SEARCH_STOPPED : TG_SEARCH_REFUTED;
            return search->status;
        }
        uint32_t *repeat = choose_repeat(search);
        if (!repeat) {
            *result = TG_SEARCH_FOUND;
            return TG_OK;
        }
        TG_TRY(make_token(search, repeat));
    }
}

void tg_motif_free_search(tg_search *search) {
    tg_motif_forget_nogoods(&search->nogoods);
    free(search->tokens.seat_of);
    free(search->notes);
    free(search->failed);
    free(search->colour_token);
}
