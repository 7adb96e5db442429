#include "algorithms/motif/labels.h"

#include "core/random.h"

#include <string.h>

static void colour_positions(tg_labels *labels) {
    const tg_pattern *pattern = labels->pattern;
    uint32_t *free_positions = labels->colour_at + (pattern->setting->source != TG_NO_VERTEX);
    for (uint32_t i = 0, slot = 0; i < labels->need.wild; i++)
        free_positions[i] = labels->placed >> i & 1 ? pattern->colour[slot++] : 0;
}

tg_labels tg_first_placement(const tg_pattern *pattern) {
    tg_labels labels = {.pattern = pattern,
                        .size = pattern->size,
                        .last = pattern->setting->target,
                        .need = pattern->need};
    labels.fixed[pattern->size - 1] = labels.last;
    if (pattern->ordered) {
        /* The positions see to the colours, so the labels only keep the vertices distinct. */
        labels.placed = pattern->need.open;
        labels.need = (tg_need){.wild = tg_label_count(&labels)};
        colour_positions(&labels);
    }
    return labels;
}

bool tg_next_placement(tg_labels *labels) {
    if (!labels->placed)
        return false;
    /* The next number with as many ones (HAKMEM item 175). */
    uint32_t lowest = labels->placed & -labels->placed, carried = labels->placed + lowest;
    labels->placed = carried | ((labels->placed ^ carried) >> 2) / lowest;
    if (labels->placed >> labels->need.wild)
        return false;
    colour_positions(labels);
    return true;
}

/* The first position that is fixed, or past the end. */
static uint32_t fixed_from(const tg_labels *labels) {
    return labels->size - (labels->last != TG_NO_VERTEX);
}

static uint32_t open_slots_of(const tg_labels *labels, tg_vertex vertex) {
    const tg_pattern *pattern = labels->pattern;
    const uint32_t *colour = pattern->setting->colour;
    for (uint32_t i = fixed_from(labels); pattern->rainbow && i < pattern->size; i++)
        if (colour[labels->fixed[i]] == colour[vertex] &&
            !tg_is_fixed_end(pattern, labels->fixed[i]))
            return 0;
    return tg_slots_of(pattern, vertex) & labels->need.open;
}

uint32_t tg_positions_of(const tg_labels *labels, tg_vertex vertex) {
    const tg_pattern *pattern = labels->pattern;
    if (vertex == pattern->setting->source)
        return 1;
    if (vertex == labels->last)
        return 1u << (labels->size - 1);
    for (uint32_t i = labels->size; i < pattern->size; i++)
        if (vertex == labels->fixed[i])
            return 0;
    if (!labels->need.wild && !open_slots_of(labels, vertex))
        return 0;
    uint32_t positions = (1u << fixed_from(labels)) - 1;
    for (uint32_t i = 0; pattern->ordered && i < labels->size; i++)
        if (labels->colour_at[i] && labels->colour_at[i] != pattern->setting->colour[vertex])
            positions &= ~(1u << i);
    return pattern->setting->source == TG_NO_VERTEX ? positions : positions & ~1u;
}

/* Fills in the vertex's shade for each label, and returns how many labels there are. */
static uint32_t draw_shades(const tg_labels *labels, tg_vertex vertex, uint64_t *shades) {
    const tg_pattern *pattern = labels->pattern;
    /* The sieves draw their edges' factors from streams below 2^62. */
    tg_random own = tg_random_stream(pattern->run->seed, 1ull << 62 | vertex);
    /* In a rainbow, vertices of one colour share their shades, so that two of them cancel. */
    tg_random shared =
        tg_random_stream(pattern->run->seed, 1ull << 63 | pattern->setting->colour[vertex]);
    uint32_t slots = open_slots_of(labels, vertex), count = 0;
    for (uint32_t open = labels->need.open; open; open &= open - 1)
        shades[count++] =
            slots & open & -open ? tg_random_next(pattern->rainbow ? &shared : &own) : 0;
    for (uint32_t i = 0; i < labels->need.wild; i++)
        shades[count++] = tg_random_next(&own);
    return count;
}

void tg_shade_cell(const tg_labels *labels, tg_vertex vertex, uint64_t block, size_t lanes,
                   uint64_t *cell) {
    uint64_t shades[TG_MOTIF_MAX_SIZE] = {0};
    bool fixed = vertex == labels->pattern->setting->source || vertex == labels->last;
    uint32_t count = fixed ? tg_label_count(labels) : draw_shades(labels, vertex, shades);
    cell[0] = fixed;
    for (uint64_t subset = block * lanes; subset; subset &= subset - 1)
        cell[0] ^= shades[__builtin_ctzll(subset)];
    size_t filled = 1;
    for (uint32_t label = 0; label < count && filled < lanes; label++, filled *= 2)
        for (size_t lane = 0; lane < filled; lane++)
            cell[filled + lane] = cell[lane] ^ shades[label];
    memset(cell + filled, 0, (lanes - filled) * sizeof *cell);
}

void tg_fix_last(tg_labels *labels, tg_vertex vertex) {
    tg_take(labels->pattern, &labels->need, open_slots_of(labels, vertex));
    labels->last = labels->fixed[labels->size - 1] = vertex;
}

void tg_drop_last(tg_labels *labels) {
    labels->size--;
    labels->last = TG_NO_VERTEX;
}
