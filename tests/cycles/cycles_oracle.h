/* Small graphs as plain rows, and their cycles by trying every sequence of rows. */
#ifndef TG_CYCLES_ORACLE_H
#define TG_CYCLES_ORACLE_H

#include "core/method.h"
#include "core/random.h"

extern const tg_method tg_cycles_naive, tg_cycles_2scent, tg_cycles_fast;

typedef struct cycles_row {
    int source, target, time;
} cycles_row;

typedef struct cycles_question {
    const cycles_row *rows;
    int row_count;
    int window;
    int max_length, through, limit; /* each -1 if not given */
    bool undirected, list;
} cycles_question;

/* Uniform rows, so with self-loops, repeats and ties. Times start below zero. */
void random_cycles_rows(tg_random *random, cycles_row *rows, int count, int vertices, int times);
void write_cycles_rows(const char *path, const cycles_row *rows, int count);

/* The options that ask the question, and the output that answers it. Free both. */
char *cycles_options(const cycles_question *question);
char *cycles_by_brute_force(const cycles_question *question);

#endif
