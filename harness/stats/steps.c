/* Penalised optimal partitioning under a capped squared loss, which outliers cannot drag: Fearnhead
 * and Rigaill, "Changepoint detection in the presence of outliers", JASA 2019. Here the candidate
 * levels are the values themselves, which turns the search into a plain Viterbi pass. */
#include "harness/stats/steps.h"

#include "core/memory.h"
#include "harness/stats/summary.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define LOSS_CAP 9.0       /* three standard deviations, squared */
#define PLAUSIBLE_LOSS 6.0 /* a likelihood of a twentieth of the best */
/* The median distance between two standard normal values. */
#define MEDIAN_NORMAL_GAP 0.9539

typedef struct fit {
    const double *values;
    size_t count;
    double *work;
    size_t *level_start; /* where the best fit so far that ends on this level took it up */
    size_t *last_start;  /* where the last stretch starts in the best fit of values[0..i] */
} fit;

/* Neighbours' differences show the noise, whatever the few steps among them. */
static double noise_of(const fit *series) {
    for (size_t i = 1; i < series->count; i++)
        series->work[i - 1] = fabs(series->values[i] - series->values[i - 1]);
    return tg_median(series->work, series->count - 1) / MEDIAN_NORMAL_GAP;
}

static void partition(const fit *series, double noise) {
    /* Above the cap, so that one value at either end cannot pay for a step of its own. */
    double penalty = fmax(4 * log((double)series->count), 1.25 * LOSS_CAP);
    double *cost = series->work, best = 0;
    memset(cost, 0, series->count * sizeof *cost);
    for (size_t i = 0; i < series->count; i++) {
        double restart = best + penalty;
        best = INFINITY;
        for (size_t level = 0; level < series->count; level++) {
            if (restart < cost[level]) {
                cost[level] = restart;
                series->level_start[level] = i;
            }
            double distance = (series->values[i] - series->values[level]) / noise;
            cost[level] += fmin(distance * distance, LOSS_CAP);
            if (cost[level] < best) {
                best = cost[level];
                series->last_start[i] = series->level_start[level];
            }
        }
    }
}

static void set_level(const fit *series, size_t first, size_t end, double *levels) {
    memcpy(series->work, series->values + first, (end - first) * sizeof *series->work);
    double level = tg_median(series->work, end - first);
    for (size_t i = first; i < end; i++)
        levels[i] = level;
}

/* Joins the two stretches around the smallest step if it is below `least_step`. */
static bool merge_smallest(const fit *series, double least_step, double *levels) {
    size_t at = 0;
    for (size_t i = 1; i < series->count; i++) {
        double step = fabs(levels[i] - levels[i - 1]);
        if (step > 0 && step < least_step) {
            least_step = step;
            at = i;
        }
    }
    if (at == 0)
        return false;
    size_t first = at - 1, end = at + 1;
    while (first > 0 && levels[first - 1] == levels[at - 1])
        first--;
    while (end < series->count && levels[end] == levels[at])
        end++;
    set_level(series, first, end, levels);
    return true;
}

tg_status tg_fit_steps(const double *values, size_t count, double least_step, double *levels) {
    fit series = {values, count, tg_alloc(count, sizeof(double)),
                  tg_alloc_zeroed(count, sizeof(size_t)), tg_alloc_zeroed(count, sizeof(size_t))};
    tg_status status =
        series.work && series.level_start && series.last_start ? TG_OK : TG_OVER_LIMIT;
    if (status == TG_OK && count > 0) {
        /* The floor serves series without noise, such as counters. */
        partition(&series, fmax(noise_of(&series), fmax(least_step / 6, 1e-12)));
        for (size_t end = count; end > 0; end = series.last_start[end - 1])
            set_level(&series, series.last_start[end - 1], end, levels);
        while (merge_smallest(&series, least_step, levels))
            continue;
    }
    free(series.work);
    free(series.level_start);
    free(series.last_start);
    return status;
}

/* The farthest that the step can move in a direction, taking values from their level to `other`. */
static size_t farthest_move(const double *values, const double *levels, size_t room, ptrdiff_t way,
                            double other, double variance) {
    size_t farthest = 0;
    double loss = 0;
    for (size_t moved = 1; moved < room && levels[way * (ptrdiff_t)moved] == levels[0]; moved++) {
        double value = values[way * (ptrdiff_t)(moved - 1)];
        loss += fmin((value - other) * (value - other), LOSS_CAP * variance) -
                fmin((value - levels[0]) * (value - levels[0]), LOSS_CAP * variance);
        if (loss < PLAUSIBLE_LOSS * variance)
            farthest = moved;
    }
    return farthest;
}

tg_leeway tg_step_leeway(const double *values, const double *levels, size_t count, size_t at) {
    /* From the mean distance, which an outlier moves less than it does the mean square. */
    double distance = 0;
    for (size_t i = 0; i < count; i++)
        distance += fmin(fabs(values[i] - levels[i]), fabs(levels[at] - levels[at - 1]));
    double variance = distance * distance / (double)(count * count) * M_PI / 2;
    return (tg_leeway){
        farthest_move(values + at - 1, levels + at - 1, at, -1, levels[at], variance),
        farthest_move(values + at, levels + at, count - at, 1, levels[at - 1], variance)};
}
