/* Small random instances of every variant, and their answers by brute force. */
#ifndef TG_TEST_MOTIF_INSTANCE_H
#define TG_TEST_MOTIF_INSTANCE_H

#include <stdbool.h>
#include <stdint.h>

enum {
    MOTIF_MOST_VERTICES = 14,
    MOTIF_MOST_ROWS = 90,
    MOTIF_NO_END = -1
};

typedef struct motif_instance {
    int vertex_count, row_count;
    struct {
        int from, to, time, duration;
    } row[MOTIF_MOST_ROWS];
    int colour[MOTIF_MOST_VERTICES]; /* 0 for none */
    int delay[MOTIF_MOST_VERTICES];
    bool undirected, transit, delays, ordered, rainbow;
    int source, target, wildcards;
    int size;     /* with the ends, without wildcards */
    int coloured; /* the length of the motif or rainbow */
    int motif[MOTIF_MOST_VERTICES];
    int time_count, times[MOTIF_MOST_VERTICES];
} motif_instance;

typedef struct motif_truth {
    bool found;
    int time, size;
} motif_truth;

motif_instance draw_motif_instance(uint64_t seed);
/* Writes the instance's files, and returns its arguments, valid until the next call. */
const char *write_motif_instance(const motif_instance *instance);
motif_truth solve_motif_by_brute_force(const motif_instance *instance);

#endif
