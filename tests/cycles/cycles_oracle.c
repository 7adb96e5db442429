#include "tests/cycles/cycles_oracle.h"

#include "tests/support/testing.h"

#include <stdio.h>
#include <stdlib.h>

#define LONGEST 64

typedef struct crossing {
    int from, to, time, row;
    bool reversed;
} crossing;

typedef struct oracle {
    const cycles_question *question;
    crossing *crossings;
    int count;
    crossing path[LONGEST];
    long by_length[LONGEST + 1], found;
    FILE *out;
} oracle;

void random_cycles_rows(tg_random *random, cycles_row *rows, int count, int vertices, int times) {
    for (int i = 0; i < count; i++) {
        rows[i].source = (int)tg_random_below(random, (uint64_t)vertices);
        rows[i].target = (int)tg_random_below(random, (uint64_t)vertices);
        rows[i].time = (int)tg_random_below(random, (uint64_t)times) - 2;
    }
}

void write_cycles_rows(const char *path, const cycles_row *rows, int count) {
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    for (int i = 0; i < count; i++)
        fprintf(file, "%d %d %d\n", rows[i].source, rows[i].target, rows[i].time);
    assert_int_equal(fclose(file), 0);
}

char *cycles_options(const cycles_question *question) {
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    fprintf(out, "--window %d", question->window);
    if (question->max_length >= 0)
        fprintf(out, " --max-length %d", question->max_length);
    if (question->through >= 0)
        fprintf(out, " --through %d", question->through);
    if (question->limit >= 0)
        fprintf(out, " --limit %d", question->limit);
    fputs(question->undirected ? " --undirected" : "", out);
    fputs(question->list ? " --list" : "", out);
    fclose(out);
    return text;
}

static bool leaves(const oracle *state, int length, int vertex) {
    for (int i = 0; i < length; i++)
        if (state->path[i].from == vertex)
            return true;
    return false;
}

static void record(oracle *state, int length) {
    const cycles_question *question = state->question;
    if (length < 2 || (length == 2 && state->path[0].reversed) || state->found == question->limit ||
        (question->max_length >= 0 && length > question->max_length) ||
        (question->through >= 0 && !leaves(state, length, question->through)))
        return;
    state->found++;
    state->by_length[length]++;
    for (const crossing *step = state->path; question->list && step < state->path + length; step++)
        fprintf(state->out, "%ld\t%d\t%d\t%d\n", state->found, step->from, step->to, step->time);
}

static void try_from(oracle *state, int length, int first) {
    assert_true(length < LONGEST);
    const crossing *path = state->path;
    for (int i = first; i < state->count; i++) {
        crossing next = state->path[length] = state->crossings[i];
        if (next.time - path[0].time > state->question->window)
            return;
        if (length > 0 && (next.from != path[length - 1].to || next.time <= path[length - 1].time))
            continue;
        if (next.to == path[0].from)
            record(state, length + 1);
        else if (!leaves(state, length + 1, next.to))
            try_from(state, length + 1, i + 1);
    }
}

static int by_time_and_row(const void *left, const void *right) {
    const crossing *a = left, *b = right;
    if (a->time != b->time)
        return a->time - b->time;
    return a->row != b->row ? a->row - b->row : a->reversed - b->reversed;
}

char *cycles_by_brute_force(const cycles_question *question) {
    oracle state = {question,
                    .crossings = calloc(2 * (size_t)question->row_count, sizeof(crossing))};
    assert_non_null(state.crossings);
    for (int i = 0; i < question->row_count; i++) {
        cycles_row row = question->rows[i];
        state.crossings[state.count++] = (crossing){row.source, row.target, row.time, i, false};
        if (question->undirected)
            state.crossings[state.count++] = (crossing){row.target, row.source, row.time, i, true};
    }
    qsort(state.crossings, (size_t)state.count, sizeof(crossing), by_time_and_row);

    char *text;
    size_t size;
    state.out = open_memstream(&text, &size);
    fputs(question->list ? "cycle\tsource\ttarget\ttime\n" : "length\tcycles\n", state.out);
    try_from(&state, 0, 0);
    for (int length = 0; length <= LONGEST && !question->list; length++)
        if (state.by_length[length])
            fprintf(state.out, "%d\t%ld\n", length, state.by_length[length]);
    fclose(state.out);
    free(state.crossings);
    return text;
}
