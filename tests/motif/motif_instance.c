#include "tests/motif/motif_instance.h"

#include "core/random.h"
#include "tests/support/testing.h"

#include <stdio.h>

static int between(tg_random *random, int least, int most) {
    return least + (int)tg_random_below(random, (uint64_t)most - (uint64_t)least + 1);
}

static bool one_in(tg_random *random, int chances) {
    return between(random, 1, chances) == 1;
}

/* Returns the first timestamp through *earliest, and the number of colours. */
static int draw_graph(tg_random *random, motif_instance *drawn, int *earliest) {
    int count = drawn->vertex_count = between(random, 3, MOTIF_MOST_VERTICES);
    int span = between(random, 3, 24), colours = between(random, 1, 9);
    int hubs = one_in(random, 3) ? between(random, 1, 3) : count;
    *earliest = between(random, -12, 3);
    drawn->row_count = between(random, count, count < 6 ? 35 : MOTIF_MOST_ROWS);
    for (int i = 0; i < drawn->row_count; i++) {
        int any = i < count ? i : between(random, 0, count - 1), hub = between(random, 0, hubs - 1);
        bool outward = one_in(random, 2);
        drawn->row[i].from = outward ? hub : any;
        drawn->row[i].to = outward ? any : hub;
        drawn->row[i].time = *earliest + between(random, 0, span);
        drawn->row[i].duration = one_in(random, 8) ? 7 : between(random, 0, 2);
        if (i >= count && one_in(random, 10))
            drawn->row[i] = drawn->row[i - 1];
    }
    for (int vertex = 0; vertex < count; vertex++) {
        drawn->colour[vertex] = one_in(random, 15) ? 0 : between(random, 1, colours);
        drawn->delay[vertex] = one_in(random, 2) ? 0 : between(random, 1, 3);
    }
    drawn->undirected = one_in(random, 2);
    return colours;
}

static void draw_motif(tg_random *random, motif_instance *drawn, int colours) {
    bool distinct = one_in(random, 3);
    int next = between(random, 0, drawn->vertex_count - 1);
    for (int i = 0; i < drawn->coloured; i++) {
        int present = drawn->colour[(next + i) % drawn->vertex_count];
        drawn->motif[i] = distinct ? 1 + (next + i) % colours : present ? present : 1;
    }
    drawn->ordered = one_in(random, 3);
}

motif_instance draw_motif_instance(uint64_t seed) {
    tg_random random = tg_random_stream(seed, 0);
    motif_instance drawn = {.source = MOTIF_NO_END, .target = MOTIF_NO_END};
    int time, colours = draw_graph(&random, &drawn, &time);
    drawn.transit = one_in(&random, 4);
    drawn.delays = one_in(&random, 4);
    drawn.wildcards = one_in(&random, 3) ? between(&random, 1, 3) : 0;
    if (one_in(&random, 4))
        drawn.source = between(&random, 0, 1);
    if (one_in(&random, 4))
        drawn.target = between(&random, 2, drawn.vertex_count - 1);

    int ends = (drawn.source != MOTIF_NO_END) + (drawn.target != MOTIF_NO_END);
    int kind = between(&random, 0, 4);
    drawn.size = between(&random, 2, 8 - drawn.wildcards);
    drawn.coloured = kind == 0 ? 0 : drawn.size - ends;
    drawn.rainbow = kind == 1;
    if (kind > 1 && drawn.coloured)
        draw_motif(&random, &drawn, colours);
    if (one_in(&random, 6))
        drawn.time_count = drawn.size - 1 + between(&random, 0, drawn.wildcards);
    for (int i = 0; i < drawn.time_count; i++)
        drawn.times[i] = time += between(&random, 1, 2);
    return drawn;
}

static void write_files(const motif_instance *instance) {
    FILE *graph = fopen("graph", "w"), *colours = fopen("colours", "w");
    FILE *delays = fopen("delays", "w");
    assert_true(graph && colours && delays);
    for (int i = 0; i < instance->row_count; i++)
        fprintf(graph, "v%d v%d %d %d\n", instance->row[i].from, instance->row[i].to,
                instance->row[i].time, instance->row[i].duration);
    for (int vertex = 0; vertex < instance->vertex_count; vertex++) {
        if (instance->colour[vertex])
            fprintf(colours, "v%d %d\n", vertex, instance->colour[vertex]);
        fprintf(delays, "v%d %d\n", vertex, instance->delay[vertex]);
    }
    assert_int_equal(fclose(graph) | fclose(colours) | fclose(delays), 0);
}

