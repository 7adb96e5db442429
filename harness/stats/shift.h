/* How far one sample lies above another. On logarithms, that is the logarithm of their ratio. */
#ifndef TG_SHIFT_H
#define TG_SHIFT_H

#include "core/status.h"

#include <stddef.h>

typedef struct tg_sample {
    const double *values; /* finite */
    size_t count;         /* at least 1 */
} tg_sample;

/* The interval misses the true shift with a chance of at most `alpha`, half on each side. Its ends
 * are infinite if there are too few values for that. */
typedef struct tg_shift {
    double estimate, low, high;
    double p_value;   /* two-sided, against a shift of 0; NAN if there is none */
    const char *test; /* "rank-sum", "signed-rank", "sign", "welch" or "paired-t" */
} tg_shift;

/* The Hodges-Lehmann estimate, with the interval that inverts the Mann-Whitney test or, for the
 * differences within pairs, Wilcoxon's signed-rank test. O(n^2 log n) time, O(n^2) memory. */
tg_status tg_rank_sum_shift(tg_sample before, tg_sample after, double alpha, tg_shift *shift);
tg_status tg_signed_rank_shift(tg_sample differences, double alpha, tg_shift *shift);
/* The median difference, with the interval that inverts the sign test. O(n log n). */
tg_status tg_sign_shift(tg_sample differences, double alpha, tg_shift *shift);

/* The mean shift by Student's t, which assumes normal noise but needs only two values. O(n). */
tg_shift tg_welch_shift(tg_sample before, tg_sample after, double alpha);
tg_shift tg_paired_t_shift(tg_sample differences, double alpha);

/* With n - 1 in the divisor; NAN for one value. */
double tg_variance(tg_sample sample);
/* The repeats after which the interval excludes, nine times in ten, a value that lies `reach` > 0
 * from the true shift, if each repeat adds a difference of that variance. */
double tg_repeats_needed(double variance, double reach, double alpha);

#endif
