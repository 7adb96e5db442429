#include "harness/stats/summary.h"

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

static double chance_of_heads(size_t heads, size_t tosses) {
    double n = (double)tosses, k = (double)heads;
    return exp(lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1) - n * M_LN2);
}

tg_summary tg_summarize(double *values, size_t count) {
    if (count == 0)
        return (tg_summary){0, NAN, NAN, NAN, NAN, NAN, NAN, NAN, 0};
    tg_sort_reals(values, count);
    /* The interval misses if at most `trimmed` values fall on one side of the true median. */
    size_t trimmed = 0;
    double miss = 2 * chance_of_heads(0, count);
    while (miss + 2 * chance_of_heads(trimmed + 1, count) <= 1 - MEDIAN_CONFIDENCE)
        miss += 2 * chance_of_heads(++trimmed, count);
    return (tg_summary){.count = count,
                        .least = values[0],
                        .lower_quartile = tg_quantile(values, count, 0.25),
                        .median = tg_quantile(values, count, 0.5),
                        .upper_quartile = tg_quantile(values, count, 0.75),
                        .most = values[count - 1],
                        .low = values[trimmed],
                        .high = values[count - 1 - trimmed],
                        .confidence = 1 - miss};
}

double tg_geometric_mean(const double *values, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += log(values[i]);
    return count ? exp(sum / (double)count) : NAN;
}
