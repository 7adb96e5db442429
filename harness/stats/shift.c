#include "harness/stats/shift.h"

#include "core/memory.h"
#include "harness/stats/distributions.h"
#include "harness/stats/summary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The sum of t^3 - t over groups of t equal values, by which ties shrink a rank variance. */
static double tie_weight(double *values, size_t count) {
    tg_sort_reals(values, count);
    double weight = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && values[end] == values[first])
            end++;
        double size = (double)(end - first);
        weight += size * size * size - size;
    }
    return weight;
}

static double rank_p_value(const tg_rank_law *law, double statistic, double lost_variance) {
    double nearer_end = fmin(statistic, (double)law->most - statistic);
    if (law->exact && lost_variance == 0)
        return fmin(1, 2 * law->at_most[(size_t)nearer_end]);
    double distance = (double)law->most / 2 - nearer_end - 0.5;
    if (distance <= 0)
        return 1;
    return 2 * tg_student_tail(distance / sqrt(law->variance - lost_variance), INFINITY);
}

/* Each test's statistic is the number of its `candidates` above 0, so its interval runs from the
 * `critical`-th lowest of them to the `critical`-th highest. */
static tg_shift trimmed_range(double *candidates, size_t count, size_t critical) {
    tg_shift shift = {tg_median(candidates, count), -INFINITY, INFINITY, NAN, NULL};
    if (critical > 0) {
        shift.low = candidates[critical - 1];
        shift.high = candidates[count - critical];
    }
    return shift;
}

static double half_if_zero(double value) {
    return value > 0 ? 1 : value == 0 ? 0.5 : 0;
}

tg_status tg_rank_sum_shift(tg_sample before, tg_sample after, double alpha, tg_shift *shift) {
    tg_rank_law law;
    tg_rank_sum_law(before.count, after.count, &law);
    size_t pooled = before.count + after.count, count = 0;
    double *work = tg_alloc(TG_MAX(law.most, pooled), sizeof *work), statistic = 0;
    if (!work)
        return TG_OVER_LIMIT;
    for (size_t i = 0; i < before.count; i++)
        for (size_t j = 0; j < after.count; j++) {
            work[count] = after.values[j] - before.values[i];
            statistic += half_if_zero(work[count++]);
        }
    *shift = trimmed_range(work, law.most, tg_rank_critical(&law, alpha / 2));
    memcpy(work, before.values, before.count * sizeof *work);
    memcpy(work + before.count, after.values, after.count * sizeof *work);
    double ties = tie_weight(work, pooled) / (double)(pooled * (pooled - 1));
    shift->p_value = rank_p_value(&law, statistic, (double)law.most * ties / 12);
    shift->test = "rank-sum";
    free(work);
    return TG_OK;
}

/* Differences of 0 are dropped first, as Wilcoxon did. `work` has room for them all. */
static double signed_rank_p_value(tg_sample differences, double *work) {
    size_t count = 0;
    for (size_t i = 0; i < differences.count; i++)
        if (differences.values[i] != 0)
            work[count++] = differences.values[i];
    double statistic = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = i; j < count; j++)
            statistic += half_if_zero(work[i] + work[j]);
        work[i] = fabs(work[i]);
    }
    tg_rank_law law;
    tg_signed_rank_law(count, &law);
    return rank_p_value(&law, statistic, tie_weight(work, count) / 48);
}

tg_status tg_signed_rank_shift(tg_sample differences, double alpha, tg_shift *shift) {
    tg_rank_law law;
    tg_signed_rank_law(differences.count, &law);
    double *work = tg_alloc(law.most, sizeof *work);
    if (!work)
        return TG_OVER_LIMIT;
    size_t count = 0;
    for (size_t i = 0; i < differences.count; i++)
        for (size_t j = i; j < differences.count; j++)
            work[count++] = (differences.values[i] + differences.values[j]) / 2;
    *shift = trimmed_range(work, law.most, tg_rank_critical(&law, alpha / 2));
    shift->p_value = signed_rank_p_value(differences, work);
    shift->test = "signed-rank";
    free(work);
    return TG_OK;
}

tg_status tg_sign_shift(tg_sample differences, double alpha, tg_shift *shift) {
    size_t count = differences.count, above = 0, below = 0;
    double *sorted = tg_alloc(count, sizeof *sorted);
    if (!sorted)
        return TG_OVER_LIMIT;
    for (size_t i = 0; i < count; i++) {
        sorted[i] = differences.values[i];
        above += sorted[i] > 0;
        below += sorted[i] < 0;
    }
    *shift = trimmed_range(sorted, count, tg_heads_critical(count, alpha / 2));
    shift->p_value = fmin(1, 2 * tg_heads_at_most(TG_MIN(above, below), above + below));
    shift->test = "sign";
    free(sorted);
    return TG_OK;
}

/* Taken from the first value, so that equal values have exactly that mean and no variance. */
static double mean_of(tg_sample sample) {
    double sum = 0;
    for (size_t i = 0; i < sample.count; i++)
        sum += sample.values[i] - sample.values[0];
    return sample.values[0] + sum / (double)sample.count;
}

double tg_variance(tg_sample sample) {
    double mean = mean_of(sample), sum = 0;
    for (size_t i = 0; i < sample.count; i++)
        sum += (sample.values[i] - mean) * (sample.values[i] - mean);
    return sample.count > 1 ? sum / (double)(sample.count - 1) : NAN;
}

static tg_shift student_shift(double mean, double variance, double freedom, double alpha,
                              const char *test) {
    if (isnan(variance))
        return (tg_shift){mean, -INFINITY, INFINITY, NAN, test};
    if (variance == 0)
        return (tg_shift){mean, mean, mean, mean == 0, test};
    double error = sqrt(variance), reach = error * tg_student_critical(alpha / 2, freedom);
    return (tg_shift){mean, mean - reach, mean + reach,
                      2 * tg_student_tail(fabs(mean) / error, freedom), test};
}

tg_shift tg_welch_shift(tg_sample before, tg_sample after, double alpha) {
    double n = (double)before.count, m = (double)after.count;
    double a = tg_variance(before) / n, b = tg_variance(after) / m;
    double freedom = (a + b) * (a + b) / (a * a / (n - 1) + b * b / (m - 1));
    return student_shift(mean_of(after) - mean_of(before), a + b, freedom, alpha, "welch");
}

tg_shift tg_paired_t_shift(tg_sample differences, double alpha) {
    double n = (double)differences.count;
    return student_shift(mean_of(differences), tg_variance(differences) / n, n - 1, alpha,
                         "paired-t");
}

/* The normal sample size for a power of 90%, with Guenther's (1981) z^2 / 2 for an unknown
 * variance, over the rank tests' efficiency of 3 / pi. */
double tg_repeats_needed(double variance, double reach, double alpha) {
    double z = tg_student_critical(alpha / 2, INFINITY), power = tg_student_critical(0.1, INFINITY);
    return ceil(((z + power) * (z + power) * variance / (reach * reach) + z * z / 2) * M_PI / 3);
}
