#include "harness/stats/summary.h"

#include "harness/stats/distributions.h"

#include <math.h>
#include <stdlib.h>

#define MEDIAN_CONFIDENCE 0.95

static int by_value(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

void tg_sort_reals(double *values, size_t count) {
    if (count > 1)
        qsort(values, count, sizeof *values, by_value);
}

double tg_quantile(const double *sorted, size_t count, double fraction) {
    if (count == 0)
        return NAN;
    double position = fraction * (double)(count - 1);
    size_t below = (size_t)position;
    if (below + 1 >= count || position == (double)below || sorted[below] == sorted[below + 1])
        return sorted[below];
    return sorted[below] + (position - (double)below) * (sorted[below + 1] - sorted[below]);
}

double tg_median(double *values, size_t count) {
    tg_sort_reals(values, count);
    return tg_quantile(values, count, 0.5);
}

tg_summary tg_summarize(double *values, size_t count) {
    if (count == 0)
        return (tg_summary){0, NAN, NAN, NAN, NAN, NAN, NAN, NAN, 0};
    tg_sort_reals(values, count);
    /* The interval misses if at most `trimmed` values fall on one side of the true median. */
    size_t critical = tg_heads_critical(count, (1 - MEDIAN_CONFIDENCE) / 2);
    size_t trimmed = critical ? critical - 1 : 0;
    return (tg_summary){.count = count,
                        .least = values[0],
                        .lower_quartile = tg_quantile(values, count, 0.25),
                        .median = tg_quantile(values, count, 0.5),
                        .upper_quartile = tg_quantile(values, count, 0.75),
                        .most = values[count - 1],
                        .low = values[trimmed],
                        .high = values[count - 1 - trimmed],
                        .confidence = 1 - 2 * tg_heads_at_most(trimmed, count)};
}

double tg_geometric_mean(const double *values, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += log(values[i]);
    return count ? exp(sum / (double)count) : NAN;
}
