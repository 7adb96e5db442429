#include "harness/compare/ratio.h"

#include "core/memory.h"
#include "harness/stats/distributions.h"
#include "harness/stats/shift.h"
#include "harness/stats/summary.h"

#include <math.h>

/* Keeps the repeats that both cells have, in step. Records come by rising repeat. */
static void keep_pairs(const tg_ratio_request *request, const char *field, tg_measured *before,
                       tg_measured *after) {
    size_t count = 0, most = TG_MIN(before->count, after->count);
    for (size_t i = 0, j = 0; count < most;) {
        const json_t *old = json_array_get(request->before->records, i);
        const json_t *new = json_array_get(request->after->records, j);
        if (!old || !new)
            break;
        size_t old_repeat = tg_json_count(old, "repeat"), new_repeat = tg_json_count(new, "repeat");
        i += old_repeat <= new_repeat;
        j += new_repeat <= old_repeat;
        count += old_repeat == new_repeat && tg_record_number(old, field, &before->values[count]) &&
                 tg_record_number(new, field, &after->values[count]);
    }
    before->count = after->count = count;
}

static bool take_logarithms(tg_measured sample) {
    for (size_t i = 0; i < sample.count; i++) {
        if (sample.values[i] <= 0)
            return false;
        sample.values[i] = log(sample.values[i]);
    }
    return true;
}

/* Signed ranks suit bell-shaped noise. Signs suit a machine that jumps between speeds, where most
 * pairs agree closely and the rest are far off. Each gets half of alpha, so either may be used. */
static tg_status paired_shift(tg_measured before, tg_measured after, double alpha, tg_shift *shift,
                              double *variance) {
    for (size_t i = 0; i < after.count; i++)
        after.values[i] -= before.values[i];
    tg_sample differences = {after.values, after.count};
    *variance = tg_variance(differences);
    tg_shift by_signs;
    TG_TRY(tg_signed_rank_shift(differences, alpha / 2, shift));
    TG_TRY(tg_sign_shift(differences, alpha / 2, &by_signs));
    if (by_signs.high - by_signs.low < shift->high - shift->low)
        *shift = by_signs;
    if (isinf(shift->high))
        *shift = tg_paired_t_shift(differences, alpha);
    return TG_OK;
}

static tg_status unpaired_shift(tg_measured before, tg_measured after, double alpha,
                                tg_shift *shift, double *variance) {
    tg_sample old = {before.values, before.count}, new = {after.values, after.count};
    *variance = tg_variance(old) + tg_variance(new);
    TG_TRY(tg_rank_sum_shift(old, new, alpha, shift));
    if (isinf(shift->high))
        *shift = tg_welch_shift(old, new, alpha);
    return TG_OK;
}

static tg_status fill_ratio(tg_pool *pool, const tg_ratio_request *request, tg_ratio *ratio) {
    tg_measured before = tg_measured_values(pool, request->before, ratio->field);
    tg_measured after = tg_measured_values(pool, request->after, ratio->field);
    if (request->paired)
        keep_pairs(request, ratio->field, &before, &after);
    ratio->repeats = TG_MIN(before.count, after.count);
    if (ratio->repeats == 0)
        return TG_OK;
    ratio->before = tg_measured_median(pool, request->before, ratio->field);
    ratio->after = tg_measured_median(pool, request->after, ratio->field);
    ratio->estimate = ratio->before == ratio->after ? 1 : ratio->after / ratio->before;
    ratio->low = 0;
    ratio->high = INFINITY;
    if (!take_logarithms(before) || !take_logarithms(after))
        return TG_OK;
    tg_shift shift;
    TG_TRY((request->paired ? paired_shift : unpaired_shift)(before, after, request->alpha, &shift,
                                                             &ratio->variance));
    /* Outliers swell the variance, but hardly the interval of a rank test. */
    double error = (shift.high - shift.low) / 2 / tg_student_critical(request->alpha / 2, INFINITY);
    if (error * error * (double)ratio->repeats < ratio->variance)
        ratio->variance = error * error * (double)ratio->repeats;
    ratio->estimate = exp(shift.estimate);
    ratio->low = exp(shift.low);
    ratio->high = exp(shift.high);
    ratio->p_value = shift.p_value;
    ratio->test = isinf(shift.high) ? NULL : shift.test;
    return TG_OK;
}

tg_ratio tg_unmeasured_ratio(const char *field) {
    return (tg_ratio){field, 0, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NULL};
}

tg_status tg_measure_ratio(const tg_ratio_request *request, const char *field, tg_ratio *ratio) {
    *ratio = tg_unmeasured_ratio(field);
    tg_pool pool = {0};
    tg_status status = fill_ratio(&pool, request, ratio);
    tg_free_pool(&pool);
    return status;
}
