/* The ratio of one measurement between two cells, with its confidence interval. */
#ifndef TG_COMPARE_RATIO_H
#define TG_COMPARE_RATIO_H

#include "harness/compare/cells.h"

typedef struct tg_ratio_request {
    const tg_cell *before, *after;
    bool paired;  /* equal repeat numbers were measured together */
    double alpha; /* the chance that the interval may miss */
} tg_ratio_request;

typedef struct tg_ratio {
    const char *field;
    size_t repeats;       /* the fewer of the two sides'; 0: not measured, and the rest is NAN */
    double before, after; /* medians */
    /* after / before. Without an interval low is 0 and high INFINITY: from one repeat, or zeros. */
    double estimate, low, high;
    double p_value;
    double variance;  /* of the logarithm of one repeat's ratio; NAN if unknown */
    const char *test; /* as in tg_shift; NULL without an interval */
} tg_ratio;

tg_ratio tg_unmeasured_ratio(const char *field);
/* By a rank test on logarithms; by Student's t where the repeats are too few for any ranking to
 * reach the level. `field` must outlive the result. */
tg_status tg_measure_ratio(const tg_ratio_request *request, const char *field, tg_ratio *ratio);

#endif
