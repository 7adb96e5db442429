/* Summaries of one sample. What an empty sample lacks is NAN. */
#ifndef TG_SUMMARY_H
#define TG_SUMMARY_H

#include <stddef.h>

typedef struct tg_summary {
    size_t count;
    double least, lower_quartile, median, upper_quartile, most;
    /* The median's distribution-free interval: the narrowest symmetric pair of order statistics
     * that covers it at least 95% of the time, or the range if there are under six values. */
    double low, high;
    double confidence; /* that interval's true coverage: 0.9375 for five values, 0 for one */
} tg_summary;

/* These three sort `values` in place. O(n log n). */
void tg_sort_reals(double *values, size_t count);
double tg_median(double *values, size_t count);
tg_summary tg_summarize(double *values, size_t count);

/* Interpolates linearly between order statistics, as R and NumPy do by default. */
double tg_quantile(const double *sorted, size_t count, double fraction);
/* Of positive values. */
double tg_geometric_mean(const double *values, size_t count);

#endif
