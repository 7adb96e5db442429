/* Where a noisy series changes its level. */
#ifndef TG_STEPS_H
#define TG_STEPS_H

#include "core/status.h"

#include <stddef.h>

/* Fits a piecewise constant level to finite `values` and writes it, value by value, to `levels`: a
 * step lies wherever two neighbours differ. Each level is the median of its stretch. Lone outliers
 * make no step, nor does a change smaller than `least_step` >= 0. O(n^2) time, O(n) memory. */
tg_status tg_fit_steps(const double *values, size_t count, double least_step, double *levels);

/* How many places earlier and later the step before values[at] could lie and fit about as well. */
typedef struct tg_leeway {
    size_t earlier, later;
} tg_leeway;
tg_leeway tg_step_leeway(const double *values, const double *levels, size_t count, size_t at);

#endif
