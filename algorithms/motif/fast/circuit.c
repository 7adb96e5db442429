#include "algorithms/motif/fast/circuit.h"

#include "algorithms/motif/sweep.h"

#include <stdlib.h>

/* Sets of positions, for one arrival. */
typedef struct usage {
    uint32_t brings; /* at which its own edge brings walks; later, only those that matter */
    uint32_t holds;  /* at which walks have arrived by now */
    uint32_t read;   /* whose value just after this arrival is a source */
    union {
        uint32_t wanted;      /* whose value is read now or later */
        uint32_t first_value; /* once gates are being written: the number of the first read value */
    };
} usage;

typedef struct builder {
    const tg_stream *stream;
    const tg_labels *labels;
    const tg_ends *ends;
    tg_circuit *circuit;
    usage *use;          /* per arrival, up to the last end */
    uint32_t *positions; /* per place */
    uint32_t *shade;     /* per place, its cell plus 1 */
} builder;

static uint32_t last_arrival(const builder *self) {
    return self->ends->arrival[self->ends->count - 1];
}

static void find_possible_positions(builder *self) {
    const tg_stream *stream = self->stream;
    for (size_t place = 1; place < stream->place_count; place++)
        self->positions[place] = tg_positions_of(self->labels, stream->place[place].vertex);
    for (uint32_t at = 1; at <= last_arrival(self); at++) {
        const tg_arrival *arrival = &stream->arrival[at];
        uint32_t offered = arrival->origin ? self->use[arrival->origin].holds << 1 : 1;
        self->use[at].brings = offered & self->positions[arrival->place];
        self->use[at].holds = self->use[at].brings | self->use[arrival->previous].holds;
    }
}

static bool can_end(const builder *self, uint32_t at) {
    const tg_arrival *arrival = &self->stream->arrival[at];
    uint32_t last = self->labels->size - 1;
    return (self->use[arrival->origin].holds << 1 & self->positions[arrival->place]) >> last;
}

static void find_useful_positions(builder *self) {
    const tg_arrival *arrival = self->stream->arrival;
    tg_circuit *circuit = self->circuit;
    for (size_t i = 0; i < self->ends->count; i++) {
        if (!can_end(self, self->ends->arrival[i]))
            continue;
        self->use[arrival[self->ends->arrival[i]].origin].read |= 1u << (self->labels->size - 2);
        circuit->gate_count++;
        circuit->source_count++;
    }
    for (uint32_t at = last_arrival(self); at > 0; at--) {
        usage *use = &self->use[at];
        use->wanted |= use->read;
        use->brings &= use->wanted;
        self->use[arrival[at].previous].wanted |= use->wanted;
        self->use[arrival[at].origin].read |= use->brings >> 1;
        circuit->gate_count += (size_t)__builtin_popcount(use->read >> 1);
        circuit->source_count += (size_t)__builtin_popcount(use->brings >> 1);
    }
}

static tg_status analyse(builder *self) {
    *self->circuit = (tg_circuit){0};
    self->use = tg_alloc_zeroed((size_t)last_arrival(self) + 1, sizeof *self->use);
    self->positions = tg_alloc_zeroed(self->stream->place_count, sizeof *self->positions);
    if (!self->use || !self->positions)
        return TG_OVER_LIMIT;
    find_possible_positions(self);
    find_useful_positions(self);
    return TG_OK;
}

static void give_shade(builder *self, uint32_t at) {
    uint32_t place = self->stream->arrival[at].place;
    if (self->shade[place])
        return;
    self->circuit->vertex[self->circuit->vertex_count] = self->stream->place[place].vertex;
    self->shade[place] = ++self->circuit->vertex_count;
}

/* Values are numbered as cells will be: the shades, and then one for each gate. */
static uint32_t value_of(const builder *self, uint32_t at, uint32_t position) {
    if (position == 0)
        return self->shade[self->stream->arrival[at].place] - 1;
    const usage *use = &self->use[at];
    return use->first_value + (uint32_t)__builtin_popcount(use->read & ((1u << position) - 2));
}

static tg_gate *add_gate(builder *self, uint32_t at) {
    tg_circuit *circuit = self->circuit;
    tg_gate *gate = &circuit->gate[circuit->gate_count];
    *gate = (tg_gate){circuit->vertex_count + (uint32_t)circuit->gate_count++, TG_NO_CELL,
                      value_of(self, at, 0), 0, TG_NO_CELL};
    return gate;
}

static void add_source(builder *self, tg_gate *gate, uint32_t at, uint32_t position) {
    uint32_t value = value_of(self, self->stream->arrival[at].origin, position - 1);
    self->circuit->source[self->circuit->source_count++] = value;
    gate->count++;
}

