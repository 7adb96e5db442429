/* What each name of an expression gives for one cell. */
#include "harness/report/query/expression.h"
#include "harness/stats/summary.h"

#include <math.h>
#include <string.h>

static tg_value_state cell_state(const tg_cell *cell) {
    static const tg_value_state states[] = {
        [TG_RUN_OK] = TG_VALUE_KNOWN,        [TG_RUN_TIMEOUT] = TG_VALUE_TIMEOUT,
        [TG_RUN_MEMORY] = TG_VALUE_MEMORY,   [TG_RUN_CRASH] = TG_VALUE_CRASH,
        [TG_RUN_WRONG] = TG_VALUE_WRONG,     [TG_RUN_UNSUPPORTED] = TG_VALUE_UNSUPPORTED,
        [TG_RUN_SKIPPED] = TG_VALUE_NOT_RUN, [TG_RUN_PENDING] = TG_VALUE_NOT_RUN,
    };
    return tg_text_at(cell->plan, "gap", NULL) ? TG_VALUE_NO_DATA : states[cell->status];
}

/* The slowest loading of the cell's graph by any method that finished; NAN if none did. */
static double longest_load(const tg_run_folder *folder, const tg_cell *cell) {
    double longest = NAN, seconds;
    for (size_t i = 0; i < folder->cell_count; i++) {
        const tg_cell *other = &folder->cells[i];
        if (other->graph != cell->graph || strcmp(other->dataset, cell->dataset) != 0)
            continue;
        for (size_t r = 0; r < json_array_size(other->records); r++)
            if (tg_record_number(json_array_get(other->records, r), "load_seconds", &seconds))
                longest = fmax(longest, seconds);
    }
    return longest;
}

/* The limit covers loading too, so the solve is known to exceed only what that leaves of it. */
static tg_value failed_value(const tg_study *study, const tg_cell *cell, const char *name) {
    tg_value value = tg_missing(cell_state(cell));
    bool solve = strcmp(name, "solve_seconds") == 0, wall = strcmp(name, "wall_seconds") == 0;
    double limit;
    if (cell->status != TG_RUN_TIMEOUT || !(solve || wall) ||
        !tg_record_number(cell->plan, "timeout_seconds", &limit))
        return value;
    double least = limit - (solve ? longest_load(study->folder, cell) : 0);
    if (least > 0)
        value.bounds = (tg_range){least, INFINITY};
    return value;
}

static tg_value median_of(double *samples, size_t count) {
    tg_summary summary = tg_summarize(samples, count);
    tg_value value = tg_known(summary.median);
    value.interval = (tg_range){summary.low, summary.high};
    return value;
}

static void explain_absence(tg_evaluation *evaluation, const tg_cell *cell, const char *name) {
    tg_pool *pool = evaluation->study->pool;
    const json_t *reasons = json_object_get(json_array_get(cell->records, 0), "unavailable");
    const char *group = tg_pool_format(pool, "%.*s", (int)strcspn(name, "."), name);
    const char *reason = tg_text_at(reasons, name, tg_text_at(reasons, group, NULL));
    if (reason)
        tg_intern_word(pool, &evaluation->remarks, tg_pool_format(pool, "%s: %s", name, reason));
    else
        evaluation->unknown_name = name;
}

static tg_value measure_field(tg_evaluation *evaluation, const tg_cell *cell, const char *name) {
    double *samples =
        tg_pool_alloc(evaluation->study->pool, json_array_size(cell->records), sizeof *samples);
    size_t count = tg_cell_samples(cell, name, samples);
    if (count == 0)
        explain_absence(evaluation, cell, name);
    return median_of(samples, count);
}

static const json_t *query_array(const tg_cell *cell, size_t repeat, const char *field) {
    const json_t *record = json_array_get(cell->records, repeat);
    bool good = tg_record_status(record) == TG_RUN_OK;
    return good ? json_object_get(json_object_get(record, "queries"), field) : NULL;
}

