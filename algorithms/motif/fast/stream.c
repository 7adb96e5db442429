#include "algorithms/motif/fast/stream.h"

#include <stdlib.h>
#include <string.h>

/* An edge that has left and not yet taken effect. Flights form a binary heap by `due`. */
typedef struct tg_flight {
    tg_time due;
    uint32_t origin, place;
    tg_edge edge;
    uint32_t cargo; /* 0 for a candidate */
} flight;

static uint64_t *cargo_at(const tg_stream *stream, uint32_t cargo) {
    return stream->cargo + (size_t)cargo * stream->guide.words;
}

static tg_status add_arrival(tg_stream *stream, tg_arrival arrival, uint32_t *number) {
    if (stream->arrival_count == UINT32_MAX)
        return tg_fail(TG_OVER_LIMIT, "the query has more than 2^32 edges and vertices in play");
    TG_TRY(TG_RESERVE(stream->arrival, stream->arrival_capacity, stream->arrival_count + 1));
    *number = (uint32_t)stream->arrival_count++;
    stream->arrival[*number] = arrival;
    return TG_OK;
}

/* Gives the vertex a place, with the states in which a walk can start there. */
static tg_status add_place(tg_stream *stream, tg_vertex vertex) {
    const tg_pattern *pattern = stream->pattern;
    const tg_guide *guide = &stream->guide;
    uint32_t place = (uint32_t)stream->place_count;
    TG_TRY(TG_RESERVE(stream->place, stream->place_capacity, (size_t)place + 1));
    TG_TRY(TG_RESERVE(stream->states, stream->state_capacity, ((size_t)place + 1) * guide->words));
    uint64_t *states = memset(tg_states_at(stream, place), 0, guide->words * sizeof *states);
    tg_arrival birth = {.place = place, .edge = TG_NO_EDGE};
    if (vertex == pattern->setting->source) {
        birth.states = states[0] = 1;
    } else if (pattern->setting->source == TG_NO_VERTEX) {
        uint32_t slots = tg_slots_of(pattern, vertex);
        const tg_move *moves[] = {slots ? &guide->move[__builtin_ctz(slots)] : NULL,
                                  pattern->need.wild ? &guide->move[TG_TOOK_WILDCARD] : NULL};
        for (size_t i = 0; i < TG_COUNT_OF(moves); i++) {
            if (!moves[i] || !(moves[i]->mask[0] & 1))
                continue;
            states[moves[i]->stride / 64] |= 1ull << moves[i]->stride % 64;
            birth.states |= 1ull << moves[i]->stride % 64;
        }
    }
    stream->place[place].vertex = vertex;
    stream->place_of[vertex] = place;
    stream->place_count++;
    return add_arrival(stream, birth, &stream->place[place].latest);
}

static tg_status find_place(tg_stream *stream, tg_vertex vertex, uint32_t *place) {
    if (!stream->place_of[vertex])
        TG_TRY(add_place(stream, vertex));
    *place = stream->place_of[vertex];
    return TG_OK;
}

static tg_status launch(tg_stream *stream, flight new) {
    TG_TRY(TG_RESERVE(stream->flights, stream->flight_capacity, stream->flight_count + 1));
    flight *heap = stream->flights;
    size_t hole = stream->flight_count++;
    for (; hole && heap[(hole - 1) / 2].due > new.due; hole = (hole - 1) / 2)
        heap[hole] = heap[(hole - 1) / 2];
    heap[hole] = new;
    return TG_OK;
}

static flight take_first_flight(tg_stream *stream) {
    flight *heap = stream->flights, first = heap[0];
    size_t count = --stream->flight_count, hole = 0;
    for (size_t child = 1; child < count; hole = child, child = 2 * child + 1) {
        child += child + 1 < count && heap[child + 1].due < heap[child].due;
        if (heap[child].due >= heap[count].due)
            break;
        heap[hole] = heap[child];
    }
    heap[hole] = heap[count];
    return first;
}

/* Free sets are chained through their first words. */
static tg_status take_cargo(tg_stream *stream, uint32_t *cargo) {
    *cargo = stream->free_cargo;
    if (*cargo) {
        stream->free_cargo = (uint32_t)*cargo_at(stream, *cargo);
        return TG_OK;
    }
    *cargo = (uint32_t)stream->cargo_count++;
    return TG_RESERVE(stream->cargo, stream->cargo_capacity,
                      stream->cargo_count * stream->guide.words);
}