const char *write_motif_instance(const motif_instance *instance) {
    static char text[400];
    write_files(instance);
    FILE *line = fmemopen(text, sizeof text, "w");
    assert_non_null(line);
    fprintf(line, "graph --columns source=1,target=2,time=3,duration=4 --colors colours");
    fprintf(line, "%s%s%s%s%s --wildcards %d", instance->undirected ? " --undirected" : "",
            instance->transit ? " --transit" : "", instance->delays ? " --delays delays" : "",
            instance->ordered ? " --ordered" : "", instance->rainbow ? " --rainbow" : "",
            instance->wildcards);
    if (instance->source != MOTIF_NO_END)
        fprintf(line, " --source v%d", instance->source);
    if (instance->target != MOTIF_NO_END)
        fprintf(line, " --target v%d", instance->target);
    if (instance->rainbow || !instance->coloured)
        fprintf(line, " --size %d", instance->size);
    for (int i = 0; !instance->rainbow && i < instance->coloured; i++)
        fprintf(line, i ? ",%d" : " --motif %d", instance->motif[i]);
    for (int i = 0; i < instance->time_count; i++)
        fprintf(line, i ? ",%d" : " --times=%d", instance->times[i]);
    assert_int_equal(fclose(line), 0);
    return text;
}

typedef struct enumeration {
    const motif_instance *instance;
    int size, path[MOTIF_MOST_VERTICES];
    motif_truth best;
} enumeration;

/* Tries every way to give the slots from `slot` on to positions that are not in `used`. */
static bool can_assign(const enumeration *all, int slot, int first, unsigned used,
                       unsigned colours) {
    const motif_instance *instance = all->instance;
    if (slot == instance->coloured)
        return true;
    for (int i = first; i < all->size; i++) {
        int vertex = all->path[i], colour = instance->colour[vertex];
        if (used >> i & 1 || vertex == instance->source || vertex == instance->target || !colour ||
            (instance->rainbow ? colours >> colour & 1 : colour != instance->motif[slot]))
            continue;
        if (can_assign(all, slot + 1, instance->ordered || instance->rainbow ? i + 1 : 0,
                       used | 1u << i, colours | 1u << colour))
            return true;
    }
    return false;
}

static void extend(enumeration *all, int count, unsigned visited, int time, int arrival) {
    const motif_instance *instance = all->instance;
    int at = all->path[count - 1];
    if (count == all->size) {
        if ((instance->target == MOTIF_NO_END || at == instance->target) &&
            (!all->best.found || arrival < all->best.time) && can_assign(all, 0, 0, 0, 0))
            all->best = (motif_truth){true, arrival, count};
        return;
    }
    for (int i = 0; i < instance->row_count; i++) {
        int from = instance->row[i].from, to = instance->row[i].to, leaves = instance->row[i].time;
        int next = from == at ? to : from;
        if ((from != at && !(instance->undirected && to == at)) || visited >> next & 1 ||
            (instance->time_count && leaves != instance->times[count - 1]))
            continue;
        if (count > 1 &&
            (leaves <= time || leaves < arrival + (instance->delays ? instance->delay[at] : 0)))
            continue;
        all->path[count] = next;
        extend(all, count + 1, visited | 1u << next, leaves,
               leaves + (instance->transit ? instance->row[i].duration : 0));
    }
}

motif_truth solve_motif_by_brute_force(const motif_instance *instance) {
    enumeration all = {.instance = instance, .size = instance->size};
    for (; all.size <= instance->size + instance->wildcards && !all.best.found; all.size++) {
        if (instance->time_count && all.size != instance->time_count + 1)
            continue;
        for (int first = 0; first < instance->vertex_count; first++) {
            all.path[0] = first;
            if (instance->source == MOTIF_NO_END || first == instance->source)
                extend(&all, 1, 1u << first, 0, 0);
        }
    }
    return all.best;
}