static void measure_queries(tg_pool *pool, const tg_cell *cell, const char *field,
                            tg_values *values) {
    size_t repeats = json_array_size(cell->records);
    double *samples = tg_pool_alloc(pool, repeats, sizeof *samples);
    for (size_t query = 0; query < json_array_size(query_array(cell, 0, field)); query++) {
        size_t count = 0;
        for (size_t repeat = 0; repeat < repeats; repeat++) {
            const json_t *sample = json_array_get(query_array(cell, repeat, field), query);
            if (json_is_number(sample))
                samples[count++] = json_number_value(sample);
        }
        *TG_PUSH(pool, *values) = median_of(samples, count);
    }
}

static void measure_answer(tg_evaluation *evaluation, const tg_cell *cell, const char *name,
                           const tg_filter *filter, tg_values *values) {
    tg_pool *pool = evaluation->study->pool;
    const tg_sheet *answer = tg_cell_answer(evaluation->study, cell);
    size_t column = tg_find_word(&answer->header, tg_after_prefix(name, TG_ANSWER_PREFIX));
    if (column == answer->header.count) {
        evaluation->unknown_name = name;
        *TG_PUSH(pool, *values) = tg_missing(TG_VALUE_BLANK);
        return;
    }
    for (size_t line = 0; line < answer->lines.count; line++)
        if (tg_line_matches(answer, line, TG_ANSWER_PREFIX, filter))
            *TG_PUSH(pool, *values) = tg_value_of_text(answer->lines.at[line].at[column]);
}

static tg_value measure_shape(tg_evaluation *evaluation, const tg_cell *cell, const char *name) {
    double number;
    if (!cell->graph)
        return tg_missing(cell->status == TG_RUN_OK ? TG_VALUE_BLANK : cell_state(cell));
    if (tg_record_number(cell->graph, name, &number))
        return tg_known(number);
    const json_t *shape = json_object_get(cell->graph, "shape");
    const char *text = tg_text_at(shape, tg_after_prefix(name, "shape."), "");
    if (!*text)
        evaluation->unknown_name = name;
    return tg_value_of_text(text);
}

static tg_value measure_one(tg_evaluation *evaluation, const tg_cell *cell, const char *name) {
    const char *option = tg_after_prefix(name, "option.");
    double number;
    if (tg_after_prefix(name, "shape."))
        return measure_shape(evaluation, cell, name);
    if (option || strcmp(name, "threads") == 0) {
        const char *text = tg_key_value(evaluation->study, cell, option ? option : name);
        return tg_known(tg_text_number(text, true, &number) ? number : NAN);
    }
    bool stopped = cell->status == TG_RUN_TIMEOUT || cell->status == TG_RUN_MEMORY;
    if (strcmp(name, "finished") == 0 && (stopped || cell->status == TG_RUN_OK))
        return tg_known(!stopped);
    if (cell->status != TG_RUN_OK)
        return failed_value(evaluation->study, cell, name);
    if (strcmp(name, "verdict") == 0)
        return tg_value_of_text(tg_text_at(cell->verdict, "verdict", ""));
    return measure_field(evaluation, cell, name);
}

void tg_measure_name(tg_evaluation *evaluation, const tg_cell *cell, const char *name,
                     const tg_filter *filter, tg_values *values) {
    tg_pool *pool = evaluation->study->pool;
    const char *query_field = tg_after_prefix(name, "queries.");
    if (cell->status == TG_RUN_OK && tg_after_prefix(name, TG_ANSWER_PREFIX)) {
        measure_answer(evaluation, cell, name, filter, values);
    } else if (cell->status == TG_RUN_OK && query_field &&
               json_is_array(query_array(cell, 0, query_field))) {
        measure_queries(pool, cell, query_field, values);
    } else {
        tg_value value = measure_one(evaluation, cell, name);
        *TG_PUSH(pool, *values) = value;
    }
}