static void release_cargo(tg_stream *stream, uint32_t cargo) {
    *cargo_at(stream, cargo) = stream->free_cargo;
    stream->free_cargo = cargo;
}

/* Whether the set has a state that `known` lacks; NULL knows none. */
static bool has_news(const tg_stream *stream, const uint64_t *set, const uint64_t *known) {
    uint64_t news = 0;
    size_t words = stream->guide.words;
    if (known) {
#pragma omp simd reduction(| : news)
        for (size_t i = 0; i < words; i++)
            news |= set[i] & ~known[i];
    } else {
#pragma omp simd reduction(| : news)
        for (size_t i = 0; i < words; i++)
            news |= set[i];
    }
    return news;
}

static tg_status land(tg_stream *stream, const flight *landing) {
    uint64_t *states = tg_states_at(stream, landing->place), folded = 0;
    const uint64_t *cargo = cargo_at(stream, landing->cargo);
    size_t words = stream->guide.words;
#pragma omp simd reduction(| : folded)
    for (size_t i = 0; i < words; i++) {
        states[i] |= cargo[i];
        folded |= states[i];
    }
    release_cargo(stream, landing->cargo);
    uint32_t *latest = &stream->place[landing->place].latest;
    /* A repeated edge brings nothing if nothing has reached its source in between. */
    if (stream->arrival[*latest].origin == landing->origin)
        return TG_OK;
    return add_arrival(
        stream, (tg_arrival){folded, *latest, landing->origin, landing->place, landing->edge},
        latest);
}

static tg_status launch_candidate(tg_stream *stream, tg_edge edge, uint32_t origin) {
    const tg_pattern *pattern = stream->pattern;
    flight candidate = {tg_motif_finish(pattern->graph, pattern->setting, edge), origin, 0, edge,
                        0};
    TG_TRY(find_place(stream, pattern->graph->target[edge], &candidate.place));
    return launch(stream, candidate);
}

static tg_status depart(tg_stream *stream, tg_edge edge) {
    const tg_pattern *pattern = stream->pattern;
    const tg_motif_setting *setting = pattern->setting;
    const tg_guide *guide = &stream->guide;
    tg_vertex from = pattern->graph->source[edge], to = pattern->graph->target[edge];
    if (from == to || from == setting->target || to == setting->source ||
        (setting->source != TG_NO_VERTEX && !stream->place_of[from]))
        return TG_OK;
    uint32_t place;
    TG_TRY(find_place(stream, from, &place));
    flight new = {.origin = stream->place[place].latest, .edge = edge};
    if (to == setting->target)
        return tg_has_state(tg_states_at(stream, place), guide->full)
                   ? launch_candidate(stream, edge, new.origin)
                   : TG_OK;

    TG_TRY(take_cargo(stream, &new.cargo));
    uint64_t *cargo = memset(cargo_at(stream, new.cargo), 0, guide->words * sizeof *cargo);
    tg_advance(guide, tg_slots_of(pattern, to), tg_states_at(stream, place), cargo);
    if (setting->target == TG_NO_VERTEX && tg_has_state(cargo, guide->full)) {
        cargo[guide->full / 64] ^= 1ull << guide->full % 64;
        TG_TRY(launch_candidate(stream, edge, new.origin));
    }
    /* Where no vertex can repeat, the first walk to reach a state is as good as any other. */
    uint32_t known = guide->exact ? stream->place_of[to] : 0;
    if (!has_news(stream, cargo, known ? tg_states_at(stream, known) : NULL)) {
        release_cargo(stream, new.cargo);
        return TG_OK;
    }
    TG_TRY(find_place(stream, to, &new.place));
    new.due = tg_motif_ready(pattern->graph, setting, edge);
    return launch(stream, new);
}