/* One gate takes in all arrivals since the value was last read, to share a multiplication. */
static void write_value(builder *self, uint32_t at, uint32_t position) {
    tg_gate *gate = add_gate(self, at);
    do {
        if (self->use[at].brings >> position & 1)
            add_source(self, gate, at, position);
        at = self->stream->arrival[at].previous;
    } while ((self->use[at].holds & ~self->use[at].read) >> position & 1);
    if (self->use[at].holds >> position & 1)
        gate->base = value_of(self, at, position);
}

static void write_gates(builder *self) {
    tg_circuit *circuit = self->circuit;
    for (uint32_t at = 1; at <= last_arrival(self); at++)
        if (self->use[at].read)
            give_shade(self, at);
    for (size_t i = 0; i < self->ends->count; i++)
        give_shade(self, self->ends->arrival[i]);

    circuit->gate_count = circuit->source_count = 0;
    for (uint32_t at = 1, end = 0; end < self->ends->count; at++) {
        self->use[at].first_value = circuit->vertex_count + (uint32_t)circuit->gate_count;
        for (uint32_t read = self->use[at].read & ~1u; read; read &= read - 1)
            write_value(self, at, (uint32_t)__builtin_ctz(read));
        if (at != self->ends->arrival[end])
            continue;
        if (can_end(self, at)) {
            tg_gate *gate = add_gate(self, at);
            add_source(self, gate, at, self->labels->size - 1);
            gate->end = end;
        }
        end++;
    }
}

typedef struct cell_pool {
    uint32_t *cell_of; /* per value; 0 until it has a cell */
    uint32_t *spare;
    size_t spare_count;
} cell_pool;

static uint32_t cell_for(tg_circuit *circuit, cell_pool *pool, uint32_t value) {
    if (value < circuit->vertex_count || value == TG_NO_CELL)
        return value;
    if (!pool->cell_of[value])
        pool->cell_of[value] =
            pool->spare_count ? pool->spare[--pool->spare_count] : circuit->cell_count++;
    return pool->cell_of[value];
}

/* Going backwards, a value takes a cell at its last use and gives it up where it is made. */
static tg_status share_cells(tg_circuit *circuit) {
    cell_pool pool = {
        tg_alloc_zeroed(circuit->vertex_count + circuit->gate_count, sizeof *pool.cell_of),
        tg_alloc(circuit->gate_count, sizeof *pool.spare), 0};
    tg_status status = pool.cell_of && pool.spare ? TG_OK : TG_OVER_LIMIT;
    circuit->cell_count = circuit->vertex_count;
    uint32_t *source = circuit->source + circuit->source_count;
    for (size_t i = circuit->gate_count; i-- > 0 && status == TG_OK;) {
        tg_gate *gate = &circuit->gate[i];
        gate->out = cell_for(circuit, &pool, gate->out);
        pool.spare[pool.spare_count++] = gate->out;
        gate->base = cell_for(circuit, &pool, gate->base);
        for (uint32_t left = gate->count; left > 0; left--) {
            source--;
            *source = cell_for(circuit, &pool, *source);
        }
    }
    free(pool.cell_of);
    free(pool.spare);
    return status;
}

static tg_status write_circuit(builder *self) {
    tg_circuit *circuit = self->circuit;
    size_t places = self->stream->place_count;
    size_t bytes = circuit->gate_count * (sizeof(tg_gate) + 2 * sizeof(uint32_t)) +
                   circuit->source_count * sizeof(uint32_t);
    TG_TRY(tg_check_sieve_memory((double)bytes));
    if (places + circuit->gate_count >= TG_NO_CELL)
        return tg_fail(TG_OVER_LIMIT, "the sieve needs %zu values, beyond its limit of 2^32",
                       circuit->gate_count);
    self->shade = tg_alloc_zeroed(places, sizeof *self->shade);
    circuit->vertex = tg_alloc(places, sizeof *circuit->vertex);
    circuit->gate = tg_alloc(circuit->gate_count, sizeof *circuit->gate);
    circuit->source = tg_alloc(circuit->source_count, sizeof *circuit->source);
    if (!self->shade || !circuit->vertex || !circuit->gate || !circuit->source)
        return TG_OVER_LIMIT;
    write_gates(self);
    return share_cells(circuit);
}

static tg_status build(builder self, bool whole) {
    tg_status status = analyse(&self);
    if (status == TG_OK && whole)
        status = write_circuit(&self);
    free(self.use);
    free(self.positions);
    free(self.shade);
    return status;
}

tg_status tg_motif_build_circuit(const tg_stream *stream, const tg_labels *labels,
                                 const tg_ends *ends, tg_circuit *circuit) {
    return build((builder){stream, labels, ends, .circuit = circuit}, true);
}

tg_status tg_motif_size_circuit(const tg_stream *stream, const tg_labels *labels,
                                const tg_ends *ends, tg_circuit *circuit) {
    return build((builder){stream, labels, ends, .circuit = circuit}, false);
}

void tg_motif_free_circuit(tg_circuit *circuit) {
    free(circuit->vertex);
    free(circuit->gate);
    free(circuit->source);
}