/* Fills the batch with the next edges whose ends have colours that fit. False at the end. */
static bool refill(tg_stream *stream) {
    const tg_pattern *pattern = stream->pattern;
    const tg_vertex *source = pattern->graph->source, *target = pattern->graph->target;
    const uint32_t *colour = pattern->setting->colour, *slots = pattern->slots;
    const tg_vertex first = pattern->setting->source, last = pattern->setting->target;
    uint32_t count = 0;
    while (!count && stream->next_range < stream->range_count) {
        tg_edge_range *range = &stream->range[stream->next_range];
        tg_edge size = (tg_edge)TG_MIN(range->end - range->begin, TG_COUNT_OF(stream->batch));
        for (tg_edge edge = range->begin, end = edge + size; edge < end; edge++) {
            stream->batch[count] = edge;
            count += pattern->need.wild ||
                     (((slots[colour[source[edge]]] != 0) | (source[edge] == first)) &
                      ((slots[colour[target[edge]]] != 0) | (target[edge] == last)));
        }
        stream->edges_scanned += size;
        range->begin += size;
        stream->next_range += range->begin == range->end;
    }
    stream->edges_used += count;
    stream->batch_count = count;
    stream->next_in_batch = 0;
    return count;
}

tg_status tg_motif_next_candidate(tg_stream *stream, uint32_t *candidate) {
    const tg_time *time = stream->pattern->graph->time;
    for (;;) {
        bool more = stream->next_in_batch < stream->batch_count || refill(stream);
        tg_time now = more ? time[stream->batch[stream->next_in_batch]] : INT64_MAX;
        while (stream->flight_count && stream->flights[0].due <= now) {
            flight landing = take_first_flight(stream);
            if (!landing.cargo)
                return add_arrival(
                    stream,
                    (tg_arrival){UINT64_MAX, 0, landing.origin, landing.place, landing.edge},
                    candidate);
            TG_TRY(land(stream, &landing));
        }
        if (!more) {
            *candidate = 0;
            return TG_OK;
        }
        TG_TRY(depart(stream, stream->batch[stream->next_in_batch++]));
    }
}

/* No match has an edge before the source's first or after the target's last. */
static void choose_ranges(tg_stream *stream) {
    const tg_graph *graph = stream->pattern->graph;
    tg_vertex source = stream->pattern->setting->source, target = stream->pattern->setting->target;
    tg_edge begin = 0, end = graph->edge_count;
    if (source != TG_NO_VERTEX) {
        const tg_arc *arc = graph->out.arc + graph->out.first[source];
        begin = arc < tg_arcs_end(&graph->out, source) ? arc->edge : end;
    }
    if (target != TG_NO_VERTEX) {
        const tg_arc *arc = tg_arcs_end(&graph->in, target);
        end = arc > graph->in.arc + graph->in.first[target] ? arc[-1].edge + 1 : 0;
    }
    stream->range_count = tg_motif_allowed_edges(stream->pattern, stream->range);
    for (tg_edge_range *range = stream->range; range < stream->range + stream->range_count;
         range++) {
        range->end = TG_MIN(range->end, end);
        range->begin = TG_MIN(TG_MAX(range->begin, begin), range->end);
    }
}

tg_status tg_motif_start_stream(tg_stream *stream, const tg_pattern *pattern,
                                uint32_t state_limit) {
    if (!stream->place_of)
        stream->place_of = tg_alloc_zeroed(pattern->graph->vertex_count, sizeof(uint32_t));
    if (!stream->place_of)
        return TG_OVER_LIMIT;
    for (size_t place = 1; place < stream->place_count; place++)
        stream->place_of[stream->place[place].vertex] = 0;
    stream->pattern = pattern;
    stream->place_count = stream->cargo_count = 1;
    stream->arrival_count = stream->flight_count = stream->free_cargo = 0;
    stream->next_range = stream->batch_count = stream->next_in_batch = 0;
    stream->edges_scanned = stream->edges_used = 0;
    choose_ranges(stream);
    free(stream->guide.masks);
    TG_TRY(tg_motif_build_guide(pattern, state_limit, &stream->guide));
    uint32_t none;
    TG_TRY(add_arrival(stream, (tg_arrival){0}, &none));
    tg_vertex source = pattern->setting->source;
    return source == TG_NO_VERTEX ? TG_OK : add_place(stream, source);
}

void tg_motif_free_stream(tg_stream *stream) {
    free(stream->guide.masks);
    free(stream->arrival);
    free(stream->place);
    free(stream->states);
    free(stream->place_of);
    free(stream->flights);
    free(stream->cargo);
}
